/* SPDX-License-Identifier: GPL-3.0-or-later */
/* forms.h. */
#include "forms.h"

struct need *need_create(struct forecast *forecast, struct need need)
{
    return arena_copy(forecast->arena, &need, sizeof need);
}

struct need *need_both(struct forecast *forecast, struct need *first, struct need *second)
{
    if (!first || !second)
        return first ? first : second;
    return need_create(forecast, (struct need){.first = first, .second = second});
}

struct form forecast_needing(struct forecast *forecast, struct form form, polynomial room,
                             ir_block site)
{
    form.needs = need_create(forecast, (struct need){room, site, .first = form.needs});
    return room ? form : nothing_known;
}

struct form form_of_unknown(struct forecast *forecast, struct unknown unknown)
{
    int id = forecast_add_unknown(forecast, unknown);
    return (struct form){polynomial_variable(forecast->arena, id), NULL, true};
}

struct form form_of_number(struct forecast *forecast, int64_t number)
{
    return (struct form){polynomial_constant(forecast->arena, number), NULL, true};
}

/* What GCC knows of a name in the loop need not hold before it. */
struct form form_of_fixed(struct forecast *forecast, ir_value value)
{
    struct ir_interval interval = ir_loop_is_outside(forecast->outline->loop, value)
                                      ? ir_value_interval(value)
                                      : ir_type_interval(ir_value_type(value));
    return form_of_unknown(forecast, (struct unknown){UNKNOWN_VALUE, value, .interval = interval});
}

bool interval_is_narrow(const struct forecast *forecast, struct ir_interval interval)
{
    long limit = pass_param(forecast->outline->pass, PARAM_MAX_GUARDED_SPREAD);
    return interval.least >= -limit && interval.most <= limit;
}

struct unknown unknown_within(struct forecast *forecast, enum unknown_kind kind,
                              struct ir_interval interval, ir_block block)
{
    return (struct unknown){.kind = kind,
                            .interval = interval,
                            .loop = ir_block_loop(block),
                            .least = polynomial_constant(forecast->arena, interval.least),
                            .most = polynomial_constant(forecast->arena, interval.most)};
}

/* No polynomial reaches the end of a 64-bit type. */
struct form form_made_exact(struct forecast *forecast, struct form form, ir_type type,
                            ir_block site)
{
    const int64_t huge = INT64_C(2) << FORECAST_SUM_BITS;
    if (!form.value || form.is_exact)
        return form;
    struct arena *arena = forecast->arena;
    struct ir_interval range = ir_type_interval(type);
    polynomial above =
        polynomial_offset(arena, form.value, range.least < -huge ? huge : -range.least);
    polynomial below = polynomial_offset(arena, polynomial_scale(arena, form.value, -1),
                                         range.most > huge ? huge : range.most);
    form.is_exact = true;
    return forecast_needing(forecast, forecast_needing(forecast, form, above, site), below, site);
}

struct form form_add_scaled(struct forecast *forecast, struct form a, int64_t factor, struct form b)
{
    return (struct form){polynomial_add_scaled(forecast->arena, a.value, factor, b.value),
                         need_both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
}

struct form form_multiply(struct forecast *forecast, struct form a, struct form b)
{
    return (struct form){polynomial_multiply(forecast->arena, a.value, b.value),
                         need_both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
}

struct form forecast_difference(struct forecast *forecast, struct form a, struct form b)
{
    return form_add_scaled(forecast, a, -1, b);
}

struct form form_remember(struct forecast *forecast, struct pointer_map *map, const void *key,
                          struct form form)
{
    if (!pointer_map_get(map, key))
        pointer_map_put(forecast->arena, map, key, arena_copy(forecast->arena, &form, sizeof form));
    return *(const struct form *)pointer_map_get(map, key);
}
