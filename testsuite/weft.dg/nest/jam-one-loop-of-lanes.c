/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An outer jam around a loop with lanes must not give lanes to the loop inside that one too. */
/* { dg-do run } */
/* { dg-options "-O2 -fplugin-arg-weft-tile-size=1 -fplugin-arg-weft-l1-size=1" } */
#include <stdio.h>

enum { SIDE = 96 };

__attribute__((noipa)) long mix(int n, int m, unsigned char (*c)[SIDE], unsigned char (*b)[SIDE],
                                unsigned char (*a)[SIDE])
{
    long j = 0, k = 0;
    for (int i = 0; i < n; i++)
        for (j = 0; j < m; j++) { /* { dg-optimized "weft-jam" } */
            unsigned char sum = 0;
            for (k = i; k-- > 0;) {
                c[k][j] += b[j + 4][i] * a[i][i - k - 1];
                sum += b[k][j] * a[i][k];
            }
            c[n - i - 1][j] += sum;
        }
    return j + k;
}

int main(void)
{
    static unsigned char tables[3][SIDE][SIDE];
    unsigned char *bytes = &tables[0][0][0];
    for (unsigned i = 0; i < sizeof tables; i++)
        bytes[i] = (unsigned char)(i * i / 7);
    unsigned long sum = (unsigned long)mix(85, 90, tables[0], tables[1], tables[2]);
    for (unsigned i = 0; i < sizeof tables; i++)
        sum = sum * 31 + bytes[i];
    printf("%lu\n", sum);
}
