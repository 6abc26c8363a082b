/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Linear-function test replacement: a variable that only counts the iterations gives way to
   another.

       i = 0;                               end = p + n;
       do                                   do
           *p++ = 0;                 ==>        *p++ = 0;
       while (++i < n);                     while (p != end);

   A variable is almost useless if nothing but its own increment and exit tests read it.  Each of
   those tests must have a known trip count, and the other variable a constant step.  The new test
   is for equality, in unsigned arithmetic, so an end beyond the type's range does no harm.  What
   must be proved is that the variable does not reach the end early, by going all the way round:
   with 32-bit unsigned j += 4 and n = 2^30 + 1, it would get there after one iteration. */
#include "landing.h"
#include "stepping.h"
#include "weft/induction.h"
#include "weft/iterations.h"
#include "weft/pass.h"

/* A variable of the header, and all that is computed from it. */
struct family {
    ir_value variable;
    struct pointer_map members; /* statements */
    ir_stmt_list tests;
    bool is_useful;
};

struct new_test {
    ir_edge exit;
    struct ir_trips trips;
    ir_value variable;
    int64_t step;
};

struct replacement {
    ir_loop loop;
    VEC(struct new_test) tests;
    ir_stmt_list useless; /* each before those that read it, but for the header's PHI */
};

typedef VEC(struct replacement) replacement_list;

struct survey {
    struct pass_context *context;
    struct arena *arena;
    ir_loop loop;
    ir_block_list blocks;
    struct induction *induction;
    VEC(struct family) families;
};

/* Finding */

/* The edge by which BRANCH leaves LOOP, or null. */
static ir_edge exit_of(ir_loop loop, ir_stmt branch)
{
    for (int i = 0; i < 2; i++) {
        ir_edge edge = ir_block_successor(ir_stmt_block(branch), i);
        if (!ir_loop_contains(loop, ir_edge_target(edge)))
            return edge;
    }
    return NULL;
}

static bool only_computes(const struct survey *survey, ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) == IR_STMT_PHI)
        return ir_stmt_block(stmt) != ir_loop_header(survey->loop) &&
               !ir_value_is_pinned(ir_stmt_result(stmt));
    return ir_stmt_kind(stmt) == IR_STMT_OPERATION && !ir_stmt_may_trap(stmt) &&
           !ir_value_is_pinned(ir_stmt_result(stmt));
}

static void add_user(const struct survey *survey, struct family *family, ir_stmt user,
                     ir_value_list *pending)
{
    if (pointer_map_get(&family->members, user))
        return;
    pointer_map_put(survey->arena, &family->members, user, user);
    bool is_own = ir_block_loop(ir_stmt_block(user)) == survey->loop;
    if (is_own && ir_stmt_kind(user) == IR_STMT_BRANCH && exit_of(survey->loop, user))
        vec_push(survey->arena, &family->tests, user);
    else if (is_own && only_computes(survey, user))
        vec_push(survey->arena, pending, ir_stmt_result(user));
    else
        family->is_useful = true;
}

static struct family find_family(const struct survey *survey, ir_stmt phi)
{
    struct family family = {.variable = ir_stmt_result(phi)};
    ir_value_list pending = {0};
    pointer_map_put(survey->arena, &family.members, phi, phi);
    vec_push(survey->arena, &pending, family.variable);
    while (pending.count > 0 && !family.is_useful) {
        ir_stmt_list users = ir_name_users(survey->arena, pending.items[--pending.count]);
        vec_each (user, &users)
            add_user(survey, &family, *user, &pending);
    }
    return family;
}

static ir_stmt_list list_members(const struct survey *survey, const struct family *family)
{
    ir_stmt_list members = {0};
    vec_each (block, &survey->blocks) {
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            if (pointer_map_get(&family->members, phi))
                vec_push(survey->arena, &members, phi);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (pointer_map_get(&family->members, stmt) && ir_stmt_result(stmt))
                vec_push(survey->arena, &members, stmt);
    }
    return members;
}

/* Proving */

static bool runs_to_its_count(const struct survey *survey)
{
    if (!ir_loop_exit(survey->loop) || ir_loop_first_child(survey->loop))
        return false;
    vec_each (block, &survey->blocks) {
        if (ir_block_is_irreducible(*block))
            return false;
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_is_barrier(stmt))
                return false;
    }
    return true;
}

/* A variable of N bits whose step ends in Z zeros first repeats after 2^(N - Z) steps.  That an
   index or a pointer must not overflow limits only the iterations that run, which are those of the
   count only if nothing else, such as a call of exit(), can end the loop sooner. */
static bool never_repeats(const struct survey *survey, const struct new_test *test)
{
    int bits = ir_type_precision(ir_value_type(test->variable));
    uint64_t safe_count = UINT64_MAX >> (64 - bits) >> __builtin_ctzll(test->step);
    if (ir_exit_most_trips(survey->loop, test->exit) <= safe_count)
        return true;
    struct ir_evolution evolution;
    return runs_to_its_count(survey) &&
           (ir_loop_most_trips(survey->loop) <= safe_count ||
            (ir_loop_evolution(survey->loop, test->variable, &evolution) && evolution.never_wraps));
}

/* Returns why there is none, or null. */
static const char *choose_variable(const struct survey *survey, struct new_test *test)
{
    const char *reason = "no other induction variable with a constant step is in use";
    vec_each (other, &survey->families) {
        test->variable = other->variable;
        if (!other->is_useful ||
            !induction_constant_step(survey->induction, test->variable, &test->step) ||
            may_read_undefined(survey->arena, ir_value_definition(test->variable)))
            continue;
        if (never_repeats(survey, test))
            return NULL;
        reason = "the other induction variable might wrap around before the loop ends";
    }
    return reason;
}

