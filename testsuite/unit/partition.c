/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The structured-partition DAG, against running the random programs that it describes. */
#include "weft/partition.h"
#include "check.h"
#include "samples.h"

enum { BITS = 8, COUNT = 4, ROUNDS = 3000, MAX_STEPS = 6 };

static struct dag *dag;
static const struct dag_operator exclusive_or = {true}, shift = {false};
static const uint8_t symbols[] = {3, 200};

/* A program: assignments, each of which may have another as the second arm of a branch. */

enum form { ADD, SUBTRACT, MULTIPLY, INCREMENT, ADD_SYMBOL, COPY, XOR, SHIFT, FORMS };

struct assignment {
    enum form form;
    int to, a, b;
};

struct step {
    struct assignment arms[2];
    bool branches;
    int arm_taken;
};

struct program {
    int count;
    struct step steps[MAX_STEPS];
};

struct state {
    uint8_t at[COUNT];
};

static struct assignment sample_assignment(void)
{
    struct assignment assignment = {.form = between(0, FORMS - 1)};
    assignment.to = between(0, COUNT - 1);
    assignment.a = between(0, 1) ? assignment.to : between(0, COUNT - 1);
    assignment.b = between(0, COUNT - 1);
    return assignment;
}

static void sample_program(struct program *program)
{
    program->count = between(1, MAX_STEPS);
    for (int i = 0; i < program->count; i++) {
        struct step *step = &program->steps[i];
        step->arms[0] = sample_assignment();
        step->arms[1] = between(0, 1) ? step->arms[0] : sample_assignment();
        step->branches = between(0, 2) == 0;
    }
}

static struct state sample_state(void)
{
    struct state state;
    for (int i = 0; i < COUNT; i++)
        state.at[i] = between(0, 1) ? between(0, 255) : 0;
    return state;
}

/* Chooses each branch at random, and notes the choice in the program. */
static struct state run(struct program *program, struct state state)
{
    for (struct step *step = program->steps; step < program->steps + program->count; step++) {
        step->arm_taken = step->branches && between(0, 1);
        struct assignment arm = step->arms[step->arm_taken];
        int a = state.at[arm.a], b = state.at[arm.b];
        int results[] = {a + b, a - b, a * b,       a + arm.b, a + symbols[arm.b % 2],
                         b,     a ^ b, a >> (b % 8)};
        state.at[arm.to] = results[arm.form];
    }
    return state;
}

/* The same, as transfer functions */

static dag_ref entry(int variable)
{
    return dag_entry(dag, BITS, variable);
}

static dag_ref plus(dag_ref a, dag_ref b)
{
    return dag_add(dag, a, 1, b);
}

static dag_ref number(int value)
{
    return dag_constant(dag, BITS, value);
}

static dag_ref symbol(int index)
{
    return dag_symbol(dag, BITS, &symbols[index]);
}

static dag_ref binary(const struct dag_operator *operator_, dag_ref a, dag_ref b)
{
    return dag_operation(dag, BITS, operator_, NULL, 2, (dag_ref[]){a, b});
}

static struct dag_transfer transfer_to(dag_ref a, dag_ref b, dag_ref c, dag_ref d)
{
    struct dag_transfer transfer = dag_new_transfer(dag, COUNT);
    memcpy(transfer.values, (dag_ref[]){a, b, c, d}, COUNT * sizeof(dag_ref));
    return transfer;
}

static struct dag_transfer identity(void)
{
    return transfer_to(entry(0), entry(1), entry(2), entry(3));
}

static struct dag_transfer transfer_of_arm(struct assignment arm)
{
    dag_ref a = entry(arm.a), b = entry(arm.b);
    dag_ref results[] = {plus(a, b),
                         dag_add(dag, a, -1, b),
                         dag_multiply(dag, a, b),
                         plus(a, number(arm.b)),
                         plus(a, symbol(arm.b % 2)),
                         b,
                         binary(&exclusive_or, a, b),
                         binary(&shift, a, b)};
    struct dag_transfer transfer = identity();
    transfer.values[arm.to] = results[arm.form];
    return transfer;
}

static struct dag_transfer transfer_of(const struct program *program)
{
    struct dag_transfer so_far = identity();
    for (const struct step *step = program->steps; step < program->steps + program->count; step++) {
        struct dag_transfer first = transfer_of_arm(step->arms[0]);
        struct dag_transfer second = transfer_of_arm(step->arms[step->branches]);
        struct dag_transfer either = dag_meet(dag, step, 1, &first, &second);
        so_far = dag_compose(dag, &so_far, &either);
    }
    return so_far;
}

