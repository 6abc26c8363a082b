/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Local arrays that are never live together share their storage.

       double rows[N], columns[N];          union { double rows[N], columns[N]; } u;
       fill and use rows;                   fill and use u.rows;
       fill and use columns;                fill and use u.columns;

   GCC shares stack only between scopes.  Here an array is live from a write to the last read that
   may follow it, and another that is touched in between must lie elsewhere.  So with a loop around
   these three lines both stay live, as either may carry values to the next iteration, unless they
   are declared or cleared inside it.  Every use must be a subscript: a pointer could read it at any
   time. */
#include <inttypes.h>

#include "arrays.h"
#include "weft/cfg.h"

struct overlay {
    struct program program;
    struct cfg cfg;
    array_list arrays; /* the largest first */
    struct pointer_map numbers;
    ir_mention_list *mentions; /* by block, of those arrays only */
    struct bitset *conflicts;
    struct bitset *neighbours; /* in scope at once, so that GCC would not share their storage */
};

static int number_of(const struct overlay *overlay, const struct ir_mention *mention)
{
    struct array **slot = pointer_map_get(&overlay->numbers, mention->object);
    return (int)(slot - overlay->arrays.items);
}

static void choose_arrays(struct overlay *overlay, const struct arrays *all)
{
    struct program *program = &overlay->program;
    array_list *arrays = &overlay->arrays;
    vec_each (array, &all->all) {
        if (!array_is_hidden(program, *array, "overlaid") || (*array)->visits.count == 0)
            continue;
        vec_push(program->arena, arrays, *array);
        int at = arrays->count - 1;
        for (; at > 0 && arrays->items[at - 1]->bytes < (*array)->bytes; at--)
            arrays->items[at] = arrays->items[at - 1];
        arrays->items[at] = *array;
    }
    vec_each (slot, arrays)
        pointer_map_put(program->arena, &overlay->numbers, (*slot)->shape.object, slot);
}

static void collect_mentions(struct overlay *overlay)
{
    struct arena *arena = overlay->program.arena;
    overlay->mentions = arena_array(arena, ir_mention_list, overlay->cfg.graph.count);
    vec_each (node, &overlay->cfg.order.nodes) {
        ir_block block = overlay->cfg.blocks[*node];
        ir_mention_list all = {0};
        if (block != ir_entry_block() && block != ir_exit_block())
            ir_collect_mentions(arena, block, &all);
        vec_each (mention, &all)
            if (pointer_map_get(&overlay->numbers, mention->object))
                vec_push(arena, &overlay->mentions[*node], *mention);
    }
}

enum effect { KEEPS, GENERATES, KILLS };

/* Going forward, on "it has been touched"; going backward, on "it will be read". */
static enum effect effect_of(const struct ir_mention *mention, enum dataflow_direction direction)
{
    if (mention->kind == IR_MENTION_END)
        return KILLS;
    if (direction == DATAFLOW_FORWARD || !mention->writes)
        return GENERATES;
    return mention->kind == IR_MENTION_FILL ? KILLS : KEEPS;
}

static void apply_effect(struct bitset set, int array, enum effect effect)
{
    if (effect == GENERATES)
        bitset_add(set, array);
    else if (effect == KILLS)
        bitset_remove(set, array);
}

static struct dataflow_sets solve(struct overlay *overlay, enum dataflow_direction direction)
{
    struct arena *arena = overlay->program.arena;
    int blocks = overlay->cfg.graph.count;
    struct bitset *generated = bitset_create_many(arena, blocks, overlay->arrays.count);
    struct bitset *killed = bitset_create_many(arena, blocks, overlay->arrays.count);
    for (int node = 0; node < blocks; node++) {
        const ir_mention_list *mentions = &overlay->mentions[node];
        for (int i = 0; i < mentions->count; i++) {
            const struct ir_mention *mention =
                &mentions->items[direction == DATAFLOW_FORWARD ? i : mentions->count - 1 - i];
            apply_effect(generated[node], number_of(overlay, mention),
                         effect_of(mention, direction));
            if (effect_of(mention, direction) == KILLS)
                bitset_add(killed[node], number_of(overlay, mention));
        }
    }
    return dataflow_solve_sets(
        arena, cfg_dataflow(overlay->program.context, &overlay->cfg.graph, direction),
        DATAFLOW_SOME_PATH, generated, killed);
}

static void relate(struct bitset *relation, int a, int b)
{
    bitset_add(relation[a], b);
    bitset_add(relation[b], a);
}

