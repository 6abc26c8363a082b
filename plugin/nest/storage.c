/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where scalars live.  The model gives a scalar one element for each iteration of the loops around
   its definition.  After scheduling, only the elements that are live at once need space: one
   register if the schedule kept it private, one for each copy of a jam, or a buffer if
   distribution expanded it.  A temporary array that fusion has made private shrinks likewise. */
#include "lower.h"

struct use {
    const struct leaf *leaf;
    struct access *access;
    int web;
};
typedef VEC(struct use) use_list;

static use_list uses_of(struct nest *nest, const leaf_list *leaves, const struct array *array)
{
    use_list uses = {0};
    vec_each (leaf, leaves)
        each_access (access, leaf->piece)
            if (access->array == array)
                vec_push(nest->arena, &uses, ((struct use){leaf, access, uses.count}));
    return uses;
}

static bool may_meet(struct nest *nest, const variable_list *shared, const struct use *a,
                     const struct use *b)
{
    return accesses_may_meet(nest, shared, a->leaf->piece, a->access, b->leaf->piece, b->access);
}

/* Copies of a loop that work on different elements need not share any storage. */
static void find_webs(struct nest *nest, const use_list *uses)
{
    vec_each (a, uses)
        for (struct use *b = uses->items; b < a; b++) {
            int merged = b->web;
            if (a->web != merged &&
                (a->leaf == b->leaf || may_meet(nest, &(variable_list){0}, a, b)))
                vec_each (use, uses)
                    use->web = use->web == merged ? a->web : use->web;
        }
}

static bool is_private_to(struct nest *nest, const use_list *web, const variable_list *outer,
                          int level)
{
    const struct leaf *first = web->items[0].leaf;
    vec_each (use, web)
        if (use->leaf->depth <= level || use->leaf->loops[level] != first->loops[level])
            return false;
    vec_each (a, web)
        vec_each (b, web)
            if (a->access->is_write &&
                accesses_meet_across(nest, outer, first->loops[level]->variable, a->leaf->piece,
                                     a->access, b->leaf->piece, b->access))
                return false;
    return true;
}

/* The outer loops of which each element of WEB lives in a single iteration. */
static variable_list private_loops(struct nest *nest, const use_list *web)
{
    variable_list outer = {0};
    while (is_private_to(nest, web, &outer, outer.count))
        vec_push(nest->arena, &outer, web->items[0].leaf->loops[outer.count]->variable);
    return outer;
}

static bool is_fixed(struct nest *nest, const use_list *web, const variable_list *outer, int d)
{
    const struct affine *subscript = &web->items[0].access->subscripts[d];
    vec_each (use, web)
        if (!affine_equal(&use->access->subscripts[d], subscript))
            return false;
    each_term (term, subscript)
        if (nest_is_counter(nest, term->variable) && !variable_list_has(outer, term->variable))
            return false;
    return true;
}

/* Registers have no run-time index, so copies that run one by one in a loop need memory. */
static bool runs_serially(const use_list *web, int level, bool role)
{
    vec_each (use, web)
        for (int i = level; i <= use->leaf->depth; i++)
            if ((i < use->leaf->depth ? use->leaf->loops[i] : use->leaf->node)->serial[role])
                return true;
    return false;
}

/* The dimensions of a web's new home, and each use's subscripts in them. */
struct layout {
    polyhedron extents;
    polyhedron *subscripts; /* by use */
    bool in_memory;
};

static bool add_window(struct nest *nest, const use_list *web, const variable_list *outer, int d,
                       struct layout *layout)
{
    polyhedron subscripts = {0};
    polyhedron_list domains = {0};
    vec_each (use, web) {
        vec_push(nest->arena, &subscripts, use->access->subscripts[d]);
        vec_push(nest->arena, &domains, use->leaf->piece->domain);
    }
    /* All copies of a jam must find the window in one place. */
    variable_list kept = {0};
    for (int i = 0; i < outer->count; i++)
        if (!node_is_jammed(web->items[0].leaf->loops[i]))
            vec_push(nest->arena, &kept, outer->items[i]);
    struct window window;
    if (!buffer_find_window(nest, &subscripts, &domains, &kept, &window))
        return false;
    vec_push(nest->arena, &layout->extents, window.extent);
    for (int i = 0; i < web->count; i++)
        vec_push(nest->arena, &layout->subscripts[i],
                 affine_subtract(subscripts.items[i], window.origin));
    layout->in_memory = true;
    return true;
}

static void add_copies(struct nest *nest, const use_list *web, struct node *jammed,
                       struct layout *layout)
{
    struct affine copy = affine_variable(jammed->variable);
    if (layout->in_memory) {
        if (jammed->block_origin == NO_VARIABLE)
            jammed->block_origin = nest_add_counter(
                nest, arena_format(nest->arena, "%s_first", node_name(nest, jammed)));
        copy = affine_subtract(copy, affine_variable(jammed->block_origin));
    }
    vec_push(nest->arena, &layout->extents, affine_constant(jam_factor(&jammed->jam)));
    for (int i = 0; i < web->count; i++)
        vec_push(nest->arena, &layout->subscripts[i], copy);
}

