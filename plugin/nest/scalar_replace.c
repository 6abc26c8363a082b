/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scalar replacement: array elements stay in registers for as long as a loop reuses them.

       for (k) c[i][j] += ..                t = c[i][j]; for (k) t += ..; c[i][j] = t;
       for (j) a[j] = f(a[j - 1]);          t = a[-1]; for (j) a[j] = t = f(t);

   No other access in the loop may touch the element, as c[i][k] would once k reaches j.  And the
   loop must be certain to load it, and to store it if it stores at all, or we would invent an
   access. */
#include "lower.h"

enum { MAX_CARRIED = 24 };

static bool has_address(const struct access *access)
{
    return access->array->kind != ARRAY_REGISTERS && access->array->kind != ARRAY_ERRNO;
}

static bool is_listed(const access_values *list, const struct access *access)
{
    vec_each (member, list)
        if (access_equal(member, access))
            return true;
    return false;
}

static bool is_certain(const struct leaf *leaf, const struct access *access)
{
    for (int i = 1; i < leaf->depth; i++)
        if (!leaf->loops[i]->always_runs)
            return false;
    if (leaf->node->guard.count > 0)
        return false;
    vec_each (step, &leaf->piece->statement->steps)
        if (step->expression->access && &leaf->piece->accesses[step->access] == access)
            return step->certain;
    return !leaf->piece->statement->predicate;
}

/* Whether ACCESS stays put, and the copies that use it always run together. */
static bool is_steady(const struct leaf *leaf, const struct access *access)
{
    for (int i = 0; i < leaf->depth; i++)
        if (access_mentions(access, leaf->loops[i]->variable) ||
            access_mentions(access, leaf->loops[i]->block_origin) ||
            leaf->loops[i]->idiom != IDIOM_NONE ||
            (i > 0 && (leaf->loops[i]->serial[0] || leaf->loops[i]->serial[1])))
            return false;
    return !leaf->node->serial[0] && !leaf->node->serial[1];
}

/* The loops around the one in question. */
struct surroundings {
    struct scope scope;
    variable_list unjammed, jammed;
    access_values promoted;
};

/* Copies along two loops might overlap in part, as those of a[i + j] do. */
static bool copies_are_distinct(const struct surroundings *around, const struct access *access)
{
    for (int d = 0; d < access->array->shape.count; d++) {
        int moving = 0;
        vec_each (variable, &around->jammed)
            moving += affine_coefficient(&access->subscripts[d], *variable) != 0;
        if (moving > 1 || (moving == 1 && access->width > 1))
            return false;
    }
    return true;
}

/* Decides for CANDIDATE of OWNER, and marks it as a store if the loop stores to it. */
static bool can_promote(struct nest *nest, const struct surroundings *around,
                        const leaf_list *leaves, const struct leaf *owner, struct access *candidate)
{
    bool is_ours = candidate->array->kind == ARRAY_BUFFER;
    bool touched = false, stored = false, surely_stored = false;
    vec_each (leaf, leaves)
        each_access (access, leaf->piece) {
            if (!access_equal(access, candidate))
                continue;
            if (!is_steady(leaf, access))
                return false;
            touched |= is_certain(leaf, access);
            stored |= access->is_write;
            surely_stored |= access->is_write && is_certain(leaf, access);
        }
    if (!touched || (stored && !(surely_stored || is_ours)) ||
        (stored && !copies_are_distinct(around, candidate)))
        return false;
    candidate->is_write = stored;
    vec_each (leaf, leaves)
        each_access (access, leaf->piece)
            if (access->array == candidate->array && (stored || access->is_write) &&
                !access_equal(access, candidate) &&
                (is_ours || accesses_may_meet(nest, &around->unjammed, owner->piece, candidate,
                                              leaf->piece, access)))
                return false;
    return true;
}

static void promote_in(struct nest *nest, struct surroundings *around, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    bool enabled = pass_enabled(nest->pass, PASS_SCALAR_REPLACE);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            struct access candidate = *access;
            bool is_ours = access->array->kind == ARRAY_BUFFER;
            if (!has_address(access) || !(enabled || is_ours) || !is_steady(leaf, access) ||
                !is_certain(leaf, access) || is_listed(&around->promoted, access) ||
                !can_promote(nest, around, &leaves, leaf, &candidate))
                continue;
            vec_push(nest->arena, &loop->promoted, candidate);
            vec_push(nest->arena, &around->promoted, candidate);
            if (!is_ours)
                node_add_note(nest, loop, PASS_SCALAR_REPLACE,
                              "kept %s in a register across loop %s", print_access(nest, access),
                              node_name(nest, loop));
        }
}

