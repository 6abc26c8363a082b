/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/calls.h: moving a loop to a function of its own.  What the loop reads from outside becomes
   a parameter.  It reaches the caller's variables, and hands back its values, through pointers. */
#include "builder.h"
#include "unit.h"

extern "C" {
#include "weft/calls.h"
#include "weft/loops.h"
}

namespace
{

/* The blocks that FIRST dominates, up to the edge LAST. */
void collect_region(basic_block first, edge last, vec<basic_block> &blocks)
{
    blocks.safe_push(first);
    for (unsigned i = 0; i < blocks.length(); i++)
        for (basic_block next = first_dom_son(CDI_DOMINATORS, blocks[i]); next;
             next = next_dom_son(CDI_DOMINATORS, next))
            if (next != last->dest)
                blocks.safe_push(next);
}

tree find_bound_operand(tree *operand, int *, void *)
{
    tree found = *operand;
    bool is_bound = TREE_CODE(found) == RESULT_DECL || TREE_CODE(found) == WITH_SIZE_EXPR ||
                    (TREE_CODE(found) == LABEL_DECL && FORCED_LABEL(found)) ||
                    (VAR_P(found) && DECL_HARD_REGISTER(found)) ||
                    (TREE_CODE(found) == SSA_NAME && SSA_NAME_OCCURS_IN_ABNORMAL_PHI(found));
    return is_bound ? found : NULL_TREE;
}

/* Builtins such as alloca, va_arg and __builtin_return_address speak of their function's frame. */
bool call_is_bound(gcall *call)
{
    if (gimple_call_flags(call) & ECF_RETURNS_TWICE)
        return true;
    tree callee = gimple_call_fndecl(call);
    bool is_builtin = gimple_call_internal_p(call) || (callee && fndecl_built_in_p(callee));
    return is_builtin && ir_stmt_kind(call) == IR_STMT_CALL && !gimple_call_noreturn_p(call) &&
           ir_call_effect(call) == IR_CALL_UNKNOWN;
}

bool stmt_is_bound(gimple *stmt)
{
    walk_stmt_info walk = {};
    return !is_gimple_debug(stmt) &&
           (lookup_stmt_eh_lp(stmt) != 0 || is_a<gasm *>(stmt) || is_a<greturn *>(stmt) ||
            is_a<gresx *>(stmt) || (is_a<gcall *>(stmt) && call_is_bound(as_a<gcall *>(stmt))) ||
            walk_gimple_op(stmt, find_bound_operand, &walk));
}

bool is_local(tree object)
{
    return DECL_P(object) && TREE_CODE(object) != LABEL_DECL &&
           auto_var_in_fn_p(object, cfun->decl);
}

bool add_address(gimple *, tree base, tree, void *escaped)
{
    if (base = get_base_address(base); DECL_P(base))
        static_cast<hash_set<tree> *>(escaped)->add(base);
    return false;
}

/* Adds the variables whose addresses STMT takes, other than to lend them to a callee. */
void add_escapes(gimple *stmt, hash_set<tree> &escaped)
{
    gcall *call = dyn_cast<gcall *>(stmt);
    if (!call) {
        walk_stmt_load_store_addr_ops(stmt, &escaped, NULL, NULL, add_address);
        return;
    }
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (TREE_CODE(gimple_call_arg(call, i)) == ADDR_EXPR && !callee_only_borrows(call, i))
            add_address(call, TREE_OPERAND(gimple_call_arg(call, i), 0), NULL_TREE, &escaped);
}

class outliner
{
  public:
    explicit outliner(class loop *loop)
    {
        /* Blocks of their own for the two ends, with no PHIs on the edges that cross them. */
        m_first = split_edge(ir_loop_entry(loop));
        m_before = split_edge(single_pred_edge(m_first));
        m_last = split_edge(ir_loop_normal_exit(loop));
        m_after = split_edge(single_succ_edge(m_last));
        collect_region(m_first, single_succ_edge(m_last), m_blocks);
        for (basic_block block : m_blocks)
            bitmap_set_bit(m_inside, block->index);
        m_location = ir_loop_location(loop);
    }

