/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries out a schedule.  Debug instructions have no say in it: they keep their order, each waits
   for the values that it names, and one whose values are gone by then says that it has none. */
#include "dag.h"
#include "weft/integers.h"
#include "weft/pointer_map.h"

/* A sweep in the original order, forward or backward.  Backward, positions are negated, so that
   in both directions the largest is the one that matters. */
struct sweep {
    const struct dag *dag;
    struct pointer_map writes; /* for each register, the largest position of a write so far */
    int store, fence;          /* the same for stores, and for barriers and branches */
};

static void pass_node(struct sweep *sweep, int index, int position)
{
    const struct dag_node *node = &sweep->dag->nodes.items[index];
    vec_each (mention, &node->effects.mentions) {
        int *latest = pointer_map_get(&sweep->writes, mention->reg);
        if (mention->writes && latest)
            *latest = int_max(*latest, position);
        else if (mention->writes)
            pointer_map_put(sweep->dag->arena, &sweep->writes, mention->reg,
                            arena_copy(sweep->dag->arena, &position, sizeof position));
    }
    if (node->effects.writes_memory)
        sweep->store = int_max(sweep->store, position);
    if (node->is_barrier || node->exit)
        sweep->fence = position;
}

static int latest_write(const struct sweep *sweep, const struct dag_debug *debug)
{
    int latest = debug->effects.accesses.count > 0 ? sweep->store : sweep->fence;
    vec_each (mention, &debug->effects.mentions) {
        const int *write = pointer_map_get(&sweep->writes, mention->reg);
        latest = write ? int_max(latest, *write) : latest;
    }
    return int_max(latest, sweep->fence);
}

/* Where a debug instruction can go.  Slot N is just before the instruction at position N. */
struct room {
    int first_valid, last_valid, last_allowed;
};

static struct room *find_rooms(const struct dag *dag, const int *position)
{
    struct room *rooms = arena_array(dag->arena, struct room, dag->debugs.count);
    struct sweep down = {dag, .store = -1, .fence = -1};
    for (int i = 0, node = 0; i < dag->debugs.count; i++) {
        for (; node < dag->debugs.items[i].nodes_before; node++)
            pass_node(&down, node, position[node]);
        rooms[i].first_valid = latest_write(&down, &dag->debugs.items[i]) + 1;
    }
    struct sweep up = {dag, .store = -dag->nodes.count, .fence = -dag->nodes.count};
    for (int i = dag->debugs.count - 1, node = dag->nodes.count - 1; i >= 0; i--) {
        for (; node >= dag->debugs.items[i].nodes_before; node--)
            pass_node(&up, node, -position[node]);
        rooms[i].last_valid = -latest_write(&up, &dag->debugs.items[i]);
        rooms[i].last_allowed = -up.fence;
    }
    return rooms;
}

/* Each stays behind the instruction that it followed, if its values last so long. */
static int *place_debugs(const struct dag *dag, const int *order)
{
    int *position = arena_array(dag->arena, int, dag->nodes.count);
    for (int i = 0; i < dag->nodes.count; i++)
        position[order[i]] = i;
    const struct room *rooms = find_rooms(dag, position);
    int *slots = arena_array(dag->arena, int, dag->debugs.count);
    for (int i = 0, slot = 0; i < dag->debugs.count; i++) {
        int before = dag->debugs.items[i].nodes_before;
        int wanted = before > 0 ? position[before - 1] + 1 : 0;
        slot = int_max(slot, rooms[i].first_valid);
        slot = int_max(slot, int_min(wanted, rooms[i].last_valid));
        slots[i] = slot = int_min(slot, rooms[i].last_allowed);
        if (slot < rooms[i].first_valid || slot > rooms[i].last_valid)
            rtl_forget_binding(dag->debugs.items[i].insn);
    }
    return slots;
}

/* A block without a branch hands its instructions on to the next that has one. */
static ir_block block_from(const struct dag *dag, const int *order, int position)
{
    for (; position < dag->nodes.count; position++)
        if (dag->nodes.items[order[position]].exit)
            return dag->path.items[dag->nodes.items[order[position]].block];
    return vec_last(&dag->path);
}

void dag_reorder(const struct dag *dag, const int *order)
{
    const int *slots = place_debugs(dag, order);
    ir_block block = block_from(dag, order, 0);
    for (int position = 0, debug = 0;; position++) {
        for (; debug < dag->debugs.count && slots[debug] == position; debug++)
            rtl_move_to_end(block, dag->debugs.items[debug].insn);
        if (position == dag->nodes.count)
            return;
        const struct dag_node *node = &dag->nodes.items[order[position]];
        rtl_move_to_end(block, node->insn);
        if (node->exit)
            block = block_from(dag, order, position + 1);
    }
}
