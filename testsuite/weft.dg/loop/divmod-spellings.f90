! SPDX-License-Identifier: GPL-3.0-or-later
! MOD rounds toward zero, and MODULO down.
! { dg-do run }
! { dg-additional-options "-fno-inline -fno-ipa-cp" }
subroutine cycle_through(count, n, ring, out)
  integer :: count, n, ring(n), out(count), i
  do i = 1, count
    out(i) = ring(mod(i - 1, n) + 1) + (i - 1) / n ! { dg-optimized "remainder.*with an inner loop" }
  end do
end subroutine

subroutine both_remainders(count, d, a, b)
  integer :: count, d, a(count), b(count), i
  do i = 1, count
    b(i) = modulo(a(i), d) * 100 + mod(a(i), d) ! { dg-optimized "reciprocal" }
  end do
end subroutine

program main
  integer :: ring(40), a(90), b(90), i, n
  ring = [(i * i, i = 1, 40)]
  do n = 1, 40, 3
    call cycle_through(90, n, ring, a)
    a = a - 300
    call both_remainders(90, n - 20, a, b)
    print *, a, b
  end do
end program
