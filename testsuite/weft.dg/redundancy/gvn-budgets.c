/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Out of visits, the scc method keeps none of what it had only assumed. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-ccp -fno-tree-forwprop -fno-tree-vrp -fno-thread-jumps" } */
/* { dg-weft "passes=gvn replace max-gvn-visits=0 max-alias-steps=0" } */
#include "inputs/methods.h"

/* { dg-missed "weft-gvn: .*raise max-gvn-visits" "" { target *-*-* } 0 } */
/* { dg-bogus "twin has the value of count" "" { target *-*-* } 0 } */
/* { dg-optimized "swapped has the value of sum" "" { target *-*-* } 0 } */
