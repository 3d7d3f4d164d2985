/* The grammar of everything around the terms: headers, declarations, views and commands.
 *
 * It parses one phrase at a time, and the first token pushed says which kind. Maude reserves no
 * words, so the reader offers a word as a keyword only where this grammar can take that keyword
 * (see token_stream.c), and otherwise as a WORD or SYMBOL. That is what ends a bubble: the name in
 * `op _:_ : ...` runs until a colon is acceptable. A location is a range of token numbers, so a
 * bubble needs no value. */

%require "3.7"
%define api.prefix {surface_}
%define api.token.prefix {TOKEN_}
%define api.pure full
%define api.push-pull push
%define api.value.type union
%define api.location.type {Range}
/* With these two, the state that waits for a token lists exactly the acceptable ones. */
%define lr.type canonical-lr
%define lr.default-reduction consistent
%define parse.error custom
%locations
%parse-param {Phrase *phrase}
%expect 0

%code requires {
#include "parser/phrase.h"
}

%code provides {
/* Sets `expected[kind]` for each kind of token that can come next, and clears the others. */
void surface_expected(surface_pstate *state, bool expected[TOKEN_KIND_LIMIT]);
}

%code {
#include <string.h>

#define YYINITDEPTH 32

#define YYLLOC_DEFAULT(current, parts, count) \
    ((current) = (Range){(count) > 0 ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end, \
                         YYRHSLOC(parts, count).end})

#define PUSH(vector, ...) VECTOR_PUSH(phrase->arena, &(vector), __VA_ARGS__)
#define TOKEN(range) phrase_token(phrase, (range).start)
#define SPAN(range) phrase_span(phrase, (range))
#define BUBBLE(range) phrase_bubble(phrase, (range))
#define NAME(range) phrase_operator_name(phrase, (range))
#define ATTRIBUTES (phrase->declaration.attributes)
#define FIRST(is_given, range) phrase_is_first(phrase, (is_given), (range))
#define NEW(Type, ...) ((Type *)arena_copy(phrase->arena, &(Type){__VA_ARGS__}, sizeof(Type)))
#define MAPPING(...) NEW(MappingSyntax, .type = __VA_ARGS__)
#define HOOK(...) PUSH(phrase->declaration.hooks, (HookSyntax){.type = __VA_ARGS__})

static void surface_error(const Range *range, Phrase *phrase, const char *message);
}

%define api.token.raw
%token END 0
%token START_HEADER START_DECLARATION START_MAPPING START_COMMAND START_EXPRESSION
%token WORD SYMBOL BODY
%token OPEN "(" CLOSE ")" OPEN_BRACKET "[" CLOSE_BRACKET "]" OPEN_BRACE "{" CLOSE_BRACE "}"
%token COMMA "," PERIOD "." COLON ":" COLONS "::" ARROW "->" PARTIAL_ARROW "~>" LESS "<"
%token PLUS "+" STAR "*" BAR "|"
%token MODULE VIEW CLOSER IS FROM TO TERM LABEL ATTR IN
%token PROTECTING EXTENDING INCLUDING GENERATED_BY SORT SUBSORT CLASS SUBCLASS
%token OP OPS MSG MSGS VAR STATEMENT STRAT STRATEGY_DECLARATION
%token ASSOC COMM IDEM ITER ID LEFT RIGHT CTOR MEMO CONFIG OBJECT MESSAGE PORTAL PCONST DITTO
%token PREC RPO GATHER FORMAT LATEX STRATEGY FROZEN POLY METADATA SPECIAL
%token ID_HOOK OP_HOOK TERM_HOOK KIND_LIMIT

