/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/pass.h: what the driver offers a running pass. */
#include "context.h"

#include "selection.h"
#include "tuning.h"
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
    return selection_has(steering_for_function(context->steering, function), function, pass);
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

static struct pass_context *with_options(struct pass_context *context, struct cgraph_node *function,
                                         const struct options *options)
{
    if (function == context->function && options == context->options)
        return context;
    struct pass_context *own = arena_copy(context->arena, context, sizeof *context);
    own->function = function;
    own->options = options;
    own->enabled = selection_for_function(options, function);
    return own;
}

struct pass_context *pass_in_function(struct pass_context *context, struct cgraph_node *function)
{
    return with_options(context, function, steering_for_function(context->steering, function));
}

struct pass_context *pass_in_loop(struct pass_context *context, ir_loop loop)
{
    const struct options *around = steering_for_function(context->steering, context->function);
    return with_options(context, context->function,
                        steering_for_loop(context->steering, around, loop));
}

/* A directive switches on a pass that is only off by default. */
static bool is_directed(struct pass_context *context, enum pass_id pass, ir_loop loop)
{
    directive_list directives = pass_directives(context, loop);
    vec_each (directive, &directives)
        if ((*directive)->pass == pass)
            return !context->options->has_passes && !context->options->disabled.has[pass] &&
                   host_function_goal(context->function) == HOST_GOAL_SPEED;
    return false;
}

struct pass_context *pass_for_loop(struct pass_context *context, enum pass_id pass, ir_loop loop)
{
    struct pass_context *own = pass_in_loop(context, loop);
    if (pass_enabled(own, pass))
        return own;
    if (!is_directed(own, pass, loop))
        return NULL;
    own = arena_copy(context->arena, own, sizeof *own);
    own->enabled.has[pass] = true;
    return own;
}

bool pass_settings_match(const struct pass_context *a, const struct pass_context *b)
{
    return a->options == b->options;
}

directive_list pass_directives(struct pass_context *context, ir_loop loop)
{
    if (!host_loop_notes(loop) || selection_is_idle(context->options, context->function))
        return (directive_list){0};
    return steering_directives(context->steering, loop);
}

void pass_refuse_directive(struct pass_context *context, struct directive *directive,
                           const char *reason)
{
    if (host_function_goal(context->function) != HOST_GOAL_SPEED)
        reason = "the function is optimized for size";
    else if (!pass_enabled(context, directive->pass))
        reason = arena_format(context->arena, "the pass '%s' is switched off",
                              pass_name(directive->pass));
    if (!directive->is_reported)
        host_warning(directive->location, arena_format(context->arena, "cannot honour '%s': %s",
                                                       directive->text, reason));
    directive->is_reported = true;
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
    return host_wants_remarks() || tuning_is_on();
}

void remark_optimized(source_location where, const char *name, const char *text)
{
    host_remark(HOST_REMARK_OPTIMIZED, where, name, text);
    tuning_log_rewrite(name, text);
}

void remark_missed(source_location where, const char *name, const char *text)
{
    host_remark(HOST_REMARK_MISSED, where, name, text);
}

void pass_report_fault(const char *text)
{
    host_error(text);
}
