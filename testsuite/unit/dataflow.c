/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/dataflow.h: the evaluators agree with the meet over all paths and with each other, and do
   no more work than they promise. */
#include "weft/dataflow.h"

#include "check.h"
#include "graphs.h"

enum { GRAPHS = 150, FACTS = 70, SOLVERS = 3 };

static struct graph sample_of_either_kind(struct arena *arena)
{
    int count = between(2, 40);
    return between(0, 1) ? sample_graph(arena, count) : sample_reducible_graph(arena, count);
}

/* Bit vectors */

struct set_problem {
    struct graph flow; /* in the direction of the problem */
    enum dataflow_paths paths;
    struct bitset *generated, *killed;
};

static struct bitset *sample_sets(struct arena *arena, int count)
{
    struct bitset *sets = bitset_create_many(arena, count, FACTS);
    for (int node = 0; node < count; node++)
        while (between(0, 3) > 0)
            bitset_add(sets[node], between(0, 1) ? between(0, 3) : between(0, FACTS - 1));
    return sets;
}

/* Follows every path.  SEEN says at which nodes FACT arrives false, and at which true. */
static void follow(const struct set_problem *problem, int fact, int node, bool holds,
                   bool (*seen)[2])
{
    if (seen[node][holds])
        return;
    seen[node][holds] = true;
    holds = bitset_has(problem->generated[node], fact) ||
            (holds && !bitset_has(problem->killed[node], fact));
    vec_each (next, &problem->flow.successors[node])
        follow(problem, fact, *next, holds, seen);
}

static void check_against_paths(struct arena *arena, const struct set_problem *problem,
                                const struct bitset *inputs)
{
    for (int fact = 0; fact < FACTS; fact++) {
        bool(*seen)[2] = arena_alloc(arena, sizeof *seen * problem->flow.count);
        follow(problem, fact, problem->flow.entry, false, seen);
        for (int node = 0; node < problem->flow.count; node++)
            CHECK(
                bitset_has(inputs[node], fact) ==
                (seen[node][true] && (problem->paths == DATAFLOW_SOME_PATH || !seen[node][false])));
    }
}

static void each_evaluator_finds_the_meet_over_all_paths(void)
{
    for (int i = 0; i < 4 * GRAPHS; i++) {
        struct arena *arena = arena_create();
        struct graph graph = sample_of_either_kind(arena);
        bool forward = i % 2;
        struct set_problem problem = {forward ? graph : graph_reverse(arena, &graph), i / 2 % 2,
                                      sample_sets(arena, graph.count),
                                      sample_sets(arena, graph.count)};
        for (int solver = 0; solver < SOLVERS; solver++) {
            struct dataflow *dataflow = dataflow_create(
                arena, &graph, forward ? DATAFLOW_FORWARD : DATAFLOW_BACKWARD, solver);
            struct dataflow_sets sets = dataflow_solve_sets(arena, dataflow, problem.paths,
                                                            problem.generated, problem.killed);
            check_against_paths(arena, &problem, forward ? sets.at_start : sets.at_end);
        }
        arena_destroy(arena);
    }
}

/* A framework that is no bit vector, and needs many trips round a loop: which of eight variables
   may be tainted, where nodes copy one to another.  Byte i of a function holds the variables that
   variable i flows to.  The context counts the work. */

struct work {
    long compositions, meets;
};

static const uint64_t no_copies = 0x8040201008040201;

static uint64_t image(uint64_t function, uint64_t variables)
{
    uint64_t result = 0;
    for (int i = 0; i < 8; i++)
        if (variables >> i & 1)
            result |= function >> 8 * i & 0xff;
    return result;
}

static union dataflow_value meet(void *work, union dataflow_value a, union dataflow_value b)
{
    ((struct work *)work)->meets++;
    return (union dataflow_value){a.bits | b.bits};
}

static bool equal(void *work, union dataflow_value a, union dataflow_value b)
{
    (void)work;
    return a.bits == b.bits;
}

static union dataflow_value apply(void *work, union dataflow_function f, union dataflow_value x)
{
    (void)work;
    return (union dataflow_value){image(f.kept, x.bits)};
}

static bool is_identity(void *work, union dataflow_function f)
{
    (void)work;
    return f.kept == no_copies;
}

static union dataflow_function compose(void *work, union dataflow_function first,
                                       union dataflow_function second)
{
    ((struct work *)work)->compositions++;
    union dataflow_function both = {.kept = 0};
    for (int i = 0; i < 8; i++)
        both.kept |= image(second.kept, first.kept >> 8 * i & 0xff) << 8 * i;
    return both;
}

static union dataflow_function meet_functions(void *work, union dataflow_function f,
                                              union dataflow_function g)
{
    (void)work;
    return (union dataflow_function){.kept = f.kept | g.kept};
}

static union dataflow_function close_loop(void *work, union dataflow_function f)
{
    (void)work;
    struct work uncounted = {0};
    f.kept |= no_copies;
    for (int trips = 1; trips < 8; trips *= 2)
        f = compose(&uncounted, f, f);
    return f;
}

