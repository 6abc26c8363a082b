/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The unit tests' harness.  A test is a function of CHECKs; main RUNs each, and returns
   check_status(). */
#ifndef WEFT_CHECK_H
#define WEFT_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_STRING(actual, expected) check_string(actual, expected, __FILE__, __LINE__)
#define RUN(test) check_run(test, #test, __FILE__)

static struct {
    long made, failed;
} checks;

static inline bool check_that(bool holds, const char *text, const char *file, int line)
{
    checks.made++;
    checks.failed += !holds;
    if (!holds)
        printf("%s:%d: not so: %s\n", file, line, text);
    return holds;
}

static inline bool check_string(const char *actual, const char *expected, const char *file,
                                int line)
{
    if (check_that(actual && strcmp(actual, expected) == 0, "the strings are equal", file, line))
        return true;
    printf("  expected: %s\n  actual:   %s\n", expected, actual ? actual : "(null)");
    return false;
}

/* A test that checks nothing fails. */
static inline void check_run(void (*test)(void), const char *name, const char *file)
{
    long made = checks.made, failed = checks.failed;
    test();
    check_that(checks.made > made, "the test checks something", file, 0);
    printf("%s: %s %s\n", checks.failed == failed ? "PASS" : "FAIL", file, name);
    fflush(stdout);
}

static inline int check_status(void)
{
    return checks.failed > 0;
}

#endif
