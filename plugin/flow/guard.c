/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Factorization with Boolean expressions: the guard of an unknown is made from the pre-calculated
   conditions of the branches that lead to its jumps. */
#include "equations.h"

/* The two constants are never part of another guard. */
static const struct guard always;
static const struct guard *const never = NULL;

struct question {
    struct arena *arena;
    struct solution *solution;
    const struct term *scope;
    const struct node *unknown;
    int mark;
};

static const struct guard *new_guard(const struct question *question, struct guard guard)
{
    question->solution->terms_left--;
    return arena_copy(question->arena, &guard, sizeof guard);
}

static const struct guard *both(const struct question *question, const struct guard *a,
                                const struct guard *b)
{
    return b == &always ? a : new_guard(question, (struct guard){GUARD_AND, .left = a, .right = b});
}

static const struct guard *either(const struct question *question, const struct guard *a,
                                  const struct guard *b)
{
    if (a == never || b == &always)
        return b;
    if (b == never || a == &always)
        return a;
    return new_guard(question, (struct guard){GUARD_OR, .left = a, .right = b});
}

/* Pre-calculation.  The two arms of a branch share the predicate of the first. */
static const struct guard *took_arm(const struct question *question, const struct term *code,
                                    int index)
{
    bool is_negated = code->arms.count == 2 && index == 1;
    struct term *arm = code->arms.items[is_negated ? 0 : index];
    if (!arm->predicate) {
        arm->predicate = arena_new(question->arena, struct predicate);
        vec_push(question->arena, &question->solution->predicates, arm->predicate);
        arm->predicate->number = question->solution->predicates.count;
        arm->predicate->arc = arm->arc;
    }
    if (!arm->predicate->scope || question->scope->stamp < arm->predicate->scope->stamp)
        arm->predicate->scope = question->scope;
    return new_guard(question, (struct guard){GUARD_PREDICATE, arm->predicate, is_negated, 0, 0});
}

static const struct guard *negation(const struct question *question, const struct guard *predicate)
{
    return new_guard(question, (struct guard){GUARD_PREDICATE, predicate->predicate, true, 0, 0});
}

static const struct guard *guard_of(const struct question *question, const struct term *term);

static const struct guard *guard_of_branch(const struct question *question, const struct term *code)
{
    const struct guard *arms[] = {guard_of(question, code->arms.items[0]),
                                  guard_of(question, code->arms.items[1])};
    if (arms[0] == arms[1])
        return arms[0];
    for (int i = 0; i < 2; i++) {
        if (arms[i] == &always)
            return either(question, took_arm(question, code, i), arms[1 - i]);
        if (arms[1 - i] == never)
            return both(question, took_arm(question, code, i), arms[i]);
    }
    const struct guard *first = both(question, took_arm(question, code, 0), arms[0]);
    return either(question, first, both(question, took_arm(question, code, 1), arms[1]));
}

/* If most arms always take the jumps, the others are named instead. */
static const struct guard *guard_of_switch(const struct question *question, const struct term *code)
{
    int count = code->arms.count, certain = 0;
    const struct guard **arms = arena_array(question->arena, const struct guard *, count);
    for (int i = 0; i < count; i++) {
        arms[i] = guard_of(question, code->arms.items[i]);
        certain += arms[i] == &always;
    }
    bool names_others = 2 * certain > count;
    const struct guard *any = never, *no_other = names_others ? &always : never;
    for (int i = 0; i < count; i++) {
        if (names_others && arms[i] != &always)
            no_other = both(question, negation(question, took_arm(question, code, i)), no_other);
        if (arms[i] != never && !(names_others && arms[i] == &always))
            any = either(question, any, both(question, took_arm(question, code, i), arms[i]));
    }
    return either(question, any, no_other);
}

static const struct guard *guard_of_arms(const struct question *question, const struct term *term)
{
    if (term->arms.count == 1)
        return guard_of(question, term->arms.items[0]);
    return (term->arms.count == 2 ? guard_of_branch : guard_of_switch)(question, term);
}

static const struct guard *guard_of(const struct question *question, const struct term *term)
{
    const struct guard *any = never;
    for (; term && term->mark == question->mark; term = term->next) {
        if (term->unknown == question->unknown)
            return &always;
        any = either(question, any, guard_of_arms(question, term));
    }
    return any;
}

const struct guard *guard_of_jumps(struct arena *arena, struct solution *solution,
                                   const struct term *scope, const struct node *unknown, int mark)
{
    struct question question = {arena, solution, scope, unknown, mark};
    return guard_of(&question, scope);
}
