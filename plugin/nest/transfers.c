/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copying and clearing blocks of memory: member by member for a small struct, and otherwise in
   loops of their own, over the rows and elements that the rest of the region sees in the same
   array. */
#include "lift.h"

#include "weft/build.h"

struct transfer {
    struct lift *lift;
    ir_stmt stmt;
    struct ir_transfer source;
    struct evolution to, from;
};

static struct access *access_at(const struct transfer *transfer, bool is_write, polynomial offset,
                                ir_type type, const struct site *site)
{
    struct lift *lift = transfer->lift;
    struct ir_reference reference = is_write ? transfer->source.to : transfer->source.from;
    struct evolution address = is_write ? transfer->to : transfer->from;
    address.value = polynomial_add_scaled(lift->arena, address.value, 1, offset);
    reference.cell.type = type;
    reference.cell.alignment = 1;
    return lift_new_access(lift, transfer->stmt, &reference, address, is_write, site);
}

static void assign(const struct transfer *transfer, polynomial offset, ir_type type,
                   const struct site *site)
{
    struct lift *lift = transfer->lift;
    int position = lift_position(lift, transfer->stmt);
    struct expression *value = expression_value(lift->nest, ir_zero(type));
    struct access *target = access_at(transfer, true, offset, type, site);
    if (!transfer->source.clears) {
        struct access *source = access_at(transfer, false, offset, type, site);
        if (!source)
            return;
        /* All members are read before any is written. */
        value = lift_load(lift, source, position - 1);
    }
    if (target)
        lift_add_statement(lift, site, position, target, value)->location = target->location;
}

static void assign_members(const struct transfer *transfer, const struct ir_members *members,
                           const struct site *site)
{
    int64_t offset = 0;
    for (int i = 0; i < members->count; i++) {
        assign(transfer, polynomial_constant(transfer->lift->arena, offset), members->types[i],
               site);
        offset += ir_type_size(members->types[i]);
    }
}

/* An access that shows how the region sees the array at ADDRESS, or null. */
static const struct access *example_at(struct lift *lift, polynomial address)
{
    const struct array *array = lift_array_at(lift, address);
    vec_each (access, &lift->accesses)
        if ((*access)->array == array)
            return *access;
    return NULL;
}

/* BYTES divided by STRIDE, if that is exact and affine. */
static struct affine steps_in(struct lift *lift, polynomial bytes, const struct monomial *stride)
{
    polynomial steps = polynomial_constant(lift->arena, 0);
    each_term (term, bytes) {
        struct monomial part = *term;
        if (!monomial_divide(&part, stride) || part.coefficient % stride->coefficient != 0)
            return (struct affine){.invalid = true};
        part.coefficient /= stride->coefficient;
        steps =
            polynomial_add_scaled(lift->arena, steps, 1, polynomial_of_monomial(lift->arena, part));
    }
    struct affine count = polynomial_to_affine(steps);
    return count.invalid ? count : lift_affine(lift, steps);
}

static bool is_longer(const struct monomial *a, const struct monomial *b)
{
    return a->degree != b->degree ? a->degree > b->degree : a->coefficient > b->coefficient;
}

/* The longest stride of EXAMPLE of which BYTES is several; at the least, its element. */
static struct monomial longest_stride(struct lift *lift, const struct access *example,
                                      polynomial bytes)
{
    struct monomial longest = {.coefficient = ir_type_size(example->cell.type)}, stride;
    each_term (term, example->address) {
        if (!lift_stride_of(lift, term, &stride) || !is_longer(&stride, &longest))
            continue;
        struct affine steps = steps_in(lift, bytes, &stride);
        if (!steps.invalid && !(affine_is_constant(&steps) && steps.constant <= 1))
            longest = stride;
    }
    return longest;
}

