/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where calls fail in different ways, the last failure in the source's order sets errno. */
/* { dg-do trial } */
/* { dg-weft "passes=nest force" } */
#include <errno.h>
#include <math.h>

#include "trial.h"

void two_functions(int n, int m, double b[n][m], double c[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            b[i][j] = sqrt(a[i][j] + 0.9);
            c[i][j] = exp(a[i][j] * 800);
        }
}

/* log(0) is ERANGE, and log(-1) is EDOM. */
void one_function(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i][j] = log((int)(a[i][j] * 21) + 19);
}

void reads_errno(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            errno = 0;
            b[i][j] = sqrt(a[i][j]);
            a[i][j] = errno;
        }
}

__attribute__((noipa)) void may_read_errno(int n, int m, double b[n][m], const int *scale)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i][j] = sqrt(b[i][j]) + scale[0]; /* { dg-missed "'sqrt' may set errno.*-fno-math-errno" } */
}

void reads_through_pointer(int n, int m, double b[n][m])
{
    may_read_errno(n, m, b, &errno);
}

int main(void)
{
    TRY_EITHER(two_functions, "double nm nm const nm");
    TRY_EITHER(one_function, "double nm const nm");
    TRY_ORIGINAL(reads_errno, "double nm nm");
    TRY_ORIGINAL(reads_through_pointer, "double nm");
}
