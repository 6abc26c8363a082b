/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the failed guard GCC learns that the length is huge, and would warn of the fallback. */
/* { dg-options "-O3 -Wall -Werror" } */
#include <stddef.h>

struct printer {
    char buffer[256];
    size_t length;
    char last;
    long flushes;
    void (*flush)(const char *, size_t);
};

static void put(struct printer *printer, char letter)
{
    if (printer->length == sizeof printer->buffer - 1) {
        printer->buffer[printer->length] = 0;
        printer->flush(printer->buffer, printer->length);
        printer->length = 0;
        printer->flushes++;
    }
    printer->buffer[printer->length++] = letter;
    printer->last = letter;
}

void put_six(struct printer *printer, const char *text)
{
    for (size_t i = 0; i < 6; i++) /* { dg-optimized "weft-promote" } */
        put(printer, text[i]);
}
