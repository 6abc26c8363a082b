/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prefetching of indirect accesses, which the model has no subscripts for.

       for (i)                          for (i) { prefetch(&a[index[i + 16 < n ? i + 16 : i]]);
           s += a[index[i]];                      s += a[index[i]]; }

   A prefetch never faults, but loading the index ahead can.  So the loop must be sure to load that
   index itself: in every iteration, with a known count and no way out before the end.  An index
   that the loop later overwrites only costs a useless prefetch. */
#include "indirect.h"

#include "weft/arithmetic.h"
#include "weft/edit.h"
#include "weft/stream.h"

enum { MAX_CHAIN = 8 };

/* An access, and the load of the index that its address is computed from. */
struct indirection {
    ir_loop loop;
    ir_stmt access, index_load;
    struct ir_reference reference;
    int64_t step; /* of the index's address */
};

static bool is_invariant(ir_loop loop, ir_value value)
{
    ir_stmt definition = ir_value_definition(value);
    return !definition || !ir_loop_contains(loop, ir_stmt_block(definition));
}

static bool may_overflow(enum ir_operation operation)
{
    return operation == IR_ADD || operation == IR_SUBTRACT || operation == IR_MULTIPLY;
}

static bool is_address_arithmetic(enum ir_operation operation)
{
    return may_overflow(operation) || operation == IR_CONVERT || operation == IR_POINTER_ADD ||
           operation == IR_AND || operation == IR_SHIFT_LEFT || operation == IR_SHIFT_RIGHT;
}

/* Whether VALUE comes from invariants and one load, which is then noted, by harmless arithmetic. */
static bool trace(struct indirection *found, ir_value value, int depth)
{
    if (is_invariant(found->loop, value))
        return true;
    ir_stmt definition = ir_value_definition(value);
    enum ir_type_kind kind = ir_type_kind(ir_value_type(value));
    if (depth == MAX_CHAIN || (kind != IR_INTEGER && kind != IR_POINTER))
        return false;
    if (ir_stmt_kind(definition) == IR_STMT_LOAD) {
        bool is_only = !found->index_load || found->index_load == definition;
        found->index_load = definition;
        return is_only;
    }
    if (ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    struct ir_computation computation = ir_stmt_computation(definition);
    bool is_traced = is_address_arithmetic(computation.operation);
    for (int i = 0; i < computation.count; i++)
        is_traced = is_traced && trace(found, computation.operands[i], depth + 1);
    return is_traced;
}

static bool find_indirection(struct indirection *found)
{
    struct ir_reference *reference = &found->reference, index;
    if (ir_stmt_is_volatile(found->access) || !ir_stmt_reference(found->access, reference) ||
        !(reference->base_is_object || trace(found, reference->base, 0)))
        return false;
    for (int i = 0; i < reference->index_count; i++) {
        const struct ir_index *part = &reference->indices[i];
        if (!trace(found, part->index, 0) || !is_invariant(found->loop, part->low) ||
            !is_invariant(found->loop, part->stride))
            return false;
    }
    return found->index_load && !ir_stmt_is_volatile(found->index_load) &&
           ir_stmt_reference(found->index_load, &index) &&
           ir_stream_step(found->loop, found->index_load, &found->step) && found->step != 0;
}

static ir_value advanced(struct ir_builder *builder, ir_value pointer, ir_value bytes)
{
    return ir_build_operation(builder, ir_pointer_type(),
                              &(struct ir_computation){IR_POINTER_ADD, 2, {pointer, bytes}});
}

static ir_value as_offset(struct ir_builder *builder, ir_value value)
{
    return ir_build_convert(builder, ir_offset_type(), value);
}

/* VALUE as it will be when the load gives INDEX, in arithmetic that may wrap. */
static ir_value replay(struct ir_builder *builder, const struct indirection *found, ir_value value,
                       ir_value index)
{
    if (is_invariant(found->loop, value))
        return value;
    if (ir_value_definition(value) == found->index_load)
        return index;
    struct ir_computation computation = ir_stmt_computation(ir_value_definition(value));
    ir_type type = ir_value_type(value);
    bool wraps = may_overflow(computation.operation);
    ir_type working = wraps ? ir_integer_type(ir_type_precision(type), true) : type;
    for (int i = 0; i < computation.count; i++) {
        computation.operands[i] = replay(builder, found, computation.operands[i], index);
        if (wraps)
            computation.operands[i] = ir_build_convert(builder, working, computation.operands[i]);
    }
    return ir_build_convert(builder, type, ir_build_operation(builder, working, &computation));
}

static ir_value load_index_ahead(struct ir_builder *builder, const struct indirection *found,
                                 long distance)
{
    ir_type offset = ir_offset_type();
    struct ir_reference reference;
    ir_stmt_reference(found->index_load, &reference);
    ir_value here = ir_stream_address(builder, found->index_load);
    ir_value ends[] = {as_offset(builder, here), ir_stream_end(found->loop, found->index_load)};
    ir_value left =
        ir_build_binary(builder, IR_SUBTRACT, ends[found->step > 0], ends[found->step < 0]);
    int64_t lead = distance * found->step;
    ir_value is_reached =
        ir_build_binary(builder, IR_GREATER, left, ir_integer(offset, lead < 0 ? -lead : lead));
    ir_value bytes =
        ir_build_select(builder, is_reached, ir_integer(offset, lead), ir_zero(offset));
    struct ir_place place = {advanced(builder, here, bytes), 0, reference.cell, 1};
    return ir_build_load(builder, &place, NULL);
}

static void prefetch(const struct indirection *found, long distance)
{
    struct ir_builder builder = ir_builder_before(found->access);
    const struct ir_reference *reference = &found->reference;
    ir_type offset = ir_offset_type();
    ir_value index = load_index_ahead(&builder, found, distance),
             bytes = ir_integer(offset, reference->offset);
    for (int i = 0; i < reference->index_count; i++) {
        const struct ir_index *part = &reference->indices[i];
        ir_value future = as_offset(&builder, replay(&builder, found, part->index, index));
        ir_value steps =
            ir_build_binary(&builder, IR_SUBTRACT, future, as_offset(&builder, part->low));
        ir_value stride = ir_build_binary(&builder, IR_MULTIPLY, as_offset(&builder, part->stride),
                                          ir_integer(offset, part->scale));
        bytes = ir_build_binary(&builder, IR_ADD,
                                ir_build_binary(&builder, IR_MULTIPLY, steps, stride), bytes);
    }
    ir_value base = reference->base_is_object ? ir_object_address(reference->base)
                                              : replay(&builder, found, reference->base, index);
    ir_build_prefetch(&builder, advanced(&builder, base, bytes),
                      ir_stmt_kind(found->access) == IR_STMT_STORE);
}

/* Lists the loads and stores; false if LOOP might end other than by its exit test. */
static bool scan(struct arena *arena, ir_loop loop, ir_stmt_list *accesses)
{
    ir_block_list blocks = ir_loop_blocks(arena, loop);
    bool runs_to_end = ir_loop_exit(loop) != NULL;
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            enum ir_stmt_kind kind = ir_stmt_kind(stmt);
            if (kind == IR_STMT_LOAD || kind == IR_STMT_STORE)
                vec_push(arena, accesses, stmt);
            runs_to_end &= kind != IR_STMT_ASM && !ir_stmt_may_throw(stmt) &&
                           (kind != IR_STMT_CALL || ir_call_effect(stmt) <= IR_CALL_SETS_ERRNO);
        }
    return runs_to_end;
}

