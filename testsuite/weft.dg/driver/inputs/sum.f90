! SPDX-License-Identifier: GPL-3.0-or-later
integer function total(values)
  integer, intent(in) :: values(100)
  total = sum(values)
end function
