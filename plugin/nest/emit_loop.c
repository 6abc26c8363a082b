/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops and guards.  A jammed loop runs in stages of falling width, so that full register tiles
   are kept apart from the edges.

   Where the bounds of an inner loop depend on a jammed one, as in a triangular nest, the copies run
   together over the range that they share, and one by one before and after it. */
#include "emit.h"
#include "wishes.h"

enum {
    HOT_TRIPS = 24,
    OUTER_TRIPS = 2,
    REMAINDER_TRIPS = 2,
    COMPLETELY_UNROLLED = 16,
    LIKELY = 90,
    UNLIKELY = 30
};

/* A range of a loop's variable.  A null end stands for the loop's own bound. */
struct limits {
    ir_value first, last;
};

typedef void node_emitter(struct emitter *emitter, const struct node *node, struct limits limits);

static ir_value plus(struct emitter *emitter, ir_value value, int64_t offset)
{
    return emit_binary(emitter, IR_ADD, value, emit_index(emitter, offset));
}

static bool is_serial(const struct emitter *emitter, const struct node *node, int role)
{
    return node->serial[role] && jam_factor(&emitter->jams[role].jam) > 1;
}

/* Runs BODY in loops over the copies of those open jams, from ROLE on, that NODE cannot share. */
static void emit_serially(struct emitter *emitter, const struct node *node, int role,
                          node_emitter *body, struct limits limits)
{
    if (role == 2) {
        body(emitter, node, limits);
        return;
    }
    if (!is_serial(emitter, node, role)) {
        emit_serially(emitter, node, role + 1, body, limits);
        return;
    }
    emit_end_block(emitter);
    struct open_jam open = emitter->jams[role];
    bool was_in_remainder = emitter->in_remainder;
    ir_value first = emitter->values[open.variable], counter = ir_new_variable(emitter->index_type);
    ir_value last = plus(emitter, first, jam_factor(&open.jam) - 1);
    ir_build_assign(&emitter->builder, counter, first);
    struct counted_loop loop = emit_do(emitter, counter, REMAINDER_TRIPS, LOOP_FINISHED);
    emitter->values[open.variable] = loop.current;
    emitter->jams[role] = no_jam;
    emitter->in_remainder = true;
    emit_serially(emitter, node, role + 1, body, limits);
    emit_end_block(emitter);
    emit_while(emitter, &loop, 1, last);
    emitter->values[open.variable] = first;
    emitter->jams[role] = open;
    emitter->in_remainder = was_in_remainder;
}

static void emit_prefetches(struct emitter *emitter, const struct node *loop, int factor)
{
    long distance = pass_param(emitter->nest->pass, PARAM_PREFETCH_DISTANCE);
    vec_each (stream, &loop->prefetched) {
        int interval = prefetch_interval(stream, loop->variable);
        int rows = access_mentions(stream, emitter->jams[0].variable) &&
                           emitter->jams[0].variable != loop->variable
                       ? emitter->jams[0].jam.copies
                       : 1;
        for (int row = 0; row < rows; row++)
            for (int offset = 0; offset < factor; offset += interval) {
                struct access ahead =
                    access_shifted(stream, loop->variable, offset + distance * interval);
                ahead = access_shifted(&ahead, emitter->jams[0].variable, row);
                ir_build_prefetch(&emitter->builder, emit_address(emitter, &ahead),
                                  stream->is_write);
            }
    }
}

/* Values that one iteration hands to the next. */
struct carried {
    access_values accesses;
    ir_value *variables;
};

static struct carried load_carried(struct emitter *emitter, const struct node *loop, ir_value first)
{
    struct carried carried = {0};
    if (!loop->carries_values)
        return carried;
    carried.accesses = scalar_replace_carried(emitter->nest, loop, emitter->jams[0].variable,
                                              emitter->jams[0].jam.copies);
    carried.variables = arena_array(emitter->arena, ir_value, carried.accesses.count);
    emitter->values[loop->variable] = first;
    for (int i = 0; i < carried.accesses.count; i++) {
        carried.variables[i] = ir_new_variable(carried.accesses.items[i].cell.type);
        ir_build_assign(&emitter->builder, carried.variables[i],
                        emit_load(emitter, &carried.accesses.items[i], NULL));
    }
    emit_end_block(emitter);
    return carried;
}

