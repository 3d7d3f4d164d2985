/* A depth-first search gives the verdict, because it finds a cycle soon if there is one. Its own
 * path can be very long, so the counterexample is then sought breadth first, within a budget. */
#include "modelcheck/checker.h"

#include "modelcheck/crew.h"
#include "modelcheck/emptiness.h"

/* Budgets, in transitions and in rewrites. A counterexample may always take some multiple of what
 * the verdict took; the shortest way to a violation is worth more than a tighter loop. */
enum {
    LASSO_TRANSITIONS = 1 << 14,
    LASSO_REWRITES = 1 << 17,
    VIOLATION_TRANSITIONS = 1 << 20,
    VIOLATION_REWRITES = 1 << 22,
    VIOLATION_FACTOR = 3,
    EXPLOSION_DIVISOR = 8,
    DEAR_TRANSITION = 64 /* rewrites */
};

typedef struct Checker {
    Arena *arena;
    Meter *meter;
    StateGraph *graph;
    Product *product;
    ProductNode start;
    bool could_use_threads;
    Verdict verdict;
} Checker;

/* So much more than has been spent, and `factor` times that. Where the count of rewrites could
 * depend on the threads, it must not decide anything: transitions are then taken to be dear. */
static Budget budget_for(const Checker *checker, Budget more, unsigned factor)
{
    const Meter *meter = checker->meter;
    uint64_t transitions = (1 + factor) * meter->progress.transitions;
    if (checker->graph->system->has_memo && checker->could_use_threads) {
        return (Budget){transitions + more.rewrites / DEAR_TRANSITION, UINT64_MAX};
    }
    uint64_t spent = meter->context->rewrites - meter->first_rewrites;
    return (Budget){transitions + more.transitions,
                    meter->context->rewrites + factor * spent + more.rewrites};
}

/* Runs a task that is not needed for the verdict and may meet states on which the verdict does not
 * depend. If those cannot be computed, the counterexample just stays as it is. */
static void attempt(Checker *checker, Task task)
{
    Context *context = checker->arena->context;
    Failure failure = context_try(context, task, checker);
    if (failure == FAILURE_INTERRUPT || failure == FAILURE_TIMEOUT) {
        context_rethrow(context, failure);
    }
}

/* Opens nodes breadth first from the start, where a short counterexample would be. */
static void widen(Context *context, void *data)
{
    Checker *checker = data;
    Product *product = checker->product;
    Arena *scratch = scratch_open(context);
    Digraph *digraph = digraph_new(scratch, product->automaton->sets);
    IdVector queue = {0};
    Table queued = {0};
    Budget budget = budget_for(checker, (Budget){LASSO_TRANSITIONS, LASSO_REWRITES}, 0);
    VECTOR_PUSH(scratch, &queue, 0);
    for (size_t next = 0; next < queue.count && digraph->edges.count < 4 * LASSO_TRANSITIONS &&
                          !meter_exceeds(checker->meter, budget);
         next++) {
        size_t first = digraph->edges.count;
        product_export(product, digraph, 0, queue.items[next], true);
        for (size_t i = first; i < digraph->edges.count; i++) {
            uint32_t target = digraph->edges.items[i].target;
            if (target != 0 && table_get(&queued, target) == NULL) {
                table_put(scratch, &queued, target, checker);
                VECTOR_PUSH(scratch, &queue, target);
            }
        }
    }
    scratch_close(scratch);
}

