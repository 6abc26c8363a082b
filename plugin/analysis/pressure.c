/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/pressure.h. */
#include "weft/pressure.h"

#include "weft/loops.h"
#include "weft/target.h"

enum register_class register_class_of(ir_value name)
{
    enum ir_type_kind kind = ir_type_kind(ir_value_type(name));
    return kind == IR_REAL || kind == IR_COMPLEX_NUMBER || ir_value_is_vector(name)
               ? REGISTERS_REAL
               : REGISTERS_GENERAL;
}

int register_class_size(enum register_class class_)
{
    if (class_ == REGISTERS_GENERAL)
        return target_register_count(ir_pointer_type(), 1);
    return target_register_count(ir_double_type(), target_lanes(ir_double_type()));
}

/* The arrays are by ir_name_number, and say in which loop or block something last held. */
struct survey {
    struct arena *arena;
    const struct liveness *liveness;
    ir_loop *mentioned_in;
    ir_block *live_in;
    struct pressure now;
};

static void mention(struct survey *survey, ir_loop loop, ir_value_list names)
{
    vec_each (name, &names)
        survey->mentioned_in[ir_name_number(*name)] = loop;
}

static void mention_all(struct survey *survey, ir_block block)
{
    ir_loop loop = ir_block_loop(block);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        mention(survey, loop, ir_stmt_uses(survey->arena, stmt));
        mention(survey, loop, ir_stmt_definitions(survey->arena, stmt));
    }
}

static void set_live(struct survey *survey, ir_block block, ir_value name, bool is_live)
{
    ir_block *mark = &survey->live_in[ir_name_number(name)];
    survey->now.live[register_class_of(name)] += is_live - (*mark == block);
    *mark = is_live ? block : NULL;
}

static void raise_to(struct pressure *most, const struct pressure *now)
{
    for (int i = 0; i < REGISTER_CLASS_COUNT; i++)
        if (now->live[i] > most->live[i])
            most->live[i] = now->live[i];
}

static void measure_block(struct survey *survey, ir_block block, struct pressure *most)
{
    ir_stmt_list stmts = {0};
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        vec_push(survey->arena, &stmts, stmt);
    survey->now = (struct pressure){0};
    bitset_each (index, survey->liveness->at_end[ir_block_number(block)]) {
        ir_value name = survey->liveness->names.items[index];
        if (survey->mentioned_in[ir_name_number(name)] == ir_block_loop(block))
            set_live(survey, block, name, true);
    }
    raise_to(most, &survey->now);
    for (int i = stmts.count - 1; i >= 0; i--) {
        ir_value_list results = ir_stmt_definitions(survey->arena, stmts.items[i]);
        ir_value_list operands = ir_stmt_uses(survey->arena, stmts.items[i]);
        vec_each (name, &results)
            set_live(survey, block, *name, false);
        vec_each (name, &operands)
            set_live(survey, block, *name, true);
        raise_to(most, &survey->now);
    }
}

struct pressure *pressure_of_loops(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct cfg cfg = cfg_build(arena);
    struct survey survey = {.arena = arena,
                            .liveness = liveness_compute(context, &cfg),
                            .mentioned_in = arena_array(arena, ir_loop, ir_name_limit()),
                            .live_in = arena_array(arena, ir_block, ir_name_limit())};
    if (!survey.liveness)
        return NULL;
    struct pressure *pressures = arena_array(arena, struct pressure, ir_loop_limit());
    ir_loop_list loops = ir_function_loops(arena);
    vec_each (loop, &loops) {
        ir_block_list blocks = ir_loop_blocks(arena, *loop);
        vec_each (block, &blocks)
            if (ir_block_loop(*block) == *loop)
                mention_all(&survey, *block);
        vec_each (block, &blocks)
            if (ir_block_loop(*block) == *loop)
                measure_block(&survey, *block, &pressures[ir_loop_number(*loop)]);
    }
    return pressures;
}
