/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Elements of a packed struct have no alignment, and the bytes between them are not Weft's. */
/* { dg-do trial } */
/* { dg-weft "force" } */
#include "trial.h"

struct __attribute__((packed)) table {
    char tag;
    unsigned cells[];
};

struct __attribute__((packed)) record {
    char tag;
    unsigned value;
};

void after_a_byte(int n, int m, struct table *table)
{
    for (int j = 0; j < m; j++)
        for (int i = 1; i < n; i++)
            table->cells[(i - 1) * m + j] *= 3;
}

void between_bytes(int n, int m, struct record *records)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            records[i * m + j].value *= 3;
}

/* The same memory, as words and as bytes. */
void two_widths(int n, int m, unsigned *words)
{
    unsigned char *bytes = (unsigned char *)words;
    for (int j = 1; j < m; j++)
        for (int i = 0; i < n - 1; i++)
            words[i * m + j] += bytes[4 * ((i + 1) * m + j) - 1];
}

int main(void)
{
    TRY(after_a_byte, "u8 nm4");
    TRY(between_bytes, "u8 nm5");
    TRY_EITHER(two_widths, "u32 nm");
}
