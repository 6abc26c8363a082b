/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The new version of a region: guard, buffers, loops, and the values that leave it. */
#include "emit.h"

ir_value emit_allocation(struct emitter *emitter, ir_value bytes)
{
    int64_t most = pass_param(emitter->nest->pass, PARAM_MAX_HEAP_SIZE) << 20;
    emit_require(emitter, emit_binary(emitter, IR_LESS_EQUAL, bytes, emit_index(emitter, most)));
    ir_value memory = ir_build_allocate(&emitter->builder, bytes);
    emit_require(emitter, emit_binary(emitter, IR_NOT_EQUAL, memory, ir_zero(ir_pointer_type())));
    return memory;
}

/* A buffer's element may be loaded into its register before it has been set.  GCC would warn of
   that, if it could tell where the pointer leads. */
static ir_value disguised(struct emitter *emitter, ir_value buffer)
{
    ir_value variable = ir_new_variable(ir_pointer_type());
    ir_build_assign(&emitter->builder, variable, buffer);
    return ir_build_separate_copy(&emitter->builder, ir_build_read(&emitter->builder, variable));
}

static ir_value aligned(struct emitter *emitter, ir_value bytes)
{
    ir_value raised =
        emit_binary(emitter, IR_ADD, bytes, emit_index(emitter, BUFFER_ALIGNMENT - 1));
    return emit_binary(emitter, IR_AND, raised, emit_index(emitter, -BUFFER_ALIGNMENT));
}

/* All buffers on the heap are one allocation, which is the last thing that can fail. */
static ir_value allocate_heap_buffers(struct emitter *emitter)
{
    struct nest *nest = emitter->nest;
    ir_value *offsets = arena_array(emitter->arena, ir_value, nest->arrays.count), total = NULL;
    for (int i = 0; i < nest->arrays.count; i++) {
        const struct array *buffer = nest->arrays.items[i];
        if (buffer->kind != ARRAY_BUFFER || buffer_is_on_stack(nest, buffer))
            continue;
        offsets[i] = total ? total : emit_index(emitter, 0);
        total = emit_binary(emitter, IR_ADD, total,
                            aligned(emitter, emit_checked_monomial(emitter, buffer->bytes->terms)));
    }
    if (!total)
        return NULL;
    ir_value memory = emit_allocation(
        emitter, emit_binary(emitter, IR_ADD, total, emit_index(emitter, BUFFER_ALIGNMENT)));
    ir_value address = emit_convert(emitter, emitter->index_type, memory);
    ir_value padding = emit_binary(emitter, IR_SUBTRACT, aligned(emitter, address), address);
    for (int i = 0; i < nest->arrays.count; i++)
        if (offsets[i])
            emitter->values[nest->arrays.items[i]->base] = disguised(
                emitter, emit_pointer_add(emitter, memory,
                                          emit_binary(emitter, IR_ADD, padding, offsets[i])));
    return memory;
}

static void emit_body(struct emitter *emitter, const struct lowered *lowered)
{
    struct nest *nest = emitter->nest;
    /* What the new loops spill, the original ones can still keep in registers. */
    for (int id = 0; id < nest->variables.count; id++)
        if (emitter->values[id])
            emitter->values[id] = ir_build_separate_copy(&emitter->builder, emitter->values[id]);
    ir_value heap = allocate_heap_buffers(emitter);
    VEC(ir_value) on_stack = {0};
    vec_each (array, &nest->arrays)
        if (buffer_is_on_stack(nest, *array)) {
            vec_push(emitter->arena, &on_stack,
                     ir_new_stack_buffer((*array)->bytes->terms[0].coefficient, BUFFER_ALIGNMENT));
            emitter->values[(*array)->base] =
                disguised(emitter, ir_object_address(vec_last(&on_stack)));
        }
    emitter->domain_error = ir_new_variable(ir_boolean_type());
    ir_build_assign(&emitter->builder, emitter->domain_error, ir_zero(ir_boolean_type()));
    emit_nodes(emitter, &lowered->nodes);
    emit_end_block(emitter);
    emit_domain_error(emitter);
    if (heap)
        ir_build_free(&emitter->builder, heap);
    vec_each (buffer, &on_stack)
        ir_build_release(&emitter->builder, *buffer);
}

static bool is_original(ir_block block, void *nest)
{
    return pointer_map_get(&((struct nest *)nest)->blocks, block) != NULL;
}

static void end_version(struct emitter *emitter)
{
    struct nest *nest = emitter->nest;
    ir_value *results = arena_array(emitter->arena, ir_value, nest->live_outs.count);
    for (int i = 0; i < nest->live_outs.count; i++) {
        struct array *scalar = nest->live_outs.items[i].scalar;
        if (scalar)
            results[i] = emit_load(
                emitter, &(struct access){.array = scalar, .cell.type = scalar->type}, NULL);
    }
    ir_version_end(&emitter->builder);
    for (int i = 0; i < nest->live_outs.count; i++)
        ir_version_export(&emitter->builder, nest->live_outs.items[i].name, results[i],
                          !nest->failure_rejoins, is_original, nest);
}

void nest_emit(struct nest *nest, const struct lowered *lowered, new_loop_list *loops)
{
    struct arena *arena = arena_create();
    struct emitter emitter = {.nest = nest,
                              .arena = arena,
                              .builder = ir_version_begin(nest->entry, nest->exit),
                              .loops = loops,
                              .index_type = ir_integer_type(64, false),
                              .offset_type = ir_offset_type(),
                              .values = arena_array(arena, ir_value, nest->variables.count),
                              .depths = arena_array(arena, int, nest->variables.count),
                              .jams = {no_jam, no_jam}};
    emitter.builder.location = nest->location;
    emit_guard(&emitter, lowered);
    emit_body(&emitter, lowered);
    end_version(&emitter);
    arena_destroy(arena);
}
