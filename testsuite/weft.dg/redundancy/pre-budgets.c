/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Past a budget the code stays, and the pass names the parameter. */
/* { dg-options "-O2" } */
/* { dg-weft "passes=pre,sink force max-dataflow-size=0 max-motion-steps=6" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
int seen, flags[4];

int near(int c, int a, int b) /* { dg-missed "weft-pre: .*raise max-dataflow-size" } */
{
    if (c)
        seen = a * b;
    return a * b;
}

int far(int c, int a, int b) /* { dg-missed "weft-pre: .*raise max-motion-steps" } */
{
    if (c & 1)
        seen = a * b;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        if (c & 2 << i)
            flags[i] = 1;
    return a * b;
}

void store(int c, int *p) /* { dg-missed "weft-sink: .*raise max-dataflow-size" } */
{
    *p = 1;
    if (c)
        *p = seen;
}
