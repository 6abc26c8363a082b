/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Control-flow normalization, after Ammarguellat, "A Control-Flow Normalization Algorithm and Its
   Complexity".  GCC sees no loop in a cycle that has two entries:

       if (odd) goto half;                     if (odd) { b[i] = 2 * a[i]; i++; }
       for (; i < n; i++) {                    for (; i < n; i++) {
           a[i] += 1;                  =>          a[i] += 1;
       half:                                       b[i] = 2 * a[i];
           b[i] = 2 * a[i];                    }
       }

   By default that is all that changes (entries.c).  Under `force` the continuation equations are
   solved too (equations.c), which leaves only nested ifs, and loops with one exit.

   Each run executes the statements that it did, in their order, so the one condition is that edges
   can be redirected.  That of `goto *p` cannot: the label's address is a value of the program. */
#include "entries.h"
#include "rewrite.h"
#include "weft/rewire.h"

static const char name[] = "normalize";

/* Far cheaper than a plan, which most functions never need. */
static bool is_reducible(struct arena *arena, const ir_block_list *blocks)
{
    bool *is_earlier = arena_array(arena, bool, ir_block_limit());
    ir_compute_dominators();
    vec_each (block, blocks) {
        for (int i = 0; i < ir_block_successor_count(*block); i++) {
            ir_block target = ir_edge_target(ir_block_successor(*block, i));
            if (is_earlier[ir_block_number(target)] && !ir_block_dominates(target, *block))
                return false;
        }
        is_earlier[ir_block_number(*block)] = true;
    }
    return true;
}

/* Null if there is none. */
static struct node *abnormal_target(const struct flow *flow)
{
    vec_each (node, &flow->nodes)
        vec_each (arc, &(*node)->out)
            if (ir_edge_is_abnormal((*arc)->edge))
                return (*arc)->target;
    return NULL;
}

static bool can_rewire(struct pass_context *pass, const struct flow *flow)
{
    struct node *target = abnormal_target(flow);
    long limit = pass_param(pass, PARAM_NORMALIZE_MAX_BLOCKS);
    if (target)
        remark_missed(cycle_location((struct span){&target, 1}), name,
                      "the function has a computed goto, a setjmp or a nonlocal goto, whose edges "
                      "cannot be redirected; move the loops into a function without one");
    else if (flow->nodes.count > limit)
        remark_missed(ir_function_location(), name,
                      arena_format(flow->arena,
                                   "the function has more than %ld blocks (normalize-max-blocks)",
                                   limit));
    return !target && flow->nodes.count <= limit;
}

static struct solution solve(struct pass_context *pass, struct flow *flow)
{
    long max_terms = pass_param(pass, PARAM_NORMALIZE_MAX_TERMS);
    struct solution solution =
        flow_solve(flow, (enum factorization)pass_param(pass, PARAM_NORMALIZE_FACTOR), max_terms);
    if (!solution.program) {
        if (pass_forced(pass))
            remark_missed(ir_function_location(), name,
                          arena_format(flow->arena,
                                       "the Boolean guards need more than %ld terms "
                                       "(normalize-max-terms), so a selector takes their place",
                                       max_terms));
        solution = flow_solve(flow, BY_SELECTOR, 0);
    }
    if (pass_dump(pass))
        solution_print(pass_dump(pass), flow->arena, &solution);
    return solution;
}

static int count_cured(const tangle_list *tangles)
{
    int count = 0;
    vec_each (tangle, tangles)
        count += tangle->cure != CURE_NONE;
    return count;
}

/* Without `force` the solution is only shown. */
static void show_solution(struct pass_context *pass, struct flow *flow)
{
    int count = flow->nodes.count;
    solve(pass, flow);
    fputs("Only `force` applies the tests of this solution.\n", pass_dump(pass));
    flow->nodes.count = count;
}

static void show_equations(struct pass_context *pass, const struct flow *flow, const char *heading)
{
    if (pass_dump(pass)) {
        fprintf(pass_dump(pass), "\n%s:\n", heading);
        flow_print_equations(pass_dump(pass), flow);
    }
}

static void report_tangle(struct arena *arena, const struct tangle *tangle)
{
    if (tangle->cure == CURE_COPY)
        remark_optimized(tangle->location, name,
                         arena_format(arena,
                                      "made a loop of a cycle with %d entries, by copying about %d "
                                      "instructions",
                                      tangle->entries, tangle->copied_size));
    else if (tangle->cure == CURE_SELECTOR)
        remark_optimized(
            tangle->location, name,
            arena_format(arena, "made a loop of a cycle with %d entries, by testing a selector",
                         tangle->entries));
}

static void report_refusals(struct arena *arena, const tangle_list *tangles)
{
    vec_each (tangle, tangles)
        if (tangle->cure == CURE_NONE)
            remark_missed(tangle->location, name,
                          arena_format(arena,
                                       "a cycle with %d entries is too large to copy "
                                       "(normalize-growth), and a selector would slow it down "
                                       "(normalize-max-entries)",
                                       tangle->entries));
}

static void report_solution(struct arena *arena, const struct solution *solution)
{
    if (solution->tests > 0)
        remark_optimized(
            ir_function_location(), name,
            arena_format(arena, "removed the jumps with %d test%s of %s, of which %d end%s a loop",
                         solution->tests, solution->tests == 1 ? "" : "s",
                         solution->factorization == BY_SELECTOR ? "a selector" : "Boolean guards",
                         solution->loops_changed, solution->loops_changed == 1 ? "s" : ""));
}

static void verify(struct pass_context *pass)
{
    struct arena *arena = pass_arena(pass);
    struct flow result = flow_of_function(arena);
    if (!flow_is_normal(&result))
        pass_report_fault("normalize left a cycle with several entries or exits");
}

bool normalize_run(struct pass_context *pass)
{
    struct arena *arena = pass_arena(pass);
    ir_block_list blocks = ir_function_blocks(arena);
    if (!pass_forced(pass) && is_reducible(arena, &blocks))
        return false;
    struct flow flow = flow_of_function(arena);
    if (!can_rewire(pass, &flow))
        return false;

    show_equations(pass, &flow, "Equations");
    tangle_list tangles = flow_merge_entries(&flow, pass);
    int cured = count_cured(&tangles);
    if (cured > 0)
        show_equations(pass, &flow, "Equations with one entry to each cycle");
    report_refusals(arena, &tangles);

    struct solution solution = {0};
    if (pass_forced(pass))
        solution = solve(pass, &flow);
    else if (pass_dump(pass) && cured == tangles.count)
        show_solution(pass, &flow);

    bool changes = cured > 0 || solution.tests > 0;
    if (changes && !pass_claim_rewrite(pass))
        return false;
    if (changes) {
        vec_each (tangle, &tangles)
            report_tangle(arena, tangle);
        report_solution(arena, &solution);
        solution_apply(&flow, &solution);
        flow_rewrite(&flow, &solution);
    }
    if (pass_forced(pass) && pass_verifies(pass))
        verify(pass);
    return changes;
}
