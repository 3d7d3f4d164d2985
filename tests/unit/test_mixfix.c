/* The mixfix parser against the printer, and its shortcuts against the plain algorithm. */
#include "core/compare.h"
#include "core/construct.h"
#include "core/literal.h"
#include "modules/database.h"
#include "parser/literal_text.h"
#include "parser/mixfix/reading.h"
#include "parser/printer.h"
#include "shell/interpreter.h"
#include "tests/unit/explicit_system.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct Bench {
    Interpreter *interpreter;
    Arena *arena;
    Module *module;
    uint64_t seed;
} Bench;

typedef struct Case {
    const char *source; /* declares module TEST, or is NULL for many random ones */
    void (*check)(Bench *bench);
} Case;

static const char RICH[] =
    "fmod TEST is pr RAT + FLOAT + STRING + QID + LIST{Qid} . sorts A B C . subsort C < A ."
    " ops a nil : -> A . ops b nil 7 : -> B . op c : -> C . op no thing : -> A . op [] : -> B ."
    " op _+_ : A A -> A [assoc comm id: c prec 33] . op _;_ : A A -> A [assoc prec 60] ."
    " op _;_ : B B -> B [assoc prec 60] . op _#_ : A A -> A . op _|>_ : A B -> B [prec 100] ."
    " op ~_ : A -> A . op _! : A -> A . op {_|_} : A B -> A [format (d ni d d d d)] ."
    " op f : A A -> A [assoc] . op g : A -> A [iter] . op g : B -> B . op h : Rat -> A ."
    " op k : Float String -> B . op m : List{Qid} -> A . op m : List{Qid} -> B ."
    " op let_in_ : B A -> A . op |_/_| : A A -> A [assoc] . "
    "endfm";

static const char LISTS[] = "fmod TEST is pr LIST{Nat} + MAP{Nat,Nat} . sort S . op z : -> S ."
                            " op f : S -> S . op _::_ : Nat S -> S . op _#_ : S S -> S . endfm";

static uint32_t below(Bench *bench, size_t bound)
{
    return explicit_random(&bench->seed, (uint32_t)bound);
}

static Bubble tokens_of(Bench *bench, Text *text)
{
    return reader_tokenize_string(bench->arena, text_string(text), text->length);
}

/* Random terms */

static Term random_leaf(Bench *bench, const Symbol *symbol)
{
    Context *context = bench->arena->context;
    const SortVector *sorts = &symbol->range->sorts;
    char bytes[] = {(char)below(bench, 256), '"', (char)below(bench, 128), '7'};
    switch (symbol->leaf) {
    case LEAF_VARIABLE:
        return term_variable(context, name_of(context, "X"),
                             sorts->items[below(bench, sorts->count)]);
    case LEAF_STRING:
        return term_string(context, symbol, bytes, below(bench, sizeof bytes + 1));
    case LEAF_FLOAT:
        return term_float(context, symbol, (below(bench, 2000) - 1000.0) / 7);
    case LEAF_QID:
        return term_qid(context, symbol, name_of(context, below(bench, 2) ? "a`,b" : "X:Nat"));
    default:
        return symbol == symbol->signature->zero
                   ? term_integer(context, symbol->signature, (intptr_t)below(bench, 12) - 3)
                   : term_make0(context, symbol);
    }
}

static Term random_term(Bench *bench, const Kind *kind, int depth)
{
    const SymbolVector *symbols = &bench->module->signature->symbols;
    const Symbol *symbol = NULL;
    do {
        symbol = symbols->items[below(bench, symbols->count)];
    } while (symbol->range != kind || (depth == 0 && symbol->arity > 0) ||
             (depth > 0 && symbol->arity == 0 && below(bench, 3) > 0));
    if (symbol->arity == 0) {
        return random_leaf(bench, symbol);
    }
    Term *arguments = ARENA_ARRAY(bench->arena, Term, symbol->arity);
    for (size_t i = 0; i < symbol->arity; i++) {
        arguments[i] = random_term(bench, symbol->domain[i], depth - 1);
    }
    return term_make(bench->arena->context, symbol, arguments, symbol->arity);
}

static Term random_term_of_a(Bench *bench, int depth)
{
    const Name *name = name_of(bench->arena->context, "A");
    return random_term(bench, signature_find_sort(bench->module->signature, name)->kind, depth);
}

