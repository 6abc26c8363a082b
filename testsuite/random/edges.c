/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-edges SEED prints a program of nests whose bounds and subscripts are not plainly linear:
   clamped windows, skipped iterations, mirrored edges, strides, and planes that take turns.  Many
   of the rules just miss the form that they resemble. */
#include "grammar.h"

#include <stdio.h>
#include <stdlib.h>

enum { KERNELS = 4 };

/* No bound subtracts without a test, so the counters may be unsigned. */
static const struct rules rules[NONTERMINALS] = {
    ['I'] = RULES(6, "int", "int", "int", "long", "size_t", "unsigned"),
    ['T'] = RULES(3, "float", "double", "unsigned"),
    ['o'] = RULES(6, "", "", "", "", " + 1", " + 2"),
    ['g'] = RULES(2, ">", ">="),
    ['l'] = RULES(2, "<", "<="),
    ['w'] = RULES(4, "r", "r", "r", "2"),
    ['x'] = RULES(5, "x", "x", "x", "x", "2 * x"),
    /* The ends of a window. */
    ['L'] = RULES(7, "x", "x $g r$o ? x - r$o : 0$o", "x $g r$o ? x - r$o : 0$o",
                  "x $l r ? 0$o : x - r", "x $g r ? 0 : x", "(x $l m ? m : x)", "(x $l m ? x : m)"),
    ['U'] = RULES(6, "$x + $w", "x + r$o $g n ? n$o : x + r$o", "x + r $l n$o ? x + r : n$o",
                  "x + r $l n ? n : x + r", "x$o $l m ? x : m$o", "n"),
    ['B'] = RULES(6, "S(x) - S(u) < 0", "x + u $g n", "u + 1 $g x$o", "x + u $l r", "u * u > x",
                  "x + u == n"),
    ['W'] = RULES(6, "for (I u = 0; u $l r; u++) if ($B) break; else",
                  "for (I u = x; u != x + m; u++) if ($B) break; else",
                  "for (I u = $L; u $l ($U); u++)", "for (I u = $L, end = $U; u $l end; u++)",
                  "for (I u = $U; u > ($L); u--)", "for (I u = 0; u $l r; u++)"),
    /* A column, from the counters x and u. */
    ['X'] = RULES(9, "u", "u", "u", "S(u) - S(x)", "abs(S(x) - S(u))", "MIRRORED(S(u) - 2)",
                  "MIRRORED(S(x) + S(u) - S(r))", "CLAMPED(S(x) - S(u))", "x * s + u"),
    /* Tests of two counters, i and j. */
    ['C'] = RULES(8, "i == j", "i != j", "i$o == j", "j == 0 || j + 1 == n", "i != j && j != r",
                  "abs(S(i) - S(j)) $g S(r)", "abs(S(i) - S(j)) $l S(r)",
                  "i == j || AT(b, i, j) > 1", "($C) || ($C)", "($C) && ($C)"),
    ['A'] = RULES(3, "AT(a, i, k)", "AT(b, j, k)", "AT(a, k, j)", "AT(c, k, j)", "AT(c, i, k)"),
    ['K'] =
        RULES(4, "for (I k = 0; k < m; k++) AT(c, i, j) += $A * $A / 8;",
              "{ T sum = 0; for (I k = 0; k < m; k++) sum += $A * $A; AT(c, i, j) = sum / 64; }",
              "{ I k = j; for (; k < m; k++) total += $A; last += k; }",
              "for (I k = 0; k < m; k++) if (k != i) AT(c, j, k) -= AT(c, i, k) / 8;"),
    /* Planes that take turns. */
    ['P'] = RULES(12, "t % 2", "(t + 1) % 2", "t & 1", "(t + 1) & 1", "1 - t % 2", "(t & 1) ^ 1",
                  "now", "now", "1 - now", "next", "(t + now) % 2", "(S(t) - 3) % 2"),
    ['Q'] = RULES(7, "t % 3", "(t + 1) % 3", "(t + 2) % 3", "2 - t % 3", "now", "next",
                  "(unsigned char)(t + 253) % 3"),
    ['R'] = RULES(9, "", "now = 1 - now;", "now ^= 1;", "now = !now; next = !next;",
                  "now = (now + 1) % 2;", "{ int old = now; now = next; next = old; }",
                  "now = next; next = (next + 1) % 3;", "now = (now + 1) % 4;", "now = next;"),
    ['V'] =
        RULES(5, "", "{ T *old = a; a = b; b = old; }", "{ T *old = a; a = b; b = c; c = old; }",
              "{ T *old = c; c = b; b = a; a = old; }", "a = b; b = c;"),
    ['t'] = RULES(5, "for (I t = 0; t < m; t++)", "for (I t = 0; t < m; t++)",
                  "for (I t = 1; t <= m; t++)", "for (I t = r; t < m; t++)",
                  "for (I t = 9; t > r; t--)"),
    ['d'] = RULES(3, "x", "x + 1", "x + 2"),
    ['s'] = RULES(3, "s", "s", "1"),
    ['E'] = RULES(3, "1", "Y >= 0 && Y < S(n) && X >= 0 && X < S(n)", "X >= 0 && X < S(n)"),
    ['N'] = RULES(
        12, "for (I x = 0; x < n; x++) { T sum = 0; $W sum += AT(a, 0, $X); AT(c, 0, x) = sum; }",
        "for (I y = 0; y < m; y++) for (I x = 0; x < n; x++) $W AT(c, y, x) += AT(a, y, $X) * "
        "AT(b, 0, $X);",
        "for (I x = 0; x < n; x++) { I first = $L, end = $U; T sum = 0; for (I u = first; u < end; "
        "u++) sum += AT(a, 0, u); AT(c, 0, x) = sum + (T)(first + 2 * end); }",
        "for (I x = 0; x < n; x++) $W { AT(c, 0, u) += AT(a, x, $X); last = u; }",
        "for (I i = 0; i < n; i++) for (I j = 0; j < n; j++) { if ($C) continue; $K }",
        "for (I i = 0; i < n; i++) for (I j = 0; j < n; j++) if ($C) { $K } else { $K }",
        "$t { for (I x = 0; x < n; x++) AT(PLANE(a, $P), 0, x + 1) = (AT(PLANE(a, $P), 0, $d) + "
        "AT(PLANE(a, $P), 0, $d)) / 2; $R }",
        "$t { for (I y = 0; y < n; y++) for (I x = 0; x < n; x++) AT(PLANE(c, $Q), y, x) = "
        "(AT(PLANE(c, $Q), y + 1, x) + AT(PLANE(a, $Q), y, $d)) / 2; $R }",
        "$t { for (I y = 0; y < n; y++) for (I x = 0; x < n; x++) AT(c, y, x) = (AT(b, y + 1, x) + "
        "AT(a, y, $d)) / 2; $V } total = a[1] + 2 * b[1];",
        "$t { T *from = $P ? a : b, *to = $P ? a : b; for (I x = 0; x < n; x++) to[x + 1] = "
        "(from[$d] + from[$d]) / 2; $R }",
        "$t { if ($P) for (I x = 0; x < n; x++) a[x + 1] = b[$d] / 2 + t; else for (I x = 0; x < "
        "n; x++) b[x + 1] = a[$d] + now; $R }",
        "for (I y = 0; y < m; y++) for (I x = 0; x < m; x++) { T sum = 0; for (I v = 0; v < r; "
        "v++) for (I u = 0; u < r; u++) {"
        " int Y = S(y * s + v * $s) - 1, X = S(x * s + u * $s) - 1; if ($E) sum += AT(a, Y, X) * "
        "b[v * r + u]; } c[y * m + x] = sum; total += sum; }"),
};