static const char *plan_tests(const struct survey *survey, const struct family *family,
                              struct replacement *replacement)
{
    vec_each (branch, &family->tests) {
        struct new_test test = {.exit = exit_of(survey->loop, *branch)};
        if (!ir_exit_trips(survey->loop, test.exit, &test.trips) ||
            ir_type_precision(ir_value_type(test.trips.count)) > 64)
            return "the number of iterations is not known when the loop starts";
        const char *reason = choose_variable(survey, &test);
        if (reason)
            return reason;
        vec_push(survey->arena, &replacement->tests, test);
    }
    return NULL;
}

/* Planning */

static const char *name_of(ir_value variable, const char *otherwise)
{
    return ir_value_name(variable) ? ir_value_name(variable) : otherwise;
}

/* What two such variables share, as "j - i", must be removed just once. */
static bool shares_statements(const struct survey *survey, const struct family *family)
{
    ir_stmt_list members = list_members(survey, family);
    for (const struct family *other = survey->families.items; other < family; other++)
        vec_each (member, &members)
            if (!other->is_useful && pointer_map_get(&other->members, *member))
                return true;
    return false;
}

static void plan_family(const struct survey *survey, const struct family *family,
                        replacement_list *replacements)
{
    struct replacement replacement = {.loop = survey->loop};
    const char *name = name_of(family->variable, "the counter");
    const char *reason = plan_tests(survey, family, &replacement);
    if (reason) {
        remark_missed(location_in_loop(survey->loop, family->tests.items[0]), "lftr",
                      arena_format(survey->arena, "kept %s, which only counts: %s", name, reason));
    } else if (pass_claim_rewrite(survey->context)) {
        replacement.useless = list_members(survey, family);
        vec_push(survey->arena, replacements, replacement);
        vec_each (test, &replacement.tests)
            remark_optimized(
                location_in_loop(survey->loop, ir_last_stmt(ir_edge_source(test->exit))), "lftr",
                arena_format(survey->arena, "removed %s; the loop tests %s instead", name,
                             name_of(test->variable, "another variable")));
    }
}

static void plan_loop(struct pass_context *context, ir_loop loop, replacement_list *replacements)
{
    struct arena *arena = pass_arena(context);
    struct survey survey = {context, arena, loop, .blocks = ir_loop_blocks(arena, loop),
                            .induction = induction_analyze(arena, loop)};
    induction_dump(survey.induction, pass_dump(context));
    for (ir_stmt phi = ir_first_phi(ir_loop_header(loop)); phi; phi = ir_next_phi(phi))
        if (induction_is_variable(survey.induction, ir_stmt_result(phi)))
            vec_push(arena, &survey.families, find_family(&survey, phi));
    vec_each (family, &survey.families)
        if (!family->is_useful && family->tests.count > 0 && !shares_statements(&survey, family))
            plan_family(&survey, family, replacements);
}

/* Rewriting */

/* Testing the next value, where there is one, lets it take the register of the old. */
static bool is_stepped_before(ir_loop loop, ir_value variable, ir_stmt branch)
{
    ir_stmt increment = ir_value_definition(next_value(loop, variable));
    return ir_block_dominates(ir_stmt_block(increment), ir_stmt_block(branch));
}

static void replace_test(ir_loop loop, const struct new_test *test)
{
    ir_stmt branch = ir_last_stmt(ir_edge_source(test->exit));
    bool is_stepped = is_stepped_before(loop, test->variable, branch);
    ir_type type = ir_unsigned_type(ir_value_type(test->variable));

    struct ir_builder before = builder_before_loop(loop), inside = ir_builder_before(branch);
    ir_value steps = ir_build_convert(&before, type, build_latch_count(&before, &test->trips));
    steps = ir_build_binary(&before, IR_ADD, steps, ir_integer(type, is_stepped));
    ir_value distance = ir_build_binary(&before, IR_MULTIPLY, steps, ir_integer(type, test->step));
    ir_value start = ir_build_convert(&before, type, first_value(loop, test->variable));
    ir_value end = ir_build_binary(&before, IR_ADD, start, distance);

    ir_value now = is_stepped ? next_value(loop, test->variable) : test->variable;
    struct ir_computation comparison = {ir_edge_is_true(test->exit) ? IR_EQUAL : IR_NOT_EQUAL,
                                        2,
                                        {ir_build_convert(&inside, type, now), end}};
    ir_set_condition(branch, &comparison);
}

/* All loops are planned first, so that GCC's trip counts need not be found anew after each. */
bool lftr_run(struct pass_context *context)
{
    if (!ir_function_has_loops())
        return false;
    bool is_among_loop_passes = ir_loops_enter();
    ir_loop_list loops = ir_function_loops(pass_arena(context));
    replacement_list replacements = {0};
    vec_each (loop, &loops)
        if (pass_for_loop(context, PASS_LFTR, *loop))
            plan_loop(pass_in_loop(context, *loop), *loop, &replacements);
    vec_each (replacement, &replacements)
        vec_each (test, &replacement->tests)
            replace_test(replacement->loop, test);
    vec_each (replacement, &replacements)
        for (int i = replacement->useless.count - 1; i >= 0; i--)
            ir_remove_stmt(replacement->useless.items[i]);
    ir_loops_leave(is_among_loop_passes, replacements.count > 0);
    return replacements.count > 0;
}
