/* The reader on its own: tokens, where phrases end, recovery, streams and encodings. */
#include "parser/encoding.h"
#include "parser/reader.h"
#include "parser/spelling.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* A text, and what it is turned into. */
typedef struct Trial {
    const char *input;
    size_t length;
    const char *expected;
    Arena *arena;
    Text seen;
    Source source;
} Trial;

static void note_diagnostic(void *data, const Diagnostic *diagnostic)
{
    Trial *trial = data;
    Position position = source_position(diagnostic->span.source, diagnostic->span.offset);
    text_format(&trial->seen, "%s@%u:%u ", diagnostic->severity == SEVERITY_ERROR ? "E" : "W",
                position.line, position.column);
}

static void note_tokens(Trial *trial, const char *kind, const Token *tokens, size_t count)
{
    text_format(&trial->seen, "%s<", kind);
    for (size_t i = 0; i < count; i++) {
        text_format(&trial->seen, "%s%s", i > 0 ? " " : "", tokens[i].name->text);
    }
    text_append(&trial->seen, "> ");
}

static void note_module(Trial *trial, const ModuleSyntax *module)
{
    note_tokens(trial, "module", &module->name, 1);
    if (module->sorts.count > 0) {
        note_tokens(trial, "sorts", module->sorts.items, module->sorts.count);
    }
    for (size_t i = 0; i < module->operators.count; i++) {
        const OperatorSyntax *declaration = &module->operators.items[i];
        note_tokens(trial, "op", declaration->names.items, declaration->names.count);
        if (declaration->identity.bubble.count > 0) {
            note_tokens(trial, "id", declaration->identity.bubble.items,
                        declaration->identity.bubble.count);
        }
    }
    for (size_t i = 0; i < module->statements.count; i++) {
        const StatementSyntax *statement = &module->statements.items[i];
        note_tokens(trial, statement->keyword.name->text, statement->bubble.items,
                    statement->bubble.count);
    }
}

static void note_command(Trial *trial, const CommandSyntax *command)
{
    for (size_t i = 0; i < 2; i++) {
        if (command->bounds[i] != BOUND_NONE) {
            text_format(&trial->seen, "bound%zu=%d ", i, (int)command->bounds[i]);
        }
    }
    if (command->module != NULL) {
        Span span = command->module->span;
        text_format(&trial->seen, "in=%.*s ", (int)span.length, span.source->text + span.offset);
    }
    if (command->line != NULL) {
        text_format(&trial->seen, "%s[%s] ", command->name, command->line);
    } else {
        note_tokens(trial, command->name, command->body.items, command->body.count);
    }
}

static void note_items(Trial *trial, const ReaderOptions *options)
{
    Reader *reader = reader_new(trial->arena, &trial->source, options);
    Item item;
    while (reader_next(reader, trial->arena, &item)) {
        if (item.type == ITEM_MODULE) {
            note_module(trial, item.module);
        } else if (item.type == ITEM_COMMAND) {
            note_command(trial, item.command);
        } else if (item.type == ITEM_VIEW) {
            text_format(&trial->seen, "view<%zu> ", item.view->mappings.count);
        }
    }
}

static void read_whole(Context *context, void *data)
{
    (void)context;
    note_items(data, NULL);
}

static bool add_line(void *data, bool inside_item)
{
    Trial *trial = data;
    const char *rest = trial->input + trial->source.length;
    text_append(&trial->seen, inside_item ? "+ " : "? ");
    trial->source.length += strcspn(rest, "\n") + (strchr(rest, '\n') != NULL);
    return *rest != '\0';
}

static void read_by_lines(Context *context, void *data)
{
    Trial *trial = data;
    (void)context;
    trial->source.length = 0;
    note_items(trial, &(ReaderOptions){.refill = add_line, .data = trial, .interactive = true});
}

static void tokenize(Context *context, void *data)
{
    Trial *trial = data;
    (void)context;
    Bubble bubble = reader_tokenize(trial->arena, &trial->source);
    note_tokens(trial, "", bubble.items, bubble.count);
}

