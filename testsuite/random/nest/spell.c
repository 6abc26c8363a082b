/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses how a nest is written in C: its types, array layouts and loop forms. */
#include "kernel.h"

static void choose_index_types(struct kernel *kernel)
{
    static const enum type usual[] = {I32, I32, I32, I32, I32, I32, I64, I64, U64, U64, U32};
    static const enum type any[] = {I8, U8, U8, U8, I16, U16, I32, U32, I64, U64};
    enum type common = RNG_PICK(kernel->rng, usual);
    bool mixed = rng_percent(kernel->rng, 12);
    for (int variable = 0; variable < VARIABLES; variable++) {
        enum type type = common;
        if (mixed && rng_percent(kernel->rng, 50))
            type = variable < COUNTERS ? RNG_PICK(kernel->rng, any) : RNG_PICK(kernel->rng, usual);
        kernel->variable_type[variable] = type;
        kernel->has_unsigned_index |= type == U32 || type == U64;
    }
}

static enum type pick_integer_type(struct rng *rng)
{
    static const enum type types[] = {I8, U8, I16, U16, I32, I32, I32, I32, U32, I64, I64, U64};
    return RNG_PICK(rng, types);
}

/* A real is never stored to an integer, since it might not fit. */
static enum type pick_other_type(const struct kernel *kernel, const struct array *array)
{
    if (type_is_real(kernel->scalar_type))
        return rng_percent(kernel->rng, 50) ? F32 : F64;
    if (!array->written && rng_percent(kernel->rng, 60))
        return (enum type)rng_between(kernel->rng, I8, I16);
    return pick_integer_type(kernel->rng);
}

static void choose_data_types(struct kernel *kernel)
{
    struct rng *rng = kernel->rng;
    enum type real = rng_percent(rng, 65) ? F64 : F32;
    kernel->scalar_type = rng_percent(rng, 68) ? real : pick_integer_type(rng);
    bool mixed = rng_percent(rng, type_is_real(kernel->scalar_type) ? 10 : 35);
    int members = rng_percent(rng, 5) ? rng_between(rng, 2, 3) : 1;
    for (int i = 0; i < kernel->array_count; i++) {
        struct array *array = &kernel->arrays[i];
        array->type = kernel->scalar_type;
        if (mixed && rng_percent(rng, 70))
            array->type = pick_other_type(kernel, array);
        if (array->layout != LAYOUT_LOCAL && rng_percent(rng, 70))
            array->members = members;
    }
}

static enum layout pick_layout(struct rng *rng)
{
    static const enum layout layouts[] = {
        LAYOUT_FLAT,   LAYOUT_FLAT,   LAYOUT_FLAT,    LAYOUT_FLAT,   LAYOUT_FLAT,  LAYOUT_FLAT,
        LAYOUT_VLA,    LAYOUT_VLA,    LAYOUT_VLA,     LAYOUT_FIXED,  LAYOUT_FIXED, LAYOUT_FIXED,
        LAYOUT_GLOBAL, LAYOUT_GLOBAL, LAYOUT_POINTER, LAYOUT_MATRIX, LAYOUT_ROWS};
    return RNG_PICK(rng, layouts);
}

static int count_uses(const struct survey *survey, const struct array *array)
{
    int count = 0;
    for (int i = 0; i < survey->use_count; i++)
        count += survey->uses[i].access->array == array;
    return count;
}

static void choose_layouts(struct kernel *kernel, const struct survey *survey)
{
    enum layout common = pick_layout(kernel->rng);
    bool mixed = rng_percent(kernel->rng, 15);
    for (int i = 0; i < kernel->array_count; i++) {
        struct array *array = &kernel->arrays[i];
        if (array->layout == LAYOUT_LOCAL)
            continue;
        array->layout = mixed ? pick_layout(kernel->rng) : common;
        if (array->layout == LAYOUT_ROWS && array->rank != 2)
            array->layout = LAYOUT_FLAT;
        if (count_uses(survey, array) == 1 && rng_percent(kernel->rng, array->written ? 6 : 2))
            array->layout = LAYOUT_RUNNING;
    }
}

static void choose_size_home(struct kernel *kernel)
{
    struct rng *rng = kernel->rng;
    if (kernel->has_overwrite || rng_percent(rng, 10))
        kernel->size_home = rng_percent(rng, 60) ? SIZES_IN_GLOBALS : SIZES_IN_STRUCT;
    else if (rng_percent(rng, 12))
        kernel->size_home = SIZES_CONSTANT;
    kernel->overwritten_size = rng_below(rng, 12);
    struct array *array = &kernel->arrays[rng_below(rng, kernel->array_count)];
    if (kernel->has_overwrite && array->layout != LAYOUT_LOCAL && rng_percent(rng, 40)) {
        array->layout = LAYOUT_POINTER;
        kernel->moved_array = array;
    }
}

