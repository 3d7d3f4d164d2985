/* The difference of two terms.
 *
 * Both are followed down for as long as they have the same operator. The elements of a bag are
 * shown whole unless they are large, because what did not change in one is what identifies it. An
 * object needs only its name for that. */
#include "shell/change.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "parser/notation.h"

#include <string.h>

enum { LARGE_ELEMENT = 40 }; /* nodes */

typedef struct Describer {
    Context *context;
    Arena *arena;
    Text *text;
    const Signature *signature;
    const PrintOptions *options;
} Describer;

static void describe(Describer *describer, Term before, Term after);

/* Either side may be TERM_NONE. */
static void write_replacement(Describer *describer, Term before, Term after)
{
    Text *text = describer->text;
    text_append(text, before == TERM_NONE ? "(+ " : after == TERM_NONE ? "(- " : "(");
    if (before != TERM_NONE) {
        print_term(text, describer->signature, before, describer->options);
    }
    if (after != TERM_NONE) {
        text_append(text, before != TERM_NONE ? " => " : "");
        print_term(text, describer->signature, after, describer->options);
    }
    text_append(text, ")");
}

/* What is left of `budget` after one for each node of the term, and at least 0. */
static size_t spend(Term term, size_t budget)
{
    budget -= budget > 0;
    for (size_t i = 0; i < term_arity(term) && budget > 0; i++) {
        budget = spend(term_argument(term, i), budget);
    }
    return budget;
}

static TermVector elements_of(Describer *describer, const Symbol *symbol, Term term)
{
    TermVector elements = {0};
    if (term_has_symbol(term, symbol)) {
        Cursor cursor = cursor_at(term, 0);
        for (Term element = cursor_next(&cursor); element != TERM_NONE;
             element = cursor_next(&cursor)) {
            VECTOR_PUSH(describer->arena, &elements, element);
        }
    } else if (symbol->identity == TERM_NONE ||
               !term_equal(describer->context, term, symbol->identity)) {
        VECTOR_PUSH(describer->arena, &elements, term);
    }
    return elements;
}

static void write_exchange(Describer *describer, const Symbol *symbol, TermVector gone,
                           TermVector come)
{
    if (gone.count == 1 && come.count == 1 && spend(come.items[0], LARGE_ELEMENT) == 0) {
        describe(describer, gone.items[0], come.items[0]);
        return;
    }
    Context *context = describer->context;
    write_replacement(
        describer, gone.count > 0 ? term_make(context, symbol, gone.items, gone.count) : TERM_NONE,
        come.count > 0 ? term_make(context, symbol, come.items, come.count) : TERM_NONE);
}

static bool is_same_object(const Describer *describer, Term before, Term after)
{
    const Symbol *symbol = term_symbol(describer->signature, before);
    return (symbol->flags & (OPERATOR_OBJECT | OPERATOR_AXIOMS)) == OPERATOR_OBJECT &&
           symbol->arity > 1 && term_has_symbol(after, symbol) &&
           term_equal(describer->context, term_argument(before, 0), term_argument(after, 0));
}

/* Takes out the objects that are on both sides, and returns each before and after. */
static TermVector take_objects(Describer *describer, TermVector *gone, TermVector *come)
{
    TermVector pairs = {0};
    size_t kept = 0;
    for (size_t i = 0; i < gone->count; i++) {
        size_t j = 0;
        while (j < come->count && !is_same_object(describer, gone->items[i], come->items[j])) {
            j++;
        }
        if (j == come->count) {
            gone->items[kept++] = gone->items[i];
            continue;
        }
        VECTOR_PUSH(describer->arena, &pairs, gone->items[i]);
        VECTOR_PUSH(describer->arena, &pairs, come->items[j]);
        memmove(come->items + j, come->items + j + 1, (--come->count - j) * sizeof(Term));
    }
    gone->count = kept;
    return pairs;
}

static void describe_bag(Describer *describer, const Symbol *symbol, TermVector old, TermVector new)
{
    TermVector gone = {0};
    TermVector come = {0};
    for (size_t i = 0, j = 0; i < old.count || j < new.count;) {
        int order = i == old.count   ? 1
                    : j == new.count ? -1
                                     : term_compare(describer->context, describer->signature,
                                                    old.items[i], new.items[j]);
        if (order < 0) {
            VECTOR_PUSH(describer->arena, &gone, old.items[i]);
        } else if (order > 0) {
            VECTOR_PUSH(describer->arena, &come, new.items[j]);
        }
        i += order <= 0;
        j += order >= 0;
    }
    text_append(describer->text, gone.count < old.count ? "... " : "");
    TermVector objects = take_objects(describer, &gone, &come);
    bool has_others = gone.count + come.count > 0;
    if (has_others) {
        write_exchange(describer, symbol, gone, come);
    }
    for (size_t i = 0; i < objects.count; i += 2) {
        text_append(describer->text, has_others || i > 0 ? " " : "");
        describe(describer, objects.items[i], objects.items[i + 1]);
    }
}

