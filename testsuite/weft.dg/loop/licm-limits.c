/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The strict mode, register pressure, reciprocals, the rounding mode and the budget. */
/* { dg-options "-O2 -frounding-math" } */
/* { dg-weft "passes=licm replace licm-mode=strict max-licm-queries=400" } */

int not_speculated(int n, const int *a, int x, int y)
{
    int sum = 0;
    for (int i = 0; i < n; i++) {
        sum += a[i] ^ (x * x); /* { dg-optimized "weft-licm: moved an invariant expression" } */
        if (a[i] & 1)
            sum ^= x * y; /* { dg-missed "weft-licm: .*licm-mode is strict" } */
    }
    return sum;
}

/* { dg-final { scan-weft-dump-not "speculatively" } } */

#define MIX(k) sum = sum * (x ^ (k)) + i;
#define MIX8(k) MIX(k + 1) MIX(k + 2) MIX(k + 3) MIX(k + 4) MIX(k + 5) MIX(k + 6) MIX(k + 7) MIX(k + 8)

unsigned crowded(unsigned n, unsigned x, unsigned y)
{
    unsigned sum = 1;
    for (unsigned i = 0; i < n; i++) {
        MIX8(0); /* { dg-optimized "weft-licm: moved an invariant expression" } */
        MIX8(8);
        MIX8(16);
        MIX8(24);
        MIX8(32); /* { dg-missed "weft-licm: .*register pressure is high" } */
        sum ^= x / y; /* { dg-optimized "weft-licm: moved an invariant expression" } */
    }
    return sum;
}

/* { dg-final { scan-weft-dump {pressure: \d+ of \d+ general registers} } } */

__attribute__((optimize("fast-math"))) void reciprocal(int n, float *a, float d)
{
    for (int i = 0; i < n; i++)
        a[i] /= d; /* { dg-optimized "weft-licm: moved an invariant expression" } */
}

/* { dg-final { scan-weft-dump {= 1.0e\+0 / d_} } } */

void set_next_rounding_mode(void);

void rounded(int n, double *a, double x, double y)
{
    for (int i = 0; i < n; i++) {
        a[i] = x / y; /* { dg-bogus "weft-licm: moved" } */
        set_next_rounding_mode();
    }
}

#define COPY(k) a[i + (k)] += b[k];
#define COPY4(k) COPY(k) COPY(k + 1) COPY(k + 2) COPY(k + 3)
#define COPY16 COPY4(0) COPY4(4) COPY4(8) COPY4(12)

void many_accesses(long n, float *a, const int *b)
{
    for (long i = 0; i < n; i++) {
        COPY16; /* { dg-missed "weft-licm: .*max-licm-queries" } */
    }
}
