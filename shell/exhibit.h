/* A counterexample, a search's path or a search's graph, as numbered states made of plain text.
 * The states are worked out one at a time, so a large graph is never held as text. */
#ifndef SHELL_EXHIBIT_H
#define SHELL_EXHIBIT_H

#include "parser/printer.h"
#include "shell/command.h"

typedef enum ExhibitKind { EXHIBIT_COUNTEREXAMPLE, EXHIBIT_PATH, EXHIBIT_GRAPH } ExhibitKind;

typedef struct Exhibit {
    ExhibitKind kind;
    const Signature *signature;
    PrintOptions print_options;
    size_t count;
    size_t shown; /* the first states; at first all of them */

    const Counterexample *counterexample;
    const char *formula;
    VECTOR(const char *) propositions;

    Search *search;
    Path path;
} Exhibit;

/* Each reports that there is nothing to show, and then returns false. */
bool exhibit_counterexample(Exhibit *exhibit, Command *command);
bool exhibit_graph(Exhibit *exhibit, Command *command);
bool exhibit_path(Exhibit *exhibit, Command *command, size_t state);

typedef struct ExhibitState {
    size_t number; /* a search's number for the state, or a counterexample's for the step */
    const char *term;
    const char *change; /* from the state before; NULL for the first, and in a graph */
    VECTOR(const char *) holds;
    ArcVector arcs; /* targets are numbers; the arc of a deadlock has no rules */
} ExhibitState;

/* In `arena`. It collects. */
ExhibitState exhibit_state(const Exhibit *exhibit, Arena *arena, size_t index);

/* How the step with index `to` of a counterexample or path differs from the one with `from`. */
const char *exhibit_change(const Exhibit *exhibit, Arena *arena, size_t from, size_t to);

/* The rule's label, `unlabeled (line 7)`, or for NULL `deadlock`. */
const char *exhibit_rule_name(Arena *arena, const Statement *rule);

/* The line on which the rule was written, or 0. */
size_t exhibit_rule_line(const Statement *rule);

#endif
