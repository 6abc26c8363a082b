/* SPDX-License-Identifier: GPL-3.0-or-later */
/* List scheduling: in each cycle, issue the ready nodes with the longest paths ahead of them.

   As in Goodman and Hsu's scheduler, the aim changes when a class of registers is full: only nodes
   that take no more of it are considered, and if there are none, the next in the original order.

   The target's automaton cannot run backward.  A backward schedule uses it as if reservations were
   symmetric in time, which gives an order; the cycles of every order come from a forward run. */
#include "timetable.h"

#include "weft/graph.h"

struct clock {
    const struct dag *dag;
    struct demand *demand;
    enum dag_direction direction;
    struct rtl_pipeline *pipeline;
    int now;
    int *ready; /* when each node's operands are */
};

struct scheduler {
    struct clock clock;
    const int *priority;
    int *waiting;           /* for how many nodes each still waits */
    graph_nodes candidates; /* those that wait for none */
    int flag_readers;
};

static struct clock start_clock(const struct dag *dag, struct demand *demand,
                                enum dag_direction direction)
{
    demand_restart(demand, direction);
    return (struct clock){dag, demand, direction, rtl_pipeline_create(dag->arena),
                          .ready = arena_array(dag->arena, int, dag->nodes.count)};
}

static void tick(struct clock *clock)
{
    rtl_pipeline_advance(clock->pipeline);
    clock->now++;
}

/* Waits until the node can issue. */
static void issue(struct clock *clock, int index)
{
    const struct dag_node *node = &clock->dag->nodes.items[index];
    while (clock->now < clock->ready[index] || !rtl_pipeline_issue(clock->pipeline, node->insn))
        tick(clock);
    demand_place(clock->demand, index);
    vec_each (edge, &node->next[clock->direction])
        if (clock->ready[edge->node] < clock->now + edge->delay)
            clock->ready[edge->node] = clock->now + edge->delay;
}

static struct timetable time_order(const struct dag *dag, struct demand *demand, const int *order)
{
    struct clock clock = start_clock(dag, demand, DAG_FORWARD);
    int *cycle = arena_array(dag->arena, int, dag->nodes.count);
    for (int i = 0; i < dag->nodes.count; i++) {
        issue(&clock, order[i]);
        cycle[order[i]] = clock.now;
    }
    return (struct timetable){order, cycle, clock.now + 1, demand_excess(demand)};
}

struct timetable timetable_original(const struct dag *dag, struct demand *demand)
{
    int *order = arena_array(dag->arena, int, dag->nodes.count);
    for (int i = 0; i < dag->nodes.count; i++)
        order[i] = i;
    return time_order(dag, demand, order);
}

/* The number of the node that is STEP from where DIRECTION starts. */
static int from_start(const struct dag *dag, enum dag_direction direction, int step)
{
    return direction == DAG_FORWARD ? step : dag->nodes.count - 1 - step;
}

/* The longest path from each node to the far end, in cycles. */
static int *find_priorities(const struct dag *dag, enum dag_direction direction)
{
    int *priority = arena_array(dag->arena, int, dag->nodes.count);
    for (int step = dag->nodes.count - 1; step >= 0; step--) {
        int index = from_start(dag, direction, step);
        const struct dag_node *node = &dag->nodes.items[index];
        priority[index] = direction == DAG_FORWARD ? rtl_latency(node->insn) : 0;
        vec_each (edge, &node->next[direction])
            if (priority[index] < edge->delay + priority[edge->node])
                priority[index] = edge->delay + priority[edge->node];
    }
    return priority;
}

static bool comes_first(const struct scheduler *scheduler, int a, int b)
{
    return b == DAG_NONE || (scheduler->clock.direction == DAG_FORWARD ? a < b : a > b);
}

static bool is_more_urgent(const struct scheduler *scheduler, int a, int b)
{
    if (b != DAG_NONE && scheduler->priority[a] != scheduler->priority[b])
        return scheduler->priority[a] > scheduler->priority[b];
    return comes_first(scheduler, a, b);
}

/* The candidate to issue now, or none if it is better to wait. */
static int choose(const struct scheduler *scheduler)
{
    const struct clock *clock = &scheduler->clock;
    int best = DAG_NONE, first = DAG_NONE;
    bool any_fits = false;
    vec_each (candidate, &scheduler->candidates) {
        const struct dag_node *node = &clock->dag->nodes.items[*candidate];
        if (node->floats && scheduler->flag_readers > 0)
            continue;
        first = comes_first(scheduler, *candidate, first) ? *candidate : first;
        if (demand_forbids(clock->demand, *candidate))
            continue;
        any_fits = true;
        if (clock->ready[*candidate] <= clock->now && is_more_urgent(scheduler, *candidate, best) &&
            rtl_pipeline_accepts(clock->pipeline, node->insn))
            best = *candidate;
    }
    return any_fits ? best : first;
}

static void place(struct scheduler *scheduler, int index)
{
    const struct dag *dag = scheduler->clock.dag;
    issue(&scheduler->clock, index);
    scheduler->flag_readers += dag->nodes.items[index].flag_readers;
    int *candidate = scheduler->candidates.items;
    while (*candidate != index)
        candidate++;
    *candidate = scheduler->candidates.items[--scheduler->candidates.count];
    vec_each (edge, &dag->nodes.items[index].next[scheduler->clock.direction])
        if (--scheduler->waiting[edge->node] == 0)
            vec_push(dag->arena, &scheduler->candidates, edge->node);
}

struct timetable timetable_schedule(const struct dag *dag, struct demand *demand,
                                    enum dag_direction direction)
{
    int count = dag->nodes.count;
    struct scheduler scheduler = {start_clock(dag, demand, direction),
                                  find_priorities(dag, direction),
                                  .waiting = arena_array(dag->arena, int, count)};
    for (int i = 0; i < count; i++) {
        scheduler.waiting[i] = dag->nodes.items[i].next[!direction].count;
        if (scheduler.waiting[i] == 0)
            vec_push(dag->arena, &scheduler.candidates, i);
    }
    int *order = arena_array(dag->arena, int, count);
    for (int step = 0, next = DAG_NONE; step < count; step++) {
        while (next == DAG_NONE && (next = choose(&scheduler)) == DAG_NONE)
            tick(&scheduler.clock);
        place(&scheduler, next);
        order[from_start(dag, direction, step)] = next;
        next = dag->nodes.items[next].fused[direction];
    }
    return time_order(dag, demand, order);
}

void timetable_print(FILE *file, const struct dag *dag, const struct timetable *timetable)
{
    fputs("  cycle  instruction\n", file);
    for (int i = 0, last = -1; i < dag->nodes.count; i++) {
        int index = timetable->order[i];
        const char *text = rtl_text(dag->arena, dag->nodes.items[index].insn);
        if (timetable->cycle[index] == last)
            fprintf(file, "         %s\n", text);
        else
            fprintf(file, "  %5d  %s\n", last = timetable->cycle[index], text);
    }
}
