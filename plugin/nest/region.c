/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts the blocks of a region in program order, numbers its statements, and refuses whatever the
   model has no words for. */
#include "lift.h"
#include "weft/bounds.h"

#include <string.h>

#include "weft/edit.h"

/* Leaves room between two statements for those that carry scalars into and out of loops. */
enum { POSITION_STEP = 4 };
enum { MAX_SWITCH_CASES = 9 };

struct lift_block *lift_block_of(const struct lift *lift, ir_block block)
{
    return pointer_map_get(&lift->nest->blocks, block);
}

struct lift_block *lift_defining_block(const struct lift *lift, ir_value value)
{
    ir_stmt definition = ir_value_definition(value);
    return definition ? lift_block_of(lift, ir_stmt_block(definition)) : NULL;
}

struct lift_loop *lift_loop_at(const struct site *site)
{
    return (struct lift_loop *)site->loop;
}

bool lift_loop_encloses(const struct lift_loop *loop, const struct site *site)
{
    return !loop || source_encloses(&loop->source, site->loop);
}

int lift_position(const struct lift *lift, ir_stmt stmt)
{
    const int *position = pointer_map_get(&lift->positions, stmt);
    return position ? *position : lift_block_of(lift, ir_stmt_block(stmt))->first_position;
}

const struct site *lift_entry_site(const struct site *site)
{
    while (site->before_test && !site->conditional)
        site = &lift_loop_at(site)->outside;
    return site;
}

const struct lift_block *lift_fork_before(const struct lift *lift, const struct lift_block *join)
{
    const struct lift_block *fork = lift_block_of(lift, ir_block_dominator(join->block));
    ir_stmt branch = fork && fork->loop == join->loop ? ir_last_stmt(fork->block) : NULL;
    if (!branch || ir_stmt_kind(branch) != IR_STMT_BRANCH ||
        ir_block_predecessor_count(join->block) != 2)
        return NULL;
    return fork;
}

static int next_position(struct lift *lift)
{
    return lift->end_position += POSITION_STEP;
}

static bool check_value(struct lift *lift, ir_value value, ir_location where)
{
    struct ir_computation comparison;
    if (ir_embedded_comparison(value, &comparison))
        return check_value(lift, comparison.operands[0], where) &&
               check_value(lift, comparison.operands[1], where);
    if (ir_value_is_pinned(value))
        return nest_refuse(lift->nest, where, "a computed goto or a longjmp can see '%s'",
                           lift_describe(lift, value));
    if (ir_type_kind(ir_value_type(value)) == IR_OTHER_TYPE)
        return nest_refuse(lift->nest, where,
                           "'%s' is no plain number or pointer; give it an ordinary type",
                           lift_describe(lift, value));
    return true;
}

static bool check_call(struct lift *lift, ir_stmt call, ir_location where)
{
    enum ir_call_effect effect = ir_call_effect(call);
    if (effect <= IR_CALL_SETS_ERRNO && ir_stmt_computation(call).count >= 0)
        return true;
    const char *name = ir_call_name(call);
    if (!name)
        return nest_refuse(lift->nest, where,
                           "the call through a pointer may read or write any memory; call the "
                           "function by its name");
    const char *remedy = "let it be inlined, or declare it with __attribute__((const))";
    if (ir_call_is_of_library(call))
        remedy = "move it out of the loop";
    else if (ir_function_is_fortran())
        remedy = "let it be inlined, from a module in this file or with -flto";
    const char prefix[] = "__builtin_";
    return nest_refuse(lift->nest, where, "the call of '%s' may read or write any memory; %s",
                       strncmp(name, prefix, strlen(prefix)) ? name : name + strlen(prefix),
                       remedy);
}

static bool overflow_traps(ir_stmt stmt)
{
    enum ir_operation operation = ir_stmt_computation(stmt).operation;
    return ir_type_overflow_traps(ir_value_type(ir_stmt_result(stmt))) &&
           ((operation >= IR_ADD && operation <= IR_NEGATE) || operation == IR_ABS);
}

