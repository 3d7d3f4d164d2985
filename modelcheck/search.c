/* A search as its user sees it: terms, bindings and rules.
 *
 * The explorer keeps no transitions. Those of a path or of the graph are computed again when they
 * are asked for. */
#include "modelcheck/search.h"

#include "modelcheck/backend.h"

#include <stdlib.h>

struct Search {
    TermSystem *system;
    Explorer *explorer;
    Meter meter;
    size_t solution;
    bool is_at_solution; /* so the goal may match the same state in another way */
    bool has_failed;

    SolutionVisitor visit;
    void *data;
    bool stopped;
};

Search *search_new(Arena *arena, Engine *engine, const SearchQuery *query,
                   const ExploreOptions *options)
{
    Search *search = ARENA_NEW(arena, Search);
    search->system = term_system_new(arena, engine, engine_reduce(engine, query->initial));
    search->meter = meter_new(arena->context, options);
    term_system_set_goal(search->system, arena, query->goal);
    const Backend *backend = search->meter.options.backend;
    if (backend != NULL && backend->search != NULL) {
        search->explorer =
            backend->search(backend->data, arena, search->system, query, &search->meter);
    }
    if (search->explorer == NULL) {
        search->explorer = breadth_new(arena, &search->system->base, query->arrow, query->max_depth,
                                       &search->meter);
    }
    return search;
}

static bool visit_matches(void *data, size_t state)
{
    Search *search = data;
    search->solution = state;
    meter_clear(&search->meter);
    do {
        search->is_at_solution = !search->visit(search->data, search);
    } while (!search->is_at_solution && solver_next(search->system->solver));
    return !search->is_at_solution;
}

static void run(Context *context, void *data)
{
    (void)context;
    Search *search = data;
    search->stopped = search->is_at_solution && solver_next(search->system->solver) &&
                      !visit_matches(search, search->solution);
    if (!search->stopped) {
        search->is_at_solution = false;
        search->stopped = search->explorer->run(search->explorer, visit_matches, search);
    }
}

bool search_run(Search *search, SolutionVisitor visit, void *data)
{
    if (search->has_failed) {
        context_fail(search->meter.context, FAILURE_ERROR,
                     "this search was cut short and cannot go on; start it again");
    }
    search->visit = visit;
    search->data = data;
    search->has_failed = true;
    term_system_explore(search->system, &search->meter, run, search);
    search->has_failed = false;
    return search->stopped;
}

static bool stop_at_first(void *data, Search *search)
{
    (void)data;
    (void)search;
    return false;
}

bool search_next(Search *search)
{
    return search_run(search, stop_at_first, NULL);
}

size_t search_solution_state(const Search *search)
{
    return search->solution;
}

const Term *search_bindings(const Search *search)
{
    return solver_bindings(search->system->solver);
}

size_t search_state_count(const Search *search)
{
    return search->meter.progress.states;
}

Term search_state_term(Search *search, size_t state)
{
    return state_term(search->explorer->state(search->explorer, state));
}

typedef struct Inquiry {
    Search *search;
    Arena *arena;
    size_t state;
    Path path;
    size_t transitions_left;
    Table arc_of_target; /* to an index in `arcs`, from 1 */
    ArcVector arcs;
} Inquiry;

static void find_path(Context *context, void *data)
{
    Inquiry *inquiry = data;
    Explorer *explorer = inquiry->search->explorer;
    Path *path = &inquiry->path;
    for (size_t number = inquiry->state;; number = explorer->parent(explorer, number)) {
        VECTOR_PUSH(inquiry->arena, path, (PathStep){.state = number});
        if (number == 0) {
            break;
        }
    }
    for (size_t i = 0; i < path->count / 2; i++) {
        PathStep step = path->items[i];
        path->items[i] = path->items[path->count - 1 - i];
        path->items[path->count - 1 - i] = step;
    }
    State *previous = NULL;
    for (size_t i = 0; i < path->count; i++) {
        State *state = explorer->state(explorer, path->items[i].state);
        path->items[i].term = state_term(state);
        if (previous != NULL) {
            path->items[i].rule =
                term_system_rule(inquiry->search->system, previous, state, ACTION_NONE);
            if (path->items[i].rule == NULL) {
                context_fail(context, FAILURE_ERROR, "the rules do not give the same steps twice");
            }
        }
        previous = state;
    }
}

Path search_path(Search *search, Arena *arena, size_t state)
{
    Inquiry inquiry = {.search = search, .arena = arena, .state = state};
    term_system_repeat(search->system, find_path, &inquiry);
    return inquiry.path;
}

static void add_rule(Arena *arena, Arc *arc, const Statement *rule)
{
    for (size_t i = 0; i < arc->rules.count; i++) {
        if (arc->rules.items[i] == rule) {
            return;
        }
    }
    VECTOR_PUSH(arena, &arc->rules, rule);
}

static bool add_to_arc(void *data, const Transition *transition)
{
    Inquiry *inquiry = data;
    Explorer *explorer = inquiry->search->explorer;
    size_t target = explorer->number(explorer, transition->target);
    if (target != SIZE_MAX) {
        size_t index = (size_t)table_get(&inquiry->arc_of_target, target + 1);
        if (index == 0) {
            VECTOR_PUSH(inquiry->arena, &inquiry->arcs, (Arc){.target = target});
            index = inquiry->arcs.count;
            table_put(inquiry->arena, &inquiry->arc_of_target, target + 1, (void *)index);
        }
        add_rule(inquiry->arena, &inquiry->arcs.items[index - 1], transition->rule);
    }
    return --inquiry->transitions_left > 0;
}

static void find_arcs(Context *context, void *data)
{
    (void)context;
    Inquiry *inquiry = data;
    Explorer *explorer = inquiry->search->explorer;
    System *system = &inquiry->search->system->base;
    inquiry->transitions_left = explorer->followed(explorer, inquiry->state);
    if (inquiry->transitions_left > 0) {
        State *state = explorer->state(explorer, inquiry->state);
        system->functions->successors(system, state, add_to_arc, inquiry);
    }
}

static int compare_arcs(const void *left, const void *right)
{
    return ((const Arc *)left)->target < ((const Arc *)right)->target ? -1 : 1;
}

ArcVector search_arcs(Search *search, Arena *arena, size_t state)
{
    Inquiry inquiry = {.search = search, .arena = arena, .state = state};
    term_system_repeat(search->system, find_arcs, &inquiry);
    if (inquiry.arcs.count > 1) {
        qsort(inquiry.arcs.items, inquiry.arcs.count, sizeof(Arc), compare_arcs);
    }
    return inquiry.arcs;
}
