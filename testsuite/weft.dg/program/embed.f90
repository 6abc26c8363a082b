! SPDX-License-Identifier: GPL-3.0-or-later
! The counter is in memory, because it is passed by reference.
! { dg-do run }
! { dg-options "-O3 -fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions" }
! { dg-variant "passes=embed,nest" }
module rows
  implicit none
contains
  subroutine smooth_row(n, m, a, b, i)
    integer, intent(in) :: n, m, i
    real(8), intent(inout) :: a(n, m)
    real(8), intent(in) :: b(n, m)
    integer :: j
    do j = 2, m
      a(i, j) = a(i, j) + 0.5d0 * b(i, j) - b(i, j - 1)
    end do
  end subroutine

  subroutine smooth(n, m, a, b)
    integer, intent(in) :: n, m
    real(8), intent(inout) :: a(n, m)
    real(8), intent(in) :: b(n, m)
    integer :: i
    do i = 1, n
      call smooth_row(n, m, a, b, i)
    end do
  end subroutine
end module

program main
  use rows
  implicit none
  real(8) :: a(60, 70), b(60, 70)
  integer, volatile :: n = 60, m = 70
  integer :: k
  a = 1
  b = reshape([(mod(k, 11), k = 1, size(b))], shape(b))
  call smooth(n, m, a, b)
  print *, sum(a * b)
end program

! { dg-optimized "weft-(inline|embed): .*'smooth_row'" "" {} 0 }
! { dg-optimized "weft-interchange" "" {} 0 }
