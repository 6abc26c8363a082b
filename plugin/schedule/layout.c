/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pettis and Hansen's placement of blocks: the frequent edges fall through.

       if (ok) goto work;               if (!ok) goto fail;
       fail: ...; return;               work: ...; return;
       work: ...; return;               fail: ...; return;

   Edges join blocks into chains, the most frequent first.  The entry's chain is placed first, and
   then always the chain to which the placed ones have the most frequent edge.  Every order is
   legal, since jumps are added and inverted to suit, but an exception edge cannot fall through. */
#include <stdlib.h>

#include "weft/pass.h"
#include "weft/rtl.h"

struct arc {
    ir_edge edge;
    double weight;
    int rank; /* breaks ties: edges that fall through now, then the present order */
};

typedef VEC(struct arc) arc_list;

struct link {
    ir_block previous, next;
    ir_block other_end; /* of its chain, if it is an end */
    int position;       /* in the present order */
    bool is_placed;
};

struct placement {
    struct arena *arena;
    struct link *links; /* by the blocks' numbers */
    arc_list frontier;  /* a heap of the edges that leave placed blocks */
    ir_block_list order;
};

static struct link *link_of(const struct placement *placement, ir_block block)
{
    return &placement->links[ir_block_number(block)];
}

static struct arc arc_of(const struct placement *placement, ir_block source, int index)
{
    ir_edge edge = ir_block_successor(source, index);
    int position = link_of(placement, source)->position;
    bool falls = link_of(placement, ir_edge_target(edge))->position == position + 1;
    return (struct arc){edge, ir_block_frequency(source) * ir_edge_probability(edge),
                        falls ? position : ir_block_limit() + position};
}

static int heavier_first(const void *left, const void *right)
{
    const struct arc *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank - b->rank;
    return ir_block_number(ir_edge_target(a->edge)) - ir_block_number(ir_edge_target(b->edge));
}

static void try_to_join(const struct placement *placement, ir_block source, ir_block target)
{
    struct link *tail = link_of(placement, source), *head = link_of(placement, target);
    if (tail->next || head->previous || tail->other_end == target)
        return;
    ir_block first = tail->other_end, last = head->other_end;
    tail->next = target;
    head->previous = source;
    link_of(placement, first)->other_end = last;
    link_of(placement, last)->other_end = first;
}

/* The function must begin with its first block, so nothing falls into that. */
static void form_chains(const struct placement *placement, const ir_block_list *blocks)
{
    arc_list arcs = {0};
    vec_each (block, blocks)
        for (int i = 0; i < ir_block_successor_count(*block); i++) {
            struct arc arc = arc_of(placement, *block, i);
            if (rtl_edge_is_plain(arc.edge) && ir_edge_target(arc.edge) != blocks->items[0])
                vec_push(placement->arena, &arcs, arc);
        }
    if (arcs.count > 0)
        qsort(arcs.items, arcs.count, sizeof *arcs.items, heavier_first);
    vec_each (arc, &arcs)
        try_to_join(placement, ir_edge_source(arc->edge), ir_edge_target(arc->edge));
}

static void add_to_frontier(struct placement *placement, struct arc arc)
{
    vec_push(placement->arena, &placement->frontier, arc);
    struct arc *heap = placement->frontier.items;
    int at = placement->frontier.count - 1;
    for (; at > 0 && heavier_first(&arc, &heap[(at - 1) / 2]) < 0; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = arc;
}

static ir_edge take_heaviest(arc_list *frontier)
{
    struct arc *heap = frontier->items, last = heap[--frontier->count];
    ir_edge heaviest = heap[0].edge;
    int at = 0;
    for (int child = 1; child < frontier->count; at = child, child = 2 * child + 1) {
        child += child + 1 < frontier->count && heavier_first(&heap[child + 1], &heap[child]) < 0;
        if (heavier_first(&last, &heap[child]) <= 0)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return heaviest;
}

static void place_chain(struct placement *placement, ir_block member)
{
    if (member == ir_exit_block() || link_of(placement, member)->is_placed)
        return;
    while (link_of(placement, member)->previous)
        member = link_of(placement, member)->previous;
    for (ir_block block = member; block; block = link_of(placement, block)->next) {
        link_of(placement, block)->is_placed = true;
        vec_push(placement->arena, &placement->order, block);
        for (int i = 0; i < ir_block_successor_count(block); i++)
            add_to_frontier(placement, arc_of(placement, block, i));
    }
}

static ir_block_list place_blocks(struct arena *arena, const ir_block_list *blocks)
{
    struct placement placement = {arena,
                                  .links = arena_array(arena, struct link, ir_block_limit())};
    for (int i = 0; i < blocks->count; i++)
        *link_of(&placement, blocks->items[i]) =
            (struct link){.other_end = blocks->items[i], .position = i};
    form_chains(&placement, blocks);
    vec_each (block, blocks) {
        place_chain(&placement, *block);
        while (placement.frontier.count > 0)
            place_chain(&placement, ir_edge_target(take_heaviest(&placement.frontier)));
    }
    return placement.order;
}

/* For each call of the function. */
static double jumps_taken(const ir_block_list *order)
{
    double taken = 0;
    for (int place = 0; place < order->count; place++) {
        ir_block block = order->items[place];
        ir_block next = place + 1 < order->count ? order->items[place + 1] : NULL;
        for (int i = 0; i < ir_block_successor_count(block); i++) {
            ir_edge edge = ir_block_successor(block, i);
            if (rtl_edge_is_plain(edge) && ir_edge_target(edge) != next)
                taken += ir_block_frequency(block) * ir_edge_probability(edge);
        }
    }
    return taken;
}

static int count_moved(const ir_block_list *before, const ir_block_list *after)
{
    int moved = 0;
    for (int i = 0; i < before->count; i++)
        moved += before->items[i] != after->items[i];
    return moved;
}

static void print_order(FILE *dump, const char *title, const ir_block_list *order)
{
    fprintf(dump, "\n%s: %.2f jumps taken\n  block  frequency\n", title, jumps_taken(order));
    vec_each (block, order)
        fprintf(dump, "  %5d  %9.3f\n", ir_block_number(*block), ir_block_frequency(*block));
}

bool layout_optimize(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    rtl_begin_layout();
    ir_block_list present = rtl_blocks(arena);
    ir_block_list order = place_blocks(arena, &present);
    if (pass_dump(context)) {
        print_order(pass_dump(context), "As it is", &present);
        print_order(pass_dump(context), "By chains", &order);
    }
    double before = jumps_taken(&present), after = jumps_taken(&order);
    int moved = count_moved(&present, &order);
    bool gains = pass_forced(context) ||
                 100 * after < (double)(100 - pass_param(context, PARAM_MIN_LAYOUT_GAIN)) * before;
    bool changed = moved > 0 && gains && pass_claim_rewrite(context);
    if (changed)
        remark_optimized(ir_function_location(), "layout",
                         arena_format(arena,
                                      "moved %d of %d blocks: %.2f jumps taken in a call instead "
                                      "of %.2f",
                                      moved, order.count, after, before));
    else if (moved > 0 && !gains)
        remark_missed(ir_function_location(), "layout",
                      "another order would save less than min-layout-gain");
    rtl_end_layout(changed ? &order : &present);
    return changed;
}
