/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks that earlier ones imply.

       if (i - 1 < 1 || i + 1 > n) abort();
       if (i < 1 || i > n) abort();             this one goes

   The branches and checks that dominate a point leave facts of the form "a <= b + constant", and a
   check goes if a chain of them proves it.  A sum counts as such only where it cannot have wrapped:
   for unsigned numbers, "i + 2 < n" says nothing of "i + 1".  A sanitizer's check that lets the
   program go on leaves no fact.

   The idea is from Gupta's available checks, as told by Cooper, McKinley and Torczon. */
#include "implied.h"

#include "weft/comparisons.h"
#include "weft/guards.h"

enum { MAX_CHAIN = 3, MAX_DEFINITIONS = 6 };
/* Offsets stay far below the end of int64_t, even when summed along a chain. */
static const int64_t max_offset = INT64_C(1) << 40;

/* NAME + OFFSET, or just OFFSET. */
struct term {
    ir_value name;
    int64_t offset;
};

/* LEFT <= RIGHT.  The facts of a block end with those of its dominator. */
struct fact {
    struct term left, right;
    const struct fact *older;
};

struct knowledge {
    struct pass_context *pass;
    const struct fact *facts;
};

static bool is_modest(int64_t number)
{
    return number > -max_offset && number < max_offset;
}

static struct term number(int64_t value)
{
    return (struct term){NULL, value};
}

static struct term plus(struct term term, int64_t offset)
{
    return (struct term){term.name, term.offset + offset};
}

static struct ir_interval interval_of(struct term term)
{
    struct ir_interval interval =
        term.name ? ir_value_interval(term.name) : (struct ir_interval){0, 0};
    return (struct ir_interval){is_modest(interval.least) ? interval.least + term.offset
                                                          : -INT64_MAX,
                                is_modest(interval.most) ? interval.most + term.offset : INT64_MAX};
}

static bool follows(const struct knowledge *known, struct term left, struct term right, int chain)
{
    if (left.name == right.name)
        return left.offset <= right.offset;
    if (interval_of(left).most <= interval_of(right).least)
        return true;
    long left_to_see = chain > 0 ? pass_param(known->pass, PARAM_MAX_CHECK_FACTS) : 0;
    for (const struct fact *fact = known->facts; fact && left_to_see-- > 0; fact = fact->older) {
        if (left.name && fact->left.name == left.name &&
            follows(known, plus(fact->right, left.offset - fact->left.offset), right, chain - 1))
            return true;
        if (!left.name && fact->right.name == right.name &&
            follows(known, left, plus(fact->left, right.offset - fact->right.offset), chain - 1))
            return true;
    }
    return false;
}

static bool is_at_most(const struct knowledge *known, struct term left, struct term right)
{
    return follows(known, left, right, MAX_CHAIN);
}

static bool fits(const struct knowledge *known, struct term term, ir_type type)
{
    struct ir_interval range = ir_type_interval(type);
    return is_at_most(known, number(is_modest(range.least) ? range.least : -max_offset), term) &&
           is_at_most(known, term, number(is_modest(range.most) ? range.most : max_offset));
}

/* A value equals EXACT, and also LOOSE but for wrapping. */
struct reading {
    struct term exact, loose;
};

static struct reading read_value(const struct knowledge *known, ir_value value, int depth);

/* "i + 4294967295u" is "i - 1". */
static bool is_small_addend(ir_value value, int64_t *addend)
{
    int precision = ir_type_precision(ir_value_type(value));
    if (!ir_value_as_integer(value, addend))
        return false;
    if (precision < 64 && *addend >= INT64_C(1) << (precision - 1))
        *addend -= INT64_C(1) << precision;
    return is_modest(*addend);
}

static struct reading read_operation(const struct knowledge *known, ir_value value,
                                     struct ir_computation computation, int depth)
{
    struct reading reading = {{value, 0}, {value, 0}};
    ir_type type = ir_value_type(value), from = ir_value_type(computation.operands[0]);
    int64_t addend = 0;
    bool converts = computation.operation == IR_CONVERT && ir_type_kind(from) == IR_INTEGER;
    if (!converts &&
        !(computation.operation == IR_ADD && is_small_addend(computation.operands[1], &addend)))
        return reading;
    struct reading operand = read_value(known, computation.operands[0], depth - 1);
    if (converts ? ir_type_includes(type, from) : ir_type_overflow_is_undefined(type))
        return (struct reading){plus(operand.exact, addend), plus(operand.exact, addend)};
    reading.loose = plus(
        ir_type_precision(type) > ir_type_precision(from) ? operand.exact : operand.loose, addend);
    if (fits(known, reading.loose, type))
        reading.exact = reading.loose;
    return reading;
}

static struct reading read_value(const struct knowledge *known, ir_value value, int depth)
{
    ir_stmt definition = ir_value_definition(value);
    int64_t constant = 0;
    if (ir_value_as_integer(value, &constant) && is_modest(constant) &&
        is_modest(ir_value_interval(value).most))
        return (struct reading){number(constant), number(constant)};
    if (definition && depth > 0 && ir_stmt_kind(definition) == IR_STMT_OPERATION)
        return read_operation(known, value, ir_stmt_computation(definition), depth);
    return (struct reading){{value, 0}, {value, 0}};
}

