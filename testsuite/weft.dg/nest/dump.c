/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sections of dump=nest, in their order. */
/* { dg-weft "dump=nest" } */

void product(int n, double c[n][n], double a[n][n], double b[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[k][j];
}

void refused(int n, volatile double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            a[j][i] = 0;
}

/* { dg-final { scan-weft-dump {Function product .*Nest at line 7\nBefore:\n.*\nAssuming:\n.*\nDependences:\n.*\nCosts:\n.*\nAfter:\n} } } */
/* { dg-final { scan-weft-dump {Before:\n *for \(i = [^\n]*\n *for \(j = [^\n]*\n *for \(k = [^\n]*\n *S0: c\[i\]\[j\] = } } } */
/* { dg-final { scan-weft-dump {Assuming:\n[^:]*c does not overlap b} } } */
/* { dg-final { scan-weft-dump {Dependences:\n[^\n]*c\[i\]\[j\]} } } */
/* { dg-final { scan-weft-dump {\d +source +i j k S0\n *[\d.e+]+ +chosen } } } */
/* { dg-final { scan-weft-dump {Function refused .*Left alone: volatile} } } */
