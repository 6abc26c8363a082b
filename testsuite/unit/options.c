/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The argument parser, against whatever rows the tables have. */
#include "driver/options.h"

#include "check.h"
#include "driver/spelling.h"

static struct arena *arena;

static const char *error_of(const char *key, const char *value)
{
    struct options options = options_default(arena);
    return options_parse(&options, key, value);
}

static bool mentions(const char *error, const char *text)
{
    return error && strstr(error, text);
}

static struct options parsed(const char *key, const char *value)
{
    struct options options = options_default(arena);
    CHECK(!options_parse(&options, key, value));
    return options;
}

static const char *decimal(long number)
{
    return arena_format(arena, "%ld", number);
}

static void check_words(int id)
{
    const struct param_row *row = &param_table[id];
    const char *word, *range = param_range_text(arena, row);
    for (long i = 0; (word = param_word(arena, row, i)); i++)
        CHECK(parsed(row->name, word).params[id] == i && mentions(range, word));
    CHECK(param_word(arena, row, options_default(arena).params[id]));
    CHECK(mentions(error_of(row->name, "0"), range));
    CHECK(mentions(error_of(row->name, row->words), range));
    CHECK(mentions(error_of(row->name, NULL), range));
}

static void parameters_take_exactly_their_range(void)
{
    for (int id = 0; id < PARAM_COUNT; id++) {
        const struct param_row *row = &param_table[id];
        if (row->words) {
            check_words(id);
            continue;
        }
        const char *range = arena_format(arena, "from %ld to %ld", row->minimum, row->maximum);
        CHECK(options_default(arena).params[id] == row->initial);
        CHECK(row->initial == PARAM_AUTO || !error_of(row->name, decimal(row->initial)));
        CHECK(parsed(row->name, decimal(row->minimum)).params[id] == row->minimum);
        CHECK(parsed(row->name, decimal(row->maximum)).params[id] == row->maximum);
        CHECK(mentions(error_of(row->name, decimal(row->minimum - 1)), range));
        CHECK(mentions(error_of(row->name, arena_format(arena, "%ld0", row->maximum)), range));
        CHECK(mentions(error_of(row->name, NULL), range));
    }
}

static void numbers_are_plain_decimals(void)
{
    static const char *const bad[] = {"32x", "-4",  "-0",  "+4",         " 4",
                                      "4 ",  "0x4", "1e3", "4294967297", "18446744073709551617"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        CHECK(mentions(error_of("limit", bad[i]), spelling_quote(arena, bad[i])));
    CHECK(parsed("limit", "010").limit == 10);
    CHECK(parsed("limit", "0").limit == 0);
    CHECK(options_default(arena).limit == NO_LIMIT);
}

static void each_flag_sets_itself(void)
{
    CHECK(parsed("force", NULL).force && !parsed("force", NULL).replace);
    CHECK(parsed("replace", NULL).replace && !parsed("replace", NULL).force);
    CHECK(parsed("verify", NULL).verify);
    CHECK(parsed("help", NULL).help);
    CHECK(parsed("version", NULL).version);
    CHECK(mentions(error_of("force", ""), "takes no value"));
}

static bool selects(const char *list, enum pass_id pass)
{
    struct options options = parsed("passes", list);
    return options_select(&options, pass);
}

static void words_name_their_passes(void)
{
    struct options defaults = options_default(arena);
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++) {
        bool is_default = pass_table[pass].flags & PASS_DEFAULT;
        CHECK(options_select(&defaults, pass) == is_default);
        CHECK(selects("default", pass) == is_default);
        CHECK(selects("all", pass) && !selects("none", pass));
        for (enum pass_id other = 0; other < PASS_COUNT; other++)
            CHECK(selects(pass_name(other), pass) == (other == pass));
        for (enum family_id family = 0; family < FAMILY_COUNT; family++)
            CHECK(selects(family_names[family], pass) == (pass_table[pass].family == family));
    }
}

static void the_last_of_enable_and_disable_wins(void)
{
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++) {
        struct options options = parsed("disable", pass_name(pass));
        CHECK(!options_parse(&options, "passes", "all") && !options_select(&options, pass));
        CHECK(!options_parse(&options, "enable", "all") && options_select(&options, pass));
        CHECK(!options_parse(&options, "passes", "none") && options_select(&options, pass));
        CHECK(!options_parse(&options, "disable", "all") && !options_select(&options, pass));
    }
}

static void lists_have_no_empty_items(void)
{
    CHECK(mentions(error_of("passes", ","), "empty item"));
    CHECK(mentions(error_of("passes", ",all"), "empty item"));
    CHECK(mentions(error_of("skip", "f,"), "empty item"));
    struct options options = parsed("only", "f,g*");
    if (CHECK(options.only.count == 2))
        CHECK_STRING(options.only.items[1], "g*");
}

static void a_slip_finds_its_word(void)
{
    for (int id = 0; id < PARAM_COUNT; id++) {
        const char *name = param_table[id].name;
        CHECK(mentions(error_of(arena_format(arena, "%s_", name), "1"),
                       arena_format(arena, "did you mean '%s'?", name)));
    }
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
        CHECK(mentions(error_of("enable", arena_format(arena, "%s_", pass_name(pass))),
                       arena_format(arena, "did you mean '%s'?", pass_name(pass))));
    CHECK(mentions(error_of("", NULL), "unknown argument ''; the nearest is"));
}

static void distances_count_edits(void)
{
    CHECK(spelling_distance(arena, "", "") == 0);
    CHECK(spelling_distance(arena, "", "jam") == 3);
    CHECK(spelling_distance(arena, "tiel", "tile") == 1);
    CHECK(spelling_distance(arena, "kitten", "sitting") == 3);
}

static void quoted_text_stays_on_its_line(void)
{
    CHECK_STRING(spelling_quote(arena, "a\n\033%s"), "'a\\x0a\\x1b%s'");
}

int main(void)
{
    arena = arena_create();
    RUN(parameters_take_exactly_their_range);
    RUN(numbers_are_plain_decimals);
    RUN(each_flag_sets_itself);
    RUN(words_name_their_passes);
    RUN(the_last_of_enable_and_disable_wins);
    RUN(lists_have_no_empty_items);
    RUN(a_slip_finds_its_word);
    RUN(distances_count_edits);
    RUN(quoted_text_stays_on_its_line);
    arena_destroy(arena);
    return check_status();
}
