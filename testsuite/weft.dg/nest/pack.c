/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Packing alone, in tiles, and as what gives the jam its lanes. */
/* { dg-do trial } */
/* { dg-weft "passes=pack force" } */
/* { dg-variant "enable=tile tile-size=6" } */
/* { dg-variant "enable=tile,jam,interchange" } */
#include "trial.h"

void both_along_the_sum(int n, int m, double c[n][n], double a[n][m], double b[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-pack: packed .* into a contiguous buffer" "" { target *-*-* } 0 } */
        for (int j = 0; j < n; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += a[i][k] * b[j][k];
}

/* B ends with the last element that is read, in the middle of a row. */
void every_third(int n, int m, float c[n][m], const float *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            c[i][j] += b[3 * j + 2] * i;
}

void reads_what_it_writes(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++) /* { dg-bogus "packed" } */
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                a[i][j] += a[j][k] / 64;
}

/* The sum may run in any order, but it must see its own steps. */
void reads_its_sum(int n, int m, unsigned c[m][m], const unsigned *x)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "packed 'c'" } */
        for (int j = 0; j < m; j++)
            for (int k = 0; k < m; k++)
                c[j][k] += x[i];
}

/* No iteration reads B, which has no element. */
void never_reads(int n, int m, double c[n][n], double a[n][n], const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                if (a[i][k] > 2)
                    c[i][j] += b[j * n + k + 1];
}

int main(void)
{
    TRY(both_along_the_sum, "double nn const nm const nm");
    TRY(every_third, "float nm const m3");
    TRY_EITHER(reads_what_it_writes, "double nn");
    TRY_EITHER(reads_its_sum, "u32 mm const n");
    TRY_AT(never_reads, "double nn const nn 1", EITHER_VERSION, 40, 40);
}
