/* SPDX-License-Identifier: GPL-3.0-or-later */
/* stepping.h. */
#include "stepping.h"

#include "landing.h"

struct ir_builder builder_before_loop(ir_loop loop)
{
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(loop));
    builder.location = ir_loop_location(loop);
    return builder;
}

struct ir_builder builder_at_bottom(ir_loop loop)
{
    ir_edge test = bottom_test(loop);
    bool is_own = test && ir_block_loop(ir_edge_source(test)) == loop;
    return ir_builder_at_end(is_own ? ir_edge_source(test) : ir_loop_latch(loop));
}

ir_value build_latch_count(struct ir_builder *builder, const struct ir_trips *trips)
{
    ir_value count = ir_build_formula(builder, trips->count);
    ir_value is_zero = ir_build_formula(builder, trips->is_zero);
    return ir_build_select(builder, is_zero, ir_zero(ir_value_type(count)), count);
}

ir_value new_loop_variable(ir_loop loop, ir_value start)
{
    ir_stmt phi = ir_new_phi(ir_loop_header(loop), ir_value_type(start));
    ir_set_phi_argument(phi, ir_loop_entry(loop), start);
    return ir_stmt_result(phi);
}

ir_value first_value(ir_loop loop, ir_value variable)
{
    return ir_phi_argument(ir_value_definition(variable), ir_loop_entry(loop));
}

ir_value next_value(ir_loop loop, ir_value variable)
{
    return ir_phi_argument(ir_value_definition(variable), ir_loop_back_edge(loop));
}

void set_next_value(ir_loop loop, ir_value variable, ir_value next)
{
    ir_set_phi_argument(ir_value_definition(variable), ir_loop_back_edge(loop), next);
}

void set_step(ir_loop loop, ir_value variable, ir_value step)
{
    struct ir_builder bottom = builder_at_bottom(loop);
    set_next_value(loop, variable, ir_build_binary(&bottom, IR_ADD, variable, step));
}

struct ir_builder begin_detour(const struct ir_builder *builder, ir_value condition, int percent)
{
    ir_edge edge =
        builder->before ? ir_split_before(builder->before) : ir_block_successor(builder->block, 0);
    return ir_builder_if(edge, condition, percent / 100.0);
}

ir_value join_detour(const struct ir_builder *detour, ir_value if_taken, ir_value otherwise)
{
    ir_edge taken = ir_block_successor(detour->block, 0);
    ir_block join = ir_edge_target(taken);
    ir_stmt phi = ir_new_phi(join, ir_value_type(otherwise));
    for (int i = 0; i < ir_block_predecessor_count(join); i++) {
        ir_edge edge = ir_block_predecessor(join, i);
        ir_set_phi_argument(phi, edge, edge == taken ? if_taken : otherwise);
    }
    return ir_stmt_result(phi);
}

void replace_stmt(ir_stmt stmt, ir_value value)
{
    struct ir_builder builder = ir_builder_before(stmt);
    ir_value result = ir_stmt_result(stmt);
    ir_replace_uses(result, ir_build_convert(&builder, ir_value_type(result), value));
    ir_remove_stmt(stmt);
}
