/* Positions are kept in a queue that is never emptied, so each can name its parent. */
#include "meta/subterms.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/heap.h"
#include "core/literal.h"
#include "core/position.h"

Subterms *subterms_new(Arena *arena, const Signature *signature, bool skips_frozen)
{
    Subterms *subterms = ARENA_NEW(arena, Subterms);
    *subterms = (Subterms){.arena = arena,
                           .signature = signature,
                           .terms = roots_vector(arena),
                           .skips_frozen = skips_frozen};
    return subterms;
}

static void add(Subterms *subterms, Term term, Site site)
{
    VECTOR_PUSH(subterms->arena, &subterms->sites, site);
    VECTOR_PUSH(subterms->arena, subterms->terms, term);
}

void subterms_start(Subterms *subterms, Term term, uint64_t min_depth, uint64_t max_depth)
{
    subterms->terms->count = 0;
    subterms->sites.count = 0;
    subterms->visited = 0;
    subterms->expanded = 0;
    subterms->min_depth = min_depth;
    subterms->max_depth = max_depth;
    add(subterms, term, (Site){0});
}

static void expand(Subterms *subterms, size_t parent)
{
    Context *context = subterms->arena->context;
    const Signature *signature = subterms->signature;
    Term term = subterms->terms->items[parent];
    const Symbol *symbol = term_symbol(signature, term);
    Site site = {.parent = parent, .depth = subterms->sites.items[parent].depth + 1};
    if (site.depth > subterms->max_depth || symbol->arity == 0) {
        return;
    }
    if (term_is_integer(term)) {
        add(subterms, position_inside_integer(context, signature, term), site);
        return;
    }
    bool is_bag = (symbol->flags & OPERATOR_ASSOC) != 0 && (symbol->flags & OPERATOR_COMM) != 0;
    Term previous = TERM_NONE;
    for (; site.argument < term_arity(term); site.argument++) {
        Term argument = term_argument(term, site.argument);
        size_t declared = site.argument < symbol->arity ? site.argument : symbol->arity - 1;
        bool is_repeat = is_bag && previous != TERM_NONE && term_equal(context, previous, argument);
        if (!is_repeat && !(subterms->skips_frozen && symbol_is_frozen(symbol, declared))) {
            add(subterms, argument, site);
        }
        previous = argument;
    }
}

bool subterms_next(Subterms *subterms)
{
    do {
        while (subterms->visited == subterms->sites.count) {
            if (subterms->expanded == subterms->sites.count) {
                return false;
            }
            expand(subterms, subterms->expanded++);
        }
    } while (subterms->sites.items[subterms->visited++].depth < subterms->min_depth);
    return true;
}

Term subterms_replace(const Subterms *subterms, Term replacement)
{
    Context *context = subterms->arena->context;
    const Signature *signature = subterms->signature;
    for (size_t at = subterms_current(subterms); at != 0;) {
        const Site *site = &subterms->sites.items[at];
        at = site->parent;
        replacement = position_replace_argument(context, signature, subterms->terms->items[at],
                                                site->argument, replacement);
    }
    return replacement;
}
