/* Questions about terms of any kind: the sort test `_:: S`, and the initial equality predicate
 * `_.=._`, after Gutiérrez, Meseguer and Rocha, "Order-Sorted
 * Equality Enrichments Modulo Axioms" (2015).
 *
 * A term is stable if every instance of it keeps its top symbol when reduced. Two stable terms
 * are equal only if those symbols are, and then the question passes to their arguments. */
#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "rewrite/builtin/primitive.h"
#include "rewrite/engine.h"

typedef struct Question {
    const Call *call;
    Context *context;
    const Signature *signature;
    Arena *scratch;
    const Symbol *conjunction;
    const Symbol *disjunction;
    Term yes;
    Term no;
} Question;

static bool is_ground(Context *context, Term term)
{
    context_check_stack(context);
    Cursor cursor = cursor_at(term, 0);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        if (!is_ground(context, next)) {
            return false;
        }
    }
    return !term_is_variable(term);
}

static bool is_stable(const Question *question, Term term)
{
    const Symbol *symbol = term_symbol(question->signature, term);
    const Engine *engine = question->call->engine;
    bool computes = symbol->special != NULL && !name_is(symbol->special, "SuccSymbol") &&
                    !name_is(symbol->special, "ObjectConstructorSymbol") && symbol->arity > 0;
    if (term_is_variable(term) || computes || symbol->attributes->strategy.count > 0 ||
        (symbol->flags & (OPERATOR_ID | OPERATOR_IDEM)) != 0) {
        return false;
    }
    const StatementVector *equations = &engine_specification(engine)->equations;
    for (size_t i = 0; i < equations->count; i++) {
        if (statement_is_executable(equations->items[i]) &&
            pattern_may_match_symbol(question->context, question->signature,
                                     equations->items[i]->left, symbol)) {
            return false;
        }
    }
    return true;
}

/* Whether all instances of the term have its top symbol. */
static bool is_rigid(const Question *question, Term term)
{
    return is_stable(question, term) || is_ground(question->context, term);
}

/* Whether `part` lies below stable symbols in `whole`, which is then larger in every instance. */
static bool is_proper_part(const Question *question, Term part, Term whole)
{
    context_check_stack(question->context);
    if (term_arity(whole) == 0 || !is_stable(question, whole) ||
        (term_symbol(question->signature, whole)->flags & OPERATOR_ASSOC) != 0) {
        return false;
    }
    for (size_t i = 0; i < term_arity(whole); i++) {
        Term argument = term_argument(whole, i);
        if (term_equal(question->context, part, argument) ||
            is_proper_part(question, part, argument)) {
            return true;
        }
    }
    return false;
}

/* left .=. right, at their kind; TERM_NONE if the operator is not declared there. */
static Term ask(const Question *question, Term left, Term right)
{
    const Symbol *symbol = question->call->symbol;
    const Kind *kind = term_sort(question->signature, left)->kind;
    const Kind *domain[] = {kind, kind};
    symbol = signature_find_symbol(question->signature, symbol->name, 2, domain, symbol->range);
    return symbol != NULL ? term_make2(question->context, symbol, left, right) : TERM_NONE;
}

static Term connect(const Question *question, const Symbol *connective, Term left, Term right)
{
    if (left == TERM_NONE || right == TERM_NONE) {
        return TERM_NONE;
    }
    return left == question->yes ? right : term_make2(question->context, connective, left, right);
}

/* `so_far` and left .=. right */
static Term also_ask(const Question *question, Term so_far, Term left, Term right)
{
    return connect(question, question->conjunction, so_far, ask(question, left, right));
}

static Term decompose_free(const Question *question, Term left, Term right)
{
    Term answer = question->yes;
    for (size_t i = 0; i < term_arity(left); i++) {
        answer = also_ask(question, answer, term_argument(left, i), term_argument(right, i));
    }
    return answer;
}

