/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Several tests of one integer against constants become one, whether they are joined by operations
   or by branches.

       if (c == 'a' || c == 'b' || c == 'c')        if ((unsigned)(c - 'a') <= 2)

   Branches merge if they leave for the same place with the same values, and nothing but the tests
   stands between them.  "c == 'a' || (n++, c == 'b')" must stay. */
#include "arms.h"
#include "range_code.h"
#include "reassoc.h"
#include "weft/arithmetic.h"
#include "weft/comparisons.h"

#include <math.h>

/* Reads tests, and notes the statements that serve nothing else. */
struct reader {
    struct arena *arena;
    int budget;
    ir_stmt_list spare;
    int cost; /* of those */
};

static bool read_subject(struct reader *reader, struct value_test *test, bool is_spare);

static bool read_truth(struct reader *reader, ir_value value, struct value_test *test,
                       bool is_spare)
{
    struct ir_computation is_true = {IR_NOT_EQUAL, 2, {value, ir_zero(ir_value_type(value))}};
    return value_test_of(reader->arena, &is_true, test) && read_subject(reader, test, is_spare);
}

static struct value_set join(struct arena *arena, enum ir_operation operation, struct value_set a,
                             struct value_set b)
{
    return operation == IR_OR ? value_set_unite(arena, a, b) : value_set_intersect(arena, a, b);
}

/* Makes TEST the one that STMT computes. */
static bool read_boolean(struct reader *reader, ir_stmt stmt, struct value_test *test,
                         bool is_spare)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    if (computation.operation != IR_AND && computation.operation != IR_OR)
        return value_test_of(reader->arena, &computation, test) &&
               read_subject(reader, test, is_spare);
    struct value_test second;
    if (!read_truth(reader, computation.operands[0], test, is_spare) ||
        !read_truth(reader, computation.operands[1], &second, is_spare) ||
        test->subject != second.subject)
        return false;
    test->set = join(reader->arena, computation.operation, test->set, second.set);
    return true;
}

static void note_spare(struct reader *reader, ir_stmt stmt)
{
    vec_push(reader->arena, &reader->spare, stmt);
    enum ir_operation operation = ir_stmt_computation(stmt).operation;
    reader->cost += operation != IR_COPY && operation != IR_CONVERT;
}

