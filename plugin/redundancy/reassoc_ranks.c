/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What reassociation knows of each name: its rank, and the pairs that it is computed in. */
#include "associative.h"
#include "reassoc.h"

#include "weft/accesses.h"

enum { INCOMING_RANK = 1 };

void reassoc_rank_blocks(struct reassoc *pass, const ir_block_list *blocks)
{
    pass->block_ranks = arena_array(pass->arena, int, ir_block_limit());
    for (int i = 0; i < blocks->count; i++)
        pass->block_ranks[ir_block_number(blocks->items[i])] = INCOMING_RANK + 1 + i;
}

static int block_rank(const struct reassoc *pass, ir_block block)
{
    return pass->block_ranks[ir_block_number(block)];
}

/* Until its statement is ranked, a name counts as depending on its own block. */
static struct ranked_name *new_record(struct reassoc *pass, ir_value value)
{
    struct ranked_name *record = arena_new(pass->arena, struct ranked_name);
    ir_stmt definition = ir_value_definition(value);
    ir_block block = definition ? ir_stmt_block(definition) : NULL;
    record->rank = block                         ? block_rank(pass, block)
                   : ir_value_is_constant(value) ? 0
                                                 : INCOMING_RANK;
    record->is_linear = block && ir_stmt_kind(definition) == IR_STMT_PHI &&
                        block == ir_loop_header(ir_block_loop(block));
    return record;
}

struct ranked_name *reassoc_name(struct reassoc *pass, ir_value value)
{
    int number = ir_name_number(value);
    if (number < 0)
        return new_record(pass, value);
    while (pass->names.count <= number)
        vec_push(pass->arena, &pass->names, NULL);
    if (!pass->names.items[number])
        pass->names.items[number] = new_record(pass, value);
    return pass->names.items[number];
}

int reassoc_level(const struct reassoc *pass, ir_loop loop, int rank)
{
    int level = 0;
    for (; ir_loop_parent(loop); loop = ir_loop_parent(loop))
        level += rank >= block_rank(pass, ir_loop_header(loop));
    return level;
}

int64_t reassoc_weight(int level)
{
    enum { BITS_PER_LOOP = 3, DEEPEST = 15 };
    return (int64_t)1 << (BITS_PER_LOOP * (level < DEEPEST ? level : DEEPEST));
}

ir_value reassoc_source(ir_value value, bool changes_sign)
{
    ir_stmt definition = ir_value_definition(value);
    if (!definition || ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return NULL;
    struct ir_computation step = ir_stmt_computation(definition);
    ir_type to = ir_value_type(value), from = ir_value_type(step.operands[0]);
    bool keeps_bits = changes_sign && step.operation == IR_CONVERT &&
                      ir_type_kind(from) == IR_INTEGER && ir_type_kind(to) == IR_INTEGER &&
                      ir_type_precision(from) == ir_type_precision(to);
    return step.operation == IR_COPY || keeps_bits ? step.operands[0] : NULL;
}

static ir_value origin(ir_value value, enum ir_operation operation)
{
    for (ir_value source = value; source;
         source = reassoc_source(value, operation != IR_MIN && operation != IR_MAX))
        value = source;
    return value;
}

static void note_pairing(struct reassoc *pass, enum ir_operation operation, ir_value first,
                         ir_value second, ir_value result)
{
    struct ranked_name *name = reassoc_name(pass, origin(first, operation));
    struct pairing pairing = {operation, origin(second, operation), result, name->pairings};
    name->pairings = arena_copy(pass->arena, &pairing, sizeof pairing);
}

static bool keeps_linear(enum ir_operation operation)
{
    return operation == IR_COPY || operation == IR_CONVERT || operation == IR_ADD ||
           operation == IR_SUBTRACT || operation == IR_NEGATE || operation == IR_MULTIPLY ||
           operation == IR_SHIFT_LEFT;
}

static void note_operation(struct reassoc *pass, ir_stmt stmt, const ir_value_list *uses)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    ir_value result = ir_stmt_result(stmt);
    struct ranked_name *name = reassoc_name(pass, result);
    ir_loop loop = ir_block_loop(ir_stmt_block(stmt));
    name->is_linear = keeps_linear(computation.operation);
    vec_each (use, uses) {
        const struct ranked_name *operand = reassoc_name(pass, *use);
        name->is_linear &= operand->is_linear || reassoc_level(pass, loop, operand->rank) <
                                                     reassoc_level(pass, loop, name->rank);
    }
    if (associative_family(computation.operation) && uses->count == 2 &&
        !ir_value_is_pinned(result))
        note_pairing(pass, computation.operation, computation.operands[0], computation.operands[1],
                     result);
}

