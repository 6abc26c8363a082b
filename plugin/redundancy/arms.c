/* SPDX-License-Identifier: GPL-3.0-or-later */
/* arms.h. */
#include "arms.h"

static bool only_jumps(ir_block block)
{
    return ir_block_predecessor_count(block) == 1 && ir_block_successor_count(block) == 1 &&
           !ir_first_stmt(block) && !ir_first_phi(block) &&
           !ir_edge_is_special(ir_block_successor(block, 0));
}

ir_edge arm_end(ir_edge edge)
{
    while (only_jumps(ir_edge_target(edge)))
        edge = ir_block_successor(ir_edge_target(edge), 0);
    return edge;
}

bool arms_meet(ir_edge a, ir_edge b)
{
    ir_stmt memory = ir_memory_phi(ir_edge_target(a));
    return ir_edge_target(a) == ir_edge_target(b) &&
           (!memory || ir_phi_argument(memory, a) == ir_phi_argument(memory, b));
}

ir_stmt arms_difference(ir_edge a, ir_edge b, ir_stmt phi)
{
    while (phi && ir_values_match(ir_phi_argument(phi, a), ir_phi_argument(phi, b)))
        phi = ir_next_phi(phi);
    return phi;
}

bool arms_agree(ir_edge a, ir_edge b)
{
    a = arm_end(a);
    b = arm_end(b);
    return arms_meet(a, b) && !arms_difference(a, b, ir_first_phi(ir_edge_target(a)));
}
