/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The geometric mean and the lowest of a column of ratios. */
#ifndef BENCH_SUMMARY_H
#define BENCH_SUMMARY_H

struct summary {
    int count;
    double log_sum;
    double lowest;
    const char *lowest_name;
    long lowest_size;
};

/* NAME must outlive SUMMARY. */
void summary_add(struct summary *summary, double ratio, const char *name, long size);
double summary_mean(const struct summary *summary);

#endif
