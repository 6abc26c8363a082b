// SPDX-License-Identifier: GPL-3.0-or-later
// An exception leaves the arrays as the source's order would, and the destructors run.
// { dg-do trial }
// { dg-weft "force" }
// { dg-variant "-fnon-call-exceptions" }
#include <stdexcept>
#include <vector>

#include "trial.h"

struct Stamp {
    double *place;

    ~Stamp()
    {
        *place += 1;
    }
};

void thrown_inside(int n, int m, double *a, double *stamp)
{
    try {
        Stamp guard{stamp};
        for (int j = 0; j < m; j++)
            for (int i = 0; i < n; i++) {
                if (a[i * m + j] > 0.99)
                    throw i * 100 + j;
                a[i * m + j] /= 3;
            }
    } catch (int where) {
        *stamp *= where;
    }
}

void checked_access(int n, int m, double *a)
{
    std::vector<double> weights(n * m / 2, 3);
    try {
        for (int j = 0; j < m; j++)
            for (int i = 0; i < n; i++)
                a[i * m + j] *= weights.at(j * n + i);
    } catch (const std::out_of_range &) {
        a[0] = 0;
    }
}

__attribute__((noipa)) void check(double sum)
{
    if (sum > 0)
        throw std::runtime_error("positive");
}

// The handler reads a value that leaves the nest.
void thrown_afterward(int n, int m, double *y, const double *a, double *stamp)
{
    double s = 0;
    try {
        Stamp guard{stamp};
        for (int j = 0; j < m; j++) {
            s = 0;
            for (int i = 0; i < n; i++)
                s += a[i * m + j];
            y[j] = s;
        }
        check(s);
    } catch (const std::runtime_error &) {
        *stamp *= s;
    }
}

int main()
{
    TRY_ORIGINAL(thrown_inside, "double nm 1");
    TRY_ORIGINAL(checked_access, "double nm");
    TRY_EITHER(thrown_afterward, "double m const nm 1");
}
