/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/arena.h. */
#include "weft/arena.h"

#include <stdalign.h>
#include <stdint.h>

#include "check.h"
#include "samples.h"

static bool is_filled_with(const char *bytes, size_t size, char value)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != value)
            return false;
    return true;
}

static void blocks_are_zeroed_aligned_and_apart(void)
{
    static const size_t sizes[] = {0, 1, 7, 16, 30000, 5000, 1 << 20, 3};
    enum { COUNT = sizeof sizes / sizeof *sizes };
    struct arena *arena = arena_create();
    char *blocks[COUNT];
    for (int i = 0; i < COUNT; i++) {
        blocks[i] = arena_alloc(arena, sizes[i]);
        CHECK((uintptr_t)blocks[i] % alignof(max_align_t) == 0);
        CHECK(is_filled_with(blocks[i], sizes[i], 0));
        memset(blocks[i], i + 1, sizes[i]);
    }
    for (int i = 0; i < COUNT; i++)
        CHECK(is_filled_with(blocks[i], sizes[i], (char)(i + 1)));
    arena_destroy(arena);
}

static void release_frees_only_what_follows_the_mark(void)
{
    struct arena *arena = arena_create();
    const char *kept = arena_format(arena, "kept");
    struct arena_mark mark = arena_mark(arena);
    char *first = memset(arena_alloc(arena, 64), 1, 64);
    arena_alloc(arena, 1 << 20);
    arena_release(arena, mark);
    char *again = arena_alloc(arena, 64);
    CHECK(again == first && is_filled_with(again, 64, 0));
    CHECK_STRING(kept, "kept");
    arena_destroy(arena);
}

/* Each level keeps a block while those below it come and go, across the ends of chunks. */
static void use_and_release(struct arena *arena, int level)
{
    struct arena_mark mark = arena_mark(arena);
    size_t size = (size_t)between(0, 1 << between(0, 17));
    char *block = arena_alloc(arena, size);
    CHECK(is_filled_with(block, size, 0));
    memset(block, level, size);
    for (int i = 0; i < 2 && level < 8; i++)
        use_and_release(arena, level + 1);
    CHECK(is_filled_with(block, size, (char)level));
    arena_release(arena, mark);
}

static void marks_nest_even_in_an_empty_arena(void)
{
    struct arena *arena = arena_create();
    use_and_release(arena, 1);
    use_and_release(arena, 1);
    arena_destroy(arena);
}

static void strings_have_any_length(void)
{
    struct arena *arena = arena_create();
    CHECK_STRING(arena_format(arena, "%s-%d", "tile", 32), "tile-32");
    CHECK(strlen(arena_format(arena, "%100000d", 1)) == 100000);
    CHECK_STRING(arena_copy(arena, "copy", sizeof "copy"), "copy");
    arena_destroy(arena);
}

static void vectors_keep_their_items_as_they_grow(void)
{
    struct arena *arena = arena_create();
    VEC(int) numbers = {0};
    int seen = 0;
    vec_each (number, &numbers)
        seen++;
    for (int i = 0; i < 10000; i++)
        vec_push(arena, &numbers, i);
    vec_each (number, &numbers)
        CHECK(*number == seen++);
    CHECK(seen == 10000 && vec_last(&numbers) == 9999);
    arena_destroy(arena);
}

static void a_cloned_vector_is_independent(void)
{
    struct arena *arena = arena_create();
    VEC(int) original = {0}, clone;
    vec_push(arena, &original, 1);
    clone = original;
    vec_clone(arena, &clone);
    clone.items[0] = 2;
    vec_push(arena, &clone, 3);
    vec_push(arena, &original, 4);
    CHECK(original.items[0] == 1 && original.items[1] == 4);
    CHECK(clone.items[0] == 2 && clone.items[1] == 3);
    arena_destroy(arena);
}

int main(void)
{
    RUN(blocks_are_zeroed_aligned_and_apart);
    RUN(release_frees_only_what_follows_the_mark);
    RUN(marks_nest_even_in_an_empty_arena);
    RUN(strings_have_any_length);
    RUN(vectors_keep_their_items_as_they_grow);
    RUN(a_cloned_vector_is_independent);
    return check_status();
}
