/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trace scheduling: the most frequent paths are scheduled as if each were one block.

       a = load p;                      a = load p;
       b = x + 1;                       c = y * y;
       if (a == 0) goto out;            if (a == 0) { b = x + 1; goto out; }
       c = y * y;                       b = x + 1;

   Side entrances are first led to copies of the blocks.  An instruction may then rise above an exit
   if it cannot trap, stores nothing and sets no register that is live there; "c = y / z" could not.
   One that sinks below an exit is repeated on the way out, if it is needed there. */
#include <stdlib.h>

#include "timetable.h"
#include "weft/pointer_map.h"

struct block_facts {
    ir_block block;
    double frequency;
    int rank; /* in reverse postorder */
    int size;
    bool is_taken;
};

struct selection {
    struct pass_context *context;
    struct block_facts *facts; /* by the blocks' numbers */
};

struct compensation {
    ir_edge exit;
    rtl_insn_list insns;
};

struct trace {
    struct dag dag;
    struct timetable timetable;
    VEC(struct compensation) compensations;
    double cycles_before, cycles_after;
};

/* Finding traces */

static struct block_facts *facts_of(const struct selection *selection, ir_block block)
{
    return &selection->facts[ir_block_number(block)];
}

static double edge_frequency(ir_edge edge)
{
    return ir_block_frequency(ir_edge_source(edge)) * ir_edge_probability(edge);
}

static bool can_start(const struct selection *selection, ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (!rtl_edge_is_plain(ir_block_successor(block, i)))
            return false;
    return !rtl_block_is_sealed(block) && facts_of(selection, block)->block;
}

/* The most frequent way into BLOCK.  Null if it heads a loop, or an entrance cannot be moved. */
static ir_edge main_entrance(const struct selection *selection, ir_block block)
{
    ir_edge best = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (!rtl_edge_is_plain(edge) ||
            facts_of(selection, ir_edge_source(edge))->rank >= facts_of(selection, block)->rank)
            return NULL;
        best = !best || edge_frequency(edge) > edge_frequency(best) ? edge : best;
    }
    return best;
}

/* The block before BLOCK in a trace: each is the other's most likely neighbour. */
static ir_block block_before(const struct selection *selection, ir_block block)
{
    ir_edge edge = main_entrance(selection, block);
    long percent = pass_param(selection->context, PARAM_MIN_TRACE_PROBABILITY);
    if (!edge || 100 * ir_edge_probability(edge) < (double)percent ||
        !can_start(selection, ir_edge_source(edge)))
        return NULL;
    return ir_edge_source(edge);
}

static ir_block block_after(const struct selection *selection, ir_block block)
{
    ir_edge best = NULL;
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        best = !best || ir_edge_probability(edge) > ir_edge_probability(best) ? edge : best;
    }
    ir_block next = best ? ir_edge_target(best) : NULL;
    return next && !facts_of(selection, next)->is_taken && block_before(selection, next) == block
               ? next
               : NULL;
}

static ir_block find_head(const struct selection *selection, ir_block seed)
{
    for (long room = pass_param(selection->context, PARAM_MAX_TRACE_SIZE); room > 0; room--) {
        ir_block before = block_before(selection, seed);
        if (!before || facts_of(selection, before)->is_taken)
            break;
        seed = before;
    }
    return seed;
}

static ir_block_list take_path(const struct selection *selection, ir_block head)
{
    long room = pass_param(selection->context, PARAM_MAX_TRACE_SIZE);
    long copies = pass_param(selection->context, PARAM_MAX_TRACE_COPIES);
    bool is_copied = false;
    ir_block_list path = {0};
    for (ir_block block = head; block; block = block_after(selection, block)) {
        struct block_facts *facts = facts_of(selection, block);
        is_copied |= block != head && ir_block_predecessor_count(block) > 1;
        room -= facts->size + 1;
        copies -= is_copied ? facts->size : 0;
        if (block != head &&
            (room < 0 || copies < 0 || (is_copied && !rtl_block_can_be_copied(block))))
            break;
        facts->is_taken = true;
        vec_push(pass_arena(selection->context), &path, block);
    }
    return path;
}

static int size_of(struct arena *arena, ir_block block)
{
    struct arena_mark mark = arena_mark(arena);
    rtl_insn_list insns = rtl_block_insns(arena, block);
    int size = 0;
    vec_each (insn, &insns)
        size += rtl_effects_of(arena, *insn).kind != RTL_DEBUG;
    arena_release(arena, mark);
    return size;
}

