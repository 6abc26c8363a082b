/* SPDX-License-Identifier: GPL-3.0-or-later */
/* sccp: Wegman and Zadeck, "Constant Propagation with Conditional Branches".

       i = 6;                                     if (c) x = 17, y = 23;
       do { if (i != 6) i++; } while (f(i));      else   x = 23, y = 17;
       g(i);                                      g(x + y);

   Both calls of g get a constant.  The first needs optimism: nothing is believed of an edge until
   it is seen to be taken.  The second needs the constants of each edge into the merge to be kept
   apart.  That is right only among the PHIs of one block: after two separate tests of c and d, x
   and y may both be 17.

   The known bits of integers and pointers are followed too, and left for later passes. */
#include <inttypes.h>

#include "block_order.h"
#include "constants.h"
#include "known_bits.h"
#include "replacements.h"
#include "weft/expression.h"

struct propagation {
    struct constants constants;
    struct block_order order;
    /* The worklist of blocks is those that are reached but not visited; none lies before NEXT. */
    int next;
    ir_stmt_list pending;
};

static bool is_at_bottom(const struct constants *constants, ir_value name)
{
    const struct cell *cell = cell_of(constants, name);
    ir_type type = ir_value_type(name);
    return cell->state == CELL_DEFINED && !cell->constant && !cell->cases &&
           (!ir_type_has_bits(type) ||
            cell->bits.unknown == bits_in_type(NO_KNOWN_BITS, type).unknown);
}

static void queue_statement(struct propagation *propagation, ir_stmt stmt)
{
    struct constants *constants = &propagation->constants;
    const struct constant_block *block = constant_block(constants, ir_stmt_block(stmt));
    ir_value result = ir_stmt_result(stmt);
    bool may_change = result ? !is_at_bottom(constants, result)
                             : block->taken && stmt == ir_last_stmt(ir_stmt_block(stmt));
    if (block->is_visited && may_change)
        vec_push(constants->arena, &propagation->pending, stmt);
}

static void take_edge(struct propagation *propagation, ir_edge edge)
{
    ir_block target = ir_edge_target(edge);
    struct constant_block *state = constant_block(&propagation->constants, target);
    int position = block_position(&propagation->order, target);
    state->is_reached = true;
    if (state->is_visited)
        for (ir_stmt phi = ir_first_phi(target); phi; phi = ir_next_phi(phi))
            queue_statement(propagation, phi);
    else if (position < propagation->next)
        propagation->next = position;
}

static void take_edges(struct propagation *propagation, ir_block block, ir_edge except)
{
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        if (edge != except && constants_take(&propagation->constants, edge))
            take_edge(propagation, edge);
    }
}

static void revisit_branch(struct propagation *propagation, ir_stmt branch)
{
    struct constant_block *state = constant_block(&propagation->constants, ir_stmt_block(branch));
    ir_edge taken = state->taken;
    if (taken && constants_decide(&propagation->constants, branch) != taken) {
        state->taken = NULL;
        take_edges(propagation, ir_stmt_block(branch), taken);
    }
}

static void revisit(struct propagation *propagation, ir_stmt stmt)
{
    struct constants *constants = &propagation->constants;
    ir_value result = ir_stmt_result(stmt);
    if (!result) {
        revisit_branch(propagation, stmt);
    } else if (!is_at_bottom(constants, result) && constants_update(constants, result)) {
        ir_stmt_list users = ir_name_users(constants->arena, result);
        vec_each (user, &users)
            queue_statement(propagation, *user);
    }
}

/* No user of what BLOCK defines has been evaluated with it yet, so none is queued. */
static void visit(struct propagation *propagation, ir_block block)
{
    struct constants *constants = &propagation->constants;
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        constants_update(constants, ir_stmt_result(phi));
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_result(stmt))
            constants_update(constants, ir_stmt_result(stmt));
    ir_stmt last = ir_last_stmt(block);
    constant_block(constants, block)->taken = last ? constants_decide(constants, last) : NULL;
    constant_block(constants, block)->is_visited = true;
    take_edges(propagation, block, NULL);
}

/* First in, first out: a merge hears from all its edges before its users are troubled. */
static void drain(struct propagation *propagation)
{
    for (int i = 0; i < propagation->pending.count; i++)
        revisit(propagation, propagation->pending.items[i]);
    propagation->pending.count = 0;
}

