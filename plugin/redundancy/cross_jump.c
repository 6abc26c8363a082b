/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cross-jumping: statements that end the paths into a merge point become one, after the merge.

       if (c) {                     if (c)
           f();                         f();
           *p = x + 1;              *p = x + 1;
       } else
           *p = x + 1;

   They must be the same statement, whose results meet in the same PHIs.  One operand may differ
   and gets a PHI: the value stored, or a name that is computed just for that statement, whose own
   definitions are next in line.  Nothing passes anything else, so each path does what it did.

   "*p = 1" and "*q = 1" stay apart: a PHI of the two would hide what each points to. */
#include "replacements.h"
#include "sink.h"

#include "weft/host.h"

/* The last statement before an edge. */
struct tail {
    ir_edge edge;
    ir_stmt stmt;
    ir_value operand; /* in the place of the group's */
};

struct group {
    VEC(struct tail) tails;
    ir_value operand; /* the one of the first tail in which the others differ, or null */
    bool is_stored;   /* only where it is the value stored */
};

struct merge {
    struct pass_context *context;
    struct arena *arena;
    ir_block block;
};

/* Find */

static bool has_pinned_operand(struct arena *arena, ir_stmt stmt)
{
    ir_value_list names = ir_stmt_uses(arena, stmt);
    vec_each (name, &names)
        if (ir_value_is_pinned(*name))
            return true;
    return false;
}

static ir_stmt tail_before(struct arena *arena, ir_edge edge)
{
    ir_block source = ir_edge_source(edge);
    if (source == ir_entry_block() || ir_block_successor_count(source) != 1)
        return NULL;
    ir_stmt last = ir_last_stmt(source);
    if (!last || ir_stmt_ends_block(last) || ir_stmt_is_volatile(last) || ir_stmt_may_throw(last))
        return NULL;
    /* The life of an object may end after it. */
    if (ir_stmt_memory_use(last) && ir_next_event(last))
        return NULL;
    return has_pinned_operand(arena, last) ? NULL : last;
}

static bool is_private(struct arena *arena, ir_value name, ir_stmt user)
{
    ir_stmt definition = ir_value_definition(name);
    return definition && ir_stmt_block(definition) == ir_stmt_block(user) &&
           ir_stmt_kind(definition) != IR_STMT_PHI && ir_name_users(arena, name).count == 1;
}

/* The first operand in which A and B differ, as a substitution that may turn A into B. */
static struct ir_substitution first_difference(struct arena *arena, ir_stmt a, ir_stmt b)
{
    ir_value_list ours = ir_stmt_uses(arena, a), theirs = ir_stmt_uses(arena, b);
    for (int i = 0; ours.count == theirs.count && i < ours.count; i++)
        if (ours.items[i] != theirs.items[i] && is_private(arena, ours.items[i], a) &&
            is_private(arena, theirs.items[i], b) &&
            ir_types_match(ir_value_type(ours.items[i]), ir_value_type(theirs.items[i])))
            return (struct ir_substitution){ours.items[i], theirs.items[i]};
    return (struct ir_substitution){0};
}

static ir_value stored_value(ir_stmt stmt)
{
    struct ir_expression place;
    ir_value stored = NULL;
    return movable_store(stmt, &place, &stored) ? stored : NULL;
}

/* The first statement of GROUP, with OPERAND in the place that differs. */
static ir_stmt draft_with(const struct group *group, ir_value operand)
{
    ir_stmt first = group->tails.items[0].stmt;
    if (group->is_stored)
        return ir_draft_store(first, operand);
    return ir_draft(first, &(struct ir_substitution){group->operand, operand}, 1);
}

static bool results_meet(ir_block block, const struct tail *a, const struct tail *b)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        if ((ir_phi_argument(phi, a->edge) == ir_stmt_result(a->stmt)) !=
            (ir_phi_argument(phi, b->edge) == ir_stmt_result(b->stmt)))
            return false;
    return true;
}

/* Adds TAIL to GROUP if it is the first statement with CHANGE, which is the group's only one. */
static bool join_with(const struct merge *merge, struct group *group, struct tail tail,
                      struct ir_substitution change, bool is_stored)
{
    struct group joined = {group->tails, change.name, is_stored};
    if (!change.name || !change.value ||
        (group->operand && (group->operand != change.name || group->is_stored != is_stored)) ||
        !ir_types_match(ir_value_type(change.name), ir_value_type(change.value)))
        return false;
    ir_stmt draft = draft_with(&joined, change.value);
    if (!draft || !ir_stmts_match(draft, tail.stmt))
        return false;
    tail.operand = change.value;
    vec_push(merge->arena, &joined.tails, tail);
    *group = joined;
    return true;
}

static void try_to_join(const struct merge *merge, struct group *group, struct tail tail)
{
    struct tail first = group->tails.items[0];
    if (ir_stmt_kind(first.stmt) != ir_stmt_kind(tail.stmt) ||
        !results_meet(merge->block, &first, &tail))
        return;
    if (ir_stmts_match(first.stmt, tail.stmt))
        vec_push(merge->arena, &group->tails, tail);
    else if (!join_with(merge, group, tail,
                        (struct ir_substitution){stored_value(first.stmt), stored_value(tail.stmt)},
                        true))
        join_with(merge, group, tail, first_difference(merge->arena, first.stmt, tail.stmt), false);
}

