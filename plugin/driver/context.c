/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/pass.h: what the driver offers a running pass. */
#include "context.h"

#include "weft/host.h"

struct arena *pass_arena(struct pass_context *context)
{
    return context->arena;
}

bool pass_enabled(const struct pass_context *context, enum pass_id pass)
{
    return context->enabled.has[pass];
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
    if (limit != NO_LIMIT && *context->rewrites >= limit)
        return false;
    ++*context->rewrites;
    return true;
}

FILE *pass_dump(struct pass_context *context)
{
    return context->dump;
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