static void emit_iteration(struct emitter *emitter, const struct node *loop, ir_value current,
                           const struct carried *carried)
{
    emitter->values[loop->variable] = current;
    if (loop->block_origin != NO_VARIABLE) {
        emitter->values[loop->block_origin] = current;
        emitter->depths[loop->block_origin] = emitter->depth;
    }
    for (int i = 0; i < carried->accesses.count; i++)
        emit_assume_cell(emitter, &carried->accesses.items[i],
                         ir_build_read(&emitter->builder, carried->variables[i]));
    /* GCC takes two accesses of one type to be the same or disjoint; vectors may overlap in part.
     */
    if (emitter->jams[1].jam.lanes > 1)
        ir_build_opaque_mark(&emitter->builder);
    emit_nodes(emitter, &loop->children);
    for (int i = 0; i < carried->accesses.count; i++) {
        struct access next = access_shifted(&carried->accesses.items[i], loop->variable, 1);
        ir_build_assign(&emitter->builder, carried->variables[i], emit_load(emitter, &next, NULL));
    }
    emit_end_block(emitter);
}

/* One stage of a loop, and what is known of it. */
struct stage {
    struct jam jam;
    ir_value counter, last;
    bool is_main, surely_runs, runs_once;
};

static int advice_for(const struct emitter *emitter, const struct node *loop)
{
    bool under_jam =
        emitter->jams[0].variable != NO_VARIABLE || emitter->jams[1].variable != NO_VARIABLE;
    if (under_jam || emitter->in_remainder || loop->carries_values || !node_is_innermost(loop))
        return LOOP_FINISHED;
    return loop->independent ? LOOP_INDEPENDENT : LOOP_ORDINARY;
}

/* GCC aligns and allocates for the hottest blocks of a function.  These counts keep the new loops
   about as hot as the original ones, however many more there are. */
static int profile_trips(const struct node *loop, const struct stage *stage)
{
    if (loop->spans.count > 0)
        return 1;
    return !stage->is_main ? REMAINDER_TRIPS : node_is_innermost(loop) ? HOT_TRIPS : OUTER_TRIPS;
}

static void emit_stage(struct emitter *emitter, const struct node *loop, const struct stage *stage)
{
    int factor = jam_factor(&stage->jam);
    ir_value first = ir_build_read(&emitter->builder, stage->counter),
             last = plus(emitter, stage->last, 1 - factor);
    struct branch branch = {0};
    if (!stage->surely_runs)
        branch = emit_if(emitter, emit_binary(emitter, IR_LESS_EQUAL, first, last),
                         stage->is_main ? LIKELY : UNLIKELY);
    int promoted = emit_promote(emitter, &loop->promoted);
    struct carried carried = load_carried(emitter, loop, first);
    struct open_jam outer = emitter->jams[loop->jam.inner];
    if (node_is_jammed(loop))
        emitter->jams[loop->jam.inner] =
            (struct open_jam){loop->variable, stage->jam, jam_factor(&loop->jam)};
    if (stage->runs_once) {
        emit_iteration(emitter, loop, first, &carried);
        ir_build_assign(&emitter->builder, stage->counter, plus(emitter, first, factor));
    } else {
        struct counted_loop counted =
            emit_do(emitter, stage->counter, profile_trips(loop, stage), advice_for(emitter, loop));
        if (stage->is_main && !emitter->in_remainder && node_is_innermost(loop))
            vec_last(emitter->loops).model = wished_unrolling(emitter->nest, loop->variable);
        emitter->values[loop->variable] = counted.current;
        if (stage->is_main)
            emit_prefetches(emitter, loop, factor);
        emit_iteration(emitter, loop, counted.current, &carried);
        emitter->builder.location = loop->location;
        emit_while(emitter, &counted, factor, last);
    }
    emitter->jams[loop->jam.inner] = outer;
    emit_demote(emitter, promoted);
    if (!stage->surely_runs)
        emit_end_if(emitter, &branch);
}

