/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the guard must check for the model to be true, reduced to conditions on the parameters. */
#include "lift.h"

/* A size at which the guard ought to pass, for choosing among sufficient conditions. */
enum { TYPICAL_SIZE = 100, LARGE_CONSTANT = 1 << 24 };

/* What is known of the parameters, from the guard and from their types. */
static polyhedron known_facts(struct lift *lift)
{
    struct nest *nest = lift->nest;
    polyhedron facts = polyhedron_intersect(lift->arena, &nest->context, &nest->limits);
    for (int id = 0; id < nest->variables.count; id++) {
        const struct variable *variable = nest_variable(nest, id);
        if (!variable->bounded)
            continue;
        bool is_narrow = ir_type_precision(variable->type) < NEST_VALUE_BITS;
        bool is_unsigned = is_narrow && ir_type_is_unsigned(variable->type);
        int bits = is_narrow ? ir_type_precision(variable->type) - !is_unsigned : NEST_VALUE_BITS;
        int64_t limit = INT64_C(1) << bits;
        polyhedron_add(lift->arena, &facts,
                       affine_offset(affine_variable(id), is_unsigned ? 0 : limit));
        polyhedron_add(lift->arena, &facts, affine_offset(affine_term(id, -1), limit - 1));
    }
    return facts;
}

bool lift_assume(struct lift *lift, struct affine constraint)
{
    struct nest *nest = lift->nest;
    lift_commit(lift, (struct evolution){.value = polynomial_of_affine(lift->arena, constraint)},
                true);
    if (solver_implies(nest->solver, &nest->context, constraint))
        return true;
    polyhedron facts = known_facts(lift);
    if (solver_implies(nest->solver, &facts, affine_complement(constraint)))
        return false;
    polyhedron_add(lift->arena,
                   constraint.constant > LARGE_CONSTANT ? &nest->limits : &nest->context,
                   constraint);
    return true;
}

/* Tells the solver that a parameter which stands for n + 1 is just that. */
static void assume_definitions(struct lift *lift)
{
    for (int id = 0; id < lift->nest->variables.count; id++) {
        const struct variable *variable = nest_variable(lift->nest, id);
        if (!variable->bounded || variable->source != FROM_POLYNOMIAL ||
            lift_has_kind(lift, variable->operands[0], VARIABLE_POINTER))
            continue;
        struct affine zero =
            affine_subtract(affine_variable(id), polynomial_to_affine(variable->operands[0]));
        if (!zero.invalid && lift_assume(lift, zero))
            lift_assume(lift, affine_scale(zero, -1));
    }
}

/* A nest with an empty loop has little to gain, and its general form has many special cases. */
bool lift_assume_loops_run(struct lift *lift)
{
    assume_definitions(lift);
    vec_each (loop, &lift->loops) {
        if ((*loop)->conditional)
            continue;
        polyhedron domain = lift_loop_domain(lift, *loop, (*loop)->tests_last);
        variable_list counters = nest_counters_in(lift->nest, &domain);
        polyhedron sizes = solver_project(lift->nest->solver, &domain, &counters);
        vec_each (constraint, &sizes)
            lift_assume(lift, *constraint);
    }
    return nest_is_sound(lift->nest);
}

static bool holds_typically(const struct affine *constraint)
{
    int64_t value = constraint->constant;
    each_term (term, constraint)
        value += (int64_t)term->coefficient * TYPICAL_SIZE;
    return value >= 0;
}

/* Makes CONSTRAINT hold on all of DOMAIN, by ruling out the parameters for which it might not. */
static bool assume_throughout(struct lift *lift, const polyhedron *domain, struct affine constraint)
{
    struct nest *nest = lift->nest;
    if (solver_implies(nest->solver, domain, constraint))
        return true;
    polyhedron facts = known_facts(lift);
    polyhedron violations = polyhedron_with(lift->arena, domain, affine_complement(constraint));
    polyhedron possible = polyhedron_intersect(lift->arena, &violations, &facts);
    if (solver_is_empty(nest->solver, &possible))
        return true;
    variable_list counters = nest_counters_in(nest, &violations);
    polyhedron causes = solver_project(nest->solver, &violations, &counters);
    causes = solver_simplify(nest->solver, &causes, &facts);
    for (int typical = 1; typical >= 0; typical--)
        vec_each (cause, &causes) {
            struct affine remedy = affine_complement(*cause);
            if (holds_typically(&remedy) == typical && lift_assume(lift, remedy))
                return true;
        }
    return false;
}

static struct affine at_typical_sizes(struct lift *lift, struct affine function)
{
    struct affine result = function;
    each_term (term, &function)
        if (!nest_is_counter(lift->nest, term->variable))
            result = affine_substitute(result, term->variable, affine_constant(TYPICAL_SIZE));
    return result;
}

static bool fails_typically(struct lift *lift, const struct need *need)
{
    struct affine value = polynomial_to_affine(need->value);
    if (value.invalid || need->minimum == INT64_MIN)
        return false;
    polyhedron domain = {0};
    vec_each (constraint, &need->site->domain)
        polyhedron_add(lift->arena, &domain, at_typical_sizes(lift, *constraint));
    return !solver_implies(lift->nest->solver, &domain,
                           affine_offset(at_typical_sizes(lift, value), -need->minimum));
}

