/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/induction.h: lifting a loop's body into a DAG, and the questions about it.

   In SSA form a name labels one node, so composition along a path is just looking the operands up,
   and the meet is taken at PHIs.  A name is lifted at each width at which it is used: where
   overflow is undefined, "(long)(i + 1)" is "(long)i + 1", and "(long)i" is a variable too. */
#include "induction_model.h"

/* Definitions followed at once.  Statements are lifted in order, so few chains are long. */
enum { MAX_DEPTH = 200 };

/* The label of loads, calls and whatever else the DAG does not interpret. */
static const struct signature opaque = {.operation = IR_UNKNOWN};

int induction_width(ir_value value)
{
    ir_type type = ir_value_type(value);
    enum ir_type_kind kind = ir_type_kind(type);
    if (kind != IR_INTEGER && kind != IR_POINTER)
        return 0;
    int bits = ir_type_precision(type);
    return bits == 8 || bits == 16 || bits == 32 || bits == 64 ? bits : 0;
}

static struct pointer_map *nodes_of_width(struct induction *induction, int bits)
{
    return &induction->nodes[bits == 0 ? 0 : __builtin_ctz(bits) - 2];
}

static dag_ref lift(struct induction *induction, ir_value value, int bits);

static dag_ref lift_whole(struct induction *induction, ir_value value)
{
    return lift(induction, value, induction_width(value));
}

static dag_ref anything(struct induction *induction, int bits)
{
    return dag_unknown(induction->dag, bits, UINT64_MAX);
}

/* Operations */

static bool signatures_match(const struct signature *a, const struct signature *b)
{
    bool match = a->operation == b->operation && ir_types_match(a->result, b->result);
    for (int i = 0; match && i < a->count; i++)
        match = ir_types_match(a->operands[i], b->operands[i]);
    return match;
}

static bool is_associative(enum ir_operation operation)
{
    return operation == IR_ADD || operation == IR_MULTIPLY || operation == IR_MIN ||
           operation == IR_MAX || operation == IR_AND || operation == IR_OR || operation == IR_XOR;
}

static const struct signature *signature_of(struct induction *induction, ir_type result,
                                            const struct ir_computation *computation)
{
    struct signature wanted = {.base = {is_associative(computation->operation)},
                               .operation = computation->operation,
                               .count = computation->count,
                               .result = result};
    for (int i = 0; i < computation->count; i++)
        wanted.operands[i] = ir_value_type(computation->operands[i]);
    vec_each (known, &induction->signatures)
        if (signatures_match(*known, &wanted))
            return *known;
    vec_push(induction->arena, &induction->signatures,
             arena_copy(induction->arena, &wanted, sizeof wanted));
    return vec_last(&induction->signatures);
}

static dag_ref lift_conversion(struct induction *induction, ir_value value, int bits)
{
    struct ir_computation conversion = {IR_CONVERT, 1, {value}};
    const struct signature *label =
        signature_of(induction, ir_integer_type(bits, true), &conversion);
    dag_ref whole = lift_whole(induction, value);
    return dag_operation(induction->dag, bits, &label->base, NULL, 1, &whole);
}

static dag_ref lift_opaque(struct induction *induction, ir_stmt stmt, int bits)
{
    ir_value_list uses = ir_stmt_uses(induction->arena, stmt);
    dag_ref *operands = arena_array(induction->arena, dag_ref, uses.count);
    for (int i = 0; i < uses.count; i++)
        operands[i] = lift_whole(induction, uses.items[i]);
    /* An asm has many results. */
    if (!ir_stmt_result(stmt))
        return anything(induction, bits);
    return dag_operation(induction->dag, bits, &opaque.base, stmt, uses.count, operands);
}

static bool overflows_like_a_sum(enum ir_operation operation)
{
    return operation == IR_ADD || operation == IR_SUBTRACT || operation == IR_MULTIPLY ||
           operation == IR_NEGATE;
}

/* Whether it may be computed before the loop just as it stands. */
static bool is_movable(ir_stmt stmt, const struct signature *label)
{
    enum ir_type_kind kind = ir_type_kind(label->result);
    bool may_overflow = overflows_like_a_sum(label->operation) || label->operation == IR_ABS ||
                        label->operation == IR_POINTER_SUBTRACT;
    return (kind == IR_INTEGER || kind == IR_BOOLEAN) && !may_overflow && !ir_stmt_may_trap(stmt);
}

static dag_ref lift_operation(struct induction *induction, ir_stmt stmt, int bits)
{
    struct ir_computation computation = ir_stmt_computation(stmt), comparison;
    if (ir_embedded_comparison(computation.operands[0], &comparison))
        return lift_opaque(induction, stmt, bits);
    if (computation.operation == IR_COPY)
        return lift(induction, computation.operands[0], bits);
    const struct signature *label =
        signature_of(induction, ir_value_type(ir_stmt_result(stmt)), &computation);
    dag_ref operands[IR_MAX_OPERANDS];
    for (int i = 0; i < computation.count; i++)
        operands[i] = lift_whole(induction, computation.operands[i]);
    return dag_operation(induction->dag, bits, &label->base, is_movable(stmt, label) ? NULL : stmt,
                         computation.count, operands);
}

