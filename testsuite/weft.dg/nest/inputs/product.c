/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "product.h"

PRODUCT(product)
