/* Folders, as sorted lists of names. */
#include "shell/folder.h"

#include "core/text.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int compare_strings(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void strings_sort(StringVector *strings)
{
    if (strings->count == 0) {
        return;
    }
    qsort((void *)strings->items, strings->count, sizeof(char *), compare_strings);
    size_t kept = 1;
    for (size_t i = 1; i < strings->count; i++) {
        if (strcmp(strings->items[i], strings->items[kept - 1]) != 0) {
            strings->items[kept++] = strings->items[i];
        }
    }
    strings->count = kept;
}

static void close_folder(void *folder)
{
    closedir(folder);
}

StringVector folder_entries(Arena *arena, const char *path)
{
    StringVector names = {0};
    DIR *folder = opendir(*path != '\0' ? path : ".");
    if (folder == NULL) {
        return names;
    }
    Cleanup cleanup;
    context_push_cleanup(arena->context, &cleanup, close_folder, folder);
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        struct stat status;
        if (entry->d_name[0] != '.' && fstatat(dirfd(folder), entry->d_name, &status, 0) == 0) {
            const char *slash = S_ISDIR(status.st_mode) ? "/" : "";
            VECTOR_PUSH(arena, &names, arena_format(arena, "%s%s", entry->d_name, slash));
        }
    }
    context_pop_cleanup(arena->context);
    closedir(folder);
    strings_sort(&names);
    return names;
}

size_t folder_prefix_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (size_t)(slash - path) + 1 : 0;
}
