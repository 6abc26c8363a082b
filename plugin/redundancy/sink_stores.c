/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sinking of partially dead stores.

       *p = x;                      if (c)
       if (c)                           *p = y;
           *p = y;                  else
                                        *p = x;

   Reaching definitions say where a store has not yet been overwritten.  It is needed wherever,
   within that part of the function, something may read or write its place, the function may be
   left, or its address may change.  It moves towards those points for as long as there is no merge.

   In "*p = x; if (c) { z = *q; *p = y; }" both ways need it, and it stays. */
#include "expression_table.h"
#include "sink.h"

#include "weft/pointer_map.h"

/* The stores to one place. */
struct variable {
    VEC(struct definition *) definitions;
};

struct definition {
    ir_stmt stmt;
    int node;
    const struct variable *variable;
};

struct stores {
    struct pass_context *context;
    struct arena *arena;
    struct cfg cfg;
    VEC(struct definition *) definitions; /* of the places that several blocks store to */
    struct pointer_map by_stmt;
    struct dataflow_sets reaching;
    long steps;
};

static void add_store(struct stores *stores, struct expression_table *places, ir_stmt stmt,
                      int node)
{
    struct ir_expression place;
    ir_value stored = NULL;
    if (!ir_stmt_memory_definition(stmt) || !movable_store(stmt, &place, &stored))
        return;
    struct variable *variable = expression_table_get(places, &place);
    if (!variable) {
        variable = arena_new(stores->arena, struct variable);
        expression_table_put(stores->arena, places, &place, variable);
    }
    /* Only the last store of a block can leave it. */
    struct definition *last = variable->definitions.count ? vec_last(&variable->definitions) : NULL;
    if (!last || last->node != node) {
        last = arena_new(stores->arena, struct definition);
        vec_push(stores->arena, &variable->definitions, last);
        vec_push(stores->arena, &stores->definitions, last);
    }
    *last = (struct definition){stmt, node, variable};
    pointer_map_put(stores->arena, &stores->by_stmt, stmt, variable);
}

static void find_definitions(struct stores *stores)
{
    struct expression_table places = {0};
    ir_block_list blocks = ir_function_blocks(stores->arena);
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            add_store(stores, &places, stmt, ir_block_number(*block));
    int kept = 0;
    vec_each (definition, &stores->definitions)
        if ((*definition)->variable->definitions.count > 1)
            stores->definitions.items[kept++] = *definition;
    stores->definitions.count = kept;
}

static void solve_reaching(struct stores *stores)
{
    int count = stores->definitions.count;
    struct bitset *generated = bitset_create_many(stores->arena, stores->cfg.graph.count, count);
    struct bitset *killed = bitset_create_many(stores->arena, stores->cfg.graph.count, count);
    FILE *file = pass_dump(stores->context);
    for (int i = 0; i < count; i++) {
        const struct definition *definition = stores->definitions.items[i];
        bitset_add(generated[definition->node], i);
        vec_each (other, &definition->variable->definitions)
            bitset_add(killed[(*other)->node], i);
        if (file)
            (void)fprintf(file, "definition %d: %s\n", i,
                          ir_stmt_text(stores->arena, definition->stmt));
    }
    stores->reaching = dataflow_solve_sets(
        stores->arena, cfg_dataflow(stores->context, &stores->cfg.graph, DATAFLOW_FORWARD),
        DATAFLOW_SOME_PATH, generated, killed);
    cfg_dump_sets(stores->context, &stores->cfg, "reaching the start", stores->reaching.at_start);
}

/* Whether the statements from FIRST on, or the edges after them, need DEFINITION.  Its address can
   only change on the way back to an earlier block. */
static bool is_needed_from(struct stores *stores, const struct definition *definition, int node,
                           ir_stmt first)
{
    for (ir_stmt stmt = first; stmt; stmt = ir_next_event(stmt)) {
        if (pointer_map_get(&stores->by_stmt, stmt) == definition->variable)
            return false;
        if (--stores->steps < 0 || ir_stmt_is_barrier(stmt) ||
            sink_must_precede(stores->arena, definition->stmt, stmt))
            return true;
    }
    const int *position = stores->cfg.order.position;
    vec_each (next, &stores->cfg.graph.successors[node])
        if (position[*next] <= position[definition->node])
            return true;
    return false;
}

/* The nearest common dominator of the blocks that need the definition INDEX, if any do. */
static int find_need(struct stores *stores, int index)
{
    const struct cfg *cfg = &stores->cfg;
    const struct definition *definition = stores->definitions.items[index];
    int home = definition->node, common = GRAPH_NO_NODE;
    stores->steps = pass_param(stores->context, PARAM_MAX_MOTION_STEPS);
    if (is_needed_from(stores, definition, home, ir_next_event(definition->stmt)))
        return home;
    for (int i = cfg->order.position[home] + 1; i < cfg->order.nodes.count; i++) {
        int node = cfg->order.nodes.items[i];
        if (node == cfg->graph.exit || !bitset_has(stores->reaching.at_start[node], index) ||
            !is_needed_from(stores, definition, node, ir_first_event(cfg->blocks[node])))
            continue;
        common =
            common == GRAPH_NO_NODE ? node : graph_common_dominator(&cfg->dominators, common, node);
        if (common == home || !graph_dominates(&cfg->dominators, home, common))
            return home;
    }
    return common;
}

/* The last block on the way down from HOME to NEED that is reached along one path only. */
static int last_before_merge(const struct cfg *cfg, int home, int need)
{
    int last = need;
    for (int node = need; node != home; node = cfg->dominators.parent[node])
        if (cfg->graph.predecessors[node].count > 1 || has_special_entry(cfg->blocks[node]))
            last = cfg->dominators.parent[node];
    return last;
}

static bool sink_store(struct stores *stores, int index)
{
    const struct definition *definition = stores->definitions.items[index];
    int need = find_need(stores, index);
    int target = need == GRAPH_NO_NODE ? definition->node
                                       : last_before_merge(&stores->cfg, definition->node, need);
    if (target == definition->node || !sink_decide(stores->context, definition->stmt,
                                                   ir_block_frequency(stores->cfg.blocks[target])))
        return false;
    struct ir_builder builder = ir_builder_at_start(stores->cfg.blocks[target]);
    ir_copy_stmt(&builder, definition->stmt);
    ir_remove_stmt(definition->stmt);
    return true;
}

bool sink_overwritten_stores(struct pass_context *context)
{
    struct stores stores = {context, .arena = pass_arena(context)};
    if (ir_function_calls_setjmp())
        return false;
    find_definitions(&stores);
    if (stores.definitions.count == 0)
        return false;
    stores.cfg = cfg_build(stores.arena);
    if (!cfg_affords(context, &stores.cfg.graph, stores.definitions.count)) {
        remark_missed(ir_function_location(), pass_name(PASS_SINK),
                      "the function has too many blocks and stores; raise max-dataflow-size");
        return false;
    }
    solve_reaching(&stores);
    bool changed = false;
    for (int i = stores.definitions.count - 1; i >= 0; i--)
        changed |= sink_store(&stores, i);
    return changed;
}
