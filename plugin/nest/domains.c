/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which iterations reach each block.  Affine conditions narrow the domain; the others stay as a
   predicate.  Within one loop's body, an inner loop counts as one block: its header. */
#include "lift.h"

#include <string.h>

/* The block that stands for BLOCK in the body of LOOP. */
static struct lift_block *in_body(struct lift *lift, ir_block block, const struct lift_loop *loop)
{
    struct lift_block *found = lift_block_of(lift, block);
    for (struct lift_loop *inner = found->loop; inner != loop;
         inner = lift_loop_at(&inner->outside))
        found = inner->header;
    return found;
}

static struct lift_block *dominator_in_body(struct lift *lift, const struct lift_block *block,
                                            const struct lift_loop *loop)
{
    return in_body(lift, ir_block_dominator(block->block), loop);
}

static struct expression *reach(struct lift *lift, struct lift_block *block,
                                const struct lift_block *from, const struct lift_loop *loop)
{
    if (block == from)
        return NULL;
    return expression_and(lift->nest, reach(lift, dominator_in_body(lift, block, loop), from, loop),
                          block->entry_condition);
}

static struct expression *compare(struct lift *lift, enum ir_operation operation, ir_value a,
                                  ir_value b, const struct site *site)
{
    return lift_comparison(lift, &(struct ir_computation){operation, 2, {a, b}}, site);
}

/* The default is taken unless a case that leads elsewhere is. */
static struct expression *switch_condition(struct lift *lift, const struct lift_block *block,
                                           ir_edge edge)
{
    ir_stmt stmt = ir_last_stmt(block->block);
    ir_value index = ir_stmt_computation(stmt).operands[0];
    bool is_default = ir_switch_case(stmt, 0).edge == edge;
    struct expression *any = expression_truth(lift->nest, false);
    for (int i = 1; i < ir_switch_case_count(stmt); i++) {
        struct ir_case label = ir_switch_case(stmt, i);
        if ((label.edge == edge) != is_default)
            any = expression_or(
                lift->nest, any,
                expression_and(lift->nest,
                               compare(lift, IR_GREATER_EQUAL, index, label.low, &block->site),
                               compare(lift, IR_LESS_EQUAL, index, label.high, &block->site)));
    }
    return is_default ? expression_not(lift->nest, any) : any;
}

static bool ends_in(const struct lift_block *block, enum ir_stmt_kind kind)
{
    return ir_last_stmt(block->block) && ir_stmt_kind(ir_last_stmt(block->block)) == kind;
}

static struct expression *edge_predicate(struct lift *lift, ir_edge edge,
                                         const struct lift_block *from,
                                         const struct lift_loop *loop)
{
    struct lift_block *source = in_body(lift, ir_edge_source(edge), loop);
    struct expression *taken = source->loop == loop ? source->branch_condition : NULL;
    if (taken && !ir_edge_is_true(edge))
        taken = expression_not(lift->nest, taken);
    if (source->loop == loop && ends_in(source, IR_STMT_SWITCH))
        taken = switch_condition(lift, source, edge);
    return expression_and(lift->nest, reach(lift, source, from, loop), taken);
}

struct expression *lift_edge_predicate(struct lift *lift, ir_edge edge, ir_block from)
{
    const struct lift_loop *loop = lift_block_of(lift, ir_edge_target(edge))->loop;
    return edge_predicate(lift, edge, in_body(lift, from, loop), loop);
}

/* Whether every path from DOMINATOR through the body of LOOP comes to BLOCK. */
static bool always_follows(struct lift *lift, const struct lift_block *dominator,
                           const struct lift_block *block, const struct lift_loop *loop)
{
    for (int i = dominator->order; i < block->order; i++) {
        ir_block between = lift->blocks.items[i]->block;
        if (!ir_block_dominates(dominator->block, between))
            continue;
        ir_edge failing = lift_failing_edge(lift->blocks.items[i]);
        for (int j = 0; j < ir_block_successor_count(between); j++) {
            ir_edge edge = ir_block_successor(between, j);
            const struct lift_block *next = lift_block_of(lift, ir_edge_target(edge));
            if (edge != loop->exit && edge != loop->earlier_exit && edge != failing &&
                (next->order > block->order || !ir_block_dominates(dominator->block, next->block)))
                return false;
        }
    }
    return true;
}

