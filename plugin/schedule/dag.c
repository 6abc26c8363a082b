/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds the dependence graph in one sweep.  Barriers cut it into windows of a bounded size, so
   that it, and every schedule of it, takes linear time. */
#include "dag.h"

#include "weft/graph.h"
#include "weft/pointer_map.h"

/* What has happened to a register since it was last given a value. */
struct history {
    int writer;
    graph_nodes readers, clobberers;
};

struct builder {
    struct dag *dag;
    struct pointer_map histories;
    graph_nodes accessors, exits; /* since the last barrier */
    int barrier;
    bool clobbers_float;
};

static struct dag_node *node_at(const struct builder *builder, int index)
{
    return &builder->dag->nodes.items[index];
}

static int end_of_group(const struct builder *builder, int index, enum dag_direction direction)
{
    while (node_at(builder, index)->fused[direction] != DAG_NONE)
        index = node_at(builder, index)->fused[direction];
    return index;
}

/* An edge joins the ends of fused groups, so that nothing has to come between their members. */
static void add_edge(struct builder *builder, int from, int to, int delay)
{
    if (from == DAG_NONE || from == to)
        return;
    if (end_of_group(builder, from, DAG_FORWARD) < to) {
        from = end_of_group(builder, from, DAG_FORWARD);
        to = end_of_group(builder, to, DAG_BACKWARD);
    } else {
        delay = 0;
    }
    struct arena *arena = builder->dag->arena;
    vec_push(arena, &node_at(builder, from)->next[DAG_FORWARD], ((struct dag_edge){to, delay}));
    vec_push(arena, &node_at(builder, to)->next[DAG_BACKWARD], ((struct dag_edge){from, delay}));
}

static void depend(struct builder *builder, enum rtl_dependence kind, int from, int to)
{
    if (from != DAG_NONE)
        add_edge(builder, from, to,
                 rtl_delay(kind, node_at(builder, from)->insn, node_at(builder, to)->insn));
}

static void depend_on_all(struct builder *builder, enum rtl_dependence kind,
                          const graph_nodes *sources, int to)
{
    vec_each (from, sources)
        depend(builder, kind, *from, to);
}

static struct history *history_of(struct builder *builder, rtl_value reg)
{
    struct history *history = pointer_map_get(&builder->histories, reg);
    if (!history) {
        history = arena_new(builder->dag->arena, struct history);
        history->writer = DAG_NONE;
        pointer_map_put(builder->dag->arena, &builder->histories, reg, history);
    }
    return history;
}

static void add_read(struct builder *builder, int index, rtl_value reg)
{
    struct history *history = history_of(builder, reg);
    depend(builder, RTL_FLOW, history->writer, index);
    depend_on_all(builder, RTL_FLOW, &history->clobberers, index);
    vec_push(builder->dag->arena, &history->readers, index);
    if (!rtl_is_flags(reg))
        return;
    if (history->writer == DAG_NONE) {
        builder->clobbers_float = false;
    } else {
        node_at(builder, history->writer)->flag_readers++;
        node_at(builder, index)->flag_readers--;
    }
}

/* Clobbers need no order among themselves.  Where most arithmetic clobbers the flags, none could
   rise above a comparison, so in a trace the scheduler keeps them from the readers instead. */
static void add_write(struct builder *builder, int index, const struct rtl_mention *mention)
{
    struct history *history = history_of(builder, mention->reg);
    struct dag_node *node = node_at(builder, index);
    if (mention->is_clobber && rtl_is_flags(mention->reg) && builder->clobbers_float &&
        node->fused[DAG_BACKWARD] == DAG_NONE) {
        node->floats = true;
    } else {
        depend(builder, RTL_OUTPUT, history->writer, index);
        depend_on_all(builder, RTL_ANTI, &history->readers, index);
    }
    if (mention->is_clobber) {
        vec_push(builder->dag->arena, &history->clobberers, index);
        return;
    }
    depend_on_all(builder, RTL_OUTPUT, &history->clobberers, index);
    history->writer = index;
    history->readers.count = history->clobberers.count = 0;
}

static void add_register_edges(struct builder *builder, int index)
{
    vec_each (mention, &node_at(builder, index)->effects.mentions) {
        if (mention->reads)
            add_read(builder, index, mention->reg);
        if (mention->writes)
            add_write(builder, index, mention);
    }
}

/* If a register of both addresses changes in between, the edges of that register order the two. */
static void add_memory_edges(struct builder *builder, int index)
{
    const struct rtl_effects *effects = &node_at(builder, index)->effects;
    vec_each (second, &effects->accesses)
        vec_each (earlier, &builder->accessors)
            vec_each (first, &node_at(builder, *earlier)->effects.accesses)
                if (rtl_may_conflict(first, second))
                    depend(builder, rtl_dependence_between(first->writes, second->writes), *earlier,
                           index);
    if (effects->accesses.count > 0)
        vec_push(builder->dag->arena, &builder->accessors, index);
}

