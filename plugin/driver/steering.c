/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which options hold in a function or in a loop. */
#include "steering.h"

#include <string.h>

#include "directives.h"
#include "selection.h"
#include "settings.h"
#include "weft/host.h"
#include "weft/unit.h"

static const struct options *amended(struct steering *steering, const struct options *base,
                                     const char *settings)
{
    struct arena *arena = steering->unit.arena;
    if (!settings)
        return base;
    vec_each (known, &steering->variants)
        if (known->base == base && strcmp(known->settings, settings) == 0)
            return known->options;
    struct options *options = arena_new(arena, struct options);
    *options = options_copy(base);
    /* Whatever is wrong with them has been reported where it was written. */
    settings_apply(options, settings);
    vec_push(arena, &steering->variants, ((struct variant){base, settings, options}));
    return options;
}

const char *steering_settings(struct steering *steering, struct cgraph_node *function)
{
    struct arena *arena = steering->unit.arena;
    word_list settings = {0};
    struct host_names names = {0};
    if (steering->unit.sections.count > 0)
        names = host_function_names(arena, function);
    vec_each (section, &steering->unit.sections)
        if (selection_matches(&section->globs, &names))
            vec_each (setting, &section->settings)
                vec_push(arena, &settings, *setting);
    const char *attributes = host_function_attributes(arena, function);
    if (attributes)
        vec_push(arena, &settings, settings_of_attribute(arena, attributes));
    return settings_join(arena, &settings);
}

const struct options *steering_for_function(struct steering *steering, struct cgraph_node *function)
{
    if (!function)
        return &steering->unit;
    const void *key = ir_function_key(function);
    const struct options *options = pointer_map_get(&steering->by_function, key);
    if (!options) {
        options = amended(steering, &steering->unit, steering_settings(steering, function));
        pointer_map_put(steering->unit.arena, &steering->by_function, key, (void *)options);
    }
    return options;
}

/* Those of NOTE, and then those of the earlier notes.  Each is parsed once, so that the copies of a
   loop share it. */
static directive_list directives_from(struct steering *steering, const struct host_note *note)
{
    struct arena *arena = steering->unit.arena;
    if (!note)
        return (directive_list){0};
    directive_list *directives = pointer_map_get(&steering->by_note, note);
    if (directives)
        return *directives;
    directives = arena_new(arena, directive_list);
    if (note->is_pragma && directives_parse(arena, note->text, directives))
        directives->count = 0;
    vec_each (own, directives)
        (*own)->location = note->location;
    directive_list earlier = directives_from(steering, note->earlier);
    vec_each (directive, &earlier)
        vec_push(arena, directives, *directive);
    /* A full vector moves when it grows, so no caller can change this one by adding to it. */
    directives->capacity = directives->count;
    pointer_map_put(arena, &steering->by_note, note, directives);
    return *directives;
}

directive_list steering_directives(struct steering *steering, ir_loop loop)
{
    return directives_from(steering, host_loop_notes(loop));
}

static bool is_switched_off(struct steering *steering, ir_loop loop)
{
    for (; loop; loop = ir_loop_parent(loop)) {
        directive_list directives = steering_directives(steering, loop);
        vec_each (directive, &directives)
            if ((*directive)->kind == DIRECTIVE_OFF)
                return true;
    }
    return false;
}

static const char *settings_of_loop(ir_loop loop)
{
    for (; loop; loop = ir_loop_parent(loop))
        for (const struct host_note *note = host_loop_notes(loop); note; note = note->earlier)
            if (!note->is_pragma)
                return note->text;
    return NULL;
}

const struct options *steering_for_loop(struct steering *steering, const struct options *around,
                                        ir_loop loop)
{
    const char *settings = settings_of_loop(loop);
    const struct options *options =
        settings ? amended(steering, &steering->unit, settings) : around;
    return is_switched_off(steering, loop) ? amended(steering, options, "off") : options;
}
