/* The wording of syntax errors outside terms: what was expected, and the likeliest slip. */
#include "core/text.h"
#include "parser/spelling.h"
#include "parser/token_stream.h"

#include <string.h>

static const char *const header_keywords[] = {"fmod", "mod", "omod", "smod", "fth",
                                              "th",   "oth", "sth",  "view", NULL};

static const char *const declaration_keywords[] = {
    "sort", "sorts", "subsort", "subsorts", "op",        "ops",          "var",       "vars", "eq",
    "ceq",  "rl",    "crl",     "mb",       "cmb",       "protecting",   "including", "inc",  "msg",
    "msgs", "class", "endfm",   "subclass", "extending", "generated-by", NULL};

static const char *const attribute_keywords[] = {
    "assoc",       "comm",        "id:",    "idem",  "iter",   "ctor",     "memo",
    "prec",        "gather",      "left",   "right", "format", "strat",    "frozen",
    "poly",        "ditto",       "config", "msg",   "obj",    "metadata", "associative",
    "commutative", "constructor", "object", NULL};

/* What a message calls each kind of token that it may expect, in the order of mention. */
static const struct {
    int kind;
    const char *text;
} expectations[] = {
    {TOKEN_IS, "'is'"},         {TOKEN_FROM, "'from'"},
    {TOKEN_TO, "'to'"},         {TOKEN_COLONS, "'::'"},
    {TOKEN_COLON, "':'"},       {TOKEN_ARROW, "'->'"},
    {TOKEN_LESS, "'<'"},        {TOKEN_BAR, "'|'"},
    {TOKEN_COMMA, "','"},       {TOKEN_CLOSE, "')'"},
    {TOKEN_CLOSE_BRACE, "'}'"}, {TOKEN_CLOSE_BRACKET, "']'"},
    {TOKEN_PERIOD, "' .'"},     {TOKEN_LABEL, "'sort', 'op' or 'label'"},
    {TOKEN_ID_HOOK, "a hook"},
};

static const char *nearest(const Name *word, const char *const *keywords)
{
    Spelling spelling = {.word = word->text};
    for (; *keywords != NULL; keywords++) {
        spelling_consider(&spelling, *keywords);
    }
    return spelling.best;
}

const char *nearest_header_keyword(const Name *word)
{
    return nearest(word, header_keywords);
}

static const char *suggest(Arena *arena, const char *word)
{
    return word != NULL ? arena_format(arena, "did you mean '%s'?", word) : NULL;
}

static const char *describe_expected(Arena *arena, const bool *expected)
{
    Text text = {.arena = arena};
    if (expected[TOKEN_PREC] && !expected[TOKEN_CLOSE_BRACKET]) {
        return "an attribute";
    }
    for (size_t i = 0; i < sizeof expectations / sizeof *expectations; i++) {
        if (expected[expectations[i].kind] &&
            !(expectations[i].kind == TOKEN_COLON && expected[TOKEN_COLONS])) {
            text_format(&text, "%s%s", text.length > 0 ? " or " : "", expectations[i].text);
        }
    }
    if (text.length > 0) {
        return text_string(&text);
    }
    if (expected[TOKEN_WORD]) {
        return expected[TOKEN_OPEN_BRACKET] ? "a sort" : "a name";
    }
    return expected[TOKEN_OPEN] ? "'('" : "nothing more";
}

static const char *usual_form(const Reader *reader, int keyword)
{
    switch (keyword) {
    case TOKEN_MODULE:
        return "a module begins like 'fmod NAME is' or 'fmod NAME{X :: THEORY} is'";
    case TOKEN_VIEW:
        return "a view begins like 'view Name from THEORY to MODULE is'";
    case TOKEN_PROTECTING:
    case TOKEN_EXTENDING:
    case TOKEN_INCLUDING:
        return "imports look like 'protecting NAT + LIST{Nat} * (sort Nat to N) .'";
    case TOKEN_SORT:
        return reader->in_view ? "a sort is mapped like 'sort Elt to Nat .'"
                               : "sorts are declared like 'sorts A B C .'";
    case TOKEN_SUBSORT:
        return "subsorts are declared like 'subsorts A B < C .'";
    case TOKEN_OP:
    case TOKEN_OPS:
        return reader->in_view
                   ? "an operator is mapped like 'op f to g .' or 'op f(X) to term g(X) .'"
                   : "an operator is declared like 'op f : A B -> C [ctor] .'";
    case TOKEN_VAR:
        return "variables are declared like 'vars X Y : Nat .'";
    case TOKEN_CLASS:
        return reader->in_view ? NULL : "a class is declared like 'class C | size : Nat .'";
    default:
        return NULL;
    }
}

