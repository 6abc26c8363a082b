/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reading the current function's GIMPLE.  The handles are GCC's own objects, valid until the pass
   returns.  Nothing here changes the function; weft/build.h does. */
#ifndef WEFT_IR_H
#define WEFT_IR_H

#include <stdbool.h>
#include <stdint.h>

#include "weft/arena.h"

typedef struct basic_block_def *ir_block;
typedef struct edge_def *ir_edge;
typedef struct gimple *ir_stmt;
typedef struct loop *ir_loop;
typedef union tree_node *ir_type;
typedef union tree_node *ir_value;
typedef unsigned ir_location;

enum ir_operation {
    IR_UNKNOWN,
    IR_COPY,
#define OPERATION(id, code, spelling) IR_##id,
#include "weft/operations.def"
#undef OPERATION
};

static inline bool ir_is_comparison(enum ir_operation operation)
{
    return operation >= IR_LESS;
}

/* A quotient or a remainder, however it is rounded. */
static inline bool ir_is_division(enum ir_operation operation)
{
    return operation >= IR_DIVIDE && operation <= IR_FLOOR_REMAINDER;
}

/* The function */

bool ir_function_has_loops(void);
bool ir_function_is_fortran(void);
bool ir_function_calls_setjmp(void);
/* Whether a sanitizer will watch each memory access. */
bool ir_function_is_instrumented(void);
bool ir_may_reassociate_reals(void);
bool ir_may_fuse_reals(void);
/* Whether a complex product is just four real ones, with no special care for infinities. */
bool ir_complex_products_are_plain(void);

/* Loops and dominators can be read between these two calls. */
void ir_analyze_loops(void);
void ir_forget_loops(void);

/* Loops */

/* The loop that stands for the whole function. */
ir_loop ir_root_loop(void);
ir_loop ir_loop_first_child(ir_loop loop);
ir_loop ir_loop_next_sibling(ir_loop loop);
/* Each comes after those that dominate it. */
typedef VEC(ir_loop) ir_loop_list;
ir_loop_list ir_loop_children(struct arena *arena, ir_loop loop);
ir_loop ir_loop_parent(ir_loop loop);
/* The levels of loops inside LOOP. */
int ir_loop_height(ir_loop loop);
ir_block ir_loop_header(ir_loop loop);
/* Null unless the loop has just one such edge. */
ir_edge ir_loop_entry(ir_loop loop);
ir_edge ir_loop_back_edge(ir_loop loop);
ir_edge ir_loop_exit(ir_loop loop);
/* The same as ir_loop_exit, not counting the edges that fail. */
ir_edge ir_loop_normal_exit(ir_loop loop);
int ir_loop_block_count(ir_loop loop);
bool ir_loop_contains(ir_loop loop, ir_block block);
bool ir_loop_is_cold(ir_loop loop);
ir_location ir_loop_location(ir_loop loop);
int ir_location_line(ir_location location);

/* Blocks and edges */

ir_loop ir_block_loop(ir_block block);
int ir_block_number(ir_block block);
int ir_block_predecessor_count(ir_block block);
ir_edge ir_block_predecessor(ir_block block, int index);
int ir_block_successor_count(ir_block block);
ir_edge ir_block_successor(ir_block block, int index);
ir_block ir_block_dominator(ir_block block);
bool ir_block_dominates(ir_block dominator, ir_block block);
ir_block ir_edge_source(ir_edge edge);
ir_block ir_edge_target(ir_edge edge);
bool ir_edge_is_true(ir_edge edge);
/* Whether a branch leads along EDGE straight to a call that never returns, or to the mark of
   ir_build_failure_mark. */
bool ir_edge_fails(ir_edge edge);
/* An exception edge or an abnormal one. */
bool ir_edge_is_special(ir_edge edge);

/* Statements.  Debug statements and other markers are never visited. */

