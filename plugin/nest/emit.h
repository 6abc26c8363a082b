/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Code generation from a lowered schedule.  nest_emit is the interface; the rest is shared by its
   parts.  Nothing here can fail, and nothing here asks isl. */
#ifndef WEFT_NEST_EMIT_H
#define WEFT_NEST_EMIT_H

#include "lower.h"
#include "weft/build.h"

enum { MAX_LANES = 64 };

/* A new loop, and what GCC's loop passes should be told of it. */
struct new_loop {
    ir_block header;
    enum { LOOP_ORDINARY, LOOP_FINISHED, LOOP_INDEPENDENT } advice;
    ir_loop model; /* whose pragmas it takes, or null */
};
typedef VEC(struct new_loop) new_loop_list;

/* Adds the new version and its guard.  LOOPS grows in the arena of the pass. */
void nest_emit(struct nest *nest, const struct lowered *lowered, new_loop_list *loops);

/* An element, or a vector of them, whose value is at hand. */
struct cell {
    struct access access;
    int lanes;
    ir_value value; /* or the variable that holds it */
    bool dirty;
};
typedef VEC(struct cell) cell_list;

/* A value that the current block can use again. */
struct known_value {
    struct ir_computation computation;
    ir_type type;
    ir_value result;
};

struct emitter {
    struct nest *nest;
    struct arena *arena;
    struct ir_builder builder;
    new_loop_list *loops;
    ir_type index_type, offset_type; /* signed and unsigned, of 64 bits */
    ir_value *values;                /* by variable; of a jammed loop, its first copy */
    int *depths;                     /* by variable: how far inside its loop is */
    int depth;
    struct open_jam jams[2];
    bool in_remainder;         /* this code runs seldom, so it should be small */
    bool makes_copies;         /* of this code, in a row: we do, or GCC may by unrolling */
    const struct node *fringe; /* the loop of which just the few extra iterations are running */
    VEC(struct known_value) known;
    /* A statement that only sets errno to EDOM runs once at the end, if this variable is set. */
    ir_value domain_error;
    const struct piece *domain_error_piece;
    cell_list registers; /* for the whole nest */
    cell_list promoted;  /* for the loops that are open */
    cell_list cached;    /* for the straight-line code being emitted */
};

/* One of the copies that the open jams make of a statement. */
struct copy {
    int offsets[2];
};

/* emit_value.c */

/* Where the result of COMPUTATION is kept; null is there if it is new.  Valid until the next call.
 */
ir_value *emit_known_slot(struct emitter *emitter, const struct ir_computation *computation,
                          ir_type type);
/* Equal operations share one result.  Null operands end the list. */
ir_value emit_operation(struct emitter *emitter, enum ir_operation operation, ir_type type,
                        ir_value a, ir_value b, ir_value c);
ir_value emit_binary(struct emitter *emitter, enum ir_operation operation, ir_value a, ir_value b);
ir_value emit_convert(struct emitter *emitter, ir_type type, ir_value value);
ir_value emit_splat(struct emitter *emitter, ir_value value, int lanes);
ir_value emit_index(struct emitter *emitter, int64_t value);

/* In the offset type, so it may wrap around. */
ir_value emit_polynomial(struct emitter *emitter, polynomial value);
/* The same as a pointer, from which GCC can tell what it points into. */
ir_value emit_pointer(struct emitter *emitter, polynomial address);
ir_value emit_pointer_add(struct emitter *emitter, ir_value pointer, ir_value bytes);

/* Which of the copies of the open jams a condition or a bound is to hold for. */
enum reach { FIRST_COPY, EVERY_COPY, SOME_COPY };
ir_value emit_condition(struct emitter *emitter, const polyhedron *constraints, enum reach reach);
ir_value emit_bound(struct emitter *emitter, const struct range *range, enum side side,
                    enum reach reach);

/* emit_control.c */

struct branch {
    struct ir_branch blocks;
    int known_count;
};
struct branch emit_if(struct emitter *emitter, ir_value condition, int percent_true);
void emit_else(struct emitter *emitter, struct branch *branch);
void emit_end_if(struct emitter *emitter, struct branch *branch);

/* "do { ... counter += step } while (counter <= last)", where COUNTER is a variable. */
struct counted_loop {
    ir_block header;
    ir_value counter, current;
    int known_count, expected_trips;
};
struct counted_loop emit_do(struct emitter *emitter, ir_value counter, int expected_trips,
                            int advice);
void emit_while(struct emitter *emitter, const struct counted_loop *loop, int64_t step,
                ir_value last);

void emit_repeat_if(struct emitter *emitter, const struct counted_loop *loop, ir_value condition);

/* emit.c */

/* Memory from malloc, with the requirement that there is some. */
ir_value emit_allocation(struct emitter *emitter, ir_value bytes);

/* emit_memory.c */

int emit_copy_count(const struct emitter *emitter);
struct copy emit_copy(const struct emitter *emitter, int index);
struct access emit_access_of_copy(const struct emitter *emitter, const struct access *access,
                                  struct copy copy);
ir_value emit_address(struct emitter *emitter, const struct access *access);
/* A vector if ACCESS moves with the lanes.  MASK may be null. */
ir_value emit_load(struct emitter *emitter, const struct access *access, ir_value mask);
void emit_store(struct emitter *emitter, const struct access *access, ir_value value,
                ir_value mask);
/* Loads ACCESS for all copies at once, if it runs across the lanes and along the outer jam. */
void emit_load_transposed(struct emitter *emitter, const struct access *access);
/* Stores are put off until this is called. */
void emit_flush(struct emitter *emitter);
/* Also forgets what was loaded, as is necessary wherever control flow meets. */
void emit_end_block(struct emitter *emitter);
void emit_assume_cell(struct emitter *emitter, const struct access *access, ir_value value);
/* Returns what emit_demote takes. */
int emit_promote(struct emitter *emitter, const access_values *accesses);
void emit_demote(struct emitter *emitter, int count);

/* emit_shuffle.c */

ir_value emit_reversed(struct emitter *emitter, ir_value vector, int lanes);
/* The elements that PICKS names, counting through all of VECTORS, of which there are two or more.
 */
ir_value emit_picked(struct emitter *emitter, const ir_value *vectors, int count, const int *picks,
                     int lanes);
void emit_transpose(struct emitter *emitter, ir_value *rows, int lanes);

/* emit_statement.c */

void emit_piece(struct emitter *emitter, const struct piece *piece);
void emit_domain_error(struct emitter *emitter);

/* emit_loop.c */

void emit_nodes(struct emitter *emitter, const node_list *nodes);

/* guard_scan.c */

ir_value emit_row_length(struct emitter *emitter, const struct variable *length);
void emit_magnitude_check(struct emitter *emitter, const struct magnitude_check *check);

/* guard.c */

void emit_guard(struct emitter *emitter, const struct lowered *lowered);
void emit_require(struct emitter *emitter, ir_value condition);
ir_value emit_variable(struct emitter *emitter, ir_value initial);
/* A * B, with the requirement that the result stays far from overflow. */
ir_value emit_checked_product(struct emitter *emitter, ir_value a, ir_value b);
ir_value emit_checked_monomial(struct emitter *emitter, const struct monomial *monomial);
/* The least and greatest of the sums that SHAPE stands for, from dimension FIRST on. */
ir_value emit_shape_end(struct emitter *emitter, const struct shape *shape, int first,
                        enum side side);

/* guard_overlap.c */

/* WORK is about how many iterations the nest has; null if that is no concern. */
void emit_overlap_checks(struct emitter *emitter, ir_value work);

#endif
