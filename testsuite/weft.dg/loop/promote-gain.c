/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which loops are worth a guard. */
/* { dg-weft "passes=promote" } */

struct writer {
    char *buffer;
    long position;
};

int next(int kind);

#define WORK next(next(next(next(1)))) + next(next(next(next(2)))) + next(next(next(next(3))))

void main_path(struct writer *w, const char *in)
{
    for (long n; (n = WORK);)
        for (long i = 0; i < n; i++) /* { dg-optimized "weft-promote: kept" } */
            w->buffer[w->position++] = in[i];
}

void side_path(struct writer *w, const char *in)
{
    for (long n; (n = WORK); next(0))
        if (__builtin_expect_with_probability(n & 1, 1, 0.1))
            for (long i = 0; i < n; i++) /* { dg-missed "weft-promote: .*on a side path" } */
                w->buffer[w->position++] = in[i];
}

void side_path_that_is_all(struct writer *w, const char *in, long n)
{
    if (__builtin_expect_with_probability(n & 1, 1, 0.25))
        for (long i = 0; i < n; i++) /* { dg-optimized "weft-promote: kept" } */
            w->buffer[w->position++] = in[i];
}

void short_runs(struct writer *w, const char *in, int n)
{
    for (int count = 0, limit = 4; n > 0; n--) {
        if (++count < 100 && in[n])
            continue;
        if (count < limit)
            do
                w->buffer[w->position++] = in[0];
            while (--count != 0); /* { dg-missed "weft-promote: .*too short" } */
        count = 0;
        limit = in[n + 1] ? 3 : 4;
    }
}
