/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rare blocks go to the end.  Exceptions, jump tables and the cold section survive a new order,
   and the stack still unwinds through scheduled prologues. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=layout replace" } */
/* { dg-variant "passes=schedule force -fnon-call-exceptions -g -fcompare-debug" } */
#include <cstdio>

__attribute__((noipa)) void rare_work(long value)
{
    if (value % 5 == 0)
        throw value;
}

__attribute__((noipa)) void usual_work(long)
{
}

__attribute__((noipa)) long choose(long value) /* { dg-optimized "weft-layout: moved" } */
{
    if (__builtin_expect(value % 3 == 0, 0))
        rare_work(value);
    else
        usual_work(value);
    return value * value;
}

/* { dg-final { scan-assembler {_Z6choosel:[^#]*?usual_work[^#]*?ret[^#]*?rare_work} } } */
/* { dg-final { scan-weft-dump {By chains: [\d.]+ jumps taken\n  block  frequency} } } */

__attribute__((noipa)) long dispatch(long value, long kept)
{
    try {
        switch (value % 7) {
        case 0:
            return choose(value) + kept;
        case 1:
            kept *= choose(value + 1);
            break;
        case 2:
            rare_work(value);
            break;
        case 3:
            return kept - choose(value * 3);
        case 4:
            usual_work(kept++);
            break;
        case 5:
            return choose(value) * choose(kept);
        }
    } catch (long thrown) {
        return thrown * kept;
    }
    return kept;
}

int main()
{
    for (long i = 0; i < 120; i++)
        std::printf("%ld\n", dispatch(i, i * 11 + 1));
}
