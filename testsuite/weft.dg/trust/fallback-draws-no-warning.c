/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The guard must not teach GCC that the original loop sees only negative lengths. */
/* { dg-do compile } */
/* { dg-options "-O2 -Wall -Werror -fplugin-arg-weft-passes=all -fplugin-arg-weft-force" } */

void fill(char *start, int length, char byte)
{
    for (char *at = start; at < start + length; at++) /* { dg-optimized "weft-idiom" } */
        *at = byte;
}
