/* Listing a folder, for `ls`, completion and suggestions. */
#ifndef SHELL_FOLDER_H
#define SHELL_FOLDER_H

#include "core/arena.h"

typedef VECTOR(const char *) StringVector;

/* Sorts by bytes, and drops repetitions. */
void strings_sort(StringVector *strings);

/* The names that do not begin with a period, sorted, a folder's with a final slash. There are
 * none if the folder cannot be read. */
StringVector folder_entries(Arena *arena, const char *path);

/* The length of `path` up to and with its last slash. */
size_t folder_prefix_length(const char *path);

#endif
