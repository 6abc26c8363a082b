/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unroll-and-jam, with vector lanes: neighbouring iterations of up to two loops run together
   through the loops inside them.

       for (i) for (j) for (k)              for (i += 6) for (j += 32) for (k)
           c[i][j] += a[i][k] * b[k][j];        c[i..i+5][j..j+31] += a[i..i+5][k] * b[k][j..j+31];

   Each element still sums its terms in the order of k, so the bits stay.  dependence.c decides
   whether it is legal: "a[i][j] = a[i - 1][j + 1]" forbids jamming i, as row i - 1 is not yet that
   far.  This file knows which statements can fill lanes; the others run lane by lane. */
#include "transform.h"

#include "weft/target.h"

void jam_varying_steps(const struct piece *piece, int variable, bool *varying)
{
    const struct statement *statement = piece->statement;
    for (int i = 0; i < statement->steps.count; i++) {
        const struct step *step = &statement->steps.items[i];
        varying[i] = piece_step_mentions(piece, step, variable);
        for (int j = 0; j < step->expression->count; j++)
            varying[i] |= varying[step->operands[j]];
    }
}

static bool is_number(ir_type type)
{
    return ir_type_kind(type) == IR_INTEGER
               ? ir_type_size(type) <= 8
               : ir_type_kind(type) == IR_REAL && target_lanes(type) > 1;
}

static bool is_boolean(ir_type type)
{
    return ir_type_kind(type) == IR_BOOLEAN;
}

/* GCC takes a vector apart for arithmetic that the target lacks, so that much always works. */
static bool operation_fits(const struct step *step, const bool *varying, int lanes)
{
    const struct expression *node = step->expression;
    ir_type operand = node->operands[0]->type;
    if (ir_is_comparison(node->operation))
        return target_has_vector_operation(node->operation, operand, lanes);
    switch (node->operation) {
    case IR_SELECT:
        return is_boolean(node->type) || target_has_vector_operation(IR_SELECT, node->type, lanes);
    case IR_CONVERT:
    case IR_TO_REAL:
        return !is_boolean(node->type) &&
               (!is_boolean(operand) || target_has_vector_operation(IR_SELECT, node->type, lanes));
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
        return !varying[step->operands[1]];
    case IR_NOT:
    case IR_AND:
    case IR_OR:
    case IR_XOR:
        return true;
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_MULTIPLY:
    case IR_NEGATE:
    case IR_DIVIDE:
    case IR_REAL_DIVIDE:
    case IR_REMAINDER:
    case IR_MIN:
    case IR_MAX:
    case IR_ABS:
    case IR_ABS_UNSIGNED:
    case IR_TO_INTEGER:
    case IR_PARENTHESIZE:
        return !is_boolean(node->type);
    default:
        return false;
    }
}

/* What may trap in a lane that is switched off needs a masked load, or harmless operands. */
static bool can_be_masked(const struct piece *piece, const struct step *step, int variable,
                          int lanes)
{
    const struct expression *node = step->expression;
    if (node->kind == EXPRESSION_LOAD)
        return access_direction(&piece->accesses[step->access], variable) > 0 &&
               target_has_masked_load(node->type, lanes);
    return target_has_vector_operation(IR_SELECT, node->operands[0]->type, lanes);
}

static bool step_fits(const struct piece *piece, int index, const bool *varying, int variable,
                      int lanes)
{
    const struct step *step = &piece->statement->steps.items[index];
    const struct expression *node = step->expression;
    if (!step->certain && expression_may_trap(node) &&
        !(varying[index] && can_be_masked(piece, step, variable, lanes)))
        return false;
    if (!varying[index])
        return true;
    switch (node->kind) {
    case EXPRESSION_OPERATION:
        return (is_number(node->type) || is_boolean(node->type)) &&
               operation_fits(step, varying, lanes);
    case EXPRESSION_CALL:
        return target_has_vector_call(node->origin, lanes);
    case EXPRESSION_TEST:
        return true;
    default:
        return is_number(node->type);
    }
}

static bool store_fits(const struct piece *piece, int variable, int lanes)
{
    const struct access *target = piece_target(piece);
    ir_type type = target->cell.type;
    if (!access_mentions(target, variable) || !is_number(type))
        return false;
    if (!piece->statement->predicate)
        return true;
    if (!array_is_in_memory(target->array))
        return target_has_vector_operation(IR_SELECT, type, lanes);
    return access_direction(target, variable) > 0 && target_has_masked_store(type, lanes);
}

