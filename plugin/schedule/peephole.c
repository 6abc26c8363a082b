/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Peephole optimization: a few related instructions are replaced by cheaper ones.

       store r to [p];  s = load [p];           store r to [p];  s = r;
       t = x + 4;  ...;  u = t + 8;             u = x + 12;
       y = x * 9;                               y = (x << 3) + x;

   The instructions are neighbours in a block, or definitions and their use, however far apart.
   Whatever the new code reads must still have its old value: not so if "..." above changes x.  The
   machine must have each new instruction, which GCC's recognizer decides.

   This file sweeps the function and knows which definition reaches where. */
#include "peephole.h"

struct register_facts {
    int definitions, uses;               /* in the whole function */
    const struct peephole_insn *definer; /* the last that the sweep has passed */
};

static struct register_facts *facts_of(struct peephole *peephole, rtl_value reg)
{
    struct register_facts *facts = pointer_map_get(&peephole->registers, reg);
    if (!facts) {
        facts = arena_new(peephole->arena, struct register_facts);
        pointer_map_put(peephole->arena, &peephole->registers, reg, facts);
    }
    return facts;
}

static void count_mentions(struct peephole *peephole, const struct peephole_insn *insn, int sign)
{
    vec_each (mention, &insn->effects.mentions) {
        facts_of(peephole, mention->reg)->definitions += sign * mention->writes;
        facts_of(peephole, mention->reg)->uses += sign * mention->reads;
    }
}

static struct peephole_insn *describe(struct peephole *peephole, rtl_insn insn, ir_block block)
{
    struct peephole_insn *described = arena_new(peephole->arena, struct peephole_insn);
    described->insn = insn;
    described->effects = rtl_effects_of(peephole->arena, insn);
    described->block = block;
    if (described->effects.kind == RTL_PLAIN || described->effects.only_delivers)
        rtl_is_assignment(insn, &described->target, &described->source);
    return described;
}

static void pass_over(struct peephole *peephole, struct peephole_insn *insn)
{
    insn->position = peephole->position++;
    vec_each (mention, &insn->effects.mentions)
        if (mention->writes)
            facts_of(peephole, mention->reg)->definer = insn;
    vec_push(peephole->arena, &peephole->passed, insn);
}

/* The sweep is in reverse postorder, so it has passed whatever dominates the current block. */
const struct peephole_insn *peephole_definition(struct peephole *peephole, rtl_value reg)
{
    const struct register_facts *facts = facts_of(peephole, reg);
    const struct peephole_insn *definer = facts->definer;
    if (!definer || definer->target != reg || !rtl_is_pseudo(reg))
        return NULL;
    ir_block block = peephole->current->block;
    bool reaches = definer->block == block ||
                   (facts->definitions == 1 && ir_block_dominates(definer->block, block));
    return reaches ? definer : NULL;
}

/* If the only definition of REG dominates READER, which dominates the current instruction, then it
   cannot run again without READER following. */
bool peephole_is_unchanged(struct peephole *peephole, rtl_value reg,
                           const struct peephole_insn *reader)
{
    const struct register_facts *facts = facts_of(peephole, reg);
    const struct peephole_insn *definer = facts->definer;
    if (!rtl_is_pseudo(reg) || (definer && definer->position >= reader->position))
        return false;
    return reader->block == peephole->current->block ||
           (facts->definitions == 1 && definer &&
            ir_block_dominates(definer->block, reader->block));
}

int peephole_saving(struct peephole *peephole, const struct peephole_insn *definition)
{
    bool dies = facts_of(peephole, definition->target)->uses == 1;
    return dies ? rtl_cost(definition->insn, definition->block) : 0;
}

static void print_change(const struct peephole *peephole, const struct peephole_insn *victim,
                         const rtl_insn_list *insns, const char *reason)
{
    FILE *dump = pass_dump(peephole->context);
    fprintf(dump, "\nBlock %d: %s\n  - %s\n", ir_block_number(victim->block), reason,
            rtl_text(peephole->arena, victim->insn));
    vec_each (insn, insns)
        fprintf(dump, "  + %s\n", rtl_text(peephole->arena, *insn));
}

bool peephole_replace(struct peephole *peephole, struct peephole_insn *victim,
                      const rtl_insn_list *insns, const char *reason)
{
    if (!pass_claim_rewrite(peephole->context))
        return false;
    if (pass_dump(peephole->context))
        print_change(peephole, victim, insns, reason);
    remark_optimized(rtl_location(victim->insn), "peephole", reason);
    vec_each (insn, insns) {
        rtl_insert_before(victim->insn, *insn);
        struct peephole_insn *fresh = describe(peephole, *insn, victim->block);
        count_mentions(peephole, fresh, 1);
        pass_over(peephole, fresh);
    }
    count_mentions(peephole, victim, -1);
    rtl_delete(victim->insn);
    *victim = (struct peephole_insn){.effects.kind = RTL_PLAIN};
    return peephole->changed = true;
}

typedef VEC(struct peephole_insn *) insn_list;

static insn_list describe_block(struct peephole *peephole, ir_block block)
{
    rtl_insn_list insns = rtl_block_insns(peephole->arena, block);
    insn_list described = {0};
    vec_each (insn, &insns) {
        struct peephole_insn *next = describe(peephole, *insn, block);
        if (next->effects.kind != RTL_DEBUG) {
            count_mentions(peephole, next, 1);
            vec_push(peephole->arena, &described, next);
        }
    }
    return described;
}

static void sweep_block(struct peephole *peephole, const insn_list *insns, bool follows_definitions)
{
    peephole->passed.count = 0;
    vec_each (insn, insns) {
        peephole->current = *insn;
        bool is_replaced = (*insn)->target && peephole_try_neighbours(peephole);
        if (!is_replaced && (*insn)->target && follows_definitions)
            is_replaced =
                peephole_try_definitions(peephole) || peephole_try_multiplication(peephole);
        if (!is_replaced)
            pass_over(peephole, *insn);
    }
}

/* No edges show which definitions reach the second return from setjmp. */
bool peephole_optimize(struct pass_context *context)
{
    struct peephole peephole = {.context = context, .arena = pass_arena(context)};
    bool follows_definitions = !rtl_registers_are_allocated() && !ir_function_calls_setjmp();
    ir_block_list blocks = ir_function_blocks(peephole.arena);
    insn_list *insns = arena_array(peephole.arena, insn_list, blocks.count);
    for (int i = 0; i < blocks.count; i++)
        insns[i] = describe_block(&peephole, blocks.items[i]);
    if (follows_definitions)
        ir_compute_dominators();
    for (int i = 0; i < blocks.count; i++)
        sweep_block(&peephole, &insns[i], follows_definitions);
    ir_forget_dominators();
    if (peephole.changed && follows_definitions)
        rtl_delete_dead_insns();
    return peephole.changed;
}
