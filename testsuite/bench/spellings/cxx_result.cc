/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Functions that construct their result; the time includes that. */
#include "matrix.hh"
#include "spelling.h"

Matrix multiply(const Matrix &a, const Matrix &b)
{
    Matrix c(a.rows(), b.cols());
    for (size_t i = 0; i < c.rows(); i++)
        for (size_t j = 0; j < c.cols(); j++)
            for (size_t k = 0; k < a.cols(); k++)
                c(i, j) += a(i, k) * b(k, j);
    return c;
}

Matrix convolve(const Matrix &in, const Matrix &w)
{
    Matrix out(in.rows() - w.rows() + 1, in.cols() - w.cols() + 1);
    for (size_t i = 0; i < out.rows(); i++)
        for (size_t j = 0; j < out.cols(); j++)
            for (size_t p = 0; p < w.rows(); p++)
                for (size_t q = 0; q < w.cols(); q++)
                    out(i, j) += in(i + p, j + q) * w(p, q);
    return out;
}

Matrix relax(int steps, Matrix &u)
{
    Matrix v(u.rows(), u.cols());
    for (int t = 0; t < steps; t++) {
        for (size_t i = 1; i < u.rows() - 1; i++)
            for (size_t j = 1; j < u.cols() - 1; j++)
                v(i, j) = 0.25 * (u(i - 1, j) + u(i + 1, j) + u(i, j - 1) + u(i, j + 1));
        for (size_t i = 1; i < u.rows() - 1; i++)
            for (size_t j = 1; j < u.cols() - 1; j++)
                u(i, j) = v(i, j);
    }
    return v;
}

void run(const task *task)
{
    std::vector<Matrix> m;
    for (int side : task->side)
        m.emplace_back(side, side);
    EACH_CELL(task, m[x](i, j) = *cell);
    TIME(task, m[2] = multiply(m[0], m[1]), m[2] = convolve(m[0], m[1]),
         m[1] = relax(task->m, m[0]));
    EACH_CELL(task, *cell = m[x](i, j));
}