%type <Token> sort
%type <TokenVector> sorts sort_list optional_sorts words
%type <TypeSyntax> type
%type <TypeVector> types
%type <bool> arrow
%type <unsigned> flag identity_side
%type <ImportMode> import_mode
%type <ModuleExpression *> expression operand view_expression
%type <ExpressionVector> view_expressions
%type <MappingSyntax *> mapping renaming operator_source
%type <MappingVector> renamings
%type <SubsortSyntax> chain
%type <ClassSyntax> class_attributes
%type <ClassAttributeSyntax> class_attribute
%type <VariableSyntax> variables

%%

phrase
    : START_HEADER header                   { YYACCEPT; }
    | START_DECLARATION declaration         { YYACCEPT; }
    | START_MAPPING view_declaration        { YYACCEPT; }
    | START_COMMAND command                 { YYACCEPT; }
    | START_EXPRESSION expression           { phrase->expression = $2; }
    ;

/* Headers */

header
    : MODULE name parameters IS
    | VIEW name parameters FROM expression TO expression IS
        { phrase->view->from = $5; phrase->view->to = $7; }
    ;

name: WORD                                  { phrase->name = TOKEN(@1); } ;

parameters: %empty | "{" parameter_list "}" ;

parameter_list: parameter | parameter_list "," parameter ;

parameter
    : WORD "::" expression
        { PUSH(phrase->parameters, (ParameterSyntax){TOKEN(@1), $3}); }
    | WORD ":" expression
        { report_warning(phrase->arena->context, SPAN(@2), "read ':' as the '::' of a parameter");
          PUSH(phrase->parameters, (ParameterSyntax){TOKEN(@1), $3}); }
    ;

/* Module expressions */

expression
    : operand
    | expression "+" operand                { $$ = phrase_sum(phrase, $1, $3, @$); }
    ;

operand
    : WORD                                  { $$ = phrase_named(phrase, @1); }
    | WORD "[" WORD "]"                     { $$ = phrase_tuple(phrase, @$); if (!$$) { YYABORT; } }
    | "(" expression ")"                    { $$ = $2; }
    | operand "{" view_expressions "}"      { $$ = phrase_instance(phrase, $1, $3, @$); }
    | operand "*" "(" renamings ")"         { $$ = phrase_renamed(phrase, $1, $4, @$); }
    ;

view_expressions
    : view_expression                       { $$ = (ExpressionVector){0}; PUSH($$, $1); }
    | view_expressions "," view_expression  { $$ = $1; PUSH($$, $3); }
    ;

view_expression
    : WORD                                      { $$ = phrase_named(phrase, @1); }
    | view_expression "{" view_expressions "}"  { $$ = phrase_instance(phrase, $1, $3, @$); }
    ;

/* Renamings and views */

renamings
    : renaming                  { $$ = (MappingVector){0}; $1->span = SPAN(@1); PUSH($$, *$1); }
    | renamings "," renaming    { $$ = $1; $3->span = SPAN(@3); PUSH($$, *$3); }
    ;

renaming
    : mapping
    | operator_source TO bubble renaming_attributes
        { $$ = $1; $$->to = NAME(@3); $$->attributes = ATTRIBUTES;
          ATTRIBUTES = (OperatorAttributes){0}; }
    | LABEL WORD TO WORD    { $$ = MAPPING(MAPPING_LABEL, .from = TOKEN(@2), .to = TOKEN(@4)); }
    | STRAT bubble TO WORD  { $$ = MAPPING(MAPPING_STRATEGY); }
    ;

renaming_attributes: %empty | "[" syntax_attributes "]" ;

syntax_attributes: syntax_attribute | syntax_attributes syntax_attribute ;

mapping
    : SORT sort TO sort     { $$ = MAPPING(MAPPING_SORT, .from = $2, .to = $4); }
    | CLASS sort TO sort    { $$ = MAPPING(MAPPING_CLASS, .from = $2, .to = $4); }
    | ATTR WORD TO WORD     { $$ = MAPPING(MAPPING_ATTRIBUTE, .from = TOKEN(@2), .to = TOKEN(@4)); }
    | ATTR WORD attribute_owner type TO WORD
        { $$ = MAPPING(MAPPING_ATTRIBUTE, .from = TOKEN(@2), .to = TOKEN(@6), .has_types = true,
                       .range = $4); }
    ;

