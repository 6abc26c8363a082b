/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The graph of the current function. */
#include "weft/cfg.h"

static void add_block(struct arena *arena, struct cfg *cfg, ir_block block)
{
    int node = ir_block_number(block);
    cfg->blocks[node] = block;
    for (int i = 0; i < ir_block_successor_count(block); i++)
        graph_add_edge(arena, &cfg->graph, node,
                       ir_block_number(ir_edge_target(ir_block_successor(block, i))));
}

struct cfg cfg_build(struct arena *arena)
{
    int count = ir_block_limit();
    struct cfg cfg = {.graph = graph_create(arena, count, ir_block_number(ir_entry_block()),
                                            ir_block_number(ir_exit_block())),
                      .blocks = arena_array(arena, ir_block, count)};
    ir_block_list blocks = ir_function_blocks(arena);
    add_block(arena, &cfg, ir_entry_block());
    vec_each (block, &blocks)
        add_block(arena, &cfg, *block);
    add_block(arena, &cfg, ir_exit_block());
    cfg.order = graph_search(arena, &cfg.graph);
    cfg.dominators = graph_dominators(arena, &cfg.graph, &cfg.order);
    return cfg;
}

struct dataflow *cfg_dataflow(struct pass_context *context, const struct graph *graph,
                              enum dataflow_direction direction)
{
    struct dataflow *dataflow =
        dataflow_create(pass_arena(context), graph, direction, pass_param(context, PARAM_SOLVER));
    FILE *file = pass_dump(context);
    if (file)
        (void)fprintf(file, "solving %s by %s\n",
                      direction == DATAFLOW_FORWARD ? "forward" : "backward",
                      dataflow_solver_name(dataflow));
    return dataflow;
}

bool cfg_affords(const struct pass_context *context, const struct graph *graph, int facts)
{
    enum { BITS_IN_KIB = 8 * 1024 };
    return (int64_t)graph->count * facts <=
           (int64_t)pass_param(context, PARAM_MAX_DATAFLOW_SIZE) * BITS_IN_KIB;
}

void cfg_dump_sets(struct pass_context *context, const struct cfg *cfg, const char *title,
                   const struct bitset *sets)
{
    FILE *file = pass_dump(context);
    for (int node = 0; file && node < cfg->graph.count; node++) {
        if (bitset_next(sets[node], 0) < 0)
            continue;
        (void)fprintf(file, "%s of block %d:", title, node);
        bitset_each (member, sets[node])
            (void)fprintf(file, " %d", member);
        (void)fputc('\n', file);
    }
}

void cfg_dump_control(FILE *file, const struct cfg *cfg, const struct control_dependence *control)
{
    vec_each (node, &cfg->order.nodes)
        vec_each (branch, &control->branches[*node])
            vec_each (way, &cfg->graph.successors[*branch])
                if (graph_dominates(&control->post_dominators, *node, *way))
                    (void)fprintf(file, "block %d is control dependent on %d -> %d\n", *node,
                                  *branch, *way);
}
