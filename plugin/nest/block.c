/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tiling of nests that are imperfect, or whose outer loop carries dependences: factorizations,
   triangular solves and stencils in time.

   Every statement is given a position along each loop of the heaviest one, such that no
   dependence points backward: its own counter or subscript, plus a shift, plus a multiple of the
   outermost counter if need be.  That multiple is the skew of a time tile.  Tiles are boxes of
   positions, and inside one the nest runs as it stands.

   In a factorization, one loop is tiled, and those that end at it are split where its tile does.
   Away from the diagonal the updates are independent of each other, so that part, which is most of
   the work, is planned as a matrix product is. */
#include "transform.h"

#include <stdlib.h>

#include "cost.h"
#include "weft/target.h"

enum { MAX_BACKWARD = 8, MAX_SKEW = 8, MAX_DIAGONALS = 2 };
enum { NARROW_BLOCK = 24, WIDE_BLOCK = 32, WIDE_LANES = 8, LEAST_BLOCKED_VECTORS = 6 };

enum { TIME_STEPS = 32, ROW_BYTES = 4096, SHORTEST_SIDE = 8, LONGEST_SIDE = 16384 };

struct embedding {
    struct nest *nest;
    leaf_list leaves;
    const struct leaf *main;
    link_list links;
    int64_t *time_distances; /* by link: the least along the outermost loop */
    int64_t *distances;      /* likewise along the loop being placed */
    tiling_list tilings;
    int64_t skews[NEST_MAX_DEPTH];
};

static int leaf_index(const struct embedding *embedding, const struct piece *piece)
{
    return (int)(leaf_of_piece(&embedding->leaves, piece) - embedding->leaves.items);
}

/* Where LEAF might lie along VARIABLE: where it touches what the main statement touches there. */
static polyhedron candidate_positions(const struct embedding *embedding, const struct leaf *leaf,
                                      int variable)
{
    struct arena *arena = embedding->nest->arena;
    polyhedron candidates = {0};
    if (leaf_loop_over(leaf, variable)) {
        vec_push(arena, &candidates, affine_variable(variable));
        return candidates;
    }
    for (int i = piece_access_count(leaf->piece) - 1; i >= 0; i--)
        each_access (model, embedding->main->piece) {
            const struct access *own = &leaf->piece->accesses[i];
            for (int d = 0; own->array == model->array && d < own->array->shape.count; d++) {
                int64_t step = affine_coefficient(&model->subscripts[d], variable);
                struct affine rest = affine_without(model->subscripts[d], variable);
                if (llabs(step) == 1 && !nest_mentions_counter(embedding->nest, &rest))
                    polyhedron_add(arena, &candidates,
                                   affine_scale(affine_subtract(own->subscripts[d], rest), step));
                if (llabs(step) == 1 && own->subscripts[d].count == 0 && rest.count == 0)
                    vec_push(arena, &candidates,
                             affine_constant(step * (own->subscripts[d].constant - rest.constant)));
            }
        }
    for (int i = leaf->depth - 1; i >= 0; i--)
        polyhedron_add(arena, &candidates, affine_variable(leaf->loops[i]->variable));
    return candidates;
}

/* Whether the links between leaf INDEX and those PLACED point back by a bounded amount at most. */
static bool measure_links(struct embedding *embedding, const struct affine *positions,
                          const bool *placed, int index)
{
    for (int i = 0; i < embedding->links.count; i++) {
        const struct link *link = &embedding->links.items[i];
        int from = leaf_index(embedding, link->source), to = leaf_index(embedding, link->sink);
        if ((from != index && to != index) || !placed[from] || !placed[to])
            continue;
        struct affine ahead =
            link_difference(embedding->nest, link, positions[from], positions[to]);
        if (!link_minimum(embedding->nest, link, ahead, &embedding->distances[i]) ||
            embedding->distances[i] < -MAX_BACKWARD)
            return false;
    }
    return true;
}

/* The deepest statements first: they have the least choice, and leave the most evidence. */
static int next_to_place(const struct embedding *embedding, const bool *placed)
{
    int next = (int)(embedding->main - embedding->leaves.items);
    for (int i = 0;
         i < embedding->leaves.count && placed[embedding->main - embedding->leaves.items]; i++)
        if (!placed[i] && (placed[next] ||
                           embedding->leaves.items[i].depth > embedding->leaves.items[next].depth))
            next = i;
    return next;
}

static bool place_all(struct embedding *embedding, int variable, struct affine *positions)
{
    bool *placed = arena_array(embedding->nest->arena, bool, embedding->leaves.count);
    for (int done = 0; done < embedding->leaves.count; done++) {
        int index = next_to_place(embedding, placed);
        polyhedron candidates =
            candidate_positions(embedding, &embedding->leaves.items[index], variable);
        placed[index] = true;
        bool fits = false;
        for (int i = 0; i < candidates.count && !fits; i++) {
            positions[index] = candidates.items[i];
            fits = measure_links(embedding, positions, placed, index);
        }
        if (!fits)
            return false;
    }
    return true;
}

