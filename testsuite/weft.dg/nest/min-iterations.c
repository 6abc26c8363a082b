/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do trial } */
/* { dg-weft "min-iterations=1000000" } */
#include "inputs/product.h"
#include "trial.h"

PRODUCT(product)

int main(void)
{
    TRY_AT(product, "double nm const nn const nm", ORIGINAL, 100, 99);
    TRY_AT(product, "double nm const nn const nm", NEW_VERSION, 100, 100);
}
