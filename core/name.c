/* The table of interned names. */
#include "core/name.h"

#include "core/memory.h"
#include "core/shared.h"
#include "core/table.h"
#include "core/text.h"

#include <string.h>

enum { FIRST_CAPACITY = 2048, NAME_BLOCK_SIZE = 32 * 1024 };

static const Name **find_slot(const NameTable *table, uint64_t hash, const char *text,
                              size_t length)
{
    size_t mask = table->capacity - 1;
    for (size_t slot = hash & mask;; slot = (slot + 1) & mask) {
        const Name *name = table->slots[slot];
        if (name == NULL || (name->hash == hash && name->length == length &&
                             memcmp(name->text, text, length) == 0)) {
            return &table->slots[slot];
        }
    }
}

static void grow(Context *context, NameTable *table)
{
    const Name **old = table->slots;
    size_t old_capacity = table->capacity;
    size_t capacity = old_capacity > 0 ? 2 * old_capacity : FIRST_CAPACITY;
    table->slots = memory_allocate(context, capacity * sizeof(Name *));
    table->capacity = capacity;
    memset(table->slots, 0, capacity * sizeof(Name *));
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i] != NULL) {
            *find_slot(table, old[i]->hash, old[i]->text, old[i]->length) = old[i];
        }
    }
    memory_free(context, old);
}

static const Name *new_name(Context *context, NameTable *table, uint64_t hash, const char *text,
                            size_t length)
{
    size_t size = (sizeof(Name) + length + 8) & ~(size_t)7;
    if (size > (size_t)(table->end - table->next)) {
        size_t block_size = size > NAME_BLOCK_SIZE ? size : NAME_BLOCK_SIZE;
        table->next = memory_allocate(context, block_size);
        table->end = table->next + block_size;
    }
    Name *name = (Name *)table->next;
    table->next += size;
    *name = (Name){hash, (uint32_t)length, (uint32_t)table->count++};
    memcpy(name->text, text, length);
    name->text[length] = '\0';
    return name;
}

static void unlock(void *lock)
{
    pthread_mutex_unlock(lock);
}

const Name *name_intern(Context *context, const char *text, size_t length)
{
    NameTable *table = &context->shared->names;
    text = length > 0 ? text : "";
    uint64_t hash = hash_bytes(text, length);
    Cleanup cleanup;
    pthread_mutex_lock(&table->lock);
    context_push_cleanup(context, &cleanup, unlock, &table->lock);
    if (2 * table->count >= table->capacity) {
        grow(context, table);
    }
    const Name **slot = find_slot(table, hash, text, length);
    if (*slot == NULL) {
        *slot = new_name(context, table, hash, text, length);
    }
    const Name *name = *slot;
    context_pop_cleanup(context);
    unlock(&table->lock);
    return name;
}

const Name *name_of(Context *context, const char *string)
{
    return name_intern(context, string, strlen(string));
}

const Name *name_format(Context *context, const char *format, ...)
{
    Text text = {.arena = scratch_open(context)};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    const Name *name = name_intern(context, text.bytes, text.length);
    scratch_close(text.arena);
    return name;
}

bool name_is(const Name *name, const char *string)
{
    return name != NULL && strcmp(name->text, string) == 0;
}
