/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which statements may see what a store writes. */
#ifndef WEFT_REDUNDANCY_STORE_READERS_H
#define WEFT_REDUNDANCY_STORE_READERS_H

#include "weft/cfg.h"

struct store_readers;

struct store_readers *store_readers_create(struct pass_context *context, const struct cfg *cfg);
/* The statements that may read STORE, valid until the next call.  Null if the store is needed
   whatever becomes of them, or may be. */
const ir_stmt_list *store_readers_find(struct store_readers *search, ir_stmt store);

#endif
