/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A call that has become direct may stay, even if its callee is always_inline. */
/* { dg-options "-O2 -Winline" } */
/* { dg-variant "passes=program force" } */
static inline __attribute__((always_inline)) int twice(int x)
{
    return 2 * x;
}

__attribute__((noinline)) int map(int n, int *a, int (*f)(int))
{
    for (int i = 0; i < n; i++)
        a[i] = f(a[i]);
    return f(n);
}

int double_all(int n, int *a)
{
    return map(n, a, twice); /* { dg-optimized "copied 'map' for f = twice" } */
}
