/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A cycle with several entries gets one of them as its header.

   In the continuation equations, the unknowns between another entry and the header occur both in
   the header's equation and in one outside, and are substituted in both.  That is a copy:

       if (x) goto b;              if (x) { B; if (!y) goto out; }
    a: A;                  =>      do { A; B; } while (y);
    b: B; if (y) goto a;      out:

   The copy may have such cycles itself, so that growth could be exponential.  Past the budget, a
   test of a selector becomes the header instead:

       entry = x ? 2 : 1;
       do { if (entry <= 1) A; B; entry = 1; } while (y); */
#include "entries.h"

enum {
    /* Each candidate for the header costs a walk over the cycle. */
    MAX_CANDIDATES = 16,
    /* Past these depths one selector serves a whole tangle: GCC is slow on very deep nests. */
    MAX_TANGLE_DEPTH = 16,
    MAX_SELECTOR_DEPTH = 2
};

enum treatment { CURE_EACH_CYCLE, CURE_AT_ONCE, LEAVE_ALONE };

struct merger {
    struct flow *flow;
    struct pass_context *pass;
    long budget;
    tangle_list tangles;
    /* By the number of a block's node, for the outermost tangle around it. */
    enum treatment *treatments;
    /* What the tangle at hand has turned out to need. */
    enum treatment needed;
    bool must_restart;
};

/* How many tangles are around a cycle, and how many of those have a selector. */
struct depth {
    int tangles, selectors;
};

static void merge_in_span(struct merger *merger, struct span span, struct depth depth);

static int node_size(const struct node *node)
{
    return 1 + ir_block_size(node->block);
}

/* Walks */

static void add_in_postorder(struct flow *flow, struct node *node, int unvisited, node_list *order)
{
    if (node->mark != unvisited)
        return;
    node->mark = 0;
    vec_each (arc, &node->out)
        add_in_postorder(flow, (*arc)->target, unvisited, order);
    vec_push(flow->arena, order, node);
}

/* What ROOTS reach inside CYCLE without passing BARRIER, in reverse postorder.  Each node's INDEX
   is its place. */
static struct span reach(struct flow *flow, struct span cycle, const node_list *roots,
                         struct node *barrier)
{
    int unvisited = span_mark(flow, cycle);
    if (barrier)
        barrier->mark = 0;
    node_list order = {0};
    vec_each (root, roots)
        add_in_postorder(flow, *root, unvisited, &order);
    struct span reached = {arena_array(flow->arena, struct node *, order.count), order.count};
    for (int i = 0; i < order.count; i++) {
        reached.nodes[i] = order.items[order.count - 1 - i];
        reached.nodes[i]->index = i;
    }
    return reached;
}

/* Choosing a header */

static bool has_exit(const struct node *node, int inside)
{
    vec_each (arc, &node->out)
        if ((*arc)->target->mark != inside && !ir_edge_fails((*arc)->edge))
            return true;
    return false;
}

/* A loop that tests at its top or at its bottom is one that GCC can count and vectorize. */
static bool is_beside_exit(const struct node *node, int inside)
{
    vec_each (arc, &node->in) {
        const struct node *source = (*arc)->source;
        if ((*arc)->target == node && source->mark == inside && has_exit(source, inside) &&
            node_size(source) > 2)
            return true;
    }
    return has_exit(node, inside) && node_size(node) <= 3;
}

struct choice {
    struct node *header;
    long size;
    bool is_beside_exit;
};

/* The header is null if the copy cannot be made. */
static struct choice try_header(struct merger *merger, struct span cycle, const node_list *entries,
                                struct node *header)
{
    struct flow *flow = merger->flow;
    struct choice choice = {header, 0, is_beside_exit(header, span_mark(flow, cycle))};
    struct arena_mark scratch = arena_mark(flow->arena);
    struct span copied = reach(flow, cycle, entries, header);
    span_each (node, copied) {
        choice.size += node_size(*node);
        if (choice.size > merger->budget || !ir_block_can_be_copied((*node)->block)) {
            choice.header = NULL;
            break;
        }
    }
    arena_release(flow->arena, scratch);
    return choice;
}

static bool is_better(struct choice a, struct choice b)
{
    if (!a.header || !b.header)
        return a.header;
    return a.is_beside_exit != b.is_beside_exit ? a.is_beside_exit : a.size < b.size;
}

static struct choice choose_header(struct merger *merger, struct span cycle,
                                   const node_list *entries)
{
    node_list candidates = {0};
    int inside = span_mark(merger->flow, cycle);
    for (int wanted = 1; wanted >= 0; wanted--)
        vec_each (entry, entries)
            if (candidates.count < MAX_CANDIDATES && is_beside_exit(*entry, inside) == wanted)
                vec_push(merger->flow->arena, &candidates, *entry);
    struct choice best = {0};
    vec_each (candidate, &candidates) {
        struct choice choice = try_header(merger, cycle, entries, *candidate);
        if (is_better(choice, best))
            best = choice;
    }
    return best;
}

/* Copying */

