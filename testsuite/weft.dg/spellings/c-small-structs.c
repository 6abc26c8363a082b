/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-additional-sources "inputs/run-tasks.c" } */
/* { dg-optimized "weft-jam" "" { target *-*-* } 0 } */
#include "../../bench/spellings/c_small_structs.c" /* NOLINT(bugprone-suspicious-include) */
