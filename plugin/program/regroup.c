/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Data packing: arrays that are indexed together become one array of structs.

       static float x[N], y[N], z[N];       static struct { float x, y, z; } g[N];
       s += x[k] * y[k] + z[k];             s += g[k].x * g[k].y + g[k].z;

   A scattered visit then misses the cache once, not once for each array.  A loop that streams
   through some of them loses, as it fetches the others too, so the two are weighed.

   Every use of the arrays must be a subscript: a function that is passed `x` expects its elements
   to be neighbours. */
#include "arrays.h"
#include "weft/target.h"

/* In cache misses for each element: what vectors lose when they must pick a struct apart, and what
   a lone scattered access loses to the larger footprint. */
static const double price_of_shuffling = 0.1, price_of_footprint = 0.25;
/* The weights are rough, so the gain must be this many times the loss. */
static const double margin = 2;

struct balance {
    double gain, loss;
    const struct visit *worst;
    double worst_loss;
};

static bool are_parallel(const struct ir_array *a, const struct ir_array *b)
{
    for (int i = 0; i < IR_MAX_INDICES; i++)
        if (a->extents[i] != b->extents[i])
            return false;
    return a->is_read_only == b->is_read_only;
}

/* By falling alignment, so that the struct has no holes. */
static void insert_member(struct arena *arena, array_list *group, struct array *array)
{
    vec_push(arena, group, array);
    int at = group->count - 1;
    for (; at > 0 && group->items[at - 1]->shape.element_alignment < array->shape.element_alignment;
         at--)
        group->items[at] = group->items[at - 1];
    group->items[at] = array;
}

static int64_t bytes_visited(const array_list *group, const struct visit *visit)
{
    int64_t bytes = 0;
    vec_each (member, group)
        bytes += !visit || visit_has(visit, *member) ? (*member)->shape.element_bytes : 0;
    return bytes;
}

/* The arrays of VISIT that have its first free one's shape, as far as a line of the cache goes. */
static array_list group_of(struct program *program, const struct visit *visit,
                           const struct pointer_map *taken)
{
    array_list group = {0};
    vec_each (array, &visit->arrays)
        if (!pointer_map_get(taken, *array) &&
            (group.count == 0 || are_parallel(&group.items[0]->shape, &(*array)->shape)) &&
            bytes_visited(&group, NULL) + (*array)->shape.element_bytes <= target_line_bytes())
            insert_member(program->arena, &group, *array);
    return group;
}

static void weigh_visit(const array_list *group, const struct visit *visit, struct balance *balance)
{
    int touched = 0;
    vec_each (member, group)
        touched += visit_has(visit, *member);
    double weight = visit_weight(visit), loss = 0;
    double unused = (double)(bytes_visited(group, NULL) - bytes_visited(group, visit));
    if (touched > 1 && visit->is_scattered)
        balance->gain += weight * (touched - 1);
    else if (touched > 0 && visit->is_scattered)
        loss = weight * price_of_footprint;
    else if (touched > 0 && visit->moving)
        loss = weight * (unused / target_line_bytes() + price_of_shuffling * touched) / 2;
    balance->loss += loss;
    if (loss > balance->worst_loss) {
        balance->worst = visit;
        balance->worst_loss = loss;
    }
}

static bool gains(struct program *program, const struct arrays *arrays, const array_list *group)
{
    long l2 = program_param(program, PARAM_L2_SIZE);
    int64_t bytes = 0;
    vec_each (member, group)
        bytes += (*member)->bytes;
    if (bytes <= (l2 == PARAM_AUTO ? target_l2_kib() : l2) * BYTES_PER_KIB)
        return false;
    struct balance balance = {0};
    vec_each (visit, &arrays->visits)
        weigh_visit(group, *visit, &balance);
    const char *names = arrays_describe(program->arena, group);
    if (pass_dump(program->context))
        fprintf(pass_dump(program->context), "%s: %.1f misses saved, %.1f added\n", names,
                balance.gain, balance.loss);
    return balance.gain > margin * balance.loss ||
           (balance.worst &&
            program_missed(
                program, balance.worst->location,
                "%s are not interleaved, because this loop would lose more than others gain",
                names));
}

