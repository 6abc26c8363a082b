/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making forms, for forecast.c and forecast_carried.c. */
#ifndef WEFT_LOOP_FORMS_H
#define WEFT_LOOP_FORMS_H

#include "forecast.h"

static const struct form nothing_known = {0};

struct need *need_create(struct forecast *forecast, struct need need);
/* Either may be null. */
struct need *need_both(struct forecast *forecast, struct need *first, struct need *second);

/* Whether it is within max-guarded-spread. */
bool interval_is_narrow(const struct forecast *forecast, struct ir_interval interval);
/* One that varies in the loop of BLOCK. */
struct unknown unknown_within(struct forecast *forecast, enum unknown_kind kind,
                              struct ir_interval interval, ir_block block);

struct form form_of_unknown(struct forecast *forecast, struct unknown unknown);
struct form form_of_number(struct forecast *forecast, int64_t number);
/* VALUE as an unknown that is fixed on entry. */
struct form form_of_fixed(struct forecast *forecast, ir_value value);
/* FORM, with the need that it lies in the range of TYPE at SITE. */
struct form form_made_exact(struct forecast *forecast, struct form form, ir_type type,
                            ir_block site);
struct form form_add_scaled(struct forecast *forecast, struct form a, int64_t factor,
                            struct form b);
struct form form_multiply(struct forecast *forecast, struct form a, struct form b);
/* The first form that was given for KEY. */
struct form form_remember(struct forecast *forecast, struct pointer_map *map, const void *key,
                          struct form form);

/* forecast_carried.c: the result of a PHI or a load. */
struct form forecast_carried(struct forecast *forecast, ir_stmt stmt);

#endif