ir_stmt ir_first_stmt(ir_block block);
ir_stmt ir_last_stmt(ir_block block);
ir_stmt ir_next_stmt(ir_stmt stmt);
/* Without the PHI of the virtual operand. */
ir_stmt ir_first_phi(ir_block block);
ir_stmt ir_next_phi(ir_stmt phi);
ir_value ir_phi_argument(ir_stmt phi, ir_edge edge);

enum ir_stmt_kind {
    IR_STMT_PHI,
    IR_STMT_OPERATION,
    IR_STMT_ADDRESS, /* takes the address of a memory reference */
    IR_STMT_LOAD,
    IR_STMT_STORE,
    IR_STMT_TRANSFER, /* copies or clears a block of memory */
    IR_STMT_BRANCH,
    IR_STMT_SWITCH,
    IR_STMT_CALL,
    IR_STMT_ASM,
    IR_STMT_OTHER
};

enum ir_stmt_kind ir_stmt_kind(ir_stmt stmt);
bool ir_stmt_is_phi(ir_stmt stmt);
ir_block ir_stmt_block(ir_stmt stmt);
ir_location ir_stmt_location(ir_stmt stmt);
/* The SSA name that STMT defines, or null. */
ir_value ir_stmt_result(ir_stmt stmt);
bool ir_stmt_is_volatile(ir_stmt stmt);
bool ir_stmt_may_throw(ir_stmt stmt);

enum { IR_MAX_OPERANDS = 3 };

/* What an operation or branch computes; also the arguments of a call, and what a store stores. */
struct ir_computation {
    enum ir_operation operation;
    int count;
    ir_value operands[IR_MAX_OPERANDS];
};

/* The count is negative if there are more operands than fit. */
struct ir_computation ir_stmt_computation(ir_stmt stmt);
/* The condition of a selection may be a comparison that is no value of its own. */
bool ir_embedded_comparison(ir_value condition, struct ir_computation *comparison);

/* The values from LOW to HIGH go along EDGE.  Case 0 is the default, and has no values. */
struct ir_case {
    ir_value low, high;
    ir_edge edge;
};

int ir_switch_case_count(ir_stmt stmt);
struct ir_case ir_switch_case(ir_stmt stmt, int index);

/* Whether OPERATION can trap or raise a floating-point exception that the user may observe. */
bool ir_operation_may_trap(enum ir_operation operation, ir_type operand_type, ir_value divisor);

enum ir_call_effect {
    IR_CALL_CONSTANT,    /* the result depends on the arguments alone */
    IR_CALL_SETS_DOMAIN, /* the same, but it may set errno to EDOM */
    IR_CALL_SETS_RANGE,  /* the same, but it may set errno to ERANGE */
    IR_CALL_SETS_ERRNO,  /* the same, but it may set errno to anything */
    IR_CALL_ALLOCATES,
    IR_CALL_FREES,
    IR_CALL_UNKNOWN
};

enum ir_call_effect ir_call_effect(ir_stmt call);
/* Whether calling it with any arguments, needlessly, is harmless. */
bool ir_call_is_speculable(ir_stmt call);
/* Whether the callee belongs to the C library or to the language's own. */
bool ir_call_is_of_library(ir_stmt call);
/* Null for an indirect call. */
const char *ir_call_name(ir_stmt call);

/* Values */

ir_type ir_value_type(ir_value value);
/* The statement that defines VALUE; null for constants and incoming values. */
ir_stmt ir_value_definition(ir_value value);
/* The low 64 bits of an integer constant, extended as its type says. */
bool ir_value_as_integer(ir_value value, int64_t *integer);
/* Whether VALUE is a constant of one repeated byte, and which. */
bool ir_value_as_byte_pattern(ir_value value, int *byte);
bool ir_value_is_constant(ir_value value);
bool ir_values_match(ir_value a, ir_value b);
bool ir_value_is_undefined(ir_value value);
/* Whether VALUE takes part in abnormal control flow, so that it must not be copied. */
bool ir_value_is_pinned(ir_value value);
/* The source's name for VALUE, or null. */
const char *ir_value_name(ir_value value);
/* VALUE as GCC's dumps show it. */
const char *ir_value_text(struct arena *arena, ir_value value);
/* Whether TEST holds for a statement that uses NAME.  Debug statements do not count. */
bool ir_any_use(ir_value name, bool (*test)(ir_stmt user, void *data), void *data);

