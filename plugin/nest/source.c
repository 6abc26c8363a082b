/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The schedule of the source, and how long its loops are thought to be. */
#include "schedule.h"

#include <math.h>
#include <stdlib.h>

/* What to assume of a loop whose bounds are unknown, by the most dimensions of an array that it
   moves through: the array is far larger than the caches.  A loop that moves none repeats a
   computation, and one that slides a window, as in a convolution, is a few of its steps long. */
static const double typical_trips[] = {100, 400000, 1500, 160, 48};
enum { HIGHEST_RANK = 4, WINDOW_TRIPS = 8, LONGEST_KNOWN_LOOP = 1 << 24 };

/* The fewest iterations that two opposite constraints of DOMAIN leave to VARIABLE, if any do. */
static double plain_trips(const polyhedron *domain, int variable)
{
    double trips = LONGEST_KNOWN_LOOP;
    vec_each (lower, domain)
        vec_each (upper, domain) {
            if (!constraint_bounds(lower, variable, LOWER) ||
                !constraint_bounds(upper, variable, UPPER))
                continue;
            struct affine room = affine_add(*lower, *upper);
            int64_t count = room.constant / affine_coefficient(lower, variable) + 1;
            if (affine_is_constant(&room) && (double)count < trips)
                trips = (double)count;
        }
    return trips;
}

void node_estimate_trips(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    double trips = 1;
    bool is_plain = true;
    vec_each (leaf, &leaves) {
        polyhedron domain = polyhedron_intersect(nest->arena, &leaf->piece->domain, &nest->context);
        double own = plain_trips(&domain, loop->variable);
        int64_t low = 0, high = 0;
        if (own == LONGEST_KNOWN_LOOP) {
            struct affine counter = affine_variable(loop->variable);
            if (!solver_maximum(nest->solver, &domain, counter, &high) ||
                !solver_minimum(nest->solver, &domain, counter, &low))
                return;
            own = (double)(high - low + 1);
            is_plain = false;
        }
        trips = own > trips ? own : trips;
    }
    if (trips < LONGEST_KNOWN_LOOP && (is_plain || trips < loop->trips)) {
        loop->trips = trips;
        loop->trips_known = is_plain;
    }
}

/* The most iterations of OUTER in which LOOP runs at all, if its domains plainly limit them. */
static double trips_that_reach(struct nest *nest, struct node *loop, int outer)
{
    leaf_list leaves = node_leaves(nest, loop);
    double most = 0;
    vec_each (leaf, &leaves) {
        variable_list inner = {0};
        for (int i = 0; i < leaf->depth; i++)
            vec_push(nest->arena, &inner, leaf->loops[i]->variable);
        polyhedron shadow = solver_project(nest->solver, &leaf->piece->domain, &inner);
        most = fmax(most, plain_trips(&shadow, outer));
    }
    return most;
}

void node_discount_edge(struct nest *nest, const struct scope *scope, struct node *whole,
                        struct node *part)
{
    vec_each (outer, &scope->outer) {
        double trips = trips_that_reach(nest, part, *outer);
        if (trips < LONGEST_KNOWN_LOOP)
            part->trips *=
                fmin(trips / fmin(trips_that_reach(nest, whole, *outer), typical_trips[2]), 1);
    }
}

int64_t statement_window_step(struct nest *nest, const struct statement *statement, int counter)
{
    if (!statement->target || access_mentions(statement->target, counter))
        return 0;
    vec_each (access, &statement->accesses)
        for (int d = 0; d < (*access)->array->shape.count; d++) {
            const struct affine *subscript = &(*access)->subscripts[d];
            each_term (term, subscript)
                if (llabs(affine_coefficient(subscript, counter)) == 1 &&
                    term->variable != counter && nest_is_counter(nest, term->variable))
                    return llabs(term->coefficient);
        }
    return 0;
}

/* The outermost loops that give the statement of LEAF a new set of all its arrays each time, while
   those inside reuse them. */
static int batch_loops(const struct leaf *leaf)
{
    for (int i = 0; i < leaf->depth; i++)
        each_access (access, leaf->piece)
            if (!access_mentions(access, leaf->loops[i]->variable))
                return i;
    return 0;
}

/* Whether each row of ACCESS is only as long as a window, as in a band matrix. */
static bool is_band(struct nest *nest, const struct leaf *leaf, const struct access *access)
{
    const struct affine *column = &access->subscripts[1];
    return access->array->shape.count == 2 && column->count == 1 &&
           statement_window_step(nest, leaf->piece->statement, column->terms[0].variable) != 0;
}