static bool check_kind(struct lift *lift, ir_stmt stmt, ir_location where)
{
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_CALL:
        return check_call(lift, stmt, where);
    case IR_STMT_ASM:
        return nest_refuse(lift->nest, where, "the loop contains an asm statement");
    case IR_STMT_SWITCH:
        return ir_switch_case_count(stmt) <= MAX_SWITCH_CASES ||
               nest_refuse(lift->nest, where,
                           "the switch on '%s' has too many cases; move it out of the loop",
                           lift_describe(lift, ir_stmt_computation(stmt).operands[0]));
    case IR_STMT_OTHER:
        return nest_refuse(lift->nest, where,
                           "the loop contains a computed goto, a vector operation or another "
                           "statement that cannot be modelled");
    case IR_STMT_OPERATION:
        return !overflow_traps(stmt) ||
               nest_refuse(lift->nest, where, "-ftrapv fixes the order of signed arithmetic");
    default:
        return true;
    }
}

static bool check_stmt(struct lift *lift, ir_stmt stmt)
{
    ir_location where = ir_stmt_location(stmt);
    if (!check_kind(lift, stmt, where))
        return false;
    if (ir_stmt_is_volatile(stmt))
        return nest_refuse(lift->nest, where, "volatile accesses must keep their order");
    if (ir_stmt_may_throw(stmt))
        return nest_refuse(lift->nest, where, "a statement in the loop may throw an exception");
    if (ir_stmt_result(stmt) && !check_value(lift, ir_stmt_result(stmt), where))
        return false;
    struct ir_computation computation = ir_stmt_computation(stmt);
    for (int i = 0; i < computation.count; i++)
        if (!check_value(lift, computation.operands[i], where))
            return false;
    return true;
}

static bool add_block(struct lift *lift, ir_block block, struct lift_loop *loop)
{
    struct lift_block *added = arena_new(lift->arena, struct lift_block);
    *added = (struct lift_block){.site.loop = loop ? &loop->source : NULL,
                                 .block = block,
                                 .loop = loop,
                                 .order = lift->blocks.count,
                                 .first_position = next_position(lift)};
    vec_push(lift->arena, &lift->blocks, added);
    pointer_map_put(lift->arena, &lift->nest->blocks, block, added);
    vec_push(lift->arena, &lift->nest->block_list, block);
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        if (ir_edge_is_special(ir_block_predecessor(block, i)))
            return nest_refuse(lift->nest, 0, "a computed goto or an exception enters the loop");
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        if (!check_value(lift, ir_stmt_result(phi), 0))
            return false;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        if (!check_stmt(lift, stmt))
            return false;
        int position = next_position(lift);
        pointer_map_put(lift->arena, &lift->positions, stmt,
                        arena_copy(lift->arena, &position, sizeof position));
    }
    added->last_position = next_position(lift);
    long budget = pass_param(lift->nest->pass, PARAM_MAX_REGION_SIZE);
    return lift->end_position / POSITION_STEP <= budget ||
           nest_refuse(lift->nest, 0,
                       "the nest has more than %ld statements and blocks; raise max-region-size",
                       budget);
}

/* Of a loop inside another of the region. */
static ir_edge last_exit(struct lift *lift, ir_loop loop)
{
    ir_edge only = ir_loop_normal_exit(loop);
    return only ? only : loop_second_bound(lift->arena, loop);
}

static bool check_loop_form(struct lift *lift, ir_loop loop, ir_edge exit)
{
    ir_location where = ir_loop_location(loop);
    if (!ir_loop_entry(loop) || !ir_loop_back_edge(loop))
        return nest_refuse(lift->nest, where, "more than one jump leads to the top of the loop");
    ir_block exiting = exit ? ir_edge_source(exit) : NULL;
    if (!exit || ir_edge_is_special(exit) || ir_block_loop(exiting) != loop ||
        ir_stmt_kind(ir_last_stmt(exiting)) != IR_STMT_BRANCH ||
        !ir_block_dominates(exiting, ir_edge_source(ir_loop_back_edge(loop))))
        return nest_refuse(lift->nest, where,
                           "the loop can be left early, by a break, a return or an exception; put "
                           "the test into its bound, or take it out");
    return true;
}

/* The state of a depth-first search over one loop's body, with each inner loop as one node. */
struct search {
    ir_loop loop;
    struct pointer_map entered, finished;
    ir_block_list postorder;
};

static bool search_from(struct lift *lift, struct search *search, ir_block block);

static bool search_along(struct lift *lift, struct search *search, ir_edge edge)
{
    ir_block next = ir_edge_target(edge);
    if (next == ir_loop_header(search->loop) || !ir_loop_contains(search->loop, next) ||
        pointer_map_get(&search->finished, next))
        return true;
    if (pointer_map_get(&search->entered, next))
        return nest_refuse(lift->nest, 0, "a cycle of gotos in the loop has more than one entry");
    return search_from(lift, search, next);
}

