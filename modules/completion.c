/* Completion of the objects in a statement of an object module.
 *
 *     rl < O : C | a : X, b : Y > => < O : C | a : Y, c : X > .
 *
 * means
 *
 *     rl < O : V:C | a : X, b : Y, c : A:[K], Atts > => < O : V:C | a : Y, b : Y, c : X, Atts > .
 *
 * An object on the left side is a pattern; the objects with the same identifier on the right side
 * and in the condition are its later states. Other objects are new, and stay as written. If the
 * statement uses an attribute-set variable in some other way, its author is taken to
 * be in control, and nothing is changed. */
#include "core/collection.h"
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "modules/objects.h"
#include "modules/translate.h"

/* One object as written. */
typedef struct Occurrence {
    Term class_name;
    TermVector attributes;
    Term rest; /* the attribute-set variable, or TERM_NONE */
} Occurrence;

typedef struct Object {
    Term identifier;
    Occurrence pattern;
    Term written_class; /* of the pattern */
    size_t later_states;
    bool is_ignored; /* its pattern is no plain object, so it stays as written */
} Object;

typedef enum Role { ROLE_PATTERN, ROLE_SUBJECT, ROLE_CONDITION_PATTERN } Role;

typedef struct Completer {
    Context *context;
    Arena *scratch;
    const Signature *signature;
    const Symbol *constructor;
    const Symbol *set;
    const Sort *set_sort;
    const Sort *attribute_sort;
    VECTOR(Object) objects;
    TermVector variables; /* each occurrence of each */
    const char *refusal;  /* why the statement stays as written, or NULL */
} Completer;

static bool has_attribute(const Completer *completer, const Occurrence *occurrence, Term attribute)
{
    const Symbol *symbol = term_symbol(completer->signature, attribute);
    for (size_t i = 0; i < occurrence->attributes.count; i++) {
        if (term_has_symbol(occurrence->attributes.items[i], symbol)) {
            return true;
        }
    }
    return false;
}

static bool is_attribute(const Completer *completer, Term term)
{
    const Symbol *symbol = term_symbol(completer->signature, term);
    return symbol->arity == 1 && term_shape(term) == SHAPE_FLAT &&
           sort_leq(symbol->declarations.items[0]->range, completer->attribute_sort);
}

/* A variable, or the constant that has the name of its sort. */
static bool is_class(const Completer *completer, Term term)
{
    const Symbol *symbol = term_symbol(completer->signature, term);
    return term_is_variable(term) ||
           (symbol->arity == 0 && name_of_operator_as_sort(completer->context, symbol->name) ==
                                      term_sort(completer->signature, term)->name);
}

static bool take_apart(Completer *completer, Term object, Occurrence *occurrence)
{
    *occurrence = (Occurrence){.class_name = term_argument(object, 1)};
    Term set = term_argument(object, 2);
    bool is_several = term_has_symbol(set, completer->set);
    size_t count = is_several ? term_arity(set) : set != completer->set->identity;
    for (size_t i = 0; i < count; i++) {
        Term item = is_several ? term_argument(set, i) : set;
        if (term_is_variable(item) && occurrence->rest == TERM_NONE &&
            term_sort(completer->signature, item) == completer->set_sort) {
            occurrence->rest = item;
        } else if (is_attribute(completer, item) && !has_attribute(completer, occurrence, item)) {
            VECTOR_PUSH(completer->scratch, &occurrence->attributes, item);
        } else {
            return false;
        }
    }
    return is_class(completer, occurrence->class_name);
}

static Object *find_any_object(Completer *completer, Term object)
{
    for (size_t i = 0; i < completer->objects.count; i++) {
        if (term_equal(completer->context, completer->objects.items[i].identifier,
                       term_argument(object, 0))) {
            return &completer->objects.items[i];
        }
    }
    return NULL;
}

/* The object to be completed that `term` is a state of, or NULL. */
static Object *find_object(Completer *completer, Term term)
{
    Object *object =
        term_has_symbol(term, completer->constructor) ? find_any_object(completer, term) : NULL;
    return object != NULL && !object->is_ignored ? object : NULL;
}

