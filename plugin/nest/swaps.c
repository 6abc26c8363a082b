/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pointers that change places in each iteration of a loop.

       for (t = 0; t < n; t++) {             for (t = 0; 2 * t < n; t++) {
           sweep(u, v);                          sweep(u, v);
           swap(u, v);                           if (2 * t + 1 < n) sweep(v, u);
       }                                     }

   The region is lifted as if every iteration were an even one, with one shape for both arrays.  At
   the very end, each statement of the loop gets its copy for the odd ones. */
#include "lift.h"

static ir_stmt partner_of(const struct lift_loop *loop, ir_stmt phi)
{
    ir_edge back = ir_loop_back_edge(loop->loop);
    ir_stmt other = ir_value_definition(ir_phi_argument(phi, back));
    bool swaps = other && other != phi && ir_stmt_kind(other) == IR_STMT_PHI &&
                 ir_stmt_block(other) == loop->header->block &&
                 ir_phi_argument(other, back) == ir_stmt_result(phi);
    return swaps ? other : NULL;
}

bool lift_find_swap(struct lift *lift, struct lift_loop *loop, ir_stmt phi)
{
    struct swap swap = {loop, {phi, partner_of(loop, phi)}, {0}};
    struct evolution starts[2];
    if (!swap.phis[1] || ir_type_kind(ir_value_type(ir_stmt_result(phi))) != IR_POINTER ||
        loop->first.invalid || !affine_is_constant(&loop->first) ||
        (lift->swaps.count > 0 && lift->swaps.items[0].loop != loop))
        return false;
    for (int i = 0; i < 2; i++) {
        starts[i] = lift_evolution(lift, ir_phi_argument(swap.phis[i], ir_loop_entry(loop->loop)),
                                   &loop->outside);
        if (!lift_is_invariant(lift, starts[i].value))
            return false;
    }
    for (int i = 0; i < 2; i++) {
        ir_value name = ir_stmt_result(swap.phis[i]);
        swap.pointers[i] =
            nest_add_variable(lift->nest, (struct variable){.kind = VARIABLE_POINTER,
                                                            .source = FROM_SWAP,
                                                            .name = lift_describe(lift, name),
                                                            .type = ir_pointer_type(),
                                                            .operands = {starts[i].value}});
        lift_remember(lift, name,
                      (struct evolution){polynomial_variable(lift->arena, swap.pointers[i]), true,
                                         lift_both_needs(lift, starts[0].needs, starts[1].needs)});
    }
    vec_push(lift->arena, &lift->swaps, swap);
    return true;
}

bool lift_is_swapped(const struct lift *lift, polynomial value)
{
    vec_each (swap, &lift->swaps)
        if (value && (polynomial_mentions(value, swap->pointers[0]) ||
                      polynomial_mentions(value, swap->pointers[1])))
            return true;
    return false;
}

int lift_swapped_with(const struct lift *lift, int pointer)
{
    vec_each (swap, &lift->swaps)
        for (int i = 0; i < 2; i++)
            if (swap->pointers[i] == pointer)
                return swap->pointers[!i];
    return NO_VARIABLE;
}

struct array *lift_partner(const struct lift *lift, const struct array *array)
{
    int base = lift_swapped_with(lift, array->base);
    vec_each (other, &lift->nest->arrays)
        if (base != NO_VARIABLE && (*other)->base == base && (*other)->kind == array->kind)
            return *other;
    return NULL;
}

/* The guard inspects the same rows of both tables, so the first two iterations must read them all.
 */
static bool reads_rows_at_once(struct lift *lift, const struct access *access,
                               const struct lift_loop *loop)
{
    int counter = loop->source.counter;
    vec_each (bound, &loop->continues) {
        struct affine twice = affine_substitute(*bound, counter, affine_constant(1));
        if (!nest_mentions_counter(lift->nest, &twice))
            lift_assume(lift, twice);
    }
    if (affine_coefficient(&access->subscripts[0], counter) != 0)
        return false;
    polyhedron first =
        polyhedron_substitute(lift->arena, &access->row_site->domain, counter, affine_constant(0));
    polyhedron second =
        polyhedron_substitute(lift->arena, &access->row_site->domain, counter, affine_constant(1));
    polyhedron known =
        polyhedron_intersect(lift->arena, &access->row_site->domain, &lift->nest->context);
    return solver_is_subset(lift->nest->solver, &known, &first) &&
           solver_is_subset(lift->nest->solver, &known, &second);
}

bool lift_check_swaps(struct lift *lift)
{
    if (lift->swaps.count == 0)
        return true;
    const struct lift_loop *loop = lift->swaps.items[0].loop;
    const char *culprit = NULL;
    vec_each (each, &lift->nest->variables)
        if ((*each)->used && (*each)->kind != VARIABLE_ROW &&
            (lift_is_swapped(lift, (*each)->operands[0]) ||
             lift_is_swapped(lift, (*each)->operands[1])))
            culprit = (*each)->name ? (*each)->name : "a pointer";
    vec_each (access, &lift->accesses)
        if ((*access)->row_site && lift_partner(lift, (*access)->array) &&
            !reads_rows_at_once(lift, *access, loop))
            culprit = (*access)->array->name;
    return !culprit ||
           nest_refuse(
               lift->nest, loop->source.location,
               "'%s' is read through pointers that the loop swaps; copy it to a local variable",
               culprit);
}

