/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A function that each element chooses from a table. */
#include "../describe.h"

static int add(int a, int b)
{
    return a + b;
}

static int mix(int a, int b)
{
    return a ^ b;
}

static int (*const operations[])(int, int) = {add, mix};

void pointer_table(int n, const int *code, int *result)
{
    int value = 0;
    for (int i = 0; i < n; i++)
        value = operations[code[i] % 50 == 0](value, code[i]);
    *result = value;
}

BENCHMARK(pointer_table, SIZES(20000, 0), n, RANDOM(int, n), ZEROS(int, 1));
