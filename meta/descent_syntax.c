/* metaParse, metaPrettyPrint and metaPrintToString. They work on terms as they are written, so
 * that a program sees the tree of its input, and prints arguments in the order that it chose. */
#include "meta/call.h"
#include "parser/literal_text.h"
#include "parser/mixfix.h"
#include "parser/printer.h"

static bool read_variables(Call *call, Arena *arena, Term set, TermVector *variables)
{
    TermVector items = level_items(call->level, arena, set, META_QID_SET);
    for (size_t i = 0; i < items.count; i++) {
        Term variable = down_term(call->down, items.items[i]);
        if (variable == TERM_NONE || !term_is_variable(variable)) {
            return false;
        }
        VECTOR_PUSH(arena, variables, variable);
    }
    return true;
}

static bool read_tokens(Call *call, Arena *arena, Term list, Bubble *bubble)
{
    NameVector names = {0};
    if (!level_read_names(call->level, arena, list, META_QID_LIST, &names)) {
        return false;
    }
    for (size_t i = 0; i < names.count; i++) {
        const Name *name = names.items[i];
        if (name->length == 2 && name->text[0] == '`') {
            name = name_without_backquotes(call->context, name);
        }
        VECTOR_PUSH(arena, bubble, (Token){.name = name});
    }
    return true;
}

static Term parse(Call *call, Arena *arena)
{
    TermVector variables = {0};
    Bubble bubble = {0};
    bool is_any = level_is(call->level, call->arguments[3], META_ANY_TYPE);
    const Sort *type = is_any ? NULL : down_type(call->down, call->arguments[3]);
    if ((!is_any && type == NULL) || !read_variables(call, arena, call->arguments[1], &variables) ||
        !read_tokens(call, arena, call->arguments[2], &bubble)) {
        return TERM_NONE;
    }
    Grammar *grammar = grammar_share(arena, module_grammar(call->lowered->module));
    grammar_declare_variables(grammar, &variables);
    Readings readings = mixfix_readings(grammar, bubble, is_any ? NULL : type->kind);
    if (readings.count == 0) {
        return LEVEL_MAKE(call->level, META_NO_PARSE,
                          level_natural(call->level, readings.bad_token));
    }
    Term first = up_syntax_pair(call->up, readings.terms[0]);
    return readings.count == 1 ? first
                               : LEVEL_MAKE(call->level, META_AMBIGUITY, first,
                                            up_syntax_pair(call->up, readings.terms[1]));
}

Term descent_parse(Call *call)
{
    Arena *scratch = scratch_open(call->context);
    Term result = parse(call, scratch);
    scratch_close(scratch);
    return result;
}

static bool read_print_flags(Call *call, Arena *arena, Term set, unsigned *flags)
{
    static const unsigned bits[META_CONSTRUCTOR_COUNT] = {
        [META_PRINT_MIXFIX] = PRINT_MIXFIX,    [META_PRINT_PARENTHESES] = PRINT_WITH_PARENS,
        [META_PRINT_SORTS] = PRINT_WITH_SORTS, [META_PRINT_FLAT] = PRINT_FLAT,
        [META_PRINT_FORMAT] = PRINT_FORMAT,    [META_PRINT_NUMBER] = PRINT_NUMBER,
        [META_PRINT_RATIONAL] = PRINT_RAT};
    TermVector items = level_items(call->level, arena, set, META_PRINT_OPTIONS);
    for (size_t i = 0; i < items.count; i++) {
        Constructor option = META_PRINT_MIXFIX;
        while (!level_is(call->level, items.items[i], option)) {
            if (option++ == META_PRINT_RATIONAL) {
                return false;
            }
        }
        *flags |= bits[option];
    }
    return true;
}

static Term print(Call *call, Arena *arena)
{
    TermVector variables = {0};
    NameVector concealed = {0};
    PrintOptions options = {.flags = PRINT_WITH_ALIASES | PRINT_CONCEAL | PRINT_HIGHEST_SORTS,
                            .variables = &variables,
                            .concealed = &concealed};
    if (!read_variables(call, arena, call->arguments[1], &variables) ||
        !read_print_flags(call, arena, call->arguments[3], &options.flags) ||
        !level_read_names(call->level, arena, call->arguments[4], META_QID_SET, &concealed)) {
        return TERM_NONE;
    }
    Down verbatim = *call->down;
    verbatim.as_written = true;
    Term term = down_term(&verbatim, call->arguments[2]);
    if (term == TERM_NONE) {
        down_refuse(call->down, "%s", verbatim.problem);
        return TERM_NONE;
    }
    if (call->variant) {
        Text text = {.arena = arena};
        print_term(&text, call->signature, term, &options);
        return level_string(call->level, text_string(&text), text.length);
    }
    NameVector tokens = print_term_tokens(arena, call->signature, term, &options);
    for (size_t i = 0; i < tokens.count; i++) {
        tokens.items[i] = name_with_backquotes(call->context, tokens.items[i]);
    }
    return level_qid_list(call->level, &tokens);
}

Term descent_print(Call *call)
{
    Arena *scratch = scratch_open(call->context);
    Term result = print(call, scratch);
    scratch_close(scratch);
    return result;
}
