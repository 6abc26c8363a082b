/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small random changes to a nest.  They need not keep its meaning, only its counters in scope. */
#include "kernel.h"

#include <string.h>

/* The parts of a kernel that one mutation may work on. */
struct victim {
    struct kernel *kernel;
    struct rng *rng;
    const struct survey *survey;
    const struct site *loop, *assignment;
    const struct use *use;
    struct affine *subscript; /* of USE */
};

static const struct site *pick_site(const struct victim *victim, enum node_kind kind)
{
    for (;;) {
        const struct survey *survey = victim->survey;
        const struct site *site = &survey->sites[rng_below(victim->rng, survey->site_count)];
        if (site->node->kind == kind && (kind == NODE_LOOP || site->depth > 0))
            return site;
    }
}

static const struct use *pick_use(const struct victim *victim)
{
    return &victim->survey->uses[rng_below(victim->rng, victim->survey->use_count)];
}

static int pick_offset(const struct victim *victim)
{
    static const int offsets[] = {-1, -1, -1, -1, 1, 1, 1, 1, -2, 2, -3, 4, 8};
    return RNG_PICK(victim->rng, offsets);
}

static int pick_size(const struct victim *victim)
{
    return COUNTERS + rng_below(victim->rng, SIZES);
}

/* A counter in scope at SITE, or a size if there is none. */
static int pick_counter(const struct victim *victim, const struct site *site)
{
    if (site->depth == 0)
        return pick_size(victim);
    return site->loops[rng_below(victim->rng, site->depth)]->loop.counter;
}

static bool in_scope(const struct site *site, int counter)
{
    for (int i = 0; i < site->depth; i++)
        if (site->loops[i]->loop.counter == counter)
            return true;
    return false;
}

static struct expr *arithmetic(const struct victim *victim, struct expr *left, const char *name,
                               struct expr *right)
{
    return expr_new(victim->kernel, EXPR_ARITHMETIC, name, left, right);
}

/* An element at or near one that the kernel already uses, valid at SITE. */
static struct expr *nearby_element(const struct victim *victim, const struct site *site)
{
    struct expr *expr = expr_new(victim->kernel, EXPR_ELEMENT, NULL, NULL, NULL);
    expr->access = *pick_use(victim)->access;
    for (int i = 0; i < expr->access.array->rank; i++) {
        struct affine *subscript = &expr->access.subscript[i];
        for (int counter = 0; counter < COUNTERS; counter++)
            if (subscript->factor[counter] && !in_scope(site, counter))
                *subscript = affine_variable(pick_counter(victim, site), 0);
        if (rng_percent(victim->rng, 40))
            subscript->constant += pick_offset(victim);
    }
    return expr;
}

static struct expr *scalar(const struct victim *victim, int number)
{
    struct expr *expr = expr_new(victim->kernel, EXPR_SCALAR, NULL, NULL, NULL);
    expr->scalar = number;
    return expr;
}

static struct expr *compare_with_zero(const struct victim *victim, struct expr *left,
                                      const char *relation)
{
    struct kernel *kernel = victim->kernel;
    struct expr *zero =
        left->kind == EXPR_INDEX ? expr_index(kernel, (struct affine){0}) : expr_number(kernel, 0);
    return expr_new(kernel, EXPR_COMPARE, relation, left, zero);
}

static struct expr *counter_at(const struct victim *victim, const struct site *site)
{
    return expr_index(victim->kernel, affine_variable(pick_counter(victim, site), 0));
}

/* Some of these, such as i > n, are never true. */
static struct expr *affine_condition(const struct victim *victim, const struct site *site)
{
    static const char *const relations[] = {"<", "<=", ">", ">=", "==", "!="};
    struct expr *left = counter_at(victim, site);
    struct affine right = {.constant = rng_below(victim->rng, 4)};
    if (rng_percent(victim->rng, 20))
        left->index.factor[pick_counter(victim, site)]++;
    if (rng_percent(victim->rng, 45))
        right.factor[pick_counter(victim, site)] = 1;
    else if (rng_percent(victim->rng, 50))
        right = affine_variable(pick_size(victim), -right.constant);
    else if (rng_percent(victim->rng, 40))
        left->modulus = rng_between(victim->rng, 2, 4);
    return expr_new(victim->kernel, EXPR_COMPARE, RNG_PICK(victim->rng, relations), left,
                    expr_index(victim->kernel, right));
}

