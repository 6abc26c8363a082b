/* SPDX-License-Identifier: GPL-3.0-or-later */
/* block_order.h. */
#include "block_order.h"

#include "weft/simplify.h"

enum { ENTRY_POSITION = -1 };

static struct block_order with_positions(struct arena *arena, ir_block_list blocks)
{
    struct block_order order = {blocks, arena_array(arena, int, ir_block_limit())};
    order.positions[ir_block_number(ir_entry_block())] = ENTRY_POSITION;
    order.positions[ir_block_number(ir_exit_block())] = blocks.count;
    for (int i = 0; i < blocks.count; i++)
        order.positions[ir_block_number(blocks.items[i])] = i;
    return order;
}

struct block_order block_order_by_cycles(struct arena *arena)
{
    return with_positions(arena, ir_blocks_by_cycles(arena));
}

/* Siblings stay in reverse postorder, so no more edges retreat than there. */
struct block_order block_order_by_dominators(struct arena *arena)
{
    ir_compute_dominators();
    ir_block_list blocks = ir_function_blocks(arena), sorted = blocks;
    vec_clone(arena, &sorted);
    int *descendants = arena_array(arena, int, ir_block_limit());
    for (int i = blocks.count - 1; i >= 0; i--)
        descendants[ir_block_number(ir_block_dominator(blocks.items[i]))] +=
            1 + descendants[ir_block_number(blocks.items[i])];

    int *next_child = arena_array(arena, int, ir_block_limit());
    vec_each (block, &blocks) {
        int number = ir_block_number(*block);
        int *position = &next_child[ir_block_number(ir_block_dominator(*block))];
        sorted.items[*position] = *block;
        next_child[number] = *position + 1;
        *position += 1 + descendants[number];
    }
    return with_positions(arena, sorted);
}

int definition_position(const struct block_order *order, ir_value value)
{
    ir_stmt definition = ir_value_definition(value);
    return definition ? block_position(order, ir_stmt_block(definition)) : ENTRY_POSITION;
}
