/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loads and pure calls: what stores tell of them, and which stores come between. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-sra -fno-tree-dse" } */
/* { dg-weft "passes=gvn replace" } */
/* { dg-variant "gvn-method=dominator" } */
/* { dg-variant "gvn-method=partition -g -fcompare-debug" } */
#include <stdio.h>
#include <string.h>

#define KEEP __attribute__((noipa))

struct record {
    int a, b;
    unsigned low : 3, high : 5;
    char text[40];
};

KEEP int forwards(struct record *p, float *other, int x)
{
    p->a = x;
    p->b = 1;
    *other = 2;
    int seen = p->a; /* { dg-optimized "weft-gvn: seen has the value of x" } */
    return seen * 3;
}

KEEP int aliased(int *p, int *q)
{
    *p = 1;
    *q = 2;
    return *p; /* { dg-bogus "weft-gvn" } */
}

KEEP int through_copy(struct record *p, struct record *q, int x)
{
    p->b = x;
    struct record copy = *p;
    q->b = 0;
    int seen = copy.b; /* { dg-optimized "weft-gvn: seen has the value of x" } */
    return seen * 3;
}

KEEP int cleared(struct record *p)
{
    memset(p, 0, sizeof *p);
    p->low = 5;
    return p->high + p->text[7]; /* { dg-optimized "weft-gvn: the load is always 0" } */
}

KEEP int part_of_constant(int *p)
{
    *p = 0x41414141;
    return ((char *)p)[2]; /* { dg-optimized "weft-gvn: the load is always 65" } */
}

KEEP int partly_overwritten(int *p)
{
    *p = 0;
    ((char *)p)[1] = 1;
    return *p; /* { dg-bogus "weft-gvn" } */
}

KEEP int across_loop(struct record *p, float *out, int n)
{
    int before = p->a;
    for (int i = 0; i < n; i++)
        if (i & 1)
            out[i] = (float)i;
        else
            p->b += i;
    int after = p->a; /* { dg-optimized "weft-gvn: after has the value of before" } */
    return before * after;
}

/* p[1] is not p[0], but it is in the next iteration. */
KEEP int marching(int n)
{
    int cells[9] = {0}, sum = 0;
    for (int *p = cells; p < cells + n; p++) {
        sum += p[0]; /* { dg-bogus "weft-gvn: the load" } */
        p[1] = sum + 1;
    }
    return sum;
}

KEEP int on_one_path(int *p, int c)
{
    int before = *p;
    if (c)
        *p = c;
    return before - *p; /* { dg-bogus "weft-gvn" } */
}

KEEP size_t calls(char *text, int c)
{
    int local[2] = {c, 0};
    size_t first = strlen(text);
    local[c & 1] = 4;
    size_t second = strlen(text); /* { dg-optimized "weft-gvn: second has the value of first" } */
    text[c] = 0;
    size_t third = strlen(text); /* { dg-bogus "weft-gvn" } */
    return first + 10 * second + 100 * third + local[c >> 1];
}

int main(void)
{
    struct record r = {1, 2, 3, 4, "some text"};
    float out[8];
    printf("%zu\n", calls(r.text, 2));
    printf("%d\n", forwards(&r, out, 7));
    printf("%d\n", aliased(&r.a, &r.a));
    printf("%d\n", through_copy(&r, &r, 9));
    printf("%d\n", across_loop(&r, out, 8));
    printf("%d\n", cleared(&r));
    printf("%d\n", part_of_constant(&r.a));
    printf("%d\n", partly_overwritten(&r.a));
    printf("%d\n", marching(8));
    printf("%d\n", on_one_path(&r.a, 5));
    return 0;
}
