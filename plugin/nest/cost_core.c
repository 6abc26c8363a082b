/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles that the processor's core needs for a schedule.  A loop body takes as long as its
   busiest resource, or as its longest chain of dependent operations.  The figures describe a wide
   out-of-order core; lanes and registers come from the target. */
#include "cost_walk.h"

#include <math.h>

#include "weft/target.h"

enum { MAX_SHARED_STEPS = 64, ADDRESS_REGISTERS = 11 };

static const double operations_per_cycle = 3, loads_per_cycle = 2, issue_width = 6;
static const double loop_entry_cycles = 8;
static const double mispredicted_cycles = 4; /* on average, for a branch that the data decide */
static const double reciprocal_operations = 10, failed_forwarding_cycles = 15;
static const double page_fault_cycles_per_byte = 0.5;

/* What one pass through some straight-line code asks of the core. */
struct demand {
    double operations, loads, stores, stalls;
    double registers, addresses;
    double entry; /* cycles, once before or after the loop */
    ir_type register_type;
    const struct expression *computed[MAX_SHARED_STEPS];
    int computed_count;
};

static void add_operation(struct demand *demand, const struct expression *node, double count,
                          int lanes)
{
    if (cost_divides(node) || node->kind == EXPRESSION_CALL)
        demand->stalls += count * cost_latency(node) / 3 * (lanes > 4 ? 2 : 1) *
                          (ir_type_kind(node->type) == IR_INTEGER ? lanes : 1);
    else if (ir_type_kind(node->type) == IR_COMPLEX_NUMBER)
        demand->operations += count * (node->operation == IR_MULTIPLY ? 8 : 2);
    else if (node->kind == EXPRESSION_OPERATION && node->operation != IR_PARENTHESIZE)
        demand->operations += count;
}

/* The iterations of the loops around the innermost one that ACCESS can stay in a register for. */
static double promoted_span(const struct walk *walk, const struct access *access)
{
    double span = 1;
    for (int i = walk->path.depth - 2; i >= 0; i--) {
        const struct node *loop = walk->path.loops[i];
        if (loop->children.count > 1 || loop->spans.count > 0 ||
            access_mentions(access, loop->variable))
            break;
        span *= loop->trips / jam_factor(&loop->jam);
    }
    return span;
}

/* The loads, stores and shuffles for one vector whose lanes are not neighbours in memory. */
static double gather_moves(const struct walk *walk, const struct access *access, int lanes)
{
    const struct open_jam *rows = &walk->jams[0], *columns = &walk->jams[1];
    int stride = access_interleaving(access, columns->variable);
    if (!access->is_write &&
        access_transposes(access, rows->variable, rows->jam.copies, columns->variable, lanes))
        return 1 + __builtin_ctz((unsigned)lanes);
    if (stride > 0)
        return stride + 1;
    /* Lanes that are planes apart are dearer than those that are rows apart. */
    int d = 0, last = access->array->shape.count - 1;
    while (d < last && affine_coefficient(&access->subscripts[d], columns->variable) == 0)
        d++;
    return (1.4 + 0.1 * (last - d)) * lanes;
}

/* Whether the next copy, or the next pass of the innermost loop, takes a vector that is shifted
   against the one just stored, as in c[i + j].  It must wait until that has reached the cache. */
static bool straddles_own_stores(const struct walk *walk, const struct access *access)
{
    int lanes = walk->jams[1].variable,
        innermost = walk->path.loops[walk->path.depth - 1]->variable;
    return access_direction(access, lanes) != 0 &&
           ((walk->jams[0].jam.copies > 1 &&
             access_direction(access, walk->jams[0].variable) != 0) ||
            (innermost != lanes && access_direction(access, innermost) != 0));
}

/* A piece under the open jams, in a loop over INNER, if that is a variable. */
struct setting {
    const struct walk *walk;
    const struct piece *piece;
    int inner;
    int lanes; /* 1 if it runs lane by lane */
    double copies[2];
};

