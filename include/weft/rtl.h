/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The current function's RTL, and the machine that will run it.  Blocks and edges are those of
   weft/ir.h; the queries and edits of weft/edit.h that involve no statement apply to them. */
#ifndef WEFT_RTL_H
#define WEFT_RTL_H

#include "weft/edit.h"

typedef struct rtx_insn *rtl_insn;
typedef struct rtx_def *rtl_value;

typedef VEC(rtl_insn) rtl_insn_list;
typedef VEC(rtl_value) rtl_value_list;

/* The function */

bool rtl_registers_are_allocated(void);

/* Liveness, aliases and the pipeline can be asked about between these two calls. */
void rtl_begin_analysis(void);
void rtl_end_analysis(bool changed);

/* Until GCC's pass outof_cfglayout, and again between these two calls, a block has a jump only if
   it has a choice; only then can blocks be added or copied.  The first call may merge blocks.  The
   second puts them all in ORDER, except that those of the cold section come last. */
void rtl_begin_layout(void);
void rtl_end_layout(const ir_block_list *order);

/* Blocks and edges */

/* In their present order. */
ir_block_list rtl_blocks(struct arena *arena);
/* With the debug instructions, and the notes that must keep their places. */
rtl_insn_list rtl_block_insns(struct arena *arena, ir_block block);
bool rtl_block_can_be_copied(ir_block block);
/* A sealed block has its final order: every scheduler leaves it alone, GCC's too. */
bool rtl_block_is_sealed(ir_block block);
void rtl_seal_block(ir_block block);
/* Whether EDGE can be split, redirected, or made to fall through. */
bool rtl_edge_is_plain(ir_edge edge);

bool rtl_is_live_in(ir_block block, rtl_value reg);
rtl_value_list rtl_pseudos_live_out(struct arena *arena, ir_block block);
/* Whether the flags, or a register that the allocator could use, hold a value on entry. */
bool rtl_hard_register_is_live_in(ir_block block);

ir_block rtl_copy_block(ir_block block);
void rtl_redirect_edge(ir_edge edge, ir_block target);
/* The other edge of the branch gets the rest. */
void rtl_set_probability(ir_edge edge, double probability);
/* Derives how often BLOCK runs from the edges that lead to it. */
void rtl_update_frequency(ir_block block);
void rtl_scale_frequency(ir_block block, double factor);

/* Instructions */

enum rtl_kind {
    RTL_PLAIN,   /* does what its mentions and accesses say, and no more */
    RTL_BRANCH,  /* a jump that only chooses between two blocks */
    RTL_BARRIER, /* a call, an asm, anything volatile, part of the frame's description... */
    RTL_DEBUG
};

/* All that an instruction does to one register. */
struct rtl_mention {
    rtl_value reg; /* the same handle for every mention of the register */
    bool reads, writes;
    bool is_clobber; /* it only leaves rubbish there */
    bool is_tied;    /* what it reads and what it writes cannot be different registers */
};

struct rtl_access {
    rtl_value memory;
    bool writes;
};

struct rtl_effects {
    enum rtl_kind kind;
    VEC(struct rtl_mention) mentions;
    VEC(struct rtl_access) accesses;
    bool writes_memory;
    bool only_delivers; /* a barrier just because it sets an argument or a result */
};

struct rtl_effects rtl_effects_of(struct arena *arena, rtl_insn insn);
/* Whether a plain instruction can run where it did not: it cannot trap, nor is it slow. */
bool rtl_can_speculate(rtl_insn insn);
/* Or that of the function, if it has none. */
ir_location rtl_location(rtl_insn insn);
const char *rtl_text(struct arena *arena, rtl_insn insn);

/* Whether INSN does nothing but assign, apart from clobbers. */
bool rtl_is_assignment(rtl_insn insn, rtl_value *target, rtl_value *source);
/* What INSN assigns to the whole of REG, or null. */
rtl_value rtl_source_of(rtl_insn insn, rtl_value reg);
/* What an address of INSN adds to REG as a side effect, or null. */
rtl_value rtl_increment_of(rtl_insn insn, rtl_value reg);

/* Registers */

bool rtl_is_pseudo(rtl_value reg);
bool rtl_is_flags(rtl_value reg);
rtl_value rtl_new_register(rtl_value like);

/* The classes within which registers compete. */
int rtl_class_count(void);
int rtl_class_size(int register_class);
int rtl_class_of(rtl_value pseudo);
/* How many registers of its class it takes. */
int rtl_width_of(rtl_value pseudo);

/* Memory */

/* Whether the two may touch the same byte, if their registers have the same values in both. */
bool rtl_may_conflict(const struct rtl_access *first, const struct rtl_access *second);
/* The same for any run of FIRST and any later run of SECOND. */
bool rtl_may_ever_conflict(const struct rtl_access *first, const struct rtl_access *second);
/* Without side effects, and in the registers' values before the instruction.  Null outside the
   ordinary address space. */
rtl_value rtl_address(rtl_value memory);
/* Zero if it is not known. */
int rtl_size(rtl_value memory);

