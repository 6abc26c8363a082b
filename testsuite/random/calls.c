/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-calls SEED: prints a program whose loops call helpers and walk static and local arrays.

   Its first line gives the suffix of its file, whether to split it in two, and flags that keep GCC
   from inlining the helpers itself.  Arithmetic is unsigned, expressions have no side effects but
   for one call, and calls-runtime.h says what keeps the subscripts in range. */
#include <stdio.h>
#include <stdlib.h>

#include "grammar.h"

enum { HELPERS = 5, CALLERS = 5 };

/* clang-format off */
static const struct rules rules[NONTERMINALS] = {
    ['o'] = RULES(5, "+", "+", "-", "*", "^"),
    /* An element, in a loop over i below n, with j below m. */
    ['x'] = RULES(7, "i * m + j", "i * m + j", "j * n + i", "i * m + *at", "i * stride + j",
        "(i * m + j) * stride", "j"),
    ['g'] = RULES(11, "a[i][j]", "a[i][j]", "b[i][j]", "b[i][0]", "a[n - 1 - i][j]", "cube[1][i][j]",
        "cube[i & 3][0][j]", "cells[i][j].whole", "cells[i][j].parts[1]", "a[1][1]", "wide[i * m + j]"),
    ['v'] = RULES(6, "in[$x]", "in[$x]", "(uint32_t)i", "(uint32_t)j", "(uint32_t)$g", "fixed[i & 3][j & 3]",
        "($v $o $v)", "($v $o $v)", "(flag ? $v : $v)", "step($v)", "mix($v & 1, flag)",
        "$v / (uint32_t)(stride + 1)"),
    ['s'] = RULES(6, "out[$x] = $v;", "out[$x] += $v;", "out[$x] = $v $o $v;", "sum += $v;", "$g += $v;",
        "$g = $v;", "if ($v & 1) out[$x] = $v;", "{ $s $s }", "sum += find_key($v & 3);", "$r", "$p"),
    /* What a nest cannot hold. */
    ['r'] = RULES(7, "if (verbose) report(sum);", "if ($v % 61 == 0) break;", "sum += add_up(2, sum, 7u);",
        "if ($v % 97 == 0) fail(sum);", "if (i == 2) key_table[j & 7] = sum & 3;",
        "{ sum += find_key(i / 4); if (sum % 7 == 0) key_table[0] ^= 1; }",
        "{ OBJECT(i) sum += AREA(sum); }"),
    /* Parallel arrays. */
    ['p'] = RULES(4, "{ uint32_t h = in[$x] % CELLS; sum += narrow[h] + middle[h] + (uint32_t)wide[h]; }",
        "{ uint32_t h = $v % CELLS; middle[h] += narrow[h]; }", "narrow[i * m + j] = middle[i * m + j];",
        "{ uint32_t h = $v & 3; sum += fixed[h][1] * other[h][1]; }"),
    /* Uses that may observe a layout. */
    ['e'] = RULES(11, "sum += digest(b, sizeof b);", "memcpy(b[1], a[0], sizeof a[0]);",
        "memset(a, 0, sizeof a);", "memset(cube, 1, sizeof cube);", "sum += ((uint8_t *)middle)[5];",
        "sum += digest(&narrow[1], 2);", "cells[0][1] = cells[1][0];", "memset(b, 2, 12);",
        "sum += (uint32_t)(&b[1][0] - &b[0][0] > 0);", "memset(wide, 0, sizeof wide);",
        "{ uint32_t *row = b[1]; row[j] += 3; }"),

    /* Helpers. */
    ['A'] = RULES(10, "LOCAL", "LOCAL", "LOCAL", "", "", "", "__attribute__((noinline))",
        "LOCAL __attribute__((noinline, noclone))", "__attribute__((noipa))", "__attribute__((weak))"),
    ['B'] = RULES(12, "", "", "", "", "", "if (verbose) report(j);", "if (j >= n) { report(j); return 1; }",
        "if (flag == 2) { for (int i = 0; i < n; i++) report(in[i]); return 2; }",
        "if (j == 3 && flag) fail(j);", "if (n == 0) return 3;", "out[j]++; if (verbose) report(out[j]);",
        "SCOPE"),
    ['L'] = RULES(4, "for (int i = 0; i < n; i++) $s", "for (int i = 0; i < n; i++) { $s $s }",
        "for (int i = n - 1; i >= 0; i--) $s", "if (n > 0) do { int i = n / 2; $s $s } while (0);",
        "for (int i = 0; i < n; i++) for (int k = 0; k < stride; k++) $s", "$L $L", "$c", "$l",
        "{ OBJECT(flag) for (int i = 0; i < n; i++) out[$x] = AREA(in[$x]); }",
        "for (int i = 0; i < n; i++) out[i] = steps[in[i] % 2](in[i]);"),
    ['E'] = RULES(6, "", "", "", "", "", "if (verbose) report(sum);"),
    /* Local arrays.  Each is written whole before it is read. */
    ['F'] = RULES(1, "for (int i = 0; i < ROWS; i++)"),
    ['l'] = RULES(5,
        "{ uint32_t s[ROWS]; uint16_t t[ROWS]; $F s[i] = in[i] + j; sum += s[in[0] % ROWS]; "
        "$F t[i] = in[i] * 3; sum += t[in[1] % ROWS]; }",
        "{ uint32_t s[ROWS], t[ROWS]; $F s[i] = in[i]; $F t[i] = s[ROWS - 1 - i] + 1; "
        "uint32_t h = in[j] % ROWS; sum += s[h] * t[h]; }",
        "{ uint32_t s[ROWS] = {0}, t[ROWS]; for (int k = 0; k < stride; k++) { s[in[k] % ROWS] += 5; "
        "sum += s[in[j] % ROWS]; $F t[i] = sum + i; sum += t[in[2] % ROWS]; } }",
        "{ uint32_t s[ROWS][4]; uint64_t t[ROWS]; for (int k = 0; k < stride; k++) { memset(s, 0, sizeof s); "
        "$F s[i][k] = in[i]; sum += s[in[k] % ROWS][j & 3]; $F t[i] = sum * i; sum += t[in[3] % ROWS]; } }",
        "{ uint32_t s[ROWS], t[ROWS], u[ROWS]; $F s[i] = in[i]; if (flag) { $F t[i] = i * sum; "
        "sum += t[in[j] % ROWS]; } sum += s[in[4] % ROWS]; $F u[i] = i + sum; sum += digest(u, 8); }"),

    /* Calls. */
    ['n'] = RULES(4, "n", "n", "n", "2"),
    ['t'] = RULES(5, "stride", "stride", "1", "1", "small_stride(flag & 0)"),
    ['f'] = RULES(5, "flag", "flag", "0", "1", "2"),
    ['z'] = RULES(5, "step", "step", "twice", "odd", "methods.step"),
    ['@'] = RULES(3, "at", "&one", "&j"),
    ['a'] = RULES(3, "out, in, $n, m, $t, j, $@, $f, $z", "out, in, $n, m, $t, j, at, $f, $z",
        "own, in, $n, m, $t, j, $@, $f, $z"),
    ['C'] = RULES(13, "for (int j = 0; j < m; j++) $c", "for (int j = 0; j < m; j++) $c",
        "for (int j = 0; j < m; j++) { $c $c }", "for (int j = m - 1; j >= 0; j -= 2) if (j != 1) $c",
        "for (int k = 0; k < 2; k++) for (int j = 0; j < m; j++) $c", "$c", "$L", "$e",
        "{ int j; for (j = 0; j < m; j++) $c sum += j; }",
        "for (int j = 0; j < m; j++) { own[j] += sum; $c if (sum % 53 == 0) break; }",
        "for (int j = 0; j < m; j++) { SCOPE $c }", "for (int j = 0; j < m; j++) $L",
        "for (int j = 0; j < m; j++) { if (j == 5 && flag) fail(sum); $c }"),
    ['I'] = RULES(4, "", "", "= {{1, 2}, {3}}", "= {{0}, {0, 7}}"),
    ['J'] = RULES(3, "", "", "= {5, 0, 6}"),
    ['O'] = RULES(6, "-fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions",
        "-fno-inline-functions-called-once --param=max-inline-insns-auto=0 -fno-ipa-cp -fno-ipa-sra",
        "-fno-inline-functions-called-once -fno-inline-functions -fno-partial-inlining",
        "-fno-inline-functions-called-once -fipa-pta", "-fno-ipa-cp", ""),
    ['P'] = RULES(4, "", "-flto-partition=one", "--param=lto-min-partition=50", "-flto-partition=1to1"),
    ['S'] = RULES(4, "c whole $O", "c whole $O", "cc whole $O", "c split -flto $P $O"),
};
/* clang-format on */

