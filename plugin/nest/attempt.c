/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One attempt at a region: its model, the plan for it, and whether that is worth carrying out. */
#include "attempt.h"

#include <string.h>

#include "lift.h"

struct attempt attempt_begin(struct pass_context *pass, ir_loop first, ir_loop last, FILE *dump)
{
    struct arena *arena = arena_create();
    struct nest *nest = arena_new(arena, struct nest);
    *nest = (struct nest){.pass = pass,
                          .arena = arena,
                          .solver = solver_create(arena, pass_param(pass, PARAM_ISL_BUDGET)),
                          .location = ir_loop_location(first)};
    return (struct attempt){
        .first = first, .last = last, .nest = nest, .planner = {.nest = nest, .dump = dump}};
}

struct attempt attempt_with_unit_steps(const struct attempt *general)
{
    struct attempt special =
        attempt_begin(general->nest->pass, general->first, general->last, general->planner.dump);
    struct nest *nest = special.nest;
    const char *names = NULL;
    vec_each (step, &general->nest->steps) {
        vec_push(nest->arena, &nest->steps, *step);
        names = arena_format(nest->arena, "%s%s'%s'", names ? names : "", names ? " and " : "",
                             step->name);
    }
    nest->has_unit_steps = true;
    special.premise =
        arena_format(nest->arena, "where %s %s 1", names, nest->steps.count > 1 ? "are" : "is");
    return special;
}

void attempt_end(struct attempt *attempt)
{
    solver_destroy(attempt->nest->solver);
    arena_destroy(attempt->nest->arena);
}

static void dump_model(struct nest *nest, const node_list *source, FILE *dump)
{
    node_list printable = lower_for_printing(nest, source);
    (void)fputs("Before:\n", dump);
    print_schedule(nest, &printable, dump);
    (void)fputs("Assuming:\n", dump);
    print_assumptions(nest, dump);
    (void)fputs("Dependences:\n", dump);
    print_dependences(nest, source, dump);
    (void)fputs("Costs:\n", dump);
}

typedef VEC(const struct note *) note_list;

static void collect_notes(struct nest *nest, const node_list *nodes, note_list *notes)
{
    vec_each (node, nodes) {
        for (const struct note *note = (*node)->notes; note; note = note->next) {
            bool is_new = true;
            vec_each (known, notes)
                is_new &=
                    (*known)->location != note->location || strcmp((*known)->text, note->text) != 0;
            if (is_new)
                vec_push(nest->arena, notes, note);
        }
        collect_notes(nest, &(*node)->children, notes);
    }
}

void attempt_report(const struct attempt *attempt)
{
    struct nest *nest = attempt->nest;
    const node_list *nodes = &attempt->lowered.nodes;
    note_list notes = {0};
    collect_notes(nest, nodes, &notes);
    if (attempt->premise)
        remark_optimized(nest->location, "nest",
                         arena_format(nest->arena, "added a version for %s", attempt->premise));
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
        vec_each (note, &notes)
            if ((*note)->pass == pass)
                remark_optimized((*note)->location, pass_name(pass), (*note)->text);
    if (attempt->planner.dump) {
        (void)fputs("After:\n", attempt->planner.dump);
        print_schedule(nest, nodes, attempt->planner.dump);
    }
}

bool attempt_report_obstacles(const struct attempt *attempt, unsigned applied)
{
    const struct planner *planner = &attempt->planner;
    bool any = false;
    for (enum pass_id pass = 0; pass <= PASS_PREFETCH; pass++) {
        const struct note *obstacle = &planner->obstacles[pass];
        if (obstacle->text && !(applied >> pass & 1) && pass_enabled(planner->nest->pass, pass)) {
            remark_missed(obstacle->location, pass_name(pass), obstacle->text);
            any = true;
        }
    }
    return any;
}

static bool gains_enough(const struct nest *nest, double before, double after)
{
    return before >= after * (1 + (double)pass_param(nest->pass, PARAM_MIN_GAIN) / 100);
}

/* The guard would spend longer on each row than a loop with none inside does. */
static bool has_too_short_rows(const struct nest *nest)
{
    bool walks_rows = false;
    vec_each (statement, &nest->statements) {
        if (source_depth((*statement)->loop) > 1)
            return false;
        vec_each (access, &(*statement)->accesses)
            walks_rows |= (*access)->array->kind == ARRAY_ROWS &&
                          nest_mentions_counter(nest, (*access)->subscripts);
    }
    return walks_rows;
}

/* Plans and lowers the lifted region; false if it is to stay as it is. */
static bool schedule_region(struct planner *planner, bool must_fuse, struct lowered *lowered,
                            node_list *planned)
{
    struct nest *nest = planner->nest;
    const struct scope top = {0};
    wishes_collect(nest);
    if (!pass_forced(nest->pass) && nest->wishes.count == 0 && has_too_short_rows(nest))
        return false;
    if (pass_enabled(nest->pass, PASS_SCALAR_REPLACE))
        coalesce_accumulators(nest);
    if (pass_enabled(nest->pass, PASS_COLLAPSE) && nest->wishes.count == 0)
        reroll_loops(nest);
    node_list source = schedule_of_source(nest);
    dependences_compute(nest, &source);
    wishes_respect_ivdep(nest);
    if (nest->refusal)
        return false;
    split_mark_crossings(nest, &top, &source);
    if (planner->dump)
        dump_model(nest, &source, planner->dump);
    struct plan plan = plan_schedule(planner, &source);
    if (!nest_is_sound(nest) || (must_fuse && !(plan.passes >> PASS_FUSE & 1)))
        return false;
    struct cost before = cost_of(nest, &top, &source, true),
                after = cost_of(nest, &top, &plan.nodes, false);
    plan_dump(planner, "source", &(struct plan){.nodes = source, .cost = cost_total(before)});
    plan_dump(planner, "chosen", &plan);
    nest->is_directed = plan.wishes > wishes_granted(nest, &source);
    /* Prefetching is asked for by name, and the costs do not tell what it gains. */
    if (!pass_forced(nest->pass) && !nest->is_directed &&
        !gains_enough(nest, cost_total(before), cost_total(after))) {
        if (!pass_enabled(nest->pass, PASS_PREFETCH))
            return false;
        plan.nodes = source;
    }
    *planned = plan.nodes;
    if (!pass_forced(nest->pass) && !nest->is_directed)
        thresholds_add(nest, &source, &plan.nodes, !gains_enough(nest, before.core, after.core),
                       lowered);
    return nest_lower(nest, &plan.nodes, lowered) && schedule_passes(&lowered->nodes) != 0;
}

bool attempt_run(struct attempt *attempt, const struct pointer_map *foreign)
{
    struct nest *nest = attempt->nest;
    bool is_run = attempt->first != attempt->last;
    if (attempt->planner.dump)
        (void)fprintf(attempt->planner.dump, "\n%s at line %d%s%s\n", is_run ? "Nests" : "Nest",
                      ir_location_line(nest->location), attempt->premise ? ", " : "",
                      attempt->premise ? attempt->premise : "");
    attempt->lifted = nest_lift(nest, attempt->first, attempt->last, foreign);
    return attempt->lifted &&
           schedule_region(&attempt->planner, is_run, &attempt->lowered, &attempt->planned) &&
           pass_claim_rewrite(nest->pass);
}
