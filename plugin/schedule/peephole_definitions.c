/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rules for an instruction and the definitions of its operands, which are logically adjacent. */
#include <string.h>

#include "peephole.h"

static const struct rule {
    const char *pattern, *result, *remark;
} rules[] = {
#define DEFINITIONS(pattern, result, remark) {pattern, result, remark},
#include "peephole.def"
#undef DEFINITIONS
};

static const struct symbol {
    char letter;
    bool commutes;
    enum rtl_operator operation;
    int operands;
} symbols[] = {
    {'+', true, RTL_ADD, 2},         {'-', false, RTL_SUBTRACT, 2},    {'*', true, RTL_MULTIPLY, 2},
    {'&', true, RTL_AND, 2},         {'|', true, RTL_OR, 2},           {'^', true, RTL_XOR, 2},
    {'<', false, RTL_SHIFT_LEFT, 2}, {'>', false, RTL_SHIFT_RIGHT, 2}, {'n', false, RTL_NEGATE, 1},
    {'~', false, RTL_NOT, 1},
};

static const char variables[] = "xyab";

/* A match so far.  A copy of it serves to try the other order of two operands. */
struct match {
    struct peephole *peephole;
    const char *rest; /* of the pattern or the result */
    rtl_value bound[sizeof variables];
    int saving;
};

static char next_letter(struct match *match)
{
    match->rest += *match->rest == ' ';
    return *match->rest++;
}

static const struct symbol *symbol_of(char letter)
{
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
        if (symbols[i].letter == letter)
            return &symbols[i];
    return NULL;
}

static rtl_value *binding_of(struct match *match, char letter)
{
    return &match->bound[strchr(variables, letter) - variables];
}

/* Matching */

/* Whether the current instruction could read REG in place of READER. */
static bool is_available(const struct match *match, rtl_value reg,
                         const struct peephole_insn *reader)
{
    return rtl_operator_of(reg) == RTL_REGISTER &&
           (reader == match->peephole->current ||
            peephole_is_unchanged(match->peephole, reg, reader));
}

/* Replaces a register by what it was assigned, and its reader by that assignment. */
static void look_through(struct match *match, rtl_value *value, const struct peephole_insn **reader)
{
    if (!is_available(match, *value, *reader))
        return;
    const struct peephole_insn *definition = peephole_definition(match->peephole, *value);
    if (!definition)
        return;
    match->saving += peephole_saving(match->peephole, definition);
    *value = definition->source;
    *reader = definition;
}

static bool bind(struct match *match, char letter, rtl_value value)
{
    if (letter == '0' || letter == '1')
        return rtl_number_of(value) == letter - '0';
    rtl_value *bound = binding_of(match, letter);
    if (!*bound)
        *bound = value;
    return rtl_equal(*bound, value);
}

static bool match_value(struct match *match, rtl_value value, const struct peephole_insn *reader);

static bool match_operands(struct match *match, const struct symbol *symbol, rtl_value value,
                           const struct peephole_insn *reader)
{
    for (int first = 0; first <= symbol->commutes; first++) {
        struct match trial = *match;
        if (match_value(&trial, rtl_operand(value, first), reader) &&
            (symbol->operands == 1 || match_value(&trial, rtl_operand(value, !first), reader))) {
            *match = trial;
            return true;
        }
    }
    return false;
}

static bool match_value(struct match *match, rtl_value value, const struct peephole_insn *reader)
{
    char letter = next_letter(match);
    if (letter == 'x' || letter == 'y')
        return is_available(match, value, reader) && bind(match, letter, value);
    look_through(match, &value, &reader);
    const struct symbol *symbol = symbol_of(letter);
    if (!symbol)
        return rtl_operator_of(value) == RTL_NUMBER && bind(match, letter, value);
    return rtl_operator_of(value) == symbol->operation &&
           match_operands(match, symbol, value, reader);
}

/* Building */

static uint64_t fold(enum rtl_operator operation, uint64_t a, uint64_t b, int bits)
{
    switch (operation) {
    case RTL_ADD:
        return a + b;
    case RTL_MULTIPLY:
        return a * b;
    case RTL_AND:
        return a & b;
    case RTL_OR:
        return a | b;
    case RTL_XOR:
        return a ^ b;
    case RTL_SHIFT_LEFT:
        return a << b;
    case RTL_SHIFT_RIGHT:
        return (a & (UINT64_MAX >> (64 - bits))) >> b;
    default:
        return ~a;
    }
}

