/* Prints conditions, statements and the attributes of operators. */
#include "parser/mixfix.h"
#include "parser/print/printer.h"

/* The attributes in brackets, of which there may turn out to be none. */
typedef struct Brackets {
    Text *text;
    bool is_open;
} Brackets;

typedef struct FlagWord {
    unsigned flag;
    const char *word;
} FlagWord;

static void add_word(Brackets *brackets, const char *word)
{
    text_append(brackets->text, brackets->is_open ? " " : " [");
    text_append(brackets->text, word);
    brackets->is_open = true;
}

/* The table ends with a flag of 0. */
static void add_flags(Brackets *brackets, unsigned flags, const FlagWord *table)
{
    for (; table->flag != 0; table++) {
        if ((flags & table->flag) != 0) {
            add_word(brackets, table->word);
        }
    }
}

static void add_named(Brackets *brackets, const char *word, const Name *name)
{
    if (name != NULL) {
        add_word(brackets, word);
        add_word(brackets, name->text);
    }
}

static void close_brackets(const Brackets *brackets)
{
    text_append(brackets->text, brackets->is_open ? "]" : "");
}

/* The terms of statements are never shown as graphs. */
static void print_side(Text *text, const Signature *signature, Term term,
                       const PrintOptions *options)
{
    Printer printer = printer_open(text, signature, options);
    printer.options.flags &= ~(unsigned)PRINT_COLOR;
    emit_term(&printer, term);
    printer_close(&printer);
}

/* Statements */

void print_fragment(Text *text, const Signature *signature, const Fragment *fragment,
                    const PrintOptions *options)
{
    static const char *const signs[] = {" = ", " : ", " := ", " => "};
    print_side(text, signature, fragment->left, options);
    text_append(text, signs[fragment->type]);
    if (fragment->type == FRAGMENT_SORT) {
        print_sort(text, fragment->sort);
    } else {
        print_side(text, signature, fragment->right, options);
    }
}

void print_condition(Text *text, const Signature *signature, const Condition *condition,
                     const PrintOptions *options)
{
    for (size_t i = 0; i < condition->count; i++) {
        text_append(text, i > 0 ? " /\\ " : "");
        print_fragment(text, signature, &condition->items[i], options);
    }
}

static void print_statement_attributes(Text *text, const Signature *signature,
                                       const Statement *statement, const Name *label,
                                       const PrintOptions *options)
{
    static const FlagWord words[] = {
        {STATEMENT_NONEXEC, "nonexec"}, {STATEMENT_OWISE, "owise"},
        {STATEMENT_VARIANT, "variant"}, {STATEMENT_NARROWING, "narrowing"},
        {STATEMENT_DNT, "dnt"},         {0, NULL}};
    Brackets brackets = {.text = text};
    add_flags(&brackets, statement->flags, words);
    add_named(&brackets, "label", label);
    add_named(&brackets, "metadata", statement->metadata);
    if ((statement->flags & STATEMENT_PRINT) != 0) {
        add_word(&brackets, "print");
    }
    for (size_t i = 0; i < statement->print.count; i++) {
        const PrintItem *item = &statement->print.items[i];
        add_word(&brackets, item->string != NULL ? item->string->text : "");
        if (item->string == NULL) {
            print_side(text, signature, item->variable, options);
        }
    }
    close_brackets(&brackets);
}

void print_statement(Text *text, const Signature *signature, const Statement *statement,
                     const PrintOptions *options)
{
    static const char *const keywords[] = {"mb ", "eq ", "rl "};
    static const FragmentType types[] = {FRAGMENT_SORT, FRAGMENT_EQUALITY, FRAGMENT_REWRITE};
    bool label_is_last = options != NULL && (options->flags & PRINT_LABEL_ATTRIBUTE) != 0;
    text_append(text, statement->condition.count > 0 ? "c" : "");
    text_append(text, keywords[statement->type]);
    if (statement->label != NULL && !label_is_last) {
        text_format(text, "[%s] : ", statement->label->text);
    }
    Arena *scratch = scratch_open(text->arena->context);
    Statement shown = statement_as_shown(scratch, signature, statement);
    Fragment sides = {types[statement->type], shown.left, shown.right, shown.sort};
    print_fragment(text, signature, &sides, options);
    text_append(text, statement->condition.count > 0 ? " if " : "");
    print_condition(text, signature, &shown.condition, options);
    scratch_close(scratch);
    print_statement_attributes(text, signature, statement, label_is_last ? statement->label : NULL,
                               options);
    text_append(text, " .");
}

/* Operators */

static void add_numbers(Brackets *brackets, const char *word, const IntVector *numbers)
{
    if (numbers->count > 0) {
        add_word(brackets, word);
        for (size_t i = 0; i < numbers->count; i++) {
            text_format(brackets->text, i == 0 ? " (%d" : " %d", numbers->items[i]);
        }
        text_append_char(brackets->text, ')');
    }
}

