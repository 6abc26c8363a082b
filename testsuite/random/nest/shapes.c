/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The nests from which kernels are bred, in the notation that parse.c describes. */
#include "kernel.h"

static const char *const contractions[] = {
    "for i 0,n for j 0,m for k 0,p C[i][j] += A[i][k] * B[k][j];",
    "for i 0,n for j 0,n for k 0,n C[i][j] += A[i][k] * B[k][j];",
    "for i 0,n for j 0,m { s = 0; for k 0,p s += A[i][k] * B[k][j]; C[i][j] = s; }",
    "for i 0,n for j 0,m { s = 0; for k 0,p s += A[i][k] * B[j][k]; C[i][j] = x*s + y*C[i][j]; }",
    "for i 0,n for j 0,m { C[i][j] = 0; for k 0,p C[i][j] += x * A[k][i] * B[k][j]; }",
    "for i 0,n { for j 0,m C[i][j] *= x; for k 0,p for j 0,m C[i][j] += A[i][k] * B[k][j]; }",
    "for i 0,n for j 0,i+1 for k 0,m C[i][j] += A[i][k] * B[j][k] + B[i][k] * A[j][k];",
    "for i 0,n for j i,n { s = 0; for k 0,m s += A[k][i] * A[k][j]; C[i][j] = s; C[j][i] = s; }",
    "for i 0,n for j 0,m { for k i+1,n B[i][j] += A[k][i] * B[k][j]; B[i][j] *= x; }",
    ("for i 0,n for j 0,m { s = 0; for k 0,p { r = A[i][k] - B[j][k]; s += r * r; }"
     " C[i][j] = sqrt(s); }"),
    ("for i 0,n for j 0,m { s = 0; for k 0,i { C[k][j] += B[i][j] * A[i][k];"
     " s += B[k][j] * A[i][k]; } C[i][j] += s; }"),
    ("for i 0,n for j 0,m { s = 0; r = 0; for k 0,p { s += A[i][k] * B[k][j];"
     " r += A[i][k] * D[k][j]; } C[i][j] = s - r; }"),
    ("for i 0,n for j 0,m { T[i][j] = 0; for k 0,p T[i][j] += A[i][k] * B[k][j]; }"
     " for i 0,n for j 0,q for k 0,m C[i][j] += T[i][k] * D[k][j];"),
    ("for i 0,n { for j 0,m { T[j] = 0; for k 0,m T[j] += A[i][k] * B[k][j]; }"
     " for j 0,m A[i][j] = T[j]; }"),
    "for i 0,n { s = 0; for k 0,m s += A[i+k] * B[k]; C[i] = s; }",
    "for i 0,n for j 0,m C[i+j] += A[i] * B[j];",
    "for i 0,n for j 0,m { s = 0; for k 0,p for l 0,q s += A[i+k][j+l] * B[k][l]; C[i][j] = s; }",
    "for i 0,n for j 0,m for k 0,3 for l 0,3 C[i][j] += A[i+k][j+l] * B[k][l];",
    "for l 0,q for i 0,n for j 0,m for k 0,p C[l][i][j] += A[l][i][k] * B[k][j];",
    "for i 0,n for j 0,m for k 0,p for l 0,q C[i][j] += A[i][k][l] * B[l][k][j];",
    ("for t 0,q for l 0,p for i 0,n for j 0,m for u 0,3 for v 0,3"
     " C[t][i][j] += A[l][i+u][j+v] * B[t][l][u][v];"),
};

static const char *const reductions[] = {
    "for i 0,n for j 0,m C[i] += A[i][j] * B[j];",
    "for i 0,n { s = 0; for j 0,m s += A[j][i] * B[j]; C[i] = s; }",
    "for i 0,n { D[i] = 0; for j 0,m { C[j] += A[i][j] * B[i]; D[i] += A[i][j] * E[j]; } }",
    "for i 0,n { s = 0; for j 0,m s += A[i][j] * B[j]; for j 0,m C[j] += A[i][j] * s; }",
    ("for j 0,m { s = 0; for i 0,n s += A[i][j]; C[j] = s * .1; r = 0;"
     " for i 0,n r += (A[i][j] - C[j]) * (A[i][j] - C[j]); D[j] = sqrt(r); }"),
    "for j 0,m { s = A[0][j]; for i 1,n s = max(s, A[i][j]); C[j] = s; }",
    "for j 0,m for i 0,n { C[j] = min(C[j], A[i][j]); if A[i][j] > D[j] D[j] = A[i][j]; }",
    "for i 0,n for j 0,m { s = x; for k 0,p s = min(s, A[i][k] + B[k][j]); C[i][j] = s; }",
    "for j 0,m for i 0,n s += A[i][j] * B[i][j]; C[0] = s;",
    "for j 0,m for i 0,n { r = max(r, fabs(A[i][j])); B[i][j] = A[i][j] * x; } C[0] = r;",
    "for j 0,m for i 0,n if A[i][j] > 0 C[j] += A[i][j]; else D[j] -= A[i][j];",
    "for j 0,m for i 0,n if B[i][j] != 0 C[j] += A[i][j] / B[i][j];",
};

