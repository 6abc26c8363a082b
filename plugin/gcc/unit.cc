/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/unit.h. */
#include "unit.h"

#include "list.h"

/* clang-format off */
#include "alloc-pool.h"
#include "ipa-utils.h"
#include "symbol-summary.h"
#include "symtab-clones.h"
/* clang-format on */

/* With a space, like GCC's own marks, so that no source can spell it. */
static const char edited_mark[] = "weft edited";
/* Far above the positions that a profile gives. */
static const int first_partition_position = 1 << 30;

bool was_edited(tree function)
{
    return lookup_attribute(edited_mark, DECL_ATTRIBUTES(function));
}

bool ir_function_has_body(ir_function function)
{
    return function->has_gimple_body_p() && function->analyzed && !function->in_other_partition &&
           (function->inlined_to || !DECL_EXTERNAL(function->decl));
}

bool ir_function_is_elsewhere(ir_function function)
{
    return function->in_other_partition && !ir_function_has_body(function);
}

ir_function_list ir_unit_functions(struct arena *arena)
{
    cgraph_node **order = arena_array(arena, cgraph_node *, symtab->cgraph_count);
    ir_function_list functions = {};
    for (int i = ipa_reverse_postorder(order) - 1; i >= 0; i--)
        if (!order[i]->inlined_to && ir_function_has_body(order[i]))
            push(arena, functions, order[i]);
    return functions;
}

const void *ir_function_key(ir_function function)
{
    return reinterpret_cast<void *>(uintptr_t(function->get_uid()) + 1); /* NOLINT(*-int-to-ptr) */
}

const char *ir_function_name(struct arena *arena, ir_function function)
{
    tree name = DECL_NAME(DECL_ORIGIN(function->decl));
    const char *text = name ? IDENTIFIER_POINTER(name) : function->name();
    return arena_format(arena, "%.*s", int(strcspn(text, ".")), text);
}

ir_location ir_function_declaration(ir_function function)
{
    return DECL_SOURCE_LOCATION(function->decl);
}

bool ir_function_is_specialized(ir_function function)
{
    for (cgraph_node *node = function; node; node = node->clone_of)
        if (clone_info::get(node) || node->former_clone_of)
            return true;
    return false;
}

bool ir_function_ignores_argument(ir_function function, int index)
{
    for (cgraph_node *node = function; node && !gimple_has_body_p(node->decl);
         node = node->clone_of)
        if (clone_info *info = clone_info::get(node))
            for (unsigned i = 0; i < vec_safe_length(info->tree_map); i++)
                if ((*info->tree_map)[i]->parm_num == index)
                    return true;
    return false;
}

static void add_parts(struct arena *arena, cgraph_node *part, ir_function_list &parts)
{
    if (ir_function_has_body(part))
        push(arena, parts, part);
    for (cgraph_edge *arc = part->callees; arc; arc = arc->next_callee)
        if (!arc->inline_failed)
            add_parts(arena, arc->callee, parts);
}

ir_function_list ir_function_parts(struct arena *arena, ir_function function)
{
    ir_function_list parts = {};
    add_parts(arena, function, parts);
    return parts;
}

ir_function ir_part_owner(ir_function part)
{
    return part->inlined_to ? part->inlined_to : part;
}

/* A clone is read through the body that it will be made from: making it early would renumber what
   GCC makes later. */
cgraph_node *body_owner(cgraph_node *part)
{
    while (part->clone_of && !gimple_has_body_p(part->decl))
        part = part->clone_of;
    if (!gimple_has_body_p(part->decl))
        part->get_untransformed_body();
    return part;
}

bool ir_part_has_loops(ir_function part)
{
    function *body = DECL_STRUCT_FUNCTION(body_owner(part)->decl);
    return loops_for_fn(body) && loops_for_fn(body)->tree_root->inner;
}

cgraph_node *function_behind(cgraph_node *symbol)
{
    if (!symbol || !symbol->alias)
        return symbol;
    availability binding;
    cgraph_node *target = symbol->ultimate_alias_target(&binding);
    return binding > AVAIL_INTERPOSABLE ? target : symbol;
}

static cgraph_node *callee_of(cgraph_edge *arc)
{
    return arc && !arc->speculative ? function_behind(arc->callee) : NULL;
}

