/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A nest that every set of passes rewrites. */
#define PRODUCT(name)                                                    \
    void name(int n, int m, double *c, const double *a, const double *b) \
    {                                                                    \
        for (int i = 0; i < n; i++)                                      \
            for (int j = 0; j < m; j++)                                  \
                for (int k = 0; k < n; k++)                              \
                    c[i * m + j] += a[i * n + k] * b[k * m + j];         \
    }

#define TRY_PRODUCT(name, version) TRY_AT(name, "double nm const nn const nm", version, 101, 103)
