/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/iterations.h. */
#include "builder.h"

extern "C" {
#include "weft/iterations.h"
}

uint64_t ir_loop_most_trips(ir_loop loop)
{
    widest_int most;
    return max_loop_iterations(loop, &most) && wi::fits_uhwi_p(most) ? most.to_uhwi() : UINT64_MAX;
}

uint64_t ir_exit_most_trips(ir_loop loop, ir_edge exit)
{
    tree_niter_desc found;
    return number_of_iterations_exit(loop, exit, &found, false) && wi::fits_uhwi_p(found.max)
               ? found.max.to_uhwi()
               : UINT64_MAX;
}

static void carry_phis(ir_loop loop, edge entry, edge again)
{
    for (gphi_iterator at = gsi_start_phis(loop->header); !gsi_end_p(at); gsi_next(&at)) {
        gphi *inner = at.phi();
        tree result = duplicate_ssa_name(gimple_phi_result(inner), NULL);
        gphi *outer = create_phi_node(result, entry->dest);
        ir_set_phi_argument(outer, entry, ir_phi_argument(inner, loop_preheader_edge(loop)));
        ir_set_phi_argument(outer, again, ir_phi_argument(inner, loop_latch_edge(loop)));
        ir_set_phi_argument(inner, loop_preheader_edge(loop), result);
    }
}

/* The loop is expected to be entered twice, for half of its iterations each time. */
static void share_iterations(ir_loop loop, edge exit, basic_block header)
{
    edge onward = single_pred_edge(loop->latch);
    exit->probability = exit->probability.apply_scale(2, 1);
    onward->probability = exit->probability.invert();
    loop->latch->count = onward->count();
    loop->any_estimate = false;
    for (basic_block block : {header, single_succ(header), exit->dest})
        block->count = block->count.apply_scale(2, 1);
}

ir_stmt ir_loop_enclose(ir_loop loop)
{
    class loop *parent = loop_outer(loop);
    basic_block header = split_edge(loop_preheader_edge(loop));
    split_edge(single_succ_edge(header));
    basic_block test = split_edge(single_exit(loop));
    basic_block latch = create_empty_bb(test);
    latch->count = test->count;
    add_bb_to_loop(latch, parent);
    set_immediate_dominator(CDI_DOMINATORS, latch, test);
    share_iterations(loop, single_pred_edge(test), header);

    gcond *branch =
        gimple_build_cond(NE_EXPR, boolean_false_node, boolean_false_node, NULL_TREE, NULL_TREE);
    ir_builder builder = ir_builder_at_end(test);
    append(&builder, branch);
    edge entry = single_pred_edge(header), done = single_succ_edge(test);
    done->flags = (done->flags & ~EDGE_FALLTHRU) | EDGE_FALSE_VALUE;
    done->probability = profile_probability::even();
    make_edge(test, latch, EDGE_TRUE_VALUE)->probability = profile_probability::even();
    carry_phis(loop, entry, make_single_succ_edge(latch, header, EDGE_FALLTHRU));

    class loop *outer = alloc_loop();
    outer->header = header;
    outer->latch = latch;
    add_loop(outer, parent);
    mark_irreducible_loops();
    return branch;
}
