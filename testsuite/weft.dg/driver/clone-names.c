/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Globs see a clone, or a function with an assembler name, by the name in the source. */
/* { dg-options "-O3 -fplugin-arg-weft-only=scale,re*ed -fplugin-arg-weft-only=kept_?" } */
/* { dg-additional-options "-fplugin-arg-weft-skip=kept_b" } */

__attribute__((noinline)) static void scale(int *a, int n, int factor)
{
    for (int i = 0; i < n; i++)
        a[i] *= factor;
}

void renamed(int *a) __asm__("other_symbol");
void renamed(int *a)
{
    scale(a, 100, 3);
}

void kept_a(int *a)
{
    scale(a, 200, 3);
}

void kept_b(int *a)
{
    scale(a, 300, 3);
}

/* { dg-final { scan-weft-dump {;; Function scale \(scale\.constprop} } } */
/* { dg-final { scan-weft-dump {;; Function renamed \(other_symbol\)} } } */
/* { dg-final { scan-weft-dump ";; Function kept_a" } } */
/* { dg-final { scan-weft-dump-not ";; Function kept_b" } } */