/* Values */

enum rtl_operator {
    RTL_OTHER,
    RTL_REGISTER,
    RTL_MEMORY,
    RTL_NUMBER,
    RTL_SYMBOL,
    /* The rest are operations on integers no wider than a word. */
    RTL_LOW_PART,
    RTL_NEGATE,
    RTL_NOT,
    RTL_ADD,
    RTL_SUBTRACT,
    RTL_MULTIPLY,
    RTL_DIVIDE, /* unsigned */
    RTL_SHIFT_LEFT,
    RTL_SHIFT_RIGHT, /* unsigned */
    RTL_AND,
    RTL_OR,
    RTL_XOR
};

enum rtl_operator rtl_operator_of(rtl_value value);
rtl_value rtl_operand(rtl_value value, int index);
int64_t rtl_number_of(rtl_value number);
/* Zero for a number, and for anything but an integer no wider than a word. */
int rtl_bits(rtl_value value);
bool rtl_equal(rtl_value a, rtl_value b);
bool rtl_mentions(rtl_value value, rtl_value reg);

/* These have the width of LIKE; a null LIKE is a word. */
rtl_value rtl_number(int64_t number, rtl_value like);
rtl_value rtl_operation(enum rtl_operator operation, rtl_value like, rtl_value a, rtl_value b);
rtl_value rtl_memory_at(rtl_value like, rtl_value address);

enum rtl_relation { RTL_UNEQUAL, RTL_LESS, RTL_AT_MOST, RTL_GREATER, RTL_AT_LEAST };

struct rtl_comparison {
    enum rtl_relation relation;
    bool is_signed;
    rtl_value left, right;
};

/* The comparison of integers under which a branch takes EDGE.  Its operands have the values that
   they had before *COMPARER. */
bool rtl_condition_of(ir_edge edge, struct rtl_comparison *condition, rtl_insn *comparer);

/* New instructions.  They belong to no block yet, and are null if the machine has none such. */

/* It clobbers no register that LIKE does not, and has its location. */
rtl_insn rtl_new_assignment(rtl_value target, rtl_value source, rtl_insn like);
rtl_insn rtl_copy(rtl_insn insn);
rtl_insn rtl_copy_without_increments(rtl_insn insn);

struct rtl_renaming {
    rtl_value reg, when_read, when_written;
};

/* For another iteration of a loop, so it forgets which elements it accesses. */
rtl_insn rtl_copy_renamed(rtl_insn insn, const struct rtl_renaming *renamings, int count);

/* Edits */

void rtl_append(ir_block block, rtl_insn fresh);
void rtl_insert_before(rtl_insn place, rtl_insn fresh);
void rtl_move_to_end(ir_block block, rtl_insn insn);
void rtl_delete(rtl_insn insn);
/* Before allocation: those whose results nothing uses. */
void rtl_delete_dead_insns(void);
/* Makes a debug instruction say that its variable's value is not known. */
void rtl_forget_binding(rtl_insn debug);
/* Says the same at the end of BLOCK. */
void rtl_append_unknown_binding(ir_block block, rtl_insn debug);

/* These append as many instructions as it takes, before allocation.  They compute in words, and
   extend narrower operands with zeros. */
rtl_value rtl_append_operation(ir_block block, enum rtl_operator operation, rtl_value a,
                               rtl_value b);
rtl_value rtl_append_extension(ir_block block, rtl_value word, int bits, bool is_signed);
void rtl_append_move(ir_block block, rtl_value target, rtl_value source);
/* BLOCK has one successor, which is not TARGET. */
ir_edge rtl_append_branch(ir_block block, const struct rtl_comparison *condition, ir_block target);

/* The machine */

enum rtl_dependence { RTL_FLOW, RTL_ANTI, RTL_OUTPUT };

static inline enum rtl_dependence rtl_dependence_between(bool first_writes, bool second_writes)
{
    return !second_writes ? RTL_FLOW : first_writes ? RTL_OUTPUT : RTL_ANTI;
}

int rtl_issue_rate(void);
int rtl_latency(rtl_insn insn);
/* The cycles from the issue of FIRST to that of SECOND, which depends on it. */
int rtl_delay(enum rtl_dependence dependence, rtl_insn first, rtl_insn second);
/* Whether the two run as one if they are neighbours. */
bool rtl_fuses(rtl_insn first, rtl_insn second);
/* In the target's units, for speed or for size as suits BLOCK. */
int rtl_cost(rtl_insn insn, ir_block block);

/* The state of the functional units, in the automaton of the target's description. */
struct rtl_pipeline;

struct rtl_pipeline *rtl_pipeline_create(struct arena *arena);
void rtl_pipeline_reset(struct rtl_pipeline *pipeline);
void rtl_pipeline_advance(struct rtl_pipeline *pipeline);
/* Whether INSN can start in the current cycle.  The second also starts it. */
bool rtl_pipeline_accepts(struct rtl_pipeline *pipeline, rtl_insn insn);
bool rtl_pipeline_issue(struct rtl_pipeline *pipeline, rtl_insn insn);

#endif
