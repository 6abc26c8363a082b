/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Summaries of functions and loops.  A block is doomed if every way on from it meets something
   that a nest cannot hold; the first such blocks begin the side paths. */
#include "summary.h"

#include "weft/accesses.h"
#include "weft/guards.h"
#include "weft/integers.h"
#include "weft/jumps.h"
#include "weft/objects.h"

struct block_facts {
    bool is_inside, is_opaque, is_doomed, is_kept;
    bool may_follow_effects; /* something may have been written on the way to its end */
    bool needs_no_effects;   /* it calls a function that has side paths */
    struct summary own;
};

struct region {
    struct program *program;
    ir_function part;
    const struct survey *survey;
    ir_loop loop; /* or the whole function */
    ir_block_list blocks;
    struct block_facts *facts;
};

static struct block_facts *facts_of(const struct region *region, ir_block block)
{
    return &region->facts[ir_block_number(block)];
}

static void add_calls(struct arena *arena, struct summary *to, const struct summary *from,
                      bool are_own)
{
    vec_each (call, &from->calls) {
        vec_push(arena, &to->calls, *call);
        vec_last(&to->calls).stmt = are_own ? call->stmt : NULL;
    }
}

/* Returns whether the nest could hold the callee's body. */
static bool add_callee(struct region *region, ir_stmt call, ir_function callee,
                       struct block_facts *facts)
{
    struct program *program = region->program;
    const struct summary *inner = summary_of_function(program, callee);
    struct origin indices = {0};
    for (int i = 0; i < ir_call_argument_count(call) && i < MAX_SURVEYED_PARAMETERS; i++)
        if (inner->indices.parameters >> i & 1 || ir_function_is_specialized(callee))
            indices =
                origin_merge(indices, survey_origin(region->survey, ir_call_argument(call, i)));
    struct summary *own = &facts->own;
    own->indices = origin_merge(own->indices, indices);
    own->depth = int_max(own->depth, inner->depth);
    own->has_side_paths |= inner->has_side_paths;
    own->has_large_frame |= inner->has_large_frame;
    if (ir_part_owner(callee) != callee) {
        own->size += inner->size;
        add_calls(program->arena, own, inner, false);
    } else {
        vec_push(program->arena, &own->calls,
                 ((struct open_call){callee, inner, ir_stmt_location(call), call}));
    }
    facts->needs_no_effects |= inner->has_side_paths;
    /* A loop that only repeats a nest, as a benchmark's does, is no part of it. */
    bool only_repeats =
        inner->depth > 0 && ir_loop_parent(ir_block_loop(ir_stmt_block(call))) && !indices.loops;
    return inner->is_plain && !indices.is_irregular && !only_repeats &&
           !(inner->has_side_paths && facts->may_follow_effects);
}

static bool add_call(struct region *region, ir_stmt call, struct block_facts *facts)
{
    ir_function callee = ir_call_callee(region->part, call);
    bool is_modelled =
        ir_call_effect(call) <= IR_CALL_SETS_ERRNO && ir_stmt_computation(call).count >= 0;
    if (callee && (ir_function_has_body(callee) || ir_function_is_elsewhere(callee)) &&
        (!is_modelled || summary_of_function(region->program, callee)->is_plain))
        return add_callee(region, call, callee, facts);
    return is_modelled;
}

/* Returns whether a nest could hold STMT. */
static bool add_statement(struct region *region, ir_stmt stmt, struct block_facts *facts)
{
    ir_value returned;
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_LOAD:
    case IR_STMT_STORE: {
        struct origin address = survey_address(region->program->arena, region->survey, stmt);
        facts->own.indices = origin_merge(facts->own.indices, address);
        return !address.is_irregular;
    }
    case IR_STMT_CALL:
        return add_call(region, stmt, facts);
    case IR_STMT_ASM:
        return false;
    case IR_STMT_OTHER:
        return ir_stmt_returns(stmt, &returned);
    default:
        return true;
    }
}

/* The loop directly inside the region that BLOCK is in, or null. */
static ir_loop inner_loop_of(const struct region *region, ir_block block)
{
    ir_loop inner = NULL;
    for (ir_loop loop = ir_block_loop(block); loop != region->loop; loop = ir_loop_parent(loop))
        inner = loop;
    return inner;
}

static void examine_block(struct region *region, ir_block block)
{
    struct block_facts *facts = facts_of(region, block);
    ir_loop loop = ir_block_loop(block), inner = inner_loop_of(region, block);
    facts->is_inside = true;
    facts->may_follow_effects = inner != NULL;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        facts->is_opaque |= !add_statement(region, stmt, facts) || ir_stmt_is_volatile(stmt);
        facts->own.size += ir_stmt_size(stmt);
        facts->may_follow_effects |=
            ir_stmt_memory_definition(stmt) || ir_stmt_has_side_effects(stmt);
    }
    facts->own.depth += loop_depth(loop) - loop_depth(region->loop);
    if (block == ir_loop_header(loop) && ir_loop_parent(loop)) {
        ir_stmt exit = survey_counted_exit(region->program->arena, region->survey, loop);
        facts->is_opaque |= !exit;
        if (exit)
            facts->own.indices.parameters |=
                survey_operands(region->program->arena, region->survey, exit).parameters;
    }
    if (inner && facts->is_opaque)
        facts_of(region, ir_loop_header(inner))->is_opaque = true;
}

/* A nest leaves out the checks that fail, and what an exception leads to. */
static bool is_ordinary(ir_edge edge)
{
    return !ir_edge_is_special(edge) && !ir_edge_fails(edge);
}

