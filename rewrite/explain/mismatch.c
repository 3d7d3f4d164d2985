/* Narrowing a failed match down to the smallest part that is to blame.
 *
 * First each argument is tried alone. If all pass, they disagree about a variable, so they are
 * tried again in turn, each keeping the values that the earlier ones found. */
#include "rewrite/explain/explainer.h"

#include "core/compare.h"
#include "rewrite/match/plan.h"

static Term *copy_bindings(const Explainer *explainer, const Term *bindings)
{
    size_t count = explainer->statement->variables.count;
    Term *copy = ARENA_ARRAY(explainer->arena, Term, count);
    for (size_t i = 0; i < count; i++) {
        copy[i] = bindings[i];
    }
    return copy;
}

static const Pattern *prepare(const Explainer *explainer, Term pattern)
{
    return pattern_compile(explainer->arena, explainer->signature, pattern,
                           &explainer->statement->variables, NULL, false);
}

/* Leaves the first solution in `bindings`, if there is one. */
static bool match_once(Explainer *explainer, const Pattern *pattern, Term subject, Term *bindings)
{
    matcher_start(explainer->matcher, pattern, subject, bindings);
    bool found = matcher_next(explainer->matcher);
    matcher_stop(explainer->matcher);
    return found;
}

static const char *explain_variable(const Explainer *explainer, Term variable, Term subject,
                                    const Term *bindings)
{
    const char *name = term_name(variable)->text;
    Term value = bindings[variables_find(&explainer->statement->variables, variable)];
    if (value != TERM_NONE) {
        return arena_format(explainer->arena, "%s cannot be both %s and %s", name,
                            explainer_quote(explainer, value), explainer_quote(explainer, subject));
    }
    return arena_format(explainer->arena, "%s has sort %s, but %s needs %s",
                        explainer_quote(explainer, subject),
                        term_sort(explainer->signature, subject)->name->text, name,
                        term_sort(explainer->signature, variable)->name->text);
}

/* In the first round each argument is alone; then come the variables, and then the rest. */
static const char *blame_argument(Explainer *explainer, Term pattern, Term subject,
                                  const Term *given)
{
    Term *kept = copy_bindings(explainer, given);
    for (int round = 0; round < 3; round++) {
        for (size_t i = 0; i < term_arity(pattern); i++) {
            Term part = term_argument(pattern, i);
            Term *bindings = round == 0 ? copy_bindings(explainer, given) : kept;
            if ((round != 1 || term_is_variable(part)) &&
                !match_once(explainer, prepare(explainer, part), term_argument(subject, i),
                            bindings)) {
                return explain_mismatch(explainer, part, term_argument(subject, i), bindings,
                                        false);
            }
        }
    }
    return NULL;
}

/* A collection, or any other term taken as one with a single element. */
typedef struct Elements {
    const Symbol *symbol;
    Term term;
    size_t count;
} Elements;

static Term element_at(const Elements *elements, size_t index)
{
    return elements->count > 1 ? term_argument(elements->term, index) : elements->term;
}

/* NULL if some element from `start` up to `end` matches; its solution is then in `bindings`. */
static const char *blame_search(Explainer *explainer, Term part, const Elements *elements,
                                size_t start, size_t end, Term *bindings)
{
    const Pattern *pattern = prepare(explainer, part);
    Term alike = TERM_NONE;
    size_t alike_count = 0;
    for (size_t i = start; i < end; i++) {
        Term element = element_at(elements, i);
        if (match_once(explainer, pattern, element, bindings)) {
            return NULL;
        }
        if (term_symbol(explainer->signature, element) == term_symbol(explainer->signature, part)) {
            alike = element;
            alike_count++;
        }
    }
    if (end - start == 1) {
        return explain_mismatch(explainer, part, element_at(elements, start), bindings, false);
    }
    const char *text = arena_format(
        explainer->arena, "nothing in %s matches %s%s", explainer_quote(explainer, elements->term),
        explainer_quote(explainer, part), explainer_with(explainer, part, bindings));
    if (alike_count != 1 || term_arity(part) == 0) {
        return text;
    }
    return arena_format(explainer->arena, "%s: %s", text,
                        explain_mismatch(explainer, part, alike, bindings, false));
}

