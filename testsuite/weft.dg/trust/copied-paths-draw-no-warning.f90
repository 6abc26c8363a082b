! SPDX-License-Identifier: GPL-3.0-or-later
! With its jumps removed, GCC finds a path on which the array constructor has no room.
! { dg-options "-O3 -Warray-bounds" }
! { dg-weft "passes=normalize force" }
! { dg-optimized "weft-normalize" "" { target *-*-* } 0 }
program main
  real(4), allocatable :: x(:, :)
  integer, parameter :: sizes(6) = [0, 1, 5, 19, 37, 66]
  integer :: n, trial, i
  do trial = 1, 12
    n = sizes((trial + 1) / 2)
    allocate (x(-2:n + 1, -2:n + 1))
    x = reshape([(mod(i * 37, 101) / 909.0 - 0.05, i = 1, size(x))], shape(x))
    print *, x
    deallocate (x)
  end do
end program
