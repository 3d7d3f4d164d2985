/* Terms are printed as the `set print` commands say, but without colours or line breaks. */
#include "shell/exhibit.h"

#include "shell/change.h"

enum { LONGEST_FORMULA = 400 };

static const char *term_text(const Exhibit *exhibit, Arena *arena, Term term)
{
    Text text = {.arena = arena};
    print_term(&text, exhibit->signature, term, &exhibit->print_options);
    return text_string(&text);
}

static Exhibit exhibit_new(const Command *command, ExhibitKind kind, Engine *engine, size_t count)
{
    const PrintOptions *options = command->interpreter->print_options;
    unsigned left_out = PRINT_FORMAT | PRINT_COLOR | PRINT_ANSI | PRINT_GRAPH;
    return (Exhibit){
        .kind = kind,
        .signature = engine_signature(engine),
        .print_options = {.flags = options->flags & ~left_out, .concealed = options->concealed},
        .count = count,
        .shown = count};
}

bool exhibit_counterexample(Exhibit *exhibit, Command *command)
{
    const ModelChecker *checker = command->interpreter->checker;
    const Counterexample *counterexample = checker->counterexample;
    if (counterexample == NULL) {
        diagnostic_emit(
            command->context,
            &(Diagnostic){.message = "there is no counterexample",
                          .note = "one is kept until the next check, or until its module changes",
                          .help = "first reduce a `modelCheck(...)` whose formula does not hold"});
        return false;
    }
    *exhibit = exhibit_new(command, EXHIBIT_COUNTEREXAMPLE, counterexample->engine,
                           counterexample->steps.count);
    exhibit->counterexample = counterexample;
    exhibit->formula = print_term_briefly(command->arena, exhibit->signature,
                                          counterexample->formula, LONGEST_FORMULA);
    for (size_t i = 0; i < counterexample->propositions.count; i++) {
        const char *name =
            term_text(exhibit, command->arena, counterexample->propositions.items[i]);
        VECTOR_PUSH(command->arena, &exhibit->propositions, name);
    }
    return true;
}

bool exhibit_graph(Exhibit *exhibit, Command *command)
{
    const Continuation *last = &command->interpreter->continuation;
    if (last->search == NULL) {
        diagnostic_emit(command->context,
                        &(Diagnostic){.message = "there is no search to export",
                                      .help = "put this command right after a `search`"});
        return false;
    }
    *exhibit = exhibit_new(command, EXHIBIT_GRAPH, last->engine, search_state_count(last->search));
    exhibit->search = last->search;
    return true;
}

bool exhibit_path(Exhibit *exhibit, Command *command, size_t state)
{
    if (!exhibit_graph(exhibit, command)) {
        return false;
    }
    if (state >= exhibit->count) {
        report_error(command->context, (Span){0},
                     "there is no state %zu: the search has found states 0 to %zu", state,
                     exhibit->count - 1);
        return false;
    }
    exhibit->kind = EXHIBIT_PATH;
    exhibit->path = search_path(exhibit->search, command->arena, state);
    exhibit->shown = exhibit->count = exhibit->path.count;
    return true;
}

static Term term_at(const Exhibit *exhibit, size_t index)
{
    switch (exhibit->kind) {
    case EXHIBIT_COUNTEREXAMPLE:
        return exhibit->counterexample->steps.items[index].state;
    case EXHIBIT_PATH:
        return exhibit->path.items[index].term;
    default:
        return search_state_term(exhibit->search, index);
    }
}

const char *exhibit_change(const Exhibit *exhibit, Arena *arena, size_t from, size_t to)
{
    Text text = {.arena = arena};
    change_describe(&text, exhibit->signature, term_at(exhibit, from), term_at(exhibit, to),
                    &exhibit->print_options);
    return text_string(&text);
}

static void add_arc(Arena *arena, ExhibitState *state, size_t target, const Statement *rule)
{
    Arc arc = {.target = target};
    if (rule != NULL) {
        VECTOR_PUSH(arena, &arc.rules, rule);
    }
    VECTOR_PUSH(arena, &state->arcs, arc);
}

ExhibitState exhibit_state(const Exhibit *exhibit, Arena *arena, size_t index)
{
    const Counterexample *counterexample = exhibit->counterexample;
    ExhibitState state = {.number = index};
    bool is_last = index + 1 == exhibit->count;
    context_poll(arena->context);
    state.term = term_text(exhibit, arena, term_at(exhibit, index));
    if (exhibit->kind == EXHIBIT_GRAPH) {
        state.arcs = search_arcs(exhibit->search, arena, index);
        return state;
    }
    state.change = index > 0 ? exhibit_change(exhibit, arena, index - 1, index) : NULL;
    if (exhibit->kind == EXHIBIT_PATH) {
        const PathStep *step = &exhibit->path.items[index];
        state.number = step->state;
        if (!is_last) {
            add_arc(arena, &state, step[1].state, step[1].rule);
        }
        return state;
    }
    add_arc(arena, &state, is_last ? counterexample->loop_start : index + 1,
            counterexample->steps.items[index].rule);
    for (size_t i = 0; i < exhibit->propositions.count; i++) {
        if (counterexample_holds(counterexample, index, i)) {
            VECTOR_PUSH(arena, &state.holds, exhibit->propositions.items[i]);
        }
    }
    return state;
}

size_t exhibit_rule_line(const Statement *rule)
{
    const Span *span = &rule->span;
    return span->source != NULL ? source_position(span->source, span->offset).line : 0;
}

const char *exhibit_rule_name(Arena *arena, const Statement *rule)
{
    if (rule == NULL || rule->label != NULL) {
        return rule == NULL ? "deadlock" : rule->label->text;
    }
    size_t line = exhibit_rule_line(rule);
    return line > 0 ? arena_format(arena, "unlabeled (line %zu)", line) : "unlabeled";
}
