/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lifting a region of GIMPLE into the model.  nest_lift is the interface; the rest is shared by
   its steps, which run in the order of this file. */
#ifndef WEFT_NEST_LIFT_H
#define WEFT_NEST_LIFT_H

#include "model.h"

/* Models the loops from FIRST to LAST, which follow each other, and the code between them.
   Values defined in the blocks of FOREIGN are taken as they are.  False after a refusal. */
bool nest_lift(struct nest *nest, ir_loop first, ir_loop last, const struct pointer_map *foreign);

enum { LONGEST_PERIOD = 3 };

/* What an evolution rests on: both other needs, and that VALUE stays in a range at SITE. */
struct need {
    const struct need *needs[2];
    polynomial value;
    int64_t minimum, maximum; /* INT64_MIN and INT64_MAX for no bound */
    const struct site *site;
    const char *subject;
    ir_location location;
};

/* An integer or pointer as a polynomial.  The two agree in the bits of the type; if EXACT, they
   are the same number. */
struct evolution {
    polynomial value; /* null if there is none */
    bool exact;
    const struct need *needs;
};

struct lift_loop {
    struct source_loop source; /* first, so that a site leads back here */
    ir_loop loop;
    struct lift_block *header, *exiting;
    ir_edge exit;
    ir_edge earlier_exit;   /* of the header, if EXIT is a second bound */
    bool tests_last;        /* nothing is computed after the exit test */
    bool loops_before_test; /* an inner loop runs before the exit test */
    bool examined;
    struct affine first;  /* the counter's value in the first iteration */
    polyhedron starts;    /* the counter's lower bounds */
    polyhedron continues; /* the values for which the exit test goes on */
    const struct need *needs;
    struct site outside; /* just before and just after the loop */
    struct site bottom;  /* where an iteration ends */
    bool conditional;    /* an if, here or further out, can skip the loop */
    bool counted;        /* its range is known */
    bool entry_assumed;
    struct pointer_map exit_values;
};

struct lift_block {
    struct site site; /* first, likewise */
    ir_block block;
    struct lift_loop *loop;
    int order;
    int first_position, last_position;
    struct expression *entry_condition; /* given that its dominator was reached */
    struct expression *branch_condition;
};

struct lift {
    struct nest *nest;
    struct arena *arena;
    const struct pointer_map *foreign;
    VEC(struct lift_block *) blocks; /* in program order */
    VEC(struct lift_loop *) loops;
    struct pointer_map loop_of;
    struct pointer_map positions;
    struct site end;
    int end_position;
    VEC(struct check {
        const struct lift_block *block;
        polynomial room; /* the check passes if this is not negative */
    })
    checks;

    struct pointer_map evolutions;
    struct pointer_map variable_needs; /* by variable */
    VEC(struct solved_recurrence {
        int variable;
        struct evolution value;
    })
    recurrences;
    /* The one loop whose iterations differ in a cycle; see cycle.c. */
    struct lift_loop *cycle;
    int period;
    VEC(struct swap {
        ir_stmt phis[LONGEST_PERIOD]; /* each takes the value of the next */
        int pointers[LONGEST_PERIOD];
    })
    swaps;
    VEC(struct phase {
        int remainder;
        int quotient;
    })
    phases;            /* of the counter plus 0, 1, ... */
    bool wants_phases; /* something is not linear that might be in them */
    int recursion;
    /* While the alternatives of an address are worked out; see choices.c. */
    const struct site *decided_site;
    struct pointer_map decided_arms, decided_evolutions;
    struct pointer_map clamps; /* the PHIs that are minima or maxima */
    struct pointer_map committed;
    VEC(const struct need *) needs;

    struct pointer_map expressions;
    VEC(struct carried_scalar {
        ir_stmt phi;
        struct array *scalar;
        struct lift_loop *loop;
    })
    carried;
    struct pointer_map imaginary_parts; /* by the scalar that holds the real part */
    struct pointer_map locals;
    VEC(struct careful_product {
        struct expression *result;
        struct expression *factors[2];
    })
    products;
    VEC(struct access *) accesses; /* to memory */
    struct pointer_map calls;      /* the statements of those that set errno */
    bool may_access_errno;
};

/* region.c: the blocks in program order, and what can be refused at a glance */

