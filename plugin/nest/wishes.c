/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What pragmas ask of a schedule, and whether a schedule does it. */
#include "wishes.h"

#include <string.h>

#include "weft/reshape.h"

typedef VEC(const struct source_loop *) source_list;

/* In the order of the source, each before those inside it. */
static void add_loop(struct arena *arena, source_list *loops, const struct source_loop *loop)
{
    vec_each (known, loops)
        if (*known == loop)
            return;
    if (loop->parent)
        add_loop(arena, loops, loop->parent);
    vec_push(arena, loops, loop);
}

static source_list source_loops(const struct nest *nest)
{
    source_list loops = {0};
    vec_each (statement, &nest->statements)
        if ((*statement)->loop)
            add_loop(nest->arena, &loops, (*statement)->loop);
    return loops;
}

/* The first of the deepest loops inside LOOP, or LOOP itself. */
static const struct source_loop *deepest_in(const source_list *loops,
                                            const struct source_loop *loop)
{
    const struct source_loop *deepest = loop;
    vec_each (other, loops)
        if (source_encloses(loop, *other) && (*other)->depth > deepest->depth)
            deepest = *other;
    return deepest;
}

static const char *resolve_tile(struct nest *nest, const source_list *loops, struct wish *wish)
{
    const struct source_loop *top = wish->loops[0], *loop = deepest_in(loops, top);
    wish->count = wish->directive->count;
    if (loop->depth - top->depth + 1 < wish->count)
        return arena_format(nest->arena, "it has %d sizes, but the nest is only %d deep here",
                            wish->count, loop->depth - top->depth + 1);
    for (; loop != top; loop = loop->parent)
        if (loop->depth - top->depth < wish->count)
            wish->loops[loop->depth - top->depth] = loop;
    return NULL;
}

/* Whether all the names of WISH are those of INNERMOST and the loops around it. */
static bool find_names(struct nest *nest, const struct source_loop *innermost, struct wish *wish)
{
    for (int i = 0; i < wish->count; i++) {
        const struct source_loop *loop = innermost;
        while (loop &&
               strcmp(nest_variable(nest, loop->counter)->name, wish->directive->names[i]) != 0)
            loop = loop->parent;
        if (!(wish->loops[i] = loop))
            return false;
    }
    return true;
}

static const char *resolve_interchange(struct nest *nest, const source_list *loops,
                                       struct wish *wish)
{
    const struct source_loop *top = wish->loops[0];
    wish->count = wish->directive->count;
    vec_each (loop, loops) {
        if (!source_encloses(top, *loop) || !find_names(nest, *loop, wish))
            continue;
        /* Two loops change places, whichever is named first. */
        const struct source_loop *first = wish->loops[0];
        if (wish->count == 2 && first->depth < wish->loops[1]->depth) {
            wish->loops[0] = wish->loops[1];
            wish->loops[1] = first;
        }
        return NULL;
    }
    return "these are not the counters of loops inside one another, in a nest that can be modelled";
}

/* With the next loop, or if there is none with the one before. */
static const char *resolve_fuse(const source_list *loops, struct wish *wish)
{
    const struct source_loop *own = wish->loops[0], *partner = NULL;
    vec_each (loop, loops)
        if ((*loop)->parent == own->parent && *loop != own &&
            (!partner || partner->first_position < own->first_position))
            partner = *loop;
    wish->loops[1] = partner;
    wish->count = 2;
    return partner ? NULL : "no loop that can be modelled comes directly before or after this one";
}

static const char *resolve(struct nest *nest, const source_list *loops, struct wish *wish)
{
    switch (wish->kind) {
    case DIRECTIVE_TILE:
        return resolve_tile(nest, loops, wish);
    case DIRECTIVE_INTERCHANGE:
        return resolve_interchange(nest, loops, wish);
    case DIRECTIVE_FUSE:
        return resolve_fuse(loops, wish);
    default:
        return NULL;
    }
}

static void add_wish(struct nest *nest, const source_list *loops, struct wish wish)
{
    bool is_innermost = deepest_in(loops, wish.loops[0]) == wish.loops[0];
    if (wish.kind == DIRECTIVE_OFF || (wish.kind == DIRECTIVE_UNROLL && !is_innermost))
        return;
    wish.mistake = resolve(nest, loops, &wish);
    vec_push(nest->arena, &nest->wishes, arena_copy(nest->arena, &wish, sizeof wish));
}

void wishes_collect(struct nest *nest)
{
    source_list loops = source_loops(nest);
    vec_each (loop, &loops) {
        if (!(*loop)->original)
            continue;
        directive_list directives = pass_directives(nest->pass, (*loop)->original);
        vec_each (directive, &directives)
            add_wish(nest, &loops, (struct wish){(*directive)->kind, *directive, {*loop}, 1, NULL});
        if (ir_loop_requested_unrolling((*loop)->original))
            add_wish(nest, &loops, (struct wish){DIRECTIVE_UNROLL, NULL, {*loop}, 1, NULL});
    }
}

/* The place of the loop over LOOP's counter among those around LEAF, or -1. */
static int place_of(const struct leaf *leaf, const struct source_loop *loop)
{
    for (int i = 0; i < leaf->depth; i++)
        if (leaf->loops[i]->variable == loop->counter)
            return i;
    return -1;
}

/* The leaf that does most of the work inside the first COUNT of LOOPS, or null. */
static const struct leaf *main_leaf(const leaf_list *leaves, const struct source_loop *const *loops,
                                    int count)
{
    const struct leaf *main = NULL;
    vec_each (leaf, leaves) {
        bool is_inside = true;
        for (int i = 0; i < count; i++)
            is_inside &= source_encloses(loops[i], leaf->piece->statement->loop);
        if (is_inside && (!main || leaf_weight(leaf) > leaf_weight(main)))
            main = leaf;
    }
    return main;
}

