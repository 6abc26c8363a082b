/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Multiplication by a constant through shifts and additions, after Bernstein.  Each step shifts the
   product so far, and then adds or subtracts that product or the multiplicand. */
#include "peephole.h"

enum { MOST_STEPS = 8 };

struct step {
    int shift;
    enum rtl_operator operation; /* RTL_OTHER for a shift alone */
    bool takes_product;
};

/* The steps from one to a factor, the last first. */
struct recipe {
    struct step steps[MOST_STEPS];
    int count;
};

static bool find_steps(uint64_t factor, struct recipe *recipe, int at);

static bool try_step(uint64_t smaller, struct step step, struct recipe *recipe, int at)
{
    recipe->steps[at] = step;
    return find_steps(smaller, recipe, at + 1);
}

static bool try_shifted(uint64_t even, enum rtl_operator operation, struct recipe *recipe, int at)
{
    int shift = __builtin_ctzll(even);
    return try_step(even >> shift, (struct step){shift, operation, false}, recipe, at);
}

/* Factors one above and one below a power of two. */
static bool try_divisors(uint64_t factor, enum rtl_operator operation, struct recipe *recipe,
                         int at)
{
    for (int shift = operation == RTL_ADD ? 1 : 2; factor >> shift > 0; shift++) {
        uint64_t divisor = (UINT64_C(1) << shift) + (operation == RTL_ADD ? 1 : -1);
        if (factor % divisor == 0 &&
            try_step(factor / divisor, (struct step){shift, operation, true}, recipe, at))
            return true;
    }
    return false;
}

/* Additions come first, since more machines can shift an operand of theirs for nothing. */
static bool find_steps(uint64_t factor, struct recipe *recipe, int at)
{
    if (factor == 1 || at == recipe->count)
        return factor == 1 && at == recipe->count;
    if (factor % 2 == 0)
        return try_shifted(factor, RTL_OTHER, recipe, at);
    return try_divisors(factor, RTL_ADD, recipe, at) ||
           try_shifted(factor - 1, RTL_ADD, recipe, at) ||
           try_divisors(factor, RTL_SUBTRACT, recipe, at) ||
           try_shifted(factor + 1, RTL_SUBTRACT, recipe, at);
}

static bool find_shortest(uint64_t factor, long most_steps, struct recipe *recipe)
{
    for (recipe->count = 1; recipe->count <= most_steps; recipe->count++)
        if (find_steps(factor, recipe, 0))
            return true;
    return false;
}

struct sequence {
    const struct peephole *peephole;
    rtl_value multiplicand;
    rtl_insn_list insns;
};

/* Returns TARGET, or null if the machine cannot do it. */
static rtl_value assign(struct sequence *sequence, rtl_value target, rtl_value source)
{
    rtl_insn insn = rtl_new_assignment(target, source, sequence->peephole->current->insn);
    if (insn)
        vec_push(sequence->peephole->arena, &sequence->insns, insn);
    return insn ? target : NULL;
}

/* In one instruction if the machine has it, else in two. */
static rtl_value take_step(struct sequence *sequence, struct step step, rtl_value product,
                           rtl_value target)
{
    rtl_value like = sequence->multiplicand, other = step.takes_product ? product : like;
    if (step.shift >= rtl_bits(like))
        return NULL;
    rtl_value shifted = rtl_operation(RTL_SHIFT_LEFT, like, product, rtl_number(step.shift, NULL));
    if (step.operation == RTL_OTHER)
        return assign(sequence, target, shifted);
    if (assign(sequence, target, rtl_operation(step.operation, like, shifted, other)))
        return target;
    shifted = assign(sequence, rtl_new_register(like), shifted);
    return shifted ? assign(sequence, target, rtl_operation(step.operation, like, shifted, other))
                   : NULL;
}

static bool follow_recipe(struct sequence *sequence, const struct recipe *recipe, bool negates)
{
    rtl_value target = sequence->peephole->current->target, product = sequence->multiplicand;
    for (int i = recipe->count - 1; product && i >= 0; i--)
        product = take_step(sequence, recipe->steps[i], product,
                            i > 0 || negates ? rtl_new_register(product) : target);
    if (product && negates)
        return assign(sequence, target, rtl_operation(RTL_NEGATE, product, product, NULL));
    return product;
}

/* Whether VALUE is a constant, or a register that is known to hold one. */
static bool find_factor(struct peephole *peephole, rtl_value value, int64_t *factor, int *saving)
{
    const struct peephole_insn *definition =
        rtl_operator_of(value) == RTL_REGISTER ? peephole_definition(peephole, value) : NULL;
    value = definition ? definition->source : value;
    if (rtl_operator_of(value) != RTL_NUMBER)
        return false;
    *factor = rtl_number_of(value);
    bool is_near = definition && definition->block == peephole->current->block;
    *saving = is_near ? peephole_saving(peephole, definition) : 0;
    return true;
}

static bool try_factor(struct peephole *peephole, rtl_value multiplicand, rtl_value multiplier)
{
    struct peephole_insn *current = peephole->current;
    int64_t factor;
    int before, after = 0;
    if (rtl_operator_of(multiplicand) != RTL_REGISTER ||
        !find_factor(peephole, multiplier, &factor, &before) || factor == 0)
        return false;
    struct recipe recipe;
    struct sequence sequence = {.peephole = peephole, .multiplicand = multiplicand};
    if (!find_shortest(factor < 0 ? -(uint64_t)factor : (uint64_t)factor,
                       pass_param(peephole->context, PARAM_MAX_MULTIPLY_STEPS), &recipe) ||
        !follow_recipe(&sequence, &recipe, factor < 0))
        return false;
    before += rtl_cost(current->insn, current->block);
    vec_each (insn, &sequence.insns)
        after += rtl_cost(*insn, current->block);
    const char *remark =
        arena_format(peephole->arena, "multiplied by %lld through %d shifts and additions",
                     (long long)factor, sequence.insns.count);
    if (after < before || pass_forced(peephole->context))
        return peephole_replace(peephole, current, &sequence.insns, remark);
    remark_missed(rtl_location(current->insn), "peephole",
                  arena_format(peephole->arena,
                               "shifts and additions cost no less than the multiplication by %lld",
                               (long long)factor));
    return false;
}

bool peephole_try_multiplication(struct peephole *peephole)
{
    rtl_value product = peephole->current->source;
    if (rtl_operator_of(product) != RTL_MULTIPLY)
        return false;
    return try_factor(peephole, rtl_operand(product, 0), rtl_operand(product, 1)) ||
           try_factor(peephole, rtl_operand(product, 1), rtl_operand(product, 0));
}
