/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A vector of vectors. */
#include "spelling.h"

#include <vector>

using std::size_t;
using Rows = std::vector<std::vector<double>>;

void multiply(const Rows &a, const Rows &b, Rows &c)
{
    for (size_t i = 0; i < c.size(); i++)
        for (size_t j = 0; j < c[0].size(); j++)
            for (size_t k = 0; k < b.size(); k++)
                c[i][j] += a[i][k] * b[k][j];
}

void convolve(const Rows &in, const Rows &w, Rows &out)
{
    for (size_t i = 0; i < out.size(); i++)
        for (size_t j = 0; j < out[0].size(); j++)
            for (size_t p = 0; p < w.size(); p++)
                for (size_t q = 0; q < w[0].size(); q++)
                    out[i][j] += in[i + p][j + q] * w[p][q];
}

void relax(int steps, Rows &u, Rows &v)
{
    for (int t = 0; t < steps; t++) {
        for (size_t i = 1; i < u.size() - 1; i++)
            for (size_t j = 1; j < u[0].size() - 1; j++)
                v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
        for (size_t i = 1; i < u.size() - 1; i++)
            for (size_t j = 1; j < u[0].size() - 1; j++)
                u[i][j] = v[i][j];
    }
}

void run(const task *task)
{
    Rows m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x].assign(task->side[x], std::vector<double>(task->side[x]));
    EACH_CELL(task, m[x][i][j] = *cell);
    TIME_WITH_OBJECTS(task, m);
    EACH_CELL(task, *cell = m[x][i][j]);
}
