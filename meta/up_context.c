/* A context is built from the hole outwards, directly as a meta-term, because in a term the hole
 * would be moved by the order of commutative arguments. It goes where Maude puts it. */
#include "meta/up_context.h"

#include "core/collection.h"
#include "core/heap.h"

static bool is_bag(const Signature *signature, Term term)
{
    unsigned both = OPERATOR_ASSOC | OPERATOR_COMM;
    return term_arity(term) > 1 && (term_symbol(signature, term)->flags & both) == both;
}

/* The part of the subterm that the match leaves over, around a hole. */
static Term up_leftover(Up *up, Term subterm, Matcher *matcher)
{
    Context *context = up->level->context;
    const Signature *signature = up->signature;
    Up with_hole = *up;
    with_hole.hole = name_of(context, "a hole"); /* no variable's name has a space */
    Term hole =
        term_variable(context, with_hole.hole, kind_sort(term_sort(signature, subterm)->kind));
    Term holed = matcher_replace(matcher, hole);
    if (!is_bag(signature, holed)) {
        return up_term(&with_hole, holed);
    }
    size_t at = bag_lower_bound(context, signature, holed, hole);
    Term rest = collection_without(context, term_symbol(signature, holed), holed, &at, 1);
    Term pair[2] = {up_term(up, rest), level_constant(up->level, META_HOLE)};
    return up_application(up, holed, pair, 2);
}

/* `parent` with `inner` for one argument. In a bag it goes to the end. */
static Term up_around(Up *up, Term parent, size_t argument, Term inner)
{
    Context *context = up->level->context;
    size_t count = term_is_integer(parent) ? 1 : term_arity(parent);
    bool moves = is_bag(up->signature, parent);
    size_t hole_at = moves ? count - 1 : argument;
    Term *arguments = roots_push(context, count);
    for (size_t i = 0; i < count; i++) {
        size_t from = moves && i >= argument ? i + 1 : i;
        arguments[i] = i == hole_at ? inner : up_term(up, term_argument(parent, from));
    }
    Term around = up_application(up, parent, arguments, count);
    roots_pop(context, arguments);
    return around;
}

Term up_context(Up *up, const Subterms *subterms, Matcher *matcher)
{
    Term context = matcher_matched_whole(matcher)
                       ? level_constant(up->level, META_HOLE)
                       : up_leftover(up, subterms_current_term(subterms), matcher);
    for (size_t at = subterms_current(subterms); at != 0;) {
        const Site *site = &subterms->sites.items[at];
        at = site->parent;
        context = up_around(up, subterms->terms->items[at], site->argument, context);
    }
    return context;
}
