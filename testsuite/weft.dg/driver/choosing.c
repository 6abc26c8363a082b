/* SPDX-License-Identifier: GPL-3.0-or-later */
/* only, skip and a function's own level decide which nests are rewritten. */
/* { dg-do trial } */
/* { dg-weft "only=chosen* skip=*skipped force" } */
/* { dg-variant "replace" } */
#include "../nest/inputs/product.h"
#include "trial.h"

#pragma GCC push_options
#pragma GCC optimize("Os")
PRODUCT(chosen_small)
#pragma GCC optimize("O1")
PRODUCT(chosen_at_one)
#pragma GCC pop_options

PRODUCT(chosen)
PRODUCT(chosen_but_skipped)
PRODUCT(other)

int main(void)
{
    TRY_PRODUCT(chosen, NEW_VERSION);
    TRY_PRODUCT(chosen_but_skipped, ORIGINAL);
    TRY_PRODUCT(other, ORIGINAL);
    TRY_PRODUCT(chosen_small, ORIGINAL);
    TRY_PRODUCT(chosen_at_one, NEW_VERSION);
}