/* Bellman and Ford's relaxation: shifts under which no link points backward, given SKEW. */
static bool find_shifts(const struct embedding *embedding, int64_t skew, int64_t *shifts)
{
    for (int i = 0; i < embedding->leaves.count; i++)
        shifts[i] = 0;
    for (int round = 0; round <= embedding->leaves.count; round++) {
        bool changed = false;
        for (int i = 0; i < embedding->links.count; i++) {
            const struct link *link = &embedding->links.items[i];
            int64_t *shift = &shifts[leaf_index(embedding, link->sink)];
            int64_t needed = shifts[leaf_index(embedding, link->source)] - embedding->distances[i] -
                             skew * embedding->time_distances[i];
            changed |= needed > *shift;
            *shift = needed > *shift ? needed : *shift;
        }
        if (!changed)
            return true;
    }
    return false;
}

static void add_tiling(struct embedding *embedding, const struct node *loop)
{
    struct nest *nest = embedding->nest;
    int count = embedding->leaves.count, time = embedding->main->loops[0]->variable;
    struct tiling tiling = {
        NO_VARIABLE, 0, arena_array(nest->arena, struct affine, count), {0}, loop};
    int64_t *shifts = arena_array(nest->arena, int64_t, count), skew = 0;
    if (!place_all(embedding, loop->variable, tiling.positions))
        return;
    while (!find_shifts(embedding, skew, shifts))
        if (++skew > MAX_SKEW || !pass_enabled(nest->pass, PASS_SKEW))
            return;
    for (int i = 0; i < count; i++) {
        const struct leaf *leaf = &embedding->leaves.items[i];
        each_term (term, &tiling.positions[i])
            if (leaf_loop_over(leaf, term->variable) &&
                !variable_list_has(&tiling.spans, term->variable) &&
                (leaf->depth == embedding->main->depth ||
                 !leaf_loop_over(embedding->main, term->variable)))
                vec_push(nest->arena, &tiling.spans, term->variable);
        tiling.positions[i] =
            affine_add(affine_offset(tiling.positions[i], shifts[i]), affine_term(time, skew));
    }
    embedding->skews[embedding->tilings.count] = skew;
    vec_push(nest->arena, &embedding->tilings, tiling);
}

static bool is_skewed(const struct embedding *embedding)
{
    for (int i = 0; i < embedding->tilings.count; i++)
        if (embedding->skews[i] != 0)
            return true;
    return false;
}

/* A line across the tiles: the reduction never gets past another loop, or never up to it. */
struct diagonal {
    int behind, ahead; /* tilings */
};

/* Whether BEHIND's position is at most AHEAD's for all statements, once AHEAD is shifted so. */
static bool align_diagonal(struct embedding *embedding, struct diagonal diagonal,
                           struct tiling *shifted)
{
    struct nest *nest = embedding->nest;
    const struct tiling *behind = &embedding->tilings.items[diagonal.behind];
    const struct tiling *ahead = &embedding->tilings.items[diagonal.ahead];
    int64_t excess = 0;
    for (int i = 0; i < embedding->leaves.count; i++) {
        polyhedron domain = polyhedron_intersect(
            nest->arena, &embedding->leaves.items[i].piece->domain, &nest->context);
        int64_t most = 0;
        if (!solver_maximum(nest->solver, &domain,
                            affine_subtract(behind->positions[i], ahead->positions[i]), &most) ||
            most > MAX_BACKWARD)
            return false;
        excess = most > excess ? most : excess;
    }
    for (int i = 0; i < embedding->leaves.count; i++)
        shifted->positions[i].constant += shifted == ahead ? excess : -excess;
    return true;
}

static int find_reduction(const struct embedding *embedding)
{
    const struct access *target = piece_target(embedding->main->piece);
    int reduction = embedding->tilings.count - 1;
    while (reduction >= 0 &&
           (!target || access_mentions(target, embedding->tilings.items[reduction].loop->variable)))
        reduction--;
    return reduction;
}

static int find_diagonals(struct embedding *embedding, int reduction, struct diagonal *diagonals)
{
    int count = 0;
    for (int i = 0; i < embedding->tilings.count && count < MAX_DIAGONALS; i++)
        for (int flipped = 0; flipped < 2 && i != reduction; flipped++) {
            diagonals[count] = (struct diagonal){flipped ? i : reduction, flipped ? reduction : i};
            if (align_diagonal(embedding, diagonals[count], &embedding->tilings.items[i])) {
                count++;
                break;
            }
        }
    return count;
}

