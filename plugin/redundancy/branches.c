/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chains of branches: an edge that leads to a mere jump, or to a test whose outcome is known on
   that edge, goes straight to where it would end up.  No code is added.

       if (p->n > 5) f();                       if (p->n > 5) { f(); if (p->n > 9) g(); }
       if (p->n > 9) g();

   A branch goes altogether if earlier ones have decided it, or if its arms do the same.  A loop's
   header is never bypassed: in "x = 0; while (x < n)" that would make a second way in. */
#include "arms.h"
#include "detours.h"
#include "weft/jumps.h"

/* Whether the comparison that holds along EDGE makes A and B the same integer. */
static bool makes_equal(ir_edge edge, ir_value a, ir_value b)
{
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(ir_edge_source(edge)));
    if (test.operation != (ir_edge_is_true(edge) ? IR_EQUAL : IR_NOT_EQUAL) ||
        ir_type_kind(ir_value_type(a)) != IR_INTEGER)
        return false;
    return (ir_operands_match(a, test.operands[0]) && ir_operands_match(b, test.operands[1])) ||
           (ir_operands_match(a, test.operands[1]) && ir_operands_match(b, test.operands[0]));
}

/* Whether OTHER would do just as well whenever EDGE is taken. */
static bool can_stand_in(ir_edge other, ir_edge edge)
{
    ir_edge a = arm_end(edge), b = arm_end(other);
    if (!arms_meet(a, b))
        return false;
    for (ir_stmt phi = arms_difference(a, b, ir_first_phi(ir_edge_target(a))); phi;
         phi = arms_difference(a, b, ir_next_phi(phi)))
        if (!makes_equal(edge, ir_phi_argument(phi, a), ir_phi_argument(phi, b)))
            return false;
    return true;
}

static bool stands_in_for_all(ir_edge arm)
{
    ir_block block = ir_edge_source(arm);
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (ir_block_successor(block, i) != arm && !can_stand_in(arm, ir_block_successor(block, i)))
            return false;
    return true;
}

static bool ends_in_choice(ir_block block)
{
    ir_stmt last = ir_last_stmt(block);
    return last && (ir_stmt_kind(last) == IR_STMT_BRANCH || ir_stmt_kind(last) == IR_STMT_SWITCH);
}

static ir_edge arm_for_all(ir_block block)
{
    if (!ends_in_choice(block) || ir_block_successor_count(block) < 2 ||
        ir_stmt_may_trap(ir_last_stmt(block)))
        return NULL;
    for (int i = 0; i < 2; i++)
        if (stands_in_for_all(ir_block_successor(block, i)))
            return ir_block_successor(block, i);
    return NULL;
}

/* Apart from the other rewrites, because it makes false what the arms' conditions say. */
static bool merge_equal_arms(struct pass_context *context)
{
    bool changed = false;
    ir_block_list blocks = ir_function_blocks(pass_arena(context));
    vec_each (block, &blocks) {
        ir_edge arm = arm_for_all(*block);
        if (!arm || !pass_claim_rewrite(context))
            continue;
        remark_optimized(survey_location(*block), pass_name(PASS_BRANCHES),
                         "removed a branch whose arms do the same");
        ir_decide_branch(arm);
        changed = true;
    }
    if (changed) {
        ir_forget_dominators();
        ir_finish_edits();
    }
    return changed;
}

/* GCC's own cleanup removes an empty block unless it has PHIs. */
static bool only_passes_values_on(ir_block block)
{
    if (ir_first_stmt(block) || !ir_first_phi(block) || ir_block_successor_count(block) != 1)
        return false;
    ir_block next = ir_edge_target(ir_block_successor(block, 0));
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi)) {
        ir_stmt user = ir_name_only_user(ir_stmt_result(phi));
        if (!user || ir_stmt_kind(user) != IR_STMT_PHI || ir_stmt_block(user) != next)
            return false;
    }
    return next != ir_loop_header(ir_block_loop(next));
}

static bool only_jumps_or_tests(const struct survey *survey, ir_block block)
{
    if (!ends_in_choice(block))
        return only_passes_values_on(block);
    int count = survey_test_stmts(survey, block).count;
    if (count > pass_param(survey->context, PARAM_MAX_CLONE_SIZE))
        return false;
    for (ir_stmt stmt = ir_first_stmt(block); stmt && count >= 0; stmt = ir_next_stmt(stmt))
        count--;
    return count == 0;
}

static bool choose_detours(const struct survey *survey, ir_block block)
{
    bool any = false;
    vec_each (place, &survey->detours[ir_block_number(block)]) {
        struct detour *detour = *place;
        if (detour->taken)
            detour->is_chosen = survey_claim(survey, PASS_BRANCHES, block,
                                             "bypassed a branch on paths that decide it");
        else if (!ends_in_choice(block))
            detour->is_chosen =
                survey_claim(survey, PASS_BRANCHES, ir_edge_source(detour->entries.items[0]),
                             "redirected a jump to a jump");
        any |= detour->is_chosen;
    }
    return any;
}

static bool shorten_chains(struct pass_context *context)
{
    struct survey *survey = survey_function(context, only_jumps_or_tests);
    bool changed = survey_claim_decided(survey, PASS_BRANCHES);
    vec_each (number, &survey->cfg.order.nodes)
        changed |= choose_detours(survey, survey->cfg.blocks[*number]);
    if (changed)
        survey_apply(survey);
    return changed;
}

bool branches_run(struct pass_context *context)
{
    bool changed = merge_equal_arms(context);
    for (long round = pass_param(context, PARAM_PATH_ROUNDS); round && shorten_chains(context);
         round--)
        changed = true;
    return changed;
}
