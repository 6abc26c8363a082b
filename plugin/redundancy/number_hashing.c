/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Value numbering by hashing: each statement is simplified, or looked up, with numbers for its
   operands.  Branches are decided on the way, and what they cut off is ignored.

   The dominator method visits each block once, sees only the entries of its dominators, and knows
   nothing of a value that comes round a cycle.

   The scc method, after Simpson, first assumes that no cycle is taken.  At the end of a cycle it
   numbers the PHIs of its header again, and repeats the cycle until they stay as they are; only
   then are the assumptions facts.  Past its budget, it stops assuming. */
#include "numbering.h"
#include "weft/simplify.h"

/* The operator of a PHI, which is no code of GCC's. */
enum { PHI_CODE = -1 };

struct hashing {
    struct values *values;
    struct ir_valuation valuation;
    bool is_optimistic;
    long visits_left;
    int visits;
    /* By position: the headers of the cycles that end there, outermost first. */
    ir_block_list *headers;
    bool *is_assumed; /* by block number: whether the numbers of its PHIs are yet to be confirmed */
    ir_value_list phi_numbers;
};

static ir_block current_block(const struct values *values)
{
    return values->order.blocks.items[values->current];
}

/* The folder trusts what is recorded of a name, such as its range, and that holds only where the
   name has been computed. */
static ir_value available_number(ir_value name, void *data)
{
    const struct values *values = data;
    ir_value number = values_of(values, name);
    ir_stmt definition = number == name ? NULL : ir_value_definition(number);
    bool is_available =
        !definition || ir_block_dominates(ir_stmt_block(definition), current_block(values));
    return is_available ? number : name;
}

static ir_value number_read(struct values *values, ir_stmt stmt, const struct ir_expression *key)
{
    struct ir_expression earliest = *key;
    ir_value number = number_from_memory(values, &earliest, ir_footprint_read(values->arena, stmt));
    if (!number) {
        number = ir_stmt_result(stmt);
        numbering_record(values, &earliest, number);
    }
    if (earliest.memory != key->memory)
        numbering_record(values, key, number);
    return number;
}

static ir_value number_statement(struct hashing *hashing, ir_stmt stmt, ir_value result)
{
    struct values *values = hashing->values;
    if (ir_value_is_pinned(result) || ir_stmt_ends_block(stmt))
        return result;
    ir_value simple = ir_copy_source(stmt);
    if (simple || (simple = ir_simplify(stmt, &hashing->valuation)))
        return values_of(values, simple);

    struct ir_expression key;
    if (!values_expression(values, stmt, &key))
        return result;
    if (key.memory)
        return number_read(values, stmt, &key);
    ir_value number = numbering_look_up(values, &key);
    if (!number)
        numbering_record(values, &key, result);
    return number ? number : result;
}

static void number_statements(struct hashing *hashing, ir_block block)
{
    ir_stmt last = NULL;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        ir_value result = ir_stmt_result(stmt);
        if (result)
            numbering_set(hashing->values, result, number_statement(hashing, stmt, result));
        last = stmt;
    }
    numbered_block(hashing->values, block)->taken =
        last ? ir_taken_edge(last, &hashing->valuation) : NULL;
}

/* The edges into BLOCK that are known to be taken: those from positions before LIMIT. */
static bool is_entered_along(const struct values *values, ir_edge edge, int limit)
{
    return block_position(&values->order, ir_edge_source(edge)) < limit &&
           numbering_takes(values, edge);
}

static bool is_entered(const struct values *values, ir_block block, int limit)
{
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        if (is_entered_along(values, ir_block_predecessor(block, i), limit))
            return true;
    return false;
}

/* PHIs may have any number of arguments, so their keys are built one argument at a time: each names
   the first PHI of this round that had the same arguments so far. */
static ir_value first_with_argument(struct hashing *hashing, ir_value result, ir_value first,
                                    int index, ir_value argument)
{
    struct ir_expression key = {.code = PHI_CODE,
                                .type = ir_value_type(result),
                                .offset = hashing->visits,
                                .size = index,
                                .count = first ? 2 : 1,
                                .operands = {argument, first}};
    ir_value found = numbering_look_up(hashing->values, &key);
    if (!found)
        numbering_record(hashing->values, &key, result);
    return found ? found : result;
}

static ir_value congruent_phi(struct hashing *hashing, ir_stmt phi, int limit)
{
    ir_block block = ir_stmt_block(phi);
    ir_value first = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (is_entered_along(hashing->values, edge, limit))
            first = first_with_argument(hashing, ir_stmt_result(phi), first, i,
                                        values_of(hashing->values, ir_phi_argument(phi, edge)));
    }
    return first;
}

static ir_value common_argument(const struct values *values, ir_stmt phi, int limit)
{
    ir_block block = ir_stmt_block(phi);
    ir_value common = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (!is_entered_along(values, edge, limit))
            continue;
        ir_value number = values_of(values, ir_phi_argument(phi, edge));
        if (common && !ir_operands_match(common, number))
            return NULL;
        common = number;
    }
    bool is_earlier = common && definition_position(&values->order, common) <
                                    block_position(&values->order, block);
    return is_earlier ? common : NULL;
}

