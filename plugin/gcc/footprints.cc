/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/accesses.h: the alias oracle. */
#include "operands.h"

extern "C" {
#include "weft/accesses.h"
}

struct ir_footprint {
    ao_ref reference;
    gcall *call; /* a pure call, which reads more than one reference */
};

static ir_footprint *footprint_of(struct arena *arena, tree memory)
{
    ir_footprint *footprint = arena_new(arena, ir_footprint);
    ao_ref_init(&footprint->reference, memory);
    return footprint;
}

ir_footprint *ir_footprint_read(struct arena *arena, ir_stmt stmt)
{
    if (is_gimple_assign(stmt))
        return footprint_of(arena, gimple_assign_rhs1(stmt));
    ir_footprint *footprint = arena_new(arena, ir_footprint);
    if (copies_bytes(stmt))
        ao_ref_init_from_ptr_and_size(&footprint->reference, gimple_call_arg(stmt, 1),
                                      gimple_call_arg(stmt, 2));
    else
        footprint->call = as_a<gcall *>(stmt);
    return footprint;
}

ir_footprint *ir_footprint_written(struct arena *arena, ir_stmt stmt)
{
    return footprint_of(arena, gimple_get_lhs(stmt));
}

ir_footprint *ir_footprint_of_access(struct arena *arena, ir_stmt access)
{
    return footprint_of(arena, memory_of(access));
}

static tree base_of(tree memory)
{
    return handled_component_p(memory) ? base_of(TREE_OPERAND(memory, 0)) : memory;
}

/* Clique 1 is the function's own, and a loop owns that of the function that it came from. */
static bool has_inlined_promise(class loop *loop, tree base)
{
    return (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF) &&
           MR_DEPENDENCE_CLIQUE(base) > 1 && MR_DEPENDENCE_CLIQUE(base) != loop->owned_clique;
}

ir_footprint *ir_footprint_across(ir_loop loop, ir_footprint *footprint)
{
    tree memory = footprint->reference.ref;
    if (memory && has_inlined_promise(loop, base_of(memory))) {
        memory = unshare_expr(memory);
        MR_DEPENDENCE_CLIQUE(base_of(memory)) = MR_DEPENDENCE_BASE(base_of(memory)) = 0;
        ao_ref_init(&footprint->reference, memory);
    }
    return footprint;
}

bool ir_footprint_is_local(ir_footprint *footprint)
{
    tree base = ao_ref_base(&footprint->reference);
    return (ir_object_is_local(base) && !DECL_HARD_REGISTER(base)) || TREE_CODE(base) == PARM_DECL;
}

static tree find_name(tree *part, int *, void *)
{
    return TREE_CODE(*part) == SSA_NAME ? *part : NULL_TREE;
}

bool ir_footprint_is_fixed(ir_footprint *footprint)
{
    return !walk_tree(&footprint->reference.ref, find_name, NULL, NULL);
}

bool ir_may_read(ir_stmt stmt, ir_footprint *footprint)
{
    return gimple_vuse(stmt) && !gimple_clobber_p(stmt) &&
           ref_maybe_used_by_stmt_p(stmt, &footprint->reference);
}

static bool may_write(gimple *stmt, ir_footprint *footprint, bool by_type)
{
    if (!gimple_vdef(stmt))
        return false;
    if (!footprint->call)
        return stmt_may_clobber_ref_p_1(stmt, &footprint->reference, by_type);
    return !is_gimple_assign(stmt) || gimple_has_volatile_ops(stmt) ||
           ref_maybe_used_by_stmt_p(footprint->call, gimple_assign_lhs(stmt), false);
}

bool ir_may_change(ir_stmt stmt, ir_footprint *footprint)
{
    return may_write(stmt, footprint, true);
}

bool ir_may_reuse(ir_stmt stmt, ir_footprint *footprint)
{
    return may_write(stmt, footprint, false);
}

bool ir_overwrites(ir_stmt stmt, ir_footprint *footprint)
{
    bool is_sure_to_write = is_gimple_assign(stmt) || gimple_call_builtin_p(stmt, BUILT_IN_NORMAL);
    return gimple_vdef(stmt) && is_sure_to_write && !ir_stmt_may_throw(stmt) &&
           stmt_kills_ref_p(stmt, &footprint->reference);
}
