/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The matrices of a generated C or C++ kernel, in the spelling that it names, and its calls. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
#include <complex>
#include <vector>
#endif

#ifndef COMPLEX
typedef REAL ELEMENT;
#elif defined __cplusplus
typedef std::complex<REAL> ELEMENT;
#else
typedef _Complex REAL ELEMENT;
#endif

#define HALF ((REAL)0.5)
#define SIDE (n + 4)
#define INDEX(i, j) (((i) + 2) * SIDE + (j) + 2)
#define CLAMPED(m, i, j) AT(m, i, (j) < 0 ? 0 : (j) >= n ? n - 1 : (j))
#define SIZE n
#define NEW(count, type) ((type *)calloc(count, sizeof(type)))

#if defined FLAT || defined CHECKED
typedef ELEMENT *matrix;
#define MAKE(m) matrix m = NEW(SIDE * SIDE, ELEMENT)
#define SWAP(a, b)                                                                                 \
    do {                                                                                           \
        matrix first = a;                                                                          \
        (a) = b;                                                                                   \
        (b) = first;                                                                               \
    } while (0)
#ifdef FLAT
#define AT(m, i, j) (m)[INDEX(i, j)]
#else
#define AT(m, i, j) (m)[assert((i) < n + 2), INDEX(i, j)]
#endif

#elif defined IN_STRUCT
typedef struct {
    int side;
    ELEMENT *data;
} matrix[1];
#define MAKE(m) matrix m = {{SIDE, NEW(SIDE * SIDE, ELEMENT)}}
#define AT(m, i, j) (m)->data[((i) + 2) * (m)->side + (j) + 2]
#undef SIZE
#define SIZE (c->side - 4)

#elif defined ROW_POINTERS
typedef ELEMENT **matrix;
#define MAKE(m)                                                                                    \
    matrix m = NEW(SIDE, ELEMENT *);                                                               \
    for (int row = SIDE - 1; row >= 0; row--)                                                      \
    (m)[row] = NEW(SIDE, ELEMENT)
#define AT(m, i, j) (m)[(i) + 2][(j) + 2]

#elif defined VECTOR || defined VECTOR_AT
typedef std::vector<ELEMENT> &matrix;
#define MAKE(m) std::vector<ELEMENT> m(SIDE *SIDE)
#ifdef VECTOR
#define AT(m, i, j) (m)[INDEX(i, j)]
#else
#define AT(m, i, j) (m).at(INDEX(i, j))
#endif

#elif defined NESTED_VECTOR
typedef std::vector<std::vector<ELEMENT>> &matrix;
#define MAKE(m) std::vector<std::vector<ELEMENT>> m(SIDE, std::vector<ELEMENT>(SIDE))
#define AT(m, i, j) (m)[(i) + 2][(j) + 2]
#undef SIZE
#define SIZE ((int)c.size() - 4)

#else
struct grid {
    size_t side;
    std::vector<ELEMENT> data;
    ELEMENT &operator()(size_t i, size_t j)
    {
        return data[i * side + j];
    }
};
typedef grid &matrix;
#define MAKE(m) grid m = {size_t(SIDE), std::vector<ELEMENT>(SIDE * SIDE)}
#define AT(m, i, j) (m)((i) + 2, (j) + 2)
#endif

#define KERNEL __attribute__((noipa)) ELEMENT kernel(int n, int steps, matrix a, matrix b, matrix c)
KERNEL;

enum { PARTS = sizeof(ELEMENT) / sizeof(REAL) };

static unsigned long long mixed(unsigned long long sum, const ELEMENT *element)
{
    for (int i = 0; i < PARTS; i++) {
        REAL part = ((const REAL *)element)[i];
        unsigned long long bits = 0;
        if (part == part)
            memcpy(&bits, &part, sizeof part);
        sum = sum * 1000003 + bits;
    }
    return sum;
}

/* Takes the checksum of M, and gives it new values. */
static unsigned long long refill(int n, matrix m, int seed)
{
    unsigned long long sum = 0;
    for (int i = -2; i < n + 2; i++)
        for (int j = -2; j < n + 2; j++) {
            ELEMENT *element = &AT(m, i, j);
            sum = mixed(sum, element);
            for (int part = 0; part < PARTS; part++)
                ((REAL *)element)[part] = (REAL)((seed += 37) % 101 - 50) / 909;
        }
    return sum;
}

int main(void)
{
    static const int sizes[] = {0, 1, 5, 19, 37, 66};
    for (int size = 0; size < 6; size++) {
        int n = sizes[size];
        MAKE(a);
        MAKE(b);
        MAKE(c);
        for (int call = 0; call <= 3; call++) {
            printf("n=%d: %llx", n, refill(n, a, 1));
            printf(" %llx", refill(n, b, 2));
            printf(" %llx", refill(n, c, 3));
            ELEMENT result = kernel(n, 2 + call, a, call == 1 ? a : b, call == 2 ? b : c);
            printf(" %llx\n", mixed(0, &result));
        }
    }
    return 0;
}
