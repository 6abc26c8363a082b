/* SPDX-License-Identifier: GPL-3.0-or-later */
/* SSE2 would widen four bytes one by one, which is slower than what GCC does with the source. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=x86-64" } */

#define PRODUCT(c, a, b)                      \
    for (int i = 0; i < n; i++)               \
        for (int j = 0; j < n; j++) {         \
            int sum = 0;                      \
            for (int k = 0; k < n; k++)       \
                sum += (a)[i][k] * (b)[j][k]; \
            (c)[i][j] = sum;                  \
        }

void narrow(int n, int c[n][n], signed char a[n][n], signed char b[n][n])
{
    PRODUCT(c, a, b) /* { dg-bogus "weft-jam" } */
}

__attribute__((target("avx2"))) void wide(int n, int c[n][n], signed char a[n][n], signed char b[n][n])
{
    PRODUCT(c, a, b) /* { dg-optimized "weft-jam: jammed loop j" } */
}

/* Two computed ints would go through memory to become longs. */
void long_sums(int n, long c[n][n], int a[n][n], int b[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) /* { dg-bogus "of 2 lanes" } */
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] ^ b[j][k];
}
