/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the function's blocks and edges those of the plan.

   Tests lie between a jump and its target, so SSA form needs two repairs.  The arguments of the
   target's PHIs travel through the tests in variables.  And a definition may no longer dominate its
   uses, along paths that the tests never take; on those the name gets an unknown value. */
#include "rewrite.h"

#include "weft/rewire.h"

/* Only one jump is under way at a time, so all jumps share the variables of each type. */
struct carriers {
    ir_type type;
    ir_value_list variables;
    int used;
};

/* What an arc needs to know of the function as it was. */
struct route {
    const struct arc *arc;
    ir_block destination; /* of the edge that it stands for */
    ir_value_list arguments;
    ir_edge edge; /* out of its own source, once that exists */
};

typedef VEC(struct route) route_list;

struct rewriter {
    struct flow *flow;
    struct arena *arena;
    /* By the node's number. */
    ir_block *blocks;
    route_list *routes;
    ir_value entry, selector;
    /* By the node's number, for its predicates: the outcome of its branch, or else the number of
       the one that holds. */
    ir_value *outcomes;
    VEC(struct carriers) carriers;
    ir_value_list names;
};

static ir_type selector_type(void)
{
    return ir_integer_type(32, false);
}

/* Reading what the edits will destroy */

static bool has_moved(const struct arc *arc)
{
    return arc->source->kind != NODE_BLOCK || arc->target->kind != NODE_BLOCK;
}

static ir_value_list phi_arguments(struct arena *arena, ir_edge edge)
{
    ir_value_list arguments = {0};
    for (ir_stmt phi = ir_first_phi(ir_edge_target(edge)); phi; phi = ir_next_phi(phi))
        vec_push(arena, &arguments, ir_phi_argument(phi, edge));
    return arguments;
}

static void plan_routes(struct rewriter *rewriter, const struct node *node)
{
    vec_each (arc, &node->out) {
        struct route route = {.arc = *arc};
        if ((*arc)->edge) {
            route.destination = ir_edge_target((*arc)->edge);
            route.arguments = phi_arguments(rewriter->arena, (*arc)->edge);
        }
        vec_push(rewriter->arena, &rewriter->routes[node->number], route);
    }
}

static void note_definitions(struct rewriter *rewriter, ir_stmt stmt)
{
    ir_value_list names = ir_stmt_definitions(rewriter->arena, stmt);
    vec_each (name, &names)
        vec_push(rewriter->arena, &rewriter->names, *name);
}

static void note_names(struct rewriter *rewriter, ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        note_definitions(rewriter, phi);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        note_definitions(rewriter, stmt);
}

/* Blocks */

static void make_block(struct rewriter *rewriter, const struct node *node)
{
    ir_block block = node->block;
    if (node->kind == NODE_COPY)
        block = ir_copy_block(block);
    else if (node_is_test(node))
        block = ir_new_block();
    else if (node->was_entry)
        ir_forget_loop_at(block);
    if (node->kind != NODE_BLOCK || node->frequency != ir_block_frequency(block))
        ir_set_frequency(block, node->frequency);
    rewriter->blocks[node->number] = block;
}

static bool ends_in_branch(const struct node *node)
{
    return node_is_test(node) || ir_stmt_kind(ir_last_stmt(node->block)) == IR_STMT_BRANCH;
}

static ir_value build_guard(const struct rewriter *rewriter, struct ir_builder *builder,
                            const struct guard *guard)
{
    struct ir_computation step;
    if (guard->kind == GUARD_PREDICATE) {
        const struct node *source = guard->predicate->arc->source;
        ir_value outcome = rewriter->outcomes[source->number];
        step = (struct ir_computation){guard->is_negated ? IR_NOT_EQUAL : IR_EQUAL, 2, {0}};
        step.operands[0] = ir_build_read(builder, outcome);
        step.operands[1] = ir_integer(ir_value_type(outcome),
                                      ends_in_branch(source) ? 1 : guard->predicate->number);
    } else {
        step = (struct ir_computation){guard->kind == GUARD_AND ? IR_AND : IR_OR, 2, {0}};
        step.operands[0] = build_guard(rewriter, builder, guard->left);
        step.operands[1] = build_guard(rewriter, builder, guard->right);
    }
    return ir_build_operation(builder, ir_boolean_type(), &step);
}

static struct ir_computation build_condition(const struct rewriter *rewriter,
                                             struct ir_builder *builder, const struct node *test)
{
    if (test->kind == NODE_GUARD_TEST)
        return (struct ir_computation){
            IR_NOT_EQUAL,
            2,
            {build_guard(rewriter, builder, test->guard), ir_zero(ir_boolean_type())}};
    bool is_entry = test->kind == NODE_ENTRY_TEST;
    return (struct ir_computation){
        is_entry ? IR_LESS_EQUAL : IR_EQUAL,
        2,
        {ir_build_read(builder, is_entry ? rewriter->entry : rewriter->selector),
         ir_integer(selector_type(), test->value)}};
}

