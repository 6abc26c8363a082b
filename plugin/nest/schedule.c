/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making, walking and copying schedule trees. */
#include "schedule.h"

#include <stdlib.h>

/* What to assume of a loop whose bounds are unknown, by the most dimensions of an array that it
   moves through: the array is far larger than the caches.  A loop that moves none repeats a
   computation, and one that slides a window, as in a convolution, is short. */
static const double typical_trips[] = {100, 400000, 1500, 160, 48};
enum { HIGHEST_RANK = 4, WINDOW_TRIPS = 8, LONGEST_KNOWN_LOOP = 1 << 24 };

const struct open_jam no_jam = {NO_VARIABLE, {1, 1, false}, 1};

node_list node_list_of(struct nest *nest, struct node *node)
{
    node_list list = {0};
    if (node)
        vec_push(nest->arena, &list, node);
    return list;
}

void node_list_append(struct nest *nest, node_list *list, const node_list *more)
{
    vec_each (node, more)
        vec_push(nest->arena, list, *node);
}

static void add_leaves(struct nest *nest, const node_list *nodes, struct leaf *path,
                       leaf_list *leaves)
{
    vec_each (node, nodes) {
        if ((*node)->piece) {
            path->node = *node;
            path->piece = (*node)->piece;
            vec_push(nest->arena, leaves, *path);
        } else {
            path->loops[path->depth++] = *node;
            add_leaves(nest, &(*node)->children, path, leaves);
            path->depth--;
        }
    }
}

leaf_list schedule_leaves(struct nest *nest, const node_list *nodes)
{
    struct leaf path = {0};
    leaf_list leaves = {0};
    add_leaves(nest, nodes, &path, &leaves);
    return leaves;
}

leaf_list node_leaves(struct nest *nest, struct node *node)
{
    return schedule_leaves(nest, &(node_list){&node, 1, 1});
}

double leaf_weight(const struct leaf *leaf)
{
    double weight = 1 + 0.01 * leaf->piece->statement->steps.count;
    for (int i = 0; i < leaf->depth; i++)
        weight *= leaf->loops[i]->trips;
    return weight;
}

const struct leaf *heaviest_leaf(const leaf_list *leaves)
{
    const struct leaf *heaviest = leaves->items;
    vec_each (leaf, leaves)
        heaviest = leaf_weight(leaf) > leaf_weight(heaviest) ? leaf : heaviest;
    return heaviest;
}

const struct node *leaf_loop_over(const struct leaf *leaf, int variable)
{
    for (int i = 0; i < leaf->depth; i++)
        if (leaf->loops[i]->variable == variable)
            return leaf->loops[i];
    return NULL;
}

struct node *node_copy(struct nest *nest, const struct node *node)
{
    return arena_copy(nest->arena, node, sizeof *node);
}

struct node *node_new_loop(struct nest *nest, int variable, double trips, node_list children)
{
    return node_copy(nest,
                     &(struct node){.variable = variable,
                                    .children = children,
                                    .location = children.count ? children.items[0]->location : 0,
                                    .trips = trips,

                                    .jam = {1, 1, false},
                                    .block_origin = NO_VARIABLE});
}

struct node *node_new_leaf(struct nest *nest, struct piece *piece)
{
    struct node *leaf = node_new_loop(nest, NO_VARIABLE, 1, (node_list){0});
    leaf->piece = piece;
    leaf->location = piece->statement->location;
    return leaf;
}

struct node *node_with_children(struct nest *nest, const struct node *loop, node_list children)
{
    struct node *copy = node_copy(nest, loop);
    copy->children = children;
    return copy;
}

int piece_access_count(const struct piece *piece)
{
    return piece->statement->accesses.count;
}

struct access *piece_target(const struct piece *piece)
{
    return piece->statement->target ? &piece->accesses[piece_access_count(piece) - 1] : NULL;
}

struct node *node_deep_copy_loops(struct nest *nest, const struct node *node)
{
    struct node *copy = node_with_children(nest, node, (node_list){0});
    vec_each (child, &node->children)
        vec_push(nest->arena, &copy->children, node_deep_copy_loops(nest, *child));
    return copy;
}

struct node *node_deep_copy(struct nest *nest, const struct node *node)
{
    struct node *copy = node_with_children(nest, node, (node_list){0});
    vec_each (child, &node->children)
        vec_push(nest->arena, &copy->children, node_deep_copy(nest, *child));
    if (node->piece) {
        copy->piece = arena_copy(nest->arena, node->piece, sizeof *node->piece);
        copy->piece->domain = polyhedron_copy(nest->arena, &node->piece->domain);
        copy->piece->accesses =
            arena_copy(nest->arena, node->piece->accesses,
                       (size_t)piece_access_count(node->piece) * sizeof(struct access));
    }
    return copy;
}