/* The share of the runs of ORIGINAL that its COPY takes.  The copies of earlier nodes have their
   arcs already; later nodes are in loops, which scale with their headers. */
static double share_of_copy(const struct node *original, const struct node *copy, int copied)
{
    double taken = 0, left = 0;
    vec_each (arc, &copy->in)
        taken += (*arc)->frequency;
    vec_each (arc, &original->in) {
        const struct node *source = (*arc)->source;
        if ((*arc)->target == original &&
            !(source->mark == copied && source->index >= original->index))
            left += (*arc)->frequency;
    }
    return taken > 0 ? taken / (taken + left) : 0;
}

static void copy_arcs(struct flow *flow, struct node *original, struct span copies, int copied)
{
    struct node *copy = copies.nodes[original->index];
    double share = share_of_copy(original, copy, copied);
    copy->frequency = original->frequency * share;
    original->frequency -= copy->frequency;
    vec_each (arc, &original->out) {
        struct node *target = (*arc)->target;
        struct arc *twin =
            flow_add_arc(flow, copy, target->mark == copied ? copies.nodes[target->index] : target,
                         (*arc)->frequency * share);
        twin->edge = (*arc)->edge;
        twin->entry = (*arc)->entry;
        (*arc)->frequency -= twin->frequency;
    }
}

/* Returns the copies, which take all arcs from outside but those to HEADER. */
static struct span copy_side_entries(struct flow *flow, struct span cycle, const node_list *entries,
                                     struct node *header)
{
    struct span originals = reach(flow, cycle, entries, header);
    struct span copies = {arena_array(flow->arena, struct node *, originals.count), 0};
    int inside = span_mark(flow, cycle);
    span_each (original, originals) {
        struct node *copy = copies.nodes[copies.count++] = flow_add_node(flow, NODE_COPY);
        copy->block = (*original)->block;
        vec_each (arc, &(*original)->in)
            if ((*arc)->target == *original && (*arc)->source->mark != inside)
                flow_redirect(flow, *arc, copy);
    }
    int copied = span_mark(flow, originals);
    span_each (original, originals)
        copy_arcs(flow, *original, copies, copied);
    return copies;
}

/* The selector */

/* A node that the selector may lead to. */
struct door {
    struct node *node;
    arc_list arcs;
    double frequency;
};

typedef VEC(struct door) door_list;

enum { NO_OWNER = -1, MANY_OWNERS = -2 };

/* Sets each node's LOW to the INDEX of the one door from which it is reached, if there is one.  A
   door's own LOW is its INDEX. */
static void spread_owner(const struct node *node, int inside)
{
    vec_each (arc, &node->out) {
        struct node *next = (*arc)->target;
        if (next->mark != inside || next->low == next->index || next->low == node->low ||
            next->low == MANY_OWNERS)
            continue;
        next->low = next->low == NO_OWNER ? node->low : MANY_OWNERS;
        spread_owner(next, inside);
    }
}

static void find_owners(struct span ordered, const node_list *entries, int inside, bool at_once)
{
    span_each (node, ordered)
        (*node)->low = NO_OWNER;
    vec_each (entry, entries)
        (*entry)->low = (*entry)->index;
    span_each (node, ordered)
        vec_each (arc, &(*node)->out) {
            struct node *target = (*arc)->target;
            if (at_once && target->mark == inside && target->index <= (*node)->index)
                target->low = target->index;
        }
    span_each (node, ordered)
        if ((*node)->low == (*node)->index)
            spread_owner(*node, inside);
}

/* Forward arcs stay, and so does a loop that is entered at the door alone. */
static struct door door_at(struct flow *flow, struct node *node, int inside)
{
    struct door door = {.node = node};
    vec_each (arc, &node->in) {
        const struct node *source = (*arc)->source;
        if ((*arc)->target == node && (source->mark != inside || (source->index > node->index &&
                                                                  source->low != node->index))) {
            vec_push(flow->arena, &door.arcs, *arc);
            door.frequency += (*arc)->frequency;
        }
    }
    return door;
}

/* With AT_ONCE, the heads of the cycles inside are doors too, and no tangle remains. */
static door_list find_doors(struct flow *flow, struct span cycle, const node_list *entries,
                            bool at_once)
{
    struct span ordered = reach(flow, cycle, entries, NULL);
    int inside = span_mark(flow, cycle);
    find_owners(ordered, entries, inside, at_once);
    door_list doors = {0};
    span_each (node, ordered) {
        if ((*node)->low != (*node)->index)
            continue;
        struct door door = door_at(flow, *node, inside);
        if (door.arcs.count > 0)
            vec_push(flow->arena, &doors, door);
    }
    return doors;
}

static double frequency_of_doors(const struct door *doors, int first, int end)
{
    double frequency = 0;
    for (int i = first; i < end; i++)
        frequency += doors[i].frequency;
    return frequency;
}

