/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Orders of the nodes of a graph, and the cycles in which a core that keeps to one issues them. */
#ifndef WEFT_SCHEDULE_TIMETABLE_H
#define WEFT_SCHEDULE_TIMETABLE_H

#include "demand.h"

struct timetable {
    const int *order;
    const int *cycle; /* of each node */
    int length;       /* in cycles, to the last issue */
    int excess;       /* registers wanted above the limits */
};

struct timetable timetable_original(const struct dag *dag, struct demand *demand);
/* By list scheduling. */
struct timetable timetable_schedule(const struct dag *dag, struct demand *demand,
                                    enum dag_direction direction);

void timetable_print(FILE *file, const struct dag *dag, const struct timetable *timetable);

#endif
