/* SPDX-License-Identifier: GPL-3.0-or-later */
/* List scheduling of each block, before and after register allocation.

       a = load p;  b = a * a;          a = load p;  c = load q;
       c = load q;  d = c * c;          b = a * a;   d = c * c;

   Any order of the dependence graph is legal.  With "store b to r" after the first product, the
   second load could not rise unless q and r were known to differ. */
#include <string.h>

#include "timetable.h"

static const char *const direction_names[] = {"forward", "backward"};

/* A spill costs more than a stall. */
static bool is_better(const struct timetable *a, const struct timetable *b)
{
    return a->excess != b->excess ? a->excess < b->excess : a->length < b->length;
}

struct choice {
    struct timetable timetable;
    enum dag_direction direction;
};

static struct choice best_schedule(struct pass_context *context, const struct dag *dag,
                                   struct demand *demand)
{
    long wanted = pass_param(context, PARAM_LIST_DIRECTION);
    struct choice best = {0};
    for (enum dag_direction direction = DAG_FORWARD; direction <= DAG_BACKWARD; direction++) {
        if (wanted == !direction)
            continue;
        struct timetable timetable = timetable_schedule(dag, demand, direction);
        if (pass_dump(context))
            fprintf(pass_dump(context), "  %s: %d cycles, %d registers too many\n",
                    direction_names[direction], timetable.length, timetable.excess);
        if (!best.timetable.order || is_better(&timetable, &best.timetable))
            best = (struct choice){timetable, direction};
    }
    return best;
}

static void report(const struct dag *dag, const struct timetable *original,
                   const struct choice *choice)
{
    int first_moved = 0;
    while (choice->timetable.order[first_moved] == first_moved)
        first_moved++;
    int saved = original->excess - choice->timetable.excess;
    remark_optimized(
        rtl_location(dag->nodes.items[first_moved].insn), "list",
        arena_format(dag->arena,
                     "scheduled %d instructions %s, %s register allocation: %d cycles instead of "
                     "%d%s",
                     dag->nodes.count, direction_names[choice->direction],
                     rtl_registers_are_allocated() ? "after" : "before", choice->timetable.length,
                     original->length,
                     saved > 0 ? arena_format(dag->arena, ", with %d fewer registers", saved)
                               : ""));
}

static void report_shortage(const struct dag *dag, const struct timetable *timetable)
{
    remark_missed(rtl_location(dag->nodes.items[0].insn), "list",
                  arena_format(dag->arena,
                               "the order of %d cycles would keep %d values more than there are "
                               "registers for",
                               timetable->length, timetable->excess));
}

static bool schedule_block(struct pass_context *context, ir_block block)
{
    struct dag dag = dag_of_block(context, block);
    if (dag.nodes.count < 2)
        return false;
    struct demand *demand = demand_create(context, &dag);
    struct timetable original = timetable_original(&dag, demand);
    FILE *dump = pass_dump(context);
    if (dump)
        fprintf(dump, "\nBlock %d\n  as it is: %d cycles, %d registers too many\n",
                ir_block_number(block), original.length, original.excess);
    struct choice choice = best_schedule(context, &dag, demand);
    const struct timetable *best = &choice.timetable;
    bool differs = memcmp(best->order, original.order, sizeof(int) * dag.nodes.count) != 0;
    bool gains = pass_forced(context) || is_better(best, &original);
    if (!gains && best->length < original.length)
        report_shortage(&dag, best);
    bool rewrites = differs && gains && pass_claim_rewrite(context);
    if (dump)
        timetable_print(dump, &dag, rewrites ? best : &original);
    if (rewrites) {
        dag_reorder(&dag, best->order);
        report(&dag, &original, &choice);
    }
    return rewrites;
}

bool list_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    bool changed = false;
    rtl_begin_analysis();
    ir_block_list blocks = rtl_blocks(arena);
    vec_each (block, &blocks) {
        struct arena_mark mark = arena_mark(arena);
        changed |= !rtl_block_is_sealed(*block) && schedule_block(context, *block);
        arena_release(arena, mark);
    }
    rtl_end_analysis(changed);
    return changed;
}