    cgraph_node *move_to(tree name)
    {
        find_escapes();
        for (basic_block block : m_blocks)
            drop_debug_statements(block);
        for (basic_block block : m_blocks)
            export_definitions(block);
        for (basic_block block : m_blocks)
            import_uses(block);
        gsi_insert_seq_before_without_update(start_of(m_first), m_prologue, GSI_SAME_STMT);
        gimple_seq_add_stmt_without_update(&m_epilogue, gimple_build_return(NULL_TREE));
        gimple_stmt_iterator end = gsi_last_bb(m_last);
        gsi_insert_seq_after_without_update(&end, m_epilogue, GSI_NEW_STMT);

        tree decl = declare(name);
        basic_block rest =
            move_sese_region_to_fn(DECL_STRUCT_FUNCTION(decl), m_first, m_last, NULL);
        cgraph_node *function = define(decl);
        ir_builder builder = ir_builder_at_end(rest);
        builder.location = m_location;
        append(&builder, gimple_build_call_vec(decl, m_arguments));
        mark_virtual_operands_for_renaming(cfun);
        return function;
    }

  private:
    gimple_stmt_iterator *start_of(basic_block block)
    {
        m_position = gsi_after_labels(block);
        return &m_position;
    }

    bool is_inside(gimple *stmt)
    {
        return gimple_bb(stmt) && bitmap_bit_p(m_inside, gimple_bb(stmt)->index);
    }

    void find_escapes()
    {
        basic_block block;
        FOR_EACH_BB_FN(block, cfun)
        {
            for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
                add_escapes(phi, m_escaped);
            for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
                add_escapes(stmt, m_escaped);
        }
    }