ir_arc_list ir_part_arcs(struct arena *arena, ir_function part)
{
    if (!flag_wpa)
        body_owner(part);
    ir_arc_list arcs = {};
    for (cgraph_edge *first : {part->callees, part->indirect_calls})
        for (cgraph_edge *arc = first; arc; arc = arc->next_callee)
            if (!arc->speculative)
                push(arena, arcs,
                     ir_arc{callee_of(arc), arc->sreal_frequency().to_double(),
                            flag_wpa ? NULL : arc->call_stmt});
    return arcs;
}

ir_function ir_call_callee(ir_function part, ir_stmt call)
{
    if (gimple_call_internal_p(call))
        return NULL;
    function *body = DECL_STRUCT_FUNCTION(part->decl);
    if (!body || !body->after_inlining)
        return callee_of(part->get_edge(call));
    /* The arcs of a function may be stale while it is edited. */
    tree decl = gimple_call_fndecl(call);
    cgraph_node *callee = decl ? function_behind(cgraph_node::get(decl)) : NULL;
    /* The call has a clone's arguments by now, so the clone must have its own body. */
    if (callee && callee->clone_of && ir_function_has_body(callee))
        callee->get_untransformed_body();
    return callee;
}

ir_visit ir_peek(ir_function part)
{
    push_cfun(DECL_STRUCT_FUNCTION(body_owner(part)->decl));
    gimple_register_cfg_hooks();
    ir_visit visit = {dom_info_available_p(CDI_DOMINATORS)};
    calculate_dominance_info(CDI_DOMINATORS);
    return visit;
}

void ir_unpeek(ir_visit visit)
{
    if (!visit.had_dominators)
        free_dominance_info(CDI_DOMINATORS);
    pop_cfun();
}

/* GCC's own steps would close the file of our remarks when they end. */
void apply_decisions(cgraph_node *function)
{
    gimple_register_cfg_hooks();
    g->get_dumps()->dump_finish(current_pass->static_pass_number);
    function->get_body();
    g->get_dumps()->dump_start(current_pass->static_pass_number, &dump_flags);
}

void ir_enter(ir_function function)
{
    /* The function that is being edited may be inlined into this one. */
    if (cfun)
        cgraph_edge::rebuild_edges();
    apply_decisions(function);
    push_cfun(DECL_STRUCT_FUNCTION(function->decl));
    calculate_dominance_info(CDI_DOMINATORS);
}

void ir_leave(bool changed)
{
    if (changed) {
        ir_finish_edits();
        execute_fixup_cfg();
        ir_finish_edits();
        execute_update_addresses_taken();
        remove_unused_locals();
        cgraph_edge::rebuild_edges();
        if (!was_edited(cfun->decl))
            DECL_ATTRIBUTES(cfun->decl) =
                tree_cons(get_identifier(edited_mark), NULL_TREE, DECL_ATTRIBUTES(cfun->decl));
    }
    ir_forget_dominators();
    pop_cfun();
}

void ir_remove_if_unused(ir_function function)
{
    ipa_ref *reference;
    if (!function->callers && !function->iterate_referring(0, reference) && !function->clones &&
        !function->same_comdat_group && function->can_remove_if_no_direct_calls_and_refs_p())
        function->remove_symbol_and_inline_clones();
}

bool ir_unit_is_ordered(void)
{
    cgraph_node *function;
    FOR_EACH_DEFINED_FUNCTION(function)
    {
        if (function->tp_first_run && opt_for_fn(function->decl, flag_profile_reorder_functions))
            return true;
    }
    return false;
}

bool ir_unit_will_be_partitioned(void)
{
    return flag_wpa && flag_lto_partition == LTO_PARTITION_BALANCED;
}

bool ir_function_can_be_moved(ir_function function)
{
    return !function->no_reorder && (!function->get_section() || function->implicit_section);
}

/* GCC orders functions by the time of their first run, if their options say so. */
static void set_positions(const ir_function_list *functions, int first)
{
    for (int i = 0; i < functions->count; i++) {
        functions->items[i]->tp_first_run = first + i;
        opt_for_fn(functions->items[i]->decl, flag_profile_reorder_functions) = 1;
    }
}

void ir_emit_in_order(const ir_function_list *functions)
{
    set_positions(functions, 1);
}

void ir_partition_in_order(const ir_function_list *functions)
{
    set_positions(functions, first_partition_position);
}

void forget_partition_order()
{
    cgraph_node *function;
    FOR_EACH_DEFINED_FUNCTION(function)
    {
        if (function->tp_first_run >= first_partition_position)
            function->tp_first_run = 0;
    }
}
