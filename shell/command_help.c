/* `help`, and `help COMMAND`. */
#include "shell/commands.h"

#include <string.h>

typedef struct Topic {
    const char *words; /* that ask for it, each between spaces */
    const char *usage;
    const char *summary;
    const char *details;
} Topic;

static const Topic topics[] = {
    {" reduce red ", "reduce TERM .", "simplify a term with the equations",
     "  reduce in NAT : 6 * 7 .\n"
     "Every command that takes a term accepts 'in MODULE :', which also selects that module.\n"
     "With 'load model-checker', 'reduce modelCheck(STATE, FORMULA) .' checks an LTL formula.\n"},
    {" rewrite rew frewrite frew erewrite erew ", "rewrite [N] TERM .",
     "apply the rules, at most N times",
     "'frewrite [N, G]' visits every position in turn, for G steps each.\n"
     "'erewrite [N, G]' also delivers messages to their objects in turn.\n"},
    {" search ", "search [N, D] TERM =>* PATTERN .", "find N states, at most D steps away",
     "  search [1] initial =>* < X:Nat > such that X:Nat > 3 .\n"
     "The arrows: =>1 one step, =>+ one or more, =>* any number, =>! to a final state,\n"
     "=># to a state with several successors. Then 'show path STATE .' gives the steps,\n"
     "and 'show search graph .' all that was explored.\n"},
    {" match xmatch ", "match [N] PATTERN <=? TERM .", "list the ways a pattern matches",
     "'such that CONDITION' may follow. 'xmatch' also matches a part of a list or set.\n"},
    {" continue cont ", "continue N .", "go on with a rewrite, search or match", ""},
    {" parse ", "parse TERM .", "show how a term is read, and its sort",
     "After 'set print with parentheses on .' it shows the grouping too.\n"},
    {" explain ", "explain TERM .", "say why a term does not simplify further", ""},
    {" steps step ", "steps TERM .", "list the possible rule steps",
     "'step N .' takes one of them and lists the next; 'step back .' undoes it.\n"},
    {" define ", "define TERM .", "enter the meta-level modules that a term gives", ""},
    {" write ", "write TERM to \"FILE\" .", "write the string that a term gives",
     "Without a file it goes to standard output.\n"},
    {" select ", "select MODULE .", "choose the module for later commands", ""},
    {" show ", "show WHAT .", "print a module, a path or a counterexample",
     "  show module|all|sorts|ops|vars|mbs|eqs|rls|kinds|summary [MODULE] .\n"
     "  show modules .    show views .    show view NAME .\n"
     "  show path [labels|states] STATE .    show search graph .\n"
     "  show counterexample .    show profile .\n"},
    {" export ", "export WHAT to \"FILE\" .", "save a graph or trace as .dot, .json or .html",
     "WHAT is 'counterexample', 'search graph' or 'path STATE'.\n"},
    {" set trace print profile ", "set OPTION on .", "change a setting; 'off' likewise",
     "  set trace on .    set trace compact on .    set profile on .\n"
     "  set show timing|stats|command|advisories off .\n"
     "  set print mixfix|flat|format|number|rat off .    set print with parentheses on .\n"
     "  set print attribute on .    set include BOOL off .\n"},
    {" load sload in ", "load FILE", "run a file, or a part of the library",
     "'.maude' may be left out. The library's parts are model-checker, term-order, machine-int\n"
     "and pals. 'sload' skips a file that is already loaded; 'in' names each module it reads.\n"},
    {" cd pwd ls pushd popd ", "cd FOLDER", "change folder; also pwd and ls", ""},
    {" help ", "help COMMAND", "say more about a command", ""},
    {" quit q eof ", "quit", "leave; so does Ctrl-D", "'eof' ends only the current file.\n"},
};

enum { TOPIC_COUNT = sizeof topics / sizeof *topics };

static void write_line(Command *command, const char *line)
{
    output_verbatim(command->output, line, strlen(line));
}

static void write_summary(Command *command, const Topic *topic)
{
    write_line(command, arena_format(command->arena, "%-33s %s\n", topic->usage, topic->summary));
}

void command_help(Command *command)
{
    const char *line = command->syntax->line;
    const char *word = arena_string(command->arena, line, strcspn(line, " ."));
    if (*word == '\0') {
        for (size_t i = 0; i < TOPIC_COUNT; i++) {
            write_summary(command, &topics[i]);
        }
        write_line(command,
                   "\nType a module as 'fmod NAME is ... endfm' or 'mod NAME is ... endm'.\n"
                   "Tab completes a word, and Ctrl-C ends a command.\n");
        return;
    }
    const char *spaced = arena_format(command->arena, " %s ", word);
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        if (strstr(topics[i].words, spaced) != NULL) {
            write_summary(command, &topics[i]);
            write_line(command, topics[i].details);
            return;
        }
    }
    report_error(command->context, (Span){0}, "there is no help on '%s'; 'help' lists the commands",
                 word);
}
