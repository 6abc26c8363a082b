/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What `restrict` promises in a call that is inlined into a loop holds for one iteration only.
   GCC's own passes forget that, so they are off. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-loop-im -fno-tree-pre -fno-code-hoisting -fno-tree-fre -fno-tree-dominator-opts" } */
/* { dg-variant "passes=licm force" } */
/* { dg-variant "passes=gvn" } */
/* { dg-variant "passes=pre force" } */

int shared;

static inline int set_or_get(int *restrict p, int *restrict q, int sets, int value)
{
    if (!sets)
        return *q;
    *p = value;
    return 0;
}

__attribute__((noipa)) int loaded_before(int n, int *p, int *q, long pattern)
{
    int sum = *q;
    for (int i = 0; i < n; i++)
        sum += set_or_get(p, q, pattern >> i & 1, i);
    return sum;
}

__attribute__((noipa)) int stored_after(int n, int *p, int *q, long pattern)
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += set_or_get(p, q + (i & n), pattern >> i & 1, i);
    return sum;
}

int main(void)
{
    if (loaded_before(8, &shared, &shared, 0xaa) != 9)
        return 1;
    shared = 0;
    return stored_after(8, &shared, &shared, 0xaa) != 9 ? 2 : 0;
}
