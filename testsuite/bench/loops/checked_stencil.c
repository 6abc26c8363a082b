/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A three-point stencil through an accessor that asserts. */
#include <assert.h>
#include <stddef.h>

#include "../describe.h"

static int get(const int *items, size_t size, size_t index)
{
    assert(index < size);
    return items[index];
}

void checked_stencil(size_t count, const int *in, size_t size, int *out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = get(in, size, i) + 2 * get(in, size, i + 1) + get(in, size, i + 2);
}

BENCHMARK(checked_stencil, SIZES(2000, 10000000), n, RANDOM(int, n + 2), n + 2, ZEROS(int, n));
