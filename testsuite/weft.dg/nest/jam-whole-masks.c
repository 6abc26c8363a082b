/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC does not take apart the vectors that make a mask, whatever the width of their lanes. */
/* { dg-do compile { target { x86_64 && gcc12 } } } */
/* { dg-options "-O3 -march=haswell -fno-tree-vectorize" } */
/* { dg-weft "passes=jam force unroll-factor=1" } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" } */
#include "inputs/mixed-widths.h"

/* { dg-final { scan-tree-dump {vector\((8|16)\) (unsigned|signed)? ?char} "optimized" } } */
/* { dg-final { scan-tree-dump-not {BIT_FIELD_REF <[^\n]*, (8|16|32), } "optimized" } } */
