/* SPDX-License-Identifier: GPL-3.0-or-later */
/* dce: mark and sweep with control dependence, after Cytron, Ferrante, Rosen, Wegman and Zadeck.

       for (i = 0; i < n; i++) t[i & 7] = s += i;
       *p = 1;  if (n) s = 0;  *p = 2;               =>    *p = 2;

   A statement is useful if it can be observed, or if a useful one reads its result, may read what
   it stores, or runs only because it branches as it does.  The rest goes.  A useless branch is sent
   on toward the exit, and what that leaves unreachable goes too.

   Not ending can be observed: `while (p) p = p->next;` computes nothing, but stays unless the loop
   is known to be finite. */
#include "replacements.h"
#include "store_readers.h"
#include "weft/expression.h"
#include "weft/loops.h"
#include "weft/useless.h"

struct statement {
    ir_stmt stmt;
    bool is_useful;
    ir_stmt_list needs; /* besides its operands: the stores that it reads, or what frees it */
};

struct marking {
    struct pass_context *context;
    struct arena *arena;
    struct cfg cfg;
    struct control_dependence control;
    VEC(struct statement) statements; /* each after those that dominate it */
    ir_stmt_list pending;
    bool *is_useful_block, *is_used_name;
};

static struct statement *statement_of(const struct marking *marking, ir_stmt stmt)
{
    return &marking->statements.items[ir_stmt_number(stmt)];
}

static void mark(struct marking *marking, ir_stmt stmt)
{
    struct statement *statement = statement_of(marking, stmt);
    if (!statement->is_useful)
        vec_push(marking->arena, &marking->pending, stmt);
    statement->is_useful = true;
}

static void mark_branch(struct marking *marking, ir_block block)
{
    ir_stmt last = block == ir_entry_block() ? NULL : ir_last_stmt(block);
    if (last && ir_stmt_ends_block(last))
        mark(marking, last);
}

static void mark_block(struct marking *marking, ir_block block)
{
    int number = ir_block_number(block);
    if (marking->is_useful_block[number])
        return;
    marking->is_useful_block[number] = true;
    vec_each (branch, &marking->control.branches[number])
        mark_branch(marking, marking->cfg.blocks[*branch]);
}

static void mark_edge(struct marking *marking, ir_edge edge)
{
    mark_block(marking, ir_edge_source(edge));
    mark_branch(marking, ir_edge_source(edge));
}

static void mark_needs(struct marking *marking, ir_stmt stmt)
{
    ir_block block = ir_stmt_block(stmt);
    mark_block(marking, block);
    if (ir_stmt_is_phi(stmt))
        for (int i = 0; i < ir_block_predecessor_count(block); i++)
            mark_edge(marking, ir_block_predecessor(block, i));
    ir_value_list names = ir_stmt_uses(marking->arena, stmt);
    vec_each (name, &names) {
        marking->is_used_name[ir_name_number(*name)] = true;
        if (ir_value_definition(*name))
            mark(marking, ir_value_definition(*name));
    }
    vec_each (need, &statement_of(marking, stmt)->needs)
        mark(marking, *need);
}

static void propagate(struct marking *marking)
{
    while (marking->pending.count > 0)
        mark_needs(marking, marking->pending.items[--marking->pending.count]);
}

static void add_need(struct marking *marking, ir_stmt stmt, ir_stmt need)
{
    vec_push(marking->arena, &statement_of(marking, stmt)->needs, need);
}

static void classify_store(struct marking *marking, struct store_readers *search, ir_stmt store)
{
    const ir_stmt_list *readers = store_readers_find(search, store);
    if (!readers) {
        mark(marking, store);
        return;
    }
    vec_each (reader, readers)
        add_need(marking, *reader, store);
}

static void classify(struct marking *marking, struct store_readers *search, ir_stmt stmt)
{
    if (ir_stmt_is_phi(stmt) || ir_stmt_allocates(stmt))
        return;
    ir_stmt allocation = ir_freed_allocation(stmt);
    if (allocation)
        add_need(marking, allocation, stmt);
    else if (ir_stmt_is_critical(stmt))
        mark(marking, stmt);
    else if (ir_stmt_memory_definition(stmt))
        classify_store(marking, search, stmt);
}

