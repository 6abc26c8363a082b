/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Questions about polyhedra, put to isl under one operation budget. */
#include "weft/polyhedron.h"

#include <isl/aff.h>
#include <isl/ctx.h>
#include <isl/ilp.h>
#include <isl/local_space.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <limits.h>
#include <string.h>

#include "weft/pointer_map.h"

enum { MAX_COLUMNS = 96 };

struct solver {
    struct arena *arena;
    /* Null until the first question: most regions are refused before any is asked. */
    isl_ctx *isl;
    long budget, constraints_asked;
    bool failed;
    /* Alternative schedules ask many of the same questions.  The caller may release its arena. */
    struct arena *memory;
    struct pointer_map answers;
};

/* The variables of one question, in the order of isl's dimensions. */
struct columns {
    int count;
    int variables[MAX_COLUMNS];
};

/* A set and, if it is not null, one more constraint. */
struct system {
    const polyhedron *set;
    const struct affine *extra;
};

struct solver *solver_create(struct arena *arena, long budget)
{
    struct solver *solver = arena_new(arena, struct solver);
    solver->arena = arena;
    solver->memory = arena_create();
    solver->budget = budget;
    return solver;
}

static isl_ctx *isl_of(struct solver *solver)
{
    if (!solver->isl) {
        solver->isl = isl_ctx_alloc();
        isl_options_set_on_error(solver->isl, ISL_ON_ERROR_CONTINUE);
        isl_ctx_set_max_operations(solver->isl, (unsigned long)solver->budget);
    }
    return solver->isl;
}

void solver_destroy(struct solver *solver)
{
    if (solver->isl)
        isl_ctx_free(solver->isl);
    arena_destroy(solver->memory);
}

bool solver_failed(const struct solver *solver)
{
    return solver->failed;
}

/* isl may give a normal-looking result after an error, so every answer passes through here. */
static bool succeeded(struct solver *solver, bool has_result)
{
    solver->failed |= !has_result || isl_ctx_last_error(isl_of(solver)) != isl_error_none;
    return !solver->failed;
}

static int column_of(struct solver *solver, struct columns *columns, int variable)
{
    for (int i = 0; i < columns->count; i++)
        if (columns->variables[i] == variable)
            return i;
    if (columns->count == MAX_COLUMNS) {
        solver->failed = true;
        return 0;
    }
    columns->variables[columns->count] = variable;
    return columns->count++;
}

static void add_columns(struct solver *solver, struct columns *columns, const struct affine *a)
{
    solver->failed |= a->invalid;
    each_term (term, a)
        column_of(solver, columns, term->variable);
}

static const struct affine *row_of(const struct system *system, int row)
{
    return row < system->set->count ? &system->set->items[row] : system->extra;
}

static isl_mat *set_row(struct solver *solver, isl_mat *matrix, int row, struct columns *columns,
                        const struct affine *a)
{
    for (int i = 0; i < columns->count; i++)
        matrix = isl_mat_set_element_si(matrix, row, i + 1,
                                        (int)affine_coefficient(a, columns->variables[i]));
    if (a->constant >= INT_MIN && a->constant <= INT_MAX)
        return isl_mat_set_element_si(matrix, row, 0, (int)a->constant);
    return isl_mat_set_element_val(matrix, row, 0, isl_val_int_from_si(solver->isl, a->constant));
}

