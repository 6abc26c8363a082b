/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pipeline: takes the arguments, runs the stages and switches off what they replace. */
#include <string.h>

#include "context.h"
#include "directives.h"
#include "dump.h"
#include "help.h"
#include "pipeline.h"
#include "selection.h"
#include "settings.h"
#include "tuning.h"
#include "weft/host.h"
#include "weft/unit.h"

static const struct counterpart {
    const char *gcc_pass;
    enum pass_id pass;
    enum host_cut cut;
} counterparts[] = {
#define COUNTERPART(pass, gcc_pass, cut) {gcc_pass, PASS_##pass, cut},
#include "counterparts.def"
#undef COUNTERPART
};

struct driver {
    struct arena *arena;
    struct steering steering;
    stage_list stages;
    struct dump *dumps; /* by stage; those of one name share the first */
    struct unit_totals totals;
};

struct driver *driver_create(void)
{
    struct arena *arena = arena_create();
    struct driver *driver = arena_new(arena, struct driver);
    driver->arena = arena;
    driver->steering.unit = options_default(arena);
    return driver;
}

void driver_destroy(struct driver *driver)
{
    arena_destroy(driver->arena);
}

static void report(const char *error)
{
    if (error)
        host_error(error);
}

void driver_take_argument(struct driver *driver, const char *key, const char *value)
{
    if (strcmp(key, "config") != 0 || !tuning_is_on())
        report(options_parse(&driver->steering.unit, key, value));
}

/* The answers are not on standard output, which under -pipe feeds the assembler. */
void driver_end_arguments(struct driver *driver, const char *gcc_version)
{
    struct options *options = &driver->steering.unit;
    report(tuning_begin(options));
    if (options->version)
        fprintf(stderr, "Weft %s, built for GCC %s\n", WEFT_VERSION, gcc_version);
    if (options->help)
        help_print(driver->arena, stderr);
}

const char *driver_check_pragma(struct driver *driver, const char *text)
{
    return directives_parse(driver->arena, text, &(directive_list){0});
}

const char *driver_check_attribute(struct driver *driver, const char *text)
{
    struct options scratch = options_default(driver->arena);
    const char *settings = settings_of_attribute(driver->arena, text);
    return *settings ? settings_apply(&scratch, settings) : "it has no settings";
}

const char *driver_settings_of(struct driver *driver, struct cgraph_node *function)
{
    return steering_settings(&driver->steering, function);
}

static const struct options *current_options(struct driver *driver)
{
    return steering_for_function(&driver->steering, host_current_function());
}

bool driver_verifies(struct driver *driver)
{
    return current_options(driver)->verify;
}

int driver_plan_stages(struct driver *driver)
{
    driver->stages = pipeline_plan(&driver->steering.unit);
    driver->dumps = arena_array(driver->arena, struct dump, driver->stages.count);
    return driver->stages.count;
}

const struct host_pass *driver_stage_pass(const struct driver *driver, int stage)
{
    return &driver->stages.items[stage].host;
}

static bool stage_has_any(const struct stage *stage, const struct pass_set *set)
{
    for (int pass = stage->first; pass < PASS_COUNT; pass++)
        if (set->has[pass] && stage->passes.has[pass])
            return true;
    return false;
}

static bool stage_is_selected(const struct stage *stage, const struct options *options,
                              struct cgraph_node *function)
{
    if (stage->stands_in && !options->replace)
        return false;
    for (int pass = stage->first; pass < PASS_COUNT && stage->passes.has[pass]; pass++)
        if (selection_has(options, function, pass))
            return true;
    return false;
}

/* A directive gets its stage even where its pass is off, so that it can be warned of. */
static bool loop_wants_stage(struct driver *driver, const struct stage *stage, ir_loop loop)
{
    struct cgraph_node *function = host_current_function();
    const struct options *options =
        steering_for_loop(&driver->steering, current_options(driver), loop);
    directive_list directives = steering_directives(&driver->steering, loop);
    vec_each (directive, &directives)
        if ((*directive)->kind != DIRECTIVE_OFF && stage->passes.has[(*directive)->pass])
            return !selection_is_idle(options, function);
    return stage_is_selected(stage, options, function);
}

static bool any_function_wants_stage(struct driver *driver, const struct stage *stage)
{
    ir_function_list functions = ir_unit_functions(driver->arena);
    vec_each (function, &functions)
        if (stage_is_selected(stage, steering_for_function(&driver->steering, *function),
                              *function))
            return true;
    return false;
}

bool driver_wants_stage(struct driver *driver, int index)
{
    const struct stage *stage = &driver->stages.items[index];
    enum family_id family = pass_table[stage->first].family;
    if (stage_is_selected(stage, current_options(driver), host_current_function()))
        return true;
    if (!host_current_function())
        return any_function_wants_stage(driver, stage);
    if (family == FAMILY_NEST || family == FAMILY_LOOP)
        for (ir_loop loop = NULL; (loop = host_next_noted_loop(loop));)
            if (loop_wants_stage(driver, stage, loop))
                return true;
    return false;
}

bool driver_stage_is_default(struct driver *driver, int index)
{
    const struct options *options = current_options(driver);
    return (pass_table[driver->stages.items[index].first].flags & PASS_DEFAULT) &&
           !options->force && !options->replace;
}

static struct dump *dump_of(struct driver *driver, const struct stage *stage)
{
    int first = 0;
    while (strcmp(driver->stages.items[first].host.name, stage->host.name) != 0)
        first++;
    return &driver->dumps[first];
}

bool driver_run_stage(struct driver *driver, int index)
{
    const struct stage *stage = &driver->stages.items[index];
    struct pass_context context = {
        .steering = &driver->steering,
        .function = host_current_function(),
        .options = current_options(driver),
        .arena = arena_create(),
        .totals = &driver->totals,
    };
    context.enabled = selection_for_function(context.options, context.function);
    if (stage_has_any(stage, &context.options->dumped))
        context.dump = dump_begin_function(dump_of(driver, stage), driver->arena, stage->host.name,
                                           &context.enabled);
    /* These two print their own before and after, as structured programs. */
    enum family_id family = pass_table[stage->first].family;
    context.listing = family == FAMILY_NEST || family == FAMILY_FLOW ? NULL : context.dump;

    if (context.function)
        pass_dump_function(&context, "Before");
    bool changed = stage->entry(&context);
    if (context.function && changed)
        pass_dump_function(&context, "After");

    arena_destroy(context.arena);
    if (context.dump)
        dump_end_function(dump_of(driver, stage), driver->arena, context.dump);
    return changed;
}

unsigned driver_cuts(struct driver *driver, const char *gcc_pass)
{
    const struct options *options = current_options(driver);
    unsigned cuts = 0;
    for (size_t i = 0; options->replace && i < sizeof counterparts / sizeof *counterparts; i++)
        if (strcmp(gcc_pass, counterparts[i].gcc_pass) == 0 &&
            selection_has(options, host_current_function(), counterparts[i].pass))
            cuts |= counterparts[i].cut;
    return cuts;
}
