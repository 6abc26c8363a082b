/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loads and stores.  GCC cannot see what the guard has proved about aliasing, so the copies of a
   jam share their loads, and drop their overwritten stores, here. */
#include "emit.h"

#include <stdlib.h>

#include "weft/target.h"

int emit_copy_count(const struct emitter *emitter)
{
    return emitter->jams[0].jam.copies * emitter->jams[1].jam.copies;
}

struct copy emit_copy(const struct emitter *emitter, int index)
{
    const struct jam *inner = &emitter->jams[1].jam;
    return (struct copy){{index / inner->copies, index % inner->copies * inner->lanes}};
}

struct access emit_access_of_copy(const struct emitter *emitter, const struct access *access,
                                  struct copy copy)
{
    struct access shifted = access_shifted(access, emitter->jams[0].variable, copy.offsets[0]);
    return access_shifted(&shifted, emitter->jams[1].variable, copy.offsets[1]);
}

static int lanes_of(const struct emitter *emitter, const struct access *access)
{
    return access_mentions(access, emitter->jams[1].variable) ? emitter->jams[1].jam.lanes : 1;
}

/* GCC assumes that a pointer lies within its object, whatever offset is added later.  So accesses
   a constant apart share a pointer only if one of them, made for CERTAIN, has used it as it is. */
static struct ir_place place_at(struct emitter *emitter, ir_value base, ir_value variable,
                                int64_t constant, bool certain)
{
    const struct ir_computation anchor = {IR_UNKNOWN, 3, {base, variable, variable}};
    ir_value pointer = *emit_known_slot(emitter, &anchor, ir_pointer_type());
    int64_t anchored = constant;
    if (pointer) {
        ir_value_as_integer(*emit_known_slot(emitter, &anchor, emitter->index_type), &anchored);
        return (struct ir_place){.address = pointer, .offset = constant - anchored, .lanes = 1};
    }
    pointer = emit_pointer_add(
        emitter, base,
        emit_binary(emitter, IR_ADD, variable, ir_integer(emitter->offset_type, constant)));
    if (certain) {
        *emit_known_slot(emitter, &anchor, ir_pointer_type()) = pointer;
        *emit_known_slot(emitter, &anchor, emitter->index_type) = emit_index(emitter, constant);
    }
    return (struct ir_place){.address = pointer, .lanes = 1};
}

/* BASE plus EXTRA plus the dimensions from FIRST to just before END. */
static struct ir_place place_within(struct emitter *emitter, ir_value base, int64_t extra,
                                    const struct access *access, int first, int end, bool certain)
{
    struct arena *arena = emitter->nest->arena;
    struct arena_mark mark = arena_mark(arena);
    polynomial offset = polynomial_constant(arena, extra);
    for (int d = first; d < end; d++)
        offset = polynomial_add_scaled(
            arena, offset, 1,
            polynomial_multiply(arena,
                                polynomial_of_monomial(arena, access->array->shape.strides[d]),
                                polynomial_of_affine(arena, access->subscripts[d])));
    int64_t constant =
        offset->count > 0 && offset->terms[0].degree == 0 ? offset->terms[0].coefficient : 0;
    ir_value variable = emit_polynomial(emitter, polynomial_offset(arena, offset, -constant));
    arena_release(arena, mark);
    return place_at(emitter, base, variable, constant, certain);
}

static ir_value row_pointer(struct emitter *emitter, const struct access *access)
{
    const struct array *array = access->array;
    struct ir_place row = place_within(emitter, emitter->values[array->base], array->table_offset,
                                       access, 0, 1, true);
    row.cell = array->table_cell;
    /* The nest leaves the table alone, so the load is an operation like any other. */
    struct ir_computation lookup = {IR_UNKNOWN, 2, {row.address, emit_index(emitter, row.offset)}};
    ir_value *pointer = emit_known_slot(emitter, &lookup, row.cell.type);
    if (!*pointer)
        *pointer = ir_build_load(&emitter->builder, &row, NULL);
    return *pointer;
}

