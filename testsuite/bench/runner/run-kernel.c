/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The program that `make bench-tune' gives to weft-tune: some calls of one kernel at its large
   size, and then a hash of the results.

   Usage: run-kernel DIRECTORY COMPILER KERNEL CALLS  */
#include "system.h"
#include "workspace.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    char *end = NULL;
    long calls = argc == 5 ? strtol(argv[4], &end, 10) : 0;
    if (calls <= 0 || *end != '\0')
        fatal("usage: %s DIRECTORY COMPILER KERNEL CALLS", argv[0]);
    const struct kernel *kernel =
        object_symbol(object_open(argv[1], "descriptions", argv[3]), "kernel");
    void *object = object_open(argv[1], argv[2], argv[3]);
    entry_point entry = (entry_point)object_symbol(object, kernel->function);
    struct workspace space;
    workspace_create(&space, kernel, kernel->large_size);
    for (long i = 0; i < calls; i++) {
        workspace_restore(&space, object);
        kernel->call(entry, kernel->large_size, space.addresses, space.copies);
    }
    printf("%016" PRIx64 "\n", workspace_digest(&space, object));
    workspace_destroy(&space);
    return EXIT_SUCCESS;
}
