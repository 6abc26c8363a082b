/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The value numbers of names, and the table of expressions that have one. */
#include "numbering.h"

/* How far a pointer is traced back through additions of constants. */
enum { MAX_POINTER_STEPS = 4 };

struct known_expression {
    ir_value number;
    int position, visit; /* when it was recorded */
};

ir_value values_of(const struct values *values, ir_value value)
{
    int name = ir_name_number(value);
    bool has_number = name >= 0 && name < values->name_limit && values->numbers[name];
    return has_number ? values->numbers[name] : value;
}

void numbering_set(struct values *values, ir_value name, ir_value number)
{
    values->numbers[ir_name_number(name)] = number;
}

bool numbering_takes(const struct values *values, ir_edge edge)
{
    const struct numbered_block *source = numbered_block(values, ir_edge_source(edge));
    return source->is_reached && (!source->taken || source->taken == edge);
}

static void trace_base(const struct values *values, struct ir_expression *place)
{
    for (int step = 0; step < MAX_POINTER_STEPS; step++) {
        int64_t offset;
        ir_value origin = ir_pointer_origin(place->operands[0], &offset);
        if (!origin)
            return;
        place->operands[0] = values_of(values, origin);
        place->offset += offset;
    }
}

void values_translate(const struct values *values, struct ir_expression *expression)
{
    for (int i = 0; i < expression->count; i++)
        expression->operands[i] = values_of(values, expression->operands[i]);
    if (ir_expression_is_place(expression))
        trace_base(values, expression);
    ir_expression_normalize(expression);
}

bool values_expression(const struct values *values, ir_stmt stmt, struct ir_expression *expression)
{
    if (!ir_stmt_expression(stmt, expression))
        return false;
    values_translate(values, expression);
    return true;
}

/* Entries are never taken out.  One lapses when its block is to be numbered again, and under the
   dominator method when the walk leaves the blocks that it dominates. */
static bool still_holds(const struct values *values, const struct known_expression *known)
{
    const ir_block_list *blocks = &values->order.blocks;
    ir_block block = blocks->items[known->position];
    if (known->position > values->current || known->visit != numbered_block(values, block)->visit)
        return false;
    return values->method != NUMBER_BY_DOMINATORS || values->current == blocks->count ||
           ir_block_dominates(block, blocks->items[values->current]);
}

ir_value numbering_look_up(const struct values *values, const struct ir_expression *key)
{
    const struct known_expression *known = expression_table_get(&values->known, key);
    return known && still_holds(values, known) ? known->number : NULL;
}

void numbering_record(struct values *values, const struct ir_expression *key, ir_value number)
{
    struct known_expression *known = arena_new(values->arena, struct known_expression);
    ir_block block = values->order.blocks.items[values->current];
    *known =
        (struct known_expression){number, values->current, numbered_block(values, block)->visit};
    expression_table_put(values->arena, &values->known, key, known);
}

static void print_number(const struct values *values, ir_value name, FILE *dump)
{
    if (name && values_of(values, name) != name)
        fprintf(dump, "  %s is %s\n", ir_value_text(values->arena, name),
                ir_value_text(values->arena, values_of(values, name)));
}

static void print_numbers(const struct values *values, FILE *dump)
{
    fputs("Value numbers:\n", dump);
    vec_each (block, &values->order.blocks) {
        if (!numbered_block(values, *block)->is_reached)
            fprintf(dump, "  block %d is never reached\n", ir_block_number(*block));
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            print_number(values, ir_stmt_result(phi), dump);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            print_number(values, ir_stmt_result(stmt), dump);
    }
}

struct values *values_number(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct values *values = arena_new(arena, struct values);
    ir_compute_dominators();
    values->context = context;
    values->arena = arena;
    values->method = pass_param(context, PARAM_GVN_METHOD);
    values->order = values->method == NUMBER_BY_DOMINATORS ? block_order_by_dominators(arena)
                                                           : block_order_by_cycles(arena);
    values->blocks = arena_array(arena, struct numbered_block, ir_block_limit());
    values->name_limit = ir_name_limit();
    values->numbers = arena_array(arena, ir_value, values->name_limit);
    values->searched = arena_array(arena, int, values->name_limit);
    numbered_block(values, ir_entry_block())->is_reached = true;

    if (values->method == NUMBER_BY_PARTITION)
        number_by_partition(values);
    else
        number_by_hashing(values);
    if (pass_dump(context))
        print_numbers(values, pass_dump(context));
    return values;
}
