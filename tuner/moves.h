/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The changes of one setting that are worth trying. */
#ifndef WEFT_TUNER_MOVES_H
#define WEFT_TUNER_MOVES_H

#include "candidate.h"
#include "rewrites.h"

typedef VEC(struct setting) move_list;

/* The likeliest first: those for the whole program, and then those for one function.  REWRITES are
   what the best build so far has done. */
move_list moves_for(struct arena *arena, const struct rewrites *rewrites);

#endif
