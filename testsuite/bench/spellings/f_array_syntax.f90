! SPDX-License-Identifier: GPL-3.0-or-later
! Array syntax.
module f_array_syntax
  implicit none
contains
  subroutine multiply(n, a, b, c)
    integer, intent(in) :: n
    double precision, intent(in) :: a(n, n), b(n, n)
    double precision, intent(inout) :: c(n, n)
    integer :: i, k
    do i = 1, n
      do k = 1, n
        c(:, i) = c(:, i) + a(k, i) * b(:, k)
      end do
    end do
  end subroutine

  subroutine convolve(n, m, a, w, c)
    integer, intent(in) :: n, m
    double precision, intent(in) :: a(n + m - 1, n + m - 1), w(m, m)
    double precision, intent(inout) :: c(n, n)
    integer :: p, q
    do p = 1, m
      do q = 1, m
        c = c + a(q:q+n-1, p:p+n-1) * w(q, p)
      end do
    end do
  end subroutine

  subroutine relax(n, steps, u, v)
    integer, intent(in) :: n, steps
    double precision, intent(inout) :: u(n, n), v(n, n)
    integer :: t
    do t = 1, steps
      v(2:n-1, 2:n-1) = 0.25d0 * (u(2:n-1, :n-2) + u(2:n-1, 3:) + u(:n-2, 2:n-1) + u(3:, 2:n-1))
      u(2:n-1, 2:n-1) = v(2:n-1, 2:n-1)
    end do
  end subroutine

  include 'run.inc'
end module
