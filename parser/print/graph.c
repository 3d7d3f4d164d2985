/* `set print graph on`: a term as a list of numbered nodes, with equal subterms shared. */
#include "parser/print/printer.h"

#include "core/collection.h"
#include "core/compare.h"
#include "core/literal.h"

typedef struct GraphNode {
    Term term;
    size_t number;
    mpz_ptr size; /* of the term as a tree */
    VECTOR(struct GraphNode *) arguments;
    struct GraphNode *same_hash;
} GraphNode;

typedef struct Graph {
    Printer *printer;
    Table by_address;
    Table by_hash; /* of the top operator and the nodes of the arguments */
} Graph;

static bool have_same_top(const Graph *graph, Term one, Term other)
{
    const Signature *signature = graph->printer->signature;
    Context *context = graph->printer->context;
    if (term_arity(one) == 0) {
        return term_equal(context, one, other);
    }
    return term_symbol(signature, one) == term_symbol(signature, other) &&
           (term_shape(one) == SHAPE_ITERATED) == (term_shape(other) == SHAPE_ITERATED) &&
           (term_shape(one) != SHAPE_ITERATED ||
            term_equal(context, term_iterations(one), term_iterations(other)));
}

static GraphNode *share(Graph *graph, GraphNode *node)
{
    Printer *printer = graph->printer;
    size_t bytes = node->arguments.count * sizeof(GraphNode *);
    uint64_t hash = bytes == 0 ? term_hash(printer->context, node->term)
                               : hash_bytes(node->arguments.items, bytes);
    node->same_hash = table_get(&graph->by_hash, hash | 1);
    for (GraphNode *known = node->same_hash; known != NULL; known = known->same_hash) {
        if (known->arguments.count == node->arguments.count &&
            have_same_top(graph, known->term, node->term) &&
            (bytes == 0 || memcmp(known->arguments.items, node->arguments.items, bytes) == 0)) {
            return known;
        }
    }
    table_put(printer->arena, &graph->by_hash, hash | 1, node);
    return node;
}

static GraphNode *node_of(Graph *graph, Term term)
{
    Printer *printer = graph->printer;
    context_check_stack(printer->context);
    GraphNode *node = table_get(&graph->by_address, term);
    if (node != NULL) {
        return node;
    }
    node = ARENA_NEW(printer->arena, GraphNode);
    node->term = spell_out_integer(printer, term);
    node->number = SIZE_MAX;
    node->size = integer_in_arena(printer->arena);
    mpz_set_ui(node->size, 1);
    Cursor cursor = cursor_at(node->term, 0);
    for (Term part = cursor_next(&cursor); part != TERM_NONE; part = cursor_next(&cursor)) {
        GraphNode *argument = node_of(graph, part);
        VECTOR_PUSH(printer->arena, &node->arguments, argument);
        mpz_add(node->size, node->size, argument->size);
    }
    node = share(graph, node);
    table_put(printer->arena, &graph->by_address, term, node);
    return node;
}

typedef VECTOR(GraphNode *) GraphNodes;

static void number_nodes(Printer *printer, GraphNode *node, GraphNodes *order)
{
    context_check_stack(printer->context);
    if (node->number == SIZE_MAX) {
        node->number = order->count;
        VECTOR_PUSH(printer->arena, order, node);
        for (size_t i = 0; i < node->arguments.count; i++) {
            number_nodes(printer, node->arguments.items[i], order);
        }
    }
}

static void emit_node(Printer *printer, const GraphNode *node)
{
    Text *text = printer->text;
    const Symbol *symbol = term_symbol(printer->signature, node->term);
    text_format(text, "#%zu = ", node->number);
    if (symbol->leaf != LEAF_NONE) {
        emit_term(printer, node->term);
    } else {
        text_append(text, symbol->name->text);
    }
    if (has_exponent(node->term)) {
        text_append_char(text, '^');
        append_integer(text, term_iterations(node->term));
    }
    for (size_t i = 0; i < node->arguments.count; i++) {
        text_format(text, "%s#%zu", i == 0 ? "(" : ", ", node->arguments.items[i]->number);
    }
    text_append(text, node->arguments.count > 0 ? ")\n" : "\n");
}

void emit_graph(Printer *printer, Term term)
{
    Graph graph = {.printer = printer};
    GraphNode *root = node_of(&graph, term);
    GraphNodes order = {0};
    number_nodes(printer, root, &order);
    text_append(printer->text, "Begin{Graph Representation}\n[Term has ");
    append_integer(printer->text, term_big_integer(printer->context, NULL, root->size));
    text_format(printer->text, " operator symbol%s while graph has %zu node%s.]\n",
                mpz_cmp_ui(root->size, 1) == 0 ? "" : "s", order.count,
                order.count == 1 ? "" : "s");
    for (size_t i = 0; i < order.count; i++) {
        emit_node(printer, order.items[i]);
    }
    text_append(printer->text, "End{Graph Representation}");
}
