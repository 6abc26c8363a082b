/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Procedure cloning, for the constants that matter to loops.

       axpy(n, a, x, 1, y, 1);              axpy.clone.0(n, a, x, 1, y, 1);
                                            ... in which y[i * incy] has become y[i]

   Constants go down the call graph through jump functions (constants.h).  A call gets a copy of its
   callee only for those that reach an interest (interests.h) there or further down.  Calls that
   agree in them share the copy.  The callee's body must be the one that runs, so an interposable
   function is never copied. */
#include "interests.h"
#include "summary.h"
#include "targets.h"
#include "weft/jumps.h"

/* Bodies that are read for one call, which bounds a search through a dense call graph. */
enum { MAX_VISITS = 32 };

struct copy {
    ir_function original, function;
    struct constants constants;
};

struct cloner {
    struct program program; /* first, for the walk's callbacks */
    struct pointer_map masks;
    VEC(struct copy) copies;
    ir_function_list edited; /* the functions that are entered, outermost first */
    int depth, visits_left;
};

/* The constants that a call gains from, and one of the reasons. */
struct gain {
    uint64_t parameters;
    const char *reason;
};

static uint64_t mask_of(struct cloner *cloner, ir_function function);

static uint64_t parameters_behind(const struct survey *survey, ir_stmt call, uint64_t arguments)
{
    uint64_t parameters = 0;
    for (int i = 0; i < ir_call_argument_count(call) && i < MAX_SURVEYED_PARAMETERS; i++)
        if (arguments >> i & 1)
            parameters |= survey_origin(survey, ir_call_argument(call, i)).parameters;
    return parameters;
}

static uint64_t compute_mask(struct cloner *cloner, ir_function function)
{
    struct program *program = &cloner->program;
    ir_arc_list arcs = ir_part_arcs(program->arena, function);
    bool leads_to_loops = ir_part_has_loops(function);
    vec_each (arc, &arcs)
        leads_to_loops |= arc->callee && mask_of(cloner, arc->callee);
    if (!leads_to_loops || program_is_forced(program))
        return leads_to_loops ? UINT64_MAX : 0;
    struct ir_visit visit = ir_peek(function);
    struct survey survey = survey_values(program->arena);
    interest_list interests = interests_find(program, function, &survey);
    uint64_t mask = 0;
    vec_each (interest, &interests)
        mask |= interest->parameters;
    vec_each (arc, &arcs)
        if (arc->callee && arc->call)
            mask |= parameters_behind(&survey, arc->call, mask_of(cloner, arc->callee));
    ir_unpeek(visit);
    return mask;
}

/* The parameters of FUNCTION that may matter. */
static uint64_t mask_of(struct cloner *cloner, ir_function function)
{
    struct program *program = &cloner->program;
    uint64_t *mask = pointer_map_get(&cloner->masks, ir_function_key(function));
    if (mask || !ir_function_has_body(function) || cloner->depth >= MAX_VISITS)
        return mask ? *mask : 0;
    mask = arena_new(program->arena, uint64_t);
    pointer_map_put(program->arena, &cloner->masks, ir_function_key(function), mask);
    cloner->depth++;
    *mask = compute_mask(cloner, function);
    cloner->depth--;
    return *mask;
}

static struct constants arguments_of(struct cloner *cloner, const struct activation *caller,
                                     ir_stmt call, ir_function callee)
{
    uint64_t wanted = mask_of(cloner, callee);
    for (int i = 0; i < ir_call_argument_count(call) && i < MAX_SURVEYED_PARAMETERS; i++)
        if (ir_function_ignores_argument(callee, i))
            wanted &= ~(UINT64_C(1) << i);
    return constant_arguments(caller, call, wanted);
}

static void add_gain(struct gain *gain, uint64_t parameters, const char *reason)
{
    if (parameters && reason)
        *gain = (struct gain){gain->parameters | parameters, gain->reason ? gain->reason : reason};
}

