/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Index arithmetic, conditions and bounds, with local value numbering. */
#include "emit.h"

#include <stdlib.h>
#include <string.h>

#include "weft/target.h"

ir_value *emit_known_slot(struct emitter *emitter, const struct ir_computation *computation,
                          ir_type type)
{
    for (int i = emitter->known.count - 1; i >= 0; i--) {
        struct known_value *known = &emitter->known.items[i];
        if (known->result && known->computation.operation == computation->operation &&
            known->type == type &&
            memcmp(known->computation.operands, computation->operands,
                   sizeof computation->operands) == 0)
            return &known->result;
    }
    vec_push(emitter->arena, &emitter->known, ((struct known_value){*computation, type, NULL}));
    return &vec_last(&emitter->known).result;
}

ir_value emit_operation(struct emitter *emitter, enum ir_operation operation, ir_type type,
                        ir_value a, ir_value b, ir_value c)
{
    struct ir_computation computation = {operation, 1 + (b != NULL) + (c != NULL), {a, b, c}};
    ir_value *slot = emit_known_slot(emitter, &computation, type);
    if (!*slot)
        *slot = ir_build_operation(&emitter->builder, type, &computation);
    return *slot;
}

ir_value emit_binary(struct emitter *emitter, enum ir_operation operation, ir_value a, ir_value b)
{
    if (!a)
        return b;
    ir_type type = ir_is_comparison(operation) ? ir_mask_type(ir_value_type(a)) : ir_value_type(a);
    return emit_operation(emitter, operation, type, a, b, NULL);
}

ir_value emit_convert(struct emitter *emitter, ir_type type, ir_value value)
{
    return ir_types_match(type, ir_value_type(value))
               ? value
               : emit_operation(emitter, IR_CONVERT, type, value, NULL, NULL);
}

/* GCC would take apart flags that do not fit in one vector, and each mask that meets them. */
static ir_type flag_type(int lanes)
{
    int bits = 32;
    while (bits > 8 && target_lanes(ir_integer_type(bits, false)) < lanes)
        bits /= 2;
    return ir_integer_type(bits, false);
}

ir_value emit_splat(struct emitter *emitter, ir_value value, int lanes)
{
    if (lanes == 1 || ir_value_is_vector(value))
        return value;
    if (ir_type_kind(ir_value_type(value)) == IR_BOOLEAN) {
        ir_value flags = emit_splat(emitter, emit_convert(emitter, flag_type(lanes), value), lanes);
        return emit_binary(emitter, IR_GREATER, flags, ir_zero(ir_value_type(flags)));
    }
    struct ir_computation splat = {IR_COPY, 1, {value}};
    ir_value *slot = emit_known_slot(emitter, &splat, ir_vector_type(ir_value_type(value), lanes));
    if (!*slot)
        *slot = ir_build_splat(&emitter->builder, value, lanes);
    return *slot;
}

ir_value emit_index(struct emitter *emitter, int64_t value)
{
    return ir_integer(emitter->index_type, value);
}

static ir_value emit_affine(struct emitter *emitter, struct affine function)
{
    ir_value sum = NULL;
    each_term (term, &function)
        sum = emit_binary(emitter, IR_ADD, sum,
                          emit_binary(emitter, IR_MULTIPLY, emitter->values[term->variable],
                                      emit_index(emitter, term->coefficient)));
    return emit_binary(emitter, IR_ADD, sum, emit_index(emitter, function.constant));
}

static int depth_of(const struct emitter *emitter, const struct monomial *term)
{
    int depth = 0;
    for (int i = 0; i < term->degree; i++)
        depth =
            emitter->depths[term->factors[i]] > depth ? emitter->depths[term->factors[i]] : depth;
    return depth;
}

