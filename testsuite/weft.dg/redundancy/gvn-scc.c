/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions of inputs/methods.h tell the three methods apart.  This one sees all of them. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-ccp -fno-tree-forwprop -fno-tree-vrp -fno-thread-jumps" } */
/* { dg-weft "passes=gvn replace gvn-method=scc" } */
#include "inputs/methods.h"

/* { dg-optimized "twin has the value of count" "" { target *-*-* } 0 } */
/* { dg-optimized "swapped has the value of sum" "" { target *-*-* } 0 } */
/* { dg-optimized "mirror has the value of total" "" { target *-*-* } 0 } */
/* { dg-optimized "again has the value of merged" "" { target *-*-* } 0 } */
/* { dg-optimized "factor is always 3" "" { target *-*-* } 0 } */
