/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between the driver and the compiler that hosts it: what each asks of the other. */
#ifndef WEFT_HOST_H
#define WEFT_HOST_H

#include <stdbool.h>
#include <stdio.h>

#include "weft/ir.h"

#define WEFT_VERSION "0.1.0"
#define WEFT_CONFIG_VERSION "1"

struct cgraph_node;

/* What the driver asks of GCC. */

/* An ordinary error, which fails the compilation.  TEXT is never read as a format. */
void host_error(const char *text);
void host_warning(unsigned location, const char *text);

enum host_remark_kind { HOST_REMARK_OPTIMIZED, HOST_REMARK_MISSED };
bool host_wants_remarks(void);
void host_remark(enum host_remark_kind kind, unsigned location, const char *name, const char *text);

/* The path that GCC's dump files begin with. */
const char *host_dump_base(void);
/* GCC's own dump file for the running pass, or null. */
FILE *host_dump_file(void);

/* Null in a stage of the whole unit, between its visits. */
struct cgraph_node *host_current_function(void);

/* What a function is optimized for, by its options, attributes and profile. */
enum host_goal { HOST_GOAL_NOTHING, HOST_GOAL_SIZE, HOST_GOAL_SPEED };
enum host_goal host_function_goal(struct cgraph_node *function);

/* The names of a function.  A clone has those of the function it was made from. */
struct host_names {
    const char *plain;     /* multiply */
    const char *qualified; /* algebra::Matrix<double>::multiply */
    const char *symbol;    /* _ZN7algebra6MatrixIdE8multiplyEv */
    bool ignore_case;
};
struct host_names host_function_names(struct arena *arena, struct cgraph_node *function);
/* The symbol of the current function itself, such as multiply.constprop.0. */
const char *host_function_symbol(void);

void host_print_function(FILE *file);

/* The strings of the function's `weft` attributes, between spaces; null if it has none. */
const char *host_function_attributes(struct arena *arena, struct cgraph_node *function);

/* What the source says of a loop.  A note follows its loop through inlining, copies and LTO. */
struct host_note {
    bool is_pragma; /* or else the settings of the function that the loop was written in */
    unsigned location;
    const char *text;
    const struct host_note *earlier;
};

/* The last of them, or null. */
const struct host_note *host_loop_notes(ir_loop loop);
/* The loop of the current function that has notes and follows AFTER, which may be null; or null. */
ir_loop host_next_noted_loop(ir_loop after);

/* What a pass works on: one function, the call graph alone, or the bodies of all functions. */
enum host_level { HOST_GIMPLE, HOST_RTL, HOST_GRAPH, HOST_UNIT };

/* One of Weft's GCC passes.  It follows the given instance of GCC's pass ANCHOR, except that one
   of the unit precedes it. */
struct host_pass {
    const char *name;
    const char *anchor;
    int instance;
    enum host_level level;
};

/* How much of one of GCC's own passes to switch off.  These are bits of a set. */
enum host_cut {
    HOST_CUT_PASS = 1 << 0,
    /* Not the instances inside the loop optimizer, which clear up after the vectorizer. */
    HOST_CUT_OUTSIDE_LOOP_OPTIMIZER = 1 << 1,
    HOST_CUT_DISTRIBUTION = 1 << 2, /* as -fno-tree-loop-distribution would */
    HOST_CUT_PRE = 1 << 3,          /* -fno-tree-pre */
    HOST_CUT_HOISTING = 1 << 4,     /* -fno-code-hoisting */
    HOST_CUT_TAIL_MERGING = 1 << 5  /* -fno-tree-tail-merge */
};

/* What GCC asks of the driver, which has the state of one translation unit. */

struct driver;

struct driver *driver_create(void);
void driver_destroy(struct driver *driver);

/* VALUE is null if the argument has no "=".  A bad argument is reported through host_error. */
void driver_take_argument(struct driver *driver, const char *key, const char *value);
/* After the last: prints what `help` and `version` asked for. */
void driver_end_arguments(struct driver *driver, const char *gcc_version);

/* Each returns what is wrong with the TEXT of a pragma, or of an attribute; or null. */
const char *driver_check_pragma(struct driver *driver, const char *text);
const char *driver_check_attribute(struct driver *driver, const char *text);
/* What the config file and the attributes say of FUNCTION, for a note; null if nothing. */
const char *driver_settings_of(struct driver *driver, struct cgraph_node *function);

/* Lays out the stages, and returns their number. */
int driver_plan_stages(struct driver *driver);
const struct host_pass *driver_stage_pass(const struct driver *driver, int stage);
bool driver_wants_stage(struct driver *driver, int stage);
/* Returns whether anything changed. */
bool driver_run_stage(struct driver *driver, int stage);
/* Whether STAGE does only what it would with no arguments, but for the values of parameters. */
bool driver_stage_is_default(struct driver *driver, int stage);
bool driver_verifies(struct driver *driver);

/* What `replace` takes away from GCC's pass GCC_PASS in the current function. */
unsigned driver_cuts(struct driver *driver, const char *gcc_pass);

#endif
