/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-maze SEED: prints a C program whose one function is a maze of gotos.

   The forward edges form an acyclic graph.  In half of the mazes a backward edge goes only to a
   dominator, which keeps the graph reducible; in the rest it goes anywhere.  Every backward edge
   spends something finite, so the function returns, and all arithmetic is unsigned. */
#include <stdio.h>
#include <stdlib.h>

#include "rng.h"

enum { MAX_BLOCKS = 200, MAX_SUCCESSORS = 4, SHARED_EXPRESSIONS = 5 };

struct block {
    int successors[MAX_SUCCESSORS], successor_count;
    int dominator; /* the nearest; -1 until an edge leads here */
};

struct maze {
    struct rng rng;
    struct block blocks[MAX_BLOCKS + 1]; /* the last one returns */
    int block_count;
    bool reducible, has_computed_goto, has_asm_goto;
    uint64_t shared_seed;
};

static int common_dominator(const struct maze *maze, int a, int b)
{
    while (b >= 0 && a != b)
        if (a > b)
            a = maze->blocks[a].dominator;
        else
            b = maze->blocks[b].dominator;
    return a;
}

/* The first successor is the next block, so that all are reached. */
static void connect_blocks(struct maze *maze)
{
    static const int successor_counts[] = {1, 1, 2, 2, 2, 2, 2, 3, MAX_SUCCESSORS};
    for (int i = 1; i <= maze->block_count; i++)
        maze->blocks[i].dominator = -1;
    for (int i = 0; i < maze->block_count; i++) {
        struct block *block = &maze->blocks[i];
        block->successor_count = RNG_PICK(&maze->rng, successor_counts);
        for (int j = 0; j < block->successor_count; j++) {
            int target = i + (j ? rng_between(&maze->rng, 2, 6) : 1);
            block->successors[j] = target < maze->block_count ? target : maze->block_count;
            int *dominator = &maze->blocks[block->successors[j]].dominator;
            *dominator = common_dominator(maze, i, *dominator);
        }
    }
}

static char pick_variable(struct rng *rng)
{
    return (char)('a' + rng_below(rng, 6));
}

static void print_leaf(struct rng *rng)
{
    static const char *const invariants[] = {"x", "y", "x", "y", "total", "*cell"};
    int roll = rng_below(rng, 100);
    if (roll < 55)
        putchar(pick_variable(rng));
    else if (roll < 72)
        printf("%s", RNG_PICK(rng, invariants));
    else if (roll < 82)
        printf("table[%c & 15]", pick_variable(rng));
    else
        printf("%du", rng_below(rng, 40));
}

static void print_expression(struct rng *rng, int depth)
{
    static const char *const operators[] = {"+", "+", "+", "-", "*", "*", "^", "&", "|"};
    static const char *const by_constant[] = {"/", "%", "*", "<<", ">>"};
    if (depth == 0 || rng_percent(rng, 20)) {
        print_leaf(rng);
        return;
    }
    putchar('(');
    print_expression(rng, depth - 1);
    if (rng_percent(rng, 25)) {
        printf(" %s ", RNG_PICK(rng, by_constant));
        printf("%d", rng_between(rng, 1, 13));
    } else {
        printf(" %s ", RNG_PICK(rng, operators));
        print_expression(rng, depth - 1);
    }
    putchar(')');
}

/* A few expressions recur all over a maze, to give it redundancies. */
static void print_value(struct maze *maze)
{
    struct rng shared = {maze->shared_seed + (uint64_t)rng_below(&maze->rng, SHARED_EXPRESSIONS)};
    print_expression(rng_percent(&maze->rng, 40) ? &shared : &maze->rng, 2);
}

static void print_condition(struct maze *maze)
{
    static const char *const tests[] = {" & 1", " & 2", " % 3 == 0", " % 7 < 4", " < x", " != y"};
    print_value(maze);
    printf("%s", RNG_PICK(&maze->rng, tests));
}

static void print_statement(struct maze *maze)
{
    struct rng *rng = &maze->rng;
    char variable = pick_variable(rng);
    int roll = rng_below(rng, 100);
    printf("    ");
    if (roll < 35)
        printf("%c = ", variable);
    else if (roll < 60)
        printf("%c += ", variable);
    else if (roll < 70)
        printf("table[%c & 15] ^= ", variable);
    else if (roll < 78)
        printf("%s += ", rng_percent(rng, 50) ? "total" : "*cell");
    else if (roll < 84)
        printf("if (y) %c += %c / y + %c %% y + ", variable, variable, variable);
    else if (roll < 92)
        printf("for (unsigned i = 0; i < (x & 15); i++) table[i] += i * %c + ", variable);
    else
        printf("path = path * 31 + ");
    print_value(maze);
    puts(";");
}

