/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Block cloning, after Mueller and Whalley: a merge point is copied for the paths on which its
   branch is decided, or on which it computes what is constant or computed already.

       if (c) x = 0; else x = f();              if (c) { g(); }
       g();                                     else { x = f(); g(); if (x) h(); }
       if (x) h();

   Any block may be copied, but loops must stay whole.  A copy of the header of
   "for (state = 0;;) switch (state)" would give the loop a second way in, so headers and latches
   are left alone, and no exit test is doubled. */
#include "detours.h"
#include "weft/jumps.h"

#include <stdlib.h>

struct offer {
    struct detour *detour;
    int size, saving; /* of the copy, and on each run of it */
    double merit;
    int order;
};

typedef VEC(struct offer) offer_list;

static bool is_small(const struct survey *survey, ir_block block)
{
    long count = 0, limit = pass_param(survey->context, PARAM_MAX_CLONE_SIZE);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        count++;
    return count > 0 && count <= limit;
}

/* The vectorizer copes better with one body than with several.  Only the user's own order of
   passes puts this one before it. */
static bool is_wanted(const struct survey *survey, ir_block block)
{
    ir_loop loop = ir_block_loop(block);
    bool may_be_vectorized =
        ir_loop_parent(loop) && !ir_loop_first_child(loop) && !ir_vectorizer_has_run();
    return (!may_be_vectorized || pass_forced(survey->context)) && is_small(survey, block);
}

static bool leaves_loop(ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (ir_loop_parent(ir_block_loop(block)) &&
            !ir_loop_contains(ir_block_loop(block), ir_edge_target(ir_block_successor(block, i))))
            return true;
    return false;
}

static bool contains(const ir_stmt_list *stmts, ir_stmt stmt)
{
    vec_each (other, stmts)
        if (*other == stmt)
            return true;
    return false;
}

static struct offer weigh(const struct survey *survey, struct detour *detour)
{
    ir_stmt_list gone =
        detour->taken ? survey_test_stmts(survey, detour->block) : (ir_stmt_list){0};
    vec_each (result, &detour->spared)
        if (!contains(&gone, ir_value_definition(result->name)))
            vec_push(survey->arena, &gone, ir_value_definition(result->name));
    struct offer offer = {.detour = detour, .size = ir_block_size(detour->block)};
    vec_each (stmt, &gone)
        offer.saving += ir_stmt_size(*stmt);
    offer.size -= offer.saving;
    vec_each (entry, &detour->entries)
        offer.merit += ir_block_frequency(ir_edge_source(*entry)) * ir_edge_probability(*entry);
    offer.merit *= (double)offer.saving / (offer.size + 1);
    return offer;
}

static int compare_offers(const void *a, const void *b)
{
    const struct offer *first = a, *second = b;
    if (first->merit != second->merit)
        return first->merit > second->merit ? -1 : 1;
    return first->order - second->order;
}

static offer_list list_offers(const struct survey *survey)
{
    offer_list offers = {0};
    vec_each (number, &survey->cfg.order.nodes)
        vec_each (place, &survey->detours[*number]) {
            struct detour *detour = *place;
            if (!detour->taken && (!detour->spared.count || leaves_loop(detour->block)))
                continue;
            struct offer offer = weigh(survey, detour);
            offer.order = offers.count;
            if (offer.saving > 0)
                vec_push(survey->arena, &offers, offer);
        }
    if (offers.count)
        qsort(offers.items, offers.count, sizeof *offers.items, compare_offers);
    return offers;
}

static const char *find_obstacle(const struct survey *survey, const struct offer *offer,
                                 long budget)
{
    if (offer->size > budget)
        return "the function has grown by clone-growth already";
    if (!pass_forced(survey->context) && offer->size > 0 &&
        offer->merit * 100 < (double)pass_param(survey->context, PARAM_MIN_CLONE_GAIN))
        return "it would save too little for its size; see min-clone-gain";
    return NULL;
}

static bool choose(const struct survey *survey, const struct offer *offer, long *budget)
{
    struct detour *detour = offer->detour;
    const char *obstacle = find_obstacle(survey, offer, *budget);
    if (obstacle) {
        remark_missed(survey_location(detour->block), pass_name(PASS_CLONE_BLOCKS),
                      arena_format(survey->arena, "the merge point is not copied: %s", obstacle));
        return false;
    }
    const char *text =
        detour->taken ? "copied a merge point for the paths that decide its branch"
                      : "copied a merge point for a path on which some of its values are known";
    detour->is_chosen = survey_claim(survey, PASS_CLONE_BLOCKS, detour->block, text);
    *budget -= offer->size;
    return detour->is_chosen;
}

static bool clone_round(struct pass_context *context, long *budget)
{
    struct survey *survey = survey_function(context, is_wanted);
    bool changed = survey_claim_decided(survey, PASS_CLONE_BLOCKS);
    offer_list offers = list_offers(survey);
    vec_each (offer, &offers)
        changed |= choose(survey, offer, budget);
    if (changed)
        survey_apply(survey);
    return changed;
}

/* However small the function, it may have one copy. */
static long growth_budget(struct pass_context *context)
{
    ir_block_list blocks = ir_function_blocks(pass_arena(context));
    long size = 0, growth = pass_param(context, PARAM_CLONE_GROWTH);
    vec_each (block, &blocks)
        size += ir_block_size(*block);
    long least = growth ? pass_param(context, PARAM_MAX_CLONE_SIZE) : 0;
    return size * growth / 100 > least ? size * growth / 100 : least;
}

bool clone_blocks_run(struct pass_context *context)
{
    bool changed = false;
    long budget = growth_budget(context);
    for (long round = pass_param(context, PARAM_PATH_ROUNDS);
         round && clone_round(context, &budget); round--)
        changed = true;
    return changed;
}