bool lift_region(struct lift *lift, ir_loop first, ir_loop last);
struct lift_block *lift_block_of(const struct lift *lift, ir_block block);
/* The block that defines VALUE, if that is in the region. */
struct lift_block *lift_defining_block(const struct lift *lift, ir_value value);
struct lift_loop *lift_loop_at(const struct site *site);
bool lift_loop_encloses(const struct lift_loop *loop, const struct site *site);
int lift_position(const struct lift *lift, ir_stmt stmt);
/* The block whose branch decides between the two ways into JOIN; null if there is none. */
const struct lift_block *lift_fork_before(const struct lift *lift, const struct lift_block *join);
/* The outermost site from which control always comes to SITE, without passing an exit test. */
const struct site *lift_entry_site(const struct site *site);

/* names.c */

/* What the user calls VALUE, which may be null, or the thing that it is taken from. */
const char *lift_describe(struct lift *lift, ir_value value);
/* For the counter of a loop at DEPTH, which is that of PHI if the user has named one. */
const char *lift_counter_name(struct lift *lift, ir_stmt phi, int depth);

/* parameter.c: the variables that stand for invariant values */

/* The variable that is defined as WANTED is, made if there is none. */
struct evolution lift_intern(struct lift *lift, struct variable wanted, const struct need *needs);
struct evolution lift_outside_value(struct lift *lift, ir_value value);
polynomial lift_object_address(struct lift *lift, ir_value object);
struct evolution lift_invariant_operation(struct lift *lift, ir_stmt stmt,
                                          const struct evolution *operands);
/* A parameter that is 1 if TEST holds and 0 if not, provided that no iteration changes that. */
struct evolution lift_invariant_test(struct lift *lift, const struct ir_computation *test,
                                     const struct site *site);
struct evolution lift_loaded_value(struct lift *lift, ir_stmt load, const struct site *site);
/* VALUE, which is invariant, as one parameter times a constant. */
polynomial lift_as_parameter(struct lift *lift, polynomial value);
/* VALUE, which is invariant, divided by DIVISOR, with the needs that the divisor is positive and
 * that nothing remains. */
struct evolution lift_exact_quotient(struct lift *lift, polynomial value, polynomial divisor);
bool lift_has_kind(const struct lift *lift, polynomial value, enum variable_kind kind);
bool lift_is_invariant(const struct lift *lift, polynomial value);
/* Whether SET mentions no parameter that the guard computes after ID. */
bool lift_is_known_before(struct lift *lift, const polyhedron *set, int id);
/* Whether using VALUE would take a load out of the loops that has not been taken out yet. */
bool lift_needs_new_load(const struct lift *lift, polynomial value);
/* Makes the guard compute VALUE's parameters and check its needs. */
void lift_commit(struct lift *lift, struct evolution value, bool bounded);
/* VALUE with its invariant non-linear part made a parameter; invalid if that is not enough. */
struct affine lift_affine(struct lift *lift, polynomial value);

/* evolution.c: integers and pointers as polynomials in the counters */

struct evolution lift_evolution(struct lift *lift, ir_value value, const struct site *use);
/* The same where VALUE is defined, even for a use after its loop. */
struct evolution lift_evolution_at_definition(struct lift *lift, ir_value value);
struct evolution lift_address(struct lift *lift, const struct ir_reference *reference,
                              const struct site *site);
/* The evolution of VALUE as the same number, whatever that needs. */
struct evolution lift_exact_evolution(struct lift *lift, ir_value value, const struct site *use);
/* GREATER - LESSER - GAP, as a number. */
struct evolution lift_room(struct lift *lift, ir_value lesser, ir_value greater, int64_t gap,
                           const struct site *use);
void lift_remember(struct lift *lift, ir_value name, struct evolution value);
struct evolution lift_resolve(struct lift *lift, struct evolution value);
const struct need *lift_both_needs(struct lift *lift, const struct need *a, const struct need *b);
const struct need *lift_new_need(struct lift *lift, struct need need);

/* rows.c: bounds that are the length of a row */

/* DIFFERENCE, with the distance between two pointers that belong to one row made a parameter. */
struct evolution lift_subtract_rows(struct lift *lift, struct evolution difference);
bool lift_assume_equal_rows(struct lift *lift, int id);

/* swaps.c: pointers that change places in each iteration */

/* If PHI is one of a ring of such, gives them all their evolutions. */
bool lift_find_swap(struct lift *lift, struct lift_loop *loop, ir_stmt phi);
bool lift_is_swapped(const struct lift *lift, polynomial value);
/* What POINTER is STEPS iterations later; NO_VARIABLE if it changes places with nothing. */
int lift_swapped_with(const struct lift *lift, int pointer, int steps);
/* Likewise, but ARRAY itself if it stays. */
struct array *lift_array_after(const struct lift *lift, struct array *array, int steps);
/* Whether A is B, or takes its place in some iteration. */
bool lift_share_places(const struct lift *lift, struct array *a, const struct array *b);
bool lift_check_swaps(struct lift *lift);

