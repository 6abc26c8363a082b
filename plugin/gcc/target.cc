/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/target.h. */
#include "operation.h"

extern "C" {
#include "weft/build.h"
#include "weft/target.h"
}

int target_l1_kib(void)
{
    return param_l1_cache_size;
}

int target_l2_kib(void)
{
    return param_l2_cache_size;
}

/* Where a target says nothing, GCC assumes 32 bytes, which no current processor has. */
int target_line_bytes(void)
{
    return MAX(param_l1_cache_line_size, 64);
}

int target_pointer_bits(void)
{
    return POINTER_SIZE;
}

/* The one trace of -ffreestanding and -fno-builtin that every front end and LTO can see. */
bool target_is_hosted(void)
{
    return flag_tree_loop_distribute_patterns && builtin_decl_implicit_p(BUILT_IN_MALLOC) &&
           builtin_decl_implicit_p(BUILT_IN_FREE);
}

bool target_can_prefetch(void)
{
    return targetm.have_prefetch() && builtin_decl_explicit_p(BUILT_IN_PREFETCH);
}

bool target_counts_leading_zeros(ir_type type)
{
    return direct_internal_fn_supported_p(IFN_CLZ, type, OPTIMIZE_FOR_BOTH);
}

int target_latency(ir_operation operation, ir_type type)
{
    machine_mode mode = TYPE_MODE(type);
    rtx_code code = operation == IR_MULTIPLY ? MULT : TYPE_UNSIGNED(type) ? UDIV : DIV;
    rtx a = gen_raw_REG(mode, LAST_VIRTUAL_REGISTER + 1);
    rtx b = gen_raw_REG(mode, LAST_VIRTUAL_REGISTER + 2);
    return set_src_cost(gen_rtx_fmt_ee(code, mode, a, b), mode, true) / COSTS_N_INSNS(1);
}

bool target_vectorizes_loops(void)
{
    return flag_tree_loop_vectorize && flag_vect_cost_model != VECT_COST_MODEL_VERY_CHEAP;
}

static bool can_be_lane(tree type)
{
    return ir_type_kind(type) == IR_INTEGER || ir_type_kind(type) == IR_REAL;
}

int target_lanes(ir_type element)
{
    if (!can_be_lane(element))
        return 1;
    machine_mode mode = targetm.vectorize.preferred_simd_mode(SCALAR_TYPE_MODE(element));
    unsigned HOST_WIDE_INT lanes;
    return VECTOR_MODE_P(mode) && GET_MODE_NUNITS(mode).is_constant(&lanes) ? lanes : 1;
}

int target_register_count(ir_type type, int lanes)
{
    machine_mode mode = TYPE_MODE(ir_vector_type(type, lanes));
    bool wants_general = lanes == 1 && !FLOAT_TYPE_P(type);
    int count = 0;
    for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; regno++)
        count += !fixed_regs[regno] && targetm.hard_regno_mode_ok(regno, mode) &&
                 TEST_HARD_REG_BIT(reg_class_contents[GENERAL_REGS], regno) == wants_general;
    return count;
}

bool target_has_vector(ir_type type, int lanes)
{
    if (!can_be_lane(type))
        return false;
    machine_mode mode = TYPE_MODE(ir_vector_type(type, lanes));
    return VECTOR_MODE_P(mode) && targetm.vector_mode_supported_p(mode) &&
           targetm.vectorize.support_vector_misalignment(mode, type, -1, false);
}

bool target_has_vector_operation(ir_operation operation, ir_type type, int lanes)
{
    if (!target_has_vector(type, lanes))
        return false;
    tree vector = ir_vector_type(type, lanes);
    tree_code code = code_of(operation);
    if (ir_is_comparison(operation))
        return expand_vec_cmp_expr_p(vector, truth_type_for(vector), code);
    if (operation == IR_SELECT)
        return expand_vec_cond_expr_p(vector, truth_type_for(vector), SSA_NAME);
    return target_supports_op_p(vector, code, optab_scalar);
}

bool target_widens_lanes(ir_type type, int lanes)
{
    tree wider = ir_integer_type(2 * TYPE_PRECISION(type), TYPE_UNSIGNED(type));
    tree_code unused;
    return supportable_convert_operation(NOP_EXPR, ir_vector_type(wider, lanes),
                                         ir_vector_type(type, lanes), &unused);
}

bool target_has_vector_call(ir_stmt call, int lanes)
{
    internal_fn function = internal_function_of(call);
    tree result = gimple_call_lhs(call);
    if (function == IFN_LAST || !result || !vectorizable_internal_fn_p(function) ||
        !target_has_vector(TREE_TYPE(result), lanes))
        return false;
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (!types_compatible_p(TREE_TYPE(gimple_call_arg(call, i)), TREE_TYPE(result)))
            return false;
    return direct_internal_fn_supported_p(function, ir_vector_type(TREE_TYPE(result), lanes),
                                          OPTIMIZE_FOR_BOTH);
}

static bool has_masked_access(tree type, int lanes, bool is_load)
{
    if (!target_has_vector(type, lanes))
        return false;
    tree vector = ir_vector_type(type, lanes);
    return can_vec_mask_load_store_p(TYPE_MODE(vector), TYPE_MODE(truth_type_for(vector)), is_load);
}

bool target_has_masked_store(ir_type type, int lanes)
{
    return has_masked_access(type, lanes, false);
}

bool target_has_mask_registers(ir_type type, int lanes)
{
    return target_has_vector(type, lanes) &&
           GET_MODE_CLASS(TYPE_MODE(truth_type_for(ir_vector_type(type, lanes)))) !=
               MODE_VECTOR_INT;
}

/* Where masks have registers of their own, a masked store costs no more than another. */
bool target_skips_empty_stores(ir_type type, int lanes)
{
    return target_has_masked_store(type, lanes) && !target_has_mask_registers(type, lanes) &&
           targetm.vectorize.empty_mask_is_expensive(IFN_MASK_STORE);
}

bool target_has_masked_load(ir_type type, int lanes)
{
    return has_masked_access(type, lanes, true);
}

int target_loop_alignment(void)
{
    return 1 << align_loops.levels[0].log;
}

/* stage.cc puts GCC's own back. */
void target_align_loops(int bytes)
{
    if (!global_options_set.x_str_align_loops && !global_options_set.x_flag_align_loops)
        align_loops = align_flags(exact_log2(bytes), bytes - 1);
}
