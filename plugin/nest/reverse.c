/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop reversal: a loop runs from its last iteration to its first.

       for (i = n - 1; i >= 0; i--) a[i] *= 2;      for (i = 0; i < n; i++) a[i] *= 2;

   That may let it fuse, or change places with another.  It is illegal if the loop carries a
   dependence, as it does in "a[i] = a[i + 1]". */
#include "transform.h"

/* Counting down from the loop's last value, where that is plain, keeps the counter zero-based. */
struct affine reverse_variable(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (constraint, &leaves.items[0].piece->domain) {
        struct affine rest = affine_without(*constraint, loop->variable);
        if (affine_coefficient(constraint, loop->variable) == -1 &&
            !nest_mentions_counter(nest, &rest))
            return affine_subtract(rest, affine_variable(loop->variable));
    }
    return affine_term(loop->variable, -1);
}

struct node *reverse(struct nest *nest, const struct scope *scope, struct node *loop, int level)
{
    struct node *target = node_band(nest, loop).items[level];
    struct node *reversed = node_substitute(nest, loop, target->variable,
                                            reverse_variable(nest, target), target->variable);
    link_list links = links_in_node(nest, scope, reversed);
    if (links_violated(nest, &links, &(node_list){&reversed, 1, 1}))
        return NULL;
    node_add_note(nest, node_band(nest, reversed).items[level], PASS_REVERSE, "reversed loop %s",
                  node_name(nest, target));
    return reversed;
}

bool reverse_may_help(struct nest *nest, const link_list *links, struct node *loop, int level)
{
    int variable = node_band(nest, loop).items[level]->variable;
    bool points_back = false;
    vec_each (link, links) {
        struct affine distance = link_distance(nest, link, variable);
        if (link_is_ever(nest, link, affine_offset(distance, -1)))
            return false;
        points_back |= link_is_ever(nest, link, affine_complement(distance));
    }
    leaf_list leaves = node_leaves(nest, loop);
    int direction = 0;
    each_access (access, heaviest_leaf(&leaves)->piece)
        direction += access_direction(access, variable);
    return points_back || direction < 0;
}
