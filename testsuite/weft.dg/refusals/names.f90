! SPDX-License-Identifier: GPL-3.0-or-later
! Remarks name an array, not the members of its descriptor.
module names
  type grid
    real, allocatable :: cells(:, :)
  end type
  real, allocatable :: table(:)
contains
  subroutine gather(a, index)
    real :: a(:, :)
    integer :: index(:)
    do i = 1, size(a, 1)
      do j = 1, size(a, 2)
        a(i, j) = table(index(j)) ! { dg-missed "subscript of 'table' " }
      end do
    end do
  end subroutine

  subroutine scatter(g, index, n)
    type(grid) :: g
    integer :: index(n)
    do i = 1, n
      do j = 1, n
        g%cells(i, index(j)) = 1 ! { dg-missed "subscript of 'g%cells' " }
      end do
    end do
  end subroutine

  subroutine calls(a, n)
    real :: a(n, n)
    do i = 1, n
      do j = 1, n
        a(i, j) = weight(i) ! { dg-missed "call of 'weight'.*from a module" }
      end do
    end do
  end subroutine
end module
