/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Multiply two matrices the naive way; print a checksum of the product and the time it took. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void multiply(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

static double *new_matrix(int n, double scale)
{
    double *matrix = calloc((size_t)n * n, sizeof *matrix);
    if (!matrix) {
        perror("matmul");
        exit(EXIT_FAILURE);
    }
    for (int i = 0; i < n * n; i++)
        matrix[i] = scale / (1 + i % 97);
    return matrix;
}

/* Taken over the bytes, so that a difference in the last bit of one element shows. */
static unsigned long long checksum(const void *data, size_t size)
{
    const unsigned char *bytes = data;
    unsigned long long sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum * 1000003 + bytes[i];
    return sum;
}

int main(int argc, char **argv)
{
    long size = argc > 1 ? strtol(argv[1], NULL, 10) : 1200;
    if (size < 1 || size > 10000) {
        fputs("usage: matmul [SIZE from 1 to 10000]\n", stderr);
        return EXIT_FAILURE;
    }
    int n = (int)size;
    double *a = new_matrix(n, 1), *b = new_matrix(n, 3), *c = new_matrix(n, 5);

    clock_t start = clock();
    multiply(n, a, b, c);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

    printf("checksum %016llx in %.3f s\n", checksum(c, sizeof *c * n * n), seconds);
    free(a);
    free(b);
    free(c);
    return EXIT_SUCCESS;
}