static struct expr *any_condition(const struct victim *victim, const struct site *site)
{
    if (rng_percent(victim->rng, 60))
        return affine_condition(victim, site);
    if (rng_percent(victim->rng, 20))
        return compare_with_zero(victim, scalar(victim, SCALARS - 1), "!=");
    return compare_with_zero(victim, nearby_element(victim, site), ">");
}

static void insert_after(struct node *place, struct node *node)
{
    node->next = place->next;
    place->next = node;
}

/* Puts WRAPPER in the place of NODE, and NODE inside it. */
static void wrap(struct node *node, struct node *wrapper)
{
    struct node outer = *wrapper;
    outer.next = node->next;
    outer.body = wrapper;
    *wrapper = *node;
    wrapper->next = NULL;
    *node = outer;
}

static void offset_subscript(const struct victim *victim)
{
    victim->subscript->constant += pick_offset(victim);
}

static void swap_subscripts(const struct victim *victim)
{
    struct access *access = victim->use->access;
    struct affine *last = &access->subscript[access->array->rank - 1];
    struct affine *other = victim->subscript == last ? access->subscript : victim->subscript;
    struct affine saved = *last;
    *last = *other;
    *other = saved;
}

static void rewrite_subscript(const struct victim *victim)
{
    int counter = pick_counter(victim, victim->use->site);
    if (rng_percent(victim->rng, 45))
        *victim->subscript = affine_variable(counter, 0);
    else if (rng_percent(victim->rng, 75))
        victim->subscript->factor[counter]++;
    else
        *victim->subscript = (struct affine){.constant = rng_below(victim->rng, 3)};
}

static void mirror_subscript(const struct victim *victim)
{
    const struct site *site = victim->use->site;
    for (int i = 0; i < site->depth; i++) {
        const struct loop *loop = &site->loops[i]->loop;
        if (victim->subscript->factor[loop->counter] == 1) {
            *victim->subscript = loop->upper.term[0];
            victim->subscript->factor[loop->counter] = -1;
            victim->subscript->constant--;
            return;
        }
    }
}

static void redirect_access(const struct victim *victim)
{
    struct array *other = pick_use(victim)->access->array;
    if (other->rank == victim->use->access->array->rank)
        victim->use->access->array = other;
}

static bool bound_uses(const struct bound *bound, int counter)
{
    return bound->term[0].factor[counter] || bound->term[1].factor[counter];
}

static void swap_loops(const struct victim *victim)
{
    struct node *outer = victim->loop->node;
    struct node *inner = outer->body;
    struct loop saved = outer->loop;
    if (inner->kind != NODE_LOOP || inner->next || bound_uses(&inner->loop.lower, saved.counter) ||
        bound_uses(&inner->loop.upper, saved.counter))
        return;
    outer->loop = inner->loop;
    inner->loop = saved;
}

static struct bound *pick_bound(const struct victim *victim)
{
    struct loop *loop = &victim->loop->node->loop;
    return rng_percent(victim->rng, 50) ? &loop->lower : &loop->upper;
}

static void nudge_bound(const struct victim *victim)
{
    struct bound *bound = pick_bound(victim);
    bound->term[0].constant += pick_offset(victim);
}

static void make_triangular(const struct victim *victim)
{
    if (victim->loop->depth == 0)
        return;
    struct bound *bound = pick_bound(victim);
    bound->term[0] = affine_variable(pick_counter(victim, victim->loop), 0);
    bound->term[0].constant = rng_below(victim->rng, 3);
    if (bound == &victim->loop->node->loop.upper && rng_percent(victim->rng, 25))
        bound->term[0].factor[pick_size(victim)] = 1;
}

