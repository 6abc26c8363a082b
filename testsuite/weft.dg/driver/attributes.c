/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A function's own attributes decide, not the command line. */
/* { dg-options "-O2 -fplugin-arg-weft-passes=tile" } */

#define FUNCTION(name, attribute)                       \
    __attribute__((attribute)) void name(int *a, int n) \
    {                                                   \
        for (int i = 0; i < n; i++)                     \
            a[i] += __LINE__;                           \
    }

FUNCTION(plain, noinline)
FUNCTION(unoptimized, optimize("O0"))
FUNCTION(debugged, optimize("Og"))
FUNCTION(small, optimize("Os"))
FUNCTION(rare, cold)
FUNCTION(fast, optimize("O3"))

/* { dg-final { scan-weft-dump-times ";; Function" 2 } } */
/* { dg-final { scan-weft-dump ";; Function plain " } } */
/* { dg-final { scan-weft-dump ";; Function fast " } } */
