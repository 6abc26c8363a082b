/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Notes on loops.  A loop has the number of its last note in spare bits of its constraints, which
   GCC hands on to every copy of it, but does not stream for LTO.  So an attribute of each function
   lists its loops' notes for the link. */
#include "notes.h"

#include "unit.h"

extern "C" {
#include "weft/arena.h"
#include "weft/reshape.h"
}

namespace
{

/* Between GCC's own constraints and the mark of a final loop. */
const unsigned number_shift = 8, number_mask = (1U << 22) - 1;
const char list_attribute[] = "weft notes";

struct note : host_note {
    unsigned number;
};

/* The notes of the unit.  They belong to its loops, which come with no context of ours. */
struct note_table {
    struct arena *arena;
    auto_vec<note *> notes;
} * table;

unsigned number_of(const class loop *loop)
{
    return loop->constraints >> number_shift & number_mask;
}

void set_number(class loop *loop, unsigned number)
{
    loop->constraints &= ~(number_mask << number_shift);
    loop->constraints |= number << number_shift;
}

/* The instances of a template share their notes, and so are warned of once. */
void add_note(class loop *loop, bool is_pragma, location_t location, const char *text)
{
    const unsigned most_compared = 1000;
    if (!table)
        table = new note_table{arena_create(), {}};
    const host_note *earlier = host_loop_notes(loop);
    unsigned count = table->notes.length();
    for (unsigned i = count - MIN(count, most_compared); i < count; i++) {
        const note *known = table->notes[i];
        if (known->location == location && known->earlier == earlier &&
            known->is_pragma == is_pragma && strcmp(known->text, text) == 0) {
            set_number(loop, known->number);
            return;
        }
    }
    if (count == number_mask)
        return;
    note *added = arena_new(table->arena, note);
    *added = {{is_pragma, location, arena_format(table->arena, "%s", text), earlier}, count + 1};
    table->notes.safe_push(added);
    set_number(loop, added->number);
}

pass_data describe(opt_pass_type type, const char *name)
{
    pass_data data = {};
    data.type = type;
    data.name = name;
    data.tv_id = TV_PLUGIN_RUN;
    return data;
}

void find_markers(vec<gcall *> &markers)
{
    tree name = maybe_get_identifier(note_marker);
    if (!name)
        return;
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next)
            if (is_gimple_call(stmt) && gimple_call_fndecl(stmt) &&
                DECL_NAME(gimple_call_fndecl(stmt)) == name)
                markers.safe_push(as_a<gcall *>(stmt));
    }
}

bool is_inner(const gcall *marker)
{
    return !integer_zerop(gimple_call_arg(marker, 1));
}

/* A loop that never repeats, or has several entries, is none to GCC.  Its inner marker then lies in
   no loop, or in one around it. */
class loop *marked_loop(gcall *inner, const vec<gcall *> &markers)
{
    class loop *loop = gimple_bb(inner)->loop_father;
    for (gcall *outer : markers)
        if (gimple_call_fndecl(outer) == gimple_call_fndecl(inner) && !is_inner(outer) &&
            flow_bb_inside_loop_p(loop, gimple_bb(outer)))
            return NULL;
    return loop_outer(loop) ? loop : NULL;
}

void note_marked_loop(gcall *inner, const vec<gcall *> &markers)
{
    location_t location = LOCATION_LOCUS(gimple_location(inner));
    if (class loop *loop = marked_loop(inner, markers))
        add_note(loop, true, location, c_getstr(gimple_call_arg(inner, 0)));
    else
        host_warning(location,
                     "the pragma is ignored: its loop never repeats, or has several entries");
}

class take_notes : public gimple_opt_pass
{
  public:
    explicit take_notes(driver *owner)
        : gimple_opt_pass(describe(GIMPLE_PASS, "*weft-take-notes"), g), m_driver(owner)
    {
    }

    unsigned execute(function *fn) final
    {
        const char *settings = number_of_loops(fn) > 1
                                   ? driver_settings_of(m_driver, cgraph_node::get(fn->decl))
                                   : NULL;
        for (class loop *loop : *get_loops(fn))
            if (settings && loop && loop_outer(loop))
                add_note(loop, false, UNKNOWN_LOCATION, settings);
        auto_vec<gcall *> markers;
        find_markers(markers);
        for (gcall *marker : markers)
            if (is_inner(marker))
                note_marked_loop(marker, markers);
        for (gcall *marker : markers) {
            gimple_stmt_iterator at = gsi_for_stmt(marker);
            gsi_remove(&at, true);
        }
        return 0;
    }

