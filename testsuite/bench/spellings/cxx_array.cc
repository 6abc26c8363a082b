/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Nested std::array, whose sizes are constants. */
#include "spelling.h"

#include <array>

using std::size_t;
template <size_t N> using Square = std::array<std::array<double, N>, N>;
using Factor = Square<PRODUCT_N>;
using Input = Square<CONVOLUTION_N + TAPS - 1>;
using Output = Square<CONVOLUTION_N>;
using Grid = Square<STENCIL_N>;

void multiply(const Factor &a, const Factor &b, Factor &c)
{
    for (size_t i = 0; i < c.size(); i++)
        for (size_t j = 0; j < c.size(); j++)
            for (size_t k = 0; k < c.size(); k++)
                c[i][j] += a[i][k] * b[k][j];
}

void convolve(const Input &in, const Square<TAPS> &w, Output &out)
{
    for (size_t i = 0; i < out.size(); i++)
        for (size_t j = 0; j < out.size(); j++)
            for (size_t p = 0; p < w.size(); p++)
                for (size_t q = 0; q < w.size(); q++)
                    out[i][j] += in[i + p][j + q] * w[p][q];
}

void relax(int steps, Grid &u, Grid &v)
{
    for (int t = 0; t < steps; t++) {
        for (size_t i = 1; i < u.size() - 1; i++)
            for (size_t j = 1; j < u.size() - 1; j++)
                v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
        for (size_t i = 1; i < u.size() - 1; i++)
            for (size_t j = 1; j < u.size() - 1; j++)
                u[i][j] = v[i][j];
    }
}

template <typename Array> static Array &view(const task *task, int x)
{
    return *static_cast<Array *>(task->data[x]);
}

void run(const task *task)
{
    TIME(task, multiply(view<Factor>(task, 0), view<Factor>(task, 1), view<Factor>(task, 2)),
         convolve(view<Input>(task, 0), view<Square<TAPS>>(task, 1), view<Output>(task, 2)),
         relax(task->m, view<Grid>(task, 0), view<Grid>(task, 1)));
}
