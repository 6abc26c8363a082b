/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Value numbering by partition refinement: Alpern, Wegman and Zadeck, "Detecting Equality of
   Variables in Programs".

   All values with one operator start in one class.  A class is split when the operands of its
   members, at some position, lie in different classes.  Only the smaller half of a split is used to
   split others, so each operand is looked at O(log n) times.  Operators mean nothing here: a + b
   and b + a stay apart, and no constant is folded. */
#include "numbering.h"

/* Operators that are no codes of GCC's. */
enum { PHI_CODE = -1, CONSTANT_CODE = -2 };

struct use {
    struct node *user;
    int position;
    struct use *next, *next_at_position;
};

struct node {
    ir_value value;
    struct congruence_class *group;
    int place; /* in the array of members */
    struct use *uses;
};

/* A range of the array of members.  The marked ones are at its front. */
struct congruence_class {
    int first, size, marked;
    ir_value number;
};

typedef VEC(struct congruence_class *) class_list;

struct partition {
    struct values *values;
    struct arena *arena;
    VEC(struct node *) nodes; /* each after the values that dominate it */
    struct node **nodes_of_names, **members;
    struct expression_table constants, operators;
    class_list splitters, touched;
    VEC(struct use *) uses_by_position;
    VEC(int) positions;
};

static struct congruence_class *new_class(struct partition *partition)
{
    struct congruence_class *group = arena_new(partition->arena, struct congruence_class);
    vec_push(partition->arena, &partition->splitters, group);
    return group;
}

static struct node *node_of(struct partition *partition, ir_value value)
{
    int name = ir_name_number(value);
    struct ir_expression key = {.code = CONSTANT_CODE, .count = 1, .operands = {value}};
    struct node *node = name >= 0 ? partition->nodes_of_names[name]
                                  : expression_table_get(&partition->constants, &key);
    if (node)
        return node;
    node = arena_new(partition->arena, struct node);
    node->value = value;
    vec_push(partition->arena, &partition->nodes, node);
    if (name >= 0)
        partition->nodes_of_names[name] = node;
    else
        expression_table_put(partition->arena, &partition->constants, &key, node);
    return node;
}

static void add_use(struct partition *partition, struct node *user, int position, ir_value operand)
{
    struct node *used = node_of(partition, values_of(partition->values, operand));
    struct use *use = arena_new(partition->arena, struct use);
    *use = (struct use){user, position, used->uses, NULL};
    used->uses = use;
    while (partition->uses_by_position.count <= position)
        vec_push(partition->arena, &partition->uses_by_position, NULL);
}

/* KEY is an expression without operands. */
static void classify(struct partition *partition, struct node *node,
                     const struct ir_expression *key)
{
    node->group = expression_table_get(&partition->operators, key);
    if (!node->group) {
        node->group = new_class(partition);
        expression_table_put(partition->arena, &partition->operators, key, node->group);
    }
}

/* A copy, or a load of what was stored, gets the number of its source and takes no part. */
static void add_statement(struct partition *partition, ir_stmt stmt, ir_value result)
{
    struct values *values = partition->values;
    struct ir_expression key;
    ir_value source = ir_copy_source(stmt);
    if (!source && !values_expression(values, stmt, &key))
        return;
    if (!source && key.memory)
        source = number_from_memory(values, &key, ir_footprint_read(values->arena, stmt));
    if (source) {
        numbering_set(values, result, values_of(values, source));
        return;
    }
    struct node *node = node_of(partition, result);
    for (int i = 0; i < key.count; i++)
        add_use(partition, node, i, key.operands[i]);
    key.count = 0;
    classify(partition, node, &key);
}

static void add_block(struct partition *partition, ir_block block)
{
    numbered_block(partition->values, block)->is_reached = true;
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        node_of(partition, ir_stmt_result(phi));
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_result(stmt) && !ir_value_is_pinned(ir_stmt_result(stmt)))
            add_statement(partition, stmt, ir_stmt_result(stmt));
}

