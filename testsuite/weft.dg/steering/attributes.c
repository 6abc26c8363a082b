/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-options "-O2" } */
/* { dg-weft "disable=jam" } */
#define TRANSPOSE                   \
    for (int i = 0; i < n; i++)     \
        for (int j = 0; j < n; j++) \
    b[i * n + j] = a[j * n + i]
#define ARRAYS int n, double *b, const double *a

__attribute__((weft("tile-size=20"))) void own(ARRAYS)
{
    TRANSPOSE; /* { dg-optimized "tiled loop i by 20" } */
}

__attribute__((weft("tile-size = 24, disable=pack, idiom"))) static inline void inlined(ARRAYS)
{
    TRANSPOSE; /* { dg-optimized "tiled loop i by 24" } */
}

__attribute__((weft("off"))) static inline void untouched(ARRAYS)
{
    TRANSPOSE; /* { dg-bogus "weft-" } */
}

__attribute__((weft("tile-size=32 passes=tile force"))) void caller(ARRAYS, double *c, double *d)
{
    inlined(n, b, a);
    untouched(n, c, b);
    b = d;
    TRANSPOSE; /* { dg-optimized "tiled loop . by 32" } */
}

__attribute__((weft("enable=jam"))) static inline void enabled(ARRAYS)
{
    TRANSPOSE; /* { dg-optimized "weft-jam" } */
}

__attribute__((weft("passes=none"))) void idle_caller(ARRAYS)
{
    enabled(n, b, a);
}

/* { dg-final { scan-tree-dump-not {(inlined|untouched|enabled) \(n_} optimized } } */
