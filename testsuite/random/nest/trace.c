/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows a call through a kernel without its data: both arms of a condition on data are taken.
   This finds the elements that the call may touch, and whether its C spelling means what the model
   does, which it would not if an unsigned bound were negative or a counter overflowed. */
#include "kernel.h"

#include <string.h>

enum { MAX_STEPS = 80000, LOCAL_WIDTH = MAX_SUBSCRIPT - 2 * MIN_SUBSCRIPT + 1 };

struct trace {
    struct kernel *kernel;
    struct planned_call *planned;
    enum verdict verdict;
    int value[VARIABLES];
    long work, steps; /* statements that the call executes, and that were followed here */
    long events;      /* anything that keeps an iteration from being like its neighbours */
    int doubt;        /* conditions on data around the current statement */
    long running_index[MAX_ARRAYS];
    bool array_moved;
    /* For the local arrays of rank 1 and 2. */
    bool initialized[2][LOCAL_WIDTH][LOCAL_WIDTH];
};

static void run_statements(struct trace *trace, const struct node *first);

static void require(struct trace *trace, bool condition, enum verdict otherwise)
{
    if (!condition && trace->verdict == CALL_VALID)
        trace->verdict = otherwise;
}

static int evaluate(const struct trace *trace, const struct affine *affine)
{
    int sum = affine->constant;
    for (int variable = 0; variable < VARIABLES; variable++)
        sum += affine->factor[variable] * trace->value[variable];
    return sum;
}

static long extent(const struct trace *trace, const struct array *array, int dimension)
{
    if (array->extent_is_passed[dimension])
        return trace->planned->call.array[array->number].extent[dimension];
    return evaluate(trace, &array->extent[dimension]);
}

static void track_initialization(struct trace *trace, struct array *array, const long *subscripts,
                                 bool writes)
{
    long row = subscripts[0] - MIN_SUBSCRIPT;
    bool *initialized = &trace->initialized[array->rank - 1][row][subscripts[1] - MIN_SUBSCRIPT];
    if (writes)
        *initialized |= trace->doubt == 0;
    else
        array->needs_clearing |= !*initialized;
    trace->events++;
}

static void include(struct footprint *footprint, const long *subscripts, long offset)
{
    bool first = !footprint->touched;
    for (int i = 0; i < MAX_RANK; i++) {
        footprint->low[i] = first ? subscripts[i] : MIN(footprint->low[i], subscripts[i]);
        footprint->high[i] = first ? subscripts[i] : MAX(footprint->high[i], subscripts[i]);
    }
    footprint->first = first ? offset : MIN(footprint->first, offset);
    footprint->last = first ? offset : MAX(footprint->last, offset);
    footprint->touched = true;
}

static void touch(struct trace *trace, const struct access *access, bool writes)
{
    struct array *array = access->array;
    long subscripts[MAX_RANK] = {0};
    long offset = 0;
    for (int i = 0; i < array->rank; i++) {
        subscripts[i] = evaluate(trace, &access->subscript[i]);
        require(trace, subscripts[i] >= MIN_SUBSCRIPT, CALL_UNDEFINED);
        require(trace, subscripts[i] <= MAX_SUBSCRIPT, CALL_TOO_LARGE);
        offset = offset * extent(trace, array, i) + subscripts[i];
    }
    if (array->layout == LAYOUT_RUNNING) {
        offset = trace->running_index[array->number]++;
        trace->events++;
    }
    if (array->layout == LAYOUT_LOCAL && trace->verdict == CALL_VALID)
        track_initialization(trace, array, subscripts, writes);
    offset += trace->array_moved && array == trace->kernel->moved_array;
    include(&trace->planned->footprint[array->number], subscripts, offset);
    trace->planned->footprint[array->number].written |= writes;
}

static int index_value(struct trace *trace, const struct expr *expr)
{
    int value = evaluate(trace, &expr->index);
    require(trace, value >= 0 || !trace->kernel->has_unsigned_index, CALL_UNDEFINED);
    if (expr->modulus)
        value %= expr->modulus;
    return expr->mask ? value & expr->mask : value;
}

static bool holds(struct trace *trace, const struct expr *condition)
{
    int difference =
        index_value(trace, condition->operand[0]) - index_value(trace, condition->operand[1]);
    trace->events++;
    if (condition->name[0] == '!')
        return difference != 0;
    if (difference == 0)
        return strchr(condition->name, '=') != NULL;
    return condition->name[0] == (difference < 0 ? '<' : '>');
}

static void read_expr(struct trace *trace, const struct expr *expr)
{
    if (expr->kind == EXPR_ELEMENT)
        touch(trace, &expr->access, false);
    else if (expr->kind == EXPR_SELECT && expr_compares_indices(expr->operand[0]))
        read_expr(trace, expr->operand[holds(trace, expr->operand[0]) ? 1 : 2]);
    else
        for (int i = 0; i < COUNT_OF(expr->operand) && expr->operand[i]; i++)
            read_expr(trace, expr->operand[i]);
}

