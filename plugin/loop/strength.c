/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Strength reduction: a multiplication of an induction variable becomes a variable of its own.

       for (i = a; i < n; i += b)           for (i = a, j = c + a * w; i < n; i += b, j += b * w)
           m[c + i * w] = 0;         ==>        m[j] = 0;

   What is replaced is the last name of a chain of derived induction variables, so the additions and
   conversions after the multiplication go too.  It is legal if the name grows by the same invariant
   on every path; "(long)(u * w)" does not, since an unsigned u * w may wrap before it is widened.
   The new variable is unsigned, because it also takes the values that the source skips, and one
   past the last. */
#include "landing.h"
#include "stepping.h"
#include "weft/induction.h"
#include "weft/jumps.h"
#include "weft/pass.h"

/* STMT is to become a new variable, or that of LEADER plus DISTANCE. */
struct reduced {
    ir_stmt stmt;
    int leader;
    int64_t distance;
    ir_value variable;
};

struct strength {
    struct pass_context *context;
    struct arena *arena;
    ir_loop loop;
    struct induction *induction;
    ir_stmt_list operations;
    struct pointer_map costly; /* induction variables that take a multiplication to compute */
    VEC(struct reduced) chosen;
    int variables;
};

/* Finding */

/* A scale of two, four or eight comes free with an address. */
static bool is_multiplication(const struct strength *plan, ir_stmt stmt)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    int64_t factor;
    if (pass_forced(plan->context) && computation.operation == IR_SHIFT_LEFT)
        return true;
    if (computation.operation != IR_MULTIPLY ||
        ir_type_kind(ir_value_type(computation.operands[0])) != IR_INTEGER)
        return false;
    return pass_forced(plan->context) || !ir_value_as_integer(computation.operands[1], &factor) ||
           (factor != 2 && factor != 4 && factor != 8);
}

/* Returns whether one of them multiplies. */
static bool list_operations(struct strength *plan)
{
    bool multiplies = false;
    ir_block_list blocks = ir_loop_blocks(plan->arena, plan->loop);
    vec_each (block, &blocks)
        if (ir_block_loop(*block) == plan->loop)
            for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
                if (ir_stmt_kind(stmt) == IR_STMT_OPERATION) {
                    vec_push(plan->arena, &plan->operations, stmt);
                    multiplies |= is_multiplication(plan, stmt);
                }
    return multiplies;
}

static bool is_costly(const struct strength *plan, ir_value name)
{
    return name && pointer_map_get(&plan->costly, name);
}

static void report_missed(const struct strength *plan, ir_stmt stmt, const char *reason)
{
    remark_missed(location_in_loop(plan->loop, stmt), "strength",
                  arena_format(plan->arena, "kept the multiplication: %s", reason));
}

static void classify(struct strength *plan, ir_stmt stmt)
{
    ir_value result = ir_stmt_result(stmt);
    bool multiplies = is_multiplication(plan, stmt), reads_costly = false, reads_variable = false;
    ir_value_list uses = ir_stmt_uses(plan->arena, stmt);
    vec_each (use, &uses) {
        reads_costly |= is_costly(plan, *use);
        reads_variable |= multiplies && induction_is_variable(plan->induction, *use);
    }
    if ((multiplies || reads_costly) && induction_is_variable(plan->induction, result))
        pointer_map_put(plan->arena, &plan->costly, result, stmt);
    else if (reads_variable)
        report_missed(plan, stmt,
                      ir_type_overflow_traps(ir_value_type(result))
                          ? "it may trap, under -ftrapv"
                          : "the other factor changes in the loop too");
}

static bool ends_chain(const struct strength *plan, ir_stmt stmt)
{
    if (!is_costly(plan, ir_stmt_result(stmt)))
        return false;
    ir_stmt_list users = ir_name_users(plan->arena, ir_stmt_result(stmt));
    vec_each (user, &users)
        if (!is_costly(plan, ir_stmt_result(*user)))
            return true;
    return false;
}

/* Judging */

static const char *why_no_variable(const struct strength *plan, ir_stmt stmt)
{
    if (pass_forced(plan->context))
        return NULL;
    if (ir_loop_is_cold(plan->loop))
        return "the loop seldom runs";
    if (2 * ir_block_frequency(ir_stmt_block(stmt)) <
        ir_block_frequency(ir_loop_header(plan->loop)))
        return "most iterations skip it, but all would have to add";
    if (plan->variables == pass_param(plan->context, PARAM_STRENGTH_MAX_VARIABLES))
        return "another variable may not fit in a register; raise strength-max-variables";
    return NULL;
}

