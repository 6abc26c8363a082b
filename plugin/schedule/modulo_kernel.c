/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rau's iterative modulo scheduling.  Operations are placed by their height, each in the first
   cycle whose row of the kernel has room.  If none has, it takes one and drives others out, as it
   does those of its successors that are now too early.  They are placed again, within a budget.

   The target's automaton stands in for a table of reservations: a kernel fits if it runs twice
   through the automaton without a stall.  Within a row the older iteration comes first, and then
   the original order, so that no edge without delay can point backward. */
#include <limits.h>

#include "modulo.h"
#include "weft/graph.h"
#include "weft/integers.h"

static int count_of(const struct modulo_graph *graph)
{
    return graph->loop->operations.count;
}

static rtl_insn insn_of(const struct modulo_graph *graph, int operation)
{
    return graph->loop->operations.items[operation].insn;
}

/* The bounds */

/* The cycles for which FIRST keeps SECOND from issuing. */
static int blocking(struct rtl_pipeline *pipeline, rtl_insn first, rtl_insn second)
{
    rtl_pipeline_reset(pipeline);
    rtl_pipeline_issue(pipeline, first);
    int cycles = 0;
    for (; !rtl_pipeline_accepts(pipeline, second); cycles++)
        rtl_pipeline_advance(pipeline);
    return cycles;
}

/* Gathers rivals of SEED, of which no two can share a cycle.  Each is followed by one of them. */
static int rivalry_bound(const int *blocks, int count, int seed, int *rivals)
{
    int size = 0, cycles = 0;
    for (int step = 0; step < count; step++) {
        int next = (seed + step) % count;
        bool is_rival = true;
        for (int i = 0; i < size; i++)
            is_rival &=
                blocks[next * count + rivals[i]] > 0 && blocks[rivals[i] * count + next] > 0;
        if (is_rival)
            rivals[size++] = next;
    }
    for (int i = 0; i < size; i++) {
        int least = INT_MAX;
        for (int k = 0; k < size; k++)
            if (blocks[rivals[i] * count + rivals[k]] < least && (k != i || size == 1))
                least = blocks[rivals[i] * count + rivals[k]];
        cycles += least;
    }
    return cycles;
}

int modulo_resource_bound(const struct modulo_graph *graph)
{
    struct arena *arena = graph->loop->arena;
    struct rtl_pipeline *pipeline = rtl_pipeline_create(arena);
    int count = count_of(graph), bound = (count + rtl_issue_rate() - 1) / rtl_issue_rate();
    int *blocks = arena_array(arena, int, count *count), *rivals = arena_array(arena, int, count);
    for (int i = 0; i < count * count; i++)
        blocks[i] = blocking(pipeline, insn_of(graph, i / count), insn_of(graph, i % count));
    for (int seed = 0; seed < count; seed++) {
        bound = int_max(bound, rivalry_bound(blocks, count, seed, rivals));
        bound = int_max(bound, blocks[seed * count + seed]);
    }
    return bound;
}

static int weight_of(const struct modulo_edge *edge, int interval)
{
    return edge->delay - edge->distance * interval;
}

/* The longest path from each operation.  Null if a cycle does not fit INTERVAL. */
static int *find_heights(const struct modulo_graph *graph, int interval)
{
    int *height = arena_array(graph->loop->arena, int, count_of(graph));
    for (int round = 0; round <= count_of(graph); round++) {
        bool grew = false;
        for (int from = count_of(graph) - 1; from >= 0; from--)
            vec_each (edge, &graph->leaving[from])
                if (height[from] < height[edge->to] + weight_of(edge, interval)) {
                    height[from] = height[edge->to] + weight_of(edge, interval);
                    grew = true;
                }
        if (!grew)
            return height;
    }
    return NULL;
}

