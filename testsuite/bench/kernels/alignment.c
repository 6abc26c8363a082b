/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of scores for a global alignment of two sequences (Needleman and Wunsch). */
#include "../describe.h"

enum { MATCH = 2, MISMATCH = -1, GAP = -2 };

static int max(int a, int b)
{
    return a > b ? a : b;
}

void alignment(int m, int n, const char *s, const char *t, int score[m + 1][n + 1])
{
    for (int i = 0; i <= m; i++)
        score[i][0] = i * GAP;
    for (int j = 0; j <= n; j++)
        score[0][j] = j * GAP;
    for (int i = 1; i <= m; i++)
        for (int j = 1; j <= n; j++) {
            int paired = score[i - 1][j - 1] + (s[i - 1] == t[j - 1] ? MATCH : MISMATCH);
            score[i][j] = max(paired, max(score[i - 1][j], score[i][j - 1]) + GAP);
        }
}

BENCHMARK(alignment, SIZES(300, 4000), n, n, LETTERS(n), LETTERS(n), ZEROS(int, n + 1, n + 1));