static void add_fact(struct knowledge *known, struct term left, struct term right)
{
    struct fact fact = {left, right, known->facts};
    known->facts = arena_copy(pass_arena(known->pass), &fact, sizeof fact);
}

/* "(unsigned)i < 100" tests both ends at once: a negative I would have become large. */
static bool tests_both_ends(struct term left, struct term limit, ir_type type)
{
    struct ir_interval own = interval_of(left);
    int64_t most = interval_of(limit).most, top = ir_type_interval(type).most;
    return ir_type_is_unsigned(type) && own.least > -INT64_MAX && own.most < top &&
           most < INT64_MAX && most >= 0 && most - top <= own.least;
}

/* LEFT + GAP <= RIGHT. */
static void learn_order(struct knowledge *known, struct reading left, int gap, ir_value right)
{
    struct term limit = plus(read_value(known, right, MAX_DEFINITIONS).exact, -gap);
    if (tests_both_ends(left.loose, limit, ir_value_type(right))) {
        add_fact(known, number(0), left.loose);
        add_fact(known, left.loose, limit);
    } else {
        add_fact(known, left.exact, limit);
    }
}

static void learn_edge(struct knowledge *known, ir_edge edge)
{
    struct comparisons all = comparisons_of_check(edge);
    for (const struct comparison *one = all.items; one < all.items + all.count; one++)
        if (comparison_orders_integers(one))
            learn_order(known, read_value(known, one->left, MAX_DEFINITIONS),
                        one->relation == IR_LESS, one->right);
}

static bool is_implied(const struct knowledge *known, const struct comparison *comparison)
{
    if (!comparison_orders_integers(comparison))
        return false;
    struct term left = read_value(known, comparison->left, MAX_DEFINITIONS).exact;
    return is_at_most(known, plus(left, comparison->relation == IR_LESS),
                      read_value(known, comparison->right, MAX_DEFINITIONS).exact);
}

static bool claim(const struct knowledge *known, ir_stmt check)
{
    if (!pass_claim_rewrite(known->pass))
        return false;
    remark_optimized(ir_stmt_location(check), pass_name(PASS_CHECKS),
                     "removed a check that earlier tests imply");
    return true;
}

/* An index that passes lies between zero and its limit, unless the array is empty. */
static bool visit_call(struct knowledge *known, ir_stmt call)
{
    struct ir_computation arguments = ir_stmt_computation(call);
    struct comparison within = {arguments.operands[1], IR_LESS_EQUAL, arguments.operands[2]};
    if (!comparison_orders_integers(&within))
        return false;
    struct term index = read_value(known, within.left, MAX_DEFINITIONS).exact;
    if (is_at_most(known, number(0), index) && is_implied(known, &within) && claim(known, call)) {
        ir_remove_stmt(call);
        return true;
    }
    bool survives_conversion = ir_type_precision(ir_value_type(within.left)) <=
                               ir_type_precision(ir_value_type(within.right));
    if (!ir_bounds_checks_recover() && survives_conversion &&
        is_modest(ir_value_interval(within.right).most)) {
        add_fact(known, number(0), index);
        add_fact(known, index, read_value(known, within.right, MAX_DEFINITIONS).exact);
    }
    return false;
}

static ir_edge failing_edge(ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        if (ir_edge_fails(edge) && !ir_edge_is_impossible(edge))
            return edge;
    }
    return NULL;
}

static bool visit_branch(const struct knowledge *known, ir_edge failing)
{
    struct comparisons all = comparisons_of_check(other_edge(failing));
    bool passes = all.are_sufficient;
    for (int i = 0; passes && i < all.count; i++)
        passes = is_implied(known, &all.items[i]);
    if (!passes || !claim(known, ir_last_stmt(ir_edge_source(failing))))
        return false;
    ir_decide_branch(other_edge(failing));
    return true;
}

static bool visit_block(struct knowledge *known, ir_block block)
{
    bool changed = false;
    if (ir_block_predecessor_count(block) == 1 && ir_block_dominator(block) != ir_entry_block())
        learn_edge(known, ir_block_predecessor(block, 0));
    for (ir_stmt stmt = ir_first_stmt(block), next = NULL; stmt; stmt = next) {
        next = ir_next_stmt(stmt);
        changed |= ir_is_bounds_check(stmt) && visit_call(known, stmt);
    }
    ir_edge failing = failing_edge(block);
    return (failing && visit_branch(known, failing)) || changed;
}

static bool has_checks(const ir_block_list *blocks)
{
    vec_each (block, blocks)
        if (failing_edge(*block))
            return true;
    return ir_function_checks_bounds();
}

bool implied_remove(struct pass_context *context)
{
    ir_block_list blocks = ir_function_blocks(pass_arena(context));
    if (ir_function_calls_setjmp() || !has_checks(&blocks))
        return false;
    ir_compute_dominators();
    const struct fact **facts =
        arena_array(pass_arena(context), const struct fact *, ir_block_limit());
    bool changed = false;
    vec_each (block, &blocks) {
        struct knowledge known = {context, facts[ir_block_number(ir_block_dominator(*block))]};
        changed |= visit_block(&known, *block);
        facts[ir_block_number(*block)] = known.facts;
    }
    if (changed)
        ir_finish_edits();
    return changed;
}
