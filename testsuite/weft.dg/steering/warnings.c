/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A directive that is malformed or cannot be honoured changes nothing, and says why. */
/* { dg-options "-O2" } */
/* { dg-weft "disable=distribute" } */
/* clang-format off */
#include <stdio.h>

enum { N = 50 };
double a[N][N];

#pragma weft fuse /* { dg-warning "must come before a loop" } */

__attribute__((weft("tile-sise=3"))) void misspelt(void); /* { dg-warning "did you mean 'tile-size'" } */
__attribute__((weft("tile-size=0"))) void too_small(void); /* { dg-warning "not a whole number from 1" } */
__attribute__((weft(3))) void number(void); /* { dg-warning "it takes strings" } */
__attribute__((weft("config=x"))) void nested(void); /* { dg-warning "belongs on the command line" } */
__attribute__((weft("force"))) int variable; /* { dg-warning "belongs on a function" } */

void malformed(int n)
{
#pragma weft /* { dg-warning "expected tile, .* or off, but found ''" } */
#pragma weft tyle(3) /* { dg-warning "but found 'tyle'" } */
#pragma weft tile /* { dg-warning {written as in 'tile\(32, 64\)'} } */
#pragma weft tile(3, /* { dg-warning "written as in" } */
#pragma weft tile(n) /* { dg-warning "'n' is not a whole number" } */
#pragma weft jam(65) /* { dg-warning "from 1 to 64" } */
#pragma weft interchange(i, i) /* { dg-warning "'i' is named twice" } */
#pragma weft off(1) /* { dg-warning "written as in 'off'" } */
    for (int i = 0; i < n; i++)
        a[i][0]++;
#pragma weft jam(2) /* { dg-warning "must come before a loop" } */
    a[1][1]++;
    for (int i = 0; i < n; i++)
        a[i][1]++;
#pragma weft unroll(2) /* { dg-warning "its loop never repeats" } */
    while (n-- > 0)
        return;
}

__attribute__((noipa)) void illegal(int n)
{
#pragma weft interchange(j, i) /* { dg-warning {cannot honour 'interchange\(j, i\)': .*a\[} } */
    for (int i = 1; i < n; i++)
        for (int j = 0; j < n - 1; j++)
            a[i][j] = a[i - 1][j + 1] + 1;
#pragma weft tile(4, 4, 4) /* { dg-warning "it has 3 sizes, but the nest is only 2 deep" } */
#pragma weft interchange(x, y) /* { dg-warning "not the counters" } */
#pragma weft unroll(2) /* { dg-warning "only an innermost loop" } */
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            a[i][j] += i;
    puts("");
#pragma weft tile(4) /* { dg-warning "the call of 'printf'" } */
    for (int i = 0; i < n; i++)
        printf("%g\n", a[i][i]);
#pragma weft distribute /* { dg-warning "the pass 'distribute' is switched off" } */
    for (int i = 0; i < n; i++)
        a[0][i]++, a[1][i]--;
    puts("");
#pragma weft fuse /* { dg-warning "cannot honour 'fuse': no loop" } */
    for (int i = 0; i < n; i++)
        a[2][i]++;
}

__attribute__((optimize("Os"))) void small(int n)
{
#pragma weft tile(4) /* { dg-warning "optimized for size" } */
    for (int i = 0; i < n; i++)
        a[i][3]++;
}

__attribute__((optimize("O0"))) void unoptimized(int n)
{
#pragma weft tile(4)
    for (int i = 0; i < n; i++)
        a[i][3]++;
}

int main(void)
{
    malformed(N);
    illegal(N);
    small(N);
    unoptimized(N);
    printf("%g\n", a[3][3]);
}

void entered_twice(int n, int *a)
{
    if (*a)
        goto first;
    goto second;
#pragma weft off /* { dg-warning "several entries" } */
    while (n-- > 0) {
    first:
        a[n]++;
    second:
        a[n + 1] *= 2;
    }
}
