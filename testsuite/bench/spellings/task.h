/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The three problems that every spelling solves, on square matrices a, b and c:

   multiply  c = a b
   convolve  c = a filtered by the m by m weights b
   relax     m times, average the neighbours of a's inner points into b and copy them back

   task.inc says the same to Fortran. */
#ifndef BENCH_TASK_H
#define BENCH_TASK_H

enum problem { PRODUCT, CONVOLUTION, STENCIL, PROBLEMS };

enum { PRODUCT_N = 420, CONVOLUTION_N = 600, TAPS = 7, STENCIL_N = 1500, STEPS = 12 };

enum { MATRICES = 3 };

struct task {
    int problem;
    int n, m;
    int side[MATRICES];
    void *data[MATRICES]; /* Doubles, row after row. */
};

/* A spelling that does not compute the others' bits says why in a constant named `arithmetic'. */
enum arithmetic { SAME_ARITHMETIC, OTHER_ORDER, OTHER_ELEMENTS, FUSED_BY_GCC };

#endif
