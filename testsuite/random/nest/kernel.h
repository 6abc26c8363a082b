/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The nest generator's model of a kernel, and the steps that make one:

     shapes.c   picks a textbook nest, which parse.c reads
     mutate.c   disturbs it, so that its dependences permit or just forbid a transformation
     spell.c    chooses types, array layouts and loop forms
     calls.c    chooses sizes and overlaps, keeping the calls that trace.c finds well defined
     program.c  prints the program, and body.c the loops in it

   No step has to keep a kernel in bounds: arrays are fitted to what each call really touches. */
#ifndef RANDOM_NEST_KERNEL_H
#define RANDOM_NEST_KERNEL_H

#include "../rng.h"
#include "runtime.h"
#include "weft/arena.h"

/* Variables are numbered by their place here: the counters, then the sizes. */
#define VARIABLE_NAMES "ijkltuvnmpq"
/* Two that a kernel assigns, then two invariants. */
#define SCALAR_NAMES "srxy"

enum {
    COUNTERS = 7,
    VARIABLES = COUNTERS + SIZES,
    ASSIGNED_SCALARS = 2,
    SCALARS = 4,
    MAX_CALLS = 40,
    MAX_SITES = 256,
    MAX_USES = 1024,
    MAX_WORK = 1000000, /* statements executed by a call */
    MIN_SUBSCRIPT = -8, /* before subscripts are shifted to start at zero */
    MAX_SUBSCRIPT = 440,
    BYTE_WRAP_START = 250
};

struct affine {
    int factor[VARIABLES];
    int constant;
};

enum layout {
    LAYOUT_FLAT,    /* A[i * n + j] */
    LAYOUT_POINTER, /* the same, through a global pointer */
    LAYOUT_MATRIX,  /* A->data[i * A->extent1 + j] */
    LAYOUT_VLA,     /* double A[][n] */
    LAYOUT_FIXED,   /* double A[][100] */
    LAYOUT_GLOBAL,  /* static double A[100][100] */
    LAYOUT_LOCAL,   /* a temporary of the kernel */
    LAYOUT_ROWS,    /* double **A */
    LAYOUT_RUNNING  /* A[A_next++] */
};

struct array {
    const char *name;
    int number, rank, members;
    enum type type;
    enum layout layout;
    struct affine extent[MAX_RANK];
    bool extent_is_passed[MAX_RANK]; /* it comes from the placement, not from EXTENT */
    bool written, needs_clearing;
};

struct access {
    struct array *array;
    struct affine subscript[MAX_RANK];
    int member;
    const char *walker; /* the pointer that stands for it */
};

enum expr_kind {
    EXPR_NUMBER,
    EXPR_SCALAR,
    EXPR_INDEX,
    EXPR_ELEMENT,
    EXPR_ARITHMETIC,
    EXPR_COMPARE,
    EXPR_CALL,
    EXPR_SELECT
};

struct expr {
    enum expr_kind kind;
    const char *name; /* of the operator or function */
    struct expr *operand[3];
    double number;
    int scalar;
    struct affine index;
    int modulus, mask; /* applied to INDEX unless zero */
    struct access access;
};

enum loop_form {
    FORM_LESS,           /* for (i = a; i < b; i++) */
    FORM_LESS_EQUAL,     /* for (i = a; i <= b - 1; i++) */
    FORM_NOT_EQUAL,      /* for (i = a; i != b; i++) */
    FORM_DO_WHILE,       /* runs at least once */
    FORM_GUARDED_DO,     /* if (a < b) do ... while */
    FORM_COUNTDOWN,      /* while (left--) */
    FORM_BYTE_WRAP,      /* an 8-bit counter, and so the subscripts, pass from 255 to 0 */
    FORM_BIASED,         /* a hidden unsigned counter passes its maximum */
    FORM_GREATER_EQUAL,  /* for (i = b - 1; i >= a; i--) */
    FORM_POST_DECREMENT, /* for (i = b; i-- > a;) */
    FORM_WRAP_BELOW_ZERO /* for (i = b - 1; i < b; i--) */
};

/* With two terms, the tighter one holds. */
struct bound {
    struct affine term[2];
    int count;
};

