/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovers subscripts from addresses.

   An address such as a + 8 * (i * n + j) becomes a[i][j], with strides 8 * n and 8.  Any way of
   splitting it is right for loads.  For an array that is written, distinct subscripts must also
   mean distinct memory: the guard checks that what each dimension covers fits in the next stride.
 */
#include "lift.h"

#include <stdlib.h>

/* A constant stride starts a dimension if it is this many times the one before. */
enum { FIRST_ROW_RATIO = 16, NEXT_ROW_RATIO = 8 };
/* An index that is mirrored at the end of a row counts back from two rows on. */
enum { FURTHEST_CARRY = 2 };

typedef VEC(struct access *) access_list;

bool lift_stride_of(const struct lift *lift, const struct monomial *term, struct monomial *stride)
{
    int counters = 0;
    for (int i = 0; i < term->degree; i++)
        if (nest_is_counter(lift->nest, term->factors[i])) {
            *stride = monomial_without(*term, term->factors[i]);
            stride->coefficient = llabs(stride->coefficient);
            counters++;
        }
    return counters == 1;
}

static int compare_strides(const void *left, const void *right)
{
    const struct monomial *a = left, *b = right;
    int order = monomial_compare(a, b);
    return order ? order : (a->coefficient > b->coefficient) - (a->coefficient < b->coefficient);
}

/* Lets the dimension of stride KNOWN serve for the somewhat larger STRIDE too. */
static void widen_dimension(struct monomial *known, const struct monomial *stride)
{
    /* Diagonals lie beside the true length of a row, which is the roundest number. */
    bool is_neighbour = stride->coefficient - known->coefficient < known->coefficient / 8;
    if (known->degree > 0)
        known->coefficient = greatest_common_divisor(known->coefficient, stride->coefficient);
    else if (is_neighbour && __builtin_ctzll((uint64_t)stride->coefficient) >
                                 __builtin_ctzll((uint64_t)known->coefficient))
        known->coefficient = stride->coefficient;
}

static void choose_strides(struct lift *lift, const access_list *accesses, bool constant_rows,
                           struct shape *shape)
{
    VEC(struct monomial) found = {0};
    struct monomial stride = {.coefficient = 1};
    vec_push(lift->arena, &found, stride);
    int64_t element = 1;
    vec_each (access, accesses) {
        element = (*access)->width > element ? (*access)->width : element;
        each_term (term, (*access)->address)
            if (lift_stride_of(lift, term, &stride) && (constant_rows || stride.degree > 0))
                vec_push(lift->arena, &found, stride);
    }
    qsort(found.items, (size_t)found.count, sizeof stride, compare_strides);
    int count = 1;
    for (int i = 1; i < found.count && count < NEST_MAX_DIMENSIONS - 1; i++) {
        struct monomial *last = &found.items[count - 1];
        int64_t ratio = found.items[i].coefficient / (count == 1 ? element : last->coefficient);
        if (monomial_compare(last, &found.items[i]) != 0 ||
            ratio >= (count == 1 ? FIRST_ROW_RATIO : NEXT_ROW_RATIO))
            found.items[count++] = found.items[i];
        else
            widen_dimension(last, &found.items[i]);
    }
    while (count > 0)
        shape->strides[shape->count++] = found.items[--count];
}

/* Moves as much of TERM as is a multiple of STRIDE into SUBSCRIPT. */
static void take_multiples(const struct lift *lift, struct monomial *term,
                           const struct monomial *stride, struct affine *subscript)
{
    struct monomial quotient = *term, own;
    if (!monomial_divide(&quotient, stride) || quotient.degree > 1 ||
        (lift_stride_of(lift, term, &own) && own.degree != stride->degree))
        return;
    int64_t times = floor_divide(term->coefficient + stride->coefficient / 2, stride->coefficient);
    if (stride->degree > 0 && term->coefficient % stride->coefficient != 0)
        return;
    term->coefficient -= times * stride->coefficient;
    *subscript = affine_add(*subscript, quotient.degree ? affine_term(quotient.factors[0], times)
                                                        : affine_constant(times));
}

