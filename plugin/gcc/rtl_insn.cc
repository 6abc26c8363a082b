/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: what instructions do to registers and memory, and what they take of the machine. */
#include "list.h"

#include "df.h"
#include "insn-attr.h"
#include "ira.h"
#include "print-rtl.h"
#include "rtl-iter.h"
#include "rtlanal.h"

extern "C" {
#include "weft/rtl.h"
}

bool rtl_registers_are_allocated(void)
{
    return reload_completed;
}

void rtl_begin_analysis(void)
{
    df_analyze();
    init_alias_analysis();
    dfa_start();
}

void rtl_end_analysis(bool changed)
{
    dfa_finish();
    end_alias_analysis();
    if (changed) {
        df_note_add_problem();
        df_analyze();
    }
    df_finish_pass(false);
}

/* Instructions */

static rtl_mention *mention_of(struct arena *arena, rtl_effects &effects, unsigned regno)
{
    vec_each (mention, &effects.mentions)
        if (mention->reg == regno_reg_rtx[regno])
            return mention;
    push(arena, effects.mentions, rtl_mention{regno_reg_rtx[regno], false, false, true, false});
    return &vec_last(&effects.mentions);
}

static void add_mentions(struct arena *arena, rtl_effects &effects, const rtx_properties &found)
{
    for (rtx_obj_reference reference : found.refs()) {
        if (reference.is_mem())
            continue;
        rtl_mention *mention = mention_of(arena, effects, reference.regno);
        mention->reads |= reference.is_read();
        mention->writes |= reference.is_write();
        mention->is_clobber &= reference.is_clobber() && !reference.is_read();
        mention->is_tied |= reference.is_read() && reference.is_write();
    }
}

/* A pattern may also name its result a second time, as an input. */
static void add_ties(struct arena *arena, rtl_effects &effects, rtx_insn *insn)
{
    extract_insn(insn);
    for (int i = 0; i < recog_data.n_dups; i++) {
        unsigned char number = recog_data.dup_num[i];
        rtx operand = recog_data.operand[number];
        operand = SUBREG_P(operand) ? SUBREG_REG(operand) : operand;
        if (REG_P(operand) && recog_data.operand_type[number] != OP_IN)
            mention_of(arena, effects, REGNO(operand))->is_tied = true;
    }
}

static void add_accesses(struct arena *arena, rtl_effects &effects, rtx pattern)
{
    subrtx_var_iterator::array_type stack;
    FOR_EACH_SUBRTX_VAR(part, stack, pattern, NONCONST)
    {
        if (MEM_P(*part))
            push(arena, effects.accesses, rtl_access{*part, false});
    }
    auto mark_store = [](rtx target, const_rtx, void *data) {
        rtl_effects *effects = static_cast<rtl_effects *>(data);
        target = SUBREG_P(target) ? SUBREG_REG(target) : target;
        vec_each (access, &effects->accesses)
            if (access->memory == target)
                access->writes = effects->writes_memory = true;
    };
    note_pattern_stores(pattern, mark_store, &effects);
}

/* Before allocation, a longer life for a hard register may leave an instruction without the one
   that it needs.  The stack and frame pointers guard memory that no instruction names. */
static bool pins_its_instruction(const rtl_mention &mention)
{
    unsigned regno = REGNO(mention.reg);
    if (rtl_is_pseudo(mention.reg) || rtl_is_flags(mention.reg))
        return false;
#ifdef STACK_REGS
    if (IN_RANGE(regno, FIRST_STACK_REG, LAST_STACK_REG))
        return true;
#endif
    if (fixed_regs[regno] || (regno == HARD_FRAME_POINTER_REGNUM && frame_pointer_needed))
        return mention.writes;
    return !reload_completed;
}

static bool has_hidden_effects(rtx_insn *insn, const rtx_properties &found)
{
    rtx pattern = PATTERN(insn);
    return recog_memoized(insn) < 0 || found.has_call || found.has_asm ||
           volatile_refs_p(pattern) || RTX_FRAME_RELATED_P(insn) ||
           find_reg_note(insn, REG_ARGS_SIZE, NULL_RTX) || insn_could_throw_p(insn) ||
           GET_CODE(pattern) == COND_EXEC || GET_CODE(pattern) == TRAP_IF ||
           (GET_CODE(pattern) == PREFETCH && PREFETCH_SCHEDULE_BARRIER_P(pattern)) ||
           (targetm.cannot_copy_insn_p && targetm.cannot_copy_insn_p(insn));
}

