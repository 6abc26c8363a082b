/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rtl.h: blocks and edges, and the places of instructions in them. */
#include "list.h"

#include "cfgrtl.h"
#include "df.h"

extern "C" {
#include "weft/rtl.h"
}

/* GCC refuses once the sections are in order, lest they mix again.  The end sorts them anew. */
void rtl_begin_layout(void)
{
    crtl->bb_reorder_complete = false;
    ir_forget_dominators();
    cfg_layout_initialize(0);
}

/* GCC takes the order as a list through the blocks' spare field. */
void rtl_end_layout(const ir_block_list *order)
{
    int first_section = BB_PARTITION(order->items[0]);
    basic_block last = NULL;
    for (bool is_first : {true, false})
        vec_each (block, order) {
            if ((BB_PARTITION(*block) == first_section) != is_first)
                continue;
            if (last)
                last->aux = *block;
            last = *block;
            last->aux = NULL;
        }
    crtl->bb_reorder_complete = true;
    cfg_layout_finalize();
}

/* Blocks and edges */

ir_block_list rtl_blocks(struct arena *arena)
{
    ir_block_list blocks = {};
    for (basic_block block = ir_entry_block()->next_bb; block->next_bb; block = block->next_bb)
        push(arena, blocks, block);
    return blocks;
}

static bool marks_a_place(rtx_insn *note)
{
    switch (NOTE_KIND(note)) {
    case NOTE_INSN_DELETED_LABEL:
    case NOTE_INSN_FUNCTION_BEG:
    case NOTE_INSN_PROLOGUE_END:
    case NOTE_INSN_EPILOGUE_BEG:
    case NOTE_INSN_UPDATE_SJLJ_CONTEXT:
        return true;
    default:
        return false;
    }
}

rtl_insn_list rtl_block_insns(struct arena *arena, ir_block block)
{
    rtl_insn_list insns = {};
    for (rtx_insn *insn = BB_HEAD(block); insn != NEXT_INSN(BB_END(block)); insn = NEXT_INSN(insn))
        if (INSN_P(insn) || (NOTE_P(insn) && marks_a_place(insn)))
            push(arena, insns, insn);
    return insns;
}

bool rtl_block_can_be_copied(ir_block block)
{
    for (edge out : block->succs)
        if (!rtl_edge_is_plain(out) &&
            !(out->dest == ir_exit_block() && out->flags & EDGE_FALLTHRU))
            return false;
    return can_duplicate_block_p(block);
}

bool rtl_block_is_sealed(ir_block block)
{
    return block->flags & BB_DISABLE_SCHEDULE;
}

void rtl_seal_block(ir_block block)
{
    block->flags |= BB_DISABLE_SCHEDULE;
}

bool rtl_edge_is_plain(ir_edge edge)
{
    if (edge->flags & (EDGE_COMPLEX | EDGE_CROSSING) || edge->src == ir_entry_block() ||
        edge->dest == ir_exit_block())
        return false;
    rtx_insn *last = BB_END(edge->src);
    if (!JUMP_P(last))
        return edge->flags & EDGE_FALLTHRU;
    return any_condjump_p(last) && onlyjump_p(last) && EDGE_COUNT(edge->src->succs) == 2;
}

bool rtl_is_live_in(ir_block block, rtl_value reg)
{
    return bitmap_bit_p(DF_LR_IN(block), REGNO(reg));
}

rtl_value_list rtl_pseudos_live_out(struct arena *arena, ir_block block)
{
    rtl_value_list pseudos = {};
    unsigned regno;
    bitmap_iterator at;
    EXECUTE_IF_SET_IN_BITMAP(df_get_live_out(block), FIRST_PSEUDO_REGISTER, regno, at)
    {
        push(arena, pseudos, regno_reg_rtx[regno]);
    }
    return pseudos;
}

bool rtl_hard_register_is_live_in(ir_block block)
{
    for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; regno++)
        if (bitmap_bit_p(DF_LR_IN(block), regno) &&
            !bitmap_bit_p(&df->regular_block_artificial_uses, regno) &&
            (!fixed_regs[regno] || regno == targetm.flags_regnum))
            return true;
    return false;
}

ir_block rtl_copy_block(ir_block block)
{
    return duplicate_block(block, NULL, ir_exit_block()->prev_bb);
}

void rtl_redirect_edge(ir_edge edge, ir_block target)
{
    redirect_edge_and_branch_force(edge, target);
}

void rtl_set_probability(ir_edge edge, double probability)
{
    profile_probability taken =
        profile_probability::from_reg_br_prob_base(int(probability * REG_BR_PROB_BASE));
    for (::edge out : edge->src->succs)
        out->probability = out == edge ? taken : taken.invert();
    update_br_prob_note(edge->src);
}

void rtl_update_frequency(ir_block block)
{
    block->count = profile_count::zero();
    for (edge in : block->preds)
        block->count += in->count();
}

void rtl_scale_frequency(ir_block block, double factor)
{
    block->count = block->count.apply_scale(int64_t(factor * REG_BR_PROB_BASE), REG_BR_PROB_BASE);
}

/* Edits */

void rtl_append(ir_block block, rtl_insn fresh)
{
    emit_insn_after_noloc(fresh, BB_END(block), block);
}

void rtl_insert_before(rtl_insn place, rtl_insn fresh)
{
    emit_insn_before_noloc(fresh, place, BLOCK_FOR_INSN(place));
}

/* A note may name a register that has another value at the new place, or rest on a branch. */
void rtl_move_to_end(ir_block block, rtl_insn insn)
{
    rtx note = INSN_P(insn) ? find_reg_note(insn, REG_EQUAL, NULL_RTX) : NULL_RTX;
    if (note && (BLOCK_FOR_INSN(insn) != block || rtx_varies_p(XEXP(note, 0), false)))
        remove_note(insn, note);
    if (insn != BB_END(block))
        reorder_insns(insn, insn, BB_END(block));
}

void rtl_delete(rtl_insn insn)
{
    delete_insn(insn);
}

void rtl_delete_dead_insns(void)
{
    delete_trivially_dead_insns(get_insns(), max_reg_num());
}

void rtl_forget_binding(rtl_insn debug)
{
    INSN_VAR_LOCATION_LOC(debug) = gen_rtx_UNKNOWN_VAR_LOC();
    df_insn_rescan_debug_internal(debug);
}

void rtl_append_unknown_binding(ir_block block, rtl_insn debug)
{
    if (!DEBUG_BIND_INSN_P(debug))
        return;
    rtx binding = gen_rtx_VAR_LOCATION(GET_MODE(PATTERN(debug)), INSN_VAR_LOCATION_DECL(debug),
                                       gen_rtx_UNKNOWN_VAR_LOC(), VAR_INIT_STATUS_INITIALIZED);
    emit_debug_insn_after_noloc(binding, BB_END(block));
}
