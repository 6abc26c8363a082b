/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/accesses.h: walking through memory's users, and single accesses. */
#include "builder.h"
#include "list.h"
#include "operands.h"

extern "C" {
#include "weft/accesses.h"
}

static gimple *skip_notes(gimple *stmt)
{
    while (stmt && (is_gimple_debug(stmt) || gimple_nop_p(stmt) || is_a<glabel *>(stmt) ||
                    gimple_code(stmt) == GIMPLE_PREDICT))
        stmt = stmt->next;
    return stmt;
}

ir_stmt ir_first_event(ir_block block)
{
    return skip_notes(gsi_stmt(gsi_start_bb(block)));
}

ir_stmt ir_next_event(ir_stmt stmt)
{
    return skip_notes(stmt->next);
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

/* The tags that restrict gives a reference. */
static unsigned dependence_tags(ao_ref *reference)
{
    tree base = ao_ref_base(reference);
    if (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF)
        return 0;
    return unsigned(MR_DEPENDENCE_CLIQUE(base)) << 16 | MR_DEPENDENCE_BASE(base);
}

/* The oracle also tells references apart by the members that they name. */
static bool access_paths_match(tree a, tree b)
{
    for (; handled_component_p(a); a = TREE_OPERAND(a, 0), b = TREE_OPERAND(b, 0))
        if (TREE_CODE(a) != TREE_CODE(b) ||
            (TREE_CODE(a) == COMPONENT_REF && TREE_OPERAND(a, 1) != TREE_OPERAND(b, 1)))
            return false;
    return !handled_component_p(b) && types_compatible_p(TREE_TYPE(a), TREE_TYPE(b));
}

bool ir_accesses_match(ir_stmt a, ir_stmt b)
{
    if (!gimple_assign_load_p(a) || !gimple_assign_load_p(b))
        return gimple_assign_load_p(a) == gimple_assign_load_p(b);
    ao_ref first, second;
    ao_ref_init(&first, gimple_assign_rhs1(a));
    ao_ref_init(&second, gimple_assign_rhs1(b));
    return access_paths_match(first.ref, second.ref) &&
           ao_ref_alias_set(&first) == ao_ref_alias_set(&second) &&
           ao_ref_base_alias_set(&first) == ao_ref_base_alias_set(&second) &&
           dependence_tags(&first) == dependence_tags(&second) &&
           get_object_alignment(first.ref) == get_object_alignment(second.ref);
}

bool ir_access_is_always_readable(ir_stmt access)
{
    tree base = get_base_address(memory_of(access));
    bool is_named = DECL_P(base) ||
                    (TREE_CODE(base) == MEM_REF && TREE_CODE(TREE_OPERAND(base, 0)) == ADDR_EXPR);
    return is_named && !tree_could_trap_p(memory_of(access));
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
