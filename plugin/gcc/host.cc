/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/host.h: diagnostics, dump files and facts about the current function. */
#include "compat.h"

extern "C" {
#include "weft/arena.h"
#include "weft/host.h"
}

void host_error(const char *text)
{
    error_at(UNKNOWN_LOCATION, "weft: %s", text);
}

void host_warning(unsigned location, const char *text)
{
    warning_at(location, 0, "weft: %s", text);
}

bool host_wants_remarks(void)
{
    return dump_enabled_p();
}

void host_remark(host_remark_kind kind, unsigned location, const char *name, const char *text)
{
    if (!dump_enabled_p())
        return;
    dump_flags_t flags =
        kind == HOST_REMARK_OPTIMIZED ? MSG_OPTIMIZED_LOCATIONS : MSG_MISSED_OPTIMIZATION;
    dump_printf_loc(flags, dump_user_location_t::from_location_t(location), "weft-%s: %s\n", name,
                    text);
}

const char *host_dump_base(void)
{
    return dump_base_name;
}

FILE *host_dump_file(void)
{
    return dump_file;
}

cgraph_node *host_current_function(void)
{
    return cfun ? cgraph_node::get(cfun->decl) : NULL;
}

host_goal host_function_goal(cgraph_node *function)
{
    if (!opt_for_fn(function->decl, optimize) || opt_for_fn(function->decl, optimize_debug))
        return HOST_GOAL_NOTHING;
    return function->optimize_for_size_p() ? HOST_GOAL_SIZE : HOST_GOAL_SPEED;
}

static const char *symbol_of(tree decl)
{
    return targetm.strip_name_encoding(IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(decl)));
}

const char *host_function_symbol(void)
{
    return symbol_of(current_function_decl);
}

/* GCC names a clone by adding .constprop.0, .part.1, ._omp_fn.2 and the like. */
static const char *without_clone_suffix(struct arena *arena, const char *name)
{
    return arena_format(arena, "%.*s", (int)strcspn(name, "."), name);
}

/* The symbol is the one record of a C++ function's scopes that survives until link time. */
static const char *demangle(struct arena *arena, const char *symbol)
{
    char *demangled = cplus_demangle_v3(symbol, 0);
    const char *copy = demangled ? arena_format(arena, "%s", demangled) : NULL;
    free(demangled);
    return copy;
}

static bool is_fortran(tree decl)
{
    const_tree unit = get_ultimate_context(decl);
    const char *language = unit ? TRANSLATION_UNIT_LANGUAGE(unit) : NULL;
    return language ? strstr(language, "Fortran") != NULL : lang_GNU_Fortran();
}

host_names host_function_names(struct arena *arena, cgraph_node *function)
{
    tree decl = function->decl;
    host_names names = {};
    names.symbol = without_clone_suffix(arena, symbol_of(decl));
    names.plain = names.symbol;
    if (DECL_NAME(decl))
        names.plain = without_clone_suffix(arena, IDENTIFIER_POINTER(DECL_NAME(decl)));
    names.qualified = demangle(arena, names.symbol);
    if (!names.qualified)
        names.qualified = names.plain;
    names.ignore_case = is_fortran(decl);
    return names;
}

/* GCC lists the latest attribute first. */
const char *host_function_attributes(struct arena *arena, cgraph_node *function)
{
    const char *all = NULL;
    for (tree attribute = lookup_attribute("weft", DECL_ATTRIBUTES(function->decl)); attribute;
         attribute = lookup_attribute("weft", TREE_CHAIN(attribute))) {
        const char *own = "";
        for (tree string = TREE_VALUE(attribute); string; string = TREE_CHAIN(string))
            own = arena_format(arena, "%s %s", own, TREE_STRING_POINTER(TREE_VALUE(string)));
        all = arena_format(arena, "%s%s", own, all ? all : "");
    }
    return all;
}

void host_print_function(FILE *file)
{
    if (cfun->curr_properties & PROP_rtl)
        print_rtl_with_bb(file, get_insns(), TDF_SLIM);
    else
        dump_function_to_file(current_function_decl, file, TDF_NONE);
}