static void apply_pins(rtl_effects &effects)
{
    bool could_deliver = effects.kind == RTL_PLAIN && !reload_completed;
    vec_each (mention, &effects.mentions)
        if (pins_its_instruction(*mention)) {
            could_deliver &= !mention->reads && !fixed_regs[REGNO(mention->reg)] &&
                             REGNO(mention->reg) != HARD_FRAME_POINTER_REGNUM;
            effects.kind = RTL_BARRIER;
            effects.only_delivers = could_deliver;
        }
}

static rtl_kind kind_of(rtx_insn *insn, const rtl_effects &effects, const rtx_properties &found)
{
    if (DEBUG_INSN_P(insn))
        return RTL_DEBUG;
    if (CALL_P(insn) || has_hidden_effects(insn, found))
        return RTL_BARRIER;
    vec_each (access, &effects.accesses)
        if (flag_float_store && FLOAT_MODE_P(GET_MODE(access->memory)))
            return RTL_BARRIER;
    if (JUMP_P(insn))
        return any_condjump_p(insn) && onlyjump_p(insn) ? RTL_BRANCH : RTL_BARRIER;
    return RTL_PLAIN;
}

rtl_effects rtl_effects_of(struct arena *arena, rtl_insn insn)
{
    rtl_effects effects = {};
    effects.kind = RTL_BARRIER;
    if (NOTE_P(insn))
        return effects;
    vec_rtx_properties found;
    found.add_insn(insn, false);
    add_mentions(arena, effects, found);
    add_accesses(arena, effects, PATTERN(insn));
    effects.kind = kind_of(insn, effects, found);
    if (effects.kind != RTL_DEBUG)
        apply_pins(effects);
    if (effects.kind == RTL_PLAIN && !reload_completed)
        add_ties(arena, effects, insn);
    return effects;
}

/* Unlike may_trap_p, this does not trust what was known of an address where it stood. */
bool rtl_can_speculate(rtl_insn insn)
{
    return !may_trap_or_fault_p(PATTERN(insn)) && targetm.sched.can_speculate_insn(insn);
}

ir_location rtl_location(rtl_insn insn)
{
    return INSN_P(insn) && INSN_HAS_LOCATION(insn) ? INSN_LOCATION(insn) : ir_function_location();
}

const char *rtl_text(struct arena *arena, rtl_insn insn)
{
    if (NOTE_P(insn))
        return GET_NOTE_INSN_NAME(NOTE_KIND(insn));
    pretty_printer printer;
    print_pattern(&printer, PATTERN(insn), 0);
    return arena_format(arena, "%s", pp_formatted_text(&printer));
}

bool rtl_is_assignment(rtl_insn insn, rtl_value *target, rtl_value *source)
{
    rtx set = PATTERN(insn);
    if (GET_CODE(set) == PARALLEL) {
        for (int i = 1; i < XVECLEN(set, 0); i++)
            if (GET_CODE(XVECEXP(set, 0, i)) != CLOBBER)
                return false;
        set = XVECEXP(set, 0, 0);
    }
    if (GET_CODE(set) != SET || side_effects_p(set))
        return false;
    *target = SET_DEST(set);
    *source = SET_SRC(set);
    return true;
}

rtl_value rtl_source_of(rtl_insn insn, rtl_value reg)
{
    const_rtx set = set_of(reg, insn);
    return set && GET_CODE(set) == SET && SET_DEST(set) == reg ? SET_SRC(set) : NULL_RTX;
}

rtl_value rtl_increment_of(rtl_insn insn, rtl_value reg)
{
    auto find = [](rtx, rtx, rtx target, rtx source, rtx amount, void *data) {
        rtx *wanted = static_cast<rtx *>(data);
        if (target != *wanted)
            return 0;
        *wanted = amount ? amount : XEXP(source, 1);
        return 1;
    };
    return for_each_inc_dec(PATTERN(insn), find, &reg) ? reg : NULL_RTX;
}