static bool is_known(dag_ref node)
{
    bool known = node->kind != DAG_UNKNOWN;
    for (int i = 0; known && i < node->count; i++)
        known = is_known(node->sons[i].node);
    return known;
}

static uint8_t evaluate(dag_ref node, const struct state *state)
{
    uint8_t sons[DAG_MAX_TERMS] = {0}, sum = node->constant, product = 1;
    for (int i = 0; i < node->count; i++) {
        sons[i] = evaluate(node->sons[i].node, state);
        sum += node->sons[i].factor * sons[i];
        product *= sons[i];
    }
    switch (node->kind) {
    case DAG_SYMBOL:
        return *(const uint8_t *)node->label;
    case DAG_ENTRY:
        return state->at[node->index];
    case DAG_OPERATION:
        return node->label == &shift ? sons[0] >> (sons[1] % 8) : sons[0] ^ sons[1];
    case DAG_CHOICE:
        return sons[((const struct step *)node->site)->arm_taken];
    default:
        return node->kind == DAG_SUM ? sum : product;
    }
}

/* Properties */

static void composition_and_meet_describe_every_run(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct program program;
        sample_program(&program);
        struct dag_transfer transfer = transfer_of(&program);
        struct state before = sample_state(), after = run(&program, before);
        for (int i = 0; i < COUNT; i++)
            if (is_known(transfer.values[i]))
                CHECK(evaluate(transfer.values[i], &before) == after.at[i]);
    }
}

static bool are_equal(struct dag_transfer a, struct dag_transfer b)
{
    return memcmp(a.values, b.values, COUNT * sizeof(dag_ref)) == 0;
}

static void the_lattice_laws_hold(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct dag_transfer f = transfer_of_arm(sample_assignment()), e = identity();
        struct dag_transfer g = transfer_of_arm(sample_assignment());
        struct dag_transfer h = transfer_of_arm(sample_assignment());
        struct dag_transfer fg = dag_compose(dag, &f, &g), gh = dag_compose(dag, &g, &h);
        struct dag_transfer fh = dag_compose(dag, &f, &h), either = dag_meet(dag, dag, 1, &g, &h);
        CHECK(are_equal(dag_compose(dag, &e, &f), f) && are_equal(dag_compose(dag, &f, &e), f));
        CHECK(are_equal(dag_compose(dag, &fg, &h), dag_compose(dag, &f, &gh)));
        CHECK(are_equal(dag_meet(dag, dag, 1, &f, &f), f));
        CHECK(are_equal(dag_compose(dag, &f, &either), dag_meet(dag, dag, 1, &fg, &fh)));
    }
}

static void check_progression(struct program *program, struct state state, int variable,
                              const struct dag_progression *progression)
{
    uint8_t expected = evaluate(progression->start, &state);
    for (int iteration = 0; iteration < 8; iteration++) {
        CHECK(state.at[variable] == expected);
        expected += progression->step ? evaluate(progression->step, &state) : 0;
        state = run(program, state);
    }
}

static void progressions_come_true(void)
{
    int stepping = 0, restored = 0;
    for (int round = 0; round < ROUNDS; round++) {
        struct program program;
        sample_program(&program);
        struct state state = sample_state();
        struct dag_transfer body = transfer_of(&program), start = identity();
        for (int i = 0; i < COUNT; i++)
            start.values[i] = number(state.at[i]);
        struct dag_loop loop = dag_close_loop(dag, &start, &body);
        struct dag_progression progression;
        for (int i = 0; i < COUNT; i++)
            if (dag_progression(dag, &loop, entry(i), &progression)) {
                check_progression(&program, state, i, &progression);
                stepping += progression.step != NULL;
                restored += !progression.step && body.values[i] != entry(i);
            }
    }
    CHECK(stepping > ROUNDS / 10 && restored > ROUNDS / 100);
}

/* Examples */

/* The first two variables start equal. */
static struct dag_loop loop_of(dag_ref a, dag_ref b, dag_ref c, dag_ref d)
{
    struct dag_transfer start = transfer_to(symbol(0), symbol(0), symbol(1), number(0));
    struct dag_transfer body = transfer_to(a, b, c, d);
    return dag_close_loop(dag, &start, &body);
}

static dag_ref either(dag_ref a, dag_ref b)
{
    return dag_choose(dag, dag, 1, a, b);
}

static dag_ref loaded(dag_ref address)
{
    return dag_operation(dag, BITS, &shift, symbols, 1, &address);
}

