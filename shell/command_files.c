/* The commands that take the rest of their line: loading files, and moving among folders. */
#include "shell/commands.h"
#include "shell/folder.h"
#include "shell/loader.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The line without a final comment or period, and without quotes or escapes. */
static char *path_argument(Command *command)
{
    const char *line = command->syntax->line;
    char *path = arena_string(command->arena, line, strlen(line));
    bool is_quoted = line[0] == '"';
    size_t length = 0;
    for (const char *next = line + is_quoted; *next != '\0'; next++) {
        bool after_space = next == line || next[-1] == ' ' || next[-1] == '\t';
        bool is_comment = strncmp(next, "***", 3) == 0 || strncmp(next, "---", 3) == 0;
        bool is_period = next > line && *next == '.' && (unsigned char)next[1] <= ' ';
        if (is_quoted ? *next == '"' : after_space && (is_comment || is_period)) {
            break;
        }
        next += next[0] == '\\' && next[1] != '\0' && strchr(" \"\\", next[1]) != NULL;
        path[length++] = *next;
    }
    while (!is_quoted && length > 0 && (unsigned char)path[length - 1] <= ' ') {
        length--;
    }
    path[length] = '\0';
    return path;
}

static void load(Command *command, LoadMode mode)
{
    Interpreter *interpreter = command->interpreter;
    char *name = path_argument(command);
    if (*name == '\0') {
        report_error(command->context, (Span){0}, "expected the name of a file after '%s'",
                     command->syntax->name);
        return;
    }
    /* Maude ignores what follows the first word; a name with spaces is preferred to that. */
    const char *first_word = arena_string(command->arena, name, strcspn(name, " \t"));
    bool is_first_word = loader_find(interpreter, command->arena, name) == NULL &&
                         loader_find(interpreter, command->arena, first_word) != NULL;
    if (output_json(command->output) != NULL) {
        json_string(output_json(command->output), "file", is_first_word ? first_word : name);
    }
    loader_push_file(interpreter, is_first_word ? first_word : name, mode, command->syntax->span);
}

void command_load(Command *command)
{
    load(command, LOAD_QUIETLY);
}

void command_sload(Command *command)
{
    load(command, LOAD_IF_CHANGED);
}

void command_in(Command *command)
{
    load(command, LOAD_ECHOING);
}

void command_eof(Command *command)
{
    command->interpreter->loader->top->has_ended = true;
}

void command_quit(Command *command)
{
    command->interpreter->has_quit = true;
}

/* The absolute name of a folder, with a final slash. Reports trouble and returns NULL. */
static const char *find_folder(Command *command, const char *name)
{
    char absolute[PATH_MAX];
    const char *path = interpreter_path(command->interpreter, command->arena, name);
    struct stat status;
    if (realpath(path, absolute) == NULL || stat(absolute, &status) != 0 ||
        !S_ISDIR(status.st_mode)) {
        report_error(command->context, (Span){0}, "cannot find the folder '%s'", name);
        return NULL;
    }
    return name_format(command->context, "%s%s", absolute, absolute[1] != '\0' ? "/" : "")->text;
}

static void change_folder(Command *command, bool remember)
{
    Loader *loader = command->interpreter->loader;
    const char *name = path_argument(command);
    const char *folder = find_folder(command, *name != '\0' ? name : "~");
    if (folder != NULL && remember) {
        VECTOR_PUSH(command->interpreter->arena, &loader->pushed_folders, loader->folder);
    }
    if (folder != NULL) {
        loader->folder = folder;
    }
}

void command_cd(Command *command)
{
    change_folder(command, false);
}

void command_pushd(Command *command)
{
    change_folder(command, true);
}

void command_popd(Command *command)
{
    Loader *loader = command->interpreter->loader;
    if (loader->pushed_folders.count == 0) {
        report_error(command->context, (Span){0}, "there is no 'pushd' to go back from");
        return;
    }
    loader->folder = loader->pushed_folders.items[--loader->pushed_folders.count];
}

void command_pwd(Command *command)
{
    const char *folder = find_folder(command, ".");
    if (folder != NULL) {
        size_t length = strlen(folder);
        output_verbatim(command->output, folder, length > 1 ? length - 1 : length);
        output_string(command->output, "\n");
    }
}

void command_ls(Command *command)
{
    const char *name = path_argument(command);
    const char *folder = find_folder(command, *name != '\0' && *name != '-' ? name : ".");
    if (folder == NULL) {
        return;
    }
    StringVector entries = folder_entries(command->arena, folder);
    for (size_t i = 0; i < entries.count; i++) {
        output_verbatim(command->output, entries.items[i], strlen(entries.items[i]));
        output_string(command->output, "\n");
    }
}