/* phases.c: integers that repeat every few iterations */

/* After a first try: a loop with such an integer, and its PERIOD; null if there is none. */
ir_loop lift_find_cycle(struct lift *lift, int *period);
void lift_begin_cycle(struct lift *lift, ir_loop loop, int period);
/* If NAME is one, gives its VALUES in each turn of the cycle, and adds to NEEDS. */
bool lift_repeats(struct lift *lift, ir_value name, ir_value *values, const struct need **needs);
/* Null if NAME is none. */
struct evolution lift_periodic_evolution(struct lift *lift, ir_value name);
bool lift_has_phase(const struct lift *lift, polynomial value);
/* Adds to DOMAIN, which is inside the cycle's loop, what the phases are. */
void lift_define_phases(const struct lift *lift, polyhedron *domain);
bool lift_check_phases(struct lift *lift);

/* cycle.c: the loop of those two, unrolled by its period */

void lift_unroll_cycle(struct lift *lift);

/* steps.c: parameters that are often 1 */

/* Lists in the nest those that keep a window from sliding by one element. */
void lift_find_steps(struct lift *lift);
/* VALUE, or 1 if it is one of the nest's steps and the nest is the version for that. */
struct evolution lift_with_unit_step(struct lift *lift, struct evolution value);

/* scan.c */

/* Loops over the values that FUNCTIONS take together at SITE; rewrites them in those loops. */
bool lift_scan(struct lift *lift, const struct site *site, struct affine *functions, int count,
               struct scan *scan);

/* extremes.c: minima and maxima */

typedef VEC(struct evolution) evolution_list;

/* False if no operation defines VALUE. */
bool lift_defining_operation(ir_value value, struct ir_computation *computation);
/* Adds to PARTS the exact evolutions of which VALUE is the EXTREME, a minimum or a maximum. */
bool lift_add_extremes(struct lift *lift, ir_value value, enum ir_operation extreme,
                       const struct site *site, evolution_list *parts);
/* The value of PHI if it has served as such a bound, or else null.  Its test is no affine one,
   which would split the nest for the sake of a window's length. */
struct expression *lift_clamp_expression(struct lift *lift, ir_stmt phi, const struct site *site);

/* counters.c: the ranges of the loops, and affine conditions */

/* Works out the range of LOOP's counter, once.  False if it has none that is affine. */
bool lift_loop_range(struct lift *lift, struct lift_loop *loop);
/* The counter's value when the loop ends, if it is affine and the loop is entered in range. */
bool lift_final_counter(struct lift *lift, struct lift_loop *loop, struct affine *final);
/* The values of the counter for which LOOP runs up to its exit test, or else past it. */
polyhedron lift_loop_domain(struct lift *lift, const struct lift_loop *loop, bool before_test);
/* The first of those is right only if the first iteration is not far past the bound. */
void lift_need_entry_in_range(struct lift *lift, struct lift_loop *loop);
/* A comparison as constraints that all hold, or all together fail if NEGATED is set. */
struct affine_condition {
    polyhedron constraints;
    bool negated;
    const struct need *needs;
};
bool lift_affine_condition(struct lift *lift, const struct ir_computation *comparison,
                           const struct site *site, struct affine_condition *condition);

/* checks.c: tests that are assumed to pass */

/* The edge along which BLOCK's check fails; null if it makes none. */
ir_edge lift_failing_edge(const struct lift_block *block);
bool lift_assume_check_passes(struct lift *lift, const struct lift_block *block, ir_edge failing);
/* Whether the guard, when it loads variable ID, has made the checks that come before that load. */
bool lift_checks_precede(struct lift *lift, int id);

/* domains.c: which iterations reach each block */

bool lift_domains(struct lift *lift);
/* The condition under which control goes along EDGE, given that it reached FROM. */
struct expression *lift_edge_predicate(struct lift *lift, ir_edge edge, ir_block from);
/* The part of SITE where CONDITION holds. */
const struct site *lift_site_under(struct lift *lift, const struct site *site,
                                   struct expression *condition);

/* values.c: the expressions that compute the region's values */

struct expression *lift_expression(struct lift *lift, ir_value value, const struct site *use);
struct expression *lift_condition(struct lift *lift, ir_stmt stmt, const struct site *site);
struct expression *lift_comparison(struct lift *lift, const struct ir_computation *comparison,
                                   const struct site *site);
/* The same as tests of affine constraints; null if it is none. */
struct expression *lift_affine_comparison(struct lift *lift,
                                          const struct ir_computation *comparison,
                                          const struct site *site);