/* A word from `start` to the error in which one of the expected symbols is stuck. */
static bool explain_glued(Reader *reader, Arena *arena, const Phrase *phrase, size_t start,
                          Diagnostic *diagnostic)
{
    static const struct {
        int kind;
        const char *text;
    } symbols[] = {{TOKEN_COLONS, "::"}, {TOKEN_ARROW, "->"}, {TOKEN_PARTIAL_ARROW, "~>"},
                   {TOKEN_COLON, ":"},   {TOKEN_LESS, "<"},   {TOKEN_BAR, "|"}};
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        for (size_t j = reader->next; phrase->expected[symbols[i].kind] && j > start; j--) {
            Lexeme lexeme = stream_peek(reader, j);
            const char *word = lexeme.token.name->text;
            const char *symbol = strstr(word, symbols[i].text);
            if (lexeme.kind != TOKEN_WORD || symbol == NULL) {
                continue;
            }
            const char *after = symbol + strlen(symbols[i].text);
            diagnostic->span = lexeme.token.span;
            diagnostic->message =
                arena_format(arena, "'%s' needs a space on each side", symbols[i].text);
            diagnostic->help =
                arena_format(arena, "write '%.*s%s%s%s%s'", (int)(symbol - word), word,
                             symbol > word ? " " : "", symbols[i].text, *after ? " " : "", after);
            return true;
        }
    }
    return false;
}

/* A symbol from `start` to the error that was read as a sort, but stands for the expected one. */
static bool explain_lookalike(Reader *reader, Arena *arena, const Phrase *phrase, size_t start,
                              Diagnostic *diagnostic)
{
    bool wants_arrow = phrase->expected[TOKEN_ARROW];
    const char *lookalikes = wants_arrow ? " => --> > \xE2\x86\x92 " : " > <= <: \xE2\x8A\x82 ";
    for (size_t i = reader->next; (wants_arrow || phrase->expected[TOKEN_LESS]) && i > start; i--) {
        Token token = stream_peek(reader, i).token;
        if (strstr(lookalikes, arena_format(arena, " %s ", token.name->text)) != NULL) {
            diagnostic->span = token.span;
            diagnostic->message = arena_format(arena, "expected '%s', found '%s'",
                                               wants_arrow ? "->" : "<", token.name->text);
            return true;
        }
    }
    return false;
}

static void explain_attribute(Arena *arena, Token found, Diagnostic *diagnostic)
{
    const char *word = found.name->text;
    diagnostic->message = arena_format(arena, "unknown attribute '%s'", word);
    diagnostic->help = strncmp(word, "id:", 3) == 0
                           ? arena_format(arena, "write 'id: %s', with a space", word + 3)
                           : suggest(arena, nearest(found.name, attribute_keywords));
}

/* Adds what the token's own look or surroundings give away. */
static void emit_about(Reader *reader, Lexeme found, Diagnostic *diagnostic)
{
    const char *quote = strstr(found.token.name->text, "\xE2\x80");
    unsigned char last = quote != NULL ? (unsigned char)quote[2] : 0;
    if (last >= 0x98 && last <= 0x9F) {
        diagnostic->help = "replace the curly quote with a straight one, \" or '";
    } else if (found.follows_comment) {
        diagnostic->note = "a comment that begins with '(' ends at the matching ')', so the rest "
                           "of this line is not part of it";
    }
    diagnostic_emit(reader->context, diagnostic);
}

void report_syntax_error(Reader *reader, const Phrase *phrase, size_t start)
{
    Lexeme found = stream_peek(reader, reader->next);
    if (!phrase->has_syntax_error || (found.kind == TOKEN_END && reader->lexer != NULL &&
                                      lexer_ended_in_comment(reader->lexer))) {
        return;
    }
    Arena *arena = scratch_open(reader->context);
    Diagnostic diagnostic = {.span = found.token.span,
                             .help = usual_form(reader, stream_kind(reader, start))};
    const char *expected = describe_expected(arena, phrase->expected);
    int previous = reader->next > 0 ? stream_kind(reader, reader->next - 1) : TOKEN_END;
    if (previous == TOKEN_PREC && !phrase->expected[TOKEN_CLOSE_BRACKET]) {
        expected = "a number";
    } else if (phrase->expected[TOKEN_ARROW] && found.kind != TOKEN_COMMA && reader->next > 1 &&
               stream_kind(reader, reader->next - 2) == TOKEN_COLON) {
        diagnostic.help = "a constant has an arrow too, as in 'op zero : -> Nat .'";
    }
    if (found.kind == TOKEN_END) {
        diagnostic.span = stream_peek(reader, reader->next > 0 ? reader->next - 1 : 0).token.span;
        diagnostic.message = arena_format(arena, "expected %s, but nothing follows", expected);
    } else if (found.kind == TOKEN_COMMA &&
               (phrase->expected[TOKEN_WORD] || phrase->expected[TOKEN_CTOR])) {
        diagnostic.message = "this list is separated by spaces, not commas";
    } else if (phrase->expected[TOKEN_CTOR] && found.kind != TOKEN_PERIOD &&
               found.kind != TOKEN_CLOSE_BRACKET) {
        explain_attribute(arena, found.token, &diagnostic);
    } else if (!explain_lookalike(reader, arena, phrase, start, &diagnostic) &&
               !explain_glued(reader, arena, phrase, start, &diagnostic)) {
        diagnostic.message =
            arena_format(arena, "expected %s, found '%s'", expected, found.token.name->text);
    }
    emit_about(reader, found, &diagnostic);
    scratch_close(arena);
}

