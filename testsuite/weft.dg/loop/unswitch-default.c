/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The default set unswitches on a switch, and leaves an if to GCC. */

void on_switch(int n, float *restrict a, const float *restrict b, int mode)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" "" { target x86_64 } } */
        switch (mode) { /* { dg-optimized "weft-unswitch: .*4 versions" } */
        case 0:
            a[i] += b[i];
            break;
        case 1:
            a[i] -= b[i];
            break;
        case 2:
            a[i] *= b[i];
            break;
        default:
            a[i] = b[i] + 1;
        }
}

void on_if(int n, float *restrict a, const float *restrict b, int mode)
{
    for (int i = 0; i < n; i++)
        if (mode) /* { dg-bogus "weft-unswitch" } */
            a[i] += b[i];
        else
            a[i] *= b[i];
}

#define CASE(k)                \
    case k:                    \
        a[i] = a[i] * (k) + 1; \
        break;
#define CASE4(k) CASE(k) CASE(k + 1) CASE(k + 2) CASE(k + 3)

void many_cases(int n, int *a, int mode)
{
    for (int i = 0; i < n; i++)
        switch (mode) { /* { dg-missed "weft-unswitch: .*exceed max-unswitch-versions" } */
            CASE4(2);
            CASE4(6);
            CASE4(10);
            CASE4(14);
            CASE4(18);
        }
}