/* A time tile is long in the contiguous direction, and one step of it stays in cache for the next:
   the first cache for a line, the second for a plane or a block. */
static void size_time_tiles(struct embedding *embedding, struct node *loop)
{
    tiling_list *tilings = &embedding->tilings;
    const struct leaf *main = embedding->main;
    bool is_line = main->depth == 2;
    double capacity =
        cost_cache_bytes(embedding->nest, is_line ? 1 : 2) * (main->depth > 3 ? 0.75 : 0.5);
    for (int64_t side = LONGEST_SIDE; side >= SHORTEST_SIDE;
         side -= side > 2 * SHORTEST_SIDE ? side / 2 : 4) {
        tilings->items[0].size = is_line           ? 4 * TIME_STEPS
                                 : main->depth > 3 ? TIME_STEPS / 2
                                                   : TIME_STEPS;
        for (int i = 1; i < tilings->count; i++) {
            bool is_row =
                !is_line && i > 1 && tilings->items[i].loop == main->loops[main->depth - 1];
            tilings->items[i].size =
                is_row ? ROW_BYTES / ir_type_size(main->piece->statement->value->type) : side;
        }
        node_list sketch = node_band(embedding->nest, tile(embedding->nest, loop, tilings, true));
        if (cost_footprint(&sketch.items[tilings->count]->children) <= capacity)
            return;
    }
}

static int main_lanes(const struct embedding *embedding)
{
    return target_lanes(embedding->main->piece->statement->value->type);
}

/* The blocks on the diagonal run slowly, so they are only as large as a few register tiles.
   Without a third loop to reuse it, a block need only be as tall as a jam or two. */
static long block_size(const struct embedding *embedding)
{
    long chosen = pass_param(embedding->nest->pass, PARAM_BLOCK_SIZE);
    bool is_flat = embedding->main->depth == 2;
    if (chosen != PARAM_AUTO)
        return is_flat ? (chosen + 3) / 4 : chosen;
    if (main_lanes(embedding) < WIDE_LANES)
        return is_flat ? NARROW_BLOCK / 2 : NARROW_BLOCK;
    return is_flat ? WIDE_LANES : WIDE_BLOCK;
}

static void choose_sizes(struct embedding *embedding, struct node *loop)
{
    long chosen = pass_param(embedding->nest->pass, PARAM_TILE_SIZE);
    if (chosen == PARAM_AUTO && is_skewed(embedding))
        size_time_tiles(embedding, loop);
    else
        vec_each (tiling, &embedding->tilings)
            tiling->size = chosen != PARAM_AUTO ? chosen : block_size(embedding);
}

/* Where the positions along one loop are cut, relative to the current tile of another. */
struct cut {
    const struct tiling *along;
    struct affine threshold;
};

/* A loop that a cut confines to the tile has that many iterations at most. */
static void shorten(struct nest *nest, struct node *loop, const struct cut *cuts)
{
    leaf_list leaves = node_leaves(nest, loop);
    const struct affine *threshold = &cuts->threshold;
    struct affine offset = affine_subtract(affine_variable(loop->variable), *threshold);
    polyhedron domain =
        polyhedron_intersect(nest->arena, &heaviest_leaf(&leaves)->piece->domain, &nest->context);
    int64_t low = 0, high = 0, size = threshold->terms[0].coefficient;
    if ((double)size < loop->trips && solver_minimum(nest->solver, &domain, offset, &low) &&
        solver_maximum(nest->solver, &domain, offset, &high) && high - low <= 2 * size) {
        loop->trips = (double)size;
        loop->trips_known = false;
    }
}

/* The instances of NODE on the given SIDES of CUTS, one bit for each. */
static struct node *between_cuts(struct nest *nest, const struct node *node, const struct cut *cuts,
                                 int count, int sides, int *leaf_index)
{
    if (node->piece) {
        polyhedron constraints = {0};
        for (int i = 0; i < count; i++) {
            struct affine past =
                affine_subtract(cuts[i].along->positions[*leaf_index], cuts[i].threshold);
            polyhedron_add(nest->arena, &constraints,
                           sides >> i & 1 ? past : affine_complement(past));
        }
        ++*leaf_index;
        struct node *leaf = node_restrict(nest, node, &constraints);
        /* Away from the diagonal, the domain is a box and should look like one. */
        if (leaf)
            leaf->piece->domain =
                solver_simplify(nest->solver, &leaf->piece->domain, &nest->context);
        return leaf;
    }
    struct node *part = node_with_children(nest, node, (node_list){0});
    vec_each (child, &node->children) {
        node_list kept =
            node_list_of(nest, between_cuts(nest, *child, cuts, count, sides, leaf_index));
        node_list_append(nest, &part->children, &kept);
    }
    if (part->children.count == 0)
        return NULL;
    shorten(nest, part, cuts);
    return part;
}

