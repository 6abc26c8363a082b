/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/build.h: loads, stores and storage. */
#include "builder.h"

ir_value ir_object_address(ir_value object)
{
    mark_addressable(object);
    return build_fold_addr_expr(object);
}

ir_value ir_new_stack_buffer(int64_t bytes, int alignment)
{
    tree buffer = create_tmp_var(build_array_type_nelts(char_type_node, bytes));
    SET_DECL_ALIGN(buffer, alignment * BITS_PER_UNIT);
    DECL_USER_ALIGN(buffer) = 1;
    suppress_warning(buffer);
    return buffer;
}

void ir_build_release(ir_builder *builder, ir_value buffer)
{
    append(builder, gimple_build_assign(buffer, build_clobber(TREE_TYPE(buffer))));
}

template <typename... Arguments>
static tree call_builtin(ir_builder *builder, built_in_function function, tree type,
                         Arguments... arguments)
{
    tree callee = builtin_decl_explicit(function);
    return append_call(
        builder, gimple_build_call(callee, sizeof...(arguments), unshare_expr(arguments)...), type);
}

/* Where errno lives; its address is null unless the C library is one that we know. */
static ir_place errno_place(ir_builder *builder)
{
    ir_place place = {NULL_TREE, 0, {integer_type_node, NULL_TREE, 4}, 1};
#ifdef OPTION_GLIBC
    if (OPTION_GLIBC || OPTION_MUSL) {
        tree type = build_function_type_list(ptr_type_node, NULL_TREE);
        tree locate = build_fn_decl("__errno_location", type);
        place.address = append_call(builder, gimple_build_call(locate, 0), ptr_type_node);
    }
#endif
    return place;
}

ir_value ir_build_allocate(ir_builder *builder, ir_value bytes)
{
    ir_place error = errno_place(builder);
    tree saved = error.address ? ir_build_load(builder, &error, NULL_TREE) : NULL_TREE;
    tree memory = call_builtin(builder, BUILT_IN_MALLOC, ptr_type_node,
                               operate(builder, IR_CONVERT, size_type_node, bytes));
    if (saved)
        ir_build_store(builder, &error, saved, NULL_TREE);
    return memory;
}

void ir_build_free(ir_builder *builder, ir_value memory)
{
    call_builtin(builder, BUILT_IN_FREE, NULL_TREE, memory);
}

static tree alias_type(const ir_place *place)
{
    return place->cell.alias_type ? place->cell.alias_type : build_pointer_type(char_type_node);
}

static tree memory_at(const ir_place *place)
{
    tree type = build_aligned_type(ir_vector_type(place->cell.type, place->lanes),
                                   place->cell.alignment * BITS_PER_UNIT);
    tree memory = fold_build2(MEM_REF, type, unshare_expr(place->address),
                              build_int_cst(alias_type(place), place->offset));
    suppress_warning(memory);
    return memory;
}

static gcall *masked_access(ir_builder *builder, const ir_place *place, tree mask, tree stored)
{
    tree type = ir_vector_type(place->cell.type, place->lanes);
    tree address =
        operate(builder, IR_POINTER_ADD, ptr_type_node, place->address, size_int(place->offset));
    tree alignment = build_int_cst(alias_type(place), place->cell.alignment * BITS_PER_UNIT);
    mask = convert_mask(builder, ir_mask_type(type), mask);
    address = unshare_expr(address);
    return stored ? gimple_build_call_internal(IFN_MASK_STORE, 4, address, alignment, mask, stored)
                  : gimple_build_call_internal(IFN_MASK_LOAD, 3, address, alignment, mask);
}

ir_value ir_build_load(ir_builder *builder, const ir_place *place, ir_value mask)
{
    if (!mask)
        return append_value(builder, memory_at(place));
    return append_call(builder, masked_access(builder, place, mask, NULL_TREE),
                       ir_vector_type(place->cell.type, place->lanes));
}

void ir_build_store(ir_builder *builder, const ir_place *place, ir_value value, ir_value mask)
{
    if (mask)
        append_call(builder, masked_access(builder, place, mask, value), NULL_TREE);
    else
        append(builder, gimple_build_assign(memory_at(place), unshare_expr(value)));
}

void ir_build_prefetch(ir_builder *builder, ir_value address, bool for_writing)
{
    call_builtin(builder, BUILT_IN_PREFETCH, NULL_TREE, address,
                 build_int_cst(integer_type_node, for_writing));
}

void ir_build_memset(ir_builder *builder, ir_value to, ir_value byte, ir_value bytes)
{
    call_builtin(builder, BUILT_IN_MEMSET, NULL_TREE, to,
                 operate(builder, IR_CONVERT, integer_type_node, byte),
                 operate(builder, IR_CONVERT, size_type_node, bytes));
}

void ir_build_memcpy(ir_builder *builder, ir_value to, ir_value from, ir_value bytes,
                     bool may_overlap)
{
    call_builtin(builder, may_overlap ? BUILT_IN_MEMMOVE : BUILT_IN_MEMCPY, NULL_TREE, to, from,
                 operate(builder, IR_CONVERT, size_type_node, bytes));
}

static void build_mark(ir_builder *builder, const char *text)
{
    gasm *mark = gimple_build_asm_vec(text, NULL, NULL, NULL, NULL);
    gimple_asm_set_volatile(mark, true);
    append(builder, mark);
}

void ir_build_opaque_mark(ir_builder *builder)
{
    build_mark(builder, "");
}

void ir_build_failure_mark(ir_builder *builder)
{
    build_mark(builder, failure_mark);
}
