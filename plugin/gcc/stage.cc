/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The driver's stages as passes of GCC's, and their places in its pass lists. */
#include "stage.h"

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
    using stage_pass::stage_pass;

    unsigned execute(function *fn) final
    {
        if (!driver_run_stage(m_driver, m_stage))
            return 0;
        silence_overflow_warnings();
        silence_endless_loops(fn);
        if (!driver_verifies(m_driver))
            return TODO_cleanup_cfg;
        /* The verifiers reject the unreachable blocks that a rewrite may leave. */
        cleanup_tree_cfg();
        verify(fn);
        return 0;
    }

    /* To be called when GCC has finished with a function. */
    static void restore_warnings(void *, void *pass)
    {
        int &level = static_cast<gimple_stage *>(pass)->m_overflow_level;
        warn_strict_overflow = MAX(warn_strict_overflow, level);
        level = 0;
    }

  private:
    /* GCC's folder reports on new index arithmetic without asking whose statement it is. */
    void silence_overflow_warnings()
    {
        m_overflow_level = MAX(m_overflow_level, warn_strict_overflow);
        warn_strict_overflow = MIN(warn_strict_overflow, 2);
    }

    /* In a copy of a path GCC may know that a loop on "i != n - 1" has n == 0, and would say so.
       Before inlining it has yet to look at the loops of the source. */
    static void silence_endless_loops(function *fn)
    {
        if (fn->after_inlining && loops_for_fn(fn))
            for (class loop *loop : *get_loops(fn))
                if (loop)
                    loop->warned_aggressive_loop_optimizations = true;
    }

    static void verify(function *fn)
    {
        verify_gimple_in_cfg(fn, true);
        verify_ssa(true, true);
        verify_flow_info();
        if (current_loops && !loops_state_satisfies_p(LOOPS_NEED_FIXUP))
            verify_loop_structure();
    }

    int m_overflow_level = 0;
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

} // namespace

/* Backward, since each stage goes directly after its anchor. */
void register_stages(const char *plugin, driver *owner)
{
    for (int stage = driver_plan_stages(owner) - 1; stage >= 0; stage--) {
        const host_pass *pass = driver_stage_pass(owner, stage);
        register_pass_info position = {NULL, pass->anchor, anchor_number(pass),
                                       PASS_POS_INSERT_AFTER};
        if (pass->is_rtl) {
            position.pass = new rtl_stage(owner, stage);
        } else {
            position.pass = new gimple_stage(owner, stage);
            register_callback(plugin, PLUGIN_ALL_PASSES_END, gimple_stage::restore_warnings,
                              position.pass);
        }
        register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
    }
}
