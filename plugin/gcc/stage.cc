/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The driver's stages as passes of GCC's, and their places in its pass lists. */
#include "stage.h"

#include "warnings.h"

#include "pass_manager.h"

namespace
{

pass_data describe(const host_pass *pass)
{
    pass_data data = {};
    data.type = pass->is_rtl ? RTL_PASS : GIMPLE_PASS;
    data.name = pass->name;
    data.optinfo_flags = OPTGROUP_LOOP;
    data.tv_id = TV_PLUGIN_RUN;
    data.properties_required = pass->is_rtl ? PROP_rtl : PROP_cfg | PROP_ssa;
    return data;
}

template <class base> class stage_pass : public base
{
  public:
    stage_pass(driver *owner, int stage)
        : base(describe(driver_stage_pass(owner, stage)), g), m_driver(owner), m_stage(stage)
    {
    }

    bool gate(function *) final
    {
        return driver_wants_stage(m_driver, m_stage);
    }

  protected:
    driver *m_driver;
    int m_stage;
};

class gimple_stage : public stage_pass<gimple_opt_pass>
{
  public:
    gimple_stage(driver *owner, int stage, silenced_warnings *warnings)
        : stage_pass(owner, stage), m_warnings(warnings)
    {
    }

    unsigned execute(function *fn) final
    {
        if (!driver_run_stage(m_driver, m_stage))
            return 0;
        /* Before inlining, the passes take turns on all functions. */
        if (fn->after_inlining) {
            m_warnings->after_rewrite(fn);
            if (!driver_stage_is_default(m_driver, m_stage))
                m_warnings->after_any_rewrite();
        }
        if (!driver_verifies(m_driver))
            return TODO_cleanup_cfg;
        /* The verifiers reject the unreachable blocks that a rewrite may leave. */
        cleanup_tree_cfg();
        verify(fn);
        return 0;
    }

  private:
    static void verify(function *fn)
    {
        verify_gimple_in_cfg(fn, true);
        verify_ssa(true, true);
        verify_flow_info();
        if (current_loops && !loops_state_satisfies_p(LOOPS_NEED_FIXUP))
            verify_loop_structure();
    }

    silenced_warnings *m_warnings;
};

class rtl_stage : public stage_pass<rtl_opt_pass>
{
  public:
    using stage_pass::stage_pass;

    unsigned execute(function *) final
    {
        if (driver_run_stage(m_driver, m_stage) && driver_verifies(m_driver)) {
            verify_flow_info();
            verify_rtl_sharing();
        }
        return 0;
    }
};

/* Counts down INSTANCE at each pass called NAME, and leaves FOUND at the last one counted. */
void find_instance(opt_pass *pass, const char *name, int &instance, opt_pass *&found)
{
    for (; pass && instance > 0; pass = pass->next) {
        if (pass->name && strcmp(pass->name, name) == 0) {
            found = pass;
            instance--;
        }
        find_instance(pass->sub, name, instance, found);
    }
}

/* To tell instances apart, register_pass wants the number of the anchor's dump file. */
int anchor_number(const host_pass *pass)
{
    opt_pass *anchor = NULL;
    int instance = pass->instance;
    find_instance(g->get_passes()->all_small_ipa_passes, pass->anchor, instance, anchor);
    find_instance(g->get_passes()->all_passes, pass->anchor, instance, anchor);
    return anchor ? anchor->static_pass_number : 1;
}

void restore_warnings(void *, void *warnings)
{
    static_cast<silenced_warnings *>(warnings)->restore();
}

} // namespace

/* Backward, since each stage goes directly after its anchor. */
void register_stages(const char *plugin, driver *owner)
{
    silenced_warnings *warnings = new silenced_warnings;
    register_callback(plugin, PLUGIN_ALL_PASSES_END, restore_warnings, warnings);
    for (int stage = driver_plan_stages(owner) - 1; stage >= 0; stage--) {
        const host_pass *pass = driver_stage_pass(owner, stage);
        register_pass_info position = {NULL, pass->anchor, anchor_number(pass),
                                       PASS_POS_INSERT_AFTER};
        if (pass->is_rtl)
            position.pass = new rtl_stage(owner, stage);
        else
            position.pass = new gimple_stage(owner, stage, warnings);
        register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
    }
}
