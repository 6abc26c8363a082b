/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the list of a guard's tests short. */
#include "guard.h"

/* Extents with no more than this between them are tested as one. */
enum { MAX_GAP = 64 };

/* Widens EXTENT to take in OTHER, if that lies at a constant distance of at most GAP. */
static bool extent_absorb(const struct forecast *forecast, struct extent *extent,
                          struct extent other, int64_t gap)
{
    int64_t low = 0, high = 0, size = 0;
    if (!forecast_distance(forecast, other.low, extent->low, &low) ||
        !forecast_distance(forecast, other.high, extent->high, &high))
        return false;
    forecast_distance(forecast, low < 0 ? other.high : extent->high,
                      low < 0 ? other.low : extent->low, &size);
    if (low > gap + size || -low > gap + size || high > INT32_MAX || high < -INT32_MAX)
        return false;
    *extent =
        (struct extent){low < 0 ? other.low : extent->low, high > 0 ? other.high : extent->high};
    return true;
}

static bool share_unknown(polynomial a, polynomial b)
{
    each_term (term, a)
        if (term->degree == 1 && polynomial_mentions(b, term->factors[0]))
            return true;
    return false;
}

/* Within one object, the gap may be just where the other extent lies. */
static bool absorb_apart(const struct forecast *forecast, struct step *step, struct extent a,
                         struct extent b)
{
    struct step grown = *step;
    int64_t gap = share_unknown(a.low, b.low) ? 0 : MAX_GAP;
    if (!extent_absorb(forecast, &grown.extents[0], a, gap) ||
        !extent_absorb(forecast, &grown.extents[1], b, gap))
        return false;
    *step = grown;
    return true;
}

/* Makes STEP do the work of LATER too.  It can: the two have the same unknowns. */
static bool absorb(const struct forecast *forecast, struct step *step, const struct step *later)
{
    int64_t distance = 0;
    if (step->kind != later->kind)
        return false;
    if (step->kind == STEP_APART)
        return absorb_apart(forecast, step, later->extents[0], later->extents[1]) ||
               absorb_apart(forecast, step, later->extents[1], later->extents[0]);
    if (step->kind == STEP_ONE_PAGE)
        return extent_absorb(forecast, &step->extents[0], later->extents[0], 0);
    if (step->kind == STEP_HOLDS)
        return step->comparison.left == later->comparison.left &&
               step->comparison.right == later->comparison.right &&
               step->comparison.relation == later->comparison.relation;
    if (step->kind == STEP_SMALL ? step->unknown != later->unknown
                                 : !forecast_distance(forecast, later->room, step->room, &distance))
        return false;
    if (distance < 0 || later->bits < step->bits)
        *step = *later;
    return true;
}

step_list guard_tests(const struct forecast *forecast)
{
    step_list tests = {0};
    vec_each (step, &forecast->steps) {
        bool is_done = step->kind == STEP_KNOWN;
        vec_each (test, &tests)
            is_done = is_done || absorb(forecast, test, step);
        if (!is_done)
            vec_push(forecast->arena, &tests, *step);
    }
    return tests;
}
