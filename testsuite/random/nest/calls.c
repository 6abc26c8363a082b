/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plans the calls of a kernel: their sizes, the arrays' dimensions, and which arrays overlap. */
#include "kernel.h"

enum { MIN_CALLS = 10, MAX_ELEMENTS = 120000, MAX_PADDING = 9 };

/* Most sizes come from the class that the call's number selects, some from a smaller one. */
static long pick_size(struct rng *rng, int number)
{
    static const int small[] = {2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17};
    static const int round[] = {31, 32, 33, 48, 63, 64, 65, 96, 127, 128, 129};
    if (number < 2)
        return number;
    if (rng_percent(rng, number < 10 ? 35 : 3))
        return rng_below(rng, 3);
    if (number < 16 || rng_percent(rng, 15))
        return RNG_PICK(rng, small);
    if (number < 28)
        return rng_between(rng, 12, 50);
    return rng_percent(rng, 35) ? RNG_PICK(rng, round) : rng_between(rng, 66, 140);
}

static bool arrays_are_modest(const struct kernel *kernel, const struct planned_call *planned)
{
    for (int i = 0; i < kernel->array_count; i++) {
        long elements = 1;
        for (int dimension = 0; dimension < kernel->arrays[i].rank; dimension++)
            elements *= MAX(planned->footprint[i].high[dimension] + 1, 1);
        if (elements > MAX_ELEMENTS)
            return false;
    }
    return true;
}

/* The number of a size on which some loop ends, if one is found soon. */
static int pick_bounding_size(struct rng *rng, const struct survey *survey)
{
    int size = 0;
    for (int attempt = 0; attempt < 100; attempt++) {
        const struct loop *loop = &survey->sites[rng_below(rng, survey->site_count)].node->loop;
        size = rng_below(rng, SIZES);
        if (loop->upper.term[0].factor[COUNTERS + size])
            break;
    }
    return size;
}

/* Shrinks one size at a time, so that the others stay large enough for whole tiles. */
static bool shrink_until_valid(struct kernel *kernel, const struct survey *survey,
                               struct planned_call *planned)
{
    for (int attempt = 0; attempt < 12; attempt++) {
        enum verdict verdict = trace_call(kernel, planned);
        if (verdict == CALL_UNDEFINED)
            return false;
        if (verdict == CALL_VALID && arrays_are_modest(kernel, planned))
            return true;
        long *size = &planned->call.size[pick_bounding_size(kernel->rng, survey)];
        *size = *size * 3 / rng_between(kernel->rng, 4, 12) + 1;
    }
    return false;
}

static void choose_sizes(struct kernel *kernel, const struct survey *survey)
{
    struct rng *rng = kernel->rng;
    bool constant = kernel->size_home == SIZES_CONSTANT;
    for (int number = 0; number < (constant ? MIN_CALLS : MAX_CALLS); number++) {
        struct planned_call *planned = &kernel->calls[kernel->call_count];
        int size_class = constant ? rng_between(rng, 12, MAX_CALLS) : number;
        bool square = rng_percent(rng, 15);
        for (int i = 0; i < SIZES; i++)
            planned->call.size[i] =
                square && i ? planned->call.size[0] : pick_size(rng, size_class);
        if (constant && kernel->call_count)
            *planned = kernel->calls[0];
        planned->call.factor = rng_below(rng, 4);
        planned->call.overwrites = kernel->has_overwrite && rng_percent(rng, 40);
        kernel->call_count += shrink_until_valid(kernel, survey, planned);
    }
}

/* Moves a dimension of all accesses to ARRAY alike, which keeps their dependences. */
static void shift_to_zero(struct kernel *kernel, const struct survey *survey,
                          const struct array *array, int dimension)
{
    long lowest = 0;
    for (int i = 0; i < kernel->call_count; i++)
        lowest = MIN(lowest, kernel->calls[i].footprint[array->number].low[dimension]);
    for (int i = 0; i < kernel->call_count; i++)
        kernel->calls[i].footprint[array->number].high[dimension] -= lowest;
    for (int i = 0; i < survey->use_count; i++) {
        struct access *access = survey->uses[i].access;
        bool is_repeat = false;
        for (int j = 0; j < i; j++)
            is_repeat |= survey->uses[j].access == access;
        if (access->array == array && !is_repeat)
            access->subscript[dimension].constant -= (int)lowest;
    }
}

