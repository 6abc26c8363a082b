/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles that a schedule spends on moving cache lines.  If one iteration of a loop fits in a
   cache, the whole loop brings each of its lines in once; if not, each iteration starts afresh. */
#include "cost.h"

#include <stdlib.h>

#include "weft/target.h"

enum { MAX_REGIONS = 64, PREFETCHED_STREAMS = 24, USUAL_L2_KIB = 1024, LARGEST_L2_KIB = 2048 };

/* Of a cache, the part that a loop can count on. */
static const double usable_fraction = 0.75;
/* A scalar expanded to a table weighs more than estimated whenever a loop turns out short. */
static const double expansion_risk = 1.3;
/* By level: the cycles for a line that misses it, and for the start of a run of such lines. */
static const double line_cycles[] = {0, 1.2, 6}, run_cycles[] = {0, 1, 16};

/* The part of an array that some loops touch. */
struct region {
    const struct access *access;
    double lines, runs;
    double visits; /* runs, as the processor's prefetcher sees them */
    bool written, packed;
};

struct footprint {
    int count;
    struct region regions[MAX_REGIONS];
};

/* The loops of PATH from FIRST_OPEN on run in full; of those before, one block of iterations. */
struct walk {
    const struct nest *nest;
    struct leaf path;
    int first_open;
};

double cost_cache_bytes(const struct nest *nest, int level)
{
    long chosen = pass_param(nest->pass, level == 1 ? PARAM_L1_SIZE : PARAM_L2_SIZE);
    long known = level == 1 ? target_l1_kib() : target_l2_kib();
    /* For Intel's processors, -march=native gives the third level in the place of the second. */
    known = known > LARGEST_L2_KIB ? USUAL_L2_KIB : known;
    return 1024.0 * (double)(chosen != PARAM_AUTO ? chosen : known > 0 ? known : 1);
}

/* Processors with a small second level have a quick third. */
double cost_stream_bytes(const struct nest *nest)
{
    double second = cost_cache_bytes(nest, 2);
    return second < 1024.0 * USUAL_L2_KIB ? 4 * second : usable_fraction * second;
}

static int packing_level(const struct leaf *path, const struct access *access)
{
    for (int i = 0; i < path->depth; i++) {
        if (!path->loops[i]->packs)
            continue;
        struct leaf inner = {.depth = path->depth - i};
        for (int j = 0; j < inner.depth; j++)
            inner.loops[j] = path->loops[i + j];
        if (pack_wants(&inner, access))
            return i;
    }
    return -1;
}

bool cost_is_packed(const struct leaf *path, const struct access *access)
{
    return packing_level(path, access) >= 0;
}

static double extent_of(const struct walk *walk, int variable)
{
    double extent = 1;
    for (int i = 0; i < walk->path.depth; i++) {
        const struct node *loop = walk->path.loops[i];
        if (loop->variable == variable)
            extent *= i >= walk->first_open ? loop->trips : jam_factor(&loop->jam);
        else if (i >= walk->first_open && variable_list_has(&loop->spans, variable))
            extent *= loop->trips;
    }
    return extent;
}

/* How far a subscript moves, and how many values it takes on the way. */
static void measure_subscript(const struct walk *walk, const struct affine *subscript, double *span,
                              double *values)
{
    *span = *values = 1;
    each_term (term, subscript) {
        double extent = extent_of(walk, term->variable);
        *span += (double)llabs(term->coefficient) * (extent - 1);
        *values *= extent;
    }
    *values = *values < *span ? *values : *span;
}

/* A buffer whose rows are wider than one register tile is read down its columns, like any array. */
static bool is_read_in_order(const struct leaf *path, int packer)
{
    for (int i = packer + 1; i + 1 < path->depth; i++) {
        const struct node *loop = path->loops[i];
        if (loop->jam.inner && loop->trips > jam_factor(&loop->jam))
            return false;
    }
    return true;
}

static struct region extent_of_access(const struct walk *walk, const struct access *access)
{
    const struct shape *shape = &access->array->shape;
    double size = ir_type_size(access->cell.type), rows = 1, span = 1, values = 1;
    for (int d = 0; d < shape->count; d++) {
        rows *= values;
        measure_subscript(walk, &access->subscripts[d], &span, &values);
    }
    int packer = packing_level(&walk->path, access);
    if (packer >= 0 && packer < walk->first_open && is_read_in_order(&walk->path, packer))
        return (struct region){access, rows * values * size / target_line_bytes(), 1, 1, false,
                               true};
    double lines = 1 + (span - 1) * size / access->width / target_line_bytes();
    return (struct region){
        access, rows * (lines < values ? lines : values), rows, rows, access->is_write, false};
}

/* A row is one stream only if the loops come back to it before they have been to too many others.
 */
static struct region region_of(const struct walk *walk, const struct access *access)
{
    struct region whole = extent_of_access(walk, access);
    struct walk inner = *walk;
    for (inner.first_open = walk->path.depth - 1;
         inner.first_open > walk->first_open && whole.runs > PREFETCHED_STREAMS;
         inner.first_open--) {
        struct region part = extent_of_access(&inner, access);
        if (part.runs > PREFETCHED_STREAMS) {
            whole.visits = whole.lines / (part.lines / part.runs);
            break;
        }
    }
    return whole;
}

