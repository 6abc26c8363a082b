/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An automatic variable is seen only by the statements that use a later state of memory.  Other
   memory is also seen after a return or an exception, so a store there is dead only if
   every path overwrites it before anything else happens. */
#include "store_readers.h"

#include "weft/accesses.h"
#include "weft/useless.h"

struct store_readers {
    struct arena *arena;
    const struct cfg *cfg;
    long budget, steps_left;
    struct ir_footprint *target;
    bool is_fixed; /* whether the target is the same in every iteration */
    ir_stmt_list readers;

    int round; /* marks what the search in hand has seen */
    int *seen_states, *seen_blocks;
    ir_value_list states;
    ir_block_list blocks;
    ir_stmt_list *users; /* by state of memory, filled when first needed */
    bool may_kill, has_cycled;
};

struct store_readers *store_readers_create(struct pass_context *context, const struct cfg *cfg)
{
    struct arena *arena = pass_arena(context);
    struct store_readers *search = arena_new(arena, struct store_readers);
    search->arena = arena;
    search->cfg = cfg;
    search->budget = pass_param(context, PARAM_MAX_ALIAS_STEPS);
    search->seen_states = arena_array(arena, int, ir_name_limit());
    search->seen_blocks = arena_array(arena, int, ir_block_limit());
    search->users = arena_array(arena, ir_stmt_list, ir_name_limit());
    return search;
}

static bool retreats(const struct store_readers *search, ir_edge edge)
{
    const int *position = search->cfg->order.position;
    return position[ir_block_number(ir_edge_source(edge))] >=
           position[ir_block_number(ir_edge_target(edge))];
}

static void queue_state(struct store_readers *search, ir_value state)
{
    int *seen = &search->seen_states[ir_name_number(state)];
    if (*seen != search->round)
        vec_push(search->arena, &search->states, state);
    *seen = search->round;
}

static void follow_phi(struct store_readers *search, ir_stmt phi, ir_value state)
{
    ir_block block = ir_stmt_block(phi);
    for (int i = 0; i < ir_block_predecessor_count(block) && !search->is_fixed; i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        search->has_cycled |= ir_phi_argument(phi, edge) == state && retreats(search, edge);
        search->steps_left--;
    }
    queue_state(search, ir_stmt_result(phi));
}

static bool follow_user(struct store_readers *search, ir_stmt user, ir_value state)
{
    if (ir_stmt_is_phi(user)) {
        follow_phi(search, user, state);
        return true;
    }
    if (ir_may_read(user, search->target)) {
        if (ir_stmt_is_critical(user))
            return false;
        vec_push(search->arena, &search->readers, user);
    }
    ir_value next = ir_stmt_memory_definition(user);
    if (next && !(search->may_kill && ir_overwrites(user, search->target)))
        queue_state(search, next);
    return true;
}

static bool collect_readers(struct store_readers *search, ir_stmt store, bool may_kill)
{
    search->round++;
    search->readers.count = search->states.count = 0;
    search->may_kill = may_kill;
    search->has_cycled = false;
    queue_state(search, ir_stmt_memory_definition(store));
    while (search->states.count > 0) {
        ir_value state = search->states.items[--search->states.count];
        ir_stmt_list *users = &search->users[ir_name_number(state)];
        if (users->count == 0)
            *users = ir_name_users(search->arena, state);
        vec_each (user, users)
            if (--search->steps_left < 0 || !follow_user(search, *user, state))
                return false;
    }
    return true;
}

/* In the next iteration, a[i] is another element, so a store to it overwrites nothing. */
static bool find_local_readers(struct store_readers *search, ir_stmt store)
{
    ir_footprint_across(ir_root_loop(), search->target);
    return collect_readers(search, store, true) &&
           (!search->has_cycled || collect_readers(search, store, false));
}

static bool queue_successors(struct store_readers *search, ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        ir_block target = ir_edge_target(edge);
        if (--search->steps_left < 0 || target == ir_exit_block() || retreats(search, edge))
            return false;
        if (search->seen_blocks[ir_block_number(target)] != search->round)
            vec_push(search->arena, &search->blocks, target);
        search->seen_blocks[ir_block_number(target)] = search->round;
    }
    return ir_block_successor_count(block) > 0;
}

/* From STMT to the end of BLOCK.  False if the target may be seen there. */
static bool scan_block(struct store_readers *search, ir_block block, ir_stmt stmt)
{
    for (; stmt; stmt = ir_next_stmt(stmt)) {
        if (--search->steps_left < 0 || ir_may_read(stmt, search->target))
            return false;
        if (ir_overwrites(stmt, search->target))
            return true;
        if (ir_stmt_is_critical(stmt) || ir_stmt_may_throw(stmt))
            return false;
    }
    return queue_successors(search, block);
}

static bool is_overwritten_unseen(struct store_readers *search, ir_stmt store)
{
    search->round++;
    search->readers.count = search->blocks.count = 0;
    bool is_unseen = scan_block(search, ir_stmt_block(store), ir_next_stmt(store));
    while (is_unseen && search->blocks.count > 0) {
        ir_block block = search->blocks.items[--search->blocks.count];
        is_unseen = scan_block(search, block, ir_first_stmt(block));
    }
    return is_unseen;
}

const ir_stmt_list *store_readers_find(struct store_readers *search, ir_stmt store)
{
    search->target = ir_footprint_written(search->arena, store);
    search->is_fixed = ir_footprint_is_fixed(search->target);
    search->steps_left = search->budget;
    bool is_known = ir_footprint_is_local(search->target) ? find_local_readers(search, store)
                                                          : is_overwritten_unseen(search, store);
    return is_known ? &search->readers : NULL;
}
