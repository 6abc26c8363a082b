/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the user calls the values that remarks speak of. */
#include "lift.h"

#include <string.h>

enum { MAX_DEPTH = 10 };

static const char *describe(struct lift *lift, ir_value value, int depth);

static const char *describe_reference(struct lift *lift, const struct ir_reference *reference,
                                      int depth)
{
    const char *base = describe(lift, reference->base, depth);
    const char *separator = ir_function_is_fortran() ? "%" : reference->base_is_object ? "." : "->";
    if (base && reference->field)
        base = strcmp(base, "this") == 0
                   ? reference->field
                   : arena_format(lift->arena, "%s%s%s", base, separator, reference->field);
    bool is_size = reference->is_internal && reference->cell.type &&
                   ir_type_kind(reference->cell.type) == IR_INTEGER;
    return base && is_size ? arena_format(lift->arena, "size(%s)", base) : base;
}

static const char *describe_definition(struct lift *lift, ir_stmt definition, int depth)
{
    struct ir_reference reference;
    ir_block block = ir_stmt_block(definition);
    switch (ir_stmt_kind(definition)) {
    case IR_STMT_LOAD:
    case IR_STMT_ADDRESS:
        return ir_stmt_reference(definition, &reference)
                   ? describe_reference(lift, &reference, depth)
                   : NULL;
    case IR_STMT_OPERATION:
        return describe(lift, ir_stmt_computation(definition).operands[0], depth);
    case IR_STMT_PHI: {
        ir_edge entry = ir_loop_header(ir_block_loop(block)) == block
                            ? ir_loop_entry(ir_block_loop(block))
                            : ir_block_predecessor(block, 0);
        return entry ? describe(lift, ir_phi_argument(definition, entry), depth) : NULL;
    }
    case IR_STMT_CALL:
        return ir_call_name(definition) && strcmp(ir_call_name(definition), "__errno_location") == 0
                   ? "errno"
                   : NULL;
    default:
        return NULL;
    }
}

static const char *describe(struct lift *lift, ir_value value, int depth)
{
    const char *name = ir_value_name(value);
    ir_stmt definition = ir_value_definition(value);
    struct ir_reference reference;
    /* The compiler and the library make names like these; the user's own may come before a mark. */
    if (name && (name[0] == '_' || strncmp(name, "SR.", 3) == 0 || strncmp(name, "iftmp.", 6) == 0))
        name = NULL;
    if (name && !strpbrk(name, ".$"))
        return name;
    if (ir_address_reference(value, &reference))
        return describe_reference(lift, &reference, depth + 1);
    const char *origin =
        definition && depth < MAX_DEPTH ? describe_definition(lift, definition, depth + 1) : NULL;
    if (origin || !name)
        return origin;
    return arena_format(lift->arena, "%.*s", (int)strcspn(name, ".$"), name);
}

const char *lift_describe(struct lift *lift, ir_value value)
{
    const char *name = value ? describe(lift, value, 0) : NULL;
    return name ? name : "a temporary";
}

const char *lift_counter_name(struct lift *lift, ir_stmt phi, int depth)
{
    const char *name = phi ? ir_value_name(ir_stmt_result(phi)) : NULL;
    if (name && name[0] != '_' && !strpbrk(name, ".$"))
        return name;
    return arena_format(lift->arena, "t%d", depth);
}
