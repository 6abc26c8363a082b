/* SPDX-License-Identifier: GPL-3.0-or-later */
/* limit counts rewritten nests across functions. */
/* { dg-weft "passes=interchange force limit=2 -fno-ipa-icf" } */
#include "../nest/inputs/product.h"

PRODUCT(first)
PRODUCT(second)
PRODUCT(third)

/* { dg-final { scan-weft-dump-times "After:" 2 } } */
/* { dg-final { scan-weft-dump-times "Before:" 3 } } */
