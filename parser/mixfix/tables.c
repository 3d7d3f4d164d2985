/* Makes the productions of a signature. */
#include "parser/mixfix/grammar.h"

#include "parser/literal_text.h"
#include "parser/mixfix/raw_run.h"

#include <string.h>

/* Collects the right side of one production after another. */
typedef struct Maker {
    Tables *tables;
    Context *context;
    Arena *scratch;
    VECTOR(Element) elements;
    const Name *comma;
    bool *is_raw; /* by kind: whether one of its operators takes a raw run */
} Maker;

Production *production_new(Arena *arena, Category category, Meaning meaning, size_t length)
{
    Production *production = arena_allocate(arena, sizeof(Production) + length * sizeof(Element));
    production->category = category;
    production->meaning = meaning;
    production->length = (uint32_t)length;
    return production;
}

static Word *word_of(Tables *tables, const Name *token)
{
    Word *word = table_get(&tables->words, (uintptr_t)token);
    if (word == NULL) {
        word = ARENA_NEW(tables->arena, Word);
        table_put(tables->arena, &tables->words, (uintptr_t)token, word);
    }
    return word;
}

static void add_token(Maker *maker, const Name *token)
{
    VECTOR_PUSH(maker->scratch, &maker->elements, (Element){.token = token});
}

static void add_text(Maker *maker, const char *text)
{
    add_token(maker, name_of(maker->context, text));
}

static void add_tokens(Maker *maker, NameVector tokens)
{
    for (size_t i = 0; i < tokens.count; i++) {
        add_token(maker, tokens.items[i]);
    }
}

static void add_category(Maker *maker, Category category)
{
    VECTOR_PUSH(maker->scratch, &maker->elements, (Element){NULL, category, PRECEDENCE_ANY});
}

static void add_term(Maker *maker, const Kind *kind, int bound)
{
    VECTOR_PUSH(maker->scratch, &maker->elements,
                (Element){NULL, kind_category(kind, ROLE_TERM), bound});
}

/* The production with the elements added since the last one. It is in no table yet. */
static Production *finish(Maker *maker, Category category, Meaning meaning)
{
    Tables *tables = maker->tables;
    size_t count = maker->elements.count;
    Production *production = production_new(tables->arena, category, meaning, count);
    memcpy(production->elements, maker->elements.items, count * sizeof(Element));
    maker->elements.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (production->elements[i].token != NULL) {
            word_of(tables, production->elements[i].token)->is_in_terms |=
                category >= CATEGORY_FIRST_OF_KINDS;
        }
    }
    return production;
}

/* Also files it under its first element. */
static Production *enter(Maker *maker, Category category, Meaning meaning)
{
    Tables *tables = maker->tables;
    Production *production = finish(maker, category, meaning);
    const Element *first = &production->elements[0];
    if (first->token != NULL) {
        Word *word = word_of(tables, first->token);
        VECTOR_PUSH(tables->arena, &word->begins, production);
    } else {
        VECTOR_PUSH(tables->arena, &tables->categories[first->category].begins, production);
        VECTOR_PUSH(tables->arena, &tables->categories[category].corners, production);
    }
    return production;
}

/* Operators */

/* Arguments from number `count` on are left out. */
static void add_mixfix_form(Maker *maker, const Symbol *symbol, const Notation *notation,
                            size_t count)
{
    const Name *const *tokens = notation->tokens.items;
    size_t argument = 0;
    for (size_t i = 0; i < notation->tokens.count; i++) {
        if (tokens[i] != NULL) {
            add_token(maker, tokens[i]);
        } else if (argument < count) {
            add_term(maker, symbol->domain[argument], notation->bounds[argument]);
            argument++;
        }
    }
}

static void enter_mixfix(Maker *maker, const Symbol *symbol, const Notation *notation)
{
    Tables *tables = maker->tables;
    const Name *const *tokens = notation->tokens.items;
    add_mixfix_form(maker, symbol, notation, symbol->arity);
    bool is_unit = notation->tokens.count == 3 && tokens[0] == tables->open && tokens[1] == NULL &&
                   tokens[2] == tables->close;
    tables->has_unit_tuples = tables->has_unit_tuples || is_unit;
    Production *production = enter(maker, kind_category(symbol->range, ROLE_TERM),
                                   is_unit ? MEANING_UNIT_TUPLE : MEANING_APPLY);
    production->symbol = symbol;
    production->precedence = notation->precedence;
    if (symbol->arity == 3 && name_is(symbol->special, "ObjectConstructorSymbol")) {
        add_mixfix_form(maker, symbol, notation, 2);
        production = enter(maker, production->category, MEANING_BARE_OBJECT);
        production->symbol = symbol;
        production->precedence = notation->precedence;
    }
}