/* The body of a new loop at SITE that runs COUNT times. */
static const struct site *add_loop(const struct transfer *transfer, const struct site *site,
                                   struct affine count)
{
    struct lift *lift = transfer->lift;
    struct lift_loop *loop = arena_new(lift->arena, struct lift_loop);
    int counter =
        nest_add_counter(lift->nest, lift_counter_name(lift, NULL, source_depth(site->loop) + 1));
    int position = lift_position(lift, transfer->stmt);
    loop->source = (struct source_loop){.parent = site->loop,
                                        .depth = source_depth(site->loop) + 1,
                                        .counter = counter,
                                        .location = ir_stmt_location(transfer->stmt),
                                        .first_position = position,
                                        .last_position = position};
    loop->outside = *site;
    loop->conditional = site->conditional || (site->loop && lift_loop_at(site)->conditional);
    polyhedron_add(lift->arena, &loop->starts, affine_variable(counter));
    polyhedron_add(lift->arena, &loop->continues,
                   affine_offset(affine_subtract(count, affine_variable(counter)), -1));
    loop->bottom =
        (struct site){.loop = &loop->source, .domain = lift_loop_domain(lift, loop, false)};
    lift_commit(lift, (struct evolution){.value = polynomial_of_affine(lift->arena, count)}, true);
    vec_push(lift->arena, &lift->loops, loop);
    return &loop->bottom;
}

static bool assign_in_loops(const struct transfer *transfer, const struct site *site)
{
    struct lift *lift = transfer->lift;
    const struct access *example = example_at(lift, transfer->to.value);
    example = example ? example : example_at(lift, transfer->from.value);
    struct evolution length = lift_exact_evolution(lift, transfer->source.bytes, site);
    if (!example || !length.value || site->predicate ||
        ir_type_kind(example->cell.type) == IR_BOOLEAN || ir_type_size(example->cell.type) > 8)
        return false;
    if (site->before_test)
        lift_need_entry_in_range(lift, lift_loop_at(site));
    lift_commit(lift, length, true);
    polynomial bytes = length.value, offset = polynomial_constant(lift->arena, 0);
    for (int64_t last = 0;
         !polynomial_is_constant(bytes, &last) || last != ir_type_size(example->cell.type);) {
        struct monomial stride = longest_stride(lift, example, bytes);
        struct affine count = steps_in(lift, bytes, &stride);
        if (count.invalid || source_depth(site->loop) == NEST_MAX_DEPTH)
            return false;
        site = add_loop(transfer, site, count);
        bytes = polynomial_of_monomial(lift->arena, stride);
        offset = polynomial_add_scaled(
            lift->arena, offset, 1,
            polynomial_multiply(lift->arena, bytes,
                                polynomial_variable(lift->arena, site->loop->counter)));
    }
    assign(transfer, offset, example->cell.type, site);
    return true;
}

static bool add_transfer(struct transfer *transfer, const struct site *site)
{
    struct lift *lift = transfer->lift;
    const struct ir_transfer *source = &transfer->source;
    struct ir_members members;
    transfer->to = lift_address(lift, &source->to, site);
    if (!source->clears)
        transfer->from = lift_address(lift, &source->from, site);
    /* The guard keeps different arrays apart, if the region knows them as such. */
    if (source->may_overlap &&
        lift_array_at(lift, transfer->to.value) == lift_array_at(lift, transfer->from.value))
        return false;
    if (!source->to.cell.type || !ir_type_members(source->to.cell.type, &members))
        return assign_in_loops(transfer, site);
    assign_members(transfer, &members, site);
    return true;
}

bool lift_transfer(struct lift *lift, ir_stmt stmt, const struct site *site)
{
    struct transfer transfer = {.lift = lift, .stmt = stmt};
    if (ir_stmt_transfer(stmt, &transfer.source) && add_transfer(&transfer, site))
        return true;
    return nest_refuse(
        lift->nest, ir_stmt_location(stmt),
        "the block that is copied or cleared in '%s' is no plain run of elements; write a loop",
        lift_describe(lift, transfer.source.to.base));
}
