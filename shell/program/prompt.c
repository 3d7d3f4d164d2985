/* Reads lines from a person. */
#include "shell/program/prompt.h"

#include "shell/completion.h"

#include <dlfcn.h>
#include <errno.h>
#include <histedit.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HISTORY_SIZE = 1000, MOST_LISTED = 200, LIST_WIDTH = 79 };

typedef struct Editor {
    Interpreter *interpreter;
    bool inside_item;
    EditLine *line;
    History *past;
    char history_path[PATH_MAX]; /* empty if the history is not kept */

    __typeof__(el_init) *el_init;
    __typeof__(el_end) *el_end;
    __typeof__(el_set) *el_set;
    __typeof__(el_gets) *el_gets;
    __typeof__(el_line) *el_line;
    __typeof__(el_insertstr) *el_insertstr;
    __typeof__(el_source) *el_source;
    __typeof__(history_init) *history_init;
    __typeof__(history_end) *history_end;
    __typeof__(history) *history;
} Editor;

/* libedit's callbacks could get this from `el_get`, but only through a pointer kept here. */
static Editor *active;

static const char *prompt_text(bool inside_item)
{
    return inside_item ? "> " : "Maudlin> ";
}

static const char *current_prompt(EditLine *line)
{
    (void)line;
    return prompt_text(active->inside_item);
}

static void list_words(const Completion *completion)
{
    size_t column = LIST_WIDTH;
    for (size_t i = 0; i < completion->words.count && i < MOST_LISTED; i++) {
        size_t width = strlen(completion->words.items[i]) + 2;
        if (column + width > LIST_WIDTH) {
            putchar('\n');
            column = 0;
        }
        printf("%s  ", completion->words.items[i]);
        column += width;
    }
    if (completion->words.count > MOST_LISTED) {
        printf("\n... and %zu more", completion->words.count - MOST_LISTED);
    }
    putchar('\n');
}

/* Inserts what all the candidates share, or lists them if that is nothing. */
static void complete(Context *context, void *data)
{
    unsigned char *action = data;
    Arena *arena = scratch_open(context);
    const LineInfo *info = active->el_line(active->line);
    size_t length = (size_t)(info->cursor - info->buffer);
    const char *line = arena_string(arena, info->buffer, length);
    Completion completion = completion_find(active->interpreter, arena, line, active->inside_item);
    if (strspn(line, " \t") == length && active->inside_item) {
        active->el_insertstr(active->line, "  ");
        *action = CC_REFRESH;
    } else if (completion.words.count > 0) {
        const char *first = completion.words.items[0];
        const char *last = completion.words.items[completion.words.count - 1];
        size_t typed = length - completion.start;
        size_t shared = typed;
        while (first[shared] != '\0' && first[shared] == last[shared]) {
            shared++;
        }
        while (shared > typed && (first[shared] & 0xC0) == 0x80) {
            shared--;
        }
        bool is_whole = completion.words.count == 1 && first[shared - 1] != '/';
        const char *rest = arena_format(arena, "%.*s%s", (int)(shared - typed), first + typed,
                                        is_whole ? " " : "");
        if (*rest != '\0') {
            active->el_insertstr(active->line, rest);
        } else {
            list_words(&completion);
        }
        *action = *rest != '\0' ? CC_REFRESH : CC_REDISPLAY;
    }
    scratch_close(arena);
}

static unsigned char on_tab(EditLine *line, int key)
{
    unsigned char action = CC_ERROR;
    (void)line;
    (void)key;
    context_try(active->interpreter->context, complete, &action);
    return action;
}

/* While a line is edited Ctrl-C is a key, not a signal: libedit would miss a signal that came
 * between its showing the prompt and its waiting for a key. */
static unsigned char on_control_c(EditLine *line, int key)
{
    (void)line;
    (void)key;
    active->interpreter->interrupted = true;
    fputs("^C", stdout);
    return CC_EOF;
}

#define BIND(editor, library, name) ((*(void **)&(editor)->name = dlsym((library), #name)) != NULL)

static bool bind_library(Editor *editor)
{
    static const char *const names[] = {"libedit.so.2", "libedit.so.0", "libedit.so"};
    void *library = NULL;
    for (size_t i = 0; library == NULL && i < sizeof names / sizeof *names; i++) {
        library = dlopen(names[i], RTLD_LAZY);
    }
    return library != NULL && BIND(editor, library, el_init) && BIND(editor, library, el_end) &&
           BIND(editor, library, el_set) && BIND(editor, library, el_gets) &&
           BIND(editor, library, el_line) && BIND(editor, library, el_insertstr) &&
           BIND(editor, library, el_source) && BIND(editor, library, history_init) &&
           BIND(editor, library, history_end) && BIND(editor, library, history);
}

static void open_history(Editor *editor)
{
    const char *chosen = getenv("MAUDLIN_HISTORY");
    const char *home = getenv("HOME");
    if (chosen != NULL) {
        snprintf(editor->history_path, PATH_MAX, "%s", chosen);
    } else if (home != NULL) {
        snprintf(editor->history_path, PATH_MAX, "%s/.maudlin_history", home);
    }
    HistEvent event;
    editor->history(editor->past, &event, H_SETSIZE, HISTORY_SIZE);
    editor->history(editor->past, &event, H_SETUNIQUE, 1);
    editor->history(editor->past, &event, H_LOAD, editor->history_path);
    editor->el_set(editor->line, EL_HIST, editor->history, editor->past);
}

