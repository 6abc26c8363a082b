/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Past max-nests, the rest of a function is left alone, and the next function starts afresh. */
/* { dg-weft "passes=interchange force max-nests=1" } */
#include "inputs/product.h"

void two(int n, double a[n][n], double b[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++)
            a[i][j] *= 3;
    for (int j = 0; j < n; j++) /* { dg-missed "raise max-nests" } { dg-bogus "weft-interchange" } */
        for (int i = 0; i < n; i++)
            b[i][j] *= 5;
}

PRODUCT(next) /* { dg-optimized "weft-interchange" } */
