/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: what instructions do to registers and memory. */
#include "list.h"

#include "df.h"
#include "insn-attr.h"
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