static bool same_or_none(const Completer *completer, Term left, Term right)
{
    return left == TERM_NONE || right == TERM_NONE ? left == right
                                                   : term_equal(completer->context, left, right);
}

static void note_object(Completer *completer, Term term, Role role)
{
    Object *known = find_any_object(completer, term);
    Occurrence occurrence;
    bool is_plain = take_apart(completer, term, &occurrence);
    if (known == NULL && role == ROLE_PATTERN) {
        VECTOR_PUSH(
            completer->scratch, &completer->objects,
            (Object){term_argument(term, 0), occurrence, occurrence.class_name, 0, !is_plain});
    } else if (known == NULL || known->is_ignored) {
        return;
    } else if (role != ROLE_SUBJECT) {
        completer->refusal = "two of its patterns are for the same object";
    } else if (!is_plain || !same_or_none(completer, known->pattern.rest, occurrence.rest)) {
        completer->refusal = "it sets the other attributes of an object itself";
    } else {
        known->later_states++;
    }
}

static void survey(Completer *completer, Term term, Role role)
{
    if (term == TERM_NONE) {
        return;
    }
    context_check_stack(completer->context);
    if (term_is_variable(term)) {
        VECTOR_PUSH(completer->scratch, &completer->variables, term);
    } else if (term_has_symbol(term, completer->constructor)) {
        note_object(completer, term, role);
    }
    Cursor cursor = cursor_at(term, 0);
    for (Term argument = cursor_next(&cursor); argument; argument = cursor_next(&cursor)) {
        survey(completer, argument, role);
    }
}

static bool is_used_elsewhere(const Completer *completer, const Object *object)
{
    size_t uses = 0;
    for (size_t i = 0; object->pattern.rest != TERM_NONE && i < completer->variables.count; i++) {
        uses += term_equal(completer->context, completer->variables.items[i], object->pattern.rest);
    }
    return uses > 1 + object->later_states;
}

/* Named `stem`, `stem2`, `stem3` and so on. */
static Term fresh_variable(Completer *completer, const char *stem, const Sort *sort)
{
    const Name *name = name_of(completer->context, stem);
    size_t number = 1;
    for (size_t i = 0; i < completer->variables.count;) {
        if (term_name(completer->variables.items[i++]) == name) {
            name = name_format(completer->context, "%s%zu", stem, ++number);
            i = 0;
        }
    }
    Term variable = term_variable(completer->context, name, sort);
    VECTOR_PUSH(completer->scratch, &completer->variables, variable);
    return variable;
}

/* An attribute that is only written gets a variable for its old value. */
static void widen_patterns(Completer *completer, Term term)
{
    if (term == TERM_NONE) {
        return;
    }
    context_check_stack(completer->context);
    Object *object = find_object(completer, term);
    Occurrence occurrence = {0};
    if (object != NULL) {
        take_apart(completer, term, &occurrence);
    }
    for (size_t i = 0; i < occurrence.attributes.count; i++) {
        if (!has_attribute(completer, &object->pattern, occurrence.attributes.items[i])) {
            const Symbol *symbol =
                term_symbol(completer->signature, occurrence.attributes.items[i]);
            Term value = fresh_variable(completer, "A", kind_sort(symbol->domain[0]));
            Term attribute = term_make1(completer->context, symbol, value);
            VECTOR_PUSH(completer->scratch, &object->pattern.attributes, attribute);
        }
    }
    Cursor cursor = cursor_at(term, 0);
    for (Term argument = cursor_next(&cursor); argument; argument = cursor_next(&cursor)) {
        widen_patterns(completer, argument);
    }
}

static Term rebuild(Completer *completer, Term term);

static Term rebuild_object(Completer *completer, Term term, const Object *object)
{
    Occurrence occurrence;
    take_apart(completer, term, &occurrence);
    for (size_t i = 0; i < object->pattern.attributes.count; i++) {
        Term attribute = object->pattern.attributes.items[i];
        if (!has_attribute(completer, &occurrence, attribute)) {
            VECTOR_PUSH(completer->scratch, &occurrence.attributes, attribute);
        }
    }
    Term set = object->pattern.rest;
    for (size_t i = 0; i < occurrence.attributes.count; i++) {
        set = term_make2(completer->context, completer->set,
                         rebuild(completer, occurrence.attributes.items[i]), set);
    }
    bool keeps_class = term_equal(completer->context, occurrence.class_name, object->written_class);
    Term arguments[] = {object->identifier,
                        keeps_class ? object->pattern.class_name : occurrence.class_name, set};
    return term_make(completer->context, completer->constructor, arguments, 3);
}

