/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loop that gives up, and leaves the rest to a copy. */
#include "resume.h"

#include "weft/accesses.h"
#include "weft/bitset.h"
#include "weft/guards.h"
#include "weft/moves.h"

/* The copy must not look so cold that GCC optimizes it for size. */
enum { PERCENT_FINISHING = 80, PERCENT_STAYING = 99 };

bool resume_is_possible(ir_loop loop)
{
    return ir_loop_back_edge(loop) && ir_loop_can_be_copied(loop);
}

/* Up to END, or in the whole block if that is null. */
static bool has_effects(ir_block block, ir_stmt end)
{
    for (ir_stmt stmt = ir_first_event(block); stmt != end; stmt = ir_next_event(stmt))
        if (ir_stmt_memory_definition(stmt) || ir_stmt_has_side_effects(stmt))
            return true;
    return false;
}

bool resume_can_leave_before(struct arena *arena, ir_loop loop, ir_stmt stmt)
{
    struct bitset seen = bitset_create(arena, ir_block_limit());
    ir_block_list reached = {0};
    vec_push(arena, &reached, ir_stmt_block(stmt));
    for (int next = 0; next < reached.count; next++) {
        ir_block block = reached.items[next];
        if (has_effects(block, next == 0 ? stmt : NULL))
            return false;
        for (int i = 0; block != ir_loop_header(loop) && i < ir_block_predecessor_count(block);
             i++) {
            ir_block earlier = ir_edge_source(ir_block_predecessor(block, i));
            if (!bitset_has(seen, ir_block_number(earlier)))
                vec_push(arena, &reached, earlier);
            bitset_add(seen, ir_block_number(earlier));
        }
    }
    return true;
}

/* Nothing but the branches that are added later will lead to the copy. */
static ir_loop copy_loop(ir_loop loop)
{
    ir_loops_begin();
    ir_loops_close();
    return ir_loop_version(loop, ir_one(ir_boolean_type()), PERCENT_FINISHING);
}

/* Adds the branch on EDGE, and returns it. */
static ir_stmt give_up_unless(ir_loop loop, ir_loop copy, ir_edge edge, ir_value a, ir_value b)
{
    ir_block resumption = ir_split_edge(ir_loop_entry(copy));
    struct ir_builder builder = ir_builder_at_end(resumption);
    ir_build_failure_mark(&builder);
    ir_stmt phi = ir_first_phi(ir_loop_header(loop));
    for (ir_stmt twin = ir_first_phi(ir_loop_header(copy)); twin; twin = ir_next_phi(twin)) {
        ir_set_phi_argument(twin, ir_loop_entry(copy), ir_stmt_result(phi));
        phi = ir_next_phi(phi);
    }
    ir_loop_mark_final(copy);
    builder = ir_builder_at_end(ir_edge_source(edge));
    ir_value stays = ir_build_operation(&builder, ir_boolean_type(),
                                        &(struct ir_computation){IR_EQUAL, 2, {a, b}});
    ir_stmt fork =
        ir_last_stmt(ir_edge_source(ir_build_escape(&builder, stays, resumption, PERCENT_STAYING)));
    ir_loops_end(true);
    return fork;
}

ir_stmt resume_unless_equal(ir_stmt stmt, ir_value a, ir_value b)
{
    ir_loop loop = ir_block_loop(ir_stmt_block(stmt)), copy = copy_loop(loop);
    ir_stmt twin = ir_stmt_copy(stmt);
    ir_loops_refresh();
    give_up_unless(loop, copy, ir_split_before(stmt), a, b);
    return twin;
}

ir_stmt resume_open(ir_loop loop)
{
    ir_loop copy = copy_loop(loop);
    ir_loops_refresh();
    ir_edge top = ir_split_after_phis(ir_loop_header(loop));
    struct ir_builder builder = ir_builder_at_end(ir_edge_source(top));
    ir_type type = ir_offset_type();
    return give_up_unless(loop, copy, top, ir_build_read(&builder, ir_new_variable(type)),
                          ir_zero(type));
}

ir_edge resume_edge(ir_stmt fork)
{
    ir_block block = ir_stmt_block(fork);
    return ir_block_successor(block, !ir_edge_fails(ir_block_successor(block, 0)));
}

void resume_close(ir_stmt fork)
{
    ir_block block = ir_stmt_block(fork);
    ir_decide_branch(ir_block_successor(block, ir_edge_fails(ir_block_successor(block, 0))));
}