static void list_statements(struct marking *marking, ir_stmt first, ir_stmt (*next)(ir_stmt stmt))
{
    for (ir_stmt stmt = first; stmt; stmt = next(stmt)) {
        ir_set_stmt_number(stmt, marking->statements.count);
        vec_push(marking->arena, &marking->statements, (struct statement){.stmt = stmt});
    }
}

static bool holds_statements(ir_block block)
{
    return block != ir_entry_block() && block != ir_exit_block();
}

static struct marking mark_observable(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    struct marking marking = {.context = context, .arena = arena, .cfg = cfg_build(arena)};
    marking.control = graph_control_dependence(arena, &marking.cfg.graph);
    marking.is_useful_block = arena_array(arena, bool, ir_block_limit());
    marking.is_used_name = arena_array(arena, bool, ir_name_limit());
    vec_each (number, &marking.cfg.order.nodes) {
        ir_block block = marking.cfg.blocks[*number];
        if (holds_statements(block)) {
            list_statements(&marking, ir_first_phi(block), ir_next_phi);
            list_statements(&marking, ir_first_stmt(block), ir_next_stmt);
        }
    }
    struct store_readers *search = store_readers_create(context, &marking.cfg);
    vec_each (statement, &marking.statements)
        classify(&marking, search, statement->stmt);
    propagate(&marking);
    return marking;
}

static bool is_useless_branch(const struct marking *marking, ir_block block)
{
    ir_stmt last = holds_statements(block) ? ir_last_stmt(block) : NULL;
    return last && ir_stmt_ends_block(last) && !statement_of(marking, last)->is_useful;
}

static bool depends_on_useless_branch(const struct marking *marking, int block)
{
    vec_each (branch, &marking->control.branches[block])
        if (is_useless_branch(marking, marking->cfg.blocks[*branch]))
            return true;
    return false;
}

static ir_edge_list retreating_edges(const struct marking *marking)
{
    const struct cfg *cfg = &marking->cfg;
    ir_edge_list edges = {0};
    vec_each (source, &cfg->order.nodes) {
        const graph_nodes *targets = &cfg->graph.successors[*source];
        for (int i = 0; i < targets->count; i++)
            if (cfg->order.position[targets->items[i]] <= cfg->order.position[*source])
                vec_push(marking->arena, &edges, ir_block_successor(cfg->blocks[*source], i));
    }
    return edges;
}

/* Whether nothing but the question of its ending keeps the cycle that EDGE closes. */
static bool closes_idle_cycle(const struct marking *marking, ir_edge edge)
{
    return is_useless_branch(marking, ir_edge_source(edge)) ||
           depends_on_useless_branch(marking, ir_block_number(ir_edge_source(edge)));
}

static bool has_idle_cycle(const struct marking *marking)
{
    ir_edge_list edges = retreating_edges(marking);
    vec_each (edge, &edges)
        if (closes_idle_cycle(marking, *edge))
            return true;
    return false;
}

/* By loop number.  This may add blocks, and spoils the numbers of statements. */
static bool *find_finite_loops(struct arena *arena)
{
    bool is_among_loop_passes = ir_loops_enter();
    bool *is_finite = arena_array(arena, bool, ir_loop_limit());
    ir_loop_list loops = ir_function_loops(arena);
    vec_each (loop, &loops)
        is_finite[ir_loop_number(*loop)] =
            ir_loop_exits(arena, *loop).count > 0 && ir_loop_is_finite(*loop);
    ir_loops_leave(is_among_loop_passes, false);
    return is_finite;
}

/* IS_FINITE is null if loops have not been analysed. */
static void mark_endless_cycles(struct marking *marking, const bool *is_finite)
{
    ir_edge_list edges = retreating_edges(marking);
    vec_each (edge, &edges) {
        ir_loop loop = ir_block_loop(ir_edge_target(*edge));
        if (is_finite && is_finite[ir_loop_number(loop)] && *edge == ir_loop_back_edge(loop))
            continue;
        if (is_finite && closes_idle_cycle(marking, *edge))
            remark_missed(ir_loop_location(loop), pass_name(PASS_DCE),
                          "the loop computes nothing, but it might never end; "
                          "-ffinite-loops says that loops do");
        mark_edge(marking, *edge);
    }
    propagate(marking);
}

