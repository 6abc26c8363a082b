/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Skewing and reversal: new variables for a loop, under which its dependences point forward.

   In "a[i][j] = f(a[i][j - 1], a[i - 1][j + 1])" each iteration waits for the one before.  With
   j' = j + 2 * i, row i + 1 lags two columns behind row i, and the rows' chains can overlap once
   they are jammed.  Skewing keeps the order of execution, so it is always legal.  Reversal is
   legal only if the loop carries no dependence.  Skewing against time is in block.c. */
#include "transform.h"

enum { MAX_SKEW = 4 };

/* Counting down from the loop's last value, where that is plain, keeps the counter zero-based. */
static struct affine last_value(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (constraint, &leaves.items[0].piece->domain) {
        struct affine rest = affine_without(*constraint, loop->variable);
        if (affine_coefficient(constraint, loop->variable) == -1 &&
            !nest_mentions_counter(nest, &rest))
            return rest;
    }
    return affine_constant(0);
}

struct node *reverse(struct nest *nest, const struct scope *scope, struct node *loop, int level)
{
    struct node *target = node_band(nest, loop).items[level];
    struct affine backward =
        affine_subtract(last_value(nest, target), affine_variable(target->variable));
    struct node *reversed =
        node_substitute(nest, loop, target->variable, backward, target->variable);
    link_list links = links_in_node(nest, scope, reversed);
    if (links_violated(nest, &links, &(node_list){&reversed, 1, 1}))
        return NULL;
    node_add_note(nest, node_band(nest, reversed).items[level], PASS_REVERSE, "reversed loop %s",
                  node_name(nest, target));
    return reversed;
}

bool reverse_may_help(struct nest *nest, const link_list *links, struct node *loop, int level)
{
    int variable = node_band(nest, loop).items[level]->variable;
    bool backward = false;
    vec_each (link, links) {
        struct affine distance = link_distance(nest, link, variable);
        if (link_is_ever(nest, link, affine_offset(distance, -1)))
            return false;
        backward |= link_is_ever(nest, link, affine_complement(distance));
    }
    leaf_list leaves = node_leaves(nest, loop);
    int direction = 0;
    each_access (access, heaviest_leaf(&leaves)->piece)
        direction += access_direction(access, variable);
    return backward || direction < 0;
}

/* The least skew with which every link between two rows points to a later column; 0 if the
   rows are independent, or no skew does it. */
static int64_t wavefront_slope(struct nest *nest, const link_list *links, int row, int column)
{
    int64_t slope = 0;
    bool has_chain = false;
    vec_each (link, links) {
        struct link between = *link;
        between.pairs = polyhedron_with(nest->arena, &link->pairs,
                                        affine_offset(link_distance(nest, link, row), -1));
        int64_t least = 0;
        if (solver_is_empty(nest->solver, &between.pairs))
            has_chain |= link->source_access->is_write && link_crosses(nest, link, column);
        else if (!link_minimum(nest, &between, link_distance(nest, link, column), &least) ||
                 least < 1 - MAX_SKEW)
            return 0;
        else if (1 - least > slope)
            slope = 1 - least;
    }
    return has_chain || pass_forced(nest->pass) ? slope : 0;
}

struct node *skew_wavefront(struct nest *nest, const struct scope *scope, struct node *loop)
{
    node_list band = node_band(nest, loop);
    if (band.count < 2 || !node_is_innermost(vec_last(&band)))
        return NULL;
    struct node *rows = band.items[band.count - 2], *columns = vec_last(&band);
    struct scope around = *scope;
    for (int i = 0; i < band.count - 2; i++)
        around = scope_inside(nest, &around, band.items[i]);
    link_list links = links_in_node(nest, &around, rows);
    int64_t slope = wavefront_slope(nest, &links, rows->variable, columns->variable);
    if (slope == 0)
        return NULL;
    struct affine column =
        affine_subtract(affine_variable(columns->variable), affine_term(rows->variable, slope));
    struct node *skewed = node_substitute(nest, loop, columns->variable, column, columns->variable);
    node_add_note(nest, node_band(nest, skewed).items[band.count - 1], PASS_SKEW,
                  "skewed loop %s by %d against loop %s, making a wavefront",
                  node_name(nest, columns), (int)slope, node_name(nest, rows));
    return skewed;
}
