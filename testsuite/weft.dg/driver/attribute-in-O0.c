/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An optimized function in an unoptimized unit. */
/* { dg-options "-O0" } */

__attribute__((optimize("O3"))) int fast(int x)
{
    return x + 1;
}

int slow(int x)
{
    return x + 2;
}

/* { dg-final { scan-weft-dump ";; Function fast " } } */
/* { dg-final { scan-weft-dump-not ";; Function slow " } } */
