/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/calls.h: inlining and cloning, and what forbids them. */
#include "unit.h"

extern "C" {
#include "weft/calls.h"
}

static bool has_attribute(cgraph_node *function, const char *name)
{
    return lookup_attribute(name, DECL_ATTRIBUTES(function->decl));
}

/* In its own body, or in one that is to be inlined there. */
static bool asks_for_constants(cgraph_node *part)
{
    for (cgraph_edge *arc = part->callees; arc; arc = arc->next_callee)
        if (fndecl_built_in_p(arc->callee->decl, BUILT_IN_CONSTANT_P) ||
            (!arc->inline_failed && asks_for_constants(arc->callee)))
            return true;
    return false;
}

static ir_obstacle common_obstacle(cgraph_node *function)
{
    if (!ir_function_has_body(function))
        return ir_function_is_elsewhere(function) ? IR_IS_ELSEWHERE : IR_IS_UNDEFINED;
    if (has_attribute(function, "noipa"))
        return IR_IS_NOIPA;
    if (function->get_availability() <= AVAIL_INTERPOSABLE || flag_live_patching)
        return IR_IS_INTERPOSABLE;
    if (stdarg_p(TREE_TYPE(function->decl)))
        return IR_IS_VARIADIC;
    if (!opt_for_fn(function->decl, optimize) || opt_for_fn(function->decl, optimize_debug))
        return IR_HAS_OTHER_OPTIONS;
    if (asks_for_constants(function))
        return IR_ASKS_FOR_CONSTANTS;
    struct function *body = DECL_STRUCT_FUNCTION(body_owner(function)->decl);
    bool is_bound = function->calls_comdat_local || has_attribute(function, "naked") ||
                    body->calls_setjmp || copy_forbidden(body);
    return is_bound ? IR_NEEDS_OWN_FRAME : IR_NO_OBSTACLE;
}

ir_obstacle ir_clone_obstacle(ir_function function)
{
    ir_obstacle obstacle = common_obstacle(function);
    return !obstacle && has_attribute(function, "noclone") ? IR_IS_NOCLONE : obstacle;
}

/* GCC's own test, without its warnings and without the mark that `noinline` has left. */
static bool body_is_inlinable(tree decl)
{
    bool was_uninlinable = DECL_UNINLINABLE(decl), was_quiet = DECL_NO_INLINE_WARNING_P(decl);
    DECL_UNINLINABLE(decl) = false;
    DECL_NO_INLINE_WARNING_P(decl) = true;
    bool is_inlinable = tree_inlinable_function_p(decl);
    DECL_UNINLINABLE(decl) = was_uninlinable;
    DECL_NO_INLINE_WARNING_P(decl) = was_quiet;
    return is_inlinable;
}

static bool are_sanitized_alike(tree a, tree b)
{
    for (unsigned sanitizer :
         {SANITIZE_ADDRESS, SANITIZE_HWADDRESS, SANITIZE_THREAD, SANITIZE_UNDEFINED})
        if (sanitize_flags_p(sanitizer, a) != sanitize_flags_p(sanitizer, b))
            return false;
    return !flag_sanitize_coverage ||
           !lookup_attribute("no_sanitize_coverage", DECL_ATTRIBUTES(a)) ==
               !lookup_attribute("no_sanitize_coverage", DECL_ATTRIBUTES(b));
}

static bool options_match(tree caller, tree callee)
{
    tree outer = DECL_FUNCTION_PERSONALITY(caller), inner = DECL_FUNCTION_PERSONALITY(callee);
    return are_sanitized_alike(caller, callee) && opts_for_fn(caller) == opts_for_fn(callee) &&
           !opt_for_fn(caller, flag_no_inline) && !flag_tm &&
           (!outer || !inner || outer == inner) &&
           targetm.target_option.can_inline_p(caller, callee);
}

ir_obstacle ir_inline_obstacle(ir_function caller, ir_function callee)
{
    if (ir_obstacle obstacle = common_obstacle(callee))
        return obstacle;
    if (!options_match(caller->decl, callee->decl))
        return IR_HAS_OTHER_OPTIONS;
    if (caller == callee || !body_is_inlinable(body_owner(callee)->decl))
        return IR_NEEDS_OWN_FRAME;
    return DECL_UNINLINABLE(callee->decl) ? IR_IS_NOINLINE : IR_NO_OBSTACLE;
}

bool ir_function_is_customized(ir_function function)
{
    for (const char *name :
         {"no_instrument_function", "no_sanitize_coverage", "no_split_stack", "no_stack_protector",
          "patchable_function_entry", "stack_protect", "zero_call_used_regs"})
        if (has_attribute(function, name))
            return true;
    return function->get_section() && !function->implicit_section;
}

int ir_call_argument_count(ir_stmt call)
{
    return gimple_call_num_args(call);
}

