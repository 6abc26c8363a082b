/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/partition.h: shared nodes, and the composition and meet of transfer functions.  Because
   equal nodes are one node, the largest common part of two DAGs needs no search. */
#include "partition_store.h"

struct dag *dag_create(struct arena *arena)
{
    struct dag *dag = arena_new(arena, struct dag);
    dag->arena = arena;
    return dag;
}

/* Sharing */

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 32);
}

static uint64_t hash_of(dag_ref node)
{
    uint64_t hash = mix(mix(node->kind, node->index), node->constant);
    hash = mix(mix(hash, (uintptr_t)node->label), (uintptr_t)node->site);
    for (int i = 0; i < node->count; i++)
        hash = mix(mix(hash, node->sons[i].node->number), node->sons[i].factor);
    return hash;
}

static bool are_alike(dag_ref a, dag_ref b)
{
    if (a->kind != b->kind || a->bits != b->bits || a->index != b->index || a->label != b->label ||
        a->site != b->site || a->constant != b->constant || a->count != b->count)
        return false;
    for (int i = 0; i < a->count; i++)
        if (a->sons[i].node != b->sons[i].node || a->sons[i].factor != b->sons[i].factor)
            return false;
    return true;
}

static dag_ref *find_slot(const struct dag *dag, dag_ref node)
{
    for (uint64_t at = hash_of(node);; at++) {
        dag_ref *slot = &dag->slots[at & (dag->capacity - 1)];
        if (!*slot || are_alike(*slot, node))
            return slot;
    }
}

static void grow(struct dag *dag)
{
    struct dag old = *dag;
    dag->capacity = old.capacity ? 2 * old.capacity : 64;
    dag->slots = arena_array(dag->arena, dag_ref, dag->capacity);
    for (int i = 0; i < old.capacity; i++)
        if (old.slots[i])
            *find_slot(dag, old.slots[i]) = old.slots[i];
}

static dag_ref store(struct dag *dag, struct dag_node node)
{
    node.number = dag->count++;
    if (node.count > 0)
        node.sons = arena_copy(dag->arena, node.sons, node.count * sizeof *node.sons);
    return arena_copy(dag->arena, &node, sizeof node);
}

static dag_ref share(struct dag *dag, struct dag_node node)
{
    node.varies = node.site != NULL;
    for (int i = 0; i < node.count; i++) {
        dag_ref son = node.sons[i].node;
        node.reads |= son->reads;
        node.varies |= son->varies;
        node.rank = son->rank < node.rank ? node.rank : son->rank + 1;
    }
    if (node.rank > DAG_MAX_RANK || node.count > DAG_MAX_TERMS)
        return dag_unknown(dag, node.bits, node.reads);
    if (2 * dag->count >= dag->capacity)
        grow(dag);
    dag_ref *slot = find_slot(dag, &node);
    if (!*slot)
        *slot = store(dag, node);
    return *slot;
}

/* Leaves */

static uint64_t wrap(int bits, uint64_t value)
{
    return value & (UINT64_MAX >> (64 - bits));
}

dag_ref dag_constant(struct dag *dag, int bits, uint64_t value)
{
    return share(dag, (struct dag_node){DAG_SUM, bits, .constant = wrap(bits, value)});
}

dag_ref dag_symbol(struct dag *dag, int bits, const void *label)
{
    return share(dag, (struct dag_node){DAG_SYMBOL, bits, .label = label});
}

dag_ref dag_entry(struct dag *dag, int bits, int variable)
{
    return share(dag, (struct dag_node){DAG_ENTRY, bits, variable, .reads = bit_of(variable)});
}

dag_ref dag_unknown(struct dag *dag, int bits, uint64_t reads)
{
    return store(dag, (struct dag_node){DAG_UNKNOWN, bits, .reads = reads, .varies = true});
}

/* Polynomials.  The sons of sums and products are in the order of their numbers. */

/* The sons of two nodes, before they become one. */
struct sons {
    int count;
    struct dag_son at[2 * DAG_MAX_TERMS];
};

static void insert(struct sons *sons, struct dag_son son)
{
    int at = sons->count++;
    for (; at > 0 && sons->at[at - 1].node->number > son.node->number; at--)
        sons->at[at] = sons->at[at - 1];
    sons->at[at] = son;
}

/* Adds the sons of NODE if it is of KIND, and otherwise NODE itself. */
static void flatten(struct sons *sons, enum dag_kind kind, dag_ref node, uint64_t factor)
{
    if (node->kind != kind)
        insert(sons, (struct dag_son){node, factor});
    else
        for (int i = 0; i < node->count; i++)
            insert(sons, (struct dag_son){node->sons[i].node, node->sons[i].factor * factor});
}

static void collect_like_terms(struct sons *terms, int bits)
{
    int kept = 0;
    for (int i = 0; i < terms->count; i++) {
        struct dag_son term = terms->at[i];
        if (kept > 0 && terms->at[kept - 1].node == term.node)
            term.factor += terms->at[--kept].factor;
        term.factor = wrap(bits, term.factor);
        if (term.factor != 0)
            terms->at[kept++] = term;
    }
    terms->count = kept;
}

