/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "summary.h"

#include <math.h>

void summary_add(struct summary *summary, double ratio, const char *name, long size)
{
    if (summary->count == 0 || ratio < summary->lowest) {
        summary->lowest = ratio;
        summary->lowest_name = name;
        summary->lowest_size = size;
    }
    summary->count++;
    summary->log_sum += log(ratio);
}

double summary_mean(const struct summary *summary)
{
    return exp(summary->log_sum / summary->count);
}
