! SPDX-License-Identifier: GPL-3.0-or-later
! Arithmetic IF and computed GO TO, into the middle of a cycle.
! { dg-do run }
! { dg-options "-O3 -std=legacy -fno-inline" }
! { dg-weft "passes=normalize force" }
! { dg-variant "normalize-factor=boolean normalize-growth=0" }
      INTEGER FUNCTION WALK(K, M)
      INTEGER K, M, N
      N = M
      WALK = 0
      GO TO (10, 20, 30), K
      WALK = -1
      RETURN
   10 WALK = WALK + N
   20 WALK = MOD(3 * WALK + 1, 1009)
      IF (MOD(WALK, 5) - 2) 30, 40, 10
   30 N = N - 1
      IF (N) 50, 40, 20
   40 WALK = WALK + 7
      N = N - 2
      GO TO (10, 30, 50), MOD(ABS(N), 3) + 1 + MAX(0, -N)
   50 RETURN
      END

      PROGRAM MAIN
      INTEGER WALK
      DO 70 K = 0, 4
      DO 70 M = 1, 30
   70 PRINT *, WALK(K, M)
      END
! { dg-optimized "a cycle with 3 entries" "" { target *-*-* } 0 }
! { dg-optimized "removed the jumps" "" { target *-*-* } 0 }
! { dg-final { scan-weft-dump { is 1\)?[ ;].*do \{} } }