static void add_prefix_form(Maker *maker, const Symbol *symbol)
{
    add_token(maker, symbol->name);
    for (size_t i = 0; i < symbol->arity; i++) {
        add_token(maker, i == 0 ? maker->tables->open : maker->comma);
        if (i == 0 && (symbol->flags & OPERATOR_ASSOC) != 0) {
            add_category(maker, kind_category(symbol->domain[0], ROLE_ARGUMENTS));
        } else {
            add_term(maker, symbol->domain[i], PRECEDENCE_PREFIX_ARGUMENT);
        }
    }
    if (symbol->arity > 0) {
        add_token(maker, maker->tables->close);
    }
}

static void enter_literal(Maker *maker, const Symbol *symbol, LiteralClass class, Meaning meaning)
{
    Tables *tables = maker->tables;
    add_token(maker, symbol->name);
    Production *production = finish(maker, kind_category(symbol->range, ROLE_TERM), meaning);
    production->symbol = symbol;
    VECTOR_PUSH(tables->arena, &tables->literals[class], production);
}

static void enter_literals(Maker *maker, const Symbol *symbol)
{
    if (symbol->leaf == LEAF_STRING) {
        enter_literal(maker, symbol, LITERAL_STRING, MEANING_STRING);
    } else if (symbol->leaf == LEAF_FLOAT) {
        enter_literal(maker, symbol, LITERAL_FLOAT, MEANING_FLOAT);
    } else if (symbol->leaf == LEAF_QID) {
        enter_literal(maker, symbol, LITERAL_QID, MEANING_QID);
    } else if (symbol->arity == 1 && name_is(symbol->special, "SuccSymbol")) {
        enter_literal(maker, symbol, LITERAL_NATURAL, MEANING_NATURAL);
    } else if (symbol->arity == 1 && name_is(symbol->special, "MinusSymbol")) {
        enter_literal(maker, symbol, LITERAL_NEGATIVE, MEANING_NEGATIVE);
    } else if (symbol->arity == 2 && name_is(symbol->special, "DivisionSymbol")) {
        enter_literal(maker, symbol, LITERAL_RATIONAL, MEANING_RATIONAL);
    }
}

/* A raw run would swallow whatever surrounds it, so its kind gets none of the syntax that every
 * other kind has: parentheses, polymorphs, sort tests, and standing alone. */
static bool is_generic_on_raw_kind(const Maker *maker, const Symbol *symbol)
{
    bool is_generic = symbol->polymorph != NULL || notation_is_sort_test(symbol);
    for (size_t i = 0; is_generic && i < symbol->arity; i++) {
        if (maker->is_raw[symbol->domain[i]->id]) {
            return true;
        }
    }
    return false;
}

static void enter_symbol(Maker *maker, const Symbol *symbol)
{
    if (symbol->special != NULL) {
        enter_literals(maker, symbol);
    }
    if (symbol->leaf != LEAF_NONE || is_generic_on_raw_kind(maker, symbol)) {
        return;
    }
    Category category = kind_category(symbol->range, ROLE_TERM);
    if (takes_raw_run(symbol)) {
        Production *production = production_new(maker->tables->arena, category, MEANING_RAW_RUN, 1);
        production->symbol = symbol;
        VECTOR_PUSH(maker->tables->arena, &maker->tables->raw_runs, production);
        return;
    }
    Notation notation = notation_of(maker->scratch, symbol);
    if (notation.is_mixfix) {
        enter_mixfix(maker, symbol, &notation);
    }
    if (!notation_is_sort_test(symbol)) {
        add_prefix_form(maker, symbol);
        enter(maker, category, MEANING_APPLY)->symbol = symbol;
    }
    if ((symbol->flags & OPERATOR_ITER) != 0 && symbol->arity == 1) {
        add_prefix_form(maker, symbol);
        Production *production = finish(maker, category, MEANING_ITERATE);
        production->symbol = symbol;
        Word *word = word_of(maker->tables, symbol->name);
        VECTOR_PUSH(maker->tables->arena, &word->iterated, production);
    }
}

/* Sorts */

