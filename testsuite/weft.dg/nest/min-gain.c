/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-weft "min-gain=10000 passes=interchange" } */
#include "inputs/product.h"

PRODUCT(product) /* { dg-missed "no transformation is expected" } { dg-bogus "optimized: weft" } */
