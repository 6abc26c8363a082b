/* SPDX-License-Identifier: GPL-3.0-or-later */
/* known_bits.h. */
#include "known_bits.h"

enum { WORD_BITS = 64 };

static struct ir_bits make_bits(uint64_t value, uint64_t unknown)
{
    return (struct ir_bits){value & ~unknown, unknown};
}

static uint64_t possible_ones(struct ir_bits bits)
{
    return bits.value | bits.unknown;
}

static uint64_t shift_right(uint64_t word, int amount, bool is_unsigned)
{
    return is_unsigned ? word >> amount : (uint64_t)((int64_t)word >> amount);
}

struct ir_bits bits_in_type(struct ir_bits bits, ir_type type)
{
    int spare = WORD_BITS - ir_type_precision(type);
    bool is_unsigned = ir_type_is_unsigned(type);
    return make_bits(shift_right(bits.value << spare, spare, is_unsigned),
                     shift_right(bits.unknown << spare, spare, is_unsigned));
}

struct ir_bits bits_of_either(struct ir_bits a, struct ir_bits b)
{
    return make_bits(a.value, a.unknown | b.unknown | (a.value ^ b.value));
}

struct ir_bits bits_of_both(struct ir_bits a, struct ir_bits b)
{
    return make_bits(a.value | (b.value & a.unknown), a.unknown & b.unknown);
}

/* A carry is known where the least and the greatest result agree. */
static struct ir_bits between(uint64_t least, uint64_t greatest, struct ir_bits a, struct ir_bits b)
{
    return make_bits(least, a.unknown | b.unknown | (least ^ greatest));
}

static struct ir_bits difference(struct ir_bits a, struct ir_bits b)
{
    return between(a.value - possible_ones(b), possible_ones(a) - b.value, a, b);
}

static int trailing_zeros(struct ir_bits bits)
{
    return possible_ones(bits) ? __builtin_ctzll(possible_ones(bits)) : WORD_BITS;
}

static struct ir_bits product(struct ir_bits a, struct ir_bits b)
{
    int zeros = trailing_zeros(a) + trailing_zeros(b);
    return make_bits(0, zeros < WORD_BITS ? UINT64_MAX << zeros : 0);
}

static struct ir_bits shifted(enum ir_operation operation, ir_type type, struct ir_bits a,
                              struct ir_bits amount)
{
    if (amount.unknown || amount.value >= (uint64_t)ir_type_precision(type))
        return NO_KNOWN_BITS;
    if (operation == IR_SHIFT_LEFT)
        return make_bits(a.value << amount.value, a.unknown << amount.value);
    bool is_unsigned = ir_type_is_unsigned(type);
    return make_bits(shift_right(a.value, amount.value, is_unsigned),
                     shift_right(a.unknown, amount.value, is_unsigned));
}

static struct ir_bits arithmetic(enum ir_operation operation, struct ir_bits a, struct ir_bits b)
{
    switch (operation) {
    case IR_ADD:
    case IR_POINTER_ADD:
        return between(a.value + b.value, possible_ones(a) + possible_ones(b), a, b);
    case IR_SUBTRACT:
    case IR_POINTER_SUBTRACT:
        return difference(a, b);
    case IR_NEGATE:
        return difference(make_bits(0, 0), a);
    case IR_MULTIPLY:
        return product(a, b);
    default:
        return NO_KNOWN_BITS;
    }
}

struct ir_bits bits_of_operation(enum ir_operation operation, ir_type type, struct ir_bits a,
                                 struct ir_bits b)
{
    bool differ = ((a.value ^ b.value) & ~(a.unknown | b.unknown)) != 0;
    switch (operation) {
    case IR_COPY:
    case IR_CONVERT:
        return a;
    case IR_NOT:
        return make_bits(~a.value, a.unknown);
    case IR_AND:
        return make_bits(a.value & b.value,
                         (a.unknown | b.unknown) & possible_ones(a) & possible_ones(b));
    case IR_OR:
        return make_bits(a.value | b.value, (a.unknown | b.unknown) & ~(a.value | b.value));
    case IR_XOR:
        return make_bits(a.value ^ b.value, a.unknown | b.unknown);
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
        return shifted(operation, type, a, b);
    case IR_MIN:
    case IR_MAX:
        return bits_of_either(a, b);
    case IR_EQUAL:
        return differ ? make_bits(0, 0) : NO_KNOWN_BITS;
    case IR_NOT_EQUAL:
        return differ ? make_bits(1, 0) : NO_KNOWN_BITS;
    default:
        return ir_type_overflow_traps(type) ? NO_KNOWN_BITS : arithmetic(operation, a, b);
    }
}
