// SPDX-License-Identifier: GPL-3.0-or-later
// A plugin, loaded after Weft, that lets a test tell which version of a nest ran.  Equal results
// prove nothing if the guard always chose the fallback.
//
// It notes the innermost loops before weft-nest, and afterward makes each of them set
// `original_loop_ran`, which trial.c defines.  The code that Weft added stays as it is.

// GCC's headers depend on their order.
#include "gcc-plugin.h"

#include "tree.h"

#include "gimple.h"

#include "cfgloop.h"
#include "context.h"
#include "gimple-iterator.h"
#include "ssa.h"
#include "tree-cfg.h"
#include "tree-into-ssa.h"
#include "tree-pass.h"

int plugin_is_GPL_compatible;

namespace
{

// The last statement in the header of each innermost loop of the source.
hash_set<gimple *> originals;

unsigned note_originals(function *function)
{
    originals.empty();
    basic_block block;
    FOR_EACH_BB_FN(block, function)
    {
        const class loop *loop = block->loop_father;
        if (loop->header == block && !loop->inner && last_stmt(block))
            originals.add(last_stmt(block));
    }
    return 0;
}

tree declare_flag()
{
    tree flag = build_decl(UNKNOWN_LOCATION, VAR_DECL, get_identifier("original_loop_ran"),
                           integer_type_node);
    TREE_PUBLIC(flag) = DECL_EXTERNAL(flag) = TREE_THIS_VOLATILE(flag) = 1;
    SET_DECL_ASSEMBLER_NAME(flag, DECL_NAME(flag));
    return flag;
}

unsigned mark_originals(function *function)
{
    basic_block block;
    FOR_EACH_BB_FN(block, function)
    {
        gimple_stmt_iterator last = gsi_last_nondebug_bb(block);
        if (!gsi_end_p(last) && originals.contains(gsi_stmt(last)))
            gsi_insert_before(&last, gimple_build_assign(declare_flag(), integer_one_node),
                              GSI_SAME_STMT);
    }
    mark_virtual_operands_for_renaming(function);
    return TODO_update_ssa_only_virtuals;
}

class step : public gimple_opt_pass
{
  public:
    step(const char *name, unsigned (*action)(function *))
        : gimple_opt_pass({GIMPLE_PASS, name, OPTGROUP_NONE, TV_NONE, PROP_ssa, 0, 0, 0, 0}, g),
          action(action)
    {
    }

    unsigned execute(function *function) override
    {
        return action(function);
    }

  private:
    unsigned (*action)(function *);
};

// GCC starts its plugins in no fixed order, so Weft's pass may not exist until the unit begins.
void place_steps(void *, void *)
{
    static opt_pass *const before = new step("*witness-before", note_originals);
    static opt_pass *const after = new step("*witness-after", mark_originals);
    register_pass(before, PASS_POS_INSERT_BEFORE, "weft-nest", 1);
    register_pass(after, PASS_POS_INSERT_AFTER, "weft-nest", 1);
}

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *)
{
    register_callback(plugin->base_name, PLUGIN_START_UNIT, place_steps, nullptr);
    return 0;
}