static void expect_round_trip(Bench *bench, Term term, unsigned flags)
{
    Context *context = bench->arena->context;
    const Signature *signature = bench->module->signature;
    PrintOptions options = {.flags = flags};
    Text text = {.arena = bench->arena};
    print_term(&text, signature, term, &options);
    Bubble tokens = tokens_of(bench, &text);
    Readings readings = mixfix_readings(module_grammar(bench->module), tokens, NULL);
    if (readings.count == 0) {
        fail_msg("no parse at token %zu: %s", readings.bad_token, text_string(&text));
    }

    /* The readings of a flattened term may differ in how they are nested. */
    for (size_t i = 0; i < readings.count; i++) {
        if (!term_equal(context, term_normalize(context, signature, readings.terms[i]), term)) {
            fail_msg("reading %zu differs: %s", i + 1, text_string(&text));
        }
    }
    options.flags &= ~(unsigned)PRINT_FORMAT;
    NameVector listed = print_term_tokens(bench->arena, signature, term, &options);
    assert_int_equal(listed.count, tokens.count);
    for (size_t i = 0; i < listed.count; i++) {
        assert_ptr_equal(listed.items[i], tokens.items[i].name);
    }
}

static void printed_terms_parse_back(Bench *bench)
{
    static const unsigned ways[] = {PRINT_DEFAULT, PRINT_DEFAULT | PRINT_WITH_PARENS, PRINT_MIXFIX,
                                    PRINT_FLAT | PRINT_NUMBER, PRINT_DEFAULT | PRINT_WITH_SORTS};
    for (size_t i = 0; i < 3000; i++) {
        expect_round_trip(bench, random_term_of_a(bench, 4), ways[i % 5]);
    }
}

static void any_precedences_parse_back(Bench *bench)
{
    for (size_t i = 0; i < 40; i++) {
        expect_round_trip(bench, random_term_of_a(bench, 4), PRINT_DEFAULT);
    }
}

/* Shortcuts */

/* Mostly a long list, sometimes with a token that may spoil it. */
static Bubble random_chain(Bench *bench)
{
    static const char *const steps[] = {"a ; ", "a + ", "b * ", "- ", "a ", "a ! ; ", "( "};
    Text text = {.arena = bench->arena};
    size_t usual = below(bench, 5);
    size_t open = 0;
    for (size_t i = below(bench, 25); i > 0; i--) {
        size_t step = below(bench, 6) > 0 ? usual : below(bench, 7);
        text_append(&text, steps[step]);
        open += step == 6;
    }
    text_append(&text, below(bench, 4) > 0 ? "a" : "a !");
    for (; open > 0; open--) {
        text_append(&text, " )");
    }
    return tokens_of(bench, &text);
}

static void shortcuts_change_nothing(Bench *bench)
{
    Grammar *grammar = module_grammar(bench->module);
    for (size_t i = 0; i < 40; i++) {
        Bubble tokens = random_chain(bench);
        Chart fast = chart_parse(bench->arena, grammar, tokens, CATEGORY_ANY_TERM);
        Chart plain = chart_parse_plainly(bench->arena, grammar, tokens, CATEGORY_ANY_TERM);
        assert_int_equal(fast.reached, plain.reached);
        assert_int_equal(fast.whole != NULL, plain.whole != NULL);
        if (fast.whole != NULL) {
            Reading found[2];
            Reading wanted[2];
            size_t count = chart_readings(bench->arena, &fast, found);
            assert_int_equal(count, chart_readings(bench->arena, &plain, wanted));
            assert_true(count > 1 ||
                        term_equal(bench->arena->context, found[0].term, wanted[0].term));
        }
    }
}

/* Size */

static Bubble repeat(Bench *bench, const char *before, const char *middle, const char *after,
                     size_t count)
{
    Text text = {.arena = bench->arena};
    for (size_t i = 0; i < count; i++) {
        text_append(&text, before);
    }
    text_append(&text, middle);
    for (size_t i = 0; i < count; i++) {
        text_append(&text, after);
    }
    return tokens_of(bench, &text);
}

static void effort_is_linear(Bench *bench)
{
    static const char *const shapes[][3] = {
        {"1 ", "2", ""},     {"1 + ", "2", ""}, {"1 :: ", "z", ""},  {"1 |-> 2 , ", "3 |-> 4", ""},
        {"", "1", " quo 2"}, {"f(", "z", ")"},  {"(", "z", " # z)"}, {"s ", "0", ""}};
    Grammar *grammar = module_grammar(bench->module);
    for (size_t i = 0; i < sizeof shapes / sizeof shapes[0]; i++) {
        size_t efforts[2];
        for (size_t j = 0; j < 2; j++) {
            Bubble tokens =
                repeat(bench, shapes[i][0], shapes[i][1], shapes[i][2], j == 0 ? 200 : 2000);
            Chart chart = chart_parse(bench->arena, grammar, tokens, CATEGORY_ANY_TERM);
            assert_non_null(chart.whole);
            efforts[j] = chart.effort;
        }
        assert_in_range(efforts[1], efforts[0], 11 * efforts[0]);
    }
}

