/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/affinity.h.  The shorter chain is always the one that moves, so the time is n log n. */
#include "weft/affinity.h"

#include <stdlib.h>

struct chain {
    graph_nodes members; /* in no order */
    int least;           /* the places are consecutive from this */
};

struct chains {
    struct arena *arena;
    struct chain **of;
    int *places;
};

static int by_ends(const void *left, const void *right)
{
    const struct tie *x = left, *y = right;
    if (x->a != y->a || x->b != y->b)
        return x->a != y->a ? x->a - y->a : x->b - y->b;
    return (x->weight > y->weight) - (x->weight < y->weight);
}

static int by_weight(const void *left, const void *right)
{
    const struct tie *x = left, *y = right;
    return x->weight != y->weight ? (x->weight < y->weight ? 1 : -1) : by_ends(left, right);
}

static tie_list strongest_first(struct arena *arena, const tie_list *ties)
{
    tie_list sorted = {0}, summed = {0};
    vec_each (tie, ties)
        if (tie->a != tie->b)
            vec_push(arena, &sorted,
                     (tie->a < tie->b ? *tie : (struct tie){tie->b, tie->a, tie->weight}));
    if (sorted.count == 0)
        return sorted;
    qsort(sorted.items, sorted.count, sizeof *sorted.items, by_ends);
    vec_push(arena, &summed, sorted.items[0]);
    for (const struct tie *tie = sorted.items + 1; tie < sorted.items + sorted.count; tie++)
        if (vec_last(&summed).a == tie->a && vec_last(&summed).b == tie->b)
            vec_last(&summed).weight += tie->weight;
        else
            vec_push(arena, &summed, *tie);
    qsort(summed.items, summed.count, sizeof *summed.items, by_weight);
    return summed;
}

static struct chain *chain_of(struct chains *chains, int node)
{
    if (!chains->of[node]) {
        chains->of[node] = arena_new(chains->arena, struct chain);
        vec_push(chains->arena, &chains->of[node]->members, node);
    }
    return chains->of[node];
}

static bool is_in_first_half(const struct chains *chains, int node)
{
    const struct chain *chain = chains->of[node];
    return 2 * (chains->places[node] - chain->least) < chain->members.count - 1;
}

/* Moves the chain of GUEST to an end of that of HOST. */
static void join(struct chains *chains, int host, int guest)
{
    struct chain *staying = chains->of[host], *moving = chains->of[guest];
    int length = moving->members.count;
    bool goes_first = is_in_first_half(chains, host);
    bool turns = is_in_first_half(chains, guest) == goes_first;
    int start = goes_first ? staying->least - length : staying->least + staying->members.count;
    vec_each (node, &moving->members) {
        int offset = chains->places[*node] - moving->least;
        chains->places[*node] = start + (turns ? length - 1 - offset : offset);
        chains->of[*node] = staying;
        vec_push(chains->arena, &staying->members, *node);
    }
    staying->least = goes_first ? start : staying->least;
}

graph_nodes affinity_order(struct arena *arena, int count, const tie_list *ties)
{
    struct chains chains = {arena, arena_array(arena, struct chain *, count),
                            arena_array(arena, int, count)};
    tie_list sorted = strongest_first(arena, ties);
    vec_each (tie, &sorted) {
        const struct chain *a = chain_of(&chains, tie->a), *b = chain_of(&chains, tie->b);
        if (a != b && a->members.count >= b->members.count)
            join(&chains, tie->a, tie->b);
        else if (a != b)
            join(&chains, tie->b, tie->a);
    }
    graph_nodes order = {arena_array(arena, int, count), 0, count};
    vec_each (tie, &sorted) {
        struct chain *chain = chains.of[tie->a];
        vec_each (node, &chain->members)
            order.items[order.count + chains.places[*node] - chain->least] = *node;
        order.count += chain->members.count;
        chain->members.count = 0;
    }
    return order;
}
