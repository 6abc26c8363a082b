/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Deutsch and Schiffman's method cache, filled at compile time: a call through a pointer is tested
   against its likely targets, which are then called directly, and inlined if they are small.

       for (i = 0; i < n; i++)              if (f == square)
           b[i] = f(a[i]);                      for (i = 0; i < n; i++) b[i] = a[i] * a[i];
                                            else
                                                for (i = 0; i < n; i++) b[i] = f(a[i]);

   A pointer that the loop loads afresh, such as a virtual method, might be changed by an unknown
   callee.  There the loop keeps the test, but gives up (resume.h) when it fails; with no unknown
   call left in it, GCC moves the load and the test out.  A pointer that varies is tested at each
   call.  Any guess is safe, since it is tested, and nothing is stored, so threads cannot meet. */
#include "resume.h"
#include "summary.h"
#include "targets.h"

enum { PERCENT_HITTING = 70 };

enum placement { BEFORE_LOOP, GIVING_UP, AT_CALL };

struct site {
    ir_stmt call;
    enum placement placement;
    ir_function_list targets;
    bool is_from_table; /* which names them */
};

struct cache {
    struct program program; /* first, for the walk's callbacks */
    ir_function_list pointed_to;
};

/* Those in the initializer of the table that the pointer of CALL is loaded from. */
static ir_function_list functions_in_table(struct arena *arena, ir_stmt call)
{
    ir_stmt load = ir_value_definition(ir_call_pointer(call));
    struct ir_reference table;
    bool has_table = load && ir_stmt_kind(load) == IR_STMT_LOAD &&
                     ir_stmt_reference(load, &table) && table.base_is_object;
    return has_table ? ir_functions_in(arena, table.base) : (ir_function_list){0};
}

/* Stops at one more than are allowed. */
static void find_targets(struct cache *cache, struct site *site)
{
    struct arena *arena = cache->program.arena;
    ir_function_list candidates = functions_in_table(arena, site->call);
    site->is_from_table = candidates.count > 0;
    if (!site->is_from_table && !ir_virtual_callees(arena, site->call, &candidates))
        candidates = cache->pointed_to;
    vec_each (candidate, &candidates)
        if (site->targets.count <= program_param(&cache->program, PARAM_MAX_CALL_TARGETS) &&
            ir_function_has_body(*candidate) && ir_function_is_pointed_to(*candidate) &&
            !program_lists(&site->targets, *candidate) &&
            ir_call_could_reach(site->call, *candidate))
            vec_push(arena, &site->targets, *candidate);
}

static enum placement placement_of(struct program *program, const struct survey *survey,
                                   ir_stmt call)
{
    ir_loop loop = ir_block_loop(ir_stmt_block(call));
    ir_value pointer = ir_call_pointer(call);
    if ((survey_origin(survey, pointer).loops & loop_bit(loop)) || !resume_is_possible(loop) ||
        program_loop_size(program->arena, loop) > program_param(program, PARAM_MAX_GUARDED_SIZE))
        return AT_CALL;
    if (ir_loop_is_outside(loop, pointer))
        return BEFORE_LOOP;
    return resume_can_leave_before(program->arena, loop, call) ? GIVING_UP : AT_CALL;
}

/* GCC has guessed already, from the classes or from a profile. */
static bool is_tested(ir_stmt user, void *unused)
{
    (void)unused;
    struct ir_computation test = ir_stmt_computation(user);
    return ir_stmt_kind(user) == IR_STMT_BRANCH && ir_value_function(test.operands[1]);
}

static bool brings_loops(struct arena *arena, ir_function callee)
{
    ir_function_list parts = ir_function_parts(arena, callee);
    vec_each (part, &parts)
        if (ir_part_has_loops(*part))
            return true;
    return false;
}

/* Whether LOOP, in PART, has others inside it, or will have once GCC has inlined. */
static bool has_inner_loops(struct arena *arena, ir_function part, ir_loop loop)
{
    if (ir_loop_first_child(loop))
        return true;
    ir_arc_list arcs = ir_part_arcs(arena, part);
    vec_each (arc, &arcs)
        if (arc->callee && ir_part_owner(arc->callee) != arc->callee && arc->call &&
            arc_is_in_loop(arc) && ir_loop_contains(loop, ir_stmt_block(arc->call)) &&
            brings_loops(arena, arc->callee))
            return true;
    return false;
}

static bool gains(struct program *program, ir_function part, struct site *site)
{
    ir_location where = ir_stmt_location(site->call);
    ir_function_list small = {0};
    vec_each (target, &site->targets)
        if (targets_admit(program, *target))
            vec_push(program->arena, &small, *target);
    site->targets = small;
    if (small.count == 0)
        return program_missed(program, where,
                              "none of the likely targets of the call can be inlined; raise "
                              "max-target-size");
    if (pass_is_requested(program->context, PASS_CALL_CACHE))
        return true;
    if (site->placement != AT_CALL &&
        has_inner_loops(program->arena, part, ir_block_loop(ir_stmt_block(site->call))))
        return program_missed(program, where,
                              "the call is too small a part of its nest to pay for a copy; "
                              "'enable=call-cache' makes one");
    /* A wrong guess would cost something at every call. */
    return site->placement != AT_CALL || site->is_from_table ||
           program_missed(
               program, where,
               "the pointer would be tested at each call; 'enable=call-cache' does that");
}

