/* SPDX-License-Identifier: GPL-3.0-or-later */
int table[8];

int chain(int *cell, unsigned n, int a)
{
    int square = a * a;
    *cell = 4;
    unsigned index = (n * *cell + 1) % 2;
    table[1] = 0;
    return table[index] ? square : 1;
}