/* How many steps of dimension D make one of the dimension before; invalid if not affine. */
static struct affine row_length(const struct shape *shape, int d)
{
    struct monomial ratio = shape->strides[d - 1];
    int64_t step = shape->strides[d].coefficient;
    if (!monomial_divide(&ratio, &shape->strides[d]) || ratio.degree > 1 ||
        ratio.coefficient % step)
        return (struct affine){.invalid = true};
    return ratio.degree ? affine_term(ratio.factors[0], ratio.coefficient / step)
                        : affine_constant(ratio.coefficient / step);
}

/* Brings back a SUBSCRIPT that lies wholly in a neighbouring row: i * n + n - 1 - j has come out as
   [i + 1][-1 - j].  False if it does not. */
static bool carry(struct lift *lift, const polyhedron *domain, struct affine *subscript,
                  struct affine length)
{
    int rows = 0;
    if (nest_implies(lift->nest, domain, affine_complement(*subscript)))
        rows = -1;
    else if (nest_implies(lift->nest, domain, affine_subtract(*subscript, length)))
        rows = 1;
    *subscript = affine_add_scaled(*subscript, -rows, length);
    subscript[-1] = affine_offset(subscript[-1], rows);
    return rows != 0;
}

static bool split_address(struct lift *lift, struct access *access, const struct shape *shape,
                          int first)
{
    int last = shape->count - 1;
    for (int d = first; d <= last; d++)
        access->subscripts[d] = affine_constant(0);
    polynomial rest = polynomial_constant(lift->arena, 0);
    each_term (whole, access->address) {
        struct monomial term = *whole;
        for (int d = first; d < last && llabs(term.coefficient) < INT64_MAX / 2; d++)
            take_multiples(lift, &term, &shape->strides[d], &access->subscripts[d]);
        rest =
            polynomial_add_scaled(lift->arena, rest, 1, polynomial_of_monomial(lift->arena, term));
    }
    access->subscripts[last] = lift_affine(lift, rest);
    for (int d = last; d >= first; d--) {
        struct affine *subscript = &access->subscripts[d];
        polynomial value = polynomial_of_affine(lift->arena, *subscript);
        if (lift_affine(lift, value).invalid)
            return false;
        lift_commit(lift, (struct evolution){.value = value}, true);
        for (int rows = 0; rows < FURTHEST_CARRY && d > first && !row_length(shape, d).invalid;
             rows++)
            if (!carry(lift, &access->site->domain, subscript, row_length(shape, d)))
                break;
    }
    return true;
}

static struct affine divide_exactly(struct affine a, int64_t divisor)
{
    each_term (term, &a)
        term->coefficient /= (int32_t)divisor;
    a.constant /= divisor;
    return a;
}

/* Expresses dimension D in the largest unit that divides UNIT and all of its subscripts. */
static int64_t use_largest_unit(const access_list *accesses, int d, int64_t unit, int64_t origin)
{
    vec_each (access, accesses) {
        unit = greatest_common_divisor(unit, (*access)->subscripts[d].constant - origin);
        each_term (term, &(*access)->subscripts[d])
            unit = greatest_common_divisor(unit, term->coefficient);
    }
    vec_each (access, accesses)
        (*access)->subscripts[d] =
            divide_exactly(affine_offset((*access)->subscripts[d], -origin), unit);
    return unit;
}

/* The guard reads the row pointers, so their range must hold none that the source does not read. */
static bool has_exact_rows(struct lift *lift, const struct access *access, int variable)
{
    polyhedron graph = polyhedron_copy(lift->arena, &access->row_site->domain), image;
    variable_list counters = nest_counters_in(lift->nest, &graph);
    polyhedron_add_equality(lift->arena, &graph,
                            affine_subtract(affine_variable(variable), access->subscripts[0]));
    return solver_project_exactly(lift->nest->solver, &graph, &counters, &image);
}

