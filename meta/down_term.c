/* Reading meta-terms.
 *
 * Most of the work is in taking identifiers apart ('X:Nat, '0.Zero, 's_^42) and looking the
 * parts up, so the outcome is remembered in a small table that newer entries overwrite. */
#include "meta/down_term.h"

#include "core/collection.h"
#include "core/construct.h"
#include "core/float_text.h"
#include "core/heap.h"
#include "core/literal.h"
#include "meta/down_overloaded.h"
#include "meta/level.h"
#include "meta/type_name.h"
#include "parser/literal_text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MEANING_COUNT = 512, SMALL_DIGITS = 18 };

/* An identifier as a leaf, or as the head of an application. */
typedef struct Meaning {
    const Name *name;
    bool is_head;
    const Sort *sort; /* of a leaf */
    union {
        const Symbol *constant;
        const SymbolVector *operators;
    };
    const Name *variable;
    size_t count_at; /* where the n of f^n starts in the name, or 0 */
} Meaning;

void down_remember_meanings(Down *down, Arena *arena)
{
    down->meanings = ARENA_ARRAY(arena, Meaning, MEANING_COUNT);
}

bool down_refuse(Down *down, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(down->problem, sizeof down->problem, format, arguments);
    va_end(arguments);
    return false;
}

static const Sort *find_type(Down *down, const char *text, size_t length)
{
    const Sort *sort = type_name_find(down->context, down->signature, text, length);
    if (sort == NULL) {
        down_refuse(down, "the module has no sort or kind '%.*s", (int)length, text);
    }
    return sort;
}

const Sort *down_type(Down *down, Term qid)
{
    const Name *name = level_name(qid);
    if (name == NULL) {
        down_refuse(down, "a type must be a quoted identifier, such as 'Nat");
        return NULL;
    }
    return find_type(down, name->text, name->length);
}

/* Leaves */

/* The position of the last period or colon, or 0. The type that follows has neither. */
static size_t type_separator(const Name *name)
{
    size_t at = name->length > 0 ? name->length - 1 : 0;
    while (at > 0 && name->text[at] != '.' && name->text[at] != ':') {
        at--;
    }
    return at;
}

/* A renamed copy of the library can give a signature a second family of each type. */
static const Symbol *literal_family(const Signature *signature, const Symbol *first,
                                    const Kind *kind)
{
    if (first == NULL || first->range == kind) {
        return first;
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (symbol->leaf == first->leaf && symbol->range == kind) {
            return symbol;
        }
    }
    return NULL;
}

/* The string, quoted identifier or float that `token` spells, or TERM_NONE. */
static Term make_literal(Down *down, const Name *token, const Sort *sort)
{
    const Signature *signature = down->signature;
    Context *context = down->context;
    const Symbol *first = token->text[0] == '\''  ? signature->qid_symbol
                          : token->text[0] == '"' ? signature->string_symbol
                                                  : signature->float_symbol;
    const Symbol *symbol = literal_family(signature, first, sort->kind);
    LeafType leaf = symbol != NULL ? symbol->leaf : LEAF_NONE;
    Term literal = TERM_NONE;
    double value = 0;
    if (leaf == LEAF_QID) {
        literal =
            term_qid(context, symbol, name_intern(context, token->text + 1, token->length - 1));
    } else if (leaf == LEAF_STRING) {
        Text bytes = {.arena = scratch_open(context)};
        if (string_token_read(&bytes, token->text, token->length)) {
            literal = term_string(context, symbol, text_string(&bytes), bytes.length);
        }
        scratch_close(bytes.arena);
    } else if (leaf == LEAF_FLOAT && float_parse(context, token->text, token->length, &value)) {
        literal = term_float(context, symbol, value);
    }
    if (literal == TERM_NONE) {
        bool is_number = strspn(token->text, "0123456789") == token->length;
        down_refuse(down, "the module has no constant '%s in the kind of %s%s", token->text,
                    sort->name->text, is_number ? "; a number is written 's_^3['0.Zero]" : "");
    }
    return literal;
}

static Meaning *slot_for(const Down *down, const Name *name, Meaning *spare)
{
    return down->meanings != NULL ? &down->meanings[name->serial % MEANING_COUNT] : spare;
}

