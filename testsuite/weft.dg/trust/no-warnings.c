/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What plain GCC compiles quietly, it compiles quietly with Weft: the edges of jams and tiles
   over small arrays look out of bounds, and new registers and buffers look uninitialized. */
/* { dg-options "-O3 -Wall -Wextra -Warray-bounds=2 -Wstringop-overflow=4 -Wnull-dereference -Wstrict-overflow=2 -Wunsafe-loop-optimizations -Werror" } */
/* { dg-additional-options "-Wvector-operation-performance" { target gcc12 } } */
/* { dg-variant "force" } */
/* { dg-variant "force passes=all tile-size=5 unroll-factor=3" } */
/* { dg-variant "force -O2 -mavx2" { target x86_64 } } */
/* { dg-variant "force -march=skylake-avx512 -mprefer-vector-width=512" { target x86_64 } } */
/* { dg-optimized "weft-" "" { target *-*-* } 0 } */
#include "inputs/kernels.h"
