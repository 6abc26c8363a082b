/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/calls.h: the targets of calls through pointers. */
#include "builder.h"
#include "list.h"
#include "unit.h"

#include "ipa-utils.h"
#include "value-prof.h"

extern "C" {
#include "weft/calls.h"
}

ir_value ir_call_pointer(ir_stmt call)
{
    tree pointer = is_gimple_call(call) ? gimple_call_fn(call) : NULL_TREE;
    if (pointer && TREE_CODE(pointer) == OBJ_TYPE_REF)
        pointer = OBJ_TYPE_REF_EXPR(pointer);
    return pointer && TREE_CODE(pointer) == SSA_NAME ? pointer : NULL_TREE;
}

ir_function ir_value_function(ir_value value)
{
    tree decl = gimple_call_addr_fndecl(value);
    return decl ? function_behind(cgraph_node::get(decl)) : NULL;
}

ir_value ir_function_address(ir_function function, ir_type pointer)
{
    return build_fold_addr_expr_with_type(function->decl, pointer);
}

bool ir_function_is_pointed_to(ir_function function)
{
    return function->address_taken && !function->comdat_local_p() &&
           !TREE_THIS_VOLATILE(function->decl);
}

/* GIMPLE takes all pointers to be alike, which would let every callback pass for every other. */
static bool point_to_like_types(tree a, tree b)
{
    if (!POINTER_TYPE_P(a) || !POINTER_TYPE_P(b))
        return true;
    a = TREE_TYPE(a), b = TREE_TYPE(b);
    return TREE_CODE(a) == TREE_CODE(b) &&
           (RECORD_OR_UNION_TYPE_P(a)
                ? TYPE_IDENTIFIER(TYPE_MAIN_VARIANT(a)) == TYPE_IDENTIFIER(TYPE_MAIN_VARIANT(b))
                : TYPE_MODE(a) == TYPE_MODE(b));
}

bool ir_call_could_reach(ir_stmt call, ir_function function)
{
    tree expected = gimple_call_fntype(call), actual = TREE_TYPE(function->decl);
    if (TREE_CODE(expected) != TREE_CODE(actual) || stdarg_p(actual) ||
        ir_function_is_specialized(function) || !ir_call_fits(call, function))
        return false;
    tree a = TYPE_ARG_TYPES(expected), b = TYPE_ARG_TYPES(actual);
    for (bool is_this = TREE_CODE(actual) == METHOD_TYPE; a && b; is_this = false) {
        if (!is_this && !point_to_like_types(TREE_VALUE(a), TREE_VALUE(b)))
            return false;
        a = TREE_CHAIN(a), b = TREE_CHAIN(b);
    }
    return true;
}

/* The slot of the table tells the methods apart, even where the link has forgotten the classes. */
static bool may_fill_slot(cgraph_node *method, tree reference)
{
    tree slot = DECL_VIRTUAL_P(method->decl) ? DECL_VINDEX(method->decl) : NULL_TREE;
    return DECL_VIRTUAL_P(method->decl) &&
           (!slot || TREE_CODE(slot) != INTEGER_CST ||
            tree_int_cst_equal(slot, OBJ_TYPE_REF_TOKEN(reference)));
}

bool ir_virtual_callees(struct arena *arena, ir_stmt call, ir_function_list *methods)
{
    tree reference = gimple_call_fn(call);
    if (!virtual_method_call_p(reference))
        return false;
    if (in_lto_p) {
        cgraph_node *method;
        FOR_EACH_DEFINED_FUNCTION(method)
        {
            if (!method->inlined_to && may_fill_slot(method, reference))
                push(arena, *methods, method);
        }
        return true;
    }
    for (cgraph_node *method : possible_polymorphic_call_targets(reference, call))
        push(arena, *methods, method);
    return true;
}

ir_function_list ir_functions_in(struct arena *arena, ir_value object)
{
    ir_function_list functions = {};
    varpool_node *variable = VAR_P(object) && is_global_var(object) ? varpool_node::get(object) : 0;
    ipa_ref *reference;
    for (unsigned i = 0; variable && variable->iterate_reference(i, reference); i++)
        if (cgraph_node *function = dyn_cast<cgraph_node *>(reference->referred))
            push(arena, functions, function);
    return functions;
}

ir_stmt ir_speculate_callee(ir_stmt call, ir_function callee, double probability)
{
    ir_forget_dominators();
    mark_virtual_operands_for_renaming(cfun);
    return gimple_ic(as_a<gcall *>(call), callee, guessed(probability));
}
