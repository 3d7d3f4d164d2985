/* write T .
 * write T to "FILE" .
 *
 * Reduces T to a string and writes its bytes, without quotes or escapes. That lets a
 * specification produce a drawing, or the input of another program. */
#include "core/literal.h"
#include "parser/literal_text.h"
#include "shell/commands.h"
#include "shell/result.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Takes a final `to "FILE"` off the words, and returns its last token; or NULL if there is none. */
static const Token *take_destination(Command *command, Text *path)
{
    Bubble *words = &command->words;
    if (words->count < 3 || strcmp(words->items[words->count - 2].name->text, "to") != 0) {
        return NULL;
    }
    const Token *last = &words->items[words->count - 1];
    if (!string_token_read(path, last->name->text, last->name->length)) {
        return NULL;
    }
    words->count -= 2;
    return last;
}

/* On failure, errno says why. */
static bool save(Command *command, Text *path, Term string)
{
    if (strlen(text_string(path)) != path->length) {
        errno = EINVAL;
        return false;
    }
    const char *place =
        interpreter_output_path(command->interpreter, command->arena, text_string(path));
    FILE *file = fopen(place, "we");
    if (file == NULL) {
        return false;
    }
    size_t length = term_string_length(string);
    bool written = fwrite(term_string_bytes(string), 1, length, file) == length;
    return fclose(file) == 0 && written;
}

static void report_no_string(Command *command, Term term)
{
    const char *sort = term_sort(command->signature, term)->name->text;
    diagnostic_emit(
        command->context,
        &(Diagnostic){.message = arena_format(command->arena,
                                              "'write' needs a string in quotes, but the term "
                                              "reduces to another term, of sort %s",
                                              sort),
                      .help = "'reduce' shows that term"});
}

void command_write(Command *command)
{
    Text path = {.arena = command->arena};
    const Token *destination = take_destination(command, &path);
    Term term = command_parse_term(command);
    if (term == TERM_NONE) {
        return;
    }
    command_begin_evaluation(command);
    term = engine_reduce(command->engine, term);
    if (term_shape(term) != SHAPE_STRING) {
        report_no_string(command, term);
    } else if (destination == NULL) {
        output_verbatim(command->output, term_string_bytes(term), term_string_length(term));
    } else if (save(command, &path, term)) {
        output_format(command->output, "Wrote %s.\n", text_string(&path));
    } else {
        report_error(command->context, destination->span, "cannot write %s: %s",
                     destination->name->text, strerror(errno));
    }
}
