/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/polyhedron.h, against the enumeration of every point in a small box. */
#include "weft/polyhedron.h"

#include "check.h"
#include "samples.h"

enum { ROUNDS = 300, REACH = 3, SIDE = 2 * REACH + 1, POINTS = SIDE * SIDE * SIDE };

static struct arena *arena;
static struct solver *solver;

static struct point nth_point(int index)
{
    return (struct point){
        {index % SIDE - REACH, index / SIDE % SIDE - REACH, index / SIDE / SIDE - REACH}};
}

static bool contains(const polyhedron *set, struct point point)
{
    vec_each (constraint, set)
        if (affine_at(*constraint, point) < 0)
            return false;
    return true;
}

static polyhedron box(void)
{
    polyhedron set = {0};
    for (int variable = 0; variable < VARIABLES; variable++)
        for (int sign = -1; sign <= 1; sign += 2)
            polyhedron_add(arena, &set, affine_offset(affine_term(variable, sign), REACH));
    return set;
}

/* Equalities with coefficients above 1 make sets that hold rational points but few integer ones. */
static polyhedron sample_set(void)
{
    polyhedron set = box();
    for (int count = between(0, 4); count > 0; count--)
        (between(0, 5) ? polyhedron_add : polyhedron_add_equality)(arena, &set, sample_affine(3));
    return set;
}

/* False if SET is empty. */
static bool enumerate_maximum(const polyhedron *set, struct affine function, int64_t *maximum)
{
    *maximum = INT64_MIN;
    for (int i = 0; i < POINTS; i++)
        if (contains(set, nth_point(i)) && affine_at(function, nth_point(i)) > *maximum)
            *maximum = affine_at(function, nth_point(i));
    return *maximum != INT64_MIN;
}

static bool enumerate_subset(const polyhedron *set, const polyhedron *superset)
{
    for (int i = 0; i < POINTS; i++)
        if (contains(set, nth_point(i)) && !contains(superset, nth_point(i)))
            return false;
    return true;
}

static void building_keeps_the_points_and_the_operands(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        const polyhedron a = sample_set(), b = sample_set(), before = polyhedron_copy(arena, &a);
        struct affine f = sample_affine(2);
        int v = between(0, VARIABLES - 1);
        polyhedron both = polyhedron_intersect(arena, &a, &b), with = polyhedron_with(arena, &a, f);
        polyhedron equal = polyhedron_copy(arena, &a), put = polyhedron_substitute(arena, &a, v, f);
        polyhedron_add_equality(arena, &equal, f);
        CHECK(polyhedron_mentions(&put, v) == (affine_coefficient(&f, v) != 0));
        for (int i = 0; i < POINTS; i++) {
            struct point p = nth_point(i);
            bool inside = contains(&before, p);
            CHECK(contains(&a, p) == inside);
            CHECK(contains(&both, p) == (inside && contains(&b, p)));
            CHECK(contains(&with, p) == (inside && affine_at(f, p) >= 0));
            CHECK(contains(&equal, p) == (inside && affine_at(f, p) == 0));
            CHECK(contains(&put, p) == contains(&a, moved(p, v, affine_at(f, p))));
        }
    }
}

static void emptiness_and_extremes_are_exact(void)
{
    int empty = 0;
    for (int round = 0; round < ROUNDS; round++) {
        polyhedron set = sample_set();
        struct affine f = sample_affine(3);
        int64_t most = 0, negated_least = 0, answer = 0;
        bool any = enumerate_maximum(&set, f, &most);
        enumerate_maximum(&set, affine_scale(f, -1), &negated_least);
        empty += !any;
        CHECK(solver_is_empty(solver, &set) == !any);
        CHECK(!any || !polyhedron_is_plainly_empty(&set));
        CHECK(solver_maximum(solver, &set, f, &answer) == any && (!any || answer == most));
        CHECK(solver_minimum(solver, &set, f, &answer) == any &&
              (!any || -answer == negated_least));
    }
    CHECK(empty > ROUNDS / 10 && empty < ROUNDS * 9 / 10 && !solver_failed(solver));
}

static void implication_is_exact(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        polyhedron a = sample_set(), b = sample_set();
        struct affine f = sample_affine(1);
        CHECK(solver_implies(solver, &a, f) == enumerate_subset(&a, &(polyhedron){&f, 1, 1}));
        CHECK(solver_is_subset(solver, &a, &b) == enumerate_subset(&a, &b));
    }
    CHECK(!solver_failed(solver));
}

static bool is_in_shadow(const polyhedron *set, int variable, struct point point)
{
    for (int value = -REACH; value <= REACH; value++)
        if (contains(set, moved(point, variable, value)))
            return true;
    return false;
}