static bool wastes_little(struct program *program, const array_list *group, ir_location where)
{
    int64_t bytes = bytes_visited(group, NULL),
            alignment = group->items[0]->shape.element_alignment;
    return (alignment - 1 - (bytes + alignment - 1) % alignment) * 100 <=
               bytes * program_param(program, PARAM_MAX_PADDING) ||
           program_missed(program, where,
                          "interleaving %s would leave large holes; raise max-padding",
                          arrays_describe(program->arena, group));
}

static array_list hidden_members(struct program *program, const array_list *group,
                                 bool (*is_hidden)(struct program *, struct array *, const char *))
{
    array_list hidden = {0};
    vec_each (member, group) {
        if (!is_hidden(program, *member, "interleaved"))
            continue;
        if ((*member)->is_filled)
            program_missed(program, ir_object_location((*member)->shape.object),
                           "'%s' is not interleaved, because memset or an initializer clears it as "
                           "a whole",
                           (*member)->name);
        else
            vec_push(program->arena, &hidden, *member);
    }
    return hidden;
}

static void interleave(struct program *program, const array_list *group, ir_location where)
{
    struct ir_home *homes = arena_array(program->arena, struct ir_home, group->count);
    program_optimized(program, where, "interleaved %s", arrays_describe(program->arena, group));
    ir_new_interleaved_homes(arrays_shapes(program->arena, group), group->count,
                             array_alignment(group->items[0]), homes);
    for (int i = 0; i < group->count; i++)
        array_move(program, group->items[i], &homes[i], false);
}

static bool try_group(struct program *program, const struct arrays *arrays, array_list group,
                      ir_location where)
{
    bool is_forced = program_is_forced(program);
    if (!is_forced && !gains(program, arrays, &group))
        return false;
    group = hidden_members(program, &group, array_is_hidden);
    if (group.count < 2 || !(is_forced || gains(program, arrays, &group)) ||
        !wastes_little(program, &group, where) || !pass_claim_rewrite(program->context))
        return false;
    group = hidden_members(program, &group, array_stays_hidden);
    if (group.count >= 2)
        interleave(program, &group, where);
    return group.count >= 2;
}

/* The heaviest visit that is scattered over arrays which are not TAKEN yet, or null. */
static const struct visit *next_visit(struct program *program, const struct arrays *arrays,
                                      const struct pointer_map *taken)
{
    const struct visit *best = NULL;
    double best_weight = 0;
    vec_each (visit, &arrays->visits) {
        if ((*visit)->arrays.count < 2 || !((*visit)->is_scattered || program_is_forced(program)))
            continue;
        double weight = visit_weight(*visit) * (group_of(program, *visit, taken).count - 1);
        if (weight > best_weight) {
            best = *visit;
            best_weight = weight;
        }
    }
    return best;
}

static bool regroup(struct pass_context *context,
                    struct arrays (*find)(struct program *program, int64_t least_bytes))
{
    struct program program = program_begin(context, PASS_REGROUP);
    struct arrays arrays =
        find(&program, pass_forced(context) ? 1 : target_l1_kib() * BYTES_PER_KIB);
    struct pointer_map taken = {0};
    bool changed = false;
    for (const struct visit *visit; (visit = next_visit(&program, &arrays, &taken));) {
        array_list group = group_of(&program, visit, &taken);
        vec_each (member, &group)
            pointer_map_put(program.arena, &taken, *member, *member);
        changed |= try_group(&program, &arrays, group, visit->location);
    }
    return changed;
}

bool regroup_run(struct pass_context *context)
{
    return regroup(context, arrays_of_unit);
}

bool regroup_locals(struct pass_context *context)
{
    bool changed = regroup(context, arrays_of_function);
    if (changed)
        ir_finish_moving_arrays();
    return changed;
}
