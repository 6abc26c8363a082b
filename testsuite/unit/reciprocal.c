/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The recipes that divmod emits, carried out on numbers: on every pair of operands at small widths,
   and around every boundary at 32 and 64 bits. */
#include "weft/reciprocal.h"
#include "check.h"
#include "samples.h"

typedef __int128 wide;
typedef unsigned __int128 unsigned_wide;

static uint64_t wrap(int bits, uint64_t value)
{
    return value & (UINT64_MAX >> (64 - bits));
}

static wide widen(int bits, uint64_t value, bool is_signed)
{
    return is_signed && value >> (bits - 1) ? (wide)value - ((wide)1 << bits) : (wide)value;
}

static union word constant(const struct word_machine *machine, int64_t value)
{
    return (union word){wrap(machine->bits, value)};
}

static uint64_t compute(int bits, enum word_operation operation, uint64_t a, uint64_t b)
{
    switch (operation) {
    case WORD_ADD:
        return a + b;
    case WORD_SUBTRACT:
        return a - b;
    case WORD_MULTIPLY:
        return a * b;
    case WORD_DIVIDE:
        return a / b;
    case WORD_AND:
        return a & b;
    case WORD_OR:
        return a | b;
    case WORD_XOR:
        return a ^ b;
    case WORD_MIN:
        return a < b ? a : b;
    case WORD_SHIFT_LEFT:
        return a << b;
    case WORD_SHIFT_RIGHT:
        return a >> b;
    case WORD_SIGNED_SHIFT_RIGHT:
        return widen(bits, a, true) >> b;
    case WORD_HIGH_PRODUCT:
        return (unsigned_wide)a * b >> bits;
    case WORD_SIGNED_HIGH_PRODUCT:
        return widen(bits, a, true) * widen(bits, b, true) >> bits;
    case WORD_AT_LEAST:
        return a >= b;
    case WORD_LOG2:
        return 63 - __builtin_clzll(a);
    default:
        return ((unsigned_wide)a << bits) / b;
    }
}

static union word operate(const struct word_machine *machine, enum word_operation operation,
                          union word a, union word b)
{
    if (operation >= WORD_SHIFT_LEFT && operation <= WORD_SIGNED_SHIFT_RIGHT)
        CHECK(b.number < (uint64_t)machine->bits);
    if (operation >= WORD_LOG2)
        CHECK(machine->has_fractions);
    return constant(machine, (int64_t)compute(machine->bits, operation, a.number, b.number));
}

static bool is_result(int bits, struct word_division division, wide quotient, wide remainder)
{
    return division.quotient.number == wrap(bits, quotient) &&
           division.remainder.number == wrap(bits, remainder);
}

static bool divides_exactly(const struct word_machine *machine, const struct reciprocal *reciprocal,
                            uint64_t dividend)
{
    int bits = machine->bits;
    dividend = wrap(bits, dividend);
    wide n = widen(bits, dividend, reciprocal->is_signed);
    wide d = widen(bits, reciprocal->divisor.number, reciprocal->is_signed);
    wide quotient = n / d, remainder = n - quotient * d;
    bool rounded_up = remainder != 0 && (remainder < 0) != (d < 0);
    struct word_division truncated = reciprocal_divide(machine, reciprocal, (union word){dividend});
    return is_result(bits, truncated, quotient, remainder) &&
           is_result(bits, reciprocal_round_down(machine, reciprocal, truncated),
                     quotient - rounded_up, remainder + rounded_up * d);
}

typedef bool dividend_test(const struct word_machine *machine, const struct reciprocal *reciprocal);

/* With both recipes, signed and unsigned. */
static void check_divisor(int bits, uint64_t divisor, dividend_test *test)
{
    divisor = wrap(bits, divisor);
    for (int variant = 0; divisor != 0 && variant < 4; variant++) {
        struct word_machine machine = {bits, variant & 1, constant, operate};
        struct reciprocal reciprocal =
            reciprocal_prepare(&machine, (union word){divisor}, variant & 2);
        if (!CHECK(test(&machine, &reciprocal)))
            printf("  %d bits, divisor %#llx, variant %d\n", bits, (unsigned long long)divisor,
                   variant);
    }
}

static bool every_dividend(const struct word_machine *machine, const struct reciprocal *reciprocal)
{
    for (uint64_t dividend = 0; dividend >> machine->bits == 0; dividend++)
        if (!divides_exactly(machine, reciprocal, dividend))
            return false;
    return true;
}

static void exact_for_all_small_operands(void)
{
    for (int bits = 2; bits <= 9; bits++)
        for (uint64_t divisor = 1; divisor >> bits == 0; divisor++)
            check_divisor(bits, divisor, every_dividend);
}

static uint64_t sample_word(void)
{
    uint64_t word = 0;
    for (int i = 0; i < 4; i++)
        word = word << 16 | between(0, 0xffff);
    return word >> between(0, 63);
}

/* An error of the reciprocal shows first beside the largest multiples of the divisor. */
static bool hard_dividends(const struct word_machine *machine, const struct reciprocal *reciprocal)
{
    uint64_t top = wrap(machine->bits, UINT64_MAX), size = reciprocal->magnitude.number;
    uint64_t marks[] = {0, size, top / 2, top / size * size, top / 2 / size * size, sample_word()};
    bool exact = true;
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        for (int offset = -1; offset <= 1; offset++)
            exact &= divides_exactly(machine, reciprocal, marks[i] + offset) &&
                     divides_exactly(machine, reciprocal, -marks[i] + offset);
    return exact;
}

static void exact_at_the_boundaries_of_real_words(void)
{
    for (int bits = 32; bits <= 64; bits += 32) {
        for (int power = 0; power < bits; power++)
            for (int offset = -2; offset <= 2; offset++) {
                check_divisor(bits, ((uint64_t)1 << power) + offset, hard_dividends);
                check_divisor(bits, -((uint64_t)1 << power) + offset, hard_dividends);
            }
        for (int i = 0; i < 500; i++)
            check_divisor(bits, i % 2 ? sample_word() : -sample_word(), hard_dividends);
    }
}

int main(void)
{
    RUN(exact_for_all_small_operands);
    RUN(exact_at_the_boundaries_of_real_words);
    return check_status();
}
