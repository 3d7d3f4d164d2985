/* What a quoted identifier stands for at the meta-level, which decides its sort. */
#ifndef CORE_QID_CLASS_H
#define CORE_QID_CLASS_H

#include <stddef.h>

/* The word by which `<Qids>` is declared at that class's sort: "sortQid", "kindQid",
 * "constantQid" or "variableQid". NULL for any other name. */
const char *qid_class(const char *text, size_t length);

#endif
