/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A set is tested in pieces, or with one bit of a mask for each value; or its complement is. */
#include "range_code.h"
#include "weft/arithmetic.h"

/* Holds if ((x - LOW) & ~HOLE) <= LENGTH.  A HOLE of one bit makes it two ranges. */
struct piece {
    uint64_t low, length, hole;
};

struct plan {
    VEC(struct piece) pieces;
    uint64_t mask; /* if not zero, the members of the only piece */
    bool is_inverted;
    int cost;
};

enum { MASK_TEST_COST = 6 };

static bool is_half_line(const struct piece *piece, uint64_t last)
{
    uint64_t sign = last / 2 + 1;
    return piece->low % sign == 0 || (piece->low + piece->length + 1) % sign == 0;
}

static bool needs_offset(const struct piece *piece, uint64_t last)
{
    if (piece->hole)
        return piece->length || (piece->low & piece->hole);
    return piece->length && !is_half_line(piece, last);
}

static bool joins_as_twin(struct piece *piece, struct span span)
{
    uint64_t distance = span.low - piece->low;
    if (piece->hole || piece->length != span.high - span.low || (distance & (distance - 1)))
        return false;
    piece->hole = distance;
    return true;
}

static void add_piece(struct arena *arena, struct plan *plan, struct span span)
{
    vec_each (piece, &plan->pieces)
        if (joins_as_twin(piece, span))
            return;
    vec_push(arena, &plan->pieces, ((struct piece){span.low, span.high - span.low, 0}));
}

static struct plan plan_pieces(struct arena *arena, struct value_set set)
{
    struct plan plan = {.cost = -1};
    vec_each (span, &set.spans)
        add_piece(arena, &plan, *span);
    vec_each (piece, &plan.pieces)
        plan.cost += 2 + needs_offset(piece, set.last) + (piece->hole != 0);
    return plan;
}

static struct plan plan_set(struct arena *arena, struct value_set set)
{
    struct plan plan = plan_pieces(arena, set);
    if (plan.cost <= MASK_TEST_COST)
        return plan;
    uint64_t low = set.spans.items[0].low, high = vec_last(&set.spans).high;
    if (high - low >= 64)
        return plan;
    low = high < 64 ? 0 : low;
    plan = (struct plan){.cost = MASK_TEST_COST};
    vec_push(arena, &plan.pieces, ((struct piece){low, high - low, 0}));
    for (uint64_t bit = 0; bit <= high - low; bit++)
        plan.mask |= (uint64_t)value_set_contains(set, low + bit) << bit;
    return plan;
}

/* A range that wraps around has a complement that does not. */
static struct plan plan_test(struct arena *arena, struct value_set set)
{
    struct plan direct = plan_set(arena, set);
    struct plan inverse = plan_set(arena, value_set_complement(arena, set));
    inverse.is_inverted = true;
    return inverse.cost < direct.cost ? inverse : direct;
}

int range_code_cost(struct arena *arena, const struct value_test *test)
{
    int cost = plan_test(arena, test->set).cost;
    return cost < 0 ? 0 : cost;
}

static ir_value with_constant(struct ir_builder *builder, enum ir_operation operation,
                              ir_value value, uint64_t constant)
{
    return ir_build_binary(builder, operation, value,
                           ir_integer(ir_value_type(value), (int64_t)constant));
}

static ir_value as_integer(struct ir_builder *builder, ir_value value, bool is_unsigned)
{
    return ir_build_convert(
        builder, ir_integer_type(ir_type_precision(ir_value_type(value)), is_unsigned), value);
}

static ir_value emit_half_line(struct ir_builder *builder, const struct value_test *test,
                               const struct piece *piece, bool is_inverted)
{
    uint64_t sign = test->set.last / 2 + 1, high = piece->low + piece->length;
    if (piece->low % sign == 0)
        return with_constant(builder, is_inverted ? IR_GREATER : IR_LESS_EQUAL,
                             as_integer(builder, test->subject, piece->low == 0), high);
    return with_constant(builder, is_inverted ? IR_LESS : IR_GREATER_EQUAL,
                         as_integer(builder, test->subject, high == test->set.last), piece->low);
}

static ir_value emit_piece(struct ir_builder *builder, const struct value_test *test,
                           const struct piece *piece, bool is_inverted)
{
    bool is_offset = needs_offset(piece, test->set.last);
    if (piece->length && !is_offset)
        return emit_half_line(builder, test, piece, is_inverted);
    ir_value value = test->subject;
    if (is_offset)
        value = with_constant(builder, IR_ADD, as_integer(builder, value, true), -piece->low);
    if (piece->hole)
        value = with_constant(builder, IR_AND, value, ~piece->hole);
    if (piece->length)
        return with_constant(builder, is_inverted ? IR_GREATER : IR_LESS_EQUAL, value,
                             piece->length);
    return with_constant(builder, is_inverted ? IR_NOT_EQUAL : IR_EQUAL, value,
                         is_offset ? 0 : piece->low);
}

static ir_value emit_mask_test(struct ir_builder *builder, const struct value_test *test,
                               const struct plan *plan)
{
    const struct piece *piece = &plan->pieces.items[0];
    ir_type word = ir_integer_type(64, true);
    ir_value index =
        with_constant(builder, IR_ADD, as_integer(builder, test->subject, true), -piece->low);
    ir_value shift = with_constant(
        builder, IR_AND, ir_build_convert(builder, ir_integer_type(32, false), index), 63);
    ir_value bits =
        ir_build_binary(builder, IR_SHIFT_RIGHT, ir_integer(word, (int64_t)plan->mask), shift);
    ir_value is_member = ir_build_binary(
        builder, IR_AND,
        with_constant(builder, IR_NOT_EQUAL, with_constant(builder, IR_AND, bits, 1), 0),
        with_constant(builder, IR_LESS_EQUAL, index, piece->length));
    return plan->is_inverted ? with_constant(builder, IR_EQUAL, is_member, 0) : is_member;
}

ir_value range_code_emit(struct arena *arena, struct ir_builder *builder,
                         const struct value_test *test)
{
    struct plan plan = plan_test(arena, test->set);
    if (plan.mask)
        return emit_mask_test(builder, test, &plan);
    ir_value holds = NULL;
    vec_each (piece, &plan.pieces) {
        ir_value next = emit_piece(builder, test, piece, plan.is_inverted);
        holds =
            holds ? ir_build_binary(builder, plan.is_inverted ? IR_AND : IR_OR, holds, next) : next;
    }
    return holds ? holds : ir_integer(ir_boolean_type(), plan.is_inverted);
}