/* a[i * w] and a[i * w + 1] need but one variable. */
static bool find_leader(const struct strength *plan, struct reduced *reduced)
{
    for (reduced->leader = 0; reduced->leader < plan->chosen.count; reduced->leader++)
        if (induction_constant_distance(plan->induction,
                                        ir_stmt_result(plan->chosen.items[reduced->leader].stmt),
                                        ir_stmt_result(reduced->stmt), &reduced->distance))
            return true;
    return false;
}

static void choose(struct strength *plan, ir_stmt stmt)
{
    if (plan->chosen.count == pass_param(plan->context, PARAM_STRENGTH_MAX_NAMES)) {
        report_missed(plan, stmt, "the loop has too many; raise strength-max-names");
        return;
    }
    struct reduced reduced = {.stmt = stmt};
    bool follows = find_leader(plan, &reduced);
    const char *reason = follows ? NULL : why_no_variable(plan, stmt);
    if (reason) {
        report_missed(plan, stmt, reason);
    } else if (pass_claim_rewrite(plan->context)) {
        plan->variables += !follows;
        vec_push(plan->arena, &plan->chosen, reduced);
        remark_optimized(location_in_loop(plan->loop, stmt), "strength",
                         follows ? "replaced a multiplication by an offset from another variable"
                                 : "replaced a multiplication by an addition in each iteration");
    }
}

/* Rewriting */

static ir_value build_variable(const struct strength *plan, ir_value name)
{
    struct ir_builder builder = builder_before_loop(plan->loop);
    ir_value step = induction_build_step(plan->induction, &builder, name);
    ir_value start = induction_build_start(plan->induction, &builder, name);
    ir_value variable =
        new_loop_variable(plan->loop, ir_build_convert(&builder, ir_value_type(step), start));
    set_step(plan->loop, variable, step);
    return variable;
}

static ir_value build_value(const struct strength *plan, const struct reduced *reduced)
{
    struct ir_builder builder = ir_builder_before(reduced->stmt);
    ir_value variable = plan->chosen.items[reduced->leader].variable;
    ir_value sum = ir_build_binary(&builder, IR_ADD, variable,
                                   ir_integer(ir_value_type(variable), reduced->distance));
    return ir_build_convert(&builder, ir_value_type(ir_stmt_result(reduced->stmt)), sum);
}

/* The old names stay, with what GCC knows of them. */
static void rewrite(struct strength *plan)
{
    for (int i = 0; i < plan->chosen.count; i++) {
        struct reduced *reduced = &plan->chosen.items[i];
        if (reduced->leader == i)
            reduced->variable = build_variable(plan, ir_stmt_result(reduced->stmt));
    }
    ir_value_list names = {0};
    vec_each (stmt, &plan->operations)
        if (induction_is_variable(plan->induction, ir_stmt_result(*stmt)))
            vec_push(plan->arena, &names, ir_stmt_result(*stmt));
    vec_each (reduced, &plan->chosen)
        ir_set_to_copy(reduced->stmt, build_value(plan, reduced));
    for (int i = names.count - 1; i >= 0; i--)
        if (ir_name_users(plan->arena, names.items[i]).count == 0)
            ir_remove_stmt(ir_value_definition(names.items[i]));
}

static bool reduce_loop(struct pass_context *context, ir_loop loop)
{
    struct strength plan = {.context = context, .arena = pass_arena(context), .loop = loop};
    if (!list_operations(&plan))
        return false;
    plan.induction = induction_analyze(plan.arena, loop);
    induction_dump(plan.induction, pass_dump(context));
    vec_each (stmt, &plan.operations)
        classify(&plan, *stmt);
    vec_each (stmt, &plan.operations)
        if (ends_chain(&plan, *stmt))
            choose(&plan, *stmt);
    if (plan.chosen.count > 0)
        rewrite(&plan);
    return plan.chosen.count > 0;
}

/* Inner loops come first, so that what they compute before they start is reduced in its turn. */
bool strength_run(struct pass_context *context)
{
    if (!ir_function_has_loops())
        return false;
    bool is_among_loop_passes = ir_loops_enter(), changed = false;
    ir_loop_list loops = ir_function_loops(pass_arena(context));
    vec_each (loop, &loops)
        if (pass_for_loop(context, PASS_STRENGTH, *loop))
            changed |= reduce_loop(pass_in_loop(context, *loop), *loop);
    ir_loops_leave(is_among_loop_passes, changed);
    return changed;
}
