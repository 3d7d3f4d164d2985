/* Warns of a text with two readings, and shows the part in which they differ. */
#include "core/compare.h"
#include "core/literal.h"
#include "parser/mixfix/inquiry.h"
#include "parser/printer.h"

#include <string.h>

enum { READING_LIMIT = 200 };

/* The smallest subterms outside which the two terms agree. */
static void narrow(Context *context, const Signature *signature, Term terms[2])
{
    for (size_t depth = 0; depth < READING_LIMIT; depth++) {
        size_t count = term_arity(terms[0]);
        if (term_symbol(signature, terms[0]) != term_symbol(signature, terms[1]) ||
            term_arity(terms[1]) != count) {
            return;
        }
        size_t differences = 0;
        size_t last = 0;
        for (size_t i = 0; i < count; i++) {
            if (!term_equal(context, term_argument(terms[0], i), term_argument(terms[1], i))) {
                differences++;
                last = i;
            }
        }
        if (differences != 1) {
            return;
        }
        terms[0] = term_argument(terms[0], last);
        terms[1] = term_argument(terms[1], last);
    }
}

/* Finds the one pair of terms in which the readings differ, if there is just one. */
static bool find_difference(Context *context, const Reading readings[2], Term terms[2])
{
    terms[0] = readings[0].term;
    terms[1] = readings[1].term;
    size_t differences = terms[0] != TERM_NONE;
    if (readings[0].fragments.count != readings[1].fragments.count) {
        return false;
    }
    for (size_t i = 0; i < 2 * readings[0].fragments.count; i++) {
        const Fragment *one = &readings[0].fragments.items[i / 2];
        const Fragment *other = &readings[1].fragments.items[i / 2];
        Term first = i % 2 == 0 ? one->left : one->right;
        Term second = i % 2 == 0 ? other->left : other->right;
        if (one->type != other->type) {
            return false;
        }
        if (first != TERM_NONE && !term_equal(context, first, second)) {
            terms[0] = first;
            terms[1] = second;
            differences++;
        }
    }
    return differences == 1;
}

static const char *show_fragments(Arena *arena, const Signature *signature, const Reading *reading,
                                  const PrintOptions *options)
{
    Text text = {.arena = arena};
    for (size_t i = 0; i < reading->fragments.count; i++) {
        text_append(&text, i == 0 ? "" : i == 1 ? " if " : " /\\ ");
        print_fragment(&text, signature, &reading->fragments.items[i], options);
    }
    return text_string(&text);
}

static TermVector declared_variables(Arena *arena, const Grammar *grammar)
{
    TermVector variables = {0};
    for (size_t i = 0; i < grammar->declared_names.count; i++) {
        const Name *name = grammar->declared_names.items[i];
        const Production *production = table_get(&grammar->declared, (uintptr_t)name);
        if (production->sort != NULL) {
            VECTOR_PUSH(arena, &variables,
                        term_declared_variable(arena->context, name, production->sort));
        }
    }
    return variables;
}

void report_ambiguity(const Chart *chart, Category goal, const Reading readings[2])
{
    /* Ever more explicit ways to print, until the two texts differ. */
    static const unsigned ways[] = {PRINT_DEFAULT, PRINT_DEFAULT | PRINT_WITH_PARENS,
                                    PRINT_NUMBER | PRINT_FLAT | PRINT_WITH_SORTS};
    const Signature *signature = chart->grammar->signature;
    Context *context = chart->grammar->arena->context;
    Arena *arena = scratch_open(context);
    TermVector variables = declared_variables(arena, chart->grammar);
    Term terms[2];
    bool is_local = find_difference(context, readings, terms);
    if (is_local) {
        narrow(context, signature, terms);
    }
    const char *texts[2] = {"", ""};
    for (size_t way = 0; way < sizeof ways / sizeof ways[0] && strcmp(texts[0], texts[1]) == 0;
         way++) {
        PrintOptions options = {.flags = ways[way] & ~(unsigned)PRINT_FORMAT,
                                .variables = &variables};
        for (size_t i = 0; i < 2; i++) {
            texts[i] = is_local ? print_term_briefly_with(arena, signature, terms[i], READING_LIMIT,
                                                          &options)
                                : show_fragments(arena, signature, &readings[i], &options);
        }
    }
    bool kinds_differ =
        is_local && term_sort(signature, terms[0])->kind != term_sort(signature, terms[1])->kind;
    Diagnostic diagnostic = {
        .severity = SEVERITY_WARNING,
        .span = bubble_span(chart->tokens),
        .message =
            goal_is_statement(goal) ? "this statement is ambiguous" : "this term is ambiguous",
        .note = arena_format(arena, "it is read as  %s\nbut could be   %s", texts[0], texts[1]),
        .help = kinds_differ || strstr(texts[0], ").") != NULL
                    ? "say which sort is meant, as in '(term).Sort'"
                    : "add parentheses, or give the operators 'prec' and 'gather' attributes"};
    diagnostic_emit(context, &diagnostic);
    scratch_close(arena);
}
