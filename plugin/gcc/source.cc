/* SPDX-License-Identifier: GPL-3.0-or-later */
/* `#pragma weft` and the attribute `weft`, in the front ends of C and C++.

   A pragma first becomes a statement without effect that holds its text, which a template keeps and
   a constexpr function allows.  When the function is complete, that gives way to the calls of
   notes.h. */
#define WEFT_WITH_FRONT_END
#include "notes.h"
#include "tree-iterator.h"

/* The plugin must load where there is no such front end. */
#define FRONT_END(name) extern __typeof__(name) name __attribute__((weak))
/* NOLINTBEGIN(readability-redundant-declaration) */
FRONT_END(add_stmt);
FRONT_END(c_register_pragma_with_expansion);
FRONT_END(cpp_get_token);
FRONT_END(cpp_register_pragma);
FRONT_END(cpp_token_as_text);
FRONT_END(cpp_type2name);
FRONT_END(current_stmt_tree);
FRONT_END(parse_in);
cpp_ttype pragma_lex(tree *value, location_t *location) __attribute__((weak));
/* NOLINTEND(readability-redundant-declaration) */

namespace
{

/* GCC's handlers take no argument of ours. */
driver *the_driver;

/* Pragmas */

bool is_read_by_preprocessor()
{
    return pragma_can_be_a_body && !lang_GNU_CXX() && !flag_preprocess_only;
}

void take_pragma(location_t location, const char *text)
{
    const char *error = driver_check_pragma(the_driver, text);
    if (!error && (!current_function_decl || !building_stmt_list_p()))
        error = "it must come before a loop";
    if (error) {
        warning_at(location, 0, "weft: the pragma is ignored: %s", error);
        return;
    }
    get_identifier(note_marker);
    char *marked = concat(note_marker, text, NULL);
    tree string = build_string(strlen(marked) + 1, marked);
    TREE_TYPE(string) = build_array_type_nelts(char_type_node, strlen(marked) + 1);
    free(marked);
    tree statement = build1_loc(location, CONVERT_EXPR, void_type_node, string);
    add_stmt(lang_GNU_CXX() ? build1_loc(location, EXPR_STMT, void_type_node, statement)
                            : statement);
}

void read_in_parser(cpp_reader *)
{
    pretty_printer text;
    location_t location = input_location, first = UNKNOWN_LOCATION;
    tree value;
    for (cpp_ttype type; (type = pragma_lex(&value, &first)) != CPP_EOF; pp_space(&text))
        if (type == CPP_NAME)
            pp_string(&text, IDENTIFIER_POINTER(value));
        else if (type == CPP_NUMBER && TREE_CODE(value) == INTEGER_CST)
            pp_wide_integer(&text, tree_fits_shwi_p(value) ? tree_to_shwi(value) : 0);
        else if (type == CPP_NUMBER || type == CPP_STRING)
            dump_generic_node(&text, value, 0, TDF_NONE, false);
        else
            pp_string(&text, cpp_type2name(type, 0));
    take_pragma(location, pp_formatted_text(&text));
}

void read_in_preprocessor(cpp_reader *reader)
{
    pretty_printer text;
    location_t location = line_table->highest_line;
    for (const cpp_token *token; (token = cpp_get_token(reader))->type != CPP_EOF; pp_space(&text))
        if (token->type != CPP_PADDING)
            pp_string(&text, reinterpret_cast<const char *>(cpp_token_as_text(reader, token)));
    take_pragma(location, pp_formatted_text(&text));
}

void register_pragma(void *, void *)
{
    if (is_read_by_preprocessor())
        cpp_register_pragma(parse_in, NULL, "weft", read_in_preprocessor, true);
    else
        c_register_pragma_with_expansion(NULL, "weft", read_in_parser);
}

/* Null unless STATEMENT stands for a pragma. */
const char *pragma_in(tree statement)
{
    if (TREE_CODE(statement) == EXPR_STMT && TREE_OPERAND(statement, 0))
        statement = TREE_OPERAND(statement, 0);
    while (CONVERT_EXPR_P(statement) || TREE_CODE(statement) == CLEANUP_POINT_EXPR ||
           location_wrapper_p(statement))
        statement = TREE_OPERAND(statement, 0);
    if (TREE_CODE(statement) == EXPR_STMT)
        return TREE_OPERAND(statement, 0) ? pragma_in(statement) : NULL;
    bool is_marked = TREE_CODE(statement) == STRING_CST &&
                     strncmp(TREE_STRING_POINTER(statement), note_marker, strlen(note_marker)) == 0;
    return is_marked ? TREE_STRING_POINTER(statement) + strlen(note_marker) : NULL;
}

tree *body_of_loop(tree statement)
{
    if (TREE_CODE(statement) == FOR_STMT)
        return &FOR_BODY(statement);
    if (TREE_CODE(statement) == WHILE_STMT)
        return &WHILE_BODY(statement);
    return TREE_CODE(statement) == DO_STMT ? &DO_BODY(statement) : NULL;
}

bool precedes(location_t a, location_t b)
{
    return a > BUILTINS_LOCATION && b > BUILTINS_LOCATION &&
           linemap_compare_locations(line_table, LOCATION_LOCUS(a), LOCATION_LOCUS(b)) > 0;
}

/* Walks a function in the order of its text. */
class pragma_placer
{
  public:
    void place_in(tree *code)
    {
        walk_tree(code, visit, this, NULL);
        drop_waiting();
    }

