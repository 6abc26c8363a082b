/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/loops.h. */
#include "builder.h"
#include "list.h"

extern "C" {
#include "weft/loops.h"
}

void ir_loops_begin(void)
{
    loop_optimizer_init(LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
    calculate_dominance_info(CDI_DOMINATORS);
    scev_initialize();
}

void ir_loops_end(bool changed)
{
    if (original_copy_tables_initialized_p())
        free_original_copy_tables();
    free_numbers_of_iterations_estimates(cfun);
    scev_finalize();
    loop_optimizer_finalize();
    if (changed)
        ir_finish_edits();
}

bool ir_loop_optimizer_runs(void)
{
    return scev_initialized_p();
}

bool ir_loops_enter(void)
{
    if (!ir_loop_optimizer_runs()) {
        ir_loops_begin();
        return false;
    }
    calculate_dominance_info(CDI_DOMINATORS);
    return true;
}

void ir_loops_leave(bool is_among_loop_passes, bool changed)
{
    if (is_among_loop_passes && !changed)
        return;
    ir_loops_end(changed);
    if (is_among_loop_passes) {
        ir_loops_begin();
        ir_loops_close();
    }
}

void ir_loops_close(void)
{
    if (!loops_state_satisfies_p(LOOP_CLOSED_SSA)) {
        rewrite_into_loop_closed_ssa(NULL, TODO_update_ssa);
        scev_reset();
    }
}

void ir_loops_refresh(void)
{
    free_numbers_of_iterations_estimates(cfun);
    scev_reset();
    if (loops_state_satisfies_p(LOOP_CLOSED_SSA))
        rewrite_into_loop_closed_ssa(NULL, TODO_update_ssa);
    else
        update_ssa(TODO_update_ssa);
}

static void collect_loops(struct arena *arena, ir_loop parent, ir_loop_list &loops)
{
    for (ir_loop loop = parent->inner; loop; loop = loop->next) {
        collect_loops(arena, loop, loops);
        push(arena, loops, loop);
    }
}

ir_loop_list ir_function_loops(struct arena *arena)
{
    ir_loop_list loops = {};
    collect_loops(arena, ir_root_loop(), loops);
    return loops;
}

ir_block_list ir_loop_blocks(struct arena *arena, ir_loop loop)
{
    basic_block *body = get_loop_body_in_dom_order(loop);
    int count = loop->num_nodes;
    void *copy = arena_copy(arena, body, count * sizeof(basic_block));
    free(body);
    return {static_cast<ir_block *>(copy), count, count};
}

ir_edge_list ir_loop_exits(struct arena *arena, ir_loop loop)
{
    ir_edge_list exits = {};
    for (edge exit : get_loop_exit_edges(loop))
        push(arena, exits, exit);
    return exits;
}

ir_block ir_loop_preheader(ir_loop loop)
{
    return loop_preheader_edge(loop)->src;
}

ir_block ir_loop_latch(ir_loop loop)
{
    return loop->latch;
}

int ir_loop_limit(void)
{
    return number_of_loops(cfun);
}

int ir_loop_number(ir_loop loop)
{
    return loop->num;
}

bool ir_loop_is_outside(ir_loop loop, ir_value value)
{
    gimple *definition = ir_value_definition(value);
    return !definition || !flow_bb_inside_loop_p(loop, gimple_bb(definition));
}

bool ir_loop_is_finite(ir_loop loop)
{
    return finite_loop_p(loop);
}

int64_t ir_loop_expected_trips(ir_loop loop)
{
    int64_t expected = expected_loop_iterations_unbounded(loop);
    int64_t most = likely_max_loop_iterations_int(loop);
    return most >= 0 ? MIN(expected, most) : expected;
}

/* GCC uses the lowest bits of a loop's constraints, and hands all of them on to its copies. */
static const unsigned final_constraint = 1U << 30;

void ir_loop_mark_final(ir_loop loop)
{
    loop_constraint_set(loop, final_constraint);
}

bool ir_loop_is_final(ir_loop loop)
{
    return loop_constraint_set_p(loop, final_constraint);
}

ir_value ir_build_formula(ir_builder *builder, ir_formula formula)
{
    gimple_seq statements = NULL;
    tree value = force_gimple_operand(rewrite_to_non_trapping_overflow(unshare_expr(formula)),
                                      &statements, true, NULL_TREE);
    while (!gimple_seq_empty_p(statements)) {
        gimple_stmt_iterator first = gsi_start(statements);
        gimple *stmt = gsi_stmt(first);
        gsi_remove(&first, false);
        append(builder, stmt);
        ir_make_speculative(stmt);
    }
    return value;
}

bool ir_loop_evolution(ir_loop loop, ir_value value, ir_evolution *evolution)
{
    affine_iv found;
    if (!simple_iv(loop, loop, value, &found, true) || contains_abnormal_ssa_name_p(found.base) ||
        contains_abnormal_ssa_name_p(found.step))
        return false;
    *evolution = {found.base, found.step, found.no_overflow};
    return !generic_expr_could_trap_p(found.base) && !generic_expr_could_trap_p(found.step);
}

bool ir_exit_trips(ir_loop loop, ir_edge exit, ir_trips *trips)
{
    tree_niter_desc found;
    if (!number_of_iterations_exit(loop, exit, &found, false) ||
        contains_abnormal_ssa_name_p(found.niter) ||
        contains_abnormal_ssa_name_p(found.may_be_zero))
        return false;
    *trips = {found.niter, found.may_be_zero};
    return !generic_expr_could_trap_p(found.niter) && !generic_expr_could_trap_p(found.may_be_zero);
}

bool ir_loop_can_be_copied(ir_loop loop)
{
    basic_block *body = get_loop_body(loop);
    bool can = true;
    for (unsigned i = 0; can && i < loop->num_nodes; i++)
        can = ir_block_can_be_copied(body[i]);
    free(body);
    return can && ir_loop_entry(loop) && !(ir_loop_entry(loop)->flags & EDGE_COMPLEX);
}

ir_loop ir_loop_version(ir_loop loop, ir_value condition, int percent_true)
{
    if (!original_copy_tables_initialized_p())
        initialize_original_copy_tables();
    profile_probability likely =
        profile_probability::guessed_always().apply_scale(percent_true, 100);
    tree test = build2(NE_EXPR, boolean_type_node, condition, build_zero_cst(TREE_TYPE(condition)));
    return loop_version(loop, test, NULL, likely, likely.invert(), likely, likely.invert(), true);
}

ir_block ir_block_copy(ir_block block)
{
    return get_bb_copy(block);
}

ir_stmt ir_stmt_copy(ir_stmt stmt)
{
    auto *first = is_a<gphi *>(stmt) ? ir_first_phi : ir_first_stmt;
    auto *next = is_a<gphi *>(stmt) ? ir_next_phi : ir_next_stmt;
    gimple *copy = first(get_bb_copy(gimple_bb(stmt)));
    for (gimple *original = first(gimple_bb(stmt)); original != stmt; original = next(original))
        copy = next(copy);
    return copy;
}
