/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles that a loop body waits for operations that depend on each other. */
#include "cost_walk.h"

#include <math.h>

enum { MAX_CHAINED_PIECES = 64 };

static const double call_cycles = 30, forwarding_cycles = 5;
/* A chain through the copies of a jam overlaps only as far as the core looks ahead. */
static const double copies_in_flight = 3, window = 64;

bool cost_divides(const struct expression *node)
{
    return expression_divides(node) &&
           (ir_type_kind(node->type) != IR_INTEGER || !node->operands[1]->value ||
            !ir_value_is_constant(node->operands[1]->value));
}

double cost_latency(const struct expression *node)
{
    if (node->kind == EXPRESSION_CALL)
        return ir_call_effect(node->origin) == IR_CALL_CONSTANT ? call_cycles / 2 : call_cycles;
    if (node->kind != EXPRESSION_OPERATION || node->operation == IR_PARENTHESIZE)
        return 0;
    if (cost_divides(node))
        return 14;
    if (ir_type_kind(node->operands[0]->type) != IR_INTEGER || node->operation == IR_MULTIPLY)
        return 4;
    return node->operation == IR_MIN || node->operation == IR_MAX ? 2 : 1;
}

/* When LOAD, in the child at INDEX of LOOP, gets its value; negative if no child computes it. */
static double ready_time(const struct walk *walk, const struct node *loop, int index,
                         const struct access *load, const double *now, const double *before)
{
    double ready = -1;
    for (int i = 0; i < loop->children.count; i++) {
        const struct access *store = piece_target(loop->children.items[i]->piece);
        if (store && i < index && access_equal(store, load))
            ready = fmax(ready, now[i]);
        else if (store && access_follows(store, load, loop->variable))
            ready = fmax(ready, before[i] + (walk->promotes || load->array->kind == ARRAY_SCALAR
                                                 ? 0
                                                 : forwarding_cycles));
    }
    return ready;
}

static double finish_time(const struct walk *walk, const struct node *loop, int index,
                          const double *now, const double *before)
{
    const struct piece *piece = loop->children.items[index]->piece;
    const struct statement *statement = piece->statement;
    double ready[MAX_JAMMED_STEPS];
    if (statement->steps.count > MAX_JAMMED_STEPS)
        return 0;
    for (int i = 0; i < statement->steps.count; i++) {
        const struct step *step = &statement->steps.items[i];
        ready[i] = step->expression->access
                       ? ready_time(walk, loop, index, &piece->accesses[step->access], now, before)
                       : -1;
        for (int j = 0; j < step->expression->count; j++)
            if (ready[step->operands[j]] >= 0)
                ready[i] =
                    fmax(ready[i], ready[step->operands[j]] + cost_latency(step->expression));
    }
    return fmax(ready[statement->value_step], 0);
}

static bool waits_for_previous_copy(const struct walk *walk, const struct piece *piece)
{
    const struct open_jam *rows = &walk->jams[0];
    each_access (access, piece)
        if (rows->jam.copies > 1 && piece_target(piece) &&
            access_mentions(access, rows->variable) &&
            access_follows(piece_target(piece), access, rows->variable))
            return true;
    return false;
}

double cost_chain_latency(const struct walk *walk, const struct node *loop)
{
    enum { ITERATIONS = 3 };
    double times[ITERATIONS + 1][MAX_CHAINED_PIECES];
    double latency = 0;
    if (loop->children.count > MAX_CHAINED_PIECES)
        return 0;
    for (int i = 0; i < loop->children.count; i++)
        times[0][i] = 0;
    for (int iteration = 1; iteration <= ITERATIONS; iteration++)
        for (int i = 0; i < loop->children.count; i++)
            times[iteration][i] =
                finish_time(walk, loop, i, times[iteration], times[iteration - 1]);
    for (int i = 0; i < loop->children.count; i++) {
        const struct access *target = piece_target(loop->children.items[i]->piece);
        double growth = (times[ITERATIONS][i] - times[1][i]) / (ITERATIONS - 1);
        /* Copies that share an accumulator wait for each other. */
        for (int role = 0; role < 2 && target; role++)
            if (!access_mentions(target, walk->jams[role].variable) ||
                walk->jams[role].variable == loop->variable)
                growth *= jam_factor(&walk->jams[role].jam);
        growth *=
            waits_for_previous_copy(walk, loop->children.items[i]->piece) ? copies_in_flight : 1;
        latency = fmax(latency, growth);
    }
    return latency;
}

/* Copies that add to one element wait for each other, and only as many iterations overlap as the
   core's window of operations holds.  A choice between two values is too quick to matter. */
double cost_overlapped_latency(const struct walk *walk, const struct node *loop, double operations)
{
    const struct open_jam *rows = &walk->jams[0];
    double latency = 0;
    vec_each (child, &loop->children) {
        const struct piece *piece = (*child)->piece;
        const struct access *target = piece_target(piece);
        if (rows->jam.copies > 1 && target && !access_mentions(target, rows->variable) &&
            !expression_is(piece->statement->value, IR_SELECT))
            latency = fmax(latency, rows->jam.copies * cost_latency(piece->statement->value));
    }
    return latency * (operations < window ? operations / window : 1);
}