/* Sums and products go from the outside in, so that their first parts are loop invariants. */
ir_value emit_polynomial(struct emitter *emitter, polynomial value)
{
    ir_value sum = NULL;
    for (int depth = 0; depth <= emitter->depth; depth++)
        each_term (term, value) {
            if (depth_of(emitter, term) != depth)
                continue;
            ir_value product = term->coefficient == 1 && term->degree > 0
                                   ? NULL
                                   : ir_integer(emitter->offset_type, term->coefficient);
            for (int level = 0; level <= depth; level++)
                for (int i = 0; i < term->degree; i++)
                    if (emitter->depths[term->factors[i]] == level) {
                        ir_value factor = emit_convert(emitter, emitter->offset_type,
                                                       emitter->values[term->factors[i]]);
                        product =
                            product ? emit_binary(emitter, IR_MULTIPLY, factor, product) : factor;
                    }
            sum = emit_binary(emitter, IR_ADD, sum, product);
        }
    return sum ? sum : ir_zero(emitter->offset_type);
}

ir_value emit_pointer_add(struct emitter *emitter, ir_value pointer, ir_value bytes)
{
    return emit_operation(emitter, IR_POINTER_ADD, ir_pointer_type(), pointer,
                          emit_convert(emitter, emitter->offset_type, bytes), NULL);
}

ir_value emit_pointer(struct emitter *emitter, polynomial address)
{
    polynomial offset = address;
    int base = nest_take_base(emitter->nest, &offset);
    if (base == NO_VARIABLE)
        return emit_convert(emitter, ir_pointer_type(), emit_polynomial(emitter, address));
    return emit_pointer_add(emitter, emitter->values[base], emit_polynomial(emitter, offset));
}

/* CONSTRAINT for the copy in which it is hardest, or easiest, to meet. */
static struct affine for_copies(const struct emitter *emitter, struct affine constraint,
                                enum reach reach)
{
    for (int role = 0; role < 2 && reach != FIRST_COPY; role++) {
        const struct open_jam *open = &emitter->jams[role];
        int64_t change =
            affine_coefficient(&constraint, open->variable) * (jam_factor(&open->jam) - 1);
        constraint.constant += (change < 0) == (reach == EVERY_COPY) ? change : 0;
    }
    return constraint;
}

ir_value emit_condition(struct emitter *emitter, const polyhedron *constraints, enum reach reach)
{
    ir_value all = NULL;
    vec_each (each, constraints) {
        struct affine constraint = for_copies(emitter, *each, reach);
        ir_value least = emit_index(emitter, -constraint.constant);
        constraint.constant = 0;
        all = emit_binary(
            emitter, IR_AND, all,
            emit_binary(emitter, IR_GREATER_EQUAL, emit_affine(emitter, constraint), least));
    }
    return all ? all : ir_one(ir_boolean_type());
}

static ir_value floor_quotient(struct emitter *emitter, struct affine dividend, int64_t divisor)
{
    ir_value value = emit_affine(emitter, dividend);
    if (divisor == 1)
        return value;
    if (divisor & (divisor - 1))
        return emit_binary(emitter, IR_FLOOR_DIVIDE, value, emit_index(emitter, divisor));
    return emit_binary(emitter, IR_SHIFT_RIGHT, value,
                       emit_index(emitter, __builtin_ctzll((uint64_t)divisor)));
}

static ir_value tightest_bound(struct emitter *emitter, const polyhedron *constraints, int variable,
                               enum side side, enum reach reach)
{
    ir_value tightest = NULL;
    vec_each (constraint, constraints) {
        if (!constraint_bounds(constraint, variable, side))
            continue;
        int64_t step = llabs(affine_coefficient(constraint, variable));
        struct affine rest = for_copies(emitter, affine_without(*constraint, variable), reach);
        if (side == LOWER)
            rest = affine_offset(affine_scale(rest, -1), step - 1);
        tightest = emit_binary(emitter, side == LOWER ? IR_MAX : IR_MIN, tightest,
                               floor_quotient(emitter, rest, step));
    }
    return tightest;
}

ir_value emit_bound(struct emitter *emitter, const struct range *range, enum side side,
                    enum reach reach)
{
    ir_value loosest = NULL;
    vec_each (choice, &range->choices[side])
        loosest = emit_binary(emitter, side == LOWER ? IR_MIN : IR_MAX, loosest,
                              tightest_bound(emitter, choice, range->variable, side, reach));
    ir_value common = tightest_bound(emitter, &range->common, range->variable, side, reach);
    return loosest ? emit_binary(emitter, side == LOWER ? IR_MAX : IR_MIN, common, loosest)
                   : common;
}
