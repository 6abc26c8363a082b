/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-loop SEED: prints a C program of small functions, each with one loop.

   The bodies come from a grammar.  In its rules $k is the number of the iteration, from 0, and i
   the counter, of type T; "$" and another letter is a nonterminal.  Expressions have no side
   effects and are unsigned.  Whatever else could be undefined is ruled out by the promises about
   the arguments in loop-runtime.h. */
#include <stdio.h>
#include <stdlib.h>

#include "grammar.h"
#include "loop-runtime.h"

enum { KERNELS = 12 };

/* clang-format off */
static const struct rules rules[NONTERMINALS] = {
    ['o'] = RULES(6, "+", "+", "-", "*", "^", "|"),
    ['/'] = RULES(2, "/", "%"),
    /* Invariant, unless a store gets in the way. */
    ['x'] = RULES(12, "x", "y", "x", "y", "$#u", "(uint32_t)mode", "*p", "*q", "s->step", "global",
        "table[x & 15]", "*frozen", "($x $o $x)", "($x $o $x)", "($x $o $x)", "($x >> few)",
        "($x $/ (uint32_t)m)", "($c ? $x : $x)", "(z ? $x $/ z : $x)", "(z ? *maybe : $x)",
        "(z ? (uint32_t)(big * big) : $x)", "quotient($x, m)", "(z ? quotient($x, z) : 0)",
        "peek(p)", "b[length - 1]"),
    ['c'] = RULES(7, "z", "!z", "mode > 2", "mode == $#", "x & 1", "x < y", "few != 1",
        "$x & 4", "$x < $x", "($c) && ($c)", "($c) || ($c)", "z && *maybe & 1"),
    /* Varying. */
    ['v'] = RULES(8, "a[$k]", "a[$k]", "b[$k]", "(uint32_t)bytes[$k]", "(uint32_t)i",
        "(uint32_t)$k", "b[n - 1 - $k]", "(uint32_t)sum", "($v $o $x)", "($v $o $x)", "($v $o $v)",
        "table[$v & 15]", "$l"),
    ['b'] = RULES(5, "a[$k] & 1", "b[$k] > x", "$k & 2", "i < high", "(int)$k < length",
        "$v % 3 == 0", "$v < $x"),
    /* Linear in the counter. */
    ['l'] = RULES(11, "(uint64_t)(base + (int)$k * scale)",
        "(uint64_t)(wide_base + (int64_t)$k * wide_scale)", "(uint64_t)((int)$k * 16647160)",
        "((uint32_t)i * x + y)", "((uint64_t)i * (uint64_t)wide_scale)", "((uint32_t)i * 12u + $#)",
        "(uint64_t)(int16_t)((uint32_t)i * 1000u)", "(uint64_t)((int)$k * 7 + mode)",
        "grid[(int)$k * stride]", "grid[(size_t)$k * stride]",
        "((int)$k < few ? (uint64_t)((int)$k * 1073741823) : 1)"),
    /* Divisions. */
    ['d'] = RULES(16, "(uint64_t)(i $/ (DIVISOR)m)", "(uint64_t)(i $/ (DIVISOR)m)",
        "((uint64_t)(i / (DIVISOR)m) * 31 + (uint64_t)(i % (DIVISOR)m))",
        "(uint64_t)((T)((uint64_t)i + x) $/ (DIVISOR)d)", "(uint64_t)((int)$k $/ (int)m)",
        "(uint64_t)((base + (int)$k * scale) $/ (int)m)", "a[$k $/ length]", "b[$k % length]",
        "b[(uint64_t)i % length]", "(a[$k] $/ (uint32_t)m)", "(uint64_t)((int)a[$k] $/ (int)d)",
        "(uint64_t)((int)(b[$k] | 1) $/ (int)m)", "($w $/ (uint64_t)m)",
        "(uint64_t)((int64_t)$w $/ d)", "(uint64_t)((int64_t)($w | 1) $/ m)",
        "(z ? (uint64_t)(i $/ z) : 5)"),
    ['w'] = RULES(3, "((uint64_t)a[$k] << 32 | b[$k])", "((uint64_t)a[$k] << 32)",
        "(uint64_t)(int)b[$k]"),
    /* Where a result goes. */
    ['='] = RULES(7, "sum +=", "sum = sum * 33 +", "sum ^=", "a[$k] =", "a[$k] +=", "b[$k] =",
        "bytes[$k] ="),
    ['j'] = RULES(7, "(int)$k", "(int)$k", "(int)$k + shift", "(int)$k + 1", "2 * (int)$k",
        "n - 1 - (int)$k", "(int)$k * stride + shift"),

    /* Statements, by the passes that they are meant for. */
    ['M'] = RULES(14, "$= $v $o $x;", "$= $v $o ($x $o $x);", "if ($b) $= $x;",
        "{ uint32_t t = $x; for (int j = 0; j < mode; j++) t = t * 31 + $x; $= t + $v; }",
        "{ uint32_t t = $x, digits = 0; do digits++; while (t /= 10); $= digits $o $v; }",
        "{ uint32_t t = 0; for (int j = 0; j < length; j++) t += b[j]; $= t $o $v; }",
        "{ uint32_t t; if ($c) t = $x * y; else if ($c) t = $x; else t = 9; $= t $o $v; }",
        "{ uint32_t t = 1; switch (mode) { case 0: case 4: t = $x; break; case 2: t = $x; } $= t; }",
        "insist(z); $= $v + x / z + *maybe;", "if (!z && $b) break; if (z) $= y % z;",
        "{ uint32_t t = u; u = v; v = t; $= u * y + $v; }", "u += $#; $= u $o $v; u = v;",
        "real += ($v & 255) * (x / (y + 1.0));",
        "for (int j = 0; j < few; j++) table[j] += $x $o $v;"),
    ['U'] = RULES(3, "if ($c) $= $v; else $= $v;", "if ($c) $= $v;", "if ($c) continue;",
        "if ($c) { $s } else { $s }", "if ($b) { if ($c) { $s } }", "if ($c) break;",
        "switch (mode) { case 0: $s break; case 1: $s case 2: case 5: $s break; default: $s }",
        "switch ($x & 7) { case 1 ... 3: $s break; case 4: continue; case 6: $s }",
        "switch (few) { case 0: $= $v; break; case 1: $= $v; break; case 2: $= $v; }"),
    ['S'] = RULES(4, "$= $l;", "sum += $l;", "sum ^= $l + $l;", "grid[(int)$k * stride] += $x;"),
    ['D'] = RULES(4, "$= $d;", "$= $d;", "if ($b) $= $d;", "a[$k % length] += $v;"),
    ['P'] = RULES(13, "*p += $v;", "s->count++; $= $v;", "s->total += $v; bytes[$k] = $v;",
        "*p += a[$k]; b[$k] = *q;", "global += $v;", "if ($b) s->flags |= $v;", "*q = $v;",
        "if ($b) global = $v;", "if (z) *maybe += $v;", "table[3] ^= $v; table[5] += $v;",
        "sum += *frozen; if (a[$k] == 12345 && b[$k] == 54321) ++*frozen;", "$W", "$W"),
    ['C'] = RULES(8, "{ int j = $j; if (j < 0 || j >= limit) fail($@, j, sum); $= held[j]; }",
        "{ size_t j = $j; if (j >= (size_t)limit) fail($@, j, sum); held[j] += $v; }",
        "if ((size_t)$k >= (size_t)limit) fail($@, $k, limit); held[$k] = $v;",
        "if ((unsigned)($j) >= (unsigned)limit) fail($@, $k, 0);",
        "if (i < low) fail($@, i, sum); if (i > high) fail($@, i, 0); $= $v;",
        "$= $v; if (i >= high) fail($@, i, $v);", "if (i == high) fail($@, i, sum);",
        "if ((int)$k + 1 >= limit) fail($@, $k, 1); if ((int)$k >= limit) fail($@, $k, 2);",
        "if ($b) { $C }"),
    ['O'] = RULES(7, "$= $v;", "$= $v;", "ticks++;", "disturb($v);", "if ($v % 29 == 0) break;",
        "if ($v % 31 == 0) return sum + i;", "if ($b) continue;", "if ($b) { $s } else { $s }"),
    ['s'] = RULES(1, "$= $v;", "$M", "$U", "$S", "$D", "$P", "$C", "$O"),
};
/* clang-format on */

