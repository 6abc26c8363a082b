/* SPDX-License-Identifier: GPL-3.0-or-later */
/* constants.h. */
#include "constants.h"

#include "known_bits.h"
#include "weft/expression.h"

/* A counter would lose its bits one at a time.  After so many losses, a PHI keeps only those below
   its lowest unknown bit. */
enum { DESCENTS_BEFORE_WIDENING = 2 };

/* Gives the folder the constants of the operands: along one edge of a merge, if ALONG is set. */
struct evaluation {
    const struct constants *constants;
    const struct cases *along;
    int edge;
    const struct cases *seen; /* of some operand */
    bool is_early;            /* an operand has yet to learn of the edge */
};

static bool is_name(ir_value value)
{
    return ir_name_number(value) >= 0;
}

static ir_value operand_value(ir_value name, void *data)
{
    struct evaluation *evaluation = data;
    const struct cell *cell = cell_of(evaluation->constants, name);
    if (!cell->cases)
        return cell->constant ? cell->constant : name;
    evaluation->seen = cell->cases;
    if (!evaluation->along || evaluation->along->merge != cell->cases->merge)
        return name;
    ir_value constant = cell->cases->constants[evaluation->edge];
    evaluation->is_early |= !constant;
    return constant ? constant : name;
}

/* A statement is evaluated again only when its own operands change, so it may look no further. */
static struct ir_valuation valuation_of(struct evaluation *evaluation)
{
    return (struct ir_valuation){operand_value, evaluation, .follows_definitions = false};
}

static ir_value simplify(struct evaluation *evaluation, ir_stmt stmt)
{
    struct ir_valuation valuation = valuation_of(evaluation);
    return ir_simplify(stmt, &valuation);
}

ir_value constants_simplify(const struct constants *constants, ir_stmt stmt)
{
    return simplify(&(struct evaluation){.constants = constants}, stmt);
}

bool constants_take(const struct constants *constants, ir_edge edge)
{
    const struct constant_block *source = constant_block(constants, ir_edge_source(edge));
    return source->is_visited && (!source->taken || source->taken == edge);
}

static struct ir_bits bits_of(const struct constants *constants, ir_value value)
{
    if (!ir_type_has_bits(ir_value_type(value)))
        return NO_KNOWN_BITS;
    bool has_cell = is_name(value) && cell_of(constants, value)->state == CELL_DEFINED;
    return has_cell ? cell_of(constants, value)->bits : ir_value_bits(value);
}

static struct ir_bits computed_bits(const struct constants *constants, ir_stmt stmt)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    const ir_value *operands = computation.operands;
    if (computation.operation == IR_SELECT)
        return bits_of_either(bits_of(constants, operands[1]), bits_of(constants, operands[2]));
    if (computation.count < 1 || !ir_type_has_bits(ir_value_type(operands[0])))
        return NO_KNOWN_BITS;
    return bits_of_operation(computation.operation, ir_value_type(operands[0]),
                             bits_of(constants, operands[0]),
                             bits_of(constants, operands[computation.count - 1]));
}

static struct ir_bits address_bits(const struct constants *constants, ir_value address)
{
    int64_t offset;
    ir_value origin = ir_pointer_origin(address, &offset);
    if (!origin)
        return NO_KNOWN_BITS;
    return bits_of_operation(IR_POINTER_ADD, ir_value_type(address), bits_of(constants, origin),
                             (struct ir_bits){offset / 8, 0});
}

static struct ir_bits statement_bits(const struct constants *constants, ir_stmt stmt)
{
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_OPERATION:
        return computed_bits(constants, stmt);
    case IR_STMT_ADDRESS:
        return address_bits(constants, ir_stmt_result(stmt));
    case IR_STMT_CALL:
        return ir_call_bits(stmt);
    default:
        return NO_KNOWN_BITS;
    }
}

/* Whether the constants that are there are all one, which is then in COMMON. */
static bool cases_agree(const struct cases *cases, ir_value *common)
{
    *common = NULL;
    for (int i = 0; i < ir_block_predecessor_count(cases->merge); i++) {
        ir_value constant = cases->constants[i];
        if (constant && *common && !ir_operands_match(constant, *common))
            return false;
        *common = constant ? constant : *common;
    }
    return *common != NULL;
}