static bool any_is_doubtful(struct lift *lift, const struct need *need, struct pointer_map *seen)
{
    if (!need || pointer_map_get(&lift->committed, need) || pointer_map_get(seen, need))
        return false;
    pointer_map_put(lift->arena, seen, need, (void *)need);
    if (need->value && (need->maximum < LARGE_CONSTANT || fails_typically(lift, need)))
        return true;
    return any_is_doubtful(lift, need->needs[0], seen) ||
           any_is_doubtful(lift, need->needs[1], seen);
}

bool lift_needs_are_doubtful(struct lift *lift, const struct need *needs)
{
    return any_is_doubtful(lift, needs, &(struct pointer_map){0});
}

static bool assume_range(struct lift *lift, const struct need *need, polynomial value,
                         const polyhedron *domain)
{
    struct affine linear = lift_affine(lift, value);
    if (linear.invalid) {
        struct wrap_check check = {.minimum = need->minimum, .maximum = need->maximum};
        lift_commit(lift, (struct evolution){.value = value}, true);
        if (!lift_shape_of(lift, value, domain, &check.shape))
            return false;
        vec_push(lift->arena, &lift->nest->wrap_checks, check);
        return true;
    }
    lift_commit(lift, (struct evolution){.value = polynomial_of_affine(lift->arena, linear)}, true);
    return (need->minimum == INT64_MIN ||
            assume_throughout(lift, domain, affine_offset(linear, -need->minimum))) &&
           (need->maximum == INT64_MAX ||
            assume_throughout(lift, domain,
                              affine_offset(affine_scale(linear, -1), need->maximum)));
}

static bool assume_need(struct lift *lift, const struct need *need)
{
    struct evolution value = lift_resolve(lift, (struct evolution){.value = need->value});
    lift_commit(lift, (struct evolution){.needs = value.needs}, true);
    if (!value.value || lift_has_kind(lift, value.value, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, value.value, VARIABLE_ROW) ||
        !assume_range(lift, need, value.value, &need->site->domain))
        return false;
    const struct lift_loop *loop = lift_loop_at(need->site);
    if (!need->site->before_test || loop->entry_assumed)
        return true;
    /* The exit test runs for the first value of the counter, however far past the bound. */
    vec_each (start, &loop->starts) {
        polyhedron first = polyhedron_intersect(lift->arena, &loop->outside.domain, &loop->starts);
        polyhedron_add_equality(lift->arena, &first, *start);
        if (!assume_range(lift, need, value.value, &first))
            return false;
    }
    return true;
}

static bool is_repeat(const struct lift *lift, int index)
{
    const struct need *need = lift->needs.items[index];
    for (int i = 0; i < index; i++) {
        const struct need *other = lift->needs.items[i];
        if (other->site == need->site && other->minimum == need->minimum &&
            other->maximum == need->maximum && polynomial_equal(other->value, need->value))
            return true;
    }
    return false;
}

static void need_small_counters(struct lift *lift)
{
    const int64_t limit = INT64_C(4) << NEST_VALUE_BITS;
    vec_each (each, &lift->loops) {
        const struct source_loop *loop = &(*each)->source;
        struct need need = {.value = polynomial_variable(lift->arena, loop->counter),
                            .minimum = -limit,
                            .maximum = limit,
                            .site = &(*each)->bottom,
                            .subject = nest_variable(lift->nest, loop->counter)->name,
                            .location = loop->location};
        lift_commit(lift, (struct evolution){.needs = lift_new_need(lift, need)}, true);
    }
}

/* Assumes that the source reaches SITE, and gives the parameters for which it does. */
static bool assume_reached(struct lift *lift, const struct site *site, polyhedron *condition)
{
    site = lift_entry_site(site);
    variable_list counters = nest_counters_in(lift->nest, &site->domain);
    if (site->predicate ||
        !solver_project_exactly(lift->nest->solver, &site->domain, &counters, condition))
        return false;
    vec_each (constraint, condition)
        if (!lift_assume(lift, *constraint))
            return false;
    return true;
}

/* The guard may load only what the source would have loaded. */
static bool assume_load_is_safe(struct lift *lift, int id)
{
    struct variable *variable = nest_variable(lift->nest, id);
    if (variable->always_safe)
        return true;
    bool is_safe =
        assume_reached(lift, variable->site, &variable->executed) &&
        (variable->kind == VARIABLE_ROW ||
         (lift_is_known_before(lift, &variable->executed, id) && lift_checks_precede(lift, id)));
    return is_safe ||
           nest_refuse(lift->nest, variable->site->loop ? variable->site->loop->location : 0,
                       "'%s' is read only under a condition, so it cannot be read "
                       "before the nest; copy it to a local variable",
                       variable->name);
}

bool lift_assume_needs(struct lift *lift)
{
    struct nest *nest = lift->nest;
    need_small_counters(lift);
    /* Meeting one need may bring others. */
    for (int i = 0; i < lift->needs.count; i++) {
        const struct need *need = lift->needs.items[i];
        if (!is_repeat(lift, i) && !assume_need(lift, need))
            return nest_refuse(nest, need->location,
                               "'%s' may wrap around or pass its bound, whatever the sizes; give "
                               "it a wide, signed type",
                               need->subject);
    }
    for (int id = 0; id < nest->variables.count; id++) {
        const struct variable *variable = nest_variable(nest, id);
        if (variable->used && variable->source == FROM_LOAD && !assume_load_is_safe(lift, id))
            return false;
        if (variable->used && variable->source == FROM_ROW_LENGTH &&
            !lift_assume_equal_rows(lift, id))
            return false;
    }
    return nest_is_sound(nest);
}
