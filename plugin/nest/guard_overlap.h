/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What guard_overlap.c and guard_rows.c share. */
#ifndef WEFT_NEST_GUARD_OVERLAP_H
#define WEFT_NEST_GUARD_OVERLAP_H

#include "emit.h"

/* From START up to, but not including, END. */
struct interval {
    ir_value start, end;
};

static inline ir_value add(struct emitter *emitter, ir_value a, ir_value b)
{
    return emit_binary(emitter, IR_ADD, a, b);
}

struct interval interval_at(struct emitter *emitter, ir_value pointer, struct interval offsets);
/* Of a table of rows, the offsets within one row. */
struct interval interval_within(struct emitter *emitter, const struct array *array);
/* That of ARRAY or, if it is null, of what the variable is loaded from. */
struct interval interval_of_check(struct emitter *emitter, const struct array *array,
                                  int loaded_variable);
bool check_involves_rows(const struct overlap_check *check);

void emit_row_checks(struct emitter *emitter, ir_value work);

#endif
