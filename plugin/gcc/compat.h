/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC's headers, for the whole bridge, and every difference between GCC's versions. */
#ifndef WEFT_GCC_COMPAT_H
#define WEFT_GCC_COMPAT_H

/* GCC has an enum by the name of weft/ir.h's handle.  It is part of no symbol, so it can move. */
#define ir_type gcc_ir_type

/* GCC's headers do not include what they need, so their order matters. */
/* clang-format off */
#define INCLUDE_ALGORITHM

#include "gcc-plugin.h"
#include "bversion.h"
#include "backend.h"
#include "target.h"
#include "rtl.h"
#include "tree.h"
#include "gimple.h"
#include "predict.h"
#include "cfghooks.h"
#include "tree-pass.h"
#include "context.h"
#include "memmodel.h"
#include "tm_p.h"
#include "stringpool.h"
#include "ssa.h"
#include "insn-config.h"
#include "insn-codes.h"
#include "regs.h"
#include "emit-rtl.h"
#include "recog.h"
#include "cgraph.h"
#ifdef WEFT_WITH_FRONT_END
#include "c-family/c-common.h"
#include "c-family/c-pragma.h"
#endif
#include "diagnostic-core.h"
#include "timevar.h"
#include "plugin.h"
#include "dumpfile.h"
#include "tree-pretty-print.h"
#include "gimple-pretty-print.h"
#include "alias.h"
#include "fold-const.h"
#include "stor-layout.h"
#include "calls.h"
#include "attribs.h"
#include "attr-fnspec.h"
#include "asan.h"
#include "builtins.h"
#include "internal-fn.h"
#include "cfganal.h"
#include "cfgloop.h"
#include "cfgloopmanip.h"
#include "tree-eh.h"
#include "gimple-iterator.h"
#include "gimple-walk.h"
#include "gimple-fold.h"
#include "gimplify.h"
#include "gimplify-me.h"
#include "tree-cfg.h"
#include "tree-cfgcleanup.h"
#include "tree-dfa.h"
#include "tree-into-ssa.h"
#include "tree-ssa.h"
#include "tree-ssa-alias.h"
#include "tree-ssa-address.h"
#include "tree-ssa-loop.h"
#include "tree-ssa-loop-manip.h"
#include "tree-ssa-loop-niter.h"
#include "tree-chrec.h"
#include "tree-scalar-evolution.h"
#include "vec-perm-indices.h"
#include "tree-vector-builder.h"
#include "langhooks.h"
#include "varasm.h"
#include "tree-inline.h"
#include "tree-phinodes.h"
#include "tree-ssa-propagate.h"
#include "sreal.h"
#include "except.h"
#include "tree-ssa-loop-ivopts.h"
#include "tree-hash-traits.h"
/* clang-format on */

#undef ir_type

#if BUILDING_GCC_MAJOR < 11
#error "Weft needs GCC 11 or later"
#endif

/* GCC 11's parser of C takes a pragma for the body of the loop or the `if` that it follows. */
inline constexpr bool pragma_can_be_a_body = BUILDING_GCC_MAJOR < 12;

#if BUILDING_GCC_MAJOR >= 12
#define LIFETIME_WARNINGS &warn_use_after_free, &warn_dangling_pointer
#else
#define LIFETIME_WARNINGS
#endif

#if BUILDING_GCC_MAJOR < 12
inline void suppress_warning(tree expression)
{
    TREE_NO_WARNING(expression) = true;
}

inline bool startswith(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}
#endif

/* Anchors are named as in GCC 12.  GCC 11 has other passes in two of their places. */
inline void translate_anchor(const char *&name, int &instance)
{
    if (BUILDING_GCC_MAJOR < 12 && strcmp(name, "ccp") == 0 && instance == 4)
        name = "copyprop", instance = 5;
    else if (BUILDING_GCC_MAJOR < 12 && strcmp(name, "sink") == 0 && instance == 2)
        name = "forwprop", instance = 4;
}

/* What holds of an integer VALUE wherever the function has it. */
inline value_range global_range(tree value)
{
    value_range range(TREE_TYPE(value));
#if BUILDING_GCC_MAJOR >= 12
    get_global_range_query()->range_of_expr(range, value);
#else
    if (TREE_CODE(value) == INTEGER_CST)
        range.set(value, value);
    else if (TREE_CODE(value) == SSA_NAME)
        get_range_info(value, range);
#endif
    return range;
}

/* Whether the callee keeps no copy of the pointer that is its argument INDEX. */
inline bool callee_only_borrows(const gcall *call, unsigned index)
{
    int flags = gimple_call_arg_flags(call, index);
#if BUILDING_GCC_MAJOR >= 12
    return (flags & EAF_UNUSED) ||
           ((flags & EAF_NO_DIRECT_ESCAPE) &&
            (!gimple_call_lhs(call) || (flags & EAF_NOT_RETURNED_DIRECTLY)));
#else
    return flags & (EAF_UNUSED | EAF_NOESCAPE);
#endif
}

/* From tree-ssa-live.h, which needs a header that GCC does not install. */
void remove_unused_locals(void);

/* GCC does not install insn-opinit.h, the list of optabs, so none of the optabs headers can be
   included and no optab can be named.  These queries need no such name.  For movmisalign_optab,
   ask targetm.vectorize.support_vector_misalignment. */
enum optab_subtype { optab_default, optab_scalar, optab_vector };
bool target_supports_op_p(tree type, tree_code code, optab_subtype subtype);
bool expand_vec_cmp_expr_p(tree value_type, tree mask_type, tree_code code);
bool expand_vec_cond_expr_p(tree value_type, tree compared_type, tree_code code);
bool supportable_convert_operation(tree_code code, tree to, tree from, tree_code *used);
bool can_vec_mask_load_store_p(machine_mode mode, machine_mode mask_mode, bool is_load);
bool can_vec_perm_const_p(machine_mode mode, const vec_perm_indices &indices, bool variable = true);

/* Part of every GCC, through libiberty, but declared in no header that plugins get. */
extern "C" char *cplus_demangle_v3(const char *mangled, int options);

#endif