static struct ir_place place_of(struct emitter *emitter, const struct access *access, bool certain)
{
    const struct array *array = access->array;
    bool has_rows = array->kind == ARRAY_ROWS;
    struct ir_place place = place_within(
        emitter, has_rows ? row_pointer(emitter, access) : emitter->values[array->base], 0, access,
        has_rows, array->shape.count, certain);
    place.cell = access->cell;
    return place;
}

ir_value emit_address(struct emitter *emitter, const struct access *access)
{
    struct ir_place place = place_of(emitter, access, false);
    return emit_pointer_add(emitter, place.address, emit_index(emitter, place.offset));
}

static struct ir_place place_of_lane(struct emitter *emitter, const struct access *access, int lane,
                                     bool certain)
{
    struct access element = access_shifted(access, emitter->jams[1].variable, lane);
    return place_of(emitter, &element, certain);
}

static struct ir_place place_of_vector(struct emitter *emitter, const struct access *access,
                                       int direction, int lanes, bool certain)
{
    struct ir_place place = place_of_lane(emitter, access, direction < 0 ? lanes - 1 : 0, certain);
    place.lanes = lanes;
    return place;
}

/* The vector that starts CELLS further along the row of ACCESS. */
static struct ir_place place_along_row(struct emitter *emitter, const struct access *access,
                                       int cells, int lanes)
{
    struct ir_place place = place_of(emitter, access, true);
    place.offset += (int64_t)cells * ir_type_size(access->cell.type);
    place.lanes = lanes;
    return place;
}

/* Reads from the first lane's cell to the last one's, and not a byte further. */
static ir_value load_interleaved(struct emitter *emitter, const struct access *access, int stride,
                                 int lanes)
{
    int span = stride * (lanes - 1) + 1, count = (span + lanes - 1) / lanes, picks[MAX_LANES];
    int overlap = count * lanes - span;
    ir_value vectors[MAX_INTERLEAVING];
    for (int i = 0; i < count; i++) {
        struct ir_place place =
            place_along_row(emitter, access, i * lanes - (i == count - 1 ? overlap : 0), lanes);
        vectors[i] = ir_build_load(&emitter->builder, &place, NULL);
    }
    for (int lane = 0; lane < lanes; lane++)
        picks[lane] = stride * lane + (stride * lane >= (count - 1) * lanes ? overlap : 0);
    return emit_picked(emitter, vectors, count, picks, lanes);
}

static ir_value load_memory(struct emitter *emitter, const struct access *access, ir_value mask)
{
    int lanes = lanes_of(emitter, access),
        direction = lanes == 1 ? 1 : access_direction(access, emitter->jams[1].variable);
    if (direction != 0) {
        struct ir_place place = place_of_vector(emitter, access, direction, lanes, !mask);
        ir_value value = ir_build_load(&emitter->builder, &place, mask);
        return direction < 0 ? emit_reversed(emitter, value, lanes) : value;
    }
    int stride = access_interleaving(access, emitter->jams[1].variable);
    if (stride > 0 && lanes >= stride && target_has_vector(access->cell.type, lanes))
        return load_interleaved(emitter, access, stride, lanes);
    ir_value elements[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++) {
        struct ir_place place = place_of_lane(emitter, access, lane, true);
        elements[lane] = ir_build_load(&emitter->builder, &place, NULL);
    }
    return ir_build_vector(&emitter->builder, elements, lanes);
}

static void store_memory(struct emitter *emitter, const struct access *access, ir_value value,
                         ir_value mask)
{
    int lanes = lanes_of(emitter, access),
        direction = lanes == 1 ? 1 : access_direction(access, emitter->jams[1].variable);
    if (direction != 0) {
        struct ir_place place = place_of_vector(emitter, access, direction, lanes, !mask);
        ir_build_store(&emitter->builder, &place,
                       direction < 0 ? emit_reversed(emitter, value, lanes) : value, mask);
        return;
    }
    for (int lane = 0; lane < lanes; lane++) {
        struct ir_place place = place_of_lane(emitter, access, lane, true);
        ir_build_store(&emitter->builder, &place, ir_build_extract(&emitter->builder, value, lane),
                       NULL);
    }
}

static struct cell *find_cell(const cell_list *cells, const struct access *access, int lanes)
{
    vec_each (cell, cells)
        if (cell->lanes == lanes && access_equal(&cell->access, access))
            return cell;
    return NULL;
}

