/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: the classes of registers, and the cycles that instructions take. */
#include "compat.h"

#include "insn-attr.h"
#include "ira.h"

extern "C" {
#include "weft/rtl.h"
}

/* Registers */

int rtl_class_count(void)
{
    return ira_pressure_classes_num;
}

int rtl_class_size(int register_class)
{
    return ira_class_hard_regs_num[ira_pressure_classes[register_class]];
}

/* The largest that can hold it: of the general registers for an integer, else of the others. */
int rtl_class_of(rtl_value pseudo)
{
    machine_mode mode = GET_MODE(pseudo);
    int best = 0, best_merit = 0;
    for (int i = 0; i < ira_pressure_classes_num; i++) {
        reg_class candidate = ira_pressure_classes[i];
        bool suits = reg_classes_intersect_p(candidate, GENERAL_REGS) == SCALAR_INT_MODE_P(mode);
        int merit = rtl_class_size(i) + (suits ? FIRST_PSEUDO_REGISTER : 0);
        if (contains_allocatable_reg_of_mode[candidate][mode] && merit > best_merit) {
            best = i;
            best_merit = merit;
        }
    }
    return best;
}

int rtl_width_of(rtl_value pseudo)
{
    return ira_reg_class_max_nregs[ira_pressure_classes[rtl_class_of(pseudo)]][GET_MODE(pseudo)];
}

/* Cycles */

static bool is_machine_insn(rtx_insn *insn)
{
    return INSN_P(insn) && recog_memoized(insn) >= 0;
}

int rtl_issue_rate(void)
{
    return targetm.sched.issue_rate ? targetm.sched.issue_rate() : 1;
}

int rtl_latency(rtl_insn insn)
{
    return is_machine_insn(insn) ? insn_default_latency(insn) : 0;
}

int rtl_delay(rtl_dependence dependence, rtl_insn first, rtl_insn second)
{
    if (!is_machine_insn(first) || !is_machine_insn(second))
        return 0;
    int delay = 0;
    reg_note type = REG_DEP_ANTI;
    if (dependence == RTL_FLOW) {
        type = REG_DEP_TRUE;
        delay = bypass_p(first) ? insn_latency(first, second) : rtl_latency(first);
    } else if (dependence == RTL_OUTPUT) {
        type = REG_DEP_OUTPUT;
        delay = MAX(rtl_latency(first) - rtl_latency(second), 1);
    }
    if (targetm.sched.adjust_cost)
        delay = targetm.sched.adjust_cost(second, type, first, delay, 0);
    return MAX(delay, 0);
}

/* Targets expect to be asked about two assignments, or a branch and what sets its flags. */
bool rtl_fuses(rtl_insn first, rtl_insn second)
{
    if (!targetm.sched.macro_fusion_p || !targetm.sched.macro_fusion_p() ||
        !is_machine_insn(first) || !is_machine_insn(second))
        return false;
    rtx flags = targetm.flags_regnum == INVALID_REGNUM ? NULL : regno_reg_rtx[targetm.flags_regnum];
    bool is_test = flags && any_condjump_p(second) && reg_referenced_p(flags, PATTERN(second)) &&
                   reg_set_p(flags, first);
    return (is_test || (single_set(first) && single_set(second))) &&
           targetm.sched.macro_fusion_pair_p(first, second);
}

int rtl_cost(rtl_insn insn, ir_block block)
{
    return insn_cost(insn, optimize_bb_for_speed_p(block));
}

struct rtl_pipeline {
    state_t state, trial;
    int issue_rate, issued;
};

rtl_pipeline *rtl_pipeline_create(struct arena *arena)
{
    rtl_pipeline *pipeline = arena_new(arena, rtl_pipeline);
    pipeline->state = arena_alloc(arena, state_size());
    pipeline->trial = arena_alloc(arena, state_size());
    pipeline->issue_rate = rtl_issue_rate();
    rtl_pipeline_reset(pipeline);
    return pipeline;
}

void rtl_pipeline_reset(rtl_pipeline *pipeline)
{
    state_reset(pipeline->state);
    pipeline->issued = 0;
}

void rtl_pipeline_advance(rtl_pipeline *pipeline)
{
    state_transition(pipeline->state, NULL);
    pipeline->issued = 0;
}

bool rtl_pipeline_accepts(rtl_pipeline *pipeline, rtl_insn insn)
{
    memcpy(pipeline->trial, pipeline->state, state_size());
    return !is_machine_insn(insn) ||
           (pipeline->issued < pipeline->issue_rate && state_transition(pipeline->trial, insn) < 0);
}

bool rtl_pipeline_issue(rtl_pipeline *pipeline, rtl_insn insn)
{
    if (!rtl_pipeline_accepts(pipeline, insn))
        return false;
    std::swap(pipeline->state, pipeline->trial);
    pipeline->issued += is_machine_insn(insn);
    return true;
}
