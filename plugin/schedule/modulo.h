/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps of software pipelining, which modulo.c takes a loop through. */
#ifndef WEFT_SCHEDULE_MODULO_H
#define WEFT_SCHEDULE_MODULO_H

#include "weft/affine.h"
#include "weft/pass.h"
#include "weft/pointer_map.h"
#include "weft/rtl.h"

enum { MODULO_NONE = -1 };

/* modulo_body.c: a loop with one branch.  Its integers are affine functions of what the variables
   held when the iteration began, modulo the width at which they are used. */

/* A register that the loop mentions, or a symbol. */
struct modulo_variable {
    rtl_value value;
    int number;
    int last_writer; /* none if it is invariant */
    bool is_read;
    bool keeps_name;     /* all iterations must use this very register */
    struct affine after; /* its value at the end of an iteration */
};

/* Where an operand comes from: an operation of this iteration, or of the one before. */
struct modulo_source {
    int operation, distance;
};

struct modulo_operation {
    rtl_insn insn;
    struct rtl_effects effects;
    struct modulo_source *sources; /* for each mention that reads */
    struct affine *addresses;      /* for each access */
};

/* The loop goes on while the counter is in RELATION to the bound. */
struct modulo_test {
    enum rtl_relation relation;
    bool is_signed;
    int bits;
    struct affine counter, bound;
    int64_t step;
};

struct modulo_loop {
    struct pass_context *context;
    struct arena *arena;
    ir_block_list blocks;                    /* from the header on */
    ir_edge stay;                            /* the way out of the branch that stays in the loop */
    VEC(struct modulo_operation) operations; /* without the branch and its comparison */
    rtl_insn_list debugs;
    VEC(struct modulo_variable *) variables;
    struct pointer_map variable_map;
    struct modulo_test test;
};

static inline ir_block modulo_header(const struct modulo_loop *loop)
{
    return loop->blocks.items[0];
}

/* Completes a LOOP whose blocks are known.  Returns null, or why it cannot be pipelined. */
const char *modulo_read_body(struct modulo_loop *loop);
struct modulo_variable *modulo_variable(const struct modulo_loop *loop, rtl_value reg);
/* By what constant FUNCTION grows in each iteration. */
bool modulo_step(const struct modulo_loop *loop, const struct affine *function, int64_t *step);

/* modulo_graph.c: the dependences, apart from those that new names for registers remove. */

/* TO, of DISTANCE iterations later, issues at least DELAY cycles after FROM. */
struct modulo_edge {
    int from, to, delay, distance;
};

/* Two accesses of constant steps, which are taken to lie far enough apart. */
struct modulo_hazard {
    int first, second;
    int first_size, second_size;
    struct affine gap; /* from the first address to the second, in the first iteration */
    int64_t drift;     /* by which the gap grows in each iteration */
    int64_t step;      /* of the second address */
    int bits;
};

typedef VEC(struct modulo_edge) modulo_edge_list;

struct modulo_graph {
    const struct modulo_loop *loop;
    modulo_edge_list *leaving, *entering; /* of each operation */
    VEC(struct modulo_hazard) hazards;
    bool has_unknown_conflict;
};

struct modulo_graph modulo_build_graph(const struct modulo_loop *loop, bool takes_hazards);

/* modulo_kernel.c: the schedule. */

struct modulo_kernel {
    int interval, stages;
    int *time;  /* of each operation, from the start of its iteration */
    int *order; /* in which the kernel has the operations */
    int *rank;  /* of each operation in that order */
};

/* Lower bounds on the initiation interval. */
int modulo_resource_bound(const struct modulo_graph *graph);
int modulo_recurrence_bound(const struct modulo_graph *graph);

bool modulo_schedule(const struct modulo_graph *graph, int interval, struct modulo_kernel *kernel);

static inline int modulo_stage(const struct modulo_kernel *kernel, int operation)
{
    return kernel->time[operation] / kernel->interval;
}

/* modulo_expand.c: modulo variable expansion, and the instructions of the new loop. */

bool modulo_fits_registers(const struct modulo_loop *loop, const struct modulo_kernel *kernel);

/* A register that is live at the header, and its names before the prologue and after the
   epilogue. */
struct modulo_handover {
    rtl_value reg, before, after;
};

struct modulo_code {
    int stages, copies;
    rtl_insn_list prologue, kernel, epilogue;
    VEC(struct modulo_handover) handovers;
};

/* False if the machine lacks one of the instructions. */
bool modulo_expand(const struct modulo_loop *loop, const struct modulo_kernel *kernel,
                   struct modulo_code *code);

/* modulo_emit.c: the guard, and the new blocks. */

/* The original loop runs if GAP is from LOW to HIGH, or may drift there. */
struct modulo_overlap {
    struct affine gap;
    int64_t drift, low, high;
    int bits;
};

typedef VEC(struct modulo_overlap) modulo_overlap_list;

/* The tests for the hazards whose accesses KERNEL has exchanged. */
modulo_overlap_list modulo_find_overlaps(const struct modulo_graph *graph,
                                         const struct modulo_kernel *kernel);
void modulo_emit(const struct modulo_loop *loop, const struct modulo_code *code,
                 const modulo_overlap_list *overlaps);

#endif
