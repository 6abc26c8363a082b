/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Branches and counted loops.  What is computed inside one is not known after it. */
#include "emit.h"

struct branch emit_if(struct emitter *emitter, ir_value condition, int percent_true)
{
    return (struct branch){ir_build_if(&emitter->builder, condition, percent_true),
                           emitter->known.count};
}

void emit_else(struct emitter *emitter, struct branch *branch)
{
    emitter->known.count = branch->known_count;
    ir_build_else(&emitter->builder, &branch->blocks);
}

void emit_end_if(struct emitter *emitter, struct branch *branch)
{
    emitter->known.count = branch->known_count;
    ir_build_end_if(&emitter->builder, &branch->blocks);
}

struct counted_loop emit_do(struct emitter *emitter, ir_value counter, int expected_trips,
                            int advice)
{
    ir_block header = ir_build_do(&emitter->builder, expected_trips);
    vec_push(pass_arena(emitter->nest->pass), emitter->loops,
             ((struct new_loop){header, advice, NULL}));
    return (struct counted_loop){header, counter, ir_build_read(&emitter->builder, counter),
                                 emitter->known.count, expected_trips};
}

void emit_repeat_if(struct emitter *emitter, const struct counted_loop *loop, ir_value condition)
{
    ir_build_while(&emitter->builder, loop->header, condition, loop->expected_trips);
    emitter->known.count = loop->known_count;
}

void emit_while(struct emitter *emitter, const struct counted_loop *loop, int64_t step,
                ir_value last)
{
    ir_value next = emit_binary(emitter, IR_ADD, loop->current, emit_index(emitter, step));
    ir_build_assign(&emitter->builder, loop->counter, next);
    emit_repeat_if(emitter, loop, emit_binary(emitter, IR_LESS_EQUAL, next, last));
}
