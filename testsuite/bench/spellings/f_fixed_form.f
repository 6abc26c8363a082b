! SPDX-License-Identifier: GPL-3.0-or-later
! Fortran 77: fixed form, implicit types and assumed-size arrays.
      SUBROUTINE MULTIPLY(N, A, B, C)
      DOUBLE PRECISION A(N,*), B(N,*), C(N,*), SUM
      DO 30 I = 1, N
         DO 20 J = 1, N
            SUM = 0D0
            DO 10 K = 1, N
               SUM = SUM + A(K,I)*B(J,K)
   10       CONTINUE
            C(J,I) = SUM
   20    CONTINUE
   30 CONTINUE
      END

      SUBROUTINE CONVOLVE(N, M, A, W, C)
      DOUBLE PRECISION A(N+M-1,*), W(M,*), C(N,*), SUM
      DO 40 I = 1, N
         DO 30 J = 1, N
            SUM = 0D0
            DO 20 K = 1, M
               DO 10 L = 1, M
                  SUM = SUM + A(J+L-1,I+K-1)*W(L,K)
   10          CONTINUE
   20       CONTINUE
            C(J,I) = SUM
   30    CONTINUE
   40 CONTINUE
      END

      SUBROUTINE RELAX(N, NSTEPS, U, V)
      DOUBLE PRECISION U(N,*), V(N,*)
      DO 50 ISTEP = 1, NSTEPS
         DO 20 I = 2, N-1
            DO 10 J = 2, N-1
               V(J,I) = 0.25D0*(U(J,I-1)+U(J,I+1)+U(J-1,I)+U(J+1,I))
   10       CONTINUE
   20    CONTINUE
         DO 40 I = 2, N-1
            DO 30 J = 2, N-1
               U(J,I) = V(J,I)
   30       CONTINUE
   40    CONTINUE
   50 CONTINUE
      END

      INCLUDE 'run.inc'