static void print_backward_edge(struct maze *maze, int from)
{
    int target = rng_below(&maze->rng, from + 1);
    while (maze->reducible && common_dominator(maze, from, target) != target)
        target++;
    if (rng_percent(&maze->rng, 35)) {
        printf("    if (trips%d++ < (x & 7) + 2) goto block%d;\n", from, target);
        return;
    }
    printf("    if ((");
    print_condition(maze);
    printf(") && fuel-- > 0) goto block%d;\n", target);
}

static void print_switch(struct maze *maze, const struct block *block)
{
    printf("    switch (");
    print_value(maze);
    puts(" % 5) {");
    for (int i = 1; i < block->successor_count; i++)
        printf("    case %d: goto block%d;\n", i, block->successors[i]);
    puts("    }");
}

static void print_branch(struct maze *maze, const struct block *block)
{
    int taken = block->successors[1];
    if (maze->has_computed_goto && rng_percent(&maze->rng, 25)) {
        printf("    { static void *const to[] = {&&block%d, &&block%d}; goto *to[%c & 1]; }\n",
               block->successors[0], taken, pick_variable(&maze->rng));
        return;
    }
    if (maze->has_asm_goto && rng_percent(&maze->rng, 25))
        printf("    __asm__ goto(\"\" : : : : block%d);\n", taken);
    printf("    if (");
    print_condition(maze);
    printf(") goto block%d;\n", taken);
}

static void print_block(struct maze *maze, int number)
{
    const struct block *block = &maze->blocks[number];
    printf("block%d:;\n", number);
    for (int count = rng_below(&maze->rng, 4); count > 0; count--)
        print_statement(maze);
    if (rng_percent(&maze->rng, 35))
        print_backward_edge(maze, number);
    if (block->successor_count > 2)
        print_switch(maze, block);
    else if (block->successor_count == 2)
        print_branch(maze, block);
}

static void print_function(struct maze *maze)
{
    puts("__attribute__((noipa)) unsigned maze(unsigned x, unsigned y, unsigned *cell, int fuel)\n"
         "{\n    unsigned a = x, b = y, c = 1, d = 0, e = x * y, f = 7, path = 0;");
    for (int i = 0; i < maze->block_count; i++)
        printf("    unsigned trips%d = 0;\n", i);
    for (int i = 0; i < maze->block_count; i++)
        print_block(maze, i);
    printf("block%d:\n    return path", maze->block_count);
    for (int count = rng_between(&maze->rng, 1, 6); count > 0; count--)
        printf(" + %c * %d", pick_variable(&maze->rng), 2 * count + 1);
    puts(";\n}\n");
}

static void print_main(void)
{
    puts("int main(void)\n{\n"
         "    for (unsigned call = 0; call < 60; call++) {\n"
         "        unsigned own = call, *cells[] = {&own, &total, &table[call & 15]};\n"
         "        unsigned x = call < 20 ? call : call * 2654435761u;\n"
         "        unsigned sum = maze(x, call % 7, cells[call % 3], (int)call * 5);\n"
         "        for (int i = 0; i < 16; i++)\n"
         "            sum = sum * 33 + table[i];\n"
         "        __builtin_printf(\"call %u: %08x %08x %08x\\n\", call, sum, total, own);\n"
         "    }\n    return 0;\n}");
}

int main(int argc, char **argv)
{
    struct maze maze = {0};
    if (!rng_seed_from_arguments(&maze.rng, argc, argv))
        return EXIT_FAILURE;
    static const int limits[] = {14, 14, 14, 14, 14, 14, 40, 40, 40, MAX_BLOCKS};
    maze.block_count = rng_between(&maze.rng, 3, RNG_PICK(&maze.rng, limits));
    maze.reducible = rng_percent(&maze.rng, 50);
    maze.has_computed_goto = !maze.reducible && rng_percent(&maze.rng, 12);
    maze.has_asm_goto = rng_percent(&maze.rng, 6);
    maze.shared_seed = rng_next(&maze.rng);
    connect_blocks(&maze);
    printf("/* A maze that %s. */\nunsigned total, table[16];\n\n",
           maze.reducible ? "is reducible" : "may be irreducible");
    print_function(&maze);
    print_main();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
