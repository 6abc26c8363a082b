/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plugin's side of weft/tuning.h. */
#include "tuning.h"

#include <stdlib.h>

#include "config.h"
#include "weft/host.h"
#include "weft/tuning.h"

bool tuning_is_on(void)
{
    const char *folder = getenv(TUNING_VARIABLE);
    return folder && *folder;
}

static const char *path_of(struct arena *arena, const char *file)
{
    return arena_format(arena, "%s/%s", getenv(TUNING_VARIABLE), file);
}

/* In one write, since the compilers of a parallel build share the log. */
static void append(struct arena *arena, const char *line)
{
    FILE *log = fopen(path_of(arena, TUNING_LOG), "a");
    if (log) {
        fputs(line, log);
        fclose(log);
    }
}

const char *tuning_begin(struct options *options)
{
    if (!tuning_is_on())
        return NULL;
    append(options->arena, "\n");
    return config_read(options, path_of(options->arena, TUNING_CONFIG));
}

void tuning_log_rewrite(const char *pass, const char *text)
{
    if (!tuning_is_on())
        return;
    struct arena *arena = arena_create();
    struct cgraph_node *function = host_current_function();
    append(arena,
           arena_format(arena, "%s\t%s\t%s\n",
                        function ? host_function_names(arena, function).symbol : "", pass, text));
    arena_destroy(arena);
}