/* Whether the result at a width of BITS follows from the operands at that width. */
static bool is_exact_at(const struct ir_computation *computation, ir_type type, int bits)
{
    if (bits <= ir_type_precision(type))
        return true;
    if (computation->operation == IR_CONVERT || computation->operation == IR_COPY)
        return ir_type_includes(type, ir_value_type(computation->operands[0]));
    return overflows_like_a_sum(computation->operation) && ir_type_overflow_is_undefined(type);
}

/* Null unless STMT is an operation of the ring of integers. */
static dag_ref lift_arithmetic(struct induction *induction, ir_stmt stmt, int bits)
{
    struct dag *dag = induction->dag;
    struct ir_computation computation = ir_stmt_computation(stmt);
    ir_type type = ir_value_type(ir_stmt_result(stmt));
    ir_value a = computation.operands[0], b = computation.operands[1];
    int64_t shift;
    if (!induction_width(a) || !is_exact_at(&computation, type, bits) || ir_stmt_may_trap(stmt))
        return NULL;
    switch (computation.operation) {
    case IR_COPY:
    case IR_CONVERT:
        return lift(induction, a, bits);
    case IR_ADD:
    case IR_POINTER_ADD:
    case IR_SUBTRACT:
    case IR_POINTER_SUBTRACT: {
        bool adds = computation.operation == IR_ADD || computation.operation == IR_POINTER_ADD;
        dag_ref first = lift(induction, a, bits);
        return dag_add(dag, first, adds ? 1 : -1, lift(induction, b, bits));
    }
    case IR_MULTIPLY: {
        dag_ref first = lift(induction, a, bits);
        return dag_multiply(dag, first, lift(induction, b, bits));
    }
    case IR_NEGATE:
    case IR_NOT: {
        dag_ref first = dag_constant(dag, bits, computation.operation == IR_NOT ? -1 : 0);
        return dag_add(dag, first, -1, lift(induction, a, bits));
    }
    case IR_SHIFT_LEFT: {
        if (!ir_value_as_integer(b, &shift) || shift < 0 || shift >= bits)
            return NULL;
        dag_ref zero = dag_constant(dag, bits, 0);
        return dag_add(dag, zero, (uint64_t)1 << shift, lift(induction, a, bits));
    }
    default:
        return NULL;
    }
}

/* PHIs */

static dag_ref lift_variable(struct induction *induction, ir_stmt phi, int bits)
{
    if (induction->variables.count == DAG_MAX_VARIABLES)
        return anything(induction, bits);
    vec_push(induction->arena, &induction->variables, ((struct loop_variable){phi, bits}));
    return dag_entry(induction->dag, bits, induction->variables.count - 1);
}

static dag_ref lift_join(struct induction *induction, ir_stmt phi, int bits)
{
    ir_block block = ir_stmt_block(phi);
    dag_ref met = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        dag_ref node = lift(induction, ir_phi_argument(phi, ir_block_predecessor(block, i)), bits);
        met = met ? dag_choose(induction->dag, block, i, met, node) : node;
    }
    return met;
}

/* Values */

static dag_ref lift_definition(struct induction *induction, ir_value name, int bits)
{
    ir_stmt stmt = ir_value_definition(name);
    ir_block block = ir_stmt_block(stmt);
    if (ir_block_loop(block) != induction->loop)
        return anything(induction, bits);
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    if (kind == IR_STMT_PHI)
        return block == ir_loop_header(induction->loop) ? lift_variable(induction, stmt, bits)
                                                        : lift_join(induction, stmt, bits);
    bool is_operation = kind == IR_STMT_OPERATION;
    dag_ref polynomial = is_operation && bits ? lift_arithmetic(induction, stmt, bits) : NULL;
    if (polynomial)
        return polynomial;
    if (bits != induction_width(name))
        return lift_conversion(induction, name, bits);
    return is_operation ? lift_operation(induction, stmt, bits)
                        : lift_opaque(induction, stmt, bits);
}

static dag_ref lift_anew(struct induction *induction, ir_value value, int bits)
{
    int64_t integer;
    if (bits && ir_value_as_integer(value, &integer))
        return dag_constant(induction->dag, bits, integer);
    if (ir_value_is_pinned(value) || ir_value_is_undefined(value))
        return dag_unknown(induction->dag, bits, 0);
    if (!ir_loop_is_outside(induction->loop, value))
        return induction->depth < MAX_DEPTH ? lift_definition(induction, value, bits)
                                            : anything(induction, bits);
    return bits == induction_width(value) ? dag_symbol(induction->dag, bits, value)
                                          : lift_conversion(induction, value, bits);
}