static __isl_give isl_basic_set *to_isl(struct solver *solver, struct system system,
                                        struct columns *columns)
{
    int rows = system.set->count + (system.extra != NULL);
    for (int row = 0; row < rows; row++)
        add_columns(solver, columns, row_of(&system, row));
    if (solver->failed)
        return NULL;
    unsigned width = (unsigned)columns->count + 1;
    isl_mat *inequalities = isl_mat_alloc(isl_of(solver), (unsigned)rows, width);
    for (int row = 0; row < rows; row++)
        inequalities = set_row(solver, inequalities, row, columns, row_of(&system, row));
    return isl_basic_set_from_constraint_matrices(
        isl_space_set_alloc(solver->isl, 0, width - 1), isl_mat_alloc(solver->isl, 0, width),
        inequalities, isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
}

static int64_t take_integer(struct solver *solver, __isl_take isl_val *value)
{
    bool fits = isl_val_is_int(value) == isl_bool_true && isl_val_cmp_si(value, LONG_MAX / 2) < 0 &&
                isl_val_cmp_si(value, LONG_MIN / 2) > 0;
    int64_t result = succeeded(solver, fits) ? isl_val_get_num_si(value) : 0;
    isl_val_free(value);
    return result;
}

static void take_rows(struct solver *solver, __isl_take isl_mat *matrix,
                      const struct columns *columns, bool equalities, polyhedron *result)
{
    for (int row = 0; row < isl_mat_rows(matrix); row++) {
        struct affine a =
            affine_constant(take_integer(solver, isl_mat_get_element_val(matrix, row, 0)));
        for (int i = 1; i < isl_mat_cols(matrix); i++) {
            int64_t coefficient = take_integer(solver, isl_mat_get_element_val(matrix, row, i));
            a = affine_add(a, affine_term(columns->variables[i - 1], coefficient));
        }
        solver->failed |= a.invalid;
        (equalities ? polyhedron_add_equality : polyhedron_add)(solver->arena, result, a);
    }
    succeeded(solver, matrix != NULL);
    isl_mat_free(matrix);
}

/* SET has no existential variables, and its dimensions are the first of COLUMNS. */
static polyhedron from_isl(struct solver *solver, __isl_take isl_basic_set *set,
                           const struct columns *columns)
{
    polyhedron result = {0};
    set = isl_basic_set_remove_redundancies(set);
    if (succeeded(solver, set != NULL)) {
        take_rows(solver,
                  isl_basic_set_equalities_matrix(set, isl_dim_cst, isl_dim_set, isl_dim_param,
                                                  isl_dim_div),
                  columns, true, &result);
        take_rows(solver,
                  isl_basic_set_inequalities_matrix(set, isl_dim_cst, isl_dim_set, isl_dim_param,
                                                    isl_dim_div),
                  columns, false, &result);
    }
    isl_basic_set_free(set);
    return solver->failed ? (polyhedron){0} : result;
}

/* A system as a string of bytes, and whether it is empty. */
struct answer {
    size_t size;
    unsigned char *bytes;
    bool is_empty;
};

static struct answer *spell_out(struct solver *solver, struct system system)
{
    int rows = system.set->count + (system.extra != NULL);
    struct answer *question = arena_new(solver->memory, struct answer);
    for (int pass = 0; pass < 2; pass++) {
        question->bytes = pass ? arena_alloc(solver->memory, question->size) : NULL;
        question->size = 0;
        for (int i = 0; i < rows; i++) {
            const struct affine *row = row_of(&system, i);
            const int64_t head[] = {row->constant, row->invalid ? -1 : row->count};
            size_t terms = (size_t)row->count * sizeof row->terms[0];
            if (pass) {
                memcpy(question->bytes + question->size, head, sizeof head);
                memcpy(question->bytes + question->size + sizeof head, row->terms, terms);
            }
            question->size += sizeof head + terms;
        }
    }
    return question;
}

/* Fowler, Noll and Vo's hash, as a key that is never null. */
static const void *key_of(const struct answer *question)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < question->size; i++)
        hash = (hash ^ question->bytes[i]) * 0x100000001b3U;
    return (const void *)(uintptr_t)(hash | 1); /* NOLINT(performance-no-int-to-ptr) */
}

static bool system_is_empty(struct solver *solver, struct system system)
{
    /* A known answer costs isl nothing, but the caller spent time and memory on the question. */
    solver->constraints_asked += system.set->count;
    solver->failed |= solver->constraints_asked > solver->budget;
    if (solver->failed)
        return false;
    struct arena_mark mark = arena_mark(solver->memory);
    struct answer *answer = spell_out(solver, system);
    const void *key = key_of(answer);
    const struct answer *known = pointer_map_get(&solver->answers, key);
    if (known && known->size == answer->size &&
        memcmp(known->bytes, answer->bytes, known->size) == 0) {
        arena_release(solver->memory, mark);
        return known->is_empty;
    }
    struct columns columns = {0};
    isl_basic_set *set = to_isl(solver, system, &columns);
    isl_bool empty = isl_basic_set_is_empty(set);
    isl_basic_set_free(set);
    answer->is_empty = succeeded(solver, empty != isl_bool_error) && empty;
    pointer_map_put(solver->memory, &solver->answers, key, answer);
    return answer->is_empty;
}

bool solver_is_empty(struct solver *solver, const polyhedron *set)
{
    return polyhedron_is_plainly_empty(set) || system_is_empty(solver, (struct system){set, NULL});
}

