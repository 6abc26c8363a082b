/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pettis and Hansen's order. */
#include "weft/affinity.h"

#include <stdlib.h>

#include "check.h"

static struct arena *arena;

static int distance(const graph_nodes *order, int a, int b)
{
    int places[2] = {-1, -1};
    for (int i = 0; i < order->count; i++)
        if (order->items[i] == a || order->items[i] == b)
            places[order->items[i] == b] = i;
    return places[0] < 0 || places[1] < 0 ? -1 : abs(places[0] - places[1]);
}

static void chains_turn_to_meet(void)
{
    for (int x = 0; x < 2; x++)
        for (int y = 2; y < 4; y++) {
            struct tie ties[] = {{0, 1, 10}, {2, 3, 9}, {x, y, 1}};
            graph_nodes order = affinity_order(arena, 5, &(tie_list){ties, 3, 3});
            CHECK(order.count == 4 && distance(&order, x, y) == 1);
            CHECK(distance(&order, 0, 1) == 1 && distance(&order, 2, 3) == 1);
        }
}

static void ties_add_up(void)
{
    struct tie ties[] = {{0, 1, 3}, {0, 2, 4}, {0, 3, 2}, {3, 0, 3}, {4, 4, 9}};
    graph_nodes order = affinity_order(arena, 5, &(tie_list){ties, 5, 5});
    CHECK(order.count == 4);
    CHECK(distance(&order, 0, 3) == 1 && distance(&order, 0, 2) == 1 &&
          distance(&order, 0, 1) == 2);
}

static void a_path_stays_a_path(void)
{
    enum { COUNT = 200 };
    tie_list ties = {0};
    for (int i = 1; i < COUNT; i++)
        vec_push(arena, &ties, ((struct tie){i - 1, i, i * 37 % 101}));
    graph_nodes order = affinity_order(arena, COUNT, &ties);
    for (int i = 1; i < COUNT; i++)
        CHECK(distance(&order, i - 1, i) == 1);
}

int main(void)
{
    arena = arena_create();
    RUN(chains_turn_to_meet);
    RUN(ties_add_up);
    RUN(a_path_stays_a_path);
    arena_destroy(arena);
    return check_status();
}
