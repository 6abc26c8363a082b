/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inlining the small targets of pointers. */
#include "targets.h"

#include "summary.h"

bool targets_admit(struct program *program, ir_function target)
{
    if (ir_inline_obstacle(program->owner, target) != IR_NO_OBSTACLE)
        return false;
    const struct summary *summary = summary_of_function(program, target);
    return summary->size <= program_param(program, PARAM_MAX_TARGET_SIZE) &&
           !summary->has_large_frame;
}

void targets_inline(struct program *program, const ir_function_list *targets)
{
    ir_block_list blocks = ir_function_blocks(program->arena);
    ir_stmt_list calls = {0};
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            if (ir_stmt_kind(stmt) != IR_STMT_CALL || !ir_loop_parent(ir_block_loop(*block)))
                continue;
            ir_function callee = ir_call_callee(program->owner, stmt);
            if (!program_lists(targets, callee) || !targets_admit(program, callee) ||
                !ir_call_fits(stmt, callee))
                continue;
            int size = summary_of_function(program, callee)->size;
            if (program_affords(program, ir_stmt_location(stmt), size)) {
                pass_add_growth(program->context, size);
                vec_push(program->arena, &calls, stmt);
            }
        }
    if (calls.count > 0)
        ir_inline_calls(&calls);
}
