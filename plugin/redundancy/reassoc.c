/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reassociation by ranks, after Briggs and Cooper, "Effective Partial Redundancy Elimination": the
   operands of sums, products, bitwise operations, minima and maxima are sorted by the loop that
   they vary in, so that constants meet and invariants become expressions of their own.

       for (i) b[i] = (a[i] + x) * n + y;       for (i) b[i] = a[i] * n + (x * n + y);

   It is legal in arithmetic that wraps, so signed sums and products are regrouped as unsigned ones:
   "(big - 1) + 1" is defined for INT_MAX, and "(big + 1) - 1" is not.  Floating point is regrouped
   only under -fassociative-math. */
#include "reassoc.h"
#include "associative.h"

struct choice {
    struct expression expression;
    const struct grouping *grouping;
    bool reuses;
};

static void consider(struct choice *best, struct expression expression, bool reuses)
{
    if (expression.has_pinned_term)
        return;
    const struct grouping *grouping = reassoc_arrange(&expression);
    if (!best->grouping ||
        expression.cost - grouping->cost > best->expression.cost - best->grouping->cost)
        *best = (struct choice){expression, grouping, reuses};
}

static void consider_with_pairs(struct choice *best, struct expression expression)
{
    consider(best, expression, false);
    if (reassoc_reuse_pairs(&expression))
        consider(best, expression, true);
}

static struct choice choose(const struct expression *plain)
{
    struct choice best = {0};
    consider_with_pairs(&best, *plain);
    if (plain->operation == IR_ADD) {
        struct expression spread = reassoc_flatten(plain->pass, plain->root, true);
        if (spread.stmts.count > plain->stmts.count)
            consider_with_pairs(&best, spread);
    }
    return best;
}

/* GCC's loop passes need to know that a linear function of the counters does not wrap, and
   strength reduction will make one addition of it anyway. */
static bool hides_induction(const struct expression *expression)
{
    const struct ranked_name *name =
        reassoc_name(expression->pass, ir_stmt_result(expression->root));
    return expression->leaves_signed_type && name->is_linear &&
           reassoc_level(expression->pass, expression->loop, name->rank) > 0;
}

static int count_operations(const struct grouping *grouping)
{
    if (!grouping || grouping->operation == IR_COPY || grouping->rank == 0)
        return 0;
    return 1 + count_operations(grouping->left) + count_operations(grouping->right);
}

/* In the user's terms; null if there is none. */
static const char *find_gain(const struct choice *choice)
{
    const struct expression *expression = &choice->expression;
    if (choice->grouping->cost < expression->cost) {
        if (choice->reuses)
            return "to reuse a part that is computed already";
        if (count_operations(choice->grouping) < expression->stmts.count)
            return "into fewer operations";
        return "so that its loop-invariant part stands alone";
    }
    if (choice->grouping->cost == expression->cost && expression->carried_depth > 1 &&
        !expression->leaves_signed_type)
        return "so that the accumulator comes last";
    return NULL;
}

static ir_value emit(const struct expression *expression, struct ir_builder *builder,
                     const struct grouping *grouping)
{
    if (grouping->operation == IR_COPY)
        return grouping->value == expression->base
                   ? grouping->value
                   : ir_build_convert(builder, expression->type, grouping->value);
    ir_value left = emit(expression, builder, grouping->left);
    if (!grouping->right)
        return build_negation(builder, left);
    return ir_build_binary(builder, grouping->operation, left,
                           emit(expression, builder, grouping->right));
}

static void rank_new_stmts(struct reassoc *pass, ir_stmt first, ir_stmt root)
{
    for (ir_stmt stmt = first; stmt != root; stmt = ir_next_stmt(stmt))
        reassoc_rank_stmt(pass, stmt);
}

static void rewrite(const struct expression *expression, const struct grouping *grouping,
                    ir_stmt previous)
{
    struct reassoc *pass = expression->pass;
    ir_stmt root = expression->root;
    struct ir_builder builder = ir_builder_before(root);
    ir_value result = ir_stmt_result(root);
    ir_value value =
        ir_build_convert(&builder, ir_value_type(result), emit(expression, &builder, grouping));
    rank_new_stmts(pass, previous ? ir_next_stmt(previous) : ir_first_stmt(builder.block), root);
    reassoc_redefine(pass, result, value);
}

static bool is_worth_rewriting(const struct choice *choice, const char *gain)
{
    const struct expression *expression = &choice->expression;
    if (pass_forced(expression->pass->context))
        return gain || expression->stmts.count > 1;
    if (!gain || !hides_induction(expression))
        return gain;
    remark_missed(expression->location, pass_name(PASS_REASSOC),
                  "a signed expression of loop counters stays as written, because unsigned "
                  "arithmetic would hide from the loop optimizers that it does not wrap");
    return false;
}

static bool regroup(struct reassoc *pass, ir_stmt root, ir_stmt previous)
{
    struct expression expression = reassoc_flatten(pass, root, false);
    if (expression.is_cut_short)
        remark_missed(expression.location, pass_name(PASS_REASSOC),
                      "part of the expression stays as written: it exceeds max-reassoc-size");
    if (!expression.has_pinned_term && range_tests_merge_terms(&expression)) {
        rewrite(&expression, reassoc_arrange(&expression), previous);
        return true;
    }
    if (expression.stmts.count == 1)
        return false;

    struct choice choice = choose(&expression);
    const char *gain = choice.grouping ? find_gain(&choice) : NULL;
    if (!choice.grouping || !is_worth_rewriting(&choice, gain) ||
        !pass_claim_rewrite(pass->context))
        return false;
    if (pass_dump(pass->context))
        fprintf(pass_dump(pass->context), "%s: %d terms, cost %lld, then %lld\n",
                ir_stmt_text(pass->arena, root), choice.expression.terms.count,
                (long long)choice.expression.cost, (long long)choice.grouping->cost);
    remark_optimized(expression.location, pass_name(PASS_REASSOC),
                     arena_format(pass->arena, "regrouped the expression %s",
                                  gain ? gain : "in the order of its ranks"));
    rewrite(&choice.expression, choice.grouping, previous);
    return true;
}

static bool regroup_block(struct reassoc *pass, ir_block block)
{
    bool changed = false;
    for (ir_stmt stmt = ir_first_stmt(block), previous = NULL; stmt; stmt = ir_next_stmt(stmt)) {
        reassoc_rank_stmt(pass, stmt);
        ir_value result = ir_stmt_result(stmt);
        if (reassoc_is_root(stmt) && regroup(pass, stmt, previous)) {
            changed = true;
            stmt = ir_value_definition(result);
        }
        previous = stmt;
    }
    return changed;
}

bool reassoc_run(struct pass_context *context)
{
    struct reassoc pass = {.context = context,
                           .arena = pass_arena(context),
                           .max_size = pass_param(context, PARAM_MAX_REASSOC_SIZE)};
    ir_analyze_loops();
    ir_block_list blocks = ir_function_blocks(pass.arena);
    reassoc_rank_blocks(&pass, &blocks);
    bool changed = false;
    vec_each (block, &blocks)
        changed |= range_tests_merge_branches(&pass, *block);
    vec_each (block, &blocks)
        changed |= regroup_block(&pass, *block);
    ir_forget_loops();
    if (changed)
        ir_finish_edits();
    return changed;
}
