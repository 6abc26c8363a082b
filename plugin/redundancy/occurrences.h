/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where each expression of the function is computed, and what lies between within a block.
   Statements have positions, which grow through the blocks in reverse postorder. */
#ifndef WEFT_REDUNDANCY_OCCURRENCES_H
#define WEFT_REDUNDANCY_OCCURRENCES_H

#include "expression_table.h"
#include "movable.h"

#include "weft/cfg.h"

/* A statement after which VALUE holds the expression: it computes it, or stores to its place. */
struct occurrence {
    ir_stmt stmt;
    ir_value value;
    int node, position;
};

/* An expression, with its occurrences in order. */
struct term {
    struct ir_expression key;
    VEC(struct occurrence) occurrences;
};

/* A term, and a statement or draft that computes it. */
struct form {
    const struct term *term;
    ir_stmt model;
    struct ir_footprint *read; /* null unless it reads memory */
};

struct block_summary {
    int start, end;
    int first_barrier; /* END if there is none */
    VEC(struct occurrence) writers;
};

struct occurrences {
    struct arena *arena;
    VEC(struct term *) terms;
    struct expression_table table;
    struct block_summary *blocks;
};

struct occurrences occurrences_find(struct arena *arena, const struct cfg *cfg);
/* Null if MODEL cannot move.  If MAY_CYCLE, the form is fit for looking into earlier iterations. */
const struct form *occurrences_form(struct occurrences *all, ir_stmt model, bool may_cycle);
/* The first at POSITION or after it; past the last if there is none. */
const struct occurrence *term_occurrence_from(const struct term *term, int position);

static inline bool occurrence_is_store(const struct occurrence *occurrence)
{
    return !ir_stmt_result(occurrence->stmt);
}

/* What a block does to an expression before some position. */
struct history {
    bool is_clear;  /* nothing */
    ir_value value; /* or else it leaves it here; null if it changes the operands or the memory */
};

/* Each question to the alias oracle takes one from STEPS; without any, the answer is the worst. */
struct history occurrences_look_back(const struct occurrences *all, const struct form *form,
                                     ir_block block, int position, long *steps);

#endif
