/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/partition.h: what the transfer function of a loop's body says about the loop. */
#include "partition_store.h"

/* Starts from the hope that no variable changes, and gives it up for each variable whose value
   after an iteration does not meet its first value exactly.  A variable is given up just once. */
static struct dag_transfer settle(struct dag *dag, const struct dag_transfer *start,
                                  const struct dag_transfer *body)
{
    for (struct dag_transfer hoped = *start;;) {
        struct dag_transfer next = dag_compose(dag, &hoped, body);
        struct dag_transfer header = dag_meet(dag, body, 1, &hoped, &next);
        bool is_stable = true;
        for (int i = 0; i < header.count; i++) {
            if (!dag_is_fixed(header.values[i]))
                header.values[i] = dag_entry(dag, start->values[i]->bits, i);
            is_stable &= header.values[i] == hoped.values[i];
        }
        if (is_stable)
            return header;
        hoped = header;
    }
}

static uint64_t *find_ancestors(struct dag *dag, const struct dag_transfer *body)
{
    uint64_t *ancestors = arena_array(dag->arena, uint64_t, body->count);
    for (int i = 0; i < body->count; i++)
        ancestors[i] = body->values[i]->reads;
    for (int via = 0; via < body->count; via++)
        for (int i = 0; i < body->count; i++)
            if (ancestors[i] & bit_of(via))
                ancestors[i] |= ancestors[via];
    return ancestors;
}

struct dag_loop dag_close_loop(struct dag *dag, const struct dag_transfer *start,
                               const struct dag_transfer *body)
{
    struct dag_loop loop = {.start = *start, .settled = settle(dag, start, body)};
    loop.body = dag_compose(dag, &loop.settled, body);
    loop.ancestors = find_ancestors(dag, &loop.body);
    return loop;
}

bool dag_progression(struct dag *dag, const struct dag_loop *loop, dag_ref node,
                     struct dag_progression *progression)
{
    dag_ref now = dag_apply(dag, &loop->settled, node);
    /* A site in NOW would be taken for the same site in the iteration before. */
    if (now->varies)
        return false;
    dag_ref next = dag_apply(dag, &loop->body, now);
    dag_ref start = dag_apply(dag, &loop->start, now);
    dag_ref step = next == now ? NULL : now->bits ? dag_add(dag, next, -1, now) : next;
    *progression = (struct dag_progression){start, step};
    return dag_is_fixed(start) && (!step || (now->bits && dag_is_fixed(step)));
}

/* The walk from a variable's new value down to its old one. */
struct fold {
    struct dag *dag;
    uint64_t variable;
    dag_ref model; /* the first operation on the way */
    struct pointer_map seen;
};

static bool continues_fold(struct fold *fold, dag_ref node)
{
    if (!fold->model)
        fold->model = node;
    const struct dag_operator *operator_ = node->label;
    return node->kind == fold->model->kind && node->label == fold->model->label &&
           (node->kind != DAG_OPERATION || operator_->is_associative);
}

/* Whether every path takes the old value at most once, through one associative operator. */
static bool folds(struct fold *fold, dag_ref node)
{
    if (!(node->reads & fold->variable) || node->kind == DAG_ENTRY ||
        !visit_once(fold->dag, &fold->seen, node))
        return true;
    if (node->kind == DAG_CHOICE)
        return folds(fold, node->sons[0].node) && folds(fold, node->sons[1].node);
    const struct dag_son *carrier = NULL;
    for (int i = 0; i < node->count; i++)
        if (node->sons[i].node->reads & fold->variable) {
            if (carrier)
                return false;
            carrier = &node->sons[i];
        }
    return carrier && carrier->factor == 1 && continues_fold(fold, node) &&
           folds(fold, carrier->node);
}

static bool shares_cycle(const struct dag_loop *loop, int variable)
{
    for (int other = 0; other < loop->body.count; other++)
        if (other != variable && (loop->ancestors[variable] & bit_of(other)) &&
            (loop->ancestors[other] & bit_of(variable)))
            return true;
    return false;
}

enum dag_role dag_role(struct dag *dag, const struct dag_loop *loop, int variable)
{
    struct dag_progression progression;
    if (dag_progression(dag, loop, loop->settled.values[variable], &progression))
        return progression.step ? DAG_INDUCTION : DAG_INVARIANT;
    if (!(loop->ancestors[variable] & bit_of(variable)))
        return DAG_DELAYED;
    struct fold fold = {.dag = dag, .variable = bit_of(variable)};
    bool is_reduction = !shares_cycle(loop, variable) && folds(&fold, loop->body.values[variable]);
    return is_reduction ? DAG_REDUCTION : DAG_RECURRENCE;
}

bool dag_is_self_dependent(struct dag *dag, const struct dag_loop *loop, dag_ref node)
{
    node = dag_apply(dag, &loop->settled, node);
    uint64_t awaited = node->reads;
    for (int i = 0; i < loop->body.count; i++)
        if (node->reads & bit_of(i))
            awaited |= loop->ancestors[i];
    for (int i = 0; i < loop->body.count; i++)
        if ((awaited & bit_of(i)) && dag_contains(dag, loop->body.values[i], node))
            return true;
    return false;
}
