/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C += A B, for square matrices of each element type. */
#ifndef BENCH_PRODUCTS_H
#define BENCH_PRODUCTS_H

void naive_float(int n, const void *a, const void *b, void *c);
void naive_double(int n, const void *a, const void *b, void *c);

#endif
