/* The standard built-in operators, and the values that built-ins exchange with terms.
 *
 * A built-in finds its constructors through its own hooks, so that it still works when the
 * library is renamed or imported twice. Nothing here collects, and new terms are not reduced. */
#ifndef REWRITE_BUILTIN_BUILTINS_H
#define REWRITE_BUILTIN_BUILTINS_H

#include "core/literal.h"
#include "rewrite/runtime.h"

/* Registers the hooks of the prelude, apart from the meta-level's and the model checker's. */
void builtins_register(Runtime *runtime);

/* Chooses RANDOM's sequence; only the low 32 bits count. Call it before anything is evaluated. */
void builtins_set_random_seed(Runtime *runtime, uint64_t seed);

/* Makes operators with this hook fail when used, saying that `feature` ("unification") is not
 * supported. Both strings must outlive the runtime. */
void builtins_register_unsupported(Runtime *runtime, const char *hook, const char *feature);

/* What the function of a bound operator with BUILTIN_DIRECT gives for these arguments, so that
 * the subject need not be built. `data` is the binding's. */
Term builtins_call_directly(Engine *engine, const Symbol *symbol, const Term *arguments,
                            size_t count, void *data);

/* The constructors that one operator's hooks name; NULL or TERM_NONE where it has no hook. */
typedef struct ValueHooks {
    const Signature *signature;
    const Symbol *successor;     /* succSymbol */
    const Symbol *minus;         /* minusSymbol */
    const Symbol *division;      /* divisionSymbol, or else the signature's */
    const Symbol *float_symbol;  /* floatSymbol */
    const Symbol *string_symbol; /* stringSymbol */
    const Symbol *qid_symbol;    /* quotedIdentifierSymbol or qidSymbol */
    Term zero;                   /* the successor's zeroTerm */
    Term true_term;              /* trueTerm, or else the signature's */
    Term false_term;             /* falseTerm, or else the signature's */
} ValueHooks;

ValueHooks value_hooks_of(const Symbol *symbol);

/* The integer that `term` spells with these constructors, or NULL. It is read-only, and valid
 * while `view` lives and the term does not move. */
mpz_srcptr value_integer(const ValueHooks *hooks, Term term, IntegerView *view);

/* Reads a natural number; one beyond 64 bits gives UINT64_MAX. False if `term` is none. */
bool value_to_natural(const ValueHooks *hooks, Term term, uint64_t *value);

/* TERM_NONE if a constructor that the number needs is missing. */
Term value_make_integer(Context *context, const ValueHooks *hooks, mpz_srcptr value);
Term value_make_int64(Context *context, const ValueHooks *hooks, int64_t value);

static inline Term value_make_bool(const ValueHooks *hooks, bool value)
{
    return value ? hooks->true_term : hooks->false_term;
}

/* False if `term` is neither truth value. */
bool value_to_bool(Context *context, const ValueHooks *hooks, Term term, bool *value);

/* After these, read the value with core/literal.h, which also makes such leaves. */
static inline bool value_is_string(const ValueHooks *hooks, Term term)
{
    return term_shape(term) == SHAPE_STRING && hooks->string_symbol != NULL;
}

static inline bool value_is_float(const ValueHooks *hooks, Term term)
{
    return term_shape(term) == SHAPE_FLOAT && hooks->float_symbol != NULL;
}

static inline bool value_is_qid(const ValueHooks *hooks, Term term)
{
    return term_shape(term) == SHAPE_QID && hooks->qid_symbol != NULL;
}

#endif
