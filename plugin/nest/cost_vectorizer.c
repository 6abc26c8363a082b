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
        if (!step->certain && !step->expression->access && expression_may_trap(step->expression))
            return true;
    return false;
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
        if (has_conditional_arithmetic(piece->statement) ||
            (!piece->statement->reorderable && !jam_fits_lanes(piece, loop->variable, own)))
            return 1;
        reduces |= piece->statement->reorderable;
        own *= is_widened_by_promotion(piece) ? 2
               : walk->as_source              ? lanes_summed_by_gcc(piece)
                                              : 1;
        lanes = lanes == 0 || own < lanes ? own : lanes;
    }
    return reduces || cost_chain_latency(walk, loop) == 0 ? lanes : 1;
}
