/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do trial } */
/* { dg-weft "force -std=c++20" } */
/* { dg-additional-sources "inputs/run-tasks.c" } */
/* { dg-optimized "weft-jam" "" { target *-*-* } 0 } */
#include "../../bench/spellings/cxx_nested_vector.cc" /* NOLINT(bugprone-suspicious-include) */
