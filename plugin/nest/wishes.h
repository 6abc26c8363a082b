/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What pragmas ask of a schedule.  Of two legal plans, the one that grants more wishes is the
   better, whatever it costs; the cost model still decides all that they leave open. */
#ifndef WEFT_NEST_WISHES_H
#define WEFT_NEST_WISHES_H

#include "transform.h"

struct wish {
    enum directive_kind kind;
    struct directive *directive; /* null for "#pragma GCC unroll" */
    /* To tile: outermost first.  To interchange: in the order that is asked for.  To fuse: both. */
    const struct source_loop *loops[MAX_DIRECTIVE_ARGUMENTS];
    int count;
    const char *mistake; /* why it makes no sense in this region, or null */
};

/* Reads the pragmas of the lifted region. */
void wishes_collect(struct nest *nest);
int wishes_granted(struct nest *nest, const node_list *nodes);
bool wish_is_granted(struct nest *nest, const struct wish *wish, const node_list *nodes);
/* The wish of KIND that is about the loop over VARIABLE, or null. */
struct wish *wish_for(const struct nest *nest, enum directive_kind kind, int variable);
bool band_has_all(const node_list *band, const struct wish *wish);
/* BAND in the order that is wished for, which may be its own. */
node_list wished_order(struct nest *nest, const node_list *band);

/* The loop of the source that the schedule's VARIABLE stands for, if that asks to be unrolled. */
ir_loop wished_unrolling(const struct nest *nest, int variable);
/* Refuses the nest if a loop relies on "#pragma GCC ivdep", which would be lost with it. */
void wishes_respect_ivdep(struct nest *nest);

#endif
