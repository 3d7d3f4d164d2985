/* The product of the state graph and the automaton. Its fair accepting cycles are counterexamples.
 *
 * A node is open while it is in the list `nodes`, and closed once it is known to reach no such
 * cycle. Its mark says which. */
#ifndef MODELCHECK_PRODUCT_H
#define MODELCHECK_PRODUCT_H

#include "modelcheck/digraph.h"
#include "modelcheck/graph.h"
#include "modelcheck/ltl/automaton.h"

/* Any other mark is the node's position in `nodes`, from 1. */
#define MARK_NEW 0U
#define MARK_CLOSED UINT32_MAX

typedef struct ProductNode {
    Vertex *vertex;
    IdSet obligations; /* the automaton's state */
} ProductNode;

typedef struct Product {
    Arena *arena;
    StateGraph *graph;
    Automaton *automaton;
    VECTOR(ProductNode) nodes;

    /* The numbers that digraphs use for actions. */
    Table action_numbers;
    VECTOR(Action) actions;
} Product;

Product *product_new(Arena *arena, StateGraph *graph, Automaton *automaton);

uint32_t product_table_mark(const Vertex *vertex, uint32_t key);

static inline uint32_t product_mark(ProductNode node)
{
    const Vertex *vertex = node.vertex;
    uint32_t key = node.obligations + 1;
    if (vertex->has_visit_table) {
        return product_table_mark(vertex, key);
    }
    return vertex->visits[0].key == key   ? vertex->visits[0].mark
           : vertex->visits[1].key == key ? vertex->visits[1].mark
                                          : MARK_NEW;
}

/* Appends a new node to the list, and returns its mark. */
uint32_t product_open(Product *product, ProductNode node);

/* Takes the nodes from position `first` on off the list, and gives them the mark. */
void product_drop(Product *product, size_t first, uint32_t mark);

/* The automaton's edges at this node. Each of them, with each successor, is an edge of the node. */
AutomatonEdges product_edges(Product *product, ProductNode node);

/* Adds the node at `position` to a digraph whose node 0 is the one at position `first`. Only edges
 * to open nodes from `first` on are kept, after new ones have been opened if `opens` is set. */
void product_export(Product *product, Digraph *digraph, size_t first, size_t position, bool opens);

#endif
