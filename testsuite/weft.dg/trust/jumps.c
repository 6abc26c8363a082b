/* SPDX-License-Identifier: GPL-3.0-or-later */
/* setjmp, computed goto, asm goto, and gotos into and out of a nest. */
/* { dg-do trial } */
/* { dg-weft "force" } */
#include <setjmp.h>

#include "trial.h"

static jmp_buf again;

__attribute__((noipa)) void repeat_if(int condition)
{
    if (condition)
        longjmp(again, 1);
}

void with_setjmp(int n, int m, double a[n][m])
{
    volatile int rounds = 0;
    setjmp(again);
    for (int j = 0; j < m; j++) /* { dg-missed "calls setjmp" "" { target *-*-* } 0 } */
        for (int i = 0; i < n; i++)
            a[i][j] += rounds;
    repeat_if(++rounds < 3);
}

void computed_inside(int n, int m, unsigned a[n][m])
{
    static const void *const steps[] = {&&even, &&odd};
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            goto *steps[a[i][j] & 1];
        odd:
            a[i][j] *= 3;
        even:
            a[i][j] += 1;
        }
}

/* An interpreter, one of whose operations is a nest with a value that leaves it. */
void computed_around(int n, int m, double *y, double a[n][m], double *result)
{
    static const void *const program[] = {&&sum, &&scale, &&sum, &&stop};
    const void *const *volatile next = program;
    double s = 0;
    goto **next++;
sum:
    for (int j = 0; j < m; j++) {
        s = 0;
        for (int i = 0; i < n; i++)
            s += a[i][j];
        y[j] += s;
    }
    goto **next++;
scale:
    *result *= s;
    goto **next++;
stop:
    *result += s;
}

void asm_goto(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            __asm__ goto(""
                         :
                         :
                         :
                         : skip);
            a[i][j] *= 3;
        skip:;
        }
}

void asm_goto_before(int n, int m, double a[n][m])
{
    __asm__ goto(""
                 :
                 :
                 :
                 : nest, done);
nest:
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            a[i][j] *= 3;
done:;
}

void into_the_middle(int n, int m, double a[n][m])
{
    int i = n / 2, j = m / 2;
    if (n > 0 && m > 0 && a[0][0] > 0)
        goto middle;
    for (j = 0; j < m; j++)
        for (i = 0; i < n; i++) {
            a[i][j] += 1;
        middle:
            a[i][j] *= 3;
        }
}

void out_of_both(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            if (a[i][j] > 0.99)
                return;
            a[i][j] *= 3;
        }
}

int main(void)
{
    TRY_ORIGINAL(with_setjmp, "double nm");
    TRY_ORIGINAL(computed_inside, "u32 nm");
    TRY_EITHER(computed_around, "double m const nm 1");
    TRY_ORIGINAL(asm_goto, "double nm");
    TRY(asm_goto_before, "double nm");
    TRY_EITHER(into_the_middle, "double nm");
    TRY_ORIGINAL(out_of_both, "double nm");
}
