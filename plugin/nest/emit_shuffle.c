/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vectors whose lanes do not lie side by side in memory, made from whole vectors that do. */
#include "emit.h"

enum { PART_BYTES = 16 };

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

/* Transposes each square of SIDE lanes in as many ROWS.  Each round zips the first half of the rows
   with the second. */
static void transpose_squares(struct emitter *emitter, ir_value *rows, int side, int lanes)
{
    int zip[2][MAX_LANES];
    for (int half = 0; half < 2; half++)
        for (int lane = 0; lane < lanes; lane++)
            zip[half][lane] =
                lane - lane % side + (half * side + lane % side) / 2 + lane % 2 * lanes;
    for (int round = 1; round < side; round *= 2) {
        ir_value zipped[MAX_LANES];
        for (int row = 0; row < side; row++)
            zipped[row] = permute(emitter, rows[row / 2], rows[row / 2 + side / 2], zip[row % 2]);
        for (int row = 0; row < side; row++)
            rows[row] = zipped[row];
    }
}

/* In each square of twice SIDE, the upper right and the lower left quarter change places. */
static void swap_squares(struct emitter *emitter, ir_value *rows, int side, int lanes)
{
    int upper[MAX_LANES], lower[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++) {
        upper[lane] = lane & side ? lanes + lane - side : lane;
        lower[lane] = upper[lane] + side;
    }
    for (int row = 0; row < lanes; row++) {
        if (row & side)
            continue;
        ir_value a = rows[row], b = rows[row + side];
        rows[row] = permute(emitter, a, b, upper);
        rows[row + side] = permute(emitter, a, b, lower);
    }
}

/* Wide vectors are made of 16-byte parts.  One instruction shuffles within the parts, or moves
   whole parts, but often not both. */
void emit_transpose(struct emitter *emitter, ir_value *rows, int lanes)
{
    int side = lanes;
    for (int bytes = ir_type_size(ir_value_type(rows[0])); bytes > PART_BYTES && side > 1;
         bytes /= 2)
        side /= 2;
    for (int first = 0; first < lanes; first += side)
        transpose_squares(emitter, rows + first, side, lanes);
    for (; side < lanes; side *= 2)
        swap_squares(emitter, rows, side, lanes);
}
