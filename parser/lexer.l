/* The scanner: Maude's tokens and comments.
 *
 * White space separates tokens, and each of ( ) [ ] { } and the comma is a token by itself unless
 * a backquote precedes it. Everything else sticks together, so `N+1` and `"a"b` are one token
 * each. No rule looks past a line break, which lets a prompt answer as soon as a line is typed. */

%top{
#include "parser/lexer.h"

#include <string.h>

struct Lexer {
    Arena *arena;
    const Source *source;
    ReaderOptions options;
    unsigned flags;
    void *scanner;
    size_t supplied; /* the bytes handed to Flex */
    size_t start;    /* the latest match */
    size_t end;
    size_t furthest; /* what is scanned again after a restart is not reported again */
    bool inside_item;
    bool line_has_token;
    bool follows_comment;
    bool follows_error;
    bool ended_in_comment;
    size_t comment_start;
    size_t comment_depth;
};

static size_t supply(Lexer *lexer, char *buffer, size_t room);
static void skip_stray(Lexer *lexer);
static void report_open_comment(Lexer *lexer);

#define YY_BUF_SIZE 4096
#define YY_READ_BUF_SIZE (1 << 30)
#define YY_INPUT(buffer, result, room) ((result) = (int)supply(yyextra, (buffer), (size_t)(room)))
#define YY_USER_ACTION (yyextra->start = yyextra->end, yyextra->end += (size_t)yyleng);
#define YY_FATAL_ERROR(message) \
    ((void)yy_fatal_error, \
     context_fail(yyget_extra(yyscanner)->arena->context, FAILURE_MEMORY, "a token is too long"))

}

%option reentrant prefix="surface_scan_" extra-type="Lexer *"
%option 8bit interactive never-interactive warn nodefault nounistd
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

/* Comments are recognised in CODE, and not in INITIAL. */
%s CODE
%x BRACKETED

/* The no-break space, the typographic spaces and the byte-order mark, in UTF-8. */
WIDE_SPACE  \xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE3\x80\x80|\xEF\xBB\xBF
/* How the other characters with those first bytes begin. */
AFTER_E2    [\x81-\xBF]|\x80[\x8C-\xAE\xB0-\xBF]
AFTER_E3    [\x81-\xBF]|\x80[\x81-\xBF]
AFTER_EF    [\x80-\xBA\xBC-\xBF]|\xBB[\x80-\xBE]
WIDE_OTHER  \xC2[\x80-\x9F\xA1-\xBF]|\xE2{AFTER_E2}|\xE3{AFTER_E3}|\xEF{AFTER_EF}

PLAIN       [^\x00-\x20\x7F()\[\]{},_`"\xC2\xE2\xE3\xEF]|{WIDE_OTHER}
STRING      \"([^\x00-\x08\x0A-\x1F\x7F"\\]|\\[^\x00-\x09\x0B-\x1F\x7F])*\"
LETTER      {PLAIN}|{STRING}
WORD        ({LETTER}+(`{LETTER}+)*|_|`[()\[\]{},])+
MARKER      "***"|"---"

%%

\n                          { yyextra->line_has_token = yyextra->follows_comment = false; }
[ \t\r\f\v]+|{WIDE_SPACE}   { }
\x1B"["[0-9;]*m             { /* a colour, in text copied from a terminal */ }

<CODE>{MARKER}">".* {
    if (yyextra->options.echo != NULL && yyextra->end > yyextra->furthest) {
        yyextra->options.echo(yyextra->options.data, yytext, (size_t)yyleng);
    }
}
<CODE>{MARKER}.* {
    size_t next = 3 + strspn(yytext + 3, " \t");
    if (yytext[next] == '(') {
        yyextra->end = yyextra->start + next + 1;
        yyless((int)next + 1);
        yyextra->comment_start = yyextra->start;
        yyextra->comment_depth = 1;
        BEGIN(BRACKETED);
    }
}
<BRACKETED>{
    "("                     { yyextra->comment_depth++; }
    ")" {
        if (--yyextra->comment_depth == 0) {
            yyextra->follows_comment = true;
            BEGIN(CODE);
        }
    }
    \n                      { yyextra->line_has_token = false; }
    `[()]|[^()`\n]+|`       { }
    <<EOF>> {
        report_open_comment(yyextra);
        BEGIN(CODE);
        return TOKEN_END;
    }
}

