/* Maude's flags have one dash and ours have two, but either is accepted for both. A value comes
 * after `=` or as the next word. */
#include "shell/program/arguments.h"

#include "parser/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024, NO_MEMBER = 0 };

/* Returns what the value should have been, or NULL if it is good. */
typedef const char *(*ValueReader)(Arguments *arguments, char *value);

typedef struct Flag {
    const char *name;
    size_t member; /* the offset of the Boolean that it sets */
    ValueReader read;
    const char *value_name;
    const char *help; /* NULL for a flag of Maude's that means nothing here */
} Flag;

static const char *read_command(Arguments *arguments, char *value)
{
    arguments->commands[arguments->command_count++] = value;
    return NULL;
}

static const char *read_native(Arguments *arguments, char *value)
{
    static const char *const names[] = {
        [NATIVE_AUTO] = "auto", [NATIVE_OFF] = "off", [NATIVE_ALWAYS] = "always"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strcmp(value, names[i]) == 0) {
            arguments->options.native = (NativeMode)i;
            return NULL;
        }
    }
    return "auto, off or always";
}

static bool read_natural(const char *value, uint64_t *number)
{
    char *end = NULL;
    errno = 0;
    *number = strtoull(value, &end, 10);
    return isdigit((unsigned char)value[0]) && *end == '\0' && errno == 0;
}

static const char *read_threads(Arguments *arguments, char *value)
{
    uint64_t threads = 0;
    if (!read_natural(value, &threads) || threads < 1 || threads > MOST_THREADS) {
        return "a number from 1 to 1024";
    }
    arguments->options.threads = (size_t)threads;
    return NULL;
}

static const char *read_seed(Arguments *arguments, char *value)
{
    return read_natural(value, &arguments->options.random_seed) ? NULL : "a natural number";
}

static const char *read_timeout(Arguments *arguments, char *value)
{
    char *unit = NULL;
    double seconds = strtod(value, &unit);
    arguments->options.timeout = seconds;
    return seconds > 0 && seconds < 1e9 && (*unit == '\0' || strcmp(unit, "s") == 0)
               ? NULL
               : "a positive number of seconds";
}

static const char *read_memory_limit(Arguments *arguments, char *value)
{
    static const char units[] = "KMGT";
    const double mebibyte = 1024.0 * 1024.0;
    char *unit = NULL;
    double bytes = strtod(value, &unit);
    const char *prefix = *unit != '\0' ? strchr(units, toupper((unsigned char)*unit)) : NULL;
    if (prefix != NULL) {
        bytes *= (double)((uint64_t)1 << (10 * (prefix - units + 1)));
        unit++;
    } else if (*unit == '\0' && bytes < 1e6) {
        bytes *= mebibyte;
    }
    bool has_unit = *unit == '\0' || strcasecmp(unit, "B") == 0 || strcasecmp(unit, "iB") == 0;
    if (!has_unit || !(bytes >= 4 * mebibyte && bytes < (double)SIZE_MAX)) {
        return "a size of at least 4M, such as 500M or 2G";
    }
    arguments->options.memory_limit = (size_t)bytes;
    return NULL;
}

static const char *ignore_value(Arguments *arguments, char *value)
{
    (void)arguments;
    (void)value;
    return NULL;
}

#define SWITCH(name, member, help)                                                                 \
    {                                                                                              \
        name, offsetof(Arguments, member), NULL, NULL, help                                        \
    }
#define VALUED(name, read, value_name, help)                                                       \
    {                                                                                              \
        name, NO_MEMBER, read, value_name, help                                                    \
    }
#define IGNORED(name)                                                                              \
    {                                                                                              \
        name, NO_MEMBER, NULL, NULL, NULL                                                          \
    }

