/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-spelling SEED prints one random nest over three square matrices, as C, C++ or Fortran spell
   it.  The first line names the file's suffix and any flags that it needs.

   A matrix has a margin of two elements on each side, so that every offset stays inside it. */
#ifndef RANDOM_SPELLING_H
#define RANDOM_SPELLING_H

#include "../rng.h"

struct writer {
    struct rng rng;
    bool fortran;
    bool complex;
    bool can_swap; /* the matrices are pointers */
    int depth;
};

/* body.c: the statements of a kernel with the matrices a, b and c, a size n and a scalar s. */
void write_body(struct writer *writer);

#endif
