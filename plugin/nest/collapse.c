/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop collapsing: a nest that sweeps contiguous memory becomes one loop.

       for (i) for (c = 0; c < 3; c++)      for (x = 0; x < 3 * n; x++)
           b[i][c] = 2 * a[i][c];               b[0][x] = 2 * a[0][x];

   A short inner loop then fills whole vectors.  Every access must advance, in one step of the
   outer loop, just as far as in a whole run of the inner one; "a[i][c] * w[c]" does not.  The new
   subscripts run past their rows, which would mislead the later analyses, so the iterations must
   be independent. */
#include "lower.h"

/* The bounds of VARIABLE, if they are the same for all of LEAVES and depend on no counter. */
static bool find_box(struct nest *nest, const leaf_list *leaves, int variable, struct window *box)
{
    struct affine ends[2] = {{.invalid = true}, {.invalid = true}};
    vec_each (leaf, leaves)
        vec_each (constraint, &leaf->piece->domain) {
            int64_t sign = affine_coefficient(constraint, variable);
            struct affine end = affine_scale(affine_without(*constraint, variable), -sign),
                          *known = &ends[sign < 0];
            if (sign == 0)
                continue;
            if (sign * sign != 1 || nest_mentions_counter(nest, &end) ||
                !(known->invalid || affine_equal(known, &end)))
                return false;
            *known = end;
        }
    *box =
        (struct window){ends[LOWER], affine_offset(affine_subtract(ends[UPPER], ends[LOWER]), 1)};
    return !box->extent.invalid &&
           nest_implies(nest, &(polyhedron){0}, affine_offset(box->extent, -1));
}

static polynomial bytes_per_step(struct nest *nest, const struct access *access, int variable)
{
    polynomial bytes = polynomial_constant(nest->arena, 0);
    for (int d = 0; d < access->array->shape.count; d++)
        bytes = polynomial_add_scaled(
            nest->arena, bytes, affine_coefficient(&access->subscripts[d], variable),
            polynomial_of_monomial(nest->arena, access->array->shape.strides[d]));
    /* A stride may be a parameter of its own that stands for n - 1. */
    for (int id = nest->variables.count - 1; id >= 0; id--)
        if (nest_variable(nest, id)->source == FROM_POLYNOMIAL)
            bytes =
                polynomial_substitute(nest->arena, bytes, id, nest_variable(nest, id)->operands[0]);
    return bytes;
}

static bool continues_across_rows(struct nest *nest, const struct piece *piece,
                                  const struct node *outer, struct affine row_length)
{
    int inner = outer->children.items[0]->variable;
    vec_each (step, &piece->statement->steps)
        if (step->expression->kind == EXPRESSION_INDEX &&
            (piece_step_mentions(piece, step, inner) ||
             piece_step_mentions(piece, step, outer->variable)))
            return false;
    each_access (access, piece) {
        if (!access_mentions(access, inner) && !access_mentions(access, outer->variable) &&
            !access->is_write)
            continue;
        if (access->array->kind != ARRAY_MEMORY ||
            !polynomial_equal(bytes_per_step(nest, access, outer->variable),
                              polynomial_multiply(nest->arena, bytes_per_step(nest, access, inner),
                                                  polynomial_of_affine(nest->arena, row_length))))
            return false;
    }
    return true;
}

static bool uses_written_arrays_in_step(const leaf_list *leaves)
{
    vec_each (writer, leaves) {
        const struct access *target = piece_target(writer->piece);
        if (!target || writer->piece->statement->errno_write)
            return false;
        vec_each (leaf, leaves)
            each_access (access, leaf->piece)
                if (access->array == target->array && !access_equal(access, target))
                    return false;
    }
    return true;
}

bool collapse_is_possible(struct nest *nest, const struct scope *scope, struct node *loop)
{
    node_list band = node_band(nest, loop);
    leaf_list leaves = node_leaves(nest, loop);
    struct window box;
    if (!node_is_innermost(vec_last(&band)) || scope->in_tile ||
        !uses_written_arrays_in_step(&leaves))
        return false;
    vec_each (leaf, &leaves)
        if (access_direction(piece_target(leaf->piece), vec_last(&band)->variable) != 1)
            return false;
    for (int i = 0; i < band.count; i++) {
        if (!find_box(nest, &leaves, band.items[i]->variable, &box))
            return false;
        vec_each (leaf, &leaves)
            if (i > 0 && !continues_across_rows(nest, leaf->piece, band.items[i - 1], box.extent))
                return false;
    }
    return true;
}

/* LOOP's only child, made to run through all of LOOP's iterations. */
static struct node *collapse(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    struct node *inner = loop->children.items[0];
    struct window rows = {0}, columns = {0};
    find_box(nest, &leaves, loop->variable, &rows);
    find_box(nest, &leaves, inner->variable, &columns);
    polynomial total =
        polynomial_multiply(nest->arena, polynomial_of_affine(nest->arena, rows.extent),
                            polynomial_of_affine(nest->arena, columns.extent));
    struct affine length = polynomial_to_affine(total);
    if (length.invalid) {
        struct variable product = {.kind = VARIABLE_PARAMETER,
                                   .source = FROM_POLYNOMIAL,
                                   .type = ir_integer_type(64, false),
                                   .operands = {total},
                                   .used = true,
                                   .bounded = true};
        length = affine_variable(nest_add_variable(nest, product));
        polyhedron_add(nest->arena, &nest->context, affine_offset(length, -1));
    }
    inner = node_substitute(nest, inner, loop->variable, rows.origin, loop->variable);
    leaves = node_leaves(nest, inner);
    struct affine last = affine_offset(affine_add(columns.origin, length), -1);
    vec_each (leaf, &leaves)
        vec_each (constraint, &leaf->piece->domain)
            if (constraint_bounds(constraint, inner->variable, UPPER))
                *constraint = affine_subtract(last, affine_variable(inner->variable));
    inner->trips *= loop->trips;
    inner->location = loop->location;
    node_adopt_notes(nest, inner, loop->notes, PASS_COUNT);
    return inner;
}

void collapse_lower(struct nest *nest, node_list *nodes)
{
    vec_each (node, nodes) {
        collapse_lower(nest, &(*node)->children);
        if ((*node)->collapses)
            *node = collapse(nest, *node);
    }
}
