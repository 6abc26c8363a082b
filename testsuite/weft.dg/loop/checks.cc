// SPDX-License-Identifier: GPL-3.0-or-later
// vector::at, the library's assertions and push_back, with the default passes.
// { dg-do run }
// { dg-weft "-std=c++20 -D_GLIBCXX_ASSERTIONS" }
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#define KERNEL __attribute__((noipa))

using Bytes = std::vector<unsigned char>;

KERNEL void add(Bytes &a, const Bytes &b, int n)
{
    for (int i = 0; i < n; i++) // { dg-optimized "weft-promote" }
        a.at(i) += b.at(i);
    // { dg-optimized "took 2 checks" "" { target *-*-* } .-2 }
    // { dg-optimized "loop vectorized" "" { target x86_64 } .-3 }
}

// A short string keeps its characters inside itself.
KERNEL void append(std::string &text, const Bytes &more)
{
    for (unsigned char byte : more) // { dg-optimized "weft-promote" }
        text.push_back(static_cast<char>(byte + 'a'));
}

struct Filter {
    std::vector<int> in, out;

    KERNEL void smooth(std::size_t n)
    {
        for (std::size_t i = 1; i < n; i++) // { dg-optimized "took 3 checks" }
            out.at(i) = in.at(i - 1) + in.at(i + 1);
    }

    KERNEL void scale()
    {
        for (std::size_t i = 0; i < out.size(); i++) // { dg-optimized "weft-checks: took" }
            in[i] = 3 * out[i];
    }

    KERNEL void extend(int n)
    {
        for (int i = 0; i < n; i++) // { dg-optimized "weft-checks: took" }
            out.push_back(i);
    }
};

template <typename Action>
static void attempt(Action action)
{
    try {
        action();
    } catch (const std::out_of_range &error) {
        std::puts(error.what());
    }
}

template <typename Vector>
static void print(const Vector &items)
{
    unsigned hash = 0;
    for (unsigned item : items)
        hash = hash * 31 + item;
    std::printf("%zu %u\n", items.size(), hash);
}

int main()
{
    for (int n = 0; n < 44; n++) {
        Bytes a(40 + n % 2, 1), b(41 - n % 3, 2);
        attempt([&] { add(a, b, n); });
        print(a);
        std::string text;
        text.reserve(n / 2 * 3);
        append(text, Bytes(n, 1));
        std::puts(text.c_str());
        Filter filter{std::vector<int>(41, n), std::vector<int>(40)};
        attempt([&] { filter.smooth(n); });
        filter.scale();
        filter.out.reserve(70);
        filter.extend(n);
        print(filter.in);
        print(filter.out);
    }
}
