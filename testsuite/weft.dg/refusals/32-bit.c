/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Address arithmetic is modelled in 64 bits. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -m32" } */

void scale(int n, double a[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-missed "only for 64-bit targets" } */
        for (int i = 0; i < n; i++)
            a[i][j] *= 3;
}
