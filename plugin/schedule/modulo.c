/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Software pipelining: an iteration starts before those ahead of it have finished.

       do {                             if (n is large enough) {
           a = x[i];                        a = x[0];  b = a * a;  a = x[1];
           b = a * a;                       do { y[i] = b;  b = a * a;  a = x[i + 2]; } while (...);
           y[i] = b;                        y[i] = b;  b = a * a;  y[i + 1] = b;
       } while (++i < n);               }
                                        the original loop, for the rest

   The loop must be counted, with no branch but its exit, so that every iteration that starts is one
   that the source runs: nothing is speculated.  The schedule keeps every dependence, within an
   iteration and between them.  If y were x + 1 the load would come too early; a test before the
   loop sees to it. */
#include "modulo.h"
#include "timetable.h"
#include "weft/integers.h"

struct plan {
    struct modulo_graph graph;
    int resource_bound, recurrence_bound;
    struct modulo_kernel kernel;
    modulo_overlap_list overlaps;
    bool lacks_registers;
};

static int lower_bound(const struct plan *plan)
{
    return int_max(plan->resource_bound, plan->recurrence_bound);
}

/* The cycles of an iteration if the loop is only list scheduled. */
static int plain_cycles(const struct modulo_loop *loop)
{
    struct dag dag = dag_build(loop->context, loop->blocks, false);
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
    if (lower_bound(plan) > pass_param(plan->graph.loop->context, PARAM_MAX_INTERVAL))
        return arena_format(arena, "an iteration needs %d cycles, more than max-interval",
                            lower_bound(plan));
    if (plan->recurrence_bound > longest && plan->graph.has_unknown_conflict)
        return "a store may change what the next iteration loads; restrict on the pointers would "
               "rule that out";
    if (plan->recurrence_bound > longest)
        return arena_format(arena, "each iteration waits %d cycles for the one before",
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
            ir_block_number(modulo_header(loop)));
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
    for (int i = 0; i < ir_block_predecessor_count(modulo_header(loop)); i++)
        if (!rtl_edge_is_plain(ir_block_predecessor(modulo_header(loop), i)))
            return "it is entered by a computed jump, an exception or from cold code";
    double leaving = 1 - ir_edge_probability(loop->stay);
    bool is_short = leaving * (double)pass_param(loop->context, PARAM_MIN_PIPELINED_TRIPS) > 1;
    return is_short && !pass_forced(loop->context)
               ? "it is expected to run fewer iterations than min-pipelined-trips"
               : NULL;
}

/* The kernel's own count and branch take about a cycle more. */
static int longest_interval(const struct pass_context *context, int cycles)
{
    long percent = 100 - pass_param(context, PARAM_MIN_SCHEDULE_GAIN);
    long longest = pass_forced(context) ? 2 * cycles : cycles * percent / 100 - 1;
    long allowed = pass_param(context, PARAM_MAX_INTERVAL);
    return (int)(longest < allowed ? longest : allowed);
}

/* Returns null, or why not. */
static const char *plan_loop(struct modulo_loop *loop, struct plan *plan, struct modulo_code *code,
                             int *cycles)
{
    const char *obstacle = check_setting(loop);
    if (obstacle || (obstacle = modulo_read_body(loop)))
        return obstacle;
    *cycles = plain_cycles(loop);
    int longest = longest_interval(loop->context, *cycles);
    bool is_planned = make_plan(loop, longest, true, plan);
    if (pass_dump(loop->context))
        print_plan(pass_dump(loop->context), plan);
    if (!is_planned)
        return explain_failure(plan, longest, *cycles);
    return modulo_expand(loop, &plan->kernel, code) ? NULL
                                                    : "an instruction cannot take other registers";
}

/* That of the last instruction. */
static ir_location location_of(struct arena *arena, ir_block block)
{
    rtl_insn_list insns = rtl_block_insns(arena, block);
    for (int i = insns.count - 1; i >= 0; i--)
        if (rtl_effects_of(arena, insns.items[i]).kind != RTL_DEBUG)
            return rtl_location(insns.items[i]);
    return ir_function_location();
}

static bool pipeline(struct modulo_loop loop)
{
    ir_location location = location_of(loop.arena, ir_edge_source(loop.stay));
    struct plan plan = {0};
    struct modulo_code code = {0};
    int cycles = 0;
    const char *obstacle = plan_loop(&loop, &plan, &code, &cycles);
    if (obstacle)
        remark_missed(location, "modulo",
                      arena_format(loop.arena, "loop not pipelined: %s", obstacle));
    if (obstacle || !pass_claim_rewrite(loop.context))
        return false;
    modulo_emit(&loop, &code, &plan.overlaps);
    remark_optimized(location, "modulo", describe(&plan, &code, cycles));
    return true;
}

/* The only way from BLOCK that stays in LOOP, if every way is plain. */
static ir_edge way_round(ir_loop loop, ir_block block)
{
    ir_edge found = NULL;
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        bool stays = ir_loop_contains(loop, ir_edge_target(edge));
        if (ir_edge_is_special(edge) || (stays && (found || !rtl_edge_is_plain(edge))))
            return NULL;
        found = stays ? edge : found;
    }
    return found;
}

/* Whether the blocks of NATURAL form a ring with one exit.  Copies of variables, for instance, may
   have a block of their own after the branch. */
static bool find_ring(ir_loop natural, struct modulo_loop *loop)
{
    ir_block block = ir_loop_header(natural);
    do {
        ir_edge next = way_round(natural, block);
        bool branches = ir_block_successor_count(block) > 1;
        if (!next || (branches && loop->stay))
            return false;
        loop->stay = branches ? next : loop->stay;
        vec_push(loop->arena, &loop->blocks, block);
        block = ir_edge_target(next);
    } while (block != modulo_header(loop) && ir_block_predecessor_count(block) == 1);
    return block == modulo_header(loop) && loop->stay;
}

typedef VEC(struct modulo_loop) loop_list;

static void find_loops(struct pass_context *context, ir_loop parent, loop_list *loops)
{
    struct arena *arena = pass_arena(context);
    ir_loop_list children = ir_loop_children(arena, parent);
    vec_each (child, &children) {
        struct modulo_loop loop = {.context = context, .arena = arena};
        ir_edge back_edge = ir_loop_back_edge(*child);
        if (ir_loop_first_child(*child))
            find_loops(context, *child, loops);
        else if (find_ring(*child, &loop))
            vec_push(arena, loops, loop);
        else
            remark_missed(
                location_of(arena, back_edge ? ir_edge_source(back_edge) : ir_loop_header(*child)),
                "modulo", "loop not pipelined: it has branches other than one exit");
    }
}

bool modulo_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    loop_list loops = {0};
    ir_analyze_loops();
    find_loops(context, ir_root_loop(), &loops);
    ir_forget_loops();
    ir_forget_dominators();
    rtl_begin_analysis();
    bool changed = false;
    vec_each (loop, &loops) {
        struct arena_mark mark = arena_mark(arena);
        changed |= pipeline(*loop);
        arena_release(arena, mark);
    }
    rtl_end_analysis(changed);
    return changed;
}
