/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop-invariant code motion: what gives the same result in every iteration is computed once.

       do {                                t = scale * *p;
           t = scale * *p;                 if (mode) u = x / y; else u = x;
           if (mode) u = x / y;    ==>     do
           else      u = x;                    a[i] = b[i] * t + u;
           a[i] = b[i] * t + u;            while (++i < n);
       } while (++i < n);

   The operands must be invariant, and nothing in the loop may write the memory that is read.  Code
   that was not sure to run moves only if it cannot trap, or together with the invariant test that
   leads to it: in "if (a[i]) s += x / y", y may be zero when every a[i] is.

   Inner loops come first, so that an invariant rises through as many as it can.  Stores then sink
   out of the outermost loop that they can. */
#include "licm.h"

#include "weft/induction.h"
#include "weft/jumps.h"
#include "weft/pressure.h"

/* Each round may uncover invariants for the next. */
enum { MAX_ROUNDS = 6 };

struct licm {
    struct pass_context *context;
    bool knows_pressures, seeks_hidden_invariants;
    struct pressure *pressures; /* by loop; null if the function is too large */
    int registers[REGISTER_CLASS_COUNT];
    bool changed;
};

/* Judging */

/* Whether USER could leave the loop too, by store motion or GCC's unswitching. */
static bool may_follow(const struct motion *motion, ir_stmt user, ir_value name)
{
    if (ir_stmt_kind(user) == IR_STMT_BRANCH)
        return ir_loops_may_be_unswitched() &&
               motion_are_invariant(motion, ir_stmt_uses(motion->arena, user));
    return ir_stmt_kind(user) == IR_STMT_STORE && ir_stmt_computation(user).operands[0] != name &&
           motion_are_invariant(motion, ir_access_names(motion->arena, user));
}

enum demand { DEMAND_NONE, DEMAND_REGISTER, DEMAND_URGENT };

/* A name that only other invariants read goes where they go. */
static enum demand demand_for(const struct motion *motion, ir_value name)
{
    enum demand demand = DEMAND_NONE;
    ir_stmt_list users = ir_name_users(motion->arena, name);
    vec_each (user, &users) {
        ir_value result = ir_stmt_result(*user);
        if (may_follow(motion, *user, name))
            return DEMAND_URGENT;
        if (!result || !pointer_map_get(&motion->invariant_of, result))
            demand = DEMAND_REGISTER;
    }
    return demand;
}

/* Whether NAME can take the register of an operand that nothing else reads. */
static bool inherits_register(const struct motion *motion, ir_value name)
{
    ir_value_list operands = ir_stmt_uses(motion->arena, ir_value_definition(name));
    vec_each (operand, &operands)
        if (ir_loop_is_outside(motion->loop, *operand) &&
            register_class_of(*operand) == register_class_of(name) && ir_name_only_user(*operand))
            return true;
    return false;
}

/* What costs more than the reload of a spilled value is worth moving even if it will be spilled. */
static bool is_dear(const struct licm *licm, const struct invariant *invariant)
{
    return invariant->cost > pass_param(licm->context, PARAM_SPILL_COST);
}

/* Liveness is dear, and most functions have no invariant whose fate depends on it. */
static void measure_pressures(struct licm *licm)
{
    if (licm->knows_pressures)
        return;
    licm->knows_pressures = true;
    licm->pressures = pressure_of_loops(licm->context);
    for (enum register_class class_ = 0; class_ < REGISTER_CLASS_COUNT; class_++)
        licm->registers[class_] = register_class_size(class_);
}

/* Why a register should not be spent on a cheap value of CLASS_, or null. */
static const char *why_crowded(struct licm *licm, const struct motion *motion,
                               enum register_class class_)
{
    if (motion->has_call)
        return "is high, since a call takes most registers";
    measure_pressures(licm);
    if (!licm->pressures)
        return "is unknown in a function beyond max-dataflow-size";
    int live = licm->pressures[ir_loop_number(motion->loop)].live[class_];
    if (live >= licm->registers[class_])
        return arena_format(motion->arena, "is high, with %d values for %d registers", live,
                            licm->registers[class_]);
    return NULL;
}