attribute_owner: ":" | "." ;

operator_source
    : operator_keyword bubble               { $$ = phrase_operator_source(phrase, @2); }
    | operator_keyword bubble ":" types arrow type
        { $$ = phrase_operator_source(phrase, @2);
          $$->has_types = true; $$->domain = $4; $$->range = $6; }
    ;

operator_keyword: OP | MSG ;

view_declaration
    : variables "."                         { PUSH(phrase->view->variables, $1); }
    | mapping "."                           { phrase_add_mapping(phrase, $1, @$); }
    | operator_source TO bubble "."
        { $1->to = NAME(@3); phrase_add_mapping(phrase, $1, @$); }
    | operator_source TO TERM bubble "."
        { Range source = {@1.start + 1, @1.end};
          phrase_add_mapping(phrase, MAPPING(MAPPING_TERM, .from_term.bubble = BUBBLE(source),
                                             .to_term.bubble = BUBBLE(@4)), @$); }
    | STRAT bubble "."      { phrase_add_mapping(phrase, MAPPING(MAPPING_STRATEGY), @$); }
    ;

/* Declarations */

declaration
    : import_mode expression "."
        { PUSH(phrase->module->imports, (ImportSyntax){$1, $2, SPAN(@$)}); }
    | SORT optional_sorts "."       { phrase_add_sorts(phrase, $2, @$); }
    | SUBSORT chain "."             { $2.span = SPAN(@$); PUSH(phrase->module->subsorts, $2); }
    | SUBCLASS chain "."            { $2.span = SPAN(@$); PUSH(phrase->module->subclasses, $2); }
    | CLASS sort optional_bar "."   { PUSH(phrase->module->classes,
                                           (ClassSyntax){.name = $2, .span = SPAN(@$)}); }
    | CLASS sort "|" class_attributes "."
        { $4.name = $2; $4.span = SPAN(@$); PUSH(phrase->module->classes, $4); }
    | operator attributes "."       { phrase_add_operator(phrase, @$); }
    | variables "."                 { PUSH(phrase->module->variables, $1); }
    | STATEMENT BODY "."            { phrase_add_statement(phrase, @$); }
    | strategy_keyword BODY "."     { PUSH(phrase->module->strategies, SPAN(@$)); }
    ;

import_mode
    : PROTECTING                    { $$ = IMPORT_PROTECTING; }
    | EXTENDING                     { $$ = IMPORT_EXTENDING; }
    | INCLUDING                     { $$ = IMPORT_INCLUDING; }
    | GENERATED_BY                  { $$ = IMPORT_GENERATED_BY; }
    ;

strategy_keyword: STRAT | STRATEGY_DECLARATION ;

chain
    : sorts "<" sorts       { $$ = (SubsortSyntax){0}; PUSH($$.groups, $1); PUSH($$.groups, $3); }
    | chain "<" sorts       { $$ = $1; PUSH($$.groups, $3); }
    ;

optional_bar: %empty | "|" ;

class_attributes
    : class_attribute                       { $$ = (ClassSyntax){0}; PUSH($$.attributes, $1); }
    | class_attributes "," class_attribute  { $$ = $1; PUSH($$.attributes, $3); }
    ;

class_attribute: WORD ":" type              { $$ = (ClassAttributeSyntax){TOKEN(@1), $3}; } ;

variables
    : VAR variable_names ":" type
        { $$ = (VariableSyntax){phrase_variable_names(phrase, @2), $4, SPAN(@$)}; }
    ;

variable_names: variable_name | variable_names variable_name ;

variable_name: WORD | SYMBOL | "." ;

operator
    : operators_keyword bubble ":" types arrow type
        { phrase_begin_operator(phrase, @2, $4, $5, $6); }
    ;

