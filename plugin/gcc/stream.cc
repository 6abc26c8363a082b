/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/stream.h. */
#include "builder.h"

extern "C" {
#include "weft/stream.h"
}

void ir_streams_begin(void)
{
    loop_optimizer_init(LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
    calculate_dominance_info(CDI_DOMINATORS);
    scev_initialize();
}

void ir_streams_end(bool changed)
{
    scev_finalize();
    loop_optimizer_finalize();
    if (changed) {
        mark_virtual_operands_for_renaming(cfun);
        update_ssa(TODO_update_ssa);
    }
}

ir_block_list ir_loop_blocks(struct arena *arena, ir_loop loop)
{
    basic_block *body = get_loop_body_in_dom_order(loop);
    int count = loop->num_nodes;
    void *copy = arena_copy(arena, body, count * sizeof(basic_block));
    free(body);
    return {static_cast<ir_block *>(copy), count, count};
}

/* The address of LOAD as a sum, which scalar evolution can follow. */
static tree address_of(gimple *load)
{
    poly_int64 size, position;
    tree offset;
    machine_mode mode;
    int is_unsigned, is_reversed, is_volatile = 0;
    tree base = get_inner_reference(gimple_assign_rhs1(load), &size, &position, &offset, &mode,
                                    &is_unsigned, &is_reversed, &is_volatile);
    tree address = fold_build_pointer_plus_hwi(build_fold_addr_expr(base),
                                               position.to_constant() / BITS_PER_UNIT);
    return offset ? fold_build_pointer_plus(address, offset) : address;
}

static bool evolution_of(class loop *loop, gimple *load, affine_iv *evolution)
{
    return simple_iv(loop, loop, address_of(load), evolution, false) &&
           cst_and_fits_in_hwi(evolution->step);
}

bool ir_stream_step(ir_loop loop, ir_stmt load, int64_t *step)
{
    affine_iv evolution;
    if (!evolution_of(loop, load, &evolution))
        return false;
    *step = int_cst_value(evolution.step);
    return *step == int32_t(*step);
}

bool ir_stream_is_counted(ir_loop loop, ir_stmt load)
{
    tree count = number_of_latch_executions(loop);
    return dominated_by_p(CDI_DOMINATORS, loop->latch, gimple_bb(load)) &&
           !chrec_contains_undetermined(count) && !generic_expr_could_trap_p(count);
}

static tree gimplified(tree expression, gimple_seq *statements)
{
    return force_gimple_operand(rewrite_to_non_trapping_overflow(unshare_expr(expression)),
                                statements, true, NULL_TREE);
}

ir_value ir_stream_end(ir_loop loop, ir_stmt load)
{
    affine_iv evolution;
    evolution_of(loop, load, &evolution);
    tree bytes =
        fold_build2(MULT_EXPR, sizetype, fold_convert(sizetype, number_of_latch_executions(loop)),
                    fold_convert(sizetype, evolution.step));
    gimple_seq statements = NULL;
    tree end =
        gimplified(fold_build2(PLUS_EXPR, sizetype, fold_convert(sizetype, evolution.base), bytes),
                   &statements);
    if (statements)
        gsi_insert_seq_on_edge_immediate(loop_preheader_edge(loop), statements);
    return end;
}

ir_value ir_stream_address(ir_builder *builder, ir_stmt load)
{
    tree object = get_base_address(gimple_assign_rhs1(load));
    if (DECL_P(object))
        mark_addressable(object);
    gimple_seq statements = NULL;
    tree address = gimplified(address_of(load), &statements);
    gimple_stmt_iterator at = gsi_for_stmt(builder->before);
    gsi_insert_seq_before(&at, statements, GSI_SAME_STMT);
    return address;
}

ir_builder ir_builder_before(ir_stmt stmt)
{
    ir_builder builder = {};
    builder.before = stmt;
    builder.location = gimple_location(stmt);
    return builder;
}
