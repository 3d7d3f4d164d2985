/* Every command, by the words that it begins with. The longest phrase that fits is taken. */
#include "modules/show.h"
#include "parser/printer.h"
#include "parser/spelling.h"
#include "shell/command_explain.h"
#include "shell/command_explore.h"
#include "shell/commands.h"
#include "shell/trace.h"

#include <string.h>

typedef enum Checking {
    CHECK_RUN, /* under --check it still runs, or stops by itself once its terms are parsed */
    CHECK_SKIP
} Checking;

typedef struct Entry {
    const char *phrase;
    CommandFunction function;
    Checking checking;
    size_t option;
} Entry;

static const Entry entries[] = {
    {"reduce", command_reduce, CHECK_RUN, 0},
    {"sreduce", command_reduce, CHECK_RUN, 0},
    {"creduce", command_reduce, CHECK_RUN, 0},
    {"parse", command_parse, CHECK_RUN, 0},
    {"define", command_define, CHECK_RUN, 0},
    {"write", command_write, CHECK_RUN, 0},
    {"rewrite", command_rewrite, CHECK_RUN, 0},
    {"frewrite", command_frewrite, CHECK_RUN, 0},
    {"erewrite", command_erewrite, CHECK_RUN, 0},
    {"search", command_search, CHECK_RUN, 0},
    {"match", command_match, CHECK_RUN, false},
    {"xmatch", command_match, CHECK_RUN, true},
    {"continue", command_continue, CHECK_SKIP, 0},
    {"explain", command_explain, CHECK_RUN, 0},
    {"steps", command_steps, CHECK_RUN, 0},
    {"step", command_step, CHECK_SKIP, 0},
    {"select", command_select, CHECK_RUN, 0},

    {"show module", command_show_part, CHECK_SKIP, SHOW_MODULE},
    {"show desugared", command_show_part, CHECK_SKIP, SHOW_DESUGARED},
    {"show all", command_show_part, CHECK_SKIP, SHOW_ALL},
    {"show sorts", command_show_part, CHECK_SKIP, SHOW_SORTS},
    {"show ops", command_show_part, CHECK_SKIP, SHOW_OPERATORS},
    {"show vars", command_show_part, CHECK_SKIP, SHOW_VARIABLES},
    {"show mbs", command_show_part, CHECK_SKIP, SHOW_MEMBERSHIPS},
    {"show eqs", command_show_part, CHECK_SKIP, SHOW_EQUATIONS},
    {"show rls", command_show_part, CHECK_SKIP, SHOW_RULES},
    {"show kinds", command_show_part, CHECK_SKIP, SHOW_KINDS},
    {"show components", command_show_part, CHECK_SKIP, SHOW_KINDS},
    {"show summary", command_show_part, CHECK_SKIP, SHOW_SUMMARY},
    {"show view", command_show_view, CHECK_SKIP, 0},
    {"show processed view", command_show_view, CHECK_SKIP, 0},
    {"show modules", command_show_modules, CHECK_SKIP, 0},
    {"show views", command_show_views, CHECK_SKIP, 0},
    {"show path", command_show_path, CHECK_SKIP, PATH_WHOLE},
    {"show path labels", command_show_path, CHECK_SKIP, PATH_LABELS},
    {"show path states", command_show_path, CHECK_SKIP, PATH_STATES},
    {"show search graph", command_show_search_graph, CHECK_SKIP, 0},
    {"show counterexample", command_show_counterexample, CHECK_SKIP, 0},
    {"export", command_export, CHECK_RUN, 0},
    {"show profile", command_show_profile, CHECK_SKIP, 0},

    {"set show command", command_set_flag, CHECK_RUN, offsetof(Settings, show_command)},
    {"set show stats", command_set_flag, CHECK_RUN, offsetof(Settings, show_stats)},
    {"set show timing", command_set_flag, CHECK_RUN, offsetof(Settings, show_timing)},
    {"set show advisories", command_set_flag, CHECK_RUN, offsetof(Settings, show_advisories)},
    {"set show breakdown", command_set_breakdown, CHECK_RUN, 0},
    {"set show loop stats", command_set_nothing, CHECK_RUN, 0},
    {"set show loop timing", command_set_nothing, CHECK_RUN, 0},
    {"set show gc", command_set_nothing, CHECK_RUN, 0},
    {"set show resources", command_set_nothing, CHECK_RUN, 0},
    {"set verbose", command_set_flag, CHECK_RUN, offsetof(Settings, verbose)},
    {"set clear memo", command_set_flag, CHECK_RUN, offsetof(Settings, clear_memo)},
    {"set clear rules", command_set_flag, CHECK_RUN, offsetof(Settings, clear_rules)},
    {"set clear module caches", command_set_nothing, CHECK_RUN, 0},
    {"set clear profile", command_set_clear_profile, CHECK_RUN, 0},
    {"do clear memo", command_clear_memo, CHECK_SKIP, 0},

    {"set protect", command_set_import, CHECK_RUN, IMPORT_PROTECTING},
    {"set extend", command_set_import, CHECK_RUN, IMPORT_EXTENDING},
    {"set include", command_set_import, CHECK_RUN, IMPORT_INCLUDING},
    {"set generate-by", command_set_import, CHECK_RUN, IMPORT_GENERATED_BY},
    {"set oo include", command_set_object_include, CHECK_RUN, 0},
    {"set omod include", command_set_object_include, CHECK_RUN, 0},

    {"set print mixfix", command_set_print, CHECK_RUN, PRINT_MIXFIX},
    {"set print flat", command_set_print, CHECK_RUN, PRINT_FLAT},
    {"set print with parentheses", command_set_print, CHECK_RUN, PRINT_WITH_PARENS},
    {"set print with aliases", command_set_print, CHECK_RUN, PRINT_WITH_ALIASES},
    {"set print number", command_set_print, CHECK_RUN, PRINT_NUMBER},
    {"set print rat", command_set_print, CHECK_RUN, PRINT_RAT},
    {"set print format", command_set_print, CHECK_RUN, PRINT_FORMAT},
    {"set print color", command_set_print, CHECK_RUN, PRINT_COLOR},
    {"set print conceal", command_set_print, CHECK_RUN, PRINT_CONCEAL},
    {"set print graph", command_set_print, CHECK_RUN, PRINT_GRAPH},
    {"set print constants with sorts", command_set_print, CHECK_RUN, PRINT_WITH_SORTS},
    {"set print label attribute", command_set_print, CHECK_RUN, PRINT_LABEL_ATTRIBUTE},
    {"set print hooks", command_set_nothing, CHECK_RUN, 0},
    {"set print combine vars", command_set_nothing, CHECK_RUN, 0},
    {"set print latex", command_set_nothing, CHECK_RUN, 0},
    {"set print attribute", command_set_print_attribute, CHECK_SKIP, 0},
    {"print conceal", command_print_conceal, CHECK_RUN, true},
    {"print reveal", command_print_conceal, CHECK_RUN, false},

    {"set trace", command_set_trace, CHECK_SKIP, 0},
    {"set profile", command_set_profile, CHECK_SKIP, 0},
    {"trace", command_trace, CHECK_SKIP, 0},

    {"load", command_load, CHECK_RUN, 0},
    {"sload", command_sload, CHECK_RUN, 0},
    {"in", command_in, CHECK_RUN, 0},
    {"cd", command_cd, CHECK_RUN, 0},
    {"pushd", command_pushd, CHECK_RUN, 0},
    {"popd", command_popd, CHECK_RUN, 0},
    {"pwd", command_pwd, CHECK_SKIP, 0},
    {"ls", command_ls, CHECK_SKIP, 0},
    {"help", command_help, CHECK_SKIP, 0},
    {"eof", command_eof, CHECK_RUN, 0},
    {"quit", command_quit, CHECK_RUN, 0},
};