static const Flag flags[] = {
    VALUED("-e", read_command, "COMMAND", "run COMMAND after the files, then exit"),
    SWITCH("--check", options.check_only, "report mistakes without evaluating anything"),
    SWITCH("--json", options.output.json, "print one JSON object for each command or message"),
    SWITCH("--fail-on-counterexample", fail_on_counterexample,
           "exit with 3 if model checking finds one"),
    VALUED("--timeout", read_timeout, "SECONDS", "end any command that takes longer"),
    VALUED("--memory-limit", read_memory_limit, "SIZE",
           "end any command that needs more: 500M, 2G"),
    VALUED("--threads", read_threads, "N", "threads for searches (default: all cores)"),
    VALUED("--native", read_native, "auto|off|always", "when to compile to machine code"),
    SWITCH("--help", help, "print this and exit"),
    SWITCH("--version", version, "print the version and exit"),
    SWITCH("-no-prelude", options.no_prelude, "start without the standard library"),
    SWITCH("-no-banner", no_banner, "do not print the greeting"),
    SWITCH("-no-advise", options.no_advice, "hide advice"),
    SWITCH("-always-advise", options.always_advise, "show advice even if a file turns it off"),
    SWITCH("-no-mixfix", options.no_mixfix, "print terms in prefix form"),
    SWITCH("-no-wrap", no_wrap, "do not break long lines"),
    SWITCH("-ansi-color", color, "use colour even if not on a terminal"),
    SWITCH("-no-ansi-color", no_color, "never use colour"),
    SWITCH("-batch", batch, "no prompt, even on a terminal"),
    SWITCH("-interactive", options.interactive, "a prompt, even if not on a terminal"),
    SWITCH("-no-tecla", no_editing, "no line editing at the prompt"),
    SWITCH("-print-to-stderr", options.print_to_messages,
           "send print attributes to standard error"),
    VALUED("-random-seed", read_seed, "N", "the seed of RANDOM (default: 0)"),
    SWITCH("-show-pid", show_pid, "print the process number on standard error"),
    IGNORED("-tecla"),
    IGNORED("-erewrite-loop-mode"),
    IGNORED("-allow-processes"),
    IGNORED("-allow-files"),
    IGNORED("-allow-dir"),
    IGNORED("-trust"),
    VALUED("-assoc-unif-depth", ignore_value, NULL, NULL),
};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };

static const char *without_dashes(const char *word)
{
    return word + (word[1] == '-' ? 2 : 1);
}

static const Flag *find_flag(const char *word)
{
    const char *name = strcmp(word, "-h") == 0 ? "help" : without_dashes(word);
    size_t length = strcspn(name, "=");
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        const char *candidate = without_dashes(flags[i].name);
        if (strlen(candidate) == length && strncmp(candidate, name, length) == 0) {
            return &flags[i];
        }
    }
    return NULL;
}

static bool refuse_unknown(const char *word)
{
    Spelling spelling = {.word = word};
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        spelling_consider(&spelling, flags[i].name);
    }
    fprintf(stderr, "maudlin: unknown option '%s'; ", word);
    if (spelling.best != NULL) {
        fprintf(stderr, "did you mean '%s'?\n", spelling.best);
    } else {
        fputs("'maudlin --help' lists the options\n", stderr);
    }
    return false;
}

static bool apply_flag(Arguments *arguments, const Flag *flag, char *value)
{
    if ((flag->read == NULL) != (value == NULL)) {
        fprintf(stderr, "maudlin: %s %s value\n", flag->name, value ? "takes no" : "needs a");
        return false;
    }
    if (flag->member != NO_MEMBER) {
        *((bool *)((char *)arguments + flag->member)) = true;
    }
    const char *wanted = flag->read != NULL ? flag->read(arguments, value) : NULL;
    if (wanted != NULL) {
        fprintf(stderr, "maudlin: %s takes %s, not '%s'\n", flag->name, wanted, value);
    }
    return wanted == NULL;
}

bool arguments_parse(Arguments *arguments, int count, char **words)
{
    bool only_files = false;
    for (int i = 1; i < count; i++) {
        char *word = words[i];
        if (only_files || word[0] != '-' || word[1] == '\0') {
            arguments->files[arguments->file_count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            only_files = true;
            continue;
        }
        const Flag *flag = find_flag(word);
        if (flag == NULL) {
            return refuse_unknown(word);
        }
        char *value = strchr(word, '=');
        if (value != NULL) {
            value++;
        } else if (flag->read != NULL && i + 1 < count) {
            value = words[++i];
        }
        if (!apply_flag(arguments, flag, value)) {
            return false;
        }
    }
    return true;
}

void arguments_print_help(FILE *stream)
{
    enum { HELP_COLUMN = 28 };
    fputs("Usage: maudlin [OPTION]... [FILE]...\n"
          "Runs the Maude modules and commands of each FILE, and then of standard input.\n\n",
          stream);
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (flags[i].help != NULL) {
            const char *value = flags[i].value_name != NULL ? flags[i].value_name : "";
            int used = fprintf(stream, "  %s %s", flags[i].name, value);
            fprintf(stream, "%*s%s\n", HELP_COLUMN - used, "", flags[i].help);
        }
    }
    fputs("\nMAUDE_LIB lists folders in which to look for files. NO_COLOR turns colour off.\n"
          "Exit status: 0, or 1 after an error, 2 for bad usage, 3 for a counterexample.\n",
          stream);
}
