/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions of the translation unit, or under -flto of one partition, after GCC has decided
   what to inline.  Until a function is entered, the bodies that will be inlined into it are still
   separate: they are its parts. */
#ifndef WEFT_UNIT_H
#define WEFT_UNIT_H

#include "weft/edit.h"

typedef struct cgraph_node *ir_function;
typedef VEC(ir_function) ir_function_list;

/* Those that are compiled here, as far as possible each after those that it calls. */
ir_function_list ir_unit_functions(struct arena *arena);
/* For a map.  Unlike the handle, it is never given to a later function. */
const void *ir_function_key(ir_function function);
/* The source's name. */
const char *ir_function_name(struct arena *arena, ir_function function);
ir_location ir_function_declaration(ir_function function);
/* Whether its body can be read here. */
bool ir_function_has_body(ir_function function);
/* Whether the link has put its body into another partition. */
bool ir_function_is_elsewhere(ir_function function);
/* Whether it is a copy that GCC has made, with other parameters than the calls may show. */
bool ir_function_is_specialized(ir_function function);
/* Whether GCC has replaced the parameter at INDEX in the calls that are yet to be redirected. */
bool ir_function_ignores_argument(ir_function function, int index);

/* FUNCTION itself comes first. */
ir_function_list ir_function_parts(struct arena *arena, ir_function function);
/* The function that PART ends up in, which may be PART. */
ir_function ir_part_owner(ir_function part);
bool ir_part_has_loops(ir_function part);

/* A call that GCC knows of, in one part. */
struct ir_arc {
    ir_function callee; /* null if the call is indirect */
    double frequency;   /* for each call of the owner */
    ir_stmt call;       /* null in the first stage of a link, which has no bodies */
};
typedef VEC(struct ir_arc) ir_arc_list;

/* Without those whose targets GCC has guessed. */
ir_arc_list ir_part_arcs(struct arena *arena, ir_function part);
/* Null for an indirect or internal CALL, which is a statement of PART. */
ir_function ir_call_callee(ir_function part, ir_stmt call);

/* Visits.  They nest, and make a body the current function, with its dominators. */

struct ir_visit {
    bool had_dominators;
};

/* For reading.  This leaves no trace in the code that is compiled. */
struct ir_visit ir_peek(ir_function part);
void ir_unpeek(struct ir_visit visit);
/* For editing.  This carries out GCC's decisions, so the function's other parts cease to exist. */
void ir_enter(ir_function function);
/* If it has CHANGED: finishes the edits, and brings the call graph up to date. */
void ir_leave(bool changed);
/* Drops FUNCTION if nothing can call it any more. */
void ir_remove_if_unused(ir_function function);

/* The order of the functions */

/* Whether profile feedback, or an earlier stage, has ordered them. */
bool ir_unit_is_ordered(void);
/* Whether the unit is a whole link, which GCC is about to cut into partitions. */
bool ir_unit_will_be_partitioned(void);
/* False under -fno-toplevel-reorder, and for a function that has a section of its own. */
bool ir_function_can_be_moved(ir_function function);
/* Emits FUNCTIONS first, in this order. */
void ir_emit_in_order(const ir_function_list *functions);
/* Only cuts the partitions as if that were their order. */
void ir_partition_in_order(const ir_function_list *functions);

#endif
