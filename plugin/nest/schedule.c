/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making, walking and copying schedule trees. */
#include "schedule.h"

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

const struct leaf *leaf_of_piece(const leaf_list *leaves, const struct piece *piece)
{
    vec_each (leaf, leaves)
        if (leaf->piece == piece)
            return leaf;
    return NULL;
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

bool node_is_innermost(const struct node *node)
{
    vec_each (child, &node->children)
        if (!(*child)->piece)
            return false;
    return !node->piece;
}

bool loop_moves(const struct node *loop, const struct access *access)
{
    vec_each (variable, &loop->spans)
        if (access_mentions(access, *variable))
            return true;
    return access_mentions(access, loop->variable);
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

struct node *band_loop_over(const node_list *band, int variable)
{
    vec_each (loop, band)
        if ((*loop)->variable == variable)
            return *loop;
    return NULL;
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

void node_adopt_notes(struct nest *nest, struct node *node, const struct note *notes,
                      enum pass_id left_out)
{
    for (const struct note *note = notes; note; note = note->next)
        if (note->pass != left_out)
            node_add_note(nest, node, note->pass, "%s", note->text);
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
