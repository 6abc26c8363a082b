/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the model has no words for. */
#include <stdlib.h>

#define EACH(n)                   \
    for (int i = 0; i < (n); i++) \
        for (int j = 0; j < (n); j++)

double weight(int i);
typedef double pair __attribute__((vector_size(16)));
struct flags {
    unsigned low : 8, high : 8;
};
struct padded {
    char tag;
    double values[40];
};

void call(int n, double a[n][n])
{
    EACH(n)
    a[j][i] = weight(i); /* { dg-missed "call of 'weight'.*inlined" } */
}

void library_call(int n, double a[n][n])
{
    EACH(n)
    a[j][i] = (double)random(); /* { dg-missed "call of 'random'.*move it out" } */
}

void indirect_call(int n, double a[n][n], double (*f)(int))
{
    EACH(n)
    a[j][i] = f(i); /* { dg-missed "call through a pointer" } */
}

void vectors(int n, pair a[n][n])
{
    EACH(n)
    a[j][i] *= 2; /* { dg-missed "'a' is no plain number" } */
}

void bit_fields(int n, struct flags a[n][n])
{
    EACH(n)
    a[j][i].high++; /* { dg-missed "bit-field" } */
}

void large_copy(int n, struct padded b[n][n], struct padded a[n][n])
{
    EACH(n)
    b[j][i] = a[i][j]; /* { dg-missed "copied or cleared in 'b'" } */
}

#define CASE(x)               \
    case x:                   \
        a[j][i] *= (x) + 2.5; \
        break;

void large_switch(int n, double a[n][n], const int *kinds)
{
    EACH(n)
    switch (kinds[j]) { /* { dg-missed "switch on 'kinds' has too many cases" } */
        CASE(0);
        CASE(1);
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
        CASE(7);
        CASE(8);
        CASE(9);
        CASE(10);
    }
}

void computed_goto(int n, double a[n][n], int which)
{
    static const void *const labels[] = {&&twice, &&once};
    EACH(n)
    {
        goto *labels[which];
    twice:
        a[j][i] *= 2;
    once:
        a[j][i] += 1;
    }
}
/* { dg-missed "computed goto" "" { target *-*-* } 0 } */