static void find_doomed_blocks(const struct region *region)
{
    for (int i = region->blocks.count - 1; i >= 0; i--) {
        ir_block block = region->blocks.items[i];
        int ways = 0, doomed_ways = 0;
        for (int k = 0; k < ir_block_successor_count(block); k++) {
            ir_edge edge = ir_block_successor(block, k);
            bool counts =
                is_ordinary(edge) && (ir_loop_contains(region->loop, ir_edge_target(edge)) ||
                                      !ir_loop_parent(region->loop));
            ways += counts;
            doomed_ways += counts && facts_of(region, ir_edge_target(edge))->is_doomed;
        }
        facts_of(region, block)->is_doomed =
            facts_of(region, block)->is_opaque || (ways > 0 && doomed_ways == ways);
    }
}

static bool begins_side_path(const struct region *region, ir_edge edge)
{
    ir_block source = ir_edge_source(edge);
    const struct block_facts *facts = facts_of(region, source);
    return !facts->is_doomed && !facts->may_follow_effects &&
           facts_of(region, ir_edge_target(edge))->is_doomed &&
           ir_stmt_kind(ir_last_stmt(source)) == IR_STMT_BRANCH;
}

static bool may_write(struct arena *arena, ir_block block)
{
    ir_stmt_list users = {0};
    ir_collect_memory_users(arena, block, &users);
    vec_each (user, &users)
        if (ir_stmt_memory_definition(*user))
            return true;
    return false;
}

static void keep_block(const struct region *region, ir_block block, struct summary *summary)
{
    struct arena *arena = region->program->arena;
    struct block_facts *facts = facts_of(region, block);
    summary->is_plain &= !facts->is_opaque;
    summary->has_side_paths |= facts->own.has_side_paths;
    summary->has_large_frame |= facts->own.has_large_frame;
    summary->depth = int_max(summary->depth, facts->own.depth);
    summary->indices = origin_merge(summary->indices, facts->own.indices);
    add_calls(arena, summary, &facts->own, true);
    facts->may_follow_effects |= may_write(arena, block);
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        struct block_facts *next = facts_of(region, ir_edge_target(edge));
        if (!is_ordinary(edge) || !next->is_inside ||
            ir_edge_target(edge) == region->blocks.items[0])
            continue;
        if (begins_side_path(region, edge)) {
            vec_push(arena, &summary->side_edges, edge);
            continue;
        }
        next->is_kept = true;
        next->may_follow_effects |= facts->may_follow_effects;
        next->is_opaque |= next->needs_no_effects && facts->may_follow_effects;
    }
}

static struct summary summarize(struct program *program, ir_function part,
                                const struct survey *survey, ir_loop loop)
{
    struct region region = {program, part, survey, loop,
                            .facts =
                                arena_array(program->arena, struct block_facts, ir_block_limit())};
    vec_each (block, &survey->blocks)
        if (ir_loop_contains(loop, *block)) {
            vec_push(program->arena, &region.blocks, *block);
            examine_block(&region, *block);
        }
    find_doomed_blocks(&region);
    struct summary summary = {.is_plain = true};
    vec_each (block, &region.blocks) {
        summary.size += facts_of(&region, *block)->own.size;
        if (block == region.blocks.items || facts_of(&region, *block)->is_kept)
            keep_block(&region, *block, &summary);
    }
    summary.has_side_paths |= summary.side_edges.count > 0;
    return summary;
}

struct summary summary_of_loop(struct program *program, ir_function part,
                               const struct survey *survey, ir_loop loop)
{
    struct summary summary = summarize(program, part, survey, loop);
    summary.depth++;
    return summary;
}

/* Inlining it would add this to the frame of a caller that may be recursive. */
static bool has_large_frame(struct program *program)
{
    ir_value_list variables = ir_function_variables(program->arena);
    int64_t bytes = 0;
    vec_each (variable, &variables)
        bytes += ir_object_size(*variable);
    return bytes > program_param(program, PARAM_MAX_STACK_SIZE) * BYTES_PER_KIB;
}

const struct summary *summary_of_function(struct program *program, ir_function function)
{
    /* What is said of a call too far down, or of a recursive one. */
    static const struct summary unknown = {.size = INT16_MAX};
    /* The best case, so that a remark can tell what the partitions have cost. */
    static const struct summary elsewhere = {
        .is_plain = true, .depth = 1, .indices.parameters = UINT64_MAX};
    if (!ir_function_has_body(function))
        return ir_function_is_elsewhere(function) ? &elsewhere : &unknown;
    struct summary *summary = pointer_map_get(&program->summaries, ir_function_key(function));
    bool is_call = ir_part_owner(function) == function;
    if (summary || (is_call && program->depth >= program_param(program, PARAM_MAX_CALL_DEPTH)))
        return summary ? summary : &unknown;
    summary = arena_copy(program->arena, &unknown, sizeof unknown);
    pointer_map_put(program->arena, &program->summaries, ir_function_key(function), summary);
    program->depth += is_call;
    struct ir_visit visit = ir_peek(function);
    struct survey survey = survey_values(program->arena);
    *summary = summarize(program, function, &survey, ir_root_loop());
    summary->has_large_frame |= has_large_frame(program);
    /* Its statements do not outlive its being entered. */
    vec_each (call, &summary->calls)
        call->stmt = NULL;
    ir_unpeek(visit);
    program->depth -= is_call;
    return summary;
}
