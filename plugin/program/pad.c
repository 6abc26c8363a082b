/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Array padding.

       static double a[1024][1024];         static double a[1024][1032];

   Addresses that differ by a multiple of the size of a cache's way fall into one set, so a walk
   down a column of `a` keeps only a few lines in the cache.  Rows that are an odd number of lines
   long reach every set.  Arrays whose sizes are multiples of a way likewise evict each other when a
   loop runs through many of them in step; they get different offsets within the way.

   Every use of the array must be a subscript.  After memcpy(b, a, sizeof a), or with a pointer that
   runs from one row into the next, the program would see the difference. */
#include <inttypes.h>
#include <string.h>

#include "arrays.h"
#include "weft/affine.h"
#include "weft/target.h"

/* The fewest that common first-level caches have. */
enum { CACHE_WAYS = 8 };

struct padding {
    struct array *array;
    int64_t extents[IR_MAX_INDICES];
    const struct visit *walk;  /* down a column, or null */
    const struct visit *clash; /* in step with other arrays, or null */
    int gap;
};

struct padder {
    struct program *program;
    int64_t line, way;
    VEC(struct padding) paddings;
};

static int64_t stride_of(const struct ir_array *shape, const int64_t *extents, int dimension)
{
    int64_t stride = shape->element_bytes;
    for (int i = dimension + 1; i < shape->rank; i++)
        stride *= extents[i];
    return stride;
}

/* Whether a walk along DIMENSION overfills the sets that it reaches, and leaves most unused. */
static bool walk_conflicts(const struct padder *padder, const struct ir_array *shape, int dimension)
{
    int64_t stride = stride_of(shape, shape->extents, dimension);
    int64_t sets = padder->way / greatest_common_divisor(stride, padder->way);
    return 4 * sets * padder->line <= padder->way && shape->extents[dimension] > sets * CACHE_WAYS;
}

/* Makes the stride of DIMENSION an odd number of lines, if a few more elements can. */
static void lengthen(const struct padder *padder, struct padding *padding, int dimension)
{
    const struct ir_array *shape = &padding->array->shape;
    int last = shape->rank - 1;
    int64_t extent = shape->extents[last] + 1;
    while (extent < shape->extents[last] + 2 * padder->line &&
           extent * shape->element_bytes % (2 * padder->line) != padder->line)
        extent++;
    bool is_odd = extent * shape->element_bytes % (2 * padder->line) == padder->line;
    padding->extents[last] = is_odd ? extent : shape->extents[last] + 1;
    for (int i = dimension + 1; i < last; i++)
        padding->extents[i] |= 1;
}

static void plan_rows(const struct padder *padder, struct padding *padding)
{
    const struct ir_array *shape = &padding->array->shape;
    bool is_forced = program_is_forced(padder->program);
    vec_each (visit, &padding->array->visits)
        for (int i = 0; i < shape->rank - 1; i++) {
            bool walks = (*visit)->moving >> i & 1 && !((*visit)->moving >> (shape->rank - 1) & 1);
            if (is_forced || (walks && walk_conflicts(padder, shape, i))) {
                padding->walk = *visit;
                lengthen(padder, padding, i);
            }
        }
}

static bool streams(const struct padder *padder, const struct visit *visit,
                    const struct array *array)
{
    return visit->moving == 1U << (array->shape.rank - 1) &&
           !ir_object_is_local(array->shape.object) &&
           (program_is_forced(padder->program) ||
            (!visit->is_scattered && array->bytes % padder->way == 0));
}

static const struct visit *stream_in(const struct padder *padder, const struct padding *padding,
                                     const void *loop)
{
    vec_each (visit, &padding->array->visits)
        if ((*visit)->loop == loop && streams(padder, *visit, padding->array))
            return *visit;
    return NULL;
}

/* Marks the arrays that run through LOOP in step, if they are too many for a set. */
static void find_clash(struct padder *padder, const void *loop)
{
    int count = 0;
    vec_each (padding, &padder->paddings)
        count += stream_in(padder, padding, loop) != NULL;
    if (count <= (program_is_forced(padder->program) ? 1 : CACHE_WAYS))
        return;
    vec_each (padding, &padder->paddings)
        if (!padding->clash)
            padding->clash = stream_in(padder, padding, loop);
}