enum { ENTRY_COUNT = sizeof entries / sizeof *entries };

/* What Maude has and Maudlin leaves out. */
static const struct {
    const char *phrase;
    const char *feature;
} refusals[] = {
    {"srewrite", "the strategy language"},
    {"dsrewrite", "the strategy language"},
    {"show strats", "the strategy language"},
    {"show sds", "the strategy language"},
    {"unify", "unification"},
    {"variant", "computing with variants"},
    {"narrow", "narrowing"},
    {"show frontier", "narrowing"},
    {"show most", "narrowing"},
    {"check", "SMT solving"},
    {"smt-search", "SMT solving"},
    {"loop", "loop mode"},
    {"debug", "the debugger"},
    {"resume", "the debugger"},
    {"abort", "the debugger"},
    {"where", "the debugger"},
    {"break", "the debugger"},
    {"set break", "the debugger"},
};

/* Takes the phrase off the command's words, unless it does not fit. Its first word is the
 * command's name. */
static bool take_phrase(Command *command, const char *phrase)
{
    const char *name = command->syntax->name;
    size_t length = strlen(name);
    if (strncmp(phrase, name, length) != 0) {
        return false;
    }
    return phrase[length] == '\0' ||
           (phrase[length] == ' ' && command_take(command, phrase + length + 1));
}

