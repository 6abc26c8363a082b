/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/ir.h: the function, its loops, blocks and edges. */
#include "builder.h"

bool ir_function_has_loops(void)
{
    return current_loops && number_of_loops(cfun) > 1;
}

bool ir_function_is_fortran(void)
{
    return lang_GNU_Fortran();
}

bool ir_function_calls_setjmp(void)
{
    return cfun->calls_setjmp;
}

bool ir_function_is_instrumented(void)
{
    return sanitize_flags_p(SANITIZE_ADDRESS | SANITIZE_HWADDRESS | SANITIZE_THREAD);
}

bool ir_may_reassociate_reals(void)
{
    return flag_associative_math;
}

bool ir_may_fuse_reals(void)
{
    return flag_fp_contract_mode == FP_CONTRACT_FAST;
}

bool ir_complex_products_are_plain(void)
{
    return flag_complex_method != 2;
}

void ir_analyze_loops(void)
{
    loop_optimizer_init(AVOID_CFG_MODIFICATIONS | LOOPS_HAVE_RECORDED_EXITS);
    calculate_dominance_info(CDI_DOMINATORS);
}

void ir_forget_loops(void)
{
    loop_optimizer_finalize();
}

ir_loop ir_root_loop(void)
{
    return current_loops->tree_root;
}

ir_loop ir_loop_first_child(ir_loop loop)
{
    return loop->inner;
}

ir_loop ir_loop_next_sibling(ir_loop loop)
{
    return loop->next;
}

static int compare_by_dominance(const void *a, const void *b)
{
    return bb_dom_dfs_in(CDI_DOMINATORS, (*static_cast<const ir_loop *>(a))->header) -
           bb_dom_dfs_in(CDI_DOMINATORS, (*static_cast<const ir_loop *>(b))->header);
}

ir_loop_list ir_loop_children(struct arena *arena, ir_loop loop)
{
    ir_loop_list children = {};
    for (ir_loop child = loop->inner; child; child = child->next)
        children.capacity++;
    children.items = arena_array(arena, ir_loop, children.capacity);
    for (ir_loop child = loop->inner; child; child = child->next)
        children.items[children.count++] = child;
    qsort(children.items, children.count, sizeof(ir_loop), compare_by_dominance);
    return children;
}

int ir_loop_height(ir_loop loop)
{
    return get_loop_level(loop);
}

ir_loop ir_loop_parent(ir_loop loop)
{
    return loop_outer(loop);
}

ir_block ir_loop_header(ir_loop loop)
{
    return loop->header;
}

static edge only_header_edge(class loop *loop, bool from_inside)
{
    edge found = NULL;
    for (edge candidate : loop->header->preds)
        if (flow_bb_inside_loop_p(loop, candidate->src) == from_inside) {
            if (found)
                return NULL;
            found = candidate;
        }
    return found;
}

ir_edge ir_loop_entry(ir_loop loop)
{
    return only_header_edge(loop, false);
}

ir_edge ir_loop_back_edge(ir_loop loop)
{
    return only_header_edge(loop, true);
}

ir_edge ir_loop_exit(ir_loop loop)
{
    return single_exit(loop);
}

ir_edge ir_loop_normal_exit(ir_loop loop)
{
    edge found = NULL;
    for (edge exit : get_loop_exit_edges(loop))
        if (!ir_edge_fails(exit)) {
            if (found)
                return NULL;
            found = exit;
        }
    return found ? found : single_exit(loop);
}

int ir_loop_block_count(ir_loop loop)
{
    return loop->num_nodes;
}

bool ir_loop_contains(ir_loop loop, ir_block block)
{
    return flow_bb_inside_loop_p(loop, block);
}

bool ir_loop_is_cold(ir_loop loop)
{
    return optimize_loop_nest_for_size_p(loop);
}

static location_t last_location(basic_block block)
{
    gimple *last = ir_last_stmt(block);
    return last ? LOCATION_LOCUS(gimple_location(last)) : UNKNOWN_LOCATION;
}

ir_location ir_loop_location(ir_loop loop)
{
    if (loop == ir_root_loop())
        return DECL_SOURCE_LOCATION(current_function_decl);
    for (edge exit : get_loop_exit_edges(loop))
        if (exit->src == loop->header || single_exit(loop))
            if (last_location(exit->src) > BUILTINS_LOCATION)
                return last_location(exit->src);
    if (last_location(loop->header) > BUILTINS_LOCATION)
        return last_location(loop->header);
    return DECL_SOURCE_LOCATION(current_function_decl);
}

int ir_location_line(ir_location location)
{
    return LOCATION_LINE(location);
}

ir_loop ir_block_loop(ir_block block)
{
    return block->loop_father;
}

int ir_block_number(ir_block block)
{
    return block->index;
}

int ir_block_predecessor_count(ir_block block)
{
    return EDGE_COUNT(block->preds);
}

ir_edge ir_block_predecessor(ir_block block, int index)
{
    return EDGE_PRED(block, index);
}

int ir_block_successor_count(ir_block block)
{
    return EDGE_COUNT(block->succs);
}

ir_edge ir_block_successor(ir_block block, int index)
{
    return EDGE_SUCC(block, index);
}

ir_block ir_block_dominator(ir_block block)
{
    return get_immediate_dominator(CDI_DOMINATORS, block);
}

bool ir_block_dominates(ir_block dominator, ir_block block)
{
    return dominated_by_p(CDI_DOMINATORS, block, dominator);
}

ir_block ir_edge_source(ir_edge edge)
{
    return edge->src;
}

ir_block ir_edge_target(ir_edge edge)
{
    return edge->dest;
}

bool ir_edge_is_true(ir_edge edge)
{
    return edge->flags & EDGE_TRUE_VALUE;
}

bool ir_edge_fails(ir_edge edge)
{
    gimple *first = ir_first_stmt(edge->dest), *last = ir_last_stmt(edge->dest);
    if (!(edge->flags & (EDGE_TRUE_VALUE | EDGE_FALSE_VALUE)) || !last)
        return false;
    if (is_a<gasm *>(first) && strcmp(gimple_asm_string(as_a<gasm *>(first)), failure_mark) == 0)
        return true;
    return is_gimple_call(last) && gimple_call_noreturn_p(last) &&
           !gimple_call_builtin_p(last, BUILT_IN_EXIT);
}

bool ir_edge_is_special(ir_edge edge)
{
    return edge->flags & EDGE_COMPLEX;
}
