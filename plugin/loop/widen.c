/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC will not vectorize "buf[pos++]" if "pos" has 32 bits and may wrap.  Where the guard has shown
   that it does not, the index is computed afresh from a 64-bit counter. */
#include "guard.h"

static bool widens_wrapping_value(const struct outline *outline, ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION ||
        ir_stmt_computation(stmt).operation != IR_CONVERT)
        return false;
    ir_type from = ir_value_type(ir_stmt_computation(stmt).operands[0]),
            to = ir_value_type(ir_stmt_result(stmt));
    return ir_type_kind(from) == IR_INTEGER && ir_type_kind(to) == IR_INTEGER &&
           ir_type_precision(from) < 64 && ir_type_precision(to) == 64 &&
           !cells_invariant(outline, ir_stmt_result(stmt));
}

/* Whether the guard, as it is, meets the needs of FORM and can compute VALUE. */
static bool comes_free(struct forecast *forecast, struct form form, polynomial value)
{
    int step_count = forecast->steps.count;
    bool is_free = forecast_meet(forecast, form.needs, EVERY_ITERATION) &&
                   forecast_require_terms(forecast, value);
    for (int i = step_count; i < forecast->steps.count; i++)
        is_free &= forecast->steps.items[i].kind == STEP_KNOWN;
    if (!is_free)
        forecast_undo(forecast, step_count);
    return is_free;
}

static void consider(struct forecast *forecast, ir_stmt stmt, widening_list *widenings)
{
    struct form form = forecast_value(forecast, ir_stmt_result(stmt));
    polynomial value = forecast_expand(forecast, form.value);
    bool may_wrap = !forecast_value(forecast, ir_stmt_computation(stmt).operands[0]).is_exact;
    if (may_wrap && value && forecast_innermost(forecast, value) == OUTERMOST_COUNTER &&
        comes_free(forecast, form, value))
        vec_push(forecast->arena, widenings, ((struct widening){stmt, value}));
}

widening_list widen_find(struct forecast *forecast)
{
    widening_list widenings = {0};
    vec_each (block, &forecast->outline->blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (widens_wrapping_value(forecast->outline, stmt))
                consider(forecast, stmt, &widenings);
    return widenings;
}

static void widen(struct guard *guard, const struct widening *widening)
{
    struct arena *arena = guard->forecast->arena;
    ir_value index = ir_new_variable(ir_offset_type());
    ir_value step =
        guard_polynomial(guard, polynomial_coefficient(arena, widening->value, OUTERMOST_COUNTER));
    ir_build_assign(
        &guard->builder, index,
        guard_polynomial(guard, polynomial_without(arena, widening->value, OUTERMOST_COUNTER)));
    struct ir_builder use = ir_builder_before(widening->stmt);
    ir_value result = ir_stmt_result(widening->stmt);
    ir_replace_uses(result,
                    ir_build_convert(&use, ir_value_type(result), ir_build_read(&use, index)));
    struct ir_builder latch = ir_builder_at_end(ir_loop_latch(guard->forecast->outline->loop));
    ir_build_assign(&latch, index,
                    ir_build_binary(&latch, IR_ADD, ir_build_read(&latch, index), step));
}

void widen_apply(struct guard *guard, const widening_list *widenings)
{
    vec_each (widening, widenings)
        widen(guard, widening);
}
