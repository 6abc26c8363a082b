/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Software pipelining: an iteration starts before those ahead of it have finished.

       do {                             if (n is large enough) {
           a = x[i];                        a = x[0];  b = a * a;  a = x[1];
           b = a * a;                       do { y[i] = b;  b = a * a;  a = x[i + 2]; } while (...);
           y[i] = b;                        y[i] = b;  b = a * a;  y[i + 1] = b;
       } while (++i < n);               }
                                        the original loop, for the rest

   The loop must be one block and counted, so that every iteration that starts is one that the
   source runs: nothing is speculated.  The schedule keeps every dependence, within an iteration and
   between them.  If y were x + 1 the load would come too early; a test before the loop sees to it.
 */
#include "modulo.h"
#include "timetable.h"

struct plan {
    struct modulo_graph graph;
    int resource_bound, recurrence_bound;
    struct modulo_kernel kernel;
    modulo_overlap_list overlaps;
    bool lacks_registers;
};

static int lower_bound(const struct plan *plan)
{
    return plan->resource_bound > plan->recurrence_bound ? plan->resource_bound
                                                         : plan->recurrence_bound;
}

/* The cycles of an iteration if the block is only list scheduled. */
static int plain_cycles(const struct modulo_loop *loop)
{
    struct dag dag = dag_of_block(loop->context, loop->block);
    return timetable_schedule(&dag, demand_create(loop->context, &dag), DAG_FORWARD).length;
}

/* The kernel of the shortest interval up to LONGEST that fits the registers.  A longer interval
   overlaps fewer iterations, and so needs fewer.  Under `force`, the first kernel will do too. */
static bool find_kernel(struct plan *plan, int longest)
{
    const struct modulo_loop *loop = plan->graph.loop;
    for (int interval = lower_bound(plan); interval <= longest; interval += 1 + interval / 16) {
        struct modulo_kernel kernel;
        if (!modulo_schedule(&plan->graph, interval, &kernel) || kernel.stages == 1)
            continue;
        bool fits = modulo_fits_registers(loop, &kernel);
        if (fits || !plan->lacks_registers)
            plan->kernel = kernel;
        if (fits)
            return true;
        plan->lacks_registers = true;
    }
    return plan->lacks_registers && pass_forced(loop->context);
}

static bool make_plan(const struct modulo_loop *loop, int longest, bool takes_hazards,
                      struct plan *plan)
{
    *plan = (struct plan){.graph = modulo_build_graph(loop, takes_hazards)};
    plan->resource_bound = modulo_resource_bound(&plan->graph);
    plan->recurrence_bound = modulo_recurrence_bound(&plan->graph);
    if (!find_kernel(plan, longest))
        return false;
    plan->overlaps = modulo_find_overlaps(&plan->graph, &plan->kernel);
    return plan->overlaps.count <= pass_param(loop->context, PARAM_MAX_OVERLAP_TESTS) ||
           make_plan(loop, longest, false, plan);
}

static const char *explain_failure(const struct plan *plan, int longest, int cycles)
{
    struct arena *arena = plan->graph.loop->arena;
    if (plan->lacks_registers)
        return "overlapping its iterations would need more registers than there are";
    if (plan->recurrence_bound > longest && plan->graph.has_unknown_conflict)
        return "a store may change what the next iteration loads; restrict on the pointers would "
               "rule that out";
    if (plan->recurrence_bound > longest)
        return arena_format(arena, "an iteration of %d cycles waits %d for the one before", cycles,
                            plan->recurrence_bound);
    if (plan->resource_bound > longest)
        return arena_format(arena, "an iteration keeps the machine busy for %d of its %d cycles",
                            plan->resource_bound, cycles);
    return arena_format(arena, "no overlap within max-stages beats its %d cycles", cycles);
}

static void print_plan(FILE *dump, const struct plan *plan)
{
    const struct modulo_loop *loop = plan->graph.loop;
    const struct modulo_kernel *kernel = &plan->kernel;
    fprintf(dump, "\nLoop of block %d\n  from  to  delay  distance\n",
            ir_block_number(loop->block));
    for (int from = 0; from < loop->operations.count; from++)
        vec_each (edge, &plan->graph.leaving[from])
            fprintf(dump, "  %4d %3d %6d %9d\n", from, edge->to, edge->delay, edge->distance);
    fprintf(dump, "  resource bound %d, recurrence bound %d\n", plan->resource_bound,
            plan->recurrence_bound);
    if (!kernel->stages)
        return;
    fprintf(dump, "  interval %d\n  cycle  stage  number  instruction\n", kernel->interval);
    for (int rank = 0; rank < loop->operations.count; rank++) {
        int index = kernel->order[rank];
        fprintf(dump, "  %5d  %5d  %6d  %s\n", kernel->time[index] % kernel->interval,
                modulo_stage(kernel, index), index,
                rtl_text(loop->arena, loop->operations.items[index].insn));
    }
}

