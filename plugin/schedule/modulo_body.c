/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a loop with one branch: its operations, where their operands come from, how its addresses
   move, and how it counts.  GCC's own analysis of RTL loops does not follow auto-increments. */
#include "modulo.h"

/* So that a few hundred steps fit any word. */
enum { MAX_STEP = 1 << 22 };

static const struct affine unknown = {.invalid = true};

struct modulo_variable *modulo_variable(const struct modulo_loop *loop, rtl_value reg)
{
    return pointer_map_get(&loop->variable_map, reg);
}

static struct modulo_variable *enter_variable(struct modulo_loop *loop, rtl_value value)
{
    struct modulo_variable *variable = modulo_variable(loop, value);
    if (variable)
        return variable;
    variable = arena_new(loop->arena, struct modulo_variable);
    *variable = (struct modulo_variable){value, loop->variables.count, MODULO_NONE,
                                         .after = affine_variable(loop->variables.count)};
    vec_push(loop->arena, &loop->variables, variable);
    pointer_map_put(loop->arena, &loop->variable_map, value, variable);
    return variable;
}

/* Evolutions */

static struct affine evaluate(struct modulo_loop *loop, rtl_value value);

static struct affine evaluate_operand(struct modulo_loop *loop, rtl_value value, int index)
{
    return evaluate(loop, rtl_operand(value, index));
}

static struct affine evaluate_scaling(struct modulo_loop *loop, rtl_value value)
{
    if (rtl_operator_of(rtl_operand(value, 1)) != RTL_NUMBER)
        return unknown;
    int64_t number = rtl_number_of(rtl_operand(value, 1));
    if (rtl_operator_of(value) == RTL_MULTIPLY)
        return affine_scale(evaluate_operand(loop, value, 0), number);
    bool is_defined = number >= 0 && number < rtl_bits(value) - 1;
    return is_defined ? affine_scale(evaluate_operand(loop, value, 0), INT64_C(1) << number)
                      : unknown;
}

/* The low part of a sum is the sum of the low parts, so narrowing changes nothing. */
static struct affine evaluate(struct modulo_loop *loop, rtl_value value)
{
    switch (value ? rtl_operator_of(value) : RTL_OTHER) {
    case RTL_NUMBER:
        return affine_constant(rtl_number_of(value));
    case RTL_REGISTER:
    case RTL_SYMBOL:
        return rtl_bits(value) ? enter_variable(loop, value)->after : unknown;
    case RTL_LOW_PART:
        return evaluate_operand(loop, value, 0);
    case RTL_NEGATE:
        return affine_scale(evaluate_operand(loop, value, 0), -1);
    case RTL_ADD:
    case RTL_SUBTRACT: {
        struct affine left = evaluate_operand(loop, value, 0);
        return affine_add_scaled(left, rtl_operator_of(value) == RTL_ADD ? 1 : -1,
                                 evaluate_operand(loop, value, 1));
    }
    case RTL_MULTIPLY:
    case RTL_SHIFT_LEFT:
        return evaluate_scaling(loop, value);
    default:
        return unknown;
    }
}

static struct affine evaluate_result(struct modulo_loop *loop, rtl_insn insn, rtl_value reg)
{
    rtl_value increment = rtl_increment_of(insn, reg);
    if (!increment)
        return evaluate(loop, rtl_source_of(insn, reg));
    struct affine before = evaluate(loop, reg);
    return affine_add(before, evaluate(loop, increment));
}

static void run_operation(struct modulo_loop *loop, struct modulo_operation *operation)
{
    const struct rtl_effects *effects = &operation->effects;
    operation->addresses = arena_array(loop->arena, struct affine, effects->accesses.count);
    for (int i = 0; i < effects->accesses.count; i++)
        operation->addresses[i] = evaluate(loop, rtl_address(effects->accesses.items[i].memory));
    struct affine *results = arena_array(loop->arena, struct affine, effects->mentions.count);
    for (int i = 0; i < effects->mentions.count; i++)
        if (effects->mentions.items[i].writes)
            results[i] = evaluate_result(loop, operation->insn, effects->mentions.items[i].reg);
    for (int i = 0; i < effects->mentions.count; i++)
        if (effects->mentions.items[i].writes)
            enter_variable(loop, effects->mentions.items[i].reg)->after = results[i];
}