static bool same_target(const struct indirection *a, const struct indirection *b)
{
    return a->index_load == b->index_load && a->reference.base == b->reference.base;
}

static bool prefetch_in_loop(struct pass_context *pass, ir_loop loop)
{
    if (ir_loop_is_cold(loop) ||
        ir_loop_block_count(loop) > pass_param(pass, PARAM_MAX_REGION_SIZE))
        return false;
    ir_stmt_list accesses = {0};
    bool runs_to_end = scan(pass_arena(pass), loop, &accesses);
    struct indirection previous = {0};
    long distance = pass_param(pass, PARAM_PREFETCH_DISTANCE);
    vec_each (access, &accesses) {
        struct indirection found = {.loop = loop, .access = *access};
        if (!find_indirection(&found) || same_target(&found, &previous))
            continue;
        ir_location where = ir_stmt_location(*access);
        if (!runs_to_end || !ir_stream_is_counted(loop, found.index_load)) {
            remark_missed(
                where, pass_name(PASS_PREFETCH),
                "not prefetched: the loop is not certain to read the index that far ahead");
            break;
        }
        if (!pass_claim_rewrite(pass))
            break;
        prefetch(&found, distance);
        remark_optimized(where, pass_name(PASS_PREFETCH),
                         arena_format(pass_arena(pass),
                                      "prefetched an indirect access, %ld iterations ahead",
                                      distance));
        previous = found;
    }
    return previous.access != NULL;
}

static bool prefetch_within(struct pass_context *pass, ir_loop parent)
{
    ir_loop_list children = ir_loop_children(pass_arena(pass), parent);
    bool changed = false;
    vec_each (loop, &children)
        changed |= ir_loop_first_child(*loop)
                       ? prefetch_within(pass, *loop)
                       : pass_for_loop(pass, PASS_PREFETCH, *loop) &&
                             prefetch_in_loop(pass_in_loop(pass, *loop), *loop);
    return changed;
}

bool prefetch_indirect(struct pass_context *pass)
{
    ir_loops_begin();
    bool changed = prefetch_within(pass, ir_root_loop());
    ir_loops_end(changed);
    return changed;
}
