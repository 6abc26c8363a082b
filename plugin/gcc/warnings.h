/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC warns about the paths that its optimizers make, so a rewrite can draw warnings that the
   source does not.  People build with -Werror: those warnings are off for the rest of a changed
   function. */
#ifndef WEFT_GCC_WARNINGS_H
#define WEFT_GCC_WARNINGS_H

#include "compat.h"

class silenced_warnings
{
  public:
    /* The default passes are tested to draw no more than these. */
    void after_rewrite(function *fn)
    {
        /* The folder reports on new index arithmetic without asking whose statement it is. */
        lower(warn_strict_overflow, 2);
        /* On the way to a fallback, a failed guard tells GCC that an index is huge. */
        for (int *level : {&warn_array_bounds, &warn_stringop_overflow, &warn_stringop_overread})
            lower(*level, 0);
        /* In a copy of a path, a loop on "i != n - 1" may be known to have n == 0. */
        for (class loop *loop : *get_loops(fn))
            if (loop)
                loop->warned_aggressive_loop_optimizations = true;
    }

    /* Other passes change what GCC's threading and range analysis see all over the function. */
    void after_any_rewrite()
    {
        for (int *level :
             {&warn_uninitialized, &warn_maybe_uninitialized, &warn_stringop_truncation,
              &warn_format_overflow, &warn_format_trunc, &warn_restrict, &warn_nonnull,
              &warn_null_dereference, &warn_free_nonheap_object, LIFETIME_WARNINGS})
            lower(*level, 0);
    }

    void restore()
    {
        while (!m_saved.is_empty()) {
            std::pair<int *, int> saved = m_saved.pop();
            *saved.first = saved.second;
        }
    }

  private:
    void lower(int &level, int to)
    {
        if (level > to) {
            m_saved.safe_push({&level, level});
            level = to;
        }
    }

    auto_vec<std::pair<int *, int>, 16> m_saved;
};

#endif