/* TOUCHED holds at the start of the block and NEEDED at its end; both are changed. */
static void find_conflicts_in(struct overlay *overlay, const ir_mention_list *mentions,
                              struct bitset touched, struct bitset needed)
{
    struct bitset *needed_after =
        bitset_create_many(overlay->program.arena, mentions->count, overlay->arrays.count);
    for (int i = mentions->count - 1; i >= 0; i--) {
        const struct ir_mention *mention = &mentions->items[i];
        bitset_unite(needed_after[i], needed);
        apply_effect(needed, number_of(overlay, mention), effect_of(mention, DATAFLOW_BACKWARD));
    }
    for (int i = 0; i < mentions->count; i++) {
        const struct ir_mention *mention = &mentions->items[i];
        int own = number_of(overlay, mention);
        apply_effect(touched, own, effect_of(mention, DATAFLOW_FORWARD));
        if (mention->kind == IR_MENTION_END)
            continue;
        bitset_each (other, touched) {
            relate(overlay->neighbours, own, other);
            if (bitset_has(needed_after[i], other))
                relate(overlay->conflicts, own, other);
        }
        /* The two sides of one assignment may not overlap. */
        for (int k = i - 1; k >= 0 && mentions->items[k].stmt == mention->stmt; k--)
            relate(overlay->conflicts, own, number_of(overlay, &mentions->items[k]));
    }
}

static void find_conflicts(struct overlay *overlay)
{
    struct arena *arena = overlay->program.arena;
    int count = overlay->arrays.count;
    collect_mentions(overlay);
    struct dataflow_sets touched = solve(overlay, DATAFLOW_FORWARD);
    struct dataflow_sets needed = solve(overlay, DATAFLOW_BACKWARD);
    cfg_dump_sets(overlay->program.context, &overlay->cfg, "Arrays to be read after",
                  needed.at_end);
    overlay->conflicts = bitset_create_many(arena, count, count);
    overlay->neighbours = bitset_create_many(arena, count, count);
    vec_each (node, &overlay->cfg.order.nodes) {
        struct bitset before = bitset_create(arena, count), after = bitset_create(arena, count);
        bitset_unite(before, touched.at_start[*node]);
        bitset_unite(after, needed.at_end[*node]);
        find_conflicts_in(overlay, &overlay->mentions[*node], before, after);
    }
}

/* The array FIRST, and those after it that are not PLACED and can share its storage. */
static array_list gather_group(struct overlay *overlay, int first, struct bitset placed)
{
    struct arena *arena = overlay->program.arena;
    struct bitset barred = bitset_create(arena, overlay->arrays.count);
    array_list group = {0};
    for (int i = first; i < overlay->arrays.count; i++) {
        bool gains =
            bitset_has(overlay->neighbours[first], i) || program_is_forced(&overlay->program);
        if (i > first && (bitset_has(placed, i) || bitset_has(barred, i) || !gains))
            continue;
        vec_push(arena, &group, overlay->arrays.items[i]);
        bitset_add(placed, i);
        bitset_unite(barred, overlay->conflicts[i]);
    }
    return group;
}

static void share(struct program *program, const array_list *group)
{
    struct ir_array *shapes = arrays_shapes(program->arena, group);
    struct ir_home *homes = arena_array(program->arena, struct ir_home, group->count);
    int64_t saved = 0;
    for (int i = 1; i < group->count; i++)
        saved += group->items[i]->bytes;
    program_optimized(program, ir_object_location(shapes->object),
                      "%s share their storage, which saves %" PRId64 " bytes",
                      arrays_describe(program->arena, group), saved);
    ir_new_overlaid_homes(shapes, group->count, homes);
    for (int i = 0; i < group->count; i++)
        array_move(program, group->items[i], &homes[i], false);
}

static void report_conflict(struct overlay *overlay, int array)
{
    bitset_each (other, overlay->conflicts[array])
        if (other < array) {
            program_missed(&overlay->program,
                           ir_object_location(overlay->arrays.items[array]->shape.object),
                           "'%s' is not overlaid, because it is live together with '%s'",
                           overlay->arrays.items[array]->name, overlay->arrays.items[other]->name);
            return;
        }
}

bool overlay_run(struct pass_context *context)
{
    struct overlay overlay = {.program = program_begin(context, PASS_OVERLAY)};
    struct arena *arena = overlay.program.arena;
    struct arrays all = arrays_of_function(
        &overlay.program, pass_forced(context) ? 1 : pass_param(context, PARAM_MIN_OVERLAY_SIZE));
    if (all.all.count < 2 || ir_function_calls_setjmp())
        return false;
    choose_arrays(&overlay, &all);
    overlay.cfg = cfg_build(arena);
    if (!cfg_affords(context, &overlay.cfg.graph, overlay.arrays.count))
        return program_missed(&overlay.program, ir_function_location(),
                              "the function is too large; raise max-dataflow-size");
    if (overlay.arrays.count < 2)
        return false;
    find_conflicts(&overlay);
    struct bitset placed = bitset_create(arena, overlay.arrays.count);
    bool changed = false;
    for (int first = 0; first < overlay.arrays.count; first++) {
        array_list group =
            bitset_has(placed, first) ? (array_list){0} : gather_group(&overlay, first, placed);
        if (group.count == 1)
            report_conflict(&overlay, first);
        if (group.count > 1 && pass_claim_rewrite(context)) {
            share(&overlay.program, &group);
            changed = true;
        }
    }
    if (changed)
        ir_finish_moving_arrays();
    return changed;
}
