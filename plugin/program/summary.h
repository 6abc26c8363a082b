/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a function or a loop would be to the nest optimizer, if all its calls were inlined. */
#ifndef WEFT_PROGRAM_SUMMARY_H
#define WEFT_PROGRAM_SUMMARY_H

#include "program.h"
#include "survey.h"

/* A call that GCC has left, of a function whose body is known. */
struct open_call {
    ir_function callee;
    const struct summary *summary;
    ir_location location;
    ir_stmt stmt; /* null unless it is in the loop that was asked about */
};

struct summary {
    /* Apart from its side paths, it has only counted loops, regular subscripts and plain calls. */
    bool is_plain;
    /* A side path leaves before anything is written, and leads to what a nest cannot hold. */
    bool has_side_paths;
    bool has_large_frame;
    int depth; /* of its loops */
    int size;
    struct origin indices; /* of its bounds and addresses */
    VEC(struct open_call) calls;
    ir_edge_list side_edges; /* its own; those of its callees are not listed */
};

const struct summary *summary_of_function(struct program *program, ir_function function);
/* LOOP is in PART, which is the current function. */
struct summary summary_of_loop(struct program *program, ir_function part,
                               const struct survey *survey, ir_loop loop);

#endif
