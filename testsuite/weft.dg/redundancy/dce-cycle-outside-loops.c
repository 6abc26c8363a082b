/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With its jumps removed and then threaded, this has an idle cycle that belongs to no loop. */
/* { dg-options "-O2" } */
/* { dg-weft "passes=all force replace" } */
#include <stdarg.h>

void skip_twice(int count, ...)
{
    va_list arguments;
    for (int round = 0; round < 2; round++) {
        va_start(arguments, count);
        while (va_arg(arguments, char *))
            continue;
        va_end(arguments);
    }
}

/* { dg-missed "weft-dce: the loop computes nothing" "" { target *-*-* } 0 } */