/* CALL is in PART, the current function, of which SURVEY is made unless it has been. */
static bool plan_site(struct cache *cache, ir_function part, struct survey *survey, ir_stmt call,
                      struct site *site)
{
    struct program *program = &cache->program;
    ir_loop loop = ir_block_loop(ir_stmt_block(call));
    ir_value pointer = ir_call_pointer(call);
    if (!pointer || ir_value_is_pinned(pointer) || !ir_loop_parent(loop) ||
        !pass_for_loop(program->context, PASS_CALL_CACHE, loop) ||
        ir_any_use(pointer, is_tested, NULL) ||
        (ir_loop_is_cold(loop) && !program_is_forced(program)))
        return false;
    *site = (struct site){.call = call};
    find_targets(cache, site);
    long most = program_param(program, PARAM_MAX_CALL_TARGETS);
    if (site->targets.count > most && program_is_forced(program))
        site->targets.count = (int)most;
    if (site->targets.count == 0 || site->targets.count > most)
        return program_missed(program, ir_stmt_location(call),
                              site->targets.count == 0
                                  ? "no function in this file is a likely target of the call"
                                  : "the call has too many likely targets; raise max-call-targets");
    if (!survey->origins)
        *survey = survey_values(program->arena);
    site->placement = placement_of(program, survey, call);
    return (program_is_forced(program) || gains(program, part, site)) &&
           program_affords(program, ir_stmt_location(call),
                           site->targets.count * program_loop_size(program->arena, loop));
}

static bool suits_arc(struct program *program, const struct ir_arc *arc)
{
    (void)program;
    return !arc->callee && arc_is_in_loop(arc);
}

static bool finds_work(struct program *program, ir_function part)
{
    struct survey survey = {0};
    ir_arc_list arcs = ir_part_arcs(program->arena, part);
    struct site site;
    vec_each (arc, &arcs)
        if (!arc->callee && arc->call &&
            plan_site((struct cache *)program, part, &survey, arc->call, &site))
            return true;
    return false;
}

/* Each of these makes CALL call TARGET, and returns the call that is left for other targets. */

static ir_stmt test_before_loop(ir_stmt call, ir_function target, ir_value address)
{
    ir_loop loop = ir_block_loop(ir_stmt_block(call));
    ir_loops_begin();
    ir_loops_close();
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(loop));
    struct ir_computation test = {IR_EQUAL, 2, {ir_call_pointer(call), address}};
    ir_loop_version(loop, ir_build_operation(&builder, ir_boolean_type(), &test), PERCENT_HITTING);
    ir_stmt rest = ir_stmt_copy(call);
    ir_loops_refresh();
    ir_set_callee(call, target);
    ir_loops_end(true);
    return rest;
}

static ir_stmt test_for_target(enum placement placement, ir_stmt call, ir_function target)
{
    ir_value pointer = ir_call_pointer(call);
    ir_value address = ir_function_address(target, ir_value_type(pointer));
    ir_stmt rest = call;
    if (placement == BEFORE_LOOP)
        return test_before_loop(call, target, address);
    if (placement == GIVING_UP) {
        rest = resume_unless_equal(call, pointer, address);
        ir_set_callee(call, target);
    } else {
        ir_speculate_callee(call, target, PERCENT_HITTING / 100.0);
    }
    ir_finish_edits();
    return rest;
}

static void cache_site(struct program *program, const struct site *site, ir_function_list *called)
{
    static const char *const tests[] = {[BEFORE_LOOP] = "once, before the loop",
                                        [GIVING_UP] = "in a loop that ends when it changes",
                                        [AT_CALL] = "at each call"};
    ir_stmt call = site->call;
    vec_each (target, &site->targets) {
        program_optimized(program, ir_stmt_location(call),
                          "called '%s' directly, testing the pointer %s",
                          ir_function_name(program->arena, *target), tests[site->placement]);
        ir_compute_dominators();
        if (site->placement != AT_CALL)
            pass_add_growth(program->context,
                            program_loop_size(program->arena, ir_block_loop(ir_stmt_block(call))));
        call = test_for_target(site->placement, call, *target);
        vec_push(program->arena, called, *target);
    }
}

static bool rewrite(struct program *program)
{
    ir_arc_list arcs = ir_part_arcs(program->arena, program->owner);
    ir_function_list called = {0};
    long sites_left = program_param(program, PARAM_MAX_GUARDED_LOOPS);
    vec_each (arc, &arcs) {
        if (sites_left == 0 || !suits_arc(program, arc))
            continue;
        ir_compute_dominators();
        struct survey survey = {0};
        struct site site;
        sites_left--;
        if (plan_site((struct cache *)program, program->owner, &survey, arc->call, &site) &&
            pass_claim_rewrite(program->context))
            cache_site(program, &site, &called);
    }
    targets_inline(program, &called);
    return called.count > 0;
}

bool call_cache_run(struct pass_context *context)
{
    struct cache cache = {.program = program_begin(context, PASS_CALL_CACHE)};
    ir_function_list functions = ir_unit_functions(cache.program.arena);
    vec_each (function, &functions)
        if (ir_function_is_pointed_to(*function))
            vec_push(cache.program.arena, &cache.pointed_to, *function);
    return program_walk_unit(&cache.program,
                             &(struct program_walk){suits_arc, finds_work, rewrite});
}
