/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How an access moves through memory as a loop advances. */
#include "schedule.h"

#include <stdlib.h>

struct access access_shifted(const struct access *access, int variable, int64_t offset)
{
    struct access shifted = *access;
    for (int d = 0; d < access->array->shape.count; d++)
        shifted.subscripts[d].constant +=
            offset * affine_coefficient(&access->subscripts[d], variable);
    return shifted;
}

bool access_follows(const struct access *later, const struct access *access, int variable)
{
    if (later->array != access->array)
        return false;
    for (int d = 0; d < access->array->shape.count; d++) {
        const struct affine *from = &access->subscripts[d], *to = &later->subscripts[d];
        if (to->constant != from->constant + affine_coefficient(from, variable) ||
            !affine_parallel(from, to))
            return false;
    }
    return ir_types_match(later->cell.type, access->cell.type);
}

bool access_jumps_rows(const struct access *access, int variable)
{
    for (int d = 0; d + 1 < access->array->shape.count; d++)
        if (affine_coefficient(&access->subscripts[d], variable) != 0)
            return true;
    return false;
}

/* In cells; 0 if ACCESS changes rows, or steps by part of a cell. */
static int64_t step_in_row(const struct access *access, int variable)
{
    int last = access->array->shape.count - 1;
    if (last < 0 || access_jumps_rows(access, variable))
        return 0;
    int64_t step = affine_coefficient(&access->subscripts[last], variable);
    return step % access->width == 0 ? step / access->width : 0;
}

int access_direction(const struct access *access, int variable)
{
    int64_t step = step_in_row(access, variable);
    return llabs(step) == 1 ? (int)step : 0;
}

int access_interleaving(const struct access *access, int variable)
{
    int64_t step = step_in_row(access, variable);
    return step >= 2 && step <= MAX_INTERLEAVING ? (int)step : 0;
}

bool access_transposes(const struct access *access, int rows, int copies, int columns, int lanes)
{
    return lanes > 1 && copies % lanes == 0 && access_direction(access, rows) == 1 &&
           access_mentions(access, columns) && access_direction(access, columns) == 0;
}

bool piece_reads_next_row(const struct piece *piece, const struct access *access, int variable)
{
    if (access->is_write || !access_mentions(access, variable))
        return false;
    each_access (other, piece)
        if (!other->is_write && access_follows(other, access, variable))
            return true;
    return false;
}
