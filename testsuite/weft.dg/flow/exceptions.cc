/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exception edges are exits like any other, and a copied call throws to the same handler. */
/* { dg-do run } */
/* { dg-weft "passes=normalize force" } */
/* { dg-variant "normalize-factor=boolean -fnon-call-exceptions -g" } */
#include <cstdio>

struct Noisy {
    int name;
    ~Noisy()
    {
        std::printf(" ~%d", name);
    }
};

__attribute__((noipa)) static int risky(int x)
{
    if (x % 11 == 0)
        throw x;
    if (x % 13 == 0)
        throw 0.5 * x;
    return x + 2;
}

__attribute__((noipa)) static int walk(int x, int n) /* { dg-optimized "removed the jumps" } */
{
    Noisy outer{n};
    try {
        if (n & 1)
            goto middle;
        do {
            try {
                Noisy inner{x};
                x = risky(x);
            } catch (double half) {
                x = static_cast<int>(half);
            }
        middle:
            x = risky(x + 1); /* { dg-optimized "a cycle with 2 entries" "" { target *-*-* } 0 } */
        } while (--n > 0);
    } catch (int thrown) {
        return -thrown;
    }
    return x;
}

int main()
{
    for (int x = 0; x < 200; x++)
        try {
            std::printf(" %d\n", walk(x, x % 7));
        } catch (double half) {
            std::printf(" %g\n", half);
        }
}

/* { dg-final { scan-weft-dump {that (throws|leads) to B} } } */