/* The most iterations that LOOP can have; EXACT says whether it always has that many. */
static int64_t most_trips(const struct node *loop, bool *exact)
{
    int64_t most = INT64_MAX;
    const struct range *range = &loop->range;
    vec_each (lower, &range->common)
        vec_each (upper, &range->common) {
            struct affine room = affine_add(*lower, *upper);
            if (affine_coefficient(lower, loop->variable) == 1 && affine_is_constant(&room) &&
                room.constant < most)
                most = room.constant + 1;
        }
    *exact = most != INT64_MAX && range->common.count == 2 &&
             range->choices[LOWER].count + range->choices[UPPER].count == 0;
    return most;
}

static void emit_idiom(struct emitter *emitter, const struct node *loop, struct limits limits)
{
    const struct piece *piece = loop->children.items[0]->piece;
    const struct access *target = piece_target(piece);
    struct branch branch =
        emit_if(emitter, emit_binary(emitter, IR_LESS_EQUAL, limits.first, limits.last), LIKELY);
    emitter->values[loop->variable] =
        access_direction(target, loop->variable) > 0 ? limits.first : limits.last;
    ir_value count = plus(emitter, emit_binary(emitter, IR_SUBTRACT, limits.last, limits.first), 1);
    ir_value bytes = emit_binary(emitter, IR_MULTIPLY, count,
                                 emit_index(emitter, ir_type_size(target->cell.type)));
    ir_value to = emit_address(emitter, target);
    if (loop->idiom == IDIOM_FILL)
        ir_build_memset(&emitter->builder, to, idiom_fill_byte(piece->statement->value->value),
                        bytes);
    else
        ir_build_memcpy(&emitter->builder, to, emit_address(emitter, piece->accesses), bytes,
                        loop->idiom == IDIOM_MOVE);
    emit_end_if(emitter, &branch);
}

/* Edges of edges run too seldom for all of a jam's stages. */
static bool is_worth_its_size(const struct emitter *emitter, const struct node *loop,
                              const struct jam *stage)
{
    const struct open_jam *other = &emitter->jams[!loop->jam.inner];
    bool is_edge = other->variable != NO_VARIABLE && jam_factor(&other->jam) < other->full_factor;
    if (emitter->in_remainder)
        return stage->copies == 1 && stage->lanes == loop->jam.lanes && loop != emitter->fringe;
    if (stage->lanes < loop->jam.lanes)
        return !is_edge && !loop->is_minor;
    return !is_edge || (loop->jam.inner && !loop->is_minor) || stage->copies == 1;
}

static void emit_stages(struct emitter *emitter, const struct node *loop, struct limits limits,
                        bool is_whole)
{
    struct jam jams[MAX_JAM_STAGES];
    int count = jam_stages(loop->jam, jams);
    bool exact = false;
    int64_t left = most_trips(loop, &exact);
    struct stage stage = {
        .counter = ir_new_variable(emitter->index_type), .last = limits.last, .is_main = true};
    bool made_copies = emitter->makes_copies;
    emitter->makes_copies = left <= COMPLETELY_UNROLLED || node_is_jammed(loop) ||
                            advice_for(emitter, loop) == LOOP_FINISHED;
    exact &= is_whole;
    ir_build_assign(&emitter->builder, stage.counter, limits.first);
    for (int i = 0; i < count; i++) {
        int factor = jam_factor(&jams[i]);
        if (left < factor || (factor > 1 && !is_worth_its_size(emitter, loop, &jams[i])))
            continue;
        stage.jam = jams[i];
        stage.surely_runs = exact || (count == 1 && is_whole && loop->always_runs);
        stage.runs_once = left < 2 * (int64_t)factor;
        emit_stage(emitter, loop, &stage);
        left = exact ? left % factor : factor - 1;
        stage.is_main = false;
    }
    emitter->makes_copies = made_copies;
}

static void emit_range(struct emitter *emitter, const struct node *loop, struct limits limits,
                       bool is_whole)
{
    emitter->depths[loop->variable] = ++emitter->depth;
    if (loop->idiom != IDIOM_NONE && loop->children.items[0]->guard.count == 0)
        emit_idiom(emitter, loop, limits);
    else
        emit_stages(emitter, loop, limits, is_whole);
    emitter->depth--;
}