static int more_frequent_first(const void *left, const void *right)
{
    const struct block_facts *a = left, *b = right;
    if (a->frequency != b->frequency)
        return a->frequency > b->frequency ? -1 : 1;
    return a->rank - b->rank;
}

typedef VEC(ir_block_list) path_list;

static path_list find_paths(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct selection selection = {context,
                                  arena_array(arena, struct block_facts, ir_block_limit())};
    ir_block_list blocks = ir_function_blocks(arena);
    struct block_facts *seeds = arena_array(arena, struct block_facts, blocks.count);
    for (int i = 0; i < blocks.count; i++) {
        ir_block block = blocks.items[i];
        seeds[i] = *facts_of(&selection, block) =
            (struct block_facts){block, ir_block_frequency(block), i, size_of(arena, block), false};
    }
    qsort(seeds, blocks.count, sizeof *seeds, more_frequent_first);
    path_list paths = {0};
    for (int i = 0; i < blocks.count; i++)
        while (!facts_of(&selection, seeds[i].block)->is_taken)
            vec_push(arena, &paths, take_path(&selection, find_head(&selection, seeds[i].block)));
    return paths;
}

/* Scheduling one */

static bool is_needed(const struct dag_node *node, ir_edge exit, const struct pointer_map *wanted)
{
    vec_each (mention, &node->effects.mentions)
        if (mention->writes && (pointer_map_get(wanted, mention->reg) ||
                                rtl_is_live_in(ir_edge_target(exit), mention->reg)))
            return true;
    return node->effects.writes_memory;
}

/* The instructions that were before BRANCH, are not DONE there, and matter on the way out.  The
   last comes first. */
static struct compensation compensate(const struct dag *dag, int branch, const bool *done)
{
    struct compensation compensation = {.exit = dag->nodes.items[branch].exit};
    struct pointer_map wanted = {0};
    for (int i = branch - 1; i >= 0; i--) {
        const struct dag_node *node = &dag->nodes.items[i];
        if (done[i] || !is_needed(node, compensation.exit, &wanted))
            continue;
        vec_push(dag->arena, &compensation.insns, node->insn);
        vec_each (mention, &node->effects.mentions)
            if (mention->reads)
                pointer_map_put(dag->arena, &wanted, mention->reg, mention->reg);
    }
    return compensation;
}

/* Finds the compensation code, and returns the cycles that a run of the trace is expected to take,
   wherever it leaves. */
static double follow_exits(struct trace *trace)
{
    const struct dag *dag = &trace->dag;
    bool *done = arena_array(dag->arena, bool, dag->nodes.count);
    double staying = 1, cycles = 0;
    for (int i = 0; i < dag->nodes.count; i++) {
        int index = trace->timetable.order[i];
        done[index] = true;
        if (!dag->nodes.items[index].exit)
            continue;
        struct compensation compensation = compensate(dag, index, done);
        vec_push(dag->arena, &trace->compensations, compensation);
        double leaving = staying * ir_edge_probability(compensation.exit);
        cycles += leaving * (trace->timetable.cycle[index] + 1 + compensation.insns.count);
        staying -= leaving;
    }
    return cycles + staying * trace->timetable.length;
}

static struct trace schedule_path(struct pass_context *context, ir_block_list path, bool across)
{
    struct trace trace = {.dag = dag_build(context, path, across)};
    trace.timetable =
        timetable_schedule(&trace.dag, demand_create(context, &trace.dag), DAG_FORWARD);
    trace.cycles_after = follow_exits(&trace);
    return trace;
}

/* The first instruction that has passed one of an earlier block. */
static const struct dag_node *first_riser(const struct trace *trace)
{
    const struct dag_node *riser = NULL;
    for (int i = trace->dag.nodes.count - 1, earliest = trace->dag.path.count; i >= 0; i--) {
        const struct dag_node *node = &trace->dag.nodes.items[trace->timetable.order[i]];
        if (node->block > earliest)
            riser = node;
        else
            earliest = node->block;
    }
    return riser;
}

/* Instructions that only sink count too: then a branch has passed those of its own block. */
static bool moves_between_blocks(const struct trace *trace)
{
    bool compensates = false;
    vec_each (compensation, &trace->compensations)
        compensates |= compensation->insns.count > 0;
    return compensates || first_riser(trace);
}

static ir_location location_of(const struct trace *trace)
{
    vec_each (node, &trace->dag.nodes)
        if (node->exit)
            return rtl_location(node->insn);
    return rtl_location(trace->dag.nodes.items[0].insn);
}