operators_keyword: OP | OPS | MSG | MSGS ;

arrow: "->" { $$ = false; } | "~>" { $$ = true; } ;

/* Sorts and kinds */

sort
    : WORD                                  { $$ = phrase_sort(phrase, @$); }
    | WORD sort_arguments                   { $$ = phrase_sort(phrase, @$); }
    ;

sort_arguments: "{" sort_parts "}" | sort_arguments "{" sort_parts "}" ;

sort_parts: sort_part | sort_parts "," sort_part ;

sort_part: WORD | WORD sort_arguments ;

sorts
    : sort                                  { $$ = (TokenVector){0}; PUSH($$, $1); }
    | sorts sort                            { $$ = $1; PUSH($$, $2); }
    ;

optional_sorts: %empty { $$ = (TokenVector){0}; } | sorts ;

sort_list
    : sort                                  { $$ = (TokenVector){0}; PUSH($$, $1); }
    | sort_list "," sort                    { $$ = $1; PUSH($$, $3); }
    ;

type
    : sort                  { $$ = (TypeSyntax){false, phrase_single(phrase, $1), $1.span}; }
    | "[" sort_list "]"     { $$ = (TypeSyntax){true, $2, SPAN(@$)}; }
    ;

types
    : %empty                                { $$ = (TypeVector){0}; }
    | types type                            { $$ = $1; PUSH($$, $2); }
    ;

/* Operator attributes */

attributes: %empty | "[" attribute_list "]" ;

attribute_list: attribute | attribute_list attribute ;

attribute
    : flag                                  { phrase_set_flags(phrase, $1, @$); }
    | syntax_attribute
    | identity_side ID identity
        { phrase_set_identity(phrase, $1, @3, @$); }
    | strategy_attribute "(" words ")"
        { if (FIRST(ATTRIBUTES.strategy.count > 0, @$)) {
              ATTRIBUTES.strategy = phrase_numbers(phrase, $3); } }
    | POLY "(" words ")"                    { ATTRIBUTES.poly = phrase_numbers(phrase, $3); }
    | FROZEN "(" words ")"
        { if (FIRST(ATTRIBUTES.frozen.count > 0, @$)) {
              ATTRIBUTES.frozen = phrase_numbers(phrase, $3); } }
    | FROZEN
        { if (FIRST(ATTRIBUTES.frozen.count > 0, @$)) { phrase_freeze_all(phrase, @$); } }
    | RPO WORD                              { phrase_set_rpo(phrase, TOKEN(@2)); }
    | SPECIAL "(" hooks ")"
    ;

syntax_attribute
    : PREC WORD
        { if (FIRST((ATTRIBUTES.flags & OPERATOR_PREC) != 0, @$)) {
              phrase_set_precedence(phrase, TOKEN(@2)); } }
    | GATHER "(" words ")"
        { if (FIRST(ATTRIBUTES.gather != NULL, @$)) { phrase_set_gather(phrase, $3); } }
    | FORMAT "(" words ")"                  { ATTRIBUTES.format = phrase_names(phrase, @3); }
    | LATEX "(" optional_bubble ")"         { ATTRIBUTES.latex = phrase_between(phrase, @2, @4); }
    | LATEX WORD                            { ATTRIBUTES.latex = TOKEN(@2).name; }
    | METADATA WORD                         { phrase_set_metadata(phrase, TOKEN(@2)); }
    ;

flag
    : ASSOC                                 { $$ = OPERATOR_ASSOC; }
    | COMM                                  { $$ = OPERATOR_COMM; }
    | IDEM                                  { $$ = OPERATOR_IDEM; }
    | ITER                                  { $$ = OPERATOR_ITER; }
    | CTOR                                  { $$ = OPERATOR_CTOR; }
    | MEMO                                  { $$ = OPERATOR_MEMO; }
    | CONFIG                                { $$ = OPERATOR_CONFIG; }
    | OBJECT                                { $$ = OPERATOR_OBJECT; }
    | MSG                                   { $$ = OPERATOR_MESSAGE; }
    | MESSAGE                               { $$ = OPERATOR_MESSAGE; }
    | PORTAL                                { $$ = OPERATOR_PORTAL; }
    | PCONST                                { $$ = OPERATOR_PCONST; }
    | DITTO                                 { $$ = OPERATOR_DITTO; }
    ;