int modulo_recurrence_bound(const struct modulo_graph *graph)
{
    int too_short = 0, enough = 1;
    for (; !find_heights(graph, enough); enough *= 2)
        too_short = enough;
    while (enough - too_short > 1) {
        int middle = (too_short + enough) / 2;
        *(find_heights(graph, middle) ? &enough : &too_short) = middle;
    }
    return enough;
}

/* The table */

struct attempt {
    const struct modulo_graph *graph;
    int interval;
    const int *height;
    int tallest;
    int *time, *last_time; /* none if the operation is not placed, or never was */
    graph_nodes *rows;
    struct rtl_pipeline *pipeline;
};

static void insert(struct attempt *attempt, int operation, int time)
{
    graph_nodes *row = &attempt->rows[time % attempt->interval];
    attempt->time[operation] = time;
    vec_push(attempt->graph->loop->arena, row, operation);
    for (int *at = &vec_last(row); at > row->items; at--) {
        if (attempt->time[at[-1]] > time || (attempt->time[at[-1]] == time && at[-1] < operation))
            break;
        at[0] = at[-1];
        at[-1] = operation;
    }
}

static void evict(struct attempt *attempt, int operation)
{
    graph_nodes *row = &attempt->rows[attempt->time[operation] % attempt->interval];
    int kept = 0;
    vec_each (member, row)
        if (*member != operation)
            row->items[kept++] = *member;
    row->count = kept;
    attempt->time[operation] = MODULO_NONE;
}

/* Starting at the row that has changed, since most attempts fail there. */
static bool table_fits(const struct attempt *attempt, int first_row)
{
    rtl_pipeline_reset(attempt->pipeline);
    for (int cycle = first_row; cycle <= first_row + 2 * attempt->interval; cycle++) {
        vec_each (member, &attempt->rows[cycle % attempt->interval])
            if (!rtl_pipeline_issue(attempt->pipeline, insn_of(attempt->graph, *member)))
                return false;
        rtl_pipeline_advance(attempt->pipeline);
    }
    return true;
}

/* An operation that starts a chain waits until it is needed, which spares a register. */
static int earliest_time(const struct attempt *attempt, int operation)
{
    int earliest = 0;
    bool starts_chain = true;
    vec_each (edge, &attempt->graph->entering[operation]) {
        int time = attempt->time[edge->from] + weight_of(edge, attempt->interval);
        if (attempt->time[edge->from] != MODULO_NONE && time > earliest)
            earliest = time;
        starts_chain &= edge->distance > 0;
    }
    int needed = attempt->tallest - attempt->height[operation];
    return starts_chain && needed > earliest ? needed : earliest;
}

static int nearest_other(const struct attempt *attempt, int operation)
{
    int interval = attempt->interval, row = attempt->time[operation] % interval;
    for (int away = 0; away < interval; away++)
        for (int side = -1; side <= 1; side += 2)
            vec_each (member, &attempt->rows[(row + interval + side * away) % interval])
                if (*member != operation)
                    return *member;
    return MODULO_NONE;
}

static bool take_free_slot(struct attempt *attempt, int operation, int earliest)
{
    for (int time = earliest; time < earliest + attempt->interval; time++) {
        insert(attempt, operation, time);
        if (table_fits(attempt, time))
            return true;
        evict(attempt, operation);
    }
    return false;
}

/* Never where it was before, or two operations could drive each other out for ever. */
static bool force_slot(struct attempt *attempt, int operation, int earliest)
{
    int last = attempt->last_time[operation];
    insert(attempt, operation, last < earliest ? earliest : last + 1);
    while (!table_fits(attempt, attempt->time[operation])) {
        int victim = nearest_other(attempt, operation);
        if (victim == MODULO_NONE)
            return false;
        evict(attempt, victim);
    }
    return true;
}

static bool place(struct attempt *attempt, int operation)
{
    int earliest = earliest_time(attempt, operation);
    if (!take_free_slot(attempt, operation, earliest) && !force_slot(attempt, operation, earliest))
        return false;
    int time = attempt->last_time[operation] = attempt->time[operation];
    vec_each (edge, &attempt->graph->leaving[operation])
        if (attempt->time[edge->to] != MODULO_NONE &&
            attempt->time[edge->to] < time + weight_of(edge, attempt->interval))
            evict(attempt, edge->to);
    return true;
}

