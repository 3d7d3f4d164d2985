/* The stack of inputs that are being read, and the finding of files.
 *
 * `load` only pushes a file, and the interpreter always reads from the top, so files nest
 * without recursion. The text of every input is kept for as long as the interpreter lives,
 * because spans point into it. */
#ifndef SHELL_LOADER_H
#define SHELL_LOADER_H

#include "parser/encoding.h"
#include "shell/interpreter.h"

#include <sys/stat.h>

typedef enum LoadMode {
    LOAD_QUIETLY,   /* `load` */
    LOAD_ECHOING,   /* `in`: the names of modules, and `***>` comments, are shown, unless
                     * the command is in a file that is itself read quietly */
    LOAD_IF_CHANGED /* `sload` */
} LoadMode;

typedef struct Input {
    Interpreter *interpreter;
    Arena *arena; /* of this structure and the reader */
    struct Input *outer;
    Source *source;
    Reader *reader;
    bool echoes;
    bool is_reloaded; /* a file of this name has been read before */
    bool has_ended;

    /* For a file, `outer_folder` is the folder to go back to. */
    const char *outer_folder;
    struct stat status;

    /* For a stream, `read` is set. The source is the complete lines of `text`. */
    StreamReader read;
    void *data;
    Decoder decoder;
    Text undecoded;
    Text text;
    bool is_drained;
    bool was_cancelled;
} Input;

typedef struct Loader {
    Input *top;
    const char *folder; /* relative to the process's; empty, or with a final slash */
    VECTOR(const char *) pushed_folders;
    VECTOR(struct stat) loaded_files;
    VECTOR(const char *) loaded_paths; /* editors give a saved file a new inode */
    VECTOR(const Source *) loaded_library;
} Loader;

/* Finds the file in the current folder, the library path or the built-in library. Reports
 * trouble at `span`. */
void loader_push_file(Interpreter *interpreter, const char *name, LoadMode mode, Span span);
void loader_push_text(Interpreter *interpreter, const char *name, const char *text, size_t length);
void loader_push_stream(Interpreter *interpreter, const char *name, StreamReader read, void *data);

/* Never fails. */
void loader_pop(Interpreter *interpreter);

/* After a failure in the reader, drops what a stream has delivered and ends any other input. */
void loader_recover(Input *input);

/* The path of the file that `name` means, or NULL. */
const char *loader_find(const Interpreter *interpreter, Arena *arena, const char *name);

#endif