static void make_banded(const struct victim *victim)
{
    struct bound *bound = pick_bound(victim);
    int width = rng_below(victim->rng, 20);
    bound->term[1] = affine_variable(pick_counter(victim, victim->loop),
                                     bound == &victim->loop->node->loop.upper ? width : -width);
    bound->count = 2;
}

static void stride_loop(const struct victim *victim)
{
    victim->loop->node->loop.step = rng_between(victim->rng, 2, 4);
}

static void reverse_loop(const struct victim *victim)
{
    victim->loop->node->loop.reversed = !victim->loop->node->loop.reversed;
}

static void repeat_kernel(const struct victim *victim)
{
    int counter = (int)(strchr(VARIABLE_NAMES, 't') - VARIABLE_NAMES);
    for (int i = 0; i < victim->survey->site_count; i++) {
        const struct site *site = &victim->survey->sites[i];
        if (site->depth > 3 || in_scope(site, counter))
            return;
    }
    struct node *loop = node_new_loop(victim->kernel, counter, (struct affine){0},
                                      affine_variable(VARIABLES - 1, 0));
    loop->body = victim->kernel->body;
    victim->kernel->body = loop;
}

static void swap_statements(const struct victim *victim)
{
    struct node *first = (rng_percent(victim->rng, 50) ? victim->loop : victim->assignment)->node;
    struct node *second = first->next;
    if (!second)
        return;
    struct node saved = *first;
    *first = *second;
    *second = saved;
    second->next = first->next;
    first->next = second;
}

static struct expr *damped_element(const struct victim *victim, const struct site *site)
{
    return arithmetic(victim, nearby_element(victim, site), "*", expr_number(victim->kernel, .003));
}

static void add_term(const struct victim *victim)
{
    struct node *node = victim->assignment->node;
    node->value = arithmetic(victim, node->value, "+", damped_element(victim, victim->assignment));
}

static struct node *new_assignment(const struct victim *victim, const struct site *site)
{
    struct node *node = node_new(victim->kernel, NODE_ASSIGN);
    node->text = rng_percent(victim->rng, 60) ? "+=" : "=";
    node->value = damped_element(victim, site);
    if (rng_percent(victim->rng, 25)) {
        node->target = scalar(victim, rng_below(victim->rng, ASSIGNED_SCALARS));
        return node;
    }
    node->target = nearby_element(victim, site);
    if (rng_percent(victim->rng, 20))
        node->value = scalar(victim, rng_below(victim->rng, SCALARS));
    return node;
}

static const struct site *pick_place(const struct victim *victim)
{
    return rng_percent(victim->rng, 50) ? victim->loop : victim->assignment;
}

static void add_statement(const struct victim *victim)
{
    const struct site *site = pick_place(victim);
    insert_after(site->node, new_assignment(victim, site));
}

static void guard_statement(const struct victim *victim)
{
    const struct site *site = rng_percent(victim->rng, 25) ? victim->loop : victim->assignment;
    struct node *guard = node_new(victim->kernel, NODE_IF);
    guard->value = any_condition(victim, site);
    if (rng_percent(victim->rng, 25))
        guard->otherwise = new_assignment(victim, site);
    wrap(site->node, guard);
}

static void select_value(const struct victim *victim)
{
    struct node *node = victim->assignment->node;
    struct expr *condition = any_condition(victim, victim->assignment);
    node->value = expr_select(victim->kernel, condition, node->value,
                              damped_element(victim, victim->assignment));
}

static void divide_under_guard(const struct victim *victim)
{
    struct node *node = victim->assignment->node;
    struct expr *divisor = rng_percent(victim->rng, 60) ? scalar(victim, SCALARS - 1)
                                                        : counter_at(victim, victim->assignment);
    struct node *guard = node_new(victim->kernel, NODE_IF);
    guard->value = compare_with_zero(victim, divisor, "!=");
    node->value = arithmetic(victim, node->value, "/", divisor);
    wrap(node, guard);
}

