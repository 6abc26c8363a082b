/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kernel's loops: a textbook nest whose subscripts, arrays and bounds are mutated. */
#include "spelling.h"

#include <stdio.h>

/* A piece of text that is small enough to pass by value. */
struct text {
    char chars[64];
};

static const char *line_end(const struct writer *writer)
{
    return writer->fortran ? "" : ";";
}

static struct text subscript(struct writer *writer, char counter)
{
    struct text text;
    int offset = rng_percent(&writer->rng, 12) ? rng_between(&writer->rng, -1, 1) : 0;
    (void)snprintf(text.chars, sizeof text.chars, "%c%+d", counter, offset);
    return text;
}

/* PLACE is the matrix and its two counters, such as "aik". */
static struct text element_at(struct writer *writer, const char *place, int row, int column)
{
    struct text text;
    bool swaps = rng_percent(&writer->rng, 10);
    int matrix = rng_percent(&writer->rng, 6) ? 'a' + rng_below(&writer->rng, 3) : place[0];
    struct text first = subscript(writer, place[1 + swaps]);
    struct text second = subscript(writer, place[2 - swaps]);
    if (writer->fortran)
        (void)snprintf(text.chars, sizeof text.chars, "%c(%.8s%+d, %.8s%+d)", matrix, second.chars,
                       column, first.chars, row);
    else
        (void)snprintf(text.chars, sizeof text.chars, "%s(%c, %.8s%+d, %.8s%+d)",
                       rng_percent(&writer->rng, 4) ? "CLAMPED" : "AT", matrix, first.chars, row,
                       second.chars, column);
    return text;
}

/* Prints "TARGET = PATTERN", in which each "@aik" is an element, and "^", "v", "<" or ">" after it
   moves it by one.  "=" is the target itself. */
static void assign(struct writer *writer, const char *target, const char *pattern)
{
    struct text stored = {"s"};
    if (target[1])
        stored = element_at(writer, target, 0, 0);
    printf("%*s%s = ", 2 * writer->depth + 2, "", stored.chars);
    for (const char *at = pattern; *at; at++) {
        if (*at != '@') {
            printf("%s", *at == '=' ? stored.chars : (char[]){*at, 0});
            continue;
        }
        int row = (at[4] == 'v') - (at[4] == '^'), column = (at[4] == '>') - (at[4] == '<');
        printf("%s%s", element_at(writer, at + 1, row, column).chars,
               writer->fortran ? " &\n" : "");
        at += 3 + (row || column);
    }
    printf("%s%s\n", writer->fortran ? " + 0" : "", line_end(writer));
}

/* With an OUTER counter, the loop is sometimes triangular. */
static void open_loop(struct writer *writer, char counter, char outer)
{
    int form = rng_below(&writer->rng, outer ? 12 : 10);
    const char triangle[] = {outer, 0};
    const char *first = form == 10 ? triangle : "0", *end = form == 11        ? triangle
                                                            : writer->fortran ? "n"
                                                                              : "SIZE";
    printf("%*s", 2 * writer->depth++ + 2, "");
    if (writer->fortran)
        printf(form == 0 ? "do %1$c = %3$s - 1, %2$s, -1\n" : "do %1$c = %2$s, %3$s - 1\n", counter,
               first, end);
    else
        printf(form == 0 ? "for (int %1$c = %3$s - 1; %1$c >= %2$s; %1$c--) {\n"
                         : "for (int %1$c = %2$s; %1$c < %3$s; %1$c++) {\n",
               counter, first, end);
}

static void open_time_loop(struct writer *writer)
{
    writer->depth++;
    puts(writer->fortran ? "  do t = 1, steps" : "  for (int t = 0; t < steps; t++) {");
}

static void close_loops(struct writer *writer, int count)
{
    while (count-- > 0)
        printf("%*s%s\n", 2 * writer->depth--, "", writer->fortran ? "end do" : "}");
}

static void sweep(struct writer *writer, const char *target, const char *pattern)
{
    open_loop(writer, 'i', 0);
    open_loop(writer, 'j', 'i');
    assign(writer, target, pattern);
    close_loops(writer, 2);
}

static void product(struct writer *writer)
{
    bool has_scalar = rng_percent(&writer->rng, 50);
    open_loop(writer, 'i', 0);
    open_loop(writer, 'j', 'i');
    if (has_scalar)
        assign(writer, "s", rng_percent(&writer->rng, 50) ? "0" : "@cij");
    open_loop(writer, 'k', rng_percent(&writer->rng, 50) ? 'i' : 'j');
    assign(writer, has_scalar ? "s" : "cij", "= - @aik * @bkj");
    close_loops(writer, 1);
    if (has_scalar)
        assign(writer, "cij", rng_percent(&writer->rng, 50) ? "s" : "s * HALF + =");
    close_loops(writer, 2);
}

static void stencil(struct writer *writer)
{
    int form = rng_below(&writer->rng, 4);
    open_time_loop(writer);
    sweep(writer, form == 0 ? "aij" : "bij",
          "HALF * (HALF * (@aij^ + @aij<) + HALF * (@aij> + @aijv))");
    if (form == 1 && writer->can_swap)
        puts("    SWAP(a, b);");
    else if (form == 2 && writer->fortran)
        puts("    a(0:n - 1, 0:n - 1) = b(0:n - 1, 0:n - 1)");
    else if (form != 0)
        sweep(writer, "aij", rng_percent(&writer->rng, 50) ? "@bij" : "HALF * (@bij^ + @bijv)");
    close_loops(writer, 1);
}

static void chain(struct writer *writer)
{
    sweep(writer, "bij", "@aij * @aij - =");
    if (writer->fortran && rng_percent(&writer->rng, 50))
        puts("  do concurrent (i = 0:n - 1, j = 0:n - 1)\n    c(j, i) = c(j, i) + b(j, i + 1)\n  "
             "end do");
    else
        sweep(writer, "cij", "= + @bij * @aji");
}

static void column_sums(struct writer *writer)
{
    open_loop(writer, 'j', 0);
    assign(writer, "s", "0");
    open_loop(writer, 'i', 'j');
    assign(writer, "s", "s + @aij * @bij");
    close_loops(writer, 1);
    assign(writer, "cjj", "s");
    close_loops(writer, 1);
}

void write_body(struct writer *writer)
{
    static void (*const shapes[])(struct writer *) = {product, product, stencil,
                                                      stencil, chain,   column_sums};
    RNG_PICK(&writer->rng, shapes)(writer);
}
