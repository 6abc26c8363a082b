/* SPDX-License-Identifier: GPL-3.0-or-later */
/* By default, a nest is not copied for a call in its outer loop. */
/* { dg-options "-O2" } */
static int twice(int x)
{
    return 2 * x;
}

int (*chosen)(int) = twice;

void flat(int n, int *a, int (*f)(int))
{
    for (int i = 0; i < n; i++)
        a[i] = f(a[i]); /* { dg-optimized "called 'twice' directly" } */
}

void nested(int n, int *a, int (*f)(int))
{
    for (int i = 0; i < n; i++) {
        int slot = f(i); /* { dg-missed "too small a part of its nest" } */
        while (a[slot])
            slot++;
        a[slot] = i;
    }
}