/* Registers */

bool rtl_is_pseudo(rtl_value reg)
{
    return !HARD_REGISTER_P(reg);
}

bool rtl_is_flags(rtl_value reg)
{
    return REGNO(reg) == targetm.flags_regnum;
}

rtl_value rtl_new_register(rtl_value like)
{
    rtx reg = gen_reg_rtx(GET_MODE(like));
    REG_POINTER(reg) = REG_P(like) && REG_POINTER(like);
    return reg;
}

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

/* Memory */

/* A store that also reads, as an addition to memory does, is covered: it conflicts with more. */
bool rtl_may_conflict(const rtl_access *first, const rtl_access *second)
{
    if (!second->writes)
        return first->writes && true_dependence(first->memory, VOIDmode, second->memory);
    return first->writes ? output_dependence(first->memory, second->memory)
                         : anti_dependence(first->memory, second->memory);
}

/* The variable, or the dereference of a pointer, that MEMORY is part of. */
static tree object_of(rtx memory)
{
    tree base = MEM_EXPR(memory) ? get_base_address(MEM_EXPR(memory)) : NULL_TREE;
    if (!base || VAR_P(base))
        return base;
    bool is_indirect = TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF;
    return is_indirect && TREE_CODE(TREE_OPERAND(base, 0)) == SSA_NAME ? base : NULL_TREE;
}

/* Only the first clique is that of the function's own parameters.  The others come from inlined
   calls, and say nothing of two iterations of a loop around the call. */
static bool are_restricted_apart(tree a, tree b)
{
    return !VAR_P(a) && !VAR_P(b) && MR_DEPENDENCE_CLIQUE(a) == 1 && MR_DEPENDENCE_CLIQUE(b) == 1 &&
           MR_DEPENDENCE_BASE(a) != MR_DEPENDENCE_BASE(b);
}

/* Variables that share a stack slot are known by a pointer to them all. */
static tree pointer_to(tree object)
{
    if (!VAR_P(object))
        return TREE_OPERAND(object, 0);
    hash_map<tree, tree> *slots = cfun->gimple_df->decls_to_pointers;
    tree *shared = slots ? slots->get(object) : NULL;
    return shared ? *shared : NULL_TREE;
}

/* ao_ref_init_from_ptr_and_size would look at the pointer's definition, which is gone by now. */
static void describe_whole(ao_ref *reference, tree object)
{
    tree pointer = pointer_to(object);
    ao_ref_init(reference, pointer ? NULL_TREE : object);
    if (pointer)
        reference->base = build2(MEM_REF, char_type_node, pointer, null_pointer_node);
}

/* GCC's own queries compare offsets from an SSA name, whose value differs between iterations. */
bool rtl_may_ever_conflict(const rtl_access *first, const rtl_access *second)
{
    rtx a = first->memory, b = second->memory;
    if ((!first->writes && !second->writes) || MEM_READONLY_P(a) || MEM_READONLY_P(b))
        return false;
    if (MEM_ALIAS_SET(a) == ALIAS_SET_MEMORY_BARRIER ||
        MEM_ALIAS_SET(b) == ALIAS_SET_MEMORY_BARRIER)
        return true;
    /* A store may change the type of what it overwrites, so types only tell about loads. */
    if (!second->writes && !alias_sets_conflict_p(MEM_ALIAS_SET(a), MEM_ALIAS_SET(b)))
        return false;
    tree a_object = object_of(a), b_object = object_of(b);
    if (!a_object || !b_object)
        return true;
    ao_ref a_whole, b_whole;
    describe_whole(&a_whole, a_object);
    describe_whole(&b_whole, b_object);
    return !are_restricted_apart(a_object, b_object) &&
           refs_may_alias_p_1(&a_whole, &b_whole, false);
}

int rtl_size(rtl_value memory)
{
    poly_uint16 size = GET_MODE_SIZE(GET_MODE(memory));
    return size.is_constant() ? size.to_constant() : 0;
}

/* The machine */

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
