/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The budgets of divmod and strength hold even under force. */
/* { dg-options "-O1" } */
/* { dg-weft "passes=divmod,strength force divmod-max-size=12 divmod-max-loops=1" } */
/* { dg-weft "strength-max-names=1" } */

void large(int count, int *a, int d)
{
    for (int i = 0; i < count; i++)
        a[i] = (a[i] / d + a[i + 1]) ^ (a[i + 2] | a[i + 3]); /* { dg-missed "divmod-max-size" } */
}

void many(int count, int *a, int d)
{
    for (int i = 0; i < count; i++)
        *a++ /= d;
    for (int i = 0; i < count; i++)
        *a++ %= d;
}

void products(long count, long v, long w, volatile long *out)
{
    for (long i = 0; i < count; i++) {
        *out = i * v; /* { dg-optimized "by an addition" } */
        *out = i * w; /* { dg-missed "raise strength-max-names" } */
    }
}

/* { dg-missed "raise divmod-max-loops" "" { target *-*-* } 0 } */
/* { dg-final { scan-weft-dump-times "is now a multiplication by a reciprocal" 1 } } */
