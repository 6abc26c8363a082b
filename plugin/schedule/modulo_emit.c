/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts a pipelined loop in front of the original, which stays.  It is the path for short trip
   counts and overlapping arrays, and it runs the last iterations, one at least, so that whatever
   the loop leaves behind comes from the instructions that always made it. */
#include <math.h>
#include <stdlib.h>

#include "modulo.h"

/* How often one test of the guard is expected to fail. */
static const double failure_rate = 0.05;

/* Overlap tests */

/* The greatest distance at which the second access of HAZARD now runs before the first. */
static int greatest_exchanged_distance(const struct modulo_kernel *kernel,
                                       const struct modulo_hazard *hazard)
{
    int lag = modulo_stage(kernel, hazard->first) - modulo_stage(kernel, hazard->second);
    return kernel->rank[hazard->second] < kernel->rank[hazard->first] ? lag : lag - 1;
}

static void add_overlap(struct arena *arena, modulo_overlap_list *overlaps,
                        struct modulo_overlap overlap)
{
    overlap.low -= overlap.gap.constant;
    overlap.high -= overlap.gap.constant;
    overlap.gap.constant = 0;
    vec_each (known, overlaps)
        if (known->drift == overlap.drift && affine_equal(&known->gap, &overlap.gap)) {
            known->low = overlap.low < known->low ? overlap.low : known->low;
            known->high = overlap.high > known->high ? overlap.high : known->high;
            return;
        }
    vec_push(arena, overlaps, overlap);
}

modulo_overlap_list modulo_find_overlaps(const struct modulo_graph *graph,
                                         const struct modulo_kernel *kernel)
{
    modulo_overlap_list overlaps = {0};
    vec_each (hazard, &graph->hazards) {
        int greatest = greatest_exchanged_distance(kernel, hazard);
        for (int distance = hazard->first > hazard->second; distance <= greatest; distance++) {
            struct modulo_overlap overlap = {affine_offset(hazard->gap, distance * hazard->step),
                                             hazard->drift, 1 - hazard->second_size,
                                             hazard->first_size - 1, hazard->bits};
            add_overlap(graph->loop->arena, &overlaps, overlap);
        }
    }
    return overlaps;
}

/* The new blocks */

struct emitter {
    const struct modulo_loop *loop;
    ir_block block; /* the last so far, which falls into the original loop */
};

static rtl_value word(int64_t number)
{
    return rtl_number(number, NULL);
}

static rtl_value compute(const struct emitter *emitter, enum rtl_operator operation, rtl_value a,
                         rtl_value b)
{
    return rtl_append_operation(emitter->block, operation, a, b);
}

/* The value of FUNCTION in the first iteration, cut to BITS and extended to a word. */
static rtl_value compute_affine(const struct emitter *emitter, struct affine function, int bits,
                                bool is_signed)
{
    rtl_value sum = word(function.constant);
    each_term (term, &function) {
        int64_t factor = term->coefficient;
        rtl_value part = emitter->loop->variables.items[term->variable]->value;
        if (factor != 1 && factor != -1)
            part = compute(emitter, RTL_MULTIPLY, part, word(factor));
        sum = factor == -1 ? compute(emitter, RTL_SUBTRACT, sum, part)
                           : compute(emitter, RTL_ADD, part, sum);
    }
    return rtl_append_extension(emitter->block, sum, bits, is_signed);
}

/* Returns the block that is left behind. */
static ir_block start_block(struct emitter *emitter)
{
    ir_block finished = emitter->block;
    emitter->block = ir_split_edge(ir_block_successor(finished, 0));
    return finished;
}

static void give_up_if(struct emitter *emitter, struct rtl_comparison condition)
{
    ir_block tester = start_block(emitter);
    rtl_set_probability(rtl_append_branch(tester, &condition, modulo_header(emitter->loop)),
                        failure_rate);
    rtl_update_frequency(emitter->block);
}

/* The gap is measured from the end of the range that it drifts away from. */
static void test_overlap(struct emitter *emitter, const struct modulo_overlap *overlap,
                         rtl_value iterations)
{
    struct affine inside = overlap->drift > 0
                               ? affine_offset(affine_scale(overlap->gap, -1), overlap->high)
                               : affine_offset(overlap->gap, -overlap->low);
    rtl_value range = word(overlap->high - overlap->low);
    if (overlap->drift != 0)
        range =
            compute(emitter, RTL_ADD,
                    compute(emitter, RTL_MULTIPLY, iterations, word(llabs(overlap->drift))), range);
    give_up_if(emitter, (struct rtl_comparison){
                            RTL_AT_MOST, false,
                            compute_affine(emitter, inside, overlap->bits, false), range});
}

static void test_overlaps(struct emitter *emitter, const modulo_overlap_list *overlaps,
                          const struct modulo_code *code, rtl_value rounds)
{
    rtl_value iterations = NULL;
    vec_each (overlap, overlaps) {
        if (overlap->drift != 0 && !iterations)
            iterations = compute(emitter, RTL_ADD,
                                 compute(emitter, RTL_MULTIPLY, rounds, word(code->copies)),
                                 word(code->stages - 1));
        test_overlap(emitter, overlap, iterations);
    }
}