struct node *node_restrict(struct nest *nest, const struct node *node,
                           const polyhedron *constraints)
{
    struct node *copy = node_with_children(nest, node, (node_list){0});
    if (node->piece) {
        copy->piece = arena_copy(nest->arena, node->piece, sizeof *node->piece);
        copy->piece->domain = polyhedron_intersect(nest->arena, &node->piece->domain, constraints);
        return nest_is_empty(nest, &copy->piece->domain) ? NULL : copy;
    }
    vec_each (child, &node->children) {
        struct node *part = node_restrict(nest, *child, constraints);
        if (part)
            vec_push(nest->arena, &copy->children, part);
    }
    return copy->children.count > 0 ? copy : NULL;
}

static void substitute_in_place(struct nest *nest, struct node *node, int variable,
                                struct affine replacement, int renamed)
{
    if (node->variable == variable)
        node->variable = renamed;
    vec_each (child, &node->children)
        substitute_in_place(nest, *child, variable, replacement, renamed);
    struct piece *piece = node->piece;
    if (!piece)
        return;
    piece->domain = polyhedron_substitute(nest->arena, &piece->domain, variable, replacement);
    for (int i = 0; i < source_depth(piece->statement->loop); i++)
        piece->counters[i] = affine_substitute(piece->counters[i], variable, replacement);
    each_access (access, piece)
        for (int d = 0; d < access->array->shape.count; d++)
            access->subscripts[d] = affine_substitute(access->subscripts[d], variable, replacement);
}

struct node *node_substitute(struct nest *nest, const struct node *node, int variable,
                             struct affine replacement, int renamed)
{
    struct node *copy = node_deep_copy(nest, node);
    substitute_in_place(nest, copy, variable, replacement, renamed);
    return copy;
}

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

/* Whether VARIABLE is summed over while it shifts a subscript that another counter drives. */
static bool slides_window(struct nest *nest, const struct piece *piece, int variable)
{
    if (!piece_target(piece) || access_mentions(piece_target(piece), variable))
        return false;
    each_access (access, piece)
        for (int d = 0; d < access->array->shape.count; d++) {
            struct affine others = affine_without(access->subscripts[d], variable);
            if (llabs(affine_coefficient(&access->subscripts[d], variable)) == 1 &&
                nest_mentions_counter(nest, &others))
                return true;
        }
    return false;
}

static int rank_along(struct nest *nest, const struct piece *piece, int variable)
{
    int highest = 0;
    each_access (access, piece) {
        int rank = 0;
        for (int d = 0; d < access->array->shape.count; d++)
            rank += nest_mentions_counter(nest, &access->subscripts[d]);
        if (access->array->kind != ARRAY_SCALAR && access_mentions(access, variable) &&
            rank > highest)
            highest = rank < HIGHEST_RANK ? rank : HIGHEST_RANK;
    }
    return highest;
}

static void estimate_source_loops(struct nest *nest, const node_list *nodes, int outer_rank)
{
    vec_each (node, nodes) {
        if ((*node)->piece)
            continue;
        leaf_list leaves = node_leaves(nest, *node);
        int rank = 0;
        bool is_window = false;
        vec_each (leaf, &leaves) {
            int own = rank_along(nest, leaf->piece, (*node)->variable);
            rank = own > rank ? own : rank;
            is_window |= slides_window(nest, leaf->piece, (*node)->variable);
        }
        rank = rank > 0 && outer_rank > rank ? outer_rank : rank;
        (*node)->trips = is_window ? WINDOW_TRIPS : typical_trips[rank];
        node_estimate_trips(nest, *node);
        estimate_source_loops(nest, &(*node)->children, rank > outer_rank ? rank : outer_rank);
    }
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
    /* A loop along one edge of a table is as long as the table. */
    int rank = 0;
    leaf_list leaves = schedule_leaves(nest, &top);
    vec_each (leaf, &leaves)
        for (int i = 0; i < leaf->depth; i++) {
            int own = rank_along(nest, leaf->piece, leaf->loops[i]->variable);
            rank = own > rank ? own : rank;
        }
    estimate_source_loops(nest, &top, rank < 2 ? rank : 2);
    return top;
}

bool node_is_innermost(const struct node *node)
{
    vec_each (child, &node->children)
        if (!(*child)->piece)
            return false;
    return !node->piece;
}