static void add_access(struct demand *demand, const struct setting *setting,
                       const struct access *access)
{
    const struct walk *walk = setting->walk;
    bool varies[2];
    double count = 1;
    for (int role = 0; role < 2; role++) {
        varies[role] = access_mentions(access, walk->jams[role].variable);
        count *= varies[role] ? setting->copies[role] : 1;
    }
    if (setting->copies[0] > 1 &&
        piece_reads_next_row(setting->piece, access, walk->jams[0].variable)) {
        count /= setting->copies[0];
        demand->registers += count;
    }
    bool in_register = access->array->kind == ARRAY_ERRNO ||
                       (access->array->kind == ARRAY_SCALAR && !setting->piece->expanded);
    bool packed = cost_is_packed(&walk->path, access);
    bool gathers = varies[1] && setting->lanes > 1 && !packed &&
                   access_direction(access, walk->jams[1].variable) == 0;
    double moves =
        in_register ? 0 : count * (gathers ? gather_moves(walk, access, setting->lanes) : 1);
    /* The longer a vector, the more often it lies across two cache lines. */
    if (varies[1] && !packed && !gathers && setting->lanes > 1)
        moves *= 1 + 0.5 * setting->lanes * ir_type_size(access->cell.type) / target_line_bytes();
    /* A scalar expanded to a table lands on fresh pages of the heap. */
    if (access->array->kind == ARRAY_SCALAR && !in_register && access->is_write &&
        access->array->shape.count > 1 &&
        (setting->inner == NO_VARIABLE || access_mentions(access, setting->inner)))
        demand->stalls +=
            count * setting->lanes * page_fault_cycles_per_byte * ir_type_size(access->cell.type);
    if (access->is_write && setting->lanes > 1 && varies[1] && straddles_own_stores(walk, access))
        demand->stalls += count * failed_forwarding_cycles;
    if (setting->inner != NO_VARIABLE && !access_mentions(access, setting->inner) &&
        (walk->promotes || in_register)) {
        demand->registers += access->is_write ? 0 : count;
        demand->entry += moves / promoted_span(walk, access);
        return;
    }
    *(access->is_write ? &demand->stores : &demand->loads) += moves;
    demand->operations += gathers ? moves / 2 : 0;
    if (in_register)
        return;
    demand->registers += !access->is_write && !varies[0] && setting->copies[0] > 1 ? count : 0;
    demand->addresses += access_jumps_rows(access, walk->jams[0].variable) ? setting->copies[0] : 0;
    demand->addresses += gathers && access_jumps_rows(access, walk->jams[1].variable)
                             ? setting->lanes * setting->copies[1]
                             : 0;
    const struct node *rows = leaf_loop_over(&walk->path, walk->jams[0].variable);
    bool shares_line =
        rows && rows->packs && !varies[1] && access_direction(access, rows->variable) != 0;
    /* A new row in each iteration means a new page, and perhaps the same set of the cache. */
    if (!packed && access_jumps_rows(access, setting->inner))
        demand->stalls += 0.5 + (shares_line ? 1 : count) / 2;
}

/* Whether divmod will make STEP a multiplication that GCC vectorizes. */
static bool takes_reciprocal(const struct walk *walk, const struct step *step, const bool *varying)
{
    const struct expression *node = step->expression;
    return walk->by_gcc && pass_enabled(walk->nest->pass, PASS_DIVMOD) && cost_divides(node) &&
           ir_type_kind(node->type) == IR_INTEGER && ir_type_size(node->type) <= 4 &&
           !varying[step->operands[1]];
}

/* Statements of one body share the values that the source computed once. */
static bool is_shared(struct demand *demand, const struct expression *node)
{
    for (int i = 0; i < demand->computed_count; i++)
        if (demand->computed[i] == node)
            return true;
    if (demand->computed_count < MAX_SHARED_STEPS)
        demand->computed[demand->computed_count++] = node;
    return false;
}