  private:
    static tree visit(tree *code, int *descends, void *data)
    {
        *descends = static_cast<pragma_placer *>(data)->enter(code);
        return NULL_TREE;
    }

    void drop_waiting()
    {
        for (tree *statement : m_waiting) {
            host_warning(EXPR_LOCATION(*statement),
                         "the pragma is ignored: it must come before a loop");
            *statement = build_empty_stmt(EXPR_LOCATION(*statement));
        }
        m_waiting.truncate(0);
        m_next = UNKNOWN_LOCATION;
    }

    static void mark_loop(tree *statement, tree *body)
    {
        const char *text = pragma_in(*statement);
        location_t location = EXPR_LOCATION(*statement);
        tree marker =
            build_fn_decl(note_marker, build_function_type_list(void_type_node, const_ptr_type_node,
                                                                integer_type_node, NULL_TREE));
        SET_DECL_ASSEMBLER_NAME(marker, DECL_NAME(marker));
        auto call = [&](tree is_inside) {
            return build_call_expr_loc(location, marker, 2,
                                       build_string_literal(strlen(text) + 1, text), is_inside);
        };
        tree statements = alloc_stmt_list();
        append_to_statement_list_force(call(integer_one_node), &statements);
        append_to_statement_list_force(*body, &statements);
        *body = statements;
        *statement = call(integer_zero_node);
    }

    /* What stands between a pragma and its loop in the tree is the loop's own first clause, which
       comes later in the text. */
    void enter_loop(tree loop)
    {
        if (precedes(m_next, EXPR_LOCATION(loop)))
            drop_waiting();
        while (!m_waiting.is_empty())
            mark_loop(m_waiting.pop(), body_of_loop(loop));
        m_next = UNKNOWN_LOCATION;
    }

    /* The preprocessor meets a pragma while the parser is still looking for the body of a loop, or
       for an `else`, and so puts it before that statement.  Within a macro only the tree tells. */
    bool has_overtaken(tree code) const
    {
        if (!is_read_by_preprocessor() || m_waiting.is_empty())
            return false;
        if (!from_macro_expansion_at(EXPR_LOCATION(code)))
            return precedes(EXPR_LOCATION(code), EXPR_LOCATION(*m_waiting[m_waiting.length() - 1]));
        return m_is_adjacent && (TREE_CODE(code) == FOR_STMT || TREE_CODE(code) == COND_EXPR);
    }

