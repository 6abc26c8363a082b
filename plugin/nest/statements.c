/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns the region's stores, and the values that loops carry, into statements.  Each statement
   gets the whole expression that it depends on; scalars.c cuts those that reach too far back. */
#include "lift.h"

struct array *lift_new_scalar(struct lift *lift, const char *name, ir_type type,
                              const struct source_loop *loop)
{
    struct array *scalar = arena_new(lift->arena, struct array);
    *scalar = (struct array){.kind = ARRAY_SCALAR,
                             .name = name,
                             .base = NO_VARIABLE,
                             .shape.count = source_depth(loop),
                             .widest_cell = 1,
                             .type = type,
                             .written = true,
                             .temporary = true};
    vec_push(lift->arena, &lift->nest->arrays, scalar);
    return scalar;
}

struct access *lift_scalar_access(struct lift *lift, struct array *scalar, const struct site *site,
                                  bool is_write)
{
    struct access *access = arena_new(lift->arena, struct access);
    *access = (struct access){.array = scalar,
                              .cell = {scalar->type, NULL, 1},
                              .width = 1,
                              .is_write = is_write,
                              .site = site};
    for (int i = 0; i < scalar->shape.count; i++)
        access->subscripts[i] = affine_variable(source_counter_at(site->loop, i + 1));
    return access;
}

struct statement *lift_add_statement(struct lift *lift, const struct site *site, int position,
                                     struct access *target, struct expression *value)
{
    struct statement *statement = arena_new(lift->arena, struct statement);
    *statement = (struct statement){.number = lift->nest->statements.count,
                                    .position = position,
                                    .site = site,
                                    .loop = site->loop,
                                    .target = target,
                                    .value = value,
                                    .location = site->loop ? site->loop->location : 0};
    if (value->origin && ir_stmt_location(value->origin))
        statement->location = ir_stmt_location(value->origin);
    vec_push(lift->arena, &lift->nest->statements, statement);
    if (site->before_test)
        lift_need_entry_in_range(lift, lift_loop_at(site));
    return statement;
}

struct expression *lift_load(struct lift *lift, struct access *access, int position)
{
    struct expression *load = expression_load(lift->nest, access);
    load->site = access->site;
    load->position = position;
    return load;
}

struct array *lift_new_variable(struct lift *lift, ir_value name, const struct source_loop *loop)
{
    ir_type type = ir_value_type(name);
    const char *text = lift_describe(lift, name);
    if (ir_type_kind(type) != IR_COMPLEX_NUMBER)
        return lift_new_scalar(lift, text, type, loop);
    struct array *real = lift_new_scalar(lift, text, ir_type_part(type), loop);
    pointer_map_put(lift->arena, &lift->imaginary_parts, real,
                    lift_new_scalar(lift, text, ir_type_part(type), loop));
    return real;
}

struct expression *lift_read(struct lift *lift, struct array *variable, ir_type type,
                             const struct site *site, int position)
{
    struct expression *first =
        lift_load(lift, lift_scalar_access(lift, variable, site, false), position);
    struct array *imaginary = pointer_map_get(&lift->imaginary_parts, variable);
    if (!imaginary)
        return first;
    return lift_complex(lift, type, first, lift_read(lift, imaginary, first->type, site, position));
}

void lift_write(struct lift *lift, struct array *variable, const struct site *site, int position,
                struct expression *value)
{
    struct array *imaginary = pointer_map_get(&lift->imaginary_parts, variable);
    lift_add_statement(lift, site, position, lift_scalar_access(lift, variable, site, true),
                       imaginary ? lift_part(lift, value, 0) : value);
    if (imaginary)
        lift_write(lift, imaginary, site, position, lift_part(lift, value, 1));
}

static bool reference_of(struct lift *lift, ir_stmt stmt, struct ir_reference *reference)
{
    if (ir_stmt_reference(stmt, reference) && ir_type_kind(reference->cell.type) != IR_OTHER_TYPE)
        return true;
    return nest_refuse(lift->nest, ir_stmt_location(stmt),
                       "the loop uses a bit-field, or other memory without a plain address; give "
                       "it an ordinary type");
}

/* Makes an access for each part of the value, and returns how many; none after a refusal. */
static int access_parts(struct lift *lift, ir_stmt stmt, struct ir_reference reference,
                        const struct alternative *alternative, struct access *parts[2])
{
    bool is_write = ir_stmt_kind(stmt) == IR_STMT_STORE;
    struct evolution address = alternative->address;
    struct array *scalar = lift_local(lift, address.value).scalar;
    int count = ir_type_kind(reference.cell.type) == IR_COMPLEX_NUMBER ? 2 : 1;
    if (count == 2)
        reference.cell.type = ir_type_part(reference.cell.type);
    for (int i = 0; i < count; i++) {
        parts[i] =
            scalar ? lift_scalar_access(lift, scalar, alternative->site, is_write)
                   : lift_new_access(lift, stmt, &reference, address, is_write, alternative->site);
        if (!parts[i])
            return 0;
        address.value =
            polynomial_offset(lift->arena, address.value, ir_type_size(reference.cell.type));
    }
    return count;
}

static struct expression *load_alternative(struct lift *lift, ir_stmt load,
                                           const struct ir_reference *reference,
                                           const struct alternative *alternative)
{
    ir_value only_value = lift_local(lift, alternative->address.value).only_value;
    if (only_value)
        return lift_expression(lift, only_value, alternative->site);
    struct access *accesses[2];
    struct expression *parts[2] = {0};
    int count = access_parts(lift, load, *reference, alternative, accesses);
    for (int i = 0; i < count; i++) {
        parts[i] = lift_load(lift, accesses[i], lift_position(lift, load));
        parts[i]->origin = load;
    }
    return count == 2 ? lift_complex(lift, reference->cell.type, parts[0], parts[1]) : parts[0];
}

