/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The windows through which the rules of peephole.def look at the code. */
#ifndef WEFT_SCHEDULE_PEEPHOLE_H
#define WEFT_SCHEDULE_PEEPHOLE_H

#include "weft/pass.h"
#include "weft/pointer_map.h"
#include "weft/rtl.h"

/* An instruction that the sweep has reached. */
struct peephole_insn {
    rtl_insn insn; /* null once it is deleted */
    struct rtl_effects effects;
    rtl_value target, source; /* null unless it is a plain assignment */
    ir_block block;
    int position;
};

struct peephole {
    struct pass_context *context;
    struct arena *arena;
    struct pointer_map registers;
    VEC(struct peephole_insn *) passed; /* those of the current block before the current one */
    struct peephole_insn *current;
    int position;
    bool changed;
};

/* peephole.c */

/* The assignment that gave REG the value that the current instruction sees, or null. */
const struct peephole_insn *peephole_definition(struct peephole *peephole, rtl_value reg);
/* Whether REG still has the value that READER saw. */
bool peephole_is_unchanged(struct peephole *peephole, rtl_value reg,
                           const struct peephole_insn *reader);
/* The cost that goes away with DEFINITION when the current instruction no longer reads it. */
int peephole_saving(struct peephole *peephole, const struct peephole_insn *definition);

/* Replaces VICTIM by INSNS, which may be none, unless `limit=` forbids it. */
bool peephole_replace(struct peephole *peephole, struct peephole_insn *victim,
                      const rtl_insn_list *insns, const char *reason);

/* Each returns whether it has replaced or deleted the current instruction. */
bool peephole_try_neighbours(struct peephole *peephole);
bool peephole_try_definitions(struct peephole *peephole);
bool peephole_try_multiplication(struct peephole *peephole);

#endif
