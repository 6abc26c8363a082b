/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One statement, for each copy of the open jams.  A value is a vector if it changes with the
   lanes and a scalar otherwise.

   What the source computes under a condition must not trap outside it.  Scalar code branches
   around it.  Vector code masks its loads, and gives its other operations a one in each lane
   that is switched off. */
#include "emit.h"

#include <assert.h>

struct evaluation {
    struct emitter *emitter;
    const struct piece *piece;
    const struct step *steps;
    struct copy copy;
    int lanes;
    ir_value *values; /* by step; null until computed */
    ir_value mask;    /* the lanes that count; null for all */
};

static ir_value evaluate(struct evaluation *evaluation, int index);

static bool is_boolean(ir_type type)
{
    return ir_type_kind(type) == IR_BOOLEAN;
}

static ir_value index_in_lane(struct evaluation *evaluation, polynomial index, ir_type type,
                              int lane)
{
    struct emitter *emitter = evaluation->emitter;
    struct arena *arena = emitter->nest->arena;
    for (int role = 0; role < 2; role++) {
        int variable = emitter->jams[role].variable,
            offset = evaluation->copy.offsets[role] + role * lane;
        if (offset != 0)
            index = polynomial_substitute(
                arena, index, variable,
                polynomial_offset(arena, polynomial_variable(arena, variable), offset));
    }
    return emit_convert(emitter, type, emit_polynomial(emitter, index));
}

static ir_value reinterpret(struct emitter *emitter, ir_type type, ir_value value)
{
    if (ir_types_match(type, ir_value_type(value)))
        return value;
    return emit_operation(emitter, ir_value_is_vector(value) ? IR_REINTERPRET : IR_CONVERT, type,
                          value, NULL, NULL);
}

static ir_value of_index(struct evaluation *evaluation, const struct expression *node)
{
    struct emitter *emitter = evaluation->emitter;
    polynomial index = piece_translate(emitter->nest, evaluation->piece, node->index);
    int variable = emitter->jams[1].variable, lanes = evaluation->lanes;
    if (lanes == 1 || !polynomial_mentions(index, variable))
        return index_in_lane(evaluation, index, node->type, 0);
    ir_type wrapping = ir_integer_type(ir_type_precision(node->type), true);
    ir_value elements[MAX_LANES];
    int64_t step = 0;
    bool is_linear = polynomial_is_constant(
        polynomial_coefficient(emitter->nest->arena, index, variable), &step);
    for (int lane = 0; lane < lanes; lane++)
        elements[lane] = is_linear
                             ? ir_integer(wrapping, (int64_t)((uint64_t)step * (uint64_t)lane))
                             : index_in_lane(evaluation, index, wrapping, lane);
    ir_value vector = ir_build_vector(&emitter->builder, elements, lanes);
    if (is_linear)
        vector = emit_binary(
            emitter, IR_ADD,
            emit_splat(emitter, index_in_lane(evaluation, index, wrapping, 0), lanes), vector);
    return reinterpret(emitter, ir_vector_type(node->type, lanes), vector);
}

static bool needs_condition(const struct step *step)
{
    return !step->certain && expression_may_trap(step->expression);
}

/* Whether anything still to be computed for step INDEX needs its condition. */
static bool is_risky(const struct evaluation *evaluation, int index, bool *seen)
{
    const struct step *step = &evaluation->steps[index];
    if (evaluation->values[index] || step->certain || seen[index])
        return false;
    seen[index] = true;
    bool risky = needs_condition(step);
    for (int i = 0; i < step->expression->count; i++)
        risky = risky || is_risky(evaluation, step->operands[i], seen);
    return risky;
}

static bool arm_is_risky(const struct evaluation *evaluation, int index)
{
    return is_risky(
        evaluation, index,
        arena_array(evaluation->emitter->arena, bool, evaluation->piece->statement->steps.count));
}

/* A copy of EVALUATION for code under a condition, whose results are no use outside it. */
static struct evaluation under_condition(const struct evaluation *evaluation)
{
    struct evaluation inner = *evaluation;
    inner.values = arena_copy(evaluation->emitter->arena, evaluation->values,
                              (size_t)evaluation->piece->statement->steps.count * sizeof(ir_value));
    return inner;
}

static ir_value negation(struct emitter *emitter, ir_value condition)
{
    return emit_operation(emitter, IR_NOT, ir_value_type(condition), condition, NULL, NULL);
}

static struct evaluation under_mask(const struct evaluation *evaluation, ir_value condition)
{
    struct evaluation inner = under_condition(evaluation);
    inner.mask = emit_binary(inner.emitter, IR_AND, inner.mask,
                             emit_splat(inner.emitter, condition, inner.lanes));
    return inner;
}

