/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Partial redundancy elimination, by the lazy code motion of Knoop, Ruething and Steffen.

       if (c)                       if (c)
           x = a + b;                   x = t = a + b;
                                    else
                                        t = a + b;
       y = a + b;                   y = t;

   Value numbering first gives equal values one name.  A computation is then inserted only where it
   is very busy, as late as it can be, and only so that another can go: no path gets longer, and
   nothing traps that did not.  Loops, irreducible ones too, need no special care.

   In "while (n--) s += a / b;" the division is not very busy before the loop, and stays. */
#include "replacements.h"
#include "values.h"
#include "webs.h"

#include "weft/host.h"

struct placement {
    struct webs webs;
    struct dataflow_sets available, busy;
    struct dataflow_sets lacking; /* on every path, even with all earlier insertions */
};

/* What is done to one web. */
struct plan {
    struct placement *placement;
    struct round *round;
    int index;
    const struct web *web;
    VEC(struct site *) insertions, removals;
    struct pointer_map phis;  /* by site */
    VEC(struct site *) joins; /* the sites that have one */
};

/* An expression starts to be lacking where it is unavailable and cannot move further up.  The
   insertion is put off for as long as all paths lack it. */
static struct dataflow_sets solve_lacking(const struct placement *placement)
{
    const struct webs *webs = &placement->webs;
    const struct round *round = webs->round;
    struct bitset *earliest = bitset_create_many(round->arena, webs->graph.count, webs->list.count);
    for (int node = 0; node < webs->graph.count; node++) {
        bitset_unite(earliest[node], placement->busy.at_start[node]);
        bitset_subtract(earliest[node], webs->blocked[node]);
        bitset_unite(earliest[node], placement->available.at_end[node]);
        bitset_complement(earliest[node]);
    }
    return dataflow_solve_sets(round->arena,
                               cfg_dataflow(round->context, &webs->graph, DATAFLOW_FORWARD),
                               DATAFLOW_EVERY_PATH, earliest, placement->available.at_end);
}

/* The plan */

static bool is_fully_redundant(const struct plan *plan, const struct site *site)
{
    return site->exposed &&
           bitset_has(plan->placement->available.at_start[site->node], plan->index);
}

static bool is_partially_redundant(const struct plan *plan, const struct site *site)
{
    return bitset_has(plan->placement->webs.anticipated[site->node], plan->index) &&
           !bitset_has(plan->placement->lacking.at_start[site->node], plan->index) &&
           !is_fully_redundant(plan, site);
}

static bool needs_insertion(const struct plan *plan, const struct site *site)
{
    const struct placement *placement = plan->placement;
    if (!webs_is_edge(&placement->webs, site->node))
        return false;
    int target = placement->webs.graph.successors[site->node].items[0];
    return bitset_has(placement->lacking.at_end[site->node], plan->index) &&
           !bitset_has(placement->lacking.at_start[target], plan->index) &&
           bitset_has(placement->busy.at_start[target], plan->index);
}

/* GCC's estimate of the profile takes such a cycle to run once. */
static bool crosses_irreducible_cycle(const struct plan *plan)
{
    const struct webs *webs = &plan->placement->webs;
    vec_each (site, &plan->web->sites) {
        int node = (*site)->node;
        if (webs_is_edge(webs, node) && webs_is_retreating(webs, node) &&
            bitset_has(plan->placement->busy.at_start[node], plan->index) &&
            !graph_dominates(&plan->round->cfg.dominators, webs->graph.successors[node].items[0],
                             webs->graph.predecessors[node].items[0]))
            return true;
    }
    return false;
}

/* Null if the insertions pay for the registers, copies and jumps that come with them. */
static const char *objection(const struct plan *plan)
{
    if (host_function_goal(host_current_function()) == HOST_GOAL_SIZE)
        return plan->insertions.count > plan->removals.count ? "the code would grow" : NULL;
    if (crosses_irreducible_cycle(plan))
        return NULL;
    double added = 0, removed = 0;
    vec_each (site, &plan->insertions) {
        ir_edge edge = plan->placement->webs.edges[(*site)->node];
        added += ir_block_frequency(ir_edge_source(edge)) * ir_edge_probability(edge);
    }
    vec_each (site, &plan->removals)
        removed += ir_block_frequency(plan->round->cfg.blocks[(*site)->node]);
    double wanted = (double)pass_param(plan->round->context, PARAM_PRE_MIN_SAVING) / 100;
    return removed - added > removed * wanted ? NULL
                                              : "it is too seldom redundant (pre-min-saving)";
}