    /* The caller's variables that the loop assigns lose their values for the debugger. */
    void drop_debug_statements(basic_block block)
    {
        for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);) {
            gimple *stmt = gsi_stmt(at);
            if (!is_gimple_debug(stmt)) {
                gsi_next(&at);
                continue;
            }
            if (gimple_debug_bind_p(stmt))
                gsi_insert_before(
                    start_of(m_before),
                    gimple_build_debug_bind(gimple_debug_bind_get_var(stmt), NULL, stmt),
                    GSI_SAME_STMT);
            gsi_remove(&at, true);
        }
    }

    /* The name that the new function has for the caller's VALUE. */
    tree import(tree value)
    {
        bool is_known;
        tree &name = m_imports.get_or_insert(value, &is_known);
        if (is_known)
            return name;
        tree type = TYPE_MAIN_VARIANT(TREE_TYPE(value));
        /* The size of a variable-length array is in terms of the caller's variables. */
        if (variably_modified_type_p(type, NULL_TREE))
            type = ptr_type_node;
        tree identifier = TREE_CODE(value) == SSA_NAME ? SSA_NAME_IDENTIFIER(value) : NULL_TREE;
        tree parameter = build_decl(m_location, PARM_DECL, identifier, type);
        m_parameters.safe_push(parameter);
        m_arguments.safe_push(unshare_expr(value));
        name = make_ssa_name(type);
        SET_SSA_NAME_VAR_OR_IDENTIFIER(name, identifier);
        gimple_seq_add_stmt_without_update(&m_prologue, gimple_build_assign(name, parameter));
        return name;
    }

    tree through_pointer(tree object)
    {
        TREE_ADDRESSABLE(object) = true;
        tree address = build_fold_addr_expr(object);
        tree memory = build2(MEM_REF, TREE_TYPE(object), import(address),
                             build_int_cst(TREE_TYPE(address), 0));
        TREE_THIS_VOLATILE(memory) = TREE_THIS_VOLATILE(object);
        return memory;
    }

    static void copy(gimple_seq *sequence, tree to, tree from)
    {
        tree value = make_ssa_name(TYPE_MAIN_VARIANT(TREE_TYPE(from)));
        gimple_seq_add_stmt_without_update(sequence, gimple_build_assign(value, from));
        gimple_seq_add_stmt_without_update(sequence, gimple_build_assign(to, value));
    }

    /* A number that is in memory only to be lent, like a Fortran counter, gets a copy in the new
       function, where it can become a register. */
    bool is_copied(tree object)
    {
        if (!VAR_P(object) || !is_gimple_reg_type(TREE_TYPE(object)) ||
            TREE_THIS_VOLATILE(object) || m_escaped.contains(object))
            return false;
        if (!m_copied.add(object)) {
            copy(&m_prologue, object, through_pointer(object));
            copy(&m_epilogue, through_pointer(object), object);
        }
        return true;
    }

    void export_name(tree name)
    {
        tree outside = NULL_TREE;
        imm_use_iterator uses;
        gimple *user;
        FOR_EACH_IMM_USE_STMT(user, uses, name)
        {
            if (is_inside(user))
                continue;
            if (is_gimple_debug(user)) {
                gimple_debug_bind_reset_value(user);
            } else {
                outside = outside ? outside : hand_back(name);
                use_operand_p use;
                FOR_EACH_IMM_USE_ON_STMT(use, uses)
                SET_USE(use, outside);
            }
            update_stmt(user);
        }
    }

    tree hand_back(tree name)
    {
        tree slot = create_tmp_var(TYPE_MAIN_VARIANT(TREE_TYPE(name)));
        gimple_seq_add_stmt_without_update(&m_epilogue,
                                           gimple_build_assign(through_pointer(slot), name));
        ir_builder builder = ir_builder_at_end(m_after);
        return append_value(&builder, slot);
    }

    void export_definitions(basic_block block)
    {
        if (gphi *memory = get_virtual_phi(block))
            mark_virtual_phi_result_for_renaming(memory);
        for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
            export_name(gimple_phi_result(phi));
        for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next) {
            if (ir_stmt_result(stmt))
                export_name(ir_stmt_result(stmt));
            if (tree memory = gimple_vdef(stmt); memory && TREE_CODE(memory) == SSA_NAME)
                mark_virtual_operand_for_renaming(memory);
        }
    }

    static tree import_operand(tree *operand, int *descends, void *data)
    {
        outliner *self = static_cast<outliner *>(static_cast<walk_stmt_info *>(data)->info);
        tree old = *operand;
        if (TREE_CODE(old) == SSA_NAME) {
            if (!self->is_inside(SSA_NAME_DEF_STMT(old)))
                *operand = self->import(old);
        } else if (TREE_CODE(old) == ADDR_EXPR && is_gimple_min_invariant(old)) {
            tree base = get_base_address(TREE_OPERAND(old, 0));
            if (is_local(base) && !self->is_copied(base))
                *operand = self->import(old);
        } else if (is_local(old) && !self->is_copied(old)) {
            *operand = self->through_pointer(old);
        } else {
            return NULL_TREE;
        }
        *descends = false;
        return NULL_TREE;
    }

    void import_uses(basic_block block)
    {
        walk_stmt_info walk = {};
        walk.info = this;
        for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
            for (unsigned i = 0; i < gimple_phi_num_args(phi); i++) {
                /* GCC would leave an address here in a scope of the caller's. */
                tree argument = unshare_expr_without_location(gimple_phi_arg_def(phi, i));
                walk_tree(&argument, import_operand, &walk, NULL);
                SET_PHI_ARG_DEF(phi, i, argument);
            }
        for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next) {
            walk_gimple_op(stmt, import_operand, &walk);
            if (is_gimple_assign(stmt) && gimple_num_ops(stmt) == 2 && gimple_assign_single_p(stmt))
                gimple_assign_set_rhs_code(stmt, TREE_CODE(gimple_assign_rhs1(stmt)));
            update_stmt(stmt);
        }
    }

    tree declare(tree name)
    {
        auto_vec<tree> types;
        for (tree parameter : m_parameters)
            types.safe_push(TREE_TYPE(parameter));
        tree type = build_function_type_array(void_type_node, types.length(), types.address());
        tree decl = build_decl(m_location, FUNCTION_DECL, name, type);
        SET_DECL_ASSEMBLER_NAME(decl, name);
        TREE_STATIC(decl) = TREE_USED(decl) = DECL_ARTIFICIAL(decl) = true;
        TREE_NOTHROW(decl) = TREE_NOTHROW(cfun->decl);
        DECL_FUNCTION_SPECIFIC_OPTIMIZATION(decl) = DECL_FUNCTION_SPECIFIC_OPTIMIZATION(cfun->decl);
        DECL_FUNCTION_SPECIFIC_TARGET(decl) = DECL_FUNCTION_SPECIFIC_TARGET(cfun->decl);
        for (const char *inherited : {"no_sanitize", "target"})
            if (tree attribute = lookup_attribute(inherited, DECL_ATTRIBUTES(cfun->decl)))
                DECL_ATTRIBUTES(decl) = tree_cons(TREE_PURPOSE(attribute), TREE_VALUE(attribute),
                                                  DECL_ATTRIBUTES(decl));
        DECL_INITIAL(decl) = make_node(BLOCK);
        BLOCK_SUPERCONTEXT(DECL_INITIAL(decl)) = decl;
        DECL_RESULT(decl) = build_decl(m_location, RESULT_DECL, NULL_TREE, void_type_node);
        DECL_CONTEXT(DECL_RESULT(decl)) = decl;
        for (int i = m_parameters.length() - 1; i >= 0; i--) {
            tree parameter = m_parameters[i];
            DECL_ARG_TYPE(parameter) = TREE_TYPE(parameter);
            DECL_ARTIFICIAL(parameter) = DECL_IGNORED_P(parameter) = TREE_USED(parameter) = true;
            DECL_CONTEXT(parameter) = decl;
            DECL_CHAIN(parameter) = DECL_ARGUMENTS(decl);
            DECL_ARGUMENTS(decl) = parameter;
        }
        allocate_body(decl);
        return decl;
    }

    void allocate_body(tree decl) const
    {
        function *caller = cfun;
        push_struct_function(decl);
        init_tree_ssa(cfun);
        init_ssa_operands(cfun);
        cfun->gimple_df->in_ssa_p = true;
        cfun->curr_properties = caller->curr_properties;
        cfun->after_inlining = cfun->always_inline_functions_inlined = true;
        cfun->can_throw_non_call_exceptions = caller->can_throw_non_call_exceptions;
        cfun->can_delete_dead_exceptions = caller->can_delete_dead_exceptions;
        cfun->has_unroll = caller->has_unroll;
        cfun->function_start_locus = cfun->function_end_locus = m_location;
        pop_cfun();
    }

    cgraph_node *define(tree decl) const
    {
        cgraph_node *caller = cgraph_node::get(cfun->decl), *function = cgraph_node::create(decl);
        function->definition = function->analyzed = function->lowered = true;
        function->frequency = caller->frequency;
        profile_status_d profile = profile_status_for_fn(cfun);
        push_cfun(DECL_STRUCT_FUNCTION(decl));
        profile_status_for_fn(cfun) = profile;
        single_succ_edge(m_last)->flags = 0;
        update_max_bb_count();
        basic_block block;
        FOR_EACH_BB_FN(block, cfun)
        {
            for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next) {
                if (gimple_vuse(stmt))
                    gimple_set_vuse(stmt, NULL_TREE), gimple_set_vdef(stmt, NULL_TREE);
                update_stmt(stmt);
            }
        }
        mark_virtual_operands_for_renaming(cfun);
        ir_leave(true);
        return function;
    }

    basic_block m_before, m_first, m_last, m_after;
    auto_vec<basic_block> m_blocks;
    auto_bitmap m_inside;
    location_t m_location;
    hash_set<tree> m_escaped, m_copied;
    hash_map<tree_operand_hash, tree> m_imports;
    auto_vec<tree> m_parameters, m_arguments;
    gimple_seq m_prologue = NULL, m_epilogue = NULL;
    gimple_stmt_iterator m_position = {};
};

} // namespace

