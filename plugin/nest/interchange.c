/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop interchange: the loops of a perfect nest in another order.

       for (j) for (i) a[i][j] += b[i][j];      for (i) for (j) a[i][j] += b[i][j];

   It is legal if every dependence still points forward, which "a[i][j] = a[i + 1][j - 1]" would
   not.  Of all orders, the few offered here are those that matter: any two loops may come last,
   last but for the loops that reduce into one element, or one may come first. */
#include "wishes.h"

static bool same_order(const node_list *a, const node_list *b)
{
    for (int i = 0; i < a->count; i++)
        if (a->items[i]->variable != b->items[i]->variable)
            return false;
    return true;
}

bool interchange_changes(const node_list *band, const node_list *order)
{
    return !same_order(band, order);
}

/* How far a step of VARIABLE moves the accesses of PIECE, in dimensions from the last. */
static int reach_of(const struct piece *piece, int variable)
{
    int reach = 0;
    each_access (access, piece)
        for (int d = 0; d < access->array->shape.count; d++)
            if (affine_coefficient(&access->subscripts[d], variable) != 0)
                reach += (access->array->shape.count - d) * (access->is_write ? 2 : 1);
    return reach;
}

static void sort_by_reach(const struct piece *piece, node_list *loops)
{
    for (int i = 1; i < loops->count; i++)
        for (int j = i; j > 0 && reach_of(piece, loops->items[j]->variable) >
                                     reach_of(piece, loops->items[j - 1]->variable);
             j--) {
            struct node *moved = loops->items[j];
            loops->items[j] = loops->items[j - 1];
            loops->items[j - 1] = moved;
        }
}

static void add_order(struct nest *nest, order_list *orders, node_list order)
{
    vec_each (known, orders)
        if (same_order(known, &order))
            return;
    vec_push(nest->arena, orders, order);
}

order_list interchange_orders(struct nest *nest, const node_list *band, struct node *outer,
                              struct node *inner)
{
    leaf_list leaves = node_leaves(nest, band->items[0]);
    const struct piece *main = heaviest_leaf(&leaves)->piece;
    order_list orders = {0};

    for (int variant = 0; variant < (outer ? 4 : 5); variant++) {
        bool sinks_reductions = variant & 1, sorts = variant & 2, sinks_all = variant & 4;
        node_list order = {0}, reductions = {0};
        vec_each (loop, band) {
            int variable = (*loop)->variable;
            bool reduces = piece_target(main) && !access_mentions(piece_target(main), variable);
            if (*loop != outer && *loop != inner)
                vec_push(nest->arena,
                         (reduces && sinks_reductions) || sinks_all ? &reductions : &order, *loop);
        }
        if (sorts)
            sort_by_reach(main, &order);
        if (outer)
            vec_push(nest->arena, &order, outer);
        vec_push(nest->arena, &order, inner);
        node_list_append(nest, &order, &reductions);
        if (pass_enabled(nest->pass, PASS_INTERCHANGE) || same_order(band, &order))
            add_order(nest, &orders, order);
    }
    node_list wished = wished_order(nest, band);
    for (int i = 0; i < wished.count && !same_order(band, &wished); i++)
        if (wished.items[i] == inner && (!outer || (i > 0 && wished.items[i - 1] == outer)) &&
            pass_enabled(nest->pass, PASS_INTERCHANGE))
            add_order(nest, &orders, wished);
    return orders;
}

static const char *names_of(struct nest *nest, const node_list *loops)
{
    const char *names = node_name(nest, loops->items[0]);
    for (int i = 1; i < loops->count; i++)
        names = arena_format(nest->arena, "%s, %s", names, node_name(nest, loops->items[i]));
    return names;
}

void interchange_note(struct nest *nest, const node_list *band, const node_list *order,
                      struct node *top)
{
    ir_location own = top->location;
    top->location = band->items[0]->location;
    node_add_note(nest, top, PASS_INTERCHANGE, "interchanged loops %s to %s", names_of(nest, band),
                  names_of(nest, order));
    top->location = own;
}
