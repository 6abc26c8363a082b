/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What unroll chooses when it is not forced. */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-weft "passes=unroll" } */

void small(int *a)
{
    for (int i = 0; i < 800; i++) /* { dg-optimized "weft-unroll: unrolled the loop 8 times" } */
        a[i] ^= 12345;
}

/* No iteration is left for an epilogue. */
/* { dg-final { scan-assembler-times {12345} 8 { target x86_64 } } } */

int uncounted(const int *a)
{
    int i = 0;
    while (a[i]) /* { dg-missed "weft-unroll: .*trip count is not known" } */
        i++;
    return i;
}

void runs(const unsigned char *lengths, char *out)
{
    for (int length; (length = *lengths++);)
        for (int i = 0; i < length; i++) /* { dg-missed "weft-unroll: .*may be small" } */
            *out++ += i;
}

#define TEN(s) s s s s s s s s s s

void large(int n, unsigned *a)
{
    for (int i = 0; i < n; i++) { /* { dg-missed "weft-unroll: .*raise max-unrolled-size" } */
        TEN(a[i] = a[i] * a[i] + (a[i] >> 3); a[i] ^= a[i] / 7;)
    }
}

void jumps(int n, int *a)
{
    for (int i = 0; i < n; i++) { /* { dg-missed "weft-unroll: .*cannot be copied" } */
        __asm__ goto(""
                     :
                     :
                     :
                     : skip);
        a[i] = 0;
    skip:;
    }
}
