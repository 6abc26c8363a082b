/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is known at a point from the branches and statements that dominate it. */
#ifndef WEFT_REDUNDANCY_FACTS_H
#define WEFT_REDUNDANCY_FACTS_H

#include "expression_table.h"
#include "value_set.h"
#include "weft/cfg.h"
#include "weft/pointer_map.h"
#include "weft/simplify.h"

struct name_facts {
    ir_value equal;              /* a constant or a dominating name; null if none is known */
    const struct value_set *set; /* null if it may be anything */
    const struct relation *relations;
};

struct earlier_facts {
    int name;
    struct name_facts facts;
};

struct facts {
    struct arena *arena;
    const struct cfg *cfg;
    int reach; /* how many definitions, comparisons or stores a question looks back through */
    ir_block block;
    struct name_facts *names;
    VEC(struct earlier_facts) trail;
    struct pointer_map case_sets; /* from an edge out of a switch */
    struct expression_table computed;
};

struct facts facts_create(struct pass_context *context, const struct cfg *cfg);

/* facts.c: what branches tell */

/* Restoring a mark forgets all that was assumed since. */
int facts_mark(const struct facts *facts);
void facts_restore(struct facts *facts, int mark);
/* NAME's record, to be changed until the next restore. */
struct name_facts *facts_suppose(struct facts *facts, ir_value name);
void facts_assume_edge(struct facts *facts, ir_edge edge);

/* A constant, or the name that stands for all those known to equal VALUE. */
ir_value facts_value(const struct facts *facts, ir_value value);
struct ir_valuation facts_valuation(struct facts *facts);

enum truth { TRUTH_UNKNOWN, TRUTH_FALSE, TRUTH_TRUE };

enum truth facts_compare(const struct facts *facts, const struct ir_computation *comparison);
/* The edge by which BLOCK is left, if it ends in a branch or switch that the facts decide. */
ir_edge facts_taken_edge(struct facts *facts, ir_block block);

/* facts_walk.c: what statements tell */

/* Calls VISIT with the facts at the end of each block.  Afterward, EQUAL is still set. */
void facts_walk(struct facts *facts, void (*visit)(ir_block block, void *data), void *data);
/* During a visit: supposes that EDGE is taken, and that its target runs.  The target must not
   dominate the source. */
void facts_run_ahead(struct facts *facts, ir_edge edge);

#endif
