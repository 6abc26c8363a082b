/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vectors whose lanes do not lie side by side in memory, made from whole vectors that do. */
#include "emit.h"

static ir_value permute(struct emitter *emitter, ir_value a, ir_value b, const int *order)
{
    return ir_build_permute(&emitter->builder, a, b, order);
}

ir_value emit_reversed(struct emitter *emitter, ir_value vector, int lanes)
{
    int order[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++)
        order[lane] = lanes - 1 - lane;
    return permute(emitter, vector, vector, order);
}

ir_value emit_picked(struct emitter *emitter, const ir_value *vectors, int count, const int *picks,
                     int lanes)
{
    ir_value result = vectors[0];
    for (int source = 1; source < count; source++) {
        int order[MAX_LANES];
        for (int lane = 0; lane < lanes; lane++) {
            int from = picks[lane] / lanes, at = picks[lane] % lanes;
            order[lane] = from == source ? lanes + at : source == 1 && from == 0 ? at : lane;
        }
        result = permute(emitter, result, vectors[source], order);
    }
    return result;
}

/* Each round zips the first half of the rows with the second. */
void emit_transpose(struct emitter *emitter, ir_value *rows, int lanes)
{
    int zip[2][MAX_LANES];
    for (int lane = 0; lane < 2 * lanes; lane++)
        zip[lane / lanes][lane % lanes] = lane / 2 + lane % 2 * lanes;
    for (int round = 1; round < lanes; round *= 2) {
        ir_value zipped[MAX_LANES];
        for (int row = 0; row < lanes; row++)
            zipped[row] = permute(emitter, rows[row / 2], rows[row / 2 + lanes / 2], zip[row % 2]);
        for (int row = 0; row < lanes; row++)
            rows[row] = zipped[row];
    }
}
