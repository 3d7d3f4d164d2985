/* What a command is about: its module, its terms and its goal. */
#include "shell/query.h"

#include "modules/database.h"

#include <string.h>

Module *query_module(Interpreter *interpreter, Arena *arena, const Bubble *expression)
{
    const ModuleExpression *parsed = reader_module_expression(arena, expression);
    return parsed != NULL ? database_evaluate(interpreter->database, parsed) : NULL;
}

/* The name of a derived module is its expression. Going by names means that a redefinition of the
 * module, or of anything in it, takes effect. */
Module *query_current_module(Interpreter *interpreter, Arena *arena)
{
    const Name *name = interpreter->current_module;
    if (name == NULL) {
        diagnostic_emit(interpreter->context,
                        &(Diagnostic){.message = "there is no module to work in",
                                      .help = "enter one, such as 'fmod NAME is ... endfm'"});
        return NULL;
    }
    Bubble words = reader_tokenize_string(arena, name->text, name->length);
    return words.count == 1 ? database_require_module(interpreter->database, name, (Span){0})
                            : query_module(interpreter, arena, &words);
}

Engine *query_engine(Interpreter *interpreter, Module *module)
{
    return engine_cached(module->arena, interpreter->runtime, module_specification(module),
                         &module->engine);
}

static const Statement *seal_goal(Arena *arena, const Module *module, const Query *query,
                                  const Bubble *words)
{
    Statement *goal = ARENA_NEW(arena, Statement);
    *goal =
        (Statement){.type = STATEMENT_EQUATION,
                    .span = span_join(words->items[0].span, words->items[words->count - 1].span),
                    .left = query->pattern,
                    .condition = query->condition,
                    .origin = module};
    Term unbound = statement_seal(arena, goal);
    if (unbound == TERM_NONE) {
        return goal;
    }
    const char *name = term_name(unbound)->text;
    Span span = goal->span;
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i].name->text;
        size_t length = strlen(name);
        if (strncmp(word, name, length) == 0 && (word[length] == '\0' || word[length] == ':')) {
            span = words->items[i].span;
        }
    }
    diagnostic_emit(
        arena->context,
        &(Diagnostic){.span = span,
                      .message = arena_format(
                          arena, "the variable '%s' has no value in this condition", name),
                      .help = "use it in the pattern, or bind it first with ':='"});
    return NULL;
}

bool query_parse_search(Arena *arena, Module *module, const Bubble *words, Query *parsed,
                        SearchQuery *query)
{
    if (!mixfix_search(module_grammar(module), arena, *words, parsed)) {
        return false;
    }
    query->initial = parsed->subject;
    query->arrow = (SearchArrow)parsed->arrow;
    query->goal = seal_goal(arena, module, parsed, words);
    return query->goal != NULL;
}

const Statement *query_parse_match(Arena *arena, Module *module, const Bubble *words, Query *parsed)
{
    if (!mixfix_match(module_grammar(module), arena, *words, parsed)) {
        return NULL;
    }
    return seal_goal(arena, module, parsed, words);
}
