/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the program around a kernel: its declarations, the function that passes a call's sizes and
   arrays to it, and the table of calls. */
#include "kernel.h"

#include <stdio.h>

#define TEXT(...) arena_format(kernel->arena, __VA_ARGS__)

/* Four texts that grow together, as each input of the kernel is given a home. */
struct interface {
    const struct kernel *kernel;
    const char *globals, *parameters, *preparation, *arguments;
};

static void add_parameter(struct interface *interface, const char *declaration, const char *value)
{
    const struct kernel *kernel = interface->kernel;
    bool is_first = !*interface->parameters;
    interface->parameters =
        TEXT("%s%s%s", interface->parameters, is_first ? "" : ",\n       ", declaration);
    interface->arguments =
        TEXT("%s%s%s", interface->arguments, is_first ? "" : ",\n           ", value);
}

static void declare(struct interface *interface, const char *declaration)
{
    const struct kernel *kernel = interface->kernel;
    interface->globals = TEXT("%s%s;\n", interface->globals, declaration);
}

static void prepare(struct interface *interface, const char *statement)
{
    const struct kernel *kernel = interface->kernel;
    interface->preparation = TEXT("%s    %s;\n", interface->preparation, statement);
}

static void add_sizes(struct interface *interface)
{
    const struct kernel *kernel = interface->kernel;
    const char *members = "";
    for (int i = 0; i < SIZES; i++) {
        char name = VARIABLE_NAMES[COUNTERS + i];
        const char *declaration =
            TEXT("%s %c", type_name(kernel->variable_type[COUNTERS + i]), name);
        const char *value = TEXT("call->size[%d]", i);
        members = TEXT("%s %s;", members, declaration);
        if (kernel->size_home == SIZES_IN_PARAMETERS) {
            add_parameter(interface, declaration, value);
        } else if (kernel->size_home == SIZES_CONSTANT) {
            declare(interface, TEXT("enum { %c = %ld }", name, kernel->calls[0].call.size[i]));
        } else if (kernel->size_home == SIZES_IN_GLOBALS) {
            declare(interface, declaration);
            prepare(interface, TEXT("%c = %s", name, value));
        } else {
            prepare(interface, TEXT("the_sizes.%c = %s", name, value));
        }
    }
    if (kernel->size_home == SIZES_IN_STRUCT) {
        declare(interface, TEXT("struct sizes {%s } the_sizes", members));
        add_parameter(interface, "const struct sizes *sizes", "&the_sizes");
    }
}

static void add_invariants(struct interface *interface)
{
    const struct kernel *kernel = interface->kernel;
    bool real = type_is_real(kernel->scalar_type);
    add_parameter(interface, TEXT("%s x", type_name(kernel->scalar_type)), real ? "0.93" : "3");
    add_parameter(interface, TEXT("%s y", type_name(kernel->scalar_type)),
                  real ? "call->factor * 0.51" : "call->factor");
}

static void declare_tuples(struct interface *interface)
{
    const struct kernel *kernel = interface->kernel;
    bool declared[F64 + 1] = {false};
    for (int i = 0; i < kernel->array_count; i++) {
        const struct array *array = &kernel->arrays[i];
        if (array->members == 1 || declared[array->type])
            continue;
        declared[array->type] = true;
        declare(interface, TEXT("%s { %s a, b%s; }", element_type_name(kernel, array),
                                type_name(array->type), array->members == 3 ? ", c" : ""));
    }
}

static const char *dimensions(const struct kernel *kernel, const struct array *array, int first)
{
    const char *text = "";
    for (int i = first; i < array->rank; i++)
        text = TEXT("%s[%s]", text, extent_text(kernel, array, i));
    return text;
}

/* Extents have the type of the size n. */
static const char *extent_type(const struct kernel *kernel)
{
    return type_name(kernel->variable_type[COUNTERS]);
}

static void add_matrix(struct interface *interface, const struct array *array)
{
    const struct kernel *kernel = interface->kernel;
    const char *name = array->name;
    declare(interface, TEXT("struct %s { %s *data; %s extent1, extent2, extent3; } the_%s", name,
                            element_type_name(kernel, array), extent_type(kernel), name));
    prepare(interface, TEXT("the_%s.data = arrays[%d]", name, array->number));
    for (int i = 1; i < array->rank; i++)
        prepare(interface,
                TEXT("the_%s.extent%d = call->array[%d].extent[%d]", name, i, array->number, i));
    add_parameter(interface, TEXT("struct %s *%s", name, name), TEXT("&the_%s", name));
}

static void add_extents(struct interface *interface, const struct array *array)
{
    const struct kernel *kernel = interface->kernel;
    for (int i = 1; i < array->rank; i++)
        if (array->extent_is_passed[i])
            add_parameter(interface,
                          TEXT("%s %s", extent_type(kernel), extent_text(kernel, array, i)),
                          TEXT("call->array[%d].extent[%d]", array->number, i));
}

