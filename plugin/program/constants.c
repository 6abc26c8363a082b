/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Evaluating jump functions. */
#include "constants.h"

#include "weft/jumps.h"
#include "weft/simplify.h"

enum { MAX_EVALUATION_STEPS = 64 };

struct evaluation {
    const struct activation *activation;
    ir_value_list parameters;
    int *steps_left;
};

static ir_value evaluate(struct evaluation *evaluation, ir_value value);

static ir_value look_up(ir_value name, void *data)
{
    const ir_substitution_list *known = data;
    vec_each (pair, known)
        if (pair->name == name)
            return pair->value;
    return name;
}

static ir_value evaluate_parameter(const struct evaluation *evaluation, ir_value name)
{
    for (int i = 0; i < evaluation->parameters.count && i < MAX_SURVEYED_PARAMETERS; i++)
        if (evaluation->parameters.items[i] == name)
            return evaluation->activation->parameters->values[i];
    return NULL;
}

/* The constant that all of VALUES have. */
static ir_value evaluate_alike(struct evaluation *evaluation, const ir_value_list *values)
{
    ir_value common = NULL;
    vec_each (value, values) {
        ir_value constant = *value ? evaluate(evaluation, *value) : NULL;
        if (!constant || (common && !ir_values_match(common, constant)))
            return NULL;
        common = constant;
    }
    return common;
}

static ir_value evaluate_phi(struct evaluation *evaluation, ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    ir_value_list arguments = {0};
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        vec_push(evaluation->activation->program->arena, &arguments,
                 ir_phi_argument(phi, ir_block_predecessor(block, i)));
    return evaluate_alike(evaluation, &arguments);
}

static struct constants evaluate_arguments(struct evaluation *evaluation, ir_stmt call,
                                           uint64_t wanted)
{
    struct constants arguments = {0};
    for (int i = 0; i < ir_call_argument_count(call) && i < MAX_SURVEYED_PARAMETERS; i++) {
        ir_value value = wanted >> i & 1 ? evaluate(evaluation, ir_call_argument(call, i)) : NULL;
        if (value) {
            arguments.values[i] = value;
            arguments.known |= UINT64_C(1) << i;
        }
    }
    return arguments;
}

static ir_value_list returned_values(struct arena *arena)
{
    ir_value_list values = {0};
    for (int i = 0; i < ir_block_predecessor_count(ir_exit_block()); i++) {
        ir_stmt last = ir_last_stmt(ir_edge_source(ir_block_predecessor(ir_exit_block(), i)));
        ir_value value = NULL;
        if (last)
            ir_stmt_returns(last, &value);
        vec_push(arena, &values, value);
    }
    return values;
}

/* The return jump function. */
static ir_value evaluate_call(struct evaluation *evaluation, ir_stmt call)
{
    struct program *program = evaluation->activation->program;
    ir_function callee = ir_call_callee(evaluation->activation->part, call);
    if (!callee || ir_clone_obstacle(callee) > IR_IS_NOCLONE ||
        ir_function_is_specialized(callee) || !ir_call_fits(call, callee))
        return NULL;
    struct constants arguments = evaluate_arguments(evaluation, call, UINT64_MAX);
    struct ir_visit visit = ir_peek(callee);
    struct evaluation inner = {&(struct activation){program, callee, &arguments},
                               ir_function_parameters(program->arena), evaluation->steps_left};
    ir_value_list results = returned_values(program->arena);
    ir_value result = evaluate_alike(&inner, &results);
    ir_unpeek(visit);
    return result;
}

static ir_value evaluate(struct evaluation *evaluation, ir_value value)
{
    if (ir_name_number(value) < 0)
        return ir_value_is_portable(value) ? value : NULL;
    ir_stmt definition = ir_value_definition(value);
    if (!definition)
        return evaluate_parameter(evaluation, value);
    if (--*evaluation->steps_left < 0)
        return NULL;
    if (ir_stmt_kind(definition) == IR_STMT_PHI)
        return evaluate_phi(evaluation, definition);
    if (ir_stmt_kind(definition) == IR_STMT_CALL)
        return evaluate_call(evaluation, definition);
    /* The folder cannot be reentered, so the operands are evaluated first. */
    ir_value_list operands = ir_stmt_uses(evaluation->activation->program->arena, definition);
    ir_substitution_list known = {0};
    vec_each (operand, &operands) {
        ir_value constant = evaluate(evaluation, *operand);
        if (!constant)
            return NULL;
        vec_push(evaluation->activation->program->arena, &known,
                 ((struct ir_substitution){*operand, constant}));
    }
    ir_value result = ir_simplify(definition, &(struct ir_valuation){look_up, &known, false});
    return result && ir_value_is_portable(result) ? result : NULL;
}

ir_value constant_value(const struct activation *activation, ir_value value)
{
    int steps = MAX_EVALUATION_STEPS;
    return evaluate(&(struct evaluation){activation,
                                         ir_function_parameters(activation->program->arena),
                                         &steps},
                    value);
}

struct constants constant_arguments(const struct activation *activation, ir_stmt call,
                                    uint64_t wanted)
{
    int steps = MAX_EVALUATION_STEPS;
    return evaluate_arguments(
        &(struct evaluation){activation, ir_function_parameters(activation->program->arena),
                             &steps},
        call, wanted);
}
