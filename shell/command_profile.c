/* The profile: how often each statement matched and applied, and how its conditions fared. */
#include "shell/result.h"
#include "shell/tracer.h"

#include <inttypes.h>

typedef struct FragmentCounts {
    uint64_t first_tries;
    uint64_t retries;
    uint64_t successes;
    uint64_t failures;
} FragmentCounts;

/* Of a statement, or of an operator's built-in and memo steps. */
typedef struct Counts {
    uint64_t rewrites;
    uint64_t memo_rewrites;
    uint64_t matches; /* of a conditional statement's left side */
    FragmentCounts fragments[];
} Counts;

typedef struct Profile {
    Arena *arena;
    Table counts; /* by statement or symbol */
} Profile;

void profile_clear(Tracer *tracer)
{
    if (tracer->profile != NULL) {
        arena_free(tracer->profile->arena);
        tracer->profile = NULL;
    }
}

static Counts *counts_for(Tracer *tracer, const void *owner, size_t fragment_count)
{
    if (tracer->profile == NULL) {
        Arena *arena = scratch_open(tracer->interpreter->context);
        tracer->profile = arena_copy(arena, &(Profile){.arena = arena}, sizeof(Profile));
        scratch_keep(arena);
    }
    Profile *profile = tracer->profile;
    Counts *counts = table_get(&profile->counts, (uintptr_t)owner);
    if (counts == NULL) {
        counts = arena_allocate(profile->arena,
                                sizeof(Counts) + fragment_count * sizeof(FragmentCounts));
        table_put(profile->arena, &profile->counts, (uintptr_t)owner, counts);
    }
    return counts;
}

void profile_record(Tracer *tracer, const Event *event)
{
    const Statement *statement = event->statement;
    Counts *counts =
        statement != NULL
            ? counts_for(tracer, statement, statement->condition.count)
            : counts_for(tracer, term_symbol(engine_signature(tracer->engine), event->subject), 0);
    counts->rewrites += event->type == EVENT_APPLY || event->type == EVENT_BUILTIN;
    counts->memo_rewrites += event->type == EVENT_MEMO;
    counts->matches += event->type == EVENT_TRIAL;
    if (event->type == EVENT_FRAGMENT) {
        counts->fragments[event->fragment].first_tries += event->first_attempt;
        counts->fragments[event->fragment].retries += !event->first_attempt;
    } else if (event->type == EVENT_FRAGMENT_END) {
        counts->fragments[event->fragment].successes += event->success;
        counts->fragments[event->fragment].failures += !event->success;
    }
}

/* A line of the profile: it is about `statement`, or else about `symbol`. */
typedef struct Row {
    const Symbol *symbol;
    const Statement *statement;
    const Counts *counts;
} Row;

typedef VECTOR(Row) RowVector;

static RowVector collect_rows(Command *command, const Profile *profile)
{
    const Specification *specification = engine_specification(command->engine);
    const StatementVector *groups[] = {&specification->memberships, &specification->equations,
                                       &specification->rules};
    RowVector rows = {0};
    for (size_t i = 0; i < command->signature->symbols.count; i++) {
        const Symbol *symbol = command->signature->symbols.items[i];
        const Counts *counts = table_get(&profile->counts, (uintptr_t)symbol);
        if (counts != NULL) {
            VECTOR_PUSH(command->arena, &rows, (Row){symbol, NULL, counts});
        }
    }
    for (size_t group = 0; group < 3; group++) {
        for (size_t i = 0; i < groups[group]->count; i++) {
            const Statement *statement = groups[group]->items[i];
            const Counts *counts = table_get(&profile->counts, (uintptr_t)statement);
            if (counts != NULL) {
                VECTOR_PUSH(command->arena, &rows, (Row){NULL, statement, counts});
            }
        }
    }
    return rows;
}

static void write_share(Output *output, const char *title, uint64_t count, uint64_t total)
{
    output_format(output, "%srewrites: %" PRIu64 " (%g%%)", title, count,
                  total > 0 ? 100.0 * (double)count / (double)total : 0.0);
}

