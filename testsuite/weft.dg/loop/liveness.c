/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dump of liveness: `scale` is live round the loop, and `bias` only up to it. */
/* { dg-options "-O2" } */
/* { dg-weft "passes=licm" } */
/* { dg-variant "solver=sparse" } */
int sum(const int *a, int n, int scale, int bias)
{
    int total = bias * bias;
    for (int i = 0; i < n; i++)
        total ^= a[i] * scale;
    return total;
}

/* { dg-final { scan-weft-dump {live at the end of block 0:[^\n]* bias_} } } */
/* { dg-final { scan-weft-dump-not {live at the end of block [1-9]\d*:[^\n]* bias_} } } */
/* { dg-final { scan-weft-dump {live at the end of block \d+:(?=[^\n]* scale_)[^\n]* i_} } } */