static Term down_leaf(Down *down, const Name *name)
{
    Meaning spare = {0};
    Meaning *meaning = slot_for(down, name, &spare);
    if (meaning->name != name || meaning->is_head) {
        size_t at = type_separator(name);
        if (at == 0) {
            down_refuse(down, "'%s has no sort: write a constant as 'c.Sort, a variable as 'X:Sort",
                        name->text);
            return TERM_NONE;
        }
        const Sort *sort = find_type(down, name->text + at + 1, name->length - at - 1);
        if (sort == NULL) {
            return TERM_NONE;
        }
        Meaning found = {.name = name, .sort = sort};
        const Name *bare = name_intern(down->context, name->text, at);
        if (name->text[at] == ':') {
            found.variable = bare;
        } else {
            found.constant = signature_find_symbol(down->signature, bare, 0, NULL, sort->kind);
            if (found.constant == NULL || found.constant->leaf != LEAF_NONE) {
                return make_literal(down, bare, sort);
            }
        }
        *meaning = found;
    }
    return meaning->variable != NULL
               ? term_variable(down->context, meaning->variable, meaning->sort)
               : term_make0(down->context, meaning->constant);
}

/* Applications */

/* The position after the ^ of a name such as f^12, or 0. */
static size_t count_position(const Name *name)
{
    size_t at = name->length;
    while (at > 0 && name->text[at - 1] >= '0' && name->text[at - 1] <= '9') {
        at--;
    }
    return at > 1 && at < name->length && name->text[at - 1] == '^' && name->text[at] != '0' ? at
                                                                                             : 0;
}

static Meaning head_meaning(Down *down, const Name *name)
{
    Meaning spare = {0};
    Meaning *meaning = slot_for(down, name, &spare);
    if (meaning->name != name || !meaning->is_head) {
        const SymbolVector *operators = signature_symbols_named(down->signature, name);
        size_t at = operators->count == 0 ? count_position(name) : 0;
        if (at > 0) {
            const Name *bare = name_intern(down->context, name->text, at - 1);
            operators = signature_symbols_named(down->signature, bare);
        }
        *meaning = (Meaning){.name = name, .is_head = true, .operators = operators, .count_at = at};
    }
    return *meaning;
}

const SymbolVector *down_operators(Down *down, const Name *head)
{
    return head_meaning(down, head).operators;
}

const Kind *down_argument_kind(const Symbol *symbol, size_t count, size_t argument)
{
    if ((symbol->flags & OPERATOR_ASSOC) != 0 && count > 2) {
        return symbol->domain[0];
    }
    return symbol->arity == count ? symbol->domain[argument] : NULL;
}

/* Sets `is_overloaded` and gives NULL if the arguments do not decide. */
static const Symbol *operator_for(Down *down, const SymbolVector *candidates, const Term *arguments,
                                  size_t count)
{
    const Symbol *found = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        const Symbol *symbol = candidates->items[i];
        bool fits = true;
        for (size_t j = 0; fits && j < count; j++) {
            fits = term_sort(down->signature, arguments[j])->kind ==
                   down_argument_kind(symbol, count, j);
        }
        if (fits && found != NULL) {
            down->is_overloaded = true;
            return NULL;
        }
        found = fits ? symbol : found;
    }
    return found;
}

static Term read_count(Context *context, const char *digits, size_t length)
{
    if (length <= SMALL_DIGITS) {
        intptr_t value = 0;
        for (size_t i = 0; i < length; i++) {
            value = value * 10 + (digits[i] - '0');
        }
        return term_small(value);
    }
    Arena *scratch = scratch_open(context);
    mpz_ptr value = integer_in_arena(scratch);
    mpz_set_str(value, digits, 10);
    Term count = term_big_integer(context, NULL, value);
    scratch_close(scratch);
    return count;
}

/* A node with no regard to the axioms. */
static Term make_as_written(Down *down, const Symbol *symbol, const Term *arguments, size_t count)
{
    Node *node = node_new(down->context, symbol->id, 0, count, SHAPE_FLAT);
    memcpy(node->words, arguments, count * sizeof(Term));
    node->sort = symbol_sort_of_arguments(symbol, arguments);
    for (size_t i = 2; i < count; i++) {
        node->sort =
            symbol_result_sort2(symbol, node->sort, term_sort_id(down->signature, arguments[i]));
    }
    return (Term)node;
}

