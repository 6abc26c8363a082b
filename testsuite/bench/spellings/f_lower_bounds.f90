! SPDX-License-Identifier: GPL-3.0-or-later
! Arrays whose lower bounds are zero or negative.
module f_lower_bounds
  implicit none
contains
  subroutine multiply(n, a, b, c)
    integer, intent(in) :: n
    double precision, intent(in) :: a(0:n-1, 0:n-1), b(0:n-1, 0:n-1)
    double precision, intent(inout) :: c(0:n-1, 0:n-1)
    integer :: i, j, k
    do i = 0, n - 1
      do j = 0, n - 1
        do k = 0, n - 1
          c(j, i) = c(j, i) + a(k, i) * b(j, k)
        end do
      end do
    end do
  end subroutine

  subroutine convolve(n, m, a, w, c)
    integer, intent(in) :: n, m
    double precision, intent(in) :: a(-(m/2):n-1+m/2, -(m/2):n-1+m/2)
    double precision, intent(in) :: w(-(m/2):m/2, -(m/2):m/2)
    double precision, intent(inout) :: c(0:n-1, 0:n-1)
    integer :: i, j, p, q
    do i = 0, n - 1
      do j = 0, n - 1
        do p = -(m / 2), m / 2
          do q = -(m / 2), m / 2
            c(j, i) = c(j, i) + a(j + q, i + p) * w(q, p)
          end do
        end do
      end do
    end do
  end subroutine

  subroutine relax(n, steps, u, v)
    integer, intent(in) :: n, steps
    double precision, intent(inout) :: u(0:n-1, 0:n-1), v(0:n-1, 0:n-1)
    integer :: t, i, j
    do t = 1, steps
      do i = 1, n - 2
        do j = 1, n - 2
          v(j, i) = 0.25d0 * (u(j, i - 1) + u(j, i + 1) + u(j - 1, i) + u(j + 1, i))
        end do
      end do
      do i = 1, n - 2
        do j = 1, n - 2
          u(j, i) = v(j, i)
        end do
      end do
    end do
  end subroutine

  include 'run.inc'
end module
