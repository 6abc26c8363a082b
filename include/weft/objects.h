/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays as whole variables: their shapes, every mention of them, and moving them elsewhere. */
#ifndef WEFT_OBJECTS_H
#define WEFT_OBJECTS_H

#include "weft/unit.h"

/* Those that are defined in the unit, and the automatic ones of the current function. */
ir_value_list ir_unit_variables(struct arena *arena);
ir_value_list ir_function_variables(struct arena *arena);
ir_location ir_object_location(ir_value object);
/* The parts of functions that name a variable of the unit, each at least once. */
ir_function_list ir_variable_users(struct arena *arena, ir_value variable);

struct ir_array {
    ir_value object;
    int rank;
    int64_t extents[IR_MAX_INDICES]; /* outermost first */
    int64_t element_bytes;
    int element_alignment;
    bool is_read_only;
};

/* False unless OBJECT is an array of a constant size above zero. */
bool ir_describe_array(ir_value object, struct ir_array *array);

/* What may see a variable, apart from the statements of the unit. */
enum ir_exposure {
    IR_IS_HIDDEN,
    IR_IS_EXPORTED,
    IR_IS_IN_OTHER_PARTITIONS,
    IR_IS_POINTED_TO_BY_DATA,
    IR_HAS_FIXED_STORAGE, /* by volatile, an attribute, a thread, an option or a string */
};

enum ir_exposure ir_variable_exposure(ir_value variable);

enum ir_mention_kind {
    IR_MENTION_ELEMENT,
    IR_MENTION_FILL, /* gives all its bytes one value */
    IR_MENTION_END,  /* of its life */
    IR_MENTION_ADDRESS,
    IR_MENTION_BYTES /* a copy of several elements, or an access as another type */
};

struct ir_mention {
    ir_stmt stmt;
    ir_value object;
    enum ir_mention_kind kind;
    bool writes;
    ir_value subscripts[IR_MAX_INDICES]; /* of an element */
};
typedef VEC(struct ir_mention) ir_mention_list;

/* Appends those in BLOCK, in order, of every variable that is an array. */
void ir_collect_mentions(struct arena *arena, ir_block block, ir_mention_list *mentions);

/* New storage.  Element [i][j] of an array that lives there is STORAGE.OUTER[i][j].INNER, where
   either member may be null. */
struct ir_home {
    ir_value storage, outer, inner;
};

/* Each of these makes a variable of the same duration as the arrays, with their initial values. */

/* For ARRAY with larger EXTENTS.  If ALIGNMENT is not zero, it begins GAP bytes after a multiple of
   that. */
struct ir_home ir_new_padded_home(const struct ir_array *array, const int64_t *extents,
                                  int alignment, int gap);
/* For COUNT arrays with the same extents, element by element.  ALIGNMENT may be zero. */
void ir_new_interleaved_homes(const struct ir_array *arrays, int count, int alignment,
                              struct ir_home *homes);
/* For COUNT automatic arrays, all at one address. */
void ir_new_overlaid_homes(const struct ir_array *arrays, int count, struct ir_home *homes);

/* Makes the current function use HOME for OBJECT, and hides OBJECT from the debugger.  Every
   mention is of an element or an end, or a fill if HOME has no inner member.  The ends are kept if
   HOME IS_PRIVATE to the object. */
void ir_move_array(ir_value object, const struct ir_home *home, bool is_private);
/* After the last move of an automatic array. */
void ir_finish_moving_arrays(void);

#endif
