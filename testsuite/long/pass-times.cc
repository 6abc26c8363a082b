/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A plugin that appends "PASS SECONDS" to the file of its argument `log`, for each GIMPLE pass that
   ran.  Unlike -ftime-report, it charges a pass with the analyses and clean-ups that it calls for,
   tells the instances of a pass apart, and resolves less than a clock tick. */
#define INCLUDE_MAP
#define INCLUDE_STRING
#include "gcc-plugin.h"

#include "context.h"
#include "dumpfile.h"
#include "tree-pass.h"

int plugin_is_GPL_compatible;

namespace
{

struct stopwatch {
    const char *log;
    std::map<std::string, double> seconds;
    double *running;
};

double processor_time()
{
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

void start(void *executed, void *data)
{
    stopwatch *watch = static_cast<stopwatch *>(data);
    const opt_pass *pass = static_cast<opt_pass *>(executed);
    if (pass->type != GIMPLE_PASS || pass->static_pass_number <= 0)
        return;
    const char *suffix = g->get_dumps()->get_dump_file_info(pass->static_pass_number)->suffix;
    watch->running = &watch->seconds[suffix + 1];
    *watch->running -= processor_time();
}

/* A pass is over when GCC considers the next. */
void stop(void *, void *data)
{
    stopwatch *watch = static_cast<stopwatch *>(data);
    if (watch->running)
        *watch->running += processor_time();
    watch->running = NULL;
}

void write_log(void *, void *data)
{
    stop(NULL, data);
    stopwatch *watch = static_cast<stopwatch *>(data);
    FILE *file = fopen(watch->log, "a");
    if (!file)
        return;
    /* Whole lines, since compilers that run side by side share the file. */
    setvbuf(file, NULL, _IOLBF, BUFSIZ);
    for (const auto &[name, seconds] : watch->seconds)
        fprintf(file, "%s %.6f\n", name.c_str(), seconds);
    fclose(file);
}

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *)
{
    if (plugin->argc != 1 || !plugin->argv[0].value)
        return 1;
    stopwatch *watch = new stopwatch{plugin->argv[0].value, {}, NULL};
    register_callback(plugin->base_name, PLUGIN_PASS_EXECUTION, start, watch);
    register_callback(plugin->base_name, PLUGIN_OVERRIDE_GATE, stop, watch);
    register_callback(plugin->base_name, PLUGIN_FINISH, write_log, watch);
    return 0;
}
