/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plugin loads into lto1, and takes its arguments there. */
/* { dg-do run } */
/* { dg-options "-O2 -flto -fno-inline -fplugin-arg-weft-only=sum" } */
/* { dg-additional-sources "inputs/sum.c" } */
#include <stdio.h>

int sum(const int *values, int count);

int main(void)
{
    int values[] = {1, 2, 3, 4};
    volatile int count = 4;
    printf("%d\n", sum(values, count));
    return 0;
}

/* { dg-output "^10\n" } */
/* { dg-final { scan-weft-dump ";; Function sum " } } */
/* { dg-final { scan-weft-dump-not ";; Function main " } } */