Term down_apply(Down *down, const Name *name, const Symbol *symbol, const Term *arguments,
                size_t count)
{
    Meaning head = head_meaning(down, name);
    symbol = symbol != NULL ? symbol : operator_for(down, head.operators, arguments, count);
    if (symbol == NULL || (head.count_at > 0 && (symbol->flags & OPERATOR_ITER) == 0)) {
        if (head.operators->count == 0) {
            down_refuse(down, "the module has no operator '%s", name->text);
        } else {
            down_refuse(down, "no operator '%s takes %zu argument%s of these kinds", name->text,
                        count, count == 1 ? "" : "s");
        }
        return TERM_NONE;
    }
    signature_note_use(symbol);
    if (head.count_at > 0) {
        Term times =
            read_count(down->context, name->text + head.count_at, name->length - head.count_at);
        return term_iterate(down->context, symbol, times, arguments[0]);
    }
    bool would_merge = count == 1 && (symbol->flags & OPERATOR_ITER) != 0 &&
                       term_symbol(down->signature, arguments[0]) == symbol;
    if (down->as_written && (would_merge || (symbol->arity == 2 && count <= UINT16_MAX))) {
        return make_as_written(down, symbol, arguments, count);
    }
    return term_make(down->context, symbol, arguments, count);
}

static bool has_id(Term term, uint16_t symbol)
{
    return !term_is_small(term) && term_node(term)->symbol == symbol;
}

bool down_split(Down *down, Term meta_term, Application *application)
{
    if (!has_id(meta_term, down->application) || level_name(term_argument(meta_term, 0)) == NULL) {
        return down_refuse(down,
                           "a term must be a constant 'c.Sort, a variable 'X:Sort or 'f[...]");
    }
    Term list = term_argument(meta_term, 1);
    *application = (Application){.head = term_name(term_argument(meta_term, 0)),
                                 .list = list,
                                 .count = has_id(list, down->arguments) ? term_arity(list) : 1};
    return true;
}

/* From the leaves up, which is enough unless it sets `is_overloaded`. */
static Term read_plainly(Down *down, Term meta_term)
{
    Application application;
    if (level_name(meta_term) != NULL) {
        return down_leaf(down, term_name(meta_term));
    }
    if (!down_split(down, meta_term, &application)) {
        return TERM_NONE;
    }
    context_check_stack(down->context);
    Term *arguments = roots_push(down->context, application.count);
    bool complete = true;
    for (size_t i = 0; complete && i < application.count; i++) {
        arguments[i] = read_plainly(down, down_argument(&application, i));
        complete = arguments[i] != TERM_NONE;
    }
    Term term = complete ? down_apply(down, application.head, NULL, arguments, application.count)
                         : TERM_NONE;
    roots_pop(down->context, arguments);
    return term;
}

static bool check_kinds(Down *down, const Kind *left, const Kind *right)
{
    return left == right || down_refuse(down, "the kinds %s and %s should be the same",
                                        kind_sort(left)->name->text, kind_sort(right)->name->text);
}

/* Reads one term, or two of one kind, which is `kind` if that is not NULL. */
static bool read_alike(Down *down, const Term *meta_terms, size_t count, const Kind *kind,
                       Term *terms)
{
    const Kind *common = kind;
    down->is_overloaded = false;
    for (size_t i = 0; i < count; i++) {
        terms[i] = read_plainly(down, meta_terms[i]);
        if (terms[i] == TERM_NONE) {
            return down->is_overloaded && down_overloaded(down, meta_terms, count, kind, terms);
        }
        const Kind *found = term_sort(down->signature, terms[i])->kind;
        if (common != NULL && !check_kinds(down, common, found)) {
            return false;
        }
        common = found;
    }
    return true;
}

Term down_term_of_kind(Down *down, Term meta_term, const Kind *kind)
{
    Term term = TERM_NONE;
    return read_alike(down, &meta_term, 1, kind, &term) ? term : TERM_NONE;
}

bool down_pair(Down *down, Term meta_left, Term meta_right, Term *left, Term *right)
{
    Term terms[2] = {TERM_NONE, TERM_NONE};
    bool found = read_alike(down, (const Term[]){meta_left, meta_right}, 2, NULL, terms);
    *left = terms[0];
    *right = terms[1];
    return found;
}

/* Conditions */

bool down_sort_test(Down *down, Term meta_term, Term qid, Term *term, const Sort **sort)
{
    *sort = down_type(down, qid);
    *term = *sort != NULL ? down_term_of_kind(down, meta_term, (*sort)->kind) : TERM_NONE;
    return *term != TERM_NONE;
}

bool down_condition(Down *down, Arena *arena, const Condition *written, Condition *condition)
{
    for (size_t i = 0; i < written->count; i++) {
        const Fragment *from = &written->items[i];
        Fragment to = {.type = from->type};
        bool found = from->type == FRAGMENT_SORT
                         ? down_sort_test(down, from->left, from->right, &to.left, &to.sort)
                         : down_pair(down, from->left, from->right, &to.left, &to.right);
        if (!found) {
            return false;
        }
        VECTOR_PUSH(arena, condition, to);
    }
    return true;
}
