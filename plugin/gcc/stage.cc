/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The driver's stages as passes of GCC's, and their places in its pass lists. */
#include "stage.h"

#include "unit.h"
#include "warnings.h"

#include "pass_manager.h"
#include "toplev.h"

namespace
{

pass_data describe(const host_pass *pass)
{
    pass_data data = {};
    data.type = pass->level == HOST_GRAPH ? IPA_PASS : SIMPLE_IPA_PASS;
    data.name = pass->name;
    data.optinfo_flags = OPTGROUP_LOOP;
    data.tv_id = TV_PLUGIN_RUN;
    if (pass->level == HOST_GIMPLE || pass->level == HOST_RTL) {
        data.type = pass->level == HOST_RTL ? RTL_PASS : GIMPLE_PASS;
        data.properties_required = pass->level == HOST_RTL ? PROP_rtl : PROP_cfg | PROP_ssa;
    }
    return data;
}

void verify_gimple(function *fn)
{
    verify_gimple_in_cfg(fn, true);
    verify_ssa(true, true);
    verify_flow_info();
    if (current_loops && !loops_state_satisfies_p(LOOPS_NEED_FIXUP))
        verify_loop_structure();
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
    /* -ftime-report prints the name after the driver has gone, and knows it by its address. */
    bool run()
    {
        if (g_timer)
            g_timer->push_client_item(IDENTIFIER_POINTER(get_identifier(this->name)));
        bool changed = driver_run_stage(m_driver, m_stage);
        if (g_timer)
            g_timer->pop_client_item();
        return changed;
    }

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
        if (!run())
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
        verify_gimple(fn);
        return 0;
    }

  private:
    silenced_warnings *m_warnings;
};

class rtl_stage : public stage_pass<rtl_opt_pass>
{
  public:
    using stage_pass::stage_pass;

    unsigned execute(function *) final
    {
        if (run() && driver_verifies(m_driver)) {
            verify_flow_info();
            verify_rtl_sharing();
        }
        return 0;
    }
};

class unit_stage : public stage_pass<simple_ipa_opt_pass>
{
  public:
    using stage_pass::stage_pass;

    unsigned execute(function *) final
    {
        if (flag_ltrans)
            forget_partition_order();
        if (run() && driver_verifies(m_driver))
            verify_edited_functions();
        return 0;
    }

  private:
    static void verify_edited_functions()
    {
        cgraph_node *node;
        FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node)
        {
            if (!was_edited(node->decl))
                continue;
            ir_visit visit = ir_peek(node);
            verify_gimple(cfun);
            node->verify();
            ir_unpeek(visit);
        }
    }
};

/* A regular pass across functions that has no summaries to make, stream or apply. */
class plain_ipa_pass : public ipa_opt_pass_d
{
  public:
    plain_ipa_pass(const pass_data &data, gcc::context *context)
        : ipa_opt_pass_d(data, context, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL)
    {
    }
};

class graph_stage : public stage_pass<plain_ipa_pass>
{
  public:
    using stage_pass::stage_pass;

    unsigned execute(function *) final
    {
        run();
        return 0;
    }
};

/* Counts down INSTANCE at each pass called NAME, and leaves FOUND at the last one counted. */
void find_instance(opt_pass *pass, const char *name, int &instance, opt_pass *&found)
{
    for (; pass && instance > 0; pass = pass->next) {
        if (pass->name && *pass->name == *name && strcmp(pass->name, name) == 0) {
            found = pass;
            instance--;
        }
        if (pass->sub)
            find_instance(pass->sub, name, instance, found);
    }
}

/* To tell instances apart, register_pass wants the number of the anchor's dump file. */
int anchor_number(const char *name, int instance)
{
    opt_pass *anchor = NULL;
    gcc::pass_manager *lists = g->get_passes();
    for (opt_pass *list : {lists->all_small_ipa_passes, lists->all_regular_ipa_passes,
                           lists->all_late_ipa_passes, lists->all_passes})
        find_instance(list, name, instance, anchor);
    return anchor ? anchor->static_pass_number : 1;
}

/* What a rewrite has changed for the rest of its function. */
void restore_options(void *, void *warnings)
{
    parse_alignment_opts();
    static_cast<silenced_warnings *>(warnings)->restore();
}

void silence_warnings_if_edited(void *, void *data)
{
    silenced_warnings *warnings = static_cast<silenced_warnings *>(data);
    if (was_edited(current_function_decl)) {
        warnings->after_rewrite(cfun);
        warnings->after_any_rewrite();
    }
}

opt_pass *new_stage(driver *owner, int stage, silenced_warnings *warnings)
{
    switch (driver_stage_pass(owner, stage)->level) {
    case HOST_GIMPLE:
        return new gimple_stage(owner, stage, warnings);
    case HOST_RTL:
        return new rtl_stage(owner, stage);
    case HOST_GRAPH:
        return new graph_stage(owner, stage);
    default:
        return new unit_stage(owner, stage);
    }
}

} // namespace

void register_beside(const char *plugin, opt_pass *pass, pass_positioning_ops side,
                     const char *anchor, int instance)
{
    translate_anchor(anchor, instance);
    register_pass_info position = {pass, anchor, anchor_number(anchor, instance), side};
    register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
}

/* Each stage goes directly beside its anchor, so those that follow one are placed last to first. */
void register_stages(const char *plugin, driver *owner)
{
    silenced_warnings *warnings = new silenced_warnings;
    register_callback(plugin, PLUGIN_ALL_PASSES_START, silence_warnings_if_edited, warnings);
    register_callback(plugin, PLUGIN_ALL_PASSES_END, restore_options, warnings);
    int count = driver_plan_stages(owner);
    for (pass_positioning_ops side : {PASS_POS_INSERT_BEFORE, PASS_POS_INSERT_AFTER})
        for (int i = 0; i < count; i++) {
            int stage = side == PASS_POS_INSERT_BEFORE ? i : count - 1 - i;
            const host_pass *pass = driver_stage_pass(owner, stage);
            if ((pass->level == HOST_UNIT) != (side == PASS_POS_INSERT_BEFORE))
                continue;
            register_beside(plugin, new_stage(owner, stage, warnings), side, pass->anchor,
                            pass->instance);
        }
}
