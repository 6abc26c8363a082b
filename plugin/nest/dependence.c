/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dependences as systems of constraints over two instances. */
#include "dependence.h"

/* Added to a variable's number to name its value in the second instance. */
enum { PRIMED = 1 << 20 };

static struct affine prime(struct nest *nest, const variable_list *shared, struct affine function)
{
    struct affine result = function;
    each_term (term, &function)
        if (nest_is_counter(nest, term->variable) && !variable_list_has(shared, term->variable))
            result =
                affine_substitute(result, term->variable, affine_variable(term->variable + PRIMED));
    return result;
}

static void add_meeting(struct nest *nest, polyhedron *pairs, const variable_list *shared,
                        const struct access *a, const struct access *b)
{
    struct access second = *b;
    for (int d = 0; d < b->array->shape.count; d++)
        second.subscripts[d] = prime(nest, shared, b->subscripts[d]);
    access_add_overlap(nest->arena, pairs, a, &second);
}

static void add_domains(struct nest *nest, polyhedron *pairs, const variable_list *shared,
                        const struct piece *a, const struct piece *b)
{
    polyhedron_add_all(nest->arena, pairs, &a->domain);
    vec_each (constraint, &b->domain)
        polyhedron_add(nest->arena, pairs, prime(nest, shared, *constraint));
    polyhedron_add_all(nest->arena, pairs, &nest->context);
}

bool accesses_may_meet(struct nest *nest, const variable_list *shared, const struct piece *a_piece,
                       const struct access *a, const struct piece *b_piece, const struct access *b)
{
    if (a->array != b->array)
        return false;
    struct arena_mark mark = arena_mark(nest->arena);
    polyhedron pairs = {0};
    add_meeting(nest, &pairs, shared, a, b);
    add_domains(nest, &pairs, shared, a_piece, b_piece);
    bool may_meet = !solver_is_empty(nest->solver, &pairs);
    arena_release(nest->arena, mark);
    return may_meet;
}

static int common_depth(const struct piece *a, const struct piece *b)
{
    return source_depth(source_common_loop(a->statement->loop, b->statement->loop));
}

/* Fills in the pairs of LINK; false if there are none. */
static bool find_pairs(struct nest *nest, struct link *link, int level)
{
    if (link->source_access->array != link->sink_access->array)
        return false;
    struct arena_mark mark = arena_mark(nest->arena);
    int depth = level ? level : common_depth(link->source, link->sink);
    for (int i = 0; i < depth; i++) {
        struct affine later =
            link_difference(nest, link, link->source->counters[i], link->sink->counters[i]);
        if (i + 1 == level)
            polyhedron_add(nest->arena, &link->pairs, affine_offset(later, -1));
        else
            polyhedron_add_equality(nest->arena, &link->pairs, later);
    }
    add_meeting(nest, &link->pairs, link->outer, link->source_access, link->sink_access);
    if (!polyhedron_is_plainly_empty(&link->pairs)) {
        add_domains(nest, &link->pairs, link->outer, link->source, link->sink);
        if (!solver_is_empty(nest->solver, &link->pairs))
            return true;
    }
    arena_release(nest->arena, mark);
    return false;
}

static struct link link_of(const struct piece *source, const struct piece *sink,
                           const struct dependence *dependence, const variable_list *outer)
{
    return (struct link){source,
                         sink,
                         &source->accesses[dependence->source_access],
                         &sink->accesses[dependence->sink_access],
                         outer,
                         {0}};
}

static bool is_first_of_its_kind(const struct piece *piece, int index)
{
    for (int i = 0; i < index; i++)
        if (piece->accesses[i].is_write == piece->accesses[index].is_write &&
            access_equal(&piece->accesses[i], &piece->accesses[index]))
            return false;
    return true;
}