struct generator {
    struct grammar grammar; /* first, for expand_special */
    const char *iteration;  /* what $k stands for */
    int checks;
    bool has_written; /* the writer has room for one byte an iteration */
};

static void expand_special(struct grammar *grammar, char symbol, int depth)
{
    struct generator *generator = (struct generator *)grammar;
    if (symbol == 'k') {
        fputs(generator->iteration, stdout);
    } else if (symbol == '@') {
        printf("%d", ++generator->checks);
    } else {
        const char *write = generator->has_written ? "" : "w->out[w->position++] = (uint8_t)x; ";
        generator->has_written = true;
        fputs(write, stdout);
        grammar_expand(grammar, "w->check += $v;", depth);
    }
}

/* Most statements of a body are meant for one pass, since the others tend to keep it out. */
static void print_body(struct generator *generator)
{
    static const char *const themes[] = {"$M", "$M", "$U", "$S", "$D", "$D", "$P", "$C", "$s"};
    const char *theme = RNG_PICK(&generator->grammar.rng, themes);
    for (int count = rng_between(&generator->grammar.rng, 1, 3); count > 0; count--) {
        printf("        ");
        grammar_expand(&generator->grammar, rng_percent(&generator->grammar.rng, 75) ? theme : "$s",
                       0);
        putchar('\n');
    }
}

