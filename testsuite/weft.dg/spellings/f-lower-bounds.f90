! SPDX-License-Identifier: GPL-3.0-or-later
! { dg-do trial }
! { dg-weft "force" }
! { dg-additional-sources "inputs/run-tasks.c ../../bench/spellings/f_lower_bounds.f90" }
! { dg-optimized "weft-jam" "" { target *-*-* } 0 }
