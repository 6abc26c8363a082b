/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A handler sees the stores of the iterations before the throw, in every form of the loop. */
/* { dg-do run } */
/* { dg-weft "passes=invert,licm,unswitch,unroll replace force" } */
/* { dg-variant "-fnon-call-exceptions" } */
#include <cstdio>

static int count;

__attribute__((noipa, const)) static int checked(int value)
{
    if (value == 5)
        throw value;
    return value;
}

__attribute__((noipa)) static int run(int n, int x, int y, bool doubles)
{
    int sum = 0;
    try {
        for (int i = 0; i < n; i++) {
            count++; /* { dg-missed "weft-licm: left the store to count.*exception" } */
            sum += checked(y - i + 5);
            sum += x / y; /* { dg-bogus "weft-licm: moved" } */
            if (doubles) /* { dg-optimized "weft-unswitch" } */
                sum += checked(i + 9);
        }
    } catch (int) {
        return -sum;
    }
    return sum;
}

int main()
{
    for (int y = 0; y < 12; y++) {
        int result = run(9, 100, y, y & 1);
        std::printf("%d %d\n", result, count);
    }
}
