/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O3 -fno-devirtualize-speculatively" } */
/* { dg-variant "-flto" } */
#include <cstdio>

struct filter {
    virtual double apply(double x) const
    {
        return 2 * x;
    }
};

struct clipping : filter {
    double apply(double x) const override
    {
        if (x > 90)
            throw x;
        return x + 1;
    }
};

__attribute__((noipa)) void run(const filter &f, double *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i] = f.apply(a[i]); /* { dg-optimized "called 'apply' directly, .* in a loop that ends" } */
}

int main()
{
    double a[100];
    for (int i = 0; i < 100; i++)
        a[i] = i;
    run(filter(), a, 100);
    try {
        run(clipping(), a, 100);
    } catch (double thrown) {
        a[99] = thrown;
    }
    for (double element : a)
        std::printf("%g\n", element);
}
