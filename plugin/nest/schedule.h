/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A schedule: a tree of loops with pieces of statements at its leaves.

   A loop node only names its variable.  Its bounds follow from the domains of the pieces inside,
   so interchanging two loops is swapping two names, and tiling or splitting is adding constraints.
   Nodes and pieces are shared between the alternatives that the planner compares: an edit returns
   new ones and leaves its argument alone.  Only lower.h changes a tree, its own copy, in place. */
#ifndef WEFT_NEST_SCHEDULE_H
#define WEFT_NEST_SCHEDULE_H

#include "model.h"

/* Tiling can double the depth, and do so again inside a tile. */
enum { SCHEDULE_MAX_DEPTH = 3 * NEST_MAX_DEPTH };
enum { MAX_INTERLEAVING = 4 };

/* Some instances of a statement, in terms of the variables of the loops around them. */
struct piece {
    const struct statement *statement;
    polyhedron domain;
    struct affine counters[NEST_MAX_DEPTH]; /* those of the source, outermost first */
    struct access *accesses;                /* in the order of the statement's */
    bool expanded; /* distribution has parted it from others that use its scalars */
};

/* What a pass did, for the remarks. */
struct note {
    enum pass_id pass;
    ir_location location;
    const char *text;
    const struct note *next;
};

/* How many neighbouring iterations of a loop run together. */
struct jam {
    int copies; /* unrolled; of whole vectors, if there are lanes */
    int lanes;
    bool inner; /* of the two jammed loops that may be open at once; only it has lanes */
};

/* A jammed loop around the code in question, at one of its stages. */
struct open_jam {
    int variable;
    struct jam jam;
    int full_factor;
};
extern const struct open_jam no_jam;

typedef VEC(struct node *) node_list;
typedef VEC(struct access) access_values;

enum idiom { IDIOM_NONE, IDIOM_FILL, IDIOM_COPY, IDIOM_MOVE };

struct node {
    struct piece *piece; /* null for a loop */
    int variable;
    node_list children;
    ir_location location;
    const struct note *notes;

    double trips; /* estimated */
    bool trips_known;
    double ragged_share; /* of its runs, those in a last tile, whose trips are unknown */
    variable_list spans; /* of a loop over tiles: the variables that run within one */
    int64_t tile_size;
    struct jam jam;
    bool packs;     /* what all iterations share is copied to a buffer first */
    bool collapses; /* with its only child, into one loop */
    bool is_minor;  /* little of the nest's time is spent here */
    bool defeats_vectorizer;
    bool gathers; /* it is skewed against a window, whose range it limits only at its own ends */
    int64_t least_trips; /* the source loop that it runs or spans must be this long to gain */

    /* Added by lowering. */
    polyhedron guard;
    struct range range;
    bool always_runs; /* at least one iteration, whenever it is reached */
    bool serial[2];   /* the jammed loops, by jam.inner, whose copies may run one by one here */
    bool independent;
    int block_origin; /* the variable for a jammed loop's first copy, if anything needs it */
    access_values promoted;
    bool carries_values;
    enum idiom idiom;
    access_values prefetched;
};

/* The loops around the nodes under discussion.  Only one of their iterations matters. */
struct scope {
    variable_list outer;
    bool in_tile;
    double slack; /* how many times less these nodes run than the heaviest of the nest, less one */
};

/* A leaf, with the loops from the root of some subtree down to it. */
struct leaf {
    struct node *node;
    struct piece *piece;
    int depth;
    struct node *loops[SCHEDULE_MAX_DEPTH];
};
typedef VEC(struct leaf) leaf_list;

/* The schedule of the source. */
node_list schedule_of_source(struct nest *nest);
/* If STATEMENT sums over COUNTER while that shifts a subscript which another one drives, the step
   of that one; otherwise 0. */
int64_t statement_window_step(struct nest *nest, const struct statement *statement, int counter);

node_list node_list_of(struct nest *nest, struct node *node);
void node_list_append(struct nest *nest, node_list *list, const node_list *more);
leaf_list schedule_leaves(struct nest *nest, const node_list *nodes);
leaf_list node_leaves(struct nest *nest, struct node *node);
/* About how many operations LEAF runs in all. */
double leaf_weight(const struct leaf *leaf);
/* The leaf that runs most often. */
const struct leaf *heaviest_leaf(const leaf_list *leaves);
/* Null if none of LEAVES has PIECE. */
const struct leaf *leaf_of_piece(const leaf_list *leaves, const struct piece *piece);
const struct node *leaf_loop_over(const struct leaf *leaf, int variable);

