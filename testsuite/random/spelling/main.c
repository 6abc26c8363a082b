/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The program around the kernel: how its matrices are spelled, and the calls that are checked. */
#include "spelling.h"

#include <stdio.h>
#include <stdlib.h>

/* In C and C++, macros give every spelling the same interface; see driver.h. */
static const char *const c_spellings[] = {"FLAT", "CHECKED", "IN_STRUCT", "ROW_POINTERS"};
static const char *const cxx_spellings[] = {"VECTOR", "VECTOR_AT", "NESTED_VECTOR", "CLASS"};

static void write_c_family(struct writer *writer, bool is_cxx)
{
    int spelling = rng_below(&writer->rng, COUNT_OF(c_spellings));
    writer->can_swap = !is_cxx && spelling < 2;
    printf("// %s%s\n#define %s\n", is_cxx ? "cc" : "c",
           writer->complex ? " -fno-tree-vectorize" : "",
           (is_cxx ? cxx_spellings : c_spellings)[spelling]);
    printf("#define REAL %s\n%s", rng_percent(&writer->rng, 30) ? "float" : "double",
           writer->complex ? "#define COMPLEX\n" : "");
    puts("#include \"driver.h\"\n\nKERNEL\n{\n  ELEMENT s = 0;");
    write_body(writer);
    puts("  return s;\n}");
}

static const char fortran_main[] =
    "program main\n"
    "  use shared\n"
    "  integer, parameter :: sizes(6) = [0, 1, 5, 19, 37, 66]\n"
    "  integer :: n, trial, stride, i\n"
    "  do trial = 1, 12\n"
    "    n = sizes((trial + 1) / 2)\n"
    "    stride = 1 + mod(trial, 2) * strided\n"
    "    allocate (x(-2:stride * (n + 4) - 3, -2:n + 1))\n"
    "    x = reshape([(mod(i * 37, 101) / 909.0 - 0.05, i = 1, size(x))], shape(x))\n"
    "    allocate (y, z, mold=x)\n"
    "    y = x * x * 9 - x * unit\n"
    "    z = x / 3 + y\n"
    "    print *, kernel(n, 2 + mod(trial, 3)%s)\n"
    "    print *, bits(x), bits(y), bits(z)\n"
    "    deallocate (x, y, z)\n"
    "  end do\n"
    "end program\n";

static const char fortran_checksum[] = "integer(8) function bits(m)\n"
                                       "  %s, intent(in) :: m(:, :)\n"
                                       "  integer(2), allocatable :: words(:)\n"
                                       "  integer :: i\n"
                                       "  words = transfer(merge(m, 0 * unit, m == m), [0_2])\n"
                                       "  bits = 0\n"
                                       "  do i = 1, size(words)\n"
                                       "    bits = mod(bits * 65599 + words(i), 1000000007_8)\n"
                                       "  end do\n"
                                       "end function\n";

static void write_fortran(struct writer *writer)
{
    enum { EXPLICIT, ASSUMED, IN_MODULE } spelling = rng_below(&writer->rng, 3);
    const char *kind = rng_percent(&writer->rng, 30) ? "4" : "8";
    char type[16];
    (void)snprintf(type, sizeof type, "%s(%s)", writer->complex ? "complex" : "real", kind);
    printf("! f90%s\nmodule storage\n  %s, allocatable :: x(:, :), y(:, :), z(:, :)\nend module\n",
           writer->complex ? " -fno-tree-vectorize" : "", type);
    printf("module shared\n  use storage\n  real(%s), parameter :: HALF = 0.5\n  %s, parameter :: "
           "unit = %s\n",
           kind, type, writer->complex ? "(0.5, 0.25)" : "0.5");
    printf("  integer, parameter :: strided = %d\ncontains\n", spelling == ASSUMED);
    printf(fortran_checksum, type);
    printf("function kernel(n, steps%s) result(s)\n", spelling == IN_MODULE ? "" : ", a, b, c");
    if (spelling == IN_MODULE)
        puts("  use storage, a => x, b => y, c => z");
    printf("  integer :: n, steps, i, j, k, t\n  %s :: s\n", type);
    if (spelling != IN_MODULE)
        printf("  %s, dimension(%s) :: a, b, c\n", type,
               spelling == ASSUMED ? "-2:, -2:" : "-2:n + 1, -2:n + 1");
    puts("  s = 0");
    write_body(writer);
    puts("end function\nend module");
    printf(fortran_main, spelling == IN_MODULE ? ""
                         : spelling == ASSUMED ? ", x(::stride, :), y(::stride, :), z(::stride, :)"
                                               : ", x, y, z");
}

int main(int argc, char **argv)
{
    struct writer writer = {0};
    if (!rng_seed_from_arguments(&writer.rng, argc, argv))
        return EXIT_FAILURE;
    int language = rng_below(&writer.rng, 3);
    writer.fortran = language == 2;
    writer.complex = rng_percent(&writer.rng, 35);
    if (writer.fortran)
        write_fortran(&writer);
    else
        write_c_family(&writer, language == 1);
    return EXIT_SUCCESS;
}
