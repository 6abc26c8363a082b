/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop inversion: the tests at the top of a loop are copied before it, and so come to its bottom.

       while (i < n) {                 if (i < n)
           a[i] = x / y;      ==>          do {
           i++;                                a[i] = x / y;
       }                                       i++;
                                           } while (i < n);

   An iteration then takes one branch instead of two, and there is a place between the first test
   and the body, where x / y can go even if y is zero when n is.

   Every statement still runs as often, and in the same order, so this is legal whenever the blocks
   can be copied.  One that calls setjmp cannot: longjmp knows of only one place to return to. */
#include "landing.h"
#include "weft/pass.h"

/* The blocks from a loop's header on that end in a test, and the edge that passes the last. */
struct tests {
    ir_block_list blocks;
    ir_edge onward;
    int size;
};

/* If BLOCK chooses between leaving LOOP and staying, the edge that stays. */
static ir_edge edge_that_stays(ir_loop loop, ir_block block)
{
    ir_stmt last = ir_last_stmt(block);
    if (!last || ir_stmt_kind(last) != IR_STMT_BRANCH || ir_block_loop(block) != loop)
        return NULL;
    ir_edge first = ir_block_successor(block, 0), second = ir_block_successor(block, 1);
    bool first_stays = ir_loop_contains(loop, ir_edge_target(first));
    if (first_stays == ir_loop_contains(loop, ir_edge_target(second)))
        return NULL;
    return first_stays ? first : second;
}

/* Whether VALUE comes from counters or invariants, so that its first value may well be known.
   The search counts down STEPS. */
static bool is_foreseeable(struct arena *arena, ir_loop loop, ir_value value, int *steps)
{
    if (ir_loop_is_outside(loop, value))
        return true;
    ir_stmt definition = ir_value_definition(value);
    if (ir_stmt_kind(definition) == IR_STMT_PHI)
        return ir_type_kind(ir_value_type(value)) != IR_REAL;
    if (ir_stmt_memory_use(definition) || --*steps < 0)
        return false;
    ir_value_list operands = ir_stmt_uses(arena, definition);
    vec_each (operand, &operands)
        if (!is_foreseeable(arena, loop, *operand, steps))
            return false;
    return true;
}

/* Why BLOCK should not join TESTS, or null.  Of "i < n && a[i]", the second test stays at the top:
   copying it would only peel the body. */
static const char *objection(struct pass_context *context, ir_loop loop, const struct tests *tests,
                             ir_block block)
{
    struct arena *arena = pass_arena(context);
    int size = tests->size + ir_block_size(block);
    if (!ir_block_can_be_copied(block))
        return "its test cannot be copied, because of setjmp, asm goto or a computed goto";
    if (size > pass_param(context, PARAM_MAX_HEADER_SIZE))
        return arena_format(arena, "its test has %d instructions; raise max-header-size", size);
    if (block_has_real_call(block) && !pass_forced(context))
        return "its test calls a function, which costs more than the jump that would be saved";
    if (tests->blocks.count > 0) {
        ir_value_list operands = ir_stmt_uses(arena, ir_last_stmt(block));
        vec_each (operand, &operands)
            if (!is_foreseeable(arena, loop, *operand, &size))
                return "a later test depends on memory";
    }
    return NULL;
}

/* Fills TESTS, and returns why it has no more, or null. */
static const char *find_tests(struct pass_context *context, ir_loop loop, struct tests *tests)
{
    ir_block block = ir_loop_header(loop);
    for (ir_edge onward; (onward = edge_that_stays(loop, block));) {
        const char *reason = objection(context, loop, tests, block);
        if (reason)
            return reason;
        vec_push(pass_arena(context), &tests->blocks, block);
        tests->onward = onward;
        tests->size += ir_block_size(block);
        block = ir_edge_target(onward);
        if (ir_block_predecessor_count(block) > 1)
            break;
    }
    return NULL;
}

static bool invert_loop(struct pass_context *context, ir_loop loop)
{
    struct tests tests = {0};
    if (bottom_test(loop))
        return false;
    ir_location where = ir_loop_location(loop);
    const char *reason = find_tests(context, loop, &tests);
    if (!tests.onward) {
        if (reason)
            remark_missed(where, "invert",
                          arena_format(pass_arena(context), "left the loop as it is: %s", reason));
        return false;
    }
    if (ir_loop_is_cold(loop) && !pass_forced(context)) {
        remark_missed(where, "invert", "left the loop as it is: it seldom runs");
        return false;
    }
    if (!pass_claim_rewrite(context))
        return false;
    if (pass_dump(context))
        vec_each (block, &tests.blocks)
            fprintf(pass_dump(context), "loop %d begins with the test %s\n", ir_loop_number(loop),
                    ir_stmt_text(pass_arena(context), ir_last_stmt(*block)));
    ir_loop_rotate(loop, &tests.blocks, tests.onward);
    remark_optimized(where, "invert",
                     tests.blocks.count == 1
                         ? "moved the loop's test to its bottom"
                         : arena_format(pass_arena(context), "moved %d tests to the loop's bottom",
                                        tests.blocks.count));
    return true;
}

static bool invert_loops(struct pass_context *context, bool (*is_wanted)(ir_loop loop))
{
    if (!ir_function_has_loops())
        return false;
    bool changed = false, is_among_loop_passes = ir_loops_enter();
    ir_loop_list loops = ir_function_loops(pass_arena(context));
    for (int i = loops.count - 1; i >= 0; i--)
        if ((!is_wanted || is_wanted(loops.items[i])) &&
            pass_for_loop(context, PASS_INVERT, loops.items[i]))
            changed |= invert_loop(pass_in_loop(context, loops.items[i]), loops.items[i]);
    ir_loops_leave(is_among_loop_passes, changed);
    return changed;
}

bool invert_run(struct pass_context *context)
{
    return invert_loops(context, NULL);
}

static bool suits_vectorizer(ir_loop loop)
{
    return ir_loop_may_be_vectorized(loop) && ir_loop_exit(loop);
}

/* The passes in between may have put code after the test, where the vectorizer wants none. */
bool invert_for_vectorizer(struct pass_context *context)
{
    return invert_loops(context, suits_vectorizer);
}
