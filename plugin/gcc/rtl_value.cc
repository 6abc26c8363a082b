/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: reading and building values, and making instructions of them. */
#include "compat.h"

#include "dojump.h"
#include "explow.h"
#include "expr.h"
#include "rtl-iter.h"

extern "C" {
#include "weft/rtl.h"
}

static const struct {
    rtl_operator operation;
    rtx_code code;
} operators[] = {
    {RTL_NEGATE, NEG},    {RTL_NOT, NOT},     {RTL_ADD, PLUS},          {RTL_SUBTRACT, MINUS},
    {RTL_MULTIPLY, MULT}, {RTL_DIVIDE, UDIV}, {RTL_SHIFT_LEFT, ASHIFT}, {RTL_SHIFT_RIGHT, LSHIFTRT},
    {RTL_AND, AND},       {RTL_OR, IOR},      {RTL_XOR, XOR},
};

/* In the order of rtl_relation: unsigned, then signed. */
static const rtx_code relations[][2] = {{NE, NE}, {LTU, LT}, {LEU, LE}, {GTU, GT}, {GEU, GE}};

/* Values */

/* GCC wraps a sum of constants to show that it is one. */
static rtx unwrapped(rtx value)
{
    return GET_CODE(value) == CONST ? XEXP(value, 0) : value;
}

rtl_operator rtl_operator_of(rtl_value value)
{
    value = unwrapped(value);
    if (REG_P(value))
        return RTL_REGISTER;
    if (MEM_P(value))
        return RTL_MEMORY;
    if (CONST_INT_P(value))
        return RTL_NUMBER;
    if (!rtl_bits(value))
        return RTL_OTHER;
    if (SYMBOL_REF_P(value))
        return SYMBOL_REF_TLS_MODEL(value) ? RTL_OTHER : RTL_SYMBOL;
    if (SUBREG_P(value))
        return subreg_lowpart_p(value) && rtl_bits(SUBREG_REG(value)) >= rtl_bits(value)
                   ? RTL_LOW_PART
                   : RTL_OTHER;
    for (const auto &row : operators)
        if (row.code == GET_CODE(value))
            return row.operation;
    return RTL_OTHER;
}

rtl_value rtl_operand(rtl_value value, int index)
{
    return XEXP(unwrapped(value), index);
}

int64_t rtl_number_of(rtl_value number)
{
    return INTVAL(number);
}

int rtl_bits(rtl_value value)
{
    scalar_int_mode mode;
    bool fits = is_int_mode(GET_MODE(value), &mode) && GET_MODE_BITSIZE(mode) <= BITS_PER_WORD;
    return fits ? GET_MODE_PRECISION(mode) : 0;
}

/* A store gives memory its type, so two of different types are not the same. */
bool rtl_equal(rtl_value a, rtl_value b)
{
    return rtx_equal_p(a, b) && (!MEM_P(a) || MEM_ALIAS_SET(a) == MEM_ALIAS_SET(b));
}

bool rtl_mentions(rtl_value value, rtl_value reg)
{
    return reg_overlap_mentioned_p(reg, value);
}

static machine_mode mode_of(rtx like)
{
    return like ? GET_MODE(like) : machine_mode(word_mode);
}

rtl_value rtl_number(int64_t number, rtl_value like)
{
    return gen_int_mode(number, mode_of(like));
}

rtl_value rtl_operation(rtl_operator operation, rtl_value like, rtl_value a, rtl_value b)
{
    const auto *row = operators;
    while (row->operation != operation)
        row++;
    return b ? gen_rtx_fmt_ee(row->code, mode_of(like), a, b)
             : gen_rtx_fmt_e(row->code, mode_of(like), a);
}

rtl_value rtl_memory_at(rtl_value like, rtl_value address)
{
    return replace_equiv_address_nv(like, address);
}

bool rtl_condition_of(ir_edge edge, rtl_comparison *condition, rtl_insn *comparer)
{
    rtx test = get_condition(BB_END(edge->src), comparer, false, false);
    if (!test || !rtl_bits(XEXP(test, 0)))
        return false;
    rtx_code code = GET_CODE(test);
    if (edge->flags & EDGE_FALLTHRU)
        code = reverse_condition(code);
    for (unsigned relation = 0; relation < ARRAY_SIZE(relations); relation++)
        if (code == relations[relation][0] || code == relations[relation][1]) {
            *condition = {rtl_relation(relation), code != relations[relation][0], XEXP(test, 0),
                          XEXP(test, 1)};
            return true;
        }
    return false;
}

/* New instructions */

static rtx_insn *detached(rtx pattern, rtx_insn *like)
{
    rtx_insn *insn = make_insn_raw(pattern);
    SET_PREV_INSN(insn) = SET_NEXT_INSN(insn) = NULL;
    INSN_LOCATION(insn) = INSN_LOCATION(like);
    add_auto_inc_notes(insn, pattern);
    return insn;
}

static rtx_insn *if_valid(rtx_insn *insn)
{
    return insn_invalid_p(insn, false) ? NULL : insn;
}

