/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding the loops whose nests go on in the functions that they call. */
#include "joins.h"

/* A callee that is deeper has its whole nest already, and the caller's loop runs over a batch. */
enum { MAX_CALLEE_DEPTH = 2 };

static ir_loop root_above(ir_loop loop)
{
    return ir_loop_parent(loop) ? root_above(ir_loop_parent(loop)) : loop;
}

bool joins_suit_arc(struct program *program, const struct ir_arc *arc)
{
    if (!arc_is_in_loop(arc))
        return false;
    if (arc->callee && (ir_function_has_body(arc->callee) || ir_function_is_elsewhere(arc->callee)))
        return true;
    /* Any other call may be on a side path of a nest that GCC has put together. */
    return program->pass == PASS_EXTRACT &&
           ir_loop_height(root_above(ir_block_loop(ir_stmt_block(arc->call)))) > 1;
}

/* `embed` leaves the caller with a call, of a copy, which is all that `noinline` asks for. */
static enum ir_obstacle obstacle_to(const struct program *program, ir_function callee)
{
    enum ir_obstacle obstacle = ir_inline_obstacle(program->owner, callee);
    if (program->pass == PASS_EMBED && obstacle <= IR_IS_NOINLINE)
        return ir_clone_obstacle(callee);
    return obstacle;
}

/* The first pass that is enabled speaks for all three. */
static bool reports_obstacle(const struct program *program, enum ir_obstacle obstacle)
{
    bool embeds = pass_enabled_in(program->context, program->owner, PASS_EMBED);
    if (obstacle == IR_IS_NOINLINE || obstacle == IR_IS_NOCLONE)
        return program->pass == PASS_EMBED || !embeds;
    return program->pass == PASS_INLINE ||
           !pass_enabled_in(program->context, program->owner, PASS_INLINE);
}

/* Returns why CALL must stay, or null.  An empty reason is another pass's to give. */
static const char *refusal_of(struct program *program, const struct open_call *call)
{
    const char *name = ir_function_name(program->arena, call->callee);
    enum ir_obstacle obstacle = obstacle_to(program, call->callee);
    if (obstacle != IR_NO_OBSTACLE)
        return reports_obstacle(program, obstacle)
                   ? program_describe_obstacle(program, call->callee, obstacle)
                   : "";
    if (program->pass == PASS_EMBED && ir_function_is_customized(call->callee))
        return arena_format(program->arena,
                            "'%s' has a section or an attribute that its copy would lack", name);
    const char *fault = NULL;
    if (call->summary->size > program_param(program, PARAM_MAX_CALLEE_SIZE))
        fault = "is too large; raise max-callee-size";
    else if (call->summary->has_large_frame)
        fault = "has large local arrays; raise max-stack-size";
    else if (program->is_editing && call->stmt && !ir_call_fits(call->stmt, call->callee))
        fault = "is called with other types than it is defined with";
    if (!fault)
        return NULL;
    return reports_obstacle(program, obstacle)
               ? arena_format(program->arena, "'%s' %s", name, fault)
               : "";
}

/* Adds the size of CALL's callee, and of those that it calls, to GROWTH. */
static bool can_join(struct program *program, const struct open_call *call, int *growth)
{
    const char *refusal = refusal_of(program, call);
    if (refusal)
        return *refusal && program_missed(program, call->location,
                                          "the call stays in the loop, because %s", refusal);
    *growth += call->summary->size;
    if (program_is_forced(program))
        return true;
    vec_each (inner, &call->summary->calls)
        if (!program_affords(program, call->location, *growth) || !can_join(program, inner, growth))
            return false;
    return true;
}

static bool completes_nest(ir_loop loop, const struct summary *summary)
{
    vec_each (call, &summary->calls)
        if (call->summary->depth > MAX_CALLEE_DEPTH)
            return false;
    return summary->is_plain && summary->depth >= 2 && (summary->indices.loops & loop_bit(loop)) &&
           !ir_loop_is_cold(loop);
}

/* Without `force`, it is all the calls or none. */
static bool keep_joinable_calls(struct program *program, struct join *join)
{
    struct summary whole = join->summary;
    join->summary.calls = (__typeof__(whole.calls)){0};
    vec_each (call, &whole.calls)
        if (can_join(program, call, &join->growth))
            vec_push(program->arena, &join->summary.calls, *call);
    int kept = join->summary.calls.count;
    return kept == whole.calls.count || (kept > 0 && program_is_forced(program));
}

