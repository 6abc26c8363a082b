/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays out the stages from weft/stages.def and the order that the user gave. */
#include "pipeline.h"

enum stage_kind {
    KIND_FAMILY,
    KIND_GIMPLE,
    KIND_STAND_IN,
    KIND_RTL,
    KIND_UNIT,
    KIND_GRAPH,
    KIND_FAMILY_GRAPH
};

#define ID_FAMILY(id) FAMILY_##id
#define ID_GIMPLE(id) PASS_##id
#define ID_STAND_IN(id) PASS_##id
#define ID_RTL(id) PASS_##id
#define ID_UNIT(id) PASS_##id
#define ID_GRAPH(id) PASS_##id
#define ID_FAMILY_GRAPH(id) FAMILY_##id

static const enum host_level levels[] = {[KIND_RTL] = HOST_RTL,
                                         [KIND_UNIT] = HOST_UNIT,
                                         [KIND_GRAPH] = HOST_GRAPH,
                                         [KIND_FAMILY_GRAPH] = HOST_GRAPH};

static const struct stage_row {
    enum stage_kind kind;
    int id;
    const char *anchor;
    int instance;
    bool (*entry)(struct pass_context *context);
} rows[] = {
#define STAGE(kind, id, anchor, instance, entry)                                                   \
    {KIND_##kind, ID_##kind(id), anchor, instance, entry},
#include "weft/stages.def"
#undef STAGE
};

enum { ROW_COUNT = sizeof rows / sizeof *rows };

static bool is_of_family(const struct stage_row *row)
{
    return row->kind == KIND_FAMILY || row->kind == KIND_FAMILY_GRAPH;
}

static bool row_runs(const struct stage_row *row, enum pass_id pass)
{
    return row->id == (int)(is_of_family(row) ? pass_table[pass].family : pass);
}

static struct stage stage_of(struct arena *arena, const struct stage_row *row)
{
    const char *name = is_of_family(row) ? family_names[row->id] : pass_name(row->id);
    struct stage stage = {.host = {arena_format(arena, "weft-%s", name), row->anchor, row->instance,
                                   levels[row->kind]},
                          .stands_in = row->kind == KIND_STAND_IN,
                          .entry = row->entry};
    for (int pass = PASS_COUNT - 1; pass >= 0; pass--)
        if (row_runs(row, pass)) {
            stage.passes.has[pass] = true;
            stage.first = pass;
        }
    return stage;
}

/* The user's sequence runs once, where GCC has inlined but has not yet begun to clean up. */
static struct stage stage_in_sequence(struct arena *arena, enum pass_id pass)
{
    const struct stage_row *row = rows;
    while (!row_runs(row, pass))
        row++;
    struct stage stage = stage_of(arena, row);
    stage.host.anchor = "alias";
    stage.host.instance = 1;
    stage.stands_in = false;
    return stage;
}

static bool is_in_sequence(const struct options *options, const struct stage_row *row)
{
    vec_each (pass, &options->order)
        if (row_runs(row, *pass))
            return true;
    return false;
}

stage_list pipeline_plan(const struct options *options)
{
    struct arena *arena = options->arena;
    stage_list stages = {0};
    vec_each (pass, &options->order)
        vec_push(arena, &stages, stage_in_sequence(arena, *pass));
    for (const struct stage_row *row = rows; row < rows + ROW_COUNT; row++)
        if (!is_in_sequence(options, row))
            vec_push(arena, &stages, stage_of(arena, row));
    return stages;
}