static ir_value select_by_branch(struct evaluation *evaluation, const struct step *step,
                                 ir_value condition)
{
    struct emitter *emitter = evaluation->emitter;
    ir_value result = ir_new_variable(step->expression->type);
    emit_flush(emitter);
    int cached = emitter->cached.count;
    struct branch branch = emit_if(emitter, condition, 50);
    for (int arm = 1; arm <= 2; arm++) {
        struct evaluation inner = under_condition(evaluation);
        ir_build_assign(
            &emitter->builder, result,
            emit_convert(emitter, step->expression->type, evaluate(&inner, step->operands[arm])));
        emitter->cached.count = cached;
        (arm == 1 ? emit_else : emit_end_if)(emitter, &branch);
    }
    return ir_build_read(&emitter->builder, result);
}

static ir_value of_select(struct evaluation *evaluation, const struct step *step)
{
    struct emitter *emitter = evaluation->emitter;
    ir_value condition = evaluate(evaluation, step->operands[0]), arms[2];
    bool risky[] = {arm_is_risky(evaluation, step->operands[1]),
                    arm_is_risky(evaluation, step->operands[2])};
    if (evaluation->lanes == 1 && (risky[0] || risky[1]))
        return select_by_branch(evaluation, step, condition);
    for (int arm = 0; arm < 2; arm++) {
        struct evaluation masked =
            risky[arm] ? under_mask(evaluation, arm ? negation(emitter, condition) : condition)
                       : *evaluation;
        arms[arm] = evaluate(&masked, step->operands[arm + 1]);
    }
    int lanes =
        ir_value_is_vector(condition) || ir_value_is_vector(arms[0]) || ir_value_is_vector(arms[1])
            ? evaluation->lanes
            : 1;
    condition = emit_splat(emitter, condition, lanes);
    for (int arm = 0; arm < 2; arm++)
        arms[arm] = emit_splat(emitter, arms[arm], lanes);
    if (!is_boolean(step->expression->type))
        return emit_operation(emitter, IR_SELECT, ir_vector_type(step->expression->type, lanes),
                              condition, arms[0], arms[1]);
    return emit_binary(emitter, IR_OR, emit_binary(emitter, IR_AND, condition, arms[0]),
                       emit_binary(emitter, IR_AND, negation(emitter, condition), arms[1]));
}

/* The operands of STEP, all vectors if one is; returns their lanes. */
static int evaluate_operands(struct evaluation *evaluation, const struct step *step,
                             ir_value *operands)
{
    struct emitter *emitter = evaluation->emitter;
    const struct expression *node = step->expression;
    int lanes = 1;
    for (int i = 0; i < node->count; i++) {
        operands[i] = evaluate(evaluation, step->operands[i]);
        lanes = ir_value_is_vector(operands[i]) ? evaluation->lanes : lanes;
    }
    bool shifts = expression_is(node, IR_SHIFT_LEFT) || expression_is(node, IR_SHIFT_RIGHT);
    for (int i = 0; i < (shifts ? 1 : node->count) && lanes > 1; i++) {
        operands[i] = emit_splat(emitter, operands[i], lanes);
        ir_type type = ir_value_type(operands[i]);
        if (evaluation->mask && needs_condition(step))
            operands[i] = emit_operation(emitter, IR_SELECT, type, evaluation->mask, operands[i],
                                         ir_one(type));
    }
    return lanes;
}

static ir_value convert_lanes(struct emitter *emitter, const struct expression *node, ir_type type,
                              ir_value operand)
{
    if (is_boolean(node->operands[0]->type))
        return emit_operation(emitter, IR_SELECT, type, operand, ir_one(type), ir_zero(type));
    struct ir_computation conversion = {IR_CONVERT, 1, {operand}};
    ir_value *slot = emit_known_slot(emitter, &conversion, type);
    if (!*slot)
        *slot = ir_build_convert_lanes(&emitter->builder, type, operand);
    return *slot;
}

/* Signed arithmetic may overflow where the source did not run it, or ran it in another order. */
static bool must_wrap(const struct evaluation *evaluation, const struct step *step)
{
    const struct expression *node = step->expression;
    return ir_type_overflow_is_undefined(node->type) &&
           ((node->operation >= IR_ADD && node->operation <= IR_NEGATE) ||
            node->operation == IR_ABS) &&
           (!step->certain || (evaluation->piece->statement->reorderable &&
                               node == evaluation->piece->statement->value));
}

static ir_value in_wrapping_type(struct emitter *emitter, const struct expression *node, int lanes,
                                 ir_value *operands)
{
    ir_type wrapping = ir_vector_type(ir_integer_type(ir_type_precision(node->type), true), lanes);
    for (int i = 0; i < node->count; i++)
        operands[i] = reinterpret(emitter, wrapping, operands[i]);
    return reinterpret(
        emitter, ir_vector_type(node->type, lanes),
        emit_operation(emitter, node->operation, wrapping, operands[0], operands[1], NULL));
}

