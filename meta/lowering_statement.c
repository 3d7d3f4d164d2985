/* Lowering terms and statements: copying their meta-terms now, and building them once the
 * signature is known. */
#include "core/heap.h"
#include "meta/attributes.h"
#include "meta/down_term.h"
#include "meta/lowering.h"
#include "meta/module_form.h"

/* What a builder works from. In `written`, every term is a copy of a meta-term, and the sort of a
 * membership is in `right`. A lone term is in `left`. */
typedef struct Recipe {
    Statement written;
    uint16_t application;
    uint16_t arguments;
} Recipe;

static void check_meta_term(Lowering *lowering, Term term)
{
    const Level *level = lowering->level;
    context_check_stack(level->context);
    if (level_name(term) != NULL ||
        !lowering_expect(lowering, term, META_APPLICATION, "a term, such as 'f['a.S, 'X:S]")) {
        return;
    }
    lowering_name(lowering, term_argument(term, 0));
    Term list = term_argument(term, 1);
    if (!level_is(level, list, META_ARGUMENTS)) {
        check_meta_term(lowering, list);
        return;
    }
    for (size_t i = 0; i < term_arity(list); i++) {
        check_meta_term(lowering, term_argument(list, i));
    }
}

/* The check also makes sure that the copy shares no constant with the level's signature. */
static Term copy_meta_term(Lowering *lowering, Term term)
{
    check_meta_term(lowering, term);
    return lowering->culprit == TERM_NONE ? term_persist(lowering->arena, term) : TERM_NONE;
}

static Recipe *new_recipe(Lowering *lowering)
{
    Recipe *recipe = ARENA_NEW(lowering->arena, Recipe);
    recipe->written.span = lowering->span;
    recipe->application = lowering->level->constructors[META_APPLICATION]->id;
    recipe->arguments = lowering->level->constructors[META_ARGUMENTS]->id;
    return recipe;
}

static Down down_for(const Recipe *recipe, Context *context, const Signature *signature)
{
    return (Down){.context = context,
                  .signature = signature,
                  .application = recipe->application,
                  .arguments = recipe->arguments};
}

static void report_failure(const Recipe *recipe, const Down *down, const char *what)
{
    const Statement *written = &recipe->written;
    Term head = written->left;
    head = level_name(head) != NULL ? head : term_argument(head, 0);
    report_error(down->context, written->span, "in %s that begins with '%s: %s", what,
                 term_name(head)->text, down->problem);
}

/* Terms */

static Term build_term(Context *context, const Signature *signature, const Kind *kind, void *data)
{
    const Recipe *recipe = data;
    Down down = down_for(recipe, context, signature);
    Term term = down_term_of_kind(&down, recipe->written.left, kind);
    if (term == TERM_NONE) {
        report_failure(recipe, &down, "a term");
    }
    return term;
}

TermSyntax lowering_term(Lowering *lowering, Term meta_term)
{
    Recipe *recipe = new_recipe(lowering);
    recipe->written.left = copy_meta_term(lowering, meta_term);
    return (TermSyntax){.build = build_term, .data = recipe};
}

/* Statements */

static bool build_print(Down *down, Arena *arena, const Statement *written, Statement *statement)
{
    for (size_t i = 0; i < written->print.count; i++) {
        PrintItem item = written->print.items[i];
        if (item.string == NULL) {
            item.variable = down_term(down, item.variable);
            if (item.variable == TERM_NONE || !term_is_variable(item.variable)) {
                return down_refuse(down, "`print` takes only strings and variables");
            }
        }
        VECTOR_PUSH(arena, &statement->print, item);
    }
    return true;
}

static bool build_statement(Arena *arena, const Signature *signature, Statement *statement,
                            void *data)
{
    const Recipe *recipe = data;
    const Statement *written = &recipe->written;
    Down down = down_for(recipe, arena->context, signature);
    statement->type = written->type;
    statement->flags = written->flags;
    statement->span = written->span;
    statement->label = written->label;
    statement->metadata = written->metadata;
    bool built =
        written->type == STATEMENT_MEMBERSHIP
            ? down_sort_test(&down, written->left, written->right, &statement->left,
                             &statement->sort)
            : down_pair(&down, written->left, written->right, &statement->left, &statement->right);
    built = built && down_condition(&down, arena, &written->condition, &statement->condition) &&
            build_print(&down, arena, written, statement);
    if (!built) {
        report_failure(recipe, &down, module_form_statement(written->type).description);
    } else if (down.ambiguous != NULL) {
        report_warning(arena->context, written->span,
                       "%s is ambiguous: several operators '%s fit, and the last one declared is "
                       "taken",
                       module_form_statement(written->type).description, down.ambiguous->text);
    }
    return built;
}

static void copy_condition(Lowering *lowering, Term term, Statement *written)
{
    if (!level_read_condition(lowering->level, lowering->arena, term, &written->condition)) {
        lowering_refuse(lowering, term, "a condition");
    }
    for (size_t i = 0; i < written->condition.count; i++) {
        Fragment *fragment = &written->condition.items[i];
        if (fragment->type == FRAGMENT_REWRITE && written->type != STATEMENT_RULE) {
            lowering_refuse(lowering, term, "a condition without rewrites");
        }
        fragment->left = copy_meta_term(lowering, fragment->left);
        fragment->right = copy_meta_term(lowering, fragment->right);
    }
}

static void copy_print(Lowering *lowering, Term list, Statement *written)
{
    TermVector items = level_items(lowering->level, lowering->arena, list, META_QID_LIST);
    written->flags |= STATEMENT_PRINT;
    for (size_t i = 0; i < items.count; i++) {
        const Name *name = lowering_name(lowering, items.items[i]).name;
        PrintItem item = {.string = name};
        if (name->text[0] != '"' || name->text[name->length - 1] != '"') {
            item = (PrintItem){.variable = copy_meta_term(lowering, items.items[i])};
        }
        VECTOR_PUSH(lowering->arena, &written->print, item);
    }
}

StatementSyntax lowering_statement(Lowering *lowering, Term term, StatementType type)
{
    static const char *const keywords[][2] = {{"mb", "cmb"}, {"eq", "ceq"}, {"rl", "crl"}};
    const Level *level = lowering->level;
    StatementForm form = module_form_statement(type);
    bool is_conditional = level_is(level, term, form.conditional);
    if (!is_conditional && !lowering_expect(lowering, term, form.plain, form.description)) {
        return (StatementSyntax){0};
    }
    Recipe *recipe = new_recipe(lowering);
    Statement *written = &recipe->written;
    written->type = type;
    written->left = copy_meta_term(lowering, term_argument(term, 0));
    written->right = copy_meta_term(lowering, term_argument(term, 1));
    if (is_conditional) {
        copy_condition(lowering, term_argument(term, 2), written);
    }
    TermVector attributes = level_items(
        level, lowering->arena, term_argument(term, is_conditional ? 3 : 2), META_ATTRIBUTES);
    for (size_t i = 0; i < attributes.count; i++) {
        Term attribute = attributes.items[i];
        if (level_is(level, attribute, META_PRINT)) {
            copy_print(lowering, term_argument(attribute, 0), written);
        } else if (!attributes_down_statement(level, lowering->arena, attribute, written)) {
            lowering_refuse(lowering, attribute, "an attribute of a statement");
        }
    }
    Token keyword = {name_of(level->context, keywords[type][is_conditional]), lowering->span};
    return (StatementSyntax){.type = type,
                             .is_conditional = is_conditional,
                             .keyword = keyword,
                             .build = build_statement,
                             .data = recipe,
                             .span = lowering->span};
}
