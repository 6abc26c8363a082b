/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An accumulator that ends up in an array element lives in that element from the start.

       s = a[i][j];                             for (k) a[i][j] -= a[i][k] * a[k][j];
       for (k) s -= a[i][k] * a[k][j];          a[i][j] = a[i][j] / a[j][j];
       a[i][j] = s / a[j][j];

   Tiling k then needs no expanded copy of s, and scalar replacement brings the register back.
   Nothing else may touch the element while the accumulator is live: "a[i][j] = s + a[i][j]" needs
   both.  A short sum, or one that is worked on before it is stored, is better off with the private
   scalar, unless the nest reads the array too. */
#include "transform.h"

static bool uses(const struct statement *statement, const struct array *array)
{
    vec_each (access, &statement->accesses)
        if ((*access)->array == array)
            return true;
    return false;
}

/* The statements from FIRST to LAST, between which a scalar is live. */
struct lifetime {
    int first, last;
    bool crosses_loop;
};

static struct lifetime lifetime_of(const struct nest *nest, const struct array *scalar)
{
    struct lifetime life = {-1, -1, false};
    vec_each (statement, &nest->statements)
        if (uses(*statement, scalar)) {
            life.first = life.first < 0 ? (*statement)->number : life.first;
            life.last = (*statement)->number;
            life.crosses_loop |= (*statement)->target && (*statement)->target->array == scalar &&
                                 source_depth((*statement)->loop) > scalar->shape.count;
        }
    return life;
}

/* The two share the counters of the loops around HOME, so this asks about one iteration. */
static bool touches(struct nest *nest, const struct statement *statement,
                    const struct access *access, const struct statement *home)
{
    if (access->array != home->target->array || access == home->target)
        return false;
    polyhedron both = polyhedron_intersect(nest->arena, &statement->domain, &home->domain);
    access_add_overlap(nest->arena, &both, access, home->target);
    return !nest_is_empty(nest, &both);
}

static bool is_free_during(struct nest *nest, const struct array *scalar, struct lifetime life)
{
    const struct statement *home = nest->statements.items[life.last];
    for (int i = life.first; i <= life.last; i++) {
        const struct statement *statement = nest->statements.items[i];
        polyhedron domain = polyhedron_intersect(nest->arena, &statement->domain, &nest->context);
        if (uses(statement, scalar) && !solver_is_subset(nest->solver, &domain, &home->domain))
            return false;
        bool initializes = i == life.first && statement->loop == home->loop;
        vec_each (access, &statement->accesses)
            if (!initializes && touches(nest, statement, *access, home))
                return false;
    }
    return true;
}

static bool is_worth_it(struct nest *nest, const struct array *scalar, struct lifetime life)
{
    const struct statement *home = nest->statements.items[life.last];
    bool is_long_sum = home->value->access && home->value->access->array == scalar;
    for (int i = life.first; i <= life.last; i++) {
        const struct statement *statement = nest->statements.items[i];
        bool initializes = i == life.first && statement->loop == home->loop;
        vec_each (access, &statement->accesses)
            if ((*access)->array == home->target->array && !(*access)->is_write && !initializes)
                return true;
        is_long_sum &= statement->loop &&
                       statement_window_step(nest, statement, statement->loop->counter) == 0;
    }
    return is_long_sum;
}

static bool can_coalesce(struct nest *nest, const struct array *scalar, struct lifetime life)
{
    if (!life.crosses_loop || scalar->shape.count == 0)
        return false;
    const struct statement *home = nest->statements.items[life.last],
                           *first = nest->statements.items[life.first];
    return home->target && home->target->array->kind != ARRAY_SCALAR && !home->predicate &&
           source_depth(home->loop) == scalar->shape.count && first->target &&
           first->target->array == scalar &&
           ir_types_match(home->target->cell.type, scalar->type) &&
           is_worth_it(nest, scalar, life) && is_free_during(nest, scalar, life);
}

static void move_into(struct nest *nest, const struct array *scalar, const struct access *element)
{
    vec_each (statement, &nest->statements)
        vec_each (access, &(*statement)->accesses)
            if ((*access)->array == scalar) {
                bool is_write = (*access)->is_write;
                **access = *element;
                (*access)->is_write = is_write;
            }
}

static void drop_idle_copies(struct nest *nest)
{
    int kept = 0;
    vec_each (each, &nest->statements) {
        struct statement *statement = *each;
        if (statement->target && statement->value->access &&
            access_equal(statement->value->access, statement->target))
            continue;
        statement->number = kept;
        nest->statements.items[kept++] = statement;
    }
    nest->statements.count = kept;
}

void coalesce_accumulators(struct nest *nest)
{
    vec_each (array, &nest->arrays) {
        struct lifetime life = lifetime_of(nest, *array);
        if ((*array)->kind != ARRAY_SCALAR || !can_coalesce(nest, *array, life))
            continue;
        move_into(nest, *array, nest->statements.items[life.last]->target);
        drop_idle_copies(nest);
    }
}
