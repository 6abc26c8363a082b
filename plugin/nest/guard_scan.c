/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the guard that look at many values in memory; scan.c says which. */
#include "emit.h"

enum { EXPECTED_TRIPS = 8 };

struct open_scan {
    struct branch whole;
    int count;
    struct {
        struct branch branch;
        struct counted_loop loop;
        ir_value last;
        int variable;
    } levels[NEST_MAX_DIMENSIONS];
};

static struct open_scan open_scan(struct emitter *emitter, const struct scan *scan)
{
    struct open_scan open = {
        .whole = emit_if(emitter, emit_condition(emitter, &scan->condition, FIRST_COPY), 99),
        .count = scan->count};
    for (int d = 0; d < scan->count; d++) {
        const struct range *range = &scan->ranges[d];
        ir_value first = emit_bound(emitter, range, LOWER, FIRST_COPY);
        open.levels[d].last = emit_bound(emitter, range, UPPER, FIRST_COPY);
        open.levels[d].branch =
            emit_if(emitter, emit_binary(emitter, IR_LESS_EQUAL, first, open.levels[d].last), 99);
        open.levels[d].loop =
            emit_do(emitter, emit_variable(emitter, first), EXPECTED_TRIPS, LOOP_FINISHED);
        open.levels[d].variable = range->variable;
        emitter->values[range->variable] = open.levels[d].loop.current;
    }
    return open;
}

static void close_scan(struct emitter *emitter, struct open_scan *open)
{
    emit_end_block(emitter);
    for (int d = open->count - 1; d >= 0; d--) {
        emit_while(emitter, &open->levels[d].loop, 1, open->levels[d].last);
        emit_end_if(emitter, &open->levels[d].branch);
        emitter->values[open->levels[d].variable] = NULL;
    }
    emit_end_if(emitter, &open->whole);
}

static void accumulate(struct emitter *emitter, enum ir_operation operation, ir_value variable,
                       ir_value value)
{
    ir_value before = ir_build_read(&emitter->builder, variable);
    ir_build_assign(&emitter->builder, variable, emit_binary(emitter, operation, before, value));
}

ir_value emit_row_length(struct emitter *emitter, const struct variable *length)
{
    ir_value least = emit_variable(emitter, emit_index(emitter, INT64_MAX));
    ir_value most = emit_variable(emitter, emit_index(emitter, INT64_MIN)), ends[2];
    struct open_scan open = open_scan(emitter, length->rows);
    for (int i = 0; i < 2; i++) {
        struct ir_place place = {emit_pointer(emitter, length->operands[i]), 0, length->cell, 1};
        ends[i] = emit_convert(emitter, emitter->offset_type,
                               ir_build_load(&emitter->builder, &place, NULL));
    }
    ir_value bytes = emit_convert(emitter, emitter->index_type,
                                  emit_binary(emitter, IR_SUBTRACT, ends[0], ends[1]));
    accumulate(emitter, IR_MIN, least, bytes);
    accumulate(emitter, IR_MAX, most, bytes);
    close_scan(emitter, &open);
    bytes = ir_build_read(&emitter->builder, least);
    emit_require(emitter,
                 emit_binary(emitter, IR_EQUAL, bytes, ir_build_read(&emitter->builder, most)));
    return bytes;
}

static ir_value value_to_check(struct emitter *emitter, const struct magnitude_check *check)
{
    const struct expression *node = check->value;
    if (node->kind == EXPRESSION_LOAD)
        return emit_load(emitter, &check->access, NULL);
    if (node->kind == EXPRESSION_VALUE)
        return node->value;
    return emit_operation(emitter, node->operation, node->type, node->operands[0]->value, NULL,
                          NULL);
}

void emit_magnitude_check(struct emitter *emitter, const struct magnitude_check *check)
{
    ir_type type = check->value->type;
    ir_value limit = emit_operation(emitter, IR_TO_REAL, type,
                                    emit_index(emitter, INT64_C(1) << check->bits), NULL, NULL);
    ir_value any_large = emit_variable(emitter, ir_zero(ir_boolean_type()));
    struct open_scan open = open_scan(emitter, &check->scan);
    ir_value size =
        emit_operation(emitter, IR_ABS, type, value_to_check(emitter, check), NULL, NULL);
    accumulate(emitter, IR_OR, any_large,
               emit_binary(emitter, IR_UNORDERED_GREATER_EQUAL, size, limit));
    close_scan(emitter, &open);
    emit_require(emitter, emit_operation(emitter, IR_NOT, ir_boolean_type(),
                                         ir_build_read(&emitter->builder, any_large), NULL, NULL));
}
