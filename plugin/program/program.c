/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the passes of the program family share. */
#include "program.h"

#include <string.h>

struct program program_begin(struct pass_context *context, enum pass_id pass)
{
    return (struct program){.context = context, .arena = pass_arena(context), .pass = pass};
}

static bool part_has_work(struct program *program, const struct program_walk *walk,
                          ir_function part)
{
    ir_arc_list arcs = ir_part_arcs(program->arena, part);
    bool suits = false;
    vec_each (arc, &arcs)
        suits = suits || (arc->call && walk->suits_arc(program, arc));
    if (!suits)
        return false;
    struct ir_visit visit = ir_peek(part);
    bool has_work = !ir_function_calls_setjmp() && walk->finds_work(program, part);
    ir_unpeek(visit);
    return has_work;
}

static bool function_has_work(struct program *program, const struct program_walk *walk,
                              ir_function function)
{
    if (!pass_enabled_in(program->context, function, program->pass))
        return false;
    program->owner = function;
    program->context = pass_in_function(program->context, function);
    ir_function_list parts = ir_function_parts(program->arena, function);
    vec_each (part, &parts)
        if (part_has_work(program, walk, *part))
            return true;
    return false;
}

bool program_walk_unit(struct program *program, const struct program_walk *walk)
{
    ir_function_list functions = ir_unit_functions(program->arena);
    bool any_changed = false;
    vec_each (function, &functions) {
        if (!function_has_work(program, walk, *function))
            continue;
        program_enter(program, *function);
        bool changed = !ir_function_calls_setjmp() && walk->rewrite(program);
        program_leave(program, NULL, changed);
        any_changed |= changed;
    }
    for (int i = functions.count - 1; i >= 0 && any_changed; i--)
        ir_remove_if_unused(functions.items[i]);
    return any_changed;
}

ir_function program_enter(struct program *program, ir_function function)
{
    ir_function earlier_owner = program->owner;
    program->owner = function;
    program->context = pass_in_function(program->context, function);
    program->is_editing = true;
    ir_enter(function);
    pass_dump_function(program->context, "Before");
    return earlier_owner;
}

void program_leave(struct program *program, ir_function earlier_owner, bool changed)
{
    if (changed)
        pass_dump_function(program->context, "After");
    ir_leave(changed);
    program->summaries = (struct pointer_map){0};
    program->owner = earlier_owner;
    program->context = pass_in_function(program->context, earlier_owner);
    program->is_editing = earlier_owner != NULL;
}

long program_param(const struct program *program, enum param_id param)
{
    return pass_param(program->context, param);
}

bool program_is_forced(const struct program *program)
{
    return pass_forced(program->context);
}

bool arc_is_in_loop(const struct ir_arc *arc)
{
    return ir_stmt_block(arc->call) && ir_loop_parent(ir_block_loop(ir_stmt_block(arc->call)));
}

static int size_of_blocks(ir_block_list blocks)
{
    int size = 0;
    vec_each (block, &blocks)
        size += ir_block_size(*block);
    return size;
}

int program_function_size(struct arena *arena)
{
    return size_of_blocks(ir_function_blocks(arena));
}

int program_loop_size(struct arena *arena, ir_loop loop)
{
    return size_of_blocks(ir_loop_blocks(arena, loop));
}

void program_optimized(struct program *program, ir_location where, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark_optimized(where, pass_name(program->pass),
                     arena_vformat(program->arena, format, arguments));
    va_end(arguments);
}

bool program_missed(struct program *program, ir_location where, const char *format, ...)
{
    if (!remarks_are_wanted())
        return false;
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(program->arena, format, arguments);
    va_end(arguments);
    const void *key = (const void *)((uintptr_t)ir_location_line(where) + 1); /* NOLINT(*-to-ptr) */
    const char *earlier = pointer_map_get(&program->reported, key);
    if (!earlier || strcmp(earlier, text) != 0)
        remark_missed(where, pass_name(program->pass), text);
    pointer_map_put(program->arena, &program->reported, key, text);
    return false;
}

const char *program_describe_obstacle(struct program *program, ir_function function,
                                      enum ir_obstacle obstacle)
{
    static const char *const reasons[] = {
        [IR_IS_NOINLINE] = "is declared noinline",
        [IR_IS_NOCLONE] = "is declared noclone",
        [IR_IS_UNDEFINED] = "is defined in another file; build with -flto",
        [IR_IS_ELSEWHERE] = "is in another partition of the link; give -flto-partition=one",
        [IR_IS_NOIPA] = "is declared noipa",
        [IR_IS_INTERPOSABLE] = "may be replaced when the program is linked or loaded; make it "
                               "static or hidden, or give -fno-semantic-interposition",
        [IR_IS_VARIADIC] = "is variadic",
        [IR_HAS_OTHER_OPTIONS] = "is compiled with other options, or with -fno-inline",
        [IR_ASKS_FOR_CONSTANTS] = "uses __builtin_constant_p, which could then answer otherwise",
        [IR_NEEDS_OWN_FRAME] = "needs a frame of its own, for recursion, setjmp, alloca or labels",
    };
    return arena_format(program->arena, "'%s' %s", ir_function_name(program->arena, function),
                        reasons[obstacle]);
}

bool program_affords(struct program *program, ir_location where, long size)
{
    return size <= pass_growth_left(program->context) ||
           program_missed(program, where,
                          "the file has grown as much as it may; raise max-unit-growth");
}

bool program_lists(const ir_function_list *list, ir_function function)
{
    vec_each (member, list)
        if (*member == function)
            return true;
    return false;
}
