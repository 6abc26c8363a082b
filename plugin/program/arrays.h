/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays with all their uses, for the passes that change where their elements lie. */
#ifndef WEFT_PROGRAM_ARRAYS_H
#define WEFT_PROGRAM_ARRAYS_H

#include "program.h"
#include "survey.h"
#include "weft/objects.h"

/* The accesses in one loop, or outside the loops of one function, that have the same subscripts. */
struct visit {
    const void *loop; /* only to be compared */
    int depth;
    ir_location location;
    ir_value subscripts[IR_MAX_INDICES];
    unsigned moving;   /* one bit for each subscript that changes with the loop */
    bool is_scattered; /* no pattern leads from one iteration to the next */
    VEC(struct array *) arrays;
};

struct array {
    struct ir_array shape;
    const char *name;
    int64_t bytes;
    VEC(struct visit *) visits;
    ir_function_list users; /* empty for an automatic array */
    bool is_filled;         /* somewhere, as a whole */
    /* Why its layout can be observed, and where; null if it cannot. */
    const char *exposure;
    ir_location exposure_location;
};
typedef VEC(struct array *) array_list;

struct arrays {
    array_list all;
    VEC(struct visit *) visits;
};

/* The static arrays of the unit, or the automatic ones of the current function, that have at least
   LEAST_BYTES. */
struct arrays arrays_of_unit(struct program *program, int64_t least_bytes);
struct arrays arrays_of_function(struct program *program, int64_t least_bytes);

/* Whether nothing can tell that ARRAY has moved.  If something can, a remark says that it was not
   ACTION, as in "padded".  */
bool array_is_hidden(struct program *program, struct array *array, const char *action);
/* The same, once GCC's inlining has been carried out in its users: the last word before a move. */
bool array_stays_hidden(struct program *program, struct array *array, const char *action);
void array_move(struct program *program, const struct array *array, const struct ir_home *home,
                bool is_private);

/* For new storage: a line of the cache, unless that would make a frame realign the stack. */
int array_alignment(const struct array *array);
struct ir_array *arrays_shapes(struct arena *arena, const array_list *arrays);

/* Such as "'a', 'b' and 'c'". */
const char *arrays_describe(struct arena *arena, const array_list *arrays);
/* How much more often than code outside loops VISIT is taken to run. */
double visit_weight(const struct visit *visit);
bool visit_has(const struct visit *visit, const struct array *array);

#endif
