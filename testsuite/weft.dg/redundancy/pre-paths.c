/* SPDX-License-Identifier: GPL-3.0-or-later */
/* No path gets longer, and the best are found.  The compiler takes `costly` for a const function,
   but it counts its calls.  GCC's own PRE is on only in the build without Weft. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-loop-im -fno-code-hoisting" } */
/* { dg-weft "passes=none enable=pre,hoist,sink replace -DWITH_WEFT" } */
#include <assert.h>

#define TEST __attribute__((noipa))

int costly(int x) __attribute__((const));
int counted(int x) __asm__("costly");
static int calls, written, sum;

TEST int counted(int x)
{
    calls++;
    return 3 * x + 1;
}

#define USE(x) (written++, sum = 5 * sum % 1009 + costly(x))

/* A cycle with two entries, in which every turn needs the value. */
TEST void irreducible(unsigned way, int x)
{
    if (way & 1)
        goto second;
first:
    USE(x);
    if ((way >>= 1) == 0)
        return;
second:
    USE(x);
    if ((way >>= 1) != 0)
        goto first;
}

/* The operand changes on some turns, and only then is the value computed again. */
TEST void sometimes_changed(unsigned way, int x)
{
    for (int turn = 0; USE(x), turn < 8; turn++)
        if (way >> turn & 1)
            x ^= sum;
}

TEST void tangle(unsigned way, int x, int y)
{
    if (way & 1)
        USE(x);
    if (way & 2)
        goto inside;
    do {
        if (way & 4)
            x = y;
        else
            USE(y);
    inside:
        if (way & 8)
            USE(x);
    } while ((way >>= 2) > 3);
    if (way & 1)
        USE(y);
}

TEST int calls_made(void)
{
    int made = calls;
    assert(made <= written);
    calls = written = 0;
    return made;
}

int main(void)
{
    for (unsigned way = 0; way < 256; way++) {
        irreducible(way, 7);
        int in_cycle = calls_made(); /* NOLINT(clang-analyzer-deadcode.DeadStores) */
        sometimes_changed(way, 7);
        int in_loop = calls_made(); /* NOLINT(clang-analyzer-deadcode.DeadStores) */
        tangle(way, 7, 8);
        calls_made();
/* These counts are for the shape in which GCC 12 hands the cycles over. */
#if defined WITH_WEFT && __GNUC__ >= 12
        assert(in_cycle == 1 && in_loop == 1 + __builtin_popcount(way));
#endif
    }
    __builtin_printf("%d\n", sum);
}