static struct expression *entry_condition(struct lift *lift, const struct lift_block *block,
                                          const struct lift_loop *loop)
{
    const struct lift_block *dominator = dominator_in_body(lift, block, loop);
    if (always_follows(lift, dominator, block, loop))
        return NULL;
    struct expression *condition = expression_truth(lift->nest, false);
    for (int i = 0; i < ir_block_predecessor_count(block->block); i++) {
        ir_edge edge = ir_block_predecessor(block->block, i);
        if (block->loop == loop || edge == ir_loop_entry(block->loop->loop))
            condition =
                expression_or(lift->nest, condition, edge_predicate(lift, edge, dominator, loop));
    }
    return condition;
}

/* Adds to HULL those of CANDIDATES that hold in all CASES. */
static void add_shared_constraints(struct nest *nest, const case_list *cases,
                                   const polyhedron *candidates, polyhedron *hull)
{
    vec_each (constraint, candidates) {
        bool is_shared = !nest_implies(nest, hull, *constraint);
        vec_each (part, cases)
            is_shared = is_shared && nest_implies(nest, &part->domain, *constraint);
        if (is_shared)
            polyhedron_add(nest->arena, hull, *constraint);
    }
}

/* Moves the affine part of SITE's predicate into its domain, as far as that stays convex. */
static void narrow(struct lift *lift, struct site *site)
{
    site->conditional |= site->predicate != NULL;
    if (!site->predicate)
        return;
    case_list cases =
        expression_cases(lift->nest, (struct expression_case){site->domain, site->predicate, NULL});
    if (cases.count == 1) {
        site->domain = cases.items[0].domain;
        site->predicate = cases.items[0].predicate;
    } else if (cases.count > 1) {
        site->domain = polyhedron_copy(lift->arena, &site->domain);
        vec_each (part, &cases)
            add_shared_constraints(lift->nest, &cases, &part->domain, &site->domain);
    }
}

const struct site *lift_site_under(struct lift *lift, const struct site *site,
                                   struct expression *condition)
{
    struct site *part = arena_copy(lift->arena, site, sizeof *site);
    part->predicate = expression_and(lift->nest, site->predicate, condition);
    narrow(lift, part);
    return part;
}

/* Fills in SITE, which is at BLOCK in the body of LOOP. */
static void locate(struct lift *lift, struct site *site, struct lift_block *block,
                   const struct lift_loop *loop)
{
    if (block != loop->header)
        block->entry_condition = entry_condition(lift, block, loop);
    site->domain = lift_loop_domain(lift, loop, block->order <= loop->exiting->order);
    site->predicate =
        expression_and(lift->nest, loop->outside.predicate, reach(lift, block, loop->header, loop));
    narrow(lift, site);
}

static void commit_constraints(struct lift *lift, const polyhedron *set, const struct need *needs)
{
    vec_each (constraint, set)
        lift_commit(lift,
                    (struct evolution){polynomial_of_affine(lift->arena, *constraint), true, needs},
                    true);
}

/* What the last of the tests in PREDICATE looks at. */
static const char *subject_of(struct lift *lift, struct expression *predicate)
{
    expression_list nodes = expression_nodes(lift->nest, predicate, NULL);
    ir_value subject = NULL;
    vec_each (node, &nodes)
        if ((*node)->origin && ir_stmt_kind((*node)->origin) == IR_STMT_BRANCH)
            subject = ir_stmt_computation((*node)->origin).operands[0];
    return lift_describe(lift, subject);
}

