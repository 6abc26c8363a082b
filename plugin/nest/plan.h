/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing a schedule: alternatives are built from the edits of transform.h and compared by cost.
 */
#ifndef WEFT_NEST_PLAN_H
#define WEFT_NEST_PLAN_H

#include "cost.h"
#include "wishes.h"

struct plan {
    node_list nodes;
    double cost;
    unsigned passes; /* one bit for each that has a hand in it */
    int wishes;      /* that it grants */
};

struct planner {
    struct nest *nest;
    FILE *dump;
    int depth; /* of the recursion, for the dump */
    /* For each pass, why a dependence ruled out the best use of it. */
    struct note obstacles[PASS_COUNT];
};

struct plan plan_schedule(struct planner *planner, const node_list *source);

/* The plan that grants more wishes is the better one, whatever it costs; and then, under `force`,
   the one that uses more passes. */
bool plan_is_better(const struct planner *planner, const struct plan *a, const struct plan *b);
void plan_dump(struct planner *planner, const char *verdict, const struct plan *plan);
void plan_note_obstacle(struct planner *planner, enum pass_id pass, const struct node *loop,
                        const char *action, const char *reason);

/* shapes.c */

/* Improves BEST with the best legal way to order, jam, tile and pack the band that LOOP starts. */
void search_band(struct planner *planner, const struct scope *scope, struct node *loop,
                 struct plan *best);
/* Likewise, but only by jamming one of its loops around inner ones that are planned already. */
void search_outer_jam(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best);

/* Likewise, but only by jamming the rows of a wavefront. */
void search_wavefront(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best);

#endif
