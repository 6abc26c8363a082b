/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a loop will compute, told before it starts, and the guard on which that rests.

   A value becomes a polynomial in unknowns (forecast.c).  Some are fixed on entry; the others vary,
   between bounds in earlier unknowns.  To show that a polynomial is never negative, the varying
   ones give way to their worst bounds, the innermost first, and what remains is a test for the
   guard (forecast_tests.c).  A test may read memory only where the loop would (forecast_loads.c).
   Nothing here changes the function; guard.h does. */
#ifndef WEFT_LOOP_FORECAST_H
#define WEFT_LOOP_FORECAST_H

#include "outline.h"
#include "weft/comparisons.h"
#include "weft/polynomial.h"

typedef const struct polynomial *polynomial;

/* The counters are the first unknowns. */
enum { NO_UNKNOWN = -1, OUTERMOST_COUNTER = 0 };

/* The terms of a test add up to at most this many bits, which leaves room for its constant. */
enum { FORECAST_SUM_BITS = 60 };

/* ROOM is not negative whenever SITE runs, and the needs FIRST and SECOND are met. */
struct need {
    polynomial room;
    ir_block site;
    struct need *first, *second;
    bool spares_first_iteration; /* it is about what an iteration hands to the next */
    bool is_met[2];              /* for each horizon */
};

/* Given the needs, VALUE is the number itself, or else the same modulo the range of its type.  It
   is null if nothing is known. */
struct form {
    polynomial value;
    struct need *needs;
    bool is_exact;
};

enum unknown_kind {
    UNKNOWN_VALUE,    /* an invariant, or the load that gives a cell's first value */
    UNKNOWN_OBJECT,   /* the address of a variable */
    UNKNOWN_QUOTIENT, /* MOST / DIVISOR */
    UNKNOWN_COUNTER,  /* the iterations of LOOP that are over */
    UNKNOWN_VARYING,
    UNKNOWN_DATA /* the same, but with what the loop reads */
};

struct unknown {
    enum unknown_kind kind;
    ir_value value;
    struct ir_interval interval;
    ir_loop loop; /* the innermost in which it varies; null if it is fixed */
    /* The bounds, either of which may be null, are to be divided if there is a divisor.  Those of a
       counter hold past its loop's EXIT, given the NEEDS. */
    polynomial least, most, divisor;
    ir_edge exit;
    struct need *needs;
};

static inline bool is_induction_variable(const struct unknown *unknown)
{
    return unknown->least && unknown->least == unknown->most && !unknown->divisor;
}

static inline struct ir_interval interval_hull(struct ir_interval a, struct ir_interval b)
{
    return (struct ir_interval){a.least < b.least ? a.least : b.least,
                                a.most > b.most ? a.most : b.most};
}

/* The bytes from LOW up to, but without, HIGH. */
struct extent {
    polynomial low, high;
};

enum step_kind {
    STEP_ROOM,     /* ROOM is not negative */
    STEP_SMALL,    /* UNKNOWN has at most BITS bits, so that sums and products of it are exact */
    STEP_APART,    /* the two extents share no byte */
    STEP_ONE_PAGE, /* the first extent lies in one page */
    STEP_HOLDS,    /* COMPARISON, of invariants */
    STEP_KNOWN     /* no test: by now, *KNOWN has been shown */
};

struct step {
    enum step_kind kind;
    polynomial room;
    int unknown, bits;
    struct extent extents[2];
    struct comparison comparison;
    bool *known;
};

typedef VEC(struct step) step_list;

struct forecast {
    struct outline *outline;
    struct arena *arena;
    VEC(struct unknown) unknowns;
    struct pointer_map forms, cell_forms, flags;
    step_list steps;   /* in the order of the guard */
    bool trusts_data;  /* whether a test may rest on the bounds of UNKNOWN_DATA */
    ir_block accessed; /* a block that will have run just before the guard, or null */
    long work_left;
};

enum horizon { EVERY_ITERATION, FIRST_ITERATION };

/* forecast_unknowns.c */

