/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A bump allocator over a list of chunks. */
#include "weft/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 32 * 1024 };

struct chunk {
    struct chunk *previous;
    size_t used, size;
    alignas(max_align_t) char bytes[];
};

struct arena {
    struct chunk *current;
};

static void *allocate_or_exit(size_t size)
{
    void *memory = malloc(size);
    if (!memory) {
        (void)fprintf(stderr, "weft: out of memory allocating %zu bytes\n", size);
        exit(EXIT_FAILURE);
    }
    return memory;
}

struct arena *arena_create(void)
{
    struct arena *arena = allocate_or_exit(sizeof *arena);
    arena->current = NULL;
    return arena;
}

struct arena_mark arena_mark(const struct arena *arena)
{
    return (struct arena_mark){arena->current, arena->current ? arena->current->used : 0};
}

void arena_release(struct arena *arena, struct arena_mark mark)
{
    while (arena->current && arena->current != mark.chunk) {
        struct chunk *previous = arena->current->previous;
        free(arena->current);
        arena->current = previous;
    }
    if (arena->current)
        arena->current->used = mark.used;
}

void arena_destroy(struct arena *arena)
{
    arena_release(arena, (struct arena_mark){0});
    free(arena);
}

static void add_chunk(struct arena *arena, size_t needed)
{
    size_t size = needed > CHUNK_SIZE ? needed : CHUNK_SIZE;
    struct chunk *chunk = allocate_or_exit(sizeof *chunk + size);
    chunk->previous = arena->current;
    chunk->used = 0;
    chunk->size = size;
    arena->current = chunk;
}

void *arena_alloc(struct arena *arena, size_t size)
{
    size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!arena->current || arena->current->size - arena->current->used < size)
        add_chunk(arena, size);
    void *memory = arena->current->bytes + arena->current->used;
    arena->current->used += size;
    return memset(memory, 0, size);
}

void *arena_copy(struct arena *arena, const void *source, size_t size)
{
    return size ? memcpy(arena_alloc(arena, size), source, size) : NULL;
}

char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, measured) + 1;
    va_end(measured);
    char *text = arena_alloc(arena, size);
    (void)vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *vec_make_room(struct arena *arena, void *items, int count, int *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    *capacity = count < 2 ? 4 : 2 * count;
    void *grown = arena_alloc(arena, (size_t)*capacity * item_size);
    return count ? memcpy(grown, items, (size_t)count * item_size) : grown;
}
