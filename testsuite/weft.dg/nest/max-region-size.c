/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-weft "passes=nest force max-region-size=10" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include "inputs/product.h"

PRODUCT(product) /* { dg-missed "more than 10 .*; raise max-region-size" } */
