/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC vectorizes the upper half of a product well only as MULT_HIGHPART_EXPR, which most targets
   cannot expand for scalars.  A pass after the vectorizer spells out those that are left. */
#ifndef WEFT_GCC_HIGH_PRODUCT_H
#define WEFT_GCC_HIGH_PRODUCT_H

void register_high_product_lowering(const char *plugin);

#endif
