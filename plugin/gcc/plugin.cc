/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plugin's entry: checks the compiler, then hooks the driver into its pass manager. */
#include "high_product.h"
#include "notes.h"

#include "plugin-version.h"

#define EXPORTED __attribute__((visibility("default")))

EXPORTED int plugin_is_GPL_compatible;

namespace
{

/* What GCC hands back to each callback. */
struct plugin_state {
    struct driver *driver;
    /* The cuts whose flags are off for the length of one pass. */
    unsigned suspended;
};

/* Gives VALUE to the flags that CUTS name.  Returns the cuts whose flag has changed. */
unsigned set_flags(unsigned cuts, bool value)
{
    const std::pair<host_cut, int *> flags[] = {
        {HOST_CUT_DISTRIBUTION, &flag_tree_loop_distribution},
        {HOST_CUT_PRE, &flag_tree_pre},
        {HOST_CUT_HOISTING, &flag_code_hoisting},
        {HOST_CUT_TAIL_MERGING, &flag_tree_tail_merge},
    };
    unsigned changed = 0;
    for (auto [cut, flag] : flags)
        if ((cuts & cut) && bool(*flag) != value) {
            *flag = value;
            changed |= cut;
        }
    return changed;
}

/* GCC calls this before each pass, so the next call undoes what this one suspends. */
void override_gate(void *gate, void *data)
{
    plugin_state *state = static_cast<plugin_state *>(data);
    bool &runs = *static_cast<bool *>(gate);
    if (state->suspended)
        set_flags(state->suspended, true);
    state->suspended = 0;
    if (!runs || !cfun || !current_pass->name)
        return;

    unsigned cuts = driver_cuts(state->driver, current_pass->name);
    if (!cuts)
        return;
    state->suspended = set_flags(cuts, false);
    if ((cuts & HOST_CUT_PASS) ||
        ((cuts & HOST_CUT_OUTSIDE_LOOP_OPTIMIZER) && !scev_initialized_p()))
        runs = false;
    else if (state->suspended)
        runs = current_pass->gate(cfun);
}

void finish(void *, void *data)
{
    plugin_state *state = static_cast<plugin_state *>(data);
    driver_destroy(state->driver);
    free_notes();
    delete state;
}

void register_information(const char *plugin)
{
    static plugin_info information = {WEFT_VERSION, "-fplugin-arg-weft-help lists the arguments"};
    register_callback(plugin, PLUGIN_INFO, NULL, &information);
}

/* Until this has passed, nothing of GCC's may be used but `error` and its own version check:
   any other symbol may be missing, or mean something else. */
bool check_version(plugin_gcc_version *running)
{
    if (plugin_default_version_check(running, &gcc_version))
        return true;
    bool same_release = strcmp(running->basever, gcc_version.basever) == 0;
    error("weft: built for GCC %s (%s) but loaded into %sGCC %s (%s); "
          "rebuild it with %<make GCC=COMPILER%>, naming this compiler",
          gcc_version.basever, gcc_version.datestamp, same_release ? "another build of " : "",
          running->basever, running->datestamp);
    return false;
}

} // namespace

EXPORTED int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version)
{
    if (!check_version(version))
        return 1;

    plugin_state *state = new plugin_state{driver_create(), 0};
    for (int i = 0; i < plugin->argc; i++)
        driver_take_argument(state->driver, plugin->argv[i].key, plugin->argv[i].value);
    driver_end_arguments(state->driver, gcc_version.basever);

    register_information(plugin->base_name);
    register_source_directives(plugin->base_name, state->driver);
    register_notes(plugin->base_name, state->driver);
    register_stages(plugin->base_name, state->driver);
    register_high_product_lowering(plugin->base_name);
    register_callback(plugin->base_name, PLUGIN_OVERRIDE_GATE, override_gate, state);
    register_callback(plugin->base_name, PLUGIN_FINISH, finish, state);
    return 0;
}