static void add_piece(struct demand *demand, const struct walk *walk, const struct piece *piece,
                      int inner)
{
    const struct statement *statement = piece->statement;
    const struct open_jam *lanes = &walk->jams[1];
    bool fits = lanes->jam.lanes == 1 || walk->by_gcc ||
                jam_fits_lanes(piece, lanes->variable, lanes->jam.lanes);
    struct setting setting = {
        walk,
        piece,
        inner,
        fits ? lanes->jam.lanes : 1,
        {walk->jams[0].jam.copies, fits ? lanes->jam.copies : jam_factor(&lanes->jam)}};
    if (statement->steps.count > MAX_JAMMED_STEPS) {
        demand->operations += statement->steps.count * setting.copies[0] * setting.copies[1];
        return;
    }
    bool varying[3][MAX_JAMMED_STEPS];
    jam_varying_steps(piece, walk->jams[0].variable, varying[0]);
    jam_varying_steps(piece, lanes->variable, varying[1]);
    jam_varying_steps(piece, inner, varying[2]);
    for (int i = 0; i < statement->steps.count; i++) {
        const struct step *step = &statement->steps.items[i];
        const struct expression *node = step->expression;
        /* What reads the target changes with it, whatever its subscripts. */
        bool accumulates = node->access && piece_target(piece) &&
                           node->access->array == piece_target(piece)->array;
        for (int kind = 0; kind < 3; kind++) {
            varying[kind][i] |= accumulates && kind == 2;
            for (int j = 0; j < node->count; j++)
                varying[kind][i] |= varying[kind][step->operands[j]];
        }
        if (node->kind != EXPRESSION_LOAD && is_shared(demand, node))
            continue;
        double count =
            (varying[0][i] ? setting.copies[0] : 1) * (varying[1][i] ? setting.copies[1] : 1);
        if (node->kind == EXPRESSION_LOAD)
            add_access(demand, &setting, &piece->accesses[step->access]);
        else if (node->kind == EXPRESSION_VALUE)
            demand->registers += 1;
        else if (varying[2][i] && takes_reciprocal(walk, step, varying[2]))
            demand->operations += count * reciprocal_operations;
        else if ((varying[2][i] || inner == NO_VARIABLE) &&
                 (statement->target || i <= statement->predicate_step))
            add_operation(demand, node, count, varying[1][i] ? setting.lanes : 1);
        if (expression_is(node, IR_SELECT) && setting.lanes == 1 && varying[2][i])
            demand->stalls +=
                count * (statement_needs_branch(statement) ? mispredicted_cycles : 0.5);
    }
    if (statement->target) {
        add_access(demand, &setting, piece_target(piece));
        demand->register_type = piece_target(piece)->cell.type;
    }
    demand->stalls += fits ? 0 : 2 * setting.copies[0] * setting.copies[1];
    demand->stalls +=
        statement->predicate && setting.lanes == 1 ? setting.copies[0] * setting.copies[1] : 0;
}

static double cycles_for(const struct walk *walk, struct demand demand)
{
    if (demand.register_type) {
        int lanes = walk->jams[1].jam.lanes;
        ir_type type = ir_type_kind(demand.register_type) == IR_COMPLEX_NUMBER
                           ? ir_type_part(demand.register_type)
                           : demand.register_type;
        bool shares_addresses = lanes == 1 && ir_type_kind(type) != IR_REAL;
        double wanted = demand.registers * (type == demand.register_type ? 1 : 2) + 2 +
                        (shares_addresses ? demand.addresses + 3 : 0);
        double spilled = fmax(
            wanted - target_register_count(type, target_has_vector(type, lanes) ? lanes : 1), 0);
        demand.loads += spilled;
        demand.stalls += spilled / 2;
    }
    demand.loads += fmax(demand.addresses - ADDRESS_REGISTERS, 0);
    double busiest = fmax(demand.operations / operations_per_cycle,
                          fmax(demand.loads / loads_per_cycle, demand.stores));
    double issued = (demand.operations + demand.loads + demand.stores + 2) / issue_width;
    return 0.8 * fmax(busiest, issued) + 0.3 * issued + demand.stalls;
}

static double sequence_cycles(struct walk *walk, const node_list *nodes);