/* SET with the clobbers of LIKE, or null if it has none. */
static rtx with_clobbers_of(rtx set, rtx_insn *like)
{
    if (GET_CODE(PATTERN(like)) != PARALLEL)
        return NULL_RTX;
    rtx pattern = copy_insn(PATTERN(like));
    XVECEXP(pattern, 0, 0) = set;
    for (int i = 1; i < XVECLEN(pattern, 0); i++)
        if (GET_CODE(XVECEXP(pattern, 0, i)) != CLOBBER)
            return NULL_RTX;
    return pattern;
}

rtl_insn rtl_new_assignment(rtl_value target, rtl_value source, rtl_insn like)
{
    rtx set = gen_rtx_SET(copy_rtx(target), copy_rtx(source));
    rtx clobbering = with_clobbers_of(set, like);
    rtx_insn *insn = clobbering ? if_valid(detached(clobbering, like)) : NULL;
    return insn ? insn : if_valid(detached(set, like));
}

rtl_insn rtl_copy(rtl_insn insn)
{
    rtx_insn *copy = detached(copy_insn(PATTERN(insn)), insn);
    INSN_CODE(copy) = INSN_CODE(insn);
    return copy;
}

rtl_insn rtl_copy_without_increments(rtl_insn insn)
{
    rtx pattern = copy_insn(PATTERN(insn));
    subrtx_var_iterator::array_type stack;
    FOR_EACH_SUBRTX_VAR(part, stack, pattern, NONCONST)
    {
        if (MEM_P(*part) && !rtl_address(*part))
            return NULL;
        if (MEM_P(*part))
            XEXP(*part, 0) = rtl_address(*part);
    }
    return if_valid(detached(pattern, insn));
}

static void rename(rtx *place, bool is_written, const rtl_renaming *renamings, int count)
{
    rtx value = *place;
    rtx_code code = GET_CODE(value);
    for (int i = 0; i < count; i++)
        if (value == renamings[i].reg)
            *place = is_written ? renamings[i].when_written : renamings[i].when_read;
    if (code == MEM && !MEM_READONLY_P(value)) {
        set_mem_expr(value, NULL_TREE);
        clear_mem_offset(value);
    }
    bool writes_first = code == SET || code == CLOBBER || (is_written && code != MEM);
    const char *format = GET_RTX_FORMAT(code);
    for (int i = 0; i < GET_RTX_LENGTH(code); i++) {
        if (format[i] == 'e')
            rename(&XEXP(value, i), i == 0 && writes_first, renamings, count);
        for (int k = 0; format[i] == 'E' && k < XVECLEN(value, i); k++)
            rename(&XVECEXP(value, i, k), false, renamings, count);
    }
}

rtl_insn rtl_copy_renamed(rtl_insn insn, const rtl_renaming *renamings, int count)
{
    rtx pattern = copy_insn(PATTERN(insn));
    rename(&pattern, false, renamings, count);
    return if_valid(detached(pattern, insn));
}

/* Computations, by GCC's expanders */

static void begin_appending()
{
    default_rtl_profile();
    start_sequence();
}

static void end_appending(basic_block block)
{
    rtx_insn *insns = get_insns();
    end_sequence();
    if (!insns)
        return;
    unshare_all_rtl_in_chain(insns);
    emit_insn_after_noloc(insns, BB_END(block), block);
}

static rtx as_word(rtx value)
{
    if (CONST_INT_P(value))
        return value;
    return convert_to_mode(word_mode, force_reg(GET_MODE(value), value), true);
}

rtl_value rtl_append_operation(ir_block block, rtl_operator operation, rtl_value a, rtl_value b)
{
    begin_appending();
    rtx first = as_word(a);
    rtx result = force_operand(rtl_operation(operation, NULL, first, as_word(b)), NULL_RTX);
    result = force_reg(word_mode, result);
    end_appending(block);
    return result;
}

rtl_value rtl_append_extension(ir_block block, rtl_value word, int bits, bool is_signed)
{
    begin_appending();
    rtx low =
        gen_lowpart(int_mode_for_size(bits, 0).require(), force_reg(word_mode, as_word(word)));
    rtx result = convert_to_mode(word_mode, low, !is_signed);
    end_appending(block);
    return result;
}

void rtl_append_move(ir_block block, rtl_value target, rtl_value source)
{
    begin_appending();
    emit_move_insn(target, source);
    end_appending(block);
}

ir_edge rtl_append_branch(ir_block block, const rtl_comparison *condition, ir_block target)
{
    rtx_code_label *label = block_label(target);
    begin_appending();
    do_compare_rtx_and_jump(condition->left, condition->right,
                            relations[condition->relation][condition->is_signed],
                            !condition->is_signed, word_mode, NULL_RTX, NULL, label,
                            profile_probability::uninitialized());
    end_appending(block);
    gcc_assert(any_condjump_p(BB_END(block)));
    JUMP_LABEL(BB_END(block)) = label;
    LABEL_NUSES(label)++;
    return make_edge(block, target, 0);
}
