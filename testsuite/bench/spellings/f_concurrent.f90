! SPDX-License-Identifier: GPL-3.0-or-later
! Do concurrent.
module f_concurrent
  implicit none
contains
  subroutine multiply(n, a, b, c)
    integer, intent(in) :: n
    double precision, intent(in) :: a(n, n), b(n, n)
    double precision, intent(inout) :: c(n, n)
    integer :: i, j, k
    do concurrent (i = 1:n, j = 1:n)
      do k = 1, n
        c(j, i) = c(j, i) + a(k, i) * b(j, k)
      end do
    end do
  end subroutine

  subroutine convolve(n, m, a, w, c)
    integer, intent(in) :: n, m
    double precision, intent(in) :: a(n + m - 1, n + m - 1), w(m, m)
    double precision, intent(inout) :: c(n, n)
    integer :: i, j, p, q
    do concurrent (i = 1:n, j = 1:n)
      do p = 1, m
        do q = 1, m
          c(j, i) = c(j, i) + a(j + q - 1, i + p - 1) * w(q, p)
        end do
      end do
    end do
  end subroutine

  subroutine relax(n, steps, u, v)
    integer, intent(in) :: n, steps
    double precision, intent(inout) :: u(n, n), v(n, n)
    integer :: t, i, j
    do t = 1, steps
      do concurrent (i = 2:n - 1, j = 2:n - 1)
        v(j, i) = 0.25d0 * (u(j, i - 1) + u(j, i + 1) + u(j - 1, i) + u(j + 1, i))
      end do
      do concurrent (i = 2:n - 1, j = 2:n - 1)
        u(j, i) = v(j, i)
      end do
    end do
  end subroutine

  include 'run.inc'
end module