/* Its edges lead anywhere for now. */
static void build_test(struct rewriter *rewriter, const struct node *test)
{
    struct ir_builder builder = ir_builder_at_end(rewriter->blocks[test->number]);
    struct ir_computation condition = build_condition(rewriter, &builder, test);
    double probability =
        test->frequency > 0 ? test->out.items[0]->frequency / test->frequency : 0.5;
    ir_build_fork(&builder, &condition, probability);
}

/* Jumps */

static void release_carriers(struct rewriter *rewriter)
{
    vec_each (carriers, &rewriter->carriers)
        carriers->used = 0;
}

static ir_value next_carrier(struct rewriter *rewriter, ir_type type)
{
    struct carriers *found = NULL;
    vec_each (carriers, &rewriter->carriers)
        if (carriers->type == type)
            found = carriers;
    if (!found) {
        vec_push(rewriter->arena, &rewriter->carriers, ((struct carriers){.type = type}));
        found = &vec_last(&rewriter->carriers);
    }
    if (found->used == found->variables.count)
        vec_push(rewriter->arena, &found->variables, ir_new_variable(type));
    return found->variables.items[found->used++];
}

/* BLOCK is where the jump goes in the end, or a copy of it. */
static ir_value_list carriers_for(struct rewriter *rewriter, ir_block block)
{
    ir_value_list variables = {0};
    release_carriers(rewriter);
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        vec_push(rewriter->arena, &variables,
                 next_carrier(rewriter, ir_value_type(ir_stmt_result(phi))));
    return variables;
}

static void depart(struct rewriter *rewriter, const struct route *route, ir_block block)
{
    struct ir_builder builder = ir_builder_at_end(block);
    const struct arc *arc = route->arc;
    if (arc->entry)
        ir_build_assign(&builder, rewriter->entry, ir_integer(selector_type(), arc->entry));
    if (arc->selector)
        ir_build_assign(&builder, rewriter->selector, ir_integer(selector_type(), arc->selector));
    if (!route->destination)
        return;
    ir_value_list variables = carriers_for(rewriter, route->destination);
    for (int i = 0; i < variables.count; i++)
        ir_build_assign(&builder, variables.items[i], route->arguments.items[i]);
}

static void arrive(struct rewriter *rewriter, const struct route *route, ir_edge edge)
{
    ir_value_list arguments = route->arguments;
    if (node_is_test(route->arc->source)) {
        struct ir_builder builder = ir_builder_at_end(ir_edge_source(edge));
        arguments = carriers_for(rewriter, ir_edge_target(edge));
        vec_each (argument, &arguments)
            *argument = ir_build_read(&builder, *argument);
    }
    ir_stmt phi = ir_first_phi(ir_edge_target(edge));
    vec_each (argument, &arguments) {
        ir_set_phi_argument(phi, edge, *argument);
        phi = ir_next_phi(phi);
    }
}

/* While a block of the source runs no jump is under way, so one of its arcs may assign early and do
   without a block of its own. */
static void lay_route(struct rewriter *rewriter, struct route *route, bool *may_assign_early)
{
    const struct arc *arc = route->arc;
    ir_block target = rewriter->blocks[arc->target->number];
    bool assigns = node_is_test(arc->target) && (arc->edge || arc->entry || arc->selector);
    ir_edge edge = route->edge;
    if ((assigns && !*may_assign_early) || !ir_try_redirect(edge, target)) {
        edge = ir_redirect_through_block(edge, target);
    } else if (assigns) {
        *may_assign_early = false;
    }
    if (assigns)
        depart(rewriter, route, ir_edge_source(edge));
    else if (!node_is_test(arc->target))
        arrive(rewriter, route, edge);
}

/* Predicates */

static struct route *route_of(const struct rewriter *rewriter, const struct arc *arc)
{
    struct route *route = rewriter->routes[arc->source->number].items;
    while (route->arc != arc)
        route++;
    return route;
}

static void clear_at_start(ir_value variable, ir_block block)
{
    struct ir_builder builder = ir_builder_at_start(block);
    ir_build_assign(&builder, variable, ir_zero(ir_value_type(variable)));
}

static void precalculate(struct rewriter *rewriter, const struct predicate *predicate)
{
    ir_value variable = rewriter->outcomes[predicate->arc->source->number];
    ir_block block = rewriter->blocks[predicate->arc->source->number];
    ir_stmt last = ir_last_stmt(block);
    if (ir_stmt_kind(last) == IR_STMT_BRANCH) {
        struct ir_builder builder = ir_builder_before(last);
        struct ir_computation comparison = ir_stmt_computation(last);
        ir_build_assign(&builder, variable,
                        ir_build_operation(&builder, ir_boolean_type(), &comparison));
    } else {
        struct ir_builder builder =
            ir_builder_at_end(ir_split_edge(route_of(rewriter, predicate->arc)->edge));
        ir_build_assign(&builder, variable, ir_integer(selector_type(), predicate->number));
        clear_at_start(variable, block);
    }
    clear_at_start(variable, rewriter->blocks[term_start(predicate->scope)->number]);
}