static const char data[] =
    "#include \"calls-runtime.h\"\n\n"
    "SHARED(uint32_t a[ROWS][COLUMNS], $I);\nSHARED(uint32_t b[ROWS][COLUMNS], $I);\n"
    "SHARED(uint16_t cube[4][ROWS][COLUMNS], );\nSHARED(struct cell cells[ROWS][COLUMNS], );\n"
    "SHARED(uint16_t narrow[CELLS], $J);\nSHARED(uint32_t middle[CELLS], $J);\n"
    "SHARED(uint64_t wide[CELLS], $J);\n"
    "static const uint32_t fixed[4][4] = {{$#, $#}, {$#}, {$#, $#, $#, $#}};\n"
    "static const uint8_t other[4][4] = {{$#, $#}, {$#, $#}};\n"
    "static const int one = 0;\n"
    "static uint32_t twice(uint32_t x) { return 2 * x + $#; }\n"
    "static uint32_t odd(uint32_t x) { return (x | 1) + events % 2; }\n"
    "static step_function *const steps[] = {twice, odd};\n"
    "__attribute__((noinline)) static int small_stride(int more) { return 1 + more; }\n";

static const char main_function[] =
    "static uint32_t first[SPAN], second[SPAN];\n\n"
    "__attribute__((noipa)) static void run(uint32_t (*caller)(PARAMETERS), int round)\n{\n"
    "    static const int rows[] = {ROWS, 0, 1, ROWS - 1, 5};\n"
    "    static const int columns[] = {COLUMNS, 1, COLUMNS - 1};\n"
    "    int m = columns[round % 3], j = round % m;\n"
    "    verbose = round % 7 == 6;\n    methods.step = steps[round / 2 % 2];\n"
    "    CATCHING(report(caller(first, round % 4 == 3 ? first : second, rows[round % 5], m,\n"
    "                           round / 3 % 4, j, &j, round / 5 % 3, steps[round % 2])));\n}\n\n"
    "int main(void)\n{\n"
    "    for (int i = 0; i < SPAN; i++) first[i] = i * 7, second[i] = i * 2654435761u >> 9;\n"
    "    for (int round = 0; round < 30 * (int)(sizeof callers / sizeof *callers); round++) {\n"
    "        run(callers[round / 30], round % 30);\n"
    "        uint32_t sum = digest(first, sizeof first);\n"
    "        for (int i = 0; i < ROWS; i++) for (int j = 0; j < COLUMNS; j++)\n"
    "            sum = sum * 3 + a[i][j] + 5 * b[i][j] + cube[1][i][j] + cube[i & 3][0][j] +\n"
    "                  cells[i][j].whole + cells[i][j].parts[1];\n"
    "        for (int k = 0; k < CELLS; k++) sum = sum * 3 + narrow[k] + middle[k] + wide[k];\n"
    "        printf(\"%d %u %u\\n\", round, sum, events);\n    }\n    return 0;\n}\n#endif\n";