bool modulo_step(const struct modulo_loop *loop, const struct affine *function, int64_t *step)
{
    struct affine growth = function->invalid ? unknown : affine_constant(0);
    each_term (term, function)
        growth = affine_add_scaled(growth, term->coefficient,
                                   affine_subtract(loop->variables.items[term->variable]->after,
                                                   affine_variable(term->variable)));
    *step = growth.constant;
    return !growth.invalid && growth.count == 0 && -MAX_STEP < *step && *step < MAX_STEP;
}

/* The exit test */

static enum rtl_relation mirrored(enum rtl_relation relation)
{
    static const enum rtl_relation mirrors[] = {
        [RTL_UNEQUAL] = RTL_UNEQUAL, [RTL_LESS] = RTL_GREATER,     [RTL_AT_MOST] = RTL_AT_LEAST,
        [RTL_GREATER] = RTL_LESS,    [RTL_AT_LEAST] = RTL_AT_MOST,
    };
    return mirrors[relation];
}

static bool is_counted(const struct modulo_loop *loop, struct modulo_test *test)
{
    int64_t bound_step;
    if (!modulo_step(loop, &test->counter, &test->step) ||
        !modulo_step(loop, &test->bound, &bound_step))
        return false;
    if (test->step == 0)
        *test = (struct modulo_test){mirrored(test->relation),
                                     test->is_signed,
                                     test->bits,
                                     test->bound,
                                     test->counter,
                                     bound_step};
    else if (bound_step != 0)
        return false;
    bool rises = test->relation == RTL_LESS || test->relation == RTL_AT_MOST;
    return test->step != 0 && (test->relation == RTL_UNEQUAL || rises == (test->step > 0));
}

/* Operations */

static void add_operation(struct modulo_loop *loop, rtl_insn insn)
{
    struct modulo_operation operation = {.insn = insn,
                                         .effects = rtl_effects_of(loop->arena, insn)};
    run_operation(loop, &operation);
    vec_push(loop->arena, &loop->operations, operation);
}

struct listed {
    rtl_insn insn;
    struct rtl_effects effects;
};

typedef VEC(struct listed) listing;

static int count_readers(const listing *body, rtl_value reg, rtl_insn ignored)
{
    int readers = 0;
    vec_each (listed, body)
        vec_each (mention, &listed->effects.mentions)
            readers += listed->insn != ignored && listed->effects.kind == RTL_PLAIN &&
                       mention->reg == reg && mention->reads;
    return readers;
}

/* An auto-increment cannot be renamed, so it would hold back the pointer's other readers until
   this access was done.  Then it becomes an instruction of its own. */
static bool split_increment(struct modulo_loop *loop, const listing *body,
                            const struct listed *listed, rtl_insn comparer)
{
    if (listed->effects.accesses.count != 1)
        return false;
    vec_each (mention, &listed->effects.mentions) {
        rtl_value reg = mention->reg, amount = rtl_increment_of(listed->insn, reg);
        if (!amount || count_readers(body, reg, comparer) < 2)
            continue;
        rtl_insn access = rtl_copy_without_increments(listed->insn);
        rtl_insn increment =
            rtl_new_assignment(reg, rtl_operation(RTL_ADD, reg, reg, amount), listed->insn);
        bool is_stable = rtl_operator_of(amount) == RTL_NUMBER || listed->effects.writes_memory;
        if (!access || !increment || !is_stable)
            return false;
        add_operation(loop, access);
        add_operation(loop, increment);
        return true;
    }
    return false;
}