/* A binary search among the doors from FIRST up to END.  Door I has the value I + 1. */
static struct node *build_search(struct flow *flow, const struct door *doors, int first, int end)
{
    if (end - first == 1)
        return doors[first].node;
    int middle = (first + end) / 2;
    struct node *test = flow_add_node(flow, NODE_ENTRY_TEST);
    test->value = middle;
    test->frequency = frequency_of_doors(doors, first, end);
    flow_add_arc(flow, test, build_search(flow, doors, first, middle),
                 frequency_of_doors(doors, first, middle));
    flow_add_arc(flow, test, build_search(flow, doors, middle, end),
                 frequency_of_doors(doors, middle, end));
    return test;
}

static void enter_by_selector(struct flow *flow, const door_list *doors)
{
    struct node *header = build_search(flow, doors->items, 0, doors->count);
    vec_each (door, doors) {
        door->node->was_entry = true;
        vec_each (arc, &door->arcs) {
            (*arc)->entry = (int)(door - doors->items) + 1;
            flow_redirect(flow, *arc, header);
        }
    }
}

/* The walk over the nest of cycles */

static bool cure_by_copy(struct merger *merger, struct span cycle, const node_list *entries,
                         struct depth depth)
{
    struct choice choice = choose_header(merger, cycle, entries);
    if (!choice.header)
        return false;
    vec_last(&merger->tangles).cure = CURE_COPY;
    vec_last(&merger->tangles).copied_size = (int)choice.size;
    merger->budget -= choice.size;
    choice.header->was_entry = true;
    struct span copies = copy_side_entries(merger->flow, cycle, entries, choice.header);
    merge_in_span(merger, cycle_without(cycle, choice.header), depth);
    merge_in_span(merger, copies, depth);
    return true;
}

static void need(struct merger *merger, enum treatment treatment)
{
    if (merger->needed < treatment)
        merger->needed = treatment;
}

static void cure_by_selector(struct merger *merger, struct span cycle, const node_list *entries,
                             struct depth depth, bool at_once)
{
    if (++depth.selectors > MAX_SELECTOR_DEPTH) {
        need(merger, CURE_AT_ONCE);
        return;
    }
    door_list doors = find_doors(merger->flow, cycle, entries, at_once);
    if (!pass_forced(merger->pass) &&
        doors.count > pass_param(merger->pass, PARAM_NORMALIZE_MAX_ENTRIES)) {
        need(merger, LEAVE_ALONE);
        return;
    }
    vec_last(&merger->tangles).cure = CURE_SELECTOR;
    enter_by_selector(merger->flow, &doors);
    merge_in_span(merger, cycle, depth);
}

static void cure(struct merger *merger, struct span cycle, const node_list *entries,
                 struct depth depth)
{
    if (depth.tangles > MAX_TANGLE_DEPTH)
        need(merger, CURE_AT_ONCE);
    else if (merger->needed == CURE_EACH_CYCLE && !cure_by_copy(merger, cycle, entries, depth))
        cure_by_selector(merger, cycle, entries, depth, false);
}

/* A cure that leaves a tangle inside gains nothing, so it is all or nothing. */
static void cure_outermost(struct merger *merger, struct span cycle, const node_list *entries,
                           struct depth depth)
{
    enum treatment planned = merger->treatments[entries->items[0]->number];
    long budget = merger->budget;
    merger->needed = planned;
    if (planned == CURE_EACH_CYCLE)
        cure(merger, cycle, entries, depth);
    else if (planned == CURE_AT_ONCE)
        cure_by_selector(merger, cycle, entries, depth, true);
    if (merger->needed == planned)
        return;
    merger->budget = budget;
    merger->must_restart = true;
    span_each (node, cycle)
        merger->treatments[(*node)->number] = merger->needed;
}

static void merge_in_cycle(struct merger *merger, struct span cycle, struct depth depth)
{
    node_list entries = cycle_entries(merger->flow, cycle);
    if (entries.count == 1) {
        merge_in_span(merger, cycle_without(cycle, entries.items[0]), depth);
        return;
    }
    struct tangle tangle = {cycle_location(cycle), entries.count, CURE_NONE, 0};
    vec_push(merger->flow->arena, &merger->tangles, tangle);
    (++depth.tangles == 1 ? cure_outermost : cure)(merger, cycle, &entries, depth);
}

static void merge_in_span(struct merger *merger, struct span span, struct depth depth)
{
    span_list cycles = span_cycles(merger->flow, span);
    vec_each (cycle, &cycles)
        merge_in_cycle(merger, *cycle, depth);
}

tangle_list flow_merge_entries(struct flow *flow, struct pass_context *pass)
{
    long size = 0;
    for (int i = 1; i < flow->nodes.count; i++)
        size += node_size(flow->nodes.items[i]);
    long budget = size * pass_param(pass, PARAM_NORMALIZE_GROWTH) / 100;
    enum treatment *treatments = arena_array(flow->arena, enum treatment, flow->nodes.count);
    /* The first round sees every tangle with the budget that it will have, so there are at most
       three: a tangle that is not cured cycle by cycle copies nothing. */
    for (;; *flow = flow_of_function(flow->arena)) {
        struct merger merger = {flow, pass, budget, .treatments = treatments};
        merge_in_span(&merger, flow_span(flow), (struct depth){0});
        if (!merger.must_restart)
            return merger.tangles;
    }
}
