/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "products.h"

#define NAIVE_PRODUCT(name, type)                                                                  \
    void name(int n, const void *a, const void *b, void *c)                                        \
    {                                                                                              \
        for (int i = 0; i < n; i++)                                                                \
            for (int j = 0; j < n; j++)                                                            \
                for (int k = 0; k < n; k++)                                                        \
                    ((type *)c)[i * n + j] +=                                                      \
                        ((const type *)a)[i * n + k] * ((const type *)b)[k * n + j];               \
    }

NAIVE_PRODUCT(naive_float, float)
NAIVE_PRODUCT(naive_double, double)
