/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moving code between functions: inlining, cloning and outlining, and making calls direct.  The
   edits are of the function that has been entered. */
#ifndef WEFT_CALLS_H
#define WEFT_CALLS_H

#include "weft/unit.h"

/* Why the body of a function must stay where it is. */
enum ir_obstacle {
    IR_NO_OBSTACLE,
    IR_IS_NOINLINE, /* and nothing else is in the way */
    IR_IS_NOCLONE,  /* likewise */
    IR_IS_UNDEFINED,
    IR_IS_ELSEWHERE,
    IR_IS_NOIPA,
    IR_IS_INTERPOSABLE,
    IR_IS_VARIADIC,
    IR_HAS_OTHER_OPTIONS,
    IR_ASKS_FOR_CONSTANTS,
    IR_NEEDS_OWN_FRAME /* for setjmp, alloca, the address of a label or the like */
};

enum ir_obstacle ir_clone_obstacle(ir_function function);
/* To putting CALLEE's body into CALLER. */
enum ir_obstacle ir_inline_obstacle(ir_function caller, ir_function callee);

int ir_call_argument_count(ir_stmt call);
/* Whether the arguments and the result of CALL have the types that CALLEE expects. */
bool ir_call_fits(ir_stmt call, ir_function callee);
/* Whether the callee is a const or pure function that is no builtin, and returns once. */
bool ir_call_is_lookup(ir_stmt call);
/* Whether what the callee computes may depend on what STMT, which writes memory, writes. */
bool ir_call_may_depend_on(ir_stmt call, ir_stmt stmt);

/* Replaces each of CALLS by the body of its callee.  Loops and dominators are valid afterward. */
void ir_inline_calls(const ir_stmt_list *calls);
/* A local copy, named after FUNCTION and SUFFIX. */
ir_function ir_clone_function(ir_function function, const char *suffix);
/* Makes CALL, which may be indirect, call CALLEE. */
void ir_set_callee(ir_stmt call, ir_function callee);

/* Whether VALUE is a constant that means the same in every function. */
bool ir_value_is_portable(ir_value value);

/* Indirect calls */

/* What an indirect CALL goes through; null for any other statement. */
ir_value ir_call_pointer(ir_stmt call);
/* The function that VALUE is the address of, or null. */
ir_function ir_value_function(ir_value value);
ir_value ir_function_address(ir_function function, ir_type pointer);
/* Whether the unit has ever taken the address of FUNCTION, and may do so again. */
bool ir_function_is_pointed_to(ir_function function);
/* Whether FUNCTION has the type that CALL expects, down to what its parameters point to. */
bool ir_call_could_reach(ir_stmt call, ir_function function);
/* False if CALL is not virtual.  The methods are those of the classes that the unit knows. */
bool ir_virtual_callees(struct arena *arena, ir_stmt call, ir_function_list *methods);
/* The functions that the initializer of OBJECT names. */
ir_function_list ir_functions_in(struct arena *arena, ir_value object);
/* Calls CALLEE directly if CALL's pointer is its address, and CALL otherwise.  Returns the new
   call. */
ir_stmt ir_speculate_callee(ir_stmt call, ir_function callee, double probability);

/* Outlining */

/* Whether FUNCTION has a section, or an attribute about its entry or frame such as
   no_instrument_function.  A new function would not. */
bool ir_function_is_customized(ir_function function);
/* Whether LOOP, with the failures that only it leads to, could run in another function.  It has
   one normal exit. */
bool ir_loop_can_be_outlined(ir_loop loop);
/* Moves LOOP to a new function, named after MODEL and SUFFIX, and calls that in its place. */
ir_function ir_outline_loop(ir_loop loop, ir_function model, const char *suffix);

#endif
