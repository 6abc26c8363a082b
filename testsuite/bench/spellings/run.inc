! SPDX-License-Identifier: GPL-3.0-or-later
! The whole of run, for kernels that take sizes and then arrays.
! This file is valid in free and in fixed form.
      subroutine run(task) bind(c)
      include 'task.inc'
      call stopwatch_start()
      select case (task%problem)
      case (product)
        call multiply(task%n, x, y, z)
      case (convolution)
        call convolve(task%n, task%m, x, y, z)
      case (stencil)
        call relax(task%n, task%m, x, y)
      end select
      call stopwatch_stop()
      end subroutine
