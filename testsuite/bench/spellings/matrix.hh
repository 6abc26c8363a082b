/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The matrix class that every C++ programmer has written. */
#ifndef BENCH_MATRIX_HH
#define BENCH_MATRIX_HH

#include <vector>

using std::size_t;

class Matrix
{
  public:
    Matrix(size_t rows, size_t cols) : rows_(rows), cols_(cols), cells_(rows * cols)
    {
    }
    size_t rows() const
    {
        return rows_;
    }
    size_t cols() const
    {
        return cols_;
    }
    double &operator()(size_t i, size_t j)
    {
        return cells_[i * cols_ + j];
    }
    double operator()(size_t i, size_t j) const
    {
        return cells_[i * cols_ + j];
    }

  private:
    size_t rows_, cols_;
    std::vector<double> cells_;
};

#endif
