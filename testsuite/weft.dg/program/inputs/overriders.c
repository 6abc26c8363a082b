/* SPDX-License-Identifier: GPL-3.0-or-later */
/* These take the place of the weak aliases in aliases.c. */
void add(int n, int *a, int step)
{
    a[n] += 10 * step;
}

int usual_step(void)
{
    return 2;
}

void column(int n, int m, int *a, int j)
{
    a[j] -= n * m;
}
