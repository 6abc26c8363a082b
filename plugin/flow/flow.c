/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making and editing the plan. */
#include "flow.h"

struct node *flow_add_node(struct flow *flow, enum node_kind kind)
{
    struct node *node = arena_new(flow->arena, struct node);
    node->kind = kind;
    node->number = flow->nodes.count;
    vec_push(flow->arena, &flow->nodes, node);
    return node;
}

void flow_redirect(struct flow *flow, struct arc *arc, struct node *target)
{
    arc->target = target;
    if (target)
        vec_push(flow->arena, &target->in, arc);
}

struct arc *flow_add_arc(struct flow *flow, struct node *source, struct node *target,
                         double frequency)
{
    struct arc *arc = arena_new(flow->arena, struct arc);
    arc->source = source;
    arc->frequency = frequency;
    vec_push(flow->arena, &source->out, arc);
    flow_redirect(flow, arc, target);
    return arc;
}

static struct node *add_block(struct flow *flow, ir_block block)
{
    struct node *node = flow_add_node(flow, NODE_BLOCK);
    node->block = block;
    node->frequency = ir_block_frequency(block);
    return node;
}

static void add_edges(struct flow *flow, struct node *node, struct node **node_of_block)
{
    int count = ir_block_successor_count(node->block);
    bool true_is_second = count == 2 && ir_edge_is_true(ir_block_successor(node->block, 1));
    for (int i = 0; i < count; i++) {
        ir_edge edge = ir_block_successor(node->block, true_is_second ? 1 - i : i);
        struct node *target = node_of_block[ir_block_number(ir_edge_target(edge))];
        if (target)
            flow_add_arc(flow, node, target, node->frequency * ir_edge_probability(edge))->edge =
                edge;
    }
}

struct flow flow_of_function(struct arena *arena)
{
    struct flow flow = {.arena = arena};
    struct node **node_of_block = arena_array(arena, struct node *, ir_block_limit());
    ir_block_list blocks = ir_function_blocks(arena);
    add_block(&flow, ir_entry_block());
    vec_each (block, &blocks)
        node_of_block[ir_block_number(*block)] = add_block(&flow, *block);
    vec_each (node, &flow.nodes)
        add_edges(&flow, *node, node_of_block);
    return flow;
}
