/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reading a small text file, however an editor has saved it. */
#define _POSIX_C_SOURCE 200809L
#include "text_file.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    NO_BREAK_SPACE = 0xa0,
    END_OF_DOS_FILE = 0x1a,
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATE_BITS = 10
};

const char *text_read(struct arena *arena, const char *path, struct text *text)
{
    static const char too_large[] = "it is larger than 1 MB";
    struct stat status;
    if (stat(path, &status) != 0)
        return strerror(errno);
    if (S_ISFIFO(status.st_mode))
        return "it is a pipe, which each compiler of a build cannot read anew";
    if (status.st_size > MAX_TEXT_BYTES)
        return too_large;
    FILE *file = fopen(path, "rb");
    if (!file)
        return strerror(errno);
    /* A device has no size, and may never end. */
    size_t room = (S_ISREG(status.st_mode) ? (size_t)status.st_size : MAX_TEXT_BYTES) + 1;
    char *bytes = arena_alloc(arena, room);
    *text = (struct text){bytes, fread(bytes, 1, room, file)};
    const char *error = ferror(file)                  ? strerror(errno)
                        : text->size > MAX_TEXT_BYTES ? too_large
                                                      : NULL;
    fclose(file);
    return error;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    int tails = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[tails] | code >> 6 * tails);
    while (tails-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * tails & 0x3f));
    return out;
}

static uint32_t unit_at(struct text raw, size_t at, bool is_big_endian)
{
    const unsigned char *bytes = (const unsigned char *)raw.bytes + at;
    return at + 1 < raw.size ? (uint32_t)bytes[!is_big_endian] << 8 | bytes[is_big_endian] : 0;
}

/* Half a unit at the end becomes a zero byte, which no reader accepts. */
static struct text from_utf16(struct arena *arena, struct text raw, bool is_big_endian)
{
    char *bytes = arena_alloc(arena, 2 * raw.size), *out = bytes;
    for (size_t at = 0; at < raw.size; at += 2) {
        uint32_t code = unit_at(raw, at, is_big_endian), next = unit_at(raw, at + 2, is_big_endian);
        if (code >> SURROGATE_BITS == HIGH_SURROGATES >> SURROGATE_BITS &&
            next >> SURROGATE_BITS == LOW_SURROGATES >> SURROGATE_BITS) {
            code = 0x10000 + ((code - HIGH_SURROGATES) << SURROGATE_BITS) + next - LOW_SURROGATES;
            at += 2;
        }
        out = put_utf8(out, code);
    }
    return (struct text){bytes, (size_t)(out - bytes)};
}

/* Without a mark, UTF-16 shows in the zero half of its first character. */
static struct text to_utf8(struct arena *arena, struct text raw)
{
    for (int is_big_endian = 0; is_big_endian < 2; is_big_endian++) {
        uint32_t first = unit_at(raw, 0, is_big_endian);
        if (first == BYTE_ORDER_MARK || (first > 0 && first <= NO_BREAK_SPACE))
            return from_utf16(arena, raw, is_big_endian);
    }
    return raw;
}

static bool skip(struct text *rest, const char *prefix)
{
    size_t length = strlen(prefix);
    if (rest->size < length || memcmp(rest->bytes, prefix, length) != 0)
        return false;
    *rest = (struct text){rest->bytes + length, rest->size - length};
    return true;
}

struct text text_normalize(struct arena *arena, struct text raw)
{
    struct text rest = to_utf8(arena, raw);
    char *bytes = arena_alloc(arena, rest.size + 1), *out = bytes;
    if (rest.size > 0 && rest.bytes[rest.size - 1] == END_OF_DOS_FILE)
        rest.size--;
    while (rest.size > 0) {
        /* Files that have been joined have marks in the middle. */
        if (skip(&rest, "\xef\xbb\xbf"))
            continue;
        if (skip(&rest, "\r\n") || skip(&rest, "\r")) {
            *out++ = '\n';
        } else if (skip(&rest, "\xc2\xa0")) {
            *out++ = ' ';
        } else {
            *out++ = *rest.bytes++;
            rest.size--;
        }
    }
    *out++ = '\n';
    return (struct text){bytes, (size_t)(out - bytes)};
}
