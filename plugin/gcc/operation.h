/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Translation between Weft's names for operations and GCC's, shared inside the bridge. */
#ifndef WEFT_GCC_OPERATION_H
#define WEFT_GCC_OPERATION_H

#include "compat.h"

extern "C" {
#include "weft/ir.h"
}

inline tree_code code_of(ir_operation operation)
{
    switch (operation) {
#define OPERATION(id, code, spelling)                                                              \
    case IR_##id:                                                                                  \
        return code;
#include "weft/operations.def"
#undef OPERATION
    default:
        gcc_unreachable();
    }
}

inline ir_operation operation_of(tree_code code)
{
    switch (code) {
#define OPERATION(id, code, spelling)                                                              \
    case code:                                                                                     \
        return IR_##id;
#include "weft/operations.def"
#undef OPERATION
    case CONVERT_EXPR:
        return IR_CONVERT;
    default:
        return IR_UNKNOWN;
    }
}

/* The internal function that does what CALL does, on vectors too; IFN_LAST if there is none. */
inline internal_fn internal_function_of(gimple *call)
{
    if (gimple_call_internal_p(call))
        return gimple_call_internal_fn(call);
    if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL) || gimple_vuse(call))
        return IFN_LAST;
    return associated_internal_fn(gimple_call_fndecl(call));
}

#endif
