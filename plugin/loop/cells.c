/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cells of a loop, and its invariants.  Each rests on the other: "w->buf" is a cell because "w"
   is invariant, and "w->buf[0]" is one because the loop has no store to "w->buf" by that name. */
#include "outline.h"
#include "weft/accesses.h"

struct search {
    struct outline *outline;
    ir_stmt_list operations;     /* the invariant ones, no two alike */
    struct pointer_map changing; /* loads of cells that have turned out to be written */
};

struct cell *cells_accessed_by(const struct outline *outline, ir_stmt stmt)
{
    return pointer_map_get(&outline->cell_of, stmt);
}

ir_value cells_invariant(const struct outline *outline, ir_value value)
{
    if (!ir_loop_is_outside(outline->loop, value))
        return pointer_map_get(&outline->invariants, value);
    return ir_value_is_pinned(value) || ir_value_is_undefined(value) ? NULL : value;
}

static bool are_same(const struct outline *outline, ir_value a, ir_value b)
{
    return ir_values_match(cells_invariant(outline, a), cells_invariant(outline, b));
}

static bool has_invariant_operands(const struct outline *outline, ir_stmt stmt)
{
    ir_value_list operands = ir_stmt_uses(outline->arena, stmt);
    vec_each (operand, &operands)
        if (!cells_invariant(outline, *operand))
            return false;
    return true;
}

static bool compute_the_same(const struct outline *outline, ir_stmt a, ir_stmt b)
{
    struct ir_computation first = ir_stmt_computation(a), second = ir_stmt_computation(b);
    bool match = first.operation == second.operation &&
                 ir_types_match(ir_value_type(ir_stmt_result(a)), ir_value_type(ir_stmt_result(b)));
    for (int i = 0; match && i < first.count; i++)
        match = are_same(outline, first.operands[i], second.operands[i]);
    return match;
}

static ir_value first_equal(struct search *search, ir_stmt stmt)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    if (ir_stmt_kind(stmt) == IR_STMT_ADDRESS || computation.operation == IR_SELECT)
        return ir_stmt_result(stmt);
    if (computation.operation == IR_COPY && ir_name_number(computation.operands[0]) >= 0)
        return cells_invariant(search->outline, computation.operands[0]);
    vec_each (known, &search->operations)
        if (compute_the_same(search->outline, *known, stmt))
            return ir_stmt_result(*known);
    vec_push(search->outline->arena, &search->operations, stmt);
    return ir_stmt_result(stmt);
}

static void take_operation(struct search *search, ir_stmt stmt)
{
    struct outline *outline = search->outline;
    ir_value result = ir_stmt_result(stmt);
    if (ir_type_kind(ir_value_type(result)) <= IR_POINTER && !ir_stmt_may_trap(stmt) &&
        has_invariant_operands(outline, stmt))
        pointer_map_put(outline->arena, &outline->invariants, result, first_equal(search, stmt));
}

static bool is_fixed(const struct outline *outline, const struct ir_reference *place)
{
    bool fixed = place->base_is_object || cells_invariant(outline, place->base);
    for (const struct ir_index *at = place->indices; at < place->indices + place->index_count; at++)
        fixed = fixed && cells_invariant(outline, at->index) && cells_invariant(outline, at->low) &&
                cells_invariant(outline, at->stride);
    return fixed;
}

static bool is_same_place(const struct outline *outline, const struct ir_reference *a,
                          const struct ir_reference *b)
{
    bool match = a->offset == b->offset && a->index_count == b->index_count &&
                 a->base_is_object == b->base_is_object &&
                 ir_types_match(a->cell.type, b->cell.type) &&
                 (a->base_is_object ? a->base == b->base : are_same(outline, a->base, b->base));
    for (int i = 0; match && i < a->index_count; i++)
        match = are_same(outline, a->indices[i].index, b->indices[i].index) &&
                are_same(outline, a->indices[i].low, b->indices[i].low) &&
                are_same(outline, a->indices[i].stride, b->indices[i].stride) &&
                a->indices[i].scale == b->indices[i].scale;
    return match;
}

static struct cell *cell_at(struct outline *outline, const struct ir_reference *place)
{
    vec_each (known, &outline->cells)
        if (is_same_place(outline, &(*known)->place, place))
            return *known;
    struct cell *cell = arena_new(outline->arena, struct cell);
    cell->place = *place;
    vec_push(outline->arena, &outline->cells, cell);
    return cell;
}

static bool fits_register(ir_type type)
{
    return ir_type_kind(type) <= IR_REAL && ir_type_size(type) <= CELL_MAX_BYTES;
}

static void take_access(struct search *search, ir_stmt stmt)
{
    struct outline *outline = search->outline;
    struct ir_reference place;
    if (pointer_map_get(&outline->excluded, stmt) || !ir_stmt_reference(stmt, &place) ||
        !fits_register(place.cell.type) || !is_fixed(outline, &place))
        return;
    struct cell *cell = cell_at(outline, &place);
    bool loads = ir_stmt_kind(stmt) == IR_STMT_LOAD;
    ir_stmt *first = loads ? &cell->load : &cell->store;
    *first = *first ? *first : stmt;
    if (cell->place.cell.alias_type != place.cell.alias_type)
        cell->place.cell.alias_type = NULL;
    if (cell->place.cell.alignment > place.cell.alignment)
        cell->place.cell.alignment = place.cell.alignment;
    vec_push(outline->arena, &cell->accesses, stmt);
    pointer_map_put(outline->arena, &outline->cell_of, stmt, cell);
    if (loads && !pointer_map_get(&search->changing, stmt))
        pointer_map_put(outline->arena, &outline->invariants, ir_stmt_result(stmt),
                        ir_stmt_result(cell->load));
}

