/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lengths of rows, as in "k < a[i].size()".  Rows are nearly always equally long, so the
   distance from a row's first pointer to its last is a parameter, and the guard compares them all.
 */
#include "lift.h"

static const struct variable *row_in(struct lift *lift, polynomial value, int64_t coefficient)
{
    each_term (term, value)
        if (term->degree == 1 && term->coefficient == coefficient &&
            nest_variable(lift->nest, term->factors[0])->kind == VARIABLE_ROW)
            return nest_variable(lift->nest, term->factors[0]);
    return NULL;
}

static int id_of(const struct nest *nest, const struct variable *variable)
{
    int id = 0;
    while (nest_variable(nest, id) != variable)
        id++;
    return id;
}

struct evolution lift_subtract_rows(struct lift *lift, struct evolution difference)
{
    const struct variable *end = difference.value ? row_in(lift, difference.value, 1) : NULL;
    const struct variable *start = end ? row_in(lift, difference.value, -1) : NULL;
    int64_t gap = 0;
    if (!start || start->site != end->site ||
        !polynomial_is_constant(
            polynomial_add_scaled(lift->arena, end->operands[0], -1, start->operands[0]), &gap))
        return difference;
    /* The later of the two in memory is the end, so that the length comes out positive. */
    struct variable length = {.kind = VARIABLE_PARAMETER,
                              .source = FROM_ROW_LENGTH,
                              .name = arena_format(lift->arena, "%s[].size()", start->name),
                              .type = ir_integer_type(64, false),
                              .cell = end->cell,
                              .site = end->site,
                              .position = end->position};
    length.operands[gap < 0] = end->operands[0];
    length.operands[gap >= 0] = start->operands[0];
    if (start->cell.alias_type != end->cell.alias_type)
        length.cell.alias_type = NULL;
    polynomial end_again = polynomial_add_scaled(
        lift->arena, polynomial_variable(lift->arena, id_of(lift->nest, start)), gap < 0 ? -1 : 1,
        lift_intern(lift, length, difference.needs).value);
    difference.value =
        polynomial_substitute(lift->arena, difference.value, id_of(lift->nest, end), end_again);
    return difference;
}

static bool plan_scan(struct lift *lift, int id)
{
    struct variable *length = nest_variable(lift->nest, id);
    const struct site *site = lift_entry_site(length->site);
    polynomial offset = length->operands[0];
    int table = nest_take_base(lift->nest, &offset);
    struct affine row = polynomial_to_affine(offset);
    struct scan *scan = arena_new(lift->arena, struct scan);
    if (table == NO_VARIABLE || row.invalid || !lift_checks_precede(lift, id) ||
        !lift_is_known_before(lift, &site->domain, id))
        return false;
    each_term (term, &row)
        if (nest_is_counter(lift->nest, term->variable) &&
            !polyhedron_mentions(&site->domain, term->variable))
            return false;
    if (!lift_scan(lift, site, &row, 1, scan))
        return false;
    polynomial change =
        polynomial_add_scaled(lift->arena, polynomial_of_affine(lift->arena, row), -1, offset);
    for (int i = 0; i < 2; i++)
        length->operands[i] = polynomial_add_scaled(lift->arena, length->operands[i], 1, change);
    length->rows = scan;
    return true;
}

bool lift_assume_equal_rows(struct lift *lift, int id)
{
    const struct variable *length = nest_variable(lift->nest, id);
    vec_each (access, &lift->accesses)
        if ((*access)->is_write && ir_cells_may_alias(&(*access)->cell, &length->cell))
            return nest_refuse(lift->nest, (*access)->location,
                               "the store to '%s' may change '%s'; copy that to a local variable",
                               (*access)->array->name, length->name);
    return plan_scan(lift, id) ||
           nest_refuse(
               lift->nest, length->site->loop->location,
               "'%s' cannot be read for all rows before the nest; copy it to a local variable",
               length->name);
}
