! SPDX-License-Identifier: GPL-3.0-or-later
! Fortran: explicit and assumed shapes, labelled loops, and the counters after them.
! { dg-do trial }
! { dg-options "-O3 -std=legacy -fno-frontend-optimize" }
! { dg-weft "force" }
module kernels
  use iso_c_binding
  implicit none
contains
  subroutine explicit(n, m, c, a, b) bind(c)
    integer(c_int), value :: n, m
    real(c_double) :: c(n, m), a(n, n), b(n, m)
    integer :: i, j, k
    do i = 1, n
      do j = 1, m
        do k = 1, n
          c(i, j) = c(i, j) + a(i, k) * b(k, j)
        end do
      end do
    end do
  end subroutine

  subroutine labelled(n, m, y, a, counters) bind(c)
    integer(c_int), value :: n, m
    real(c_double) :: y(0:n - 1), a(0:n - 1, -1:m - 2), counters(2)
    integer :: i, j
    j = 77
    do 10 i = n - 1, 0, -1
      y(i) = 0
      do 10 j = -1, m - 2, 2
        if (a(i, j) .lt. 0) go to 10
        y(i) = y(i) + a(i, j)
10  continue
    counters(1) = i
    counters(2) = j
  end subroutine

  subroutine assumed(b, a)
    real(c_double) :: b(:, :), a(:, :)
    integer :: i, j
    do i = 1, size(a, 1)
      do j = 1, size(a, 2)
        b(i, j) = b(i, j) + a(i, j)
      end do
    end do
  end subroutine

  subroutine sections(n, m, b, a) bind(c)
    integer(c_int), value :: n, m
    real(c_double) :: b(n, m), a(n, m)
    call assumed(b(n:1:-2, :), a(1:n:2, m:1:-1))
  end subroutine
end module

program trials
  use kernels
  implicit none
  integer(c_int), parameter :: new_version = 0, either_version = 2
  interface
    subroutine try_kernel_at(name, kernel, arrays, version, n, m) bind(c)
      import
      character(c_char) :: name(*), arrays(*)
      type(c_funptr), value :: kernel
      integer(c_int), value :: version, n, m
    end subroutine
  end interface

  call try("explicit", explicit, "double nm const nn const nm", new_version)
  call try("labelled", labelled, "double n const nm 2", new_version)
  call try("sections", sections, "double nm const nm", either_version)
contains
  ! Fortran's arguments may not overlap, so only disjoint arrays are tried.
  subroutine try(name, kernel, arrays, version)
    character(*) :: name, arrays
    procedure() :: kernel
    integer(c_int) :: version, i
    integer(c_int), parameter :: n(5) = [0, 3, 1, 17, 67], m(5) = [3, 0, 1, 71, 37]
    do i = 1, 5
      call try_kernel_at(name // c_null_char, c_funloc(kernel), arrays // c_null_char, &
                         merge(version, either_version, i == 5), n(i), m(i))
    end do
  end subroutine
end program