static Term rebuild(Completer *completer, Term term)
{
    size_t arity = term != TERM_NONE ? term_arity(term) : 0;
    if (arity == 0) {
        return term;
    }
    context_check_stack(completer->context);
    const Object *object = find_object(completer, term);
    if (object != NULL) {
        return rebuild_object(completer, term, object);
    }
    Term *arguments = ARENA_ARRAY(completer->scratch, Term, arity);
    for (size_t i = 0; i < arity; i++) {
        arguments[i] = rebuild(completer, term_argument(term, i));
    }
    return term_remake(completer->context, completer->signature, term, arguments, arity);
}

static bool may_complete(Completer *completer, const Statement *statement)
{
    survey(completer, statement->left, ROLE_PATTERN);
    survey(completer, statement->right, ROLE_SUBJECT);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        survey(completer, fragment->left,
               fragment->type == FRAGMENT_MATCH ? ROLE_CONDITION_PATTERN : ROLE_SUBJECT);
        survey(completer, fragment->right,
               fragment->type == FRAGMENT_REWRITE ? ROLE_CONDITION_PATTERN : ROLE_SUBJECT);
    }
    for (size_t i = 0; i < completer->objects.count; i++) {
        const Object *object = &completer->objects.items[i];
        if (!object->is_ignored && is_used_elsewhere(completer, object)) {
            completer->refusal = "it uses the other attributes of an object elsewhere";
        }
    }
    if (completer->refusal != NULL) {
        report_advice(completer->context, statement->span,
                      "this statement applies only to objects exactly as written, because %s",
                      completer->refusal);
    }
    return completer->refusal == NULL && completer->objects.count > 0;
}

static void complete(Completer *completer, Statement *statement)
{
    for (size_t i = 0; i < completer->objects.count; i++) {
        Occurrence *pattern = &completer->objects.items[i].pattern;
        if (completer->objects.items[i].is_ignored) {
            continue;
        }
        if (!term_is_variable(pattern->class_name)) {
            pattern->class_name = fresh_variable(
                completer, "V", term_sort(completer->signature, pattern->class_name));
        }
        if (pattern->rest == TERM_NONE) {
            pattern->rest = fresh_variable(completer, "Atts", completer->set_sort);
        }
    }
    widen_patterns(completer, statement->right);
    for (size_t i = 0; i < statement->condition.count; i++) {
        widen_patterns(completer, statement->condition.items[i].left);
        widen_patterns(completer, statement->condition.items[i].right);
    }
    statement->nested.count = 0;
    statement->left = rebuild(completer, statement->left);
    statement->right = rebuild(completer, statement->right);
    for (size_t i = 0; i < statement->condition.count; i++) {
        Fragment *fragment = &statement->condition.items[i];
        fragment->left = rebuild(completer, fragment->left);
        fragment->right = rebuild(completer, fragment->right);
    }
}

void objects_complete(Module *module, Statement *statement)
{
    const Operator *constructor = objects_constructor(module);
    if (constructor == NULL || (statement->flags & STATEMENT_DNT) != 0) {
        return;
    }
    Translation translation = {constructor->symbol->signature, module->signature, NULL};
    Completer completer = {
        .context = module->arena->context,
        .signature = module->signature,
        .constructor = translate_symbol(&translation, constructor->symbol),
        .set_sort = translate_sort(&translation, constructor->declaration->domain[2]),
        .attribute_sort =
            signature_find_sort(module->signature, objects_attribute_sort(constructor))};
    completer.set = symbol_op_hook(completer.constructor, "attributeSetSymbol");
    if (completer.set == NULL || completer.set->arity != 2) {
        return;
    }
    completer.scratch = scratch_open(completer.context);
    if (may_complete(&completer, statement)) {
        complete(&completer, statement);
    }
    scratch_close(completer.scratch);
}
