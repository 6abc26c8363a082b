/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The stage is an ordinary GCC pass, which -fdump-tree-all sees. */

int next(int x)
{
    return x + 1;
}

/* { dg-final { scan-tree-dump-times ";; Function next " 1 "weft-nest" } } */
