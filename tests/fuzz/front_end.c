/* A libFuzzer target for the front end: decoding, reading, entering modules and views, parsing
 * terms, printing them and rendering diagnostics. No command is run, so an input can neither
 * touch a file nor rewrite for ever.
 *
 * Reading the library costs far more than most inputs do, so many inputs share an interpreter.
 * A crash that does not recur with its input alone depends on a module from an earlier one. */
#include "modules/show.h"
#include "parser/encoding.h"
#include "parser/mixfix.h"
#include "parser/printer.h"
#include "shell/interpreter.h"

#include <string.h>

enum { MEMORY_LIMIT = 512 << 20, SECONDS_FOR_AN_ITEM = 5, INPUTS_FOR_AN_INTERPRETER = 500 };

typedef struct Session {
    Interpreter *interpreter;
    const char *bytes;
    size_t size;
    Reader *reader;
    bool goes_on;
} Session;

static void discard(void *data, Channel channel, const char *bytes, size_t length)
{
    (void)data, (void)channel, (void)bytes, (void)length;
}

static void open_reader(Context *context, void *data)
{
    (void)context;
    Session *session = data;
    Text text = {.arena = session->interpreter->arena};
    decoder_run(&(Decoder){0}, &text, session->bytes, session->size, true);
    Source *source = ARENA_NEW(text.arena, Source);
    *source = (Source){"fuzz.maude", text_string(&text), text.length, 1};
    session->reader = reader_new(text.arena, source, NULL);
    session->goes_on = true;
}

static void print_in_each_way(Arena *arena, Module *module, Term term)
{
    static const unsigned ways[] = {PRINT_DEFAULT | PRINT_ANSI, PRINT_GRAPH, PRINT_WITH_SORTS,
                                    PRINT_MIXFIX | PRINT_WITH_PARENS | PRINT_COLOR | PRINT_ANSI};
    Text text = {.arena = arena};
    for (size_t i = 0; i < sizeof ways / sizeof ways[0]; i++) {
        PrintOptions options = {.flags = ways[i], .variables = &module->variables};
        print_term(&text, module->signature, term, &options);
    }
    print_term_tokens(arena, module->signature, term, NULL);
}

static void parse_command(Arena *arena, Module *module, const CommandSyntax *command)
{
    Grammar *grammar = module_grammar(module);
    Query query = {0};
    if (strcmp(command->name, "search") == 0) {
        mixfix_search(grammar, arena, command->body, &query);
    } else if (strstr(command->name, "match") != NULL) {
        mixfix_match(grammar, arena, command->body, &query);
    } else {
        query.written_subject = mixfix_written_term(grammar, command->body, NULL);
    }
    Term written = query.written_subject;
    if (written != TERM_NONE) {
        print_in_each_way(arena, module, term_for_echo(arena->context, module->signature, written));
        print_in_each_way(arena, module,
                          term_normalize(arena->context, module->signature, written));
    }
}

static void use_item(Interpreter *interpreter, Arena *arena, const Item *item)
{
    Database *database = interpreter->database;
    Module *module = NULL;
    if (item->type == ITEM_COMMAND && item->command->module != NULL) {
        module = database_evaluate(database, item->command->module);
    } else if (interpreter->current_module != NULL) {
        module = database_find_module(database, interpreter->current_module);
    }
    if (module != NULL && item->type == ITEM_COMMAND) {
        parse_command(arena, module, item->command);
    } else if (module != NULL && item->type == ITEM_MODULE) {
        Text text = {.arena = arena};
        PrintOptions options = {.flags = PRINT_DEFAULT, .variables = &module->variables};
        module_specification(module);
        show_module(&text, module, SHOW_MODULE, &options);
        show_module(&text, module, SHOW_DESUGARED, &options);
    }
}

/* An arena that a failure leaves behind goes with the interpreter. */
static void read_item(Context *context, void *data)
{
    Session *session = data;
    Arena *tree = arena_new(context);
    Item item = {0};
    session->goes_on = false;
    if (!reader_next(session->reader, tree, &item)) {
        arena_free(tree);
        return;
    }
    session->goes_on = true;
    bool is_entered = item.type == ITEM_MODULE || item.type == ITEM_VIEW;
    if (is_entered) {
        interpreter_enter(session->interpreter, tree, &item);
    }
    Arena *scratch = scratch_open(context);
    use_item(session->interpreter, scratch, &item);
    scratch_close(scratch);
    if (!is_entered) {
        arena_free(tree);
    }
}

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static Interpreter *interpreter;
    static size_t inputs;
    if (inputs++ % INPUTS_FOR_AN_INTERPRETER == 0) {
        if (interpreter != NULL) {
            interpreter_free(interpreter);
        }
        interpreter = interpreter_new(&(InterpreterOptions){.output = {.sink = discard},
                                                            .memory_limit = MEMORY_LIMIT,
                                                            .timeout = SECONDS_FOR_AN_ITEM,
                                                            .threads = 1});
    }

    /* Without a handler, no advice is looked up in the library, which is slow. */
    DiagnosticHandler handler = interpreter->context->diagnostic_handler;
    interpreter->context->diagnostic_handler = size % 32 == 1 ? handler : NULL;
    Session session = {.interpreter = interpreter, .bytes = (const char *)bytes, .size = size};
    interpreter_try(interpreter, open_reader, &session);
    while (session.goes_on &&
           interpreter_try(interpreter, read_item, &session) != FAILURE_TIMEOUT) {
    }
    interpreter->context->diagnostic_handler = handler;
    return 0;
}
