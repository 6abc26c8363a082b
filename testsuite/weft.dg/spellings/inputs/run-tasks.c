/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs the three problems of a spelling from the benchmark, and expects the new version of each. */
#include <stdlib.h>

#include "../../../bench/spellings/spelling.h"
#include "trial.h"

static const char *const names[PROBLEMS] = {"product", "convolution", "stencil"};
static const char *current;

void stopwatch_start(void)
{
    watch_versions();
}

void stopwatch_stop(void)
{
    expect_version(current, NEW_VERSION);
}

static void run_task(struct task task)
{
    current = names[task.problem];
    for (int x = 0; x < MATRICES; x++) {
        long count = (long)task.side[x] * task.side[x];
        double *values = (double *)calloc(count + 1, sizeof(double));
        fill_doubles(values, count);
        for (long i = 0; i < count; i++)
            values[i] = (values[i] + 1) / 2;
        task.data[x] = values;
    }
    run(&task);
    for (int x = 0; x < MATRICES; x++) {
        print_doubles(current, (double *)task.data[x], (long)task.side[x] * task.side[x]);
        free(task.data[x]);
    }
}

int main(void)
{
    const struct task tasks[PROBLEMS] = {
        {PRODUCT, PRODUCT_N, 0, {PRODUCT_N, PRODUCT_N, PRODUCT_N}, {0}},
        {CONVOLUTION, CONVOLUTION_N, TAPS, {CONVOLUTION_N + TAPS - 1, TAPS, CONVOLUTION_N}, {0}},
        {STENCIL, STENCIL_N, 3, {STENCIL_N, STENCIL_N, 1}, {0}}};
    for (int i = 0; i < PROBLEMS; i++)
        run_task(tasks[i]);
}
