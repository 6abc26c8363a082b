! SPDX-License-Identifier: GPL-3.0-or-later
! Assumed-shape arrays, whose strides are known only at run time.
module f_assumed
  implicit none
contains
  subroutine multiply(a, b, c)
    double precision, intent(in) :: a(:, :), b(:, :)
    double precision, intent(inout) :: c(:, :)
    integer :: i, j, k
    do i = 1, size(c, 2)
      do j = 1, size(c, 1)
        do k = 1, size(a, 1)
          c(j, i) = c(j, i) + a(k, i) * b(j, k)
        end do
      end do
    end do
  end subroutine

  subroutine convolve(a, w, c)
    double precision, intent(in) :: a(:, :), w(:, :)
    double precision, intent(inout) :: c(:, :)
    integer :: i, j, p, q
    do i = 1, size(c, 2)
      do j = 1, size(c, 1)
        do p = 1, size(w, 2)
          do q = 1, size(w, 1)
            c(j, i) = c(j, i) + a(j + q - 1, i + p - 1) * w(q, p)
          end do
        end do
      end do
    end do
  end subroutine

  subroutine relax(steps, u, v)
    integer, intent(in) :: steps
    double precision, intent(inout) :: u(:, :), v(:, :)
    integer :: t, i, j
    do t = 1, steps
      do i = 2, size(u, 2) - 1
        do j = 2, size(u, 1) - 1
          v(j, i) = 0.25d0 * (u(j, i - 1) + u(j, i + 1) + u(j - 1, i) + u(j + 1, i))
        end do
      end do
      do i = 2, size(u, 2) - 1
        do j = 2, size(u, 1) - 1
          u(j, i) = v(j, i)
        end do
      end do
    end do
  end subroutine

  subroutine run(task) bind(c)
    include 'task.inc'
    call stopwatch_start()
    select case (task%problem)
    case (product)
      call multiply(x, y, z)
    case (convolution)
      call convolve(x, y, z)
    case (stencil)
      call relax(task%m, x, y)
    end select
    call stopwatch_stop()
  end subroutine
end module
