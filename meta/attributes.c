/* Attributes as meta-terms. */
#include "meta/attributes.h"

#include "core/text.h"
#include "parser/literal_text.h"

#include <limits.h>
#include <string.h>

typedef struct Flag {
    Constructor constructor;
    unsigned bit;
} Flag;

/* Each table ends with a zero bit. */
static const Flag operator_flags[] = {
    {META_ASSOC, OPERATOR_ASSOC},   {META_COMM, OPERATOR_COMM},
    {META_IDEM, OPERATOR_IDEM},     {META_ITER, OPERATOR_ITER},
    {META_MEMO, OPERATOR_MEMO},     {META_CTOR, OPERATOR_CTOR},
    {META_CONFIG, OPERATOR_CONFIG}, {META_OBJECT, OPERATOR_OBJECT},
    {META_PORTAL, OPERATOR_PORTAL}, {META_MESSAGE, OPERATOR_MESSAGE},
    {META_PCONST, OPERATOR_PCONST}, {META_QID, 0}};

static const Flag statement_flags[] = {{META_OWISE, STATEMENT_OWISE},
                                       {META_NONEXEC, STATEMENT_NONEXEC},
                                       {META_VARIANT, STATEMENT_VARIANT},
                                       {META_NARROWING, STATEMENT_NARROWING},
                                       {META_QID, 0}};

/* Up */

static void up_flags(const Level *level, Arena *arena, const Flag *table, unsigned flags,
                     TermVector *items)
{
    for (const Flag *flag = table; flag->bit != 0; flag++) {
        if ((flags & flag->bit) != 0) {
            VECTOR_PUSH(arena, items, level_constant(level, flag->constructor));
        }
    }
}

static void up_numbers(const Level *level, Arena *arena, Constructor constructor,
                       const IntVector *numbers, TermVector *items)
{
    TermVector list = {0};
    for (size_t i = 0; i < numbers->count; i++) {
        VECTOR_PUSH(arena, &list, level_natural(level, (uint64_t)numbers->items[i]));
    }
    if (list.count > 0) {
        VECTOR_PUSH(arena, items,
                    LEVEL_MAKE(level, constructor, level_join(level, META_NAT_LIST, &list)));
    }
}

static void up_names(const Level *level, Arena *arena, Constructor constructor,
                     const NameVector *names, TermVector *items)
{
    if (names->count > 0) {
        VECTOR_PUSH(arena, items, LEVEL_MAKE(level, constructor, level_qid_list(level, names)));
    }
}

static void up_string(const Level *level, Arena *arena, Constructor constructor, const char *bytes,
                      size_t length, TermVector *items)
{
    Term string = level_string(level, bytes, length);
    VECTOR_PUSH(arena, items, LEVEL_MAKE(level, constructor, string));
}

static void up_metadata(const Level *level, Arena *arena, const Name *token, TermVector *items)
{
    if (token != NULL) {
        Text bytes = {.arena = arena};
        string_token_read(&bytes, token->text, token->length);
        up_string(level, arena, META_METADATA, text_string(&bytes), bytes.length, items);
    }
}

void attributes_up_operator(const Level *level, Arena *arena, const OperatorAttributes *attributes,
                            TermVector *items)
{
    up_flags(level, arena, operator_flags, attributes->flags, items);
    if ((attributes->flags & OPERATOR_PREC) != 0) {
        Term precedence = level_natural(level, (uint64_t)attributes->precedence);
        VECTOR_PUSH(arena, items, LEVEL_MAKE(level, META_PRECEDENCE, precedence));
    }
    NameVector gather = {0};
    for (const char *each = attributes->gather; each != NULL && *each != '\0'; each++) {
        VECTOR_PUSH(arena, &gather, name_intern(level->context, each, 1));
    }
    up_names(level, arena, META_GATHER, &gather, items);
    up_names(level, arena, META_FORMAT, &attributes->format, items);

    /* Evaluation always ends at the top, whether or not the strategy says so. */
    const IntVector *given = &attributes->strategy;
    IntVector strategy = {0};
    for (size_t i = 0; i < given->count; i++) {
        VECTOR_PUSH(arena, &strategy, given->items[i]);
    }
    if (given->count > 0 && given->items[given->count - 1] != 0) {
        VECTOR_PUSH(arena, &strategy, 0);
    }
    up_numbers(level, arena, META_STRATEGY, &strategy, items);
    up_numbers(level, arena, META_FROZEN, &attributes->frozen, items);
    up_numbers(level, arena, META_POLY, &attributes->poly, items);
    up_metadata(level, arena, attributes->metadata, items);
    if (attributes->latex != NULL) {
        up_string(level, arena, META_LATEX, attributes->latex->text, attributes->latex->length,
                  items);
    }
}