static access_values accesses_of_copies(struct nest *nest, const struct node *loop, int jammed,
                                        int copies)
{
    access_values all = {0};
    vec_each (child, &loop->children)
        for (int copy = 0; copy < copies; copy++)
            each_access (access, (*child)->piece)
                if (has_address(access))
                    vec_push(nest->arena, &all, access_shifted(access, jammed, copy));
    return all;
}

/* A store at an unknown distance might change the element between two iterations. */
static bool stores_are_comparable(const access_values *all, const struct access *load)
{
    vec_each (store, all)
        for (int d = 0;
             store->is_write && store->array == load->array && d < load->array->shape.count; d++)
            if (!affine_parallel(&store->subscripts[d], &load->subscripts[d]) ||
                load->array->widest_cell > 1 || !ir_types_match(store->cell.type, load->cell.type))
                return false;
    return true;
}

access_values scalar_replace_carried(struct nest *nest, const struct node *loop, int jammed,
                                     int copies)
{
    access_values all = accesses_of_copies(nest, loop, jammed, copies), carried = {0};
    /* Results first: they shorten a chain, where the others only save a load. */
    for (int of_results = 1; of_results >= 0; of_results--)
        for (int i = 0; i < all.count && carried.count < MAX_CARRIED; i++) {
            const struct access *load = &all.items[i];
            bool follows = false;
            vec_each (other, &all)
                follows |= access_follows(other, load, loop->variable) &&
                           (other->is_write ? of_results : !of_results && copies == 1);
            if (follows && !load->is_write && access_mentions(load, loop->variable) &&
                !is_listed(&(access_values){all.items, i, i}, load) && !is_listed(&carried, load) &&
                stores_are_comparable(&all, load))
                vec_push(nest->arena, &carried, *load);
        }
    return carried;
}

static bool is_straight_line(const struct node *loop)
{
    vec_each (child, &loop->children) {
        if ((*child)->guard.count > 0 || (*child)->serial[1] ||
            (*child)->piece->statement->predicate ||
            statement_needs_branch((*child)->piece->statement))
            return false;
    }
    return true;
}

static bool is_independent(struct nest *nest, const struct scope *scope, const struct node *loop)
{
    vec_each (writer, &loop->children) {
        const struct piece *piece = (*writer)->piece;
        const struct access *target = piece_target(piece);
        if (!target || piece->statement->errno_write)
            return false;
        vec_each (other, &loop->children)
            each_access (access, (*other)->piece)
                if (has_address(target) &&
                    accesses_meet_across(nest, &scope->outer, loop->variable, piece, target,
                                         (*other)->piece, access))
                    return false;
    }
    return true;
}

/* A loop with independent iterations is left to GCC's vectorizer, which carried values would stop.
 */
static void finish_innermost(struct nest *nest, const struct surroundings *around,
                             struct node *loop, bool has_inner_jam)
{
    if (node_is_jammed(loop) || loop->idiom != IDIOM_NONE)
        return;
    loop->independent = around->jammed.count == 0 && is_independent(nest, &around->scope, loop);
    if (has_inner_jam || (loop->independent && !pass_forced(nest->pass)) ||
        !pass_enabled(nest->pass, PASS_SCALAR_REPLACE) || !is_straight_line(loop))
        return;
    access_values carried = scalar_replace_carried(nest, loop, NO_VARIABLE, 1);
    loop->carries_values = carried.count > 0;
    if (loop->carries_values)
        node_add_note(nest, loop, PASS_SCALAR_REPLACE,
                      "kept %s in a register from one iteration of loop %s to the next",
                      print_access(nest, carried.items), node_name(nest, loop));
}

static void replace_in(struct nest *nest, struct surroundings around, struct node *loop,
                       bool has_inner_jam)
{
    vec_clone(nest->arena, &around.promoted);
    vec_clone(nest->arena, &around.jammed);
    vec_clone(nest->arena, &around.unjammed);
    promote_in(nest, &around, loop);
    if (node_is_innermost(loop))
        finish_innermost(nest, &around, loop, has_inner_jam);
    around.scope = scope_inside(nest, &around.scope, loop);
    vec_push(nest->arena, node_is_jammed(loop) ? &around.jammed : &around.unjammed, loop->variable);
    vec_each (child, &loop->children)
        if (!(*child)->piece)
            replace_in(nest, around, *child,
                       has_inner_jam || (node_is_jammed(loop) && loop->jam.inner));
}

void scalar_replace_lower(struct nest *nest, const struct scope *scope, const node_list *nodes)
{
    vec_each (node, nodes)
        if (!(*node)->piece)
            replace_in(nest, (struct surroundings){.scope = *scope}, *node, false);
}