bool ir_call_fits(ir_stmt call, ir_function callee)
{
    const gcall *made = as_a<gcall *>(call);
    tree decl = body_owner(callee)->decl, parameter = DECL_ARGUMENTS(decl);
    for (unsigned i = 0; i < gimple_call_num_args(call); i++, parameter = DECL_CHAIN(parameter))
        if (!parameter ||
            !useless_type_conversion_p(TREE_TYPE(parameter), TREE_TYPE(gimple_call_arg(call, i))))
            return false;
    return !parameter && !gimple_call_va_arg_pack_p(made) &&
           bool(gimple_call_chain(call)) == bool(DECL_STATIC_CHAIN(decl)) &&
           comp_type_attributes(gimple_call_fntype(call), TREE_TYPE(decl)) &&
           useless_type_conversion_p(gimple_call_return_type(made), TREE_TYPE(TREE_TYPE(decl)));
}

bool ir_call_is_lookup(ir_stmt call)
{
    int flags = gimple_call_flags(call);
    tree callee = gimple_call_fndecl(call);
    return callee && !fndecl_built_in_p(callee) && !gimple_call_chain(call) &&
           (flags & (ECF_CONST | ECF_PURE)) && !(flags & (ECF_RETURNS_TWICE | ECF_NORETURN)) &&
           !gimple_vdef(call) && !gimple_has_volatile_ops(call);
}

bool ir_call_may_depend_on(ir_stmt call, ir_stmt stmt)
{
    if (!gimple_vuse(call))
        return false;
    if (!is_gimple_assign(stmt) || gimple_has_volatile_ops(stmt))
        return true;
    /* Not by type: the store may give the memory a new one. */
    return ref_maybe_used_by_stmt_p(call, gimple_assign_lhs(stmt), false);
}

/* Inlining */

static void mark_for_inlining(cgraph_node *caller, gimple *call)
{
    cgraph_edge *arc = caller->get_edge(call);
    cgraph_node *callee = function_behind(arc->callee);
    gimple_call_set_fndecl(call, callee->decl);
    arc->redirect_callee(
        callee->create_clone(callee->decl, arc->count, false, vNULL, true, caller, NULL));
    arc->inline_failed = CIF_OK;
}

/* The inliner would report each call that stays: by -Winline for a second time, and as an error if
   it now names an always_inline function.  It says nothing of calls that were once indirect. */
static void excuse_other_calls(cgraph_node *part)
{
    for (cgraph_edge *arc = part->callees; arc; arc = arc->next_callee)
        if (arc->inline_failed)
            arc->indirect_inlining_edge = true;
        else
            excuse_other_calls(arc->callee);
}

void ir_inline_calls(const ir_stmt_list *calls)
{
    cgraph_node *caller = cgraph_node::get(cfun->decl);
    auto_vec<function *> bodies;
    for (int i = 0; i < calls->count; i++) {
        cgraph_node *callee = ir_call_callee(caller, calls->items[i]);
        apply_decisions(callee);
        bodies.safe_push(DECL_STRUCT_FUNCTION(callee->decl));
    }
    cgraph_edge::rebuild_edges();
    caller->remove_all_references();
    for (int i = 0; i < calls->count; i++)
        mark_for_inlining(caller, calls->items[i]);
    excuse_other_calls(caller);

    /* The inliner takes only bodies that it has yet to work on. */
    for (function *body : bodies)
        body->after_inlining = false;
    optimize_inline_calls(cfun->decl);
    for (function *body : bodies)
        body->after_inlining = true;

    execute_fixup_cfg();
    mark_virtual_operands_for_renaming(cfun);
    ir_finish_edits();
    execute_update_addresses_taken();
    calculate_dominance_info(CDI_DOMINATORS);
}

ir_function ir_clone_function(ir_function function, const char *suffix)
{
    apply_decisions(function);
    cgraph_node *clone =
        function->create_version_clone_with_body(vNULL, NULL, NULL, NULL, NULL, suffix);
    /* `local` would let GCC change how it is called, which the calls would have to agree with. */
    clone->local = false;
    return clone;
}

void ir_set_callee(ir_stmt call, ir_function callee)
{
    gimple_call_set_fndecl(call, callee->decl);
    if (gimple_vdef(call) && (gimple_call_flags(call) & (ECF_CONST | ECF_PURE)) &&
        !gimple_store_p(call)) {
        unlink_stmt_vdef(call);
        release_ssa_name(gimple_vdef(call));
        gimple_set_vdef(call, NULL_TREE);
    }
    update_stmt(call);
}

bool ir_value_is_portable(ir_value value)
{
    if (TREE_CODE(value) != ADDR_EXPR)
        return CONSTANT_CLASS_P(value);
    tree base = get_base_address(TREE_OPERAND(value, 0));
    symtab_node *symbol = decl_in_symtab_p(base) ? symtab_node::get(base) : NULL;
    return is_gimple_ip_invariant(value) && TREE_CODE(base) != LABEL_DECL &&
           !(symbol && symbol->comdat_local_p());
}
