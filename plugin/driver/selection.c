/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which passes may act on a function. */
#define _GNU_SOURCE /* for FNM_CASEFOLD */
#include "selection.h"

#include <fnmatch.h>

#include "weft/host.h"

bool selection_matches(const word_list *globs, const struct host_names *names)
{
    int flags = names->ignore_case ? FNM_CASEFOLD : 0;
    for (int i = 0; i < globs->count; i++)
        if (fnmatch(globs->items[i], names->plain, flags) == 0 ||
            fnmatch(globs->items[i], names->qualified, flags) == 0 ||
            fnmatch(globs->items[i], names->symbol, flags) == 0)
            return true;
    return false;
}

static bool function_is_chosen(const struct options *options, struct cgraph_node *function)
{
    if (options->only.count == 0 && options->skip.count == 0)
        return true;
    struct arena_mark mark = arena_mark(options->arena);
    struct host_names names = host_function_names(options->arena, function);
    bool chosen = (options->only.count == 0 || selection_matches(&options->only, &names)) &&
                  !selection_matches(&options->skip, &names);
    arena_release(options->arena, mark);
    return chosen;
}

static bool suits_goal(enum pass_id pass, enum host_goal goal)
{
    return goal == HOST_GOAL_SPEED ||
           (goal == HOST_GOAL_SIZE && !(pass_table[pass].flags & PASS_GROWS_CODE));
}

bool selection_is_idle(const struct options *options, struct cgraph_node *function)
{
    if (host_function_goal(function) == HOST_GOAL_NOTHING || !function_is_chosen(options, function))
        return true;
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
        if (options_select(options, pass))
            return false;
    return true;
}

bool selection_has(const struct options *options, struct cgraph_node *function, enum pass_id pass)
{
    return options_select(options, pass) &&
           (!function || (suits_goal(pass, host_function_goal(function)) &&
                          function_is_chosen(options, function)));
}

struct pass_set selection_for_function(const struct options *options, struct cgraph_node *function)
{
    struct pass_set set = {0};
    enum host_goal goal = function ? host_function_goal(function) : HOST_GOAL_SPEED;
    if (!function || function_is_chosen(options, function))
        for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
            set.has[pass] = options_select(options, pass) && suits_goal(pass, goal);
    return set;
}
