/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes follow each function's own target, not the command line's. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=x86-64 -mprefer-vector-width=512" } */
/* { dg-weft "passes=jam force unroll-factor=1" } */

__attribute__((target("avx2"))) void medium(int n, double *y, double a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "of 4 lanes" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j];
}

void narrow(int n, double *y, double a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "of 2 lanes" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j];
}

__attribute__((target("avx512f"))) void wide(int n, double *y, double a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "of 8 lanes" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j];
}

__attribute__((target("general-regs-only"))) void none(int n, unsigned long *y, unsigned long a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-bogus "lanes" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j];
}

__attribute__((target_clones("avx2", "default"))) void cloned(int n, float *y, float a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "of 4 lanes" } { dg-optimized "of 8 lanes" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j];
}

/* { dg-final { scan-assembler {vaddpd\t[^\n]*%ymm} } } */
/* { dg-final { scan-assembler {vaddpd\t[^\n]*%zmm} } } */
