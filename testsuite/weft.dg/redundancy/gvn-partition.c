/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions of inputs/methods.h tell the three methods apart.  This one is optimistic, but knows
   no algebra. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-ccp -fno-tree-forwprop -fno-tree-vrp -fno-thread-jumps" } */
/* { dg-weft "passes=gvn replace gvn-method=partition" } */
#include "inputs/methods.h"

/* { dg-optimized "twin has the value of count" "" { target *-*-* } 0 } */
/* { dg-bogus "swapped has the value of sum" "" { target *-*-* } 0 } */
/* { dg-bogus "mirror has the value of total" "" { target *-*-* } 0 } */
/* { dg-bogus "again has the value of merged" "" { target *-*-* } 0 } */
/* { dg-bogus "factor is always 3" "" { target *-*-* } 0 } */