static struct cases *new_cases(const struct constants *constants, ir_block merge)
{
    struct cases *cases = arena_new(constants->arena, struct cases);
    cases->merge = merge;
    cases->constants = arena_array(constants->arena, ir_value, ir_block_predecessor_count(merge));
    return cases;
}

/* STMT along each edge of the merge of MODEL; null unless that gives constants. */
static const struct cases *statement_cases(const struct constants *constants, ir_stmt stmt,
                                           const struct cases *model)
{
    struct cases *cases = new_cases(constants, model->merge);
    for (int i = 0; i < ir_block_predecessor_count(model->merge); i++) {
        if (!model->constants[i])
            continue;
        struct evaluation evaluation = {.constants = constants, .along = model, .edge = i};
        ir_value value = simplify(&evaluation, stmt);
        if (evaluation.is_early)
            continue;
        if (!value || is_name(value))
            return NULL;
        cases->constants[i] = value;
    }
    return cases;
}

static struct cell evaluate_statement(const struct constants *constants, ir_stmt stmt)
{
    struct cell cell = {.state = CELL_DEFINED, .bits = NO_KNOWN_BITS};
    struct evaluation evaluation = {.constants = constants};
    ir_value value = ir_stmt_ends_block(stmt) ? NULL : simplify(&evaluation, stmt);
    if (value && !is_name(value)) {
        cell.constant = value;
        return cell;
    }
    cell.was_identity = value != NULL;
    if (evaluation.seen)
        cell.cases = statement_cases(constants, stmt, evaluation.seen);
    if (cell.cases && cases_agree(cell.cases, &value))
        return (struct cell){.state = CELL_DEFINED, .constant = value};
    if (ir_type_has_bits(ir_value_type(ir_stmt_result(stmt))))
        cell.bits = statement_bits(constants, stmt);
    return cell;
}

static ir_value constant_of(const struct constants *constants, ir_value value)
{
    return is_name(value) ? cell_of(constants, value)->constant : value;
}

static bool is_undefined(const struct constants *constants, ir_value value)
{
    if (!ir_value_definition(value))
        return ir_value_is_undefined(value);
    return cell_of(constants, value)->state == CELL_UNDEFINED;
}

static const struct cases *phi_cases(const struct constants *constants, ir_stmt phi)
{
    ir_block merge = ir_stmt_block(phi);
    if (ir_block_predecessor_count(merge) > constants->max_cases)
        return NULL;
    struct cases *cases = NULL;
    for (int i = 0; i < ir_block_predecessor_count(merge); i++) {
        ir_edge edge = ir_block_predecessor(merge, i);
        if (!constants_take(constants, edge))
            continue;
        ir_value constant = constant_of(constants, ir_phi_argument(phi, edge));
        if (!constant)
            return NULL;
        cases = cases ? cases : new_cases(constants, merge);
        cases->constants[i] = constant;
    }
    return cases;
}

static void meet_argument(const struct constants *constants, struct cell *cell, ir_value argument)
{
    ir_value constant = constant_of(constants, argument);
    struct ir_bits bits = bits_of(constants, argument);
    if (cell->state == CELL_UNDEFINED) {
        *cell = (struct cell){.state = CELL_DEFINED, .constant = constant, .bits = bits};
        return;
    }
    if (cell->constant && !(constant && ir_operands_match(constant, cell->constant)))
        cell->constant = NULL;
    cell->bits = bits_of_either(cell->bits, bits);
}

static struct cell evaluate_phi(const struct constants *constants, ir_stmt phi)
{
    ir_block merge = ir_stmt_block(phi);
    struct cell cell = {.state = CELL_UNDEFINED};
    for (int i = 0; i < ir_block_predecessor_count(merge); i++) {
        ir_edge edge = ir_block_predecessor(merge, i);
        if (constants_take(constants, edge) && !is_undefined(constants, ir_phi_argument(phi, edge)))
            meet_argument(constants, &cell, ir_phi_argument(phi, edge));
    }
    if (cell.state == CELL_DEFINED && !cell.constant)
        cell.cases = phi_cases(constants, phi);
    return cell;
}

