/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "grammar.h"

#include <stdio.h>

enum { MAX_DEPTH = 3 };

static void expand_symbol(struct grammar *grammar, char symbol, int depth)
{
    const struct rules *rules = &grammar->rules[(int)symbol];
    if (symbol == '#') {
        printf("%d", rng_below(&grammar->rng, 9));
    } else if (rules->count == 0) {
        grammar->expand_special(grammar, symbol, depth);
    } else {
        int choices = depth < MAX_DEPTH ? rules->count : rules->leaves;
        grammar_expand(grammar, rules->texts[rng_below(&grammar->rng, choices)], depth + 1);
    }
}

void grammar_expand(struct grammar *grammar, const char *text, int depth)
{
    for (; *text; text++)
        if (*text == '$')
            expand_symbol(grammar, *++text, depth);
        else
            putchar(*text);
}