static void add_array(struct interface *interface, const struct array *array)
{
    const struct kernel *kernel = interface->kernel;
    const char *type = element_type_name(kernel, array);
    const char *value = TEXT("arrays[%d]", array->number);
    const char *pointer = TEXT("*%s%s", kernel->restricted ? "restrict " : "", array->name);
    switch (array->layout) {
    case LAYOUT_FLAT:
    case LAYOUT_RUNNING:
        add_extents(interface, array);
        add_parameter(interface, TEXT("%s%s %s", array->written ? "" : "const ", type, pointer),
                      value);
        break;
    case LAYOUT_VLA:
    case LAYOUT_FIXED:
        add_extents(interface, array);
        add_parameter(interface, TEXT("%s (%s)%s", type, pointer, dimensions(kernel, array, 1)),
                      value);
        break;
    case LAYOUT_POINTER:
        add_extents(interface, array);
        declare(interface, TEXT("%s *%s", type, array->name));
        prepare(interface, TEXT("%s = %s", array->name, value));
        break;
    case LAYOUT_MATRIX:
        add_matrix(interface, array);
        break;
    case LAYOUT_GLOBAL:
        declare(interface, TEXT("%s %s%s", type, array->name, dimensions(kernel, array, 0)));
        break;
    case LAYOUT_ROWS:
        add_parameter(interface, TEXT("%s *%s", type, pointer), value);
        break;
    case LAYOUT_LOCAL:
        break;
    }
}

static void add_stray_pointer(struct interface *interface)
{
    const struct kernel *kernel = interface->kernel;
    const char *type = extent_type(kernel);
    const char *victim = kernel->size_home == SIZES_IN_STRUCT ? "the_sizes.n" : "n";
    if (kernel->moved_array) {
        type = TEXT("%s *", element_type_name(kernel, kernel->moved_array));
        victim = kernel->moved_array->name;
        add_parameter(interface, TEXT("%smoved", type), TEXT("%s + 1", victim));
    }
    declare(interface, TEXT("%s bystander", type));
    add_parameter(interface, TEXT("%s *stray", type),
                  TEXT("call->overwrites ? &%s : &bystander", victim));
}

static void print_locals(const struct kernel *kernel)
{
    for (int i = 0; i < COUNTERS; i++)
        printf("%s %s %c = 0;", i ? "" : "   ", type_name(kernel->variable_type[i]),
               VARIABLE_NAMES[i]);
    printf("\n    %s s = x, r = y;\n", type_name(kernel->scalar_type));
    for (int i = 0; i < kernel->array_count; i++) {
        const struct array *array = &kernel->arrays[i];
        if (array->layout == LAYOUT_RUNNING)
            printf("    %s %s_next = 0;\n", extent_type(kernel), array->name);
        else if (array->layout == LAYOUT_LOCAL)
            printf("    %s %s%s%s;\n", type_name(array->type), array->name,
                   dimensions(kernel, array, 0), array->needs_clearing ? " = {0}" : "");
    }
}

static void print_live_values(const struct kernel *kernel)
{
    for (int i = 0; i < COUNTERS; i++)
        if (kernel->counter_is_live[i])
            printf("    keep_integer(%c);\n", VARIABLE_NAMES[i]);
    for (int i = 0; i < ASSIGNED_SCALARS; i++)
        if (kernel->scalar_is_live[i])
            printf("    keep_%s(%c);\n", type_is_real(kernel->scalar_type) ? "real" : "integer",
                   SCALAR_NAMES[i]);
}

static void print_functions(const struct kernel *kernel)
{
    struct interface interface = {kernel, "volatile unsigned ticks;\n", "", "", ""};
    declare_tuples(&interface);
    add_sizes(&interface);
    add_invariants(&interface);
    for (int i = 0; i < kernel->array_count; i++)
        add_array(&interface, &kernel->arrays[i]);
    if (kernel->has_overwrite)
        add_stray_pointer(&interface);
    printf("%s\n__attribute__((noipa)) void\nkernel(%s)\n{\n", interface.globals,
           interface.parameters);
    print_locals(kernel);
    print_statements(kernel, kernel->body, 1);
    print_live_values(kernel);
    printf("}\n\nstatic void enter(const struct call *call, void *const *arrays)\n{\n"
           "    ticks = 0;\n%s    kernel(%s);\n    keep_integer(ticks);\n}\n\n",
           interface.preparation, interface.arguments);
}

static void print_array_facts(const struct kernel *kernel)
{
    puts("static const struct array_facts facts[] = {");
    for (int i = 0; i < kernel->array_count; i++) {
        const struct array *array = &kernel->arrays[i];
        const char *name = array->name;
        printf("    {%d, %d, %d, %s}, /* array%d is %s */\n", (int)array->type, array->members,
               array->layout == LAYOUT_ROWS,
               array->layout == LAYOUT_GLOBAL ? TEXT("%s, sizeof %s", name, name) : "0, 0", i,
               name);
    }
    puts("};\n");
}

static void print_call(const struct kernel *kernel, int number)
{
    const struct call *call = &kernel->calls[number].call;
    printf("    [%d] = {{%ld, %ld, %ld, %ld}, %d, %d, {", number, call->size[0], call->size[1],
           call->size[2], call->size[3], call->factor, call->overwrites);
    for (int i = 0; i < kernel->array_count; i++) {
        const struct placement *place = &call->array[i];
        printf("{%ld, %ld, %d, %ld, %d, %d, {0, %ld, %ld, %ld}, %d, %d}, ", place->first,
               place->end, place->host, place->shift, place->at_end, place->read_only,
               place->extent[1], place->extent[2], place->extent[3], place->rows,
               (int)place->row_order);
    }
    puts("}},");
}

void print_program(const struct kernel *kernel)
{
    puts("#include <math.h>\n\n#include \"runtime.h\"\n");
    print_functions(kernel);
    print_array_facts(kernel);
    puts("static const struct call calls[] = {");
    for (int i = 0; i < kernel->call_count; i++)
        print_call(kernel, i);
    printf("};\n\nint main(int argc, char **argv)\n{\n"
           "    static const struct program program = {enter, calls, %d, facts, %d, %d};\n"
           "    return run_program(&program, argc, argv);\n}\n",
           kernel->call_count, kernel->array_count, kernel->signed_arithmetic);
}
