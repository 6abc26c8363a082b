/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the driver offers a pass: the user's choices, remarks and the dump file. */
#ifndef WEFT_PASS_H
#define WEFT_PASS_H

#include <stdbool.h>
#include <stdio.h>

#include "weft/ir.h"

enum pass_id {
#define PASS(id, name, family, flags, summary) PASS_##id,
#include "weft/passes.def"
#undef PASS
    PASS_COUNT
};

enum param_id {
#define PARAM(id, name, initial, minimum, maximum, summary) PARAM_##id,
#include "weft/params.def"
#undef PARAM
    PARAM_COUNT
};

enum { PARAM_AUTO = -1 };

/* GCC's location_t. */
typedef unsigned source_location;

/* One run of one of Weft's GCC passes, on one function or on the whole unit. */
struct pass_context;
struct cgraph_node;

/* Freed when the pass returns. */
struct arena *pass_arena(struct pass_context *context);

const char *pass_name(enum pass_id pass);
/* Whether PASS may act on the current function, given the arguments and its optimization level. */
bool pass_enabled(const struct pass_context *context, enum pass_id pass);
/* The same for any function, in a stage of the whole unit. */
bool pass_enabled_in(const struct pass_context *context, struct cgraph_node *function,
                     enum pass_id pass);
/* Whether the user chose PASS by name, by its family or by `all`, and not just by default. */
bool pass_is_requested(const struct pass_context *context, enum pass_id pass);
/* Whether to skip the judgement of gain. */
bool pass_forced(const struct pass_context *context);
bool pass_verifies(const struct pass_context *context);
/* Whether GCC's counterparts of the enabled passes are switched off. */
bool pass_replaces(const struct pass_context *context);
long pass_param(const struct pass_context *context, enum param_id param);

/* Counts one rewrite against `limit=`.  False means that the code must stay as it is. */
bool pass_claim_rewrite(struct pass_context *context);

/* The budget for copies of code between functions, in instructions for the whole unit. */
long pass_growth_left(const struct pass_context *context);
void pass_add_growth(struct pass_context *context, long instructions);

/* The file for `dump=`, or null. */
FILE *pass_dump(struct pass_context *context);
/* Lists the current function there, under the heading MOMENT. */
void pass_dump_function(struct pass_context *context, const char *moment);

/* Steering.  A function may have settings of its own, and a loop may have brought those of the
   function that it was inlined from.  These return CONTEXT itself if nothing differs. */
struct pass_context *pass_in_function(struct pass_context *context, struct cgraph_node *function);
struct pass_context *pass_in_loop(struct pass_context *context, ir_loop loop);
/* The same, or null if PASS may not act on LOOP. */
struct pass_context *pass_for_loop(struct pass_context *context, enum pass_id pass, ir_loop loop);
bool pass_settings_match(const struct pass_context *a, const struct pass_context *b);

enum directive_kind {
    DIRECTIVE_TILE,
    DIRECTIVE_INTERCHANGE,
    DIRECTIVE_JAM,
    DIRECTIVE_UNROLL,
    DIRECTIVE_FUSE,
    DIRECTIVE_DISTRIBUTE,
    DIRECTIVE_OFF
};

enum { MAX_DIRECTIVE_ARGUMENTS = 8 };

/* One clause of a `#pragma weft`.  The copies of a loop share it. */
struct directive {
    enum directive_kind kind;
    enum pass_id pass; /* that carries it out */
    const char *text;
    source_location location;
    int count;
    long sizes[MAX_DIRECTIVE_ARGUMENTS];
    const char *names[MAX_DIRECTIVE_ARGUMENTS];
    bool is_reported;
};
typedef VEC(struct directive *) directive_list;

directive_list pass_directives(struct pass_context *context, ir_loop loop);
/* Warns, once, that DIRECTIVE cannot be honoured.  If its pass is not enabled in CONTEXT, that
   takes the place of REASON. */
void pass_refuse_directive(struct pass_context *context, struct directive *directive,
                           const char *reason);

/* False if remarks go nowhere, so that their text need not be made. */
bool remarks_are_wanted(void);
/* Reports "weft-NAME: TEXT" through -fopt-info.  TEXT is never read as a format. */
void remark_optimized(source_location where, const char *name, const char *text);
void remark_missed(source_location where, const char *name, const char *text);

/* One of Weft's own checks has failed under `verify`: an error, which fails the compilation. */
void pass_report_fault(const char *text);

/* The entry points of the stages.  Each returns whether it changed the function, and leaves SSA
   form and the call graph valid, and the loop tree valid or marked for repair. */
#define STAGE(kind, id, anchor, instance, entry)                                                   \
    bool entry(struct pass_context *context); /* NOLINT(readability-redundant-declaration) */
#include "weft/stages.def"
#undef STAGE

#endif
