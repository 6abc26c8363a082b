/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the webs by walking back from the computations of each expression. */
#include "webs.h"

struct walk {
    struct webs *webs;
    struct round *round;
    bool translates;
    bool *is_in_cycle; /* by block; may err towards true */
    struct web web;
    bool may_cycle; /* the web may reach into an earlier iteration */
    long steps;
    bool ran_out;
};

/* The graph */

static void build_graph(struct webs *webs)
{
    struct arena *arena = webs->round->arena;
    const struct cfg *cfg = &webs->round->cfg;
    int count = cfg->graph.count, next = count;
    vec_each (node, &cfg->order.nodes)
        count += cfg->graph.successors[*node].count;
    webs->graph = graph_create(arena, count, cfg->graph.entry, cfg->graph.exit);
    webs->edges = arena_array(arena, ir_edge, count);
    webs->sites = arena_array(arena, struct site *, count);
    vec_each (node, &cfg->order.nodes)
        for (int i = 0; i < cfg->graph.successors[*node].count; i++, next++) {
            webs->edges[next] = ir_block_successor(cfg->blocks[*node], i);
            graph_add_edge(arena, &webs->graph, *node, next);
            graph_add_edge(arena, &webs->graph, next, cfg->graph.successors[*node].items[i]);
        }
}

bool webs_is_retreating(const struct webs *webs, int node)
{
    const int *position = webs->round->cfg.order.position;
    return position[webs->graph.predecessors[node].items[0]] >=
           position[webs->graph.successors[node].items[0]];
}

/* In reverse postorder, each block of a cycle lies between the ends of a retreating edge. */
static bool *find_cycles(struct arena *arena, const struct cfg *cfg)
{
    bool *is_in_cycle = arena_array(arena, bool, cfg->graph.count);
    int furthest = -1;
    vec_each (node, &cfg->order.nodes) {
        vec_each (source, &cfg->graph.predecessors[*node])
            if (cfg->order.position[*source] > furthest)
                furthest = cfg->order.position[*source];
        is_in_cycle[*node] = furthest >= cfg->order.position[*node];
    }
    return is_in_cycle;
}

/* Translation through PHIs */

static ir_stmt phi_of(ir_value operand)
{
    ir_stmt definition = ir_value_definition(operand);
    return definition && ir_stmt_kind(definition) == IR_STMT_PHI ? definition : NULL;
}