/* Dominance */

struct homes {
    /* By the number of a block of the source: the lowest block that dominates it and its copies. */
    ir_block *above_copies;
    /* By the number of any block: the block of the source that it is or copies, or null. */
    ir_block *original;
};

static struct homes find_homes(const struct rewriter *rewriter)
{
    struct homes homes = {arena_array(rewriter->arena, ir_block, ir_block_limit()),
                          arena_array(rewriter->arena, ir_block, ir_block_limit())};
    vec_each (node, &rewriter->flow->nodes) {
        if (node_is_test(*node))
            continue;
        ir_block block = rewriter->blocks[(*node)->number];
        ir_block *above = &homes.above_copies[ir_block_number((*node)->block)];
        *above = *above ? ir_common_dominator(*above, block) : block;
        homes.original[ir_block_number(block)] = (*node)->block;
    }
    return homes;
}

/* The unknown value is given in a block of the source that dominates all definitions and uses.  No
   value is lost there: a run from that block to a use passes the definition, as it always did. */
static void restore_dominance(struct rewriter *rewriter, const struct homes *homes, ir_value name)
{
    struct arena_mark scratch = arena_mark(rewriter->arena);
    ir_block home = ir_stmt_block(ir_value_definition(name));
    ir_block top = homes->above_copies[ir_block_number(home)];
    ir_block_list uses = ir_name_use_blocks(rewriter->arena, name);
    bool escapes = false;
    vec_each (use, &uses)
        if (homes->original[ir_block_number(*use)] != home) {
            top = ir_common_dominator(top, *use);
            escapes = true;
        }
    arena_release(rewriter->arena, scratch);
    while (!homes->original[ir_block_number(top)])
        top = ir_block_dominator(top);
    if (escapes && homes->original[ir_block_number(top)] != home)
        ir_define_as_unknown(name, top);
}

static bool has_tests(const struct flow *flow)
{
    vec_each (node, &flow->nodes)
        if (node_is_test(*node))
            return true;
    return false;
}

/* The steps */

static void read_function(struct rewriter *rewriter)
{
    vec_each (node, &rewriter->flow->nodes) {
        plan_routes(rewriter, *node);
        if ((*node)->kind == NODE_BLOCK && (*node)->number > 0)
            note_names(rewriter, (*node)->block);
    }
}

static void find_edges(struct rewriter *rewriter, const struct node *node)
{
    ir_block block = rewriter->blocks[node->number];
    route_list *routes = &rewriter->routes[node->number];
    vec_each (route, routes)
        if (node->kind == NODE_BLOCK)
            route->edge = route->arc->edge;
        else if (node->kind == NODE_COPY)
            route->edge = ir_find_edge(block, route->destination);
        else
            route->edge = ir_block_successor(block, (int)(route - routes->items));
}

static void make_blocks(struct rewriter *rewriter)
{
    vec_each (node, &rewriter->flow->nodes) {
        make_block(rewriter, *node);
        if (node_is_test(*node))
            build_test(rewriter, *node);
        find_edges(rewriter, *node);
    }
}

static void lay_routes(struct rewriter *rewriter)
{
    vec_each (node, &rewriter->flow->nodes) {
        bool may_assign_early = !node_is_test(*node);
        vec_each (route, &rewriter->routes[(*node)->number])
            if (has_moved(route->arc))
                lay_route(rewriter, route, &may_assign_early);
    }
}

void flow_rewrite(struct flow *flow, const struct solution *solution)
{
    struct arena *arena = flow->arena;
    struct rewriter rewriter = {
        .flow = flow,
        .arena = arena,
        .blocks = arena_array(arena, ir_block, flow->nodes.count),
        .routes = arena_array(arena, route_list, flow->nodes.count),
        .entry = ir_new_variable(selector_type()),
        .selector = ir_new_variable(selector_type()),
        .outcomes = arena_array(arena, ir_value, flow->nodes.count),
    };
    vec_each (predicate, &solution->predicates) {
        const struct node *source = (*predicate)->arc->source;
        rewriter.outcomes[source->number] =
            ir_new_variable(ends_in_branch(source) ? ir_boolean_type() : selector_type());
    }
    read_function(&rewriter);

    ir_rewire_begin();
    make_blocks(&rewriter);
    lay_routes(&rewriter);
    vec_each (predicate, &solution->predicates)
        precalculate(&rewriter, *predicate);
    if (has_tests(flow)) {
        ir_compute_dominators();
        struct homes homes = find_homes(&rewriter);
        vec_each (name, &rewriter.names)
            restore_dominance(&rewriter, &homes, *name);
    }
    ir_rewire_end();
}
