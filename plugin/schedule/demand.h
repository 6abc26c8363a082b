/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The demand for registers of each class, as the nodes of a graph are placed one by one. */
#ifndef WEFT_SCHEDULE_DEMAND_H
#define WEFT_SCHEDULE_DEMAND_H

#include "dag.h"

/* The registers of a class that a schedule may fill. */
int demand_limit(const struct pass_context *context, int register_class);

struct demand;

/* After allocation it finds nothing to count. */
struct demand *demand_create(const struct pass_context *context, const struct dag *dag);
void demand_restart(struct demand *demand, enum dag_direction direction);
void demand_place(struct demand *demand, int node);

/* Whether placing NODE would take more registers of a class that has none left. */
bool demand_forbids(const struct demand *demand, int node);
/* By how many registers the peaks since the restart were above the limits. */
int demand_excess(const struct demand *demand);

#endif
