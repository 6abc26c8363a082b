/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The contents of one array. */
#ifndef BENCH_ARRAY_H
#define BENCH_ARRAY_H

#include "kernel.h"

size_t array_bytes(const struct array *array);

/* Give DATA its first values.  They depend only on ARRAY and SEED. */
void array_fill(const struct array *array, void *data, unsigned seed);

/* Whether DATA is free of infinities, NaNs and denormals, which would distort the times. */
bool array_is_ordinary(const struct array *array, const void *data);

#endif