static void add_dependences(struct nest *nest, const struct piece *source, const struct piece *sink,
                            struct dependence_list *list)
{
    const variable_list none = {0};
    int first_level = source->statement->number < sink->statement->number ? 0 : 1;
    for (int i = 0; i < piece_access_count(source); i++)
        for (int j = 0; j < piece_access_count(sink); j++) {
            const struct access *a = &source->accesses[i], *b = &sink->accesses[j];
            if (a->array != b->array || !(a->is_write || b->is_write) ||
                !is_first_of_its_kind(source, i) || !is_first_of_its_kind(sink, j) ||
                (source == sink && source->statement->reorderable && access_equal(a, b)))
                continue;
            for (int level = first_level; level <= common_depth(source, sink); level++) {
                struct dependence dependence = {i, j, level};
                struct link link = link_of(source, sink, &dependence, &none);
                if (find_pairs(nest, &link, level))
                    vec_push(nest->arena, list, dependence);
            }
        }
}

const struct dependence_list *dependences_between(const struct nest *nest,
                                                  const struct statement *source,
                                                  const struct statement *sink)
{
    static const struct dependence_list none = {0};
    if (source->number < 0 || sink->number < 0)
        return &none;
    return &nest->dependences[source->number * nest->statements.count + sink->number];
}

void dependences_compute(struct nest *nest, const node_list *source)
{
    leaf_list leaves = schedule_leaves(nest, source);
    nest->dependences =
        arena_array(nest->arena, struct dependence_list, leaves.count * leaves.count);
    struct dependence_list *list = nest->dependences;
    vec_each (a, &leaves)
        vec_each (b, &leaves) {
            if (!solver_failed(nest->solver))
                add_dependences(nest, a->piece, b->piece, list);
            list++;
        }
}

link_list links_within(struct nest *nest, const struct scope *scope, const node_list *nodes)
{
    leaf_list leaves = schedule_leaves(nest, nodes);
    const variable_list *outer = arena_copy(nest->arena, &scope->outer, sizeof scope->outer);
    link_list links = {0};
    vec_each (a, &leaves)
        vec_each (b, &leaves)
            vec_each (dependence,
                      dependences_between(nest, a->piece->statement, b->piece->statement)) {
                struct link link = link_of(a->piece, b->piece, dependence, outer);
                if (!solver_failed(nest->solver) && find_pairs(nest, &link, dependence->level))
                    vec_push(nest->arena, &links, link);
            }
    return links;
}

link_list links_in_node(struct nest *nest, const struct scope *scope, struct node *node)
{
    return links_within(nest, scope, &(node_list){&node, 1, 1});
}

struct affine link_difference(struct nest *nest, const struct link *link, struct affine at_source,
                              struct affine at_sink)
{
    return affine_subtract(prime(nest, link->outer, at_sink), at_source);
}

struct affine link_distance(struct nest *nest, const struct link *link, int variable)
{
    return link_difference(nest, link, affine_variable(variable), affine_variable(variable));
}

/* The value of DIFFERENCE, if two constraints of PAIRS fix it. */
static bool fixed_value(const polyhedron *pairs, struct affine difference, int64_t *value)
{
    struct affine opposite = affine_scale(difference, -1);
    const struct affine *lower = NULL, *upper = NULL;
    vec_each (constraint, pairs) {
        lower = affine_parallel(constraint, &difference) ? constraint : lower;
        upper = affine_parallel(constraint, &opposite) ? constraint : upper;
    }
    *value = difference.constant - (lower ? lower->constant : 0);
    return affine_is_constant(&difference) ||
           (lower && upper && lower->constant == -upper->constant);
}

bool link_minimum(struct nest *nest, const struct link *link, struct affine difference,
                  int64_t *minimum)
{
    return fixed_value(&link->pairs, difference, minimum) ||
           solver_minimum(nest->solver, &link->pairs, difference, minimum);
}

/* PAIRS is known not to be empty. */
static bool is_ever(struct nest *nest, const polyhedron *pairs, struct affine non_negative)
{
    int64_t value = 0;
    if (fixed_value(pairs, non_negative, &value))
        return value >= 0;
    return !solver_implies(nest->solver, pairs, affine_complement(non_negative));
}

bool link_is_ever(struct nest *nest, const struct link *link, struct affine non_negative)
{
    return is_ever(nest, &link->pairs, non_negative);
}

bool link_crosses(struct nest *nest, const struct link *link, int variable)
{
    struct affine distance = link_distance(nest, link, variable);
    return link_is_ever(nest, link, affine_offset(distance, -1)) ||
           link_is_ever(nest, link, affine_complement(distance));
}

