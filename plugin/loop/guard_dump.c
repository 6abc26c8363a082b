/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tests of a guard, as text. */
#include "guard.h"

static void dump_polynomial(const struct forecast *forecast, polynomial value, FILE *dump);

static void dump_unknown(const struct forecast *forecast, int id, FILE *dump)
{
    const struct unknown *unknown = &forecast->unknowns.items[id];
    if (unknown->kind != UNKNOWN_QUOTIENT) {
        (void)fputs(ir_value_text(forecast->arena, unknown->value), dump);
        return;
    }
    (void)fputs("((", dump);
    dump_polynomial(forecast, unknown->most, dump);
    (void)fputs(") / (", dump);
    dump_polynomial(forecast, unknown->divisor, dump);
    (void)fputs("))", dump);
}

static void dump_polynomial(const struct forecast *forecast, polynomial value, FILE *dump)
{
    each_term (term, value) {
        (void)fprintf(dump, term == value->terms ? "%lld" : " %+lld", (long long)term->coefficient);
        for (int i = 0; i < term->degree; i++) {
            (void)fputc('*', dump);
            dump_unknown(forecast, term->factors[i], dump);
        }
    }
}

static void dump_test(const struct forecast *forecast, const struct step *test, FILE *dump)
{
    static const char *const names[] = {"not negative", "small", "apart", "in one page", "compare"};
    (void)fprintf(dump, "  %s: ", names[test->kind]);
    if (test->kind == STEP_ROOM)
        dump_polynomial(forecast, test->room, dump);
    if (test->kind == STEP_SMALL)
        dump_unknown(forecast, test->unknown, dump);
    if (test->kind == STEP_HOLDS)
        (void)fprintf(dump, "%s, %s", ir_value_text(forecast->arena, test->comparison.left),
                      ir_value_text(forecast->arena, test->comparison.right));
    for (int i = 0; i < 2 && test->extents[i].low; i++) {
        (void)fputs(i ? " [" : "[", dump);
        dump_polynomial(forecast, test->extents[i].low, dump);
        (void)fputs(", ", dump);
        dump_polynomial(forecast, test->extents[i].high, dump);
        (void)fputc(')', dump);
    }
    (void)fputc('\n', dump);
}

void guard_dump(const struct forecast *forecast, const step_list *tests, FILE *dump)
{
    (void)fprintf(dump, "Guard of the loop at line %d:\n",
                  ir_location_line(ir_loop_location(forecast->outline->loop)));
    vec_each (test, tests)
        dump_test(forecast, test, dump);
}
