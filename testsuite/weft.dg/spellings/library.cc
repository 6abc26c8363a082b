// SPDX-License-Identifier: GPL-3.0-or-later
// The lengths of rows as bounds, vector::at, and the references that std::min returns.
// { dg-do trial }
// { dg-weft "force disable=normalize" }
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include "trial.h"

using std::size_t;
using Row = std::vector<double>;
using Rows = std::vector<Row>;

__attribute__((noipa)) void by_size(Rows &c, const Rows &a, const Rows &b)
{
    for (size_t i = 0; i < c.size(); i++)
        for (size_t j = 0; j < c[i].size(); j++)
            for (size_t k = 0; k < a[i].size(); k++)
                c[i][j] = std::min(c[i][j], a[i][k] + b[k][j]);
}

__attribute__((noipa)) void by_range(Rows &c, const Rows &a, const Rows &b)
{
    size_t i = 0;
    for (const Row &row : a) {
        size_t k = 0;
        for (double factor : row)
            c[i][0] += factor * b[k++][0];
        i++;
    }
}

__attribute__((noipa)) void checked(size_t n, size_t m, Row &y, const Row &a)
{
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < n; i++)
            y.at(j) += a.at(i * m + j);
}

static Rows matrix(size_t rows, size_t columns)
{
    Rows result(rows, Row(columns));
    for (Row &row : result)
        fill_doubles(row.data(), long(columns));
    return result;
}

static void call(void (*kernel)(Rows &, const Rows &, const Rows &), version expected, Rows c,
                 const Rows &a, const Rows &b)
{
    watch_versions();
    kernel(c, a, b);
    expect_version("rows", expected);
    for (const Row &row : c)
        print_doubles("row", row.data(), long(row.size()));
}

static void call_checked(version expected, size_t elements)
{
    Row y(40), a = matrix(1, elements)[0];
    watch_versions();
    try {
        checked(30, 40, y, a);
    } catch (const std::out_of_range &error) {
        std::puts(error.what());
    }
    expect_version("checked", expected);
    print_doubles("checked", y.data(), 40);
}

int main()
{
    Rows a = matrix(41, 37), b = matrix(37, 43), c = matrix(41, 43), jagged = a;
    jagged.back().pop_back();
    for (auto kernel : {by_size, by_range}) {
        call(kernel, NEW_VERSION, c, a, b);
        call(kernel, ORIGINAL, c, jagged, b);
        call(kernel, EITHER_VERSION, {}, {}, {});
    }
    call_checked(NEW_VERSION, 1200);
    call_checked(ORIGINAL, 1199);
}
