/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The forms of what is carried along the edges of a loop, by PHIs and in cells: round the loop as
   recurrences, and into merge points. */
#include "forms.h"

/* One of the two. */
struct carrier {
    ir_stmt phi;
    const struct cell *cell;
};

static struct pointer_map *forms_of_cell(struct forecast *forecast, const struct cell *cell)
{
    if (!pointer_map_get(&forecast->cell_forms, cell))
        pointer_map_put(forecast->arena, &forecast->cell_forms, cell,
                        arena_new(forecast->arena, struct pointer_map));
    return pointer_map_get(&forecast->cell_forms, cell);
}

static struct form remember_carried(struct forecast *forecast, struct carrier carrier,
                                    ir_block block, struct form form)
{
    return carrier.cell
               ? form_remember(forecast, forms_of_cell(forecast, carrier.cell), block, form)
               : form_remember(forecast, &forecast->forms, ir_stmt_result(carrier.phi), form);
}

static struct form form_on_entry(struct forecast *forecast, struct carrier carrier, ir_block block);

/* What CELL holds in BLOCK before END, or else at the block's end. */
static struct form form_of_cell(struct forecast *forecast, const struct cell *cell, ir_block block,
                                ir_stmt end)
{
    if (!outline_keeps(forecast->outline, block))
        return form_of_fixed(forecast, ir_stmt_result(cell->load));
    ir_stmt store = NULL;
    for (const ir_stmt *access = cell->accesses.items;
         access < cell->accesses.items + cell->accesses.count && *access != end; access++)
        if (ir_stmt_block(*access) == block && ir_stmt_kind(*access) == IR_STMT_STORE)
            store = *access;
    if (store)
        return forecast_value(forecast, ir_stmt_computation(store).operands[0]);
    const struct form *known = pointer_map_get(forms_of_cell(forecast, cell), block);
    return known ? *known : form_on_entry(forecast, (struct carrier){.cell = cell}, block);
}

static struct form form_on_edge(struct forecast *forecast, struct carrier carrier, ir_edge edge)
{
    return carrier.cell ? form_of_cell(forecast, carrier.cell, ir_edge_source(edge), NULL)
                        : forecast_value(forecast, ir_phi_argument(carrier.phi, edge));
}

/* An unknown that starts at START and moves by STEP in each iteration. */
static void bound_by_steps(struct forecast *forecast, struct unknown *unknown, polynomial start,
                           polynomial step)
{
    struct arena *arena = forecast->arena;
    polynomial counter = polynomial_variable(arena, forecast_counter(forecast, unknown->loop));
    if (forecast_is_steady(forecast, step, unknown->loop)) {
        unknown->least = unknown->most =
            polynomial_add_scaled(arena, start, 1, polynomial_multiply(arena, step, counter));
        return;
    }
    struct ir_interval steps = forecast_interval(forecast, step, NULL);
    if (interval_is_narrow(forecast, steps)) {
        unknown->least = polynomial_add_scaled(arena, start, steps.least, counter);
        unknown->most = polynomial_add_scaled(arena, start, steps.most, counter);
    }
}

/* The unknown stands for the carrier while its next value is worked out. */
static struct form form_of_recurrence(struct forecast *forecast, struct carrier carrier,
                                      ir_loop loop)
{
    ir_type type =
        carrier.cell ? carrier.cell->place.cell.type : ir_value_type(ir_stmt_result(carrier.phi));
    int id = forecast_add_unknown(
        forecast, (struct unknown){UNKNOWN_VARYING, .interval = {-INT64_MAX, INT64_MAX}, loop});
    struct form form = {polynomial_variable(forecast->arena, id),
                        arena_new(forecast->arena, struct need),
                        ir_type_overflow_is_undefined(type)};
    remember_carried(forecast, carrier, ir_loop_header(loop), form);
    struct form start = form_on_edge(forecast, carrier, ir_loop_entry(loop));
    struct form next = form_on_edge(forecast, carrier, ir_loop_back_edge(loop));
    if (form.is_exact) {
        start = form_made_exact(forecast, start, type, ir_loop_preheader(loop));
        next = form_made_exact(forecast, next, type, ir_loop_latch(loop));
    }
    polynomial step = forecast_difference(forecast, next, form).value;
    if (step && start.value)
        bound_by_steps(forecast, &forecast->unknowns.items[id], start.value, step);
    form.needs->first = start.needs;
    form.needs->second =
        need_create(forecast, (struct need){.first = next.needs, .spares_first_iteration = true});
    return form;
}

/* The terms that A and B both have, without the constant. */
static polynomial common_part(struct arena *arena, polynomial a, polynomial b)
{
    polynomial common = polynomial_constant(arena, 0);
    each_term (term, a)
        each_term (other, b)
            if (term->degree > 0 && monomial_compare(term, other) == 0 &&
                term->coefficient == other->coefficient)
                common =
                    polynomial_add_scaled(arena, common, 1, polynomial_of_monomial(arena, *term));
    return common;
}

/* Either of two forms: what they have in common, and a little more. */
static struct form merge(struct forecast *forecast, struct form a, struct form b, ir_block block)
{
    struct arena *arena = forecast->arena;
    struct form form = {a.value, need_both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
    if (!a.value || !b.value)
        return nothing_known;
    if (polynomial_equal(a.value, b.value))
        return form;
    polynomial common = common_part(arena, a.value, b.value);
    struct ir_interval first =
        forecast_interval(forecast, polynomial_add_scaled(arena, a.value, -1, common), NULL);
    struct ir_interval second =
        forecast_interval(forecast, polynomial_add_scaled(arena, b.value, -1, common), NULL);
    struct ir_interval rest = interval_hull(first, second);
    if (!interval_is_narrow(forecast, rest))
        return nothing_known;
    struct form more =
        form_of_unknown(forecast, unknown_within(forecast, UNKNOWN_VARYING, rest, block));
    form.value = polynomial_add_scaled(arena, common, 1, more.value);
    return form;
}

static struct form form_on_entry(struct forecast *forecast, struct carrier carrier, ir_block block)
{
    if (block == ir_loop_header(ir_block_loop(block)))
        return form_of_recurrence(forecast, carrier, ir_block_loop(block));
    struct form form = nothing_known;
    for (int i = 0, taken = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (!outline_keeps(forecast->outline, ir_edge_source(edge)))
            continue;
        struct form incoming = form_on_edge(forecast, carrier, edge);
        form = taken++ ? merge(forecast, form, incoming, block) : incoming;
    }
    return form.value || carrier.cell ? remember_carried(forecast, carrier, block, form) : form;
}

struct form forecast_carried(struct forecast *forecast, ir_stmt stmt)
{
    if (ir_stmt_is_phi(stmt))
        return form_on_entry(forecast, (struct carrier){.phi = stmt}, ir_stmt_block(stmt));
    const struct cell *cell = cells_accessed_by(forecast->outline, stmt);
    return cell ? form_of_cell(forecast, cell, ir_stmt_block(stmt), stmt) : nothing_known;
}