static const struct site *site_of(const struct access *access, int d)
{
    return d == 0 && access->row_site ? access->row_site : access->site;
}

static bool find_range(struct lift *lift, const access_list *accesses, int d, struct range *range)
{
    struct nest *nest = lift->nest;
    int variable = nest_add_counter(nest, "subscript");
    polyhedron_list images = {0};
    for (int i = 0; i < accesses->count; i++) {
        const struct access *access = accesses->items[i];
        const struct site *site = site_of(access, d);
        bool is_new = true;
        for (int j = 0; j < i; j++)
            is_new &= site_of(accesses->items[j], d) != site ||
                      !affine_equal(&accesses->items[j]->subscripts[d], &access->subscripts[d]);
        if (!is_new || nest_is_empty(nest, &site->domain))
            continue;
        if (d == 0 && access->row_site && !has_exact_rows(lift, access, variable))
            return false;
        vec_push(lift->arena, &images,
                 range_image(nest, variable, access->subscripts[d], &site->domain, NULL));
    }
    if (images.count == 0)
        vec_push(lift->arena, &images,
                 range_image(nest, variable, affine_constant(0), &nest->context, NULL));
    return range_of_sets(nest, variable, &images, &nest->context, range, NULL);
}

static bool assume_positive_strides(struct lift *lift, const struct shape *shape)
{
    for (int d = 0; d < shape->count; d++)
        for (int i = 0; i < shape->strides[d].degree; i++)
            if (!lift_assume(lift,
                             affine_offset(affine_variable(shape->strides[d].factors[i]), -1)))
                return false;
    return true;
}

/* Appends the dimensions of ACCESSES to SHAPE.  Their widths are in bytes, and stay so. */
static bool find_shape(struct lift *lift, const access_list *accesses, bool constant_rows,
                       struct shape *shape)
{
    int first = shape->count;
    choose_strides(lift, accesses, constant_rows, shape);
    int64_t unit = 0;
    if (!assume_positive_strides(lift, shape))
        return false;
    vec_each (access, accesses) {
        if (!split_address(lift, *access, shape, first))
            return false;
        unit = greatest_common_divisor(unit, (*access)->width);
    }
    shape->strides[shape->count - 1].coefficient =
        use_largest_unit(accesses, shape->count - 1, unit, 0);
    for (int d = 0; d < shape->count; d++)
        if (!find_range(lift, accesses, d, &shape->ranges[d]))
            return false;
    return true;
}

bool lift_shape_of(struct lift *lift, polynomial value, const polyhedron *domain,
                   struct shape *shape)
{
    struct site site = {.domain = *domain};
    struct access access = {.site = &site, .address = value, .width = 1}, *only = &access;
    return find_shape(lift, &(access_list){&only, 1, 1}, false, shape);
}

/* Whether the guard could never pass. */
static bool rows_must_collide(struct lift *lift, const struct shape *shape, int first)
{
    for (int d = first + 1; d < shape->count; d++) {
        struct affine low, high, length = row_length(shape, d);
        if (!length.invalid && range_simple_bound(&shape->ranges[d], LOWER, &low) &&
            range_simple_bound(&shape->ranges[d], UPPER, &high) &&
            nest_implies(lift->nest, &(polyhedron){0},
                         affine_subtract(affine_subtract(high, low), length)))
            return true;
    }
    return false;
}

static bool shape_array(struct lift *lift, struct array *array, const access_list *accesses)
{
    struct shape *shape = &array->shape;
    int first = array->kind == ARRAY_ROWS;
    if (array->kind == ARRAY_ROWS) {
        array->table_offset = accesses->items[0]->subscripts[0].constant;
        shape->strides[0].coefficient = use_largest_unit(accesses, 0, 0, array->table_offset);
    }
    for (int constant_rows = 1; constant_rows >= 0; constant_rows--) {
        shape->count = first;
        if (!find_shape(lift, accesses, constant_rows, shape))
            return lift_refuse_subscript(lift, accesses->items[0]->location, array->name);
        if (array->written && rows_must_collide(lift, shape, first))
            continue;
        vec_each (access, accesses) {
            (*access)->width /= (int)shape->strides[shape->count - 1].coefficient;
            if ((*access)->width > array->widest_cell)
                array->widest_cell = (*access)->width;
        }
        return true;
    }
    return nest_refuse(lift->nest, accesses->items[0]->location,
                       "the rows of '%s' run into each other; keep each subscript within its row",
                       array->name);
}

