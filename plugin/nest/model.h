/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model of a region of loops: statements, their domains and accesses, and the assumptions
   under which all that is true.  lift.h makes it; nothing changes it but new variables and
   buffers. */
#ifndef WEFT_NEST_MODEL_H
#define WEFT_NEST_MODEL_H

#include "weft/ir.h"
#include "weft/pass.h"
#include "weft/pointer_map.h"
#include "weft/polyhedron.h"
#include "weft/polynomial.h"

enum {
    NEST_MAX_DEPTH = 8,
    NEST_MAX_DIMENSIONS = NEST_MAX_DEPTH + 2,
    /* The guard keeps parameters and counters below 2 to this power, so that 64 bits hold every
       loop bound and subscript. */
    NEST_VALUE_BITS = 36
};

typedef const struct polynomial *polynomial;

enum variable_kind {
    VARIABLE_PARAMETER,  /* an integer that the region does not change */
    VARIABLE_POINTER,    /* likewise, an address */
    VARIABLE_ROW,        /* an address read from a table of rows */
    VARIABLE_COUNTER,    /* of a loop, in the source or in the schedule */
    VARIABLE_RECURRENCE, /* a PHI whose evolution is being worked out, or has no closed form */
};

/* How the guard gets a parameter or a pointer. */
enum variable_source {
    FROM_VALUE,
    FROM_OBJECT,
    FROM_LOAD,
    FROM_OPERATION,
    FROM_POLYNOMIAL,
    FROM_SWAP,       /* the first value of a pointer that changes places with another */
    FROM_ROW_LENGTH, /* the difference of two pointers, which all rows must agree on */
    FROM_ALLOCATION
};

struct variable {
    enum variable_kind kind;
    enum variable_source source;
    const char *name;
    ir_type type;
    ir_value value;
    enum ir_operation operation;
    polynomial operands[2]; /* for a load or a row, the address */
    ir_type operand_types[2];
    int depth; /* of the operations that lead to it */
    struct ir_cell cell;
    const struct site *site; /* of a load */
    polyhedron executed;     /* the parameters for which the source makes that load */
    int position;            /* of that load */
    bool always_safe;        /* that load cannot trap */
    const struct scan *rows; /* whose lengths are compared */
    bool used;
    bool bounded; /* by NEST_VALUE_BITS */
};

/* The least and the greatest value of VARIABLE, as functions of other variables.  It satisfies
   all of COMMON and, on each side that has choices, one of them. */
typedef VEC(polyhedron) polyhedron_list;
struct range {
    int variable;
    polyhedron common;
    polyhedron_list choices[2];
};
enum side { LOWER, UPPER };

/* A sum of strides times subscripts, each with the range that it covers in the region. */
struct shape {
    int count;
    struct monomial strides[NEST_MAX_DIMENSIONS]; /* outermost first */
    struct range ranges[NEST_MAX_DIMENSIONS];
};

/* Loops in which the guard looks at memory, outermost first.  They run if CONDITION holds. */
struct scan {
    polyhedron condition;
    int count;
    struct range ranges[NEST_MAX_DIMENSIONS];
};

enum array_kind {
    ARRAY_MEMORY,
    ARRAY_ROWS,   /* the first subscript picks a pointer from a table */
    ARRAY_SCALAR, /* one element for each iteration of the loops around its definition */
    ARRAY_ERRNO,
    ARRAY_BUFFER,   /* memory of our own, for a scalar or a packed copy */
    ARRAY_REGISTERS /* each element is a variable */
};

struct array {
    enum array_kind kind;
    const char *name;
    int base;             /* a pointer variable: the array, or its table of rows */
    int64_t table_offset; /* of the row pointers */
    struct ir_cell table_cell;
    struct shape shape;
    int widest_cell; /* in units of the last stride */
    ir_type type;    /* of a scalar */
    int restrict_tag;
    polynomial bytes; /* of a buffer */
    bool written;
    bool temporary; /* nothing outside the region sees its contents */
};

struct access {
    struct array *array;
    struct affine subscripts[NEST_MAX_DIMENSIONS];
    struct ir_cell cell;
    int width; /* in units of the last stride */
    bool is_write;
    const struct site *site;
    const struct site *row_site; /* where its row pointer is read */
    ir_location location;
    polynomial address; /* relative to the array, until it has subscripts */
};

