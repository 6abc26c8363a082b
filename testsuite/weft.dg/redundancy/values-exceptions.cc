/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a handler sees: no result of the call that threw, and every store before it. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-dse" } */
/* { dg-weft "passes=sccp,copyprop,gvn,dce replace" } */
/* { dg-variant "-fnon-call-exceptions gvn-method=partition" } */
#include <cstdio>
#include <initializer_list>

#define KEEP __attribute__((noipa))

int progress;

KEEP __attribute__((const)) int checked(int value)
{
    if (value < 0)
        throw value;
    return value * 2;
}

KEEP int retried(int value)
{
    try {
        return checked(value);
    } catch (int) {
        return checked(value) + 1; /* { dg-bogus "weft-gvn" } */
    }
}

KEEP int staged(int value)
{
    progress = 1; /* { dg-bogus "weft-dce" } */
    int result = checked(value);
    progress = 2;
    return result;
}

KEEP void unused_object()
{
    int *cell = new int; /* { dg-optimized "weft-dce: removed an allocation" } */
    delete cell;
}

int main()
{
    unused_object();
    for (int (*attempt)(int) : {retried, staged})
        for (int value : {1, -1})
            try {
                std::printf("%d\n", attempt(value));
            } catch (int) {
                std::printf("thrown at %d\n", progress);
            }
    return 0;
}
