/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A detour takes some of the edges into a merge point through a copy of its block, which is simpler
   for what is known on those edges. */
#ifndef WEFT_REDUNDANCY_DETOURS_H
#define WEFT_REDUNDANCY_DETOURS_H

#include "facts.h"

struct detour {
    ir_block block;
    ir_edge_list entries;
    ir_edge taken;               /* by the copy; null if its branch stays */
    ir_substitution_list spared; /* results that the copy need not compute */
    bool is_chosen;
};

typedef VEC(struct detour *) detour_list;

struct survey {
    struct pass_context *context;
    struct arena *arena;
    struct cfg cfg;
    struct facts facts;
    bool *is_candidate;   /* by block number, as are the next two */
    ir_edge *decided;     /* the way out, if it is the same however the block is entered */
    detour_list *detours; /* each of them possible */
    struct pointer_map by_exit;
};

/* Considers the merge points for which WANTED holds, if copying them leaves all loops whole. */
struct survey *survey_function(struct pass_context *context,
                               bool (*wanted)(const struct survey *survey, ir_block block));
/* The branch at the end of BLOCK, and the statements of BLOCK that serve nothing else. */
ir_stmt_list survey_test_stmts(const struct survey *survey, ir_block block);
ir_location survey_location(ir_block block);
/* Claims a rewrite of BLOCK, and remarks on it. */
bool survey_claim(const struct survey *survey, enum pass_id pass, ir_block block, const char *text);
/* The same for each decided branch.  Returns whether there is any. */
bool survey_claim_decided(struct survey *survey, enum pass_id pass);
/* Takes the chosen detours, and makes the decided branches jumps.  Finishes the edits. */
void survey_apply(const struct survey *survey);

#endif
