/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks that end the program or throw when they fail: assert, vector::at, -fcheck=bounds.  The
   guard shows that none will, so the model leaves them out; otherwise the original code runs into
   it. */
#include "lift.h"
#include "weft/comparisons.h"
#include "weft/loops.h"

ir_edge lift_failing_edge(const struct lift_block *block)
{
    for (int i = 0; i < ir_block_successor_count(block->block); i++) {
        ir_edge edge = ir_block_successor(block->block, i);
        if (block->loop && block != block->loop->exiting && ir_edge_fails(edge) &&
            !ir_loop_contains(block->loop->loop, ir_edge_target(edge)))
            return edge;
    }
    return NULL;
}

/* LESSER + GAP <= GREATER. */
static bool need_order(struct lift *lift, ir_value lesser, ir_value greater, int64_t gap,
                       const struct lift_block *block)
{
    struct evolution room = lift_room(lift, lesser, greater, gap, &block->site);
    if (!room.value || lift_has_kind(lift, room.value, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, room.value, VARIABLE_ROW))
        return false;
    struct need need = {.needs = {room.needs},
                        .value = room.value,
                        .maximum = INT64_MAX,
                        .site = &block->site,
                        .subject = lift_describe(lift, lesser),
                        .location = ir_stmt_location(ir_last_stmt(block->block))};
    lift_commit(lift, (struct evolution){.needs = lift_new_need(lift, need)}, true);
    vec_push(lift->arena, &lift->checks, ((struct check){block, room.value}));
    return true;
}

static bool need_passing(struct lift *lift, ir_edge passing, const struct lift_block *block)
{
    struct comparisons all = comparisons_of_check(passing);
    bool passes = comparisons_order_integers(&all);
    for (const struct comparison *one = all.items; passes && one < all.items + all.count; one++)
        passes = need_order(lift, one->left, one->right, one->relation == IR_LESS, block);
    return passes;
}

static void adopt(struct lift *lift, ir_block block)
{
    pointer_map_put(
        lift->arena, &lift->nest->blocks, block,
        arena_copy(lift->arena, &(struct lift_block){.block = block}, sizeof(struct lift_block)));
}

static bool will_stay(ir_loop loop)
{
    return ir_loop_parent(loop) && (ir_loop_is_final(loop) || will_stay(ir_loop_parent(loop)));
}

/* Not if one of them is in a loop that may get a new version, which would not know that. */
static void adopt_dominated(struct lift *lift, ir_block failure)
{
    ir_block_list all = ir_function_blocks(lift->arena);
    vec_each (block, &all)
        if (ir_block_dominates(failure, *block) &&
            *block == ir_loop_header(ir_block_loop(*block)) && !will_stay(ir_block_loop(*block)))
            return;
    vec_each (block, &all)
        if (ir_block_dominates(failure, *block))
            adopt(lift, *block);
}

/* A block that only the region leads to belongs to the original code, like the loops. */
static void adopt_failure(struct lift *lift, ir_block failure)
{
    bool is_private = true, goes_on = ir_block_successor_count(failure) > 0;
    for (int i = 0; i < ir_block_predecessor_count(failure); i++)
        is_private &= lift_block_of(lift, ir_edge_source(ir_block_predecessor(failure, i))) != NULL;
    if (is_private)
        adopt(lift, failure);
    if (is_private && goes_on)
        adopt_dominated(lift, failure);
    lift->nest->failure_rejoins |= !is_private || goes_on;
}

bool lift_assume_check_passes(struct lift *lift, const struct lift_block *block, ir_edge failing)
{
    ir_stmt branch = ir_last_stmt(block->block);
    struct ir_computation test = ir_stmt_computation(branch);
    adopt_failure(lift, ir_edge_target(failing));
    return need_passing(lift, other_edge(failing), block) ||
           nest_refuse(
               lift->nest, ir_stmt_location(branch),
               "the check of '%s' cannot be made before the nest; move it to a loop of its own",
               lift_describe(lift, test.operands[0]));
}

bool lift_checks_precede(struct lift *lift, int id)
{
    vec_each (check, &lift->checks) {
        if (check->block->last_position > nest_variable(lift->nest, id)->position)
            continue;
        struct affine room = polynomial_to_affine(check->room);
        if (room.invalid || !lift_is_known_before(lift, &(polyhedron){&room, 1, 1}, id) ||
            !lift_is_known_before(lift, &check->block->site.domain, id))
            return false;
    }
    return true;
}
