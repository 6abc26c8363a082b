/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/accesses.h. */
#include "builder.h"
#include "list.h"

extern "C" {
#include "weft/accesses.h"
}

static tree memory_of(gimple *access)
{
    return gimple_vdef(access) ? gimple_assign_lhs(access) : gimple_assign_rhs1(access);
}

void ir_collect_memory_users(struct arena *arena, ir_block block, ir_stmt_list *users)
{
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
        if (gimple_vuse(gsi_stmt(at)))
            push(arena, *users, gsi_stmt(at));
}

ir_value_list ir_access_names(struct arena *arena, ir_stmt access)
{
    ir_value_list names = {};
    ssa_op_iter operands;
    use_operand_p use;
    FOR_EACH_SSA_USE_OPERAND(use, access, operands, SSA_OP_USE)
    {
        if (use->use != gimple_assign_rhs1_ptr(access))
            push(arena, names, USE_FROM_PTR(use));
    }
    return names;
}

ir_type ir_access_type(ir_stmt access)
{
    return TREE_TYPE(memory_of(access));
}

const char *ir_access_text(struct arena *arena, ir_stmt access)
{
    return ir_value_text(arena, memory_of(access));
}

bool ir_access_is_plain(ir_stmt access)
{
    tree base = get_base_address(memory_of(access));
    return !gimple_has_volatile_ops(access) && !(VAR_P(base) && DECL_HARD_REGISTER(base));
}

bool ir_access_is_repeated_by(ir_stmt access, ir_stmt stmt)
{
    if (!gimple_assign_single_p(stmt) || !operand_equal_p(memory_of(access), memory_of(stmt), 0))
        return false;
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    return (kind == IR_STMT_LOAD || kind == IR_STMT_STORE) && ir_access_is_plain(stmt) &&
           types_compatible_p(ir_access_type(access), ir_access_type(stmt)) &&
           get_alias_set(memory_of(access)) == get_alias_set(memory_of(stmt));
}

bool ir_access_is_always_readable(ir_stmt access)
{
    tree base = get_base_address(memory_of(access));
    bool is_named = DECL_P(base) ||
                    (TREE_CODE(base) == MEM_REF && TREE_CODE(TREE_OPERAND(base, 0)) == ADDR_EXPR);
    return is_named && !tree_could_trap_p(memory_of(access));
}

bool ir_stmt_may_touch(ir_stmt stmt, ir_stmt access)
{
    return ref_maybe_used_by_stmt_p(stmt, memory_of(access)) ||
           stmt_may_clobber_ref_p(stmt, memory_of(access));
}

bool ir_stmt_may_overwrite(ir_stmt stmt, ir_stmt access)
{
    return stmt_may_clobber_ref_p(stmt, memory_of(access), false);
}

ir_value ir_build_load_like(ir_builder *builder, ir_stmt access)
{
    mark_virtual_operands_for_renaming(cfun);
    return append_value(builder, unshare_expr(memory_of(access)));
}

void ir_build_store_like(ir_builder *builder, ir_stmt access, ir_value value)
{
    mark_virtual_operands_for_renaming(cfun);
    append(builder, gimple_build_assign(unshare_expr(memory_of(access)), unshare_expr(value)));
}
