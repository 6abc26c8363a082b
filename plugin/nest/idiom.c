/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Idioms: a loop that only fills or copies contiguous memory becomes a call of memset, memcpy or
   memmove.  After collapse.c that covers a whole nest.

   Within one array, a copy is a move only if it never reads what it has written:
   "a[i] = a[i + 1]" is one, and "a[i + 1] = a[i]" is not. */
#include "lower.h"

#include "weft/build.h"

enum { SHORTEST_CALL_BYTES = 256 };

ir_value idiom_fill_byte(ir_value value)
{
    int byte = 0;
    if (ir_value_as_byte_pattern(value, &byte))
        return ir_integer(ir_integer_type(8, true), byte);
    return ir_type_size(ir_value_type(value)) == 1 ? value : NULL;
}

static bool reads_own_stores(struct nest *nest, const struct scope *scope, struct node *loop)
{
    const struct piece *piece = loop->children.items[0]->piece;
    struct affine lead =
        affine_subtract(piece->accesses[0].subscripts[piece->accesses->array->shape.count - 1],
                        piece_target(piece)->subscripts[piece->accesses->array->shape.count - 1]);
    if (!accesses_may_meet(nest, &scope->outer, piece, piece_target(piece), piece,
                           &piece->accesses[0]))
        return false;
    return !nest_implies(nest, &piece->domain,
                         affine_scale(lead, access_direction(piece->accesses, loop->variable)));
}

static enum idiom idiom_of(struct nest *nest, const struct scope *scope, struct node *loop)
{
    const struct piece *piece = loop->children.count == 1 ? loop->children.items[0]->piece : NULL;
    const struct access *target = piece ? piece_target(piece) : NULL;
    int direction = target ? access_direction(target, loop->variable) : 0;
    if (direction == 0 || piece->statement->predicate || target->array->kind == ARRAY_SCALAR ||
        target->array->temporary ||
        (loop->trips * ir_type_size(target->cell.type) < SHORTEST_CALL_BYTES &&
         !pass_forced(nest->pass)))
        return IDIOM_NONE;
    const struct expression *value = piece->statement->value;
    if (value->kind == EXPRESSION_VALUE)
        return idiom_fill_byte(value->value) ? IDIOM_FILL : IDIOM_NONE;
    const struct access *source = piece->accesses;
    if (value->kind != EXPRESSION_LOAD || source->array->kind == ARRAY_SCALAR ||
        source->array->temporary || access_direction(source, loop->variable) != direction)
        return IDIOM_NONE;
    if (source->array != target->array)
        return IDIOM_COPY;
    return reads_own_stores(nest, scope, loop) ? IDIOM_NONE : IDIOM_MOVE;
}

static void drop_jam_notes(struct nest *nest, struct node *loop)
{
    const struct note *notes = loop->notes;
    loop->notes = NULL;
    node_adopt_notes(nest, loop, notes, PASS_JAM);
}

void idiom_lower(struct nest *nest, const struct scope *scope, const node_list *nodes)
{
    static const char *const functions[] = {
        [IDIOM_FILL] = "memset", [IDIOM_COPY] = "memcpy", [IDIOM_MOVE] = "memmove"};
    vec_each (each, nodes) {
        struct node *loop = *each;
        struct scope inside = scope_inside(nest, scope, loop);
        loop->idiom = idiom_of(nest, scope, loop);
        if (loop->idiom != IDIOM_NONE) {
            loop->jam = (struct jam){1, 1, false};
            drop_jam_notes(nest, loop);
            node_add_note(nest, loop, PASS_IDIOM, "replaced loop %s with a call of %s",
                          node_name(nest, loop), functions[loop->idiom]);
        } else if (!node_is_jammed(loop) && !loop->packs) {
            idiom_lower(nest, &inside, &loop->children);
        }
    }
}