static void projections_cover_the_shadow_or_equal_it(void)
{
    int exact_count = 0;
    for (int round = 0; round < ROUNDS; round++) {
        int v = between(0, VARIABLES - 1);
        const variable_list eliminated = {&v, 1, 1};
        polyhedron set = sample_set(), cover = solver_project(solver, &set, &eliminated), exact;
        bool is_exact = solver_project_exactly(solver, &set, &eliminated, &exact);
        exact_count += is_exact;
        CHECK(!polyhedron_mentions(&cover, v) && !(is_exact && polyhedron_mentions(&exact, v)));
        for (int i = 0; i < POINTS; i++) {
            bool in_shadow = is_in_shadow(&set, v, nth_point(i));
            CHECK(!in_shadow || contains(&cover, nth_point(i)));
            CHECK(!is_exact || contains(&exact, nth_point(i)) == in_shadow);
        }
    }
    CHECK(exact_count > ROUNDS / 10 && exact_count < ROUNDS && !solver_failed(solver));
}

static void simplifying_drops_just_what_is_redundant(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        polyhedron set = sample_set(), context = sample_set();
        polyhedron simple = solver_simplify(solver, &set, &context);
        for (int i = 0; i < POINTS; i++)
            CHECK(!contains(&context, nth_point(i)) ||
                  contains(&simple, nth_point(i)) == contains(&set, nth_point(i)));
        for (int dropped = 0; dropped < simple.count; dropped++) {
            polyhedron rest = polyhedron_copy(arena, &context);
            for (int i = 0; i < simple.count; i++)
                if (i != dropped)
                    polyhedron_add(arena, &rest, simple.items[i]);
            CHECK(!enumerate_subset(&rest, &set));
        }
    }
}

static void an_unbounded_function_is_no_failure(void)
{
    polyhedron ray = {0};
    int64_t bound = 0;
    polyhedron_add(arena, &ray, affine_offset(affine_variable(0), -(INT64_C(1) << 40)));
    CHECK(solver_minimum(solver, &ray, affine_variable(0), &bound) && bound == INT64_C(1) << 40);
    CHECK(!solver_maximum(solver, &ray, affine_variable(0), &bound));
    CHECK(!solver_minimum(solver, &ray, affine_variable(1), &bound));
    CHECK(!solver_failed(solver));
}

/* Each answer is the true one or the cautious one, wherever the budget happens to run out. */
static void a_spent_budget_gives_cautious_answers(void)
{
    int failures = 0, last = VARIABLES - 1;
    for (long budget = 1; budget < 1500; budget++) {
        struct solver *poor = solver_create(arena, budget);
        polyhedron set = sample_set();
        struct affine f = sample_affine(2);
        int64_t most = 0, answer = 0;
        bool any = enumerate_maximum(&set, f, &most);
        CHECK(solver_maximum(poor, &set, f, &answer) ? any && answer == most
                                                     : !any || solver_failed(poor));
        CHECK(solver_is_empty(poor, &set) ? !any : any || solver_failed(poor));
        CHECK(!solver_implies(poor, &set, f) || enumerate_subset(&set, &(polyhedron){&f, 1, 1}));
        polyhedron cover = solver_project(poor, &set, &(variable_list){&last, 1, 1});
        CHECK(enumerate_subset(&set, &cover));
        failures += solver_failed(poor);
        solver_destroy(poor);
    }
    CHECK(failures > 0 && failures < 1499);
}

static void repeated_questions_spend_the_budget(void)
{
    enum { BUDGET = 10000 };
    struct solver *own = solver_create(arena, BUDGET);
    polyhedron set = box();
    for (int i = 0; i < BUDGET / set.count; i++)
        CHECK(!solver_is_empty(own, &set) && !solver_failed(own));
    CHECK(!solver_is_empty(own, &set) && solver_failed(own));
    solver_destroy(own);
}

static void check_fails(const polyhedron *set, struct affine function)
{
    struct solver *own = solver_create(arena, 1000000);
    int64_t bound = 0;
    CHECK(!solver_maximum(own, set, function, &bound) && solver_failed(own));
    solver_destroy(own);
}

static void what_does_not_fit_fails_the_solver(void)
{
    polyhedron huge = {0}, many = {0}, small = box();
    polyhedron invalid = polyhedron_with(arena, &small, (struct affine){.invalid = true});
    polyhedron_add(arena, &huge, affine_offset(affine_term(0, -1), INT64_MAX));
    for (int variable = 0; variable < 1000; variable++)
        polyhedron_add(arena, &many, affine_term(variable, -1));
    check_fails(&huge, affine_term(0, 2));
    check_fails(&many, affine_variable(0));
    check_fails(&invalid, affine_variable(0));
    check_fails(&small, (struct affine){.invalid = true});
}

int main(void)
{
    arena = arena_create();
    solver = solver_create(arena, 2000000000);
    RUN(building_keeps_the_points_and_the_operands);
    RUN(emptiness_and_extremes_are_exact);
    RUN(implication_is_exact);
    RUN(projections_cover_the_shadow_or_equal_it);
    RUN(simplifying_drops_just_what_is_redundant);
    RUN(an_unbounded_function_is_no_failure);
    RUN(a_spent_budget_gives_cautious_answers);
    RUN(repeated_questions_spend_the_budget);
    RUN(what_does_not_fit_fails_the_solver);
    solver_destroy(solver);
    arena_destroy(arena);
    return check_status();
}
