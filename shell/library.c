/* Which of the embedded files make the prelude, and which can be loaded by name. */
#include "shell/library.h"

#include "modules/database.h"
#include "shell/library_files.h"
#include "shell/loader.h"

#include <string.h>

/* The other files that come with Maude, and what each is for. */
static const char *const unsupported[][2] = {
    {"file", "external objects"},    {"socket", "external objects"},
    {"process", "external objects"}, {"time", "external objects"},
    {"prng", "external objects"},    {"metaInterpreter", "the meta-interpreter"},
    {"smt", "SMT solving"},          {"linear", "the Diophantine solver"},
};

static bool begins_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_prelude(const Source *file)
{
    return begins_with(file->name, "prelude") || begins_with(file->name, "meta");
}

/* Whether `name` is the file's, with or without its extension. */
static bool is_called(const char *file, const char *name)
{
    size_t stem = strcspn(file, ".");
    return strncmp(file, name, stem) == 0 &&
           (name[stem] == '\0' || strcmp(name + stem, ".maude") == 0);
}

static const char *stem_of(Arena *arena, const Source *file)
{
    return arena_string(arena, file->name, strcspn(file->name, "."));
}

static void add_file(Interpreter *interpreter, const Source *file)
{
    LibraryIndex index = reader_index(interpreter->arena, file, !is_prelude(file));
    for (size_t i = 0; i < index.count; i++) {
        const LibraryEntry *entry = &index.items[i];
        if (entry->type == LIBRARY_LOAD) {
            library_load(interpreter, entry->name->text, false, (Span){0});
        } else {
            database_add_library(interpreter->database, entry);
        }
        if (entry->type == LIBRARY_MODULE) {
            interpreter->current_module = entry->name;
        }
    }
}

static void add_files(Interpreter *interpreter, const char *prefix)
{
    for (const Source *file = library_files; file->name != NULL; file++) {
        if (begins_with(file->name, prefix)) {
            add_file(interpreter, file);
        }
    }
}

/* Variables are ordered by when their names were first seen, and that order shows in commutative
 * arguments and in matches. Maude has seen these names in its prelude before any of the user's. */
static void order_common_variables(Context *context)
{
    const char *next = "e E A B C s I J N M K Z Q R d X Y E' L A' L' r S S' P D R' V U PDL H IL SS "
                       "MAS EQS RLS T O ME ME' SMS OMS TMS n LS RS TS SV UV TL T2 F ";
    for (; *next != '\0'; next = strchr(next, ' ') + 1) {
        name_intern(context, next, strcspn(next, " "));
    }
}

void library_load_prelude(Interpreter *interpreter)
{
    order_common_variables(interpreter->context);
    add_files(interpreter, "prelude");
    add_files(interpreter, "meta");
    database_set_automatic(interpreter->database, name_of(interpreter->context, "BOOL"),
                           IMPORT_INCLUDING, true);
    interpreter->current_module = name_of(interpreter->context, "CONVERSION");
}

void library_announce(Interpreter *interpreter)
{
    for (const Source *file = library_files; file->name != NULL; file++) {
        if (is_prelude(file)) {
            continue;
        }
        LibraryIndex index = reader_index(interpreter->arena, file, true);
        const char *name = stem_of(interpreter->arena, file);
        for (size_t i = 0; i < index.count; i++) {
            if (index.items[i].type != LIBRARY_LOAD) {
                database_add_loadable(interpreter->database, &index.items[i], name);
            }
        }
    }
}

static void load_part(Interpreter *interpreter, const Source *file, bool again)
{
    Loader *loader = interpreter->loader;
    bool is_loaded = false;
    for (size_t i = 0; i < loader->loaded_library.count; i++) {
        is_loaded = is_loaded || loader->loaded_library.items[i] == file;
    }
    if (!is_loaded || again) {
        add_file(interpreter, file);
    }
    if (!is_loaded) {
        VECTOR_PUSH(interpreter->arena, &loader->loaded_library, file);
    }
}

bool library_load(Interpreter *interpreter, const char *path, bool again, Span span)
{
    const char *name = path + folder_prefix_length(path);
    if (is_called("prelude", name)) {
        library_load_prelude(interpreter);
        return true;
    }
    for (const Source *file = library_files; file->name != NULL; file++) {
        if (!is_prelude(file) && is_called(file->name, name)) {
            load_part(interpreter, file, again);
            return true;
        }
    }
    for (size_t i = 0; i < sizeof unsupported / sizeof *unsupported; i++) {
        if (is_called(unsupported[i][0], name)) {
            report_error(interpreter->context, span, "Maude's %s.maude (%s) is not supported",
                         unsupported[i][0], unsupported[i][1]);
            return true;
        }
    }
    /* The reader takes parenthesised input by itself. The name may end in a version. */
    return begins_with(name, "full-maude");
}

StringVector library_part_names(Arena *arena)
{
    StringVector names = {0};
    for (const Source *file = library_files; file->name != NULL; file++) {
        if (!is_prelude(file)) {
            VECTOR_PUSH(arena, &names, stem_of(arena, file));
        }
    }
    VECTOR_PUSH(arena, &names, "full-maude");
    return names;
}
