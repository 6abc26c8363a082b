/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/stream.h. */
#include "builder.h"

extern "C" {
#include "weft/stream.h"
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

ir_value ir_stream_end(ir_loop loop, ir_stmt load)
{
    affine_iv evolution;
    evolution_of(loop, load, &evolution);
    tree bytes =
        fold_build2(MULT_EXPR, sizetype, fold_convert(sizetype, number_of_latch_executions(loop)),
                    fold_convert(sizetype, evolution.step));
    ir_builder builder = ir_builder_at_end(ir_loop_preheader(loop));
    return ir_build_formula(
        &builder, fold_build2(PLUS_EXPR, sizetype, fold_convert(sizetype, evolution.base), bytes));
}

ir_value ir_stream_address(ir_builder *builder, ir_stmt load)
{
    tree object = get_base_address(gimple_assign_rhs1(load));
    if (DECL_P(object))
        mark_addressable(object);
    return ir_build_formula(builder, address_of(load));
}