static void describe_list(Describer *describer, const Symbol *symbol, TermVector old,
                          TermVector new)
{
    size_t shorter = old.count < new.count ? old.count : new.count;
    size_t front = 0;
    size_t back = 0;
    while (front < shorter && term_equal(describer->context, old.items[front], new.items[front])) {
        front++;
    }
    while (front + back < shorter && term_equal(describer->context, old.items[old.count - 1 - back],
                                                new.items[new.count - 1 - back])) {
        back++;
    }
    TermVector gone = {old.count > 0 ? old.items + front : NULL, old.count - front - back, 0};
    TermVector come = {new.count > 0 ? new.items + front : NULL, new.count - front - back, 0};
    text_append(describer->text, front > 0 ? "... " : "");
    write_exchange(describer, symbol, gone, come);
    text_append(describer->text, back > 0 ? " ..." : "");
}

static void describe_argument(Describer *describer, Term before, Term after, size_t index)
{
    Term old = term_argument(before, index);
    Term new = term_argument(after, index);
    if (index == 0 && is_same_object(describer, before, after)) {
        print_term(describer->text, describer->signature, old, describer->options);
    } else if (term_equal(describer->context, old, new)) {
        text_append(describer->text, "_");
    } else {
        describe(describer, old, new);
    }
}

static bool is_one_of(const Name *token, const char *characters)
{
    return token != NULL && token->length == 1 && strchr(characters, token->text[0]) != NULL;
}

static void describe_arguments(Describer *describer, const Symbol *symbol, Term before, Term after)
{
    Text *text = describer->text;
    Notation notation = notation_of(describer->arena, symbol);
    if (!notation.is_mixfix) {
        print_operator_name(text, symbol->name);
        for (size_t i = 0; i < symbol->arity; i++) {
            text_append(text, i == 0 ? "(" : ", ");
            describe_argument(describer, before, after, i);
        }
        text_append(text, ")");
        return;
    }
    const Name *const *tokens = notation.tokens.items;
    for (size_t i = 0, argument = 0; i < notation.tokens.count; i++) {
        if (i > 0 && !is_one_of(tokens[i - 1], "([{") && !is_one_of(tokens[i], ")]},")) {
            text_append(text, " ");
        }
        if (tokens[i] != NULL) {
            text_append(text, tokens[i]->text);
        } else {
            describe_argument(describer, before, after, argument++);
        }
    }
}

/* The associative operator that is on top of the term or has it as its identity, or NULL. */
static const Symbol *collection_symbol(const Describer *describer, Term term)
{
    const Signature *signature = describer->signature;
    const Symbol *top = term_symbol(signature, term);
    if (term_shape(term) > SHAPE_TREE) {
        return NULL;
    }
    for (size_t i = 0; top->arity == 0 && i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if ((symbol->flags & OPERATOR_ASSOC) != 0 && symbol->identity != TERM_NONE &&
            term_equal(describer->context, symbol->identity, term)) {
            return symbol;
        }
    }
    return (top->flags & OPERATOR_ASSOC) != 0 ? top : NULL;
}

static void describe(Describer *describer, Term before, Term after)
{
    const Signature *signature = describer->signature;
    const Symbol *symbol = collection_symbol(describer, before);
    context_check_stack(describer->context);
    symbol = symbol != NULL ? symbol : collection_symbol(describer, after);
    if (symbol != NULL) {
        TermVector old = elements_of(describer, symbol, before);
        TermVector new = elements_of(describer, symbol, after);
        if ((symbol->flags & OPERATOR_COMM) != 0) {
            describe_bag(describer, symbol, old, new);
        } else {
            describe_list(describer, symbol, old, new);
        }
        return;
    }
    symbol = term_symbol(signature, before);
    if (term_shape(before) == SHAPE_FLAT && term_shape(after) == SHAPE_FLAT &&
        term_has_symbol(after, symbol) && symbol != signature->division) {
        describe_arguments(describer, symbol, before, after);
    } else {
        write_replacement(describer, before, after);
    }
}

void change_describe(Text *text, const Signature *signature, Term before, Term after,
                     const PrintOptions *options)
{
    Context *context = text->arena->context;
    if (term_equal(context, before, after)) {
        text_append(text, "no change");
        return;
    }
    Describer describer = {context, scratch_open(context), text, signature, options};
    describe(&describer, before, after);
    scratch_close(describer.arena);
}