static const char *const stencils[] = {
    ("for t 0,p { for i 1,n-1 B[i] = (A[i-1] + A[i] + A[i+1]) * .33;"
     " for i 1,n-1 A[i] = (B[i-1] + B[i] + B[i+1]) * .33; }"),
    "for t 0,p { for i 1,n-1 T[i] = (A[i-1] + A[i+1]) * .49; for i 1,n-1 A[i] = T[i]; }",
    "for t 0,p for i 1,n-1 A[i] = (A[i-1] + A[i] + A[i+1]) * .33;",
    "for t 0,p for i 1,n-1 A[t+1][i] = (A[t][i-1] + A[t][i] + A[t][i+1]) * .33;",
    ("for t 0,p { for i 1,n-1 for j 1,m-1 B[i][j] = (A[i-1][j] + A[i+1][j] + A[i][j-1] + A[i][j+1])"
     " * .25; for i 1,n-1 for j 1,m-1 A[i][j] = B[i][j]; }"),
    ("for t 0,p { for i 1,n-1 for j 1,m-1 B[i][j] = (A[i-1][j] + A[i][j] + A[i][j+1]) * .33;"
     " for i 1,n-1 for j 1,m-1 A[i][j] = (B[i+1][j] + B[i][j] + B[i][j-1]) * .33; }"),
    ("for t 0,p for i 1,n-1 for j 1,m-1"
     " A[i][j] = (A[i-1][j] + A[i][j-1] + A[i][j] + A[i][j+1] + A[i+1][j]) * .2;"),
    "for i 1,n-1 for j 1,m-1 A[i][j] = (A[i-1][j-1] + A[i-1][j+1] + A[i][j-1] + A[i+1][j]) * .25;",
    "for j 1,m-1 for i 1,n-1 B[i][j] = A[i-1][j] + A[i+1][j] - A[i][j-1] * A[i][j+1];",
    ("for t 0,q { for i 1,n-1 for j 1,m-1 for k 1,p-1"
     " B[i][j][k] = (A[i-1][j][k] + A[i][j+1][k] + A[i][j][k-1] + A[i+1][j][k+1]) * .25;"
     " for i 1,n-1 for j 1,m-1 for k 1,p-1 A[i][j][k] = B[i][j][k]; }"),
    ("for t 0,p { for j 0,m A[0][j] = D[t];"
     " for i 1,n for j 0,m A[i][j] -= (C[i][j] - C[i-1][j]) * .5;"
     " for i 0,n for j 1,m B[i][j] -= (C[i][j] - C[i][j-1]) * .5;"
     " for i 0,n-1 for j 0,m-1 C[i][j] -= (B[i][j+1] - B[i][j] + A[i+1][j] - A[i][j]) * .7; }"),
    "for i 0,n for j 0,m B[i][j] = A[i][j] + [j > 0 ? A[i][j-1] : 0] + [i+1 < n ? A[i+1][j] : 0];",
    "for i 0,n for j 0,m if j == 0 B[i][j] = A[i][j]; else B[i][j] = A[i][j] - A[i][j-1];",
};

static const char *const factorizations[] = {
    ("for k 0,n { for i k+1,n A[i][k] = A[i][k] / (A[k][k] + 2);"
     " for i k+1,n for j k+1,n A[i][j] -= A[i][k] * A[k][j]; }"),
    ("for i 0,n { for j 0,i { for k 0,j A[i][j] -= A[i][k] * A[k][j];"
     " A[i][j] = A[i][j] / (A[j][j] + 2); } for j i,n for k 0,i A[i][j] -= A[i][k] * A[k][j]; }"),
    ("for i 0,n { for j 0,i { for k 0,j A[i][j] -= A[i][k] * A[j][k]; A[i][j] = A[i][j] / A[j][j]; "
     "}"
     " for k 0,i A[i][i] -= A[i][k] * A[i][k]; A[i][i] = sqrt(A[i][i] + 2); }"),
    ("for j 0,n for i j,n { s = A[i][j]; for k 0,j s -= B[i][k] * B[j][k];"
     " if i == j B[i][j] = sqrt(s + 2); else B[i][j] = s / B[j][j]; }"),
    ("for k 0,m { s = 1; for i 0,n s += A[i][k] * A[i][k]; for i 0,n B[i][k] = A[i][k] / sqrt(s);"
     " for j k+1,m { C[k][j] = 0; for i 0,n C[k][j] += B[i][k] * A[i][j];"
     " for i 0,n A[i][j] -= B[i][k] * C[k][j]; } }"),
    "for i 0,n { s = B[i]; for j 0,i s -= A[i][j] * C[j]; C[i] = s / (A[i][i] + 1); }",
    "rof i 0,n { for j i+1,n C[i] -= A[i][j] * C[j]; C[i] = C[i] / (A[i][i] + 1); }",
    ("for j 0,m for i 0,n { for k 0,i B[i][j] -= A[i][k] * B[k][j];"
     " B[i][j] = B[i][j] / (A[i][i] + 1); }"),
};

