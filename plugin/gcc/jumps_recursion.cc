/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/jumps.h: a function's frame and parameters, and calls that become jumps to its start. */
#include "list.h"

#include "ipa-utils.h"

extern "C" {
#include "weft/jumps.h"
}

/* From tree-ssa-live.h, which needs a header that GCC does not install. */
typedef hash_map<int_hash<unsigned, -1U>, unsigned> live_vars_map;
vec<bitmap_head> compute_live_vars(function *fn, live_vars_map *numbers);
bitmap live_vars_at_stmt(vec<bitmap_head> &at_ends, live_vars_map *numbers, gimple *stmt);
void destroy_live_vars(vec<bitmap_head> &at_ends);

bool ir_call_is_recursive(ir_stmt call)
{
    tree callee = is_gimple_call(call) ? gimple_call_fndecl(call) : NULL_TREE;
    return callee && !fndecl_built_in_p(callee) && recursive_call_p(current_function_decl, callee);
}

bool ir_function_is_interposable(void)
{
    return cgraph_node::get(cfun->decl)->get_availability() <= AVAIL_INTERPOSABLE &&
           !decl_binds_to_current_def_p(cfun->decl);
}

/* A result is also marked addressable when a call merely writes it in place. */
static bool takes_address_of(tree result)
{
    if (!TREE_ADDRESSABLE(result))
        return false;
    auto_bitmap taken;
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
            gimple_ior_addresses_taken(taken, phi);
        for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
            gimple_ior_addresses_taken(taken, stmt);
    }
    return is_gimple_reg_type(TREE_TYPE(result)) || bitmap_bit_p(taken, DECL_UID(result));
}

bool ir_function_has_plain_frame(void)
{
    for (tree parameter = DECL_ARGUMENTS(cfun->decl); parameter; parameter = DECL_CHAIN(parameter))
        if (TREE_ADDRESSABLE(parameter) || TREE_THIS_VOLATILE(parameter))
            return false;
    return !cfun->stdarg && !cfun->calls_alloca && !cfun->calls_setjmp && !cfun->calls_eh_return &&
           !cfun->has_nonlocal_label && !takes_address_of(DECL_RESULT(cfun->decl));
}

static bool passes_own_chain(gimple *call)
{
    tree own = cfun->static_chain_decl;
    return !own || gimple_call_chain(call) == ssa_default_def(cfun, own);
}

static bool suits_parameter(tree argument, tree parameter)
{
    if (!is_gimple_reg(parameter))
        return argument == parameter;
    tree incoming = ssa_default_def(cfun, parameter);
    return useless_type_conversion_p(TREE_TYPE(parameter), TREE_TYPE(argument)) &&
           !(incoming && ir_value_is_pinned(incoming));
}

bool ir_call_fits_frame(ir_stmt call)
{
    tree parameter = DECL_ARGUMENTS(cfun->decl), destination = gimple_call_lhs(call);
    for (unsigned i = 0; i < gimple_call_num_args(call); i++, parameter = DECL_CHAIN(parameter))
        if (!parameter || !suits_parameter(gimple_call_arg(call, i), parameter))
            return false;
    if (destination && TREE_CODE(destination) != SSA_NAME &&
        (!auto_var_in_fn_p(destination, cfun->decl) || TREE_THIS_VOLATILE(destination)))
        return false;
    return !parameter && lookup_stmt_eh_lp(call) == 0 && passes_own_chain(call) &&
           types_compatible_p(gimple_call_return_type(as_a<gcall *>(call)),
                              TREE_TYPE(TREE_TYPE(cfun->decl)));
}

ir_value *ir_addressable_locals(struct arena *arena, const ir_stmt_list *calls)
{
    live_vars_map numbers;
    auto_vec<tree> variables;
    unsigned index;
    tree variable;
    FOR_EACH_LOCAL_DECL(cfun, index, variable)
    {
        if (VAR_P(variable) && auto_var_in_fn_p(variable, cfun->decl) && may_be_aliased(variable)) {
            numbers.put(DECL_UID(variable), variables.length());
            variables.safe_push(variable);
        }
    }
    ir_value *found = arena_array(arena, ir_value, calls->count);
    vec<bitmap_head> at_ends = compute_live_vars(cfun, &numbers);
    for (int i = 0; i < calls->count; i++) {
        bitmap live = live_vars_at_stmt(at_ends, &numbers, calls->items[i]);
        if (!bitmap_empty_p(live))
            found[i] = variables[bitmap_first_set_bit(live)];
        BITMAP_FREE(live);
    }
    destroy_live_vars(at_ends);
    return found;
}

ir_value_list ir_function_parameters(struct arena *arena)
{
    ir_value_list values = {};
    for (tree parameter = DECL_ARGUMENTS(cfun->decl); parameter; parameter = DECL_CHAIN(parameter))
        push(arena, values, is_gimple_reg(parameter) ? ssa_default_def(cfun, parameter) : NULL);
    return values;
}

ir_value ir_call_argument(ir_stmt call, int index)
{
    return gimple_call_arg(call, index);
}

ir_value ir_call_destination(ir_stmt call)
{
    return gimple_call_lhs(call);
}

bool ir_stmt_returns(ir_stmt stmt, ir_value *value)
{
    greturn *exit = dyn_cast<greturn *>(stmt);
    if (exit)
        *value = gimple_return_retval(exit);
    return exit;
}

void ir_set_returned_value(ir_stmt stmt, ir_value value)
{
    gimple_return_set_retval(as_a<greturn *>(stmt), value);
    update_stmt(stmt);
}

void ir_rebind_parameter(ir_block block, ir_value incoming, ir_value value)
{
    if (tree parameter = target_for_debug_bind(SSA_NAME_VAR(incoming))) {
        gimple_stmt_iterator at = gsi_after_labels(block);
        gsi_insert_before(&at, gimple_build_debug_bind(parameter, value, NULL), GSI_SAME_STMT);
    }
}

/* The runs that go round the new loop no longer enter the function, nor leave it through PATH. */
static void discount_calls(basic_block path)
{
    profile_count &entries = ir_entry_block()->count, calls = path->count;
    entries -= calls < entries ? calls : entries.apply_scale(7, 8);
    for (; single_succ_p(path); path = single_succ(path))
        path->count -= calls;
    path->count -= calls;
}

ir_edge ir_restart_at(ir_stmt call, ir_block start)
{
    ir_forget_dominators();
    gimple_stmt_iterator before = gsi_for_stmt(call);
    gsi_prev(&before);
    edge onward = split_block(gimple_bb(call), gsi_stmt(before));
    discount_calls(onward->dest);
    mark_virtual_operands_for_renaming(cfun);
    return redirect_edge_and_branch(onward, start);
}

void ir_recompute_aliases(void)
{
    /* What the whole program's analysis found is as stale as the rest. */
    cfun->gimple_df->ipa_pta = false;
    compute_may_aliases();
}
