/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Range-based for and iterators. */
#include "spelling.h"

#include <span>
#include <vector>

using Vector = std::vector<double>;

void multiply(int n, const Vector &a, const Vector &b, Vector &c)
{
    auto result = c.begin();
    for (auto row = a.begin(); row != a.end(); row += n)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            auto b_row = b.begin();
            for (double factor : std::span(row, n)) {
                sum += factor * b_row[j];
                b_row += n;
            }
            *result++ = sum;
        }
}

void convolve(int n, int m, const Vector &in, const Vector &w, Vector &out)
{
    int width = n + m - 1;
    for (int i = 0; i < n; i++) {
        auto corner = in.begin() + i * width;
        for (double &sum : std::span(out).subspan(i * n, n)) {
            for (int p = 0; p < m; p++) {
                auto pixel = corner + p * width;
                for (double weight : std::span(w).subspan(p * m, m))
                    sum += *pixel++ * weight;
            }
            ++corner;
        }
    }
}

void relax(int n, int steps, Vector &u, Vector &v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++) {
            auto from = u.cbegin() + i * n + 1;
            for (double &to : std::span(v).subspan(i * n + 1, n - 2)) {
                to = 0.25 * (from[-n] + from[n] + from[-1] + from[1]);
                ++from;
            }
        }
        for (int i = 1; i < n - 1; i++) {
            auto from = v.cbegin() + i * n + 1;
            for (double &to : std::span(u).subspan(i * n + 1, n - 2))
                to = *from++;
        }
    }
}

void run(const task *task)
{
    Vector m[MATRICES];
    EACH_CELL(task, m[x].push_back(*cell));
    TIME_WITH_SIZES(task, m);
    EACH_CELL(task, *cell = m[x][i * side + j]);
}