/* The argument of sqrt is negative now and then, which sets errno. */
static void call_function(const struct victim *victim)
{
    static const char *const functions[] = {"sqrt", "sqrt", "fabs", "fabs", "exp"};
    struct kernel *kernel = victim->kernel;
    struct node *node = victim->assignment->node;
    struct expr *argument = arithmetic(victim, nearby_element(victim, victim->assignment), "+",
                                       expr_number(kernel, .0468));
    struct expr *call =
        expr_new(kernel, EXPR_CALL, RNG_PICK(victim->rng, functions), argument, NULL);
    node->value = arithmetic(victim, node->value, "*", call);
}

static void branch_on_bits(const struct victim *victim)
{
    for (int count = rng_between(victim->rng, 1, 30); count > 0; count--) {
        struct expr *bits = counter_at(victim, victim->assignment);
        bits->mask = rng_between(victim->rng, 1, 63);
        struct node *branch = node_new(victim->kernel, NODE_IF);
        branch->value = compare_with_zero(victim, bits, "==");
        branch->body = new_assignment(victim, victim->assignment);
        insert_after(victim->assignment->node, branch);
    }
}

static void add_obstacle(const struct victim *victim)
{
    static const char *const around_counter[][2] = {
        {"if ((long)", " > 100000) __builtin_unreachable();"},
        {"if ((long)", " < -100000) __builtin_unreachable();"},
        {"keep_integer(", ");"},
        {"ticks = ticks * 3 + ", ";"},
        {"__asm__ volatile(\"\" : : \"r\"(", ") : \"memory\");"}};
    const struct site *site = pick_place(victim);
    if (site->depth == 0)
        return;
    const char *const *text = RNG_PICK(victim->rng, around_counter);
    struct node *node = node_new(victim->kernel, NODE_TEXT);
    node->text = arena_format(victim->kernel->arena, "%s%c%s", text[0],
                              VARIABLE_NAMES[pick_counter(victim, site)], text[1]);
    insert_after(site->node, node);
}

static void add_overwrite(const struct victim *victim)
{
    victim->kernel->has_overwrite = true;
    insert_after(pick_place(victim)->node, node_new(victim->kernel, NODE_OVERWRITE));
}

static const struct mutation {
    void (*apply)(const struct victim *victim);
    int weight;
} mutations[] = {
    {offset_subscript, 32}, {swap_subscripts, 14},   {rewrite_subscript, 10}, {mirror_subscript, 4},
    {redirect_access, 16},  {swap_loops, 20},        {nudge_bound, 10},       {make_triangular, 12},
    {make_banded, 6},       {stride_loop, 6},        {reverse_loop, 12},      {repeat_kernel, 3},
    {swap_statements, 5},   {add_term, 20},          {add_statement, 12},     {guard_statement, 9},
    {select_value, 4},      {divide_under_guard, 3}, {call_function, 4},      {branch_on_bits, 1},
    {add_obstacle, 3},      {add_overwrite, 4},
};

static const struct mutation *pick_mutation(struct rng *rng)
{
    const struct mutation *chosen = mutations;
    int total = 0;
    for (int i = 0; i < COUNT_OF(mutations); i++) {
        total += mutations[i].weight;
        if (rng_below(rng, total) < mutations[i].weight)
            chosen = &mutations[i];
    }
    return chosen;
}

void kernel_mutate(struct kernel *kernel)
{
    static const int counts[] = {0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6};
    for (int count = RNG_PICK(kernel->rng, counts); count > 0; count--) {
        struct victim victim = {kernel, kernel->rng, .survey = kernel_survey(kernel)};
        victim.loop = pick_site(&victim, NODE_LOOP);
        victim.assignment = pick_site(&victim, NODE_ASSIGN);
        victim.use = pick_use(&victim);
        struct access *access = victim.use->access;
        victim.subscript = &access->subscript[rng_below(kernel->rng, access->array->rank)];
        pick_mutation(kernel->rng)->apply(&victim);
    }
}
