/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Addresses that are one of a few linear ones: in[min(max(x + q, 0), w - 1)], a[(j + 1) % n], or
   the reference that std::min returns.  Such an access is one access for each alternative, made
   under its condition. */
#include "lift.h"

#include "weft/build.h"

enum { MAX_ALTERNATIVES = 9, MAX_SEARCH_DEPTH = 12, MAX_SEARCH_STEPS = 64 };

/* That NAME has the value of ARM.  A remainder whose arm is its divisor has wrapped round once,
   and a magnitude whose arm is itself has changed the sign. */
struct decision {
    const struct decision *earlier;
    ir_value name, arm;
};

struct search {
    struct lift *lift;
    const struct ir_reference *reference;
    alternative_list found;
    int steps;
};

/* A remainder by the extent of a loop wraps round once at the most; by anything else, often. */
static bool is_periodic(struct lift *lift, const struct ir_computation *remainder)
{
    struct affine period =
        polynomial_to_affine(lift_evolution_at_definition(lift, remainder->operands[1]).value);
    if (period.invalid || nest_mentions_counter(lift->nest, &period))
        return false;
    each_term (term, &period)
        if (!polyhedron_mentions(&lift->decided_site->domain, term->variable))
            return false;
    return lift_evolution_at_definition(lift, remainder->operands[0]).value != NULL;
}

struct evolution lift_decided_remainder(struct lift *lift, ir_stmt remainder, ir_value arm)
{
    struct ir_computation computation = ir_stmt_computation(remainder);
    struct evolution result =
        lift_exact_evolution(lift, computation.operands[0], lift->decided_site);
    struct evolution period =
        lift_exact_evolution(lift, computation.operands[1], lift->decided_site);
    polynomial room = result.value;
    if (arm == computation.operands[1]) {
        result.value = polynomial_add_scaled(lift->arena, result.value, -1, period.value);
        room = polynomial_offset(
            lift->arena, polynomial_add_scaled(lift->arena, period.value, -1, result.value), -1);
    }
    result.needs =
        lift_new_need(lift, (struct need){.needs = {result.needs, period.needs},
                                          .value = room,
                                          .maximum = INT64_MAX,
                                          .site = lift->decided_site,
                                          .subject = lift_describe(lift, computation.operands[0])});
    return room && !lift_needs_are_doubtful(lift, result.needs) ? result : (struct evolution){0};
}

static bool is_choice(struct lift *lift, ir_stmt stmt)
{
    const struct lift_block *block = lift_block_of(lift, ir_stmt_block(stmt));
    if (ir_stmt_kind(stmt) == IR_STMT_PHI)
        return block->loop && block != block->loop->header;
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return false;
    struct ir_computation computation = ir_stmt_computation(stmt);
    if (computation.operation == IR_REMAINDER || computation.operation == IR_FLOOR_REMAINDER)
        return computation.operands[0] != computation.operands[1] &&
               is_periodic(lift, &computation);
    if (computation.operation == IR_ABS)
        return ir_type_overflow_is_undefined(ir_value_type(computation.operands[0])) &&
               lift_evolution_at_definition(lift, computation.operands[0]).value;
    if (computation.operation != IR_MIN && computation.operation != IR_MAX)
        return computation.operation == IR_SELECT;
    return lift_evolution_at_definition(lift, computation.operands[0]).value &&
           lift_evolution_at_definition(lift, computation.operands[1]).value;
}

static ir_stmt choice_in(struct search *search, const struct ir_reference *reference, int depth);

/* The undecided choice that keeps VALUE from having an evolution, or null. */
static ir_stmt choice_behind(struct search *search, ir_value value, int depth)
{
    struct lift *lift = search->lift;
    const struct lift_block *block = lift_defining_block(lift, value);
    enum ir_type_kind type = ir_type_kind(ir_value_type(value));
    if (!block || (type != IR_INTEGER && type != IR_POINTER) ||
        lift_evolution_at_definition(lift, value).value || depth == MAX_SEARCH_DEPTH ||
        ++search->steps > MAX_SEARCH_STEPS || !lift_loop_encloses(block->loop, lift->decided_site))
        return NULL;
    ir_value arm = pointer_map_get(&lift->decided_arms, value);
    if (arm)
        return arm == value ? NULL : choice_behind(search, arm, depth + 1);
    ir_stmt stmt = ir_value_definition(value), choice = NULL;
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    struct ir_reference reference;
    if (is_choice(lift, stmt))
        return stmt;
    if (kind == IR_STMT_LOAD || kind == IR_STMT_ADDRESS)
        return ir_stmt_reference(stmt, &reference) ? choice_in(search, &reference, depth + 1)
                                                   : NULL;
    if (kind != IR_STMT_OPERATION)
        return NULL;
    struct ir_computation computation = ir_stmt_computation(stmt);
    for (int i = 0; i < computation.count && !choice; i++)
        choice = choice_behind(search, computation.operands[i], depth + 1);
    return choice;
}

