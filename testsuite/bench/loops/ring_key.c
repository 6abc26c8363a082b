/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A short key, repeated over a text. */
#include <stddef.h>

#include "../describe.h"

void ring_key(size_t length, size_t key_length, const char *key, char *text)
{
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(text[i] ^ key[i % key_length]);
}

BENCHMARK(ring_key, SIZES(100000, 40000000), n, 7, LETTERS(7), LETTERS(n));