/* Types */

enum ir_type_kind { IR_INTEGER, IR_BOOLEAN, IR_POINTER, IR_REAL, IR_COMPLEX_NUMBER, IR_OTHER_TYPE };

enum ir_type_kind ir_type_kind(ir_type type);
int ir_type_size(ir_type type);
int ir_type_precision(ir_type type);
bool ir_type_is_unsigned(ir_type type);
bool ir_type_overflow_is_undefined(ir_type type);
bool ir_type_overflow_traps(ir_type type);
bool ir_types_match(ir_type a, ir_type b);
/* Whether NARROW is an integer type, all of whose values WIDE has. */
bool ir_type_includes(ir_type wide, ir_type narrow);
/* The type of each part of a complex number. */
ir_type ir_type_part(ir_type type);
ir_type ir_integer_type(int precision, bool is_unsigned);
ir_type ir_boolean_type(void);
ir_type ir_double_type(void);
ir_type ir_pointer_type(void);
/* What is added to a pointer. */
ir_type ir_offset_type(void);

/* Memory */

enum { IR_MAX_INDICES = 8 };

/* Adds (INDEX - LOW) * STRIDE * SCALE bytes to an address. */
struct ir_index {
    ir_value index, low, stride;
    int64_t scale;
};

/* How a piece of memory is read or written. */
struct ir_cell {
    ir_type type;
    ir_type alias_type; /* null: it may alias anything */
    int alignment;      /* in bytes */
};

struct ir_reference {
    ir_value base; /* a pointer, or else an object */
    bool base_is_object;
    int64_t offset;
    int index_count;
    struct ir_index indices[IR_MAX_INDICES];
    struct ir_cell cell;
    int restrict_tag;  /* references with different tags, neither zero, never overlap */
    bool is_internal;  /* it names a member of a container or a descriptor */
    const char *field; /* the last member that the user named, or null */
};

/* The memory that a load, store or address statement names.  False for bit-fields and such. */
bool ir_stmt_reference(ir_stmt stmt, struct ir_reference *reference);
/* The same for a constant address. */
bool ir_address_reference(ir_value address, struct ir_reference *reference);

/* A call of memset, memcpy or memmove, or the assignment of a whole struct or array. */
struct ir_transfer {
    struct ir_reference to, from; /* for a call, their cells have no type */
    ir_value bytes;
    bool clears;
    bool may_overlap; /* other than exactly */
};

bool ir_stmt_transfer(ir_stmt stmt, struct ir_transfer *transfer);

enum { IR_MAX_MEMBERS = 8 };

/* The numbers that make up a struct or an array, in order. */
struct ir_members {
    int count;
    ir_type types[IR_MAX_MEMBERS];
};

/* False if there are too many, or anything else, such as padding. */
bool ir_type_members(ir_type type, struct ir_members *members);

/* Whether anything reached from two bases, at any offset, may be the same memory. */
bool ir_bases_may_overlap(ir_value a, bool a_is_object, ir_value b, bool b_is_object);
/* Whether the language lets a store to one cell change what a load of the other sees. */
bool ir_cells_may_alias(const struct ir_cell *a, const struct ir_cell *b);
/* Whether LOAD reads a fixed place in a static variable, or in what a reference parameter names. */
bool ir_load_is_always_safe(ir_stmt load);
bool ir_stmt_may_access_errno(ir_stmt stmt);
/* In bytes; zero unless it is known, and no access can go beyond it. */
int64_t ir_object_size(ir_value object);
/* Whether OBJECT is an automatic variable. */
bool ir_object_is_local(ir_value object);
/* Whether, what is more, its address is never taken. */
bool ir_object_is_private(ir_value object);
/* Whether TEST holds for a statement of the function that names OBJECT. */
bool ir_any_mention(ir_value object, bool (*test)(ir_stmt user, void *data), void *data);

#endif
