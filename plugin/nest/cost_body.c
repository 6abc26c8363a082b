/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles for which straight-line code keeps the core's busiest resource at work.  The figures
   describe a wide out-of-order core; lanes and registers come from the target. */
#include "cost_walk.h"

#include <math.h>

#include "weft/target.h"

enum { MAX_SHARED_STEPS = 64, ADDRESS_REGISTERS = 11, FEWEST_REGISTERS = 14 };

static const double operations_per_cycle = 3, loads_per_cycle = 2, issue_width = 6;
static const double mispredicted_cycles = 4; /* on average, for a branch that the data decide */
static const double reciprocal_operations = 10, failed_forwarding_cycles = 15,
                    masked_store_cycles = 5;
static const double operations_per_resized_lane = 4;
static const double streamed_vector_cycles = 2.2; /* a panel comes from beyond the first cache */
static const double page_fault_cycles_per_byte = 0.5;

/* What one pass through some straight-line code asks of the core. */
struct demand {
    double operations, loads, stores, stalls;
    double streamed; /* vectors from packed panels */
    double registers, addresses;
    double entry; /* cycles, once before or after the loop */
    ir_type register_type;
    const struct expression *computed[MAX_SHARED_STEPS];
    int computed_count;
};

static void add_operation(struct demand *demand, const struct walk *walk,
                          const struct expression *node, double count, int lanes)
{
    if (cost_divides(node) || node->kind == EXPRESSION_CALL)
        demand->stalls += count * cost_latency(node) / 3 * (lanes > 4 ? 2 : 1) *
                          (ir_type_kind(node->type) == IR_INTEGER ? lanes : 1);
    else if (ir_type_kind(node->type) == IR_COMPLEX_NUMBER)
        demand->operations += count * (node->operation == IR_MULTIPLY ? 8 : 2);
    else if (node->kind == EXPRESSION_OPERATION && node->operation != IR_PARENTHESIZE)
        demand->operations += count * cost_operations_in_lanes(walk, node, lanes);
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
    /* Vectors of 32 bytes take several instructions to pick lanes from both halves of two. */
    if (stride > 0)
        return stride + 1 + (lanes * ir_type_size(access->cell.type) == 32 ? 2 * (stride - 2) : 0);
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

static bool is_made_each_time(const struct setting *setting, const struct access *access)
{
    return setting->inner == NO_VARIABLE || access_mentions(access, setting->inner);
}

/* For each copy of a store. */
static double store_stalls(const struct setting *setting, const struct access *access)
{
    const struct array *array = access->array;
    double stalls = 0;
    /* A scalar expanded to a table lands on fresh pages of the heap. */
    if (array->kind == ARRAY_SCALAR && setting->piece->expanded && array->shape.count > 1 &&
        is_made_each_time(setting, access))
        stalls += setting->lanes * page_fault_cycles_per_byte * ir_type_size(access->cell.type);
    if (setting->lanes > 1 && straddles_own_stores(setting->walk, access))
        stalls += failed_forwarding_cycles;
    if (setting->piece->statement->predicate && setting->lanes > 1 && array_is_in_memory(array) &&
        !setting->walk->by_gcc && target_skips_empty_stores(access->cell.type, setting->lanes))
        stalls += masked_store_cycles;
    return stalls;
}

/* How an access is made under the open jams. */
struct use {
    bool varies[2]; /* with each of them */
    bool in_register, packed, gathers;
    bool passed_on; /* each row of the jam reads what the one before has read */
    double count;   /* of its copies that are not shared */
    double moves;
};

static struct use use_of(const struct setting *setting, const struct access *access)
{
    const struct walk *walk = setting->walk;
    struct use use = {.in_register =
                          access->array->kind == ARRAY_ERRNO ||
                          (access->array->kind == ARRAY_SCALAR && !setting->piece->expanded),
                      .packed = cost_is_packed(&walk->path, access),
                      .count = 1};
    for (int role = 0; role < 2; role++) {
        use.varies[role] = access_mentions(access, walk->jams[role].variable);
        use.count *= use.varies[role] ? setting->copies[role] : 1;
    }
    use.passed_on = setting->copies[0] > 1 &&
                    piece_reads_next_row(setting->piece, access, walk->jams[0].variable);
    if (use.passed_on)
        use.count /= setting->copies[0];
    bool is_vector = use.varies[1] && setting->lanes > 1 && !use.packed;
    use.gathers = is_vector && access_direction(access, walk->jams[1].variable) == 0;
    use.moves = use.in_register ? 0 : use.count;
    if (use.gathers)
        use.moves *= gather_moves(walk, access, setting->lanes);
    else if (is_vector) /* The longer a vector, the more often it lies across two cache lines. */
        use.moves *=
            1 + 0.5 * setting->lanes * ir_type_size(access->cell.type) / target_line_bytes();
    if (is_vector && !use.gathers && walk->by_gcc)
        use.moves *= cost_vectors_by_gcc(access->cell.type, setting->lanes);
    return use;
}

/* The registers and the stalls that come with an access in each iteration. */
static void add_addressing(struct demand *demand, const struct setting *setting,
                           const struct access *access, const struct use *use)
{
    const struct walk *walk = setting->walk;
    int rows = walk->jams[0].variable;
    demand->registers +=
        !access->is_write && !use->varies[0] && setting->copies[0] > 1 ? use->count : 0;
    demand->addresses += access_jumps_rows(access, rows) ? setting->copies[0] : 0;
    demand->addresses += use->gathers && access_jumps_rows(access, walk->jams[1].variable)
                             ? setting->lanes * setting->copies[1]
                             : 0;
    demand->streamed += use->packed && use->varies[1] && setting->lanes > 1 ? use->count : 0;
    if (use->packed || !access_jumps_rows(access, setting->inner))
        return;
    /* A new row in each iteration means a new page, and perhaps the same set of the cache. */
    const struct node *jammed = leaf_loop_over(&walk->path, rows);
    bool shares_line =
        jammed && jammed->packs && !use->varies[1] && access_direction(access, rows) != 0;
    demand->stalls += 0.5 + (shares_line ? 1 : use->count) / 2;
}

/* Bytes and shorts that fill only part of a vector are to be widened, or have been narrowed. */
static bool is_resized_by_lane(const struct setting *setting, const struct access *access)
{
    ir_type type = access->cell.type;
    return !setting->walk->by_gcc && setting->lanes > 1 && ir_type_kind(type) == IR_INTEGER &&
           ir_type_size(type) <= 2 && setting->lanes < target_lanes(type) &&
           !target_widens_lanes(type, setting->lanes);
}

static void add_access(struct demand *demand, const struct setting *setting,
                       const struct access *access)
{
    const struct walk *walk = setting->walk;
    struct use use = use_of(setting, access);
    demand->registers += use.passed_on ? use.count : 0;
    demand->stalls += access->is_write ? use.count * store_stalls(setting, access) : 0;
    if (!is_made_each_time(setting, access) && (walk->promotes || use.in_register)) {
        demand->registers += access->is_write ? 0 : use.count;
        demand->entry += use.moves / promoted_span(walk, access);
        return;
    }
    *(access->is_write ? &demand->stores : &demand->loads) += use.moves;
    demand->operations += use.gathers ? use.moves / 2 : 0;
    /* A vector that runs backward is turned round. */
    if (setting->lanes > 1 && !use.packed && access_direction(access, walk->jams[1].variable) < 0)
        demand->operations += use.moves;
    if (use.varies[1] && is_resized_by_lane(setting, access))
        demand->operations += use.count * setting->lanes * operations_per_resized_lane;
    if (!use.in_register)
        add_addressing(demand, setting, access, &use);
}

/* Whether divmod will make STEP a multiplication that GCC vectorizes. */
static bool takes_reciprocal(const struct walk *walk, const struct step *step, const bool *varying)
{
    const struct expression *node = step->expression;
    return walk->by_gcc && pass_enabled(walk->nest->pass, PASS_DIVMOD) && cost_divides(node) &&
           ir_type_kind(node->type) == IR_INTEGER && ir_type_size(node->type) <= 4 &&
           !varying[step->operands[1]];
}

/* GCC also branches to choose an integer by a comparison of reals. */
static bool becomes_branch(const struct statement *statement, const struct expression *select)
{
    const struct expression *condition = select->operands[0];
    condition = expression_is(condition, IR_NOT) ? condition->operands[0] : condition;
    return statement_needs_branch(statement) ||
           (ir_type_kind(select->type) == IR_INTEGER && condition->count == 2 &&
            ir_type_kind(condition->operands[0]->type) == IR_REAL);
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
            add_operation(demand, walk, node, count, varying[1][i] ? setting.lanes : 1);
        if (expression_is(node, IR_SELECT) && setting.lanes == 1 && varying[2][i])
            demand->stalls += count * (becomes_branch(statement, node) ? mispredicted_cycles : 0.5);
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
        double spilled = wanted <= FEWEST_REGISTERS
                             ? 0
                             : fmax(wanted - target_register_count(
                                                 type, target_has_vector(type, lanes) ? lanes : 1),
                                    0);
        demand.loads += spilled;
        demand.stalls += spilled / 2;
    }
    demand.loads += fmax(demand.addresses - ADDRESS_REGISTERS, 0);
    double busiest = fmax(demand.operations / operations_per_cycle,
                          fmax(demand.loads / loads_per_cycle, demand.stores));
    busiest = fmax(busiest, demand.streamed * streamed_vector_cycles);
    double issued = (demand.operations + demand.loads + demand.stores + 2) / issue_width;
    return 0.8 * fmax(busiest, issued) + 0.3 * issued + demand.stalls;
}

struct body_cost cost_of_body(const struct walk *walk, const struct node *loop)
{
    struct demand demand = {0};
    vec_each (child, &loop->children)
        add_piece(&demand, walk, (*child)->piece, loop->variable);
    return (struct body_cost){cycles_for(walk, demand), demand.entry, demand.operations};
}

double cost_of_piece(const struct walk *walk, const struct piece *piece)
{
    struct demand demand = {0};
    add_piece(&demand, walk, piece, NO_VARIABLE);
    demand.register_type = NULL;
    return cycles_for(walk, demand);
}
