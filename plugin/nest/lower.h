/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lowering: everything that code generation needs from isl, worked out before the function is
   touched.  The steps change a private copy of the schedule in place, in the order of this file. */
#ifndef WEFT_NEST_LOWER_H
#define WEFT_NEST_LOWER_H

#include "transform.h"

/* The guard sends small sizes to the original code. */
struct threshold {
    struct range range; /* of one of the main statement's loops */
    int64_t least_trips;
    bool counts_as_data;
};

struct lowered {
    node_list nodes;
    VEC(struct threshold) thresholds;
    int64_t least_work; /* the product of all their trips */
    int64_t least_data; /* the product of those that count as data */
};

/* thresholds.c */

/* GAIN_NEEDS_MISSES says that PLAN is faster than SOURCE only on data that is not in cache. */
void thresholds_add(struct nest *nest, const node_list *source, const node_list *plan,
                    bool gain_needs_misses, struct lowered *result);

/* lower.c */

bool nest_lower(struct nest *nest, const node_list *schedule, struct lowered *result);
/* Only the bounds, for showing a schedule. */
node_list lower_for_printing(struct nest *nest, const node_list *schedule);

/* collapse.c, idiom.c, pack.c */

void collapse_lower(struct nest *nest, node_list *nodes);
void idiom_lower(struct nest *nest, const struct scope *scope, const node_list *nodes);
/* The byte that VALUE repeats; null if there is none. */
ir_value idiom_fill_byte(ir_value value);
bool pack_lower(struct nest *nest, const struct scope *scope, node_list *nodes);

/* bounds.c */

bool bounds_lower(struct nest *nest, const node_list *nodes);

/* storage.c */

/* Gives each scalar registers or a buffer, and contracts temporary arrays. */
bool storage_lower(struct nest *nest, const node_list *nodes);

/* buffers.c */

enum { BUFFER_ALIGNMENT = 64 };

/* Where the values of one subscript lie within an iteration of the loops in KEPT. */
struct window {
    struct affine origin, extent; /* the extent depends on parameters at most */
};
/* SUBSCRIPTS has one function for each of DOMAINS. */
bool buffer_find_window(struct nest *nest, const polyhedron *subscripts,
                        const polyhedron_list *domains, const variable_list *kept,
                        struct window *window);
struct array *buffer_new(struct nest *nest, const char *name, ir_type type,
                         const polyhedron *extents);
/* ACCESS moved to BUFFER, with its subscripts yet to be set. */
void buffer_redirect(struct access *access, struct array *buffer);
bool buffer_is_on_stack(const struct nest *nest, const struct array *buffer);

/* scalar_replace.c */

void scalar_replace_lower(struct nest *nest, const struct scope *scope, const node_list *nodes);
/* The elements that each iteration of LOOP leaves in registers for the next, when it runs COPIES
   of the loop over JAMMED. */
access_values scalar_replace_carried(struct nest *nest, const struct node *loop, int jammed,
                                     int copies);

/* prefetch.c */

void prefetch_lower(struct nest *nest, const node_list *nodes);
/* The iterations of VARIABLE that ACCESS takes to cross a cache line. */
int prefetch_interval(const struct access *access, int variable);

#endif