/* The cycles of TRIPS iterations of LOOP, in each of which the open jams run all their copies. */
static double iteration_cycles(struct walk *walk, const struct node *loop, double trips)
{
    if (trips <= 0)
        return 0;
    double entries = trips < 1 ? trips : 1;
    if (!node_is_innermost(loop))
        return entries * loop_entry_cycles + trips * sequence_cycles(walk, &loop->children);
    struct demand demand = {0};
    vec_each (child, &loop->children)
        add_piece(&demand, walk, (*child)->piece, loop->variable);
    double latency = walk->by_gcc ? 0 : cost_chain_latency(walk, loop),
           busy = cycles_for(walk, demand);
    latency = fmax(latency, cost_overlapped_latency(walk, loop, demand.operations));
    /* Even a chain that is just hidden leaves no slack for a late load. */
    return entries * (loop_entry_cycles + demand.entry) +
           trips * (fmax(busy, latency) + 0.1 * (busy < latency ? busy : latency));
}

static double staged_cycles(struct walk *walk, const struct node *loop, struct jam jam)
{
    struct jam stages[MAX_JAM_STAGES];
    int count = jam_stages(jam, stages);
    struct open_jam closed = walk->jams[jam.inner];
    double left = loop->trips, cycles = 0;
    int whole = jam_factor(&jam);
    for (int i = 0; i < count; i++) {
        int factor = jam_factor(&stages[i]);
        double rest = (factor - 1) / 2.0;
        if (loop->trips_known)
            rest = fmax(rest * loop->ragged_share, (double)((int64_t)loop->trips % whole % factor));
        whole = factor;
        rest = rest < left ? rest : left;
        walk->jams[jam.inner] = (struct open_jam){loop->variable, stages[i], jam_factor(&jam)};
        cycles += iteration_cycles(walk, loop, (left - rest) / factor);
        left = rest;
    }
    walk->jams[jam.inner] = closed;
    return cycles;
}

/* GCC undoes C's promotion of bytes and shorts to int where it can; our lanes do not. */
static bool is_widened_by_promotion(const struct piece *piece)
{
    bool widens = false;
    each_access (access, piece)
        if (ir_type_kind(access->cell.type) != IR_INTEGER || ir_type_size(access->cell.type) > 2)
            return false;
    vec_each (step, &piece->statement->steps)
        widens |= ir_type_size(step->expression->type) > 2;
    return widens;
}

static bool has_operation(const struct statement *statement, enum ir_operation operation)
{
    vec_each (step, &statement->steps)
        if (expression_is(step->expression, operation))
            return true;
    return false;
}

/* How many lanes GCC adds into one, with the instructions for a sum of the distances between bytes
   and for a sum of the products of shorts.  It finds these only as the source has them. */
static int lanes_summed_by_gcc(const struct piece *piece)
{
    const struct statement *statement = piece->statement;
    if (!statement->reorderable || !expression_is(statement->value, IR_ADD) ||
        ir_type_kind(statement->value->type) != IR_INTEGER)
        return 1;
    int widest = 0;
    each_access (access, piece)
        if (access->array != statement->target->array && ir_type_size(access->cell.type) > widest)
            widest = ir_type_size(access->cell.type);
    bool multiplies = has_operation(statement, IR_MULTIPLY);
    if (widest == 1 && has_operation(statement, IR_SUBTRACT))
        return multiplies ? 2 : 8;
    return widest == 2 && multiplies ? 4 : 1;
}

/* The lanes that GCC's own vectorizer will give an innermost loop. */
static int lanes_by_gcc(const struct walk *walk, struct node *loop)
{
    if (!target_vectorizes_loops() || !node_is_innermost(loop) || loop->defeats_vectorizer ||
        walk->jams[0].variable != NO_VARIABLE || walk->jams[1].variable != NO_VARIABLE)
        return 1;
    int lanes = 0;
    bool reduces = false;
    vec_each (child, &loop->children) {
        const struct piece *piece = (*child)->piece;
        int own = jam_piece_lanes(piece, loop->variable);
        if (!piece->statement->reorderable && !jam_fits_lanes(piece, loop->variable, own))
            return 1;
        reduces |= piece->statement->reorderable;
        own *= is_widened_by_promotion(piece) ? 2
               : walk->as_source              ? lanes_summed_by_gcc(piece)
                                              : 1;
        lanes = lanes == 0 || own < lanes ? own : lanes;
    }
    return reduces || cost_chain_latency(walk, loop) == 0 ? lanes : 1;
}

