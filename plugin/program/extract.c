/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop extraction: the callee's loops, and the way to them, move out to the caller.  Its side paths
   stay behind.

       for (j = 0; j < m; j++)                  for (j = 0; j < m; j++) {
           scale(a, n, m, j);                       if (verbose) goto resume;
                                                    for (i = 0; i < n; i++) a[i][j] *= 2;
       void scale(a, n, m, j)                   }
       {                                        return;
           if (verbose) report(a, j);           resume:
           for (i = 0; i < n; i++)              for (; j < m; j++)
               a[i][j] *= 2;                        scale(a, n, m, j);
       }

   The nest optimizer takes the jump as it takes a check that fails: its guard shows that it will
   not happen.  The iteration is begun again, so nothing may have been written before the jump; a
   report after the loop cannot be left behind. */
#include "joins.h"
#include "resume.h"
#include "weft/rewire.h"

static const struct open_call *first_call_with_loops(const struct join *join)
{
    vec_each (call, &join->summary.calls)
        if (call->summary->depth > 0)
            return call;
    return NULL;
}

/* With nothing to leave behind, this is inlining.  With no call, GCC has inlined the callee, side
   paths and all. */
static bool accepts(struct program *program, const struct join *join)
{
    bool is_wanted = join->summary.has_side_paths
                         ? join->summary.depth >= 2
                         : first_call_with_loops(join) &&
                               !pass_enabled_in(program->context, program->owner, PASS_INLINE);
    return is_wanted && resume_is_possible(join->loop) &&
           joins_fit_owner(program, join, join->growth + join->summary.size);
}

static bool finds_work(struct program *program, ir_function part)
{
    return joins_find(program, part, accepts).count > 0;
}

/* FORK is a branch that is never taken, and keeps the way to the original loop open meanwhile. */
static void cut_side_paths(struct program *program, ir_stmt fork)
{
    ir_compute_dominators();
    struct survey survey = survey_values(program->arena);
    ir_loop loop = ir_block_loop(ir_stmt_block(fork));
    struct summary summary = summary_of_loop(program, program->owner, &survey, loop);
    ir_edge away = resume_edge(fork);
    ir_block resumption = ir_edge_target(away);
    ir_forget_dominators();
    vec_each (edge, &summary.side_edges)
        if (resume_can_leave_before(program->arena, loop, ir_last_stmt(ir_edge_source(*edge))))
            ir_try_redirect(*edge, resumption);
    resume_close(fork);
    ir_finish_edits();
}

static void extract(struct program *program, const struct join *join)
{
    const struct open_call *call = first_call_with_loops(join);
    if (call)
        program_optimized(program, call->location,
                          "moved the loop of '%s' out to the loop at line %d%s",
                          ir_function_name(program->arena, call->callee),
                          ir_location_line(ir_loop_location(join->loop)),
                          join->summary.has_side_paths ? "; its side paths stay behind" : "");
    else
        program_optimized(program, ir_loop_location(join->loop),
                          "left the side paths of the nest behind, in a copy of the loop");
    pass_add_growth(program->context, join->summary.size);
    ir_stmt fork = resume_open(join->loop);
    joins_inline_all(program, fork);
    cut_side_paths(program, fork);
}

static bool rewrite(struct program *program)
{
    return joins_rewrite_each(program, accepts, extract);
}

bool extract_run(struct pass_context *context)
{
    struct program program = program_begin(context, PASS_EXTRACT);
    return program_walk_unit(&program, &(struct program_walk){joins_suit_arc, finds_work, rewrite});
}