static void note_state(struct arena *arena, ir_value_list *states, ir_value state)
{
    vec_each (known, states)
        if (*known == state)
            return;
    vec_push(arena, states, state);
}

/* The state in which LOOP is entered, if nothing on the way from there to STATE changes what READ
   reads; or null. */
static ir_value state_before_loop(const struct reassoc *pass, ir_loop loop,
                                  struct ir_footprint *read, ir_value state)
{
    ir_value_list states = {0};
    ir_value entering = NULL;
    long limit = pass_param(pass->context, PARAM_MAX_LOOKBACK);
    note_state(pass->arena, &states, state);
    for (int i = 0; i < states.count; i++) {
        ir_stmt writer = ir_value_definition(states.items[i]);
        ir_block block = writer ? ir_stmt_block(writer) : NULL;
        if (states.count > limit)
            return NULL;
        if (!block || !ir_loop_contains(loop, block))
            entering = states.items[i];
        else if (ir_stmt_kind(writer) == IR_STMT_PHI)
            for (int j = 0; j < ir_block_predecessor_count(block) && states.count <= limit; j++)
                note_state(pass->arena, &states,
                           ir_phi_argument(writer, ir_block_predecessor(block, j)));
        else if (ir_may_change(writer, read))
            return NULL;
        else
            note_state(pass->arena, &states, ir_stmt_memory_use(writer));
    }
    return entering;
}

/* A load or a pure call also depends on the state of memory, but not on a loop that leaves alone
   what it reads.  RANK is that of its operands. */
static int rank_read(struct reassoc *pass, ir_stmt stmt, int rank)
{
    ir_value state = ir_stmt_memory_use(stmt);
    for (ir_loop loop = ir_block_loop(ir_stmt_block(stmt));
         ir_loop_parent(loop) && rank < block_rank(pass, ir_loop_header(loop));
         loop = ir_loop_parent(loop)) {
        ir_value earlier =
            state_before_loop(pass, loop, ir_footprint_read(pass->arena, stmt), state);
        if (!earlier)
            break;
        state = earlier;
    }
    return reassoc_name(pass, state)->rank > rank ? reassoc_name(pass, state)->rank : rank;
}

void reassoc_rank_stmt(struct reassoc *pass, ir_stmt stmt)
{
    ir_value result = ir_stmt_result(stmt);
    if (!result || ir_stmt_has_side_effects(stmt) || ir_stmt_memory_definition(stmt))
        return;
    ir_value_list uses = ir_stmt_uses(pass->arena, stmt);
    int rank = INCOMING_RANK;
    vec_each (use, &uses)
        if (reassoc_name(pass, *use)->rank > rank)
            rank = reassoc_name(pass, *use)->rank;
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    if (!ir_stmt_memory_use(stmt))
        reassoc_name(pass, result)->rank = rank;
    else if (kind == IR_STMT_LOAD || kind == IR_STMT_CALL)
        reassoc_name(pass, result)->rank = rank_read(pass, stmt, rank);
    if (kind == IR_STMT_OPERATION)
        note_operation(pass, stmt, &uses);
}

void reassoc_remove_unused(struct reassoc *pass, ir_value value)
{
    ir_value_list pending = {0};
    vec_push(pass->arena, &pending, value);
    while (pending.count) {
        value = pending.items[--pending.count];
        ir_stmt stmt = reassoc_name(pass, value)->is_removed ? NULL : ir_value_definition(value);
        if (!stmt || !ir_name_is_unused(value) || ir_stmt_kind(stmt) != IR_STMT_OPERATION ||
            ir_stmt_may_trap(stmt) || ir_stmt_ends_block(stmt))
            continue;
        ir_value_list uses = ir_stmt_uses(pass->arena, stmt);
        vec_each (use, &uses)
            vec_push(pass->arena, &pending, *use);
        reassoc_name(pass, value)->is_removed = true;
        ir_remove_stmt(stmt);
    }
}

void reassoc_redefine(struct reassoc *pass, ir_value name, ir_value value)
{
    ir_value_list uses = ir_stmt_uses(pass->arena, ir_value_definition(name));
    ir_set_to_copy(ir_value_definition(name), value);
    vec_each (use, &uses)
        reassoc_remove_unused(pass, *use);
}
