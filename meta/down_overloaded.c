/* Two passes: the first finds, from the leaves up, every operator that each application could be;
 * the second chooses from the top down. */
#include "meta/down_overloaded.h"

#include "meta/level.h"

typedef VECTOR(const Symbol *) Choices;

typedef struct Resolver {
    Down *down;
    Arena *arena;
    Table choices; /* by meta-term; nothing collects meanwhile */
} Resolver;

/* The last choice of that kind, or NULL. */
static const Symbol *choose(const Choices *choices, const Kind *kind)
{
    for (size_t i = choices->count; i-- > 0;) {
        if (choices->items[i]->range == kind) {
            return choices->items[i];
        }
    }
    return NULL;
}

static const Choices *choices_for(Resolver *resolver, Term meta_term);

static void find_operators(Resolver *resolver, const Application *application, Choices *choices)
{
    for (size_t i = 0; i < application->count; i++) {
        if (choices_for(resolver, down_argument(application, i))->count == 0) {
            return;
        }
    }
    const SymbolVector *operators = down_operators(resolver->down, application->head);
    for (size_t i = 0; i < operators->count; i++) {
        bool fits = true;
        for (size_t j = 0; fits && j < application->count; j++) {
            fits = choose(choices_for(resolver, down_argument(application, j)),
                          down_argument_kind(operators->items[i], application->count, j)) != NULL;
        }
        if (fits) {
            VECTOR_PUSH(resolver->arena, choices, operators->items[i]);
        }
    }
    if (choices->count == 0) {
        down_refuse(resolver->down, "no operator '%s takes these arguments",
                    application->head->text);
    }
}

static const Choices *choices_for(Resolver *resolver, Term meta_term)
{
    Choices *choices = table_get(&resolver->choices, meta_term);
    if (choices != NULL) {
        return choices;
    }
    context_check_stack(resolver->down->context);
    choices = ARENA_NEW(resolver->arena, Choices);
    Application application;
    if (level_name(meta_term) != NULL) {
        Term leaf = down_term(resolver->down, meta_term);
        if (leaf != TERM_NONE) {
            VECTOR_PUSH(resolver->arena, choices, term_symbol(resolver->down->signature, leaf));
        }
    } else if (down_split(resolver->down, meta_term, &application)) {
        find_operators(resolver, &application, choices);
    }
    table_put(resolver->arena, &resolver->choices, meta_term, choices);
    return choices;
}

/* The meta-term can be of that kind. */
static Term build(Resolver *resolver, Term meta_term, const Kind *kind)
{
    Down *down = resolver->down;
    Application application;
    if (level_name(meta_term) != NULL || !down_split(down, meta_term, &application)) {
        return down_term(down, meta_term);
    }
    context_check_stack(down->context);
    const Symbol *symbol = choose(choices_for(resolver, meta_term), kind);
    const Choices *choices = choices_for(resolver, meta_term);
    for (size_t i = 0; choices->items[i] != symbol; i++) {
        down->ambiguous = choices->items[i]->range == kind ? symbol->name : down->ambiguous;
    }
    Term *arguments = ARENA_ARRAY(resolver->arena, Term, application.count);
    for (size_t i = 0; i < application.count; i++) {
        arguments[i] = build(resolver, down_argument(&application, i),
                             down_argument_kind(symbol, application.count, i));
        if (arguments[i] == TERM_NONE) {
            return TERM_NONE;
        }
    }
    return down_apply(down, application.head, symbol, arguments, application.count);
}

static const Kind *common_kind(Resolver *resolver, const Term *meta_terms, size_t count,
                               const Kind *wanted)
{
    for (size_t i = 0; i < count; i++) {
        if (choices_for(resolver, meta_terms[i])->count == 0) {
            return NULL;
        }
    }
    const Choices *first = choices_for(resolver, meta_terms[0]);
    const Kind *found = NULL;
    for (size_t i = first->count; i-- > 0;) {
        const Kind *kind = first->items[i]->range;
        bool fits = wanted == NULL || kind == wanted;
        for (size_t j = 1; fits && j < count; j++) {
            fits = choose(choices_for(resolver, meta_terms[j]), kind) != NULL;
        }
        if (fits && found != NULL) {
            resolver->down->ambiguous = first->items[i]->name;
        } else if (fits) {
            found = kind;
        }
    }
    if (found == NULL) {
        down_refuse(resolver->down, "no reading of the term is of the kind that is needed");
    }
    return found;
}

bool down_overloaded(Down *down, const Term *meta_terms, size_t count, const Kind *kind,
                     Term *terms)
{
    Resolver resolver = {.down = down, .arena = scratch_open(down->context)};
    down->problem[0] = '\0';
    kind = common_kind(&resolver, meta_terms, count, kind);
    bool found = kind != NULL;
    for (size_t i = 0; found && i < count; i++) {
        terms[i] = build(&resolver, meta_terms[i], kind);
        found = terms[i] != TERM_NONE;
    }
    scratch_close(resolver.arena);
    return found;
}
