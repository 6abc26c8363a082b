/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop fusion: two neighbouring loops become one, so that the second finds its data in cache.

       for (i) b[i] = a[i];             for (i) { b[i] = a[i];
       for (i) c[i] = b[i + 1];                   c[i - 1] = b[i]; }

   The second is shifted until nothing that it needs from the first lies ahead, and split.c peels
   the ends where only one runs.  No shift helps "c[i] = b[n - 1]", which needs the very last. */
#include "transform.h"

enum { MAX_SHIFT = 16 };

/* Whether each iteration of LEAF's loops takes ACCESS to new data. */
static bool streams(const struct leaf *leaf, const struct access *access)
{
    for (int i = 0; i < leaf->depth; i++)
        if (!access_mentions(access, leaf->loops[i]->variable))
            return false;
    return true;
}

static bool run_alike(const struct leaf *x, const struct access *a, const struct leaf *y,
                      const struct access *b)
{
    if (a->array != b->array || !streams(x, a) || !streams(y, b))
        return false;
    for (int d = 0; d < a->array->shape.count; d++)
        if (affine_coefficient(&a->subscripts[d], x->loops[0]->variable) *
                affine_coefficient(&b->subscripts[d], y->loops[0]->variable) !=
            0)
            return true;
    return false;
}

bool fuse_would_share_data(struct nest *nest, struct node *first, struct node *second)
{
    leaf_list a = node_leaves(nest, first), b = node_leaves(nest, second);
    int deepest = heaviest_leaf(&a)->depth > heaviest_leaf(&b)->depth ? heaviest_leaf(&a)->depth
                                                                      : heaviest_leaf(&b)->depth;
    vec_each (x, &a)
        vec_each (y, &b)
            each_access (p, x->piece)
                each_access (q, y->piece)
                    if ((x->depth == deepest || y->depth == deepest) && run_alike(x, p, y, q))
                        return true;
    return false;
}

/* By how much the second loop must lag. */
struct lag {
    int64_t shift;
    bool in_step; /* every dependence then lies within one iteration */
    const struct link *obstacle;
};

static struct lag find_lag(struct nest *nest, const struct scope *scope, struct node *first,
                           struct node *second)
{
    struct node *both[] = {first, second};
    link_list links = links_within(nest, scope, &(node_list){both, 2, 2});
    leaf_list early = node_leaves(nest, first);
    struct lag lag = {.in_step = true};
    bool any = false;
    vec_each (link, &links) {
        if (!leaf_of_piece(&early, link->source) || leaf_of_piece(&early, link->sink))
            continue;
        struct affine ahead = link_difference(nest, link, affine_variable(first->variable),
                                              affine_variable(second->variable));
        int64_t least = 0;
        if (!link_minimum(nest, link, ahead, &least) || least < -MAX_SHIFT)
            return (struct lag){.obstacle = link};
        lag.in_step &= (!any || -least == lag.shift) &&
                       !link_is_ever(nest, link, affine_offset(ahead, -least - 1));
        lag.shift = !any || -least > lag.shift ? -least : lag.shift;
        any = true;
    }
    if (lag.shift < -MAX_SHIFT)
        lag = (struct lag){0};
    return lag;
}

static struct node *merge(struct nest *nest, const struct scope *scope, struct node *first,
                          struct node *second, int64_t shift);

/* Innermost loops fuse only in step: a vector load of what was just stored a little to the side
   has to wait for the cache. */
static node_list join_bodies(struct nest *nest, const struct scope *scope, const node_list *first,
                             const node_list *second)
{
    node_list body = {0};
    node_list_append(nest, &body, first);
    struct node *left = vec_last(first), *right = second->items[0];
    int next = 0;
    if (!left->piece && !right->piece && node_is_innermost(left) == node_is_innermost(right)) {
        struct lag lag = find_lag(nest, scope, left, right);
        if (!lag.obstacle && (lag.in_step || !node_is_innermost(left))) {
            vec_last(&body) = merge(nest, scope, left, right, lag.shift);
            next = 1;
        }
    }
    for (; next < second->count; next++)
        vec_push(nest->arena, &body, second->items[next]);
    return body;
}

static struct node *merge(struct nest *nest, const struct scope *scope, struct node *first,
                          struct node *second, int64_t shift)
{
    struct node *shifted =
        node_substitute(nest, second, second->variable,
                        affine_offset(affine_variable(first->variable), -shift), first->variable);
    struct scope inside = scope_inside(nest, scope, first);
    struct node *fused = node_with_children(
        nest, first, join_bodies(nest, &inside, &first->children, &shifted->children));
    fused->trips = first->trips > second->trips ? first->trips : second->trips;
    fused->trips_known = false;
    fused->location = second->location;
    node_adopt_notes(nest, fused, second->notes, PASS_COUNT);
    node_add_note(nest, fused, PASS_FUSE, "fused loop %s with the loop before it%s",
                  node_name(nest, second),
                  shift ? arena_format(nest->arena, ", shifted by %d", (int)shift) : "");
    fused->location = first->location;
    return fused;
}

/* Parts of one split loop share their variables, which a substitution would confuse. */
static bool share_variables(struct nest *nest, struct node *first, struct node *second)
{
    leaf_list a = node_leaves(nest, first), b = node_leaves(nest, second);
    vec_each (x, &a)
        vec_each (y, &b)
            for (int i = 0; i < x->depth; i++)
                if (leaf_loop_over(y, x->loops[i]->variable))
                    return true;
    return false;
}

struct node *fuse(struct nest *nest, const struct scope *scope, struct node *first,
                  struct node *second, const char **reason)
{
    if (share_variables(nest, first, second))
        return NULL;
    struct lag lag = find_lag(nest, scope, first, second);
    if (!lag.obstacle)
        return merge(nest, scope, first, second, lag.shift);
    *reason = link_describe(nest, lag.obstacle);
    struct node *backward =
        pass_enabled(nest->pass, PASS_REVERSE) ? reverse(nest, scope, second, 0) : NULL;
    if (!backward || (lag = find_lag(nest, scope, first, backward)).obstacle)
        return NULL;
    return merge(nest, scope, first, backward, lag.shift);
}
