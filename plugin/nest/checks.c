/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks that end the program or throw when they fail: assert, vector::at, -fcheck=bounds.  The
   guard shows that none will, so the model leaves them out; otherwise the original code runs into
   it. */
#include "lift.h"

enum { MAX_LOGIC_DEPTH = 4 };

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
    struct evolution low = lift_exact_evolution(lift, lesser, &block->site);
    struct evolution high = lift_exact_evolution(lift, greater, &block->site);
    polynomial room = polynomial_offset(
        lift->arena, polynomial_add_scaled(lift->arena, high.value, -1, low.value), -gap);
    if (!room || lift_has_kind(lift, room, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, room, VARIABLE_ROW))
        return false;
    struct need need = {.needs = {low.needs, high.needs},
                        .value = room,
                        .maximum = INT64_MAX,
                        .site = &block->site,
                        .subject = lift_describe(lift, lesser),
                        .location = ir_stmt_location(ir_last_stmt(block->block))};
    lift_commit(lift, (struct evolution){.needs = lift_new_need(lift, need)}, true);
    vec_push(lift->arena, &lift->checks, ((struct check){block, room}));
    return true;
}

static bool need_outcome(struct lift *lift, struct ir_computation test, bool outcome,
                         const struct lift_block *block, int depth);

static bool need_truth(struct lift *lift, ir_value condition, bool truth,
                       const struct lift_block *block, int depth)
{
    ir_stmt definition = ir_value_definition(condition);
    return definition && depth < MAX_LOGIC_DEPTH && ir_stmt_kind(definition) == IR_STMT_OPERATION &&
           need_outcome(lift, ir_stmt_computation(definition), truth, block, depth + 1);
}

static bool need_outcome(struct lift *lift, struct ir_computation test, bool outcome,
                         const struct lift_block *block, int depth)
{
    enum ir_operation operation = test.operation;
    ir_value a = test.operands[0], b = test.operands[1];
    int64_t truth = 0;
    if (ir_type_kind(ir_value_type(a)) == IR_BOOLEAN) {
        if (operation == (outcome ? IR_AND : IR_OR))
            return need_truth(lift, a, outcome, block, depth) &&
                   need_truth(lift, b, outcome, block, depth);
        return (operation == IR_EQUAL || operation == IR_NOT_EQUAL) &&
               ir_value_as_integer(b, &truth) &&
               need_truth(lift, a, outcome == ((operation == IR_EQUAL) == (truth != 0)), block,
                          depth);
    }
    if (ir_type_kind(ir_value_type(a)) != IR_INTEGER)
        return false;
    if (operation == (outcome ? IR_EQUAL : IR_NOT_EQUAL))
        return need_order(lift, a, b, 0, block) && need_order(lift, b, a, 0, block);
    if (operation < IR_LESS || operation > IR_GREATER_EQUAL)
        return false;
    int lesser = (operation == IR_LESS || operation == IR_LESS_EQUAL) != outcome;
    bool strict = (operation == IR_LESS || operation == IR_GREATER) == outcome;
    return need_order(lift, test.operands[lesser], test.operands[!lesser], strict, block);
}

/* A block that only the region leads to belongs to the original code, like the loops. */
static void adopt_failure(struct lift *lift, ir_block failure)
{
    bool is_private = true;
    for (int i = 0; i < ir_block_predecessor_count(failure); i++)
        is_private &= lift_block_of(lift, ir_edge_source(ir_block_predecessor(failure, i))) != NULL;
    if (is_private)
        pointer_map_put(lift->arena, &lift->nest->blocks, failure,
                        arena_copy(lift->arena, &(struct lift_block){.block = failure},
                                   sizeof(struct lift_block)));
    lift->failure_rejoins |= !is_private || ir_block_successor_count(failure) > 0;
}

bool lift_assume_check_passes(struct lift *lift, const struct lift_block *block, ir_edge failing)
{
    ir_stmt branch = ir_last_stmt(block->block);
    struct ir_computation test = ir_stmt_computation(branch);
    adopt_failure(lift, ir_edge_target(failing));
    return need_outcome(lift, test, !ir_edge_is_true(failing), block, 0) ||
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
