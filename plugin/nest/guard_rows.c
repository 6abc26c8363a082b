/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the guard for tables of row pointers.  Every row is an interval of its own: all
   intervals are sorted by their start, and one sweep finds any written one that meets another. */
#include "guard_overlap.h"

/* Inspecting a row costs about as much as this many iterations of the nest may lose. */
enum { ITERATIONS_PER_ROW = 32 };

/* The intervals in memory, as pairs of words.  The second word is twice the length, plus one if the
   interval is written. */
struct table {
    struct emitter *emitter;
    ir_value memory;
};

static struct ir_place word_at(const struct table *table, ir_value index, int word)
{
    struct emitter *emitter = table->emitter;
    ir_value address = emit_pointer_add(
        emitter, table->memory, emit_binary(emitter, IR_MULTIPLY, index, emit_index(emitter, 16)));
    return (struct ir_place){address, INT64_C(8) * word, {emitter->offset_type, NULL, 8}, 1};
}

static ir_value load_word(const struct table *table, ir_value index, int word)
{
    struct ir_place place = word_at(table, index, word);
    return ir_build_load(&table->emitter->builder, &place, NULL);
}

static void store_words(const struct table *table, ir_value index, ir_value start, ir_value tag)
{
    for (int word = 0; word < 2; word++) {
        struct ir_place place = word_at(table, index, word);
        ir_build_store(&table->emitter->builder, &place, word ? tag : start, NULL);
    }
}

static void store_interval(const struct table *table, ir_value index, struct interval interval,
                           bool written)
{
    struct emitter *emitter = table->emitter;
    ir_value length = emit_binary(emitter, IR_SUBTRACT, interval.end, interval.start);
    store_words(
        table, index, interval.start,
        add(emitter, add(emitter, length, length), ir_integer(emitter->offset_type, written)));
}

/* Some intervals, ready to be stored: no requirement may be made while the table is allocated. */
struct entry {
    struct interval interval; /* of each row, relative to its pointer */
    const struct array *rows; /* null for one interval */
    ir_value first_row, last_row;
    bool written;
};
typedef VEC(struct entry) entry_list;

static void add_rows(struct emitter *emitter, entry_list *entries, const struct array *array)
{
    const struct range *range = &array->shape.ranges[0];
    struct entry rows = {interval_within(emitter, array), array,
                         emit_bound(emitter, range, LOWER, FIRST_COPY),
                         emit_bound(emitter, range, UPPER, FIRST_COPY), array->written};
    emit_require(emitter, emit_binary(emitter, IR_LESS_EQUAL, rows.first_row, rows.last_row));
    emit_require(emitter, emit_binary(emitter, IR_LESS, rows.interval.start, rows.interval.end));
    vec_push(emitter->arena, entries, rows);
    ir_value stride = emit_index(emitter, array->shape.strides[0].coefficient),
             offset = emit_index(emitter, array->table_offset);
    struct interval pointers = {
        add(emitter, emit_checked_product(emitter, stride, rows.first_row), offset),
        add(emitter, emit_checked_product(emitter, stride, rows.last_row),
            add(emitter, offset, emit_index(emitter, 8)))};
    vec_push(
        emitter->arena, entries,
        ((struct entry){.interval = interval_at(emitter, emitter->values[array->base], pointers)}));
}

static entry_list list_entries(struct emitter *emitter)
{
    struct nest *nest = emitter->nest;
    entry_list entries = {0};
    vec_each (array, &nest->arrays)
        if ((*array)->kind == ARRAY_ROWS)
            add_rows(emitter, &entries, *array);
        else if ((*array)->kind == ARRAY_MEMORY)
            vec_push(emitter->arena, &entries,
                     ((struct entry){.interval = interval_of_check(emitter, *array, NO_VARIABLE),
                                     .written = (*array)->written}));
    vec_each (check, &nest->overlap_checks)
        if (!check->other && check_involves_rows(check))
            vec_push(emitter->arena, &entries,
                     ((struct entry){
                         .interval = interval_of_check(emitter, NULL, check->loaded_variable)}));
    return entries;
}

static ir_value size_of(struct emitter *emitter, const struct entry *entry)
{
    ir_value one = emit_index(emitter, 1);
    return entry->rows
               ? add(emitter, emit_binary(emitter, IR_SUBTRACT, entry->last_row, entry->first_row),
                     one)
               : one;
}

static void store_entry(const struct table *table, ir_value index, const struct entry *entry)
{
    struct emitter *emitter = table->emitter;
    const struct array *array = entry->rows;
    if (!array) {
        store_interval(table, index, entry->interval, entry->written);
        return;
    }
    struct counted_loop row =
        emit_do(emitter, emit_variable(emitter, entry->first_row), 2, LOOP_FINISHED);
    ir_value offset = emit_binary(emitter, IR_MULTIPLY, row.current,
                                  emit_index(emitter, array->shape.strides[0].coefficient));
    struct ir_place pointer = {emit_pointer_add(emitter, emitter->values[array->base], offset),
                               array->table_offset, array->table_cell, 1};
    store_interval(
        table,
        add(emitter, index, emit_binary(emitter, IR_SUBTRACT, row.current, entry->first_row)),
        interval_at(emitter, ir_build_load(&emitter->builder, &pointer, NULL), entry->interval),
        entry->written);
    emit_while(emitter, &row, 1, entry->last_row);
}