static bool writes_live_register(const struct dag_node *node, ir_edge exit)
{
    vec_each (mention, &node->effects.mentions)
        if (mention->writes && rtl_is_live_in(ir_edge_target(exit), mention->reg))
            return true;
    return false;
}

/* An instruction may rise above an exit if it does no harm on the way out. */
static void add_control_edges(struct builder *builder, int index)
{
    const struct dag_node *node = node_at(builder, index);
    if (builder->exits.count > 0) {
        bool is_harmless =
            !node->exit && !node->effects.writes_memory && rtl_can_speculate(node->insn);
        vec_each (branch, &builder->exits)
            if (!is_harmless || writes_live_register(node, node_at(builder, *branch)->exit))
                add_edge(builder, *branch, index, 0);
    }
    if (node->exit)
        vec_push(builder->dag->arena, &builder->exits, index);
}

static void add_barrier_edges(struct builder *builder, int index)
{
    for (int earlier = builder->barrier + 1; earlier < index; earlier++)
        add_edge(builder, earlier, index, 0);
    builder->barrier = index;
    builder->accessors.count = builder->exits.count = 0;
}

static void add_edges(struct builder *builder, int index)
{
    add_edge(builder, builder->barrier, index, 0);
    add_edge(builder, node_at(builder, index)->fused[DAG_BACKWARD], index, 0);
    add_register_edges(builder, index);
    if (node_at(builder, index)->is_barrier) {
        add_barrier_edges(builder, index);
    } else {
        add_memory_edges(builder, index);
        add_control_edges(builder, index);
    }
}

static ir_edge exit_from(const ir_block_list *path, int place)
{
    ir_block block = path->items[place];
    if (place + 1 == path->count || ir_block_successor_count(block) == 1)
        return NULL;
    ir_edge first = ir_block_successor(block, 0);
    return ir_edge_target(first) == path->items[place + 1] ? ir_block_successor(block, 1) : first;
}

static void add_nodes(struct dag *dag, int place)
{
    rtl_insn_list insns = rtl_block_insns(dag->arena, dag->path.items[place]);
    vec_each (insn, &insns) {
        struct rtl_effects effects = rtl_effects_of(dag->arena, *insn);
        struct dag_node node = {*insn, effects, place, .fused = {DAG_NONE, DAG_NONE}};
        node.exit = insn == &vec_last(&insns) ? exit_from(&dag->path, place) : NULL;
        if (effects.kind == RTL_DEBUG)
            vec_push(dag->arena, &dag->debugs,
                     ((struct dag_debug){*insn, effects, dag->nodes.count}));
        else
            vec_push(dag->arena, &dag->nodes, node);
    }
}

static bool is_open_exit(const struct dag_node *node)
{
    return node->exit && node->effects.kind == RTL_BRANCH &&
           !rtl_hard_register_is_live_in(ir_edge_target(node->exit));
}

static void mark_barriers(struct dag *dag, int window, bool across_blocks)
{
    int size = 0, place = 0;
    vec_each (node, &dag->nodes) {
        bool is_join =
            node->block > place && ir_block_predecessor_count(dag->path.items[node->block]) > 1;
        bool is_plain = node->effects.kind == RTL_PLAIN;
        bool can_be_passed = across_blocks ? is_plain || is_open_exit(node) : is_plain && !is_join;
        node->is_barrier = !can_be_passed || size == window;
        size = node->is_barrier ? 0 : size + 1;
        place = node->block;
    }
}

static void mark_fused_pairs(struct dag *dag)
{
    for (int i = 1; i < dag->nodes.count; i++) {
        struct dag_node *first = &dag->nodes.items[i - 1], *second = first + 1;
        if (!first->is_barrier && first->block == second->block &&
            rtl_fuses(first->insn, second->insn)) {
            first->fused[DAG_FORWARD] = i;
            second->fused[DAG_BACKWARD] = i - 1;
        }
    }
}

struct dag dag_build(struct pass_context *context, ir_block_list path, bool across_blocks)
{
    struct dag dag = {.arena = pass_arena(context), .path = path};
    for (int place = 0; place < path.count; place++)
        add_nodes(&dag, place);
    mark_barriers(&dag, (int)pass_param(context, PARAM_SCHEDULE_WINDOW), across_blocks);
    mark_fused_pairs(&dag);
    struct builder builder = {.dag = &dag, .barrier = DAG_NONE, .clobbers_float = across_blocks};
    for (int i = 0; i < dag.nodes.count; i++)
        add_edges(&builder, i);
    return dag;
}

struct dag dag_of_block(struct pass_context *context, ir_block block)
{
    ir_block_list path = {0};
    vec_push(pass_arena(context), &path, block);
    return dag_build(context, path, false);
}
