// SPDX-License-Identifier: GPL-3.0-or-later
// C++: a class over std::vector, whose pointers and sizes are loaded inside the loops.
// { dg-do trial }
#include <cstddef>
#include <vector>

#include "trial.h"

struct Matrix {
    std::size_t rows, columns;
    std::vector<double> values;

    Matrix(std::size_t rows, std::size_t columns)
        : rows(rows), columns(columns), values(rows * columns)
    {
        fill_doubles(values.data(), long(values.size()));
    }

    double &operator()(std::size_t i, std::size_t j)
    {
        return values[i * columns + j];
    }
};

__attribute__((noipa)) void multiply(Matrix &c, Matrix &a, Matrix &b)
{
    for (std::size_t i = 0; i < c.rows; i++)
        for (std::size_t j = 0; j < c.columns; j++) // { dg-optimized "weft-jam" }
            for (std::size_t k = 0; k < a.columns; k++)
                c(i, j) += a(i, k) * b(k, j);
}

static void call(const char *name, version expected, Matrix &c, Matrix &a, Matrix &b)
{
    watch_versions();
    multiply(c, a, b);
    expect_version(name, expected);
    print_doubles(name, c.values.data(), long(c.values.size()));
}

int main()
{
    Matrix c(101, 103), a(101, 101), b(101, 103), flat(101, 0), thin(0, 103);
    call("distinct", NEW_VERSION, c, a, b);
    call("in place", ORIGINAL, c, a, c);
    call("empty", EITHER_VERSION, c, flat, thin);
}
