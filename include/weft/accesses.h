/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What statements do to memory: GCC's alias oracle, and loads and stores of any shape.
   An ACCESS is a statement of the kind IR_STMT_LOAD or IR_STMT_STORE. */
#ifndef WEFT_ACCESSES_H
#define WEFT_ACCESSES_H

#include "weft/edit.h"

/* Like ir_first_stmt and ir_next_stmt, but these also visit the marks that end an object's life,
   which no access to the object may pass. */
ir_stmt ir_first_event(ir_block block);
ir_stmt ir_next_event(ir_stmt stmt);
/* Adds the statements of BLOCK that read or write memory, or end the life of an object. */
void ir_collect_memory_users(struct arena *arena, ir_block block, ir_stmt_list *users);

/* Accesses */

/* The names that the address depends on. */
ir_value_list ir_access_names(struct arena *arena, ir_stmt access);
ir_type ir_access_type(ir_stmt access);
/* The memory, as GCC's dumps show it. */
const char *ir_access_text(struct arena *arena, ir_stmt access);
/* Whether it is neither volatile nor of a register variable. */
bool ir_access_is_plain(ir_stmt access);
/* Whether STMT is an access too, and spells the same memory in the same way. */
bool ir_access_is_repeated_by(ir_stmt access, ir_stmt stmt);
/* Whether two loads of one place also agree in alias sets and alignment, so that one may stand in
   for the other on a path where it did not run. */
bool ir_accesses_match(ir_stmt a, ir_stmt b);
/* Whether the memory can be read wherever its address can be computed. */
bool ir_access_is_always_readable(ir_stmt access);

ir_value ir_build_load_like(struct ir_builder *builder, ir_stmt access);
void ir_build_store_like(struct ir_builder *builder, ir_stmt access, ir_value value);

/* The alias oracle.  It takes each name to have one value, so an answer holds from one iteration
   to the next only if the address is the same in both. */

/* Some memory, to ask about any number of statements. */
struct ir_footprint;

/* What a load, a copy of memory or a pure call reads.  That of a pure call is fit only for
   ir_may_change and ir_may_reuse. */
struct ir_footprint *ir_footprint_read(struct arena *arena, ir_stmt stmt);
/* What an assignment or a call assigns to. */
struct ir_footprint *ir_footprint_written(struct arena *arena, ir_stmt stmt);
struct ir_footprint *ir_footprint_of_access(struct arena *arena, ir_stmt access);
/* Makes FOOTPRINT fit for statements in other iterations of LOOP, and returns it.  What `restrict`
   promised in a call that was inlined into the loop holds for one iteration only.  The root
   loop stands for any cycle. */
struct ir_footprint *ir_footprint_across(ir_loop loop, struct ir_footprint *footprint);
/* Whether it is part of an automatic variable. */
bool ir_footprint_is_local(struct ir_footprint *footprint);
/* Whether its address involves no name. */
bool ir_footprint_is_fixed(struct ir_footprint *footprint);

bool ir_may_read(ir_stmt stmt, struct ir_footprint *footprint);
/* Whether a read of FOOTPRINT may see what STMT writes, as far as the rules on types allow. */
bool ir_may_change(ir_stmt stmt, struct ir_footprint *footprint);
/* Whether STMT may write there, even if only to reuse the storage for another type. */
bool ir_may_reuse(ir_stmt stmt, struct ir_footprint *footprint);
/* Whether STMT is sure to write all of it. */
bool ir_overwrites(ir_stmt stmt, struct ir_footprint *footprint);

#endif