"("                         { return TOKEN_OPEN; }
")"                         { return TOKEN_CLOSE; }
"["                         { return TOKEN_OPEN_BRACKET; }
"]"                         { return TOKEN_CLOSE_BRACKET; }
"{"                         { return TOKEN_OPEN_BRACE; }
"}"                         { return TOKEN_CLOSE_BRACE; }
","                         { return TOKEN_COMMA; }
"."                         { return TOKEN_PERIOD; }
":"                         { return TOKEN_COLON; }
"::"                        { return TOKEN_COLONS; }
"->"                        { return TOKEN_ARROW; }
"~>"                        { return TOKEN_PARTIAL_ARROW; }
"<"                         { return TOKEN_LESS; }
"+"                         { return TOKEN_PLUS; }
"*"                         { return TOKEN_STAR; }
"|"                         { return TOKEN_BAR; }

(f|o|s)?(mod|th)            { return TOKEN_MODULE; }
view                        { return TOKEN_VIEW; }
end((f|o|s)?(m|th)|v)       { return TOKEN_CLOSER; }
end((f|o|s)?(m|th)|v)/"."   { return TOKEN_CLOSER; }
endo|jbo                    { return TOKEN_CLOSER; }
is                          { return TOKEN_IS; }
from                        { return TOKEN_FROM; }
to                          { return TOKEN_TO; }
term                        { return TOKEN_TERM; }
label                       { return TOKEN_LABEL; }
attr                        { return TOKEN_ATTR; }

pr|protecting               { return TOKEN_PROTECTING; }
ex|extending                { return TOKEN_EXTENDING; }
inc|including|us|using      { return TOKEN_INCLUDING; }
gb|generated-by             { return TOKEN_GENERATED_BY; }
sorts?                      { return TOKEN_SORT; }
subsorts?                   { return TOKEN_SUBSORT; }
class                       { return TOKEN_CLASS; }
subclass(es)?               { return TOKEN_SUBCLASS; }
op                          { return TOKEN_OP; }
ops                         { return TOKEN_OPS; }
msg                         { return TOKEN_MSG; }
msgs                        { return TOKEN_MSGS; }
vars?                       { return TOKEN_VAR; }
c?(mb|eq|rl)|cq             { return TOKEN_STATEMENT; }
strat                       { return TOKEN_STRAT; }
strats|c?sd                 { return TOKEN_STRATEGY_DECLARATION; }

assoc|associative           { return TOKEN_ASSOC; }
comm|commutative            { return TOKEN_COMM; }
idem|idempotent             { return TOKEN_IDEM; }
iter|iterated               { return TOKEN_ITER; }
id:|identity:               { return TOKEN_ID; }
left                        { return TOKEN_LEFT; }
right                       { return TOKEN_RIGHT; }
ctor|constructor            { return TOKEN_CTOR; }
memo                        { return TOKEN_MEMO; }
config|configuration        { return TOKEN_CONFIG; }
obj|object                  { return TOKEN_OBJECT; }
message                     { return TOKEN_MESSAGE; }
portal                      { return TOKEN_PORTAL; }
pconst                      { return TOKEN_PCONST; }
ditto                       { return TOKEN_DITTO; }
prec|precedence             { return TOKEN_PREC; }
rpo                         { return TOKEN_RPO; }
gather                      { return TOKEN_GATHER; }
format                      { return TOKEN_FORMAT; }
latex                       { return TOKEN_LATEX; }
strategy                    { return TOKEN_STRATEGY; }
frozen                      { return TOKEN_FROZEN; }
poly                        { return TOKEN_POLY; }
metadata                    { return TOKEN_METADATA; }
special                     { return TOKEN_SPECIAL; }
id-hook                     { return TOKEN_ID_HOOK; }
op-hook                     { return TOKEN_OP_HOOK; }
term-hook                   { return TOKEN_TERM_HOOK; }

{WORD}                      { return TOKEN_WORD; }
.                           { skip_stray(yyextra); }

%%

/* Flex's memory comes from the lexer's arena, each block with its size in front. */
void *yyalloc(yy_size_t size, yyscan_t scanner)
{
    size_t *block = arena_allocate(yyget_extra(scanner)->arena, sizeof(size_t) + size);
    block[0] = size;
    return block + 1;
}

void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner)
{
    size_t old_size = ((const size_t *)block)[-1];
    return memcpy(yyalloc(size, scanner), block, old_size < size ? old_size : size);
}

void yyfree(void *block, yyscan_t scanner)
{
    (void)block;
    (void)scanner;
}

static size_t supply(Lexer *lexer, char *buffer, size_t room)
{
    const Source *source = lexer->source;
    while (lexer->supplied == source->length) {
        bool inside = lexer->inside_item || lexer->comment_depth > 0;
        if (lexer->options.refill == NULL || !lexer->options.refill(lexer->options.data, inside)) {
            return 0;
        }
    }
    size_t left = source->length - lexer->supplied;
    size_t count = left < room ? left : room;
    memcpy(buffer, source->text + lexer->supplied, count);
    lexer->supplied += count;
    return count;
}

