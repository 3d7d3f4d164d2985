/* metaSearch and metaSearchPath. */
#include "meta/call.h"
#include "meta/up_module.h"
#include "modelcheck/search.h"

typedef struct Searching {
    const Statement *goal;
    Search *search; /* NULL if the condition uses a variable that nothing binds */
} Searching;

static bool read_arrow(Call *call, Term qid, SearchArrow *arrow)
{
    static const char *const names[] = {[ARROW_ONE_OR_MORE] = "+",
                                        [ARROW_ANY_STEPS] = "*",
                                        [ARROW_NORMAL_FORM] = "!",
                                        [ARROW_BRANCH] = "#"};
    for (*arrow = ARROW_ONE_OR_MORE; *arrow <= ARROW_BRANCH; ++*arrow) {
        if (name_is(level_name(qid), names[*arrow])) {
            return true;
        }
    }
    return down_refuse(call->down, "the kind of search must be '*, '+, '! or '#");
}

static bool start_searching(Call *call, Resumable *enumeration)
{
    SearchQuery query = {0};
    Term pattern = TERM_NONE;
    uint64_t depth = 0;
    if (!read_arrow(call, call->arguments[4], &query.arrow) ||
        !level_read_bound(call->level, call->arguments[5], &depth) ||
        !down_pair(call->down, call->arguments[1], call->arguments[2], &query.initial, &pattern)) {
        return false;
    }
    query.max_depth = depth;
    query.goal = descent_goal(call, enumeration->arena, pattern, call->arguments[3]);
    if (query.goal == NULL) {
        return false;
    }
    Searching *searching = ARENA_NEW(enumeration->arena, Searching);
    searching->goal = query.goal;
    if (statement_is_executable(query.goal)) {
        searching->search = search_new(enumeration->arena, call->engine, &query, NULL);
    }
    enumeration->state = searching;
    return true;
}

static bool next_solution(void *state)
{
    Searching *searching = state;
    return searching->search != NULL && search_next(searching->search);
}

static Term up_path(Call *call, Search *search)
{
    Arena *scratch = scratch_open(call->context);
    Path path = search_path(search, scratch, search_solution_state(search));
    TermVector steps = {0};
    for (size_t i = 1; i < path.count; i++) {
        Term from = path.items[i - 1].term;
        Term step = LEVEL_MAKE(call->level, META_TRACE_STEP, up_term(call->up, from),
                               up_type(call->up, term_sort(call->signature, from)),
                               up_statement(call->up, path.items[i].rule));
        VECTOR_PUSH(scratch, &steps, step);
    }
    Term trace = level_join(call->level, META_TRACE, &steps);
    scratch_close(scratch);
    return trace;
}

Term descent_search(Call *call)
{
    const Resumable *enumeration =
        resumable_solve(call, &call->lowered->queries, start_searching, next_solution);
    if (enumeration == NULL) {
        return TERM_NONE;
    }
    if (enumeration->is_exhausted) {
        return level_constant(call->level, call->variant ? META_NO_TRACE : META_NO_TRIPLE);
    }
    const Searching *searching = enumeration->state;
    Search *search = searching->search;
    if (call->variant) {
        return up_path(call, search);
    }
    Term state = search_state_term(search, search_solution_state(search));
    return LEVEL_MAKE(
        call->level, META_RESULT_TRIPLE, up_term(call->up, state),
        up_type(call->up, term_sort(call->signature, state)),
        up_substitution(call->up, &searching->goal->variables, search_bindings(search)));
}
