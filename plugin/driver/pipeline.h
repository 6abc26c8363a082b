/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The stages that run, and where. */
#ifndef WEFT_DRIVER_PIPELINE_H
#define WEFT_DRIVER_PIPELINE_H

#include "options.h"
#include "weft/host.h"

struct stage {
    struct host_pass host;
    /* It runs if one of these is enabled. */
    struct pass_set passes;
    /* The first of them. */
    enum pass_id first;
    bool stands_in; /* it runs only under `replace` */
    bool (*entry)(struct pass_context *context);
};

typedef VEC(struct stage) stage_list;

stage_list pipeline_plan(const struct options *options);

#endif
