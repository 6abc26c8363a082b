! SPDX-License-Identifier: GPL-3.0-or-later
! Fortran's truth values are wider than a condition, and its bounds checks end the program.
! { dg-do run }
! { dg-weft "force" }
! { dg-variant "-fcheck=bounds" }
subroutine paths(n, a, b, c)
  logical :: a(n, n), b(n, n), c(n, n)
  do j = 1, n
    do i = 1, n
      do k = 1, n
        c(i, j) = c(i, j) .or. (a(i, k) .and. b(k, j))
      end do
    end do
  end do
end subroutine
! { dg-optimized "weft-" "" { target *-*-* } 0 }

program main
  integer, parameter :: n = 23
  logical :: a(n, n), c(n, n)
  a = reshape([(mod(i * i, 17) == 2, i = 1, n * n)], [n, n])
  c = .false.
  call paths(n, a, transpose(a), c)
  print *, c
end program
