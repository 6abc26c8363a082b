/* SPDX-License-Identifier: GPL-3.0-or-later */
/* When the budget runs out, force or no force, the nest stays as it was. */
/* { dg-do trial } */
/* { dg-weft "passes=nest isl-budget=1" } */
/* { dg-variant "isl-budget=200 force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include "inputs/product.h"
#include "trial.h"

PRODUCT(product) /* { dg-missed {weft-nest: .*budget of \d+ operations; raise isl-budget} } */

int main(void)
{
    TRY_PRODUCT(product, ORIGINAL);
}