/* Decodes in two pieces, cut at every place in turn. */
static void decode(Context *context, void *data)
{
    Trial *trial = data;
    (void)context;
    for (size_t cut = 4; cut <= trial->length; cut++) {
        Decoder decoder = {0};
        trial->seen.length = 0;
        size_t used = decoder_run(&decoder, &trial->seen, trial->input, cut, false);
        decoder_run(&decoder, &trial->seen, trial->input + used, trial->length - used, true);
        assert_string_equal(text_string(&trial->seen), trial->expected);
    }
}

static void begin(Context *context, void *data)
{
    Trial *trial = data;
    trial->arena = trial->seen.arena = arena_new(context);
    trial->source = (Source){"test", trial->input, trial->length, 1};
    text_append(&trial->seen, "");
    context->diagnostic_handler = note_diagnostic;
    context->diagnostic_data = trial;
}

static void compare(Context *context, void *data)
{
    Trial *trial = data;
    (void)context;
    assert_string_equal(text_string(&trial->seen), trial->expected);
    arena_free(trial->arena);
}

static void check(Task task, const char *input, size_t length, const char *expected)
{
    Context *context = context_new(0);
    Trial trial = {.input = input, .length = length, .expected = expected};
    assert_int_equal(context_try(context, begin, &trial), FAILURE_NONE);
    assert_int_equal(context_try(context, task, &trial), FAILURE_NONE);
    assert_int_equal(context_try(context, compare, &trial), FAILURE_NONE);
    context_free(context);
}

#define CHECK(task, input, expected) check(task, input, sizeof(input) - 1, expected)

static void tokens_break_at_spaces_and_brackets(void **state)
{
    (void)state;
    CHECK(tokenize, "f(N+1,[a]){b}", "<f ( N+1 , [ a ] ) { b }> ");
    CHECK(tokenize, "`[_`] a`b \"x (y\"z 'q", "<`[_`] a`b \"x (y\"z 'q> ");
    CHECK(tokenize, "a\xC2\xA0\xE2\x88\xA7\xE2\x80\x89z", "<a \xE2\x88\xA7 z> ");
}

static void comments_are_dropped(void **state)
{
    (void)state;
    CHECK(tokenize, "a *** b\nc ---d\ne***f", "<a c e***f> ");
    CHECK(tokenize, "a ***( b (c) `) \n d ) e --- (f) g", "<a e g> ");
    CHECK(tokenize, "***> (a\nb ****(c\nd", "<b d> ");
    CHECK(read_whole, "red a .\n***( b\nred c .", "reduce<a> E@2:1 ");
}

static void a_statement_ends_before_a_keyword(void **state)
{
    (void)state;
    CHECK(read_whole, "mod M is eq a . b = c .\nd . rl (x . eq y) => z . endm",
          "module<M> eq<a . b = c . d> rl<( x . eq y ) => z> ");
    CHECK(read_whole, "mod M is ceq a . op = mod N is sorts A .\n op endm if c . endm",
          "module<M> ceq<a . op = mod N is sorts A . op endm if c> ");
    CHECK(read_whole, "mod M is ceq a = b .\n eq c = d . // why\n endm",
          "E@2:13 module<M> ceq<a = b> eq<c = d> ");
    CHECK(read_whole, "mod M is eq a = b.\nendm", "W@1:18 module<M> eq<a = b> ");
}

static void a_command_ends_with_its_line(void **state)
{
    (void)state;
    CHECK(read_whole, "red a . b . *** c\nred (a .\nshow b .\n) .",
          "reduce<a . b> reduce<( a . show b . )> ");
    CHECK(read_whole, "set trace on . select M . load a b\n", "set<trace on> select<M> load[a b] ");
    CHECK(read_whole, "(red a . b .) (fmod M is endfm)", "reduce<a . b> module<M> ");
}

static void bounds_and_modules_are_told_from_terms(void **state)
{
    (void)state;
    CHECK(read_whole, "search [1, 2] in L{N} : a .", "bound0=1 bound1=2 in=L{N} search<a> ");
    CHECK(read_whole, "frew [, 3] a .", "bound1=3 frewrite<a> ");
    CHECK(read_whole, "rew [1] .\nrew [0] a .\nrew [1, 2] a .",
          "rewrite<[ 1 ]> rewrite<[ 0 ] a> rewrite<[ 1 , 2 ] a> ");
    CHECK(read_whole, "search [1, 2] =>* a .\nsearch [1, 0] a .",
          "search<[ 1 , 2 ] =>* a> search<[ 1 , 0 ] a> ");
    CHECK(read_whole, "red in(a) : b .", "reduce<in ( a ) : b> ");
}