void attributes_up_statement(const Level *level, Arena *arena, const Statement *statement,
                             TermVector *items)
{
    up_flags(level, arena, statement_flags, statement->flags, items);
    up_metadata(level, arena, statement->metadata, items);
    if (statement->label != NULL) {
        VECTOR_PUSH(arena, items,
                    LEVEL_MAKE(level, META_LABEL, level_qid(level, statement->label)));
    }
}

/* Down */

static bool down_flag(const Level *level, const Flag *table, Term attribute, unsigned *flags)
{
    for (const Flag *flag = table; flag->bit != 0; flag++) {
        if (level_is(level, attribute, flag->constructor)) {
            *flags |= flag->bit;
            return true;
        }
    }
    return false;
}

static bool down_number(const Level *level, Term term, int *number)
{
    uint64_t value = 0;
    if (!value_to_natural(&level->values, term, &value) || value > INT_MAX) {
        return false;
    }
    *number = (int)value;
    return true;
}

static bool down_numbers(const Level *level, Arena *arena, Term list, IntVector *numbers)
{
    TermVector items = level_items(level, arena, list, META_NAT_LIST);
    *numbers = (IntVector){0};
    for (size_t i = 0; i < items.count; i++) {
        int number = 0;
        if (!down_number(level, items.items[i], &number)) {
            return false;
        }
        VECTOR_PUSH(arena, numbers, number);
    }
    return true;
}

static bool down_gather(const Level *level, Arena *arena, Term list, const char **gather)
{
    NameVector names = {0};
    Text letters = {.arena = arena};
    if (!level_read_names(level, arena, list, META_QID_LIST, &names)) {
        return false;
    }
    for (size_t i = 0; i < names.count; i++) {
        if (names.items[i]->length != 1 || strchr("eE&", names.items[i]->text[0]) == NULL) {
            return false;
        }
        text_append(&letters, names.items[i]->text);
    }
    *gather = text_string(&letters);
    return true;
}

static bool down_metadata(const Level *level, Arena *arena, Term attribute, const Name **token)
{
    if (!level_is(level, attribute, META_METADATA) ||
        term_shape(term_argument(attribute, 0)) != SHAPE_STRING) {
        return false;
    }
    Term string = term_argument(attribute, 0);
    Text text = {.arena = arena};
    string_token_write(&text, term_string_bytes(string), term_string_length(string));
    *token = name_intern(level->context, text.bytes, text.length);
    return true;
}

bool attributes_down_operator(const Level *level, Arena *arena, Term attribute,
                              OperatorAttributes *attributes)
{
    if (term_arity(attribute) != 1) {
        return down_flag(level, operator_flags, attribute, &attributes->flags);
    }
    Term value = term_argument(attribute, 0);
    if (level_is(level, attribute, META_PRECEDENCE)) {
        attributes->flags |= OPERATOR_PREC;
        return down_number(level, value, &attributes->precedence);
    }
    if (level_is(level, attribute, META_GATHER)) {
        return down_gather(level, arena, value, &attributes->gather);
    }
    if (level_is(level, attribute, META_FORMAT)) {
        attributes->format = (NameVector){0};
        return level_read_names(level, arena, value, META_QID_LIST, &attributes->format);
    }
    if (level_is(level, attribute, META_STRATEGY)) {
        return down_numbers(level, arena, value, &attributes->strategy);
    }
    if (level_is(level, attribute, META_FROZEN)) {
        return down_numbers(level, arena, value, &attributes->frozen);
    }
    if (level_is(level, attribute, META_POLY)) {
        return down_numbers(level, arena, value, &attributes->poly);
    }
    if (level_is(level, attribute, META_LATEX) && term_shape(value) == SHAPE_STRING) {
        attributes->latex =
            name_intern(level->context, term_string_bytes(value), term_string_length(value));
        return true;
    }
    return down_metadata(level, arena, attribute, &attributes->metadata);
}

bool attributes_down_statement(const Level *level, Arena *arena, Term attribute,
                               Statement *statement)
{
    if (level_is(level, attribute, META_LABEL)) {
        statement->label = level_name(term_argument(attribute, 0));
        return statement->label != NULL;
    }
    return down_flag(level, statement_flags, attribute, &statement->flags) ||
           down_metadata(level, arena, attribute, &statement->metadata);
}
