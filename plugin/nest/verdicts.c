/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What became of the directives of one function. */
#include "verdicts.h"

#include <string.h>

#include "weft/loops.h"

struct verdict {
    const char *refusal; /* null once it has been honoured */
};

static bool is_for_nests(const struct directive *directive)
{
    return directive->kind != DIRECTIVE_UNROLL && directive->kind != DIRECTIVE_OFF;
}

static void collect(struct pass_context *pass, ir_loop loop, directive_list *all)
{
    directive_list own = pass_directives(pass_in_loop(pass, loop), loop);
    vec_each (directive, &own)
        if (is_for_nests(*directive))
            vec_push(pass_arena(pass), all, *directive);
    for (ir_loop child = ir_loop_first_child(loop); child; child = ir_loop_next_sibling(child))
        collect(pass, child, all);
}

bool loop_is_directed(struct pass_context *pass, ir_loop loop)
{
    directive_list all = {0};
    collect(pass, loop, &all);
    return all.count > 0;
}

bool loop_asks_for_fusion(struct pass_context *pass, ir_loop loop)
{
    directive_list own = pass_directives(pass, loop);
    vec_each (directive, &own)
        if ((*directive)->kind == DIRECTIVE_FUSE)
            return true;
    return false;
}

/* The first reason stands: it is that of the largest region, where the directive had most scope. */
static void record(struct verdicts *verdicts, struct directive *directive, const char *refusal)
{
    struct arena *arena = pass_arena(verdicts->pass);
    struct verdict *verdict = pointer_map_get(&verdicts->by_directive, directive);
    if (verdict && refusal)
        return;
    verdict = arena_new(arena, struct verdict);
    verdict->refusal = refusal ? arena_format(arena, "%s", refusal) : NULL;
    pointer_map_put(arena, &verdicts->by_directive, directive, verdict);
}

void verdicts_refuse(struct verdicts *verdicts, ir_loop loop, const char *reason)
{
    directive_list own = pass_directives(pass_in_loop(verdicts->pass, loop), loop);
    vec_each (directive, &own)
        record(verdicts, *directive, reason);
}

static const char *obstacle_to(const struct planner *planner, const struct wish *wish)
{
    static const char *const otherwise[] = {
        [DIRECTIVE_TILE] = "the statements between the loops cannot be taken out of the way, or "
                           "another directive conflicts with it",
        [DIRECTIVE_INTERCHANGE] =
            "the statements between the loops cannot be taken out of the way, "
            "or another directive conflicts with it",
        [DIRECTIVE_JAM] =
            "the loop has neither loops inside it nor vector lanes, the copies exceed "
            "max-jammed-size, or another directive conflicts with it",
        [DIRECTIVE_FUSE] = "a statement stands between the loops",
        [DIRECTIVE_DISTRIBUTE] =
            "the loop has only one statement, or its statements share a scalar",
    };
    const char *dependence = planner->obstacles[wish->directive->pass].text;
    if (wish->mistake || planner->nest->refusal)
        return wish->mistake ? wish->mistake : planner->nest->refusal;
    if (!dependence && wish->kind == DIRECTIVE_JAM)
        dependence = planner->obstacles[PASS_INTERCHANGE].text;
    return dependence ? strchr(dependence, ':') + 2 : otherwise[wish->kind];
}

void verdicts_record(struct verdicts *verdicts, const struct planner *planner,
                     const node_list *nodes)
{
    vec_each (wish, &planner->nest->wishes)
        if ((*wish)->directive && is_for_nests((*wish)->directive))
            record(verdicts, (*wish)->directive,
                   nodes && wish_is_granted(planner->nest, *wish, nodes)
                       ? NULL
                       : obstacle_to(planner, *wish));
}

void verdicts_report(struct verdicts *verdicts)
{
    ir_loop_list loops = ir_function_loops(pass_arena(verdicts->pass));
    vec_each (loop, &loops) {
        struct pass_context *own = pass_in_loop(verdicts->pass, *loop);
        directive_list directives = pass_directives(own, *loop);
        vec_each (directive, &directives) {
            const struct verdict *verdict = pointer_map_get(&verdicts->by_directive, *directive);
            if (is_for_nests(*directive) && (!verdict || verdict->refusal))
                pass_refuse_directive(own, *directive,
                                      verdict ? verdict->refusal
                                              : "the loop was not examined; see -fopt-info-missed");
        }
    }
}
