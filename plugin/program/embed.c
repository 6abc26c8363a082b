/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop embedding: the caller's loop moves into a copy of the callee.

       for (j = 0; j < m; j++)              smooth_column.embed.0(a, n, m);
           smooth_column(a, n, m, j);
                                            void smooth_column.embed.0(a, n, m)
                                            {
                                                for (j = 0; j < m; j++)
                                                    for (i = 0; i < n; i++) ...

   The caller does not grow, and keeps a call, so this serves where inlining may not: for a callee
   that is `noinline`, or a caller that is large already.  The loop must mean the same in another
   frame.  One that calls alloca does not, nor one from which an exception reaches a handler of the
   caller's. */
#include "joins.h"

static bool accepts(struct program *program, const struct join *join)
{
    if ((join->summary.has_side_paths && !program_is_forced(program)) ||
        !pass_enabled_in(program->context, join->summary.calls.items->callee, PASS_EMBED))
        return false;
    const char *tie = NULL;
    if (ir_function_is_customized(program->owner))
        tie = "a copy would lack its section or one of its attributes";
    else if (!ir_loop_can_be_outlined(join->loop))
        tie = "it has several exits, or an exception, an asm or a builtin ties it to that frame";
    return !tie ||
           program_missed(program, ir_loop_location(join->loop), "the loop cannot leave '%s': %s",
                          ir_function_name(program->arena, program->owner), tie);
}

static bool finds_work(struct program *program, ir_function part)
{
    return joins_find(program, part, accepts).count > 0;
}

static void embed(struct program *program, const struct join *join)
{
    ir_function callee = join->summary.calls.items->callee;
    program_optimized(program, ir_loop_location(join->loop), "moved the loop into a copy of '%s'",
                      ir_function_name(program->arena, callee));
    ir_function copy = ir_outline_loop(join->loop, callee, "embed");
    ir_finish_edits();
    ir_function caller = program_enter(program, copy);
    joins_inline_all(program, NULL);
    program_leave(program, caller, true);
}

static bool rewrite(struct program *program)
{
    return joins_rewrite_each(program, accepts, embed);
}

bool embed_run(struct pass_context *context)
{
    struct program program = program_begin(context, PASS_EMBED);
    return program_walk_unit(&program, &(struct program_walk){joins_suit_arc, finds_work, rewrite});
}