/* VALUE converted to BITS.  Whatever reaches it again by an irreducible cycle finds it unknown. */
static dag_ref lift(struct induction *induction, ir_value value, int bits)
{
    struct pointer_map *nodes = nodes_of_width(induction, bits);
    void *known = pointer_map_get(nodes, value);
    if (known)
        return known == induction ? anything(induction, bits) : known;
    pointer_map_put(induction->arena, nodes, value, induction);
    induction->depth++;
    dag_ref node = lift_anew(induction, value, bits);
    induction->depth--;
    pointer_map_put(induction->arena, nodes, value, (void *)node);
    return node;
}

static void lift_stmt(struct induction *induction, ir_stmt stmt)
{
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    ir_value result = ir_stmt_result(stmt);
    if (result) {
        vec_push(induction->arena, &induction->names, result);
        lift_whole(induction, result);
    }
    if (kind == IR_STMT_PHI || kind == IR_STMT_OPERATION)
        return;
    ir_value_list uses = ir_stmt_uses(induction->arena, stmt);
    vec_each (use, &uses)
        induction->observed |= lift_whole(induction, *use)->reads;
}

static void lift_block(struct induction *induction, ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        lift_stmt(induction, phi);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        lift_stmt(induction, stmt);
}

/* Lifting a variable's next value may add variables. */
static struct dag_transfer lift_edge(struct induction *induction, ir_edge edge)
{
    struct dag_transfer transfer = dag_new_transfer(induction->dag, DAG_MAX_VARIABLES);
    for (int i = 0; i < induction->variables.count; i++) {
        struct loop_variable variable = induction->variables.items[i];
        transfer.values[i] = lift(induction, ir_phi_argument(variable.phi, edge), variable.bits);
    }
    transfer.count = induction->variables.count;
    return transfer;
}

static void observe_across_variables(struct induction *induction)
{
    const struct loop_variable *variables = induction->variables.items;
    for (int reader = 0; reader < induction->variables.count; reader++)
        for (int i = 0; i < induction->variables.count; i++)
            if (variables[i].phi != variables[reader].phi)
                induction->observed |= induction->closed.ancestors[reader] & (uint64_t)1 << i;
}

struct induction *induction_analyze(struct arena *arena, ir_loop loop)
{
    struct induction *induction = arena_new(arena, struct induction);
    *induction = (struct induction){.arena = arena, .loop = loop, .dag = dag_create(arena)};
    ir_block_list blocks = ir_loop_blocks(arena, loop);
    vec_each (block, &blocks)
        if (ir_block_loop(*block) == loop)
            lift_block(induction, *block);
    struct dag_transfer body = lift_edge(induction, ir_loop_back_edge(loop));
    struct dag_transfer start = lift_edge(induction, ir_loop_entry(loop));
    induction->closed = dag_close_loop(induction->dag, &start, &body);
    observe_across_variables(induction);
    return induction;
}

/* Questions */

static dag_ref node_of(struct induction *induction, ir_value value)
{
    if (ir_loop_is_outside(induction->loop, value))
        return lift_whole(induction, value);
    return pointer_map_get(nodes_of_width(induction, induction_width(value)), value);
}

bool induction_progression(struct induction *induction, ir_value value,
                           struct dag_progression *progression)
{
    dag_ref node = node_of(induction, value);
    return node && dag_progression(induction->dag, &induction->closed, node, progression);
}

bool induction_is_invariant(struct induction *induction, ir_value value)
{
    struct dag_progression progression;
    return induction_progression(induction, value, &progression) && !progression.step;
}

bool induction_is_variable(struct induction *induction, ir_value value)
{
    struct dag_progression progression;
    return induction_progression(induction, value, &progression) && progression.step;
}

static bool read_constant(dag_ref node, int64_t *constant)
{
    if (dag_is_constant(node))
        *constant = dag_signed(node->bits, node->constant);
    return dag_is_constant(node);
}

bool induction_constant_step(struct induction *induction, ir_value value, int64_t *step)
{
    struct dag_progression progression;
    return induction_progression(induction, value, &progression) && progression.step &&
           read_constant(progression.step, step);
}

bool induction_constant_distance(struct induction *induction, ir_value from, ir_value to,
                                 int64_t *distance)
{
    struct dag_progression a, b;
    if (!induction_width(from) || induction_width(from) != induction_width(to) ||
        !induction_progression(induction, from, &a) || !induction_progression(induction, to, &b) ||
        a.step != b.step)
        return false;
    return read_constant(dag_add(induction->dag, b.start, -1, a.start), distance);
}

enum dag_role induction_role(struct induction *induction, int variable)
{
    enum dag_role role = dag_role(induction->dag, &induction->closed, variable);
    bool is_observed = induction->observed >> variable & 1;
    return role == DAG_REDUCTION && is_observed ? DAG_RECURRENCE : role;
}

bool induction_is_recurrence(struct induction *induction, ir_stmt phi)
{
    dag_ref node = node_of(induction, ir_stmt_result(phi));
    return node->kind != DAG_ENTRY || induction_role(induction, node->index) == DAG_RECURRENCE;
}

bool induction_is_self_dependent(struct induction *induction, ir_value name)
{
    dag_ref node = node_of(induction, name);
    return node && dag_is_self_dependent(induction->dag, &induction->closed, node);
}
