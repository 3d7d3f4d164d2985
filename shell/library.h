/* The built-in library. Loading a part of it only tells the database where its modules are. */
#ifndef SHELL_LIBRARY_H
#define SHELL_LIBRARY_H

#include "shell/folder.h"
#include "shell/interpreter.h"

void library_load_prelude(Interpreter *interpreter);

/* Loads the part that the file `path` would hold, or reports at `span` that it is one of Maude's
 * that is not supported. Returns false, silently, if the name means nothing here. */
bool library_load(Interpreter *interpreter, const char *path, bool again, Span span);

/* Tells the database what the parts would add, so that a message can say which to load. */
void library_announce(Interpreter *interpreter);

StringVector library_part_names(Arena *arena);

#endif
