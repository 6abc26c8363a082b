/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pipeline: takes the arguments, runs the stages and switches off what they replace. */
#include <string.h>

#include "context.h"
#include "dump.h"
#include "help.h"
#include "selection.h"
#include "weft/host.h"

enum stage_id {
#define STAGE(id, name, anchor, family, entry) STAGE_##id,
#include "stages.def"
#undef STAGE
    STAGE_COUNT
};

static const struct stage {
    struct host_pass pass;
    enum family_id family;
    bool (*entry)(struct pass_context *context);
} stages[STAGE_COUNT] = {
#define STAGE(id, name, anchor, family, entry) {{name, anchor}, FAMILY_##family, entry},
#include "stages.def"
#undef STAGE
};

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
    struct dump dumps[STAGE_COUNT];
    long rewrites;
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

const struct host_pass *driver_stage_pass(int stage)
{
    return stage < STAGE_COUNT ? &stages[stage].pass : NULL;
}

static bool stage_has_any(int stage, const struct pass_set *set)
{
    for (int pass = 0; pass < PASS_COUNT; pass++)
        if (set->has[pass] && pass_table[pass].family == stages[stage].family)
            return true;
    return false;
}

bool driver_wants_stage(const struct driver *driver, int stage)
{
    struct pass_set enabled = selection_for_function(&driver->options);
    return stage_has_any(stage, &enabled);
}

bool driver_run_stage(struct driver *driver, int stage)
{
    struct pass_set enabled = selection_for_function(&driver->options);
    struct dump *dump = &driver->dumps[stage];
    FILE *own_dump = NULL;
    if (stage_has_any(stage, &driver->options.dumped))
        own_dump = dump_begin_function(dump, driver->arena, stages[stage].pass.name, &enabled);

    struct pass_context context = {
        .options = &driver->options,
        .arena = arena_create(),
        .enabled = enabled,
        .dump = own_dump ? own_dump : host_dump_file(),
        .rewrites = &driver->rewrites,
    };
    bool changed = stages[stage].entry(&context);
    arena_destroy(context.arena);

    if (own_dump)
        dump_end_function(dump, driver->arena, own_dump);
    return changed;
}

enum host_cut driver_cut(const struct driver *driver, const char *gcc_pass)
{
    if (!driver->options.replace)
        return HOST_CUT_NOTHING;
    for (size_t i = 0; i < sizeof counterparts / sizeof *counterparts; i++)
        if (strcmp(gcc_pass, counterparts[i].gcc_pass) == 0 &&
            selection_for_function(&driver->options).has[counterparts[i].pass])
            return counterparts[i].cut;
    return HOST_CUT_NOTHING;
}
