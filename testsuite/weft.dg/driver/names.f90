! SPDX-License-Identifier: GPL-3.0-or-later
! Globs see a Fortran procedure by its name in the source, in any case.
! { dg-do run }
! { dg-options "-O2 -fplugin-arg-weft-only=Scale,SHIFT -fplugin-arg-weft-dump=nest" }
module vectors
contains
  subroutine Scale(a)
    integer :: a(4)
    a = 2 * a
  end subroutine
end module

subroutine shift(a)
  integer :: a(4)
  a = a + 1
end subroutine

program names
  use vectors
  integer :: a(4) = [1, 2, 3, 4]
  call Scale(a)
  call shift(a)
  print '(I0)', sum(a)
end program
! { dg-output "^24\n" }
! { dg-final { scan-weft-dump ";; Function scale " } }
! { dg-final { scan-weft-dump ";; Function shift " } }
! { dg-final { scan-weft-dump-times ";; Function" 2 } }