bool jam_fits_lanes(const struct piece *piece, int variable, int lanes)
{
    const struct statement *statement = piece->statement;
    if (statement->errno_write || statement->steps.count > MAX_JAMMED_STEPS)
        return false;
    bool varying[MAX_JAMMED_STEPS];
    jam_varying_steps(piece, variable, varying);
    /* Of a call that only sets errno, just the condition is computed here. */
    int count = statement->target ? statement->steps.count : statement->predicate_step + 1;
    if (statement->target ? !store_fits(piece, variable, lanes) : varying[statement->value_step])
        return false;
    for (int i = 0; i < count; i++)
        if (!step_fits(piece, i, varying, variable, lanes))
            return false;
    return true;
}

int jam_piece_lanes(const struct piece *piece, int variable)
{
    const struct statement *statement = piece->statement;
    if (statement->steps.count > MAX_JAMMED_STEPS)
        return 1;
    bool varying[MAX_JAMMED_STEPS];
    jam_varying_steps(piece, variable, varying);
    int lanes = 0;
    for (int i = 0; i < statement->steps.count; i++) {
        ir_type type = statement->steps.items[i].expression->type;
        if ((varying[i] || i == statement->value_step) && is_number(type) &&
            (lanes == 0 || target_lanes(type) < lanes))
            lanes = target_lanes(type);
    }
    return lanes ? lanes : 1;
}

int jam_lanes(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    const struct piece *main = heaviest_leaf(&leaves)->piece;
    int lanes = jam_piece_lanes(main, loop->variable);
    vec_each (leaf, &leaves) {
        int own = jam_piece_lanes(leaf->piece, loop->variable);
        lanes = own > 1 && own < lanes ? own : lanes;
    }
    while (lanes > 1 && loop->trips_known && lanes > loop->trips)
        lanes /= 2;
    vec_each (leaf, &leaves)
        if (lanes > 1 && jam_fits_lanes(leaf->piece, loop->variable, lanes))
            return lanes;
    return 1;
}

int jam_stages(struct jam jam, struct jam stages[MAX_JAM_STAGES])
{
    int count = 0;
    if (jam.copies > 1)
        stages[count++] = jam;
    if (jam.lanes > 1)
        stages[count++] = (struct jam){1, jam.lanes, jam.inner};
    if (jam.lanes >= 8)
        stages[count++] = (struct jam){1, jam.lanes / (jam.lanes > 8 ? 4 : 2), jam.inner};
    stages[count++] = (struct jam){1, 1, jam.inner};
    return count;
}

bool jam_shares_work(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    const struct leaf *main = heaviest_leaf(&leaves);
    int innermost = main->loops[main->depth - 1]->variable;
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            if (leaf->depth != main->depth || leaf->loops[leaf->depth - 1]->variable != innermost)
                continue;
            if (access_mentions(access, innermost) ? !access_mentions(access, loop->variable)
                                                   : access->is_write)
                return true;
            if (piece_reads_next_row(leaf->piece, access, loop->variable))
                return true;
            if (piece_target(leaf->piece) && !access->is_write &&
                access_follows(piece_target(leaf->piece), access, innermost))
                return true;
            /* Rows that are read along and written across fill each other's cache lines. */
            if (access_direction(access, loop->variable) != 0 && access_mentions(access, innermost))
                return true;
        }
    return false;
}

bool jam_for_transposes(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    int lanes = loop->jam.lanes;
    bool any = false;
    vec_each (leaf, &leaves) {
        struct node *innermost = leaf->loops[leaf->depth - 1];
        each_access (access, leaf->piece)
            if (innermost != loop && node_is_innermost(innermost) && !access->is_write &&
                access_transposes(access, innermost->variable, lanes, loop->variable, lanes)) {
                innermost->jam = (struct jam){lanes, 1, false};
                any = true;
            }
    }
    return any;
}

void jam_note(struct nest *nest, struct node *loop)
{
    if (loop->jam.lanes > 1)
        node_add_note(nest, loop, PASS_JAM, "jammed loop %s into %d vector%s of %d lanes",
                      node_name(nest, loop), loop->jam.copies, loop->jam.copies > 1 ? "s" : "",
                      loop->jam.lanes);
    else if (loop->jam.copies > 1)
        node_add_note(nest, loop, PASS_JAM, "unrolled and jammed loop %s by %d",
                      node_name(nest, loop), loop->jam.copies);
}