/* The variable that holds ACCESS, if one does. */
static ir_value variable_of(struct emitter *emitter, const struct access *access)
{
    int lanes = lanes_of(emitter, access);
    bool is_register = access->array->kind == ARRAY_REGISTERS;
    struct cell *cell =
        find_cell(is_register ? &emitter->registers : &emitter->promoted, access, lanes);
    if (cell || !is_register)
        return cell ? cell->value : NULL;
    ir_value variable = ir_new_variable(ir_vector_type(access->cell.type, lanes));
    vec_push(emitter->arena, &emitter->registers, ((struct cell){*access, lanes, variable, false}));
    return variable;
}

static bool may_overlap(const struct emitter *emitter, const struct access *a,
                        const struct access *b)
{
    if (a->array != b->array)
        return false;
    for (int d = 0; d < a->array->shape.count; d++) {
        const struct open_jam *lanes = &emitter->jams[1];
        int64_t step = llabs(affine_coefficient(&a->subscripts[d], lanes->variable));
        int64_t reach = step * (lanes->jam.lanes - 1) +
                        (d == a->array->shape.count - 1 ? a->array->widest_cell - 1 : 0);
        int64_t gap = llabs(a->subscripts[d].constant - b->subscripts[d].constant);
        bool interleaves = step > 1 && a->array->widest_cell == 1 && gap % step != 0;
        if (affine_parallel(&a->subscripts[d], &b->subscripts[d]) && (gap > reach || interleaves))
            return false;
    }
    return true;
}

/* Stores FIRST together with the fields that follow it, if they are all waiting to be stored. */
static void write_back_fields(struct emitter *emitter, struct cell *first)
{
    int lanes = first->lanes,
        stride = access_interleaving(&first->access, emitter->jams[1].variable);
    struct cell *fields[MAX_INTERLEAVING];
    ir_value values[MAX_INTERLEAVING];
    if (lanes == 1 || !target_has_vector(first->access.cell.type, lanes))
        return;
    for (int field = 0; field < stride; field++) {
        struct access access = first->access;
        access.subscripts[access.array->shape.count - 1].constant += (int64_t)field * access.width;
        fields[field] = find_cell(&emitter->cached, &access, lanes);
        if (!fields[field] || !fields[field]->dirty)
            return;
        values[field] = fields[field]->value;
    }
    for (int i = 0; i < stride; i++) {
        int picks[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++)
            picks[lane] = (i * lanes + lane) % stride * lanes + (i * lanes + lane) / stride;
        struct ir_place place = place_along_row(emitter, &first->access, i * lanes, lanes);
        ir_build_store(&emitter->builder, &place,
                       emit_picked(emitter, values, stride, picks, lanes), NULL);
        fields[i]->dirty = false;
    }
}

static void write_back(struct emitter *emitter, struct cell *cell)
{
    if (cell->dirty)
        store_memory(emitter, &cell->access, cell->value, NULL);
    cell->dirty = false;
}

/* Makes memory hold the truth wherever ACCESS may reach.  Before a store, also forgets it. */
static void settle_overlaps(struct emitter *emitter, const struct access *access, bool forget)
{
    int kept = 0;
    vec_each (cell, &emitter->cached) {
        bool overlaps = may_overlap(emitter, &cell->access, access);
        if (overlaps)
            write_back(emitter, cell);
        if (!(overlaps && forget))
            emitter->cached.items[kept++] = *cell;
    }
    emitter->cached.count = kept;
}

void emit_assume_cell(struct emitter *emitter, const struct access *access, ir_value value)
{
    vec_push(emitter->arena, &emitter->cached,
             ((struct cell){*access, lanes_of(emitter, access), value, false}));
}

ir_value emit_load(struct emitter *emitter, const struct access *access, ir_value mask)
{
    ir_value variable = variable_of(emitter, access);
    if (variable)
        return ir_build_read(&emitter->builder, variable);
    const struct cell *cell = find_cell(&emitter->cached, access, lanes_of(emitter, access));
    if (cell)
        return cell->value;
    settle_overlaps(emitter, access, false);
    /* Our own buffers can be read in any lane. */
    mask = access->array->kind == ARRAY_BUFFER ? NULL : mask;
    ir_value value = load_memory(emitter, access, mask);
    if (!mask)
        emit_assume_cell(emitter, access, value);
    return value;
}

