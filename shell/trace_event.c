/* The observer of evaluation. It writes Maude's trace and the `print` attributes, and passes
 * events on to the compact trace and the profile. */
#include "parser/literal_text.h"
#include "shell/result.h"
#include "shell/tracer.h"

#include <inttypes.h>

#define HEADING "*********** "

typedef struct Report {
    Tracer *tracer;
    Interpreter *interpreter;
    Output *output;
    const Engine *engine;
    const Signature *signature;
    const Event *event;
} Report;

static const char *const type_names[] = {[STATEMENT_MEMBERSHIP] = "membership axiom",
                                         [STATEMENT_EQUATION] = "equation",
                                         [STATEMENT_RULE] = "rule"};

static StatementType type_of(const Report *report)
{
    const Event *event = report->event;
    if (event->statement != NULL) {
        return event->statement->type;
    }
    return trace_is_builtin_rule(term_symbol(report->signature, event->subject))
               ? STATEMENT_RULE
               : STATEMENT_EQUATION;
}

static bool is_selected(const Tracer *tracer, const Name *name)
{
    return name != NULL && table_get(&tracer->selected, (uintptr_t)name) != NULL;
}

/* For a step or the start of a trial. */
static bool is_shown(const Report *report)
{
    static const TraceOption by_type[] = {[STATEMENT_MEMBERSHIP] = TRACE_MEMBERSHIPS,
                                          [STATEMENT_EQUATION] = TRACE_EQUATIONS,
                                          [STATEMENT_RULE] = TRACE_RULES};
    const Tracer *tracer = report->tracer;
    const Event *event = report->event;
    if (!tracer_has(tracer, TRACE_ON) || !tracer_has(tracer, by_type[type_of(report)]) ||
        (tracer->is_excluded && report->engine == tracer->engine) ||
        (event->type == EVENT_BUILTIN && !tracer_has(tracer, TRACE_BUILTIN)) ||
        (tracer->fragments.count > 0 && !tracer_has(tracer, TRACE_CONDITION))) {
        return false;
    }
    Term subject = event->subject != TERM_NONE ? event->subject : event->statement->left;
    return !tracer_has(tracer, TRACE_SELECT) ||
           is_selected(tracer, term_symbol(report->signature, subject)->name) ||
           (event->statement != NULL && is_selected(tracer, event->statement->label));
}

static void write_term_line(const Report *report, const char *prefix, Term term)
{
    output_string(report->output, prefix);
    result_write_term(report->interpreter, report->signature, term);
    output_string(report->output, "\n");
}

static void write_whole(const Report *report, const char *prefix, Term part)
{
    if (tracer_has(report->tracer, TRACE_WHOLE)) {
        write_term_line(report, prefix, trace_whole_term(report->tracer, report->signature, part));
    }
}

static void write_bindings(const Report *report)
{
    if (tracer_has(report->tracer, TRACE_SUBSTITUTION)) {
        result_write_bindings(report->interpreter, report->signature,
                              &report->event->statement->variables, report->event->bindings);
    }
}

static void write_statement(const Report *report)
{
    result_write_statement(report->interpreter, report->signature, report->event->statement);
    output_string(report->output, "\n");
    write_bindings(report);
}

/* Says what takes the step. */
static void write_cause(const Report *report)
{
    const Event *event = report->event;
    const char *type = type_names[type_of(report)];
    const char *symbol = term_symbol(report->signature, event->subject)->name->text;
    if (tracer_has(report->tracer, TRACE_BODY)) {
        output_format(report->output, HEADING "%s\n", type);
    }
    if (event->type == EVENT_BUILTIN) {
        output_format(report->output, "(built-in %s for symbol %s)\n", type, symbol);
    } else if (event->type == EVENT_MEMO) {
        output_format(report->output, "(memo table lookup for symbol %s)\n", symbol);
    } else if (tracer_has(report->tracer, TRACE_BODY)) {
        write_statement(report);
    } else if (event->statement->label != NULL) {
        output_format(report->output, "%s\n", event->statement->label->text);
    } else {
        output_format(report->output, "(unlabeled %s)\n", type);
    }
}

static void write_step(const Report *report)
{
    const Event *event = report->event;
    bool shows_terms = tracer_has(report->tracer, TRACE_REWRITE);
    write_cause(report);
    if (type_of(report) == STATEMENT_MEMBERSHIP) {
        write_whole(report, "Whole: ", event->subject);
        if (shows_terms) {
            output_format(report->output,
                          "%s: ", term_sort(report->signature, event->subject)->name->text);
            result_write_term(report->interpreter, report->signature, event->subject);
            output_format(report->output, " becomes %s\n", event->statement->sort->name->text);
        }
        return;
    }
    write_whole(report, "Old: ", event->subject);
    if (shows_terms) {
        write_term_line(report, "", event->subject);
        write_term_line(report, "--->\n", event->result);
    }
    write_whole(report, "New: ", event->result);
}

