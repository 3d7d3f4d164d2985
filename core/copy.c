/* Deep copies of terms, off the heap and back onto it. */
#include "core/heap.h"

#include "core/long_string.h"

/* A small term is copied as a tree; beyond this many nodes, sharing is worth a table. */
enum { NODES_WITHOUT_TABLE = 64 };

typedef struct Copier {
    Context *context;
    Arena *target; /* NULL for the heap */
    Arena *scratch;
    Table copies;
    size_t node_count;
} Copier;

static Term copy_term(Copier *copier, Term term)
{
    if (term == TERM_NONE || term_is_small(term) || (term_node(term)->flags & NODE_SHARED) != 0) {
        return term;
    }
    Node *copy = table_get(&copier->copies, term);
    if (copy != NULL) {
        return (Term)copy;
    }
    context_check_stack(copier->context);
    const Node *node = term_node(term);
    bool unchanged = copier->target == NULL && node->space <= SPACE_OLD;
    if (copier->target != NULL) {
        node = node_is_window(node) ? string_flatten(copier->context, node) : node;
        copy = arena_copy(copier->target, node, node_bytes(node));
        copy->space = SPACE_PERSISTENT;
    } else {
        copy = node_copy(copier->context, node);
    }
    if (term_shape(term) < SHAPE_VARIABLE) {
        for (size_t i = 0; i < node->size; i++) {
            copy->words[i] = copy_term(copier, node->words[i]);
            unchanged &= copy->words[i] == node->words[i];
        }
    }
    copy = unchanged ? term_node(term) : copy;
    if (++copier->node_count > NODES_WITHOUT_TABLE) {
        table_put(copier->scratch, &copier->copies, term, copy);
    }
    return (Term)copy;
}

static Term copy_to(Context *context, Arena *target, Term term)
{
    Copier copier = {.context = context, .target = target, .scratch = scratch_open(context)};
    Term copy = copy_term(&copier, term);
    scratch_close(copier.scratch);
    return copy;
}

Term term_persist(Arena *arena, Term term)
{
    return copy_to(arena->context, arena, term);
}

Term term_localize(Context *context, Term term)
{
    return copy_to(context, NULL, term);
}
