/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: where accesses to memory lie, and whether two can meet. */
#include "compat.h"

#include "explow.h"

extern "C" {
#include "weft/rtl.h"
}

rtl_value rtl_address(rtl_value memory)
{
    rtx address = XEXP(memory, 0);
    if (!ADDR_SPACE_GENERIC_P(MEM_ADDR_SPACE(memory)))
        return NULL_RTX;
    poly_int64 size = GET_MODE_SIZE(GET_MODE(memory));
    switch (GET_CODE(address)) {
    case PRE_INC:
        return plus_constant(GET_MODE(address), XEXP(address, 0), size);
    case PRE_DEC:
        return plus_constant(GET_MODE(address), XEXP(address, 0), -size);
    case PRE_MODIFY:
        return XEXP(address, 1);
    case POST_INC:
    case POST_DEC:
    case POST_MODIFY:
        return XEXP(address, 0);
    default:
        return address;
    }
}

/* A store that also reads, as an addition to memory does, is covered: it conflicts with more. */
bool rtl_may_conflict(const rtl_access *first, const rtl_access *second)
{
    if (!second->writes)
        return first->writes && true_dependence(first->memory, VOIDmode, second->memory);
    return first->writes ? output_dependence(first->memory, second->memory)
                         : anti_dependence(first->memory, second->memory);
}

/* The variable, or the dereference of a pointer, that MEMORY is part of. */
static tree object_of(rtx memory)
{
    tree base = MEM_EXPR(memory) ? get_base_address(MEM_EXPR(memory)) : NULL_TREE;
    if (!base || VAR_P(base))
        return base;
    bool is_indirect = TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF;
    return is_indirect && TREE_CODE(TREE_OPERAND(base, 0)) == SSA_NAME ? base : NULL_TREE;
}

/* Only the first clique is that of the function's own parameters.  The others come from inlined
   calls, and say nothing of two iterations of a loop around the call. */
static bool are_restricted_apart(tree a, tree b)
{
    return !VAR_P(a) && !VAR_P(b) && MR_DEPENDENCE_CLIQUE(a) == 1 && MR_DEPENDENCE_CLIQUE(b) == 1 &&
           MR_DEPENDENCE_BASE(a) != MR_DEPENDENCE_BASE(b);
}

/* Variables that share a stack slot are known by a pointer to them all. */
static tree pointer_to(tree object)
{
    if (!VAR_P(object))
        return TREE_OPERAND(object, 0);
    hash_map<tree, tree> *slots = cfun->gimple_df->decls_to_pointers;
    tree *shared = slots ? slots->get(object) : NULL;
    return shared ? *shared : NULL_TREE;
}

/* ao_ref_init_from_ptr_and_size would look at the pointer's definition, which is gone by now. */
static void describe_whole(ao_ref *reference, tree object)
{
    tree pointer = pointer_to(object);
    ao_ref_init(reference, pointer ? NULL_TREE : object);
    if (pointer)
        reference->base = build2(MEM_REF, char_type_node, pointer, null_pointer_node);
}

/* GCC's own queries compare offsets from an SSA name, whose value differs between iterations. */
bool rtl_may_ever_conflict(const rtl_access *first, const rtl_access *second)
{
    rtx a = first->memory, b = second->memory;
    if ((!first->writes && !second->writes) || MEM_READONLY_P(a) || MEM_READONLY_P(b))
        return false;
    if (MEM_ALIAS_SET(a) == ALIAS_SET_MEMORY_BARRIER ||
        MEM_ALIAS_SET(b) == ALIAS_SET_MEMORY_BARRIER)
        return true;
    /* A store may change the type of what it overwrites, so types only tell about loads. */
    if (!second->writes && !alias_sets_conflict_p(MEM_ALIAS_SET(a), MEM_ALIAS_SET(b)))
        return false;
    tree a_object = object_of(a), b_object = object_of(b);
    if (!a_object || !b_object)
        return true;
    ao_ref a_whole, b_whole;
    describe_whole(&a_whole, a_object);
    describe_whole(&b_whole, b_object);
    return !are_restricted_apart(a_object, b_object) &&
           refs_may_alias_p_1(&a_whole, &b_whole, false);
}

int rtl_size(rtl_value memory)
{
    poly_uint16 size = GET_MODE_SIZE(GET_MODE(memory));
    return size.is_constant() ? size.to_constant() : 0;
}
