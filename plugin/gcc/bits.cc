/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/bits.h. */
#include "compat.h"

extern "C" {
#include "weft/bits.h"
#include "weft/edit.h"
}

bool ir_type_has_bits(ir_type type)
{
    return (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) && TYPE_PRECISION(type) <= 64;
}

static ir_bits aligned_bits(uint64_t alignment, uint64_t misalignment)
{
    return pow2p_hwi(alignment) ? ir_bits{misalignment & (alignment - 1), -alignment}
                                : ir_bits{0, UINT64_MAX};
}

static uint64_t extended(const wide_int &bits, tree type)
{
    return TYPE_UNSIGNED(type) ? bits.to_uhwi() : bits.to_shwi();
}

ir_bits ir_value_bits(ir_value value)
{
    tree type = TREE_TYPE(value);
    if (TREE_CODE(value) == INTEGER_CST)
        return {extended(wi::to_wide(value), type), 0};
    if (!POINTER_TYPE_P(type))
        return {0,
                ir_name_number(value) < 0 ? UINT64_MAX : extended(get_nonzero_bits(value), type)};
    unsigned alignment;
    unsigned HOST_WIDE_INT misalignment;
    get_pointer_alignment_1(value, &alignment, &misalignment);
    return aligned_bits(alignment / BITS_PER_UNIT, misalignment / BITS_PER_UNIT);
}

/* ALIGNMENT and MISALIGNMENT are what the user wrote; the second may be missing. */
static ir_bits promised_bits(tree alignment, tree misalignment)
{
    if (!tree_fits_uhwi_p(alignment) || (misalignment && !tree_fits_uhwi_p(misalignment)))
        return aligned_bits(1, 0);
    return aligned_bits(tree_to_uhwi(alignment), misalignment ? tree_to_uhwi(misalignment) : 0);
}

static ir_bits declared_bits(gimple *call)
{
    tree type = gimple_call_fntype(call);
    tree attributes = type ? TYPE_ATTRIBUTES(type) : NULL_TREE;
    if (tree promise = lookup_attribute("assume_aligned", attributes)) {
        tree first = TREE_VALUE(promise), second = TREE_CHAIN(first);
        return promised_bits(TREE_VALUE(first), second ? TREE_VALUE(second) : NULL_TREE);
    }
    tree promise = lookup_attribute("alloc_align", attributes);
    tree position = promise ? TREE_VALUE(TREE_VALUE(promise)) : NULL_TREE;
    if (tree_fits_uhwi_p(position) && tree_to_uhwi(position) - 1 < gimple_call_num_args(call))
        return promised_bits(gimple_call_arg(call, tree_to_uhwi(position) - 1), NULL_TREE);
    return aligned_bits(1, 0);
}

ir_bits ir_call_bits(ir_stmt call)
{
    switch (gimple_call_combined_fn(call)) {
    case CFN_BUILT_IN_MALLOC:
    case CFN_BUILT_IN_CALLOC:
    case CFN_BUILT_IN_REALLOC:
        return aligned_bits(MALLOC_ABI_ALIGNMENT / BITS_PER_UNIT, 0);
    case CFN_BUILT_IN_ALLOCA_WITH_ALIGN:
        return aligned_bits(TREE_INT_CST_LOW(gimple_call_arg(call, 1)) / BITS_PER_UNIT, 0);
    case CFN_BUILT_IN_ALIGNED_ALLOC:
        return promised_bits(gimple_call_arg(call, 0), NULL_TREE);
    case CFN_BUILT_IN_ASSUME_ALIGNED:
        return promised_bits(gimple_call_arg(call, 1),
                             gimple_call_num_args(call) > 2 ? gimple_call_arg(call, 2) : NULL_TREE);
    default:
        return declared_bits(call);
    }
}

void ir_record_bits(ir_value name, ir_bits bits)
{
    tree type = TREE_TYPE(name);
    if (POINTER_TYPE_P(type)) {
        unsigned alignment = least_bit_hwi(bits.unknown | MAX_OFILE_ALIGNMENT / BITS_PER_UNIT);
        if (alignment > 1)
            set_ptr_info_alignment(get_ptr_info(name), alignment, bits.value & (alignment - 1));
    } else {
        wide_int nonzero = wi::uhwi(bits.value | bits.unknown, TYPE_PRECISION(type));
        set_nonzero_bits(name, nonzero & get_nonzero_bits(name));
    }
}
