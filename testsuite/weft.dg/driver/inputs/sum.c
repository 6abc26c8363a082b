/* SPDX-License-Identifier: GPL-3.0-or-later */
int sum(const int *values, int count)
{
    int total = 0;
    for (int i = 0; i < count; i++)
        total += values[i];
    return total;
}