/* The flags are dead at the header, so only what follows COMPARER can read its result. */
static bool only_serves_branch(const listing *body, const struct listed *comparer)
{
    int before = (int)(comparer - body->items) + 1;
    listing rest = {body->items + before, body->count - before, 0};
    vec_each (mention, &comparer->effects.mentions)
        if (mention->writes &&
            (!rtl_is_flags(mention->reg) || count_readers(&rest, mention->reg, NULL) > 0))
            return false;
    return !comparer->effects.writes_memory;
}

static bool read_operations(struct modulo_loop *loop, const listing *body)
{
    struct rtl_comparison condition;
    rtl_insn comparer;
    if (!rtl_condition_of(loop->stay, &condition, &comparer))
        return false;
    vec_each (listed, body) {
        if (listed->insn == comparer) {
            loop->test = (struct modulo_test){condition.relation, condition.is_signed,
                                              .bits = rtl_bits(condition.left)};
            loop->test.counter = evaluate(loop, condition.left);
            loop->test.bound = evaluate(loop, condition.right);
        }
        bool is_control = listed->effects.kind == RTL_BRANCH ||
                          (listed->insn == comparer && only_serves_branch(body, listed));
        if (!is_control && !split_increment(loop, body, listed, comparer))
            add_operation(loop, listed->insn);
    }
    return is_counted(loop, &loop->test);
}

static void note_mentions(struct modulo_loop *loop, int index)
{
    struct modulo_operation *operation = &loop->operations.items[index];
    int count = operation->effects.mentions.count;
    operation->sources = arena_array(loop->arena, struct modulo_source, count);
    for (int i = 0; i < count; i++) {
        const struct rtl_mention *mention = &operation->effects.mentions.items[i];
        struct modulo_variable *variable = enter_variable(loop, mention->reg);
        operation->sources[i].operation = mention->reads ? variable->last_writer : MODULO_NONE;
        variable->is_read |= mention->reads;
        variable->keeps_name |= mention->is_tied || !rtl_is_pseudo(mention->reg);
        if (mention->writes)
            variable->last_writer = index;
    }
}

/* What is read before it is written comes from the last writer of the iteration before. */
static void note_carried_values(struct modulo_loop *loop, struct modulo_operation *operation)
{
    for (int i = 0; i < operation->effects.mentions.count; i++) {
        const struct rtl_mention *mention = &operation->effects.mentions.items[i];
        if (mention->reads && operation->sources[i].operation == MODULO_NONE)
            operation->sources[i] =
                (struct modulo_source){modulo_variable(loop, mention->reg)->last_writer, 1};
    }
}

static bool list_block(struct modulo_loop *loop, ir_block block, listing *body)
{
    rtl_insn_list insns = rtl_block_insns(loop->arena, block);
    vec_each (insn, &insns) {
        struct listed listed = {*insn, rtl_effects_of(loop->arena, *insn)};
        if (listed.effects.kind == RTL_BARRIER)
            return false;
        if (listed.effects.kind == RTL_DEBUG)
            vec_push(loop->arena, &loop->debugs, *insn);
        else
            vec_push(loop->arena, body, listed);
    }
    return true;
}

static const char *list_body(struct modulo_loop *loop, listing *body)
{
    vec_each (block, &loop->blocks)
        if (!list_block(loop, *block, body))
            return "it has a call, an asm, a volatile access or another instruction that nothing "
                   "may pass";
    if (body->count > pass_param(loop->context, PARAM_MAX_PIPELINED_SIZE))
        return arena_format(loop->arena, "its %d instructions are more than max-pipelined-size",
                            body->count);
    return rtl_hard_register_is_live_in(modulo_header(loop))
               ? "a machine register is reserved in it"
               : NULL;
}

const char *modulo_read_body(struct modulo_loop *loop)
{
    listing body = {0};
    const char *obstacle = list_body(loop, &body);
    if (obstacle)
        return obstacle;
    if (!read_operations(loop, &body))
        return "its exit does not compare a counter of constant step with a fixed bound";
    for (int i = 0; i < loop->operations.count; i++)
        note_mentions(loop, i);
    vec_each (operation, &loop->operations)
        note_carried_values(loop, operation);
    return NULL;
}
