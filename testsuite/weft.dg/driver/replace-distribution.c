/* SPDX-License-Identifier: GPL-3.0-or-later */
/* `replace` takes distribution away from ldist but leaves it memset, function by function. */
/* { dg-options "-O3 -fplugin-arg-weft-passes=distribute -fplugin-arg-weft-replace" } */
/* { dg-additional-options "-fplugin-arg-weft-skip=skipped* -fplugin-arg-weft-limit=0" } */

int a[1000], b[1000], c[1000], d[1000];

void skipped_before(void)
{
    for (int i = 1; i < 1000; i++) { /* { dg-optimized "split to 2 loops" } */
        a[i] = a[i - 1] * 3;
        b[i] = c[i] + d[i];
    }
}

void replaced(void)
{
    for (int i = 1; i < 1000; i++) { /* { dg-bogus "distributed" } */
        a[i] = a[i - 1] * 5;
        b[i] = c[i] + d[i];
    }
}

void cleared(int *p, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "1 library calls" } */
        p[i] = 0;
}

void skipped_after(void)
{
    for (int i = 1; i < 1000; i++) { /* { dg-optimized "split to 2 loops" } */
        a[i] = a[i - 1] * 7;
        b[i] = c[i] + d[i];
    }
}