    void pass_over(tree *code)
    {
        m_is_adjacent = false;
        if (body_of_loop(*code))
            walk_tree(body_of_loop(*code), visit, this, NULL);
        else if (TREE_CODE(*code) == COND_EXPR && from_macro_expansion_at(EXPR_LOCATION(*code)))
            pragma_placer().place_in(code);
        else
            for (int i = 0; i < TREE_OPERAND_LENGTH(*code); i++)
                walk_tree(&TREE_OPERAND(*code, i), visit, this, NULL);
    }

    bool enter(tree *code)
    {
        if (TREE_CODE(*code) == BIND_EXPR)
            for (tree local = BIND_EXPR_VARS(*code); local; local = DECL_CHAIN(local))
                if (TREE_CODE(local) == FUNCTION_DECL && !lang_GNU_CXX() && DECL_CONTEXT(local) &&
                    DECL_SAVED_TREE(local) && !DECL_EXTERNAL(local))
                    pragma_placer().place_in(&DECL_SAVED_TREE(local));
        if (!EXPR_P(*code))
            return TREE_CODE(*code) == STATEMENT_LIST;
        if (pragma_in(*code)) {
            if (m_next != UNKNOWN_LOCATION)
                drop_waiting();
            m_waiting.safe_push(code);
            m_is_adjacent = true;
            return false;
        }
        if (has_overtaken(*code)) {
            pass_over(code);
            return false;
        }
        m_is_adjacent &= TREE_CODE(*code) == DEBUG_BEGIN_STMT;
        if (body_of_loop(*code))
            enter_loop(*code);
        else if (!m_waiting.is_empty() && m_next == UNKNOWN_LOCATION && is_a_statement(*code))
            m_next = EXPR_LOCATION(*code);
        return true;
    }

    static bool is_a_statement(tree code)
    {
        return TREE_CODE(code) != BIND_EXPR && TREE_CODE(code) != DEBUG_BEGIN_STMT &&
               !IS_EMPTY_STMT(code);
    }

    auto_vec<tree *> m_waiting;
    bool m_is_adjacent = false;           /* to the last of them */
    location_t m_next = UNKNOWN_LOCATION; /* of the first statement after those that wait */
};

void place_pragmas(void *function, void *)
{
    /* A precompiled header keeps this name along with its templates. */
    if (maybe_get_identifier(note_marker))
        pragma_placer().place_in(&DECL_SAVED_TREE(static_cast<tree>(function)));
}

/* The attribute */

tree check_attribute(tree *node, tree, tree arguments, int, bool *is_dropped)
{
    const char *error = TREE_CODE(*node) != FUNCTION_DECL ? "it belongs on a function"
                        : arguments                       ? NULL
                                                          : "it has no settings";
    for (tree argument = arguments; argument && !error; argument = TREE_CHAIN(argument)) {
        tree string = TREE_VALUE(argument) = tree_strip_any_location_wrapper(TREE_VALUE(argument));
        error = TREE_CODE(string) == STRING_CST
                    ? driver_check_attribute(the_driver, TREE_STRING_POINTER(string))
                    : "it takes strings, as in weft(\"tile-size=64\")";
    }
    if (error)
        warning_at(DECL_SOURCE_LOCATION(*node), 0, "weft: the attribute is ignored: %s", error);
    *is_dropped = error != NULL;
    return NULL_TREE;
}

void register_weft_attribute(void *, void *)
{
    static const attribute_spec specification = {
        "weft", 0, -1, true, false, false, false, check_attribute, NULL};
    register_attribute(&specification);
}

} // namespace

void register_source_directives(const char *plugin, driver *owner)
{
    the_driver = owner;
    if (!&parse_in)
        return;
    register_callback(plugin, PLUGIN_ATTRIBUTES, register_weft_attribute, NULL);
    register_callback(plugin, PLUGIN_PRAGMAS, register_pragma, NULL);
    register_callback(plugin, PLUGIN_PRE_GENERICIZE, place_pragmas, NULL);
}
