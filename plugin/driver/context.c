/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/pass.h: what the driver offers a running pass. */
#include "context.h"

#include "selection.h"
#include "weft/host.h"

struct arena *pass_arena(struct pass_context *context)
{
    return context->arena;
}

bool pass_enabled(const struct pass_context *context, enum pass_id pass)
{
    return context->enabled.has[pass];
}

bool pass_enabled_in(const struct pass_context *context, struct cgraph_node *function,
                     enum pass_id pass)
{
    return selection_has(context->options, function, pass);
}

bool pass_is_requested(const struct pass_context *context, enum pass_id pass)
{
    return context->options->requested.has[pass];
}

bool pass_forced(const struct pass_context *context)
{
    return context->options->force;
}

bool pass_verifies(const struct pass_context *context)
{
    return context->options->verify;
}

bool pass_replaces(const struct pass_context *context)
{
    return context->options->replace;
}

long pass_param(const struct pass_context *context, enum param_id param)
{
    return context->options->params[param];
}

bool pass_claim_rewrite(struct pass_context *context)
{
    long limit = context->options->limit;
    if (limit != NO_LIMIT && context->totals->rewrites >= limit)
        return false;
    context->totals->rewrites++;
    return true;
}

long pass_growth_left(const struct pass_context *context)
{
    return pass_param(context, PARAM_MAX_UNIT_GROWTH) - context->totals->growth;
}

void pass_add_growth(struct pass_context *context, long instructions)
{
    context->totals->growth += instructions;
}

FILE *pass_dump(struct pass_context *context)
{
    return context->dump ? context->dump : host_dump_file();
}

void pass_dump_function(struct pass_context *context, const char *moment)
{
    if (context->listing) {
        fprintf(context->listing, "\n;; %s\n", moment);
        host_print_function(context->listing);
    }
}

bool remarks_are_wanted(void)
{
    return host_wants_remarks();
}

void remark_optimized(source_location where, const char *name, const char *text)
{
    host_remark(HOST_REMARK_OPTIMIZED, where, name, text);
}

void remark_missed(source_location where, const char *name, const char *text)
{
    host_remark(HOST_REMARK_MISSED, where, name, text);
}

void pass_report_fault(const char *text)
{
    host_error(text);
}