static void propagate(struct propagation *propagation)
{
    struct constants *constants = &propagation->constants;
    constant_block(constants, ir_entry_block())->is_visited = true;
    take_edges(propagation, ir_entry_block(), NULL);
    while (propagation->next < propagation->order.blocks.count) {
        ir_block block = propagation->order.blocks.items[propagation->next++];
        const struct constant_block *state = constant_block(constants, block);
        if (state->is_reached && !state->is_visited) {
            visit(propagation, block);
            drain(propagation);
        }
    }
}

struct rewrite {
    const struct constants *constants;
    struct replacements replacements;
    ir_value *substitutes; /* by name */
    ir_value_list partly_known;
};

static void print_cell(struct arena *arena, FILE *dump, ir_value name, const struct cell *cell)
{
    const char *text = ir_value_text(arena, name);
    if (cell->constant)
        fprintf(dump, "  %s is %s\n", text, ir_value_text(arena, cell->constant));
    else if (cell->cases)
        fprintf(dump, "  %s is a constant along each edge into block %d\n", text,
                ir_block_number(cell->cases->merge));
    else
        fprintf(dump, "  %s is %#" PRIx64 " except in the bits %#" PRIx64 "\n", text,
                cell->bits.value, cell->bits.unknown);
}

/* The operand that NAME equals by an identity such as x + 0, or what has taken its place. */
static ir_value identical_operand(const struct rewrite *rewrite, ir_value name)
{
    ir_value operand = constants_simplify(rewrite->constants, ir_value_definition(name));
    if (!operand || ir_name_number(operand) < 0)
        return NULL;
    ir_value substitute = rewrite->substitutes[ir_name_number(operand)];
    return substitute ? substitute : operand;
}

static void rewrite_name(struct rewrite *rewrite, ir_value name)
{
    const struct constants *constants = rewrite->constants;
    const struct cell *cell = name ? cell_of(constants, name) : NULL;
    if (!cell || cell->state != CELL_DEFINED)
        return;
    bool is_known = !is_at_bottom(constants, name);
    FILE *dump = pass_dump(rewrite->replacements.context);
    if (dump && is_known)
        print_cell(constants->arena, dump, name, cell);
    ir_value value = cell->constant;
    if (!value && cell->was_identity)
        value = identical_operand(rewrite, name);
    if (value && replacements_add(&rewrite->replacements, name, value))
        rewrite->substitutes[ir_name_number(name)] = value;
    else if (is_known && !cell->constant && ir_type_has_bits(ir_value_type(name)))
        vec_push(constants->arena, &rewrite->partly_known, name);
}

static void rewrite_block(struct rewrite *rewrite, ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        rewrite_name(rewrite, ir_stmt_result(phi));
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        rewrite_name(rewrite, ir_stmt_result(stmt));
    if (constant_block(rewrite->constants, block)->taken)
        replacements_decide(&rewrite->replacements,
                            constant_block(rewrite->constants, block)->taken);
}

static bool rewrite_function(struct pass_context *context, const struct propagation *propagation)
{
    const struct constants *constants = &propagation->constants;
    struct rewrite rewrite = {
        .constants = constants,
        .replacements = {.context = context, .pass = PASS_SCCP},
        .substitutes = arena_array(constants->arena, ir_value, ir_name_limit()),
    };
    vec_each (block, &propagation->order.blocks)
        if (constant_block(constants, *block)->is_visited)
            rewrite_block(&rewrite, *block);
    /* GCC's own pass records the same, if it runs. */
    if (pass_replaces(context) && rewrite.partly_known.count > 0 && pass_claim_rewrite(context))
        vec_each (name, &rewrite.partly_known)
            ir_record_bits(*name, cell_of(constants, *name)->bits);
    return replacements_apply(&rewrite.replacements);
}

bool sccp_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct propagation propagation = {
        .constants = {.arena = arena,
                      .max_cases = pass_param(context, PARAM_MAX_CONSTANT_CASES),
                      .cells = arena_array(arena, struct cell, ir_name_limit()),
                      .blocks = arena_array(arena, struct constant_block, ir_block_limit())},
        .order = block_order_by_cycles(arena),
    };
    propagate(&propagation);
    bool changed = rewrite_function(context, &propagation);
    /* Constant addresses have gone into the references that use them.  GCC would see to the
       variables after its own pass. */
    if (pass_replaces(context))
        ir_promote_variables();
    return changed;
}
