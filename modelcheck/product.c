/* A vertex keeps the marks of its nodes: two in itself, more in a small hash table. */
#include "modelcheck/product.h"

enum { FIRST_TABLE_SIZE = 8 };

Product *product_new(Arena *arena, StateGraph *graph, Automaton *automaton)
{
    Product *product = ARENA_NEW(arena, Product);
    *product = (Product){.arena = arena, .graph = graph, .automaton = automaton};
    VECTOR_PUSH(arena, &product->actions, ACTION_NONE);
    return product;
}

/* The slot with this key, or the empty one where it belongs. */
static Visit *find_slot(Visit *slots, uint32_t mask, uint32_t key)
{
    size_t slot = hash_combine(0, key) & mask;
    while (slots[slot].key != key && slots[slot].key != 0) {
        slot = (slot + 1) & mask;
    }
    return &slots[slot];
}

uint32_t product_table_mark(const Vertex *vertex, uint32_t key)
{
    return find_slot(vertex->table.slots, vertex->table.mask, key)->mark;
}

static void grow_table(Arena *arena, Vertex *vertex)
{
    bool had_table = vertex->has_visit_table;
    const Visit *old = had_table ? vertex->table.slots : vertex->visits;
    uint32_t old_size = had_table ? vertex->table.mask + 1 : INLINE_VISITS;
    uint32_t size = had_table ? 2 * old_size : FIRST_TABLE_SIZE;
    Visit *slots = ARENA_ARRAY(arena, Visit, size);
    uint32_t count = 0;
    for (size_t i = 0; i < old_size; i++) {
        if (old[i].key != 0) {
            *find_slot(slots, size - 1, old[i].key) = old[i];
            count++;
        }
    }
    vertex->has_visit_table = true;
    vertex->table.slots = slots;
    vertex->table.mask = size - 1;
    vertex->table.count = count;
}

static void set_mark(Product *product, ProductNode node, uint32_t mark)
{
    Vertex *vertex = node.vertex;
    Visit visit = {node.obligations + 1, mark};
    for (size_t i = 0; !vertex->has_visit_table && i < INLINE_VISITS; i++) {
        if (vertex->visits[i].key == visit.key || vertex->visits[i].key == 0) {
            vertex->visits[i] = visit;
            return;
        }
    }
    if (!vertex->has_visit_table || vertex->table.count > vertex->table.mask / 4 * 3 + 2) {
        grow_table(product->arena, vertex);
    }
    Visit *slot = find_slot(vertex->table.slots, vertex->table.mask, visit.key);
    vertex->table.count += slot->key == 0;
    *slot = visit;
}

uint32_t product_open(Product *product, ProductNode node)
{
    if (product->nodes.count == MARK_CLOSED - 1) {
        context_fail(product->arena->context, FAILURE_MEMORY, "too many states to number");
    }
    VECTOR_PUSH(product->arena, &product->nodes, node);
    set_mark(product, node, (uint32_t)product->nodes.count);
    return (uint32_t)product->nodes.count;
}

void product_drop(Product *product, size_t first, uint32_t mark)
{
    for (size_t i = first; i < product->nodes.count; i++) {
        set_mark(product, product->nodes.items[i], mark);
    }
    product->nodes.count = first;
}

typedef struct Question {
    StateGraph *graph;
    Vertex *vertex;
} Question;

static bool holds(void *data, size_t proposition)
{
    Question *question = data;
    return graph_evaluate(question->graph, question->vertex, proposition) == TRUTH_TRUE;
}

AutomatonEdges product_edges(Product *product, ProductNode node)
{
    Question question = {product->graph, node.vertex};
    return automaton_edges(product->automaton, node.obligations, holds, &question);
}

static uint32_t action_number(Product *product, Digraph *digraph, Action action)
{
    if (action == ACTION_NONE) {
        return 0;
    }
    uintptr_t number = (uintptr_t)table_get(&product->action_numbers, action);
    if (number == 0) {
        number = product->actions.count;
        VECTOR_PUSH(product->arena, &product->actions, action);
        table_put(product->arena, &product->action_numbers, action, (void *)number);
    }
    while (digraph->is_strong.count <= number) {
        bool strong = (product->actions.items[digraph->is_strong.count] & ACTION_STRONG) != 0;
        VECTOR_PUSH(digraph->arena, &digraph->is_strong, strong);
    }
    return (uint32_t)number;
}

static void export_enabled(Product *product, Digraph *digraph, const Vertex *vertex)
{
    size_t first = digraph->enabled.count;
    for (size_t i = 0; i < vertex->successor_count; i++) {
        uint32_t action = action_number(product, digraph, graph_action(product->graph, vertex, i));
        size_t known = first;
        while (known < digraph->enabled.count && digraph->enabled.items[known] != action) {
            known++;
        }
        if (action != 0 && known == digraph->enabled.count) {
            VECTOR_PUSH(digraph->arena, &digraph->enabled, action);
        }
    }
}

static uint32_t mark_of_target(Product *product, State *state, IdSet obligations, bool opens)
{
    if (!opens) {
        Vertex *vertex = state_vertex(state);
        return vertex != NULL ? product_mark((ProductNode){vertex, obligations}) : MARK_NEW;
    }
    ProductNode target = {graph_vertex(product->graph, state), obligations};
    uint32_t mark = product_mark(target);
    return mark == MARK_NEW ? product_open(product, target) : mark;
}

void product_export(Product *product, Digraph *digraph, size_t first, size_t position, bool opens)
{
    ProductNode node = product->nodes.items[position];
    Vertex *vertex = node.vertex;
    AutomatonEdges edges = {0};
    if (opens || vertex->is_expanded) {
        edges = product_edges(product, node);
    }
    if (edges.count > 0) {
        graph_expand(product->graph, vertex);
        export_enabled(product, digraph, vertex);
    }
    for (size_t i = 0; i < edges.count; i++) {
        for (size_t j = 0; j < vertex->successor_count; j++) {
            uint32_t mark =
                mark_of_target(product, vertex->successors[j], edges.items[i].target, opens);
            if (mark != MARK_CLOSED && mark > first) {
                Action action = graph_action(product->graph, vertex, j);
                Edge edge = {(uint32_t)(mark - 1 - first), edges.items[i].pending,
                             action_number(product, digraph, action)};
                VECTOR_PUSH(digraph->arena, &digraph->edges, edge);
            }
        }
    }
    digraph_finish_node(digraph);
    if (position % 1024 == 0) {
        context_poll(digraph->arena->context);
    }
}