static bool refuse_bound(struct lift *lift, const struct lift_loop *loop)
{
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(loop->exiting->block));
    const char *counter = nest_variable(lift->nest, loop->source.counter)->name;
    const char *subject = lift_describe(lift, test.operands[0]);
    if (strcmp(subject, counter) == 0 && !ir_value_is_constant(test.operands[1]))
        subject = lift_describe(lift, test.operands[1]);
    return nest_refuse(
        lift->nest, loop->source.location,
        "the number of iterations depends on '%s', and is no linear function of the "
        "outer counters; count in constant steps to a bound that the nest leaves unchanged",
        subject);
}

static bool enter_loop(struct lift *lift, struct lift_loop *loop)
{
    struct lift_loop *parent = lift_loop_at(&loop->outside);
    if (parent)
        locate(lift, &loop->outside, loop->header, parent);
    loop->conditional = loop->outside.conditional || (parent && parent->conditional);
    /* A test such as "i != j" goes to the statements inside, where it only splits their domains. */
    if (!expression_is_affine(loop->outside.predicate)) {
        lift->wants_phases = true;
        return nest_refuse(
            lift->nest, loop->source.location,
            "whether this loop runs depends on '%s'; if it may as well always run, drop the test",
            subject_of(lift, loop->outside.predicate));
    }
    if (!lift_loop_range(lift, loop))
        return refuse_bound(lift, loop);
    commit_constraints(lift, &loop->starts, NULL);
    commit_constraints(lift, &loop->continues, loop->needs);
    loop->bottom.domain = lift_loop_domain(lift, loop, false);
    loop->bottom.predicate = loop->outside.predicate;
    loop->bottom.conditional = loop->outside.predicate != NULL;
    if (loop->loops_before_test)
        lift_need_entry_in_range(lift, loop);
    /* From the outside in, so that a running index is solved before the loops that advance it. */
    for (ir_stmt phi = ir_first_phi(loop->header->block); phi; phi = ir_next_phi(phi))
        lift_evolution_at_definition(lift, ir_stmt_result(phi));
    return true;
}

/* Whether a loop runs on just one side of the branch that ends BLOCK. */
static bool governs_loop(struct lift *lift, const struct lift_block *block)
{
    for (int i = 0; i < 2; i++) {
        ir_block side = ir_edge_target(ir_block_successor(block->block, i));
        bool is_join =
            ir_block_predecessor_count(side) > (ir_block_loop(side) == block->loop->loop ? 1 : 2);
        vec_each (loop, &lift->loops)
            if (!is_join && (*loop)->header->order > block->order &&
                ir_block_dominates(side, (*loop)->header->block))
                return true;
    }
    return false;
}

static struct expression *branch_condition(struct lift *lift, const struct lift_block *block)
{
    ir_stmt branch = ir_last_stmt(block->block);
    struct ir_computation test = ir_stmt_computation(branch);
    if (governs_loop(lift, block)) {
        struct expression *affine = lift_affine_comparison(lift, &test, &block->site);
        if (affine)
            return affine;
        struct evolution flag = lift_invariant_test(lift, &test, &block->site);
        lift_commit(lift, flag, true);
        if (flag.value)
            return expression_test(lift->nest, affine_offset(polynomial_to_affine(flag.value), -1));
    }
    return lift_condition(lift, branch, &block->site);
}

bool lift_domains(struct lift *lift)
{
    vec_each (each, &lift->blocks) {
        struct lift_block *block = *each;
        struct lift_loop *loop = block->loop;
        if (!loop)
            continue;
        if (block == loop->header && !enter_loop(lift, loop))
            return false;
        locate(lift, &block->site, block, loop);
        ir_edge failing = lift_failing_edge(block);
        if (failing)
            lift_assume_check_passes(lift, block, failing);
        else if (block != loop->exiting && !(block == loop->header && loop->earlier_exit) &&
                 ends_in(block, IR_STMT_BRANCH))
            block->branch_condition = branch_condition(lift, block);
        if (!nest_is_sound(lift->nest))
            return false;
    }
    return true;
}
