/* Interned names: equal texts have the same address, until the interpreter is freed.
 * Any thread may intern. */
#ifndef CORE_NAME_H
#define CORE_NAME_H

#include "core/context.h"

typedef struct Name {
    uint64_t hash; /* of the text alone */
    uint32_t length;
    uint32_t serial; /* names are numbered from 0 as they are first seen */
    char text[];     /* with a final zero byte */
} Name;

const Name *name_intern(Context *context, const char *text, size_t length);
const Name *name_of(Context *context, const char *string);
const Name *name_format(Context *context, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* False if `name` is NULL. */
bool name_is(const Name *name, const char *string);

#endif
