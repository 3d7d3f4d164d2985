/* The term is stored first, so that equal subformulas are read once and are one proposition. */
#include "modelcheck/ltl/reader.h"

typedef struct Reader {
    Arena *arena;
    const LtlSymbols *symbols;
    LtlReading reading;
    Table known[2];     /* by polarity, from a term to its formula plus one */
    Table propositions; /* from a term to its number plus one */
} Reader;

bool ltl_symbols_bind(LtlSymbols *symbols, const Symbol *hooked)
{
    const struct {
        const Symbol **symbol;
        const char *hook;
        size_t arity;
    } wanted[] = {{&symbols->truth, "trueSymbol", 0},      {&symbols->falsity, "falseSymbol", 0},
                  {&symbols->negation, "notSymbol", 1},    {&symbols->next, "nextSymbol", 1},
                  {&symbols->conjunction, "andSymbol", 2}, {&symbols->disjunction, "orSymbol", 2},
                  {&symbols->until, "untilSymbol", 2},     {&symbols->release, "releaseSymbol", 2}};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++) {
        const Symbol *symbol = *wanted[i].symbol = symbol_op_hook(hooked, wanted[i].hook);
        if (symbol == NULL || symbol->arity != wanted[i].arity) {
            return false;
        }
    }
    return true;
}

static Formula read_proposition(Reader *reader, Term term, bool positive)
{
    size_t number = (size_t)table_get(&reader->propositions, term);
    if (number == 0) {
        VECTOR_PUSH(reader->arena, &reader->reading.propositions, term);
        number = reader->reading.propositions.count;
        table_put(reader->arena, &reader->propositions, term, (void *)number);
    }
    return formula_literal(reader->reading.formulas, number - 1, positive);
}

static Formula read_formula(Reader *reader, Term term, bool positive);

/* A user's own LTL may declare a connective associative. */
static Formula read_binary(Reader *reader, Connective connective, Term term, bool positive)
{
    Formula formula = read_formula(reader, term_argument(term, 0), positive);
    for (size_t i = 1; i < term_arity(term); i++) {
        formula = formula_binary(reader->reading.formulas,
                                 positive ? connective : connective_dual(connective), formula,
                                 read_formula(reader, term_argument(term, i), positive));
    }
    return formula;
}

static Formula read_anew(Reader *reader, Term term, bool positive)
{
    const LtlSymbols *symbols = reader->symbols;
    if (term_has_symbol(term, symbols->truth) || term_has_symbol(term, symbols->falsity)) {
        return term_has_symbol(term, symbols->truth) == positive ? FORMULA_TRUE : FORMULA_FALSE;
    }
    if (term_shape(term) > SHAPE_TREE) {
        return read_proposition(reader, term, positive);
    }
    if (term_has_symbol(term, symbols->negation)) {
        return read_formula(reader, term_argument(term, 0), !positive);
    }
    if (term_has_symbol(term, symbols->next)) {
        return formula_next(reader->reading.formulas,
                            read_formula(reader, term_argument(term, 0), positive));
    }
    const Symbol *binary[] = {symbols->conjunction, symbols->disjunction, symbols->until,
                              symbols->release};
    for (size_t i = 0; i < 4; i++) {
        if (term_has_symbol(term, binary[i])) {
            return read_binary(reader, (Connective)(CONNECTIVE_AND + i), term, positive);
        }
    }
    return read_proposition(reader, term, positive);
}

static Formula read_formula(Reader *reader, Term term, bool positive)
{
    uintptr_t known = (uintptr_t)table_get(&reader->known[positive], term);
    if (known == 0) {
        context_check_stack(reader->arena->context);
        known = read_anew(reader, term, positive) + 1;
        table_put(reader->arena, &reader->known[positive], term, (void *)known);
    }
    return (Formula)(known - 1);
}

LtlReading ltl_read(Arena *arena, Store *store, const LtlSymbols *symbols, Term term)
{
    Reader reader = {.arena = arena, .symbols = symbols, .reading.formulas = formulas_new(arena)};
    reader.reading.formula = read_formula(&reader, store_intern(store, term), true);
    return reader.reading;
}