/* How far the counter is from the bound at the first exit test. */
static rtl_value compute_room(struct emitter *emitter)
{
    const struct modulo_test *test = &emitter->loop->test;
    rtl_value counter = compute_affine(emitter, test->counter, test->bits, test->is_signed);
    rtl_value bound = compute_affine(emitter, test->bound, test->bits, test->is_signed);
    rtl_value low = test->step > 0 ? counter : bound, high = test->step > 0 ? bound : counter;
    if (test->relation != RTL_UNEQUAL)
        give_up_if(emitter, (struct rtl_comparison){RTL_AT_LEAST, test->is_signed, low, high});
    rtl_value room = compute(emitter, RTL_SUBTRACT, high, low);
    return rtl_append_extension(emitter->block, room, test->bits, false);
}

/* The exit test of iteration N, counted from zero, is sure to fail if N steps are less than the
   room.  Returns how often the kernel can run on that ground. */
static rtl_value compute_rounds(struct emitter *emitter, const struct modulo_code *code)
{
    int64_t step = llabs(emitter->loop->test.step);
    int64_t for_prologue = (code->stages - 2) * step, for_round = code->copies * step;
    rtl_value room = compute_room(emitter);
    give_up_if(emitter,
               (struct rtl_comparison){RTL_AT_MOST, false, room, word(for_prologue + for_round)});
    room = compute(emitter, RTL_ADD, room, word(-for_prologue - 1));
    rtl_value quotient = compute(emitter, RTL_DIVIDE, room, word(for_round));
    rtl_value rounds = rtl_new_register(quotient);
    rtl_append_move(emitter->block, rounds, quotient);
    return rounds;
}

static void append_all(ir_block block, const rtl_insn_list *insns)
{
    vec_each (insn, insns)
        rtl_append(block, *insn);
}

/* Between iterations that overlap, a debugger cannot be told the loop's variables. */
static void emit_prologue(const struct emitter *emitter, const struct modulo_code *code)
{
    vec_each (debug, &emitter->loop->debugs)
        rtl_append_unknown_binding(emitter->block, *debug);
    vec_each (handover, &code->handovers)
        rtl_append_move(emitter->block, handover->before, handover->reg);
    append_all(emitter->block, &code->prologue);
}

static double stay_probability(const struct modulo_loop *loop)
{
    return fmin(ir_edge_probability(loop->stay), 0.9999);
}

static void emit_kernel(struct emitter *emitter, const struct modulo_code *code, rtl_value rounds)
{
    start_block(emitter);
    ir_block kernel = start_block(emitter);
    rtl_append_move(kernel, rounds, rtl_append_operation(kernel, RTL_ADD, rounds, word(-1)));
    append_all(kernel, &code->kernel);
    struct rtl_comparison goes_on = {RTL_UNEQUAL, false, rounds, word(0)};
    double staying = stay_probability(emitter->loop);
    rtl_set_probability(rtl_append_branch(kernel, &goes_on, kernel), staying);
    rtl_scale_frequency(kernel, 1 / (1 - staying));
    rtl_seal_block(kernel);
}

static void emit_epilogue(const struct emitter *emitter, const struct modulo_code *code)
{
    append_all(emitter->block, &code->epilogue);
    vec_each (handover, &code->handovers)
        rtl_append_move(emitter->block, handover->reg, handover->after);
}

/* One new block, through which every entrance to the loop leads. */
static ir_block gather_entrances(const struct modulo_loop *loop)
{
    ir_edge_list entrances = {0};
    ir_block header = modulo_header(loop);
    for (int i = 0; i < ir_block_predecessor_count(header); i++)
        if (ir_edge_source(ir_block_predecessor(header, i)) != vec_last(&loop->blocks))
            vec_push(loop->arena, &entrances, ir_block_predecessor(header, i));
    ir_block gate = NULL;
    vec_each (entrance, &entrances)
        if (gate)
            rtl_redirect_edge(*entrance, gate);
        else
            gate = ir_split_edge(*entrance);
    rtl_update_frequency(gate);
    return gate;
}

static void shorten_original(const struct modulo_loop *loop, double trips)
{
    double factor = trips * (1 - stay_probability(loop));
    if (factor >= 1)
        return;
    rtl_set_probability(loop->stay, 1 - 1 / trips);
    rtl_scale_frequency(modulo_header(loop), factor);
    for (int i = 1; i < loop->blocks.count; i++)
        rtl_update_frequency(loop->blocks.items[i]);
}

void modulo_emit(const struct modulo_loop *loop, const struct modulo_code *code,
                 const modulo_overlap_list *overlaps)
{
    struct emitter emitter = {loop, gather_entrances(loop)};
    rtl_value rounds = compute_rounds(&emitter, code);
    test_overlaps(&emitter, overlaps, code, rounds);
    emit_prologue(&emitter, code);
    emit_kernel(&emitter, code, rounds);
    emit_epilogue(&emitter, code);
    shorten_original(loop, 1 + code->copies / 2.0);
}
