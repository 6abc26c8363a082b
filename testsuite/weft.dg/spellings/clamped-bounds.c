/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Windows whose counters run over the array itself, and whose ends are clamped to it. */
/* { dg-do trial } */
/* { dg-variant "force" } */
/* { dg-variant "-mavx2" { target avx2 } } */
#include <stddef.h>
#include <stdlib.h>

#include "trial.h"

void inside(int n, int m, float *out, const float *in)
{
    for (int x = m; x < n - m; x++) { /* { dg-optimized "weft-jam: jammed loop x" } */
        float sum = 0;
        for (int u = x - m; u <= x + m; u++)
            sum += in[u];
        out[x] = sum;
    }
}

void clamped(int n, int m, float *out, const float *in)
{
    for (int x = 0; x < n; x++) { /* { dg-optimized "weft-jam: jammed loop x" } */
        int first = x - m < 0 ? 0 : x - m, last = x + m >= n ? n - 1 : x + m; /* { dg-bogus "split loop x" "" { target *-*-* } .-1 } */
        float sum = 0;
        for (int u = first; u <= last; u++)
            sum += in[u];
        out[x] = sum / (float)(last - first + 1);
    }
}

void clamped_unsigned(int n, int m, float *out, const float *in)
{
    const size_t size = n, radius = m;
    for (size_t x = 0; x < size; x++) { /* { dg-optimized "weft-jam: jammed loop x" } */
        size_t first = x >= radius ? x - radius : 0, end = x + radius < size ? x + radius + 1 : size;
        float sum = 0;
        for (size_t u = first; u < end; u++)
            sum += in[u];
        out[x] = sum;
    }
}

void trailing_unsigned(int n, int m, float *out, const float *in)
{
    const size_t size = n, length = m;
    for (size_t x = 0; x < size; x++) {
        float sum = 0;
        for (size_t u = x >= length ? x - length : 0; u <= x; u++)
            sum += in[u];
        out[x] = sum;
    }
}

void with_break(int n, int m, float *out, const float *in)
{
    for (int x = 0; x < n; x++) { /* { dg-optimized "weft-jam: jammed loop x" } */
        float sum = 0;
        int u = 0;
        for (; u < m; u++) {
            if (x - u < 0)
                break;
            sum += in[x - u];
        }
        out[x] = sum + (float)u;
    }
}

/* Two short of the end, this is neither a minimum nor a maximum. */
void no_clamp(int n, int m, float *out, const float *in)
{
    for (int x = 0; x < n; x++) {
        int last = x + m >= n - 3 ? n - 1 : x + m;
        float sum = 0;
        for (int u = x; u <= last; u++) /* { dg-missed "the number of iterations depends on" } */
            sum += in[u];
        out[x] = sum;
    }
}

void mirrored(int n, int m, float *out, const float *in)
{
    for (int y = 0; y < n && m < n; y++)
        for (int x = 0; x < n; x++) {
            float sum = 0;
            for (int u = -m; u <= m; u++) {
                int at = abs(x + u);
                sum += in[y * n + (at >= n ? 2 * n - 2 - at : at)];
            }
            out[y * n + x] = sum;
        }
}

/* GCC sends the first column straight to the last test, so two ways lead there. */
void seam(int n, int m, float *cost)
{
    for (int y = 1; y < n; y++)
        for (int x = 0; x < n; x++) { /* { dg-optimized "weft-split: split loop x" } */
            float least = cost[(y - 1) * n + x];
            if (x > 0 && cost[(y - 1) * n + x - 1] < least)
                least = cost[(y - 1) * n + x - 1];
            if (x < n - 1 && cost[(y - 1) * n + x + 1] < least)
                least = cost[(y - 1) * n + x + 1];
            cost[y * n + x] += least;
        }
}

int main(void)
{
    TRY_EITHER(inside, "float n const n");
    TRY_AT(inside, "float n const n", NEW_VERSION, 503, 5);
    TRY_EITHER(clamped, "float n const n");
    TRY_AT(clamped, "float n const n", NEW_VERSION, 503, 5);
    TRY_EITHER(clamped_unsigned, "float n const n");
    TRY_AT(clamped_unsigned, "float n const n", NEW_VERSION, 503, 5);
    TRY_EITHER(trailing_unsigned, "float n const n");
    TRY_AT(trailing_unsigned, "float n const n", NEW_VERSION, 503, 9);
    TRY_EITHER(no_clamp, "float n const n");
    TRY_EITHER(with_break, "float n const n");
    TRY_AT(with_break, "float n const n", NEW_VERSION, 503, 9);
    TRY_EITHER(mirrored, "float nn const nn");
    TRY_AT(mirrored, "float nn const nn", NEW_VERSION, 103, 5);
    TRY_EITHER(seam, "float nn");
}
