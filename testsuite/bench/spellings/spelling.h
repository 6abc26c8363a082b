/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Help for a spelling's `run', which puts the task's matrices into the spelling's own data
   structures and times one kernel.  The kernels are exported from a shared object, so GCC neither
   inlines them into `run' nor specializes them for its arguments. */
#ifndef BENCH_SPELLING_H
#define BENCH_SPELLING_H

#ifdef __cplusplus
extern "C" {
#endif

#include "../runner/stopwatch.h"
#include "task.h"

void run(const struct task *task);

#ifdef __cplusplus
}
#endif

#define TIME(task, multiply, convolve, relax)                                                      \
    do {                                                                                           \
        stopwatch_start();                                                                         \
        if ((task)->problem == PRODUCT)                                                            \
            (multiply);                                                                            \
        else if ((task)->problem == CONVOLUTION)                                                   \
            (convolve);                                                                            \
        else                                                                                       \
            (relax);                                                                               \
        stopwatch_stop();                                                                          \
    } while (0)

/* For kernels that take the sizes, then the matrices M. */
#define TIME_WITH_SIZES(task, M)                                                                   \
    TIME(task, multiply((task)->n, (M)[0], (M)[1], (M)[2]),                                        \
         convolve((task)->n, (task)->m, (M)[0], (M)[1], (M)[2]),                                   \
         relax((task)->n, (task)->m, (M)[0], (M)[1]))

/* For kernels whose matrices M know their own sizes. */
#define TIME_WITH_OBJECTS(task, M)                                                                 \
    TIME(task, multiply((M)[0], (M)[1], (M)[2]), convolve((M)[0], (M)[1], (M)[2]),                 \
         relax((task)->m, (M)[0], (M)[1]))

/* Evaluate EXPRESSION with `*cell' at row `i' and column `j' of matrix `x', which is `side' wide.
 */
#define EACH_CELL(task, expression)                                                                \
    for (int x = 0; x < MATRICES; x++)                                                             \
        for (int i = 0, side = (task)->side[x]; i < side; i++)                                     \
            for (int j = 0; j < side; j++) {                                                       \
                double *cell = (double *)(task)->data[x] + i * side + j;                           \
                (expression);                                                                      \
            }

#endif
