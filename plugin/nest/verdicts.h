/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What became of the directives of one function.  A loop may be tried in several regions, so the
   warnings wait until the end. */
#ifndef WEFT_NEST_VERDICTS_H
#define WEFT_NEST_VERDICTS_H

#include "plan.h"

struct verdicts {
    struct pass_context *pass;
    struct pointer_map by_directive;
};

/* Whether LOOP, or one inside it, has a directive for the nest optimizer. */
bool loop_is_directed(struct pass_context *pass, ir_loop loop);
bool loop_asks_for_fusion(struct pass_context *pass, ir_loop loop);

/* The directives of LOOP cannot be honoured so far. */
void verdicts_refuse(struct verdicts *verdicts, ir_loop loop, const char *reason);
/* NODES is the schedule that the planner's region gets, or null if it stays as it is. */
void verdicts_record(struct verdicts *verdicts, const struct planner *planner,
                     const node_list *nodes);
void verdicts_report(struct verdicts *verdicts);

#endif
