/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loop as promote and checks see it: the blocks that its guarded version would keep (outline.c),
   and the places in memory that all its iterations share (cells.c). */
#ifndef WEFT_LOOP_OUTLINE_H
#define WEFT_LOOP_OUTLINE_H

#include "weft/guards.h"
#include "weft/pass.h"
#include "weft/pointer_map.h"

enum { CELL_MAX_BYTES = 8 };

/* A number or pointer in memory, at an address that stays while the loop runs. */
struct cell {
    struct ir_reference place;
    ir_stmt_list accesses;   /* each after those that dominate it */
    ir_stmt load, store;     /* the first of each kind, or null */
    ir_stmt_list writers;    /* other statements that may change it */
    ir_stmt_list bystanders; /* others yet, that may notice if its stores come late */
    bool is_contested;       /* GCC alone must leave it in memory */
};

struct outline {
    struct pass_context *pass;
    struct arena *arena;
    ir_loop loop;
    double function_cost; /* the instructions that a call is expected to run */
    /* A detour is a side path with a call in it, as in "if (full) flush();".  Its blocks count for
       nothing below, so a guard must show that it is not taken. */
    ir_edge_list detours;
    ir_block_list blocks; /* each after those that dominate it */
    struct pointer_map kept;
    ir_stmt_list accesses; /* all that read or write memory, or end its life */
    int size;
    bool has_inner_loops;
    bool is_watched; /* it may stop at a statement, after which memory can be looked at */

    VEC(struct cell *) cells;
    struct pointer_map cell_of, invariants, excluded;
};

/* Runs IMPROVE on the outermost loops, and on those inside each that it leaves alone.  Returns
   whether it changed any. */
bool outline_each_loop(struct pass_context *context, enum pass_id pass,
                       bool (*improve)(struct outline *outline));
/* Starts OUTLINE afresh.  False if the loop cannot be guarded. */
bool outline_draw(struct outline *outline);
bool outline_keeps(const struct outline *outline, ir_block block);
/* Whether EDGE leaves the loop of its source, or begins a detour. */
bool outline_is_left_by(const struct outline *outline, ir_edge edge);
/* The instructions that STMT adds to the average iteration. */
double outline_cost(const struct outline *outline, ir_stmt stmt);
double outline_iteration_cost(const struct outline *outline);
/* Whether the program may end or leave the loop at STMT, other than by a fault. */
bool outline_may_stop_at(ir_stmt stmt);
/* Whether FIRST has run, in the same iteration, whenever SECOND runs. */
bool outline_precedes(ir_stmt first, ir_stmt second);

/* Finds the cells and invariants, on the assumption that no cell's writers do change it. */
void cells_find(struct outline *outline);
/* Fills in their writers and bystanders. */
void cells_find_conflicts(struct outline *outline);
/* The next cells_find will take CELL for memory like any other. */
void cells_exclude(struct outline *outline, const struct cell *cell);
struct cell *cells_accessed_by(const struct outline *outline, ir_stmt stmt);
/* The first of the values that equal VALUE and never change in the loop; null if it may change. */
ir_value cells_invariant(const struct outline *outline, ir_value value);
void cells_dump(const struct outline *outline, FILE *dump);
/* The place in the user's terms, such as "w->pos". */
const char *cells_describe(struct arena *arena, const struct ir_reference *place);

#endif
