/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loads and stores of any shape: whether they meet, and doing them again elsewhere.
   An ACCESS is a statement of the kind IR_STMT_LOAD or IR_STMT_STORE. */
#ifndef WEFT_ACCESSES_H
#define WEFT_ACCESSES_H

#include "weft/edit.h"

/* Adds the statements of BLOCK that read or write memory, or end the life of an object. */
void ir_collect_memory_users(struct arena *arena, ir_block block, ir_stmt_list *users);

/* The names that the address depends on. */
ir_value_list ir_access_names(struct arena *arena, ir_stmt access);
ir_type ir_access_type(ir_stmt access);
/* The memory, as GCC's dumps show it. */
const char *ir_access_text(struct arena *arena, ir_stmt access);
/* Whether it is neither volatile nor of a register variable. */
bool ir_access_is_plain(ir_stmt access);
/* Whether STMT is an access too, and spells the same memory in the same way. */
bool ir_access_is_repeated_by(ir_stmt access, ir_stmt stmt);
/* Whether the memory can be read wherever its address can be computed. */
bool ir_access_is_always_readable(ir_stmt access);

/* Whether STMT may read or write what ACCESS does. */
bool ir_stmt_may_touch(ir_stmt stmt, ir_stmt access);
/* Whether STMT may write there, even if only to reuse the storage for another type. */
bool ir_stmt_may_overwrite(ir_stmt stmt, ir_stmt access);

ir_value ir_build_load_like(struct ir_builder *builder, ir_stmt access);
void ir_build_store_like(struct ir_builder *builder, ir_stmt access, ir_value value);

#endif
