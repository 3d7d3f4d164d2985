/* The search for strongly connected components of Couvreur, "On-the-fly verification of linear
 * temporal logic" (1999), with explicit stacks.
 *
 * The open nodes are cut into stretches, each known to be strongly connected and beginning at a
 * root. An edge back into an earlier stretch merges all from there on. The search ends as soon as
 * one is accepting. With fairness that is only a candidate: it is examined when it has doubled in
 * size since the last time, and when it is complete. */
#include "modelcheck/emptiness.h"

typedef struct Root {
    uint32_t mark;
    IdSet pending;  /* common to the edges within the stretch; IDSET_ALL if it has none */
    IdSet entering; /* of the edge by which the search came to the root */
} Root;

/* A node on the search's path, and the next of its edges. */
typedef struct Frame {
    const AutomatonEdge *edge;
    uint32_t edges_left;
    uint32_t successor;
    uint32_t mark;
} Frame;

typedef struct Emptiness {
    Product *product;
    Arena *arena;
    Scouts *scouts;
    VECTOR(Root) roots;
    VECTOR(Frame) frames;
    size_t offered;       /* frames whose successors the scouts have had */
    size_t examined_size; /* of the last candidate that was not fair */
} Emptiness;

static bool has_fair_cycle(Emptiness *search, const Root *root)
{
    Product *product = search->product;
    Arena *scratch = scratch_open(search->arena->context);
    Digraph *digraph = digraph_new(scratch, product->automaton->sets);
    for (size_t i = root->mark - 1; i < product->nodes.count; i++) {
        product_export(product, digraph, root->mark - 1, i, false);
    }
    bool found = digraph_cores(digraph) != NULL;
    search->examined_size = digraph_node_count(digraph);
    scratch_close(scratch);
    return found;
}

/* A node without edges is not worth a mark. */
static inline void enter(Emptiness *search, ProductNode node, IdSet entering)
{
    Product *product = search->product;
    AutomatonEdges edges = product_edges(product, node);
    if (edges.count > 0) {
        graph_expand(product->graph, node.vertex);
        uint32_t mark = product_open(product, node);
        VECTOR_PUSH(search->arena, &search->roots, (Root){mark, IDSET_ALL, entering});
        VECTOR_PUSH(search->arena, &search->frames,
                    (Frame){edges.items, (uint32_t)edges.count, 0, mark});
        Progress *progress = &product->graph->meter->progress;
        if (search->frames.count > progress->depth + 1) {
            progress->depth = search->frames.count - 1;
        }
    }
}

/* Follows an edge back to an open node. Returns whether there now is a fair accepting cycle. */
static inline bool close_cycle(Emptiness *search, uint32_t mark, IdSet pending)
{
    Product *product = search->product;
    IdSets *sets = product->automaton->sets;
    Root *root = &search->roots.items[search->roots.count - 1];
    for (; root->mark > mark; root--) {
        pending = idset_intersection(sets, pending, root->pending);
        pending = idset_intersection(sets, pending, root->entering);
        search->roots.count--;
    }
    if (root->pending != pending) {
        root->pending = idset_intersection(sets, root->pending, pending);
    }
    if (root->pending != IDSET_EMPTY || !product->graph->system->has_actions) {
        return root->pending == IDSET_EMPTY;
    }
    return product->nodes.count - root->mark >= 2 * search->examined_size &&
           has_fair_cycle(search, root);
}

/* Backs out of the last node. Returns whether its component is complete and has a fair cycle. */
static inline bool leave(Emptiness *search)
{
    uint32_t mark = search->frames.items[--search->frames.count].mark;
    const Root *root = &search->roots.items[search->roots.count - 1];
    if (search->offered > search->frames.count) {
        search->offered = search->frames.count;
    }
    if (root->mark == mark) {
        if (root->pending == IDSET_EMPTY) {
            size_t examined_size = search->examined_size;
            if (has_fair_cycle(search, root)) {
                return true;
            }
            search->examined_size = examined_size;
        }
        product_drop(search->product, mark - 1, MARK_CLOSED);
        search->roots.count--;
    }
    return false;
}

/* What lies beside the start of the path is what the search will come to last. */
static void feed_scouts(Emptiness *search)
{
    State *states[SCOUTS_OFFER_SIZE];
    size_t count = 0;
    while (search->offered < search->frames.count && count < SCOUTS_OFFER_SIZE) {
        const Frame *frame = &search->frames.items[search->offered];
        const Vertex *vertex = search->product->nodes.items[frame->mark - 1].vertex;
        for (size_t i = vertex->successor_count; i > 0 && count < SCOUTS_OFFER_SIZE; i--) {
            State *state = vertex->successors[i - 1];
            if (state_claim(state)) {
                states[count++] = state;
            }
        }
        search->offered += count < SCOUTS_OFFER_SIZE;
    }
    if (count > 0) {
        scouts_offer(search->scouts, states, count);
    }
}

/* Takes the next edge, or backs out. Returns whether a cycle has been found. */
static inline bool step(Emptiness *search)
{
    Product *product = search->product;
    Frame *frame = &search->frames.items[search->frames.count - 1];
    if (frame->edges_left == 0) {
        return leave(search);
    }
    const Vertex *vertex = product->nodes.items[frame->mark - 1].vertex;
    AutomatonEdge edge = *frame->edge;
    State *state = vertex->successors[frame->successor++];
    if (frame->successor == vertex->successor_count) {
        frame->successor = 0;
        frame->edge++;
        frame->edges_left--;
    }
    ProductNode target = {graph_vertex(product->graph, state), edge.target};
    uint32_t mark = product_mark(target);
    if (mark == MARK_NEW) {
        enter(search, target, edge.pending);
        return false;
    }
    return mark != MARK_CLOSED && close_cycle(search, mark, edge.pending);
}

bool emptiness_find_cycle(Product *product, ProductNode start, Scouts *scouts, Budget budget)
{
    Meter *meter = product->graph->meter;
    Emptiness search = {.product = product, .scouts = scouts};
    search.arena = scratch_open(product->arena->context);
    enter(&search, start, IDSET_ALL);
    bool found = false;
    for (uint16_t steps = 1; !found && search.frames.count > 0 && !meter_exceeds(meter, budget);
         steps++) {
        if (steps == 0) {
            meter->next_tick = 0; /* the product may grow while the system does not */
        }
        if (meter_advance(meter) && scouts != NULL && scouts_update(scouts)) {
            feed_scouts(&search);
        }
        found = step(&search);
    }
    scratch_close(search.arena);
    return found;
}
