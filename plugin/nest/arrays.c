/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The array that each access belongs to: the one pointer in its address, or a table of rows. */
#include "lift.h"

static struct array *array_at(struct lift *lift, enum array_kind kind, int base, int restrict_tag)
{
    vec_each (known, &lift->nest->arrays)
        if ((*known)->kind == kind && (*known)->base == base) {
            if ((*known)->restrict_tag != restrict_tag)
                (*known)->restrict_tag = 0;
            return *known;
        }
    struct array *array = arena_new(lift->arena, struct array);
    *array = (struct array){.kind = kind,
                            .name = nest_variable(lift->nest, base)->name,
                            .base = base,
                            .restrict_tag = restrict_tag};
    vec_push(lift->arena, &lift->nest->arrays, array);
    return array;
}

/* The first subscript stays in bytes until all of the table's accesses are known. */
static struct array *array_of_rows(struct lift *lift, const struct variable *row,
                                   struct access *access)
{
    polynomial offset = row->operands[0];
    int table = nest_take_base(lift->nest, &offset);
    access->subscripts[0] = lift_affine(lift, offset);
    if (table == NO_VARIABLE || access->subscripts[0].invalid)
        return NULL;
    access->row_site = row->site;
    struct array *array = array_at(lift, ARRAY_ROWS, table, 0);
    bool aliases_differ =
        array->table_cell.type && array->table_cell.alias_type != row->cell.alias_type;
    array->table_cell = row->cell;
    array->table_cell.alias_type = aliases_differ ? NULL : row->cell.alias_type;
    lift_commit(
        lift, (struct evolution){.value = polynomial_of_affine(lift->arena, access->subscripts[0])},
        true);
    return array;
}

bool lift_refuse_subscript(struct lift *lift, ir_location where, const char *name)
{
    lift->wants_phases = true;
    return nest_refuse(lift->nest, where,
                       "a subscript of '%s' is not a linear function of the loop counters; copy "
                       "the elements to a plain array first",
                       name);
}

/* Of arrays that change places, each is used as all are. */
static void add_partners(struct lift *lift, struct array *array)
{
    for (int steps = 1; steps < lift->period; steps++) {
        int base = lift_swapped_with(lift, array->base, steps);
        if (base == NO_VARIABLE)
            return;
        lift_commit(lift, (struct evolution){.value = polynomial_variable(lift->arena, base)},
                    false);
        struct array *partner = array_at(lift, array->kind, base, 0);
        array->restrict_tag = 0;
        array->written = partner->written = array->written || partner->written;
        array->table_cell.alias_type = NULL;
        partner->table_cell = array->table_cell;
    }
}

struct array *lift_array_at(struct lift *lift, polynomial address)
{
    int base = nest_take_base(lift->nest, &address);
    enum array_kind kind = ARRAY_MEMORY;
    if (base != NO_VARIABLE && nest_variable(lift->nest, base)->kind == VARIABLE_ROW) {
        address = nest_variable(lift->nest, base)->operands[0];
        base = nest_take_base(lift->nest, &address);
        kind = ARRAY_ROWS;
    }
    vec_each (array, &lift->nest->arrays)
        if ((*array)->kind == kind && (*array)->base == base)
            return *array;
    return NULL;
}

struct access *lift_new_access(struct lift *lift, ir_stmt stmt,
                               const struct ir_reference *reference, struct evolution address,
                               bool is_write, const struct site *site)
{
    struct access *access = arena_new(lift->arena, struct access);
    *access = (struct access){.cell = reference->cell,
                              .is_write = is_write,
                              .site = site,
                              .location = ir_stmt_location(stmt),
                              .address = address.value};
    int base = nest_take_base(lift->nest, &access->address);
    if (base != NO_VARIABLE && nest_variable(lift->nest, base)->kind == VARIABLE_ROW)
        access->array = array_of_rows(lift, nest_variable(lift->nest, base), access);
    else if (base != NO_VARIABLE)
        access->array = array_at(lift, ARRAY_MEMORY, base, reference->restrict_tag);
    if (!access->array) {
        lift_refuse_subscript(lift, access->location, lift_describe(lift, reference->base));
        return NULL;
    }
    lift_commit(lift, address, true);
    access->array->written |= access->is_write;
    add_partners(lift, access->array);
    lift->may_access_errno |=
        lift_is_invariant(lift, address.value) && ir_stmt_may_access_errno(stmt);
    vec_push(lift->arena, &lift->accesses, access);
    return access;
}