/* f^n(t) without its outer `count` applications. A positive integer n is s^n(0). */
static Term peel(const Question *question, const Symbol *symbol, Term term, mpz_srcptr count)
{
    IntegerView view;
    bool numeral = term_is_integer(term);
    mpz_ptr rest = integer_in_arena(question->scratch);
    mpz_sub(rest, term_integer_view(numeral ? term : term_iterations(term), &view), count);
    if (numeral) {
        return term_big_integer(question->context, question->signature, rest);
    }
    return term_iterate(question->context, symbol, term_big_integer(question->context, NULL, rest),
                        term_argument(term, 0));
}

static Term decompose_iterated(const Question *question, const Symbol *symbol, Term left,
                               Term right)
{
    IntegerView views[2];
    mpz_srcptr first =
        term_integer_view(term_is_integer(left) ? left : term_iterations(left), views);
    mpz_srcptr second =
        term_integer_view(term_is_integer(right) ? right : term_iterations(right), views + 1);
    mpz_srcptr common = mpz_cmp(first, second) < 0 ? first : second;
    return ask(question, peel(question, symbol, left, common),
               peel(question, symbol, right, common));
}

static Term decompose_commutative(const Question *question, Term left, Term right)
{
    Term pairings[2];
    for (size_t swap = 0; swap < 2; swap++) {
        Term pairs[2][2] = {{term_argument(left, 0), term_argument(right, swap)},
                            {term_argument(left, 1), term_argument(right, 1 - swap)}};
        for (size_t i = 0; i < 2; i++) {
            if (term_equal(question->context, pairs[i][0], pairs[i][1])) {
                return ask(question, pairs[1 - i][0], pairs[1 - i][1]);
            }
        }
        pairings[swap] =
            also_ask(question, ask(question, pairs[0][0], pairs[0][1]), pairs[1][0], pairs[1][1]);
    }
    return connect(question, question->disjunction, pairings[0], pairings[1]);
}

static TermVector elements_of(const Question *question, Term collection)
{
    TermVector elements = {0};
    Cursor cursor = cursor_at(collection, 0);
    for (Term next = cursor_next(&cursor); next != TERM_NONE; next = cursor_next(&cursor)) {
        VECTOR_PUSH(question->scratch, &elements, next);
    }
    return elements;
}

/* How many elements keep `symbol` on top in every instance; NULL counts all that are rigid. */
static size_t count_rigid(const Question *question, const TermVector *elements,
                          const Symbol *symbol)
{
    size_t count = 0;
    for (size_t i = 0; i < elements->count; i++) {
        Term element = elements->items[i];
        count += (symbol == NULL || term_symbol(question->signature, element) == symbol) &&
                 is_rigid(question, element);
    }
    return count;
}

/* Whether `fixed` has no element that could grow, and too few of them to cover `other`. */
static bool is_too_small(const Question *question, const TermVector *fixed, const TermVector *other)
{
    if (count_rigid(question, fixed, NULL) < fixed->count) {
        return false;
    }
    for (size_t i = 0; i < other->count; i++) {
        const Symbol *symbol = term_symbol(question->signature, other->items[i]);
        if (count_rigid(question, other, symbol) > count_rigid(question, fixed, symbol)) {
            return true;
        }
    }
    return other->count > fixed->count;
}

/* Takes out the elements that occur on both sides, as often as they do. */
static void cancel_common(const Question *question, TermVector *sides)
{
    for (size_t i = sides[0].count; i-- > 0;) {
        for (size_t j = 0; j < sides[1].count; j++) {
            if (term_equal(question->context, sides[0].items[i], sides[1].items[j])) {
                sides[0].items[i] = sides[0].items[--sides[0].count];
                sides[1].items[j] = sides[1].items[--sides[1].count];
                break;
            }
        }
    }
}

/* Whether the two sides cannot even have the same elements, in whatever order. */
static bool cannot_balance(const Question *question, const TermVector *sides)
{
    TermVector rest[] = {sides[0], sides[1]};
    for (size_t i = 0; i < 2; i++) {
        rest[i].items =
            arena_copy(question->scratch, sides[i].items, sides[i].count * sizeof(Term));
    }
    cancel_common(question, rest);
    return is_too_small(question, &rest[0], &rest[1]) || is_too_small(question, &rest[1], &rest[0]);
}

