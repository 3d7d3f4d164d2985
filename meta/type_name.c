/* The names of sorts and kinds inside quoted identifiers. */
#include "meta/type_name.h"

#include "parser/literal_text.h"

static const Name *plain_name(Context *context, const char *text, size_t length)
{
    return name_without_backquotes(context, name_intern(context, text, length));
}

TypeSyntax type_name_read(Arena *arena, const char *text, size_t length, Span span)
{
    const Name *plain = plain_name(arena->context, text, length);
    TypeSyntax type = {.span = span};
    if (plain->length < 3 || plain->text[0] != '[' || plain->text[plain->length - 1] != ']') {
        VECTOR_PUSH(arena, &type.sorts, (Token){plain, span});
        return type;
    }
    type.is_kind = true;
    size_t start = 1;
    int depth = 0;
    for (size_t i = 1; i < plain->length; i++) {
        depth += (plain->text[i] == '{') - (plain->text[i] == '}');
        if (i + 1 == plain->length || (plain->text[i] == ',' && depth == 0)) {
            const Name *sort = name_intern(arena->context, plain->text + start, i - start);
            VECTOR_PUSH(arena, &type.sorts, (Token){sort, span});
            start = i + 1;
        }
    }
    return type;
}

const Sort *type_name_find(Context *context, const Signature *signature, const char *text,
                           size_t length)
{
    if (length == 0 || text[0] != '`') {
        return signature_find_sort(signature, plain_name(context, text, length));
    }
    Arena *scratch = scratch_open(context);
    TypeSyntax type = type_name_read(scratch, text, length, (Span){0});
    const Sort *found = signature_find_sort(signature, type.sorts.items[0].name);
    for (size_t i = 1; found != NULL && i < type.sorts.count; i++) {
        const Sort *other = signature_find_sort(signature, type.sorts.items[i].name);
        if (other == NULL || other->kind != found->kind) {
            found = NULL;
        }
    }
    scratch_close(scratch);
    return found != NULL && type.is_kind ? kind_sort(found->kind) : found;
}
