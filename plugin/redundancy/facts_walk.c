/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walks the dominator tree, and finds what each operation, load and pure call is known to equal.
   A test of one load can then decide the test of another. */
#include "facts.h"
#include "weft/accesses.h"

static void translate(const struct facts *facts, struct ir_expression *expression)
{
    for (int i = 0; i < expression->count; i++)
        expression->operands[i] = facts_value(facts, expression->operands[i]);
    if (expression->memory)
        expression->memory = facts_value(facts, expression->memory);
    ir_expression_normalize(expression);
}

/* An entry that does not dominate belongs to a subtree that the walk has left. */
static ir_value look_up(const struct facts *facts, const struct ir_expression *key)
{
    ir_value name = expression_table_get(&facts->computed, key);
    bool dominates =
        name && graph_dominates(&facts->cfg->dominators,
                                ir_block_number(ir_stmt_block(ir_value_definition(name))),
                                ir_block_number(facts->block));
    return dominates ? name : NULL;
}

static ir_value stored_value(const struct facts *facts, ir_stmt writer,
                             const struct ir_expression *key)
{
    struct ir_write write;
    if (!ir_stmt_write(writer, &write) || write.kind != IR_WRITES_VALUE)
        return NULL;
    translate(facts, &write.place);
    write.place.memory = key->memory;
    return ir_expressions_match(&write.place, key) ? write.value : NULL;
}

static ir_value look_back(const struct facts *facts, ir_stmt stmt, struct ir_expression key)
{
    ir_value value = look_up(facts, &key);
    struct ir_footprint *read = key.memory && !value ? ir_footprint_read(facts->arena, stmt) : NULL;
    for (int i = 0; read && !value && i < facts->reach; i++) {
        ir_stmt writer = ir_value_definition(key.memory);
        if (!writer || ir_stmt_kind(writer) == IR_STMT_PHI)
            return NULL;
        if (ir_may_change(writer, read))
            return stored_value(facts, writer, &key);
        key.memory = facts_value(facts, ir_stmt_memory_use(writer));
        value = look_up(facts, &key);
    }
    return value;
}

static ir_value fold(struct facts *facts, ir_stmt stmt)
{
    struct ir_valuation valuation = facts_valuation(facts);
    ir_value value = ir_simplify(stmt, &valuation), result = ir_stmt_result(stmt);
    if (value || ir_stmt_kind(stmt) != IR_STMT_OPERATION ||
        ir_type_kind(ir_value_type(result)) != IR_BOOLEAN)
        return value;
    struct ir_computation comparison = ir_stmt_computation(stmt);
    enum truth truth =
        ir_is_comparison(comparison.operation) ? facts_compare(facts, &comparison) : TRUTH_UNKNOWN;
    return truth ? ir_integer(ir_value_type(result), truth == TRUTH_TRUE) : NULL;
}

static ir_value if_usable(const struct facts *facts, ir_value name, ir_value value)
{
    value = value ? facts_value(facts, value) : NULL;
    return value && value != name && ir_can_replace(name, value) ? value : NULL;
}

/* What STMT's result equals.  If nothing and IS_KEPT, later statements may come to equal it. */
static ir_value evaluate(struct facts *facts, ir_stmt stmt, bool is_kept)
{
    ir_value result = ir_stmt_result(stmt);
    if (ir_stmt_has_side_effects(stmt) || ir_stmt_memory_definition(stmt) ||
        ir_stmt_ends_block(stmt))
        return NULL;
    ir_value value = ir_copy_source(stmt) ? ir_copy_source(stmt) : fold(facts, stmt);
    struct ir_expression key;
    if (!value && ir_stmt_expression(stmt, &key)) {
        translate(facts, &key);
        value = look_back(facts, stmt, key);
        if (!value && is_kept)
            expression_table_put(facts->arena, &facts->computed, &key, result);
    }
    return if_usable(facts, result, value);
}

void facts_run_ahead(struct facts *facts, ir_edge edge)
{
    ir_block block = ir_edge_target(edge);
    facts_assume_edge(facts, edge);
    ir_stmt memory = ir_memory_phi(block);
    if (memory)
        facts_suppose(facts, ir_stmt_result(memory))->equal = ir_phi_argument(memory, edge);
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi)) {
        ir_value value = if_usable(facts, ir_stmt_result(phi), ir_phi_argument(phi, edge));
        facts_suppose(facts, ir_stmt_result(phi))->equal = value;
    }
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_result(stmt)) {
            ir_value value = evaluate(facts, stmt, false);
            facts_suppose(facts, ir_stmt_result(stmt))->equal = value;
        }
}

/* What a name equals where it is defined, it equals wherever it is used. */
static void enter(struct facts *facts, ir_block block)
{
    facts->block = block;
    if (ir_block_predecessor_count(block) == 1)
        facts_assume_edge(facts, ir_block_predecessor(block, 0));
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_result(stmt))
            facts->names[ir_name_number(ir_stmt_result(stmt))].equal = evaluate(facts, stmt, true);
}

struct pending_block {
    int number;
    int mark; /* at the end of its dominator */
};

void facts_walk(struct facts *facts, void (*visit)(ir_block block, void *data), void *data)
{
    const struct cfg *cfg = facts->cfg;
    VEC(struct pending_block) pending = {0};
    vec_push(facts->arena, &pending, ((struct pending_block){cfg->graph.entry, 0}));
    while (pending.count) {
        struct pending_block next = pending.items[--pending.count];
        facts_restore(facts, next.mark);
        if (next.number != cfg->graph.entry && next.number != cfg->graph.exit) {
            enter(facts, cfg->blocks[next.number]);
            visit(facts->block, data);
        }
        vec_each (child, &cfg->dominators.children[next.number])
            vec_push(facts->arena, &pending, ((struct pending_block){*child, facts_mark(facts)}));
    }
    facts_restore(facts, 0);
}