/* Follows TEST's subject back to an integer. */
static bool read_subject(struct reader *reader, struct value_test *test, bool is_spare)
{
    ir_value subject = test->subject;
    ir_stmt stmt = ir_value_definition(subject);
    if (reader->budget-- <= 0 || ir_name_number(subject) < 0 || ir_value_is_pinned(subject))
        return false;
    bool is_unwrapped = value_test_unwrap(reader->arena, test);
    if (!is_unwrapped && ir_type_kind(ir_value_type(subject)) != IR_BOOLEAN)
        return ir_type_kind(ir_value_type(subject)) == IR_INTEGER;
    if (!stmt || ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return false;
    is_spare = is_spare && ir_name_only_user(subject);
    if (is_spare)
        note_spare(reader, stmt);
    if (is_unwrapped)
        return read_subject(reader, test, is_spare);

    bool if_true = value_set_contains(test->set, 1);
    if (if_true == value_set_contains(test->set, 0) || !read_boolean(reader, stmt, test, is_spare))
        return false;
    if (!if_true)
        test->set = value_set_complement(reader->arena, test->set);
    return true;
}

static struct reader new_reader(const struct reassoc *pass)
{
    return (struct reader){.arena = pass->arena, .budget = pass->max_size};
}

static bool claim_merge(const struct reassoc *pass, ir_location where, int count, ir_value subject)
{
    if (!pass_claim_rewrite(pass->context))
        return false;
    const char *name = ir_value_name(subject);
    remark_optimized(
        where, pass_name(PASS_REASSOC),
        arena_format(pass->arena, "merged %d tests of %s", count, name ? name : "one value"));
    return true;
}

/* Tests that operations join */

struct term_test {
    struct value_test test; /* without a subject if the term is none, or has been dealt with */
    int cost;
};

/* Merges into term FIRST the later ones with its subject, which lose their values. */
static bool merge_like_tests(struct expression *expression, struct term_test *tests, int first)
{
    struct arena *arena = expression->pass->arena;
    struct value_test merged = tests[first].test;
    int cost = tests[first].cost;
    VEC(int) others = {0};
    for (int i = first + 1; i < expression->terms.count; i++)
        if (tests[i].test.subject == merged.subject) {
            merged.set = join(arena, expression->operation, merged.set, tests[i].test.set);
            cost += tests[i].cost + 1;
            tests[i].test.subject = NULL;
            vec_push(arena, &others, i);
        }
    ir_location location =
        ir_stmt_location(ir_value_definition(expression->terms.items[first].value));
    if (!others.count || range_code_cost(arena, &merged) >= cost ||
        !claim_merge(expression->pass, location, others.count + 1, merged.subject))
        return false;
    struct ir_builder builder = ir_builder_before(expression->root);
    expression->terms.items[first].value = range_code_emit(arena, &builder, &merged);
    vec_each (other, &others)
        expression->terms.items[*other].value = NULL;
    return true;
}

bool range_tests_merge_terms(struct expression *expression)
{
    if (ir_type_kind(expression->type) != IR_BOOLEAN ||
        (expression->operation != IR_AND && expression->operation != IR_OR))
        return false;
    int count = expression->terms.count;
    struct term_test *tests = arena_array(expression->pass->arena, struct term_test, count);
    for (int i = 0; i < count; i++) {
        struct reader reader = new_reader(expression->pass);
        if (!read_truth(&reader, expression->terms.items[i].value, &tests[i].test, true))
            tests[i].test.subject = NULL;
        tests[i].cost = reader.cost;
    }
    bool merged = false;
    for (int i = 0; i < count; i++)
        merged |= tests[i].test.subject && merge_like_tests(expression, tests, i);
    expression->terms.count = 0;
    for (int i = 0; i < count; i++)
        if (expression->terms.items[i].value)
            expression->terms.items[expression->terms.count++] = expression->terms.items[i];
    return merged;
}

/* Tests that branches join */

/* A block of a chain.  The last may yield its test as a value, without a branch. */
struct link {
    ir_edge exit;
    ir_value yield;
    bool exits_if;          /* its condition or yield is this */
    struct value_test test; /* for which it or an earlier link exits */
    double cost;            /* expected, of it and the earlier links */
    double stays;           /* the chance that none of them exits */
};

static bool ends_in_branch(ir_block block)
{
    ir_stmt last = ir_last_stmt(block);
    return last && ir_stmt_kind(last) == IR_STMT_BRANCH;
}

static bool read_branch(struct reader *reader, ir_edge exit, struct link *link)
{
    struct ir_computation comparison = ir_stmt_computation(ir_last_stmt(ir_edge_source(exit)));
    *link = (struct link){.exit = exit, .exits_if = ir_edge_is_true(exit)};
    if (!value_test_of(reader->arena, &comparison, &link->test))
        return false;
    reader->cost += ir_type_kind(ir_value_type(link->test.subject)) == IR_BOOLEAN ? 1 : 2;
    return read_subject(reader, &link->test, true);
}

static bool is_zero_or_one(ir_value value)
{
    ir_stmt stmt = ir_value_definition(value);
    if (ir_stmt_kind(stmt) == IR_STMT_OPERATION &&
        ir_stmt_computation(stmt).operation == IR_CONVERT &&
        ir_type_kind(ir_value_type(value)) == IR_INTEGER)
        value = ir_stmt_computation(stmt).operands[0];
    return ir_type_kind(ir_value_type(value)) == IR_BOOLEAN &&
           ir_type_is_unsigned(ir_value_type(value));
}

/* EDGE must give one PHI a truth value where EARLIER gives it a constant. */
static bool read_yield(struct reader *reader, ir_edge earlier, ir_edge edge, struct link *link)
{
    ir_stmt phi = arms_meet(earlier, edge)
                      ? arms_difference(earlier, edge, ir_first_phi(ir_edge_target(edge)))
                      : NULL;
    int64_t constant;
    if (!phi || arms_difference(earlier, edge, ir_next_phi(phi)) ||
        !ir_value_as_integer(ir_phi_argument(phi, earlier), &constant) || (uint64_t)constant > 1)
        return false;
    *link = (struct link){.exit = edge, .yield = ir_phi_argument(phi, edge), .exits_if = constant};
    ir_stmt stmt = ir_value_definition(link->yield);
    return stmt && ir_stmt_block(stmt) == ir_edge_source(edge) && is_zero_or_one(link->yield) &&
           read_truth(reader, link->yield, &link->test, true);
}

static bool read_link(struct reader *reader, ir_edge earlier, ir_block block, struct link *link)
{
    if (ends_in_branch(block)) {
        for (int i = 0; i < 2; i++)
            if (arms_agree(earlier, ir_block_successor(block, i)))
                return read_branch(reader, ir_block_successor(block, i), link);
        return false;
    }
    return ir_block_successor_count(block) == 1 &&
           read_yield(reader, arm_end(earlier), ir_block_successor(block, 0), link);
}

static bool holds_only_test(const struct reader *reader, ir_block block)
{
    int spare = ends_in_branch(block);
    vec_each (stmt, &reader->spare)
        spare += ir_stmt_block(*stmt) == block;
    for (ir_stmt stmt = ir_first_stmt(block); stmt && spare >= 0; stmt = ir_next_stmt(stmt))
        spare--;
    return spare == 0 && !ir_first_phi(block);
}

static void append_link(struct reader *reader, const struct link *previous, struct link *link)
{
    if (!link->exits_if)
        link->test.set = value_set_complement(reader->arena, link->test.set);
    link->cost = reader->cost;
    link->stays = 1 - ir_edge_probability(link->exit);
    if (previous) {
        link->test.set = value_set_unite(reader->arena, previous->test.set, link->test.set);
        link->cost = previous->cost + previous->stays * link->cost;
        link->stays *= previous->stays;
    }
}

static bool follow_link(const struct reassoc *pass, const struct link *previous, struct link *link)
{
    if (previous->yield)
        return false;
    ir_block block = ir_edge_target(other_edge(previous->exit));
    struct reader reader = new_reader(pass);
    if (ir_block_predecessor_count(block) != 1 ||
        !read_link(&reader, previous->exit, block, link) ||
        link->test.subject != previous->test.subject || !holds_only_test(&reader, block))
        return false;
    append_link(&reader, previous, link);
    return true;
}

static void set_condition(struct reassoc *pass, ir_block block, ir_value truth)
{
    ir_stmt branch = ir_last_stmt(block);
    ir_value old = ir_stmt_computation(branch).operands[0];
    struct ir_computation is_true = {IR_NOT_EQUAL, 2, {truth, ir_zero(ir_boolean_type())}};
    ir_set_condition(branch, &is_true);
    reassoc_remove_unused(pass, old);
}

/* The last link tests for all, and the others always go on. */
static void merge_links(struct reassoc *pass, const struct link *links, int count)
{
    const struct link *last = &links[count - 1];
    struct value_test test = last->test;
    if (!last->exits_if)
        test.set = value_set_complement(pass->arena, test.set);
    ir_block block = ir_edge_source(last->exit);
    struct ir_builder builder =
        ir_builder_before(last->yield ? ir_value_definition(last->yield) : ir_last_stmt(block));
    ir_value truth = range_code_emit(pass->arena, &builder, &test);
    if (last->yield) {
        ir_forget_flow_facts(last->yield);
        reassoc_redefine(pass, last->yield,
                         ir_build_convert(&builder, ir_value_type(last->yield), truth));
    } else {
        set_condition(pass, block, truth);
    }
    for (const struct link *link = links; link < last; link++) {
        ir_value old = ir_stmt_computation(ir_last_stmt(ir_edge_source(link->exit))).operands[0];
        ir_postpone_exit(link->exit, link[1].exit);
        reassoc_remove_unused(pass, old);
    }
}

static bool merge_chain(struct reassoc *pass, ir_edge exit)
{
    struct reader reader = new_reader(pass);
    struct link link;
    if (!read_branch(&reader, exit, &link))
        return false;
    append_link(&reader, NULL, &link);
    VEC(struct link) links = {0};
    int best = 0;
    double best_gain = pass_forced(pass->context) ? -HUGE_VAL : 0;
    do {
        vec_push(pass->arena, &links, link);
        if (links.count == 1)
            continue;
        double gain = link.cost - range_code_cost(pass->arena, &link.test) - !link.yield;
        if (gain > best_gain) {
            best = links.count;
            best_gain = gain;
        }
    } while (links.count < pass->max_size && follow_link(pass, &vec_last(&links), &link));
    if (!best || !claim_merge(pass, ir_stmt_location(ir_last_stmt(ir_edge_source(exit))), best,
                              links.items->test.subject))
        return false;
    merge_links(pass, links.items, best);
    return true;
}

bool range_tests_merge_branches(struct reassoc *pass, ir_block block)
{
    return ends_in_branch(block) && (merge_chain(pass, ir_block_successor(block, 0)) ||
                                     merge_chain(pass, ir_block_successor(block, 1)));
}
