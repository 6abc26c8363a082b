/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "chart.h"

#include "system.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The axis runs from 2 to the LOWEST to 2 to the HIGHEST.  The rest are pixels. */
enum { LOWEST = -3, HIGHEST = 7 };
enum { OCTAVE = 32, ROW = 13, LEFT = 130, TOP = 74, GAP = 34, PANEL = (HIGHEST - LOWEST) * OCTAVE };

static const char *const panel_names[CHART_PANELS] = {"In cache", "Out of cache"};
static const char *const peer_colours[] = {"#8a8a8a", "#e69f00", "#cc79a7", "#009e73"};

void chart_add(struct chart *chart, const char *name, int panel, int series, double ratio)
{
    if (chart->row_count == 0 || strcmp(chart->rows[chart->row_count - 1].name, name) != 0)
        chart->rows[chart->row_count++].name = name;
    struct chart_row *row = &chart->rows[chart->row_count - 1];
    row->ratios[panel][series] = ratio;
    if (series == chart->series_count - 1)
        row->rank += log(ratio);
}

static int compare_rows(const void *left, const void *right)
{
    const struct chart_row *a = left, *b = right;
    return (a->rank < b->rank) - (a->rank > b->rank);
}

static double position(int panel, double octave)
{
    return LEFT + panel * (PANEL + GAP) + (fmin(fmax(octave, LOWEST), HIGHEST) - LOWEST) * OCTAVE;
}

static void draw_dot(FILE *file, const struct chart *chart, int series, double x, int y)
{
    bool is_last = series == chart->series_count - 1;
    fprintf(file, "<circle cx='%.1f' cy='%d' r='%d' fill='%s'/>\n", x, y, is_last ? 4 : 3,
            is_last ? "#0060b0"
                    : peer_colours[(series - 1) % (sizeof peer_colours / sizeof *peer_colours)]);
}

static void draw_axis(FILE *file, int panel, int bottom)
{
    fprintf(file, "<text x='%.0f' y='%d' font-weight='bold'>%s</text>\n", position(panel, LOWEST),
            TOP - 30, panel_names[panel]);
    for (int octave = LOWEST; octave <= HIGHEST; octave++) {
        double x = position(panel, octave);
        fprintf(file, "<path d='M%.0f %dV%d' stroke='%s'/>", x, TOP - 8, bottom,
                octave == 0 ? "#333" : "#ddd");
        fprintf(file, "<text x='%.0f' y='%d' text-anchor='middle'>%s%d</text>\n", x, TOP - 13,
                octave < 0 ? "1/" : "", 1 << abs(octave));
    }
}

static void draw_row(FILE *file, const struct chart *chart, int index)
{
    const struct chart_row *row = &chart->rows[index];
    int y = TOP + index * ROW;
    if (index % 2 == 0)
        fprintf(file, "<path d='M4 %dH%.0f' stroke='#000' stroke-opacity='.04' stroke-width='%d'/>",
                y, position(CHART_PANELS - 1, HIGHEST), ROW);
    fprintf(file, "<text x='%d' y='%d' text-anchor='end'>%s</text>\n", LEFT - 8, y + 4, row->name);
    for (int panel = 0; panel < CHART_PANELS; panel++)
        for (int series = 1; series < chart->series_count; series++)
            if (row->ratios[panel][series] > 0)
                draw_dot(file, chart, series, position(panel, log2(row->ratios[panel][series])), y);
}

static void draw_legend(FILE *file, const struct chart *chart)
{
    fprintf(file, "<text x='%d' y='20' font-size='14'>Times as fast as plain %s</text>\n", LEFT,
            chart->series[0]);
    int x = LEFT + PANEL + GAP;
    for (int series = chart->series_count - 1; series > 0; series--) {
        draw_dot(file, chart, series, x + 4, 16);
        fprintf(file, "<text x='%d' y='20'>%s</text>\n", x + 12, chart->series[series]);
        x += 28 + 6 * (int)strlen(chart->series[series]);
    }
}

void chart_write(struct chart *chart, const char *path)
{
    FILE *file = fopen(path, "w");
    if (!file)
        fatal("cannot write %s", path);
    qsort(chart->rows, (size_t)chart->row_count, sizeof *chart->rows, compare_rows);
    int bottom = TOP + chart->row_count * ROW;
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-size='11' "
            "font-family='sans-serif'>\n<rect width='100%%' height='100%%' fill='#fff'/>\n",
            LEFT + CHART_PANELS * (PANEL + GAP), bottom + 4);
    draw_legend(file, chart);
    for (int panel = 0; panel < CHART_PANELS; panel++)
        draw_axis(file, panel, bottom - ROW / 2);
    for (int index = 0; index < chart->row_count; index++)
        draw_row(file, chart, index);
    fputs("</svg>\n", file);
    if (fclose(file) != 0)
        fatal("cannot write %s", path);
}
