/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reasons that few programs meet. */
/* { dg-do compile } */
/* { dg-options "-O2 -fplugin-arg-weft-force -fplugin-arg-weft-max-heap-size=0" } */
#include <string.h>

#define EACH(n)                   \
    for (int j = 0; j < (n); j++) \
        for (int i = 0; i < (n); i++)

void with_asm(int n, double a[n][n])
{
    EACH(n)
    {
        a[i][j] *= 3;
        __asm__(""); /* { dg-missed "contains an asm statement" } */
    }
}

void rows_without_heap(int n, double **a)
{
    EACH(n) /* { dg-missed "'a' needs memory from malloc" } */
    a[i][j] *= 3;
}

typedef int four __attribute__((vector_size(16)));

void with_vectors(int n, int a[n][n], four v)
{
    EACH(n)
    a[i][j] += v[1]; /* { dg-missed "cannot be modelled|no plain number" } */
}

void odd_block(int n, char *a, const char *b, const int *lengths)
{
    EACH(n)
    memcpy(a + i * n + j, b, lengths[i]); /* { dg-missed "no plain run|may read or write" } */
}

void jumps_in(int n, double a[n][n], int first)
{
    static void *const targets[] = {&&again, &&done};
    int j = 0;
    goto *targets[first];
again:
    for (int i = 0; i < n; i++)
        a[i][j] *= 3;
    goto *targets[++j >= n];
done:;
}
/* { dg-missed "computed goto|more than one jump|left early" "" { target *-*-* } 0 } */