/* Makes the statements of the even or of the odd iterations. */
struct copier {
    struct lift *lift;
    struct source_loop *loop;
    int parity;
    struct pointer_map copies; /* of loops, scalars and expressions */
};

static struct source_loop *copy_loop(struct copier *copier, struct source_loop *loop)
{
    if (loop->depth <= copier->loop->depth || copier->parity == 0)
        return loop;
    struct source_loop *copy = pointer_map_get(&copier->copies, loop);
    if (!copy) {
        struct nest *nest = copier->lift->nest;
        copy = arena_copy(nest->arena, loop, sizeof *loop);
        copy->parent = copy_loop(copier, loop->parent);
        copy->counter = nest_add_counter(nest, nest_variable(nest, loop->counter)->name);
        pointer_map_put(nest->arena, &copier->copies, loop, copy);
    }
    return copy;
}

/* What the counter of LOOP becomes. */
static struct affine new_counter(struct copier *copier, struct source_loop *loop)
{
    return loop == copier->loop ? affine_offset(affine_term(loop->counter, 2), copier->parity)
                                : affine_variable(copy_loop(copier, loop)->counter);
}

static struct affine copy_affine(struct copier *copier, struct affine function,
                                 struct source_loop *inner)
{
    for (; inner != copier->loop->parent; inner = inner->parent)
        function = affine_substitute(function, inner->counter, new_counter(copier, inner));
    return function;
}

static struct array *copy_array(struct copier *copier, struct array *array)
{
    struct lift *lift = copier->lift;
    if (copier->parity == 0)
        return array;
    if (array->kind != ARRAY_SCALAR || array->shape.count < copier->loop->depth)
        return lift_partner(lift, array) ? lift_partner(lift, array) : array;
    struct array *copy = pointer_map_get(&copier->copies, array);
    if (!copy) {
        copy = arena_copy(lift->arena, array, sizeof *array);
        vec_push(lift->arena, &lift->nest->arrays, copy);
        pointer_map_put(lift->arena, &copier->copies, array, copy);
    }
    return copy;
}

static struct access *copy_access(struct copier *copier, const struct access *access,
                                  struct source_loop *inner)
{
    if (!access)
        return NULL;
    struct access *copy = arena_copy(copier->lift->arena, access, sizeof *access);
    copy->array = copy_array(copier, access->array);
    /* Each parity has its own scalars, so they need not be told apart by their subscripts. */
    for (int d = 0; d < access->array->shape.count; d++)
        if (access->array->kind != ARRAY_SCALAR || d + 1 != copier->loop->depth)
            copy->subscripts[d] = copy_affine(copier, access->subscripts[d], inner);
    return copy;
}

static struct expression *copy_expression(struct copier *copier, struct expression *node,
                                          struct source_loop *inner, struct pointer_map *done)
{
    struct arena *arena = copier->lift->arena;
    struct expression *copy = node ? pointer_map_get(done, node) : NULL;
    if (copy || !node)
        return copy;
    copy = arena_copy(arena, node, sizeof *node);
    for (int i = 0; i < node->count; i++)
        copy->operands[i] = copy_expression(copier, node->operands[i], inner, done);
    copy->access = copy_access(copier, node->access, inner);
    if (node->test) {
        struct affine test = copy_affine(copier, *node->test, inner);
        copy->test = arena_copy(arena, &test, sizeof test);
    }
    for (struct source_loop *loop = inner; node->index && loop != copier->loop->parent;
         loop = loop->parent)
        copy->index = polynomial_substitute(arena, copy->index, loop->counter,
                                            polynomial_of_affine(arena, new_counter(copier, loop)));
    if (node->index && !copy->index)
        nest_refuse(copier->lift->nest, 0, "the bounds of the new loops are too complex");
    pointer_map_put(arena, done, node, copy);
    return copy;
}

static struct statement *copy_statement(struct copier *copier, const struct statement *source)
{
    struct arena *arena = copier->lift->arena;
    struct statement *copy = arena_copy(arena, source, sizeof *source);
    struct pointer_map done = {0};
    copy->loop = copy_loop(copier, source->loop);
    copy->domain = (polyhedron){0};
    vec_each (constraint, &source->domain)
        polyhedron_add(arena, &copy->domain, copy_affine(copier, *constraint, source->loop));
    copy->predicate = copy_expression(copier, source->predicate, source->loop, &done);
    copy->value = copy_expression(copier, source->value, source->loop, &done);
    copy->target = copy_access(copier, source->target, source->loop);
    copy->errno_write = copy_access(copier, source->errno_write, source->loop);
    return copy;
}

void lift_unroll_swaps(struct lift *lift)
{
    if (lift->swaps.count == 0)
        return;
    struct nest *nest = lift->nest;
    struct source_loop *loop = &lift->swaps.items[0].loop->source;
    __typeof__(nest->statements) result = {0}, odd = {0};
    struct copier copiers[2] = {{lift, loop, 0, {0}}, {lift, loop, 1, {0}}};
    for (int i = 0; i <= nest->statements.count; i++) {
        struct statement *statement = i < nest->statements.count ? nest->statements.items[i] : NULL;
        if (statement && source_encloses(loop, statement->loop)) {
            vec_push(lift->arena, &result, copy_statement(&copiers[0], statement));
            vec_push(lift->arena, &odd, copy_statement(&copiers[1], statement));
            continue;
        }
        vec_each (copy, &odd)
            vec_push(lift->arena, &result, *copy);
        odd.count = 0;
        if (statement)
            vec_push(lift->arena, &result, statement);
    }
    nest->statements = result;
}
