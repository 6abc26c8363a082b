/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do trial } */
/* { dg-weft "passes=jam force" } */
/* { dg-variant "-mavx2" { target avx2 } } */
/* { dg-variant "-mavx512f" { target avx512 } } */
/* { dg-variant "-mavx512vl -mavx512bw -mavx512dq" { target avx512 } } */
#include "inputs/mixed-widths.h"
#include "trial.h"

int main(void)
{
    TRY(count_unequal, "u32 n u8 const m const mn");
    TRY(weigh_greater, "double n float const m const mn");
    TRY(count_both, "u16 n const m const mn");
}
