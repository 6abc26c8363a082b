/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steering Weft from C and C++.  Without the plugin, each macro expands to nothing.

       WEFT_SETTINGS("l2-size=1024")
       void transpose(int n, double b[n][n], const double a[n][n])
       {
           WEFT_TILE(32, 64)
           for (int i = 0; i < n; i++)
               for (int j = 0; j < n; j++)
                   b[j][i] = a[i][j];
       }

   A directive overrides Weft's judgement of gain, never legality.  weft(1) describes each. */
#ifndef WEFT_H
#define WEFT_H

/* WEFT_IS_LOADED is 1 with the plugin, and 0 without. */
#if defined __has_attribute
#if __has_attribute(weft)
#define WEFT_IS_LOADED 1
#endif
#endif
#ifndef WEFT_IS_LOADED
#define WEFT_IS_LOADED 0
#endif

#if WEFT_IS_LOADED
#define WEFT_PRAGMA_TEXT_(...) _Pragma(#__VA_ARGS__)
#define WEFT_PRAGMA(...) WEFT_PRAGMA_TEXT_(weft __VA_ARGS__)
#define WEFT_SETTINGS(...) __attribute__((weft(__VA_ARGS__)))
#else
#define WEFT_PRAGMA(...)
#define WEFT_SETTINGS(...)
#endif

#define WEFT_TILE(...) WEFT_PRAGMA(tile(__VA_ARGS__))
#define WEFT_INTERCHANGE(...) WEFT_PRAGMA(interchange(__VA_ARGS__))
#define WEFT_JAM(copies) WEFT_PRAGMA(jam(copies))
#define WEFT_UNROLL(copies) WEFT_PRAGMA(unroll(copies))
#define WEFT_FUSE WEFT_PRAGMA(fuse)
#define WEFT_DISTRIBUTE WEFT_PRAGMA(distribute)
#define WEFT_OFF WEFT_PRAGMA(off)

#endif