static const char *describe(const struct plan *plan, const struct modulo_code *code, int cycles)
{
    struct arena *arena = plan->graph.loop->arena;
    return arena_format(arena,
                        "pipelined loop at an initiation interval of %d, lower bound %d (resources "
                        "%d, recurrences %d), instead of %d cycles; %d stages, kernel unrolled by "
                        "%d%s",
                        plan->kernel.interval, lower_bound(plan), plan->resource_bound,
                        plan->recurrence_bound, cycles, code->stages, code->copies,
                        plan->overlaps.count > 0 ? ", behind a test that its arrays lie apart"
                                                 : "");
}

static const char *check_setting(const struct modulo_loop *loop)
{
    for (int i = 0; i < ir_block_predecessor_count(loop->block); i++)
        if (!rtl_edge_is_plain(ir_block_predecessor(loop->block, i)))
            return "it is entered by a computed jump, an exception or from cold code";
    double leaving = 1 - ir_edge_probability(loop->back_edge);
    bool is_short = leaving * (double)pass_param(loop->context, PARAM_MIN_PIPELINED_TRIPS) > 1;
    return is_short && !pass_forced(loop->context)
               ? "it is expected to run fewer iterations than min-pipelined-trips"
               : NULL;
}

/* Returns null, or why not.  The kernel's own count and branch take about a cycle. */
static const char *plan_loop(struct modulo_loop *loop, struct plan *plan, struct modulo_code *code,
                             int *cycles)
{
    const char *obstacle = check_setting(loop);
    if (obstacle || (obstacle = modulo_read_body(loop)))
        return obstacle;
    *cycles = plain_cycles(loop);
    int longest = *cycles;
    if (!pass_forced(loop->context))
        longest =
            (int)(*cycles * (100 - pass_param(loop->context, PARAM_MIN_SCHEDULE_GAIN)) / 100) - 1;
    bool is_planned = make_plan(loop, longest, true, plan);
    if (pass_dump(loop->context))
        print_plan(pass_dump(loop->context), plan);
    if (!is_planned)
        return explain_failure(plan, longest, *cycles);
    return modulo_expand(loop, &plan->kernel, code) ? NULL
                                                    : "an instruction cannot take other registers";
}

static bool pipeline(struct pass_context *context, ir_edge back_edge)
{
    struct modulo_loop loop = {context, pass_arena(context), ir_edge_source(back_edge),
                               .back_edge = back_edge};
    rtl_insn_list insns = rtl_block_insns(loop.arena, loop.block);
    ir_location location = rtl_location(vec_last(&insns));
    struct plan plan;
    struct modulo_code code;
    int cycles;
    const char *obstacle = plan_loop(&loop, &plan, &code, &cycles);
    if (obstacle)
        remark_missed(location, "modulo",
                      arena_format(loop.arena, "loop not pipelined: %s", obstacle));
    if (obstacle || !pass_claim_rewrite(context))
        return false;
    modulo_emit(&loop, &code, &plan.overlaps);
    remark_optimized(location, "modulo", describe(&plan, &code, cycles));
    return true;
}

static ir_edge edge_to_itself(ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (ir_edge_target(ir_block_successor(block, i)) == block)
            return ir_block_successor_count(block) == 2 ? ir_block_successor(block, i) : NULL;
    return NULL;
}

static void report_branching_loop(struct arena *arena, ir_loop loop)
{
    ir_edge back_edge = ir_loop_back_edge(loop);
    rtl_insn_list insns =
        rtl_block_insns(arena, back_edge ? ir_edge_source(back_edge) : ir_loop_header(loop));
    rtl_insn last = NULL;
    vec_each (insn, &insns)
        last = rtl_effects_of(arena, *insn).kind == RTL_DEBUG ? last : *insn;
    remark_missed(last ? rtl_location(last) : ir_function_location(), "modulo",
                  "loop not pipelined: it has branches");
}

static void find_loops(struct arena *arena, ir_loop parent, ir_edge_list *back_edges)
{
    ir_loop_list children = ir_loop_children(arena, parent);
    vec_each (loop, &children) {
        ir_block header = ir_loop_header(*loop);
        if (edge_to_itself(header) && !rtl_block_is_sealed(header))
            vec_push(arena, back_edges, edge_to_itself(header));
        else if (!ir_loop_first_child(*loop) && ir_loop_block_count(*loop) > 1)
            report_branching_loop(arena, *loop);
        find_loops(arena, *loop, back_edges);
    }
}

bool modulo_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    ir_edge_list back_edges = {0};
    ir_analyze_loops();
    find_loops(arena, ir_root_loop(), &back_edges);
    ir_forget_loops();
    ir_forget_dominators();
    rtl_begin_analysis();
    bool changed = false;
    vec_each (back_edge, &back_edges) {
        struct arena_mark mark = arena_mark(arena);
        changed |= pipeline(context, *back_edge);
        arena_release(arena, mark);
    }
    rtl_end_analysis(changed);
    return changed;
}
