/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Skewing: new variables for a loop, under which its dependences point forward.

   In "a[i][j] = f(a[i][j - 1], a[i - 1][j + 1])" each iteration waits for the one before.  With
   j' = j + 2 * i, row i + 1 lags two columns behind row i, and the rows' chains can overlap once
   they are jammed.  Skewing keeps the order of execution, so it is always legal.  Skewing against
   time is in block.c.

   In "c[i + j] += a[i] * b[j]" neighbouring iterations of both loops meet in c.  With i' = i + j
   it becomes "c[i'] += a[i' - j] * b[j]", which can have lanes along i'.  That reverses j, so it is
   legal only in the orders that the search finds legal. */
#include "transform.h"

enum { MAX_SKEW = 4, SHORTEST_GATHERED_SWEEP = 64 };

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

/* The two loops of BAND that drive one subscript of TARGET, outermost first; false if none do. */
static bool find_scattering(const node_list *band, const struct access *target, int d,
                            struct node **pair)
{
    int count = 0;
    vec_each (loop, band) {
        int64_t step = affine_coefficient(&target->subscripts[d], (*loop)->variable);
        if (step == 0)
            continue;
        if (step != 1 || count == 2)
            return false;
        pair[count++] = *loop;
    }
    return count == 2;
}

struct node *skew_to_gather(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    const struct access *target = piece_target(heaviest_leaf(&leaves)->piece);
    struct node *skewed = NULL, *pair[2];
    for (int d = 0; target && d < target->array->shape.count; d++) {
        node_list band = node_band(nest, skewed ? skewed : loop);
        if (!find_scattering(&band, target, d, pair))
            continue;
        bool window_is_inner = pair[1]->trips <= pair[0]->trips;
        struct node *window = pair[window_is_inner], *sweep = pair[!window_is_inner];
        struct affine position =
            affine_subtract(affine_variable(sweep->variable), affine_variable(window->variable));
        skewed = node_substitute(nest, band.items[0], sweep->variable, position, sweep->variable);
        if (window_is_inner)
            skewed = node_substitute(nest, skewed, window->variable, reverse_variable(nest, window),
                                     window->variable);
        band = node_band(nest, skewed);
        struct node *renewed = band_loop_over(&band, sweep->variable);
        renewed->gathers = true;
        renewed->least_trips = SHORTEST_GATHERED_SWEEP;
        node_add_note(
            nest, renewed, PASS_SKEW,
            "skewed loop %s against loop %s, so that each iteration has its own element of '%s'",
            node_name(nest, sweep), node_name(nest, window), target->array->name);
    }
    return skewed;
}
