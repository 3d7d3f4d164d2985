/* `show counterexample .` prints one step a line: the rule that led to it, what that changed, and
 * the propositions that hold. */
#include "shell/command_explore.h"
#include "shell/export.h"

#include <string.h>

enum { WIDEST_RULE_COLUMN = 24 };

typedef struct Listing {
    Output *output;
    const Exhibit *exhibit;
    int number_width;
    int rule_width;
} Listing;

static void write_line(const Listing *listing, const char *line)
{
    output_verbatim(listing->output, line, strlen(line));
    output_verbatim(listing->output, "\n", 1);
}

static int rule_column_width(Arena *arena, const Counterexample *counterexample)
{
    size_t width = strlen("initial");
    Table measured = {0};
    for (size_t i = 0; i < counterexample->steps.count; i++) {
        const Statement *rule = counterexample->steps.items[i].rule;
        if (table_get(&measured, (uintptr_t)rule + 1) == NULL) {
            size_t length = strlen(exhibit_rule_name(arena, rule));
            width = length > width && length <= WIDEST_RULE_COLUMN ? length : width;
            table_put(arena, &measured, (uintptr_t)rule + 1, counterexample);
        }
    }
    return (int)width;
}

/* The step after the last is the loop's first again. */
static void write_step(const Listing *listing, Arena *arena, size_t position)
{
    const Exhibit *exhibit = listing->exhibit;
    const Counterexample *counterexample = exhibit->counterexample;
    size_t step = position < exhibit->count ? position : counterexample->loop_start;
    ExhibitState state = exhibit_state(exhibit, arena, step);
    const char *rule = "initial";
    const char *change = state.term;
    if (position > 0) {
        rule = exhibit_rule_name(arena, counterexample->steps.items[position - 1].rule);
        change =
            step == position ? state.change : exhibit_change(exhibit, arena, position - 1, step);
    }
    Text line = {.arena = arena};
    text_format(&line, "  %*zu  %-*s  %s", listing->number_width, step, listing->rule_width, rule,
                change);
    for (size_t i = 0; i < state.holds.count; i++) {
        text_format(&line, "%s%s", i == 0 ? "  holds: " : ", ", state.holds.items[i]);
    }
    if (position == counterexample->violation) {
        text_append(&line, "  <-- the formula fails here");
    }
    if (position == counterexample->loop_start) {
        text_append(&line, "  <-- the loop starts here");
    } else if (position == exhibit->count) {
        text_append(&line, "  <-- and so on for ever");
    }
    write_line(listing, text_string(&line));
}

void command_show_counterexample(Command *command)
{
    Exhibit exhibit;
    if (!command_expect_end(command) || !exhibit_counterexample(&exhibit, command)) {
        return;
    }
    const Counterexample *counterexample = exhibit.counterexample;
    Listing listing = {command->output, &exhibit, snprintf(NULL, 0, "%zu", exhibit.count - 1),
                       rule_column_width(command->arena, counterexample)};
    write_line(&listing, arena_format(command->arena, "counterexample to %s", exhibit.formula));
    for (size_t position = 0; position <= exhibit.count; position++) {
        Arena *arena = scratch_open(command->context);
        write_step(&listing, arena, position);
        scratch_close(arena);
    }
    if (counterexample->violation != SIZE_MAX && !counterexample->shortest) {
        write_line(&listing, "The formula may fail sooner on another path: there were too many "
                             "states to be sure.");
    }
    if (output_json(command->output) != NULL) {
        export_json_member(output_json(command->output), "trace", &exhibit);
    }
}