/* Appends the best lasso among the open nodes, which hold one, and then forgets those nodes. */
static void append_lasso(Checker *checker, Lasso *lasso)
{
    Product *product = checker->product;
    if (!checker->graph->system->is_observed) {
        attempt(checker, widen);
    }
    Arena *scratch = scratch_open(checker->arena->context);
    Digraph *digraph = digraph_new(scratch, product->automaton->sets);
    for (size_t i = 0; i < product->nodes.count; i++) {
        product_export(product, digraph, 0, i, false);
    }
    MoveVector moves = {0};
    lasso->loop_start = lasso->steps.count + digraph_lasso(digraph, digraph_cores(digraph), &moves);
    for (size_t i = 0; i < moves.count; i++) {
        ProductNode node = product->nodes.items[moves.items[i].node];
        Edge edge = digraph->edges.items[moves.items[i].edge];
        if (lasso->violation == SIZE_MAX &&
            product->nodes.items[edge.target].obligations == AUTOMATON_SINK) {
            lasso->violation = lasso->steps.count;
        }
        LassoStep step = {.state = node.vertex->state,
                          .action = product->actions.items[edge.action]};
        VECTOR_PUSH(checker->arena, &lasso->steps, step);
    }
    scratch_close(scratch);
    product_drop(product, 0, MARK_NEW);
}

/* An edge to the sink makes all others needless. */
static bool is_violation(Product *product, ProductNode node)
{
    AutomatonEdges edges = product_edges(product, node);
    return edges.count == 1 && edges.items[0].target == AUTOMATON_SINK;
}

typedef enum Finding { FOUND_NOTHING, FOUND_VIOLATION, FOUND_TOO_MUCH } Finding;

/* Breadth first, for a violation in fewer steps than the verdict's. It is then the last open node.
 * `arrivals` gets, for each open node, the one that it was reached from and the action. While each
 * level is over twice the last, more effort buys little depth, so a smaller budget applies. */
static Finding seek_violation(Checker *checker, Budget budget, Digraph *layer, MoveVector *arrivals)
{
    Product *product = checker->product;
    Budget less = {VIOLATION_TRANSITIONS / EXPLOSION_DIVISOR,
                   VIOLATION_REWRITES / EXPLOSION_DIVISOR};
    Budget explosion_budget = budget_for(checker, less, VIOLATION_FACTOR);
    bool explodes = false;
    size_t level_size = 1;
    size_t level_end = 1;
    size_t depth = 1; /* of the nodes being opened */
    product_open(product, checker->start);
    VECTOR_PUSH(layer->arena, arrivals, (Move){0});
    if (is_violation(product, checker->start)) {
        return FOUND_VIOLATION;
    }
    for (size_t next = 0; next < product->nodes.count; next++) {
        if (next == level_end) {
            level_end = product->nodes.count;
            explodes = level_end - next > 2 * level_size;
            level_size = level_end - next;
            depth++;
        }
        if (depth >= checker->verdict.lasso.violation) {
            break;
        }
        if (meter_exceeds(checker->meter, explodes ? explosion_budget : budget)) {
            return FOUND_TOO_MUCH;
        }
        meter_advance(checker->meter);
        layer->edges.count = layer->enabled.count = 0;
        layer->first_edges.count = layer->first_enabled.count = 1;
        product_export(product, layer, 0, next, true);
        for (size_t i = 0; i < layer->edges.count; i++) {
            Edge edge = layer->edges.items[i];
            if (edge.target == arrivals->count) {
                VECTOR_PUSH(layer->arena, arrivals, (Move){(uint32_t)next, edge.action});
                if (is_violation(product, product->nodes.items[edge.target])) {
                    product_drop(product, edge.target + 1, MARK_NEW);
                    return FOUND_VIOLATION;
                }
            }
        }
    }
    return FOUND_NOTHING;
}

/* The steps that lead to the last open node, without it. */
static Lasso trace_back(Checker *checker, const MoveVector *arrivals)
{
    const Product *product = checker->product;
    Lasso lasso = {0};
    for (size_t node = arrivals->count - 1; node != 0; node = arrivals->items[node].node) {
        lasso.violation++;
    }
    VECTOR_RESERVE(checker->arena, &lasso.steps, lasso.violation);
    size_t position = lasso.steps.count = lasso.violation;
    for (size_t node = arrivals->count - 1; node != 0; node = arrivals->items[node].node) {
        Move arrival = arrivals->items[node];
        lasso.steps.items[--position] =
            (LassoStep){.state = product->nodes.items[arrival.node].vertex->state,
                        .action = product->actions.items[arrival.edge]};
    }
    return lasso;
}

