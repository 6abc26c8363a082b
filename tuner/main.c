/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft-tune: finds the settings that make the user's own program fastest, and writes them to a
   config file.  weft(1) describes it. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "search.h"
#include "weft/host.h"

enum { STATUS_OF_USAGE = 2, STATUS_OF_SIGNALS = 128 };

static const char usage[] =
    "Usage: weft-tune --build CMD --run CMD [OPTION...]\n"
    "Finds the settings of Weft that make a program fastest, and writes them to a config file.\n\n"
    "  --build CMD       builds the program afresh, with -fplugin=weft\n"
    "  --run CMD         runs it; its time counts, and its output must not change\n"
    "  --budget SECONDS  how long to search (300)\n"
    "  --repeats N       runs that time a candidate (5)\n"
    "  --output FILE     the config file to write (weft.conf)\n"
    "  --help, --version\n";

struct request {
    const char *build, *run, *budget, *repeats, *output;
};

/* Where the results go.  An earlier file stays as it is until the search has ended. */
struct destination {
    struct arena *arena;
    const char *path, *meanwhile;
    bool has_saved;
};

static _Noreturn void __attribute__((format(printf, 2, 3)))
fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("weft-tune: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputs(status == STATUS_OF_USAGE ? "; try --help\n" : "\n", stderr);
    exit(status);
}

static const char **slot_for(struct request *request, const char *word, size_t length)
{
    const struct {
        const char *name, **slot;
    } options[] = {{"--build", &request->build},
                   {"--run", &request->run},
                   {"--budget", &request->budget},
                   {"--repeats", &request->repeats},
                   {"--output", &request->output}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (strlen(options[i].name) == length && strncmp(word, options[i].name, length) == 0)
            return options[i].slot;
    fail(STATUS_OF_USAGE, "unknown option '%s'", word);
}

static struct request read_request(char **words)
{
    struct request request = {.budget = "300", .repeats = "5", .output = "weft.conf"};
    for (const char *word; (word = *words++);) {
        if (strcmp(word, "--help") == 0 || strcmp(word, "--version") == 0) {
            fputs(strcmp(word, "--help") == 0 ? usage : "weft-tune " WEFT_VERSION "\n", stdout);
            exit(EXIT_SUCCESS);
        }
        size_t length = strcspn(word, "=");
        const char **slot = slot_for(&request, word, length);
        *slot = word[length] ? word + length + 1 : *words++;
        if (!*slot || !**slot)
            fail(STATUS_OF_USAGE, "%.*s needs a value", (int)length, word);
    }
    if (!request.build || !request.run)
        fail(STATUS_OF_USAGE, "%s is missing", request.build ? "--run" : "--build");
    return request;
}

static int read_number(const char *option, const char *text, int least, int most)
{
    long number = text[strspn(text, "0123456789")] == '\0' ? strtol(text, NULL, 10) : -1;
    if (number < least || number > most)
        fail(STATUS_OF_USAGE, "%s: '%s' is not a whole number from %d to %d", option, text, least,
             most);
    return (int)number;
}

/* A file that cannot be written should not cost a whole search. */
static struct destination choose_destination(struct arena *arena, const char *path)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        fail(EXIT_FAILURE, "cannot write '%s': it is no ordinary file", path);
    char *probe = arena_format(arena, "%s.XXXXXX", path);
    int descriptor = mkstemp(probe);
    if (descriptor < 0)
        fail(EXIT_FAILURE, "cannot write '%s': %s", path, strerror(errno));
    close(descriptor);
    unlink(probe);
    return (struct destination){arena, path,
                                exists ? arena_format(arena, "%s.partial", path) : path, false};
}

static const char *describe_result(struct arena *arena, const struct search *search)
{
    double best = trial_median(search->best);
    const char *text = arena_format(arena, "%.4f s, %.2f times as fast as without Weft's passes",
                                    best, trial_median(search->plain) / best);
    if (search->defaults->verdict != IS_FINE)
        return text;
    if (search->best->candidate.settings.count == 0)
        return arena_format(arena, "%s; nothing beat the defaults", text);
    return arena_format(arena, "%s and %.2f times as fast as the defaults", text,
                        trial_median(search->defaults) / best);
}

static bool save_to(const struct search *search, struct arena *arena, const char *path)
{
    const char *comment =
        arena_format(arena, "From weft-tune: %s.", describe_result(arena, search));
    const char *error = candidate_write(arena, &search->best->candidate, comment, path);
    if (error)
        fprintf(stderr, "weft-tune: cannot write '%s': %s\n", path, error);
    return !error;
}

static void save_meanwhile(const struct search *search, void *data)
{
    struct destination *destination = data;
    destination->has_saved |= save_to(search, destination->arena, destination->meanwhile);
}

/* The earlier file gets a second name before it loses its first. */
static bool save_finally(const struct search *search, const struct destination *destination)
{
    if (destination->meanwhile == destination->path)
        return save_to(search, destination->arena, destination->path);
    const char *backup = arena_format(destination->arena, "%s.old", destination->path);
    unlink(backup);
    if (link(destination->path, backup) != 0 && rename(destination->path, backup) != 0)
        perror("weft-tune: cannot keep the earlier file");
    else if (save_to(search, destination->arena, destination->path))
        return unlink(destination->meanwhile) == 0 || errno == ENOENT;
    return false;
}

static int conclude(struct search *search, struct destination *destination)
{
    struct bench *bench = search->bench;
    if (shell_interrupt()) {
        save_meanwhile(search, destination);
        if (destination->has_saved)
            printf("Interrupted.  The best so far is in %s: %s.\n", destination->meanwhile,
                   describe_result(bench->arena, search));
        puts("The program is left as some candidate built it; build it again.");
        return STATUS_OF_SIGNALS + shell_interrupt();
    }
    if (!save_finally(search, destination))
        return EXIT_FAILURE;
    bench->deadline = INFINITY;
    if (search->built != search->best &&
        trial_build(bench, search->best->candidate)->verdict != IS_FINE)
        puts("The program could not be built with the result; build it again.");
    printf("Wrote %s: %s.\nUse it with -fplugin-arg-weft-config=%s\n", destination->path,
           describe_result(bench->arena, search), destination->path);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    enum { LONGEST_BUDGET = 1000000 };
    struct request request = read_request(argv + (argc > 0));
    int budget = read_number("--budget", request.budget, 1, LONGEST_BUDGET);
    int repeats = read_number("--repeats", request.repeats, 2, MAX_REPEATS);
    struct arena *arena = arena_create();
    struct destination destination = choose_destination(arena, request.output);
    struct bench bench = {arena, request.build, request.run, repeats,
                          .deadline = shell_clock() + budget};
    struct search search = {&bench, shell_clock(), budget, .on_improvement = save_meanwhile,
                            .data = &destination};
    shell_catch_interrupts();
    const char *error = bench_open(&bench);
    if (error)
        fail(EXIT_FAILURE, "%s", error);
    int status = EXIT_FAILURE;
    error = search_begin(&search);
    if (error && shell_interrupt()) {
        fputs("weft-tune: interrupted before anything was timed; no file is written\n", stderr);
        status = STATUS_OF_SIGNALS + shell_interrupt();
    } else if (error) {
        fprintf(stderr, "weft-tune: %s\n", error);
    } else {
        search_improve(&search);
        status = conclude(&search, &destination);
    }
    bench_close(&bench);
    arena_destroy(arena);
    return status;
}
