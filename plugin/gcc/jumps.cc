/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/jumps.h: postponed exits, and copies of blocks. */
#include "compat.h"

extern "C" {
#include "weft/jumps.h"
}

static edge other_way(edge way)
{
    return EDGE_SUCC(way->src, EDGE_SUCC(way->src, 0) == way);
}

void ir_postpone_exit(ir_edge exit, ir_edge later)
{
    later->src->count = exit->src->count;
    if (!single_succ_p(later->src)) {
        other_way(later)->probability *= other_way(exit)->probability;
        later->probability = other_way(later)->probability.invert();
    }
    ir_decide_branch(other_way(exit));
}

bool ir_vectorizer_has_run(void)
{
    return cfun->curr_properties & PROP_gimple_lvec;
}

bool ir_block_asks_for_constants(ir_block block)
{
    for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (gimple_call_builtin_p(stmt, BUILT_IN_CONSTANT_P))
            return true;
    return false;
}

/* A warning about a copy would be about one path, which may never run. */
static basic_block copy_quietly(basic_block block)
{
    initialize_original_copy_tables();
    basic_block copy = duplicate_block(block, NULL, block);
    copy->flags |= BB_DUPLICATED;
    add_phi_args_after_copy_bb(copy);
    copy->flags &= ~BB_DUPLICATED;
    free_original_copy_tables();
    for (gimple *stmt = ir_first_stmt(copy); stmt; stmt = ir_next_stmt(stmt))
        gimple_set_no_warning(stmt, true);
    return copy;
}

ir_block ir_clone_block(const ir_edge_list *entries, ir_edge taken)
{
    ir_forget_dominators();
    basic_block block = entries->items[0]->dest, copy = copy_quietly(block);
    copy->count = profile_count::zero();
    for (int i = 0; i < entries->count; i++) {
        copy->count += entries->items[i]->count();
        flush_pending_stmts(redirect_edge_and_branch(entries->items[i], copy));
    }
    if (taken) {
        update_bb_profile_for_threading(block, copy->count, taken);
        ir_decide_branch(find_edge(copy, taken->dest));
    } else {
        block->count -= copy->count;
    }
    return copy;
}
