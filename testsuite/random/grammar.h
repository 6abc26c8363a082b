/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Text from a grammar.  In a rule, "$" and a letter is a nonterminal, and "$#" a digit. */
#ifndef RANDOM_GRAMMAR_H
#define RANDOM_GRAMMAR_H

#include "rng.h"

/* The rules for one nonterminal.  The first LEAVES of them lead to no deeper nesting. */
struct rules {
    const char *const *texts;
    int count, leaves;
};

#define RULES(leaves, ...)                                                                         \
    {                                                                                              \
        (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})), leaves \
    }

enum { NONTERMINALS = 128 };

struct grammar {
    struct rng rng;
    const struct rules *rules; /* by letter */
    /* Prints a nonterminal that has no rules. */
    void (*expand_special)(struct grammar *grammar, char symbol, int depth);
};

/* Prints TEXT, with each nonterminal expanded. */
void grammar_expand(struct grammar *grammar, const char *text, int depth);

#endif
