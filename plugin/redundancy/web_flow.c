/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The data-flow problems over webs. */
#include "webs.h"

static struct bitset *new_sets(const struct webs *webs)
{
    return bitset_create_many(webs->round->arena, webs->graph.count, webs->list.count);
}

/* Until webs_prepare turns them round, KILLED and BLOCKED hold their opposites. */
static void add_site(struct webs *webs, int web, const struct site *site)
{
    int node = site->node;
    const struct block_summary *block =
        webs_is_edge(webs, node) ? NULL : &webs->round->occurrences.blocks[node];
    if (site->history.value)
        bitset_add(webs->computed[node], web);
    if (site->history.is_clear)
        bitset_add(webs->killed[node], web);
    if (site->history.is_clear && (!block || block->first_barrier == block->end))
        bitset_add(webs->blocked[node], web);
    if (block && site->exposed && site->exposed->position < block->first_barrier)
        bitset_add(webs->anticipated[node], web);
}

static void dump_webs(const struct webs *webs)
{
    FILE *file = pass_dump(webs->round->context);
    for (int web = 0; file && web < webs->list.count; web++)
        (void)fprintf(file, "expression %d: %s\n", web,
                      ir_stmt_text(webs->round->arena, webs->list.items[web].form->model));
}

bool webs_prepare(struct webs *webs)
{
    if (webs->list.count == 0)
        return false;
    if (!cfg_affords(webs->round->context, &webs->graph, webs->list.count)) {
        remark_missed(ir_function_location(), pass_name(webs->round->pass),
                      "the function has too many blocks and expressions; raise max-dataflow-size");
        return false;
    }
    webs->computed = new_sets(webs);
    webs->killed = new_sets(webs);
    webs->anticipated = new_sets(webs);
    webs->blocked = new_sets(webs);
    for (int web = 0; web < webs->list.count; web++)
        vec_each (site, &webs->list.items[web].sites)
            add_site(webs, web, *site);
    for (int node = 0; node < webs->graph.count; node++) {
        bitset_complement(webs->killed[node]);
        bitset_complement(webs->blocked[node]);
    }
    dump_webs(webs);
    return true;
}

struct dataflow_sets webs_available(const struct webs *webs)
{
    const struct round *round = webs->round;
    struct dataflow_sets available = dataflow_solve_sets(
        round->arena, cfg_dataflow(round->context, &webs->graph, DATAFLOW_FORWARD),
        DATAFLOW_EVERY_PATH, webs->computed, webs->killed);
    cfg_dump_sets(round->context, &round->cfg, "available at the start", available.at_start);
    return available;
}

/* The greatest solution would take a computation after a loop for certain, though the loop may
   never end.  So the problem is solved with the cycles cut, and then once more, with each cut edge
   given what was found for its target. */
struct dataflow_sets webs_very_busy(const struct webs *webs)
{
    const struct round *round = webs->round;
    const struct dataflow *backward = cfg_dataflow(round->context, &webs->graph, DATAFLOW_BACKWARD);
    size_t size = sizeof(struct bitset) * webs->graph.count;
    struct bitset *generated = arena_copy(round->arena, webs->anticipated, size);
    struct bitset *killed = arena_copy(round->arena, webs->blocked, size);
    struct bitset everything = webs->blocked[webs->graph.entry];
    graph_nodes cuts = {0};
    for (int edge = round->cfg.graph.count; edge < webs->graph.count; edge++)
        if (webs_is_retreating(webs, edge)) {
            vec_push(round->arena, &cuts, edge);
            killed[edge] = everything;
        }
    struct dataflow_sets busy =
        dataflow_solve_sets(round->arena, backward, DATAFLOW_EVERY_PATH, generated, killed);
    vec_each (edge, &cuts) {
        generated[*edge] = busy.at_end[*edge];
        bitset_subtract(generated[*edge], webs->blocked[*edge]);
    }
    if (cuts.count > 0)
        busy = dataflow_solve_sets(round->arena, backward, DATAFLOW_EVERY_PATH, generated, killed);
    cfg_dump_sets(round->context, &round->cfg, "very busy at the end", busy.at_end);
    return busy;
}