static void large_terms_are_read_and_printed(Bench *bench)
{
    Grammar *grammar = module_grammar(bench->module);
    assert_int_equal(term_arity(mixfix_term(grammar, repeat(bench, "1 ", "2", "", 99999), NULL)),
                     100000);

    Text text = {.arena = bench->arena};
    Term deep = mixfix_term(grammar, repeat(bench, "f(", "z", ")", 300000), NULL);
    print_term(&text, bench->module->signature, deep, NULL);
    assert_int_equal(text.length, 3 * 300000 + 1);
    assert_string_equal(print_term_briefly(bench->arena, bench->module->signature, deep, 6),
                        "f(f(f(...");
}

static void explosion_is_given_up(Bench *bench)
{
    Bubble tokens = repeat(bench, "z # ", "z", "", 3000);
    Chart chart =
        chart_parse(bench->arena, module_grammar(bench->module), tokens, CATEGORY_ANY_TERM);
    assert_true(chart.gave_up);
    assert_null(chart.whole);
}

static void names_keep_their_strings(Bench *bench)
{
    Context *context = bench->arena->context;
    const Name *bare = name_of(context, "Map{A,\"(\\\"`,\"}");
    const Name *quoted = name_with_backquotes(context, bare);
    assert_string_equal(quoted->text, "Map`{A`,\"(\\\"`,\"`}");
    assert_ptr_equal(name_with_backquotes(context, quoted), quoted);
    assert_ptr_equal(name_without_backquotes(context, quoted), bare);
}

/* Running a case */

static void declare_randomly(Bench *bench, Text *text, const char *declaration, size_t arity)
{
    text_format(text, " op %s prec %u gather (", declaration, 10 * (1 + below(bench, 3)));
    for (size_t i = 0; i < arity; i++) {
        text_append(text, below(bench, 2) == 0 ? " e" : " E");
    }
    text_append(text, ")] .");
}

static const char *random_source(Bench *bench)
{
    Text text = {.arena = bench->interpreter->arena};
    text_append(&text, "fmod TEST is sorts A B . op a : -> A . op b : -> B .");
    declare_randomly(bench, &text, "_;_ : A A -> A [assoc", 2);
    declare_randomly(bench, &text, "_+_ : A A -> A [", 2);
    declare_randomly(bench, &text, "_*_ : B A -> A [", 2);
    declare_randomly(bench, &text, "__ : A A -> A [", 2);
    declare_randomly(bench, &text, "-_ : A -> A [", 1);
    declare_randomly(bench, &text, "_! : A -> A [", 1);
    text_append(&text, " endfm");
    return text_string(&text);
}

typedef struct Run {
    Bench bench;
    const Case *test;
    const char *source;
} Run;

static void choose_source(Context *context, void *data)
{
    (void)context;
    Run *run = data;
    run->source = run->test->source != NULL ? run->test->source : random_source(&run->bench);
}

static void check(Context *context, void *data)
{
    Run *run = data;
    run->bench.arena = scratch_open(context);
    run->bench.module =
        database_find_module(run->bench.interpreter->database, name_of(context, "TEST"));
    assert_non_null(run->bench.module);
    run->test->check(&run->bench);
    scratch_close(run->bench.arena);
}

static void run_case(void **state)
{
    Interpreter *interpreter = interpreter_new(&(InterpreterOptions){.threads = 1});
    Run run = {.bench = {.interpreter = interpreter, .seed = 1}, .test = *state};
    for (size_t i = run.test->source != NULL ? 1 : 100; i > 0; i--) {
        assert_int_equal(interpreter_try(interpreter, choose_source, &run), FAILURE_NONE);
        interpreter_load_text(interpreter, "test", run.source, strlen(run.source));
        assert_int_equal(interpreter_try(interpreter, check, &run), FAILURE_NONE);
    }
    assert_int_equal(interpreter->context->error_count, 0);
    interpreter_free(interpreter);
}

#define CASE(source, check)                                                                        \
    ((struct CMUnitTest){#check, run_case, NULL, NULL, &(Case){source, check}})

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(RICH, printed_terms_parse_back),          CASE(NULL, any_precedences_parse_back),
        CASE(NULL, shortcuts_change_nothing),          CASE(LISTS, effort_is_linear),
        CASE(LISTS, large_terms_are_read_and_printed), CASE(LISTS, explosion_is_given_up),
        CASE(LISTS, names_keep_their_strings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
