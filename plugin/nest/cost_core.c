/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles that the processor's core needs for a schedule: each loop's iterations, stage by
   stage, and what its edges and its packing add. */
#include "cost_walk.h"

#include <math.h>

static const double loop_entry_cycles = 8;

static double sequence_cycles(struct walk *walk, const node_list *nodes);

/* The cycles of TRIPS iterations of LOOP, in each of which the open jams run all their copies. */
static double iteration_cycles(struct walk *walk, const struct node *loop, double trips)
{
    if (trips <= 0)
        return 0;
    double entries = trips < 1 ? trips : 1;
    if (!node_is_innermost(loop))
        return entries * loop_entry_cycles + trips * sequence_cycles(walk, &loop->children);
    struct body_cost body = cost_of_body(walk, loop);
    double latency = fmax(walk->by_gcc ? 0 : cost_chain_latency(walk, loop),
                          cost_overlapped_latency(walk, loop, body.operations));
    /* Even a chain that is just hidden leaves no slack for a late load. */
    return entries * (loop_entry_cycles + body.entry) +
           trips * (fmax(body.busy, latency) + 0.1 * fmin(body.busy, latency));
}

static double staged_cycles(struct walk *walk, const struct node *loop, struct jam jam)
{
    struct jam stages[MAX_JAM_STAGES];
    int count = jam_stages(jam, stages);
    struct open_jam closed = walk->jams[jam.inner];
    double left = loop->trips, cycles = 0;
    for (int i = 0; i < count; i++) {
        int factor = jam_factor(&stages[i]);
        double rest = (factor - 1) / 2.0;
        if (loop->trips_known)
            rest = fmax(rest * loop->ragged_share, (double)((int64_t)loop->trips % factor));
        rest = rest < left ? rest : left;
        walk->jams[jam.inner] = (struct open_jam){loop->variable, stages[i], jam_factor(&jam)};
        cycles += iteration_cycles(walk, loop, (left - rest) / factor);
        left = rest;
    }
    walk->jams[jam.inner] = closed;
    return cycles;
}

static double packing_cycles(const struct walk *walk, struct node *loop)
{
    struct arena_mark mark = arena_mark(walk->nest->arena);
    leaf_list leaves = node_leaves(walk->nest, loop);
    double cycles = 0;
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            double elements = pack_wants(leaf, access);
            bool contiguous = false;
            for (int i = 1; i < leaf->depth && elements > 0; i++) {
                elements *= loop_moves(leaf->loops[i], access) ? leaf->loops[i]->trips : 1;
                contiguous |= leaf->loops[i]->jam.lanes > 1 &&
                              access_direction(access, leaf->loops[i]->variable) != 0;
            }
            cycles += elements * (contiguous ? 0.3 : 1.2);
        }
    arena_release(walk->nest->arena, mark);
    return cycles;
}

static const polyhedron *last_domain(const struct node *node)
{
    return node->piece ? &node->piece->domain : last_domain(vec_last(&node->children));
}

/* Whether LOOP has a range of its own, which other loops only clip near their ends. */
static bool is_window(const struct nest *nest, const struct node *loop)
{
    bool is_fixed[2] = {false, false};
    vec_each (constraint, last_domain(loop)) {
        struct affine rest = affine_without(*constraint, loop->variable);
        for (enum side side = LOWER; side <= UPPER; side++)
            is_fixed[side] |= constraint_bounds(constraint, loop->variable, side) &&
                              !nest_mentions_counter(nest, &rest);
    }
    return is_fixed[LOWER] && is_fixed[UPPER];
}

/* The triangle that the copies of a jam run one by one, where LOOP's bounds depend on it. */
static double fringe_cycles(struct walk *walk, const struct node *loop)
{
    double cycles = 0;
    for (int role = 0; role < 2; role++) {
        struct open_jam open = walk->jams[role];
        int factor = jam_factor(&open.jam);
        if (factor == 1 || !polyhedron_ties(last_domain(loop), loop->variable, open.variable))
            continue;
        walk->jams[role] = no_jam;
        const struct node *jammed = leaf_loop_over(&walk->path, open.variable);
        double share = 1, trips = (factor - 1) / 2.0;
        if (jammed->gathers) {
            share = loop->trips / jammed->trips;
        } else if (jam_factor(&walk->jams[!role].jam) == 1 && is_window(walk->nest, loop)) {
            /* Under two jams its fringes would be as rare, but take seconds to compile. */
            share = (loop->trips + 2 * factor) / jammed->trips;
            trips = fmin(trips, loop->trips / 2);
        }
        cycles += fmin(share, 1) * factor * iteration_cycles(walk, loop, trips);
        walk->jams[role] = open;
    }
    /* Of the tiles in a row, just one meets the diagonal. */
    for (int i = 0; i < walk->path.depth; i++)
        if (variable_list_has(&walk->path.loops[i]->spans, loop->variable))
            cycles /= 2 * walk->path.loops[i]->trips;
    return cycles;
}

static double loop_cycles(struct walk *walk, struct node *loop)
{
    if (loop->collapses) {
        struct node whole = *loop->children.items[0];
        whole.trips *= loop->trips;
        whole.trips_known = false;
        return loop_cycles(walk, &whole);
    }
    walk->path.loops[walk->path.depth++] = loop;
    double cycles = fringe_cycles(walk, loop) + (loop->packs ? packing_cycles(walk, loop) : 0);
    int lanes = node_is_jammed(loop) ? 1 : cost_lanes_by_gcc(walk, loop);
    walk->by_gcc = lanes > 1;
    if (walk->by_gcc)
        cycles += loop_entry_cycles + staged_cycles(walk, loop, (struct jam){1, lanes, true});
    else
        cycles += node_is_jammed(loop) ? staged_cycles(walk, loop, loop->jam)
                                       : iteration_cycles(walk, loop, loop->trips);
    walk->by_gcc = false;
    walk->path.depth--;
    return cycles;
}

static double sequence_cycles(struct walk *walk, const node_list *nodes)
{
    double cycles = 0;
    vec_each (node, nodes)
        cycles += (*node)->piece ? cost_of_piece(walk, (*node)->piece) : loop_cycles(walk, *node);
    return cycles;
}

double cost_core(struct nest *nest, const node_list *nodes, bool as_source)
{
    /* GCC keeps a recurrence's last value in a register, even where it cannot drop the store. */
    struct walk walk = {.nest = nest,
                        .as_source = as_source,
                        .promotes = pass_enabled(nest->pass, PASS_SCALAR_REPLACE) || as_source,
                        .jams = {no_jam, no_jam}};
    return sequence_cycles(&walk, nodes);
}