static const struct dataflow_framework taint = {{0},         meet,    equal,          apply,
                                                is_identity, compose, meet_functions, close_loop};

/* One node in RARITY copies a variable. */
static union dataflow_function *sample_copies(struct arena *arena, int count, int rarity)
{
    union dataflow_function *copies = arena_array(arena, union dataflow_function, count);
    for (int node = 0; node < count; node++) {
        int from = between(0, 7), to = between(1, rarity) == 1 ? between(0, 7) : from;
        copies[node].kept = (no_copies & ~(UINT64_C(1) << 9 * to)) | UINT64_C(1) << (8 * from + to);
    }
    return copies;
}

/* Checks SOLVER's answer against iteration's, and returns its work. */
static struct work solve_taint(struct arena *arena, const struct graph *graph, int rarity,
                               enum dataflow_direction direction, enum dataflow_solver solver)
{
    struct work work = {0};
    struct dataflow_problem problem = {
        &taint, &work, sample_copies(arena, graph->count, rarity), {5}};
    union dataflow_value *expected = arena_array(arena, union dataflow_value, graph->count);
    union dataflow_value *found = arena_array(arena, union dataflow_value, graph->count);
    dataflow_solve(dataflow_create(arena, graph, direction, DATAFLOW_ITERATIVE), &problem,
                   expected);
    work = (struct work){0};
    dataflow_solve(dataflow_create(arena, graph, direction, solver), &problem, found);
    for (int node = 0; node < graph->count; node++)
        CHECK(found[node].bits == expected[node].bits);
    return work;
}

static void the_evaluators_agree_on_another_lattice(void)
{
    for (int i = 0; i < 4 * GRAPHS; i++) {
        struct arena *arena = arena_create();
        struct graph graph = sample_of_either_kind(arena);
        solve_taint(arena, &graph, 2, i % 2, DATAFLOW_SPARSE);
        solve_taint(arena, &graph, 2, i % 2, DATAFLOW_ELIMINATION);
        arena_destroy(arena);
    }
}

static bool is_reducible(struct arena *arena, const struct graph *graph)
{
    struct graph_order order = graph_search(arena, graph);
    struct dominators tree = graph_dominators(arena, graph, &order);
    vec_each (node, &order.nodes)
        vec_each (next, &graph->successors[*node])
            if (order.position[*next] <= order.position[*node] &&
                !graph_dominates(&tree, *next, *node))
                return false;
    return true;
}

static void elimination_gives_way_on_irreducible_graphs_only(void)
{
    int irreducible = 0;
    for (int i = 0; i < 4 * GRAPHS; i++) {
        struct arena *arena = arena_create();
        struct graph graph = sample_of_either_kind(arena);
        irreducible += !is_reducible(arena, &graph);
        CHECK_STRING(dataflow_solver_name(
                         dataflow_create(arena, &graph, DATAFLOW_FORWARD, DATAFLOW_ELIMINATION)),
                     is_reducible(arena, &graph) ? "elimination" : "iteration");
        arena_destroy(arena);
    }
    CHECK(irreducible > GRAPHS / 2);
}

/* Loops within loops, each continued from a node of the innermost.  Without compression, the
   paths to those nodes would add up to a square. */
static struct graph deep_nest(struct arena *arena, int count)
{
    struct graph graph = graph_create(arena, count, 0, count - 1);
    for (int node = 0; node < count - 1; node++)
        graph_add_edge(arena, &graph, node, node + 1);
    for (int header = 0; header < count / 2; header++)
        graph_add_edge(arena, &graph, between(count / 2, count - 2), header);
    return graph;
}

static void elimination_composes_n_log_n_times(void)
{
    for (int log = 4; log <= 12; log += 2) {
        struct arena *arena = arena_create();
        int count = 1 << log;
        struct graph graphs[] = {deep_nest(arena, count), sample_reducible_graph(arena, count)};
        for (int i = 0; i < 2; i++) {
            struct work work =
                solve_taint(arena, &graphs[i], 2, DATAFLOW_FORWARD, DATAFLOW_ELIMINATION);
            CHECK(work.meets == 0 && work.compositions <= count * log);
        }
        arena_destroy(arena);
    }
}

static void sparse_evaluation_skips_what_changes_nothing(void)
{
    enum { COUNT = 4000, RARITY = 400 };
    struct arena *arena = arena_create();
    struct graph graph = sample_reducible_graph(arena, COUNT);
    CHECK(solve_taint(arena, &graph, RARITY, DATAFLOW_FORWARD, DATAFLOW_SPARSE).meets < COUNT / 2);
    arena_destroy(arena);
}

int main(void)
{
    RUN(each_evaluator_finds_the_meet_over_all_paths);
    RUN(the_evaluators_agree_on_another_lattice);
    RUN(elimination_gives_way_on_irreducible_graphs_only);
    RUN(elimination_composes_n_log_n_times);
    RUN(sparse_evaluation_skips_what_changes_nothing);
    return check_status();
}
