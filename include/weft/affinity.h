/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pettis and Hansen's "closest is best": an order in which things with strong ties are near. */
#ifndef WEFT_AFFINITY_H
#define WEFT_AFFINITY_H

#include "weft/graph.h"

struct tie {
    int a, b;
    double weight;
};
typedef VEC(struct tie) tie_list;

/* Those of the numbers below COUNT that have a tie to another.  The strongest tie comes first in
   joining its two chains, by the ends that bring it closest, and the chains follow in the order of
   their strongest ties.  Ties between the same two add up. */
graph_nodes affinity_order(struct arena *arena, int count, const tie_list *ties);

#endif