/* Any fair run will do after a violation. */
static void shorten_violation(Context *context, void *data)
{
    Checker *checker = data;
    Product *product = checker->product;
    Budget budget =
        budget_for(checker, (Budget){VIOLATION_TRANSITIONS, VIOLATION_REWRITES}, VIOLATION_FACTOR);
    Arena *scratch = scratch_open(context);
    MoveVector arrivals = {0};
    Finding finding = seek_violation(checker, budget, digraph_new(scratch, NULL), &arrivals);
    checker->verdict.is_shortest = finding == FOUND_NOTHING;
    if (finding == FOUND_VIOLATION) {
        Lasso lasso = trace_back(checker, &arrivals);
        ProductNode violation = {product->nodes.items[arrivals.count - 1].vertex, AUTOMATON_SINK};
        product_drop(product, 0, MARK_NEW);
        if (emptiness_find_cycle(product, violation, NULL, budget)) {
            append_lasso(checker, &lasso);
            checker->verdict.lasso = lasso;
            checker->verdict.is_shortest = true;
        }
    }
    scratch_close(scratch);
}

static void explain_counterexample(Checker *checker)
{
    Verdict *verdict = &checker->verdict;
    verdict->lasso.violation = SIZE_MAX;
    append_lasso(checker, &verdict->lasso);
    if (verdict->lasso.violation == 0) {
        verdict->is_shortest = true;
    } else if (verdict->lasso.violation != SIZE_MAX) {
        attempt(checker, shorten_violation);
        verdict->is_shortest &= checker->graph->partial.count == 0;
    }
    lasso_tighten(&verdict->lasso);
}

/* The search asks for a proposition only where it matters, so before one is called undecided it is
 * tried on all the states that were reached. */
static void find_vacuity(Context *context, void *data)
{
    Checker *checker = data;
    StateGraph *graph = checker->graph;
    for (uint32_t i = 0; i < graph->system->proposition_count; i++) {
        for (size_t j = 0; j < graph->reached.count && !graph->uses[i].is_decided; j++) {
            graph_evaluate(graph, graph->reached.items[j], i);
            if (j % 1024 == 0) {
                context_poll(context);
            }
        }
        if (!graph->uses[i].is_decided) {
            VECTOR_PUSH(checker->arena, &checker->verdict.undecided, i);
        }
    }
}

static void stop_scouts(void *scouts)
{
    scouts_stop(scouts);
}

Verdict checker_run(Arena *arena, System *system, Automaton *automaton, Meter *meter)
{
    Checker checker = {.arena = arena, .meter = meter, .graph = graph_new(arena, system, meter)};
    checker.product = product_new(arena, checker.graph, automaton);
    checker.start = (ProductNode){graph_vertex(checker.graph, system->initial), automaton->initial};

    Scouts *scouts = scouts_new(arena, checker.graph);
    Cleanup cleanup;
    context_push_cleanup(arena->context, &cleanup, stop_scouts, scouts);
    do {
        checker.verdict.holds =
            !emptiness_find_cycle(checker.product, checker.start, scouts, BUDGET_UNLIMITED);
    } while (checker.verdict.holds && graph_raise_limit(checker.graph));
    context_pop_cleanup(arena->context);
    scouts_stop(scouts);

    checker.could_use_threads = meter_effort(meter) >= CREW_FIRST_EFFORT;
    Progress progress = meter->progress;
    if (checker.verdict.holds) {
        checker.verdict.starts_in_deadlock = checker.start.vertex->is_deadlock;
        system->functions->mute(system, true);
        attempt(&checker, find_vacuity);
        system->functions->mute(system, false);
    } else {
        explain_counterexample(&checker);
    }
    meter->progress = progress;
    return checker.verdict;
}