static void run_print_attribute(const Report *report)
{
    const Statement *statement = report->event->statement;
    Text text = {.arena = scratch_open(report->interpreter->context)};
    for (size_t i = 0; i < statement->print.count; i++) {
        const PrintItem *item = &statement->print.items[i];
        if (item->string != NULL) {
            string_token_read(&text, item->string->text, item->string->length);
            continue;
        }
        int slot = variables_find(&statement->variables, item->variable);
        Term value = slot >= 0 ? report->event->bindings[slot] : TERM_NONE;
        result_append_term(report->interpreter, &text, report->signature,
                           value != TERM_NONE ? value : item->variable);
    }
    text_append(&text, tracer_has(report->tracer, TRACE_PRINT_NEWLINE) ? "\n" : "");
    if (report->interpreter->options.print_to_messages) {
        output_message(report->output, text_string(&text), text.length);
    } else {
        output_write(report->output, text_string(&text), text.length);
        output_flush(report->output);
    }
    scratch_close(text.arena);
}

static void observe_step(const Report *report)
{
    const Statement *statement = report->event->statement;
    report->tracer->steps_by_type[type_of(report)]++;
    if (statement != NULL && (statement->flags & STATEMENT_PRINT) != 0 &&
        tracer_has(report->tracer, TRACE_PRINT)) {
        run_print_attribute(report);
    }
    if (!is_shown(report)) {
        return;
    }
    if (tracer_has(report->tracer, TRACE_COMPACT)) {
        trace_write_compact(report->tracer, report->signature, report->event);
    } else {
        write_step(report);
    }
}

static void begin_trial(const Report *report)
{
    Tracer *tracer = report->tracer;
    Trial trial = {report->event->statement, 0};
    if (is_shown(report) && !tracer_has(tracer, TRACE_COMPACT)) {
        trial.number = ++tracer->trial_count;
        output_format(report->output, HEADING "trial #%" PRIu64 "\n", trial.number);
        write_statement(report);
    }
    VECTOR_PUSH(report->interpreter->arena, &tracer->trials, trial);
}

/* The number of the trial that the event belongs to. There is one open trial for each open
 * fragment, and one more unless a search has come back for another solution. */
static uint64_t current_trial(const Report *report)
{
    Tracer *tracer = report->tracer;
    const Statement *statement = report->event->statement;
    if (tracer->trials.count <= tracer->fragments.count) {
        bool resumed = tracer->finished_trial.statement == statement;
        VECTOR_PUSH(report->interpreter->arena, &tracer->trials,
                    (Trial){statement, resumed ? tracer->finished_trial.number : 0});
    }
    return tracer->trials.items[tracer->trials.count - 1].number;
}

static void end_trial(const Report *report)
{
    uint64_t number = current_trial(report);
    if (number != 0) {
        output_format(report->output, HEADING "%s #%" PRIu64 "\n",
                      report->event->success ? "success" : "failure", number);
    }
    report->tracer->finished_trial = report->tracer->trials.items[--report->tracer->trials.count];
}

static void write_fragment(const Report *report, const char *state)
{
    static const char *const signs[] = {[FRAGMENT_EQUALITY] = " = ",
                                        [FRAGMENT_SORT] = " : ",
                                        [FRAGMENT_MATCH] = " := ",
                                        [FRAGMENT_REWRITE] = " => "};
    const Fragment *fragment = &report->event->statement->condition.items[report->event->fragment];
    output_format(report->output, HEADING "%s condition fragment\n", state);
    result_write_term(report->interpreter, report->signature, fragment->left);
    if (fragment->type == FRAGMENT_SORT) {
        output_format(report->output, "%s%s\n", signs[FRAGMENT_SORT], fragment->sort->name->text);
    } else {
        write_term_line(report, signs[fragment->type], fragment->right);
    }
}

static void begin_fragment(const Report *report)
{
    if (current_trial(report) != 0) {
        write_fragment(report, report->event->first_attempt ? "solving" : "re-solving");
    }
    VECTOR_PUSH(report->interpreter->arena, &report->tracer->fragments,
                report->interpreter->runtime->enclosure);
}

static void end_fragment(const Report *report)
{
    report->tracer->fragments.count -= report->tracer->fragments.count > 0;
    if (current_trial(report) == 0) {
        return;
    }
    write_fragment(report, report->event->success ? "success for" : "failure for");
    if (report->event->success) {
        write_bindings(report);
    }
}

void tracer_observe(void *data, Engine *engine, const Event *event)
{
    Tracer *tracer = data;
    Report report = {.tracer = tracer,
                     .interpreter = tracer->interpreter,
                     .output = &tracer->interpreter->output,
                     .engine = engine,
                     .signature = engine_signature(engine),
                     .event = event};
    if (tracer_has(tracer, TRACE_PROFILE) && engine == tracer->engine) {
        profile_record(tracer, event);
    }
    switch (event->type) {
    case EVENT_TRIAL:
        begin_trial(&report);
        break;
    case EVENT_TRIAL_END:
        end_trial(&report);
        break;
    case EVENT_FRAGMENT:
        begin_fragment(&report);
        break;
    case EVENT_FRAGMENT_END:
        end_fragment(&report);
        break;
    default:
        observe_step(&report);
        break;
    }
}
