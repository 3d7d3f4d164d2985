/* The formats in which an exhibit is written. docs/model-checking.md describes them. */
#ifndef SHELL_EXPORT_H
#define SHELL_EXPORT_H

#include "shell/exhibit.h"

#include <stdio.h>

/* Each writes the states that the exhibit shows, one at a time. They collect, and leave errors of
 * the file to the caller. */
void export_dot(Context *context, const Exhibit *exhibit, FILE *file);
void export_json(Context *context, const Exhibit *exhibit, FILE *file);
void export_html(Context *context, const Exhibit *exhibit, FILE *file);

/* Like `export_json`, with every `<` escaped, so that it can stand inside a page's script. */
void export_json_for_page(Context *context, const Exhibit *exhibit, FILE *file);

/* The same object as a member of another. */
void export_json_member(Json *json, const char *key, const Exhibit *exhibit);

#endif
