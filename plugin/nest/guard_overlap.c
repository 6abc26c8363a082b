/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the guard that shows distinct subscripts and distinct arrays to be distinct memory.
 */
#include "guard_overlap.h"

/* Addresses are compared as unsigned numbers.  An interval may cover more than is used, and reach
   below zero, so all are moved to the middle of the range. */
struct interval interval_at(struct emitter *emitter, ir_value pointer, struct interval offsets)
{
    ir_type type = emitter->offset_type;
    ir_value base = add(emitter, emit_convert(emitter, type, pointer), ir_integer(type, INT64_MIN));
    return (struct interval){add(emitter, base, emit_convert(emitter, type, offsets.start)),
                             add(emitter, base, emit_convert(emitter, type, offsets.end))};
}

static ir_value widest_bytes(struct emitter *emitter, const struct array *array)
{
    return emit_index(emitter, array->widest_cell *
                                   array->shape.strides[array->shape.count - 1].coefficient);
}

struct interval interval_within(struct emitter *emitter, const struct array *array)
{
    int first = array->kind == ARRAY_ROWS;
    return (struct interval){emit_shape_end(emitter, &array->shape, first, LOWER),
                             add(emitter, emit_shape_end(emitter, &array->shape, first, UPPER),
                                 widest_bytes(emitter, array))};
}

struct interval interval_of_check(struct emitter *emitter, const struct array *array,
                                  int loaded_variable)
{
    if (array)
        return interval_at(emitter, emitter->values[array->base], interval_within(emitter, array));
    const struct variable *loaded = nest_variable(emitter->nest, loaded_variable);
    return interval_at(emitter, emit_polynomial(emitter, loaded->operands[0]),
                       (struct interval){emit_index(emitter, 0),
                                         emit_index(emitter, ir_type_size(loaded->cell.type))});
}

static bool is_surely_at_most(const struct monomial *a, const struct monomial *b)
{
    struct monomial quotient = *b;
    return monomial_divide(&quotient, a) && a->coefficient <= b->coefficient;
}

/* Each stride must step over all that the smaller ones cover. */
static void require_distinct_subscripts(struct emitter *emitter, const struct array *array)
{
    const struct shape *shape = &array->shape;
    int first = array->kind == ARRAY_ROWS, last = shape->count - 1;
    ir_value strides[NEST_MAX_DIMENSIONS], covered[NEST_MAX_DIMENSIONS];
    for (int d = first; d <= last && first < last; d++) {
        strides[d] = emit_checked_monomial(emitter, &shape->strides[d]);
        covered[d] = emit_checked_product(
            emitter, strides[d],
            emit_binary(emitter, IR_SUBTRACT,
                        emit_bound(emitter, &shape->ranges[d], UPPER, FIRST_COPY),
                        emit_bound(emitter, &shape->ranges[d], LOWER, FIRST_COPY)));
    }
    for (int d = first; d < last; d++) {
        ir_value below = add(emitter, covered[last], widest_bytes(emitter, array));
        for (int e = first; e < last; e++) {
            if (e == d || (e < d && is_surely_at_most(&shape->strides[d], &shape->strides[e])))
                continue;
            ir_value part = covered[e];
            if (!is_surely_at_most(&shape->strides[e], &shape->strides[d]))
                part = emit_operation(emitter, IR_SELECT, emitter->index_type,
                                      emit_binary(emitter, IR_LESS_EQUAL, strides[e], strides[d]),
                                      part, emit_index(emitter, 0));
            below = add(emitter, below, part);
        }
        emit_require(emitter, emit_binary(emitter, IR_LESS_EQUAL, below, strides[d]));
    }
}

bool check_involves_rows(const struct overlap_check *check)
{
    return check->written->kind == ARRAY_ROWS || (check->other && check->other->kind == ARRAY_ROWS);
}

static void require_apart(struct emitter *emitter, const struct overlap_check *check)
{
    struct interval a = interval_of_check(emitter, check->written, NO_VARIABLE);
    struct interval b = interval_of_check(emitter, check->other, check->loaded_variable);
    emit_require(emitter,
                 emit_binary(emitter, IR_OR, emit_binary(emitter, IR_LESS_EQUAL, a.end, b.start),
                             emit_binary(emitter, IR_LESS_EQUAL, b.end, a.start)));
}

void emit_overlap_checks(struct emitter *emitter, ir_value work)
{
    bool has_rows = false;
    vec_each (array, &emitter->nest->arrays) {
        has_rows |= (*array)->kind == ARRAY_ROWS;
        if ((*array)->written && array_is_in_memory(*array))
            require_distinct_subscripts(emitter, *array);
    }
    vec_each (check, &emitter->nest->overlap_checks)
        if (!check_involves_rows(check))
            require_apart(emitter, check);
    if (has_rows)
        emit_row_checks(emitter, work);
}