static void close_editor(Editor *editor)
{
    if (editor->line != NULL) {
        editor->el_end(editor->line);
    }
    if (editor->past != NULL) {
        editor->history_end(editor->past);
    }
    free(editor);
    active = NULL;
}

static Editor *open_editor(Interpreter *interpreter)
{
    Editor *editor = calloc(1, sizeof(Editor));
    if (editor == NULL) {
        return NULL;
    }
    /* In the plain C locale libedit would drop every character beyond ASCII. */
    if (setlocale(LC_CTYPE, "") == NULL || MB_CUR_MAX == 1) {
        setlocale(LC_CTYPE, "C.UTF-8");
    }
    if (bind_library(editor)) {
        editor->line = editor->el_init("maudlin", stdin, stdout, stderr);
        editor->past = editor->history_init();
    }
    if (editor->line == NULL || editor->past == NULL) {
        close_editor(editor);
        return NULL;
    }
    active = editor;
    editor->interpreter = interpreter;
    editor->el_set(editor->line, EL_EDITOR, "emacs");
    editor->el_set(editor->line, EL_SIGNAL, 1);
    editor->el_set(editor->line, EL_PROMPT, current_prompt);
    editor->el_set(editor->line, EL_ADDFN, "complete", "Complete the word", on_tab);
    editor->el_set(editor->line, EL_BIND, "^I", "complete", NULL);
    editor->el_set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    editor->el_set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    editor->el_set(editor->line, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    open_history(editor);
    editor->el_source(editor->line, NULL);
    /* After the user's settings, which may choose the two key maps of vi. */
    editor->el_set(editor->line, EL_SETTY, "-d", "-intr", NULL);
    editor->el_set(editor->line, EL_ADDFN, "cancel", "Drop what was typed", on_control_c);
    editor->el_set(editor->line, EL_BIND, "^C", "cancel", NULL);
    editor->el_set(editor->line, EL_BIND, "-a", "^C", "cancel", NULL);
    return editor;
}

void prompt_open(Prompt *prompt, Interpreter *interpreter, bool editing)
{
    prompt->interpreter = interpreter;
    prompt->sought_way_out = false;
    prompt->editor =
        editing && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) ? open_editor(interpreter) : NULL;
}

void prompt_close(Prompt *prompt)
{
    if (prompt->editor != NULL) {
        close_editor(prompt->editor);
    }
}

/* Returns false if Ctrl-C came, or comes before any input. The signal is held back except during
 * the wait, so that none slips in after the flag was read. */
static bool await_input(const Interpreter *interpreter)
{
    sigset_t held;
    sigset_t usual;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    pthread_sigmask(SIG_BLOCK, &held, &usual);
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    while (!interpreter->interrupted && ppoll(&input, 1, NULL, &usual) < 0 && errno == EINTR) {
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return !interpreter->interrupted;
}

ptrdiff_t prompt_read_plainly(const Interpreter *interpreter, char *buffer, size_t size)
{
    for (;;) {
        if (!await_input(interpreter)) {
            return STREAM_CANCELLED;
        }
        ptrdiff_t count = read(STDIN_FILENO, buffer, size);
        if (count >= 0 || (errno != EAGAIN && errno != EINTR)) {
            return count > 0 ? count : STREAM_END;
        }
    }
}

static ptrdiff_t read_edited(Editor *editor, const char **bytes)
{
    int count = 0;
    *bytes = editor->el_gets(editor->line, &count);
    if (*bytes == NULL) {
        return editor->interpreter->interrupted ? STREAM_CANCELLED : STREAM_END;
    }
    size_t length = strlen(*bytes);
    if (strspn(*bytes, " \t\n") < length) {
        char *entry = strndup(*bytes, strcspn(*bytes, "\n"));
        HistEvent event;
        if (entry != NULL) {
            editor->history(editor->past, &event, H_ENTER, entry);
            editor->history(editor->past, &event, H_SAVE, editor->history_path);
        }
        free(entry);
    }
    return (ptrdiff_t)length;
}

/* Someone who has lost a period or a parenthesis finds that no command works any more. */
static bool seeks_way_out(const char *line, size_t length)
{
    static const char *const words[] = {"quit\n", "exit\n", "help\n", "q\n"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (length == strlen(words[i]) && memcmp(line, words[i], length) == 0) {
            return true;
        }
    }
    return false;
}

ptrdiff_t prompt_read(void *data, bool inside_item, const char **bytes)
{
    Prompt *prompt = data;
    ptrdiff_t count = 0;
    prompt->interpreter->interrupted = false;
    if (inside_item && prompt->sought_way_out) {
        puts("hint: what you began above is not finished; Ctrl-C drops it");
    }
    if (prompt->editor != NULL) {
        fflush(stdout);
        prompt->editor->inside_item = inside_item;
        count = read_edited(prompt->editor, bytes);
    } else {
        fputs(prompt_text(inside_item), stdout);
        fflush(stdout);
        *bytes = prompt->line;
        count = prompt_read_plainly(prompt->interpreter, prompt->line, sizeof prompt->line);
    }
    if (count <= 0) {
        putchar('\n');
    }
    prompt->sought_way_out = count > 0 && seeks_way_out(*bytes, (size_t)count);
    return count;
}
