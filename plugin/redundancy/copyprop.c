/* SPDX-License-Identifier: GPL-3.0-or-later */
/* copyprop: uses the source of a copy in its place, through any web of copies and PHIs.

       b = a;
   one: c = PHI(b, d);  f(c);          one: f(a);
   two: d = PHI(a, c);  g(d);    =>    two: g(a);

   Let each copy and PHI have an edge from each of its sources, and every other value an edge from a
   root.  A name is a copy of a value exactly if that value dominates it in this graph, whatever the
   shape of the loops.  In c = PHI(a, d) with d = c + 1, d hangs from the root, so only the root
   dominates c.  Names on abnormal edges stay, since their live ranges must not overlap. */
#include "expression_table.h"
#include "replacements.h"
#include "weft/graph.h"

enum { ROOT };

struct copy_edge {
    int source, target;
};

struct copies {
    struct arena *arena;
    ir_value_list values; /* by node */
    int *nodes;           /* by name; ROOT if it has none yet */
    struct expression_table constants;
    VEC(struct copy_edge) edges;
};

static void add_edge(struct copies *copies, int source, int target)
{
    vec_push(copies->arena, &copies->edges, ((struct copy_edge){source, target}));
}

static bool is_copy(ir_value value)
{
    ir_stmt definition = ir_value_definition(value);
    return definition && (ir_stmt_is_phi(definition) || ir_copy_source(definition)) &&
           !ir_value_is_pinned(value) && !ir_name_closes_loop(value);
}

static int *node_slot(struct copies *copies, ir_value value)
{
    if (ir_name_number(value) >= 0)
        return &copies->nodes[ir_name_number(value)];
    struct ir_expression key = {.count = 1, .operands = {value}};
    int *slot = expression_table_get(&copies->constants, &key);
    if (!slot) {
        slot = arena_new(copies->arena, int);
        expression_table_put(copies->arena, &copies->constants, &key, slot);
    }
    return slot;
}

static int node_of(struct copies *copies, ir_value value)
{
    int *node = node_slot(copies, value);
    if (*node == ROOT) {
        *node = copies->values.count;
        vec_push(copies->arena, &copies->values, value);
        if (!is_copy(value))
            add_edge(copies, ROOT, *node);
    }
    return *node;
}

static void add_source(struct copies *copies, ir_stmt stmt, ir_value source)
{
    if (!source || !is_copy(ir_stmt_result(stmt)))
        return;
    int from = ir_value_is_pinned(source) ? ROOT : node_of(copies, source);
    add_edge(copies, from, node_of(copies, ir_stmt_result(stmt)));
}

static void add_block(struct copies *copies, ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        for (int i = 0; i < ir_block_predecessor_count(block); i++)
            add_source(copies, phi, ir_phi_argument(phi, ir_block_predecessor(block, i)));
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        add_source(copies, stmt, ir_copy_source(stmt));
}

static void replace_copies(const struct copies *copies, struct replacements *replacements)
{
    struct arena *arena = copies->arena;
    struct graph graph = graph_create(arena, copies->values.count, ROOT, ROOT);
    vec_each (edge, &copies->edges)
        graph_add_edge(arena, &graph, edge->source, edge->target);
    struct graph_order order = graph_search(arena, &graph);
    struct dominators tree = graph_dominators(arena, &graph, &order);

    FILE *dump = pass_dump(replacements->context);
    ir_value *originals = arena_array(arena, ir_value, graph.count);
    vec_each (node, &order.nodes) {
        ir_value value = copies->values.items[*node];
        bool is_original = *node == ROOT || tree.parent[*node] == ROOT;
        originals[*node] = is_original ? value : originals[tree.parent[*node]];
        if (!is_original && replacements_add(replacements, value, originals[*node]) && dump)
            fprintf(dump, "  %s is a copy of %s\n", ir_value_text(arena, value),
                    ir_value_text(arena, originals[*node]));
    }
}

bool copyprop_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct copies copies = {.arena = arena, .nodes = arena_array(arena, int, ir_name_limit())};
    vec_push(arena, &copies.values, NULL);
    ir_block_list blocks = ir_function_blocks(arena);
    vec_each (block, &blocks)
        add_block(&copies, *block);

    struct replacements replacements = {.context = context, .pass = PASS_COPYPROP};
    replace_copies(&copies, &replacements);
    return replacements_apply(&replacements);
}