void reader_report_missing_period(Context *context, Span last, const char *what)
{
    Arena *arena = scratch_open(context);
    diagnostic_emit(context, &(Diagnostic){.span = {last.source, last.offset + last.length, 0},
                                           .message = arena_format(
                                               arena, "missing period at the end of this %s", what),
                                           .help = "add a space and a period: ' .'"});
    scratch_close(arena);
}

void report_missing_period(Reader *reader, size_t before, const char *what)
{
    if (stream_kind(reader, before) != TOKEN_END || !lexer_ended_in_comment(reader->lexer)) {
        reader_report_missing_period(reader->context, stream_peek(reader, before - 1).token.span,
                                     what);
    }
}

void report_unclosed_parenthesis(Reader *reader, size_t start, size_t end)
{
    size_t open = end - 1;
    for (size_t closed = 0; open > start; open--) {
        int kind = stream_kind(reader, open);
        closed += kind == TOKEN_CLOSE;
        if (kind == TOKEN_OPEN && closed-- == 0) {
            break;
        }
    }
    diagnostic_emit(reader->context,
                    &(Diagnostic){.span = stream_peek(reader, open).token.span,
                                  .message = "this parenthesis is never closed",
                                  .help = "add the missing ')' before the final period"});
}

bool is_foreign_comment(const Name *word)
{
    static const char *const markers[] = {"//", "/*", "--", "#", "%", "**"};
    for (size_t i = 0; i < sizeof markers / sizeof *markers; i++) {
        if (strncmp(word->text, markers[i], strlen(markers[i])) == 0) {
            return true;
        }
    }
    return false;
}

static const char *foreign_comment_help(const Name *word)
{
    return is_foreign_comment(word) ? "a comment begins with '***' or '---'" : NULL;
}

void report_unknown_declaration(Reader *reader)
{
    Arena *arena = scratch_open(reader->context);
    Lexeme found = stream_peek(reader, reader->next);
    const Name *word = found.token.name;
    Diagnostic diagnostic = {
        .span = found.token.span,
        .message = arena_format(arena, "expected a declaration, found '%s'", word->text),
        .help = suggest(arena, nearest(word, declaration_keywords))};
    if (name_is(word, "import") || name_is(word, "imports")) {
        diagnostic.help = "a module is imported like 'protecting NAT .'";
    } else if (found.kind == TOKEN_OPEN_BRACKET) {
        diagnostic.help = "attributes go before the declaration's final period";
    } else if (diagnostic.help == NULL) {
        diagnostic.help = foreign_comment_help(word);
    }
    emit_about(reader, found, &diagnostic);
    scratch_close(arena);
}

void report_unknown_command(Reader *reader)
{
    Arena *arena = scratch_open(reader->context);
    Lexeme found = stream_peek(reader, reader->next);
    const Name *word = found.token.name;
    Spelling spelling = {.word = word->text};
    for (size_t i = 0; header_keywords[i] != NULL; i++) {
        spelling_consider(&spelling, header_keywords[i]);
    }
    for (size_t i = 0; reader_command_word(i) != NULL; i++) {
        spelling_consider(&spelling, reader_command_word(i));
    }
    Diagnostic diagnostic = {
        .span = found.token.span,
        .message = arena_format(arena, "expected a module or a command, found '%s'", word->text),
        .help = suggest(arena, spelling.best)};
    if (found.kind == TOKEN_CLOSER) {
        diagnostic.message = arena_format(arena, "'%s' closes nothing", word->text);
        diagnostic.help = NULL;
    } else if (stream_begins_declaration(reader, reader->next)) {
        diagnostic.message = arena_format(arena, "'%s' is allowed only in a module", word->text);
        diagnostic.help = "put declarations inside 'mod NAME is ... endm'";
    } else if (foreign_comment_help(word) != NULL) {
        diagnostic.help = foreign_comment_help(word);
    } else if (name_is(word, "exit")) {
        diagnostic.help = suggest(arena, "quit");
    } else if (diagnostic.help == NULL) {
        diagnostic.help = "to evaluate a term, write 'reduce TERM .'; 'help' lists the commands";
    }
    emit_about(reader, found, &diagnostic);
    scratch_close(arena);
}