  private:
    driver *m_driver;
};

/* A list from the number of a loop to the text of a note, the earliest first.  A pragma's text is
   wrapped in an expression, for its location. */
tree list_notes(function *fn)
{
    tree list = NULL_TREE;
    for (class loop *loop : *get_loops(fn))
        for (const host_note *note = loop ? host_loop_notes(loop) : NULL; note;
             note = note->earlier) {
            tree text = build_string(strlen(note->text) + 1, note->text);
            if (note->is_pragma)
                text = build1_loc(note->location, NOP_EXPR, void_type_node, text);
            list = tree_cons(size_int(loop->num), text, list);
        }
    return list;
}

/* The attribute also keeps GCC from merging functions that differ only in their pragmas. */
class save_notes : public simple_ipa_opt_pass
{
  public:
    save_notes() : simple_ipa_opt_pass(describe(SIMPLE_IPA_PASS, "*weft-save-notes"), g)
    {
    }

    bool gate(function *) final
    {
        return table && !in_lto_p;
    }

    unsigned execute(function *) final
    {
        cgraph_node *node;
        FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node)
        {
            function *fn = DECL_STRUCT_FUNCTION(node->decl);
            if (tree list = fn && loops_for_fn(fn) ? list_notes(fn) : NULL_TREE)
                DECL_ATTRIBUTES(node->decl) =
                    tree_cons(get_identifier(list_attribute), list, DECL_ATTRIBUTES(node->decl));
        }
        return 0;
    }
};

void restore_notes(tree decl)
{
    function *fn = DECL_STRUCT_FUNCTION(decl);
    tree attribute = lookup_attribute(list_attribute, DECL_ATTRIBUTES(decl));
    for (tree item = attribute ? TREE_VALUE(attribute) : NULL_TREE; item; item = TREE_CHAIN(item)) {
        unsigned number = tree_to_uhwi(TREE_PURPOSE(item));
        tree text = TREE_VALUE(item);
        if (number < number_of_loops(fn) && get_loop(fn, number))
            add_note(get_loop(fn, number), EXPR_P(text), EXPR_LOCATION(text),
                     TREE_STRING_POINTER(EXPR_P(text) ? TREE_OPERAND(text, 0) : text));
    }
}

class load_notes : public simple_ipa_opt_pass
{
  public:
    load_notes() : simple_ipa_opt_pass(describe(SIMPLE_IPA_PASS, "*weft-load-notes"), g)
    {
    }

    bool gate(function *) final
    {
        return in_lto_p;
    }

    unsigned execute(function *) final
    {
        hash_set<tree> restored;
        cgraph_node *node;
        FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node)
        {
            if (ir_function_has_body(node) &&
                lookup_attribute(list_attribute, DECL_ATTRIBUTES(node->decl)) &&
                !restored.add(body_owner(node)->decl))
                restore_notes(body_owner(node)->decl);
        }
        return 0;
    }
};

} // namespace

const host_note *host_loop_notes(ir_loop loop)
{
    return number_of(loop) ? table->notes[number_of(loop) - 1] : NULL;
}

ir_loop host_next_noted_loop(ir_loop after)
{
    for (unsigned i = after ? after->num + 1 : 0; table && i < number_of_loops(cfun); i++)
        if (get_loop(cfun, i) && number_of(get_loop(cfun, i)))
            return get_loop(cfun, i);
    return NULL;
}

void ir_loop_inherit_requests(ir_loop loop, ir_loop model)
{
    set_number(loop, number_of(model));
    if (model->unroll)
        loop->unroll = model->unroll;
}

void register_notes(const char *plugin, driver *owner)
{
    register_beside(plugin, new take_notes(owner), PASS_POS_INSERT_AFTER, "cfg", 1);
    register_beside(plugin, new save_notes, PASS_POS_INSERT_AFTER, "emutls", 1);
    register_beside(plugin, new load_notes, PASS_POS_INSERT_BEFORE, "pta", 2);
}

void free_notes()
{
    if (table)
        arena_destroy(table->arena);
    delete table;
    table = NULL;
}
