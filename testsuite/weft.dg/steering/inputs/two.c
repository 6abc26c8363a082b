/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two nests that differ in their functions' names.  It prints a checksum. */
#include <stdio.h>

#define TRANSPOSE(name, factor)                                         \
    __attribute__((noipa)) void name(int n, double *b, const double *a) \
    {                                                                   \
        for (int i = 0; i < n; i++)                                     \
            for (int j = 0; j < n; j++)                                 \
                b[i * n + j] += (factor)*a[j * n + i];                  \
    }

TRANSPOSE(first_Kernel, 2)
TRANSPOSE(second, 3)

int main(void)
{
    enum { N = 100 };
    static double a[N * N], b[N * N];
    for (int i = 0; i < N * N; i++)
        a[i] = i % 7;
    first_Kernel(N, b, a);
    second(N, a, b);
    printf("%g\n", a[17] + b[N + 5]);
}