static long width(const struct planned_call *planned, const struct array *array, int dimension)
{
    const struct footprint *footprint = &planned->footprint[array->number];
    return footprint->touched ? footprint->high[dimension] + 1 : 0;
}

/* By how much a dimension can exceed size number SIZE, or zero if SIZE is negative. */
static int excess(const struct kernel *kernel, const struct array *array, int dimension, int size)
{
    long most = 0;
    for (int i = 0; i < kernel->call_count; i++) {
        const struct planned_call *planned = &kernel->calls[i];
        long covered = size < 0 ? 0 : planned->call.size[size];
        if (!planned->call.overwrites || size < 0)
            most = MAX(most, width(planned, array, dimension) - covered);
    }
    return (int)most;
}

static bool give_constant_extents(const struct kernel *kernel, struct array *array)
{
    long elements = 1;
    for (int i = 0; i < array->rank; i++) {
        int widest = excess(kernel, array, i, -1);
        int padding = rng_percent(kernel->rng, 30) ? rng_below(kernel->rng, MAX_PADDING) : 0;
        array->extent[i] = (struct affine){.constant = MAX(widest, 1) + padding};
        elements *= array->extent[i].constant;
    }
    return elements <= MAX_ELEMENTS;
}

/* Spells the extent as a size plus a little, if there is such a size.  A flat array sometimes gets
   one that is too short, so that its rows run into each other. */
static bool give_size_extent(const struct kernel *kernel, struct array *array, int dimension)
{
    int best = 0;
    for (int size = 1; size < SIZES; size++)
        if (excess(kernel, array, dimension, size) < excess(kernel, array, dimension, best))
            best = size;
    int padding = excess(kernel, array, dimension, best);
    if (array->layout != LAYOUT_VLA && rng_percent(kernel->rng, 8))
        padding = 0;
    array->extent[dimension] = affine_variable(COUNTERS + best, padding);
    return padding <= MAX_PADDING;
}

static bool may_use_sizes(const struct kernel *kernel, const struct array *array)
{
    if (array->layout == LAYOUT_VLA)
        return kernel->size_home == SIZES_IN_PARAMETERS || kernel->size_home == SIZES_CONSTANT;
    return array->layout == LAYOUT_FLAT || array->layout == LAYOUT_POINTER;
}

static void choose_extents(const struct kernel *kernel, struct array *array)
{
    if (array->layout == LAYOUT_FIXED || array->layout == LAYOUT_GLOBAL ||
        array->layout == LAYOUT_LOCAL) {
        if (give_constant_extents(kernel, array) || array->layout == LAYOUT_LOCAL)
            return;
        array->layout = LAYOUT_VLA;
    }
    bool from_sizes = may_use_sizes(kernel, array) && rng_percent(kernel->rng, 70);
    for (int i = 1; i < array->rank && array->layout != LAYOUT_RUNNING; i++)
        array->extent_is_passed[i] = !from_sizes || !give_size_extent(kernel, array, i);
}

static long pick_passed_extent(const struct kernel *kernel, const struct array *array, long needed)
{
    struct rng *rng = kernel->rng;
    if (array->layout == LAYOUT_VLA || rng_percent(rng, 85))
        return MAX(needed, 1) + (rng_percent(rng, 35) ? rng_below(rng, MAX_PADDING) : 0);
    if (array->layout != LAYOUT_ROWS && !kernel->has_unsigned_index && rng_percent(rng, 20))
        return -needed;
    return rng_percent(rng, 50) ? MAX(needed - 1, 0) : rng_below(rng, (int)needed + 1);
}

/* False if an extent of a variable-length array would be zero. */
static bool pass_extents(const struct kernel *kernel, const struct array *array,
                         struct planned_call *planned)
{
    for (int i = 1; i < array->rank; i++) {
        long value = array->extent[i].constant;
        for (int size = 0; size < SIZES; size++)
            value += array->extent[i].factor[COUNTERS + size] * planned->call.size[size];
        if (array->extent_is_passed[i])
            planned->call.array[array->number].extent[i] =
                pick_passed_extent(kernel, array, width(planned, array, i));
        else if (array->layout == LAYOUT_VLA && value == 0)
            return false;
    }
    return true;
}