/* Pairs off the elements at one end of two lists, while each is certain to stay one element. */
static Term pair_end(const Question *question, Term answer, TermVector *sides, bool front)
{
    while (sides[0].count > 0 && sides[1].count > 0) {
        Term left = sides[0].items[front ? 0 : sides[0].count - 1];
        Term right = sides[1].items[front ? 0 : sides[1].count - 1];
        if (!term_equal(question->context, left, right)) {
            if (!is_rigid(question, left) || !is_rigid(question, right)) {
                break;
            }
            answer = also_ask(question, answer, left, right);
        }
        for (size_t i = 0; i < 2; i++) {
            sides[i].items += front;
            sides[i].count--;
        }
    }
    return answer;
}

static Term decompose_associative(const Question *question, const Symbol *symbol, Term left,
                                  Term right)
{
    TermVector sides[] = {elements_of(question, left), elements_of(question, right)};
    Term answer = question->yes;
    if ((symbol->flags & OPERATOR_COMM) != 0) {
        cancel_common(question, sides);
    } else {
        answer = pair_end(question, pair_end(question, answer, sides, true), sides, false);
    }
    if (cannot_balance(question, sides)) {
        return question->no;
    }
    if (sides[0].count == 0) {
        return answer;
    }
    if (sides[0].count == term_arity(left)) {
        return TERM_NONE;
    }
    return also_ask(question, answer,
                    term_make(question->context, symbol, sides[0].items, sides[0].count),
                    term_make(question->context, symbol, sides[1].items, sides[1].count));
}

static Term answer_question(const Question *question, Term left, Term right)
{
    Context *context = question->context;
    if (term_equal(context, left, right)) {
        return question->yes;
    }
    if ((is_ground(context, left) && is_ground(context, right)) ||
        is_proper_part(question, left, right) || is_proper_part(question, right, left)) {
        return question->no;
    }
    if (!is_rigid(question, left) || !is_rigid(question, right)) {
        return TERM_NONE;
    }
    /* One side is not ground, so it is stable; with one symbol on top, both are. */
    const Symbol *symbol = term_symbol(question->signature, left);
    if (symbol != term_symbol(question->signature, right)) {
        return question->no;
    }
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        return decompose_associative(question, symbol, left, right);
    }
    if ((symbol->flags & OPERATOR_ITER) != 0) {
        return decompose_iterated(question, symbol, left, right);
    }
    return (symbol->flags & OPERATOR_COMM) != 0 ? decompose_commutative(question, left, right)
                                                : decompose_free(question, left, right);
}

static bool is_connective(const Symbol *symbol, const Kind *kind)
{
    return symbol != NULL && symbol->arity == 2 && symbol->domain[0] == kind &&
           symbol->domain[1] == kind && symbol->range == kind;
}

static Term decompose(const Call *call)
{
    const Symbol *symbol = call->symbol;
    Question question = {.call = call,
                         .context = call->context,
                         .signature = symbol->signature,
                         .conjunction = symbol_op_hook(symbol, "conjunctionSymbol"),
                         .disjunction = symbol_op_hook(symbol, "disjunctionSymbol"),
                         .yes = symbol_term_hook(symbol, "equalTerm"),
                         .no = symbol_term_hook(symbol, "notEqualTerm")};
    if (!is_connective(question.conjunction, symbol->range) ||
        !is_connective(question.disjunction, symbol->range)) {
        return TERM_NONE;
    }
    question.scratch = scratch_open(call->context);
    Term answer = answer_question(&question, call->arguments[0], call->arguments[1]);
    scratch_close(question.scratch);
    return answer;
}

/* The hook's word names the sort. */
static Term test_sort(const Call *call)
{
    const Signature *signature = call->symbol->signature;
    const NameVector *words = &call->symbol->special_words;
    const Sort *sort = words->count == 1 ? signature_find_sort(signature, words->items[0]) : NULL;
    return sort != NULL
               ? value_make_bool(call->hooks, term_has_sort(signature, call->arguments[0], sort))
               : TERM_NONE;
}

const Primitive predicate_primitives[] = {
    {"SortTestSymbol", NULL, 1, test_sort, 0},
    {"CommutativeDecomposeEqualitySymbol", NULL, 2, decompose, 0},
    {0}};
