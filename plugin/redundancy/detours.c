/* SPDX-License-Identifier: GPL-3.0-or-later */
/* detours.h. */
#include "detours.h"

#include "weft/jumps.h"

static bool dominates(const struct survey *survey, ir_block above, ir_block below)
{
    return graph_dominates(&survey->cfg.dominators, ir_block_number(above), ir_block_number(below));
}

/* A copy of a loop's header would be a second way in, and one of its latch a second way round. */
static bool is_plain_merge(const struct survey *survey, ir_block block)
{
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge in = ir_block_predecessor(block, i);
        if (ir_edge_is_special(in) || dominates(survey, block, ir_edge_source(in)))
            return false;
    }
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge out = ir_block_successor(block, i);
        if (ir_edge_is_special(out) || dominates(survey, ir_edge_target(out), block))
            return false;
    }
    return true;
}

static bool is_pinned(ir_stmt stmt)
{
    return ir_stmt_result(stmt) && ir_value_is_pinned(ir_stmt_result(stmt));
}

/* An asm may define a label. */
static bool can_copy(ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        if (is_pinned(phi))
            return false;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (is_pinned(stmt) || ir_stmt_kind(stmt) == IR_STMT_ASM)
            return false;
    return ir_block_can_be_copied(block) && !ir_block_asks_for_constants(block);
}

static struct detour *new_detour(struct survey *survey, ir_block block, ir_edge taken)
{
    struct detour *detour = arena_new(survey->arena, struct detour);
    *detour = (struct detour){.block = block, .taken = taken};
    vec_push(survey->arena, &survey->detours[ir_block_number(block)], detour);
    return detour;
}

static void note_spared(struct survey *survey, struct detour *detour)
{
    for (ir_stmt stmt = ir_first_stmt(detour->block); stmt; stmt = ir_next_stmt(stmt)) {
        ir_value name = ir_stmt_result(stmt);
        ir_value value = name ? survey->facts.names[ir_name_number(name)].equal : NULL;
        if (value)
            vec_push(survey->arena, &detour->spared, ((struct ir_substitution){name, value}));
    }
}

/* Entries that decide the branch the same way share a copy, which then has all else to compute. */
static void consider_entry(struct survey *survey, ir_edge entry)
{
    ir_block block = ir_edge_target(entry);
    int mark = facts_mark(&survey->facts);
    facts_run_ahead(&survey->facts, entry);
    ir_edge taken = facts_taken_edge(&survey->facts, block);
    struct detour *detour = taken ? pointer_map_get(&survey->by_exit, taken) : NULL;
    if (detour) {
        detour->spared.count = 0;
    } else {
        detour = new_detour(survey, block, taken);
        note_spared(survey, detour);
        if (taken)
            pointer_map_put(survey->arena, &survey->by_exit, taken, detour);
    }
    vec_push(survey->arena, &detour->entries, entry);
    facts_restore(&survey->facts, mark);
}

static void visit_block(ir_block block, void *data)
{
    struct survey *survey = data;
    survey->decided[ir_block_number(block)] = facts_taken_edge(&survey->facts, block);
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        if (survey->is_candidate[ir_block_number(ir_edge_target(edge))])
            consider_entry(survey, edge);
    }
}

/* What holds however the block is entered is no reason to copy it. */
static void drop_common_knowledge(struct survey *survey, int number)
{
    detour_list *detours = &survey->detours[number];
    if (detours->count == 1 && !survey->decided[number] &&
        detours->items[0]->entries.count == ir_block_predecessor_count(survey->cfg.blocks[number]))
        survey->decided[number] = detours->items[0]->taken;
    if (survey->decided[number])
        detours->count = 0;
    vec_each (detour, detours) {
        ir_substitution_list *spared = &(*detour)->spared;
        int kept = 0;
        vec_each (result, spared)
            if (!survey->facts.names[ir_name_number(result->name)].equal)
                spared->items[kept++] = *result;
        spared->count = kept;
    }
}

static bool has_use(const detour_list *detours)
{
    vec_each (detour, detours)
        if ((*detour)->taken || (*detour)->spared.count)
            return true;
    return false;
}

/* A chain of copies and its originals form a ladder, on which the repair of SSA form takes
   quadratic time.  The merge points that cut it up are left to the next sweep. */
static void cut_long_chains(struct survey *survey)
{
    const struct cfg *cfg = &survey->cfg;
    int *lengths = arena_array(survey->arena, int, cfg->graph.count);
    for (int i = cfg->order.nodes.count - 1; i >= 0; i--) {
        int number = cfg->order.nodes.items[i], length = 0;
        vec_each (successor, &cfg->graph.successors[number])
            length = lengths[*successor] > length ? lengths[*successor] : length;
        if (length == pass_param(survey->context, PARAM_MAX_CHAIN_LENGTH))
            survey->detours[number].count = 0;
        lengths[number] = has_use(&survey->detours[number]) ? length + 1 : 0;
    }
}

