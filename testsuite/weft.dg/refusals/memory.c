/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Addresses, and loads that cannot be made before the nest. */
#include <errno.h>
#include <math.h>

#define EACH(n)                   \
    for (int i = 0; i < (n); i++) \
        for (int j = 0; j < (n); j++)

struct image {
    int width;
    double *pixels;
};

void gather(int n, double a[n][n], const struct image *table, const int *index)
{
    EACH(n)
    a[j][i] = table->pixels[index[j]]; /* { dg-missed "subscript of 'table->pixels'" } */
}

void overlapping_rows(int n, double *a)
{
    EACH(n)
    a[i * n + j] *= a[i * n + j + 1]; /* { dg-missed "rows of 'a' run into each other" } */
}

void always_wraps(int n, double a[][256])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < 300; j++)
            a[i][(unsigned char)(3 * j)] *= 2;
}
/* { dg-missed "'j' may wrap around" "" { target *-*-* } 0 } */

void conditional_load(int n, double a[n][n], const struct image *from)
{
    EACH(n)
    if (a[j][i] < 0)
        a[j][i] = from->pixels[j];
}
/* { dg-missed "'from->pixels' is read only under a condition" "" { target *-*-* } 0 } */

void overwritten_bound(int n, int *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < a[0]; j++)
            a[j] += i; /* { dg-missed "nest overwrites 'a'" } */
}

void late_load(const int *n, int *a, int *const *b)
{
    for (int i = 0; i < *n; i++) {
        a[i] = 0; /* { dg-missed "store to 'a' may change 'n' before 'b' is first read" } */
        for (int j = 0; j < *n; j++)
            a[i] += (*b)[j];
    }
}

void swapped(int n, double *u, double *v)
{
    for (int t = 0; t < n; t++) { /* { dg-missed "pointers that the loop swaps" } */
        for (long j = 0; j < *(long *)u; j++)
            v[j + 1] += u[j + 1];
        double *old = u;
        u = v;
        v = old;
    }
}

void odd_address(int n, double *a[n][n], double (*b)[4], const int *index)
{
    EACH(n)
    a[j][i] = &(*b)[index[j]]; /* { dg-missed "the address 'b' is not a linear" } */
}

void reads_errno(int n, double a[n][n], int status[n][n])
{
    EACH(n)
    {
        a[j][i] = log(a[j][i]);
        status[j][i] = errno; /* { dg-missed "'errno'" } */
    }
}