bool ir_loop_can_be_outlined(ir_loop loop)
{
    edge entry = ir_loop_entry(loop), exit = ir_loop_normal_exit(loop);
    if (!entry || !exit || ((entry->flags | exit->flags) & EDGE_COMPLEX) || cfun->calls_setjmp ||
        cfun->has_nonlocal_label || cfun->has_simduid_loops ||
        cgraph_node::get(cfun->decl)->calls_comdat_local)
        return false;
    auto_vec<basic_block> blocks;
    basic_block *body = get_loop_body(loop);
    for (unsigned i = 0; i < loop->num_nodes; i++)
        blocks.safe_push(body[i]);
    free(body);
    for (edge way : get_loop_exit_edges(loop))
        if (way != exit) {
            for (edge in : way->dest->preds)
                if (!flow_bb_inside_loop_p(loop, in->src) || EDGE_COUNT(way->dest->succs) > 0)
                    return false;
            blocks.safe_push(way->dest);
        }
    for (basic_block block : blocks)
        for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next)
            if (bb_has_abnormal_pred(block) || stmt_is_bound(stmt))
                return false;
    return true;
}

ir_function ir_outline_loop(ir_loop loop, ir_function model, const char *suffix)
{
    return outliner(loop).move_to(clone_function_name_numbered(model->decl, suffix));
}
