/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filling the arena's vectors from C++, where vec_push does not compile. */
#ifndef WEFT_GCC_LIST_H
#define WEFT_GCC_LIST_H

#include "compat.h"

extern "C" {
#include "weft/edit.h"
}

template <class list, class item> inline void push(struct arena *arena, list &to, item value)
{
    to.items = static_cast<decltype(to.items)>(
        vec_make_room(arena, to.items, to.count, &to.capacity, sizeof *to.items));
    to.items[to.count++] = value;
}

#endif
