/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exception edges and abnormal ones take no insertions, and nothing that can throw moves. */
/* { dg-do run } */
/* { dg-options "-O2 -g" } */
/* { dg-weft "passes=pre,hoist,sink force" } */
/* { dg-variant "-fnon-call-exceptions -ftrapv -frounding-math" } */
#include <csetjmp>
#include <cstdio>

#define TEST __attribute__((noipa))

int seen;
std::jmp_buf again;

TEST void throw_if(int c)
{
    if (c)
        throw c;
}

TEST void jump_if(int c)
{
    if (c)
        std::longjmp(again, 1);
}

TEST unsigned into_a_handler(int c, unsigned a, unsigned b)
{
    try {
        throw_if(c == 1);
        seen = a * b;
        throw_if(c == 2);
    } catch (int) {
        return a * b + 1; /* { dg-bogus "redundant" } */
    }
    return 0;
}

TEST unsigned after_a_handler(int c, unsigned a, unsigned b)
{
    try {
        throw_if(c);
    } catch (int) {
        seen = a * b;
    }
    return a * b; /* { dg-optimized "partially redundant" } */
}

TEST void seen_by_the_caller(int c, int *p)
{
    *p = 1;
    if (c)
        throw_if(c - 1);
    *p = 2;
}

TEST int after_a_jump(int c, int a, int b)
{
    if (setjmp(again) == 0) {
        seen = a * b;
        jump_if(c);
        seen = 0;
    }
    return a * b + seen;
}

TEST int computed_jump(int c, int a, int b)
{
    static void *const targets[] = {&&first, &&second, &&third};
    goto *targets[c];
first:
    seen = a * b;
    a++;
second:
    seen += a * b;
third:
    return a * b;
}

/* Were the test split between the paths, one would reach an operand that is no constant. */
TEST void constant_on_one_path(int c, int x)
{
    if (c) {
        seen++;
        x = 4;
    }
    if (__builtin_constant_p(x))
        asm(""
            :
            : "i"(x));
}

int main()
{
    for (int c = 0; c < 3; c++) {
        int cell = 0;
        try {
            seen_by_the_caller(c, &cell);
        } catch (int) {
        }
        std::printf("%u %u %d\n", into_a_handler(c, 3, 4), after_a_handler(c, 5, 6), cell);
        std::printf("%d\n", after_a_jump(c, 7, 8));
        std::printf("%d\n", computed_jump(c, 2, 9));
        constant_on_one_path(c, c);
    }
}