void emit_store(struct emitter *emitter, const struct access *access, ir_value value, ir_value mask)
{
    ir_value variable = variable_of(emitter, access);
    int lanes = lanes_of(emitter, access);
    value = emit_splat(emitter,
                       lanes == 1 ? emit_convert(emitter, access->cell.type, value) : value, lanes);
    if (mask && (variable || access->array->kind == ARRAY_BUFFER)) {
        value = emit_operation(emitter, IR_SELECT, ir_value_type(value), mask, value,
                               emit_load(emitter, access, NULL));
        mask = NULL;
    }
    if (variable) {
        ir_build_assign(&emitter->builder, variable, value);
        return;
    }
    struct cell *overwritten = mask ? NULL : find_cell(&emitter->cached, access, lanes);
    if (overwritten)
        overwritten->dirty = false;
    settle_overlaps(emitter, access, true);
    if (mask)
        store_memory(emitter, access, value, mask);
    else
        vec_push(emitter->arena, &emitter->cached, ((struct cell){*access, lanes, value, true}));
}

void emit_load_transposed(struct emitter *emitter, const struct access *access)
{
    const struct open_jam *rows = &emitter->jams[0], *columns = &emitter->jams[1];
    int lanes = columns->jam.lanes;
    if (access->array->kind == ARRAY_REGISTERS ||
        !access_transposes(access, rows->variable, rows->jam.copies, columns->variable, lanes) ||
        variable_of(emitter, access))
        return;
    for (int i = 0; i < emit_copy_count(emitter); i++) {
        struct copy corner = emit_copy(emitter, i);
        struct access first = emit_access_of_copy(emitter, access, corner);
        if (corner.offsets[0] % lanes != 0 || find_cell(&emitter->cached, &first, lanes))
            continue;
        ir_value vectors[MAX_LANES];
        for (int k = 0; k < lanes; k++) {
            struct access column = access_shifted(&first, rows->variable, k);
            settle_overlaps(emitter, &column, true);
        }
        for (int lane = 0; lane < lanes; lane++) {
            struct ir_place place = place_of_lane(emitter, &first, lane, true);
            place.lanes = lanes;
            vectors[lane] = ir_build_load(&emitter->builder, &place, NULL);
        }
        emit_transpose(emitter, vectors, lanes);
        for (int k = 0; k < lanes; k++) {
            struct access column = access_shifted(&first, rows->variable, k);
            emit_assume_cell(emitter, &column, vectors[k]);
        }
    }
}

void emit_flush(struct emitter *emitter)
{
    vec_each (cell, &emitter->cached)
        write_back_fields(emitter, cell);
    vec_each (cell, &emitter->cached)
        write_back(emitter, cell);
}

void emit_end_block(struct emitter *emitter)
{
    emit_flush(emitter);
    emitter->cached.count = 0;
}

int emit_promote(struct emitter *emitter, const access_values *accesses)
{
    int count = emitter->promoted.count;
    vec_each (access, accesses)
        for (int i = 0; i < emit_copy_count(emitter); i++) {
            struct cell cell = {emit_access_of_copy(emitter, access, emit_copy(emitter, i)),
                                lanes_of(emitter, access), NULL, access->is_write};
            if (find_cell(&emitter->promoted, &cell.access, cell.lanes))
                continue;
            cell.value = ir_new_variable(ir_vector_type(access->cell.type, cell.lanes));
            ir_build_assign(&emitter->builder, cell.value,
                            load_memory(emitter, &cell.access, NULL));
            vec_push(emitter->arena, &emitter->promoted, cell);
        }
    return count;
}

void emit_demote(struct emitter *emitter, int count)
{
    for (int i = count; i < emitter->promoted.count; i++) {
        const struct cell *cell = &emitter->promoted.items[i];
        if (cell->dirty)
            store_memory(emitter, &cell->access, ir_build_read(&emitter->builder, cell->value),
                         NULL);
    }
    emitter->promoted.count = count;
}