/* Whether two accesses move together with the loops that do not run in full. */
static bool same_region(const struct walk *walk, const struct access *a, const struct access *b)
{
    if (a->array != b->array)
        return false;
    for (int d = 0; d < a->array->shape.count; d++)
        for (int i = 0; i < walk->first_open; i++)
            if (affine_coefficient(&a->subscripts[d], walk->path.loops[i]->variable) !=
                affine_coefficient(&b->subscripts[d], walk->path.loops[i]->variable))
                return false;
    /* Neighbouring rows are different lines until a loop sweeps over them. */
    for (int d = 0; d + 1 < a->array->shape.count; d++) {
        double span = 0, values = 0;
        measure_subscript(walk, &a->subscripts[d], &span, &values);
        if (span == 1 && !affine_equal(&a->subscripts[d], &b->subscripts[d]))
            return false;
    }
    return true;
}

static void add_region(const struct walk *walk, struct footprint *footprint, struct region region)
{
    for (int i = 0; i < footprint->count; i++) {
        struct region *known = &footprint->regions[i];
        if (same_region(walk, known->access, region.access)) {
            region.written |= known->written;
            known->written = region.written;
            *known = region.lines > known->lines ? region : *known;
            return;
        }
    }
    if (footprint->count < MAX_REGIONS)
        footprint->regions[footprint->count++] = region;
}

static void add_node(struct walk *walk, struct footprint *footprint, struct node *node)
{
    if (node->piece) {
        each_access (access, node->piece)
            if (access->array->kind != ARRAY_ERRNO &&
                (access->array->kind != ARRAY_SCALAR || node->piece->expanded))
                add_region(walk, footprint, region_of(walk, access));
        return;
    }
    walk->path.loops[walk->path.depth++] = node;
    vec_each (child, &node->children)
        add_node(walk, footprint, *child);
    walk->path.depth--;
}

/* What NODES touch when they run once, at the end of WALK's path. */
static void measure(struct walk *walk, const node_list *nodes, struct footprint *footprint)
{
    footprint->count = 0;
    walk->first_open = walk->path.depth;
    vec_each (node, nodes)
        add_node(walk, footprint, *node);
}

static double occupied_bytes(struct walk *walk, const node_list *nodes)
{
    struct footprint footprint;
    measure(walk, nodes, &footprint);
    double lines = 0;
    /* Short runs from many rows fall into few sets, so they take more than their size. */
    for (int i = 0; i < footprint.count; i++)
        lines += footprint.regions[i].lines + 2 * footprint.regions[i].runs;
    return lines * target_line_bytes();
}

static double fetch_cycles(struct walk *walk, struct node *node, int level)
{
    struct footprint footprint;
    measure(walk, &(node_list){&node, 1, 1}, &footprint);
    double cycles = 0;
    for (int i = 0; i < footprint.count; i++) {
        const struct region *region = &footprint.regions[i];
        if (level == 2 && region->packed &&
            region->lines * target_line_bytes() <= cost_stream_bytes(walk->nest))
            continue;
        cycles += (region->lines * line_cycles[level] +
                   (level == 1 ? region->runs : region->visits) * run_cycles[level]) *
                  (region->written ? 1.5 : 1);
    }
    return cycles;
}

static double traffic_cycles(struct walk *walk, const node_list *nodes, int level, double capacity)
{
    double cycles = 0;
    vec_each (each, nodes) {
        struct node *node = *each;
        double own = 0;
        bool fits = true;
        if (!node->piece) {
            walk->path.loops[walk->path.depth++] = node;
            fits = node_is_innermost(node) || occupied_bytes(walk, &node->children) <= capacity;
            if (!fits)
                own = node->trips / jam_factor(&node->jam) *
                      traffic_cycles(walk, &node->children, level, capacity);
            walk->path.depth--;
        }
        cycles += fits ? fetch_cycles(walk, node, level) : own;
    }
    return cycles;
}

double cost_footprint(const node_list *nodes)
{
    struct walk walk = {0};
    return occupied_bytes(&walk, nodes);
}

struct cost cost_of(struct nest *nest, const struct scope *scope, const node_list *nodes,
                    bool as_source)
{
    struct cost cost = {cost_core(nest, nodes, as_source), 0};
    double footprint = cost_footprint(nodes);
    cost.core *= distribute_expanded_rank(nodes) > 1 ? expansion_risk : 1;
    for (int level = 1; level <= 2; level++) {
        struct walk walk = {.nest = nest};
        double capacity = usable_fraction * cost_cache_bytes(nest, level);
        if (footprint > capacity || (level == 1 && scope->outer.count > 0) ||
            (scope->outer.count > 0 && !scope->in_tile))
            cost.memory += traffic_cycles(&walk, nodes, level, capacity);
    }
    return cost;
}

/* A busy core hides a little traffic, but not a lot.  The core always counts in full, as the data
   may well be smaller than was assumed. */
double cost_total(struct cost cost)
{
    return cost.memory > 0 ? cost.core + 0.8 * cost.memory * cost.memory / (cost.memory + cost.core)
                           : cost.core;
}