/* A call that may set errno is a statement, so that it runs once, used or not. */
struct statement *lift_call_statement(struct lift *lift, ir_stmt call, const struct site *site);

/* complex.c: complex numbers as pairs of reals */

struct expression *lift_complex(struct lift *lift, ir_type type, struct expression *real,
                                struct expression *imaginary);
/* PART is 0 for the real part and 1 for the imaginary. */
struct expression *lift_part(struct lift *lift, struct expression *number, int part);
/* As expression_operation, but part by part where that gives the same. */
struct expression *lift_operation(struct lift *lift, enum ir_operation operation, ir_type type,
                                  struct expression *a, struct expression *b, struct expression *c);
void lift_settle_products(struct lift *lift);

/* choices.c: addresses that are one of a few */

struct alternative {
    const struct site *site;
    struct expression *condition; /* given that the access is reached */
    struct evolution address;
};
typedef VEC(struct alternative) alternative_list;

struct evolution lift_decided_remainder(struct lift *lift, ir_stmt remainder, ir_value arm);
/* If they are not all known, there is just one, without an address. */
alternative_list lift_alternatives(struct lift *lift, const struct ir_reference *reference,
                                   const struct site *site);

/* locals.c: scalars that live in memory */

/* Both are null for memory that is no such scalar. */
struct local {
    ir_value only_value;
    struct array *scalar;
};
struct local lift_local(struct lift *lift, polynomial address);

/* transfers.c: memset, memcpy and the assignment of structs */

bool lift_transfer(struct lift *lift, ir_stmt stmt, const struct site *site);

/* statements.c: loads, stores and scalars */

bool lift_statements(struct lift *lift);
struct statement *lift_add_statement(struct lift *lift, const struct site *site, int position,
                                     struct access *target, struct expression *value);
struct expression *lift_load(struct lift *lift, struct access *access, int position);
/* What LOAD reads; null after a refusal. */
struct expression *lift_loaded_expression(struct lift *lift, ir_stmt load, const struct site *site);
struct array *lift_new_scalar(struct lift *lift, const char *name, ir_type type,
                              const struct source_loop *loop);
struct access *lift_scalar_access(struct lift *lift, struct array *scalar, const struct site *site,
                                  bool is_write);
/* In these three, a complex variable is two scalars, and is known by the first. */
struct array *lift_new_variable(struct lift *lift, ir_value name, const struct source_loop *loop);
struct expression *lift_read(struct lift *lift, struct array *variable, ir_type type,
                             const struct site *site, int position);
void lift_write(struct lift *lift, struct array *variable, const struct site *site, int position,
                struct expression *value);

/* assumptions.c: what the guard must check for the model to be true */

bool lift_assume_loops_run(struct lift *lift);
bool lift_assume_needs(struct lift *lift);
/* Whether committing NEEDS might make the guard fail at ordinary sizes. */
bool lift_needs_are_doubtful(struct lift *lift, const struct need *needs);
/* Adds CONSTRAINT on parameters to the guard, unless it contradicts the rest. */
bool lift_assume(struct lift *lift, struct affine constraint);

/* arrays.c: the arrays that addresses lie in */

/* Null after a refusal. */
struct access *lift_new_access(struct lift *lift, ir_stmt stmt,
                               const struct ir_reference *reference, struct evolution address,
                               bool is_write, const struct site *site);
/* The array that ADDRESS lies in, if the region has one so far. */
struct array *lift_array_at(struct lift *lift, polynomial address);
bool lift_refuse_subscript(struct lift *lift, ir_location where, const char *name);

/* subscripts.c: subscripts from addresses */

/* What a counter is multiplied by in TERM; false if TERM has no counter, or two. */
bool lift_stride_of(const struct lift *lift, const struct monomial *term, struct monomial *stride);
bool lift_subscripts(struct lift *lift);
/* The shape that covers VALUE on DOMAIN. */
bool lift_shape_of(struct lift *lift, polynomial value, const polyhedron *domain,
                   struct shape *shape);

/* scalars.c: which values are recomputed, and which get a scalar of their own */

void lift_simplify_accesses(struct lift *lift);
bool lift_settle_scalars(struct lift *lift);
bool lift_refuse_statement_count(struct lift *lift);

/* arms.c */

/* Makes FIRST do the work of SECOND too, which comes just after it; false if it cannot. */
bool lift_join_arms(struct nest *nest, struct statement *first, const struct statement *second);

/* aliasing.c */

bool lift_assume_no_overlap(struct lift *lift);
void lift_find_temporaries(struct lift *lift);

#endif
