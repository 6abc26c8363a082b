/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Liveness, as a backward problem.  A name has one definition, which dominates its uses, so a use
   is exposed at the start of its block exactly if the definition is in another. */
#include "weft/liveness.h"

struct use {
    int node, index;
    bool is_exposed;
    bool is_at_end; /* by a PHI of a successor */
};

struct scan {
    struct arena *arena;
    struct liveness *liveness;
    int *ordinals; /* among the names, from one; by ir_name_number */
    VEC(struct use) uses;
};

static ir_block home_of(ir_value name)
{
    ir_stmt definition = ir_value_definition(name);
    return definition ? ir_stmt_block(definition) : ir_entry_block();
}

static void note_use(struct scan *scan, ir_block block, ir_value name, bool is_at_end)
{
    if (ir_name_number(name) < 0 || ir_value_is_undefined(name))
        return;
    bool is_exposed = home_of(name) != block;
    if (!is_exposed && !is_at_end)
        return;
    int *ordinal = &scan->ordinals[ir_name_number(name)];
    if (*ordinal == 0) {
        vec_push(scan->arena, &scan->liveness->names, name);
        *ordinal = scan->liveness->names.count;
    }
    struct use use = {ir_block_number(block), *ordinal - 1, is_exposed, is_at_end};
    vec_push(scan->arena, &scan->uses, use);
}

static void scan_block(struct scan *scan, ir_block block)
{
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        ir_value_list names = ir_stmt_uses(scan->arena, stmt);
        vec_each (name, &names)
            note_use(scan, block, *name, false);
    }
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        for (ir_stmt phi = ir_first_phi(ir_edge_target(edge)); phi; phi = ir_next_phi(phi))
            note_use(scan, block, ir_phi_argument(phi, edge), true);
    }
}

static void solve(struct pass_context *context, const struct cfg *cfg, const struct scan *scan)
{
    struct liveness *liveness = scan->liveness;
    int count = liveness->names.count;
    struct bitset *used = bitset_create_many(scan->arena, cfg->graph.count, count);
    struct bitset *defined = bitset_create_many(scan->arena, cfg->graph.count, count);
    vec_each (use, &scan->uses)
        if (use->is_exposed)
            bitset_add(used[use->node], use->index);
    for (int i = 0; i < count; i++)
        bitset_add(defined[ir_block_number(home_of(liveness->names.items[i]))], i);
    struct dataflow_sets live =
        dataflow_solve_sets(scan->arena, cfg_dataflow(context, &cfg->graph, DATAFLOW_BACKWARD),
                            DATAFLOW_SOME_PATH, used, defined);
    vec_each (use, &scan->uses)
        if (use->is_at_end)
            bitset_add(live.at_end[use->node], use->index);
    liveness->at_start = live.at_start;
    liveness->at_end = live.at_end;
}

static void dump(struct pass_context *context, const struct cfg *cfg,
                 const struct liveness *liveness)
{
    FILE *file = pass_dump(context);
    if (!file)
        return;
    vec_each (node, &cfg->order.nodes) {
        (void)fprintf(file, "live at the end of block %d:", *node);
        bitset_each (index, liveness->at_end[*node])
            (void)fprintf(file, " %s",
                          ir_value_text(pass_arena(context), liveness->names.items[index]));
        (void)fputc('\n', file);
    }
}

struct liveness *liveness_compute(struct pass_context *context, const struct cfg *cfg)
{
    struct arena *arena = pass_arena(context);
    struct scan scan = {
        arena, arena_new(arena, struct liveness), arena_array(arena, int, ir_name_limit()), {0}};
    vec_each (node, &cfg->order.nodes)
        if (*node != cfg->graph.entry && *node != cfg->graph.exit)
            scan_block(&scan, cfg->blocks[*node]);
    if (!cfg_affords(context, &cfg->graph, scan.liveness->names.count))
        return NULL;
    solve(context, cfg, &scan);
    dump(context, cfg, scan.liveness);
    return scan.liveness;
}
