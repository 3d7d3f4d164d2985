/* Reading and making the terms of one copy of META-LEVEL. */
#include "meta/level.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/heap.h"
#include "rewrite/match/match.h"

enum { KNOWN_SORT_COUNT = 128 };

typedef struct KnownSort {
    uint64_t key; /* a symbol and the sorts of its two arguments; never 0 */
    uint16_t sort;
} KnownSort;

const Symbol *level_hook_holder(const Symbol *symbol)
{
    const Symbol *shared = symbol_op_hook(symbol, "shareWith");
    return shared != NULL ? shared : symbol;
}

bool level_bind(Level *level, Context *context, const Symbol *holder)
{
    *level = (Level){
        .context = context, .signature = holder->signature, .values = value_hooks_of(holder)};
    for (Constructor each = 0; each < META_CONSTRUCTOR_COUNT; each++) {
        level->constructors[each] = symbol_op_hook(holder, constructor_hook(each));
    }
    return level->constructors[META_QID] != NULL && level->constructors[META_APPLICATION] != NULL &&
           level->constructors[META_ARGUMENTS] != NULL;
}

static const Symbol *require(const Level *level, const Symbol *symbol, const char *hook)
{
    if (symbol == NULL) {
        context_fail(level->context, FAILURE_ERROR,
                     "this copy of the descent functions lacks the op-hook %s; import the built-in "
                     "META-LEVEL instead",
                     hook);
    }
    return symbol;
}

const Symbol *level_symbol(const Level *level, Constructor constructor)
{
    const Symbol *symbol = level->constructors[constructor];
    return symbol != NULL ? symbol : require(level, symbol, constructor_hook(constructor));
}

/* The left side X ; X, which cannot match a bag whose elements differ. */
static bool merges_repeats(Context *context, Term left, const Symbol *symbol)
{
    return (symbol->flags & OPERATOR_COMM) != 0 && term_has_symbol(left, symbol) &&
           term_arity(left) == 2 && term_is_variable(term_argument(left, 0)) &&
           term_equal(context, term_argument(left, 0), term_argument(left, 1)) &&
           !pattern_may_collapse(context, symbol->signature, left);
}

static bool is_inert(Context *context, const Specification *specification, const Symbol *symbol)
{
    const Signature *signature = specification->signature;
    if (symbol->range->has_memberships) {
        return false;
    }
    for (size_t i = 0; i < specification->equations.count; i++) {
        Term left = specification->equations.items[i]->left;
        if (term_sort(signature, left)->kind == symbol->range &&
            pattern_may_match_symbol(context, signature, left, symbol) &&
            !merges_repeats(context, left, symbol)) {
            return false;
        }
    }
    return true;
}

void level_find_inert(Level *level, Arena *arena, const Specification *specification)
{
    /* The constructors of the results that programs ask for again and again. */
    static const Constructor frequent[] = {
        META_QID,          META_APPLICATION, META_ARGUMENTS,     META_ASSIGNMENT,
        META_SUBSTITUTION, META_RESULT_PAIR, META_RESULT_TRIPLE, META_RESULT_QUADRUPLE};
    level->known_sorts = ARENA_ARRAY(arena, KnownSort, KNOWN_SORT_COUNT);
    for (size_t i = 0; i < sizeof frequent / sizeof *frequent; i++) {
        const Symbol *symbol = level->constructors[frequent[i]];
        level->inert[frequent[i]] =
            symbol != NULL && is_inert(level->context, specification, symbol);
    }
}

bool level_is_identity(const Level *level, Term term, Constructor joiner)
{
    const Symbol *symbol = level->constructors[joiner];
    return symbol != NULL && symbol->identity != TERM_NONE &&
           term_equal(level->context, term, symbol->identity);
}

TermVector level_items(const Level *level, Arena *arena, Term term, Constructor joiner)
{
    TermVector items = {0};
    if (level_is(level, term, joiner)) {
        VECTOR_RESERVE(arena, &items, term_arity(term));
        Cursor cursor = cursor_at(term, 0);
        for (Term item = cursor_next(&cursor); item != TERM_NONE; item = cursor_next(&cursor)) {
            items.items[items.count++] = item;
        }
    } else if (!level_is_identity(level, term, joiner)) {
        VECTOR_PUSH(arena, &items, term);
    }
    return items;
}

bool level_read_names(const Level *level, Arena *arena, Term term, Constructor joiner,
                      NameVector *names)
{
    TermVector items = level_items(level, arena, term, joiner);
    for (size_t i = 0; i < items.count; i++) {
        if (level_name(items.items[i]) == NULL) {
            return false;
        }
        VECTOR_PUSH(arena, names, term_name(items.items[i]));
    }
    return true;
}

