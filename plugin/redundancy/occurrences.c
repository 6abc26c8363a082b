/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The index of a function's expressions. */
#include "occurrences.h"

static struct term *term_of(struct occurrences *all, const struct ir_expression *key)
{
    struct term *term = expression_table_get(&all->table, key);
    if (!term) {
        term = arena_new(all->arena, struct term);
        term->key = *key;
        expression_table_put(all->arena, &all->table, key, term);
    }
    return term;
}

static void add_statement(struct occurrences *all, struct occurrence here)
{
    struct ir_expression key;
    if (ir_stmt_memory_definition(here.stmt))
        vec_push(all->arena, &all->blocks[here.node].writers, here);
    if (!movable_expression(here.stmt, &key) && !movable_store(here.stmt, &key, &here.value))
        return;
    struct term *term = term_of(all, &key);
    if (term->occurrences.count == 0)
        vec_push(all->arena, &all->terms, term);
    vec_push(all->arena, &term->occurrences, here);
}

/* Returns the position after the block. */
static int add_block(struct occurrences *all, ir_block block, int position)
{
    int node = ir_block_number(block);
    struct block_summary *summary = &all->blocks[node];
    summary->start = summary->first_barrier = position;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt), position++) {
        if (summary->first_barrier == position && !ir_stmt_is_barrier(stmt))
            summary->first_barrier++;
        add_statement(all, (struct occurrence){stmt, ir_stmt_result(stmt), node, position});
    }
    return summary->end = position;
}

struct occurrences occurrences_find(struct arena *arena, const struct cfg *cfg)
{
    struct occurrences all = {.arena = arena,
                              .blocks = arena_array(arena, struct block_summary, cfg->graph.count)};
    int position = 1;
    vec_each (node, &cfg->order.nodes)
        if (*node != cfg->graph.entry && *node != cfg->graph.exit)
            position = add_block(&all, cfg->blocks[*node], position);
    return all;
}

const struct form *occurrences_form(struct occurrences *all, ir_stmt model, bool may_cycle)
{
    struct ir_expression key;
    if (!movable_expression(model, &key))
        return NULL;
    struct form *form = arena_new(all->arena, struct form);
    *form = (struct form){term_of(all, &key), model,
                          ir_stmt_memory_use(model) ? ir_footprint_read(all->arena, model) : NULL};
    if (form->read && may_cycle)
        ir_footprint_across(ir_root_loop(), form->read);
    return form;
}

/* How many of the COUNT occurrences lie before POSITION. */
static int count_before(const struct occurrence *occurrences, int count, int position)
{
    int low = 0;
    while (low < count) {
        int middle = low + (count - low) / 2;
        if (occurrences[middle].position < position)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

const struct occurrence *term_occurrence_from(const struct term *term, int position)
{
    const struct occurrence *items = term->occurrences.items;
    return &items[count_before(items, term->occurrences.count, position)];
}

static bool computes_an_operand(const struct ir_expression *key, ir_block block)
{
    for (int i = 0; i < key->count; i++) {
        ir_stmt definition = ir_value_definition(key->operands[i]);
        if (definition && ir_stmt_block(definition) == block &&
            ir_stmt_kind(definition) != IR_STMT_PHI)
            return true;
    }
    return false;
}

/* Whether a statement of the block between the positions FROM and TO may change what READ sees. */
static bool is_overwritten(const struct block_summary *block, struct ir_footprint *read, int from,
                           int to, long *steps)
{
    const struct occurrence *writers = block->writers.items;
    for (int i = count_before(writers, block->writers.count, to) - 1;
         i >= 0 && writers[i].position > from; i--)
        if (--*steps < 0 || ir_may_change(writers[i].stmt, read))
            return true;
    return false;
}

/* An occurrence comes after the definitions of its operands, so only memory can undo it. */
struct history occurrences_look_back(const struct occurrences *all, const struct form *form,
                                     ir_block block, int position, long *steps)
{
    const struct block_summary *summary = &all->blocks[ir_block_number(block)];
    const struct term *term = form->term;
    int earlier = count_before(term->occurrences.items, term->occurrences.count, position);
    const struct occurrence *last = earlier > 0 ? &term->occurrences.items[earlier - 1] : NULL;
    if (last && last->position < summary->start)
        last = NULL;
    if (!last && computes_an_operand(&term->key, block))
        return (struct history){0};
    if (form->read &&
        is_overwritten(summary, form->read, last ? last->position : 0, position, steps))
        return (struct history){0};
    if (last && ir_can_replace(ir_stmt_result(form->model), last->value))
        return (struct history){.value = last->value};
    return (struct history){.is_clear = !last};
}