static bool is_tiled(const struct leaf *leaf, const struct source_loop *loop, int64_t size)
{
    bool found = false;
    for (int i = 0; i < leaf->depth; i++)
        if (variable_list_has(&leaf->loops[i]->spans, loop->counter)) {
            if (leaf->loops[i]->tile_size != size)
                return false;
            found = true;
        }
    return found;
}

/* Whether some statement of LOOP runs apart from the one that does most of its work. */
static bool is_distributed(const leaf_list *leaves, const struct source_loop *loop)
{
    const struct leaf *main = main_leaf(leaves, &loop, 1);
    const struct node *own = main ? leaf_loop_over(main, loop->counter) : NULL;
    vec_each (leaf, leaves) {
        bool is_apart = own && place_of(leaf, loop) >= 0;
        vec_each (part, leaves)
            is_apart &= part->piece->statement != leaf->piece->statement ||
                        leaf_loop_over(part, loop->counter) != own;
        if (is_apart)
            return true;
    }
    return false;
}

static bool are_fused(const leaf_list *leaves, const struct wish *wish)
{
    const struct leaf *a = main_leaf(leaves, &wish->loops[0], 1);
    const struct leaf *b = main_leaf(leaves, &wish->loops[1], 1);
    for (int i = 0; a && b && i < a->depth && i < b->depth && a->loops[i] == b->loops[i]; i++)
        if (a->loops[i]->variable == wish->loops[0]->counter ||
            a->loops[i]->variable == wish->loops[1]->counter)
            return true;
    return false;
}

static bool leaf_grants(const struct leaf *leaf, const struct wish *wish)
{
    int place = place_of(leaf, wish->loops[0]);
    if (place < 0)
        return false;
    if (wish->kind == DIRECTIVE_JAM)
        return leaf->loops[place]->jam.copies == wish->directive->sizes[0];
    if (wish->kind == DIRECTIVE_UNROLL)
        return place == leaf->depth - 1 && leaf->loops[place]->jam.copies == 1;
    bool grants = true;
    for (int i = 0; i < wish->count; i++)
        grants &=
            wish->kind == DIRECTIVE_TILE
                ? is_tiled(leaf, wish->loops[i], wish->directive->sizes[i])
                : i == 0 || place_of(leaf, wish->loops[i]) > place_of(leaf, wish->loops[i - 1]);
    return grants;
}

bool wish_is_granted(struct nest *nest, const struct wish *wish, const node_list *nodes)
{
    if (wish->mistake)
        return false;
    leaf_list leaves = schedule_leaves(nest, nodes);
    if (wish->kind == DIRECTIVE_FUSE)
        return are_fused(&leaves, wish);
    if (wish->kind == DIRECTIVE_DISTRIBUTE)
        return is_distributed(&leaves, wish->loops[0]);
    const struct leaf *main = main_leaf(&leaves, wish->loops, wish->count);
    return main && leaf_grants(main, wish);
}

int wishes_granted(struct nest *nest, const node_list *nodes)
{
    struct arena_mark mark = arena_mark(nest->arena);
    int granted = 0;
    vec_each (wish, &nest->wishes)
        granted += wish_is_granted(nest, *wish, nodes);
    arena_release(nest->arena, mark);
    return granted;
}

struct wish *wish_for(const struct nest *nest, enum directive_kind kind, int variable)
{
    vec_each (wish, &nest->wishes)
        for (int i = 0; (*wish)->kind == kind && !(*wish)->mistake && i < (*wish)->count; i++)
            if ((*wish)->loops[i]->counter == variable)
                return *wish;
    return NULL;
}

bool band_has_all(const node_list *band, const struct wish *wish)
{
    for (int i = 0; i < wish->count; i++)
        if (wish->mistake || !band_loop_over(band, wish->loops[i]->counter))
            return false;
    return true;
}

node_list wished_order(struct nest *nest, const node_list *band)
{
    node_list order = *band;
    vec_clone(nest->arena, &order);
    vec_each (wish, &nest->wishes) {
        int next = 0;
        if ((*wish)->kind == DIRECTIVE_INTERCHANGE && band_has_all(band, *wish))
            vec_each (loop, &order)
                for (int i = 0; i < (*wish)->count; i++)
                    if ((*loop)->variable == (*wish)->loops[i]->counter) {
                        *loop = band_loop_over(band, (*wish)->loops[next++]->counter);
                        break;
                    }
    }
    return order;
}

ir_loop wished_unrolling(const struct nest *nest, int variable)
{
    const struct wish *wish = wish_for(nest, DIRECTIVE_UNROLL, variable);
    return wish ? wish->loops[0]->original : NULL;
}

static const struct source_loop *carrier_of(const struct source_loop *loop, int level)
{
    while (loop && loop->depth > level)
        loop = loop->parent;
    return loop;
}

void wishes_respect_ivdep(struct nest *nest)
{
    vec_each (source, &nest->statements)
        vec_each (sink, &nest->statements) {
            const struct dependence_list *list = dependences_between(nest, *source, *sink);
            for (int i = 0; i < list->count; i++) {
                const struct dependence *dependence = &list->items[i];
                const struct source_loop *loop = carrier_of((*source)->loop, dependence->level);
                const struct array *array =
                    (*source)->accesses.items[dependence->source_access]->array;
                if (loop && loop->original && array->kind != ARRAY_SCALAR &&
                    ir_loop_is_declared_independent(loop->original))
                    nest_refuse(
                        nest, loop->location,
                        "a pragma says that the iterations are independent, which cannot be "
                        "proved of '%s'; GCC takes its word, so the loop is left to GCC",
                        array->name);
            }
        }
}
