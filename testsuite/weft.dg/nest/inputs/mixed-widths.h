/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Conditions on lanes of one width that choose among lanes of another. */

void count_unequal(int n, int m, int *count, const char *x, const char a[m][n])
{
    for (int j = 0; j < n; j++)
        for (int k = 0; k < m; k++)
            count[j] += (x[k] & 3) != (a[k][j] & 3);
}

void weigh_greater(int n, int m, double *sum, const float *x, const float a[m][n])
{
    for (int j = 0; j < n; j++)
        for (int k = 0; k < m; k++)
            sum[j] += x[k] > a[k][j] ? 0.25 : 2.0;
}

/* One of the conditions is the same in all lanes. */
void count_both(int n, int m, short *count, const short *x, const short a[m][n])
{
    for (int j = 0; j < n; j++)
        for (int k = 0; k < m; k++)
            count[j] += (x[k] > 3) & (a[k][j] < 9);
}
