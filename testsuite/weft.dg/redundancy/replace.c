/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What programs rely on GCC's own passes for still happens when Weft's stand in for them. */
/* { dg-do run } */
/* { dg-options "-O2 -Wall -Wextra" } */
/* { dg-weft "passes=redundancy replace" } */
/* { dg-variant "-O1" } */
#include <stdio.h>

#define KEEP __attribute__((noipa))

void never_defined(void) __attribute__((error("not folded")));

static inline __attribute__((always_inline)) int immediate(const int *value)
{
    if (!__builtin_constant_p(*value))
        never_defined();
    __asm__ volatile(""
                     :
                     : "i"(*value));
    return *value;
}

KEEP int through_memory(void)
{
    int slot = 3;
    int *place = &slot;
    *place += 4;
    return immediate(place);
}

KEEP size_t object_size(void)
{
    static char buffer[24];
    int skipped = 2;
    size_t size = __builtin_object_size(buffer + skipped * 4, 0);
    if (size != 16)
        never_defined();
    return size;
}

KEEP void aligned(char *pointer)
{
    char *promised = __builtin_assume_aligned(pointer, 32);
    if ((size_t)(promised + 64) % 32 != 0)
        never_defined();
}

/* GCC's warning would see the way round the assignment, if its constant were not propagated. */
KEEP int set_in_loop(int count)
{
    int flag;
    for (int i = 0; i < count; i++)
        if (printf("%d\n", i) > 0)
            flag = 5;
    return flag; /* NOLINT(clang-analyzer-core.uninitialized.UndefReturn) */
}

int main(void)
{
    static _Alignas(32) char block[128];
    aligned(block);
    printf("%d %zu %d\n", through_memory(), object_size(), set_in_loop(2));
    return 0;
}
/* { dg-final { scan-tree-dump-not "slot" "optimized" } } */
