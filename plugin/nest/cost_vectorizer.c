/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A guess at what GCC's own vectorizer makes of an innermost loop. */
#include "cost_walk.h"

#include "weft/target.h"

/* GCC undoes C's promotion of bytes and shorts to int where it can; our lanes do not. */
static bool is_widened_by_promotion(const struct piece *piece)
{
    bool widens = false;
    each_access (access, piece)
        if (ir_type_kind(access->cell.type) != IR_INTEGER || ir_type_size(access->cell.type) > 2)
            return false;
    vec_each (step, &piece->statement->steps)
        widens |= ir_type_size(step->expression->type) > 2;
    return widens;
}

static bool has_operation(const struct statement *statement, enum ir_operation operation)
{
    vec_each (step, &statement->steps)
        if (expression_is(step->expression, operation))
            return true;
    return false;
}

/* How many lanes GCC adds into one, with the instructions for a sum of the distances between bytes
   and for a sum of the products of shorts.  It finds these only as the source has them. */
static int lanes_summed_by_gcc(const struct piece *piece)
{
    const struct statement *statement = piece->statement;
    if (!statement->reorderable || !expression_is(statement->value, IR_ADD) ||
        ir_type_kind(statement->value->type) != IR_INTEGER)
        return 1;
    int widest = 0;
    each_access (access, piece)
        if (access->array != statement->target->array && ir_type_size(access->cell.type) > widest)
            widest = ir_type_size(access->cell.type);
    bool multiplies = has_operation(statement, IR_MULTIPLY);
    if (widest == 1 && has_operation(statement, IR_SUBTRACT))
        return multiplies ? 2 : 8;
    return widest == 2 && multiplies ? 4 : 1;
}

/* GCC masks a load, but will not run arithmetic that may trap in the lanes that skip it. */
static bool has_conditional_arithmetic(const struct statement *statement)
{
    vec_each (step, &statement->steps)
        if (!step->certain && !step->expression->access &&
            (expression_may_trap(step->expression) || expression_is(step->expression, IR_TO_REAL)))
            return true;
    return false;
}

static bool passes_sum_on(const struct expression *node, int operand)
{
    enum ir_operation operation = node->operation;
    if (node->kind != EXPRESSION_OPERATION || ir_type_kind(node->type) != IR_INTEGER)
        return false;
    return operation == IR_ADD || operation == IR_CONVERT ||
           (operation >= IR_AND && operation <= IR_XOR) ||
           (operation == IR_SUBTRACT && operand == 0) || (operation == IR_SELECT && operand > 0);
}

/* In the source, GCC sees a sum of integers through conversions and conditions too, as in
   "if (x > y) count++". */
static bool is_reduced_by_gcc(const struct piece *piece, int variable)
{
    const struct statement *statement = piece->statement;
    const struct access *target = piece_target(piece);
    if (!target || access_mentions(target, variable) || statement->steps.count > MAX_JAMMED_STEPS)
        return false;
    bool holds_sum[MAX_JAMMED_STEPS];
    for (int i = 0; i < statement->steps.count; i++) {
        const struct step *step = &statement->steps.items[i];
        holds_sum[i] =
            step->expression->access && access_equal(&piece->accesses[step->access], target);
        for (int j = 0; j < step->expression->count; j++) {
            if (holds_sum[step->operands[j]] && !passes_sum_on(step->expression, j))
                return false;
            holds_sum[i] |= holds_sum[step->operands[j]];
        }
    }
    return holds_sum[statement->value_step];
}

int cost_lanes_by_gcc(const struct walk *walk, struct node *loop)
{
    if (!target_vectorizes_loops() || !node_is_innermost(loop) || loop->defeats_vectorizer ||
        walk->jams[0].variable != NO_VARIABLE || walk->jams[1].variable != NO_VARIABLE)
        return 1;
    int lanes = 0;
    bool reduces = false;
    vec_each (child, &loop->children) {
        const struct piece *piece = (*child)->piece;
        int own = jam_piece_lanes(piece, loop->variable);
        bool is_reduced = piece->statement->reorderable ||
                          (walk->as_source && is_reduced_by_gcc(piece, loop->variable));
        if (has_conditional_arithmetic(piece->statement) ||
            (!is_reduced && !jam_fits_lanes(piece, loop->variable, own)))
            return 1;
        reduces |= is_reduced;
        own *= is_widened_by_promotion(piece) ? 2
               : walk->as_source              ? lanes_summed_by_gcc(piece)
                                              : 1;
        lanes = lanes == 0 || own < lanes ? own : lanes;
    }
    return reduces || cost_chain_latency(walk, loop) == 0 ? lanes : 1;
}
