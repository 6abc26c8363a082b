! SPDX-License-Identifier: GPL-3.0-or-later
module shapes
contains
  subroutine Flip(n, b, a)
    integer :: n, i, j
    real(8) :: a(n, n), b(n, n)
    do j = 1, n
      do i = 1, n
        b(i, j) = a(j, i)
      end do
    end do
  end subroutine
end module