static void write_symbol_row(Output *output, const Row *row, uint64_t total)
{
    const Symbol *symbol = row->symbol;
    output_format(output, "op %s : ", symbol->name->text);
    for (size_t i = 0; i < symbol->arity; i++) {
        output_format(output, "%s ", kind_sort(symbol->domain[i])->name->text);
    }
    output_format(output, "-> %s .\n", kind_sort(symbol->range)->name->text);
    if (row->counts->rewrites > 0) {
        write_share(output, trace_is_builtin_rule(symbol) ? "built-in rl " : "built-in eq ",
                    row->counts->rewrites, total);
    }
    if (row->counts->memo_rewrites > 0) {
        write_share(output, row->counts->rewrites > 0 ? "\tmemo " : "memo ",
                    row->counts->memo_rewrites, total);
    }
    output_string(output, "\n\n");
}

static void write_statement_row(Command *command, const Row *row, uint64_t total)
{
    Output *output = command->output;
    size_t fragment_count = row->statement->condition.count;
    result_write_statement(command->interpreter, command->signature, row->statement);
    output_string(output, "\n");
    if (fragment_count > 0) {
        output_format(output, "lhs matches: %" PRIu64 "\t", row->counts->matches);
    }
    write_share(output, "", row->counts->rewrites, total);
    output_string(output, fragment_count > 0
                              ? "\nFragment\tInitial tries\tResolve tries\tSuccesses\tFailures\n"
                              : "\n");
    for (size_t i = 0; i < fragment_count; i++) {
        const FragmentCounts *counts = &row->counts->fragments[i];
        output_format(output, "%zu\t\t%" PRIu64 "\t\t%" PRIu64 "\t\t%" PRIu64 "\t\t%" PRIu64 "\n",
                      i + 1, counts->first_tries, counts->retries, counts->successes,
                      counts->failures);
    }
    output_string(output, "\n");
}

static void write_json_row(Command *command, Json *json, const Row *row)
{
    json_begin_object(json, NULL);
    json_integer(json, "rewrites", row->counts->rewrites + row->counts->memo_rewrites);
    if (row->statement == NULL) {
        json_string(json, "operator", row->symbol->name->text);
    } else {
        result_json_statement(command->interpreter, "statement", command->signature,
                              row->statement);
    }
    if (row->statement != NULL && row->statement->condition.count > 0) {
        json_integer(json, "matches", row->counts->matches);
        json_begin_array(json, "fragments");
        for (size_t i = 0; i < row->statement->condition.count; i++) {
            const FragmentCounts *counts = &row->counts->fragments[i];
            json_begin_object(json, NULL);
            json_integer(json, "tries", counts->first_tries);
            json_integer(json, "retries", counts->retries);
            json_integer(json, "successes", counts->successes);
            json_integer(json, "failures", counts->failures);
            json_end_object(json);
        }
        json_end_array(json);
    }
    json_end_object(json);
}

void command_show_profile(Command *command)
{
    if (!command_expect_end(command) || !command_use_module(command)) {
        return;
    }
    const Tracer *tracer = tracer_of(command->interpreter);
    if (tracer->profile == NULL && !tracer_has(tracer, TRACE_PROFILE)) {
        diagnostic_emit(command->context,
                        &(Diagnostic){.severity = SEVERITY_ADVICE,
                                      .message = "nothing has been counted",
                                      .help = "give 'set profile on .' before the command"});
    }
    RowVector rows =
        tracer->profile != NULL ? collect_rows(command, tracer->profile) : (RowVector){0};
    uint64_t total = 0;
    for (size_t i = 0; i < rows.count; i++) {
        total += rows.items[i].counts->rewrites + rows.items[i].counts->memo_rewrites;
    }
    for (size_t i = 0; i < rows.count; i++) {
        if (rows.items[i].statement == NULL) {
            write_symbol_row(command->output, &rows.items[i], total);
        } else {
            write_statement_row(command, &rows.items[i], total);
        }
    }
    Json *json = output_json(command->output);
    if (json != NULL) {
        json_begin_array(json, "profile");
        for (size_t i = 0; i < rows.count; i++) {
            write_json_row(command, json, &rows.items[i]);
        }
        json_end_array(json);
    }
}
