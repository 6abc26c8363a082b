/* SPDX-License-Identifier: GPL-3.0-or-later */
/* force does not lift the limit on copies. */
/* { dg-weft "passes=jam force unroll-factor=64 max-jammed-size=40" } */
#include "inputs/product.h"

PRODUCT(product) /* { dg-bogus "by 64" } { dg-optimized "lanes" } */
