/* An exhibit as a Graphviz digraph. Labels are quoted strings, in which nothing is markup. */
#include "shell/export.h"

enum { LINE_WIDTH = 48, LONGEST_TERM = 600 };

/* Breaks lines at spaces. Graphviz reads `&` as the start of an entity, even here. */
static void write_text(FILE *file, const char *text)
{
    size_t column = 0;
    for (size_t i = 0; text[i] != '\0'; i++, column++) {
        unsigned char byte = (unsigned char)text[i];
        bool starts_character = (byte & 0xC0) != 0x80;
        if (i >= LONGEST_TERM && starts_character) {
            fputs(" ... (cut short)", file);
            return;
        }
        if (column >= (byte == ' ' ? LINE_WIDTH : 2 * LINE_WIDTH) && starts_character) {
            fputs("\\n", file);
            column = 0;
        }
        if (byte == '&') {
            fputs("&amp;", file);
        } else if (byte == '"' || byte == '\\') {
            fprintf(file, "\\%c", byte);
        } else {
            fputc(byte < ' ' ? ' ' : byte, file);
        }
    }
}

static void write_heading(FILE *file, const Exhibit *exhibit)
{
    fputs("digraph states {\n"
          "  graph [fontname=\"Helvetica\", labelloc=t, label=\"",
          file);
    if (exhibit->formula != NULL) {
        fputs("counterexample to ", file);
        write_text(file, exhibit->formula);
    } else {
        fputs(exhibit->kind == EXHIBIT_PATH ? "search path" : "search graph", file);
    }
    if (exhibit->shown < exhibit->count) {
        fprintf(file, "\\nonly the first %zu of %zu states are drawn", exhibit->shown,
                exhibit->count);
    }
    fputs("\"];\n"
          "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=\"Courier\"];\n"
          "  edge [fontname=\"Helvetica\"];\n",
          file);
    if (exhibit->shown < exhibit->count) {
        fprintf(file, "  more [style=dashed, label=\"%zu more\"];\n",
                exhibit->count - exhibit->shown);
    }
}

static void write_node(FILE *file, const Exhibit *exhibit, const ExhibitState *state)
{
    const Counterexample *counterexample = exhibit->counterexample;
    fprintf(file, "  s%zu [label=\"%zu: ", state->number, state->number);
    write_text(file, state->term);
    for (size_t i = 0; i < state->holds.count; i++) {
        fputs(i == 0 ? "\\nholds: " : ", ", file);
        write_text(file, state->holds.items[i]);
    }
    fputs(state->number == 0 ? "\", penwidth=2" : "\"", file);
    if (counterexample != NULL && state->number == counterexample->violation) {
        fputs(", fillcolor=\"#ffd6d6\"", file);
    } else if (counterexample != NULL && state->number >= counterexample->loop_start) {
        fputs(", fillcolor=\"#fff3c4\"", file);
    }
    fputs("];\n", file);
}

static void write_arc(FILE *file, Arena *arena, size_t source, const Arc *arc, bool is_drawn)
{
    const char *target = is_drawn ? arena_format(arena, "s%zu", arc->target) : "more";
    fprintf(file, "  s%zu -> %s [label=\" ", source, target);
    write_text(file, exhibit_rule_name(arena, arc->rules.count > 0 ? arc->rules.items[0] : NULL));
    for (size_t i = 1; i < arc->rules.count; i++) {
        fputs(", ", file);
        write_text(file, exhibit_rule_name(arena, arc->rules.items[i]));
    }
    fputs("\"];\n", file);
}

void export_dot(Context *context, const Exhibit *exhibit, FILE *file)
{
    write_heading(file, exhibit);
    for (size_t i = 0; i < exhibit->shown && !ferror(file); i++) {
        Arena *arena = scratch_open(context);
        ExhibitState state = exhibit_state(exhibit, arena, i);
        write_node(file, exhibit, &state);
        for (size_t j = 0; j < state.arcs.count; j++) {
            const Arc *arc = &state.arcs.items[j];
            size_t index = exhibit->kind == EXHIBIT_PATH ? i + 1 : arc->target;
            write_arc(file, arena, state.number, arc, index < exhibit->shown);
        }
        scratch_close(arena);
    }
    fputs("}\n", file);
}
