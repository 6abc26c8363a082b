/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Memory that is freed all at once, and the vectors and strings that live in it. */
#ifndef WEFT_ARENA_H
#define WEFT_ARENA_H

#include <stdarg.h>
#include <stddef.h>

struct arena;

struct arena *arena_create(void);
void arena_destroy(struct arena *arena);

/* Zeroed memory, aligned for any type.  Never null: running out of memory is fatal. */
void *arena_alloc(struct arena *arena, size_t size);
void *arena_copy(struct arena *arena, const void *source, size_t size);
char *arena_format(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Releasing a mark frees everything allocated since it was taken. */
struct arena_mark {
    const void *chunk;
    size_t used;
};
struct arena_mark arena_mark(const struct arena *arena);
void arena_release(struct arena *arena, struct arena_mark mark);

#define arena_new(arena, type) ((type *)arena_alloc(arena, sizeof(type)))
#define arena_array(arena, type, count) ((type *)arena_alloc(arena, sizeof(type) * (size_t)(count)))

/* A growable array, empty when zeroed.  A copy of the struct shares the items with the original,
   so only one of the two may grow: use vec_clone to get an independent one. */
#define VEC(type)                                                                                  \
    struct {                                                                                       \
        type *items;                                                                               \
        int count, capacity;                                                                       \
    }

/* Returns ITEMS, or a larger copy of them, with room for one more than COUNT. */
void *vec_make_room(struct arena *arena, void *items, int count, int *capacity, size_t item_size);

#define vec_item_size(vec) sizeof(__typeof__(*(vec)->items))

/* ITEM is evaluated first, so computing it may itself push to VEC. */
#define vec_push(arena, vec, item)                                                                 \
    do {                                                                                           \
        __typeof__(*(vec)->items) pushed_ = (item);                                                \
        (vec)->items = vec_make_room(arena, (vec)->items, (vec)->count, &(vec)->capacity,          \
                                     vec_item_size(vec));                                          \
        (vec)->items[(vec)->count++] = pushed_;                                                    \
    } while (0)

/* Gives VEC its own copy of the items that it shares. */
#define vec_clone(arena, vec)                                                                      \
    do {                                                                                           \
        (vec)->items = arena_copy(arena, (vec)->items, (size_t)(vec)->count * vec_item_size(vec)); \
        (vec)->capacity = (vec)->count;                                                            \
    } while (0)

#define vec_last(vec) ((vec)->items[(vec)->count - 1])

/* Runs the next statement with ITEM pointing to each element of VEC, which must not grow. */
#define vec_each(item, vec)                                                                        \
    for (__typeof__(*(vec)->items) *item = (vec)->items;                                           \
         (item) && (item) < (vec)->items + (vec)->count; (item)++)

#endif