/* As max(x, -x), without overflow.  GCC 12 loses an ABSU_EXPR that it has to take apart. */
static ir_value integer_magnitude(struct emitter *emitter, const struct expression *node, int lanes,
                                  ir_value operand)
{
    ir_type wrapping = ir_vector_type(ir_integer_type(ir_type_precision(node->type), true), lanes);
    ir_value negated = emit_operation(emitter, IR_NEGATE, wrapping,
                                      reinterpret(emitter, wrapping, operand), NULL, NULL);
    return reinterpret(emitter, ir_vector_type(node->type, lanes),
                       emit_binary(emitter, IR_MAX, operand,
                                   reinterpret(emitter, ir_value_type(operand), negated)));
}

/* GCC expands the vector form of isless() and the like to an instruction that signals on a NaN. */
static ir_value compare_quietly(struct emitter *emitter, enum ir_operation operation,
                                const ir_value *operands)
{
    ir_type type = ir_value_type(operands[0]);
    ir_value unordered = emit_binary(emitter, IR_UNORDERED, operands[0], operands[1]), numbers[2];
    for (int i = 0; i < 2; i++)
        numbers[i] =
            emit_operation(emitter, IR_SELECT, type, unordered, ir_zero(type), operands[i]);
    return emit_binary(
        emitter, IR_OR, unordered,
        emit_binary(emitter, operation - IR_UNORDERED_LESS + IR_LESS, numbers[0], numbers[1]));
}

static ir_value logic_in_lanes(struct emitter *emitter, const struct expression *node,
                               const ir_value *operands)
{
    if (node->operation >= IR_UNORDERED_LESS && node->operation <= IR_UNORDERED_EQUAL &&
        ir_operation_may_trap(IR_LESS, node->operands[0]->type, NULL))
        return compare_quietly(emitter, node->operation, operands);
    return emit_operation(emitter, node->operation, ir_mask_type(ir_value_type(operands[0])),
                          operands[0], operands[1], NULL);
}

/* When GCC 12 packs scalar copies into a vector, it folds (double)(float)x to x. */
static bool narrows_real(const struct expression *node)
{
    return ir_type_kind(node->type) == IR_REAL && expression_is(node, IR_CONVERT) &&
           ir_type_size(node->type) < ir_type_size(node->operands[0]->type);
}

/* Its vectorizer also fuses an a * b - c beside an a * b + c, even where it must not. */
static void keep_products_apart(struct emitter *emitter, const struct expression *node,
                                ir_value *operands)
{
    if (ir_type_kind(node->type) != IR_REAL || !expression_is(node, IR_SUBTRACT) ||
        ir_may_fuse_reals())
        return;
    for (int i = 0; i < 2; i++)
        if (expression_is(node->operands[i], IR_MULTIPLY))
            operands[i] =
                emit_operation(emitter, IR_PARENTHESIZE, node->type, operands[i], NULL, NULL);
}

static ir_value of_operation(struct evaluation *evaluation, const struct step *step)
{
    struct emitter *emitter = evaluation->emitter;
    const struct expression *node = step->expression;
    ir_value operands[IR_MAX_OPERANDS] = {0};
    int lanes = evaluate_operands(evaluation, step, operands);
    if (is_boolean(node->type) && lanes > 1)
        return logic_in_lanes(emitter, node, operands);
    ir_type type = ir_vector_type(node->type, lanes);
    if (lanes > 1 && node->operation >= IR_CONVERT && node->operation <= IR_TO_INTEGER)
        return convert_lanes(emitter, node, type, operands[0]);
    bool wraps = must_wrap(evaluation, step);
    if (node->operation == IR_ABS ? wraps : node->operation == IR_ABS_UNSIGNED && lanes > 1)
        return integer_magnitude(emitter, node, lanes, operands[0]);
    if (wraps)
        return in_wrapping_type(emitter, node, lanes, operands);
    if (lanes == 1)
        keep_products_apart(emitter, node, operands);
    ir_value result =
        emit_operation(emitter, node->operation, type, operands[0], operands[1], operands[2]);
    return lanes == 1 && emitter->makes_copies && narrows_real(node)
               ? ir_build_separate_copy(&emitter->builder, result)
               : result;
}

