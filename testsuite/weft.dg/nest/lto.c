/* SPDX-License-Identifier: GPL-3.0-or-later */
/* At link time, with the kernel and its sizes in different units. */
/* { dg-do trial } */
/* { dg-options "-O3 -flto -g" } */
/* { dg-additional-sources "inputs/product.c" } */
#include "inputs/product.h"
#include "trial.h"

void product(int n, int m, double *c, const double *a, const double *b);

void square(int n, int m, double *c, const double *a, const double *b)
{
    product(100, 100, c, a, b);
}

int main(void)
{
    TRY_PRODUCT(product, NEW_VERSION);
    TRY_PRODUCT(square, NEW_VERSION);
}
