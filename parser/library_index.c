/* Finds the modules of a library text by looking at the first word of each line, so that
 * start-up parses nothing. */
#include "parser/reader.h"

#include <string.h>

/* What follows `prefix` in `line`, or NULL. The line ends in a line break. */
static const char *after(const char *line, const char *prefix)
{
    while (*prefix != '\0' && *line == *prefix) {
        line++;
        prefix++;
    }
    return *prefix == '\0' ? line : NULL;
}

static const char *entry_name(const char *line, LibraryEntryType *type)
{
    static const struct {
        const char *prefix;
        LibraryEntryType type;
    } starts[] = {{"fmod ", LIBRARY_MODULE}, {"fth ", LIBRARY_MODULE},  {"mod ", LIBRARY_MODULE},
                  {"th ", LIBRARY_MODULE},   {"omod ", LIBRARY_MODULE}, {"oth ", LIBRARY_MODULE},
                  {"view ", LIBRARY_VIEW},   {"load ", LIBRARY_LOAD},   {"sload ", LIBRARY_LOAD}};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        const char *name = after(line, starts[i].prefix);
        if (name != NULL) {
            *type = starts[i].type;
            return name;
        }
    }
    return NULL;
}

LibraryIndex reader_index(Arena *arena, const Source *source, bool includes_bool)
{
    LibraryIndex index = {0};
    const char *end = source->text + source->length;
    const char *line = source->text;
    for (const char *line_end; (line_end = memchr(line, '\n', (size_t)(end - line))) != NULL;
         line = line_end + 1) {
        if (*line < 'a') {
            continue;
        }
        LibraryEntry entry = {.source = source,
                              .offset = (size_t)(line - source->text),
                              .includes_bool = includes_bool};
        const char *name = entry_name(line, &entry.type);
        if (name != NULL) {
            entry.name = name_intern(arena->context, name, strcspn(name, " {\n"));
            VECTOR_PUSH(arena, &index, entry);
        } else if (after(line, "set include BOOL ") != NULL) {
            includes_bool = after(line, "set include BOOL on") != NULL;
        }
    }
    return index;
}

Item reader_read_entry(Arena *arena, const LibraryEntry *entry)
{
    Arena *scratch = scratch_open(arena->context);
    Item item = {.type = ITEM_INVALID};
    reader_next(reader_new(scratch, entry->source, &(ReaderOptions){.offset = entry->offset}),
                arena, &item);
    scratch_close(scratch);
    return item;
}