static void enter_sort_spelling(Maker *maker, const Sort *sort, NameVector tokens)
{
    add_tokens(maker, tokens);
    enter(maker, kind_category(sort->kind, ROLE_SORT), MEANING_SORT)->sort = sort;

    add_tokens(maker, tokens);
    Production *variable = finish(maker, kind_category(sort->kind, ROLE_TERM), MEANING_VARIABLE);
    variable->sort = sort;
    Word *word = word_of(maker->tables, tokens.items[0]);
    VECTOR_PUSH(maker->tables->arena, &word->variables, variable);

    tokens.items[0] = name_format(maker->context, ".%s", tokens.items[0]->text);
    add_tokens(maker, tokens);
    enter(maker, kind_category(sort->kind, ROLE_QUALIFIER), MEANING_NONE);
}

/* A structured sort is several tokens, or with backquotes one. */
static void enter_sort(Maker *maker, const Sort *sort)
{
    NameVector tokens = notation_sort_tokens(maker->scratch, "", sort->name);
    if (tokens.count > 0) {
        enter_sort_spelling(maker, sort, tokens);
    }
    if (tokens.count > 1) {
        const Name *whole = name_with_backquotes(maker->context, sort->name);
        enter_sort_spelling(maker, sort, (NameVector){&whole, 1, 1});
    }
}

/* Kinds */

/* list: item | list separator item */
static void enter_list(Maker *maker, Category list, Element item, const Name *separator)
{
    VECTOR_PUSH(maker->scratch, &maker->elements, item);
    enter(maker, list, MEANING_NONE);
    add_category(maker, list);
    add_token(maker, separator);
    VECTOR_PUSH(maker->scratch, &maker->elements, item);
    enter(maker, list, MEANING_NONE);
}

static void add_group(Maker *maker, const Kind *kind)
{
    add_token(maker, maker->tables->open);
    add_term(maker, kind, PRECEDENCE_ANY);
    add_token(maker, maker->tables->close);
}

static void add_bracketed_kind(Maker *maker, const char *before, const Kind *kind)
{
    add_text(maker, before);
    add_text(maker, "[");
    add_category(maker, kind_category(kind, ROLE_SORTS));
    add_text(maker, "]");
}

static void enter_kind(Maker *maker, const Kind *kind)
{
    Tables *tables = maker->tables;
    Category term = kind_category(kind, ROLE_TERM);
    Category sort = kind_category(kind, ROLE_SORT);
    Category qualifier = kind_category(kind, ROLE_QUALIFIER);
    enter_list(maker, kind_category(kind, ROLE_ARGUMENTS),
               (Element){NULL, term, PRECEDENCE_PREFIX_ARGUMENT}, maker->comma);
    enter_list(maker, kind_category(kind, ROLE_SORTS), (Element){NULL, sort, 0}, maker->comma);
    if (!maker->is_raw[kind->id]) {
        add_category(maker, term);
        enter(maker, CATEGORY_ANY_TERM, MEANING_NONE);
        add_group(maker, kind);
        tables->categories[term].group = finish(maker, term, MEANING_NONE);
    }

    add_group(maker, kind);
    add_category(maker, qualifier);
    tables->categories[term].qualified = finish(maker, term, MEANING_NONE);
    add_text(maker, ".");
    add_category(maker, sort);
    enter(maker, qualifier, MEANING_NONE);
    add_bracketed_kind(maker, ".", kind);
    enter(maker, qualifier, MEANING_NONE);

    add_bracketed_kind(maker, "X:", kind);
    Production *variable = finish(maker, term, MEANING_VARIABLE);
    variable->sort = kind_sort(kind);
    VECTOR_PUSH(tables->arena, &tables->kind_variables, variable);
}

/* Statements and commands */

/* `term sign term`, or `term : sort`, at every kind. */
static void enter_pairs(Maker *maker, Category category, const char *sign, Meaning meaning,
                        int variant)
{
    const Signature *signature = maker->tables->signature;
    const Name *token = name_of(maker->context, sign);
    Role right = meaning == MEANING_FRAGMENT && variant == FRAGMENT_SORT ? ROLE_SORT : ROLE_TERM;
    for (size_t i = 0; i < signature->kinds.count; i++) {
        add_term(maker, signature->kinds.items[i], PRECEDENCE_ANY);
        add_token(maker, token);
        add_category(maker, kind_category(signature->kinds.items[i], right));
        enter(maker, category, meaning)->variant = variant;
    }
}

