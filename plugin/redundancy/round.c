/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rounds of `pre` and `hoist`. */
#include "round.h"

bool round_has_news(const struct round *round, const struct term *term)
{
    for (int i = 0; round->news && i < term->key.count; i++)
        if (pointer_map_get(round->news, term->key.operands[i]))
            return true;
    return !round->news;
}

ir_value round_insert(ir_block block, ir_stmt model)
{
    struct ir_builder builder = ir_builder_at_end(block);
    ir_value value = ir_stmt_result(ir_copy_stmt(&builder, model));
    ir_inherit_targets(value, ir_stmt_result(model));
    return value;
}

ir_stmt round_new_phi(struct round *round, ir_block block, ir_stmt model)
{
    ir_stmt phi = ir_new_phi(block, ir_value_type(ir_stmt_result(model)));
    ir_inherit_targets(ir_stmt_result(phi), ir_stmt_result(model));
    vec_push(round->arena, &round->phis, ir_stmt_result(phi));
    return phi;
}

void round_replace(struct round *round, ir_value name, ir_value value)
{
    vec_push(round->arena, &round->replaced, name);
    pointer_map_put(round->arena, &round->replacements, name, value);
}

/* The value that stands for NAME may itself have been replaced. */
static ir_value final_value(struct round *round, ir_value name)
{
    ir_value value = name;
    while (pointer_map_get(&round->replacements, value))
        value = pointer_map_get(&round->replacements, value);
    while (name != value) {
        ir_value next = pointer_map_get(&round->replacements, name);
        pointer_map_put(round->arena, &round->replacements, name, value);
        name = next;
    }
    return value;
}

/* Null if PHI merges different values. */
static ir_value only_argument(struct round *round, ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    ir_value only = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_value argument =
            final_value(round, ir_phi_argument(phi, ir_block_predecessor(block, i)));
        if (argument == ir_stmt_result(phi))
            continue;
        if (only && argument != only)
            return NULL;
        only = argument;
    }
    return only;
}

/* Returns whether there were any. */
static bool replace_trivial_phis(struct round *round)
{
    int count = round->phis.count;
    round->phis.count = 0;
    for (int i = 0; i < count; i++) {
        ir_value name = round->phis.items[i],
                 only = only_argument(round, ir_value_definition(name));
        if (only)
            round_replace(round, name, only);
        else
            round->phis.items[round->phis.count++] = name;
    }
    return round->phis.count < count;
}

/* Returns the news for the next round. */
static struct pointer_map finish_round(struct round *round)
{
    while (replace_trivial_phis(round))
        continue;
    struct pointer_map news = {0};
    ir_substitution_list substitutions = {0};
    vec_each (name, &round->replaced) {
        ir_value value = final_value(round, *name);
        vec_push(round->arena, &substitutions, ((struct ir_substitution){*name, value}));
        pointer_map_put(pass_arena(round->context), &news, value, value);
    }
    if (substitutions.count > 0)
        ir_substitute(round->arena, &substitutions);
    return news;
}

bool round_repeat(struct pass_context *context, enum pass_id pass, void (*move)(struct round *))
{
    struct pointer_map news = {0};
    bool changed = false;
    for (long left = pass_param(context, PARAM_MAX_MOTION_ROUNDS); left > 0; left--) {
        struct round round = {context, pass, arena_create(), .news = changed ? &news : NULL};
        round.cfg = cfg_build(round.arena);
        round.occurrences = occurrences_find(round.arena, &round.cfg);
        move(&round);
        news = finish_round(&round);
        arena_destroy(round.arena);
        if (news.count == 0)
            break;
        changed = true;
    }
    if (changed)
        ir_finish_simplifying();
    return changed;
}