/* The tail before the predecessor INDEX, and those after it that are like it. */
static struct group group_from(const struct merge *merge, int index)
{
    struct group group = {0};
    for (int i = index; i < ir_block_predecessor_count(merge->block); i++) {
        ir_edge edge = ir_block_predecessor(merge->block, i);
        struct tail tail = {edge, tail_before(merge->arena, edge), NULL};
        if (i == index && !tail.stmt)
            break;
        if (i == index)
            vec_push(merge->arena, &group.tails, tail);
        else if (tail.stmt)
            try_to_join(merge, &group, tail);
    }
    return group;
}

/* Rewrite */

static ir_value merge_operands(ir_block block, const struct group *group)
{
    ir_stmt phi = ir_new_phi(block, ir_value_type(group->operand));
    vec_each (tail, &group->tails)
        ir_set_phi_argument(phi, tail->edge, tail->operand ? tail->operand : group->operand);
    return ir_stmt_result(phi);
}

static void replace_phis(ir_block block, const struct tail *tail, ir_value result)
{
    for (ir_stmt phi = ir_first_phi(block), next = NULL; phi; phi = next) {
        next = ir_next_phi(phi);
        if (ir_phi_argument(phi, tail->edge) == ir_stmt_result(tail->stmt)) {
            ir_inherit_targets(result, ir_stmt_result(phi));
            ir_replace_uses(ir_stmt_result(phi), result);
            ir_remove_stmt(phi);
        }
    }
}

/* GROUP has a tail for each edge into BLOCK. */
static void merge_tails(struct arena *arena, ir_block block, const struct group *group)
{
    const struct tail *first = &group->tails.items[0];
    remark_optimized(remark_location(first->stmt), pass_name(PASS_SINK),
                     arena_format(arena, "merged a %s that ends %d paths",
                                  movable_noun(arena, first->stmt), group->tails.count));
    struct ir_builder builder = ir_builder_at_start(block);
    ir_stmt merged = ir_copy_stmt(
        &builder, group->operand ? draft_with(group, merge_operands(block, group)) : first->stmt);
    ir_generalize_stmt(merged);
    replace_phis(block, first, ir_stmt_result(merged));
    vec_each (tail, &group->tails)
        ir_remove_stmt(tail->stmt);
}

static bool merge_full_groups(const struct merge *merge)
{
    for (bool changed = false;; changed = true) {
        struct group group = group_from(merge, 0);
        if (group.tails.count < 2 || group.tails.count < ir_block_predecessor_count(merge->block) ||
            !pass_claim_rewrite(merge->context))
            return changed;
        merge_tails(merge->arena, merge->block, &group);
    }
}

/* Some of the paths need a merge point of their own, and perhaps a jump to it. */
static bool merge_partial_groups(const struct merge *merge)
{
    bool changed = false;
    long steps = pass_param(merge->context, PARAM_MAX_MOTION_STEPS);
    for (int i = 0; i < ir_block_predecessor_count(merge->block) && --steps >= 0; i++) {
        struct group group = group_from(merge, i);
        if (group.tails.count < 2 ||
            group.tails.count == ir_block_predecessor_count(merge->block) ||
            !pass_claim_rewrite(merge->context))
            continue;
        ir_edge_list edges = {0};
        vec_each (tail, &group.tails)
            vec_push(merge->arena, &edges, tail->edge);
        struct merge inner = {merge->context, merge->arena, ir_join_edges(&edges)};
        merge_tails(merge->arena, inner.block, &group);
        merge_full_groups(&inner);
        changed = true;
        i--;
    }
    return changed;
}

static bool has_pinned_phi(ir_block block)
{
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        if (ir_value_is_pinned(ir_stmt_result(phi)))
            return true;
    return false;
}

/* In a loop's header, a statement might pass the PHIs that define its operands. */
static bool is_plain_merge(const struct cfg *cfg, int node)
{
    vec_each (source, &cfg->graph.predecessors[node])
        if (cfg->order.position[*source] >= cfg->order.position[node])
            return false;
    return node != cfg->graph.exit && cfg->graph.predecessors[node].count > 1 &&
           !has_special_entry(cfg->blocks[node]) && !has_pinned_phi(cfg->blocks[node]);
}

bool sink_common_tails(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct cfg cfg = cfg_build(arena);
    bool changed = false,
         may_add_jumps =
             pass_forced(context) || host_function_goal(host_current_function()) == HOST_GOAL_SIZE;
    vec_each (node, &cfg.order.nodes) {
        if (!is_plain_merge(&cfg, *node))
            continue;
        struct merge merge = {context, arena, cfg.blocks[*node]};
        struct arena_mark mark = arena_mark(arena);
        changed |= merge_full_groups(&merge);
        changed |= may_add_jumps && merge_partial_groups(&merge);
        arena_release(arena, mark);
    }
    return changed;
}