/* Makes the constant and the bits of CELL agree, with each other and with what GCC knows. */
static void reconcile(struct cell *cell, ir_value name)
{
    ir_type type = ir_value_type(name);
    if (!ir_type_has_bits(type)) {
        cell->bits = NO_KNOWN_BITS;
        return;
    }
    cell->bits = cell->constant ? ir_value_bits(cell->constant)
                                : bits_of_both(cell->bits, ir_value_bits(name));
    cell->bits = bits_in_type(cell->bits, type);
    if (!cell->constant && !cell->bits.unknown) {
        cell->constant = ir_integer(type, cell->bits.value);
        cell->cases = NULL;
    }
}

/* Keeps CELL below OLD, so that the propagation ends. */
static void descend(struct cell *cell, const struct cell *old, ir_value name)
{
    if (!old->constant && !old->cases)
        cell->cases = NULL;
    if (cell->constant && !(old->constant && ir_operands_match(cell->constant, old->constant)))
        cell->constant = NULL;
    cell->was_identity |= old->was_identity;
    cell->bits = bits_of_either(cell->bits, old->bits);
    cell->descents = old->descents + (cell->bits.unknown != old->bits.unknown);
    if (cell->descents > old->descents && cell->descents >= DESCENTS_BEFORE_WIDENING &&
        ir_stmt_is_phi(ir_value_definition(name))) {
        struct ir_bits widened = {cell->bits.value, cell->bits.unknown | -cell->bits.unknown};
        cell->bits = bits_in_type(widened, ir_value_type(name));
    }
}

static bool cases_match(const struct cases *a, const struct cases *b)
{
    if (!a || !b || a->merge != b->merge)
        return a == b;
    for (int i = 0; i < ir_block_predecessor_count(a->merge); i++) {
        ir_value first = a->constants[i], second = b->constants[i];
        if (first && second ? !ir_operands_match(first, second) : first != second)
            return false;
    }
    return true;
}

bool constants_update(struct constants *constants, ir_value name)
{
    if (ir_value_is_pinned(name))
        return false;
    ir_stmt stmt = ir_value_definition(name);
    struct cell old = *cell_of(constants, name);
    struct cell cell =
        ir_stmt_is_phi(stmt) ? evaluate_phi(constants, stmt) : evaluate_statement(constants, stmt);
    if (cell.state == CELL_DEFINED)
        reconcile(&cell, name);
    if (old.state == CELL_DEFINED)
        descend(&cell, &old, name);
    *cell_of(constants, name) = cell;
    return cell.state != old.state || !cell.constant != !old.constant ||
           !cases_match(cell.cases, old.cases) || cell.bits.unknown != old.bits.unknown;
}

static ir_edge decide_by_cases(const struct constants *constants, ir_stmt last,
                               const struct cases *model)
{
    ir_edge common = NULL;
    for (int i = 0; i < ir_block_predecessor_count(model->merge); i++) {
        if (!model->constants[i])
            continue;
        struct evaluation evaluation = {.constants = constants, .along = model, .edge = i};
        struct ir_valuation valuation = valuation_of(&evaluation);
        ir_edge taken = ir_taken_edge(last, &valuation);
        if (evaluation.is_early)
            continue;
        if (!taken || (common && taken != common))
            return NULL;
        common = taken;
    }
    return common;
}

static ir_edge decide_by_bits(const struct constants *constants, ir_stmt branch)
{
    struct ir_bits outcome = computed_bits(constants, branch);
    if (outcome.unknown)
        return NULL;
    ir_edge first = ir_block_successor(ir_stmt_block(branch), 0);
    bool takes_first = ir_edge_is_true(first) == (outcome.value != 0);
    return takes_first ? first : ir_block_successor(ir_stmt_block(branch), 1);
}

ir_edge constants_decide(const struct constants *constants, ir_stmt last)
{
    struct evaluation evaluation = {.constants = constants};
    struct ir_valuation valuation = valuation_of(&evaluation);
    ir_edge taken = ir_taken_edge(last, &valuation);
    if (!taken && evaluation.seen)
        taken = decide_by_cases(constants, last, evaluation.seen);
    if (!taken && ir_stmt_kind(last) == IR_STMT_BRANCH)
        taken = decide_by_bits(constants, last);
    return taken;
}
