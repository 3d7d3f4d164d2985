/* The files of prelude/, which the build puts inside the program. */
#ifndef SHELL_LIBRARY_FILES_H
#define SHELL_LIBRARY_FILES_H

#include "core/diagnostic.h"

/* Sorted by name, such as "model-checker.maude". A NULL name ends the list. */
extern const Source library_files[];

#endif
