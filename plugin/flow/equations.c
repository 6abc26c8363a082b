/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Solves the continuation equations by elimination, after Ammarguellat.

   The order of resolution is topological, with each loop's header after its body.  When an
   unknown's turn comes, all its occurrences are thus in one equation, and nothing is substituted
   twice.

   Two things keep the result linear in size.  Only the smallest term that holds all occurrences is
   factored, so that what is normal already stays as it is.  And the selection that follows tests
   for the one unknown alone: the others wait in a single leaf until their turn. */
#include "equations.h"

struct loop_level {
    /* The unknowns whose turn has come.  Those that occur once go first: they need no factoring,
       and the ones that end in a return or a failure are then out of the way. */
    node_list ready_once, ready_often;
};

struct unknown {
    /* The loop whose equation it is substituted in, and the loop that it heads. */
    struct loop_level *level, *body;
    /* The arcs that lead to it from outside its own loop, and that have no leaf yet. */
    int missing;
    term_list jumps;
};

struct solver {
    struct flow *flow;
    struct solution solution;
    struct unknown *unknowns;
    int last_stamp, last_mark;
};

static struct unknown *unknown_of(const struct solver *solver, const struct node *node)
{
    return &solver->unknowns[node->number];
}

/* Loops */

static int count_arcs_from_outside(const struct node *node, int inside)
{
    int count = 0;
    vec_each (arc, &node->in)
        count += (*arc)->target == node && (*arc)->source->mark != inside;
    return count;
}

static void find_levels(struct solver *solver, struct span span, struct loop_level *level)
{
    struct flow *flow = solver->flow;
    span_each (node, span)
        unknown_of(solver, *node)->level = level;
    span_list cycles = span_cycles(flow, span);
    vec_each (cycle, &cycles) {
        struct node *header = cycle_entries(flow, *cycle).items[0];
        struct unknown *unknown = unknown_of(solver, header);
        unknown->missing = count_arcs_from_outside(header, header->mark);
        unknown->body = arena_new(flow->arena, struct loop_level);
        find_levels(solver, cycle_without(*cycle, header), unknown->body);
    }
}

/* Terms */

static struct term *new_term(struct solver *solver, enum term_kind kind, struct term *parent)
{
    struct term *term = arena_new(solver->flow->arena, struct term);
    term->kind = kind;
    term->parent = parent;
    term->stamp = ++solver->last_stamp;
    return term;
}

static struct term *new_arm(struct solver *solver, enum term_kind kind, struct term *parent)
{
    struct term *arm = new_term(solver, kind, parent);
    vec_push(solver->flow->arena, &parent->arms, arm);
    return arm;
}

static void attach_arc(struct solver *solver, struct term *leaf, struct arc *arc)
{
    leaf->arc = arc;
    vec_push(solver->flow->arena, &solver->solution.leaves, leaf);
}

static void add_jump(struct solver *solver, struct term *code, struct arc *arc)
{
    struct arena *arena = solver->flow->arena;
    struct term *leaf = new_arm(solver, TERM_LEAF, code);
    attach_arc(solver, leaf, arc);
    leaf->unknown = arc->target;
    leaf->jumps = 1;
    leaf->frequency = arc->frequency;

    struct unknown *unknown = unknown_of(solver, arc->target);
    vec_push(arena, &unknown->jumps, leaf);
    if (--unknown->missing == 0) {
        struct loop_level *level = unknown->level;
        node_list *ready = unknown->jumps.count == 1 ? &level->ready_once : &level->ready_often;
        vec_push(arena, ready, arc->target);
    }
}

static void write_equation(struct solver *solver, struct term *code, struct node *node)
{
    code->node = node;
    vec_each (arc, &node->out)
        add_jump(solver, code, *arc);
}

/* Occurrences */

static struct term *current_leaf(struct term *jump)
{
    struct term *leaf = jump;
    while (leaf->heir)
        leaf = leaf->heir;
    while (jump->heir) {
        struct term *heir = jump->heir;
        jump->heir = leaf;
        jump = heir;
    }
    return leaf;
}

