// SPDX-License-Identifier: GPL-3.0-or-later
// Remarks name a container, not its members.
#include <vector>

using std::size_t;

struct Layer {
    int id; // GCC forgets the name of a member at offset zero
    std::vector<double> weights;
    void gather(size_t n, std::vector<double> &out, const std::vector<int> &index) const;
};

void Layer::gather(size_t n, std::vector<double> &out, const std::vector<int> &index) const
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            out[j * n + i] += weights[index[j]]; // { dg-missed "subscript of 'weights' " }
}

void bytes(std::vector<std::vector<char>> &rows, size_t n)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < rows[i].size(); j++)
            rows[i][j]++; // { dg-missed {store to 'rows' may change 'rows\[\].size\(\)'} }
}

void every_other(const std::vector<std::vector<double>> &rows, size_t n, size_t step, double *y)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < rows[i * step].size(); j++) // { dg-missed "for all rows" }
            y[j] += double(i);
}

double live_after_checks(const std::vector<double> &a, double *sums, size_t n)
{
    double total = 0;
    try {
        for (size_t i = 0; i < n; i++) // { dg-missed "'total' is used after a nest whose checks" }
            for (size_t j = 0; j < n; j++)
                total += sums[j] += a.at(j * n + i);
    } catch (...) {
        sums[0] = 0;
    }
    return total;
}
