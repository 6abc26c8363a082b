/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/reciprocal.h.  With N bits in a word, there are two recipes, neither with a branch.

   Where a division of 2N bits is cheap, the reciprocal is rounded up to N + 1 bits, which makes
   every quotient exact (Granlund and Montgomery's method).  Otherwise it is rounded down to N bits,
   the quotient is at most one too small, and the remainder shows when it is (Barrett's). */
#include "weft/reciprocal.h"

typedef union word word;
typedef const struct word_machine *machine;

static word apply(machine m, word a, enum word_operation operation, word b)
{
    return m->operate(m, operation, a, b);
}

static word apply_constant(machine m, word a, enum word_operation operation, int64_t b)
{
    return apply(m, a, operation, m->constant(m, b));
}

/* All ones if A is negative, and otherwise zero. */
static word sign_mask(machine m, word a)
{
    return apply_constant(m, a, WORD_SIGNED_SHIFT_RIGHT, m->bits - 1);
}

static word negate_if(machine m, word mask, word a)
{
    return apply(m, apply(m, a, WORD_XOR, mask), WORD_SUBTRACT, mask);
}

static word remainder_of(machine m, word dividend, word quotient, word divisor)
{
    return apply(m, dividend, WORD_SUBTRACT, apply(m, quotient, WORD_MULTIPLY, divisor));
}

/* Rounding up.  With 2^L the first power of two not below the magnitude D, the multiplier is the
   low word of 2^(N + L) / D + 1.  A signed dividend has a bit less, so that L - 1 will do. */

static void round_up(machine m, struct reciprocal *reciprocal)
{
    word below = apply_constant(m, reciprocal->magnitude, WORD_SUBTRACT, 1);
    reciprocal->last_shift = apply(m, apply_constant(m, below, WORD_OR, 1), WORD_LOG2, below);
    word power = apply(m, m->constant(m, 1), WORD_SHIFT_LEFT, reciprocal->last_shift);
    if (!reciprocal->is_signed) {
        reciprocal->first_shift = apply_constant(m, below, WORD_MIN, 1);
        power = apply(m, power, WORD_SHIFT_LEFT, reciprocal->first_shift);
        power = apply(m, power, WORD_SUBTRACT, reciprocal->magnitude);
    }
    word fraction = apply(m, power, WORD_FRACTION, reciprocal->magnitude);
    reciprocal->multiplier = apply_constant(m, fraction, WORD_ADD, 1);
}

/* The multiplier's top bit adds the dividend.  Halving first keeps that sum within a word. */
static struct word_division divide_unsigned(machine m, const struct reciprocal *reciprocal,
                                            word dividend)
{
    word high = apply(m, dividend, WORD_HIGH_PRODUCT, reciprocal->multiplier);
    word rest = apply(m, dividend, WORD_SUBTRACT, high);
    word half = apply(m, apply(m, rest, WORD_SHIFT_RIGHT, reciprocal->first_shift), WORD_ADD, high);
    word quotient = apply(m, half, WORD_SHIFT_RIGHT, reciprocal->last_shift);
    return (struct word_division){quotient,
                                  remainder_of(m, dividend, quotient, reciprocal->magnitude)};
}

static struct word_division divide_signed(machine m, const struct reciprocal *reciprocal,
                                          word dividend)
{
    word high = apply(m, dividend, WORD_SIGNED_HIGH_PRODUCT, reciprocal->multiplier);
    word scaled = apply(m, high, WORD_ADD, dividend);
    word floor = apply(m, scaled, WORD_SIGNED_SHIFT_RIGHT, reciprocal->last_shift);
    word by_magnitude = apply(m, floor, WORD_SUBTRACT, sign_mask(m, dividend));
    word quotient = apply(m, by_magnitude, WORD_MULTIPLY, reciprocal->sign);
    return (struct word_division){quotient,
                                  remainder_of(m, dividend, by_magnitude, reciprocal->magnitude)};
}

/* Rounding down.  The multiplier is (2^N - 1) / D, which is at most one below 2^N / D. */

static struct word_division estimate(machine m, const struct reciprocal *reciprocal, word dividend)
{
    word guess = apply(m, dividend, WORD_HIGH_PRODUCT, reciprocal->multiplier);
    word rest = remainder_of(m, dividend, guess, reciprocal->magnitude);
    word quotient = apply(m, guess, WORD_ADD, apply(m, rest, WORD_AT_LEAST, reciprocal->magnitude));
    word reduced = apply(m, rest, WORD_SUBTRACT, reciprocal->magnitude);
    return (struct word_division){quotient, apply(m, rest, WORD_MIN, reduced)};
}

static struct word_division estimate_signed(machine m, const struct reciprocal *reciprocal,
                                            word dividend)
{
    word negative = sign_mask(m, dividend);
    struct word_division plain = estimate(m, reciprocal, negate_if(m, negative, dividend));
    word signs_differ = apply(m, negative, WORD_XOR, sign_mask(m, reciprocal->divisor));
    word quotient = negate_if(m, signs_differ, plain.quotient);
    return (struct word_division){quotient, negate_if(m, negative, plain.remainder)};
}

struct reciprocal reciprocal_prepare(machine m, word divisor, bool is_signed)
{
    struct reciprocal reciprocal = {is_signed, .divisor = divisor, .magnitude = divisor};
    if (is_signed) {
        word negative = sign_mask(m, divisor);
        reciprocal.magnitude = negate_if(m, negative, divisor);
        reciprocal.sign = apply_constant(m, negative, WORD_OR, 1);
    }
    if (m->has_fractions)
        round_up(m, &reciprocal);
    else
        reciprocal.multiplier = apply(m, m->constant(m, -1), WORD_DIVIDE, reciprocal.magnitude);
    return reciprocal;
}

struct word_division reciprocal_divide(machine m, const struct reciprocal *reciprocal,
                                       word dividend)
{
    if (m->has_fractions)
        return (reciprocal->is_signed ? divide_signed : divide_unsigned)(m, reciprocal, dividend);
    return (reciprocal->is_signed ? estimate_signed : estimate)(m, reciprocal, dividend);
}

struct word_division reciprocal_round_down(machine m, const struct reciprocal *reciprocal,
                                           struct word_division truncated)
{
    if (!reciprocal->is_signed)
        return truncated;
    /* A remainder is smaller than the divisor, so it can be negated. */
    word opposed = sign_mask(m, apply(m, truncated.remainder, WORD_MULTIPLY, reciprocal->sign));
    word quotient = apply(m, truncated.quotient, WORD_ADD, opposed);
    word correction = apply(m, reciprocal->divisor, WORD_AND, opposed);
    return (struct word_division){quotient, apply(m, truncated.remainder, WORD_ADD, correction)};
}