static struct kernel choose_counter(struct rng *rng)
{
    static const int widths[] = {8, 16, 32, 32, 32, 32, 32, 64, 64, 64};
    static const int steps[] = {1, 1, 1, 1, 2, 3, 4, 0};
    struct kernel kernel = {.bits = RNG_PICK(rng, widths), .step = 1};
    kernel.is_signed = rng_percent(rng, 55);
    kernel.starts_at_zero = rng_percent(rng, 45);
    kernel.relation = rng_percent(rng, 80) ? EXCLUSIVE : UNEQUAL;
    if (!kernel.starts_at_zero) {
        kernel.step = RNG_PICK(rng, steps);
        kernel.descends = rng_percent(rng, 30);
        kernel.relation = (enum relation)rng_below(rng, UNEQUAL + 1);
    }
    return kernel;
}

static void print_loop(struct generator *generator, const struct kernel *kernel)
{
    static const char *const relations[][3] = {{"<", "<=", "!="}, {">", ">=", "!="}};
    const char *relation = relations[kernel->descends][kernel->relation];
    char advance[32], amount[16] = "step";
    if (kernel->step)
        snprintf(amount, sizeof amount, "%d", kernel->step);
    snprintf(advance, sizeof advance, "k++, i %c= %s", kernel->descends ? '-' : '+', amount);

    int form = rng_below(&generator->grammar.rng, 10);
    printf("    T i = %s;\n", kernel->starts_at_zero ? "0" : "first");
    if (form == 0)
        puts("    if (n > 0) do {");
    else if (form == 1)
        printf("    for (;; %s) {\n        sum += y;\n        if (!(i %s bound)) break;\n", advance,
               relation);
    else
        printf("    for (; i %s bound%s; %s) {\n", relation, form == 2 ? " && a[k] != 2" : "",
               advance);
    print_body(generator);
    if (form == 0)
        printf("    } while (%s, i %s bound);\n", advance, relation);
    else
        puts("    }");
}

static void print_kernel(struct generator *generator, const struct kernel *kernel, int number)
{
    static const char *const index_types[] = {"int", "int", "unsigned", "long", "size_t"};
    struct rng *rng = &generator->grammar.rng;
    generator->iteration = kernel->starts_at_zero ? "i" : "k";
    generator->has_written = false;
    printf("\nstatic uint64_t kernel%d(const struct arguments *given)\n{\n", number);
    printf("    typedef %sint%d_t T;\n", kernel->is_signed ? "" : "u", kernel->bits);
    puts("    typedef __typeof__((T)0 + 0) DIVISOR;\n    ARGUMENTS(AS_LOCAL, T)\n"
         "    uint64_t sum = 0;\n    uint32_t u = x, v = x;\n    double real = 0;");
    printf("    %s k = 0;\n", RNG_PICK(rng, index_types));
    print_loop(generator, kernel);
    printf("    return sum + u + (uint64_t)(real / 4)%s;\n}\n", rng_percent(rng, 25) ? " + i" : "");
}

int main(int argc, char **argv)
{
    struct generator generator = {.grammar = {.rules = rules, .expand_special = expand_special}};
    struct kernel chosen[KERNELS];
    if (!rng_seed_from_arguments(&generator.grammar.rng, argc, argv))
        return EXIT_FAILURE;
    puts("#include \"loop-runtime.h\"");
    for (int i = 0; i < KERNELS; i++) {
        chosen[i] = choose_counter(&generator.grammar.rng);
        print_kernel(&generator, &chosen[i], i);
    }
    puts("\nconst struct kernel kernels[] = {");
    for (const struct kernel *kernel = chosen; kernel < chosen + KERNELS; kernel++)
        printf("    {kernel%d, %d, %d, %d, %d, %d, %d},\n", (int)(kernel - chosen), kernel->bits,
               kernel->is_signed, kernel->starts_at_zero, kernel->descends, kernel->step,
               kernel->relation);
    puts("    {0}};");
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
