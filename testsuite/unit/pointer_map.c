/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/pointer_map.h. */
#include "weft/pointer_map.h"

#include "check.h"
#include "samples.h"

enum { KEYS = 3000 };

static void an_empty_map_has_nothing(void)
{
    struct pointer_map map = {0};
    CHECK(!pointer_map_get(&map, &map) && !pointer_map_get(&map, NULL));
}

/* The keys lie SPACING bytes apart: a page's worth leaves their low bits alike. */
static void compare_with_an_array(size_t spacing)
{
    struct arena *arena = arena_create();
    char *keys = arena_alloc(arena, KEYS * spacing);
    void **expected = arena_array(arena, void *, KEYS);
    struct pointer_map map = {0};
    size_t count = 0;
    for (int round = 0; round < 2 * KEYS; round++) {
        int put = between(0, KEYS - 1), asked = between(0, KEYS - 1);
        count += !expected[put];
        expected[put] = &keys[between(0, KEYS - 1)];
        pointer_map_put(arena, &map, &keys[put * spacing], expected[put]);
        CHECK(pointer_map_get(&map, &keys[asked * spacing]) == expected[asked]);
    }
    for (int i = 0; i < KEYS; i++)
        CHECK(pointer_map_get(&map, &keys[i * spacing]) == expected[i]);
    CHECK(map.count == count && !pointer_map_get(&map, NULL));
    arena_destroy(arena);
}

static void the_last_value_of_each_key_survives_growth(void)
{
    compare_with_an_array(1);
    compare_with_an_array(4096);
}

int main(void)
{
    RUN(an_empty_map_has_nothing);
    RUN(the_last_value_of_each_key_survives_growth);
    return check_status();
}
