/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A comparison with an integer narrows the set of a name's values.  Any other is remembered as the
   outcomes that it leaves possible. */
#include "facts.h"

enum { IS_LESS = 1, IS_EQUAL = 2, IS_GREATER = 4, IS_UNORDERED = 8, ANY_OUTCOME = 15 };

struct relation {
    ir_value other;
    unsigned outcomes;
    bool signals; /* it has raised the exception flag, if the two are unordered */
    const struct relation *older;
};

struct facts facts_create(struct pass_context *context, const struct cfg *cfg)
{
    struct arena *arena = pass_arena(context);
    return (struct facts){.arena = arena,
                          .cfg = cfg,
                          .reach = pass_param(context, PARAM_MAX_LOOKBACK),
                          .names = arena_array(arena, struct name_facts, ir_name_limit())};
}

int facts_mark(const struct facts *facts)
{
    return facts->trail.count;
}

void facts_restore(struct facts *facts, int mark)
{
    for (; facts->trail.count > mark; facts->trail.count--)
        facts->names[vec_last(&facts->trail).name] = vec_last(&facts->trail).facts;
}

struct name_facts *facts_suppose(struct facts *facts, ir_value name)
{
    int number = ir_name_number(name);
    vec_push(facts->arena, &facts->trail, ((struct earlier_facts){number, facts->names[number]}));
    return &facts->names[number];
}

static struct name_facts facts_of(const struct facts *facts, ir_value value)
{
    int number = ir_name_number(value);
    return number < 0 ? (struct name_facts){0} : facts->names[number];
}

static ir_value representative(const struct facts *facts, ir_value value)
{
    ir_value equal = facts_of(facts, value).equal;
    return equal ? equal : value;
}

ir_value facts_value(const struct facts *facts, ir_value value)
{
    value = representative(facts, value);
    const struct value_set *set = facts_of(facts, value).set;
    if (!set || set->spans.count != 1 || set->spans.items->low != set->spans.items->high)
        return value;
    /* An address that is only a number has lost what it points to. */
    bool is_address = ir_type_kind(ir_value_type(value)) == IR_POINTER && set->spans.items->low;
    return is_address ? value : ir_integer(ir_value_type(value), (int64_t)set->spans.items->low);
}

static unsigned outcomes_of(enum ir_operation comparison)
{
    static const unsigned outcomes[] = {
        [IR_LESS] = IS_LESS,
        [IR_LESS_EQUAL] = IS_LESS | IS_EQUAL,
        [IR_GREATER] = IS_GREATER,
        [IR_GREATER_EQUAL] = IS_GREATER | IS_EQUAL,
        [IR_EQUAL] = IS_EQUAL,
        [IR_NOT_EQUAL] = IS_LESS | IS_GREATER | IS_UNORDERED,
        [IR_UNORDERED] = IS_UNORDERED,
        [IR_ORDERED] = IS_LESS | IS_EQUAL | IS_GREATER,
        [IR_UNORDERED_LESS] = IS_UNORDERED | IS_LESS,
        [IR_UNORDERED_LESS_EQUAL] = IS_UNORDERED | IS_LESS | IS_EQUAL,
        [IR_UNORDERED_GREATER] = IS_UNORDERED | IS_GREATER,
        [IR_UNORDERED_GREATER_EQUAL] = IS_UNORDERED | IS_GREATER | IS_EQUAL,
        [IR_UNORDERED_EQUAL] = IS_UNORDERED | IS_EQUAL,
        [IR_LESS_OR_GREATER] = IS_LESS | IS_GREATER,
    };
    return outcomes[comparison];
}

static unsigned mirror(unsigned outcomes)
{
    return (outcomes & (IS_EQUAL | IS_UNORDERED)) | (outcomes & IS_LESS ? IS_GREATER : 0) |
           (outcomes & IS_GREATER ? IS_LESS : 0);
}

static bool signals(const struct ir_computation *comparison)
{
    return ir_operation_may_trap(comparison->operation, ir_value_type(comparison->operands[0]),
                                 NULL);
}

static struct ir_computation with_values(const struct facts *facts,
                                         struct ir_computation comparison)
{
    comparison.operands[0] = representative(facts, comparison.operands[0]);
    comparison.operands[1] = facts_value(facts, comparison.operands[1]);
    return comparison;
}