static enum loop_form pick_downward_form(const struct kernel *kernel, const struct loop *loop)
{
    enum type type = kernel->variable_type[loop->counter];
    if (!kernel->has_unsigned_index && !type_is_unsigned(type) && rng_percent(kernel->rng, 75))
        return FORM_GREATER_EQUAL;
    bool ends_at_zero = loop->lower.count == 1 && affine_is_zero(loop->lower.term);
    if ((type == U32 || type == U64) && ends_at_zero && !kernel->has_overwrite &&
        rng_percent(kernel->rng, 30))
        return FORM_WRAP_BELOW_ZERO;
    return FORM_POST_DECREMENT;
}

static enum loop_form pick_upward_form(const struct kernel *kernel, const struct loop *loop,
                                       int oddness)
{
    static const enum loop_form forms[] = {FORM_LESS_EQUAL, FORM_LESS_EQUAL, FORM_LESS_EQUAL,
                                           FORM_NOT_EQUAL,  FORM_NOT_EQUAL,  FORM_DO_WHILE,
                                           FORM_GUARDED_DO, FORM_COUNTDOWN,  FORM_BIASED};
    if (kernel->has_overwrite || loop->step > 1)
        return rng_percent(kernel->rng, oddness) ? FORM_LESS_EQUAL : FORM_LESS;
    if (kernel->variable_type[loop->counter] == U8 && rng_percent(kernel->rng, 50))
        return FORM_BYTE_WRAP;
    return rng_percent(kernel->rng, oddness) ? RNG_PICK(kernel->rng, forms) : FORM_LESS;
}

/* Whether ACCESS moves by one element or one row in each iteration of LOOP. */
static bool can_walk(const struct access *access, const struct loop *loop)
{
    const struct array *array = access->array;
    if (array->layout != LAYOUT_FLAT || array->rank > 2 || loop->step != 1 ||
        (loop->form != FORM_LESS && loop->form != FORM_NOT_EQUAL))
        return false;
    int first = access->subscript[0].factor[loop->counter];
    int second = access->subscript[1].factor[loop->counter];
    return (first == 1 && second == 0) || (first == 0 && second == 1);
}

static void choose_walkers(struct kernel *kernel, const struct survey *survey)
{
    for (int i = 0; i < survey->use_count; i++) {
        const struct use *use = &survey->uses[i];
        if (use->site->depth == 0)
            continue;
        struct loop *loop = &use->site->loops[use->site->depth - 1]->loop;
        if (!loop->walked && can_walk(use->access, loop) && rng_percent(kernel->rng, 60)) {
            loop->walked = use->access;
            use->access->walker = arena_format(kernel->arena, "walker%d", i);
        }
    }
}

static void choose_loop_forms(struct kernel *kernel, const struct survey *survey)
{
    int oddness = rng_percent(kernel->rng, 25) ? 50 : 0;
    for (int i = 0; i < survey->site_count; i++) {
        if (survey->sites[i].node->kind != NODE_LOOP)
            continue;
        struct loop *loop = &survey->sites[i].node->loop;
        loop->form = loop->reversed ? pick_downward_form(kernel, loop)
                                    : pick_upward_form(kernel, loop, oddness);
        if (loop->reversed && loop->form != FORM_GREATER_EQUAL)
            loop->step = 1;
    }
    if (!kernel->has_overwrite && rng_percent(kernel->rng, 15))
        choose_walkers(kernel, survey);
}

static void choose_live_values(struct kernel *kernel)
{
    bool counters = rng_percent(kernel->rng, 6);
    for (int i = 0; i < COUNTERS; i++)
        kernel->counter_is_live[i] = counters && rng_percent(kernel->rng, 60);
    for (int i = 0; i < ASSIGNED_SCALARS; i++)
        kernel->scalar_is_live[i] = rng_percent(kernel->rng, 25);
}

void kernel_spell(struct kernel *kernel)
{
    const struct survey *survey = kernel_survey(kernel);
    for (int i = 0; i < survey->site_count; i++) {
        const struct expr *target = survey->sites[i].node->target;
        if (target && target->kind == EXPR_ELEMENT)
            target->access.array->written = true;
    }
    choose_index_types(kernel);
    choose_data_types(kernel);
    choose_layouts(kernel, survey);
    choose_size_home(kernel);
    choose_loop_forms(kernel, survey);
    choose_live_values(kernel);
    for (int i = 0; i < survey->use_count; i++) {
        struct access *access = survey->uses[i].access;
        access->member = rng_below(kernel->rng, access->array->members);
    }
    kernel->signed_arithmetic =
        kernel_cannot_overflow(kernel, survey) && rng_percent(kernel->rng, 70);
    kernel->restricted = !kernel->has_overwrite && rng_percent(kernel->rng, 8);
}
