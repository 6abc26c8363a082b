/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An address in a PHI must not keep a scope of the function that its loop has left. */
/* { dg-weft "passes=all force replace" } */
long cells[100];

long *walk(long n)
{
    if (n == 0)
        return cells;
    long address = (long)walk(n - 1);
    return (long *)(address + sizeof(long)); /* NOLINT(performance-no-int-to-ptr) */
}

long *walk_on(long n)
{
    return n == 0 ? cells : walk(n - 1) + 1;
}

int main(void)
{
    for (int i = 0; i < 27; i++)
        if (walk(i) != cells + i || walk_on(i) != cells + i)
            __builtin_abort();
    return 0;
}

/* { dg-optimized "weft-embed" "" {} 0 } */