/* The most dimensions that an array which moves with VARIABLE has along the loops of LEAF. */
static int rank_along(struct nest *nest, const struct leaf *leaf, int variable)
{
    int highest = 0;
    each_access (access, leaf->piece) {
        int rank = 0;
        for (int d = 0; d < access->array->shape.count; d++) {
            int loops = 0;
            each_term (term, &access->subscripts[d])
                loops += leaf_loop_over(leaf, term->variable) != NULL;
            /* The two loops of "c[i + j] += .." do as much work as those over a table. */
            rank += access->is_write && access->array->shape.count == 1 ? loops : loops > 0;
        }
        rank -= rank == 2 && is_band(nest, leaf, access);
        if (access->array->kind != ARRAY_SCALAR && access_mentions(access, variable) &&
            rank > highest)
            highest = rank < HIGHEST_RANK ? rank : HIGHEST_RANK;
    }
    /* Several loops over a batch say no more of its members' size than one does. */
    return highest == HIGHEST_RANK && batch_loops(leaf) > 1 ? HIGHEST_RANK - 1 : highest;
}

static int rank_of_loop(struct nest *nest, const leaf_list *leaves, const struct node *loop)
{
    int highest = 0;
    vec_each (leaf, leaves) {
        int own = leaf_loop_over(leaf, loop->variable) == loop
                      ? rank_along(nest, leaf, loop->variable)
                      : 0;
        highest = own > highest ? own : highest;
    }
    return highest;
}

static void estimate_sweeps(struct nest *nest, const node_list *nodes);

/* SWEEPS are the leaves of the code that NODES are part of, and which is run over and over. */
static void estimate_loops(struct nest *nest, const leaf_list *sweeps, const node_list *nodes,
                           int outer_rank)
{
    vec_each (each, nodes) {
        struct node *loop = *each;
        if (loop->piece)
            continue;
        int rank = rank_of_loop(nest, sweeps, loop);
        rank = rank > 0 && outer_rank > rank ? outer_rank : rank;
        loop->trips = typical_trips[rank];
        leaf_list leaves = node_leaves(nest, loop);
        vec_each (leaf, &leaves) {
            int64_t step = statement_window_step(nest, leaf->piece->statement, loop->variable);
            loop->trips = step ? (double)step * WINDOW_TRIPS : loop->trips;
        }
        node_estimate_trips(nest, loop);
        if (rank == 0)
            estimate_sweeps(nest, &loop->children);
        else
            estimate_loops(nest, sweeps, &loop->children, rank);
    }
}

static void estimate_sweeps(struct nest *nest, const node_list *nodes)
{
    /* A loop along one edge of a table is as long as the table. */
    int rank = 0;
    leaf_list leaves = schedule_leaves(nest, nodes);
    vec_each (leaf, &leaves)
        for (int i = 0; i < leaf->depth; i++) {
            int own = rank_along(nest, leaf, leaf->loops[i]->variable);
            rank = own > rank ? own : rank;
        }
    estimate_loops(nest, &leaves, nodes, rank < 2 ? rank : 2);
}

static struct piece *whole_statement(struct nest *nest, const struct statement *statement)
{
    struct piece *piece = arena_new(nest->arena, struct piece);
    piece->statement = statement;
    piece->domain = statement->domain;
    for (int i = 0; i < source_depth(statement->loop); i++)
        piece->counters[i] = affine_variable(source_counter_at(statement->loop, i + 1));
    piece->accesses = arena_array(nest->arena, struct access, statement->accesses.count);
    for (int i = 0; i < statement->accesses.count; i++)
        piece->accesses[i] = *statement->accesses.items[i];
    return piece;
}

/* The list that the next statement of LOOP goes to. */
static node_list *body_of(struct nest *nest, node_list *top, const struct source_loop *loop)
{
    if (!loop)
        return top;
    node_list *siblings = body_of(nest, top, loop->parent);
    if (siblings->count == 0 || vec_last(siblings)->variable != loop->counter) {
        vec_push(nest->arena, siblings, node_new_loop(nest, loop->counter, 1, (node_list){0}));
        vec_last(siblings)->location = loop->location;
        if (loop->rerolled)
            node_add_note(nest, vec_last(siblings), PASS_COLLAPSE,
                          "collapsed loop %s and the %d statements in it into one loop",
                          node_name(nest, vec_last(siblings)), loop->rerolled);
    }
    return &vec_last(siblings)->children;
}

node_list schedule_of_source(struct nest *nest)
{
    node_list top = {0};
    vec_each (statement, &nest->statements) {
        node_list *body = body_of(nest, &top, (*statement)->loop);
        vec_push(nest->arena, body, node_new_leaf(nest, whole_statement(nest, *statement)));
    }
    estimate_sweeps(nest, &top);
    return top;
}