static void print_words(Text *text, const NameVector *words)
{
    for (size_t i = 0; i < words->count; i++) {
        text_format(text, i == 0 ? " (%s" : " %s", words->items[i]->text);
    }
    text_append(text, words->count > 0 ? ")" : "");
}

static void add_identity(Brackets *brackets, const Symbol *symbol, const PrintOptions *options)
{
    unsigned sides = symbol->flags & OPERATOR_ID;
    if (sides != 0 && symbol->identity != TERM_NONE) {
        add_word(brackets, sides == OPERATOR_ID        ? "id: "
                           : sides == OPERATOR_LEFT_ID ? "left id: "
                                                       : "right id: ");
        print_side(brackets->text, symbol->signature, symbol->identity, options);
    }
}

static void add_notation(Brackets *brackets, const Symbol *symbol)
{
    Text *text = brackets->text;
    Arena *scratch = scratch_open(text->arena->context);
    Notation notation = notation_of(scratch, symbol);
    if (notation.is_mixfix && symbol->arity > 0) {
        add_word(brackets, "prec");
        text_format(text, " %d gather", notation.precedence);
        for (size_t i = 0; i < symbol->arity; i++) {
            text_format(text, i == 0 ? " (%c" : " %c", notation_gather(&notation, i));
        }
        text_append_char(text, ')');
    }
    scratch_close(scratch);
}

/* A hook names each kind by a sort of the operator's first declaration. */
static void print_hooked_sort(Text *text, const Sort *sort)
{
    text_append_char(text, ' ');
    print_sort(text, sort_is_kind(sort) ? sort->kind->sorts.items[1] : sort);
}

static void print_hook(Text *text, const Symbol *symbol, const Hook *hook,
                       const PrintOptions *options)
{
    static const char *const keywords[] = {"id-hook", "op-hook", "term-hook"};
    text_format(text, "\n    %s %s", keywords[hook->type], hook->name->text);
    if (hook->type == HOOK_ID) {
        print_words(text, &hook->words);
    } else if (hook->type == HOOK_TERM) {
        text_append(text, " (");
        print_side(text, symbol->signature, hook->term, options);
        text_append_char(text, ')');
    } else {
        const Declaration *declaration = hook->symbol->declarations.items[0];
        text_format(text, " (%s :", hook->symbol->name->text);
        for (size_t i = 0; i < declaration->arity; i++) {
            print_hooked_sort(text, declaration->domain[i]);
        }
        text_append(text, " ~>");
        print_hooked_sort(text, declaration->range);
        text_append_char(text, ')');
    }
}

void print_attributes(Text *text, const Symbol *symbol, const Declaration *declaration,
                      const PrintOptions *options)
{
    static const FlagWord axioms[] = {{OPERATOR_CTOR, "ctor"},
                                      {OPERATOR_ASSOC, "assoc"},
                                      {OPERATOR_COMM, "comm"},
                                      {OPERATOR_ITER, "iter"},
                                      {0, NULL}};
    static const FlagWord roles[] = {{OPERATOR_IDEM, "idem"},
                                     {OPERATOR_OBJECT, "obj"},
                                     {OPERATOR_MESSAGE, "msg"},
                                     {OPERATOR_PORTAL, "portal"},
                                     {OPERATOR_CONFIG, "config"},
                                     {OPERATOR_PCONST, "pconst"},
                                     {0, NULL}};
    const OperatorAttributes *attributes = symbol->attributes;
    unsigned flags = (symbol->flags & ~(unsigned)OPERATOR_CTOR) |
                     (declaration->attributes.flags & OPERATOR_CTOR);
    Brackets brackets = {.text = text};
    add_numbers(&brackets, "poly", &declaration->attributes.poly);
    add_flags(&brackets, flags, axioms);
    add_identity(&brackets, symbol, options);
    add_flags(&brackets, flags, roles);
    add_numbers(&brackets, "strat", &attributes->strategy);
    if ((flags & OPERATOR_MEMO) != 0) {
        add_word(&brackets, "memo");
    }
    add_numbers(&brackets, "frozen", &attributes->frozen);
    add_notation(&brackets, symbol);
    if (attributes->format.count > 0) {
        add_word(&brackets, "format");
        print_words(text, &attributes->format);
    }
    add_named(&brackets, "metadata", declaration->attributes.metadata);
    if (symbol->hooks.count > 0) {
        add_word(&brackets, "special (");
        for (size_t i = 0; i < symbol->hooks.count; i++) {
            print_hook(text, symbol, &symbol->hooks.items[i], options);
        }
        text_append_char(text, ')');
    }
    close_brackets(&brackets);
}