static bool is_step_from(ir_value next, ir_value name)
{
    ir_stmt definition = ir_value_definition(next);
    if (!definition || ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    return ir_stmt_computation(definition).operands[0] == name;
}

/* To carry a value from one iteration to the next costs a register, which one plain instruction is
   not worth.  Carrying an array's elements would keep the loop from being vectorized. */
static bool is_worth_carrying(const struct form *form, struct ir_substitution change)
{
    if (form->read)
        return !is_step_from(change.value, change.name);
    bool is_slow = ir_stmt_kind(form->model) == IR_STMT_CALL || ir_stmt_may_trap(form->model);
    return is_slow && phi_of(change.value);
}

static bool may_translate(const struct walk *walk, const struct form *form, int edge,
                          struct ir_substitution change)
{
    if (!walk->translates || ir_value_is_pinned(change.value) ||
        ir_value_is_undefined(change.value))
        return false;
    return !webs_is_retreating(walk->webs, edge) || is_worth_carrying(form, change);
}

static ir_value as_it_is(ir_value name, void *data)
{
    (void)data;
    return name;
}

/* What FORM, at the start of a block, is on EDGE into it.  Neither a form nor a value, if it cannot
   be said. */
static struct site translate(const struct walk *walk, const struct form *form, int edge)
{
    struct ir_substitution changes[IR_MAX_EXPRESSION_OPERANDS];
    int count = 0;
    ir_edge along = walk->webs->edges[edge];
    for (int i = 0; i < form->term->key.count; i++) {
        ir_stmt phi = phi_of(form->term->key.operands[i]);
        if (!phi || ir_stmt_block(phi) != ir_edge_target(along))
            continue;
        changes[count] = (struct ir_substitution){ir_stmt_result(phi), ir_phi_argument(phi, along)};
        if (!may_translate(walk, form, edge, changes[count++]))
            return (struct site){edge, .form = NULL};
    }
    if (count == 0)
        return (struct site){edge, .form = form};
    ir_stmt draft = ir_draft(form->model, changes, count);
    ir_value value =
        draft ? ir_simplify(draft, &(struct ir_valuation){as_it_is, NULL, false}) : NULL;
    if (!draft || value)
        return (struct site){edge, .history.value = value};
    return (struct site){
        edge, .form = occurrences_form(&walk->round->occurrences, draft, walk->may_cycle)};
}

/* The walk */

static struct site *add_site(struct walk *walk, struct site site)
{
    struct site *added = arena_copy(walk->round->arena, &site, sizeof site);
    vec_push(walk->round->arena, &walk->web.sites, added);
    return walk->webs->sites[site.node] = added;
}

static void drop_sites(struct walk *walk, int kept)
{
    while (walk->web.sites.count > kept)
        walk->webs->sites[walk->web.sites.items[--walk->web.sites.count]->node] = NULL;
}

/* Adds all the edges into the block NODE to the web, or else none. */
static bool add_entries(struct walk *walk, int node, const struct form *form)
{
    const graph_nodes *entries = &walk->webs->graph.predecessors[node];
    int before = walk->web.sites.count;
    walk->steps -= entries->count;
    if (walk->steps < 0 || has_special_entry(walk->round->cfg.blocks[node]))
        return false;
    vec_each (edge, entries) {
        struct site site = translate(walk, form, *edge);
        if (!site.form && !site.history.value) {
            drop_sites(walk, before);
            return false;
        }
        add_site(walk, site);
    }
    return true;
}

/* A block has one form, so an edge that comes to it with another kills the web. */
static void follow_edge(struct walk *walk, struct site *edge)
{
    const struct round *round = walk->round;
    int node = walk->webs->graph.predecessors[edge->node].items[0];
    if (node == round->cfg.graph.entry)
        return;
    struct site *block = walk->webs->sites[node];
    if (!block)
        block = add_site(walk, (struct site){.node = node});
    if (!block->form) {
        block->form = edge->form;
        block->history =
            occurrences_look_back(&round->occurrences, edge->form, round->cfg.blocks[node],
                                  round->occurrences.blocks[node].end, &walk->steps);
        if (block->history.is_clear)
            block->history.is_clear = !block->exposed && add_entries(walk, node, edge->form);
    }
    edge->history.is_clear = block->form->term == edge->form->term;
}

static void start_at(struct walk *walk, const struct occurrence *occurrence)
{
    const struct round *round = walk->round;
    const struct form *form = walk->web.form;
    if (occurrence_is_store(occurrence) ||
        (form->read && !ir_accesses_match(form->model, occurrence->stmt)))
        return;
    struct history history =
        occurrences_look_back(&round->occurrences, form, round->cfg.blocks[occurrence->node],
                              occurrence->position, &walk->steps);
    if (history.value)
        vec_push(round->arena, &walk->webs->repetitions,
                 ((struct repetition){occurrence, history.value}));
    else if (history.is_clear && add_entries(walk, occurrence->node, form))
        add_site(walk, (struct site){occurrence->node, .exposed = occurrence});
}

/* Something must be gained from: an earlier value, or a second computation. */
static bool has_prospects(const struct web *web)
{
    int exposed = 0;
    vec_each (site, &web->sites) {
        exposed += (*site)->exposed != NULL;
        if ((*site)->history.value || exposed > 1)
            return true;
    }
    return false;
}

static void find_web(struct walk *walk, const struct term *term, ir_stmt model)
{
    walk->may_cycle = false;
    vec_each (occurrence, &term->occurrences)
        walk->may_cycle |= walk->is_in_cycle[occurrence->node];
    walk->web =
        (struct web){.form = occurrences_form(&walk->round->occurrences, model, walk->may_cycle)};
    walk->steps =
        pass_param(walk->round->context, PARAM_MAX_MOTION_STEPS) * term->occurrences.count;
    vec_each (occurrence, &term->occurrences)
        start_at(walk, occurrence);
    for (int i = 0; i < walk->web.sites.count; i++) {
        struct site *site = walk->web.sites.items[i];
        if (webs_is_edge(walk->webs, site->node) && site->form)
            follow_edge(walk, site);
    }
    if (has_prospects(&walk->web))
        vec_push(walk->round->arena, &walk->webs->list, walk->web);
    walk->ran_out |= walk->steps < 0;
    drop_sites(walk, 0);
}

/* A lone computation can only repeat itself, or another that has a PHI's argument. */
static bool may_be_repeated(const struct walk *walk, const struct term *term)
{
    if (term->occurrences.count > 1 || !walk->translates)
        return term->occurrences.count > 1;
    for (int i = 0; i < term->key.count; i++)
        if (phi_of(term->key.operands[i]))
            return true;
    return walk->is_in_cycle[term->occurrences.items[0].node];
}

static ir_stmt first_computation(const struct term *term)
{
    vec_each (occurrence, &term->occurrences)
        if (!occurrence_is_store(occurrence))
            return occurrence->stmt;
    return NULL;
}

struct webs webs_find(struct round *round, bool translates)
{
    struct webs webs = {.round = round};
    struct walk walk = {&webs, round, translates,
                        .is_in_cycle = find_cycles(round->arena, &round->cfg)};
    build_graph(&webs);
    vec_each (term, &round->occurrences.terms)
        if (may_be_repeated(&walk, *term) && round_has_news(round, *term) &&
            first_computation(*term))
            find_web(&walk, *term, first_computation(*term));
    if (walk.ran_out && !round->news)
        remark_missed(
            ir_function_location(), pass_name(round->pass),
            "some expressions were followed only part of the way; raise max-motion-steps");
    return webs;
}
