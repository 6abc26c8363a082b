/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pipeline: takes the arguments, runs the stages and switches off what they replace. */
#include <string.h>

#include "context.h"
#include "dump.h"
#include "help.h"
#include "pipeline.h"
#include "selection.h"
#include "weft/host.h"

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
    struct options options;
    stage_list stages;
    struct dump *dumps; /* by stage; those of one name share the first */
    struct unit_totals totals;
};

struct driver *driver_create(void)
{
    struct arena *arena = arena_create();
    struct driver *driver = arena_new(arena, struct driver);
    driver->arena = arena;
    driver->options = options_default(arena);
    return driver;
}

void driver_destroy(struct driver *driver)
{
    arena_destroy(driver->arena);
}

void driver_take_argument(struct driver *driver, const char *key, const char *value)
{
    const char *error = options_parse(&driver->options, key, value);
    if (error)
        host_error(error);
}

/* Not on standard output, which under -pipe feeds the assembler. */
void driver_answer_questions(const struct driver *driver, const char *gcc_version)
{
    if (driver->options.version)
        fprintf(stderr, "Weft %s, built for GCC %s\n", WEFT_VERSION, gcc_version);
    if (driver->options.help)
        help_print(driver->arena, stderr);
}

bool driver_verifies(const struct driver *driver)
{
    return driver->options.verify;
}

int driver_plan_stages(struct driver *driver)
{
    driver->stages = pipeline_plan(&driver->options);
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

bool driver_wants_stage(const struct driver *driver, int index)
{
    const struct stage *stage = &driver->stages.items[index];
    for (int pass = stage->first; pass < PASS_COUNT && stage->passes.has[pass]; pass++)
        if (selection_has(&driver->options, host_current_function(), pass))
            return true;
    return false;
}

bool driver_stage_is_default(const struct driver *driver, int index)
{
    const struct options *options = &driver->options;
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
    struct pass_set enabled = selection_for_function(&driver->options, host_current_function());
    struct dump *dump =
        stage_has_any(stage, &driver->options.dumped) ? dump_of(driver, stage) : NULL;
    FILE *own_dump = NULL;
    if (dump)
        own_dump = dump_begin_function(dump, driver->arena, stage->host.name, &enabled);

    struct pass_context context = {
        .options = &driver->options,
        .arena = arena_create(),
        .enabled = enabled,
        .dump = own_dump,
        .totals = &driver->totals,
    };
    /* These two print their own before and after, as structured programs. */
    enum family_id family = pass_table[stage->first].family;
    context.listing = family == FAMILY_NEST || family == FAMILY_FLOW ? NULL : own_dump;
    if (host_current_function())
        pass_dump_function(&context, "Before");
    bool changed = stage->entry(&context);
    if (host_current_function() && changed)
        pass_dump_function(&context, "After");
    arena_destroy(context.arena);

    if (own_dump)
        dump_end_function(dump, driver->arena, own_dump);
    return changed;
}

unsigned driver_cuts(const struct driver *driver, const char *gcc_pass)
{
    unsigned cuts = 0;
    if (!driver->options.replace)
        return cuts;
    for (size_t i = 0; i < sizeof counterparts / sizeof *counterparts; i++)
        if (strcmp(gcc_pass, counterparts[i].gcc_pass) == 0 &&
            selection_has(&driver->options, host_current_function(), counterparts[i].pass))
            cuts |= counterparts[i].cut;
    return cuts;
}