Constructor level_fragment_constructor(FragmentType type)
{
    static const Constructor constructors[] = {[FRAGMENT_EQUALITY] = META_EQUALITY,
                                               [FRAGMENT_SORT] = META_SORT_TEST,
                                               [FRAGMENT_MATCH] = META_MATCH,
                                               [FRAGMENT_REWRITE] = META_REWRITE};
    return constructors[type];
}

bool level_read_condition(const Level *level, Arena *arena, Term term, Condition *condition)
{
    TermVector items = level_items(level, arena, term, META_CONJUNCTION);
    for (size_t i = 0; i < items.count; i++) {
        Term item = items.items[i];
        FragmentType type = FRAGMENT_EQUALITY;
        while (!level_is(level, item, level_fragment_constructor(type))) {
            if (type++ == FRAGMENT_REWRITE) {
                return false;
            }
        }
        VECTOR_PUSH(arena, condition,
                    (Fragment){type, term_argument(item, 0), term_argument(item, 1), NULL});
    }
    return true;
}

bool level_read_bound(const Level *level, Term term, uint64_t *bound)
{
    *bound = UINT64_MAX;
    return level_is(level, term, META_UNBOUNDED) || value_to_natural(&level->values, term, bound);
}

/* The constructors of terms have a dozen declarations, and few of them are ever needed. */
static inline uint16_t result_sort(const Level *level, const Symbol *symbol, uint16_t left,
                                   uint16_t right)
{
    uint64_t key = ((uint64_t)(symbol->id + 1) << 32) | ((uint64_t)left << 16) | right;
    KnownSort *known =
        &level->known_sorts[(symbol->id + left * 5U + right * 23U) % KNOWN_SORT_COUNT];
    if (known->key != key) {
        *known = (KnownSort){key, symbol_result_sort2(symbol, left, right)};
    }
    return known->sort;
}

/* A reduced node of an inert binary constructor, if its axioms have nothing to do to these
 * arguments; otherwise TERM_NONE. Identities are shared constants. */
static Term make_directly(const Level *level, const Symbol *symbol, const Term *arguments,
                          size_t count)
{
    if (count < 2 || count > FLAT_LIMIT || symbol->arity != 2 ||
        (symbol->flags & (OPERATOR_COMM | OPERATOR_IDEM)) != 0) {
        return TERM_NONE;
    }
    uint16_t sort = 0;
    for (size_t i = 0; i < count; i++) {
        const Node *argument = term_node(arguments[i]);
        if (term_is_small(arguments[i]) ||
            (argument->flags & (NODE_REDUCED | NODE_SHARED)) != NODE_REDUCED ||
            (argument->symbol == symbol->id && (symbol->flags & OPERATOR_ASSOC) != 0)) {
            return TERM_NONE;
        }
        sort = i == 0 ? argument->sort : result_sort(level, symbol, sort, argument->sort);
    }
    Node *node = node_new(level->context, symbol->id, sort, count,
                          SHAPE_FLAT | NODE_REDUCED | NODE_ARGUMENTS_REDUCED);
    for (size_t i = 0; i < count; i++) {
        node->words[i] = arguments[i];
    }
    return (Term)node;
}

Term level_make(const Level *level, Constructor constructor, const Term *arguments, size_t count)
{
    const Symbol *symbol = level_symbol(level, constructor);
    if (count == 1 && symbol->arity == 2) {
        return arguments[0];
    }
    if (!level->inert[constructor]) {
        return term_make(level->context, symbol, arguments, count);
    }
    Term term = make_directly(level, symbol, arguments, count);
    if (term != TERM_NONE) {
        return term;
    }
    term = term_make(level->context, symbol, arguments, count);
    if (term_shape(term) == SHAPE_FLAT && term_has_symbol(term, symbol)) {
        Node *node = term_node(term);
        if ((node->flags & (NODE_ARGUMENTS_REDUCED | NODE_DUPLICATES)) == NODE_ARGUMENTS_REDUCED &&
            node->space == SPACE_YOUNG) {
            node->flags |= NODE_REDUCED;
        }
    }
    return term;
}

Term level_qid(const Level *level, const Name *name)
{
    Term qid = term_qid(level->context, level->constructors[META_QID], name);
    if (level->inert[META_QID]) {
        term_node(qid)->flags |= NODE_REDUCED;
    }
    return qid;
}

Term level_qid_list(const Level *level, const NameVector *names)
{
    Term *qids = roots_push(level->context, names->count);
    for (size_t i = 0; i < names->count; i++) {
        qids[i] = level_qid(level, names->items[i]);
    }
    Term list = level_make(level, META_QID_LIST, qids, names->count);
    roots_pop(level->context, qids);
    return list;
}

Term level_natural(const Level *level, uint64_t value)
{
    require(level, level->values.successor, "succSymbol");
    return value_make_int64(level->context, &level->values, (int64_t)value);
}

Term level_string(const Level *level, const char *bytes, size_t length)
{
    const Symbol *symbol = require(level, level->values.string_symbol, "stringSymbol");
    return term_string(level->context, symbol, bytes, length);
}