struct generator {
    struct grammar grammar; /* first, for expand_special */
    int callable;           /* the helpers that have been defined */
};

/* $c is a call of an earlier helper. */
static void expand_special(struct grammar *grammar, char symbol, int depth)
{
    (void)symbol;
    int callable = ((struct generator *)grammar)->callable;
    if (callable == 0) {
        fputs("sum++;", stdout);
        return;
    }
    printf("%shelper%d(", rng_percent(&grammar->rng, 40) ? "sum += " : "",
           rng_below(&grammar->rng, callable));
    grammar_expand(grammar, "$a);", depth);
}

static void print_helpers(struct generator *generator)
{
    puts("#if defined SPLIT && !defined HELPERS");
    for (int i = 0; i < HELPERS; i++)
        printf("uint32_t helper%d(PARAMETERS);\n", i);
    puts("#else\n#define own out");
    for (; generator->callable < HELPERS; generator->callable++) {
        grammar_expand(&generator->grammar, "\n$A", 0);
        printf(" uint32_t helper%d(PARAMETERS)\n{\n    uint32_t sum = 0;\n", generator->callable);
        grammar_expand(&generator->grammar, "    $B\n    $L\n    $E\n    return sum;\n}\n", 0);
    }
    puts("#undef own\n#endif\n\n#ifndef HELPERS");
}

static void print_callers(struct grammar *grammar)
{
    for (int i = 0; i < CALLERS; i++) {
        printf("static uint32_t caller%d(PARAMETERS)\n{\n    uint32_t sum = 0;\n", i);
        bool has_own = rng_percent(&grammar->rng, 30);
        puts(has_own ? "    uint32_t own[SPAN] = {1};" : "    uint32_t *own = out;");
        grammar_expand(grammar, rng_percent(&grammar->rng, 50) ? "    $C\n" : "    $C\n    $C\n",
                       0);
        puts("    return sum + own[m] + own[j];\n}\n");
    }
    fputs("static uint32_t (*const callers[])(PARAMETERS) = {", stdout);
    for (int i = 0; i < CALLERS; i++)
        printf("caller%d, ", i);
    puts("};");
}

int main(int argc, char **argv)
{
    static const int rows[] = {6, 9, 16, 40}, columns[] = {7, 16, 33, 256};
    struct generator generator = {.grammar = {.rules = rules, .expand_special = expand_special}};
    struct grammar *grammar = &generator.grammar;
    if (!rng_seed_from_arguments(&grammar->rng, argc, argv))
        return EXIT_FAILURE;
    grammar_expand(grammar, "// $S\n", 0);
    printf("#define ROWS %d\n", RNG_PICK(&grammar->rng, rows));
    printf("#define COLUMNS %d\n", RNG_PICK(&grammar->rng, columns));
    grammar_expand(grammar, data, 0);
    print_helpers(&generator);
    print_callers(grammar);
    fputs(main_function, stdout);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
