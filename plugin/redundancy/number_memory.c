/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Numbers loads and pure calls, by going back through the states of memory for as long as what
   they read stays the same.

       p->a = x;  q->b = 1;  s = *p;  y = s.a;

   The search for s.a becomes one for p->a at the copy, passes the store to q->b, and ends with x.
   A merge is passed if nothing writes the place on any way there from the dominator. */
#include "numbering.h"

struct search {
    struct values *values;
    struct ir_expression *key;
    struct ir_footprint *read;
    long steps_left;
};

enum overlap { OVERLAP_UNKNOWN, OVERLAP_NONE, OVERLAP_CONTAINS };

static bool has_same_origin(const struct ir_expression *a, const struct ir_expression *b)
{
    if (a->count != b->count)
        return false;
    for (int i = 0; i < a->count; i++)
        if (!ir_operands_match(a->operands[i], b->operands[i]))
            return false;
    return true;
}

static enum overlap overlap_of(const struct ir_expression *whole, const struct ir_expression *part)
{
    if (!has_same_origin(whole, part))
        return OVERLAP_UNKNOWN;
    int64_t start = part->offset - whole->offset, end = start + part->size;
    if (end <= 0 || start >= whole->size)
        return OVERLAP_NONE;
    return start >= 0 && end <= whole->size ? OVERLAP_CONTAINS : OVERLAP_UNKNOWN;
}

/* How WRITER, whose operands have their numbers, lies to the place searched for. */
static enum overlap compare_write(const struct search *search, ir_stmt writer,
                                  struct ir_write *write)
{
    if (!ir_expression_is_place(search->key) || !ir_stmt_write(writer, write))
        return OVERLAP_UNKNOWN;
    values_translate(search->values, &write->place);
    return overlap_of(&write->place, search->key);
}

static bool is_numbered(const struct values *values, ir_block block)
{
    return block_position(&values->order, block) < values->current;
}

static bool may_be_taken(const struct values *values, ir_edge edge)
{
    return !is_numbered(values, ir_edge_source(edge)) || numbering_takes(values, edge);
}

/* Whether the operands of the key keep their values around the cycles that begin at HEADER. */
static bool is_invariant(const struct search *search, ir_block header)
{
    const struct block_order *order = &search->values->order;
    for (int i = 0; i < search->key->count; i++)
        if (definition_position(order, search->key->operands[i]) >= block_position(order, header))
            return false;
    return true;
}

static void queue_state(struct values *values, ir_value state)
{
    int *searched = &values->searched[ir_name_number(state)];
    if (*searched != values->search)
        vec_push(values->arena, &values->pending, state);
    *searched = values->search;
}

static bool queue_arguments(struct search *search, ir_stmt phi)
{
    struct values *values = search->values;
    ir_block block = ir_stmt_block(phi);
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (--search->steps_left < 0)
            return false;
        if (!may_be_taken(values, edge))
            continue;
        if (edge_retreats(&values->order, edge)) {
            if (!is_invariant(search, block))
                return false;
            ir_footprint_across(ir_block_loop(block), search->read);
        }
        queue_state(values, ir_phi_argument(phi, edge));
    }
    return true;
}

static bool is_harmless(struct search *search, ir_stmt writer)
{
    struct ir_write write;
    ir_block block = ir_stmt_block(writer);
    if (--search->steps_left < 0)
        return false;
    if (!ir_may_change(writer, search->read))
        return true;
    return is_numbered(search->values, block) &&
           numbered_block(search->values, block)->is_reached &&
           compare_write(search, writer, &write) == OVERLAP_NONE;
}

/* The state from which every way to PHI starts, if none of them writes the place; or null. */
static ir_value state_before_merge(struct search *search, ir_stmt phi)
{
    struct values *values = search->values;
    ir_block merge = ir_stmt_block(phi);
    ir_value start = NULL;
    values->search++;
    values->pending.count = 0;
    queue_state(values, search->key->memory);
    while (values->pending.count > 0) {
        ir_value state = values->pending.items[--values->pending.count];
        ir_stmt writer = ir_value_definition(state);
        if (!writer ||
            (ir_stmt_block(writer) != merge && ir_block_dominates(ir_stmt_block(writer), merge))) {
            if (start)
                return NULL;
            start = state;
        } else if (ir_stmt_is_phi(writer)) {
            if (!queue_arguments(search, writer))
                return NULL;
        } else if (is_harmless(search, writer)) {
            queue_state(values, ir_stmt_memory_use(writer));
        } else {
            return NULL;
        }
    }
    return start;
}

/* The only edge along which BLOCK is entered, or null. */
static ir_edge only_entry(const struct values *values, ir_block block)
{
    ir_edge entry = NULL;
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (!may_be_taken(values, edge))
            continue;
        if (entry || edge_retreats(&values->order, edge))
            return NULL;
        entry = edge;
    }
    return entry;
}

static bool pass_merge(struct search *search, ir_stmt phi)
{
    ir_edge entry = only_entry(search->values, ir_stmt_block(phi));
    ir_value earlier = entry ? ir_phi_argument(phi, entry) : state_before_merge(search, phi);
    if (earlier)
        search->key->memory = earlier;
    return earlier != NULL;
}

/* Goes on with the part of the source that WRITE copies to the place. */
static void follow_copy(struct search *search, ir_stmt writer, struct ir_write *write)
{
    struct ir_expression *key = search->key;
    values_translate(search->values, &write->source);
    write->source.offset += key->offset - write->place.offset;
    write->source.size = key->size;
    write->source.type = key->type;
    write->source.memory = ir_stmt_memory_use(writer);
    *key = write->source;
    search->read = ir_footprint_read(search->values->arena, writer);
}

static ir_value written_number(const struct search *search, struct ir_write *write)
{
    if (write->kind == IR_WRITES_VALUE) {
        write->value = values_of(search->values, write->value);
        if (write->place.size == search->key->size &&
            ir_types_match(write->place.type, search->key->type))
            return write->value;
    }
    return ir_written_constant(write, search->key);
}

/* Returns whether the search goes on.  If not, NUMBER may have been found. */
static bool pass_writer(struct search *search, ir_stmt writer, ir_value *number)
{
    struct ir_write write;
    enum overlap overlap =
        ir_may_change(writer, search->read) ? compare_write(search, writer, &write) : OVERLAP_NONE;
    if (overlap == OVERLAP_NONE) {
        search->key->memory = ir_stmt_memory_use(writer);
        return true;
    }
    if (overlap == OVERLAP_UNKNOWN)
        return false;
    if (write.kind == IR_WRITES_COPY) {
        follow_copy(search, writer, &write);
        *number = ir_place_constant(search->key);
        return !*number;
    }
    *number = written_number(search, &write);
    return false;
}

ir_value number_from_memory(struct values *values, struct ir_expression *key,
                            struct ir_footprint *read)
{
    struct search search = {values, key, read, pass_param(values->context, PARAM_MAX_ALIAS_STEPS)};
    ir_value number = ir_expression_is_place(key) ? ir_place_constant(key) : NULL;
    while (!number && !(number = numbering_look_up(values, key))) {
        ir_stmt writer = ir_value_definition(key->memory);
        if (!writer || --search.steps_left < 0)
            break;
        if (!(ir_stmt_is_phi(writer) ? pass_merge(&search, writer)
                                     : pass_writer(&search, writer, &number)))
            break;
    }
    return number;
}
