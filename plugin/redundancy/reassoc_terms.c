/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes an expression apart into terms.  Like terms are merged on the way. */
#include "associative.h"
#include "reassoc.h"

/* Where the walk stands: what the value at hand is multiplied by, and how it was reached. */
struct position {
    uint64_t scale;
    ir_value factor;
    int depth;
    bool is_shared; /* something else uses it too */
};

static bool can_regroup(ir_type type)
{
    switch (ir_type_kind(type)) {
    case IR_INTEGER:
    case IR_BOOLEAN:
    case IR_POINTER:
        return ir_type_precision(type) <= 64 && !ir_type_overflow_traps(type);
    case IR_REAL:
        return ir_may_reassociate_reals();
    default:
        return false;
    }
}

/* The kind of expression that STMT can be part of. */
static enum ir_operation kind_of(ir_stmt stmt)
{
    if (!stmt || ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return IR_UNKNOWN;
    ir_type type = ir_value_type(ir_stmt_result(stmt));
    if (!can_regroup(type) || ir_stmt_memory_use(stmt) || ir_stmt_may_throw(stmt))
        return IR_UNKNOWN;
    enum ir_operation operation = ir_stmt_computation(stmt).operation;
    if (ir_type_kind(type) == IR_POINTER)
        return operation == IR_POINTER_ADD ? IR_ADD : IR_UNKNOWN;
    return associative_family(operation);
}

static ir_loop loop_of(ir_stmt stmt)
{
    return ir_block_loop(ir_stmt_block(stmt));
}

static bool ignores_sign(enum ir_operation operation)
{
    return operation != IR_MIN && operation != IR_MAX;
}

bool reassoc_is_root(ir_stmt stmt)
{
    enum ir_operation kind = kind_of(stmt);
    if (!kind)
        return false;
    ir_value value = ir_stmt_result(stmt);
    ir_stmt user = ir_name_only_user(value);
    while (user && ir_stmt_result(user) &&
           reassoc_source(ir_stmt_result(user), ignores_sign(kind)) == value) {
        value = ir_stmt_result(user);
        user = ir_name_only_user(value);
    }
    return kind_of(user) != kind || loop_of(user) != loop_of(stmt);
}

static bool is_real(const struct expression *expression)
{
    return ir_type_kind(expression->type) == IR_REAL;
}

static int rank_of(const struct expression *expression, ir_value value)
{
    return reassoc_name(expression->pass, value)->rank;
}

/* Whether VALUE is what the expression came to in the last iteration, or is used here alone. */
static bool is_accumulator(const struct expression *expression, ir_value value)
{
    ir_stmt phi = ir_value_definition(value);
    if (!phi || ir_stmt_kind(phi) != IR_STMT_PHI ||
        ir_stmt_block(phi) != ir_loop_header(expression->loop))
        return false;
    ir_edge back = ir_loop_back_edge(expression->loop);
    return ir_name_only_user(value) ||
           (back && ir_phi_argument(phi, back) == ir_stmt_result(expression->root));
}

/* NUMBER as a signed integer of the expression's precision. */
static int64_t wrap(const struct expression *expression, uint64_t number)
{
    int unused = is_real(expression) ? 0 : 64 - ir_type_precision(expression->type);
    return (int64_t)(number << unused) >> unused;
}

static void remove_term(struct expression *expression, struct operand *term)
{
    *term = expression->terms.items[--expression->terms.count];
}

/* x + x is 2 * x, x ^ x is nothing, and x & x is x.  But inf - inf is not 0. */
static bool merge_like_term(struct expression *expression, const struct operand *added)
{
    enum ir_operation operation = expression->operation;
    if (operation == IR_MULTIPLY || is_real(expression))
        return false;
    vec_each (term, &expression->terms) {
        if (term->value != added->value || term->factor != added->factor)
            continue;
        if (operation == IR_ADD)
            term->coefficient = wrap(expression, (uint64_t)term->coefficient + added->coefficient);
        if (term->coefficient == 0 || operation == IR_XOR)
            remove_term(expression, term);
        return true;
    }
    return false;
}

static void add_term(struct expression *expression, ir_value value, struct position at)
{
    int64_t number;
    if (expression->operation == IR_ADD && ir_value_as_integer(value, &number)) {
        if (at.factor)
            add_term(expression, at.factor, (struct position){.scale = at.scale * number});
        else
            expression->constant += at.scale * number;
        return;
    }
    bool is_sum = expression->operation == IR_ADD;
    struct operand term = {value, at.factor, is_sum ? wrap(expression, at.scale) : 1,
                           !at.is_shared && !at.factor && is_accumulator(expression, value)};
    expression->has_pinned_term |=
        ir_value_is_pinned(value) || (at.factor && ir_value_is_pinned(at.factor));
    if (term.is_accumulator && at.depth > expression->carried_depth)
        expression->carried_depth = at.depth;
    if (term.coefficient != 0 && !merge_like_term(expression, &term))
        vec_push(expression->pass->arena, &expression->terms, term);
}

/* Whether VALUE is computed by an operation of KIND, for this expression alone. */
static bool is_own_part(const struct expression *expression, ir_value value, enum ir_operation kind)
{
    ir_stmt definition = ir_value_definition(value);
    return kind_of(definition) == kind && loop_of(definition) == expression->loop &&
           ir_name_only_user(value);
}

/* A longer product has had its factors sorted, and stays whole. */
static bool is_own_simple_product(const struct expression *expression, ir_value value)
{
    if (expression->operation != IR_ADD || !is_own_part(expression, value, IR_MULTIPLY))
        return false;
    struct ir_computation product = ir_stmt_computation(ir_value_definition(value));
    return ir_value_is_constant(product.operands[1]) ||
           (!is_own_part(expression, product.operands[0], IR_MULTIPLY) &&
            !is_own_part(expression, product.operands[1], IR_MULTIPLY));
}

static bool has_room(struct expression *expression)
{
    expression->is_cut_short |= expression->stmts.count >= expression->pass->max_size;
    return !expression->is_cut_short;
}

static struct ir_computation absorb(struct expression *expression, ir_stmt stmt)
{
    ir_value result = ir_stmt_result(stmt);
    vec_push(expression->pass->arena, &expression->stmts, stmt);
    expression->cost += reassoc_weight(
        reassoc_level(expression->pass, expression->loop, rank_of(expression, result)));
    expression->leaves_signed_type |=
        ir_type_overflow_is_undefined(ir_value_type(result)) &&
        (expression->operation == IR_ADD || expression->operation == IR_MULTIPLY);
    return ir_stmt_computation(stmt);
}

static void add_value(struct expression *expression, ir_value value, struct position at);

static void add_product(struct expression *expression, ir_stmt stmt, struct position at)
{
    struct ir_computation product = absorb(expression, stmt);
    bool first_is_factor =
        rank_of(expression, product.operands[0]) < rank_of(expression, product.operands[1]);
    ir_value factor = product.operands[!first_is_factor];
    int64_t number;
    if (ir_value_as_integer(factor, &number))
        at.scale *= number;
    else
        at.factor = factor;
    at.depth++;
    at.is_shared = !expression->distributes;
    add_value(expression, product.operands[first_is_factor], at);
}

static void add_operands(struct expression *expression, ir_stmt stmt, struct position at)
{
    struct ir_computation computation = absorb(expression, stmt);
    at.depth++;
    for (int i = 0; i < computation.count; i++) {
        bool negates =
            computation.operation == IR_NEGATE || (computation.operation == IR_SUBTRACT && i == 1);
        struct position inner = at;
        inner.scale = negates ? -at.scale : at.scale;
        add_value(expression, computation.operands[i], inner);
    }
}

static void add_value(struct expression *expression, ir_value value, struct position at)
{
    bool changes_sign = ignores_sign(expression->operation);
    for (ir_value source; (source = reassoc_source(value, changes_sign)); value = source)
        at.is_shared |= !ir_name_only_user(value);

    if (!at.is_shared && is_own_part(expression, value, expression->operation) &&
        has_room(expression)) {
        add_operands(expression, ir_value_definition(value), at);
    } else if (!at.is_shared && !at.factor && is_own_simple_product(expression, value) &&
               has_room(expression)) {
        add_product(expression, ir_value_definition(value), at);
    } else if (ir_type_kind(ir_value_type(value)) == IR_POINTER) {
        expression->base = value;
        expression->has_pinned_term |= ir_value_is_pinned(value);
    } else {
        add_term(expression, value, at);
    }
}

struct expression reassoc_flatten(struct reassoc *pass, ir_stmt root, bool distributes)
{
    struct expression expression = {.pass = pass,
                                    .root = root,
                                    .loop = loop_of(root),
                                    .operation = kind_of(root),
                                    .type = ir_value_type(ir_stmt_result(root)),
                                    .distributes = distributes};
    if (expression.operation == IR_ADD || expression.operation == IR_MULTIPLY)
        expression.type = wrapping_type(expression.type);
    add_operands(&expression, root, (struct position){.scale = 1});
    expression.constant = wrap(&expression, expression.constant);
    vec_each (stmt, &expression.stmts)
        if (!ir_location_line(expression.location))
            expression.location = ir_stmt_location(*stmt);
    return expression;
}

static bool is_available(const struct expression *expression, ir_value value)
{
    if (reassoc_name(expression->pass, value)->is_removed)
        return false;
    ir_stmt definition = ir_value_definition(value);
    vec_each (stmt, &expression->stmts)
        if (*stmt == definition)
            return false;
    return ir_block_dominates(ir_stmt_block(definition), ir_stmt_block(expression->root));
}

/* The term that PAIRING combines with FIRST just as the expression does, if any. */
static struct operand *partner(struct expression *expression, const struct operand *first,
                               const struct pairing *pairing)
{
    bool subtracts = pairing->operation == IR_SUBTRACT && expression->operation == IR_ADD;
    if (pairing->operation != expression->operation && !subtracts)
        return NULL;
    uint64_t coefficient = subtracts ? -(uint64_t)first->coefficient : (uint64_t)first->coefficient;
    vec_each (term, &expression->terms)
        if (term != first && term->value == pairing->other && term->factor == first->factor &&
            (uint64_t)term->coefficient == coefficient && is_available(expression, pairing->result))
            return term;
    return NULL;
}

static bool reuse_pair(struct expression *expression)
{
    vec_each (first, &expression->terms) {
        const struct pairing *pairing = reassoc_name(expression->pass, first->value)->pairings;
        for (int i = 0; pairing && i < expression->pass->max_size; i++, pairing = pairing->older) {
            struct operand *second = partner(expression, first, pairing);
            if (second) {
                first->value = pairing->result;
                remove_term(expression, second);
                return true;
            }
        }
    }
    return false;
}

bool reassoc_reuse_pairs(struct expression *expression)
{
    vec_clone(expression->pass->arena, &expression->terms);
    bool reused = false;
    while (reuse_pair(expression))
        reused = true;
    return reused;
}
