/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The changes of one setting that are worth trying. */
#include "moves.h"

#include <string.h>

#include "driver/tables.h"

enum { MAX_VALUES = 6 };

/* A parameter matters only where one of two passes has acted.  PASS_COUNT stands for anywhere. */
static const struct knob {
    enum param_id param;
    enum pass_id passes[2];
    const char *values[MAX_VALUES];
} knobs[] = {
    {PARAM_UNROLL_FACTOR, {PASS_JAM, PASS_UNROLL}, {"4", "2", "8", "6", "3", "1"}},
    {PARAM_L2_SIZE, {PASS_TILE, PASS_JAM}, {"256", "1024", "4096", "64"}},
    {PARAM_TILE_SIZE, {PASS_TILE, PASS_TILE}, {"64", "32", "128", "256", "16"}},
    {PARAM_BLOCK_SIZE, {PASS_SPLIT, PASS_SKEW}, {"24", "48", "96", "192"}},
    {PARAM_MIN_GAIN, {PASS_COUNT, PASS_COUNT}, {"0", "100"}},
    {PARAM_L1_SIZE, {PASS_TILE, PASS_TILE}, {"16", "64"}},
    {PARAM_MAX_JAMMED_SIZE, {PASS_JAM, PASS_JAM}, {"200", "2000"}},
    {PARAM_PREFETCH_DISTANCE, {PASS_PREFETCH, PASS_PREFETCH}, {"4", "64"}},
    {PARAM_MAX_CALLEE_SIZE, {PASS_COUNT, PASS_COUNT}, {"3000"}},
};

/* Those that are off, or partly so, and can gain over GCC's own. */
static const enum pass_id hopefuls[] = {PASS_UNROLL, PASS_PREFETCH, PASS_CALL_CACHE, PASS_UNSWITCH,
                                        PASS_LICM,   PASS_MODULO,   PASS_LAYOUT};

static bool has_acted(const struct rewrites *rewrites, const char *function, enum pass_id pass)
{
    return pass == PASS_COUNT || rewrites_have(rewrites, function, pass_name(pass));
}

static void add_moves(struct arena *arena, const struct rewrites *rewrites, const char *function,
                      move_list *moves)
{
    for (const struct knob *knob = knobs; knob < knobs + sizeof knobs / sizeof *knobs; knob++)
        for (int i = 0; i < MAX_VALUES && knob->values[i]; i++)
            if (has_acted(rewrites, function, knob->passes[0]) ||
                has_acted(rewrites, function, knob->passes[1]))
                vec_push(
                    arena, moves,
                    ((struct setting){function, param_table[knob->param].name, knob->values[i]}));
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
        if (has_acted(rewrites, function, pass))
            vec_push(arena, moves, ((struct setting){function, "disable", pass_name(pass)}));
    for (size_t i = 0; i < sizeof hopefuls / sizeof *hopefuls; i++)
        vec_push(arena, moves, ((struct setting){function, "enable", pass_name(hopefuls[i])}));
}

move_list moves_for(struct arena *arena, const struct rewrites *rewrites)
{
    VEC(const char *) functions = {0};
    vec_each (rewrite, &rewrites->all)
        if (*rewrite->function &&
            (functions.count == 0 || strcmp(vec_last(&functions), rewrite->function) != 0))
            vec_push(arena, &functions, rewrite->function);
    move_list moves = {0};
    add_moves(arena, rewrites, NULL, &moves);
    if (functions.count < 2)
        return moves;
    vec_each (function, &functions)
        vec_push(arena, &moves, ((struct setting){*function, "disable", "all"}));
    vec_each (function, &functions)
        add_moves(arena, rewrites, *function, &moves);
    return moves;
}
