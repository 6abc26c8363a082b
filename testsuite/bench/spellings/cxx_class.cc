/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A matrix class with operator(). */
#include "matrix.hh"
#include "spelling.h"

void multiply(const Matrix &a, const Matrix &b, Matrix &c)
{
    for (size_t i = 0; i < c.rows(); i++)
        for (size_t j = 0; j < c.cols(); j++)
            for (size_t k = 0; k < a.cols(); k++)
                c(i, j) += a(i, k) * b(k, j);
}

void convolve(const Matrix &in, const Matrix &w, Matrix &out)
{
    for (size_t i = 0; i < out.rows(); i++)
        for (size_t j = 0; j < out.cols(); j++)
            for (size_t p = 0; p < w.rows(); p++)
                for (size_t q = 0; q < w.cols(); q++)
                    out(i, j) += in(i + p, j + q) * w(p, q);
}

void relax(int steps, Matrix &u, Matrix &v)
{
    for (int t = 0; t < steps; t++) {
        for (size_t i = 1; i < u.rows() - 1; i++)
            for (size_t j = 1; j < u.cols() - 1; j++)
                v(i, j) = 0.25 * (u(i - 1, j) + u(i + 1, j) + u(i, j - 1) + u(i, j + 1));
        for (size_t i = 1; i < u.rows() - 1; i++)
            for (size_t j = 1; j < u.cols() - 1; j++)
                u(i, j) = v(i, j);
    }
}

void run(const task *task)
{
    std::vector<Matrix> m;
    for (int side : task->side)
        m.emplace_back(side, side);
    EACH_CELL(task, m[x](i, j) = *cell);
    TIME_WITH_OBJECTS(task, m);
    EACH_CELL(task, *cell = m[x](i, j));
}