static void judge(struct plan *plan)
{
    const char *reason = pass_forced(plan->round->context) ? NULL : objection(plan);
    if (!reason)
        return;
    ir_stmt stmt = plan->removals.items[0]->exposed->stmt;
    remark_missed(remark_location(stmt), pass_name(PASS_PRE),
                  arena_format(plan->round->arena, "kept a partially redundant %s: %s",
                               movable_noun(plan->round->arena, stmt), reason));
    plan->insertions.count = plan->removals.count = 0;
}

static void make_plan(struct plan *plan)
{
    struct arena *arena = plan->round->arena;
    vec_each (site, &plan->web->sites)
        if (needs_insertion(plan, *site))
            vec_push(arena, &plan->insertions, *site);
        else if (is_partially_redundant(plan, *site))
            vec_push(arena, &plan->removals, *site);
    if (plan->removals.count > 0)
        judge(plan);
    vec_each (site, &plan->web->sites)
        if (is_fully_redundant(plan, *site))
            vec_push(arena, &plan->removals, *site);
}

/* The rewrite */

/* A block that runs exactly when EDGE is taken.  EDGE stays the one that enters the target. */
static ir_block block_on(ir_edge *edge)
{
    ir_block source = ir_edge_source(*edge);
    ir_stmt last = source == ir_entry_block() ? NULL : ir_last_stmt(source);
    if (source != ir_entry_block() && ir_block_successor_count(source) == 1 &&
        !(last && ir_stmt_ends_block(last)))
        return source;
    ir_block block = ir_split_edge(*edge);
    *edge = ir_block_successor(block, 0);
    return block;
}

static ir_value value_at_join(struct plan *plan, struct site *site)
{
    struct round *round = plan->round;
    ir_stmt phi = pointer_map_get(&plan->phis, site);
    if (!phi) {
        phi = round_new_phi(round, round->cfg.blocks[site->node], plan->web->form->model);
        pointer_map_put(round->arena, &plan->phis, site, phi);
        vec_push(round->arena, &plan->joins, site);
    }
    return ir_stmt_result(phi);
}

static ir_value value_at_start(struct plan *plan, struct site *site)
{
    const struct webs *webs = &plan->placement->webs;
    while (webs->graph.predecessors[site->node].count == 1) {
        site = webs->sites[webs->graph.predecessors[site->node].items[0]];
        if (site->history.value)
            return site->history.value;
    }
    return value_at_join(plan, site);
}

/* The arguments of one PHI may call for more. */
static void complete_phis(struct plan *plan)
{
    const struct webs *webs = &plan->placement->webs;
    for (int i = 0; i < plan->joins.count; i++) {
        const struct site *join = plan->joins.items[i];
        vec_each (node, &webs->graph.predecessors[join->node]) {
            struct site *edge = webs->sites[*node];
            ir_value value = edge->history.value ? edge->history.value : value_at_start(plan, edge);
            ir_set_phi_argument(pointer_map_get(&plan->phis, join), webs->edges[*node], value);
        }
    }
}

static void remove_occurrence(struct round *round, const struct occurrence *occurrence,
                              ir_value value, const char *degree)
{
    remark_optimized(remark_location(occurrence->stmt), pass_name(PASS_PRE),
                     arena_format(round->arena, "removed a %s redundant %s", degree,
                                  movable_noun(round->arena, occurrence->stmt)));
    round_replace(round, occurrence->value, value);
}

static void carry_out(struct plan *plan)
{
    struct webs *webs = &plan->placement->webs;
    vec_each (site, &plan->web->sites)
        webs->sites[(*site)->node] = *site;
    vec_each (site, &plan->insertions)
        (*site)->history.value =
            round_insert(block_on(&webs->edges[(*site)->node]), (*site)->form->model);
    vec_each (site, &plan->removals)
        remove_occurrence(plan->round, (*site)->exposed, value_at_start(plan, *site),
                          is_fully_redundant(plan, *site) ? "fully" : "partially");
    complete_phis(plan);
}

static void move_lazily(struct round *round)
{
    struct placement placement = {.webs = webs_find(round, true)};
    struct webs *webs = &placement.webs;
    vec_each (repetition, &webs->repetitions)
        if (pass_claim_rewrite(round->context))
            remove_occurrence(round, repetition->occurrence, repetition->value, "fully");
    if (!webs_prepare(webs))
        return;
    placement.available = webs_available(webs);
    placement.busy = webs_very_busy(webs);
    placement.lacking = solve_lacking(&placement);
    for (int index = 0; index < webs->list.count; index++) {
        struct plan plan = {&placement, round, index, .web = &webs->list.items[index]};
        make_plan(&plan);
        if (plan.removals.count > 0 && pass_claim_rewrite(round->context))
            carry_out(&plan);
    }
}

bool pre_optimize(struct pass_context *context)
{
    bool renamed = values_eliminate(context, values_number(context), PASS_PRE);
    return round_repeat(context, PASS_PRE, move_lazily) || renamed;
}