struct search {
    struct program *program;
    ir_function part;
    struct survey survey;
    bool (*accepts)(struct program *program, const struct join *join);
    join_list joins;
};

static bool try_loop(struct search *search, ir_loop loop)
{
    struct program *program = search->program;
    bool is_forced = program_is_forced(program);
    if (!is_forced && !survey_counted_exit(program->arena, &search->survey, loop))
        return false;
    struct join join = {loop, summary_of_loop(program, search->part, &search->survey, loop), 0};
    bool has_work = join.summary.calls.count > 0 ||
                    (program->pass == PASS_EXTRACT && join.summary.has_side_paths);
    if (!has_work || (!is_forced && !completes_nest(loop, &join.summary)) ||
        !keep_joinable_calls(program, &join) || !search->accepts(program, &join) ||
        !program_affords(program, ir_loop_location(loop), join.growth))
        return false;
    vec_push(program->arena, &search->joins, join);
    return true;
}

static void search_children(struct search *search, ir_loop parent)
{
    ir_loop_list children = ir_loop_children(search->program->arena, parent);
    vec_each (loop, &children)
        if (!ir_loop_is_final(*loop) &&
            pass_for_loop(search->program->context, search->program->pass, *loop) &&
            !pointer_map_get(&search->program->joined, *loop) && !try_loop(search, *loop))
            search_children(search, *loop);
}

join_list joins_find(struct program *program, ir_function part,
                     bool (*accepts)(struct program *program, const struct join *join))
{
    ir_compute_dominators();
    struct search search = {program, part, survey_values(program->arena), accepts, {0}};
    search_children(&search, ir_root_loop());
    FILE *dump = program->is_editing ? pass_dump(program->context) : NULL;
    vec_each (join, &search.joins)
        if (dump)
            fprintf(dump, "Loop at line %d: %d deep with its %d calls, which add %d instructions\n",
                    ir_location_line(ir_loop_location(join->loop)), join->summary.depth,
                    join->summary.calls.count, join->growth);
    return search.joins;
}

bool joins_rewrite_each(struct program *program,
                        bool (*accepts)(struct program *program, const struct join *join),
                        void (*rewrite)(struct program *program, const struct join *join))
{
    long rewritten = 0;
    for (; rewritten < program_param(program, PARAM_MAX_GUARDED_LOOPS); rewritten++) {
        join_list joins = joins_find(program, program->owner, accepts);
        if (joins.count == 0 || !pass_claim_rewrite(program->context))
            break;
        pointer_map_put(program->arena, &program->joined, joins.items->loop, joins.items);
        rewrite(program, joins.items);
    }
    program->joined = (struct pointer_map){0};
    return rewritten > 0;
}

bool joins_fit_owner(struct program *program, const struct join *join, int size)
{
    if (program_function_size(program->arena) + size <=
        program_param(program, PARAM_MAX_CALLER_SIZE))
        return true;
    return program_missed(program, ir_loop_location(join->loop),
                          "'%s' would become too large; raise max-caller-size",
                          ir_function_name(program->arena, program->owner));
}

void joins_take_calls(struct program *program, const struct join *join, ir_stmt_list *calls)
{
    vec_each (call, &join->summary.calls)
        if (call->stmt && call->summary->size <= pass_growth_left(program->context)) {
            pass_add_growth(program->context, call->summary->size);
            vec_push(program->arena, calls, call->stmt);
        }
}

void joins_inline_all(struct program *program, ir_stmt anchor)
{
    for (long round = 0; round < program_param(program, PARAM_MAX_CALL_DEPTH); round++) {
        ir_compute_dominators();
        struct survey survey = survey_values(program->arena);
        ir_loop loop = anchor ? ir_block_loop(ir_stmt_block(anchor)) : ir_root_loop();
        struct join join = {loop, summary_of_loop(program, program->owner, &survey, loop), 0};
        ir_stmt_list calls = {0};
        if (keep_joinable_calls(program, &join))
            joins_take_calls(program, &join, &calls);
        if (calls.count == 0)
            return;
        ir_inline_calls(&calls);
    }
}