/* Takes a register for INVARIANT, unless there is none and it is not worth a spill. */
static bool claim_register(struct licm *licm, struct motion *motion,
                           const struct invariant *invariant, bool is_urgent)
{
    enum register_class class_ = register_class_of(invariant->name);
    if (inherits_register(motion, invariant->name))
        return true;
    bool is_optional = !is_urgent && !is_dear(licm, invariant) && !pass_forced(licm->context);
    const char *reason = is_optional ? why_crowded(licm, motion, class_) : NULL;
    if (reason) {
        motion_refuse(motion, ir_value_definition(invariant->name),
                      "left a cheap invariant in the loop: register pressure %s", reason);
        return false;
    }
    if (licm->pressures)
        licm->pressures[ir_loop_number(motion->loop)].live[class_]++;
    return true;
}

/* Moving statements */

static void report(const struct motion *motion, const struct invariant *invariant)
{
    static const char *const manners[] = {[PLACE_CERTAIN] = "",
                                          [PLACE_GUARDED] = ", with the test that guards it",
                                          [PLACE_SPECULATIVE] = ", speculatively"};
    ir_stmt stmt = ir_value_definition(invariant->name);
    remark_optimized(location_in_loop(motion->loop, stmt), "licm",
                     arena_format(motion->arena, "moved %s out of the loop%s",
                                  motion_describe(motion, stmt), manners[invariant->placement]));
}

static void consider_hoisting(struct licm *licm, struct motion *motion,
                              const struct invariant *invariant)
{
    if (ir_loop_is_outside(motion->loop, invariant->name))
        return;
    enum demand demand = demand_for(motion, invariant->name);
    bool is_urgent = demand == DEMAND_URGENT;
    if (demand == DEMAND_NONE || (invariant->cost == 0 && !is_urgent) ||
        !claim_register(licm, motion, invariant, is_urgent) || !pass_claim_rewrite(licm->context))
        return;
    report(motion, invariant);
    motion_hoist(motion, invariant->name);
    licm->changed = true;
}

/* The dear ones get their registers first. */
static void hoist_statements(struct licm *licm, struct motion *motion)
{
    vec_each (invariant, &motion->invariants)
        if (is_dear(licm, *invariant))
            consider_hoisting(licm, motion, *invariant);
    vec_each (invariant, &motion->invariants)
        if (!is_dear(licm, *invariant))
            consider_hoisting(licm, motion, *invariant);
}

/* The statements and PHIs that are in no inner loop, and may run before the loop if they cannot
   trap. */
static ir_stmt_list own_statements(const struct motion *motion)
{
    ir_stmt_list stmts = {0};
    ir_block_list blocks = ir_loop_blocks(motion->arena, motion->loop);
    vec_each (block, &blocks) {
        if (ir_block_loop(*block) != motion->loop ||
            !(is_certain(&motion->certainties, *block) || motion_may_speculate(motion, *block)))
            continue;
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            vec_push(motion->arena, &stmts, phi);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            vec_push(motion->arena, &stmts, stmt);
    }
    return stmts;
}

/* Under -ffast-math, a / d becomes a * (1 / d), of which the dear part is invariant. */
static bool split_off_reciprocals(struct motion *motion)
{
    bool changed = false;
    ir_stmt_list stmts = ir_may_use_reciprocals() ? own_statements(motion) : (ir_stmt_list){0};
    vec_each (stmt, &stmts) {
        if (ir_stmt_kind(*stmt) != IR_STMT_OPERATION || !motion_can_move(motion, *stmt))
            continue;
        struct ir_computation division = ir_stmt_computation(*stmt);
        ir_type type = ir_value_type(ir_stmt_result(*stmt));
        if (division.operation != IR_REAL_DIVIDE ||
            motion_is_invariant(motion, division.operands[0]) ||
            !motion_is_invariant(motion, division.operands[1]) ||
            !pass_claim_rewrite(motion->context))
            continue;
        struct ir_builder builder = ir_builder_before(*stmt);
        ir_value inverse =
            ir_build_binary(&builder, IR_REAL_DIVIDE, ir_one(type), division.operands[1]);
        ir_set_to_copy(*stmt,
                       ir_build_binary(&builder, IR_MULTIPLY, division.operands[0], inverse));
        changed = true;
    }
    return changed;
}

/* Invariants with varying operands, such as u + v where u and v trade places */

static bool varies(ir_stmt user, void *induction)
{
    return !ir_stmt_result(user) || !induction_is_invariant(induction, ir_stmt_result(user));
}

static bool is_hidden_invariant(const struct motion *motion, struct induction *induction,
                                ir_stmt stmt)
{
    ir_value name = ir_stmt_result(stmt);
    if (!name || ir_value_is_pinned(name) || motion_is_invariant(motion, name) ||
        !induction_is_invariant(induction, name))
        return false;
    bool is_plain = ir_stmt_kind(stmt) != IR_STMT_PHI &&
                    motion_are_invariant(motion, ir_stmt_uses(motion->arena, stmt));
    return !is_plain && ir_any_use(name, varies, induction);
}