enum expression_kind {
    EXPRESSION_VALUE, /* computed before the region */
    EXPRESSION_INDEX, /* a polynomial in counters and parameters */
    EXPRESSION_TEST,  /* an affine condition; its operand computes it */
    EXPRESSION_LOAD,
    EXPRESSION_OPERATION,
    EXPRESSION_CALL
};

struct expression {
    enum expression_kind kind;
    ir_type type;
    enum ir_operation operation;
    int count;
    struct expression *operands[IR_MAX_OPERANDS];
    ir_value value;
    polynomial index;
    struct affine *test;
    struct access *access;
    ir_stmt origin;
    const struct site *site; /* where the source computes it, if anywhere */
    int position;
};

struct source_loop {
    ir_loop original; /* null for the loop of a memcpy or the like */
    struct source_loop *parent;
    int depth; /* 1 for the outermost */
    int counter;
    ir_location location;
    int first_position, last_position;
    int rerolled; /* the copies of its body that were made one */
};

/* A place in the source, and the iterations that reach it. */
struct site {
    struct source_loop *loop;
    polyhedron domain;
    struct expression *predicate; /* null if all of the domain does */
    bool conditional;             /* some iterations of the loop pass it by */
    bool before_test;             /* it is reached once more than the loop's body */
};

/* A node of a statement's expressions, in a table where operands come before their users. */
struct step {
    const struct expression *expression;
    int operands[IR_MAX_OPERANDS];
    int access;   /* of a load: its index in the statement */
    bool certain; /* computed whenever the statement is reached */
};

/* "if (PREDICATE) TARGET = VALUE", for each point of DOMAIN. */
struct statement {
    int number;
    int position; /* in program order */
    const struct site *site;
    struct source_loop *loop;
    polyhedron domain;
    struct expression *predicate;
    struct access *target; /* null for a call whose result is unused */
    struct access *errno_write;
    struct expression *value;
    ir_location location;
    VEC(struct access *) accesses; /* the target is the last */
    VEC(struct step) steps;
    int predicate_step, value_step; /* the first is negative if there is no predicate */
    bool reorderable;               /* a reduction whose steps may run in any order */
};

/* The guard checks that a value computed in a narrow type does not wrap around. */
struct wrap_check {
    struct shape shape;
    int64_t minimum, maximum;
};

/* The guard checks that a written array does not overlap another, or else a hoisted load. */
struct overlap_check {
    struct array *written, *other;
    int loaded_variable;
};

/* The guard checks that a real, or each that a load reads, is less than 2 to the BITS in size. */
struct magnitude_check {
    const struct expression *value;
    struct access access; /* of the load, in the variables of the scan */
    struct scan scan;
    int bits;
};

struct live_out {
    ir_value name;
    struct array *scalar; /* null if only debug statements use it */
};

struct nest {
    struct pass_context *pass;
    struct arena *arena;
    struct solver *solver;
    ir_location location;
    const char *refusal; /* why the region stays as it is */
    ir_location refusal_location;

    ir_edge entry, exit;
    struct pointer_map blocks;
    VEC(ir_block) block_list;
    VEC(struct live_out) live_outs;
    bool failure_rejoins; /* code after the region can be reached from a failed check too */

    VEC(struct variable *) variables;
    VEC(struct array *) arrays;
    VEC(struct statement *) statements;

    /* Parameters that are often 1.  One version of the region finds them, and a second assumes it.
     */
    VEC(struct variable) steps;
    bool has_unit_steps;

    VEC(struct wish *) wishes; /* see wishes.h */
    bool is_directed;          /* the plan grants a directive */

    /* By pair of statements; see dependence.h. */
    struct dependence_list *dependences;

    polyhedron context; /* checked by the guard, and known to every analysis */
    polyhedron limits;  /* checked by the guard, but of no use to analysis */
    VEC(struct wrap_check) wrap_checks;
    VEC(struct overlap_check) overlap_checks;
    VEC(struct magnitude_check) magnitude_checks;
};

