/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The loops of a rewritten function are aligned to 32 bytes, and those of the others as before. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O2 -fno-toplevel-reorder" } */
#include "inputs/product.h"

PRODUCT(product)

void later(int n, double *a)
{
    for (int i = 1; i < n; i++)
        a[i] += a[i - 1];
}

/* { dg-final { scan-assembler {product:.*p2align 5.*later:.*p2align 4} } } */
/* { dg-final { scan-assembler-not {later:.*p2align 5} } } */