identity_side
    : %empty                                { $$ = OPERATOR_ID; }
    | LEFT                                  { $$ = OPERATOR_LEFT_ID; }
    | RIGHT                                 { $$ = OPERATOR_RIGHT_ID; }
    ;

identity: identity_part | identity identity_part ;

identity_part: bubble_part | "[" "]" | "[" identity "]" ;

strategy_attribute: STRAT | STRATEGY ;

hooks: hook | hooks hook ;

hook
    : ID_HOOK WORD                          { HOOK(HOOK_ID, .name = TOKEN(@2)); }
    | ID_HOOK WORD "(" optional_bubble ")"
        { HOOK(HOOK_ID, .name = TOKEN(@2), .words = phrase_names(phrase, @4)); }
    | OP_HOOK WORD "(" bubble ":" types arrow type ")"
        { HOOK(HOOK_OP, .name = TOKEN(@2), .operator_name = NAME(@4),
               .domain = phrase_first_sorts(phrase, $6), .range = $8.sorts.items[0]); }
    | TERM_HOOK WORD "(" bubble ")"
        { HOOK(HOOK_TERM, .name = TOKEN(@2), .term.bubble = BUBBLE(@4)); }
    ;

/* Commands. The reader has found the end of the body, and offers `[` and `in` as keywords only
 * when they do not begin a term. */

command: WORD bounds module_clause BODY "." { phrase->command->body = BUBBLE(@4); } ;

bounds
    : %empty
    | "[" first_bound "]"
    | "[" first_bound "," second_bound "]"
    | "[" "," second_bound "]"
    ;

first_bound: WORD                           { phrase_set_bound(phrase, 0, TOKEN(@1)); } ;

second_bound: WORD                          { phrase_set_bound(phrase, 1, TOKEN(@1)); } ;

module_clause: %empty | IN expression ":"   { phrase->command->module = $2; } ;

/* Runs of tokens */

words
    : WORD                                  { $$ = (TokenVector){0}; PUSH($$, TOKEN(@1)); }
    | words WORD                            { $$ = $1; PUSH($$, TOKEN(@2)); }
    ;

bubble: bubble_part | bubble bubble_part ;

bubble_part: WORD | SYMBOL | "(" optional_bubble ")" ;

optional_bubble: %empty | bubble ;

%%

/* With `api.token.raw`, a token's kind is its symbol's number. */
static void mark_expected(const yysymbol_kind_t *symbols, int count, bool *expected)
{
    memset(expected, 0, TOKEN_KIND_LIMIT * sizeof(bool));
    for (int i = 0; i < count; i++) {
        expected[symbols[i]] = true;
    }
}

void surface_expected(surface_pstate *state, bool expected[TOKEN_KIND_LIMIT])
{
    yysymbol_kind_t symbols[YYNTOKENS];
    mark_expected(symbols, yypstate_expected_tokens(state, symbols, YYNTOKENS), expected);
}

/* The reader words the message. */
static int yyreport_syntax_error(const yypcontext_t *context, Phrase *phrase)
{
    yysymbol_kind_t symbols[YYNTOKENS];
    mark_expected(symbols, yypcontext_expected_tokens(context, symbols, YYNTOKENS),
                  phrase->expected);
    phrase->has_syntax_error = true;
    return 0;
}

/* Bison calls this only when its stack is full. */
static void surface_error(const Range *range, Phrase *phrase, const char *message)
{
    (void)message;
    report_error(phrase->arena->context, SPAN(*range), "brackets are nested too deeply here");
}