static int tallest_unplaced(const struct attempt *attempt)
{
    int best = MODULO_NONE;
    for (int i = 0; i < count_of(attempt->graph); i++)
        if (attempt->time[i] == MODULO_NONE &&
            (best == MODULO_NONE || attempt->height[i] > attempt->height[best]))
            best = i;
    return best;
}

static bool place_all(struct attempt *attempt)
{
    const struct modulo_graph *graph = attempt->graph;
    long budget = count_of(graph) * pass_param(graph->loop->context, PARAM_MODULO_BUDGET);
    attempt->tallest = attempt->height[tallest_unplaced(attempt)];
    for (int next; (next = tallest_unplaced(attempt)) != MODULO_NONE; budget--)
        if (budget == 0 || !place(attempt, next))
            return false;
    return true;
}

/* The kernel */

/* The kernel's own branch needs the flags, so no value of theirs may last beyond its end. */
static bool flags_outlive_stage(const struct modulo_loop *loop, const struct modulo_kernel *kernel)
{
    for (int index = 0; index < loop->operations.count; index++) {
        const struct modulo_operation *operation = &loop->operations.items[index];
        for (int i = 0; i < operation->effects.mentions.count; i++) {
            int source = operation->sources[i].operation;
            if (source != MODULO_NONE && rtl_is_flags(operation->effects.mentions.items[i].reg) &&
                modulo_stage(kernel, source) != modulo_stage(kernel, index))
                return true;
        }
    }
    return false;
}

/* The kernel that begins at the row of the cycle START, which no operation precedes. */
static struct modulo_kernel kernel_from(const struct attempt *attempt, int start)
{
    struct arena *arena = attempt->graph->loop->arena;
    int count = count_of(attempt->graph), interval = attempt->interval, rank = 0;
    struct modulo_kernel kernel = {interval, 0, arena_array(arena, int, count),
                                   arena_array(arena, int, count), arena_array(arena, int, count)};
    for (int row = 0; row < interval; row++)
        vec_each (member, &attempt->rows[(start + interval + row) % interval]) {
            kernel.time[*member] = attempt->time[*member] - start;
            kernel.order[rank] = *member;
            kernel.rank[*member] = rank++;
            if (modulo_stage(&kernel, *member) >= kernel.stages)
                kernel.stages = modulo_stage(&kernel, *member) + 1;
        }
    return kernel;
}

static bool cut_kernel(const struct attempt *attempt, struct modulo_kernel *kernel)
{
    const struct modulo_loop *loop = attempt->graph->loop;
    int first = INT_MAX;
    for (int i = 0; i < loop->operations.count; i++)
        first = int_min(first, attempt->time[i]);
    for (int start = first; start > first - attempt->interval; start--) {
        *kernel = kernel_from(attempt, start);
        if (!flags_outlive_stage(loop, kernel))
            return kernel->stages <= pass_param(loop->context, PARAM_MAX_STAGES);
    }
    return false;
}

bool modulo_schedule(const struct modulo_graph *graph, int interval, struct modulo_kernel *kernel)
{
    struct arena *arena = graph->loop->arena;
    int count = count_of(graph);
    struct attempt attempt = {
        .graph = graph,
        .interval = interval,
        .height = find_heights(graph, interval),
        .time = arena_array(arena, int, count),
        .last_time = arena_array(arena, int, count),
        .rows = arena_array(arena, graph_nodes, interval),
        .pipeline = rtl_pipeline_create(arena),
    };
    for (int i = 0; i < count; i++)
        attempt.time[i] = attempt.last_time[i] = MODULO_NONE;
    return attempt.height && place_all(&attempt) && cut_kernel(&attempt, kernel);
}
