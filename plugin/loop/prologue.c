/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A copy of a loop that runs first, until a given block has run.  What that block touches can then
   be read before the loop proper:

       for (i = 0; i < n; i++)          for (i = 0; i < n && !seen; i++)
           if (a[i]) s->count++;            if (a[i]) s->count++, seen = true;
                                        if (seen) for (; i < n; i++)
                                            if (a[i]) s->count++;  */
#include "guard.h"

enum { PERCENT_IN_PROLOGUE = 10, PERCENT_STAYING = 50 };

static void set_at_start(ir_block block, ir_value flag, bool value)
{
    struct ir_builder builder = ir_builder_at_start(block);
    ir_build_assign(&builder, flag, ir_integer(ir_boolean_type(), value));
}

/* LOOP goes on, along HANDOVER, from the values that COPY would have gone on from. */
static void hand_over(ir_loop loop, ir_loop copy, ir_edge handover)
{
    ir_edge entry = ir_loop_entry(loop);
    ir_block start = ir_edge_target(handover);
    for (ir_stmt phi = ir_first_phi(ir_loop_header(loop)),
                 twin = ir_first_phi(ir_loop_header(copy));
         phi; phi = ir_next_phi(phi), twin = ir_next_phi(twin)) {
        ir_stmt first = ir_new_phi(start, ir_value_type(ir_stmt_result(phi)));
        for (int i = 0; i < ir_block_predecessor_count(start); i++) {
            ir_edge edge = ir_block_predecessor(start, i);
            ir_set_phi_argument(first, edge,
                                edge == handover ? ir_phi_argument(twin, ir_loop_back_edge(copy))
                                                 : ir_phi_argument(phi, entry));
        }
        ir_set_phi_argument(phi, entry, ir_stmt_result(first));
    }
}

/* The call on a detour may free what BLOCK has touched. */
void prologue_add(const struct outline *outline, ir_block block)
{
    ir_loop loop = outline->loop;
    ir_loops_close();
    ir_loop copy = ir_loop_version(loop, ir_zero(ir_boolean_type()), 100 - PERCENT_IN_PROLOGUE);
    ir_loop_mark_final(copy);
    ir_loops_refresh();
    ir_value is_waiting = ir_new_variable(ir_boolean_type());
    set_at_start(ir_block_copy(block), is_waiting, false);
    set_at_start(ir_loop_header(copy), is_waiting, true);
    vec_each (detour, &outline->detours)
        set_at_start(ir_block_copy(ir_edge_target(*detour)), is_waiting, true);
    struct ir_builder builder = ir_builder_at_end(ir_split_edge(ir_loop_back_edge(copy)));
    ir_block start = ir_split_edge(ir_loop_entry(loop));
    hand_over(
        loop, copy,
        ir_build_escape(&builder, ir_build_read(&builder, is_waiting), start, PERCENT_STAYING));
    ir_loops_refresh();
}