static void place_alone(const struct kernel *kernel, const struct array *array,
                        struct planned_call *planned)
{
    const struct footprint *footprint = &planned->footprint[array->number];
    struct placement *place = &planned->call.array[array->number];
    place->host = array->number;
    place->at_end = rng_percent(kernel->rng, 60);
    place->read_only = !footprint->written && rng_percent(kernel->rng, 50);
    if (!footprint->touched || array->layout == LAYOUT_LOCAL)
        return;
    place->first = footprint->first;
    place->end = footprint->last + 1;
    if (array->layout == LAYOUT_ROWS) {
        place->rows = (int)footprint->high[0] + 1;
        place->row_order = (enum row_order)rng_between(kernel->rng, ROWS_FORWARD, ROWS_COINCIDING);
        place->first = footprint->low[1];
        place->end = footprint->high[0] * place->extent[1] + footprint->high[1] + 1;
    }
}

static bool may_overlap(const struct kernel *kernel, const struct array *a, const struct array *b)
{
    if (a->layout == LAYOUT_GLOBAL || a->layout == LAYOUT_LOCAL || b->layout == LAYOUT_GLOBAL ||
        b->layout == LAYOUT_LOCAL || a->type != b->type || a->members != b->members)
        return false;
    return !(kernel->restricted || kernel->signed_arithmetic) || !(a->written || b->written);
}

/* Favours the cases that a guard gets wrong: one element in common, or just none. */
static long pick_shift(struct rng *rng, const struct placement *host, const struct placement *guest)
{
    long after = host->end - guest->first;
    long before = host->first - guest->end;
    long near = rng_between(rng, -9, 9);
    long anywhere = before + rng_below(rng, (int)(after - before) + 1);
    const long shifts[] = {0,         0,          0,          1,     -1,     near,     after - 1,
                           after - 1, before + 1, before + 1, after, before, anywhere, anywhere};
    return RNG_PICK(rng, shifts);
}

static void overlap_arrays(const struct kernel *kernel, struct planned_call *planned)
{
    struct placement *places = planned->call.array;
    for (int guest = 1; guest < kernel->array_count; guest++) {
        int host = rng_below(kernel->rng, guest);
        if (places[host].host != host || rng_percent(kernel->rng, 30) ||
            !may_overlap(kernel, &kernel->arrays[host], &kernel->arrays[guest]))
            continue;
        places[guest].host = host;
        places[guest].shift = pick_shift(kernel->rng, &places[host], &places[guest]);
        places[host].read_only &= places[guest].read_only;
    }
}

static bool complete_call(struct kernel *kernel, struct planned_call *planned)
{
    for (int i = 0; i < kernel->array_count; i++)
        if (!pass_extents(kernel, &kernel->arrays[i], planned))
            return false;
    if (trace_call(kernel, planned) != CALL_VALID)
        return false;
    for (int i = 0; i < kernel->array_count; i++) {
        if (planned->footprint[i].last - planned->footprint[i].first > 2L * MAX_ELEMENTS)
            return false;
        place_alone(kernel, &kernel->arrays[i], planned);
    }
    if (rng_percent(kernel->rng, 45))
        overlap_arrays(kernel, planned);
    return true;
}

static bool stores_anything(const struct kernel *kernel)
{
    for (int i = 0; i < kernel->call_count; i++)
        for (int array = 0; array < kernel->array_count; array++)
            if (kernel->calls[i].footprint[array].written)
                return true;
    return false;
}

bool kernel_plan_calls(struct kernel *kernel)
{
    const struct survey *survey = kernel_survey(kernel);
    choose_sizes(kernel, survey);
    for (int i = 0; i < kernel->array_count; i++) {
        for (int dimension = 0; dimension < kernel->arrays[i].rank; dimension++)
            shift_to_zero(kernel, survey, &kernel->arrays[i], dimension);
        choose_extents(kernel, &kernel->arrays[i]);
    }
    int kept = 0;
    for (int i = 0; i < kernel->call_count; i++)
        if (complete_call(kernel, &kernel->calls[i]))
            kernel->calls[kept++] = kernel->calls[i];
    kernel->call_count = kept;
    return kept >= MIN_CALLS && (stores_anything(kernel) || rng_percent(kernel->rng, 20));
}
