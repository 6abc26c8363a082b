/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Estimates, in cycles, of how long a schedule runs.  They are only ever compared. */
#ifndef WEFT_NEST_COST_H
#define WEFT_NEST_COST_H

#include "transform.h"

struct cost {
    double core;   /* issuing instructions, and waiting for their results */
    double memory; /* moving cache lines */
};

/* AS_SOURCE asks for what GCC makes of NODES without Weft. */
struct cost cost_of(struct nest *nest, const struct scope *scope, const node_list *nodes,
                    bool as_source);
double cost_total(struct cost cost);

/* cost_core.c */

double cost_core(struct nest *nest, const node_list *nodes, bool as_source);

/* cost_memory.c */

double cost_cache_bytes(const struct nest *nest, int level);
/* The size up to which a buffer that is read in order, again and again, keeps the core busy. */
double cost_stream_bytes(const struct nest *nest);
/* The bytes of cache that NODES occupy from start to end. */
double cost_footprint(const node_list *nodes);

/* Whether the loops on PATH have copied ACCESS to a buffer. */
bool cost_is_packed(const struct leaf *path, const struct access *access);

#endif