/* What defines a truth value, if that is an operation. */
static struct ir_computation logic_of(ir_value value)
{
    ir_stmt stmt = ir_value_definition(value);
    if (!stmt || ir_type_kind(ir_value_type(value)) != IR_BOOLEAN ||
        ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return (struct ir_computation){0};
    return ir_stmt_computation(stmt);
}

/* Assuming */

static void assume_comparison(struct facts *facts, struct ir_computation comparison, bool holds,
                              int *steps);

static void assume_logic(struct facts *facts, ir_value truth, bool holds, int *steps)
{
    struct ir_computation logic = logic_of(truth);
    if (ir_is_comparison(logic.operation))
        assume_comparison(facts, logic, holds, steps);
    for (int i = 0; i < 2 && logic.operation == (holds ? IR_AND : IR_OR); i++) {
        struct ir_computation part = {
            IR_NOT_EQUAL, 2, {logic.operands[i], ir_zero(ir_value_type(truth))}};
        assume_comparison(facts, part, holds, steps);
    }
}

static void assume_test(struct facts *facts, struct value_test test, int *steps)
{
    do {
        test.subject = representative(facts, test.subject);
        if (ir_name_number(test.subject) < 0 || --*steps < 0)
            return;
        const struct value_set *known = facts_of(facts, test.subject).set;
        struct value_set set =
            known ? value_set_intersect(facts->arena, *known, test.set) : test.set;
        if (set.spans.count > facts->reach)
            set = test.set;
        facts_suppose(facts, test.subject)->set = arena_copy(facts->arena, &set, sizeof set);
    } while (value_test_unwrap(facts->arena, &test));
    if (value_set_contains(test.set, 1) != value_set_contains(test.set, 0))
        assume_logic(facts, test.subject, value_set_contains(test.set, 1), steps);
}

static void relate(struct facts *facts, ir_value name, struct relation relation)
{
    if (ir_name_number(name) < 0)
        return;
    relation.older = facts_of(facts, name).relations;
    facts_suppose(facts, name)->relations = arena_copy(facts->arena, &relation, sizeof relation);
}

static void assume_comparison(struct facts *facts, struct ir_computation comparison, bool holds,
                              int *steps)
{
    comparison = with_values(facts, comparison);
    struct value_test test;
    if (value_test_of(facts->arena, &comparison, &test)) {
        test.set = holds ? test.set : value_set_complement(facts->arena, test.set);
        assume_test(facts, test, steps);
        return;
    }
    unsigned outcomes = outcomes_of(comparison.operation) ^ (holds ? 0 : ANY_OUTCOME);
    ir_value a = comparison.operands[0], b = comparison.operands[1];
    relate(facts, a, (struct relation){b, outcomes, signals(&comparison), NULL});
    relate(facts, b, (struct relation){a, mirror(outcomes), signals(&comparison), NULL});
}

static struct value_set case_set(const struct facts *facts, struct ir_case label)
{
    int64_t low = 0, high = 0;
    ir_value_as_integer(label.low, &low);
    ir_value_as_integer(label.high, &high);
    return value_set_between(facts->arena, ir_value_type(label.low), low, high);
}

/* The values that take each edge.  Where they are too scattered, a set that includes them. */
static void sort_cases(struct facts *facts, ir_stmt choice, ir_type type)
{
    struct arena *arena = facts->arena;
    struct value_set all = value_set_between(arena, type, 0, UINT64_MAX);
    struct value_set named = value_set_complement(arena, all);
    ir_edge otherwise = ir_switch_case(choice, 0).edge;
    for (int i = 1; i < ir_switch_case_count(choice); i++) {
        struct ir_case label = ir_switch_case(choice, i);
        const struct value_set *known = pointer_map_get(&facts->case_sets, label.edge);
        struct value_set set = case_set(facts, label);
        if (label.edge != otherwise && named.spans.count < facts->reach)
            named = value_set_unite(arena, named, set);
        if (known)
            set = known->spans.count < facts->reach ? value_set_unite(arena, *known, set) : all;
        pointer_map_put(arena, &facts->case_sets, label.edge, arena_copy(arena, &set, sizeof set));
    }
    struct value_set rest = value_set_complement(arena, named);
    pointer_map_put(arena, &facts->case_sets, otherwise, arena_copy(arena, &rest, sizeof rest));
}

/* False if sets cannot describe the index. */
static bool case_test(struct facts *facts, ir_edge edge, struct value_test *test)
{
    ir_stmt choice = ir_last_stmt(ir_edge_source(edge));
    test->subject = ir_stmt_computation(choice).operands[0];
    if (!value_set_suits(ir_value_type(test->subject)))
        return false;
    if (!pointer_map_get(&facts->case_sets, ir_switch_case(choice, 0).edge))
        sort_cases(facts, choice, ir_value_type(test->subject));
    const struct value_set *set = pointer_map_get(&facts->case_sets, edge);
    if (set)
        test->set = *set;
    return set;
}

static enum ir_stmt_kind ending_of(ir_block block)
{
    ir_stmt last = block == ir_entry_block() ? NULL : ir_last_stmt(block);
    return last ? ir_stmt_kind(last) : IR_STMT_OTHER;
}

void facts_assume_edge(struct facts *facts, ir_edge edge)
{
    ir_block source = ir_edge_source(edge);
    int steps = facts->reach;
    struct value_test test;
    if (ending_of(source) == IR_STMT_BRANCH)
        assume_comparison(facts, ir_stmt_computation(ir_last_stmt(source)), ir_edge_is_true(edge),
                          &steps);
    else if (ending_of(source) == IR_STMT_SWITCH && case_test(facts, edge, &test))
        assume_test(facts, test, &steps);
}

/* Deciding */

static enum truth truth_of(bool holds)
{
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static enum truth decide_relation(const struct facts *facts,
                                  const struct ir_computation *comparison)
{
    ir_value a = comparison->operands[0], b = comparison->operands[1];
    enum ir_type_kind kind = ir_type_kind(ir_value_type(a));
    bool is_ordered = kind == IR_INTEGER || kind == IR_BOOLEAN || kind == IR_POINTER;
    unsigned possible = !is_ordered ? ANY_OUTCOME : a == b ? IS_EQUAL : ANY_OUTCOME ^ IS_UNORDERED;
    bool must_signal = signals(comparison);
    const struct relation *relation = facts_of(facts, a).relations;
    for (int i = 0; relation && i < facts->reach; i++, relation = relation->older)
        if (ir_operands_match(relation->other, b)) {
            possible &= relation->outcomes;
            must_signal &= !relation->signals;
        }
    unsigned holding = possible & outcomes_of(comparison->operation);
    if ((holding && holding != possible) || (must_signal && (possible & IS_UNORDERED)))
        return TRUTH_UNKNOWN;
    return truth_of(holding);
}

static enum truth decide_set(const struct facts *facts, const struct value_test *test)
{
    int64_t constant;
    if (ir_value_as_integer(test->subject, &constant))
        return truth_of(value_set_contains(test->set, constant));
    struct value_set inside = test->set, outside = value_set_complement(facts->arena, inside);
    const struct value_set *known = facts_of(facts, test->subject).set;
    if (known) {
        inside = value_set_intersect(facts->arena, *known, inside);
        outside = value_set_intersect(facts->arena, *known, outside);
    }
    return inside.spans.count && outside.spans.count ? TRUTH_UNKNOWN : truth_of(inside.spans.count);
}

static enum truth decide_test(const struct facts *facts, struct value_test test)
{
    enum truth truth;
    int steps = facts->reach;
    do {
        test.subject = representative(facts, test.subject);
        truth = decide_set(facts, &test);
    } while (!truth && --steps > 0 && value_test_unwrap(facts->arena, &test));
    return truth;
}

enum truth facts_compare(const struct facts *facts, const struct ir_computation *comparison)
{
    struct ir_computation known = with_values(facts, *comparison);
    struct value_test test;
    if (value_test_of(facts->arena, &known, &test))
        return decide_test(facts, test);
    return decide_relation(facts, &known);
}

static ir_value value_for_folder(ir_value name, void *facts)
{
    return facts_value(facts, name);
}

struct ir_valuation facts_valuation(struct facts *facts)
{
    return (struct ir_valuation){.value_of = value_for_folder, .data = facts};
}

/* The sets of the edges may overlap, so all others must be ruled out. */
static ir_edge taken_case(struct facts *facts, ir_block block)
{
    ir_edge taken = NULL;
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        struct value_test test;
        if (i == facts->reach || !case_test(facts, edge, &test))
            return NULL;
        if (decide_test(facts, test) == TRUTH_FALSE)
            continue;
        if (taken)
            return NULL;
        taken = edge;
    }
    return taken;
}

ir_edge facts_taken_edge(struct facts *facts, ir_block block)
{
    enum ir_stmt_kind ending = ending_of(block);
    if (ending != IR_STMT_BRANCH && ending != IR_STMT_SWITCH)
        return NULL;
    struct ir_valuation valuation = facts_valuation(facts);
    ir_edge taken = ir_taken_edge(ir_last_stmt(block), &valuation);
    if (taken || ending == IR_STMT_SWITCH)
        return taken ? taken : taken_case(facts, block);
    struct ir_computation comparison = ir_stmt_computation(ir_last_stmt(block));
    enum truth truth = facts_compare(facts, &comparison);
    bool takes_first = (truth == TRUTH_TRUE) == ir_edge_is_true(ir_block_successor(block, 0));
    return truth ? ir_block_successor(block, takes_first ? 0 : 1) : NULL;
}
