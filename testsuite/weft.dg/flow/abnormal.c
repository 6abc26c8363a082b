/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edges that cannot be redirected, and a function past the budget. */
/* { dg-do run } */
/* { dg-weft "passes=normalize force normalize-max-blocks=9" } */
#include <setjmp.h>
#include <stdio.h>

static jmp_buf back;

__attribute__((noipa)) int interpret(const unsigned char *code)
{
    static void *const operations[] = {&&add, &&twice, &&stop};
    int value = 0;
    goto *operations[*code++];
add: /* { dg-missed "has a computed goto, .* cannot be redirected" "" { target *-*-* } 0 } */
    value += 3;
    goto *operations[*code++];
twice:
    value *= 2;
    goto *operations[*code++];
stop:
    return value;
}

__attribute__((noipa)) static void fail_below(int round, int limit)
{
    if (round < limit)
        longjmp(back, 1);
}

__attribute__((noipa)) int retry(int limit)
{
    volatile int round = 0;
    setjmp(back);
    fail_below(++round, limit);
    return round;
}

__attribute__((noipa)) void many(int x) /* { dg-missed "more than 9 blocks .normalize-max-blocks" } */
{
    while (x % 2 && printf("a") && x % 3 && printf("b") && x % 5 && printf("c") && x % 7)
        x += 2;
}

int main(void)
{
    printf("%d %d\n", interpret((const unsigned char[]){0, 1, 0, 1, 2}), retry(4));
    many(11);
    return 0;
}

/* { dg-final { scan-weft-dump-not {selector} } } */