static void enter_conditional(Maker *maker, Category category, Category head, const char *first,
                              const char *second)
{
    add_category(maker, head);
    add_text(maker, first);
    if (second != NULL) {
        add_text(maker, second);
    }
    add_category(maker, CATEGORY_CONDITION);
    enter(maker, category, MEANING_NONE);
}

static void enter_query(Maker *maker, Category category, Category pair)
{
    add_category(maker, pair);
    enter(maker, category, MEANING_NONE);
    enter_conditional(maker, category, pair, "such", "that");
    enter_conditional(maker, category, pair, "s.t.", NULL);
}

static void enter_statements(Maker *maker)
{
    const Signature *signature = maker->tables->signature;
    enter_pairs(maker, CATEGORY_FRAGMENT, "=", MEANING_FRAGMENT, FRAGMENT_EQUALITY);
    enter_pairs(maker, CATEGORY_FRAGMENT, ":", MEANING_FRAGMENT, FRAGMENT_SORT);
    enter_pairs(maker, CATEGORY_FRAGMENT, ":=", MEANING_FRAGMENT, FRAGMENT_MATCH);
    enter_pairs(maker, CATEGORY_FRAGMENT, "=>", MEANING_FRAGMENT, FRAGMENT_REWRITE);
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (symbol->arity == 0 && name_is(symbol->special, "SystemTrue")) {
            add_term(maker, symbol->range, PRECEDENCE_ANY);
            enter(maker, CATEGORY_FRAGMENT, MEANING_BOOLEAN)->symbol = symbol;
            break;
        }
    }
    enter_list(maker, CATEGORY_CONDITION, (Element){NULL, CATEGORY_FRAGMENT, 0},
               name_of(maker->context, "/\\"));

    enter_pairs(maker, CATEGORY_MEMBERSHIP, ":", MEANING_FRAGMENT, FRAGMENT_SORT);
    enter_pairs(maker, CATEGORY_EQUATION, "=", MEANING_FRAGMENT, FRAGMENT_EQUALITY);
    enter_pairs(maker, CATEGORY_RULE, "=>", MEANING_FRAGMENT, FRAGMENT_REWRITE);
    enter_conditional(maker, CATEGORY_CONDITIONAL_MEMBERSHIP, CATEGORY_MEMBERSHIP, "if", NULL);
    enter_conditional(maker, CATEGORY_CONDITIONAL_EQUATION, CATEGORY_EQUATION, "if", NULL);
    enter_conditional(maker, CATEGORY_CONDITIONAL_RULE, CATEGORY_RULE, "if", NULL);

    for (int arrow = QUERY_ONE; arrow <= QUERY_BRANCH; arrow++) {
        enter_pairs(maker, CATEGORY_SEARCH_PAIR, search_arrow_text((QueryArrow)arrow),
                    MEANING_SEARCH, arrow);
    }
    enter_pairs(maker, CATEGORY_MATCH_PAIR, "<=?", MEANING_FRAGMENT, FRAGMENT_MATCH);
    enter_query(maker, CATEGORY_SEARCH, CATEGORY_SEARCH_PAIR);
    enter_query(maker, CATEGORY_MATCH, CATEGORY_MATCH_PAIR);
}

Tables *tables_new(Arena *arena, const Signature *signature)
{
    Context *context = arena->context;
    Tables *tables = ARENA_NEW(arena, Tables);
    tables->arena = arena;
    tables->signature = signature;
    tables->category_count = CATEGORY_FIRST_OF_KINDS + signature->kinds.count * ROLE_COUNT;
    tables->categories = ARENA_ARRAY(arena, CategoryTables, tables->category_count);
    tables->open = name_of(context, "(");
    tables->close = name_of(context, ")");

    Maker maker = {.tables = tables, .context = context, .comma = name_of(context, ",")};
    maker.scratch = scratch_open(context);
    maker.is_raw = ARENA_ARRAY(maker.scratch, bool, signature->kinds.count);
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        maker.is_raw[symbol->range->id] |= takes_raw_run(symbol);
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        enter_symbol(&maker, signature->symbols.items[i]);
    }
    for (size_t i = 0; i < signature->declared_sort_count; i++) {
        enter_sort(&maker, signature->sorts.items[i]);
    }
    for (size_t i = 0; i < signature->kinds.count; i++) {
        enter_kind(&maker, signature->kinds.items[i]);
    }
    enter_statements(&maker);
    scratch_close(maker.scratch);
    return tables;
}