/* The lowest term above both TOP and TERM.  All terms that it passes get the latest mark. */
static struct term *common_term(const struct solver *solver, struct term *top, struct term *term)
{
    top->mark = solver->last_mark;
    while (term->mark != solver->last_mark)
        if (term->stamp > top->stamp) {
            term->mark = solver->last_mark;
            term = term->parent;
        } else {
            top = top->parent;
            top->mark = solver->last_mark;
        }
    return top;
}

/* The jumps to one unknown, and the open leaves of a term that holds them all. */
struct occurrences {
    struct node *unknown;
    term_list jumps, leaves;
    double frequency;
    /* The jumps of those leaves that go elsewhere. */
    int other_jumps;
    double other_frequency;
};

static struct occurrences take_occurrences(struct solver *solver, struct node *node)
{
    struct occurrences found = {.unknown = node, .jumps = unknown_of(solver, node)->jumps};
    unknown_of(solver, node)->jumps = (term_list){0};
    vec_each (jump, &found.jumps) {
        current_leaf(*jump)->wanted++;
        found.frequency += (*jump)->frequency;
    }
    found.other_jumps = -found.jumps.count;
    found.other_frequency = -found.frequency;
    return found;
}

static struct term *smallest_term_around(struct solver *solver, const term_list *jumps)
{
    solver->last_mark++;
    struct term *top = current_leaf(jumps->items[0]);
    vec_each (jump, jumps)
        top = common_term(solver, top, current_leaf(*jump));
    return top;
}

static void collect_leaves(struct arena *arena, struct term *term, struct occurrences *found)
{
    while (term->next)
        term = term->next;
    if (term->kind == TERM_CODE) {
        vec_each (arm, &term->arms)
            collect_leaves(arena, *arm, found);
    } else if (term->kind == TERM_LEAF) {
        vec_push(arena, &found->leaves, term);
        found->other_jumps += term->jumps;
        found->other_frequency += term->frequency;
    }
}

/* Factorization */

static const struct guard *guard_for(struct solver *solver, struct term *top,
                                     const struct occurrences *found)
{
    solver->last_mark++;
    vec_each (jump, &found->jumps)
        top = common_term(solver, top, *jump);
    return guard_of_jumps(solver->flow->arena, &solver->solution, top, found->unknown,
                          solver->last_mark);
}

/* Makes TEST ask whether TOP has just taken one of the jumps that were FOUND. */
static void write_test(struct solver *solver, struct term *test, struct term *top,
                       const struct occurrences *found)
{
    bool by_selector = solver->solution.factorization == BY_SELECTOR;
    struct node *node =
        flow_add_node(solver->flow, by_selector ? NODE_SELECTOR_TEST : NODE_GUARD_TEST);
    node->value = found->unknown->number;
    if (!by_selector && solver->solution.terms_left >= 0)
        node->guard = guard_for(solver, top, found);
    double frequencies[] = {found->frequency,
                            found->other_frequency > 0 ? found->other_frequency : 0};
    test->node = node;
    for (int i = 0; i < 2; i++) {
        attach_arc(solver, new_arm(solver, TERM_LEAF, test),
                   flow_add_arc(solver->flow, node, NULL, frequencies[i]));
        node->frequency += frequencies[i];
    }
    solver->solution.tests++;
}

static void bequeath_other_jumps(const struct occurrences *found, struct term *heir)
{
    heir->jumps = found->other_jumps;
    heir->frequency = found->other_frequency;
    vec_each (leaf, &found->leaves)
        (*leaf)->heir = heir;
}

/* If-distribution: the jumps leave the arms, which now all end at AFTER. */
static void distribute(const struct occurrences *found, struct term *after)
{
    vec_each (leaf, &found->leaves)
        (*leaf)->falls_to = after;
}

/* Leaves one occurrence of NODE's unknown, and returns the term of KIND that stands for it. */
static struct term *factor(struct solver *solver, struct node *node, enum term_kind kind)
{
    struct occurrences found = take_occurrences(solver, node);
    struct term *top = smallest_term_around(solver, &found.jumps);
    collect_leaves(solver->flow->arena, top, &found);
    top->next = new_term(solver, found.other_jumps > 0 ? TERM_CODE : kind, top);
    distribute(&found, top->next);
    if (found.other_jumps == 0)
        return top->next;

