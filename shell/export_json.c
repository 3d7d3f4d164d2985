/* An exhibit as one JSON object. */
#include "shell/export.h"

typedef struct Writer {
    Json *json;
    FILE *file; /* or NULL to leave the text where it is */
    bool is_for_page;
} Writer;

static void flush_line(Writer *writer)
{
    Text *text = &writer->json->text;
    if (writer->file == NULL) {
        return;
    }
    size_t start = 0;
    for (size_t i = 0; writer->is_for_page && i < text->length; i++) {
        if (text->bytes[i] == '<') {
            fwrite(text->bytes + start, 1, i - start, writer->file);
            fputs("\\u003c", writer->file);
            start = i + 1;
        }
    }
    fwrite(text->bytes + start, 1, text->length - start, writer->file);
    fputc('\n', writer->file);
    text->length = 0;
}

static void write_strings(Json *json, const char *key, const char *const *strings, size_t count)
{
    json_begin_array(json, key);
    for (size_t i = 0; i < count; i++) {
        json_string(json, NULL, strings[i]);
    }
    json_end_array(json);
}

static void write_arc(Json *json, const Arc *arc)
{
    json_begin_object(json, NULL);
    json_integer(json, "target", arc->target);
    json_begin_array(json, "rules");
    for (size_t i = 0; i < arc->rules.count; i++) {
        const Statement *rule = arc->rules.items[i];
        json_begin_object(json, NULL);
        json_string(json, "label", rule->label != NULL ? rule->label->text : NULL);
        json_integer(json, "line", exhibit_rule_line(rule));
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static void write_state(Json *json, const Exhibit *exhibit, const ExhibitState *state)
{
    json_begin_object(json, NULL);
    json_integer(json, "number", state->number);
    json_string(json, "term", state->term);
    if (exhibit->kind != EXHIBIT_GRAPH) {
        json_string(json, "change", state->change);
    }
    if (exhibit->kind == EXHIBIT_COUNTEREXAMPLE) {
        write_strings(json, "holds", state->holds.items, state->holds.count);
    }
    json_begin_array(json, "arcs");
    for (size_t i = 0; i < state->arcs.count; i++) {
        write_arc(json, &state->arcs.items[i]);
    }
    json_end_array(json);
    json_end_object(json);
}

static void write_exhibit(Writer *writer, const char *key, const Exhibit *exhibit)
{
    static const char *const kinds[] = {"counterexample", "path", "graph"};
    const Counterexample *counterexample = exhibit->counterexample;
    Json *json = writer->json;
    json_begin_object(json, key);
    json_string(json, "kind", kinds[exhibit->kind]);
    json_integer(json, "state_count", exhibit->count);
    json_boolean(json, "truncated", exhibit->shown < exhibit->count);
    if (counterexample != NULL) {
        json_string(json, "formula", exhibit->formula);
        write_strings(json, "propositions", exhibit->propositions.items,
                      exhibit->propositions.count);
        json_integer(json, "loop_start", counterexample->loop_start);
        if (counterexample->violation != SIZE_MAX) {
            json_integer(json, "violation", counterexample->violation);
            json_boolean(json, "shortest", counterexample->shortest);
        }
    }
    json_begin_array(json, "states");
    for (size_t i = 0; i < exhibit->shown && (writer->file == NULL || !ferror(writer->file)); i++) {
        flush_line(writer);
        Arena *arena = scratch_open(json->text.arena->context);
        ExhibitState state = exhibit_state(exhibit, arena, i);
        write_state(json, exhibit, &state);
        scratch_close(arena);
    }
    json_end_array(json);
    json_end_object(json);
    flush_line(writer);
}

static void write_file(Context *context, const Exhibit *exhibit, FILE *file, bool is_for_page)
{
    Json json = {.text = {.arena = scratch_open(context)}};
    write_exhibit(&(Writer){&json, file, is_for_page}, NULL, exhibit);
    scratch_close(json.text.arena);
}

void export_json(Context *context, const Exhibit *exhibit, FILE *file)
{
    write_file(context, exhibit, file, false);
}

void export_json_for_page(Context *context, const Exhibit *exhibit, FILE *file)
{
    write_file(context, exhibit, file, true);
}

void export_json_member(Json *json, const char *key, const Exhibit *exhibit)
{
    write_exhibit(&(Writer){.json = json}, key, exhibit);
}
