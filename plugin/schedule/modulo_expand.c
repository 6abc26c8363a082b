/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lam's modulo variable expansion.  A value that lives longer than the initiation interval would be
   overwritten by the next iteration's, so the kernel is repeated, and each copy writes registers of
   its own.  The allocator folds those that never overlap. */
#include "demand.h"
#include "modulo.h"
#include "weft/integers.h"

/* Instructions from the start of an iteration's first stage to this one of its operations. */
static int position_of(const struct modulo_loop *loop, const struct modulo_kernel *kernel,
                       int operation)
{
    return modulo_stage(kernel, operation) * loop->operations.count + kernel->rank[operation];
}

static bool is_renamed(const struct modulo_variable *variable)
{
    return !variable->keeps_name && variable->last_writer != MODULO_NONE;
}

/* Instructions from WRITER to the last reader of what it leaves in REG. */
static int lifetime(const struct modulo_loop *loop, const struct modulo_kernel *kernel, int writer,
                    rtl_value reg)
{
    int longest = 0;
    for (int reader = 0; reader < loop->operations.count; reader++) {
        const struct modulo_operation *operation = &loop->operations.items[reader];
        for (int i = 0; i < operation->effects.mentions.count; i++) {
            struct modulo_source source = operation->sources[i];
            if (source.operation != writer || operation->effects.mentions.items[i].reg != reg)
                continue;
            int length = position_of(loop, kernel, reader) - position_of(loop, kernel, writer) +
                         source.distance * loop->operations.count;
            longest = int_max(longest, length);
        }
    }
    return longest;
}

/* How often the kernel is repeated, so that no value outlives its name. */
static int count_copies(const struct modulo_loop *loop, const struct modulo_kernel *kernel)
{
    int count = loop->operations.count, copies = 1;
    for (int writer = 0; writer < count; writer++)
        vec_each (mention, &loop->operations.items[writer].effects.mentions) {
            int needed = (lifetime(loop, kernel, writer, mention->reg) + count - 1) / count;
            if (is_renamed(modulo_variable(loop, mention->reg)) && needed > copies)
                copies = needed;
        }
    return copies;
}

static int width_in_class(const struct modulo_variable *variable, int register_class)
{
    rtl_value reg = variable->value;
    bool is_pseudo = rtl_operator_of(reg) == RTL_REGISTER && rtl_is_pseudo(reg);
    return is_pseudo && rtl_class_of(reg) == register_class ? rtl_width_of(reg) : 0;
}

/* The most registers of a class that are live at any point of the kernel. */
static int peak_demand(const struct modulo_loop *loop, const struct modulo_kernel *kernel,
                       int register_class)
{
    int count = loop->operations.count, peak = 0;
    int *live = arena_array(loop->arena, int, count);
    for (int writer = 0; writer < count; writer++)
        vec_each (mention, &loop->operations.items[writer].effects.mentions) {
            const struct modulo_variable *variable = modulo_variable(loop, mention->reg);
            int width = is_renamed(variable) ? width_in_class(variable, register_class) : 0;
            for (int age = width ? lifetime(loop, kernel, writer, mention->reg) : 0; age > 0; age--)
                live[(kernel->rank[writer] + age) % count] += width;
        }
    for (int i = 0; i < count; i++)
        peak = int_max(peak, live[i]);
    vec_each (variable, &loop->variables)
        if ((*variable)->is_read && !is_renamed(*variable))
            peak += width_in_class(*variable, register_class);
    return peak;
}

bool modulo_fits_registers(const struct modulo_loop *loop, const struct modulo_kernel *kernel)
{
    for (int i = 0; i < rtl_class_count(); i++)
        if (peak_demand(loop, kernel, i) > demand_limit(loop->context, i))
            return false;
    return true;
}

struct expansion {
    const struct modulo_loop *loop;
    const struct modulo_kernel *kernel;
    int copies;
    rtl_value *names; /* by writer, variable and iteration */
};

/* The register in which WRITER leaves the value of VARIABLE in ITERATION, which may be -1. */
static rtl_value name_of(const struct expansion *expansion, const struct modulo_variable *variable,
                         int writer, int iteration)
{
    if (!is_renamed(variable))
        return variable->value;
    int value = writer * expansion->loop->variables.count + variable->number;
    int copy = iteration + 1;
    while (copy >= expansion->copies)
        copy -= expansion->copies;
    rtl_value *name = &expansion->names[value * expansion->copies + copy];
    if (!*name)
        *name = rtl_new_register(variable->value);
    return *name;
}

static rtl_insn instance_of(const struct expansion *expansion, int index, int iteration)
{
    const struct modulo_loop *loop = expansion->loop;
    const struct modulo_operation *operation = &loop->operations.items[index];
    int count = operation->effects.mentions.count;
    struct rtl_renaming *renamings = arena_array(loop->arena, struct rtl_renaming, count);
    for (int i = 0; i < count; i++) {
        const struct rtl_mention *mention = &operation->effects.mentions.items[i];
        const struct modulo_variable *variable = modulo_variable(loop, mention->reg);
        struct modulo_source source = operation->sources[i];
        renamings[i] = (struct rtl_renaming){mention->reg, mention->reg, mention->reg};
        if (mention->reads)
            renamings[i].when_read =
                name_of(expansion, variable, source.operation, iteration - source.distance);
        if (mention->writes)
            renamings[i].when_written = name_of(expansion, variable, index, iteration);
    }
    return rtl_copy_renamed(operation->insn, renamings, count);
}

/* In step N, iteration N runs its first stage and the earlier ones their later stages.  The code is
   made for one run of the kernel; since names repeat, it is right for any number. */
static bool expand_step(const struct expansion *expansion, int step, int iterations,
                        rtl_insn_list *insns)
{
    for (int rank = 0; rank < expansion->loop->operations.count; rank++) {
        int index = expansion->kernel->order[rank];
        int iteration = step - modulo_stage(expansion->kernel, index);
        if (iteration < 0 || iteration >= iterations)
            continue;
        vec_push(expansion->loop->arena, insns, instance_of(expansion, index, iteration));
        if (!vec_last(insns))
            return false;
    }
    return true;
}

bool modulo_expand(const struct modulo_loop *loop, const struct modulo_kernel *kernel,
                   struct modulo_code *code)
{
    *code = (struct modulo_code){.stages = kernel->stages, .copies = count_copies(loop, kernel)};
    int name_count = loop->operations.count * loop->variables.count * code->copies;
    struct expansion expansion = {loop, kernel, code->copies,
                                  arena_array(loop->arena, rtl_value, name_count)};
    int filling = code->stages - 1, iterations = filling + code->copies;
    for (int step = 0; step < iterations + filling; step++) {
        rtl_insn_list *part = step < filling      ? &code->prologue
                              : step < iterations ? &code->kernel
                                                  : &code->epilogue;
        if (!expand_step(&expansion, step, iterations, part))
            return false;
    }
    vec_each (entry, &loop->variables) {
        const struct modulo_variable *variable = *entry;
        if (!is_renamed(variable) || !rtl_is_live_in(modulo_header(loop), variable->value))
            continue;
        struct modulo_handover handover = {.reg = variable->value};
        handover.before = name_of(&expansion, variable, variable->last_writer, -1);
        handover.after = name_of(&expansion, variable, variable->last_writer, iterations - 1);
        vec_push(loop->arena, &code->handovers, handover);
    }
    return true;
}
