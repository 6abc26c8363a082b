/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lesser and the greater of two numbers. */
#ifndef WEFT_INTEGERS_H
#define WEFT_INTEGERS_H

static inline int int_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int int_max(int a, int b)
{
    return a > b ? a : b;
}

#endif
