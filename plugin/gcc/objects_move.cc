/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/objects.h: new storage for arrays. */
#include "element.h"

extern "C" {
#include "weft/jumps.h"
}

static tree element_type(tree object)
{
    return strip_array_types(TREE_TYPE(object));
}

static tree array_type(tree element, const int64_t *extents, int rank)
{
    return rank == 0 ? element
                     : build_array_type_nelts(array_type(element, extents + 1, rank - 1), *extents);
}

static tree new_member(tree name, tree type)
{
    return build_decl(UNKNOWN_LOCATION, FIELD_DECL, name, type);
}

static tree aggregate_type(tree_code code, const vec<tree> &members)
{
    tree type = make_node(code);
    for (int i = members.length() - 1; i >= 0; i--) {
        DECL_CONTEXT(members[i]) = type;
        DECL_CHAIN(members[i]) = TYPE_FIELDS(type);
        TYPE_FIELDS(type) = members[i];
    }
    /* A `#pragma pack` or -fpack-struct that is still in force is not for this type. */
    unsigned packing = maximum_field_alignment;
    maximum_field_alignment = 0;
    TYPE_PACKED(type) = false;
    layout_type(type);
    maximum_field_alignment = packing;
    return type;
}

/* The values that a constructor of an array gives, in order, with null for those it leaves out. */
static void list_values(tree constructor, vec<tree> &values)
{
    unsigned next = 0;
    for (unsigned i = 0; constructor && i < CONSTRUCTOR_NELTS(constructor); i++) {
        const constructor_elt *item = CONSTRUCTOR_ELT(constructor, i);
        unsigned last = next;
        if (item->index && TREE_CODE(item->index) == RANGE_EXPR) {
            next = tree_to_uhwi(TREE_OPERAND(item->index, 0));
            last = tree_to_uhwi(TREE_OPERAND(item->index, 1));
        } else if (item->index) {
            next = last = tree_to_uhwi(item->index);
        }
        values.safe_grow_cleared(MAX(values.length(), last + 1));
        for (; next <= last; next++)
            values[next] = item->value;
    }
}

static tree constant(tree type, vec<constructor_elt, va_gc> *items)
{
    tree value = items ? build_constructor(type, items) : NULL_TREE;
    if (value)
        TREE_CONSTANT(value) = TREE_STATIC(value) = true;
    return value;
}

/* The initial value of TYPE, RANK arrays deep, from those of the arrays that it holds.  Their
   elements are the members of a struct if there are several. */
static tree merge_values(tree type, int rank, const vec<tree> &values)
{
    vec<constructor_elt, va_gc> *items = NULL;
    if (rank == 0 && values.length() == 1)
        return values[0];
    if (rank == 0) {
        tree member = TYPE_FIELDS(type);
        for (unsigned i = 0; i < values.length(); i++, member = DECL_CHAIN(member))
            if (values[i])
                CONSTRUCTOR_APPEND_ELT(items, member, values[i]);
        return constant(type, items);
    }
    auto_delete_vec<auto_vec<tree>> lists;
    unsigned longest = 0;
    for (tree value : values) {
        lists.safe_push(new auto_vec<tree>);
        list_values(value, *lists.last());
        longest = MAX(longest, lists.last()->length());
    }
    for (unsigned index = 0; index < longest; index++) {
        auto_vec<tree, 8> column;
        for (const auto_vec<tree> *list : lists)
            column.safe_push(index < list->length() ? (*list)[index] : NULL_TREE);
        if (tree value = merge_values(TREE_TYPE(type), rank - 1, column))
            CONSTRUCTOR_APPEND_ELT(items, size_int(index), value);
    }
    return constant(type, items);
}

static tree initial_value(tree type, const ir_array *arrays, int count)
{
    auto_vec<tree> values;
    for (int i = 0; i < count && is_global_var(arrays[i].object); i++)
        values.safe_push(varpool_node::get(arrays[i].object)->get_constructor());
    return values.is_empty() ? NULL_TREE : merge_values(type, arrays->rank, values);
}

/* The debugger is told nothing of it, and so cannot be misled. */
static tree new_storage(tree type, const ir_array *arrays, int count, tree initial, int alignment)
{
    tree model = arrays->object;
    tree storage = build_decl(DECL_SOURCE_LOCATION(model), VAR_DECL, DECL_NAME(model), type);
    DECL_ARTIFICIAL(storage) = DECL_IGNORED_P(storage) = TREE_USED(storage) = true;
    for (int i = 0; i < count; i++) {
        alignment = MAX(alignment, int(DECL_ALIGN_UNIT(arrays[i].object)));
        TREE_ADDRESSABLE(storage) |= TREE_ADDRESSABLE(arrays[i].object);
    }
    SET_DECL_ALIGN(storage, MAX(DECL_ALIGN(storage), unsigned(alignment) * BITS_PER_UNIT));
    if (!is_global_var(model)) {
        gimple_add_tmp_var(storage);
        return storage;
    }
    TREE_STATIC(storage) = true;
    TREE_READONLY(storage) = arrays->is_read_only;
    DECL_INITIAL(storage) = initial;
    SET_DECL_ASSEMBLER_NAME(storage, clone_function_name_numbered(model, "weft"));
    varpool_node::add(storage);
    return storage;
}