/* The PHIs of each block have an operator of their own, since they follow their own branches. */
static void add_phi(struct partition *partition, ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    ir_value result = ir_stmt_result(phi);
    if (ir_value_is_pinned(result))
        return;
    struct node *node = node_of(partition, result);
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        add_use(partition, node, i, ir_phi_argument(phi, ir_block_predecessor(block, i)));
    struct ir_expression key = {
        .code = PHI_CODE, .type = ir_value_type(result), .offset = ir_block_number(block)};
    classify(partition, node, &key);
}

/* A value that has no operator is alone in its class. */
static void lay_out_classes(struct partition *partition)
{
    vec_each (node, &partition->nodes) {
        if (!(*node)->group)
            (*node)->group = new_class(partition);
        (*node)->group->size++;
    }
    int end = 0;
    vec_each (group, &partition->splitters) {
        end += (*group)->size;
        (*group)->first = end;
    }
    partition->members = arena_array(partition->arena, struct node *, end);
    vec_each (node, &partition->nodes) {
        (*node)->place = --(*node)->group->first;
        partition->members[(*node)->place] = *node;
    }
}

static void mark(struct partition *partition, struct node *node)
{
    struct congruence_class *group = node->group;
    if (group->marked == 0)
        vec_push(partition->arena, &partition->touched, group);
    int front = group->first + group->marked++;
    struct node *displaced = partition->members[front];
    displaced->place = node->place;
    partition->members[displaced->place] = displaced;
    node->place = front;
    partition->members[front] = node;
}

/* The smaller half becomes a new class, and so a splitter.  If GROUP is still waiting to be one,
   both halves then are. */
static void split(struct partition *partition, struct congruence_class *group)
{
    int marked = group->marked, unmarked = group->size - marked;
    group->marked = 0;
    if (unmarked == 0)
        return;
    struct congruence_class *half = new_class(partition);
    half->size = marked <= unmarked ? marked : unmarked;
    half->first = marked <= unmarked ? group->first : group->first + marked;
    group->first += marked <= unmarked ? marked : 0;
    group->size -= half->size;
    for (int i = 0; i < half->size; i++)
        partition->members[half->first + i]->group = half;
}

static void sort_uses(struct partition *partition, const struct congruence_class *splitter)
{
    partition->positions.count = 0;
    for (int i = 0; i < splitter->size; i++)
        for (struct use *use = partition->members[splitter->first + i]->uses; use;
             use = use->next) {
            struct use **list = &partition->uses_by_position.items[use->position];
            if (!*list)
                vec_push(partition->arena, &partition->positions, use->position);
            use->next_at_position = *list;
            *list = use;
        }
}

static void split_by(struct partition *partition, const struct congruence_class *splitter)
{
    sort_uses(partition, splitter);
    vec_each (position, &partition->positions) {
        struct use **list = &partition->uses_by_position.items[*position];
        for (; *list; *list = (*list)->next_at_position)
            mark(partition, (*list)->user);
        while (partition->touched.count > 0)
            split(partition, partition->touched.items[--partition->touched.count]);
    }
}

/* The number of a class is its first member. */
static void publish_numbers(struct partition *partition)
{
    struct values *values = partition->values;
    vec_each (node, &partition->nodes)
        if (!(*node)->group->number)
            (*node)->group->number = (*node)->value;
        else
            numbering_set(values, (*node)->value, (*node)->group->number);
    for (int name = 0; name < values->name_limit; name++)
        if (values->numbers[name])
            values->numbers[name] = values_of(values, values->numbers[name]);
}

void number_by_partition(struct values *values)
{
    struct partition partition = {
        .values = values,
        .arena = values->arena,
        .nodes_of_names = arena_array(values->arena, struct node *, values->name_limit),
    };
    for (; values->current < values->order.blocks.count; values->current++)
        add_block(&partition, values->order.blocks.items[values->current]);
    vec_each (block, &values->order.blocks)
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            add_phi(&partition, phi);
    lay_out_classes(&partition);
    while (partition.splitters.count > 0)
        split_by(&partition, partition.splitters.items[--partition.splitters.count]);
    publish_numbers(&partition);
}