struct node *node_new_loop(struct nest *nest, int variable, double trips, node_list children);
struct node *node_new_leaf(struct nest *nest, struct piece *piece);
struct node *node_copy(struct nest *nest, const struct node *node);
struct node *node_with_children(struct nest *nest, const struct node *loop, node_list children);
/* A copy of the loops, around the same pieces. */
struct node *node_deep_copy_loops(struct nest *nest, const struct node *node);
/* A copy of the whole subtree and its pieces, to be changed in place. */
struct node *node_deep_copy(struct nest *nest, const struct node *node);
/* The instances that satisfy CONSTRAINTS; null if there are none. */
struct node *node_restrict(struct nest *nest, const struct node *node,
                           const polyhedron *constraints);
/* Replaces VARIABLE in every piece.  Loops over it now run over RENAMED. */
struct node *node_substitute(struct nest *nest, const struct node *node, int variable,
                             struct affine replacement, int renamed);
/* Sets the trips of LOOP, which must be a new node, if its domains limit them. */
void node_estimate_trips(struct nest *nest, struct node *loop);
/* Lowers those of PART, a range of WHOLE, if it is empty but at the edge of a loop of SCOPE. */
void node_discount_edge(struct nest *nest, const struct scope *scope, struct node *whole,
                        struct node *part);

bool node_is_innermost(const struct node *node);
bool node_is_jammed(const struct node *node);
int jam_factor(const struct jam *jam);
/* Whether ACCESS differs between the iterations of LOOP, which may be over tiles. */
bool loop_moves(const struct node *loop, const struct access *access);
/* The loops from LOOP down, for as long as each is the only child of the one before. */
node_list node_band(struct nest *nest, struct node *loop);
/* Null if BAND has none. */
struct node *band_loop_over(const node_list *band, int variable);
/* The loops of BAND, each inside the one before, around BODY. */
struct node *band_around(struct nest *nest, const node_list *band, node_list body);

const char *node_name(const struct nest *nest, const struct node *loop);
void node_add_note(struct nest *nest, struct node *node, enum pass_id pass, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Gives NODE the NOTES of another, but for those of the pass LEFT_OUT. */
void node_adopt_notes(struct nest *nest, struct node *node, const struct note *notes,
                      enum pass_id left_out);
/* One bit for each pass that has left a note in NODES. */
unsigned schedule_passes(const node_list *nodes);

struct scope scope_inside(struct nest *nest, const struct scope *scope, const struct node *loop);

int piece_access_count(const struct piece *piece);
/* Null if the statement has no target. */
struct access *piece_target(const struct piece *piece);
/* FUNCTION, which is of the source's counters, in the variables of PIECE's loops. */
polynomial piece_translate(struct nest *nest, const struct piece *piece, polynomial function);
/* Whether the value of an index or a load changes with VARIABLE. */
bool piece_step_mentions(const struct piece *piece, const struct step *step, int variable);

/* Whether the next iteration of VARIABLE loads with ACCESS what PIECE loads in this one anyway. */
bool piece_reads_next_row(const struct piece *piece, const struct access *access, int variable);

/* ACCESS in the iteration that is OFFSET further along VARIABLE. */
struct access access_shifted(const struct access *access, int variable, int64_t offset);
/* 1 or -1 if ACCESS runs through neighbouring cells as VARIABLE rises; otherwise 0. */
int access_direction(const struct access *access, int variable);

/* The cells from one iteration of VARIABLE to the next, if ACCESS steps forward through a few
   interleaved fields; otherwise 0. */
int access_interleaving(const struct access *access, int variable);

/* Whether LATER is what ACCESS will be in the next iteration of VARIABLE. */
bool access_follows(const struct access *later, const struct access *access, int variable);
bool access_jumps_rows(const struct access *access, int variable);
/* Whether COPIES iterations of ROWS and LANES of COLUMNS make square blocks of ACCESS that memory
   holds the other way round. */
bool access_transposes(const struct access *access, int rows, int copies, int columns, int lanes);

#define each_access(item, piece)                                                                   \
    for (struct access *item = (piece)->accesses;                                                  \
         (item) < (piece)->accesses + piece_access_count(piece); (item)++)

/* print.c */

void print_assumptions(struct nest *nest, FILE *file);
void print_dependences(struct nest *nest, const node_list *source, FILE *file);
/* NODES must have been lowered. */
void print_schedule(struct nest *nest, const node_list *nodes, FILE *file);
/* The loops of NODES on one line. */
const char *print_outline(struct nest *nest, const node_list *nodes);
const char *print_access(struct nest *nest, const struct access *access);

#endif