dag_ref dag_add(struct dag *dag, dag_ref a, uint64_t factor, dag_ref b)
{
    struct sons terms = {0};
    flatten(&terms, DAG_SUM, a, 1);
    flatten(&terms, DAG_SUM, b, factor);
    collect_like_terms(&terms, a->bits);
    uint64_t constant = wrap(a->bits, a->constant + factor * b->constant);
    if (constant == 0 && terms.count == 1 && terms.at[0].factor == 1)
        return terms.at[0].node;
    return share(dag, (struct dag_node){DAG_SUM, a->bits, .constant = constant,
                                        .count = terms.count, .sons = terms.at});
}

dag_ref dag_multiply(struct dag *dag, dag_ref a, dag_ref b)
{
    if (a->kind != DAG_SUM && b->kind == DAG_SUM)
        return dag_multiply(dag, b, a);
    if (a->kind == DAG_SUM) {
        dag_ref sum = dag_add(dag, dag_constant(dag, a->bits, 0), a->constant, b);
        for (int i = 0; i < a->count; i++)
            sum = dag_add(dag, sum, a->sons[i].factor, dag_multiply(dag, a->sons[i].node, b));
        return sum;
    }
    struct sons factors = {0};
    flatten(&factors, DAG_PRODUCT, a, 1);
    flatten(&factors, DAG_PRODUCT, b, 1);
    return share(
        dag, (struct dag_node){DAG_PRODUCT, a->bits, .count = factors.count, .sons = factors.at});
}

/* Other nodes */

dag_ref dag_operation(struct dag *dag, int bits, const struct dag_operator *operator_,
                      const void *site, int count, const dag_ref *operands)
{
    struct dag_son *sons = arena_array(dag->arena, struct dag_son, count);
    for (int i = 0; i < count; i++)
        sons[i] = (struct dag_son){operands[i], 1};
    if (count == 2 && operator_->is_associative && operands[0]->number > operands[1]->number) {
        sons[0].node = operands[1];
        sons[1].node = operands[0];
    }
    return share(dag, (struct dag_node){DAG_OPERATION, bits, .label = operator_, .site = site,
                                        .count = count, .sons = sons});
}

dag_ref dag_choose(struct dag *dag, const void *site, int edge, dag_ref a, dag_ref b)
{
    if (a == b)
        return a;
    struct dag_son sons[] = {{a, 1}, {b, 1}};
    return share(
        dag, (struct dag_node){DAG_CHOICE, a->bits, edge, .site = site, .count = 2, .sons = sons});
}

static bool search(struct dag *dag, struct pointer_map *seen, dag_ref node, dag_ref part)
{
    if (node->rank <= part->rank || !visit_once(dag, seen, node))
        return node == part;
    for (int i = 0; i < node->count; i++)
        if (search(dag, seen, node->sons[i].node, part))
            return true;
    return false;
}

bool dag_contains(struct dag *dag, dag_ref node, dag_ref part)
{
    struct pointer_map seen = {0};
    return search(dag, &seen, node, part);
}

/* Transfer functions */

struct dag_transfer dag_new_transfer(struct dag *dag, int count)
{
    return (struct dag_transfer){count, arena_array(dag->arena, dag_ref, count),
                                 arena_new(dag->arena, struct pointer_map)};
}

static dag_ref with_sons(struct dag *dag, dag_ref node, const dag_ref *sons)
{
    if (node->kind == DAG_OPERATION)
        return dag_operation(dag, node->bits, node->label, node->site, node->count, sons);
    if (node->kind == DAG_CHOICE)
        return dag_choose(dag, node->site, node->index, sons[0], sons[1]);
    bool is_sum = node->kind == DAG_SUM;
    dag_ref result = dag_constant(dag, node->bits, is_sum ? node->constant : 1);
    for (int i = 0; i < node->count; i++)
        result = is_sum ? dag_add(dag, result, node->sons[i].factor, sons[i])
                        : dag_multiply(dag, result, sons[i]);
    return result;
}

dag_ref dag_apply(struct dag *dag, const struct dag_transfer *first, dag_ref node)
{
    if (node->kind == DAG_ENTRY)
        return first->values[node->index];
    if (node->reads == 0 || node->kind == DAG_UNKNOWN)
        return node;
    dag_ref result = pointer_map_get(first->applied, node);
    if (!result) {
        dag_ref *sons = arena_array(dag->arena, dag_ref, node->count);
        for (int i = 0; i < node->count; i++)
            sons[i] = dag_apply(dag, first, node->sons[i].node);
        result = with_sons(dag, node, sons);
        pointer_map_put(dag->arena, first->applied, node, (void *)result);
    }
    return result;
}

struct dag_transfer dag_compose(struct dag *dag, const struct dag_transfer *first,
                                const struct dag_transfer *second)
{
    struct dag_transfer both = dag_new_transfer(dag, second->count);
    for (int i = 0; i < both.count; i++)
        both.values[i] = dag_apply(dag, first, second->values[i]);
    return both;
}

struct dag_transfer dag_meet(struct dag *dag, const void *site, int edge,
                             const struct dag_transfer *a, const struct dag_transfer *b)
{
    struct dag_transfer either = dag_new_transfer(dag, a->count);
    for (int i = 0; i < either.count; i++)
        either.values[i] = dag_choose(dag, site, edge, a->values[i], b->values[i]);
    return either;
}
