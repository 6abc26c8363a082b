/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each directive, against what the cost model would choose. */
/* { dg-do trial } */
/* { dg-variant "-flto -g" } */
/* { dg-variant "-save-temps" } */
#include "../../../include/weft.h"
#include "trial.h"

#define SIDE 8

void tiled(int n, int m, double b[n][m], double a[n][m])
{
    WEFT_TILE(SIDE, 12)
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-tile: tiled loop i by 8" } */
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-tile: tiled loop j by 12" } */
            b[i][j] += a[i][j];
}

/* Into the slower order. */
void interchanged(int n, int m, double b[n][m], double a[n][m])
{
#pragma weft interchange(j, i)
    for (int i = 0; i < n; i++) /* { dg-optimized "interchanged loops i, j to j, i" } */
        for (int j = 0; j < m; j++)
            b[i][j] += a[i][j];
}

/* The first statement has to be distributed out of the way, and there are no braces. */
void imperfect(int n, int m, double b[n][m], double a[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "interchanged loops i, j, k to .*k, .*j" } */
#pragma weft interchange(k, j) tile(9)
        for (int j = 0; j < m; j++) { /* { dg-optimized "tiled loop j by 9" } */
            b[i][j] = 0;
            for (int k = 0; k < n; k++)
                b[i][j] += a[k][j] * (i + 1);
        }
}

void jammed(int n, int m, double b[n][m], double a[n][m])
{
#pragma weft jam(5), tile(10)
    for (int i = 0; i < n; i++) /* { dg-optimized "unrolled and jammed loop i by 5" } */
        for (int j = 0; j < m; j++) /* { dg-optimized "tiled loop i by 10" "" {} .-1 } */
            b[i][j] += a[i][j];
}

void fused(int n, int m, double b[n][m], double a[n][m])
{
    int j;
    if (n == 0)
        return;
    WEFT_FUSE
    for (j = 0; j < m; j++)
        b[0][j] += 1;
    for (j = 0; j < m; j++) /* { dg-optimized "weft-fuse" } */
        b[0][j] *= a[0][j];
}

void distributed(int n, int m, double b[n][m], double a[n][m])
{
    WEFT_DISTRIBUTE
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-distribute: distributed loop i" } */
        for (int j = 0; j < m; j++)
            b[i][j] += a[i][j];
        for (int j = 1; j < m; j++)
            b[i][j] -= b[i][j - 1];
    }
}

void unrolled(int n, int m, double b[n][m], double a[n][m])
{
    for (int i = 0; i < n; i++) {
        int j = 1;
        WEFT_UNROLL(3)
        while (j < m) { /* { dg-optimized "weft-unroll: unrolled the loop 3 times" } */
            b[i][j] = b[i][j - 1] + a[i][j];
            j++;
        }
    }
}

void off(int n, int m, double b[n][m], double a[n][m])
{
    WEFT_OFF
    for (int j = 0; j < m; j++) /* { dg-bogus "weft-" } */
        for (int i = 0; i < n; i++)
            b[i][j] += a[i][j];
}

/* Only the pragma tells this one from the last. */
void on(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++)
            b[i][j] += a[i][j];
}

#define KERNEL(name)                                                                                     \
    static inline __attribute__((always_inline)) void name(int n, int m, double b[n][m], double a[n][m]) \
    {                                                                                                    \
        for (int i = 0; i < n; i++)                                                                      \
            WEFT_TILE(7)                                                                                 \
        for (int j = 0; j < m; j++)                                                                      \
            b[i][j] -= a[i][j];                                                                          \
    }

KERNEL(in_macro)

void inlined(int n, int m, double b[n][m], double a[n][m])
{
    in_macro(n, m, b, a); /* { dg-optimized "tiled loop j by 7" "" {} 0 } */
}

int main(void)
{
    TRY(tiled, "double nm const nm");
    TRY(interchanged, "double nm const nm");
    TRY(imperfect, "double nm const nm");
    TRY(jammed, "double nm const nm");
    TRY_EITHER(fused, "double nm const nm");
    TRY(distributed, "double nm const nm");
    TRY_EITHER(unrolled, "double nm const nm");
    TRY_ORIGINAL(off, "double nm const nm");
    TRY_EITHER(on, "double nm const nm");
    TRY(inlined, "double nm const nm");
}