/* Records the first reason for leaving the region alone.  Returns false. */
bool nest_refuse(struct nest *nest, ir_location where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Whether there is no refusal so far, the solver's budget included. */
bool nest_is_sound(struct nest *nest);

struct variable *nest_variable(const struct nest *nest, int variable);
int nest_add_variable(struct nest *nest, struct variable variable);
int nest_add_counter(struct nest *nest, const char *name);
bool nest_is_counter(const struct nest *nest, int variable);
bool nest_mentions_counter(const struct nest *nest, const struct affine *function);
variable_list nest_counters_in(struct nest *nest, const polyhedron *set);
/* Takes the one pointer out of ADDRESS and returns it; NO_VARIABLE if there is not just one. */
int nest_take_base(struct nest *nest, polynomial *address);
/* Whether CONSTRAINT holds at every point of SET under the context. */
bool nest_implies(struct nest *nest, const polyhedron *set, struct affine constraint);
bool nest_is_empty(struct nest *nest, const polyhedron *set);

/* Whether ARRAY is the program's, and no scalar or buffer. */
bool array_is_in_memory(const struct array *array);
bool access_mentions(const struct access *access, int variable);
bool access_equal(const struct access *a, const struct access *b);
/* Adds to SET that A and B, which are of one array, touch the same memory. */
void access_add_overlap(struct arena *arena, polyhedron *set, const struct access *a,
                        const struct access *b);
/* Fills in the accesses and steps of STATEMENT from its expressions. */
void statement_tabulate(struct nest *nest, struct statement *statement);
/* Whether it has a step that may trap and that only one side of a condition takes. */
bool statement_needs_branch(const struct statement *statement);
bool statement_copies_onto_itself(const struct statement *statement);

int source_depth(const struct source_loop *loop);
/* The innermost loop around both; null if there is none. */
const struct source_loop *source_common_loop(const struct source_loop *a,
                                             const struct source_loop *b);
/* Whether INNER is OUTER, or inside it.  Null stands for the whole region. */
bool source_encloses(const struct source_loop *outer, const struct source_loop *inner);
int source_counter_at(const struct source_loop *loop, int depth);

/* expression.c */

typedef VEC(struct expression *) expression_list;

struct expression *expression_value(struct nest *nest, ir_value value);
struct expression *expression_truth(struct nest *nest, bool truth);
struct expression *expression_index(struct nest *nest, ir_type type, polynomial index);
struct expression *expression_test(struct nest *nest, struct affine non_negative);
struct expression *expression_load(struct nest *nest, struct access *access);
/* Null operands end the list.  Known conditions are folded. */
struct expression *expression_operation(struct nest *nest, enum ir_operation operation,
                                        ir_type type, struct expression *a, struct expression *b,
                                        struct expression *c);
/* A copy of NODE, or what its known conditions make of it. */
struct expression *expression_fold(struct nest *nest, const struct expression *node);
/* In these three, null means true, and B is evaluated only if A does not decide. */
struct expression *expression_not(struct nest *nest, struct expression *a);
struct expression *expression_and(struct nest *nest, struct expression *a, struct expression *b);
struct expression *expression_or(struct nest *nest, struct expression *a, struct expression *b);
/* Also where each is a negation of its own. */
bool expression_same(const struct expression *a, const struct expression *b);
bool expression_is_truth(const struct expression *expression, bool truth);
bool expression_is(const struct expression *expression, enum ir_operation operation);
/* Every node of the two, each once, operands first.  Either may be null. */
expression_list expression_nodes(struct nest *nest, struct expression *a, struct expression *b);
bool expression_uses(struct nest *nest, struct expression *expression,
                     const struct expression *part);
/* Whether PREDICATE, which may be null, is made of affine tests alone. */
bool expression_is_affine(const struct expression *predicate);
bool expression_divides(const struct expression *expression);
bool expression_may_trap(const struct expression *expression);

/* cases.c */

/* A part of a domain on which the affine tests of a predicate and a value are decided. */
struct expression_case {
    polyhedron domain;
    struct expression *predicate, *value;
};
typedef VEC(struct expression_case) case_list;

/* Leaves out the parts where the predicate is false.  If there would be too many, the result is
   just WHOLE. */
case_list expression_cases(struct nest *nest, struct expression_case whole);

/* range.c */

/* The range of VARIABLE over the union of SETS, which mention only it and what CONTEXT knows.
   Constraints without VARIABLE that all the sets share go to GUARD.  False if it is unbounded. */
bool range_of_sets(struct nest *nest, int variable, const polyhedron_list *sets,
                   const polyhedron *context, struct range *range, polyhedron *guard);
/* The values of FUNCTION on DOMAIN, as a set over VARIABLE and the counters in KEPT. */
polyhedron range_image(struct nest *nest, int variable, struct affine function,
                       const polyhedron *domain, const variable_list *kept);
/* The affine function that RANGE has on SIDE, if it has just one. */
bool range_simple_bound(const struct range *range, enum side side, struct affine *bound);
bool range_mentions(const struct range *range, int variable);
bool constraint_bounds(const struct affine *constraint, int variable, enum side side);

#endif
