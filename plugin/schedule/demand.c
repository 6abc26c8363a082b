/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A value holds a register while some of its mentions are placed and some are not.  With the two
   ends of the path counted as mentions, that is so in either direction. */
#include "demand.h"

#include "weft/pointer_map.h"

struct value {
    int register_class, width;
    int mentions, placed;
    bool at_end[2]; /* live where each direction starts */
};

typedef VEC(struct value *) value_list;

struct register_class {
    int limit, live, peak;
};

struct demand {
    struct arena *arena;
    value_list values, *mentioned; /* all, and those of each node */
    struct register_class *classes;
};

int demand_limit(const struct pass_context *context, int register_class)
{
    int limit = rtl_class_size(register_class) - (int)pass_param(context, PARAM_SPARE_REGISTERS);
    return limit > 1 ? limit : 1;
}

static struct value *new_value(struct demand *demand, struct pointer_map *current, rtl_value reg)
{
    struct value *value = arena_new(demand->arena, struct value);
    value->register_class = rtl_class_of(reg);
    value->width = rtl_width_of(reg);
    vec_push(demand->arena, &demand->values, value);
    pointer_map_put(demand->arena, current, reg, value);
    return value;
}

static void mention_at_end(struct value *value, enum dag_direction direction)
{
    value->at_end[direction] = true;
    value->mentions++;
}

static void mention_in(struct demand *demand, int node, struct value *value)
{
    value->mentions++;
    vec_push(demand->arena, &demand->mentioned[node], value);
}

static void add_mention(struct demand *demand, struct pointer_map *current, int node,
                        const struct rtl_mention *mention)
{
    if (mention->reads && !pointer_map_get(current, mention->reg))
        mention_at_end(new_value(demand, current, mention->reg), DAG_FORWARD);
    if (mention->reads)
        mention_in(demand, node, pointer_map_get(current, mention->reg));
    if (mention->writes)
        mention_in(demand, node, new_value(demand, current, mention->reg));
}

/* Values that only pass through can be spilled elsewhere, so they get half a class at most. */
static void add_live_out(struct demand *demand, const struct pointer_map *current, ir_block block)
{
    rtl_value_list live = rtl_pseudos_live_out(demand->arena, block);
    vec_each (reg, &live) {
        struct value *value = pointer_map_get(current, *reg);
        int register_class = rtl_class_of(*reg);
        if (value)
            mention_at_end(value, DAG_BACKWARD);
        else if (demand->classes[register_class].limit > rtl_class_size(register_class) / 2)
            demand->classes[register_class].limit--;
    }
}

struct demand *demand_create(const struct pass_context *context, const struct dag *dag)
{
    struct demand *demand = arena_new(dag->arena, struct demand);
    demand->arena = dag->arena;
    demand->mentioned = arena_array(dag->arena, value_list, dag->nodes.count);
    demand->classes = arena_array(dag->arena, struct register_class, rtl_class_count());
    for (int i = 0; i < rtl_class_count(); i++)
        demand->classes[i].limit = demand_limit(context, i);
    if (rtl_registers_are_allocated())
        return demand;
    struct pointer_map current = {0};
    for (int node = 0; node < dag->nodes.count; node++)
        vec_each (mention, &dag->nodes.items[node].effects.mentions)
            if (rtl_is_pseudo(mention->reg))
                add_mention(demand, &current, node, mention);
    add_live_out(demand, &current, vec_last(&dag->path));
    return demand;
}

/* What one more mention of VALUE does to the registers in use. */
static int growth(const struct value *value)
{
    return value->width * ((value->placed == 0) - (value->placed + 1 == value->mentions));
}

static void place_mention(struct demand *demand, struct value *value)
{
    demand->classes[value->register_class].live += growth(value);
    value->placed++;
}

static void record_peaks(struct demand *demand)
{
    for (int i = 0; i < rtl_class_count(); i++)
        if (demand->classes[i].live > demand->classes[i].peak)
            demand->classes[i].peak = demand->classes[i].live;
}

void demand_restart(struct demand *demand, enum dag_direction direction)
{
    for (int i = 0; i < rtl_class_count(); i++)
        demand->classes[i].live = demand->classes[i].peak = 0;
    vec_each (value, &demand->values) {
        (*value)->placed = 0;
        if ((*value)->at_end[direction])
            place_mention(demand, *value);
    }
    record_peaks(demand);
}

void demand_place(struct demand *demand, int node)
{
    vec_each (value, &demand->mentioned[node])
        place_mention(demand, *value);
    record_peaks(demand);
}

static int growth_in_class(const value_list *values, int register_class)
{
    int total = 0;
    vec_each (value, values)
        total += (*value)->register_class == register_class ? growth(*value) : 0;
    return total;
}

bool demand_forbids(const struct demand *demand, int node)
{
    const value_list *values = &demand->mentioned[node];
    vec_each (value, values) {
        const struct register_class *state = &demand->classes[(*value)->register_class];
        if (state->live + (*value)->width > state->limit &&
            growth_in_class(values, (*value)->register_class) > 0)
            return true;
    }
    return false;
}

int demand_excess(const struct demand *demand)
{
    int excess = 0;
    for (int i = 0; i < rtl_class_count(); i++)
        if (demand->classes[i].peak > demand->classes[i].limit)
            excess += demand->classes[i].peak - demand->classes[i].limit;
    return excess;
}