int jam_factor(const struct jam *jam)
{
    return jam->copies * jam->lanes;
}

bool node_is_jammed(const struct node *node)
{
    return jam_factor(&node->jam) > 1;
}

node_list node_band(struct nest *nest, struct node *loop)
{
    node_list band = node_list_of(nest, loop);
    while (loop->children.count == 1 && !loop->children.items[0]->piece) {
        loop = loop->children.items[0];
        vec_push(nest->arena, &band, loop);
    }
    return band;
}

struct node *band_around(struct nest *nest, const node_list *band, node_list body)
{
    for (int i = band->count - 1; i >= 0; i--)
        body = node_list_of(nest, node_with_children(nest, band->items[i], body));
    return body.items[0];
}

const char *node_name(const struct nest *nest, const struct node *loop)
{
    return nest_variable(nest, loop->variable)->name;
}

void node_add_note(struct nest *nest, struct node *node, enum pass_id pass, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct note note = {pass, node->location, arena_vformat(nest->arena, format, arguments),
                        node->notes};
    va_end(arguments);
    node->notes = arena_copy(nest->arena, &note, sizeof note);
}

unsigned schedule_passes(const node_list *nodes)
{
    unsigned passes = 0;
    vec_each (node, nodes) {
        for (const struct note *note = (*node)->notes; note; note = note->next)
            passes |= 1U << note->pass;
        passes |= schedule_passes(&(*node)->children);
    }
    return passes;
}

struct scope scope_inside(struct nest *nest, const struct scope *scope, const struct node *loop)
{
    struct scope inside = *scope;
    vec_clone(nest->arena, &inside.outer);
    vec_push(nest->arena, &inside.outer, loop->variable);
    return inside;
}

polynomial piece_translate(struct nest *nest, const struct piece *piece, polynomial function)
{
    /* All counters change at once: a loop may have kept a counter's name but not its meaning. */
    polynomial sum = polynomial_constant(nest->arena, 0);
    each_term (term, function) {
        polynomial product = polynomial_constant(nest->arena, term->coefficient);
        for (int i = 0; i < term->degree; i++) {
            struct affine factor = affine_variable(term->factors[i]);
            for (const struct source_loop *loop = piece->statement->loop; loop; loop = loop->parent)
                if (loop->counter == term->factors[i])
                    factor = piece->counters[loop->depth - 1];
            product = polynomial_multiply(nest->arena, product,
                                          polynomial_of_affine(nest->arena, factor));
        }
        sum = polynomial_add_scaled(nest->arena, sum, 1, product);
    }
    return sum;
}

bool piece_step_mentions(const struct piece *piece, const struct step *step, int variable)
{
    if (step->expression->kind == EXPRESSION_LOAD)
        return access_mentions(&piece->accesses[step->access], variable);
    if (step->expression->kind != EXPRESSION_INDEX)
        return false;
    for (const struct source_loop *loop = piece->statement->loop; loop; loop = loop->parent)
        if (affine_coefficient(&piece->counters[loop->depth - 1], variable) != 0 &&
            polynomial_mentions(step->expression->index, loop->counter))
            return true;
    return false;
}

struct access access_shifted(const struct access *access, int variable, int64_t offset)
{
    struct access shifted = *access;
    for (int d = 0; d < access->array->shape.count; d++)
        shifted.subscripts[d].constant +=
            offset * affine_coefficient(&access->subscripts[d], variable);
    return shifted;
}

/* In cells; 0 if ACCESS changes rows, or steps by part of a cell. */
static int64_t step_in_row(const struct access *access, int variable)
{
    int last = access->array->shape.count - 1;
    for (int d = 0; d < last; d++)
        if (affine_coefficient(&access->subscripts[d], variable) != 0)
            return 0;
    int64_t step = last < 0 ? 0 : affine_coefficient(&access->subscripts[last], variable);
    return step % access->width == 0 ? step / access->width : 0;
}

int access_direction(const struct access *access, int variable)
{
    int64_t step = step_in_row(access, variable);
    return llabs(step) == 1 ? (int)step : 0;
}

int access_interleaving(const struct access *access, int variable)
{
    int64_t step = step_in_row(access, variable);
    return step >= 2 && step <= MAX_INTERLEAVING ? (int)step : 0;
}

bool access_transposes(const struct access *access, int rows, int copies, int columns, int lanes)
{
    return lanes > 1 && copies % lanes == 0 && access_direction(access, rows) == 1 &&
           access_mentions(access, columns) && step_in_row(access, columns) == 0;
}
