/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search: one setting at a time, keeping each change that is surely faster. */
#ifndef WEFT_TUNER_SEARCH_H
#define WEFT_TUNER_SEARCH_H

#include "trial.h"

struct search {
    struct bench *bench;
    double began, budget;
    /* Null until they have been timed.  The first is the program without Weft's passes. */
    const struct trial *plain, *defaults, *best;
    VEC(const struct trial *) seen;
    const struct trial *built; /* last */
    void (*on_improvement)(const struct search *search, void *data);
    void *data;
};

/* Times the program without Weft's passes and with the defaults.  Returns why it cannot be tuned,
   or null. */
const char *search_begin(struct search *search);
/* Until nothing more helps, the time is up, or an interrupt comes. */
void search_improve(struct search *search);

#endif