static Width width_between(const Explainer *explainer, Term pattern, size_t start, size_t end)
{
    Width total = {0, 0};
    for (size_t i = start; i < end; i++) {
        Width width = plan_width(explainer->context, term_symbol(explainer->signature, pattern),
                                 term_argument(pattern, i));
        total = (Width){total.least + width.least, total.most + width.most};
    }
    return total;
}

/* Looks for each argument that takes one element. One at an end of a list has a fixed place. */
static const char *blame_element(Explainer *explainer, Term pattern, const Elements *elements,
                                 const Term *given, bool extension)
{
    size_t arity = term_arity(pattern);
    bool is_anchored = !extension && (elements->symbol->flags & OPERATOR_COMM) == 0;
    Term *kept = copy_bindings(explainer, given);
    for (size_t turn = 0; turn < 2 * arity; turn++) {
        size_t i = turn % arity;
        Width own = width_between(explainer, pattern, i, i + 1);
        Width before = width_between(explainer, pattern, 0, i);
        Width after = width_between(explainer, pattern, i + 1, arity);
        size_t start = 0;
        size_t end = elements->count;
        if (is_anchored && (before.least == before.most || after.least == after.most)) {
            start =
                before.least == before.most ? (size_t)before.least : end - 1 - (size_t)after.least;
            end = start + 1;
        }
        const char *text =
            own.least != own.most
                ? NULL
                : blame_search(explainer, term_argument(pattern, i), elements, start, end,
                               turn < arity ? copy_bindings(explainer, given) : kept);
        if (text != NULL) {
            return text;
        }
    }
    return NULL;
}

static const char *blame_collection(Explainer *explainer, Term pattern, Term subject,
                                    const Term *bindings, bool extension)
{
    const Symbol *symbol = term_symbol(explainer->signature, pattern);
    Elements elements = {symbol, subject,
                         term_has_symbol(subject, symbol)
                             ? term_arity(subject)
                             : !term_is_identity(explainer->context, symbol, subject)};
    Width width = width_between(explainer, pattern, 0, term_arity(pattern));
    bool too_few = (int64_t)elements.count < width.least;
    if (too_few || (!extension && (int64_t)elements.count > width.most)) {
        return arena_format(explainer->arena, "%s has %zu element%s, but %s takes %s%zu",
                            explainer_quote(explainer, subject), elements.count,
                            elements.count == 1 ? "" : "s", explainer_quote(explainer, pattern),
                            width.least == width.most ? ""
                            : too_few                 ? "at least "
                                                      : "at most ",
                            (size_t)(too_few ? width.least : width.most));
    }
    return blame_element(explainer, pattern, &elements, bindings, extension);
}

const char *explain_mismatch(Explainer *explainer, Term pattern, Term subject, const Term *bindings,
                             bool extension)
{
    if (term_is_variable(pattern)) {
        return explain_variable(explainer, pattern, subject, bindings);
    }
    context_check_stack(explainer->context);
    const Symbol *symbol = term_symbol(explainer->signature, pattern);
    const char *text = NULL;
    if ((symbol->flags & OPERATOR_ASSOC) != 0) {
        text = blame_collection(explainer, pattern, subject, bindings, extension);
    } else if (term_has_symbol(subject, symbol) && term_shape(subject) == SHAPE_FLAT) {
        text = blame_argument(explainer, pattern, subject, bindings);
        if (text != NULL && (symbol->flags & OPERATOR_COMM) != 0) {
            text = arena_format(explainer->arena, "%s, and swapping the arguments does not help",
                                text);
        }
    }
    return text != NULL ? text
                        : arena_format(explainer->arena, "%s does not match %s%s",
                                       explainer_quote(explainer, subject),
                                       explainer_quote(explainer, pattern),
                                       explainer_with(explainer, pattern, bindings));
}
