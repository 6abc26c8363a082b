/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Memory of our own, for packed copies and expanded scalars: its size, and where it comes from. */
#include "lower.h"

#include "weft/target.h"

static bool is_better_window(const struct window *a, const struct window *b)
{
    if (b->extent.invalid || affine_is_constant(&a->extent) != affine_is_constant(&b->extent))
        return b->extent.invalid || affine_is_constant(&a->extent);
    return affine_is_constant(&a->extent) && a->extent.constant < b->extent.constant;
}

static void improve_window(struct nest *nest, const polyhedron *subscripts,
                           const polyhedron_list *domains, const variable_list *kept,
                           struct window *best)
{
    int variable = nest_add_counter(nest, "subscript");
    polyhedron_list images = {0};
    for (int i = 0; i < domains->count; i++)
        vec_push(nest->arena, &images,
                 range_image(nest, variable, subscripts->items[i], &domains->items[i], kept));
    struct range range;
    range_of_sets(nest, variable, &images, &nest->context, &range, NULL);
    vec_each (lower, &range.common)
        vec_each (upper, &range.common) {
            /* For 4 * i <= n there is room for n + 1, since an extent cannot hold a division. */
            int64_t step = -affine_coefficient(upper, variable);
            struct window window = {affine_scale(affine_without(*lower, variable), -1),
                                    affine_offset(affine_add_scaled(*upper, step, *lower), 1)};
            if (step > 0 && affine_coefficient(lower, variable) == 1 && !window.extent.invalid &&
                !nest_mentions_counter(nest, &window.extent) && is_better_window(&window, best))
                *best = window;
        }
}

bool buffer_find_window(struct nest *nest, const polyhedron *subscripts,
                        const polyhedron_list *domains, const variable_list *kept,
                        struct window *window)
{
    window->extent.invalid = true;
    improve_window(nest, subscripts, domains, kept, window);
    if (window->extent.invalid)
        improve_window(nest, subscripts, domains, NULL, window);
    return !window->extent.invalid;
}

bool buffer_has_heap(const struct nest *nest)
{
    return target_is_hosted() && pass_param(nest->pass, PARAM_MAX_HEAP_SIZE) > 0;
}

double buffer_limit(const struct nest *nest)
{
    double stack = 1024.0 * (double)pass_param(nest->pass, PARAM_MAX_STACK_SIZE);
    return buffer_has_heap(nest)
               ? 1024.0 * 1024 * (double)pass_param(nest->pass, PARAM_MAX_HEAP_SIZE)
               : stack;
}

static polynomial as_factor(struct nest *nest, struct affine extent)
{
    if (affine_is_constant(&extent))
        return polynomial_constant(nest->arena, extent.constant);
    struct variable variable = {.kind = VARIABLE_PARAMETER,
                                .source = FROM_POLYNOMIAL,
                                .type = ir_integer_type(64, false),
                                .operands = {polynomial_of_affine(nest->arena, extent)},
                                .used = true};
    int id = nest_add_variable(nest, variable);
    polyhedron_add(nest->arena, &nest->limits, affine_offset(affine_variable(id), -1));
    return polynomial_variable(nest->arena, id);
}

struct array *buffer_new(struct nest *nest, const char *name, ir_type type,
                         const polyhedron *extents)
{
    struct array *buffer = arena_new(nest->arena, struct array);
    *buffer = (struct array){.kind = ARRAY_BUFFER,
                             .name = name,
                             .shape.count = extents->count,
                             .widest_cell = 1,
                             .type = type,
                             .bytes = polynomial_constant(nest->arena, ir_type_size(type)),
                             .written = true};
    for (int d = extents->count - 1; d >= 0; d--) {
        buffer->shape.strides[d] = buffer->bytes->terms[0];
        buffer->bytes =
            polynomial_multiply(nest->arena, buffer->bytes, as_factor(nest, extents->items[d]));
        if (!buffer->bytes || buffer->bytes->count != 1 || buffer->bytes->terms[0].coefficient < 0)
            return NULL;
    }
    if (buffer_has_heap(nest) && (double)buffer->bytes->terms[0].coefficient > buffer_limit(nest)) {
        nest_refuse(nest, 0, "a buffer for '%s' would be too large; raise max-heap-size", name);
        return NULL;
    }
    buffer->base = nest_add_variable(nest, (struct variable){.kind = VARIABLE_POINTER,
                                                             .source = FROM_ALLOCATION,
                                                             .name = name,
                                                             .type = ir_pointer_type()});
    vec_push(nest->arena, &nest->arrays, buffer);
    return buffer;
}

void buffer_redirect(struct access *access, struct array *buffer)
{
    int size = ir_type_size(buffer->type);
    access->array = buffer;
    access->cell = (struct ir_cell){buffer->type, NULL, size & -size & (2 * BUFFER_ALIGNMENT - 1)};
    access->width = 1;
}

/* Buffers get the stack in the order in which they were made, for as long as it lasts. */
bool buffer_is_on_stack(const struct nest *nest, const struct array *buffer)
{
    int64_t left = pass_param(nest->pass, PARAM_MAX_STACK_SIZE) * 1024;
    vec_each (array, &nest->arrays) {
        int64_t bytes = 0;
        if ((*array)->kind != ARRAY_BUFFER || !polynomial_is_constant((*array)->bytes, &bytes) ||
            bytes > left)
            continue;
        if (*array == buffer)
            return true;
        left -= bytes;
    }
    return false;
}
