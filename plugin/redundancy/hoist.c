/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hoisting: one computation before a branch stands for those on all the ways out of it.

       if (c)                       t = a + b;
           x = a + b;               if (c)
       else                             x = t;
           y = a + b;               else
                                        y = t;

   The expression must be very busy at the branch, and the computations that it reaches must be
   reached from nowhere else, so every path computes it as often as before.  It goes no higher than
   their nearest common dominator.

   In "if (c) { check(b); x = a / b; } else y = a / b;" the call may not return, so both stay. */
#include "replacements.h"
#include "webs.h"

struct hoisting {
    struct round *round;
    struct webs webs;
    struct dataflow_sets busy;
    int *arrivals; /* by node; zero between searches */
};

/* What lies between a branch and the first computations after it. */
struct fan {
    graph_nodes nodes, ends;
    int open; /* nodes that have been reached, but not along every edge */
};

static void reach(struct hoisting *hoisting, struct fan *fan, graph_nodes *ready, int node)
{
    if (hoisting->arrivals[node]++ == 0) {
        vec_push(hoisting->round->arena, &fan->nodes, node);
        fan->open++;
    }
    if (hoisting->arrivals[node] == hoisting->webs.graph.predecessors[node].count) {
        vec_push(hoisting->round->arena, ready, node);
        fan->open--;
    }
}

static struct fan find_fan(struct hoisting *hoisting, int branch, int web)
{
    struct fan fan = {0};
    graph_nodes ready = {0};
    vec_push(hoisting->round->arena, &ready, branch);
    for (int i = 0; i < ready.count; i++) {
        int node = ready.items[i];
        if (i > 0 && bitset_has(hoisting->webs.anticipated[node], web))
            vec_push(hoisting->round->arena, &fan.ends, node);
        else
            vec_each (next, &hoisting->webs.graph.successors[node])
                reach(hoisting, &fan, &ready, *next);
    }
    vec_each (node, &fan.nodes)
        hoisting->arrivals[*node] = 0;
    return fan;
}

static bool is_nearest_dominator(const struct cfg *cfg, int branch, const graph_nodes *ends)
{
    if (ends->count < 2)
        return false;
    int common = ends->items[0];
    vec_each (end, ends)
        common = graph_common_dominator(&cfg->dominators, common, *end);
    return common == branch;
}

static void hoist(struct hoisting *hoisting, int branch, int web, const struct fan *fan)
{
    struct round *round = hoisting->round;
    const struct form *form = hoisting->webs.list.items[web].form;
    ir_value value = round_insert(round->cfg.blocks[branch], form->model);
    vec_each (end, &fan->ends) {
        const struct occurrence *first =
            term_occurrence_from(form->term, round->occurrences.blocks[*end].start);
        remark_optimized(remark_location(first->stmt), pass_name(PASS_HOIST),
                         arena_format(round->arena, "hoisted a %s that is made on %d paths",
                                      movable_noun(round->arena, first->stmt), fan->ends.count));
        round_replace(round, first->value, value);
    }
    vec_each (node, &fan->nodes)
        bitset_remove(hoisting->busy.at_end[*node], web);
}

static void hoist_to(struct hoisting *hoisting, int branch)
{
    const struct round *round = hoisting->round;
    enum ir_stmt_kind kind = ir_stmt_kind(ir_last_stmt(round->cfg.blocks[branch]));
    if (kind != IR_STMT_BRANCH && kind != IR_STMT_SWITCH)
        return;
    bitset_each (web, hoisting->busy.at_end[branch]) {
        struct arena_mark mark = arena_mark(round->arena);
        struct fan fan = find_fan(hoisting, branch, web);
        if (fan.open == 0 && is_nearest_dominator(&round->cfg, branch, &fan.ends) &&
            pass_claim_rewrite(round->context))
            hoist(hoisting, branch, web, &fan);
        else
            arena_release(round->arena, mark);
    }
}

static void hoist_round(struct round *round)
{
    struct hoisting hoisting = {round, .webs = webs_find(round, false)};
    if (!webs_prepare(&hoisting.webs))
        return;
    hoisting.busy = webs_very_busy(&hoisting.webs);
    hoisting.arrivals = arena_array(round->arena, int, hoisting.webs.graph.count);
    vec_each (node, &round->cfg.order.nodes)
        if (round->cfg.graph.successors[*node].count > 1)
            hoist_to(&hoisting, *node);
}

bool hoist_optimize(struct pass_context *context)
{
    return round_repeat(context, PASS_HOIST, hoist_round);
}
