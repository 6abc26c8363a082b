/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/induction.h: computing the fixed nodes of a loop's DAG before the loop. */
#include "induction_model.h"

#include "weft/arithmetic.h"

struct rebuilding {
    struct arena *arena;
    struct ir_builder *builder;
    struct pointer_map values;
};

static ir_value build(struct rebuilding *rebuilding, dag_ref node, ir_type type);

/* In an unsigned type, since the terms are not added in the order of the source. */
static ir_value build_polynomial(struct rebuilding *rebuilding, dag_ref node)
{
    struct ir_builder *builder = rebuilding->builder;
    ir_type type = ir_integer_type(node->bits, true);
    bool is_sum = node->kind == DAG_SUM;
    ir_value result = ir_integer(type, is_sum ? (int64_t)node->constant : 1);
    for (int i = 0; i < node->count; i++) {
        ir_value term =
            ir_build_binary(builder, IR_MULTIPLY, build(rebuilding, node->sons[i].node, type),
                            ir_integer(type, (int64_t)node->sons[i].factor));
        result = ir_build_binary(builder, is_sum ? IR_ADD : IR_MULTIPLY, term, result);
    }
    return result;
}

static ir_value build_operation(struct rebuilding *rebuilding, dag_ref node)
{
    const struct signature *label = node->label;
    struct ir_computation computation = {.operation = label->operation, .count = node->count};
    for (int i = 0; i < node->count; i++)
        computation.operands[i] = build(rebuilding, node->sons[i].node, label->operands[i]);
    return ir_build_operation(rebuilding->builder, label->result, &computation);
}

static ir_value build(struct rebuilding *rebuilding, dag_ref node, ir_type type)
{
    ir_value value = pointer_map_get(&rebuilding->values, node);
    if (!value) {
        value = node->kind == DAG_SYMBOL      ? (ir_value)node->label
                : node->kind == DAG_OPERATION ? build_operation(rebuilding, node)
                                              : build_polynomial(rebuilding, node);
        pointer_map_put(rebuilding->arena, &rebuilding->values, node, value);
    }
    return ir_build_convert(rebuilding->builder, type, value);
}

ir_value induction_build_start(struct induction *induction, struct ir_builder *builder,
                               ir_value value)
{
    struct dag_progression progression;
    induction_progression(induction, value, &progression);
    struct rebuilding rebuilding = {.arena = induction->arena, .builder = builder};
    return build(&rebuilding, progression.start, ir_value_type(value));
}

ir_value induction_build_step(struct induction *induction, struct ir_builder *builder,
                              ir_value value)
{
    struct dag_progression progression;
    induction_progression(induction, value, &progression);
    struct rebuilding rebuilding = {.arena = induction->arena, .builder = builder};
    return build(&rebuilding, progression.step, ir_integer_type(progression.step->bits, true));
}
