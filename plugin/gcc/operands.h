/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small questions about operands, shared inside the bridge. */
#ifndef WEFT_GCC_OPERANDS_H
#define WEFT_GCC_OPERANDS_H

#include "compat.h"

/* Unlike is_gimple_val, false for a variable of aggregate type. */
inline bool is_value(tree expression)
{
    return TREE_CODE(expression) == SSA_NAME || is_gimple_min_invariant(expression);
}

inline bool copies_bytes(gimple *stmt)
{
    return gimple_call_builtin_p(stmt, BUILT_IN_MEMCPY) ||
           gimple_call_builtin_p(stmt, BUILT_IN_MEMMOVE);
}

/* What a load reads, or a store writes. */
inline tree memory_of(gimple *access)
{
    return gimple_vdef(access) ? gimple_assign_lhs(access) : gimple_assign_rhs1(access);
}

#endif
