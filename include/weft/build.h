/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writing GIMPLE: a second version of a region, built with structured control flow. */
#ifndef WEFT_BUILD_H
#define WEFT_BUILD_H

#include "weft/ir.h"

/* Where the next statement goes. */
struct ir_builder {
    ir_block block; /* at its end */
    ir_stmt before; /* or, if it is not null, before this */
    ir_location location;
    ir_block fallback, merge;
};

/* Versions.  The builder starts on ENTRY, with the original code as its fallback, and ends by
   joining EXIT.  Nothing can be read through weft/ir.h from the first call until ir_finish_versions
   has run, except types, values and the edges of the original loops. */

struct ir_builder ir_version_begin(ir_edge entry, ir_edge exit);
/* Goes on if CONDITION holds, and runs the original code otherwise. */
void ir_version_require(struct ir_builder *builder, ir_value condition);
void ir_version_end(struct ir_builder *builder);
/* After the end: uses of NAME outside the original code see VALUE if the new version ran.
   VALUE is null if only debug statements use NAME there.  Those lose it unless the original
   code HAS_ONE_EXIT. */
void ir_version_export(struct ir_builder *builder, ir_value name, ir_value value, bool has_one_exit,
                       bool (*is_original)(ir_block block, void *data), void *data);
/* Brings SSA form and the loop tree up to date. */
void ir_finish_versions(void);

/* Control flow */

struct ir_branch {
    ir_block otherwise, join;
};

struct ir_branch ir_build_if(struct ir_builder *builder, ir_value condition, int percent_true);
void ir_build_else(struct ir_builder *builder, struct ir_branch *branch);
void ir_build_end_if(struct ir_builder *builder, struct ir_branch *branch);

/* A loop that tests at the bottom.  It is known by its first block, which ir_build_do returns. */
ir_block ir_build_do(struct ir_builder *builder, int expected_trips);
void ir_build_while(struct ir_builder *builder, ir_block loop, ir_value condition,
                    int expected_trips);
/* After ir_finish_versions: keeps GCC from vectorizing or unrolling LOOP. */
void ir_loop_leave_alone(ir_block loop);
/* After ir_finish_versions: tells GCC that the iterations of LOOP are independent. */
void ir_loop_mark_independent(ir_block loop);

/* Values.  Constant operands are folded. */

ir_value ir_integer(ir_type type, int64_t value);
ir_value ir_zero(ir_type type);
ir_value ir_one(ir_type type);

/* A variable can be assigned many times; reading it gives a value that stays. */
ir_value ir_new_variable(ir_type type);
void ir_build_assign(struct ir_builder *builder, ir_value variable, ir_value value);
ir_value ir_build_read(struct ir_builder *builder, ir_value variable);

/* A copy of VALUE that GCC cannot merge with it, so that each gets its own register or slot. */
ir_value ir_build_separate_copy(struct ir_builder *builder, ir_value value);

/* Operands may be vectors.  TYPE is that of the result. */
ir_value ir_build_operation(struct ir_builder *builder, ir_type type,
                            const struct ir_computation *computation);
/* A * B, and whether that overflowed. */
ir_value ir_build_checked_product(struct ir_builder *builder, ir_value a, ir_value b,
                                  ir_value *overflowed);
/* Calls what MODEL calls; with vector arguments, its vector form.  Null if MODEL has no result. */
ir_value ir_build_call(struct ir_builder *builder, ir_stmt model, const ir_value *arguments);

/* Memory.  Accesses are at ADDRESS + OFFSET, to LANES neighbouring cells. */

ir_value ir_object_address(ir_value object);
ir_value ir_new_stack_buffer(int64_t bytes, int alignment);
/* malloc, but errno keeps its value. */
ir_value ir_build_allocate(struct ir_builder *builder, ir_value bytes);
void ir_build_free(struct ir_builder *builder, ir_value memory);
/* Ends the life of a stack buffer, so that others can share its space. */
void ir_build_release(struct ir_builder *builder, ir_value buffer);

struct ir_place {
    ir_value address;
    int64_t offset;
    struct ir_cell cell;
    int lanes;
};

/* With a MASK, only the chosen lanes are touched, and the others load as zero. */
ir_value ir_build_load(struct ir_builder *builder, const struct ir_place *place, ir_value mask);
void ir_build_store(struct ir_builder *builder, const struct ir_place *place, ir_value value,
                    ir_value mask);
void ir_build_prefetch(struct ir_builder *builder, ir_value address, bool for_writing);
void ir_build_memset(struct ir_builder *builder, ir_value to, ir_value byte, ir_value bytes);
void ir_build_memcpy(struct ir_builder *builder, ir_value to, ir_value from, ir_value bytes,
                     bool may_overlap);

/* No instruction, but GCC's dependence analysis gives up on every loop around it. */
void ir_build_opaque_mark(struct ir_builder *builder);

/* No instruction, but makes the edges into the builder's empty block fail, for ir_edge_fails. */
void ir_build_failure_mark(struct ir_builder *builder);

/* Vectors */

/* ELEMENT itself for one lane. */
ir_type ir_vector_type(ir_type element, int lanes);
/* The type of a comparison of two OPERAND values.  Masks of the same number of lanes convert into
   each other wherever that is needed. */
ir_type ir_mask_type(ir_type operand);
bool ir_value_is_vector(ir_value value);
ir_value ir_build_splat(struct ir_builder *builder, ir_value value, int lanes);
ir_value ir_build_vector(struct ir_builder *builder, const ir_value *elements, int lanes);
ir_value ir_build_extract(struct ir_builder *builder, ir_value vector, int lane);
/* Each lane takes the element that ORDER names, counting through A and then B. */
ir_value ir_build_permute(struct ir_builder *builder, ir_value a, ir_value b, const int *order);
/* Converts each lane as a cast does. */
ir_value ir_build_convert_lanes(struct ir_builder *builder, ir_type type, ir_value vector);
ir_value ir_build_any(struct ir_builder *builder, ir_value mask);

#endif
