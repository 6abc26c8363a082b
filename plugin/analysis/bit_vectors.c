/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bit-vector frameworks.  Bits do not affect each other, so a problem is solved a word at a
   time.  Most nodes are then the identity, which is what the sparse evaluator lives on.

   There is one lattice, whose meet is union.  What holds on every path is the complement of what
   fails on some path. */
#include "evaluators.h"

static union dataflow_value unite(void *context, union dataflow_value a, union dataflow_value b)
{
    (void)context;
    return (union dataflow_value){a.bits | b.bits};
}

static bool equal(void *context, union dataflow_value a, union dataflow_value b)
{
    (void)context;
    return a.bits == b.bits;
}

static union dataflow_value apply(void *context, union dataflow_function f, union dataflow_value x)
{
    (void)context;
    return (union dataflow_value){(x.bits & f.kept) | f.generated};
}

static bool is_identity(void *context, union dataflow_function f)
{
    (void)context;
    return f.kept == UINT64_MAX && f.generated == 0;
}

static union dataflow_function compose(void *context, union dataflow_function first,
                                       union dataflow_function second)
{
    (void)context;
    return (union dataflow_function){
        {first.kept & second.kept, (first.generated & second.kept) | second.generated}};
}

static union dataflow_function unite_functions(void *context, union dataflow_function f,
                                               union dataflow_function g)
{
    (void)context;
    return (union dataflow_function){{f.kept | g.kept, f.generated | g.generated}};
}

/* A second trip round a loop adds nothing to the first. */
static union dataflow_function close_loop(void *context, union dataflow_function f)
{
    (void)context;
    return (union dataflow_function){{UINT64_MAX, f.generated}};
}

static const struct dataflow_framework unions = {.meet = unite,
                                                 .equal = equal,
                                                 .apply = apply,
                                                 .is_identity = is_identity,
                                                 .compose = compose,
                                                 .meet_functions = unite_functions,
                                                 .close = close_loop};

struct set_problem {
    enum dataflow_paths paths;
    const struct bitset *generated, *killed;
    struct bitset *inputs, *outputs;
};

static union dataflow_function transfer_of(const struct set_problem *sets, int node, int word)
{
    uint64_t generated = sets->generated[node].words[word], killed = sets->killed[node].words[word];
    if (sets->paths == DATAFLOW_SOME_PATH)
        return (union dataflow_function){{~killed, generated}};
    return (union dataflow_function){{~generated, killed & ~generated}};
}

static void solve_word(const struct dataflow *dataflow, const struct set_problem *sets, int word)
{
    struct arena *arena = dataflow->arena;
    struct arena_mark mark = arena_mark(arena);
    int count = dataflow->graph.count;
    uint64_t complement = sets->paths == DATAFLOW_EVERY_PATH ? UINT64_MAX : 0;
    union dataflow_function *transfers = arena_array(arena, union dataflow_function, count);
    union dataflow_value *inputs = arena_array(arena, union dataflow_value, count);
    vec_each (node, &dataflow->order.nodes)
        transfers[*node] = transfer_of(sets, *node, word);
    struct dataflow_problem problem = {&unions, NULL, transfers, {complement}};
    dataflow_solve(dataflow, &problem, inputs);
    vec_each (node, &dataflow->order.nodes) {
        sets->inputs[*node].words[word] = inputs[*node].bits ^ complement;
        sets->outputs[*node].words[word] =
            apply(NULL, transfers[*node], inputs[*node]).bits ^ complement;
    }
    arena_release(arena, mark);
}

struct dataflow_sets dataflow_solve_sets(struct arena *arena, const struct dataflow *dataflow,
                                         enum dataflow_paths paths, const struct bitset *generated,
                                         const struct bitset *killed)
{
    int count = dataflow->graph.count, capacity = generated->word_count * BITSET_WORD_BITS;
    struct set_problem sets = {paths, generated, killed, bitset_create_many(arena, count, capacity),
                               bitset_create_many(arena, count, capacity)};
    for (int word = 0; word < generated->word_count; word++)
        solve_word(dataflow, &sets, word);
    if (dataflow->direction == DATAFLOW_FORWARD)
        return (struct dataflow_sets){sets.inputs, sets.outputs};
    return (struct dataflow_sets){sets.outputs, sets.inputs};
}