static void report_hidden(const struct motion *motion, ir_stmt stmt)
{
    remark_optimized(location_in_loop(motion->loop, stmt), "licm",
                     "moved a value out of the loop that is invariant although its operands vary");
    if (pass_dump(motion->context))
        fprintf(pass_dump(motion->context), "  invariant by the partition alone: %s\n",
                ir_stmt_text(motion->arena, stmt));
}

static bool replace_hidden_invariants(struct motion *motion)
{
    struct induction *induction = induction_analyze(motion->arena, motion->loop);
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(motion->loop));
    ir_stmt_list stmts = own_statements(motion);
    ir_value_list names = {0}, values = {0};
    vec_each (stmt, &stmts) {
        if (!is_hidden_invariant(motion, induction, *stmt) || !pass_claim_rewrite(motion->context))
            continue;
        report_hidden(motion, *stmt);
        vec_push(motion->arena, &names, ir_stmt_result(*stmt));
        vec_push(motion->arena, &values,
                 induction_build_start(induction, &builder, ir_stmt_result(*stmt)));
    }
    for (int i = 0; i < names.count; i++)
        ir_replace_uses(names.items[i], values.items[i]);
    return names.count > 0;
}

/* The pass */

static void dump_pressures(struct pass_context *context, const ir_loop_list *loops)
{
    const struct pressure *pressures = pass_dump(context) ? pressure_of_loops(context) : NULL;
    if (!pressures)
        return;
    vec_each (loop, loops) {
        const int *live = pressures[ir_loop_number(*loop)].live;
        fprintf(pass_dump(context),
                "loop %d, pressure: %d of %d general registers, %d of %d real ones\n",
                ir_loop_number(*loop), live[REGISTERS_GENERAL],
                register_class_size(REGISTERS_GENERAL), live[REGISTERS_REAL],
                register_class_size(REGISTERS_REAL));
    }
}

static void dump_invariants(const struct motion *motion)
{
    FILE *dump = pass_dump(motion->context);
    if (!dump)
        return;
    fprintf(dump, "loop %d:\n", ir_loop_number(motion->loop));
    vec_each (invariant, &motion->invariants)
        fprintf(dump, "  invariant of cost %d: %s\n", (*invariant)->cost,
                ir_stmt_text(motion->arena, ir_value_definition((*invariant)->name)));
}

static void report_refusals(const struct motion *motion)
{
    vec_each (refusal, &motion->refusals)
        remark_missed(refusal->location, "licm", refusal->text);
}

static void hoist_from(struct licm *licm, ir_loop loop)
{
    for (int round = 1;; round++) {
        struct motion motion = motion_begin(licm->context, loop);
        motion_find_invariants(&motion);
        dump_invariants(&motion);
        bool goes_on = round < MAX_ROUNDS &&
                       (motion_move_structures(&motion) || split_off_reciprocals(&motion));
        if (!goes_on) {
            hoist_statements(licm, &motion);
            goes_on = round < MAX_ROUNDS && licm->seeks_hidden_invariants &&
                      replace_hidden_invariants(&motion);
        }
        if (!goes_on) {
            report_refusals(&motion);
            return;
        }
        licm->changed = true;
    }
}

static void sink_from(struct licm *licm, ir_loop loop)
{
    struct motion motion = motion_begin(licm->context, loop);
    licm->changed |= motion_sink_stores(&motion);
    report_refusals(&motion);
}

bool licm_run(struct pass_context *context)
{
    if (!ir_function_has_loops())
        return false;
    bool is_among_loop_passes = ir_loops_enter();
    /* What GCC's loop passes leave behind is plain to see. */
    struct licm licm = {.context = context, .seeks_hidden_invariants = !is_among_loop_passes};
    ir_loop_list loops = ir_function_loops(pass_arena(context));
    dump_pressures(context, &loops);
    vec_each (loop, &loops)
        if ((licm.context = pass_for_loop(context, PASS_LICM, *loop)))
            hoist_from(&licm, *loop);
    loops = ir_function_loops(pass_arena(context));
    for (int i = loops.count - 1; i >= 0; i--)
        if ((licm.context = pass_for_loop(context, PASS_LICM, loops.items[i])))
            sink_from(&licm, loops.items[i]);
    ir_loops_leave(is_among_loop_passes, licm.changed);
    return licm.changed;
}