    write_test(solver, top->next, top, &found);
    bequeath_other_jumps(&found, top->next->arms.items[1]);
    struct term *chosen = top->next->arms.items[0];
    return chosen->next = new_term(solver, kind, chosen);
}

/* Derecursivation */

/* Whether the leaves that repeat are apart from those that do not, and those are at most one. */
static bool has_one_exit(const struct occurrences *found)
{
    int exits = 0;
    vec_each (leaf, &found->leaves) {
        if ((*leaf)->wanted > 0 && (*leaf)->wanted < (*leaf)->jumps)
            return false;
        exits += (*leaf)->wanted == 0;
    }
    return exits <= 1;
}

static void test_at_bottom(struct solver *solver, struct term *loop,
                           const struct occurrences *found)
{
    struct term *body = loop->arms.items[0], *test = new_term(solver, TERM_CODE, loop);
    write_test(solver, test, body, found);
    loop->node = test->node;
    distribute(found, test);
    test->arms.items[0]->falls_to = body;
    test->arms.items[1]->falls_to = loop->next;
    solver->solution.loops_changed++;
}

static void derecursivate(struct solver *solver, struct term *loop, struct node *header)
{
    struct occurrences found = take_occurrences(solver, header);
    collect_leaves(solver->flow->arena, loop->arms.items[0], &found);
    if (found.other_jumps > 0) {
        loop->next = new_term(solver, TERM_LEAF, loop);
        bequeath_other_jumps(&found, loop->next);
    }
    if (!has_one_exit(&found)) {
        test_at_bottom(solver, loop, &found);
        return;
    }
    vec_each (leaf, &found.leaves)
        (*leaf)->falls_to = (*leaf)->wanted > 0 ? loop : loop->next;
}

/* Substitution */

static void solve_level(struct solver *solver, struct loop_level *level);

static void substitute(struct solver *solver, struct node *node)
{
    struct loop_level *body = unknown_of(solver, node)->body;
    struct term *term = factor(solver, node, body ? TERM_LOOP : TERM_CODE);
    write_equation(solver, body ? new_arm(solver, TERM_CODE, term) : term, node);
    if (body) {
        solve_level(solver, body);
        derecursivate(solver, term, node);
    }
    vec_push(solver->flow->arena, &solver->solution.order, node);
}

static void solve_level(struct solver *solver, struct loop_level *level)
{
    while (level->ready_once.count > 0 || level->ready_often.count > 0) {
        node_list *ready = level->ready_once.count > 0 ? &level->ready_once : &level->ready_often;
        substitute(solver, ready->items[--ready->count]);
    }
}

struct solution flow_solve(struct flow *flow, enum factorization factorization, long max_terms)
{
    struct solver solver = {
        .flow = flow,
        .solution = {.factorization = factorization, .terms_left = max_terms},
        .unknowns = arena_array(flow->arena, struct unknown, flow->nodes.count),
    };
    int count = flow->nodes.count;
    struct loop_level function = {0};
    vec_each (node, &flow->nodes)
        unknown_of(&solver, *node)->missing = count_arcs_from_outside(*node, -1);
    find_levels(&solver, flow_span(flow), &function);

    struct term *program = new_term(&solver, TERM_CODE, NULL);
    write_equation(&solver, program, flow->nodes.items[0]);
    solve_level(&solver, &function);
    if (solver.solution.terms_left >= 0)
        solver.solution.program = program;
    else
        flow->nodes.count = count;
    return solver.solution;
}

struct node *term_start(const struct term *term)
{
    while (term->kind != TERM_CODE)
        if (term->kind == TERM_LOOP)
            term = term->arms.items[0];
        else
            term = term->falls_to ? term->falls_to : term->next;
    return term->node;
}

void solution_apply(struct flow *flow, const struct solution *solution)
{
    vec_each (leaf, &solution->leaves) {
        struct node *target = term_start(*leaf), *unknown = (*leaf)->unknown;
        if (target == unknown)
            continue;
        if (unknown && solution->factorization == BY_SELECTOR)
            (*leaf)->arc->selector = unknown->number;
        flow_redirect(flow, (*leaf)->arc, target);
    }
}
