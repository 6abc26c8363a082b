/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gvn: computes each value once.

       v = a + 2;  *p = v;              v = a + 2;  *p = v;
       c = a;  w = c + 2;  x = *p;  =>
       use(w, x);                       use(v, v);

   A name gives way to a constant, or to a name with its value number whose definition dominates
   its own.  The number alone is not enough: in

       if (c) v = a + 2; else w = a + 2;

   v and w have one number, but neither has been computed where the other is.  Nothing moves, so no
   path gets longer and nothing can newly trap. */
#include "numbering.h"
#include "replacements.h"

struct elimination {
    const struct values *values;
    struct replacements replacements;
    /* By the name that is a number: the latest name that has it and stays. */
    ir_value *leaders;
};

static bool is_available(ir_value value, ir_block block)
{
    ir_stmt definition = ir_value_definition(value);
    return !definition || ir_block_dominates(ir_stmt_block(definition), block);
}

/* The walk follows the dominator tree, so a leader that is not available never will be again. */
static void eliminate_name(struct elimination *elimination, ir_value name, ir_block block)
{
    if (!name || ir_value_is_pinned(name))
        return;
    ir_value number = values_of(elimination->values, name);
    if (!ir_value_definition(number)) {
        replacements_add(&elimination->replacements, name, number);
        return;
    }
    ir_value *leader = &elimination->leaders[ir_name_number(number)];
    if (*leader && is_available(*leader, block))
        replacements_add(&elimination->replacements, name, *leader);
    else
        *leader = name;
}

static void eliminate_in_block(struct elimination *elimination, ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        eliminate_name(elimination, ir_stmt_result(phi), block);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        eliminate_name(elimination, ir_stmt_result(stmt), block);
    ir_edge taken = numbered_block(elimination->values, block)->taken;
    if (taken)
        replacements_decide(&elimination->replacements, taken);
}

bool values_eliminate(struct pass_context *context, const struct values *values, enum pass_id pass)
{
    struct arena *arena = pass_arena(context);
    struct elimination elimination = {
        values, {.context = context, .pass = pass}, arena_array(arena, ir_value, ir_name_limit())};
    struct block_order order = block_order_by_dominators(arena);
    vec_each (block, &order.blocks)
        if (numbered_block(values, *block)->is_reached)
            eliminate_in_block(&elimination, *block);
    return replacements_apply(&elimination.replacements);
}

bool gvn_optimize(struct pass_context *context)
{
    return values_eliminate(context, values_number(context), PASS_GVN);
}