struct expression *lift_loaded_expression(struct lift *lift, ir_stmt load, const struct site *site)
{
    struct ir_reference reference;
    if (!reference_of(lift, load, &reference))
        return NULL;
    alternative_list alternatives = lift_alternatives(lift, &reference, site);
    struct expression *result = NULL;
    for (int i = alternatives.count - 1; i >= 0; i--) {
        const struct alternative *alternative = &alternatives.items[i];
        struct expression *loaded = load_alternative(lift, load, &reference, alternative);
        if (!loaded)
            return NULL;
        result = result && alternative->condition
                     ? lift_operation(lift, IR_SELECT, loaded->type, alternative->condition, loaded,
                                      result)
                     : loaded;
    }
    return result;
}

static void add_store(struct lift *lift, ir_stmt store, const struct site *site)
{
    struct ir_reference reference;
    if (!reference_of(lift, store, &reference))
        return;
    alternative_list alternatives = lift_alternatives(lift, &reference, site);
    vec_each (alternative, &alternatives) {
        if (lift_local(lift, alternative->address.value).only_value)
            continue;
        struct access *targets[2];
        int count = access_parts(lift, store, reference, alternative, targets);
        struct expression *value =
            lift_expression(lift, ir_stmt_computation(store).operands[0], site);
        for (int i = 0; i < count; i++) {
            struct statement *statement =
                lift_add_statement(lift, alternative->site, lift_position(lift, store), targets[i],
                                   count == 2 ? lift_part(lift, value, i) : value);
            if (ir_stmt_location(store))
                statement->location = ir_stmt_location(store);
        }
    }
}

static bool is_outside(ir_stmt user, void *lift)
{
    return !lift_block_of(lift, ir_stmt_block(user));
}

struct use_search {
    struct lift *lift;
    ir_value name;
};

static bool follows_exit(const struct nest *nest, ir_block block)
{
    ir_block after = ir_edge_target(nest->exit);
    return ir_block_predecessor_count(after) == 1 && ir_block_dominates(after, block);
}

/* Whether USER is outside, and may get the name by way of a failed check. */
static bool may_follow_failure(ir_stmt user, void *data)
{
    const struct use_search *search = data;
    const struct nest *nest = search->lift->nest;
    ir_block block = ir_stmt_block(user);
    if (!is_outside(user, search->lift) || ir_stmt_kind(user) != IR_STMT_PHI)
        return is_outside(user, search->lift) && !follows_exit(nest, block);
    for (int i = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (ir_phi_argument(user, edge) == search->name && edge != nest->exit &&
            !follows_exit(nest, ir_edge_source(edge)))
            return true;
    }
    return false;
}

static void add_live_out(struct lift *lift, ir_value name)
{
    struct live_out live = {name, NULL};
    if (ir_any_use(name, is_outside, lift)) {
        if (lift->nest->failure_rejoins &&
            ir_any_use(name, may_follow_failure, &(struct use_search){lift, name}))
            nest_refuse(lift->nest, 0,
                        "'%s' is used after a nest whose checks may throw; move them to a loop of "
                        "their own",
                        lift_describe(lift, name));
        live.scalar = lift_new_scalar(lift, lift_describe(lift, name), ir_value_type(name), NULL);
        live.scalar->temporary = false;
        lift_write(lift, live.scalar, &lift->end, lift->end_position,
                   lift_expression(lift, name, &lift->end));
    }
    vec_push(lift->arena, &lift->nest->live_outs, live);
}

static void add_effects(struct lift *lift, ir_stmt stmt, const struct site *site)
{
    if (ir_stmt_kind(stmt) == IR_STMT_STORE)
        add_store(lift, stmt, site);
    if (ir_stmt_kind(stmt) == IR_STMT_CALL && ir_call_effect(stmt) != IR_CALL_CONSTANT)
        lift_call_statement(lift, stmt, site);
    if (ir_stmt_result(stmt))
        add_live_out(lift, ir_stmt_result(stmt));
}

static void add_update(struct lift *lift, struct carried_scalar carried)
{
    struct lift_loop *loop = carried.loop;
    const struct site *end = loop->tests_last ? &loop->exiting->site : &loop->bottom;
    ir_value next = ir_phi_argument(carried.phi, ir_loop_back_edge(loop->loop));
    lift_write(lift, carried.scalar, end, loop->source.last_position - 1,
               lift_expression(lift, next, end));
}

bool lift_statements(struct lift *lift)
{
    vec_each (block, &lift->blocks) {
        for (ir_stmt phi = ir_first_phi((*block)->block); phi; phi = ir_next_phi(phi))
            add_live_out(lift, ir_stmt_result(phi));
        for (ir_stmt stmt = ir_first_stmt((*block)->block); stmt; stmt = ir_next_stmt(stmt))
            add_effects(lift, stmt, &(*block)->site);
        if (lift->nest->refusal)
            return false;
    }
    /* An update may discover further scalars. */
    for (int i = 0; i < lift->carried.count; i++)
        add_update(lift, lift->carried.items[i]);
    /* These come last, as they follow the other accesses' view of an array. */
    vec_each (block, &lift->blocks)
        for (ir_stmt stmt = ir_first_stmt((*block)->block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_kind(stmt) == IR_STMT_TRANSFER &&
                !lift_transfer(lift, stmt, &(*block)->site))
                return false;
    return nest_is_sound(lift->nest);
}