/* Fortran's descriptors give the stride of the first dimension as "s ? s : 1". */
static bool is_likely_one(const struct variable *variable)
{
    ir_stmt phi = variable->source == FROM_VALUE ? ir_value_definition(variable->value) : NULL;
    int64_t value = 0;
    if (!phi || ir_stmt_kind(phi) != IR_STMT_PHI ||
        ir_block_predecessor_count(ir_stmt_block(phi)) != 2)
        return false;
    for (int i = 0; i < 2; i++)
        if (ir_value_as_integer(ir_phi_argument(phi, ir_block_predecessor(ir_stmt_block(phi), i)),
                                &value))
            return value == 1 &&
                   ir_loop_header(ir_block_loop(ir_stmt_block(phi))) != ir_stmt_block(phi);
    return false;
}

static void assume_unit_strides(struct lift *lift, struct access *access)
{
    polynomial original = access->address;
    struct monomial stride;
    each_term (term, original) {
        if (!lift_stride_of(lift, term, &stride) || stride.degree != 1 ||
            stride.coefficient != access->width ||
            !is_likely_one(nest_variable(lift->nest, stride.factors[0])))
            continue;
        struct affine excess = affine_offset(affine_variable(stride.factors[0]), -1);
        if (lift_assume(lift, excess) && lift_assume(lift, affine_scale(excess, -1)))
            access->address = polynomial_substitute(lift->arena, access->address, stride.factors[0],
                                                    polynomial_constant(lift->arena, 1));
    }
}

static bool is_stride_in(struct lift *lift, const access_list *accesses, int variable)
{
    struct monomial stride;
    vec_each (access, accesses)
        each_term (term, (*access)->address)
            if (lift_stride_of(lift, term, &stride) && monomial_mentions(&stride, variable))
                return true;
    return false;
}

/* GCC folds i * n + i into i * (n + 1).  Beside a stride of n, that is a diagonal after all. */
static void recover_diagonals(struct lift *lift, const access_list *accesses)
{
    for (int id = 0; id < lift->nest->variables.count; id++) {
        const struct variable *variable = nest_variable(lift->nest, id);
        if (variable->source != FROM_POLYNOMIAL || !is_stride_in(lift, accesses, id))
            continue;
        struct affine definition = polynomial_to_affine(variable->operands[0]);
        if (definition.invalid || definition.count != 1 ||
            !is_stride_in(lift, accesses, definition.terms[0].variable))
            continue;
        vec_each (access, accesses) {
            polynomial address =
                polynomial_substitute(lift->arena, (*access)->address, id, variable->operands[0]);
            (*access)->address = address ? address : (*access)->address;
        }
    }
}

bool lift_subscripts(struct lift *lift)
{
    vec_each (array, &lift->nest->arrays) {
        access_list accesses = {0};
        if ((*array)->shape.count > 0)
            continue;
        vec_each (access, &lift->accesses)
            if (lift_share_places(lift, *array, (*access)->array)) {
                (*access)->width = ir_type_size((*access)->cell.type);
                assume_unit_strides(lift, *access);
                vec_push(lift->arena, &accesses, *access);
            }
        recover_diagonals(lift, &accesses);
        if (accesses.count > 0 && !shape_array(lift, *array, &accesses))
            return false;
        for (int steps = 1; steps < lift->period; steps++) {
            struct array *partner = lift_array_after(lift, *array, steps);
            partner->shape = (*array)->shape;
            partner->table_offset = (*array)->table_offset;
            partner->widest_cell = (*array)->widest_cell;
        }
    }
    return true;
}