static const char *const recurrences[] = {
    "for j 0,m for i 1,n A[i][j] = A[i-1][j] * .7 + B[i][j];",
    "for i 0,n for j 2,m A[i][j] += A[i][j-1] * .6 - A[i][j-2] * .3;",
    ("for j 0,m { s = 0; r = 0; for i 0,n { B[i][j] = A[i][j] + s * .6 - r * .2; r = s;"
     " s = B[i][j]; } }"),
    "for i 0,n { for j 1,m A[i][j] += A[i][j-1] * .5; rof j 0,m-1 A[i][j] += A[i][j+1] * .4; }",
    "for i 1,n for j 1,m A[i][j] = B[i][j] + A[i-1][j] + A[i][j-1] - A[i-1][j-1];",
    ("for i 1,n for j 1,m A[i][j] = max(A[i-1][j-1] + B[i] * C[j], max(A[i-1][j], A[i][j-1]) - "
     ".01);"),
    "for k 0,n for i 0,n for j 0,n A[i][j] = min(A[i][j], fabs(A[i][k] + A[k][j]));",
    "rof i 0,n for j i+1,n for k i,j A[i][j] = max(A[i][j], A[i][k] + A[k+1][j]);",
    "for j 0,m for i 0,n { s = s * .5 + A[i][j]; B[i][j] = s; }",
    "for i 1,n { A[i] = A[i-1] * .5 + B[i]; C[i] = B[i] * D[i]; }",
};

static const char *const sweeps[] = {
    "for i 0,n for j 0,m B[j][i] = A[i][j];",
    "for i 0,n for j 0,i { s = A[i][j]; A[i][j] = A[j][i]; A[j][i] = s; }",
    "for j 0,m for i 0,n C[i][j] = A[i][j] * x + B[i][j];",
    "for k 0,p for j 0,m for i 0,n B[i][j][k] += A[k][j][i];",
    "for i 0,n for j 0,m A[i][j] = 0;",
    "for j 0,m for i 0,n { B[i][j] = A[i][j]; C[i][j] = 0; }",
    "for i 0,n for j 0,m B[i][j] = A[i][j];",
    "for i 0,n A[i] = A[i+1];",
    "for i 0,n for j 0,3 B[i][j] = A[i][j] * x;",
    "for i 0,n for j 0,m A[i][j] = i * .01 + j * .003;",
    "for i 0,n for j 0,n if j < i B[i][j] = A[j][i]; else B[i][j] = A[i][j] * x;",
    "for i 0,n B[i] = A[i] * x; for i 0,n C[i] += B[i]; for i 1,n D[i] = C[i-1] * B[i];",
    "for i 0,n T[i] = A[i] + B[i]; for i 0,n-1 C[i] = T[i] * T[i+1];",
    "for i 0,n B[i] = A[i] * x; rof i 0,n C[i] = B[i] + C[i+1] * .5;",
    "for i 0,n for j 0,m T[i][j] = A[i][j] * x; for i 0,n for j 0,m B[i][j] += T[i][j];",
    "for i 0,n for j 0,m A[i][j] += B[i] * C[j]; for i 0,n for j 0,m D[j] += A[i][j] * B[i];",
};

static const char *choose_one(struct rng *rng)
{
    int roll = rng_below(rng, 100);
    if (roll < 36)
        return RNG_PICK(rng, contractions);
    if (roll < 50)
        return RNG_PICK(rng, reductions);
    if (roll < 65)
        return RNG_PICK(rng, stencils);
    if (roll < 77)
        return RNG_PICK(rng, factorizations);
    return roll < 88 ? RNG_PICK(rng, recurrences) : RNG_PICK(rng, sweeps);
}

const char *shape_choose(struct kernel *kernel)
{
    const char *first = choose_one(kernel->rng);
    if (rng_percent(kernel->rng, 85))
        return first;
    return arena_format(kernel->arena, "%s %s", first, choose_one(kernel->rng));
}
