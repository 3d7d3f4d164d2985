/* A unit: some functions, translated into one C file.
 *
 * The file includes nothing and holds no text of the user's: symbols and sorts appear as
 * numbers, and data and the interpreter's own functions as addresses. It is therefore good for
 * this process only. */
#ifndef REWRITE_NATIVE_UNIT_H
#define REWRITE_NATIVE_UNIT_H

#include "core/text.h"
#include "rewrite/compile/ir.h"

typedef VECTOR(Function *) FunctionVector;

/* The file's one external name: an array with each function's `native` and `native_direct`. */
#define UNIT_TABLE_NAME "maudlin_unit"

/* Whether the compiled function is small enough to translate. */
bool unit_accepts(const Function *function);

/* The caller holds the program's lock. */
void unit_write(Text *text, const Program *program, const FunctionVector *functions);

#endif