static void run_assignment(struct trace *trace, const struct node *node)
{
    read_expr(trace, node->value);
    if (node->target->kind != EXPR_ELEMENT)
        return;
    const struct access *access = &node->target->access;
    if (node->text[0] != '=' && access->array->layout == LAYOUT_LOCAL)
        touch(trace, access, false);
    touch(trace, access, true);
}

static void run_if(struct trace *trace, const struct node *node)
{
    if (expr_compares_indices(node->value)) {
        run_statements(trace, holds(trace, node->value) ? node->body : node->otherwise);
        return;
    }
    read_expr(trace, node->value);
    trace->doubt++;
    run_statements(trace, node->body);
    run_statements(trace, node->otherwise);
    trace->doubt--;
}

static void run_overwrite(struct trace *trace)
{
    const struct kernel *kernel = trace->kernel;
    if (!trace->planned->call.overwrites)
        return;
    require(trace, trace->doubt == 0, CALL_UNDEFINED);
    if (kernel->moved_array) {
        trace->events += !trace->array_moved;
        trace->array_moved = true;
    } else {
        trace->events += trace->value[COUNTERS] != kernel->overwritten_size;
        trace->value[COUNTERS] = kernel->overwritten_size;
    }
}

static int bound_value(struct trace *trace, const struct loop *loop, const struct bound *bound)
{
    enum type type = trace->kernel->variable_type[loop->counter];
    bool is_upper = bound == &loop->upper;
    int printed_less = is_upper && loop->form == FORM_LESS_EQUAL;
    int tightest = 0;
    for (int i = 0; i < bound->count; i++) {
        int value = evaluate(trace, &bound->term[i]);
        if (trace->kernel->has_unsigned_index || type_is_unsigned(type))
            require(trace, value - printed_less >= 0, CALL_UNDEFINED);
        if (type_size(type) == 1)
            require(trace, MAX(value, -value) + loop->step < (type == I8 ? INT8_MAX : UINT8_MAX),
                    CALL_TOO_LARGE);
        if (i == 0 || (is_upper ? value < tightest : value > tightest))
            tightest = value;
    }
    return tightest;
}

/* Counting the one in which the counter is VALUE. */
static int iterations_left(struct trace *trace, const struct loop *loop, int value)
{
    int distance = loop->reversed ? value + 1 - bound_value(trace, loop, &loop->lower)
                                  : bound_value(trace, loop, &loop->upper) - value;
    return (distance + loop->step - 1) / loop->step;
}

static bool ends_on_equality(const struct loop *loop)
{
    return loop->form == FORM_NOT_EQUAL || loop->form == FORM_COUNTDOWN ||
           loop->form == FORM_BYTE_WRAP || loop->form == FORM_BIASED;
}

static void run_loop(struct trace *trace, const struct node *node)
{
    const struct loop *loop = &node->loop;
    int lower = bound_value(trace, loop, &loop->lower);
    int upper = bound_value(trace, loop, &loop->upper);
    require(trace, lower <= upper || !ends_on_equality(loop), CALL_UNDEFINED);
    int step = loop->reversed ? -loop->step : loop->step;
    int value = loop->reversed ? upper - 1 : lower;
    bool wraps = loop->form == FORM_BYTE_WRAP;
    bool more = loop->form == FORM_DO_WHILE || iterations_left(trace, loop, value) > 0;
    trace->events++;
    while (more && trace->verdict == CALL_VALID) {
        long events = trace->events;
        long work = trace->work;
        trace->value[loop->counter] = wraps ? (uint8_t)(value + BYTE_WRAP_START) : value;
        run_statements(trace, node->body);
        value += step;
        int left = iterations_left(trace, loop, value);
        /* Subscripts are linear in the counter, so the last iteration has the other extreme. */
        if (left > 1 && trace->events == events && !wraps) {
            value += (left - 1) * step;
            trace->work += (left - 1) * (trace->work - work);
        }
        more = left > 0;
    }
}

static void run_statements(struct trace *trace, const struct node *first)
{
    for (const struct node *node = first; node; node = node->next) {
        trace->work++;
        trace->steps++;
        require(trace, trace->work <= MAX_WORK && trace->steps <= MAX_STEPS, CALL_TOO_LARGE);
        if (node->kind == NODE_LOOP)
            run_loop(trace, node);
        else if (node->kind == NODE_IF)
            run_if(trace, node);
        else if (node->kind == NODE_ASSIGN)
            run_assignment(trace, node);
        else if (node->kind == NODE_OVERWRITE)
            run_overwrite(trace);
    }
}

enum verdict trace_call(struct kernel *kernel, struct planned_call *planned)
{
    struct trace trace = {.kernel = kernel, .planned = planned};
    memset(planned->footprint, 0, sizeof planned->footprint);
    for (int i = 0; i < SIZES; i++)
        trace.value[COUNTERS + i] = (int)planned->call.size[i];
    run_statements(&trace, kernel->body);
    return trace.verdict;
}
