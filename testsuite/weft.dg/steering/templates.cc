/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -std=c++17 -Wall -Wextra" } */
/* { dg-variant "-flto -g" } */
#include <cstdio>
#include <vector>

#include "../../../include/weft.h"

template <class T>
void add(int n, T *b, const T *a)
{
    WEFT_TILE(8, 16)
    for (int i = 0; i < n; i++) /* { dg-optimized "tiled loop i by 8" } */
        for (int j = 0; j < n; j++) /* { dg-optimized "tiled loop j by 16" } */
            b[i * n + j] += a[i * n + j];
}

template <class T>
struct grid {
    std::vector<T> cells;

    WEFT_SETTINGS("tile-size=12", "passes=tile force")
    void transpose(int n, T *b) const
    {
        const T *a = cells.data();
        for (int i = 0; i < n; i++) /* { dg-optimized "tiled loop i by 12" } */
            for (int j = 0; j < n; j++)
                b[i * n + j] = a[j * n + i];
    }
};

constexpr unsigned scramble(unsigned n)
{
    unsigned hash = 1;
    WEFT_UNROLL(4)
    for (unsigned i = 0; i < n; i++) /* { dg-optimized "unrolled the loop 4 times" } */
        hash = hash * hash + i;
    return hash;
}

static_assert(scramble(3) == 6);

template <class T>
__attribute__((noipa)) void run(int n)
{
    grid<T> a{std::vector<T>(n * n)};
    std::vector<T> b(n * n);
    auto number = [](std::vector<T> &cells) {
        T next = 1;
        WEFT_UNROLL(5)
        for (T &cell : cells) /* { dg-optimized "unrolled the loop 5 times" } */
            cell = next = next / 2 + 7;
    };
    number(a.cells);
    a.transpose(n, b.data());
    add(n, b.data(), a.cells.data());
    std::printf("%g %u\n", double(b[1] + b[n + 2]), scramble(n));
}

int main()
{
    run<float>(50);
    run<long>(37);
}
