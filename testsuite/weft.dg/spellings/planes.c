/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Time loops whose planes take turns, by a remainder, a toggle or a ring of three pointers. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-march=native" { target native } } */
#include "trial.h"

void by_remainder(int n, int m, double u[2][n])
{
    for (int t = 0; t < m; t++) /* { dg-optimized "weft-tile: tiled loop t" } */
        for (int i = 1; i < n - 1; i++)
            u[(t + 1) % 2][i] = (u[t % 2][i - 1] + u[t % 2][i + 1]) / 2;
}

void by_toggle(int n, int m, double u[2][n], double *last)
{
    int now = 0;
    for (int t = 0; t < m; t++) { /* { dg-optimized "weft-tile: tiled loop t" } */
        for (int i = 1; i < n - 1; i++)
            u[1 - now][i] = (u[now][i - 1] + u[now][i + 1]) / 2;
        now = 1 - now;
    }
    *last = now;
}

void by_choice(int n, int m, double *u, double *v)
{
    for (int t = 0; t < m; t++) { /* { dg-optimized "weft-tile: tiled loop t" } */
        double *from = t % 2 ? v : u, *to = t % 2 ? u : v;
        for (int i = 1; i < n - 1; i++)
            to[i] = (from[i - 1] + from[i + 1]) / 2;
    }
}

void three_planes(int n, int m, double u[3][n])
{
    for (int t = 0; t < m; t++) /* { dg-optimized "weft-tile: tiled loop t" } */
        for (int i = 1; i < n - 1; i++)
            u[(t + 2) % 3][i] = u[(t + 1) % 3][i - 1] + u[(t + 1) % 3][i + 1] - u[t % 3][i];
}

void three_pointers(int n, int m, double *past, double *now, double *next, double *last)
{
    for (int t = 0; t < m; t++) { /* { dg-optimized "weft-tile: tiled loop t" } */
        for (int i = 1; i < n - 1; i++)
            next[i] = now[i - 1] + now[i + 1] - past[i];
        double *spare = past;
        past = now;
        now = next;
        next = spare;
    }
    *last = n > 0 ? past[n / 2] + 2 * now[n / 2] : 0;
}

/* The remainder of a negative number is not positive, so the first turns differ from the rest. */
void from_below_zero(int n, int m, double u[3][n])
{
    for (int t = 0; t < m; t++)
        for (int i = 1; i < n - 1; i++)
            u[1 + (t - 5) % 2][i] += u[1][i - 1] / 2;
}

/* It stays at 1 from the second turn on. */
void settles(int n, int m, double u[2][n])
{
    int now = 0;
    for (int t = 0; t < m; t++) {
        for (int i = 1; i < n - 1; i++)
            u[now][i] += u[1][i - 1] / 2; /* { dg-missed "not a linear function" } */
        now |= 1;
    }
}

int main(void)
{
    TRY(by_remainder, "double n2");
    TRY(by_toggle, "double n2 1");
    TRY(by_choice, "double n n");
    TRY(three_planes, "double n3");
    TRY(three_pointers, "double n n n 1");
    TRY_EITHER(from_below_zero, "double n3");
    TRY_EITHER(settles, "double n2");
}
