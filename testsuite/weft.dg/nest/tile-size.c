/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tile-size gives the size of the tiles. */
/* { dg-weft "passes=tile force tile-size=24" } */

void transpose(int n, double b[n][n], double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) /* { dg-optimized "weft-tile: tiled loop j by 24$" } */
            b[j][i] = a[i][j];
}

/* { dg-final { scan-weft-dump {for \(j = 24 \* j_tile; j <= min\(n - 1, 24 \* j_tile \+ 23\)} } } */
