/* SPDX-License-Identifier: GPL-3.0-or-later */
/* divmod.h: the recipes of weft/reciprocal.h, as statements. */
#include "divmod.h"

#include "weft/reciprocal.h"
#include "weft/target.h"

/* The longest chain of a recipe has two multiplications, and this many quick operations. */
enum { QUICK_OPERATIONS = 5 };

struct emitter {
    struct word_machine machine;
    struct ir_builder *builder;
};

static ir_type word_type(int bits)
{
    return ir_integer_type(bits, true);
}

static union word emit_constant(const struct word_machine *machine, int64_t value)
{
    return (union word){.handle = ir_integer(word_type(machine->bits), value)};
}

static ir_value build_signed(struct ir_builder *builder, ir_value value)
{
    return ir_build_convert(builder,
                            ir_integer_type(ir_type_precision(ir_value_type(value)), false), value);
}

static ir_value build_fraction(struct ir_builder *builder, int bits, ir_value a, ir_value b)
{
    ir_type wide = word_type(2 * bits);
    ir_value scaled = ir_build_binary(builder, IR_SHIFT_LEFT, ir_build_convert(builder, wide, a),
                                      ir_integer(wide, bits));
    return ir_build_binary(builder, IR_DIVIDE, scaled, ir_build_convert(builder, wide, b));
}

static ir_value build_word_operation(struct ir_builder *builder, int bits,
                                     enum word_operation operation, ir_value a, ir_value b)
{
    static const enum ir_operation plain[] = {
        [WORD_ADD] = IR_ADD,
        [WORD_SUBTRACT] = IR_SUBTRACT,
        [WORD_MULTIPLY] = IR_MULTIPLY,
        [WORD_DIVIDE] = IR_DIVIDE,
        [WORD_AND] = IR_AND,
        [WORD_OR] = IR_OR,
        [WORD_XOR] = IR_XOR,
        [WORD_MIN] = IR_MIN,
        [WORD_SHIFT_LEFT] = IR_SHIFT_LEFT,
        [WORD_SHIFT_RIGHT] = IR_SHIFT_RIGHT,
        [WORD_AT_LEAST] = IR_GREATER_EQUAL,
    };
    switch (operation) {
    case WORD_SIGNED_SHIFT_RIGHT:
        return ir_build_binary(builder, IR_SHIFT_RIGHT, build_signed(builder, a), b);
    case WORD_HIGH_PRODUCT:
        return ir_build_high_product(builder, a, b);
    case WORD_SIGNED_HIGH_PRODUCT:
        a = build_signed(builder, a);
        return ir_build_high_product(builder, a, build_signed(builder, b));
    case WORD_LOG2:
        return ir_build_binary(builder, IR_XOR, ir_build_leading_zeros(builder, a),
                               ir_integer(word_type(bits), bits - 1));
    case WORD_FRACTION:
        return build_fraction(builder, bits, a, b);
    default:
        return ir_build_binary(builder, plain[operation], a, b);
    }
}

static union word emit_operation(const struct word_machine *machine, enum word_operation operation,
                                 union word a, union word b)
{
    struct ir_builder *builder = ((const struct emitter *)machine)->builder;
    ir_value result = build_word_operation(builder, machine->bits, operation, a.handle, b.handle);
    return (union word){.handle = ir_build_convert(builder, word_type(machine->bits), result)};
}

static struct emitter emitter_for(ir_type type, struct ir_builder *builder)
{
    int bits = ir_type_precision(type) < LANE_BITS ? LANE_BITS : ir_type_precision(type);
    bool has_fractions =
        2 * bits <= target_pointer_bits() && target_counts_leading_zeros(word_type(bits));
    return (struct emitter){{bits, has_fractions, emit_constant, emit_operation}, builder};
}

static union word emit_word(const struct emitter *emitter, ir_value value)
{
    return (union word){
        .handle = ir_build_convert(emitter->builder, word_type(emitter->machine.bits), value)};
}

bool has_reciprocals(ir_type type)
{
    return emitter_for(type, NULL).machine.bits <= target_pointer_bits();
}

/* The target's figure for a division is its worst, so it has to be well above. */
bool reciprocal_shortens_chain(ir_type type)
{
    return target_latency(IR_DIVIDE, type) >=
           2 * (2 * target_latency(IR_MULTIPLY, type) + QUICK_OPERATIONS);
}

/* A division that has been rewritten, for later ones to share. */
struct product {
    ir_value dividend, divisor;
    ir_block block;
    struct reciprocal reciprocal;
    struct word_division result;
};

typedef VEC(struct product) product_list;

static struct reciprocal reciprocal_of(const struct divmod *plan, const product_list *done,
                                       ir_value divisor)
{
    vec_each (known, done)
        if (known->divisor == divisor)
            return known->reciprocal;
    struct ir_builder builder = builder_before_loop(plan->loop);
    struct emitter emitter = emitter_for(ir_value_type(divisor), &builder);
    return reciprocal_prepare(&emitter.machine, emit_word(&emitter, divisor),
                              !ir_type_is_unsigned(ir_value_type(divisor)));
}

static struct product product_for(const struct divmod *plan, product_list *done,
                                  const struct emitter *emitter, const struct division *division)
{
    struct product product = {dividend_of(division->stmt), division->divisor,
                              .block = ir_stmt_block(division->stmt)};
    vec_each (known, done)
        if (known->dividend == product.dividend && known->divisor == product.divisor &&
            ir_block_dominates(known->block, product.block))
            return *known;
    product.reciprocal = reciprocal_of(plan, done, product.divisor);
    product.result = reciprocal_divide(&emitter->machine, &product.reciprocal,
                                       emit_word(emitter, product.dividend));
    vec_push(plan->arena, done, product);
    return product;
}

void multiply_by_reciprocals(const struct divmod *plan)
{
    product_list done = {0};
    vec_each (division, &plan->divisions) {
        if (division->counter)
            continue;
        struct ir_builder builder = ir_builder_before(division->stmt);
        struct emitter emitter = emitter_for(division->type, &builder);
        struct product product = product_for(plan, &done, &emitter, division);
        enum ir_operation operation = ir_stmt_computation(division->stmt).operation;
        struct word_division result =
            operation == IR_FLOOR_DIVIDE || operation == IR_FLOOR_REMAINDER
                ? reciprocal_round_down(&emitter.machine, &product.reciprocal, product.result)
                : product.result;
        union word wanted = gives_remainder(division->stmt) ? result.remainder : result.quotient;
        replace_stmt(division->stmt, ir_build_convert(&builder, division->type, wanted.handle));
    }
}
