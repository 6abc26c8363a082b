! SPDX-License-Identifier: GPL-3.0-or-later
! -fcheck=bounds, with the default passes.  inputs/checks-fortran.c calls these, and takes the errors.
! { dg-do run }
! { dg-weft "-fcheck=bounds" }
! { dg-additional-sources "inputs/checks-fortran.c" }
! { dg-warning "valid for Fortran but not for C" "" { target { ! gcc12 } } 0 }
subroutine smooth(a, b, size, n) bind(c)
  integer :: size, n, i
  integer :: a(size), b(0:size)
  do i = n, 1, -1 ! { dg-optimized "weft-checks: took" }
    a(i) = b(i - 1) / 2 + b(i + 1) / 2
  end do
end subroutine

subroutine sections(a, b, size, n) bind(c)
  integer :: size, n
  integer :: a(size), b(2 * size)
  call add(a, b(::2))
contains
  subroutine add(x, y)
    integer :: x(:), y(2:), i
    do i = 2, n ! { dg-optimized "weft-checks: took" }
      x(i - 1) = ieor(x(i - 1), y(i))
    end do
  end subroutine
end subroutine
