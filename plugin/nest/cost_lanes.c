/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What lanes of unequal widths cost.  A jam gives all values the lanes of the widest, so narrow
   ones fill part of a vector.  GCC's vectorizer fills every vector, and takes several for wide
   values. */
#include "cost_walk.h"

#include <math.h>

#include "weft/target.h"

/* To halve the width of lanes, the halves of the vector are taken apart and packed. */
static const double operations_per_halving = 3, operations_per_doubling = 1;
/* A resized mask is compared with zero again. */
static const double operations_per_mask = 1;
static const double operations_per_stall = 45;

/* For a condition, the type of what it compares. */
static ir_type lane_type(const struct expression *node)
{
    while (ir_type_kind(node->type) == IR_BOOLEAN && node->count > 0)
        node = node->operands[0];
    return node->type;
}

static double resizing_operations(ir_type from, ir_type to)
{
    double doublings = log2((double)ir_type_size(to) / ir_type_size(from));
    return doublings > 0 ? doublings * operations_per_doubling
                         : -doublings * operations_per_halving;
}

/* Without an instruction for it, GCC stores half a vector and loads a whole one, which stalls. */
static bool widens_through_memory(const struct expression *node, int lanes)
{
    const struct expression *narrow = node->operands[0];
    return narrow->kind == EXPRESSION_OPERATION && ir_type_kind(narrow->type) == IR_INTEGER &&
           ir_type_kind(node->type) == IR_INTEGER &&
           ir_type_size(narrow->type) < ir_type_size(node->type) &&
           !target_widens_lanes(narrow->type, lanes);
}

/* Less is saved than the widths suggest, as wide values must be unpacked from the narrow ones. */
double cost_vectors_by_gcc(ir_type type, int lanes)
{
    return sqrt(fmin((double)lanes / target_lanes(type), 1));
}

double cost_operations_in_lanes(const struct walk *walk, const struct expression *node, int lanes)
{
    if (lanes == 1 || node->kind != EXPRESSION_OPERATION)
        return 1;
    ir_type type = lane_type(node), from = lane_type(node->operands[0]);
    if (walk->by_gcc)
        return cost_vectors_by_gcc(type, lanes);
    /* A target with such masks also resizes lanes in one step. */
    if (target_has_mask_registers(type, lanes) || ir_type_kind(from) == IR_BOOLEAN ||
        ir_type_size(from) == ir_type_size(type))
        return 1;
    if (ir_type_kind(node->operands[0]->type) == IR_BOOLEAN)
        return 1 + operations_per_mask + resizing_operations(from, type);
    return widens_through_memory(node, lanes) ? operations_per_stall
                                              : resizing_operations(from, type);
}
