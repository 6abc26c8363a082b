/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An attempt to give one region a new version.  It does not touch the function. */
#ifndef WEFT_NEST_ATTEMPT_H
#define WEFT_NEST_ATTEMPT_H

#include "lower.h"
#include "plan.h"

struct attempt {
    ir_loop first, last;
    const char *premise; /* what it assumes beyond the general version, if anything */
    struct nest *nest;
    bool lifted;
    struct planner planner;
    node_list planned;
    struct lowered lowered;
};

struct attempt attempt_begin(struct pass_context *pass, ir_loop first, ir_loop last, FILE *dump);
/* A second attempt, for where the steps that GENERAL has found are 1. */
struct attempt attempt_with_unit_steps(const struct attempt *general);
/* Whether the region is to be rewritten.  FOREIGN is as for nest_lift. */
bool attempt_run(struct attempt *attempt, const struct pointer_map *foreign);
void attempt_end(struct attempt *attempt);

/* The remarks on what the passes have done. */
void attempt_report(const struct attempt *attempt);
/* Those on what stopped the passes that are not among APPLIED; false if there are none. */
bool attempt_report_obstacles(const struct attempt *attempt, unsigned applied);

#endif
