/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Store motion: a place with an invariant address lives in a register, and is stored at the exits.

       do                              t = *sum;
           *sum += a[i];      ==>      do t += a[i]; while (++i < n);
       while (++i < n);                *sum = t;

   Nothing else in the loop may read or write the place.  No store is invented: an exit that can be
   reached without one tests a flag first. */
#include "licm.h"
#include "weft/jumps.h"

struct place {
    ir_stmt store; /* any of them */
    struct ir_footprint *footprint;
    ir_stmt_list accesses, others;
    ir_stmt_list replayed; /* other stores, to be repeated after this one at the exits */
    ir_edge_list exits;
};

static bool is_store(ir_stmt stmt)
{
    return ir_stmt_kind(stmt) == IR_STMT_STORE;
}

static bool has_fixed_address(const struct motion *motion, ir_stmt store)
{
    return ir_access_is_plain(store) &&
           motion_are_invariant(motion, ir_access_names(motion->arena, store));
}

/* Sorts the loop's users of memory into the accesses to PLACE and the others.  False if one of the
   others may touch it. */
static bool find_accesses(struct motion *motion, struct place *place, struct pointer_map *seen)
{
    ir_stmt rival = NULL;
    vec_each (stmt, &motion->memory_users) {
        if (!motion_may_ask(motion, place->store))
            return false;
        if (ir_access_is_repeated_by(place->store, *stmt)) {
            vec_push(motion->arena, &place->accesses, *stmt);
            pointer_map_put(motion->arena, seen, *stmt, *stmt);
        } else if (!rival) {
            vec_push(motion->arena, &place->others, *stmt);
            if (ir_may_read(*stmt, place->footprint) || ir_may_change(*stmt, place->footprint))
                rival = *stmt;
        }
    }
    if (rival)
        motion_refuse(motion, place->store, "left %s in the loop: %s may touch the same memory",
                      motion_describe(motion, place->store), motion_describe(motion, rival));
    return !rival;
}

static bool precedes_exit(ir_stmt stmt, ir_edge exit)
{
    return ir_block_dominates(ir_stmt_block(stmt), ir_edge_source(exit));
}

static bool precedes_all_exits(const struct place *place, ir_stmt stmt)
{
    vec_each (exit, &place->exits)
        if (!precedes_exit(stmt, *exit))
            return false;
    return true;
}

/* The users of memory that FIRST dominates. */
static ir_stmt_list users_after(const struct motion *motion, ir_stmt first)
{
    ir_stmt_list later = {0};
    bool has_passed = false;
    vec_each (stmt, &motion->memory_users) {
        if (has_passed && ir_block_dominates(ir_stmt_block(first), ir_stmt_block(*stmt)))
            vec_push(motion->arena, &later, *stmt);
        has_passed |= *stmt == first;
    }
    return later;
}

static bool any_may_overwrite(const struct place *place, const ir_stmt_list *stmts)
{
    vec_each (stmt, stmts)
        if (!ir_access_is_repeated_by(place->store, *stmt) && ir_may_reuse(*stmt, place->footprint))
            return true;
    return false;
}

static bool can_be_replayed(const struct motion *motion, const struct place *place, ir_stmt stmt)
{
    if (!is_store(stmt) || !ir_access_is_plain(stmt) || !precedes_all_exits(place, stmt) ||
        ir_access_is_repeated_by(place->store, stmt))
        return false;
    ir_value_list operands = ir_stmt_uses(motion->arena, stmt);
    vec_each (operand, &operands)
        if (ir_value_is_pinned(*operand))
            return false;
    return true;
}

/* A store of another type cannot change what the loop reads from PLACE.  But in the last iteration
   it may reuse the storage, and must then remain the last.  It does if an access to PLACE always
   follows it, or if it is repeated at the exits. */
static bool keeps_order_of_stores(const struct motion *motion, struct place *place)
{
    if (!any_may_overwrite(place, &place->others))
        return true;
    ir_stmt last = NULL;
    vec_each (access, &place->accesses)
        if (precedes_all_exits(place, *access))
            last = *access;
    if (!last)
        return false;
    ir_stmt_list later = users_after(motion, last);
    if (!any_may_overwrite(place, &later))
        return true;
    vec_each (stmt, &later) {
        if (!ir_stmt_memory_definition(*stmt))
            continue;
        if (!is_store(last) || !can_be_replayed(motion, place, *stmt))
            return false;
        vec_push(motion->arena, &place->replayed, *stmt);
    }
    return true;
}

static bool is_read(const struct place *place)
{
    vec_each (access, &place->accesses)
        if (!is_store(*access))
            return true;
    return false;
}

static bool may_load_early(const struct motion *motion, const struct place *place)
{
    vec_each (access, &place->accesses)
        if (is_certain(&motion->certainties, *access))
            return true;
    return ir_access_is_always_readable(place->store) && !ir_function_is_instrumented() &&
           motion_may_speculate(motion, ir_loop_header(motion->loop));
}