static ir_value compute(struct evaluation *evaluation, const struct step *step)
{
    struct emitter *emitter = evaluation->emitter;
    const struct expression *node = step->expression;
    ir_value operands[IR_MAX_OPERANDS] = {0};
    switch (node->kind) {
    case EXPRESSION_VALUE:
        return node->value;
    case EXPRESSION_INDEX:
        return of_index(evaluation, node);
    case EXPRESSION_TEST:
        return evaluate(evaluation, step->operands[0]);
    case EXPRESSION_LOAD: {
        struct access access = emit_access_of_copy(
            emitter, &evaluation->piece->accesses[step->access], evaluation->copy);
        return emit_load(emitter, &access, needs_condition(step) ? evaluation->mask : NULL);
    }
    case EXPRESSION_CALL:
        evaluate_operands(evaluation, step, operands);
        return ir_build_call(&emitter->builder, node->origin, operands);
    default:
        return node->operation == IR_SELECT ? of_select(evaluation, step)
                                            : of_operation(evaluation, step);
    }
}

static ir_value evaluate(struct evaluation *evaluation, int index)
{
    const struct step *step = &evaluation->steps[index];
    assert(evaluation->steps);
    if (!evaluation->values[index]) {
        struct ir_builder *builder = &evaluation->emitter->builder;
        ir_location outer = builder->location;
        if (step->expression->origin && ir_stmt_location(step->expression->origin))
            builder->location = ir_stmt_location(step->expression->origin);
        evaluation->values[index] = compute(evaluation, step);
        builder->location = outer;
    }
    return evaluation->values[index];
}

static void assign(struct evaluation *evaluation)
{
    const struct piece *piece = evaluation->piece;
    ir_value value = evaluate(evaluation, piece->statement->value_step);
    if (!piece_target(piece))
        return;
    struct access target =
        emit_access_of_copy(evaluation->emitter, piece_target(piece), evaluation->copy);
    emit_store(evaluation->emitter, &target, value, evaluation->mask);
}

static void emit_one_copy(struct evaluation *evaluation)
{
    struct emitter *emitter = evaluation->emitter;
    const struct statement *statement = evaluation->piece->statement;
    if (!statement->predicate) {
        assign(evaluation);
        return;
    }
    ir_value condition = evaluate(evaluation, statement->predicate_step);
    if (evaluation->lanes > 1) {
        struct evaluation masked = under_mask(evaluation, condition);
        assign(&masked);
        return;
    }
    emit_flush(emitter);
    struct branch branch = emit_if(emitter, condition, 50);
    assign(evaluation);
    emit_end_block(emitter);
    emit_end_if(emitter, &branch);
}

static struct evaluation evaluation_of(struct emitter *emitter, const struct piece *piece, int copy)
{
    const struct statement *statement = piece->statement;
    return (struct evaluation){emitter,
                               piece,
                               statement->steps.items,
                               emit_copy(emitter, copy),
                               emitter->jams[1].jam.lanes,
                               arena_array(emitter->arena, ir_value, statement->steps.count),
                               NULL};
}

/* A call in the loop, however rare, would drive the accumulators out of their registers. */
static void note_domain_errors(struct emitter *emitter, const struct piece *piece)
{
    ir_value failed = NULL;
    for (int i = 0; i < emit_copy_count(emitter); i++) {
        struct evaluation evaluation = evaluation_of(emitter, piece, i);
        failed = emit_binary(emitter, IR_OR, failed,
                             piece->statement->predicate
                                 ? evaluate(&evaluation, piece->statement->predicate_step)
                                 : ir_one(ir_boolean_type()));
    }
    if (ir_value_is_vector(failed))
        failed = ir_build_any(&emitter->builder, failed);
    ir_build_assign(&emitter->builder, emitter->domain_error,
                    emit_binary(emitter, IR_OR,
                                ir_build_read(&emitter->builder, emitter->domain_error), failed));
    emitter->domain_error_piece = piece;
}

void emit_domain_error(struct emitter *emitter)
{
    if (!emitter->domain_error_piece)
        return;
    struct evaluation evaluation = evaluation_of(emitter, emitter->domain_error_piece, 0);
    struct branch branch =
        emit_if(emitter, ir_build_read(&emitter->builder, emitter->domain_error), 1);
    assign(&evaluation);
    emit_end_if(emitter, &branch);
}

void emit_piece(struct emitter *emitter, const struct piece *piece)
{
    const struct statement *statement = piece->statement;
    if (statement->location)
        emitter->builder.location = statement->location;
    if (!statement->target && !statement->errno_write) {
        note_domain_errors(emitter, piece);
        return;
    }
    vec_each (step, &statement->steps)
        if (step->expression->access && step->certain)
            emit_load_transposed(emitter, &piece->accesses[step->access]);
    for (int i = 0; i < emit_copy_count(emitter); i++) {
        struct evaluation evaluation = evaluation_of(emitter, piece, i);
        emit_one_copy(&evaluation);
    }
}