static Span span_of(const Lexer *lexer, size_t start, size_t end)
{
    return (Span){lexer->source, (uint32_t)start, (uint32_t)(end - start)};
}

static void skip_stray(Lexer *lexer)
{
    Diagnostic diagnostic = {.severity = SEVERITY_WARNING,
                             .span = span_of(lexer, lexer->start, lexer->end),
                             .message = "skipped a character that cannot be part of a token"};
    if (lexer->source->text[lexer->start] == '"') {
        lexer->follows_error = true;
        diagnostic.severity = SEVERITY_ERROR;
        diagnostic.message = "this string is not closed on its line";
        diagnostic.help = "add the closing quote, and write a line break in a string as \\n";
    } else if (lexer->source->text[lexer->start] == '`') {
        diagnostic.message = "skipped a backquote that joins nothing";
        diagnostic.help = "a backquote goes before one of ( ) [ ] { } , or between two words";
    }
    if ((lexer->flags & LEXER_QUIET) == 0 && lexer->end > lexer->furthest) {
        diagnostic_emit(lexer->arena->context, &diagnostic);
    }
}

static void report_open_comment(Lexer *lexer)
{
    const char *marker = lexer->source->text + lexer->comment_start;
    size_t length = strcspn(marker, "(") + 1;
    lexer->comment_depth = 0;
    lexer->ended_in_comment = true;
    if ((lexer->flags & LEXER_QUIET) == 0 && lexer->end > lexer->furthest) {
        diagnostic_emit(
            lexer->arena->context,
            &(Diagnostic){
                .span = span_of(lexer, lexer->comment_start, lexer->comment_start + length),
                .message = "this comment is never closed",
                .note = "a comment that begins with '(' runs to the matching ')', over many lines",
                .help = "add the ')', or begin a one-line comment with something other than '('"});
    }
}

static bool at_line_end(const Source *source, size_t offset)
{
    const char *next = source->text + offset;
    const char *end = source->text + source->length;
    for (;;) {
        if (next < end && *next != '\n' && (unsigned char)*next <= ' ') {
            next++;
        } else if (end - next >= 2 && memcmp(next, "\xC2\xA0", 2) == 0) {
            next += 2;
        } else {
            break;
        }
    }
    return next == end || *next == '\n' ||
           (end - next >= 3 && (memcmp(next, "***", 3) == 0 || memcmp(next, "---", 3) == 0));
}

Lexer *lexer_new(Arena *arena, const Source *source, const ReaderOptions *options, unsigned flags)
{
    Lexer *lexer = ARENA_NEW(arena, Lexer);
    *lexer = (Lexer){.arena = arena, .source = source, .flags = flags};
    if (options != NULL) {
        lexer->options = *options;
    }
    yylex_init_extra(lexer, &lexer->scanner);
    lexer_restart(lexer, lexer->options.offset);
    return lexer;
}

void lexer_restart(Lexer *lexer, size_t offset)
{
    struct yyguts_t *yyg = lexer->scanner;
    yyrestart(NULL, lexer->scanner);
    BEGIN((lexer->flags & LEXER_NO_COMMENTS) != 0 ? INITIAL : CODE);
    lexer->furthest = lexer->end > lexer->furthest ? lexer->end : lexer->furthest;
    lexer->supplied = lexer->start = lexer->end = offset;
    lexer->comment_depth = 0;
    lexer->line_has_token = lexer->follows_comment = lexer->follows_error = false;
}

Lexeme lexer_next(Lexer *lexer, bool inside_item)
{
    lexer->inside_item = inside_item;
    Lexeme lexeme = {.kind = yylex(lexer->scanner)};
    if (lexeme.kind == TOKEN_END) {
        lexer->start = lexer->end;
    }
    const char *text = lexer->source->text + lexer->start;
    lexeme.token.name = name_intern(lexer->arena->context, text, lexer->end - lexer->start);
    lexeme.token.span = span_of(lexer, lexer->start, lexer->end);
    lexeme.starts_line = !lexer->line_has_token;
    lexeme.ends_line = at_line_end(lexer->source, lexer->end);
    lexeme.follows_comment = lexer->follows_comment;
    lexeme.follows_error = lexer->follows_error;
    lexer->follows_error = false;
    lexer->line_has_token = true;
    return lexeme;
}

size_t lexer_offset(const Lexer *lexer)
{
    return lexer->end;
}

bool lexer_ended_in_comment(const Lexer *lexer)
{
    return lexer->ended_in_comment;
}