static const Entry *find_entry(Command *command)
{
    const Entry *best = NULL;
    Bubble rest = command->words;
    for (size_t i = 0; i < ENTRY_COUNT; i++) {
        Command trial = *command;
        if (take_phrase(&trial, entries[i].phrase) &&
            (best == NULL || trial.words.count < rest.count)) {
            best = &entries[i];
            rest = trial.words;
        }
    }
    command->words = rest;
    return best;
}

static bool refuse(Command *command)
{
    if (take_phrase(command, "set break off")) {
        return true;
    }
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        if (take_phrase(command, refusals[i].phrase)) {
            const char *feature = refusals[i].feature;
            diagnostic_emit(
                command->context,
                &(Diagnostic){
                    .span = command->syntax->keyword.span,
                    .message = arena_format(command->arena, "%s is not supported", feature),
                    .help = strstr(feature, "debugger") == NULL
                                ? NULL
                                : "'set trace on .', 'steps TERM .' and 'explain TERM .' show "
                                  "what happens"});
            return true;
        }
    }
    return false;
}

StringVector command_next_words(Arena *arena, const char *phrase)
{
    StringVector words = {0};
    size_t length = strlen(phrase);
    for (size_t i = 0; i < ENTRY_COUNT; i++) {
        const char *candidate = entries[i].phrase;
        if (strncmp(candidate, phrase, length) == 0 && candidate[length] == ' ') {
            const char *word = candidate + length + 1;
            VECTOR_PUSH(arena, &words, arena_string(arena, word, strcspn(word, " ")));
        }
    }
    strings_sort(&words);
    return words;
}

/* Follows the words for as long as some phrase does, and reports the first that goes astray. */
static void report_unknown_phrase(Command *command)
{
    Arena *arena = command->arena;
    const char *phrase = command->syntax->name;
    StringVector choices = command_next_words(arena, phrase);
    for (size_t i = 0; i < choices.count;) {
        if (command_take(command, choices.items[i])) {
            phrase = arena_format(arena, "%s %s", phrase, choices.items[i]);
            choices = command_next_words(arena, phrase);
            i = 0;
        } else {
            i++;
        }
    }
    Spelling spelling = {.word = command->words.count ? command->words.items[0].name->text : ""};
    Text list = {.arena = arena};
    for (size_t i = 0; i < choices.count; i++) {
        spelling_consider(&spelling, choices.items[i]);
        text_format(&list, "%s%s", i > 0 ? ", " : "the choices are ", choices.items[i]);
    }
    command_report_expected(command, arena_format(arena, "an option of '%s'", phrase),
                            spelling.best != NULL
                                ? arena_format(arena, "did you mean '%s'?", spelling.best)
                                : text_string(&list));
}

void command_run(Interpreter *interpreter, Arena *arena, const CommandSyntax *syntax)
{
    Command command = {.interpreter = interpreter,
                       .context = interpreter->context,
                       .output = &interpreter->output,
                       .arena = arena,
                       .syntax = syntax,
                       .words = syntax->body};
    interpreter->active_module = NULL;
    const Entry *entry = find_entry(&command);
    if (entry == NULL) {
        if (!refuse(&command)) {
            report_unknown_phrase(&command);
        }
    } else if (entry->checking == CHECK_RUN || !interpreter->options.check_only) {
        command.option = entry->option;
        entry->function(&command);
    }
}