struct forecast *forecast_create(struct outline *outline);
/* A fixed one is found again if it is there. */
int forecast_add_unknown(struct forecast *forecast, struct unknown unknown);
/* The unknown that counts the iterations of LOOP. */
int forecast_counter(const struct forecast *forecast, ir_loop loop);
/* The varying unknown of VALUE on which no other depends; NO_UNKNOWN if there is none. */
int forecast_innermost(const struct forecast *forecast, polynomial value);
/* Whether VALUE is the same in all iterations of LOOP. */
bool forecast_is_steady(const struct forecast *forecast, polynomial value, ir_loop loop);
/* VALUE with counters in place of the induction variables. */
polynomial forecast_expand(struct forecast *forecast, polynomial value);
/* What holds once STEPS have passed.  A form passes null: it outlives steps that are undone. */
struct ir_interval forecast_unknown_interval(const struct forecast *forecast, int id,
                                             const step_list *steps);
struct ir_interval forecast_interval(const struct forecast *forecast, polynomial value,
                                     const step_list *steps);
/* DIVIDEND / DIVISOR, of fixed unknowns, rounded toward zero. */
polynomial forecast_quotient(struct forecast *forecast, polynomial dividend, polynomial divisor);
/* Whether A - B is a constant, and which. */
bool forecast_distance(const struct forecast *forecast, polynomial a, polynomial b,
                       int64_t *distance);

/* forms.c */

struct form forecast_difference(struct forecast *forecast, struct form a, struct form b);
/* FORM, with the further need that ROOM is not negative at SITE. */
struct form forecast_needing(struct forecast *forecast, struct form form, polynomial room,
                             ir_block site);

/* forecast.c */

struct form forecast_value(struct forecast *forecast, ir_value value);
/* The form of the very number that VALUE is at SITE. */
struct form forecast_exact(struct forecast *forecast, ir_value value, ir_block site);
struct form forecast_address(struct forecast *forecast, const struct ir_reference *place,
                             ir_block site);
/* What is not negative if COMPARISON, which is an order, holds at SITE. */
struct form forecast_room(struct forecast *forecast, const struct comparison *comparison,
                          ir_block site);

/* forecast_trips.c */

/* Bounds the counters, first of all, and requires an iteration; of a nest, enough to pay for a
   guard.  False if the outermost loop has no bound. */
bool forecast_count(struct forecast *forecast);
bool forecast_require_trips(struct forecast *forecast, long trips);

/* forecast_tests.c.  A requirement adds what it takes to the guard.  It fails if that cannot be
   tested or cannot hold, and may then leave steps behind for forecast_undo. */

void forecast_undo(struct forecast *forecast, int step_count);
/* A flag of SUBJECT's own, for forecast_learn. */
bool *forecast_flag(struct forecast *forecast, const void *subject);
void forecast_learn(struct forecast *forecast, bool *known);
bool forecast_add_step(struct forecast *forecast, struct step step);
bool forecast_meet(struct forecast *forecast, struct need *need, enum horizon horizon);
/* That ROOM is not negative at SITE. */
bool forecast_require(struct forecast *forecast, struct form room, ir_block site,
                      enum horizon horizon);
/* All that the accesses of BYTES bytes to PLACE from SITE may touch. */
bool forecast_extent(struct forecast *forecast, const struct ir_reference *place, ir_value bytes,
                     ir_block site, struct extent *extent);
bool forecast_require_apart(struct forecast *forecast, struct extent a, struct extent b);
/* That the guard can compute the fixed unknowns of VALUE. */
bool forecast_require_terms(struct forecast *forecast, polynomial value);

/* forecast_branches.c */

/* Something no greater than VALUE and without the unknown ID, by a branch around SITE. */
struct form forecast_apply_condition(struct forecast *forecast, polynomial value, int id,
                                     ir_block site);
/* That control never takes EDGE.  This one leaves nothing behind if it fails. */
bool forecast_rule_out(struct forecast *forecast, ir_edge edge, enum horizon horizon);
bool forecast_rule_out_detours(struct forecast *forecast);

/* forecast_loads.c */

/* That the guard can compute INVARIANT, with all the loads that lead to it. */
bool forecast_require_value(struct forecast *forecast, ir_value invariant);
bool forecast_cell_extent(struct forecast *forecast, const struct cell *cell,
                          struct extent *extent);

#endif
