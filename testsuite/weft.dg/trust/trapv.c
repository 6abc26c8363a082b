/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Under -ftrapv an overflow aborts, after the stores that precede it and before any other. */
/* { dg-do run } */
/* { dg-options "-O2 -ftrapv" } */
/* { dg-weft "force" } */
#include <limits.h>
#include <signal.h>
#include <unistd.h>

enum { N = 40 };

int cells[N][N];

__attribute__((noipa)) void increment(int n, int a[n][n])
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            a[i][j] += 1; /* { dg-missed "-ftrapv" "" { target *-*-* } 0 } */
}

static void check_progress(int number)
{
    _exit(!(cells[N - 1][19] == 1 && cells[0][21] == 0));
}

int main(void)
{
    signal(SIGABRT, check_progress);
    cells[20][20] = INT_MAX;
    increment(N, cells);
    return 1;
}
