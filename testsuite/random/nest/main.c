/* SPDX-License-Identifier: GPL-3.0-or-later */
/* gen-nest SEED: prints a C program that runs a random loop nest.  See kernel.h. */
#include "kernel.h"

#include <stdio.h>
#include <stdlib.h>

static bool try_to_generate(struct rng *rng)
{
    struct arena *arena = arena_create();
    struct kernel *kernel = arena_alloc(arena, sizeof *kernel);
    kernel->arena = arena;
    kernel->rng = rng;
    kernel_parse(kernel, shape_choose(kernel));
    kernel_mutate(kernel);
    kernel_spell(kernel);
    bool usable = kernel_plan_calls(kernel);
    if (usable)
        print_program(kernel);
    arena_destroy(arena);
    return usable;
}

int main(int argc, char **argv)
{
    struct rng rng;
    if (!rng_seed_from_arguments(&rng, argc, argv))
        return EXIT_FAILURE;
    for (bool done = false; !done;)
        done = try_to_generate(&rng);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