static void no_word_is_reserved(void **state)
{
    (void)state;
    CHECK(read_whole,
          "fmod is is sorts to op List`{X`} Map{A, B{C}} . op : : -> to .\n"
          "ops . (_,_) (a b) : -> op . op [_] : to -> to [id: left [] assoc] . endfm",
          "module<is> sorts<to op List{X} Map{A,B{C}}> op<:> op<. _`,_ a`b> op<`[_`]> "
          "id<left [ ]> ");
    CHECK(read_whole, "view V from T to M is op _._ to term . . op to to to . endv", "view<2> ");
}

static void one_mistake_costs_one_declaration(void **state)
{
    (void)state;
    CHECK(read_whole, "fmod M is sort A\n op a : -> A . endfm", "E@1:17 module<M> sorts<A> op<a> ");
    CHECK(read_whole, "fmod M is op a -> A .\n op b : -> A [ctr] . endfm",
          "E@1:21 E@2:15 module<M> op<b> ");
    CHECK(read_whole, "fmod M is eq f(a = b .\n eq c = d .\nendfm\nred c .",
          "E@1:15 module<M> eq<c = d> reduce<c> ");
    CHECK(read_whole, "fmod M is eq a = b\nendfm", "E@1:19 module<M> eq<a = b> ");
    CHECK(read_whole, "fmod M is eq a = b .\nred a .\nfmod N is endfm",
          "E@1:1 module<M> eq<a = b> reduce<a> module<N> ");
    CHECK(read_whole, "fmd M is sort A . endfm", "E@1:1 module<M> sorts<A> ");
    CHECK(read_whole, "red f(a .\nred b .", "E@1:6 reduce<b> ");
}

static void a_stream_is_read_no_further_than_needed(void **state)
{
    (void)state;
    CHECK(read_by_lines, "red a .\nfmod M is\nendfm\nred (a .\nfoo\npwd\n",
          "? reduce<a> ? + module<M> ? E@4:5 ? E@5:1 ? pwd[] ? ");
}

static void encodings_become_utf8(void **state)
{
    (void)state;
    CHECK(decode, "\xEF\xBB\xBFx\r\ny\rz\xE2\x88\xA7", "x\ny\nz\xE2\x88\xA7");
    CHECK(decode, "caf\xE9 \x93x\x94 \xE9", "caf\xC3\xA9 \xE2\x80\x9Cx\xE2\x80\x9D \xC3\xA9");
    CHECK(decode, "\xFF\xFEx\0\r\0\n\0\x35\xD8\x39\xDD", "x\n\xF0\x9D\x94\xB9");
    CHECK(decode, "\0x\0y\x22\x27", "xy\xE2\x88\xA7");
    CHECK(decode, "\xFF\xFE\0\0x\0\0\0", "x");
}

static void the_nearest_word_is_suggested(void **state)
{
    (void)state;
    Spelling spelling = {.word = "sbusort"};
    spelling_consider(&spelling, "sort");
    assert_null(spelling.best);
    spelling_consider(&spelling, "subsorts");
    spelling_consider(&spelling, "subsort");
    assert_string_equal(spelling.best, "subsort");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tokens_break_at_spaces_and_brackets),
        cmocka_unit_test(comments_are_dropped),
        cmocka_unit_test(a_statement_ends_before_a_keyword),
        cmocka_unit_test(a_command_ends_with_its_line),
        cmocka_unit_test(bounds_and_modules_are_told_from_terms),
        cmocka_unit_test(no_word_is_reserved),
        cmocka_unit_test(one_mistake_costs_one_declaration),
        cmocka_unit_test(a_stream_is_read_no_further_than_needed),
        cmocka_unit_test(encodings_become_utf8),
        cmocka_unit_test(the_nearest_word_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