static void take_statements(struct search *search)
{
    struct outline *outline = search->outline;
    outline->cell_of = outline->invariants = (struct pointer_map){0};
    outline->cells.count = search->operations.count = 0;
    vec_each (block, &outline->blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            enum ir_stmt_kind kind = ir_stmt_kind(stmt);
            if (kind == IR_STMT_OPERATION || kind == IR_STMT_ADDRESS)
                take_operation(search, stmt);
            else if (kind == IR_STMT_LOAD || kind == IR_STMT_STORE)
                take_access(search, stmt);
        }
}

/* Whether a load was taken for invariant although its cell is written. */
static bool learn_changing_loads(struct search *search)
{
    size_t known = search->changing.count;
    vec_each (cell, &search->outline->cells)
        vec_each (access, &(*cell)->accesses)
            if ((*cell)->store && ir_stmt_kind(*access) == IR_STMT_LOAD)
                pointer_map_put(search->outline->arena, &search->changing, *access, *access);
    return search->changing.count > known;
}

void cells_exclude(struct outline *outline, const struct cell *cell)
{
    vec_each (access, &cell->accesses)
        pointer_map_put(outline->arena, &outline->excluded, *access, *access);
}

void cells_find(struct outline *outline)
{
    struct search search = {.outline = outline};
    do
        take_statements(&search);
    while (learn_changing_loads(&search));
}

/* What a cell's accesses touch in any iteration.  Each may spell it with promises of its own. */
struct touch {
    struct ir_footprint *footprint;
    bool stores;
};

/* A store of another type may reuse a cell's memory, so the two must stay in order although neither
   sees the other. */
static void classify(struct outline *outline, struct cell *cell, const struct touch *touches,
                     ir_stmt other)
{
    bool writes = false, reads = false, reuses = false;
    for (const struct touch *at = touches; !writes && at < touches + cell->accesses.count; at++) {
        writes = ir_may_change(other, at->footprint);
        reads = reads || (at->stores && ir_may_read(other, at->footprint));
        reuses = reuses || (at->stores && ir_may_reuse(other, at->footprint));
    }
    cell->is_contested |= writes || reads;
    if (writes)
        vec_push(outline->arena, &cell->writers, other);
    else if (reads || reuses)
        vec_push(outline->arena, &cell->bystanders, other);
}

static const struct touch *touches_of(const struct outline *outline, const struct cell *cell)
{
    struct touch *touches = arena_array(outline->arena, struct touch, cell->accesses.count);
    for (int i = 0; i < cell->accesses.count; i++) {
        ir_stmt access = cell->accesses.items[i];
        touches[i] = (struct touch){
            ir_footprint_across(outline->loop, ir_footprint_of_access(outline->arena, access)),
            ir_stmt_kind(access) == IR_STMT_STORE};
    }
    return touches;
}

/* GCC takes the sanitizer's check for a call that may write anywhere. */
void cells_find_conflicts(struct outline *outline)
{
    vec_each (cell, &outline->cells) {
        const struct touch *touches = touches_of(outline, *cell);
        vec_each (other, &outline->accesses)
            if (cells_accessed_by(outline, *other) != *cell && !ir_is_bounds_check(*other))
                classify(outline, *cell, touches, *other);
    }
}

/* The variable or member that POINTER was read from, or computed from. */
static const char *describe_pointer(struct arena *arena, ir_value pointer)
{
    ir_stmt definition = ir_value_definition(pointer);
    struct ir_reference source;
    if (ir_value_name(pointer) || !definition)
        return ir_value_name(pointer);
    if (ir_stmt_kind(definition) == IR_STMT_LOAD && ir_stmt_reference(definition, &source))
        return cells_describe(arena, &source);
    bool is_sum = ir_stmt_kind(definition) == IR_STMT_OPERATION &&
                  ir_stmt_computation(definition).operation == IR_POINTER_ADD;
    return is_sum ? describe_pointer(arena, ir_stmt_computation(definition).operands[0]) : NULL;
}

const char *cells_describe(struct arena *arena, const struct ir_reference *place)
{
    const char *base =
        place->base_is_object ? ir_value_name(place->base) : describe_pointer(arena, place->base);
    if (!base)
        return place->field ? place->field : "memory";
    if (place->field)
        return arena_format(arena, "%s%s%s", base, place->base_is_object ? "." : "->",
                            place->field);
    bool is_plain = place->base_is_object || place->is_internal || !ir_value_name(place->base);
    return is_plain ? base : arena_format(arena, "*%s", base);
}

void cells_dump(const struct outline *outline, FILE *dump)
{
    (void)fprintf(dump, "Loop at line %d, with %d detours:\n",
                  ir_location_line(ir_loop_location(outline->loop)), outline->detours.count);
    vec_each (cell, &outline->cells)
        (void)fprintf(dump, "  cell %s: %s, %d writers, %d bystanders\n",
                      cells_describe(outline->arena, &(*cell)->place),
                      (*cell)->store ? "written" : "read", (*cell)->writers.count,
                      (*cell)->bystanders.count);
}