/* Moves the interval at INDEX down, in steps of GAP, past all that start later. */
static void insert_interval(const struct table *table, ir_value index, ir_value gap)
{
    struct emitter *emitter = table->emitter;
    struct ir_builder *builder = &emitter->builder;
    ir_value start = load_word(table, index, 0), tag = load_word(table, index, 1);
    ir_value hole = emit_variable(emitter, index), goes_on = ir_new_variable(ir_boolean_type());
    struct counted_loop loop = emit_do(emitter, hole, 2, LOOP_FINISHED);
    ir_value earlier = emit_binary(emitter, IR_SUBTRACT, loop.current, gap),
             earlier_start = load_word(table, earlier, 0);
    ir_build_assign(builder, goes_on, ir_zero(ir_boolean_type()));
    struct branch branch =
        emit_if(emitter, emit_binary(emitter, IR_GREATER, earlier_start, start), 50);
    store_words(table, loop.current, earlier_start, load_word(table, earlier, 1));
    store_words(table, earlier, start, tag);
    ir_build_assign(builder, hole, earlier);
    ir_build_assign(builder, goes_on, emit_binary(emitter, IR_GREATER_EQUAL, earlier, gap));
    emit_end_if(emitter, &branch);
    emit_repeat_if(emitter, &loop, ir_build_read(builder, goes_on));
}

/* Shell's sort, which needs neither recursion nor more memory.  There are two intervals at least.
 */
static void sort_intervals(const struct table *table, ir_value count)
{
    struct emitter *emitter = table->emitter;
    ir_value one = emit_index(emitter, 1), gap = emit_variable(emitter, count);
    struct counted_loop pass = emit_do(emitter, gap, 2, LOOP_FINISHED);
    ir_value smaller = emit_binary(
        emitter, IR_OR, emit_binary(emitter, IR_DIVIDE, pass.current, emit_index(emitter, 3)), one);
    ir_build_assign(&emitter->builder, gap, smaller);
    struct counted_loop each = emit_do(emitter, emit_variable(emitter, smaller), 2, LOOP_FINISHED);
    insert_interval(table, each.current, smaller);
    emit_while(emitter, &each, 1, emit_binary(emitter, IR_SUBTRACT, count, one));
    emit_repeat_if(emitter, &pass, emit_binary(emitter, IR_GREATER, smaller, one));
}

static ir_value sweep_finds_all_apart(const struct table *table, ir_value count)
{
    struct emitter *emitter = table->emitter;
    struct ir_builder *builder = &emitter->builder;
    ir_type type = emitter->offset_type;
    ir_value any_end = emit_variable(emitter, ir_zero(type)),
             written_end = emit_variable(emitter, ir_zero(type));
    ir_value apart = emit_variable(emitter, ir_one(ir_boolean_type()));
    struct counted_loop loop =
        emit_do(emitter, emit_variable(emitter, emit_index(emitter, 0)), 2, LOOP_FINISHED);
    ir_value start = load_word(table, loop.current, 0), tag = load_word(table, loop.current, 1);
    ir_value end = add(emitter, start, emit_binary(emitter, IR_SHIFT_RIGHT, tag, ir_one(type)));
    ir_value written = emit_binary(emitter, IR_NOT_EQUAL,
                                   emit_binary(emitter, IR_AND, tag, ir_one(type)), ir_zero(type));
    ir_value all = ir_build_read(builder, any_end), stored = ir_build_read(builder, written_end);
    ir_value clear = emit_binary(emitter, IR_GREATER_EQUAL, start,
                                 emit_operation(emitter, IR_SELECT, type, written, all, stored));
    ir_build_assign(builder, apart,
                    emit_binary(emitter, IR_AND, ir_build_read(builder, apart), clear));
    ir_build_assign(builder, any_end, emit_binary(emitter, IR_MAX, all, end));
    ir_build_assign(builder, written_end,
                    emit_operation(emitter, IR_SELECT, type, written,
                                   emit_binary(emitter, IR_MAX, stored, end), stored));
    emit_while(emitter, &loop, 1, emit_binary(emitter, IR_SUBTRACT, count, emit_index(emitter, 1)));
    return ir_build_read(builder, apart);
}

void emit_row_checks(struct emitter *emitter, ir_value work)
{
    entry_list entries = list_entries(emitter);
    ir_value count = NULL;
    vec_each (entry, &entries)
        count = add(emitter, count, size_of(emitter, entry));
    if (work)
        emit_require(emitter, emit_binary(emitter, IR_GREATER_EQUAL, work,
                                          emit_binary(emitter, IR_MULTIPLY, count,
                                                      emit_index(emitter, ITERATIONS_PER_ROW))));
    struct table table = {emitter, emit_allocation(emitter, emit_binary(emitter, IR_MULTIPLY, count,
                                                                        emit_index(emitter, 16)))};
    ir_value index = emit_index(emitter, 0);
    vec_each (entry, &entries) {
        store_entry(&table, index, entry);
        index = add(emitter, index, size_of(emitter, entry));
    }
    sort_intervals(&table, count);
    ir_value apart = sweep_finds_all_apart(&table, count);
    ir_build_free(&emitter->builder, table.memory);
    emit_require(emitter, apart);
}