static bool search_from(struct lift *lift, struct search *search, ir_block block)
{
    pointer_map_put(lift->arena, &search->entered, block, block);
    ir_loop inner = ir_block_loop(block);
    if (inner != search->loop) {
        ir_edge exit = last_exit(lift, inner);
        if (!check_loop_form(lift, inner, exit) || !search_along(lift, search, exit))
            return false;
    } else {
        for (int i = ir_block_successor_count(block) - 1; i >= 0; i--)
            if (!search_along(lift, search, ir_block_successor(block, i)))
                return false;
    }
    pointer_map_put(lift->arena, &search->finished, block, block);
    vec_push(lift->arena, &search->postorder, block);
    return true;
}

static void place_exit_test(struct lift *lift, struct lift_loop *loop)
{
    loop->header = lift_block_of(lift, ir_loop_header(loop->loop));
    loop->exit = last_exit(lift, loop->loop);
    loop->earlier_exit = ir_loop_normal_exit(loop->loop) ? NULL : loop_first_bound(loop->loop);
    loop->exiting = lift_block_of(lift, ir_edge_source(loop->exit));
    loop->bottom.loop = &loop->source;
    loop->tests_last = true;
    for (int i = loop->header->order; i < lift->blocks.count; i++) {
        struct lift_block *block = lift->blocks.items[i];
        bool before_test = i <= loop->exiting->order;
        if (block->loop == loop)
            block->site.before_test = before_test;
        else
            loop->loops_before_test |= before_test;
        if (!before_test && (ir_first_stmt(block->block) || ir_first_phi(block->block)))
            loop->tests_last = false;
    }
}

static bool add_loop(struct lift *lift, ir_loop source, struct lift_loop *parent)
{
    struct lift_loop *loop = arena_new(lift->arena, struct lift_loop);
    loop->loop = source;
    loop->outside.loop = parent ? &parent->source : NULL;
    loop->source = (struct source_loop){.original = source,
                                        .parent = loop->outside.loop,
                                        .depth = source_depth(loop->outside.loop) + 1,
                                        .counter = nest_add_counter(lift->nest, NULL),
                                        .location = ir_loop_location(source)};
    vec_push(lift->arena, &lift->loops, loop);
    if (loop->source.depth > NEST_MAX_DEPTH)
        return nest_refuse(lift->nest, 0, "the nest is more than %d loops deep", NEST_MAX_DEPTH);
    struct search search = {.loop = source};
    if (!search_from(lift, &search, ir_loop_header(source)))
        return false;
    next_position(lift);
    loop->source.first_position = next_position(lift);
    for (int i = search.postorder.count - 1; i >= 0; i--) {
        ir_block block = search.postorder.items[i];
        if (!(ir_block_loop(block) == source ? add_block(lift, block, loop)
                                             : add_loop(lift, ir_block_loop(block), loop)))
            return false;
    }
    loop->source.last_position = next_position(lift);
    next_position(lift);
    place_exit_test(lift, loop);
    return true;
}

bool lift_region(struct lift *lift, ir_loop first, ir_loop last)
{
    struct nest *nest = lift->nest;
    long budget = pass_param(nest->pass, PARAM_MAX_REGION_SIZE);
    for (ir_loop loop = first;;) {
        if (ir_loop_block_count(loop) > budget)
            return nest_refuse(nest, 0, "the nest has more than %ld blocks; raise max-region-size",
                               budget);
        if (!check_loop_form(lift, loop, ir_loop_normal_exit(loop)) || !add_loop(lift, loop, NULL))
            return false;
        if (loop == last)
            break;
        ir_block next = ir_edge_target(ir_loop_normal_exit(loop));
        for (; ir_block_loop(next) == ir_loop_parent(first);
             next = ir_edge_target(ir_block_successor(next, 0)))
            if (!add_block(lift, next, NULL))
                return false;
        loop = ir_block_loop(next);
    }
    next_position(lift);
    nest->entry = ir_loop_entry(first);
    nest->exit = ir_loop_normal_exit(last);
    return !ir_edge_is_special(nest->entry) ||
           nest_refuse(nest, 0, "a computed goto or an exception enters the loop");
}
