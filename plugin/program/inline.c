/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inline substitution, where it completes a nest.

       for (j = 0; j < m; j++)              for (j = 0; j < m; j++)
           smooth_column(a, n, m, j);           for (i = 0; i < n; i++)
                                                    a[i][j] = ...;

   GCC leaves a large callee as a call, since it expects to save only the call itself.  Here the
   gain is what the nest optimizer can then do.  The callee's body must be the one that runs: an
   interposable function may be another by the time the program is loaded. */
#include "joins.h"

static bool accepts(struct program *program, const struct join *join)
{
    return (program_is_forced(program) || !join->summary.has_side_paths) &&
           joins_fit_owner(program, join, join->growth);
}

static bool finds_work(struct program *program, ir_function part)
{
    return joins_find(program, part, accepts).count > 0;
}

static bool inline_one_round(struct program *program)
{
    join_list joins = joins_find(program, program->owner, accepts);
    ir_stmt_list calls = {0};
    int growth = 0;
    vec_each (join, &joins) {
        growth += join->growth;
        if (!joins_fit_owner(program, join, growth) ||
            !program_affords(program, ir_loop_location(join->loop), join->growth) ||
            !pass_claim_rewrite(program->context))
            break;
        joins_take_calls(program, join, &calls);
        vec_each (call, &join->summary.calls)
            program_optimized(program, call->location, "inlined '%s' into the loop at line %d",
                              ir_function_name(program->arena, call->callee),
                              ir_location_line(ir_loop_location(join->loop)));
    }
    if (calls.count > 0)
        ir_inline_calls(&calls);
    return calls.count > 0;
}

static bool rewrite(struct program *program)
{
    long rounds = 0;
    while (rounds < program_param(program, PARAM_MAX_CALL_DEPTH) && inline_one_round(program))
        rounds++;
    return rounds > 0;
}

bool inline_run(struct pass_context *context)
{
    struct program program = program_begin(context, PASS_INLINE);
    return program_walk_unit(&program, &(struct program_walk){joins_suit_arc, finds_work, rewrite});
}
