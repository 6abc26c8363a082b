! SPDX-License-Identifier: GPL-3.0-or-later
! The start of every subroutine run(task): see task.h.  A row in C is a
! column here.  This file is valid in free and in fixed form.
      use, intrinsic :: iso_c_binding
      implicit none
      interface
        subroutine stopwatch_start() bind(c)
        end subroutine
        subroutine stopwatch_stop() bind(c)
        end subroutine
      end interface
      enum, bind(c)
        enumerator :: product, convolution, stencil
      end enum
      type, bind(c) :: task_type
        integer(c_int) :: problem, n, m, side(3)
        type(c_ptr) :: data(3)
      end type
      type(task_type), intent(in) :: task
      real(c_double), pointer, contiguous :: x(:,:), y(:,:), z(:,:)
      call c_f_pointer(task%data(1), x, task%side([1, 1]))
      call c_f_pointer(task%data(2), y, task%side([2, 2]))
      call c_f_pointer(task%data(3), z, task%side([3, 3]))