static const char *why_illegal(const struct motion *motion, struct place *place)
{
    vec_each (exit, &place->exits)
        if (ir_edge_is_special(*exit))
            return "the loop may be left by an exception or a jump";
    if (motion->may_throw || ir_function_calls_setjmp())
        return "the loop may be left by an exception or a jump";
    if (place->exits.count == 0)
        return "the loop never ends";
    if (is_read(place) && !may_load_early(motion, place))
        return "it may not be reached, so its place cannot be read before the loop";
    if (!keeps_order_of_stores(motion, place))
        return "a later store of another type may reuse its memory";
    return NULL;
}

static bool is_worth_sinking(const struct motion *motion, const struct place *place)
{
    vec_each (access, &place->accesses)
        if (is_store(*access) && motion_is_frequent(motion, ir_stmt_block(*access)))
            return true;
    return false;
}

static bool is_stored_before(const struct place *place, ir_edge exit)
{
    vec_each (access, &place->accesses)
        if (is_store(*access) && precedes_exit(*access, exit))
            return true;
    return false;
}

/* The variables that stand for a place: its value, and whether it has been written. */
struct shadow {
    ir_value value, is_dirty;
};

static struct shadow begin_shadow(const struct motion *motion, const struct place *place)
{
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(motion->loop));
    ir_type type = ir_access_type(place->store);
    struct shadow shadow = {ir_new_variable(type), NULL};
    builder.location = ir_stmt_location(place->store);
    ir_build_assign(&builder, shadow.value,
                    is_read(place) ? ir_build_load_like(&builder, place->store) : ir_zero(type));
    vec_each (exit, &place->exits)
        if (!shadow.is_dirty && !is_stored_before(place, *exit)) {
            shadow.is_dirty = ir_new_variable(ir_boolean_type());
            ir_build_assign(&builder, shadow.is_dirty, ir_zero(ir_boolean_type()));
        }
    return shadow;
}

static void store_at_exit(const struct place *place, const struct shadow *shadow, ir_edge exit)
{
    bool is_sure = is_stored_before(place, exit);
    struct ir_builder builder = ir_builder_at_end(ir_split_edge(exit));
    if (!is_sure)
        builder = ir_builder_if(ir_block_successor(builder.block, 0),
                                ir_build_read(&builder, shadow->is_dirty), 0.75);
    builder.location = ir_stmt_location(place->store);
    ir_build_store_like(&builder, place->store, ir_build_read(&builder, shadow->value));
    vec_each (store, &place->replayed)
        ir_copy_stmt(&builder, *store);
}

static void use_shadow(const struct shadow *shadow, ir_stmt access)
{
    struct ir_builder builder = ir_builder_before(access);
    if (!is_store(access)) {
        ir_set_to_copy(access, ir_build_read(&builder, shadow->value));
        return;
    }
    ir_build_assign(&builder, shadow->value, ir_stmt_computation(access).operands[0]);
    if (shadow->is_dirty)
        ir_build_assign(&builder, shadow->is_dirty, ir_one(ir_boolean_type()));
    ir_remove_stmt(access);
}

static void sink(struct motion *motion, const struct place *place)
{
    const char *what = motion_describe(motion, place->store);
    struct shadow shadow = begin_shadow(motion, place);
    remark_optimized(location_in_loop(motion->loop, place->store), "licm",
                     arena_format(motion->arena, "moved %s after the loop%s", what,
                                  shadow.is_dirty ? ", behind a flag" : ""));
    if (pass_dump(motion->context))
        fprintf(pass_dump(motion->context), "loop %d: %s, %d accesses, %d stores repeated\n",
                ir_loop_number(motion->loop), what, place->accesses.count, place->replayed.count);
    vec_each (exit, &place->exits)
        store_at_exit(place, &shadow, *exit);
    vec_each (access, &place->accesses)
        use_shadow(&shadow, *access);
    motion->memory_users = place->others;
}

static bool try_to_sink(struct motion *motion, ir_stmt store, struct pointer_map *seen)
{
    struct ir_footprint *written = ir_footprint_written(motion->arena, store);
    struct place place = {.store = store, .footprint = ir_footprint_across(motion->loop, written)};
    if (!find_accesses(motion, &place, seen) || !is_worth_sinking(motion, &place))
        return false;
    place.exits = ir_loop_exits(motion->arena, motion->loop);
    const char *reason = why_illegal(motion, &place);
    if (reason)
        motion_refuse(motion, store, "left %s in the loop: %s", motion_describe(motion, store),
                      reason);
    if (reason || !pass_claim_rewrite(motion->context))
        return false;
    sink(motion, &place);
    return true;
}

/* The last come first, so that fewer have to be repeated. */
bool motion_sink_stores(struct motion *motion)
{
    struct pointer_map seen = {0};
    ir_stmt_list stmts = motion->memory_users;
    bool changed = false;
    for (int i = stmts.count - 1; i >= 0; i--) {
        ir_stmt stmt = stmts.items[i];
        if (!pointer_map_get(&seen, stmt) && is_store(stmt) && has_fixed_address(motion, stmt))
            changed |= try_to_sink(motion, stmt, &seen);
    }
    return changed;
}
