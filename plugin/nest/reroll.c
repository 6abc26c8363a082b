/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first step of collapsing, for a short inner loop that GCC has already unrolled.

       for (i) { b[3*i] = f(a[3*i]);            for (x = 0; x < 3 * n; x++)
                 b[3*i+1] = f(a[3*i+1]);            b[x] = f(a[x]);
                 b[3*i+2] = f(a[3*i+2]); }

   The statements must be alike but for being one cell further each.  They keep their order, so this
   is always legal. */
#include "transform.h"

enum { MAX_COMPARED_STEPS = 20 };

/* Whether B is A moved on by COPY cells, in a loop over COUNTER that takes COUNT cells a step. */
static bool is_next_cell(const struct access *a, const struct access *b, int counter, int copy,
                         int count)
{
    if (!access_mentions(a, counter))
        return !a->is_write && access_equal(a, b);
    struct access moved = *a;
    int last = a->array->shape.count - 1;
    moved.subscripts[last] = affine_without(moved.subscripts[last], counter);
    if (a->array->kind == ARRAY_SCALAR || access_mentions(&moved, counter) ||
        affine_coefficient(&a->subscripts[last], counter) != (int64_t)count * a->width)
        return false;
    moved.subscripts[last] = affine_offset(a->subscripts[last], (int64_t)copy * a->width);
    return access_equal(&moved, b) && a->cell.alias_type == b->cell.alias_type &&
           a->cell.alignment <= b->cell.alignment;
}

/* A statement that should be the first, moved on by some cells. */
struct comparison {
    const struct statement *first, *other;
    int copy, count;
};

static bool same_cell(const struct comparison *pair, const struct access *a, const struct access *b)
{
    return is_next_cell(a, b, pair->first->loop->counter, pair->copy, pair->count);
}

static bool same_expression(const struct comparison *pair, const struct expression *a,
                            const struct expression *b)
{
    if (a->kind != b->kind || a->operation != b->operation || !ir_types_match(a->type, b->type))
        return false;
    if (a->kind == EXPRESSION_VALUE)
        return ir_values_match(a->value, b->value);
    if (a->kind == EXPRESSION_LOAD)
        return same_cell(pair, a->access, b->access);
    bool commutes = expression_is(a, IR_ADD) || expression_is(a, IR_MULTIPLY);
    for (int swapped = 0; swapped <= commutes && a->kind == EXPRESSION_OPERATION; swapped++) {
        bool same = true;
        for (int i = 0; i < a->count; i++)
            same = same && same_expression(pair, a->operands[i], b->operands[i ^ swapped]);
        if (same)
            return true;
    }
    return false;
}

static bool is_copy_of(const struct statement *first, const struct statement *other, int copy,
                       int count)
{
    struct comparison pair = {first, other, copy, count};
    vec_each (step, &other->steps)
        if (!step->certain)
            return false;
    return first->target && other->target && !first->predicate && !other->predicate &&
           first->steps.count <= MAX_COMPARED_STEPS &&
           polyhedron_equal(&first->domain, &other->domain) &&
           same_cell(&pair, first->target, other->target) &&
           same_expression(&pair, first->value, other->value);
}

/* How many statements from FIRST on make up the whole of an unrolled loop; 1 if they do not. */
static int unrolled_copies(const struct nest *nest, int first)
{
    struct statement *const *statements = nest->statements.items;
    const struct source_loop *loop = statements[first]->loop;
    int count = 0;
    vec_each (statement, &nest->statements)
        count += loop && source_encloses(loop, (*statement)->loop);
    if (count < 2 || first + count > nest->statements.count)
        return 1;
    for (int copy = 0; copy < count; copy++)
        if (statements[first + copy]->loop != loop ||
            !is_copy_of(statements[first], statements[first + copy], copy, count))
            return 1;
    vec_each (constraint, &statements[first]->domain) {
        int64_t step = affine_coefficient(constraint, loop->counter);
        if (step * step > 1)
            return 1;
    }
    return count;
}

static void stretch(struct nest *nest, struct statement *statement, int count)
{
    int counter = statement->loop->counter;
    vec_clone(nest->arena, &statement->domain);
    vec_each (constraint, &statement->domain) {
        int64_t step = affine_coefficient(constraint, counter);
        if (step != 0)
            *constraint = affine_offset(affine_add_scaled(affine_term(counter, step), count,
                                                          affine_without(*constraint, counter)),
                                        step < 0 ? count - 1 : 0);
    }
    vec_each (each, &statement->accesses) {
        struct access *access = *each;
        if (!access_mentions(access, counter))
            continue;
        struct affine *subscript = &access->subscripts[access->array->shape.count - 1];
        *subscript =
            affine_add(affine_without(*subscript, counter), affine_term(counter, access->width));
    }
    statement->loop->rerolled = count;
}

void reroll_loops(struct nest *nest)
{
    __typeof__(nest->statements) kept = {0};
    for (int first = 0, count = 0; first < nest->statements.count; first += count) {
        struct statement *statement = nest->statements.items[first];
        count = unrolled_copies(nest, first);
        if (count > 1)
            stretch(nest, statement, count);
        statement->number = kept.count;
        vec_push(nest->arena, &kept, statement);
    }
    nest->statements = kept;
}