static void print_trace(FILE *dump, const struct trace *trace)
{
    fputs("\nTrace of blocks", dump);
    vec_each (block, &trace->dag.path)
        fprintf(dump, " %d", ir_block_number(*block));
    fprintf(dump, ": %.1f cycles expected, %.1f block by block\n", trace->cycles_after,
            trace->cycles_before);
    timetable_print(dump, &trace->dag, &trace->timetable);
    vec_each (compensation, &trace->compensations)
        for (int i = compensation->insns.count - 1; i >= 0; i--)
            fprintf(dump, "  on the way to block %d: %s\n",
                    ir_block_number(ir_edge_target(compensation->exit)),
                    rtl_text(trace->dag.arena, compensation->insns.items[i]));
}

/* Returns whether the trace is worth carrying out. */
static bool plan(struct pass_context *context, ir_block_list path, struct trace *trace)
{
    struct trace local = schedule_path(context, path, false);
    *trace = schedule_path(context, path, true);
    trace->cycles_before = local.cycles_after;
    if (pass_dump(context))
        print_trace(pass_dump(context), trace);
    if (!moves_between_blocks(trace))
        return false;
    double gain = 100 * (1 - trace->cycles_after / trace->cycles_before);
    const char *obstacle = NULL;
    if (trace->timetable.excess > local.timetable.excess)
        obstacle = "would need more registers than there are";
    else if (gain < (double)pass_param(context, PARAM_MIN_SCHEDULE_GAIN))
        obstacle = "would save less than min-schedule-gain";
    if (!obstacle || pass_forced(context))
        return true;
    remark_missed(location_of(trace), "trace",
                  arena_format(pass_arena(context), "moving instructions between %d blocks %s",
                               path.count, obstacle));
    return false;
}

/* Rewriting */

/* The originals stay in the trace.  Each copy is a side entrance of the next block. */
static int copy_tail(const ir_block_list *path)
{
    int copies = 0;
    for (int place = 1; place < path->count; place++) {
        ir_block block = path->items[place];
        if (ir_block_predecessor_count(block) == 1)
            continue;
        ir_block copy = rtl_copy_block(block);
        for (int i = ir_block_predecessor_count(block) - 1; i >= 0; i--)
            if (ir_edge_source(ir_block_predecessor(block, i)) != path->items[place - 1])
                rtl_redirect_edge(ir_block_predecessor(block, i), copy);
        rtl_update_frequency(block);
        rtl_update_frequency(copy);
        copies++;
    }
    return copies;
}

static int add_compensation(const struct compensation *compensation)
{
    if (compensation->insns.count == 0)
        return 0;
    ir_block block = ir_split_edge(compensation->exit);
    for (int i = compensation->insns.count - 1; i >= 0; i--)
        rtl_append(block, rtl_copy(compensation->insns.items[i]));
    return compensation->insns.count;
}

static void rewrite(const struct trace *trace)
{
    int copies = copy_tail(&trace->dag.path), repeated = 0;
    vec_each (compensation, &trace->compensations)
        repeated += add_compensation(compensation);
    dag_reorder(&trace->dag, trace->timetable.order);
    remark_optimized(location_of(trace), "trace",
                     arena_format(trace->dag.arena,
                                  "scheduled %d blocks as one: %.1f cycles instead of %.1f (blocks "
                                  "copied: %d, instructions repeated at exits: %d)",
                                  trace->dag.path.count, trace->cycles_after, trace->cycles_before,
                                  copies, repeated));
}

/* All are planned before any is rewritten, while liveness is known.  It stays true for the exits,
   since each then leads to the head of a trace or to a copy of the block that it led to. */
static bool schedule_traces(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    path_list paths = find_paths(context);
    VEC(struct trace) traces = {0};
    vec_each (path, &paths) {
        struct arena_mark mark = arena_mark(arena);
        struct trace trace;
        if (path->count > 1 && plan(context, *path, &trace) && pass_claim_rewrite(context))
            vec_push(arena, &traces, trace);
        else
            arena_release(arena, mark);
    }
    vec_each (trace, &traces)
        rewrite(trace);
    return traces.count > 0;
}

/* No edges show what is live where longjmp arrives. */
bool trace_optimize(struct pass_context *context)
{
    if (ir_function_calls_setjmp()) {
        remark_missed(ir_function_location(), "trace", "the function calls setjmp");
        return false;
    }
    ir_forget_dominators();
    rtl_begin_analysis();
    bool changed = schedule_traces(context);
    rtl_end_analysis(changed);
    return changed;
}