ir_home ir_new_padded_home(const ir_array *array, const int64_t *extents, int alignment, int gap)
{
    tree rows = array_type(element_type(array->object), extents, array->rank);
    tree initial = initial_value(rows, array, 1);
    if (gap == 0)
        return {new_storage(rows, array, 1, initial, alignment), NULL_TREE, NULL_TREE};
    auto_vec<tree> members;
    members.safe_push(new_member(NULL_TREE, build_array_type_nelts(char_type_node, gap)));
    members.safe_push(new_member(DECL_NAME(array->object), rows));
    tree type = aggregate_type(RECORD_TYPE, members);
    vec<constructor_elt, va_gc> *items = NULL;
    if (initial)
        CONSTRUCTOR_APPEND_ELT(items, members[1], initial);
    return {new_storage(type, array, 1, constant(type, items), alignment), members[1], NULL_TREE};
}

void ir_new_interleaved_homes(const ir_array *arrays, int count, int alignment, ir_home *homes)
{
    auto_vec<tree> members;
    for (int i = 0; i < count; i++)
        members.safe_push(new_member(DECL_NAME(arrays[i].object), element_type(arrays[i].object)));
    tree type = array_type(aggregate_type(RECORD_TYPE, members), arrays->extents, arrays->rank);
    tree storage = new_storage(type, arrays, count, initial_value(type, arrays, count), alignment);
    for (int i = 0; i < count; i++)
        homes[i] = {storage, NULL_TREE, members[i]};
}

void ir_new_overlaid_homes(const ir_array *arrays, int count, ir_home *homes)
{
    auto_vec<tree> members;
    for (int i = 0; i < count; i++)
        members.safe_push(new_member(DECL_NAME(arrays[i].object), TREE_TYPE(arrays[i].object)));
    tree storage = new_storage(aggregate_type(UNION_TYPE, members), arrays, count, NULL_TREE, 0);
    for (int i = 0; i < count; i++)
        homes[i] = {storage, members[i], NULL_TREE};
}

namespace
{

struct removal {
    ir_array array;
    const ir_home *home;
};

tree member_of(tree whole, tree member)
{
    return member ? build3(COMPONENT_REF, TREE_TYPE(member), whole, member, NULL_TREE) : whole;
}

tree move_operand(tree *operand, int *descends, void *data)
{
    const removal *moving = static_cast<removal *>(data);
    if (array_in(*operand) != moving->array.object)
        return NULL_TREE;
    tree subscripts[IR_MAX_INDICES];
    *operand = unshare_expr(*operand);
    tree *element = find_element(operand, moving->array, subscripts);
    tree moved = member_of(moving->home->storage, moving->home->outer);
    for (int i = 0; i < moving->array.rank; i++)
        moved = build4(ARRAY_REF, TREE_TYPE(TREE_TYPE(moved)), moved, subscripts[i], NULL, NULL);
    *element = member_of(moved, moving->home->inner);
    *descends = false;
    return NULL_TREE;
}

void move_fill(gimple *stmt, tree whole)
{
    if (is_gimple_call(stmt)) {
        gimple_call_set_arg(stmt, 0, build_fold_addr_expr(whole));
        gimple_call_set_arg(stmt, 2,
                            fold_convert(size_type_node, TYPE_SIZE_UNIT(TREE_TYPE(whole))));
        return;
    }
    tree value = copy_node(gimple_assign_rhs1(stmt));
    TREE_TYPE(value) = TREE_TYPE(whole);
    gimple_assign_set_lhs(stmt, whole);
    gimple_assign_set_rhs1(stmt, value);
}

tree find_object(tree *operand, int *, void *object)
{
    return *operand == object ? *operand : NULL_TREE;
}

bool mentions(gimple *stmt, tree object)
{
    for (unsigned i = 0; i < gimple_num_ops(stmt); i++)
        if (walk_tree(gimple_op_ptr(stmt, i), find_object, object, NULL))
            return true;
    return false;
}

void move_in_statement(gimple *stmt, removal &moving, bool is_private)
{
    const ir_home *home = moving.home;
    bool is_whole = fills(stmt, moving.array.object);
    if (is_whole && gimple_clobber_p(stmt) && !is_private) {
        ir_remove_stmt(stmt);
        return;
    }
    if (gimple_debug_bind_p(stmt))
        gimple_debug_bind_reset_value(stmt);
    else if (is_whole)
        move_fill(stmt, member_of(home->storage, gimple_clobber_p(stmt) ? NULL_TREE : home->outer));
    else
        for (unsigned i = 0; i < gimple_num_ops(stmt); i++)
            walk_tree(gimple_op_ptr(stmt, i), move_operand, &moving, NULL);
    if (gimple_assign_single_p(stmt))
        gimple_assign_set_rhs_code(stmt, TREE_CODE(gimple_assign_rhs1(stmt)));
    update_stmt(stmt);
}

} // namespace

void ir_move_array(ir_value object, const ir_home *home, bool is_private)
{
    removal moving = {{}, home};
    ir_describe_array(object, &moving.array);
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        for (gimple *stmt = gsi_stmt(gsi_start_bb(block)), *next; stmt; stmt = next) {
            next = stmt->next;
            if (mentions(stmt, object))
                move_in_statement(stmt, moving, is_private);
        }
    }
}

void ir_finish_moving_arrays(void)
{
    ir_finish_edits();
    /* A memset may take the address of the new storage, which no pointer was known to reach. */
    ir_recompute_aliases();
    remove_unused_locals();
}