bool solver_implies(struct solver *solver, const polyhedron *set, struct affine constraint)
{
    constraint = affine_tighten(constraint);
    if (affine_is_constant(&constraint) && constraint.constant >= 0)
        return true;
    vec_each (known, set)
        if (affine_parallel(known, &constraint) && known->constant <= constraint.constant)
            return true;
    struct affine violated = affine_complement(constraint);
    return system_is_empty(solver, (struct system){set, &violated});
}

bool solver_is_subset(struct solver *solver, const polyhedron *set, const polyhedron *superset)
{
    vec_each (constraint, superset)
        if (!solver_implies(solver, set, *constraint))
            return false;
    return true;
}

bool solver_maximum(struct solver *solver, const polyhedron *set, struct affine function,
                    int64_t *maximum)
{
    struct columns columns = {0};
    add_columns(solver, &columns, &function);
    isl_basic_set *points = to_isl(solver, (struct system){set, NULL}, &columns);
    if (!succeeded(solver, points != NULL)) {
        isl_basic_set_free(points);
        return false;
    }
    isl_aff *objective = isl_aff_zero_on_domain(isl_basic_set_get_local_space(points));
    for (int i = 0; i < function.count; i++)
        objective =
            isl_aff_set_coefficient_si(objective, isl_dim_in, i, function.terms[i].coefficient);
    isl_val *value = isl_basic_set_max_val(points, objective);
    isl_aff_free(objective);
    isl_basic_set_free(points);
    if (!succeeded(solver, value != NULL) || isl_val_is_int(value) != isl_bool_true) {
        isl_val_free(value);
        return false;
    }
    return !__builtin_add_overflow(take_integer(solver, value), function.constant, maximum) &&
           !solver->failed;
}

bool solver_minimum(struct solver *solver, const polyhedron *set, struct affine function,
                    int64_t *minimum)
{
    if (!solver_maximum(solver, set, affine_scale(function, -1), minimum))
        return false;
    *minimum = -*minimum;
    return true;
}

/* Puts the variables that stay in the first columns, and returns how many they are. */
static unsigned add_kept_columns(struct solver *solver, const polyhedron *set,
                                 const variable_list *eliminated, struct columns *columns)
{
    vec_each (constraint, set)
        each_term (term, constraint)
            if (!variable_list_has(eliminated, term->variable))
                column_of(solver, columns, term->variable);
    return (unsigned)columns->count;
}

polyhedron solver_project(struct solver *solver, const polyhedron *set,
                          const variable_list *eliminated)
{
    struct columns columns = {0};
    unsigned kept = add_kept_columns(solver, set, eliminated, &columns);
    isl_basic_set *points = to_isl(solver, (struct system){set, NULL}, &columns);
    points = isl_basic_set_remove_dims(points, isl_dim_set, kept, (unsigned)columns.count - kept);
    return from_isl(solver, points, &columns);
}

bool solver_project_exactly(struct solver *solver, const polyhedron *set,
                            const variable_list *eliminated, polyhedron *projection)
{
    struct columns columns = {0};
    unsigned kept = add_kept_columns(solver, set, eliminated, &columns);
    isl_basic_set *points = to_isl(solver, (struct system){set, NULL}, &columns);
    points = isl_basic_set_project_out(points, isl_dim_set, kept, (unsigned)columns.count - kept);
    if (!succeeded(solver, points != NULL) || isl_basic_set_dim(points, isl_dim_div) != 0) {
        isl_basic_set_free(points);
        return false;
    }
    *projection = from_isl(solver, points, &columns);
    return !solver->failed;
}

/* isl's own gist may rewrite the constraints that it keeps; callers rely on their form. */
polyhedron solver_simplify(struct solver *solver, const polyhedron *set, const polyhedron *context)
{
    polyhedron kept = {0};
    for (int i = 0; i < set->count; i++) {
        if (solver_implies(solver, context, set->items[i]))
            continue;
        vec_push(solver->arena, &kept, set->items[i]);
    }
    for (int i = kept.count - 1; i >= 0 && kept.count > 1; i--) {
        struct affine candidate = kept.items[i];
        kept.items[i] = kept.items[--kept.count];
        struct arena_mark mark = arena_mark(solver->arena);
        polyhedron others = polyhedron_intersect(solver->arena, context, &kept);
        bool redundant = solver_implies(solver, &others, candidate);
        arena_release(solver->arena, mark);
        if (!redundant)
            kept.items[kept.count++] = candidate;
    }
    return kept;
}