/* With one diagonal, tiling the loop that is not the reduction leaves the reductions long. */
static void block_at_diagonals(struct embedding *embedding, struct node *loop,
                               const struct diagonal *diagonals, int count, int reduction,
                               struct blocking *result)
{
    struct nest *nest = embedding->nest;
    int tiled = count == 1 ? diagonals->behind + diagonals->ahead - reduction : reduction;
    struct tiling *tiling = &embedding->tilings.items[tiled];
    struct node *tiles = tile(nest, loop, &(tiling_list){tiling, 1, 1}, false);
    struct cut cuts[MAX_DIAGONALS] = {0};
    for (int i = 0; i < count; i++) {
        bool is_ahead = diagonals[i].behind == tiled;
        cuts[i] = (struct cut){
            &embedding->tilings.items[is_ahead ? diagonals[i].ahead : diagonals[i].behind],
            affine_offset(affine_term(tiling->variable, tiling->size),
                          is_ahead ? tiling->size : 0)};
    }
    int64_t past_one_block = tiling->size + tiling->size / 4,
            past_edges = (int64_t)LEAST_BLOCKED_VECTORS * main_lanes(embedding);
    tiles->least_trips = past_one_block > past_edges ? past_one_block : past_edges;
    *result = (struct blocking){node_list_of(nest, tiles), {0}};
    for (int sides = 0; sides < 1 << count; sides++) {
        int leaf_index = 0;
        node_list part = node_list_of(
            nest, between_cuts(nest, tiles->children.items[0], cuts, count, sides, &leaf_index));
        node_list_append(nest, &result->body, &part);
    }
    node_add_note(nest, tiles, PASS_SPLIT, "split the updates near the diagonal from the others");
}

static void block_all(struct embedding *embedding, struct node *loop, struct blocking *result)
{
    struct nest *nest = embedding->nest;
    result->tile_loops = node_band(nest, tile(nest, loop, &embedding->tilings, false));
    result->tile_loops.count = embedding->tilings.count;
    result->body = vec_last(&result->tile_loops)->children;
    for (int i = 0; i < embedding->tilings.count; i++)
        if (embedding->skews[i] != 0)
            node_add_note(nest, result->tile_loops.items[i], PASS_SKEW,
                          "skewed loop %s by %d against loop %s, to tile time",
                          node_name(nest, embedding->tilings.items[i].loop),
                          (int)embedding->skews[i], node_name(nest, loop));
}

static bool embed(struct embedding *embedding, const struct scope *scope, struct node *loop)
{
    struct nest *nest = embedding->nest;
    embedding->links = links_in_node(nest, scope, loop);
    embedding->time_distances = arena_array(nest->arena, int64_t, embedding->links.count);
    embedding->distances = arena_array(nest->arena, int64_t, embedding->links.count);
    bool carried = false;
    for (int i = 0; i < embedding->links.count; i++) {
        const struct link *link = &embedding->links.items[i];
        struct affine time = link_distance(nest, link, loop->variable);
        embedding->time_distances[i] = !link_is_ever(nest, link, affine_scale(time, -1));
        carried = carried || link_is_ever(nest, link, affine_offset(time, -1));
    }
    if (!carried)
        return false;
    vec_push(nest->arena, &embedding->tilings, tiling_of_loop(nest, loop, loop, 0));
    for (int i = 1; i < embedding->main->depth; i++)
        add_tiling(embedding, embedding->main->loops[i]);
    return embedding->tilings.count > 1;
}

bool block(struct nest *nest, const struct scope *scope, struct node *loop, struct blocking *result)
{
    struct embedding embedding = {.nest = nest, .leaves = node_leaves(nest, loop)};
    embedding.main = heaviest_leaf(&embedding.leaves);
    bool has_reuse = false;
    each_access (access, embedding.main->piece)
        has_reuse |=
            access->array->kind != ARRAY_SCALAR && !access_mentions(access, loop->variable);
    if (embedding.main->depth < 2 || !has_reuse || !embed(&embedding, scope, loop))
        return false;
    struct diagonal diagonals[MAX_DIAGONALS + 1];
    bool skewed = is_skewed(&embedding);
    int reduction =
        skewed || !pass_enabled(nest->pass, PASS_SPLIT) ? -1 : find_reduction(&embedding);
    int count = reduction < 0 ? 0 : find_diagonals(&embedding, reduction, diagonals);
    if (!skewed && count == 0 && node_band(nest, loop).count == embedding.main->depth)
        return false;
    choose_sizes(&embedding, loop);
    if (count > 0)
        block_at_diagonals(&embedding, loop, diagonals, count, reduction, result);
    else
        block_all(&embedding, loop, result);
    return true;
}
