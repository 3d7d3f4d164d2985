/* Grammars, their variables, and what a token can begin. */
#include "parser/mixfix/grammar.h"

#include "core/float_text.h"

#include <string.h>

Grammar *grammar_new(Arena *arena, const Signature *signature)
{
    Grammar *grammar = ARENA_NEW(arena, Grammar);
    grammar->arena = arena;
    grammar->signature = signature;
    grammar->owner = grammar;
    return grammar;
}

Grammar *grammar_share(Arena *arena, Grammar *base)
{
    Grammar *grammar = grammar_new(arena, base->signature);
    grammar->owner = base->owner;
    grammar_set_adviser(grammar, base->adviser, base->adviser_data);
    return grammar;
}

Tables *grammar_tables(Grammar *grammar)
{
    Grammar *owner = grammar->owner;
    if (owner->tables == NULL) {
        owner->tables = tables_new(owner->arena, owner->signature);
    }
    return owner->tables;
}

const Signature *grammar_signature(const Grammar *grammar)
{
    return grammar->signature;
}

static Production *declare(Grammar *grammar, const Name *name, const Kind *kind, Meaning meaning)
{
    Production *production =
        production_new(grammar->arena, kind_category(kind, ROLE_TERM), meaning, 1);
    production->elements[0].token = name;
    VECTOR_PUSH(grammar->arena, &grammar->declared_names, name);
    table_put(grammar->arena, &grammar->declared, (uintptr_t)name, production);
    return production;
}

void grammar_declare_variable(Grammar *grammar, const Name *name, const Sort *sort)
{
    declare(grammar, name, sort->kind, MEANING_DECLARED_VARIABLE)->sort = sort;
}

void grammar_declare_variables(Grammar *grammar, const TermVector *variables)
{
    for (size_t i = 0; i < variables->count; i++) {
        Term variable = variables->items[i];
        grammar_declare_variable(grammar, term_name(variable),
                                 term_sort(grammar->signature, variable));
    }
}

void grammar_declare_alias(Grammar *grammar, const Name *name, const Symbol *constant)
{
    declare(grammar, name, constant->range, MEANING_APPLY)->symbol = constant;
}

Grammar *grammar_with_hole(Arena *arena, const Grammar *base, const Name *hole)
{
    Grammar *grammar = arena_copy(arena, base, sizeof(Grammar));
    grammar->hole = hole;
    for (size_t i = 0; i < base->signature->kinds.count; i++) {
        const Kind *kind = base->signature->kinds.items[i];
        Production *production =
            production_new(arena, kind_category(kind, ROLE_TERM), MEANING_DECLARED_VARIABLE, 1);
        production->sort = kind_sort(kind);
        VECTOR_PUSH(arena, &grammar->holes, production);
    }
    return grammar;
}

void grammar_excuse(Grammar *grammar, const Name *word)
{
    NameVector tokens = notation_tokens(grammar->arena, word);
    VECTOR_PUSH(grammar->arena, &tokens, word);
    for (size_t i = 0; i < tokens.count; i++) {
        if (tokens.items[i] != NULL) {
            table_put(grammar->arena, &grammar->excused, (uintptr_t)tokens.items[i], word);
        }
    }
}

void grammar_set_adviser(Grammar *grammar, GrammarAdviser adviser, void *data)
{
    grammar->adviser = adviser;
    grammar->adviser_data = data;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Digits to the end of the text, of which the first is no zero. */
static bool is_positive_number(const char *text)
{
    return *text >= '1' && *text <= '9' && text[count_digits(text)] == 0;
}

static bool is_one_string(const Name *token)
{
    size_t i = 1;
    while (i < token->length && token->text[i] != '"') {
        i += token->text[i] == '\\' ? 2 : 1;
    }
    return i + 1 == token->length;
}

LiteralClass literal_class(Context *context, const Name *token)
{
    const char *text = token->text;
    if (*text == '"') {
        return is_one_string(token) ? LITERAL_STRING : LITERAL_NONE;
    }
    if (*text == '\'') {
        return LITERAL_QID;
    }
    const char *digits = text + (*text == '-');
    size_t count = count_digits(digits);
    if (count > 0 && digits[count] == 0) {
        LiteralClass class = *text == '-' ? LITERAL_NEGATIVE : LITERAL_NATURAL;
        return strspn(digits, "0") < count ? class : LITERAL_NONE;
    }
    if (count > 0 && digits[count] == '/' && is_positive_number(digits + count + 1)) {
        return *digits != '0' || digits + count == text + 1 ? LITERAL_RATIONAL : LITERAL_NONE;
    }
    double value = 0;
    bool could_be_float = count > 0 || *digits == '.' || *digits == 'I' || *text == '+';
    return could_be_float && float_parse(context, text, token->length, &value) ? LITERAL_FLOAT
                                                                               : LITERAL_NONE;
}

size_t token_exponent(const Name *token)
{
    const char *caret = strrchr(token->text, '^');
    return caret != NULL && caret > token->text && token->text[0] != '\'' &&
                   is_positive_number(caret + 1)
               ? (size_t)(caret + 1 - token->text)
               : 0;
}

size_t token_sort_suffix(const Name *token)
{
    const char *colon = strrchr(token->text, ':');
    return colon != NULL && colon > token->text && token->text[0] != '\'' &&
                   strchr(colon, '"') == NULL
               ? (size_t)(colon + 1 - token->text)
               : 0;
}

static void append(Arena *arena, ProductionVector *productions, const ProductionVector *more)
{
    for (size_t i = 0; i < more->count; i++) {
        VECTOR_PUSH(arena, productions, more->items[i]);
    }
}

static const Word *find_word(const Tables *tables, const Name *token)
{
    static const Word unknown = {0};
    const Word *word = table_get(&tables->words, (uintptr_t)token);
    return word != NULL ? word : &unknown;
}

void grammar_productions_of(Grammar *grammar, const Name *token, Arena *arena,
                            ProductionVector *productions)
{
    Context *context = arena->context;
    const Tables *tables = grammar_tables(grammar);
    productions->count = 0;
    const Production *declared = table_get(&grammar->declared, (uintptr_t)token);
    if (declared != NULL) {
        VECTOR_PUSH(arena, productions, declared);
    }
    /* Later productions are preferred: a constant wins over a variable of its kind. */
    append(arena, productions, &find_word(tables, token)->begins);
    if (token == grammar->hole) {
        append(arena, productions, &grammar->holes);
    }
    append(arena, productions, &tables->raw_runs);
    append(arena, productions, &tables->literals[literal_class(context, token)]);

    size_t exponent = token_exponent(token);
    if (exponent > 0) {
        const Name *base = name_intern(context, token->text, exponent - 1);
        append(arena, productions, &find_word(tables, base)->iterated);
    }
    size_t suffix = token_sort_suffix(token);
    if (suffix > 0 && suffix == token->length) {
        append(arena, productions, &tables->kind_variables);
    } else if (suffix > 0) {
        const Name *sort = name_intern(context, token->text + suffix, token->length - suffix);
        append(arena, productions, &find_word(tables, sort)->variables);
    }
}

bool grammar_knows(Grammar *grammar, const Name *token)
{
    if (find_word(grammar_tables(grammar), token)->is_in_terms) {
        return true;
    }
    Arena *arena = scratch_open(grammar->arena->context);
    ProductionVector productions = {0};
    grammar_productions_of(grammar, token, arena, &productions);
    scratch_close(arena);
    return productions.count > 0;
}
