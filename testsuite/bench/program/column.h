/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One column of a shallow-water-like update: far too large a function for GCC to inline. */
#ifndef BENCH_COLUMN_H
#define BENCH_COLUMN_H

#define UPDATE_COLUMN(j)                                                                           \
    for (int i = 1; i < rows - 1; i++) {                                                           \
        double h = height[i * columns + (j)], v = speed[i * columns + (j)];                        \
        double h_up = height[(i - 1) * columns + (j)], h_down = height[(i + 1) * columns + (j)];   \
        double v_up = speed[(i - 1) * columns + (j)], v_down = speed[(i + 1) * columns + (j)];     \
        double flux = 0.5 * (h_down * v_down - h_up * v_up);                                       \
        double viscosity = 0.1 * (h_up - 2 * h + h_down) * (1 + 0.2 * v * v);                      \
        double drag = ((0.01 * v + 0.02) * v + 0.03) * v;                                          \
        next[i * columns + (j)] = h - 0.05 * flux + viscosity - drag * h;                          \
    }

#define GRID int rows, int columns, double *next, const double *height, const double *speed

/* Seen by no other library, so that it cannot be interposed; but not static, or GCC would inline it
   for being called once. */
#define HELPER __attribute__((visibility("hidden")))

#define COLUMN_BENCHMARK(function)                                                                 \
    BENCHMARK(function, SIZES(120, 3000), n, n, ZEROS(double, n, n), RANDOM(double, n, n),         \
              RANDOM(double, n, n))

#endif