/* Lanes that were neighbours in the model must stay so: the dimension with them goes last. */
static bool lay_out(struct nest *nest, const use_list *web, const variable_list *outer,
                    struct layout *layout)
{
    const struct leaf *first = web->items[0].leaf;
    const struct array *array = web->items[0].access->array;
    *layout = (struct layout){.subscripts = arena_array(nest->arena, polyhedron, web->count)};
    for (int d = 0; d < array->shape.count; d++)
        layout->in_memory |= !is_fixed(nest, web, outer, d);
    for (int i = 0; i < outer->count; i++)
        layout->in_memory |= node_is_jammed(first->loops[i]) &&
                             runs_serially(web, outer->count, first->loops[i]->jam.inner);
    for (int inner = 0; inner < 2; inner++) {
        for (int i = 0; i < outer->count; i++)
            if (node_is_jammed(first->loops[i]) && first->loops[i]->jam.inner == inner)
                add_copies(nest, web, first->loops[i], layout);
        for (int d = 0; d < array->shape.count && !inner; d++)
            if (!is_fixed(nest, web, outer, d) && !add_window(nest, web, outer, d, layout))
                return false;
    }
    return true;
}

static bool move_web(struct nest *nest, const use_list *web, const struct layout *layout)
{
    const struct access *model = web->items[0].access;
    struct array *home = NULL;
    if (layout->in_memory) {
        home = buffer_new(nest, model->array->name, model->cell.type, &layout->extents);
    } else {
        home = arena_new(nest->arena, struct array);
        *home = (struct array){.kind = ARRAY_REGISTERS,
                               .name = model->array->name,
                               .shape.count = layout->extents.count,
                               .type = model->cell.type,
                               .written = true};
    }
    for (int i = 0; i < web->count && home; i++) {
        buffer_redirect(web->items[i].access, home);
        for (int d = 0; d < layout->extents.count; d++)
            web->items[i].access->subscripts[d] = layout->subscripts[i].items[d];
    }
    return home != NULL;
}

static bool place_scalar(struct nest *nest, const leaf_list *leaves, struct array *scalar)
{
    if (scalar->shape.count == 0) {
        scalar->kind = ARRAY_REGISTERS;
        return true;
    }
    use_list uses = uses_of(nest, leaves, scalar);
    find_webs(nest, &uses);
    for (int id = 0; id < uses.count; id++) {
        use_list web = {0};
        vec_each (use, &uses)
            if (use->web == id)
                vec_push(nest->arena, &web, *use);
        if (web.count == 0)
            continue;
        variable_list outer = private_loops(nest, &web);
        struct layout layout;
        if (!lay_out(nest, &web, &outer, &layout) || !move_web(nest, &web, &layout))
            return false;
    }
    return true;
}

/* Whether the first use stores, in the same iteration, what all the others use. */
static bool is_defined_first(struct nest *nest, const use_list *uses)
{
    const struct use *first = uses->items;
    if (!first->access->is_write || first->leaf->piece->statement->predicate)
        return false;
    vec_each (use, uses) {
        polyhedron domain =
            polyhedron_intersect(nest->arena, &use->leaf->piece->domain, &nest->context);
        if (!access_equal(use->access, first->access) || use->leaf->depth != first->leaf->depth ||
            use->leaf->depth == 0 ||
            use->leaf->loops[use->leaf->depth - 1] != first->leaf->loops[use->leaf->depth - 1] ||
            !solver_is_subset(nest->solver, &domain, &first->leaf->piece->domain))
            return false;
    }
    return true;
}

static void contract(struct nest *nest, const leaf_list *leaves, const struct array *array)
{
    use_list uses = uses_of(nest, leaves, array);
    if (uses.count == 0 || !is_defined_first(nest, &uses))
        return;
    const struct leaf *first = uses.items[0].leaf;
    variable_list outer = {0};
    for (int i = 0; i < first->depth; i++)
        vec_push(nest->arena, &outer, first->loops[i]->variable);
    struct layout layout;
    if (lay_out(nest, &uses, &outer, &layout) && move_web(nest, &uses, &layout))
        node_add_note(nest, first->loops[0], PASS_FUSE,
                      "contracted the temporary array '%s' to a scalar", array->name);
}

bool storage_lower(struct nest *nest, const node_list *nodes)
{
    leaf_list leaves = schedule_leaves(nest, nodes);
    for (int i = 0, count = nest->arrays.count; i < count; i++) {
        struct array *array = nest->arrays.items[i];
        if (array->kind == ARRAY_SCALAR && !place_scalar(nest, &leaves, array))
            return false;
        if (array->kind == ARRAY_MEMORY && array->temporary && pass_enabled(nest->pass, PASS_FUSE))
            contract(nest, &leaves, array);
    }
    return true;
}
