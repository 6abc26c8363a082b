! SPDX-License-Identifier: GPL-3.0-or-later
! Sizes and arrays in a module.
module f_module
  implicit none
  integer :: n, m, steps
  double precision, allocatable :: a(:, :), b(:, :), c(:, :)
contains
  subroutine multiply()
    integer :: i, j, k
    do i = 1, n
      do j = 1, n
        do k = 1, n
          c(j, i) = c(j, i) + a(k, i) * b(j, k)
        end do
      end do
    end do
  end subroutine

  subroutine convolve()
    integer :: i, j, p, q
    do i = 1, n
      do j = 1, n
        do p = 1, m
          do q = 1, m
            c(j, i) = c(j, i) + a(j + q - 1, i + p - 1) * b(q, p)
          end do
        end do
      end do
    end do
  end subroutine

  subroutine relax()
    integer :: t, i, j
    do t = 1, steps
      do i = 2, n - 1
        do j = 2, n - 1
          b(j, i) = 0.25d0 * (a(j, i - 1) + a(j, i + 1) + a(j - 1, i) + a(j + 1, i))
        end do
      end do
      do i = 2, n - 1
        do j = 2, n - 1
          a(j, i) = b(j, i)
        end do
      end do
    end do
  end subroutine

  subroutine run(task) bind(c)
    include 'task.inc'
    n = task%n
    m = task%m
    steps = task%m
    a = x
    b = y
    c = z
    call stopwatch_start()
    select case (task%problem)
    case (product)
      call multiply()
    case (convolution)
      call convolve()
    case (stencil)
      call relax()
    end select
    call stopwatch_stop()
    x = a
    y = b
    z = c
  end subroutine
end module