/* A part that GCC inlines gets its constants anyway: unless IS_COPIED, only its calls count. */
static struct gain gain_of(struct cloner *cloner, ir_function part, const struct constants *given,
                           bool is_copied)
{
    struct program *program = &cloner->program;
    struct gain gain = {0};
    is_copied |= ir_part_owner(part) == part;
    if (!given->known || cloner->visits_left-- <= 0)
        return gain;
    if (is_copied && program_is_forced(program))
        return (struct gain){given->known, "constant arguments"};
    struct ir_visit visit = ir_peek(part);
    struct activation activation = {program, part, given};
    struct survey survey = survey_values(program->arena);
    interest_list interests =
        is_copied ? interests_find(program, part, &survey) : (interest_list){0};
    vec_each (interest, &interests)
        if (interest->parameters & given->known)
            add_gain(&gain, interest->parameters, interest_gain(&activation, interest));
    ir_arc_list arcs = ir_part_arcs(program->arena, part);
    vec_each (arc, &arcs) {
        if (!arc->callee || !arc->call || !mask_of(cloner, arc->callee) ||
            ir_clone_obstacle(arc->callee) != IR_NO_OBSTACLE)
            continue;
        struct constants passed = arguments_of(cloner, &activation, arc->call, arc->callee);
        struct gain inner = gain_of(cloner, arc->callee, &passed, is_copied);
        add_gain(&gain, parameters_behind(&survey, arc->call, inner.parameters), inner.reason);
    }
    ir_unpeek(visit);
    gain.parameters &= given->known;
    return gain;
}

static bool can_copy(struct program *program, ir_function callee, ir_location where)
{
    if (ir_part_owner(callee) != callee)
        return true;
    enum ir_obstacle obstacle = ir_clone_obstacle(callee);
    if (obstacle != IR_NO_OBSTACLE)
        return program_missed(program, where, "no copy is made for the constants, because %s",
                              program_describe_obstacle(program, callee, obstacle));
    int size = summary_of_function(program, callee)->size;
    if (size > program_param(program, PARAM_MAX_CALLEE_SIZE))
        return program_missed(program, where, "'%s' is too large to copy; raise max-callee-size",
                              ir_function_name(program->arena, callee));
    return pass_enabled_in(program->context, callee, PASS_CLONE) &&
           program_affords(program, where, size);
}

/* Gives CONSTANTS those of CALL, in PART, that a copy of the callee is to be made for.  Returns the
   reason, or null. */
static const char *judge_call(struct cloner *cloner, ir_function part, ir_stmt call,
                              struct constants *constants)
{
    struct program *program = &cloner->program;
    ir_function callee = ir_call_callee(part, call);
    if (!callee || !mask_of(cloner, callee) || ir_block_frequency(ir_stmt_block(call)) == 0)
        return NULL;
    *constants = arguments_of(cloner, &(struct activation){program, part, &(struct constants){0}},
                              call, callee);
    cloner->visits_left = MAX_VISITS;
    struct gain gain = gain_of(cloner, callee, constants, false);
    constants->known = gain.parameters;
    return gain.parameters && can_copy(program, callee, ir_stmt_location(call)) ? gain.reason
                                                                                : NULL;
}

static bool suits_arc(struct program *program, const struct ir_arc *arc)
{
    return arc->callee && mask_of((struct cloner *)program, arc->callee);
}

static bool finds_work(struct program *program, ir_function part)
{
    ir_arc_list arcs = ir_part_arcs(program->arena, part);
    struct constants constants;
    vec_each (arc, &arcs)
        if (arc->callee && arc->call &&
            judge_call((struct cloner *)program, part, arc->call, &constants))
            return true;
    return false;
}

static bool constants_match(const struct constants *a, const struct constants *b)
{
    for (int i = 0; i < MAX_SURVEYED_PARAMETERS && a->known == b->known; i++)
        if (a->known >> i & 1 && !ir_values_match(a->values[i], b->values[i]))
            return false;
    return a->known == b->known;
}

