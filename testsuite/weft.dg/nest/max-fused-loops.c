/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-weft "passes=fuse force max-fused-loops=2" } */

void three(int n, double *a)
{
    for (int i = 0; i < n; i++)
        a[i] *= 3;
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-fuse" } */
        a[i] += 5;
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-fuse" } */
        a[i] *= 7;
}