static ir_stmt choice_in(struct search *search, const struct ir_reference *reference, int depth)
{
    ir_stmt choice = choice_behind(search, reference->base, depth);
    for (int i = 0; i < reference->index_count && !choice; i++)
        choice = choice_behind(search, reference->indices[i].index, depth);
    return choice;
}

/* Evolutions are worked out under DECISIONS, for a use at SITE, until this is called with null. */
static void decide(struct lift *lift, const struct decision *decisions, const struct site *site)
{
    lift->decided_site = site;
    lift->decided_arms = lift->decided_evolutions = (struct pointer_map){0};
    for (; decisions; decisions = decisions->earlier)
        pointer_map_put(lift->arena, &lift->decided_arms, decisions->name, decisions->arm);
}

/* The condition under which a minimum, a maximum, a magnitude or a remainder takes its operand
 * FIRST. */
static struct expression *takes_operand(struct lift *lift, ir_stmt choice, int first)
{
    struct ir_computation computation = ir_stmt_computation(choice);
    struct ir_computation comparison = {
        IR_LESS, 2, {computation.operands[first], computation.operands[!first]}};
    if (computation.operation == IR_ABS)
        comparison = (struct ir_computation){
            IR_GREATER_EQUAL,
            2,
            {computation.operands[0], ir_zero(ir_value_type(computation.operands[0]))}};
    if (computation.operation == IR_MIN || computation.operation == IR_MAX)
        comparison.operation = computation.operation == IR_MIN ? IR_LESS_EQUAL : IR_GREATER_EQUAL;
    const struct site *site = lift->decided_site;
    struct expression *test = lift_affine_comparison(lift, &comparison, site);
    decide(lift, NULL, NULL);
    return test ? test : lift_comparison(lift, &comparison, site);
}

struct arm {
    ir_value value;
    struct expression *condition;
};
typedef VEC(struct arm) arm_list;

static arm_list arms_of_merge(struct lift *lift, ir_stmt phi)
{
    arm_list arms = {0};
    ir_block block = ir_stmt_block(phi);
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        vec_push(lift->arena, &arms,
                 ((struct arm){ir_phi_argument(phi, edge),
                               lift_edge_predicate(lift, edge, ir_block_dominator(block))}));
    }
    return arms;
}

/* Expressions are shared by all uses, so they are made with no decision in force. */
static arm_list arms_of(struct lift *lift, ir_stmt choice)
{
    if (ir_stmt_kind(choice) == IR_STMT_PHI) {
        decide(lift, NULL, NULL);
        return arms_of_merge(lift, choice);
    }
    struct ir_computation computation = ir_stmt_computation(choice);
    if (computation.operation == IR_ABS)
        computation.operands[1] = ir_stmt_result(choice);
    const ir_value *values = computation.operands + (computation.operation == IR_SELECT);
    int first = 0;
    struct expression *condition = NULL;
    if (computation.operation == IR_SELECT) {
        const struct site *site = lift->decided_site;
        decide(lift, NULL, NULL);
        condition = lift_expression(lift, computation.operands[0], site);
    } else {
        /* A tie goes to the side that varies, which keeps the clamped edges thin. */
        first = (computation.operation == IR_MIN || computation.operation == IR_MAX) &&
                lift_is_invariant(lift, lift_evolution_at_definition(lift, values[0]).value);
        condition = takes_operand(lift, choice, first);
    }
    arm_list arms = {0};
    vec_push(lift->arena, &arms, ((struct arm){values[first], condition}));
    vec_push(lift->arena, &arms,
             ((struct arm){values[!first], expression_not(lift->nest, condition)}));
    return arms;
}

static bool add_alternatives(struct search *search, const struct decision *decisions,
                             struct alternative whole)
{
    struct lift *lift = search->lift;
    decide(lift, decisions, whole.site);
    whole.address = lift_address(lift, search->reference, whole.site);
    if (whole.address.value) {
        vec_push(lift->arena, &search->found, whole);
        return search->found.count <= MAX_ALTERNATIVES;
    }
    search->steps = 0;
    ir_stmt choice = choice_in(search, search->reference, 0);
    if (!choice)
        return false;
    arm_list arms = arms_of(lift, choice);
    vec_each (arm, &arms) {
        struct alternative part = {.site = lift_site_under(lift, whole.site, arm->condition),
                                   .condition =
                                       expression_and(lift->nest, whole.condition, arm->condition)};
        lift->wants_phases |= !expression_is_affine(arm->condition);
        struct decision decision = {decisions, ir_stmt_result(choice), arm->value};
        if (!add_alternatives(search, &decision, part))
            return false;
    }
    return true;
}

alternative_list lift_alternatives(struct lift *lift, const struct ir_reference *reference,
                                   const struct site *site)
{
    struct search search = {.lift = lift, .reference = reference};
    if (!add_alternatives(&search, NULL, (struct alternative){.site = site})) {
        search.found.count = 0;
        vec_push(lift->arena, &search.found, (struct alternative){.site = site});
    }
    decide(lift, NULL, NULL);
    return search.found;
}