static void finds_invariants_that_are_assigned(void)
{
    dag_ref restored = dag_add(dag, plus(entry(2), loaded(entry(3))), -1, loaded(entry(3)));
    struct dag_loop loop = loop_of(entry(1), entry(0), restored, plus(entry(3), entry(0)));
    for (int i = 0; i < 3; i++)
        CHECK(dag_role(dag, &loop, i) == DAG_INVARIANT);
    CHECK(dag_role(dag, &loop, 3) == DAG_INDUCTION);

    loop = loop_of(entry(1), entry(2), entry(0), entry(3));
    CHECK(dag_role(dag, &loop, 0) == DAG_RECURRENCE);
}

static void finds_equal_increments_on_different_paths(void)
{
    dag_ref twice = plus(plus(entry(0), number(1)), number(1));
    dag_ref uneven = either(plus(entry(1), number(1)), plus(entry(1), number(2)));
    struct dag_loop loop = loop_of(either(twice, plus(entry(0), number(2))), uneven,
                                   plus(entry(2), number(2)), entry(3));
    struct dag_progression derived;
    CHECK(dag_role(dag, &loop, 0) == DAG_INDUCTION && dag_role(dag, &loop, 1) == DAG_REDUCTION);
    CHECK(dag_progression(dag, &loop, dag_multiply(dag, twice, symbol(1)), &derived) &&
          derived.step == plus(symbol(1), symbol(1)));
    CHECK(dag_progression(dag, &loop, dag_add(dag, entry(0), -1, entry(2)), &derived) &&
          !derived.step);
    CHECK(!dag_progression(dag, &loop, dag_multiply(dag, entry(0), entry(2)), &derived));
    CHECK(!dag_progression(dag, &loop, plus(entry(0), loaded(symbol(0))), &derived));
}

static enum dag_role role_of_first(dag_ref next)
{
    struct dag_loop loop = loop_of(next, entry(0), entry(2), plus(entry(3), number(1)));
    return dag_role(dag, &loop, 0);
}

static void tells_reductions_from_recurrences(void)
{
    dag_ref x = entry(0), item = loaded(entry(3));
    CHECK(role_of_first(item) == DAG_DELAYED);
    CHECK(role_of_first(plus(x, item)) == DAG_REDUCTION);
    CHECK(role_of_first(either(x, binary(&exclusive_or, item, x))) == DAG_REDUCTION);
    CHECK(role_of_first(dag_multiply(dag, x, item)) == DAG_REDUCTION);
    CHECK(role_of_first(dag_add(dag, item, 31, x)) == DAG_RECURRENCE);
    CHECK(role_of_first(binary(&exclusive_or, plus(x, item), item)) == DAG_RECURRENCE);
    CHECK(role_of_first(binary(&shift, x, item)) == DAG_RECURRENCE);
    CHECK(role_of_first(loaded(x)) == DAG_RECURRENCE);
    CHECK(role_of_first(plus(x, entry(1))) == DAG_RECURRENCE);
}

static void finds_the_operations_on_a_cycle(void)
{
    dag_ref item = loaded(entry(3)), mixed = binary(&shift, entry(1), item);
    struct dag_loop loop =
        loop_of(plus(mixed, item), entry(0), entry(2), plus(entry(3), symbol(0)));
    CHECK(dag_is_self_dependent(dag, &loop, mixed));
    CHECK(!dag_is_self_dependent(dag, &loop, item));
    CHECK(!dag_is_self_dependent(dag, &loop, binary(&shift, entry(0), number(1))));
}

static void gives_up_on_huge_nodes(void)
{
    dag_ref tall = entry(0), wide = entry(1);
    for (int i = 0; i < 1000; i++) {
        tall = binary(&shift, tall, tall);
        wide = plus(dag_multiply(dag, wide, wide), entry(2));
        CHECK(tall->rank <= DAG_MAX_RANK && wide->count <= DAG_MAX_TERMS);
    }
    CHECK(tall->varies && tall->reads == 1 && wide->varies && wide->reads == 6);
}

int main(void)
{
    struct arena *arena = arena_create();
    dag = dag_create(arena);
    RUN(composition_and_meet_describe_every_run);
    RUN(the_lattice_laws_hold);
    RUN(progressions_come_true);
    RUN(finds_invariants_that_are_assigned);
    RUN(finds_equal_increments_on_different_paths);
    RUN(tells_reductions_from_recurrences);
    RUN(finds_the_operations_on_a_cycle);
    RUN(gives_up_on_huge_nodes);
    arena_destroy(arena);
    return check_status();
}
