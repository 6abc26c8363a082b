/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/induction.h: the analysis as text. */
#include "induction_model.h"

#include <inttypes.h>

/* Shared nodes are printed each time, so what lies deeper is left out. */
enum { SHOWN_LEVELS = 4 };

static const char *const spellings[] = {
    [IR_UNKNOWN] = "opaque",
#define OPERATION(id, code, spelling) [IR_##id] = (spelling),
#include "weft/operations.def"
#undef OPERATION
};

static const char *const roles[] = {
    [DAG_INVARIANT] = "invariant",   [DAG_INDUCTION] = "basic induction variable",
    [DAG_DELAYED] = "delayed value", [DAG_REDUCTION] = "reduction",
    [DAG_RECURRENCE] = "recurrence",
};

static const char *text_of(struct induction *induction, dag_ref node, int levels);

static const char *list_sons(struct induction *induction, dag_ref node, const char *separator,
                             int levels)
{
    const char *text = "";
    for (int i = 0; i < node->count; i++) {
        const char *son = text_of(induction, node->sons[i].node, levels - 1);
        if (node->sons[i].factor != 1)
            son = arena_format(induction->arena, "%" PRId64 " * %s",
                               dag_signed(node->bits, node->sons[i].factor), son);
        text = arena_format(induction->arena, "%s%s%s", text, i > 0 ? separator : "", son);
    }
    return text;
}

static const char *text_of_sum(struct induction *induction, dag_ref node, int levels)
{
    const char *terms = list_sons(induction, node, " + ", levels);
    if (node->count > 0 && node->constant == 0)
        return terms;
    return arena_format(induction->arena, "%s%s%" PRId64, terms, node->count > 0 ? " + " : "",
                        dag_signed(node->bits, node->constant));
}

static const char *text_of(struct induction *induction, dag_ref node, int levels)
{
    struct arena *arena = induction->arena;
    const struct signature *label = node->label;
    if (levels <= 0 && node->count > 0)
        return "...";
    switch (node->kind) {
    case DAG_SYMBOL:
        return ir_value_text(arena, (ir_value)node->label);
    case DAG_ENTRY:
        return ir_value_text(arena, ir_stmt_result(induction->variables.items[node->index].phi));
    case DAG_SUM:
        return text_of_sum(induction, node, levels);
    case DAG_PRODUCT:
        return list_sons(induction, node, " * ", levels);
    case DAG_OPERATION:
        return arena_format(arena, "%s(%s)", spellings[label->operation],
                            list_sons(induction, node, ", ", levels));
    case DAG_CHOICE:
        return arena_format(arena, "(%s)", list_sons(induction, node, " | ", levels));
    default:
        return "unknown";
    }
}

static void dump_variable(struct induction *induction, int index, FILE *file)
{
    struct loop_variable variable = induction->variables.items[index];
    ir_value name = ir_stmt_result(variable.phi);
    if (variable.bits == induction_width(name))
        fprintf(file, "  %s: %s, becomes %s\n", ir_value_text(induction->arena, name),
                roles[induction_role(induction, index)],
                text_of(induction, induction->closed.body.values[index], SHOWN_LEVELS));
}

static void dump_name(struct induction *induction, ir_value name, FILE *file)
{
    struct dag_progression progression;
    if (!induction_progression(induction, name, &progression))
        return;
    fprintf(file, "  %s %s %s", ir_value_text(induction->arena, name),
            progression.step ? "starts at" : "is always",
            text_of(induction, progression.start, SHOWN_LEVELS));
    if (progression.step)
        fprintf(file, ", steps by %s", text_of(induction, progression.step, SHOWN_LEVELS));
    fputc('\n', file);
}

void induction_dump(struct induction *induction, FILE *file)
{
    if (!file)
        return;
    fprintf(file, "partition of the loop at line %d:\n",
            ir_location_line(ir_loop_location(induction->loop)));
    for (int i = 0; i < induction->variables.count; i++)
        dump_variable(induction, i, file);
    vec_each (name, &induction->names)
        dump_name(induction, *name, file);
}