static void plan_gaps(struct padder *padder, const struct arrays *arrays)
{
    struct pointer_map seen = {0};
    vec_each (visit, &arrays->visits)
        if ((*visit)->moving && !pointer_map_get(&seen, (*visit)->loop)) {
            pointer_map_put(padder->program->arena, &seen, (*visit)->loop, *visit);
            find_clash(padder, (*visit)->loop);
        }
    int64_t count = 0, placed = 0, sets = padder->way / padder->line;
    vec_each (padding, &padder->paddings)
        count += padding->clash != NULL;
    vec_each (padding, &padder->paddings)
        if (padding->clash)
            padding->gap =
                (int)(placed++ * (count < sets ? sets / count : 1) % sets * padder->line);
}

static bool is_within_budget(const struct padder *padder, const struct padding *padding)
{
    struct program *program = padder->program;
    const struct array *array = padding->array;
    int64_t bytes = stride_of(&array->shape, padding->extents, -1);
    /* A few lines are as nothing, however small the array. */
    return bytes - array->bytes <= padder->way ||
           (double)(bytes - array->bytes) * 100 <=
               (double)array->bytes * (double)program_param(program, PARAM_MAX_PADDING) ||
           program_missed(program, padding->walk->location,
                          "padding would make '%s' too large; raise max-padding", array->name);
}

static void report(struct program *program, const struct padding *padding)
{
    const struct array *array = padding->array;
    int last = array->shape.rank - 1;
    if (padding->walk)
        program_optimized(program, padding->walk->location,
                          "lengthened the rows of '%s' from %" PRId64 " to %" PRId64 " elements",
                          array->name, array->shape.extents[last], padding->extents[last]);
    if (padding->clash)
        program_optimized(program, padding->clash->location,
                          "separated '%s' from the other arrays of this loop: it begins %d bytes "
                          "into a way of the cache",
                          array->name, padding->gap);
    if (pass_dump(program->context))
        fprintf(pass_dump(program->context), "%s: %" PRId64 " bytes become %" PRId64 " after %d\n",
                array->name, array->bytes, stride_of(&array->shape, padding->extents, -1),
                padding->gap);
}

static bool apply(const struct padder *padder, const struct padding *padding)
{
    struct program *program = padder->program;
    if (!(padding->walk || padding->clash) || !array_is_hidden(program, padding->array, "padded") ||
        !is_within_budget(padder, padding) || !pass_claim_rewrite(program->context) ||
        !array_stays_hidden(program, padding->array, "padded"))
        return false;
    report(program, padding);
    int alignment = padding->clash ? (int)padder->way : array_alignment(padding->array);
    struct ir_home home =
        ir_new_padded_home(&padding->array->shape, padding->extents, alignment, padding->gap);
    array_move(program, padding->array, &home, true);
    return true;
}

static bool pad(struct pass_context *context,
                struct arrays (*find)(struct program *program, int64_t least_bytes))
{
    struct program program = program_begin(context, PASS_PAD);
    struct padder padder = {&program, target_line_bytes(), 1, {0}};
    /* An alignment must be a power of two. */
    while (2 * padder.way <= pass_param(context, PARAM_CACHE_WAY_SIZE) || padder.way < padder.line)
        padder.way *= 2;
    struct arrays arrays = find(&program, pass_forced(context) ? 1 : padder.way);
    vec_each (array, &arrays.all) {
        struct padding padding = {.array = *array};
        memcpy(padding.extents, (*array)->shape.extents, sizeof padding.extents);
        plan_rows(&padder, &padding);
        vec_push(program.arena, &padder.paddings, padding);
    }
    plan_gaps(&padder, &arrays);
    bool changed = false;
    vec_each (padding, &padder.paddings)
        changed |= apply(&padder, padding);
    return changed;
}

bool pad_run(struct pass_context *context)
{
    return pad(context, arrays_of_unit);
}

bool pad_locals(struct pass_context *context)
{
    bool changed = pad(context, arrays_of_function);
    if (changed)
        ir_finish_moving_arrays();
    return changed;
}