/* The edge out of BLOCK that leads on toward the exit, and so to no new cycle. */
static ir_edge way_on(const struct graph_order *from_exit, ir_block block)
{
    ir_edge best = NULL;
    int least = from_exit->nodes.count;
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        int position = from_exit->position[ir_block_number(ir_edge_target(edge))];
        if (position < least) {
            least = position;
            best = edge;
        }
    }
    return best;
}

static void sweep_branches(const struct marking *marking)
{
    const struct cfg *cfg = &marking->cfg;
    ir_block_list useless = {0};
    vec_each (number, &cfg->order.nodes) {
        if (depends_on_useless_branch(marking, *number))
            ir_drop_markers(cfg->blocks[*number]);
        if (is_useless_branch(marking, cfg->blocks[*number]))
            vec_push(marking->arena, &useless, cfg->blocks[*number]);
    }
    if (useless.count == 0)
        return;
    struct graph reverse = graph_reverse(marking->arena, &cfg->graph);
    struct graph_order from_exit = graph_search(marking->arena, &reverse);
    vec_each (block, &useless)
        ir_decide_branch(way_on(&from_exit, *block));
}

static bool has_unused_result(const struct marking *marking, ir_stmt stmt)
{
    return ir_can_drop_result(stmt) && !marking->is_used_name[ir_name_number(ir_stmt_result(stmt))];
}

/* What the sweep does to STATEMENT, or null. */
static const char *verdict(const struct marking *marking, const struct statement *statement)
{
    ir_stmt stmt = statement->stmt;
    if (statement->is_useful)
        return has_unused_result(marking, stmt) ? "dropped the unused result of a call" : NULL;
    if (ir_stmt_ends_block(stmt))
        return "removed a branch on which nothing depends";
    if (ir_stmt_allocates(stmt) || ir_freed_allocation(stmt))
        return "removed an allocation that nothing uses";
    return ir_stmt_memory_definition(stmt) ? "removed a store that nothing reads"
                                           : "removed a value that nothing uses";
}

static void report(const struct marking *marking)
{
    FILE *dump = pass_dump(marking->context);
    vec_each (statement, &marking->statements) {
        const char *text = verdict(marking, statement);
        if (text)
            remark_optimized(remark_location(statement->stmt), pass_name(PASS_DCE), text);
        if (dump && !statement->is_useful)
            fprintf(dump, "  useless: %s\n", ir_stmt_text(marking->arena, statement->stmt));
    }
}

static bool has_work(const struct marking *marking)
{
    vec_each (statement, &marking->statements)
        if (verdict(marking, statement))
            return true;
    return false;
}

/* Users go before definitions, so that the debugger can be told how to compute what is gone.  The
   whole is one rewrite, because no part of it is valid by itself. */
static bool sweep(const struct marking *marking)
{
    if (!has_work(marking) || !pass_claim_rewrite(marking->context))
        return false;
    if (remarks_are_wanted() || pass_dump(marking->context))
        report(marking);
    sweep_branches(marking);
    for (int i = marking->statements.count - 1; i >= 0; i--) {
        const struct statement *statement = &marking->statements.items[i];
        if (!statement->is_useful && !ir_stmt_ends_block(statement->stmt))
            ir_remove_useless(statement->stmt);
        else if (has_unused_result(marking, statement->stmt))
            ir_drop_result(statement->stmt);
    }
    ir_remove_idle_memory_phis();
    return true;
}

bool dce_optimize(struct pass_context *context)
{
    struct marking marking = mark_observable(context);
    bool *is_finite = NULL;
    if (has_idle_cycle(&marking)) {
        is_finite = find_finite_loops(marking.arena);
        marking = mark_observable(context);
    }
    mark_endless_cycles(&marking, is_finite);
    if (pass_dump(context))
        cfg_dump_control(pass_dump(context), &marking.cfg, &marking.control);
    bool changed = sweep(&marking);
    if (changed || is_finite)
        ir_finish_simplifying();
    return changed;
}
