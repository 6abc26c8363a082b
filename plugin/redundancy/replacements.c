/* SPDX-License-Identifier: GPL-3.0-or-later */
/* replacements.h. */
#include "replacements.h"

#include <inttypes.h>
#include <string.h>

#include "weft/expression.h"

ir_location remark_location(ir_stmt stmt)
{
    ir_stmt next = ir_stmt_is_phi(stmt) ? ir_first_stmt(ir_stmt_block(stmt)) : stmt;
    bool has_line = next && ir_location_line(ir_stmt_location(next)) > 0;
    return has_line ? ir_stmt_location(next) : ir_function_location();
}

/* GCC's own variables have a dot in their names. */
static const char *source_name(ir_value name, const char *otherwise)
{
    const char *text = ir_value_name(name);
    return text && !strchr(text, '.') ? text : otherwise;
}

static const char *kind_of(ir_value name)
{
    enum ir_stmt_kind kind = ir_stmt_kind(ir_value_definition(name));
    return kind == IR_STMT_LOAD ? "the load" : kind == IR_STMT_CALL ? "the call" : "the expression";
}

static const char *describe(struct arena *arena, ir_value name, ir_value value)
{
    const char *subject = source_name(name, kind_of(name));
    int64_t integer;
    if (ir_value_as_integer(value, &integer))
        return ir_type_is_unsigned(ir_value_type(value))
                   ? arena_format(arena, "%s is always %" PRIu64, subject, (uint64_t)integer)
                   : arena_format(arena, "%s is always %" PRId64, subject, integer);
    if (ir_name_number(value) < 0)
        return arena_format(arena, "%s is a constant", subject);
    return arena_format(arena, "%s has the value of %s", subject,
                        source_name(value, "an earlier expression"));
}

bool replacements_add(struct replacements *replacements, ir_value name, ir_value value)
{
    struct arena *arena = pass_arena(replacements->context);
    if (!ir_can_replace(name, value) || (ir_name_number(value) >= 0 && ir_name_closes_loop(name)) ||
        !pass_claim_rewrite(replacements->context))
        return false;
    vec_push(arena, &replacements->names, ((struct ir_substitution){name, value}));
    if (remarks_are_wanted())
        remark_optimized(remark_location(ir_value_definition(name)), pass_name(replacements->pass),
                         describe(arena, name, value));
    return true;
}

void replacements_decide(struct replacements *replacements, ir_edge taken)
{
    if (!pass_claim_rewrite(replacements->context))
        return;
    vec_push(pass_arena(replacements->context), &replacements->taken, taken);
    remark_optimized(remark_location(ir_last_stmt(ir_edge_source(taken))),
                     pass_name(replacements->pass), "the branch always goes the same way");
}

bool replacements_apply(const struct replacements *replacements)
{
    if (replacements->names.count == 0 && replacements->taken.count == 0)
        return false;
    vec_each (taken, &replacements->taken)
        ir_decide_branch(*taken);
    ir_substitute(pass_arena(replacements->context), &replacements->names);
    ir_finish_simplifying();
    return true;
}