struct loop {
    int counter, step;
    struct bound lower, upper; /* UPPER is excluded */
    bool reversed;
    enum loop_form form;
    struct access *walked;
};

enum node_kind {
    NODE_LOOP,
    NODE_IF,
    NODE_ASSIGN,
    NODE_TEXT,     /* a statement that touches no array */
    NODE_OVERWRITE /* a store that, in some calls, changes a size or a base pointer */
};

struct node {
    enum node_kind kind;
    struct node *next, *body, *otherwise;
    struct loop loop;
    struct expr *target, *value; /* VALUE is also the condition of an if */
    const char *text;            /* also the operator of an assignment */
};

/* The elements of one array that one call may touch. */
struct footprint {
    bool touched, written;
    long low[MAX_RANK], high[MAX_RANK];
    long first, last;
};

struct planned_call {
    struct call call;
    struct footprint footprint[MAX_ARRAYS];
};

enum size_home { SIZES_IN_PARAMETERS, SIZES_IN_GLOBALS, SIZES_IN_STRUCT, SIZES_CONSTANT };

struct kernel {
    struct arena *arena;
    struct rng *rng;
    struct node *body;
    struct array arrays[MAX_ARRAYS];
    int array_count;

    enum type variable_type[VARIABLES], scalar_type;
    bool counter_is_live[COUNTERS], scalar_is_live[ASSIGNED_SCALARS];
    bool has_unsigned_index; /* so a negative bound would wrap */
    bool signed_arithmetic;  /* proved not to overflow on small, disjoint data */
    bool restricted;
    enum size_home size_home;

    bool has_overwrite;
    struct array *moved_array; /* what the overwrite advances by one; else it sets n */
    int overwritten_size;

    struct planned_call calls[MAX_CALLS];
    int call_count;
};

/* A statement and the loops around it, outermost first. */
struct site {
    struct node *node, *loops[COUNTERS];
    int depth;
};

struct use {
    struct access *access;
    const struct site *site;
};

/* Lists of a kernel's parts.  An access that is printed twice is listed twice. */
struct survey {
    struct site sites[MAX_SITES];
    struct use uses[MAX_USES];
    int site_count, use_count;
};

static inline bool type_is_real(enum type type)
{
    return type == F32 || type == F64;
}

static inline bool type_is_unsigned(enum type type)
{
    return type == U8 || type == U16 || type == U32 || type == U64;
}

/* kernel.c */
struct affine affine_variable(int variable, int constant);
bool affine_is_zero(const struct affine *affine);
struct expr *expr_new(struct kernel *kernel, enum expr_kind kind, const char *name,
                      struct expr *left, struct expr *right);
struct expr *expr_number(struct kernel *kernel, double number);
struct expr *expr_index(struct kernel *kernel, struct affine index);
struct expr *expr_select(struct kernel *kernel, struct expr *condition, struct expr *chosen,
                         struct expr *otherwise);
bool expr_compares_indices(const struct expr *expr);
struct node *node_new(struct kernel *kernel, enum node_kind kind);
struct node *node_new_loop(struct kernel *kernel, int counter, struct affine lower,
                           struct affine upper);
const struct survey *kernel_survey(struct kernel *kernel);

/* shapes.c, parse.c, mutate.c, spell.c, overflow.c */
const char *shape_choose(struct kernel *kernel);
void kernel_parse(struct kernel *kernel, const char *shape);
void kernel_mutate(struct kernel *kernel);
void kernel_spell(struct kernel *kernel);
bool kernel_cannot_overflow(const struct kernel *kernel, const struct survey *survey);

/* trace.c.  Follows the control flow of a call, and fills in its footprints. */
enum verdict { CALL_VALID, CALL_TOO_LARGE, CALL_UNDEFINED };
enum verdict trace_call(struct kernel *kernel, struct planned_call *planned);

/* calls.c.  False if too few calls are valid for the kernel to be of use. */
bool kernel_plan_calls(struct kernel *kernel);

/* body.c, program.c */
const char *type_name(enum type type);
const char *element_type_name(const struct kernel *kernel, const struct array *array);
const char *extent_text(const struct kernel *kernel, const struct array *array, int dimension);
void print_statements(const struct kernel *kernel, const struct node *first, int depth);
void print_program(const struct kernel *kernel);

#endif