static ir_value number_phi(struct hashing *hashing, ir_stmt phi, int limit, bool is_alone)
{
    if (ir_value_is_pinned(ir_stmt_result(phi)))
        return ir_stmt_result(phi);
    ir_value common = common_argument(hashing->values, phi, limit);
    if (common)
        return common;
    return is_alone ? ir_stmt_result(phi) : congruent_phi(hashing, phi, limit);
}

/* All at once, since one may be the argument of another.  Returns whether a number changed. */
static bool number_phis(struct hashing *hashing, ir_block block, int limit)
{
    struct values *values = hashing->values;
    ir_stmt first = ir_first_phi(block);
    hashing->visits++;
    hashing->phi_numbers.count = 0;
    for (ir_stmt phi = first; phi; phi = ir_next_phi(phi))
        vec_push(values->arena, &hashing->phi_numbers,
                 number_phi(hashing, phi, limit, !ir_next_phi(first)));

    bool changed = false;
    ir_stmt phi = first;
    vec_each (number, &hashing->phi_numbers) {
        changed |= !ir_operands_match(values_of(values, ir_stmt_result(phi)), *number);
        numbering_set(values, ir_stmt_result(phi), *number);
        phi = ir_next_phi(phi);
    }
    return changed;
}

static void forget_numbers(struct values *values, ir_stmt first, ir_stmt (*next)(ir_stmt stmt))
{
    for (ir_stmt stmt = first; stmt; stmt = next(stmt))
        if (ir_stmt_result(stmt))
            numbering_set(values, ir_stmt_result(stmt), NULL);
}

static void assume_nothing(struct hashing *hashing, ir_block header)
{
    hashing->is_assumed[ir_block_number(header)] = false;
    numbered_block(hashing->values, header)->is_reached = true;
    forget_numbers(hashing->values, ir_first_phi(header), ir_next_phi);
}

/* The position of the last block with an edge that retreats to BLOCK; negative if there is none. */
static int end_of_cycles(const struct block_order *order, ir_block block)
{
    int end = -1;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (edge_retreats(order, edge) && block_position(order, ir_edge_source(edge)) > end)
            end = block_position(order, ir_edge_source(edge));
    }
    return end;
}

/* Numbers the PHIs of the current block, coming from the blocks before it. */
static void enter_block(struct hashing *hashing, ir_block block)
{
    struct values *values = hashing->values;
    struct numbered_block *state = numbered_block(values, block);
    if (!hashing->is_optimistic && end_of_cycles(&values->order, block) >= 0) {
        assume_nothing(hashing, block);
        return;
    }
    hashing->is_assumed[ir_block_number(block)] = true;
    state->is_reached = is_entered(values, block, values->current);
    if (state->is_reached)
        number_phis(hashing, block, values->current);
    else
        forget_numbers(values, ir_first_phi(block), ir_next_phi);
}

/* At the end of its cycles: whether what was assumed of HEADER has proved wrong. */
static bool revise_header(struct hashing *hashing, ir_block header)
{
    struct values *values = hashing->values;
    struct numbered_block *state = numbered_block(values, header);
    int limit = values->current + 1;
    if (!hashing->is_assumed[ir_block_number(header)] || !is_entered(values, header, limit))
        return false;
    bool was_reached = state->is_reached;
    state->is_reached = true;
    if (!number_phis(hashing, header, limit) && was_reached)
        return false;
    if (hashing->visits_left < 0) {
        hashing->is_optimistic = false;
        assume_nothing(hashing, header);
    }
    return true;
}

/* The header at which the numbering must resume after the current block, or null. */
static ir_block header_to_repeat(struct hashing *hashing)
{
    const ir_block_list *headers = &hashing->headers[hashing->values->current];
    for (int i = headers->count - 1; i >= 0; i--)
        if (revise_header(hashing, headers->items[i]))
            return headers->items[i];
    return NULL;
}

static void number_blocks(struct hashing *hashing)
{
    struct values *values = hashing->values;
    ir_block repeated = NULL;
    while (values->current < values->order.blocks.count) {
        ir_block block = current_block(values);
        struct numbered_block *state = numbered_block(values, block);
        state->visit = ++hashing->visits;
        hashing->visits_left--;
        if (block != repeated)
            enter_block(hashing, block);
        if (state->is_reached)
            number_statements(hashing, block);
        else
            forget_numbers(values, ir_first_stmt(block), ir_next_stmt);
        repeated = header_to_repeat(hashing);
        values->current = repeated ? block_position(&values->order, repeated) : values->current + 1;
    }
}

void number_by_hashing(struct values *values)
{
    const ir_block_list *blocks = &values->order.blocks;
    struct hashing hashing = {
        .values = values,
        .valuation = {available_number, values, .follows_definitions = true},
        .is_optimistic = values->method == NUMBER_BY_CYCLES,
        .visits_left = blocks->count * pass_param(values->context, PARAM_MAX_GVN_VISITS),
        .headers = arena_array(values->arena, ir_block_list, blocks->count),
        .is_assumed = arena_array(values->arena, bool, ir_block_limit()),
    };
    vec_each (block, blocks) {
        int end = end_of_cycles(&values->order, *block);
        if (end >= 0)
            vec_push(values->arena, &hashing.headers[end], *block);
    }
    number_blocks(&hashing);
    if (values->method == NUMBER_BY_CYCLES && !hashing.is_optimistic)
        remark_missed(ir_function_location(), pass_name(PASS_GVN),
                      "values that go round loops are not all compared, since the loops are "
                      "nested too deeply; raise max-gvn-visits");
}
