/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The edits of a schedule, one file a pass.  plan.c chooses among them. */
#ifndef WEFT_NEST_TRANSFORM_H
#define WEFT_NEST_TRANSFORM_H

#include "dependence.h"

/* coalesce.c and reroll.c: on the model, before there is a schedule */

void coalesce_accumulators(struct nest *nest);
void reroll_loops(struct nest *nest);

/* distribute.c */

/* What distribution keeps in one loop besides the cycles of dependences. */
enum distribution {
    KEEP_RUNS,        /* neighbouring statements, and those that share a scalar */
    KEEP_SCALARS,     /* those that share a scalar */
    KEEP_TEMPORARIES, /* those that share a scalar which no inner loop uses */
    DISTRIBUTION_COUNT
};

/* NODES with every loop split as far as MODE allows. */
node_list distribute(struct nest *nest, const struct scope *scope, const node_list *nodes,
                     enum distribution mode);

/* The most dimensions that a scalar of NODES has been expanded to. */
int distribute_expanded_rank(const node_list *nodes);

/* fuse.c */

/* FIRST and SECOND as one loop; null if that is illegal, and then perhaps a REASON. */
struct node *fuse(struct nest *nest, const struct scope *scope, struct node *first,
                  struct node *second, const char **reason);
bool fuse_would_share_data(struct nest *nest, struct node *first, struct node *second);

/* split.c */

/* NODES with their loops split where statements start, stop, or cross what they depend on. */
node_list split(struct nest *nest, const struct scope *scope, const node_list *nodes);
/* Marks the innermost loops in which a store runs over an element that all iterations read. */
void split_mark_crossings(struct nest *nest, const struct scope *scope, const node_list *nodes);

/* reverse.c */

/* What to put for LOOP's variable, so that it runs backward. */
struct affine reverse_variable(struct nest *nest, struct node *loop);

/* LOOP with the loop of its band at LEVEL running backward; null if that is illegal. */
struct node *reverse(struct nest *nest, const struct scope *scope, struct node *loop, int level);
/* Whether reversing that loop would make a dependence or the accesses run forward. */
bool reverse_may_help(struct nest *nest, const link_list *links, struct node *loop, int level);

/* skew.c */

/* LOOP with the innermost loop of its band skewed against the one around it, so that several of
   that one's iterations can advance side by side; null if that is of no use. */
struct node *skew_wavefront(struct nest *nest, const struct scope *scope, struct node *loop);

/* LOOP with new variables under which no two loops of its band drive one subscript of the target;
   null if none do.  Its order may be illegal: it is only a start for a search. */
struct node *skew_to_gather(struct nest *nest, struct node *loop);

/* interchange.c */

/* The orders of BAND that put OUTER, which may be null, just around INNER. */
typedef VEC(node_list) order_list;
order_list interchange_orders(struct nest *nest, const node_list *band, struct node *outer,
                              struct node *inner);
bool interchange_changes(const node_list *band, const node_list *order);
void interchange_note(struct nest *nest, const node_list *band, const node_list *order,
                      struct node *top);

/* jam.c */

enum { MAX_JAM_STAGES = 4, MAX_JAMMED_STEPS = 512 };

/* The lanes that a vector has in the pieces of LOOP; 1 if they cannot fill any. */
int jam_lanes(struct nest *nest, struct node *loop);
int jam_piece_lanes(const struct piece *piece, int variable);
/* Whether PIECE can compute LANES iterations of VARIABLE at once. */
bool jam_fits_lanes(const struct piece *piece, int variable, int lanes);
/* Sets VARYING for each step of PIECE to whether it changes with VARIABLE. */
void jam_varying_steps(const struct piece *piece, int variable, bool *varying);
/* The ever smaller jams that run a loop and then its remainder; returns how many. */
int jam_stages(struct jam jam, struct jam stages[MAX_JAM_STAGES]);
/* Whether copies of LOOP's body would share a load or a store, or overlap their recurrences. */
bool jam_shares_work(struct nest *nest, struct node *loop);
/* Unrolls those innermost loops in LOOP, which has lanes and is changed in place, that can then
   load square blocks and transpose them; false if there are none. */
bool jam_for_transposes(struct nest *nest, struct node *loop);
void jam_note(struct nest *nest, struct node *loop);

/* tile.c */

/* Tiles of SIZE along a function of each piece's instances. */
struct tiling {
    int variable; /* that counts the tiles */
    int64_t size;
    struct affine *positions; /* by leaf */
    variable_list spans;
    const struct node *loop; /* that it is named after */
};
typedef VEC(struct tiling) tiling_list;

struct tiling tiling_of_loop(struct nest *nest, struct node *root, const struct node *loop,
                             int64_t size);
/* ROOT under the loops of TILINGS.  A sketch has the shape but not the domains, for the cost. */
struct node *tile(struct nest *nest, struct node *root, const tiling_list *tilings, bool sketch);
/* A link that tiling VARIABLE would break, among those that OUTER do not carry. */
const struct link *tile_obstacle(struct nest *nest, const link_list *links,
                                 const variable_list *outer, int variable);

/* block.c */

/* An imperfect or dependent nest in tiles: the loops over them, and what runs in one. */
struct blocking {
    node_list tile_loops;
    node_list body;
};

bool block(struct nest *nest, const struct scope *scope, struct node *loop,
           struct blocking *result);

/* pack.c */

/* Whether packing at LOOP would copy ACCESS of LEAF, which starts at LOOP. */
bool pack_wants(const struct leaf *leaf, const struct access *access);
/* Whether all that it wants can be copied, and there is some. */
bool pack_is_possible(struct nest *nest, const struct scope *scope, struct node *loop);

const char *pack_describe(struct nest *nest, struct node *loop);

/* buffers.c */

bool buffer_has_heap(const struct nest *nest);
/* The size of the largest buffer that there can be. */
double buffer_limit(const struct nest *nest);

/* collapse.c */

bool collapse_is_possible(struct nest *nest, const struct scope *scope, struct node *loop);

#endif
