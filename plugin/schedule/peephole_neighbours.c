/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rules for two moves that are physically adjacent, or have only bystanders between them. */
#include <string.h>

#include "peephole.h"

static const struct rule {
    const char *first, *second, *result, *remark;
} rules[] = {
#define NEIGHBOURS(first, second, result, remark) {first, second, result, remark},
#include "peephole.def"
#undef NEIGHBOURS
};

enum { MOVE_LENGTH = sizeof "m=r" - 1 };

struct bindings {
    rtl_value m, r, s;
};

static rtl_value *binding_of(struct bindings *bindings, char letter)
{
    return letter == 'm' ? &bindings->m : letter == 'r' ? &bindings->r : &bindings->s;
}

static bool bind(struct bindings *bindings, char letter, rtl_value value)
{
    rtl_value *bound = binding_of(bindings, letter);
    if (*bound)
        return rtl_equal(*bound, value);
    *bound = value;
    return rtl_operator_of(value) == (letter == 'm' ? RTL_MEMORY : RTL_REGISTER);
}

static bool match(struct bindings *bindings, const char *move, const struct peephole_insn *insn)
{
    return bind(bindings, move[0], insn->target) && bind(bindings, move[2], insn->source);
}

static bool mentions(const struct peephole_insn *move, rtl_value reg)
{
    return rtl_mentions(move->target, reg) || rtl_mentions(move->source, reg);
}

/* Whether the two sides of the move at PLACE are equal after it, and until the current one. */
static bool still_holds(const struct peephole *peephole, int place)
{
    const struct peephole_insn *move = peephole->passed.items[place];
    vec_each (mention, &move->effects.mentions)
        if (mention->writes && rtl_mentions(move->source, mention->reg))
            return false;
    for (int i = place + 1; i < peephole->passed.count; i++) {
        const struct rtl_effects *between = &peephole->passed.items[i]->effects;
        if (between->writes_memory && move->effects.accesses.count > 0)
            return false;
        vec_each (mention, &between->mentions)
            if (mention->writes && mentions(move, mention->reg))
                return false;
    }
    return true;
}

static bool is_memory_read_after(const struct peephole *peephole, int place)
{
    for (int i = place + 1; i < peephole->passed.count; i++)
        if (peephole->passed.items[i]->effects.accesses.count > 0)
            return true;
    return false;
}

static bool replace_second(struct peephole *peephole, const struct rule *rule,
                           struct bindings *bindings)
{
    struct peephole_insn *second = peephole->current;
    rtl_insn_list insns = {0};
    if (rule->result[MOVE_LENGTH] != '\0') {
        const char *move = rule->result + MOVE_LENGTH + 1;
        rtl_insn insn = rtl_new_assignment(*binding_of(bindings, move[0]),
                                           *binding_of(bindings, move[2]), second->insn);
        if (!insn || (!pass_forced(peephole->context) &&
                      rtl_cost(insn, second->block) > rtl_cost(second->insn, second->block)))
            return false;
        vec_push(peephole->arena, &insns, insn);
    }
    return peephole_replace(peephole, second, &insns, rule->remark);
}

static bool try_rule(struct peephole *peephole, const struct rule *rule, int place)
{
    struct peephole_insn *first = peephole->passed.items[place];
    struct bindings bindings = {0};
    if (!match(&bindings, rule->first, first) ||
        !match(&bindings, rule->second, peephole->current) || !still_holds(peephole, place))
        return false;
    if (strncmp(rule->result, rule->first, MOVE_LENGTH) == 0)
        return replace_second(peephole, rule, &bindings);
    if (!is_memory_read_after(peephole, place))
        peephole_replace(peephole, first, &(rtl_insn_list){0}, rule->remark);
    return false;
}

bool peephole_try_neighbours(struct peephole *peephole)
{
    long room = pass_param(peephole->context, PARAM_PEEPHOLE_WINDOW) - 1;
    for (int place = peephole->passed.count - 1; place >= 0 && room > 0; place--, room--) {
        const struct peephole_insn *first = peephole->passed.items[place];
        if (first->effects.kind != RTL_PLAIN)
            return false;
        for (size_t i = 0; first->target && i < sizeof rules / sizeof *rules; i++)
            if (try_rule(peephole, &rules[i], place))
                return true;
    }
    return false;
}