/* The iterations of LOOP that are within LIMITS, for the one copy that is running. */
static void emit_clipped(struct emitter *emitter, const struct node *loop, struct limits limits)
{
    limits.first = emit_binary(emitter, IR_MAX, limits.first,
                               emit_bound(emitter, &loop->range, LOWER, FIRST_COPY));
    limits.last = emit_binary(emitter, IR_MIN, limits.last,
                              emit_bound(emitter, &loop->range, UPPER, FIRST_COPY));
    const struct node *outer = emitter->fringe;
    emitter->fringe = loop;
    emit_range(emitter, loop, limits, false);
    emitter->fringe = outer;
}

/* What some copies run beyond the shared range, which ends at SHARED on SIDE. */
static void emit_fringe(struct emitter *emitter, const struct node *loop, enum side side,
                        ir_value shared)
{
    ir_value furthest = emit_bound(emitter, &loop->range, side, SOME_COPY);
    if (furthest == emit_bound(emitter, &loop->range, side, EVERY_COPY))
        return;
    struct branch branch = emit_if(
        emitter, emit_binary(emitter, side == LOWER ? IR_LESS : IR_GREATER, furthest, shared),
        UNLIKELY);
    struct limits beyond = {side == UPPER ? plus(emitter, shared, 1) : NULL,
                            side == LOWER ? plus(emitter, shared, -1) : NULL};
    emit_serially(emitter, loop, 0, emit_clipped, beyond);
    emit_end_if(emitter, &branch);
}

static void emit_loop(struct emitter *emitter, const struct node *loop)
{
    emit_end_block(emitter);
    emitter->builder.location = loop->location;
    struct limits shared = {emit_bound(emitter, &loop->range, LOWER, EVERY_COPY),
                            emit_bound(emitter, &loop->range, UPPER, EVERY_COPY)};
    if (!is_serial(emitter, loop, 0) && !is_serial(emitter, loop, 1)) {
        emit_range(emitter, loop, shared, true);
        return;
    }
    emit_fringe(emitter, loop, LOWER, shared.first);
    emit_range(emitter, loop, shared, false);
    emit_fringe(emitter, loop, UPPER,
                emit_binary(emitter, IR_MAX, shared.last, plus(emitter, shared.first, -1)));
}

static void emit_alone(struct emitter *emitter, const struct node *node, struct limits unused)
{
    (void)unused;
    emit_piece(emitter, node->piece);
}

static void emit_unguarded(struct emitter *emitter, const struct node *node)
{
    const struct open_jam *lanes = &emitter->jams[1];
    if (!node->piece)
        emit_loop(emitter, node);
    else if (lanes->jam.lanes > 1 &&
             !jam_fits_lanes(node->piece, lanes->variable, lanes->jam.lanes))
        emit_serially(emitter, node, 0, emit_alone, (struct limits){0});
    else
        emit_piece(emitter, node->piece);
}

static bool guard_varies(const struct emitter *emitter, const struct node *node)
{
    for (int role = 0; role < 2; role++)
        if (is_serial(emitter, node, role) &&
            polyhedron_mentions(&node->guard, emitter->jams[role].variable))
            return true;
    return false;
}

static void emit_guarded(struct emitter *emitter, const struct node *node, struct limits unused)
{
    emit_end_block(emitter);
    struct branch branch = emit_if(emitter, emit_condition(emitter, &node->guard, EVERY_COPY), 70);
    emit_unguarded(emitter, node);
    emit_end_block(emitter);
    if (guard_varies(emitter, node)) {
        emit_else(emitter, &branch);
        struct branch some =
            emit_if(emitter, emit_condition(emitter, &node->guard, SOME_COPY), UNLIKELY);
        emit_serially(emitter, node, 0, emit_guarded, unused);
        emit_end_if(emitter, &some);
    }
    emit_end_if(emitter, &branch);
}

void emit_nodes(struct emitter *emitter, const node_list *nodes)
{
    vec_each (node, nodes)
        if ((*node)->guard.count > 0)
            emit_guarded(emitter, *node, (struct limits){0});
        else
            emit_unguarded(emitter, *node);
}