bool accesses_meet_across(struct nest *nest, const variable_list *shared, int variable,
                          const struct piece *a_piece, const struct access *a,
                          const struct piece *b_piece, const struct access *b)
{
    if (a->array != b->array)
        return false;
    struct arena_mark mark = arena_mark(nest->arena);
    struct link link = {a_piece, b_piece, a, b, shared, {0}};
    add_meeting(nest, &link.pairs, shared, a, b);
    add_domains(nest, &link.pairs, shared, a_piece, b_piece);
    bool crosses =
        link_crosses(nest, &link, variable) && !solver_is_empty(nest->solver, &link.pairs);
    arena_release(nest->arena, mark);
    return crosses;
}

/* The pairs of one link that the loops so far have not put in order. */
struct walk {
    const struct link *link;
    const struct leaf *source, *sink;
    int level;
    polyhedron pairs;
    enum { SAME_COPY, LATER_LANE, LATER_COPY } jammed;
};

static bool stays_in_order(struct nest *nest, struct walk walk);

static bool stays_in_order_within(struct nest *nest, struct walk walk, struct affine distance,
                                  int64_t least, int64_t most)
{
    int64_t value = 0;
    walk.level++;
    if (fixed_value(&walk.pairs, distance, &value))
        return value < least || value > most || stays_in_order(nest, walk);
    struct arena_mark mark = arena_mark(nest->arena);
    walk.pairs = polyhedron_with(nest->arena, &walk.pairs, affine_offset(distance, -least));
    polyhedron_add(nest->arena, &walk.pairs, affine_offset(affine_scale(distance, -1), most));
    bool in_order = solver_is_empty(nest->solver, &walk.pairs) || stays_in_order(nest, walk);
    arena_release(nest->arena, mark);
    return in_order;
}

/* A jammed loop runs each statement for all its copies before the next, so nearby iterations are
   ordered by what is inside.  Copies of one statement run in order; lanes load before they store.
 */
static bool stays_in_order(struct nest *nest, struct walk walk)
{
    if (walk.level == walk.source->depth || walk.level == walk.sink->depth ||
        walk.source->loops[walk.level] != walk.sink->loops[walk.level]) {
        if (walk.source != walk.sink)
            return walk.source < walk.sink;
        return walk.jammed == LATER_COPY || !walk.link->source_access->is_write;
    }
    const struct node *loop = walk.source->loops[walk.level];
    struct affine distance = link_distance(nest, walk.link, loop->variable);
    if (is_ever(nest, &walk.pairs, affine_complement(distance)) ||
        !stays_in_order_within(nest, walk, distance, 0, 0))
        return false;
    if (walk.jammed != LATER_COPY)
        walk.jammed = loop->jam.lanes > 1 ? LATER_LANE : LATER_COPY;
    return !node_is_jammed(loop) ||
           stays_in_order_within(nest, walk, distance, 1, jam_factor(&loop->jam) - 1);
}

const struct link *links_violated(struct nest *nest, link_list *links, const node_list *nodes)
{
    leaf_list leaves = schedule_leaves(nest, nodes);
    vec_each (link, links) {
        struct walk walk = {link,
                            leaf_of_piece(&leaves, link->source),
                            leaf_of_piece(&leaves, link->sink),
                            0,
                            link->pairs,
                            SAME_COPY};
        if (stays_in_order(nest, walk))
            continue;
        struct link violated = *link;
        *link = links->items[0];
        links->items[0] = violated;
        return links->items;
    }
    return NULL;
}

const char *link_describe(struct nest *nest, const struct link *link)
{
    const struct array *array = link->source_access->array;
    if (array->kind == ARRAY_ERRNO)
        return "calls that may set errno must keep their order; try -fno-math-errno";
    if (array->kind == ARRAY_SCALAR)
        return arena_format(nest->arena, "'%s' carries a value from one iteration to the next%s",
                            array->name,
                            ir_type_kind(array->type) == IR_REAL && link->source == link->sink
                                ? "; -fassociative-math lets a sum be reordered"
                                : "");
    return arena_format(
        nest->arena, "%s must be %s before %s is %s", print_access(nest, link->source_access),
        link->source_access->is_write ? "written" : "read", print_access(nest, link->sink_access),
        link->sink_access->is_write ? "written" : "read");
}