struct survey *survey_function(struct pass_context *context,
                               bool (*wanted)(const struct survey *survey, ir_block block))
{
    struct arena *arena = pass_arena(context);
    struct survey *survey = arena_new(arena, struct survey);
    *survey = (struct survey){.context = context,
                              .arena = arena,
                              .cfg = cfg_build(arena),
                              .is_candidate = arena_array(arena, bool, ir_block_limit()),
                              .decided = arena_array(arena, ir_edge, ir_block_limit()),
                              .detours = arena_array(arena, detour_list, ir_block_limit())};
    vec_each (number, &survey->cfg.order.nodes) {
        ir_block block = survey->cfg.blocks[*number];
        survey->is_candidate[*number] =
            block != ir_exit_block() && ir_block_predecessor_count(block) > 1 &&
            is_plain_merge(survey, block) && wanted(survey, block) && can_copy(block);
    }
    survey->facts = facts_create(context, &survey->cfg);
    facts_walk(&survey->facts, visit_block, survey);
    vec_each (number, &survey->cfg.order.nodes)
        drop_common_knowledge(survey, *number);
    cut_long_chains(survey);
    return survey;
}

ir_stmt_list survey_test_stmts(const struct survey *survey, ir_block block)
{
    ir_stmt_list test = {0};
    vec_push(survey->arena, &test, ir_last_stmt(block));
    for (int i = 0; i < test.count; i++) {
        ir_value_list uses = ir_stmt_uses(survey->arena, test.items[i]);
        vec_each (use, &uses) {
            ir_stmt stmt = ir_value_definition(*use);
            if (stmt && ir_stmt_block(stmt) == block && ir_stmt_kind(stmt) != IR_STMT_PHI &&
                ir_name_only_user(*use) && !ir_stmt_has_side_effects(stmt) &&
                !ir_stmt_memory_definition(stmt))
                vec_push(survey->arena, &test, stmt);
        }
    }
    return test;
}

static void dump_detour(FILE *file, const struct survey *survey, const struct detour *detour)
{
    fprintf(file, "block %d from", ir_block_number(detour->block));
    vec_each (entry, &detour->entries)
        fprintf(file, " %d", ir_block_number(ir_edge_source(*entry)));
    if (detour->taken)
        fprintf(file, ", goes to %d", ir_block_number(ir_edge_target(detour->taken)));
    vec_each (result, &detour->spared)
        fprintf(file, ", %s is %s", ir_value_text(survey->arena, result->name),
                ir_value_text(survey->arena, result->value));
    fputc('\n', file);
}

static void take_detour(const struct survey *survey, const struct detour *detour)
{
    if (pass_dump(survey->context))
        dump_detour(pass_dump(survey->context), survey, detour);
    ir_stmt copy = ir_first_stmt(ir_clone_block(&detour->entries, detour->taken));
    ir_stmt original = ir_first_stmt(detour->block);
    vec_each (result, &detour->spared) {
        for (; ir_stmt_result(original) != result->name; original = ir_next_stmt(original))
            copy = ir_next_stmt(copy);
        ir_stmt next = ir_next_stmt(copy);
        ir_set_to_copy(copy, result->value);
        copy = next;
        original = ir_next_stmt(original);
    }
}

/* Successors go first, so that a copy inherits the detours of the edges that leave its original.
   A whole chain is thus crossed in one sweep. */
void survey_apply(const struct survey *survey)
{
    const graph_nodes *order = &survey->cfg.order.nodes;
    ir_forget_dominators();
    for (int i = order->count - 1; i >= 0; i--)
        vec_each (detour, &survey->detours[order->items[i]])
            if ((*detour)->is_chosen)
                take_detour(survey, *detour);
    vec_each (number, order)
        if (survey->decided[*number])
            ir_decide_branch(survey->decided[*number]);
    ir_finish_edits();
}

bool survey_claim(const struct survey *survey, enum pass_id pass, ir_block block, const char *text)
{
    if (!pass_claim_rewrite(survey->context))
        return false;
    remark_optimized(survey_location(block), pass_name(pass), text);
    return true;
}

ir_location survey_location(ir_block block)
{
    ir_stmt last = ir_last_stmt(block);
    if (last && ir_location_line(ir_stmt_location(last)))
        return ir_stmt_location(last);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_location_line(ir_stmt_location(stmt)))
            return ir_stmt_location(stmt);
    return ir_function_location();
}

bool survey_claim_decided(struct survey *survey, enum pass_id pass)
{
    bool any = false;
    vec_each (number, &survey->cfg.order.nodes) {
        if (survey->decided[*number] &&
            !survey_claim(survey, pass, survey->cfg.blocks[*number],
                          "removed a branch whose outcome is the same on every path to it"))
            survey->decided[*number] = NULL;
        any |= survey->decided[*number] != NULL;
    }
    return any;
}