static bool is_shift(enum rtl_operator operation)
{
    return operation == RTL_SHIFT_LEFT || operation == RTL_SHIFT_RIGHT;
}

static bool is_shift_count(rtl_value count, rtl_value like)
{
    return !count || (rtl_number_of(count) >= 0 && rtl_number_of(count) < rtl_bits(like));
}

/* Null if a shift would be out of range. */
static rtl_value build(struct match *match, rtl_value like)
{
    char letter = next_letter(match);
    const struct symbol *symbol = symbol_of(letter);
    if (!symbol)
        return letter == '0' ? rtl_number(0, like) : *binding_of(match, letter);
    rtl_value a = build(match, like);
    rtl_value b = a && symbol->operands == 2 ? build(match, like) : NULL;
    if (!a || (symbol->operands == 2 && !b) ||
        (is_shift(symbol->operation) && !is_shift_count(b, like)))
        return NULL;
    if (rtl_operator_of(a) == RTL_NUMBER)
        return rtl_number((int64_t)fold(symbol->operation, rtl_number_of(a),
                                        b ? rtl_number_of(b) : 0, rtl_bits(like)),
                          like);
    bool adds_nothing = symbol->operation == RTL_ADD && b && rtl_equal(b, rtl_number(0, like));
    return adds_nothing ? a : rtl_operation(symbol->operation, like, a, b);
}

/* What a machine makes of a shift out of range is its own affair. */
static bool shifts_are_in_range(struct match *match, const struct rule *rule, rtl_value like)
{
    bool shifts_twice = rule->pattern[0] == '<' || rule->pattern[0] == '>';
    return !shifts_twice || (is_shift_count(*binding_of(match, 'a'), like) &&
                             is_shift_count(*binding_of(match, 'b'), like));
}

/* The current instruction with FRESH in place of OLD, its source or one of its addresses. */
static rtl_insn rebuild(const struct peephole_insn *insn, rtl_value old, rtl_value fresh)
{
    rtl_value sides[] = {insn->target, insn->source};
    for (int i = 0; i < 2; i++)
        if (rtl_operator_of(sides[i]) == RTL_MEMORY && rtl_address(sides[i]) == old)
            sides[i] = rtl_memory_at(sides[i], fresh);
    return rtl_new_assignment(sides[0], insn->source == old ? fresh : sides[1], insn->insn);
}

/* A dying definition may be in a colder block, so it does not pay for a dearer instruction. */
static bool gains(const struct match *match, rtl_insn insn)
{
    const struct peephole_insn *current = match->peephole->current;
    int before = rtl_cost(current->insn, current->block), after = rtl_cost(insn, current->block);
    return after <= before && after < before + match->saving;
}

static bool try_rule(struct peephole *peephole, const struct rule *rule, rtl_value value)
{
    struct match match = {.peephole = peephole, .rest = rule->pattern};
    if (!match_value(&match, value, peephole->current) || !shifts_are_in_range(&match, rule, value))
        return false;
    match.rest = rule->result;
    rtl_value fresh = build(&match, value);
    rtl_insn insn =
        fresh && !rtl_equal(fresh, value) ? rebuild(peephole->current, value, fresh) : NULL;
    if (!insn || !(pass_forced(peephole->context) || gains(&match, insn)))
        return false;
    return peephole_replace(peephole, peephole->current, &(rtl_insn_list){&insn, 1, 1},
                            rule->remark);
}

static bool try_rules(struct peephole *peephole, rtl_value value)
{
    for (size_t i = 0; value && rtl_bits(value) && i < sizeof rules / sizeof *rules; i++)
        if (try_rule(peephole, &rules[i], value))
            return true;
    return false;
}

static rtl_value address_in(rtl_value side)
{
    return rtl_operator_of(side) == RTL_MEMORY ? rtl_address(side) : NULL;
}

bool peephole_try_definitions(struct peephole *peephole)
{
    rtl_value target = peephole->current->target, source = peephole->current->source;
    return try_rules(peephole, source) || try_rules(peephole, address_in(source)) ||
           try_rules(peephole, address_in(target));
}