static bool rewrite(struct program *program);

/* Returns how the parameters read, such as "n = 4, step = 1". */
static const char *substitute(struct program *program, const struct constants *constants)
{
    ir_value_list parameters = ir_function_parameters(program->arena);
    ir_function_list targets = {0};
    const char *text = NULL;
    for (int i = 0; i < parameters.count && i < MAX_SURVEYED_PARAMETERS; i++) {
        ir_value name = parameters.items[i], value = constants->values[i];
        if (!(constants->known >> i & 1) || !name || !ir_can_replace(name, value))
            continue;
        text = arena_format(program->arena, "%s%s%s = %s", text ? text : "", text ? ", " : "",
                            ir_value_name(name) ? ir_value_name(name) : "an argument",
                            ir_value_text(program->arena, value));
        if (ir_value_function(value))
            vec_push(program->arena, &targets, ir_value_function(value));
        ir_replace_uses(name, value);
    }
    ir_finish_edits();
    targets_inline(program, &targets);
    return text ? text : "its arguments";
}

static ir_function make_copy(struct cloner *cloner, ir_function callee, struct constants constants,
                             ir_location where, const char *reason)
{
    struct program *program = &cloner->program;
    pass_add_growth(program->context, summary_of_function(program, callee)->size);
    ir_function copy = ir_clone_function(callee, "clone");
    vec_push(program->arena, &cloner->copies, ((struct copy){callee, copy, constants}));
    ir_function caller = program_enter(program, copy);
    program_optimized(program, where, "copied '%s' for %s, which gives its loops %s",
                      ir_function_name(program->arena, callee), substitute(program, &constants),
                      reason);
    rewrite(program);
    program_leave(program, caller, true);
    return copy;
}

/* Null if the budget allows no more. */
static ir_function copy_for(struct cloner *cloner, ir_stmt call, struct constants constants,
                            const char *reason)
{
    struct program *program = &cloner->program;
    ir_function callee = ir_call_callee(program->owner, call);
    ir_location where = ir_stmt_location(call);
    const char *name = ir_function_name(program->arena, callee);
    long count = 0;
    vec_each (copy, &cloner->copies) {
        if (copy->original == callee && constants_match(&copy->constants, &constants)) {
            program_optimized(program, where, "called the copy of '%s' for these constants", name);
            return copy->function;
        }
        count += copy->original == callee;
    }
    if (count >= program_param(program, PARAM_MAX_CLONES))
        program_missed(program, where, "'%s' has been copied enough; raise max-clones", name);
    else if (!program_lists(&cloner->edited, callee) &&
             cloner->edited.count <= program_param(program, PARAM_MAX_CALL_DEPTH))
        return make_copy(cloner, callee, constants, where, reason);
    return NULL;
}

static bool rewrite(struct program *program)
{
    struct cloner *cloner = (struct cloner *)program;
    ir_block_list blocks = ir_function_blocks(program->arena);
    bool changed = false;
    vec_push(program->arena, &cloner->edited, program->owner);
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            struct constants constants;
            const char *reason = ir_stmt_kind(stmt) == IR_STMT_CALL
                                     ? judge_call(cloner, program->owner, stmt, &constants)
                                     : NULL;
            if (!reason || !ir_call_fits(stmt, ir_call_callee(program->owner, stmt)) ||
                !pass_claim_rewrite(program->context))
                continue;
            ir_function copy = copy_for(cloner, stmt, constants, reason);
            if (copy)
                ir_set_callee(stmt, copy);
            changed |= copy != NULL;
        }
    cloner->edited.count--;
    return changed;
}

bool clone_run(struct pass_context *context)
{
    struct cloner cloner = {.program = program_begin(context, PASS_CLONE)};
    return program_walk_unit(&cloner.program,
                             &(struct program_walk){suits_arc, finds_work, rewrite});
}
