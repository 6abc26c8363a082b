/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A table of ratios as an SVG picture: a row for each kernel, a panel for each size class and a dot
   for each compiler. */
#ifndef BENCH_CHART_H
#define BENCH_CHART_H

enum { CHART_ROWS = 256, CHART_PANELS = 2, CHART_SERIES = 16 };

struct chart_row {
    const char *name;
    double ratios[CHART_PANELS][CHART_SERIES]; /* 0 if it was not measured */
    double rank;
};

/* Series 0 is the baseline.  The last is the one that the rows are sorted by. */
struct chart {
    const char *const *series;
    int series_count;
    struct chart_row rows[CHART_ROWS];
    int row_count;
};

/* NAME must outlive CHART. */
void chart_add(struct chart *chart, const char *name, int panel, int series, double ratio);
void chart_write(struct chart *chart, const char *path);

#endif