static double packing_cycles(const struct walk *walk, struct node *loop)
{
    struct arena_mark mark = arena_mark(walk->nest->arena);
    leaf_list leaves = node_leaves(walk->nest, loop);
    double cycles = 0;
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            double elements = pack_wants(leaf, access);
            bool contiguous = false;
            for (int i = 1; i < leaf->depth && elements > 0; i++) {
                elements *= loop_moves(leaf->loops[i], access) ? leaf->loops[i]->trips : 1;
                contiguous |= leaf->loops[i]->jam.lanes > 1 &&
                              access_direction(access, leaf->loops[i]->variable) != 0;
            }
            cycles += elements * (contiguous ? 0.3 : 1.2);
        }
    arena_release(walk->nest->arena, mark);
    return cycles;
}

static bool is_bounded_by(const struct node *node, int variable, int jammed)
{
    if (!node->piece)
        return is_bounded_by(vec_last(&node->children), variable, jammed);
    return polyhedron_ties(&node->piece->domain, variable, jammed);
}

/* The triangle that the copies of a jam run one by one, where LOOP's bounds depend on it. */
static double fringe_cycles(struct walk *walk, const struct node *loop)
{
    double cycles = 0;
    for (int role = 0; role < 2; role++) {
        struct open_jam open = walk->jams[role];
        int factor = jam_factor(&open.jam);
        if (factor == 1 || !is_bounded_by(loop, loop->variable, open.variable))
            continue;
        walk->jams[role] = no_jam;
        const struct node *jammed = leaf_loop_over(&walk->path, open.variable);
        double share = jammed->gathers ? fmin(loop->trips / jammed->trips, 1) : 1;
        cycles += share * factor * iteration_cycles(walk, loop, (factor - 1) / 2.0);
        walk->jams[role] = open;
    }
    /* Of the tiles in a row, just one meets the diagonal. */
    for (int i = 0; i < walk->path.depth; i++)
        if (variable_list_has(&walk->path.loops[i]->spans, loop->variable))
            cycles /= 2 * walk->path.loops[i]->trips;
    return cycles;
}

static double loop_cycles(struct walk *walk, struct node *loop)
{
    if (loop->collapses) {
        struct node whole = *loop->children.items[0];
        whole.trips *= loop->trips;
        whole.trips_known = false;
        return loop_cycles(walk, &whole);
    }
    walk->path.loops[walk->path.depth++] = loop;
    double cycles = fringe_cycles(walk, loop) + (loop->packs ? packing_cycles(walk, loop) : 0);
    int lanes = node_is_jammed(loop) ? 1 : lanes_by_gcc(walk, loop);
    walk->by_gcc = lanes > 1;
    if (walk->by_gcc)
        cycles += loop_entry_cycles + staged_cycles(walk, loop, (struct jam){1, lanes, true});
    else
        cycles += node_is_jammed(loop) ? staged_cycles(walk, loop, loop->jam)
                                       : iteration_cycles(walk, loop, loop->trips);
    walk->by_gcc = false;
    walk->path.depth--;
    return cycles;
}

static double sequence_cycles(struct walk *walk, const node_list *nodes)
{
    double cycles = 0;
    vec_each (node, nodes) {
        struct demand demand = {0};
        if ((*node)->piece)
            add_piece(&demand, walk, (*node)->piece, NO_VARIABLE);
        demand.register_type = NULL;
        cycles += (*node)->piece ? cycles_for(walk, demand) : loop_cycles(walk, *node);
    }
    return cycles;
}

double cost_core(struct nest *nest, const node_list *nodes, bool as_source)
{
    /* GCC keeps a recurrence's last value in a register, even where it cannot drop the store. */
    struct walk walk = {.nest = nest,
                        .as_source = as_source,
                        .promotes = pass_enabled(nest->pass, PASS_SCALAR_REPLACE) || as_source,
                        .jams = {no_jam, no_jam}};
    return sequence_cycles(&walk, nodes);
}
