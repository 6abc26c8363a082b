/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the passes of the program family share: a walk over the unit, remarks and the budget. */
#ifndef WEFT_PROGRAM_PROGRAM_H
#define WEFT_PROGRAM_PROGRAM_H

#include "weft/calls.h"
#include "weft/loops.h"
#include "weft/pass.h"
#include "weft/pointer_map.h"

enum { BYTES_PER_KIB = 1024 };

struct program {
    struct pass_context *context;
    struct arena *arena;
    enum pass_id pass;
    ir_function owner;            /* whose parts are being read, or which is being edited */
    struct pointer_map summaries; /* see summary.h */
    struct pointer_map joined;    /* the loops of the owner that have had their turn */
    struct pointer_map reported;
    bool is_editing;
    int depth; /* of the calls that have been followed */
};

struct program program_begin(struct pass_context *context, enum pass_id pass);

/* Entering a function changes GCC's own code for it a little.  So a pass first peeks at each part
   whose arcs interest it, and enters only where it expects to rewrite something. */
struct program_walk {
    bool (*suits_arc)(struct program *program, const struct ir_arc *arc);
    bool (*finds_work)(struct program *program, ir_function part);
    /* Returns whether it changed the owner. */
    bool (*rewrite)(struct program *program);
};

bool program_walk_unit(struct program *program, const struct program_walk *walk);
/* These two go around an edit of FUNCTION.  The first returns the owner so far. */
ir_function program_enter(struct program *program, ir_function function);
void program_leave(struct program *program, ir_function earlier_owner, bool changed);

long program_param(const struct program *program, enum param_id param);
bool program_is_forced(const struct program *program);
bool program_lists(const ir_function_list *list, ir_function function);
bool arc_is_in_loop(const struct ir_arc *arc);
/* Of the current function, in instructions. */
int program_function_size(struct arena *arena);
int program_loop_size(struct arena *arena, ir_loop loop);

void program_optimized(struct program *program, ir_location where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Once for each place, however many copies of it there are.  Returns false. */
bool program_missed(struct program *program, ir_location where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Such as "'f' is variadic". */
const char *program_describe_obstacle(struct program *program, ir_function function,
                                      enum ir_obstacle obstacle);
/* Whether the unit may grow by SIZE more; if not, a remark says so. */
bool program_affords(struct program *program, ir_location where, long size);

#endif