static const char preamble[] =
    "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n"
    "typedef $I I;\ntypedef $T T;\n"
    "enum { SPAN = 1 << 16, START = 1 << 14 };\n"
    "#define S(x) ((int)(x))\n"
    "#define AT(p, y, x) (p)[S(y) * S(n + 2) + S(x)]\n"
    "#define PLANE(p, z) ((p) + S(z) * S(n + 2) * S(n + 2))\n"
    "#define MIRRORED(x) (abs(x) >= S(n) ? 2 * S(n) - 2 - abs(x) : abs(x))\n"
    "#define CLAMPED(x) ((x) < 0 ? 0 : (x) >= S(n) ? S(n) - 1 : (x))\n"
    "#define PARAMETERS I n, I m, I r, I s, T *a, T *b, T *c\n";

static const char kernel_body[] =
    "(PARAMETERS)\n{\n    T total = 0;\n    I last = 0;\n    int now = 0, next = 1;\n"
    "    $N\n    return total + last + now * 100 + next * 1000;\n}\n";

static const char main_function[] =
    "static T memory[3 * SPAN];\n\n"
    "int main(void)\n{\n"
    "    static const int sizes[][4] = {{0, 0, 0, 1}, {1, 1, 1, 1}, {5, 2, 7, 2}, {37, 3, 0, 1}, "
    "{41, 20, 3, 1},\n"
    "        {40, 19, 2, 2}, {70, 37, 5, 1}, {19, 36, 4, 0}, {33, 38, 40, 1}};\n"
    "    for (size_t k = 0; k < sizeof kernels / sizeof *kernels; k++)\n"
    "        for (int call = 0; call < 18; call++) {\n"
    "            const int *size = sizes[call / 2];\n"
    "            for (unsigned i = 0; i < 3 * SPAN; i++)\n"
    "                memory[i] = (T)(i * 37 % 101) / 29;\n"
    "            T *a = memory + START, *c = call % 2 ? a + call % 5 : a + 2 * SPAN;\n"
    "            T result = kernels[k](size[0], size[1], size[2], size[3], a, a + SPAN, c);\n"
    "            unsigned long long sum = 0;\n"
    "            for (int i = 0; i <= 3 * SPAN; i++) {\n"
    "                T value = i < 3 * SPAN ? memory[i] : result;\n"
    "                unsigned long long bits = 0;\n"
    "                if (value == value)\n"
    "                    memcpy(&bits, &value, sizeof value);\n"
    "                sum = sum * 1000003 + bits;\n"
    "            }\n"
    "            printf(\"%zu %d %llx\\n\", k, call, sum);\n"
    "        }\n"
    "    return 0;\n}\n";

int main(int argc, char **argv)
{
    struct grammar grammar = {.rules = rules};
    if (!rng_seed_from_arguments(&grammar.rng, argc, argv))
        return EXIT_FAILURE;
    grammar_expand(&grammar, preamble, 0);
    for (int i = 0; i < KERNELS; i++) {
        printf("\n__attribute__((noipa)) T kernel%d", i);
        grammar_expand(&grammar, kernel_body, 0);
    }
    fputs("\nstatic T (*const kernels[])(PARAMETERS) = {", stdout);
    for (int i = 0; i < KERNELS; i++)
        printf("kernel%d, ", i);
    puts("};");
    fputs(main_function, stdout);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
