/* The solutions of a level lie with their owners. They are merged in the order of their moments, a
 * batch at a time, and every rank visits each, so that all ranks stop at the same one. */
#include "modelcheck/mpi/explorer.h"

#include "core/heap.h"
#include "modelcheck/mpi/levels.h"

enum { OFFER_BYTES = 1 << 14 };

typedef struct Solution {
    Moment moment; /* its `index` is the rank that offered it */
    uint64_t number;
    Wire state;
} Solution;

typedef struct Spread {
    Explorer base;
    Cluster *cluster;
    TermSystem *system;
    Levels *levels;
    uint64_t topic;
    bool has_started;

    size_t next_find; /* of this rank's */
    bool level_has_finds;
    Text offer;
    Text offers;
    VECTOR(Solution) batch;
    VECTOR(uint64_t) new_states; /* for each solution, how many of its level's were known by then */
    size_t next_solution;

    /* How far a single process would have come: the state being expanded, and its transitions. */
    uint64_t current;
    size_t followed;

    FindVisitor visit;
    void *data;
    bool stopped;
} Spread;

/* Solutions */

/* Each solution comes with a flag that says whether the rank holds back those after it. */
static void make_offer(Spread *spread)
{
    const Levels *levels = spread->levels;
    Text *offer = &spread->offer;
    offer->length = 0;
    bool is_last = false;
    for (size_t i = spread->next_find; i < levels->finds.count && !is_last; i++) {
        Moment find = levels->finds.items[i];
        Wire state = shard_state(levels->shard, find.index);
        wire_put_number(offer, spread->cluster->rank);
        wire_put_number(offer, find.parent);
        wire_put_number(offer, find.transition);
        wire_put_number(offer, levels_record(levels, find.index).number);
        wire_put_block(offer, state.next, wire_length(state));
        is_last = offer->length >= OFFER_BYTES && i + 1 < levels->finds.count;
        wire_put_number(offer, is_last);
    }
}

/* Returns the moment up to which nothing is held back. */
static Moment read_offers(Spread *spread)
{
    Moment horizon = {.parent = UINT64_MAX};
    for (Wire wire = wire_of(&spread->offers); wire.next < wire.end;) {
        Solution solution = {.moment.index = (uint32_t)wire_get_number(&wire)};
        solution.moment.parent = wire_get_number(&wire);
        solution.moment.transition = (uint32_t)wire_get_number(&wire);
        solution.number = wire_get_number(&wire);
        solution.state = wire_get_block(&wire);
        if (wire_get_number(&wire) != 0 && moment_is_before(solution.moment, horizon)) {
            horizon = solution.moment;
        }
        VECTOR_PUSH(spread->levels->arena, &spread->batch, solution);
    }
    return horizon;
}

static void fetch_batch(Spread *spread)
{
    Levels *levels = spread->levels;
    spread->batch.count = spread->new_states.count = spread->next_solution = 0;
    make_offer(spread);
    cluster_gather(spread->cluster, &spread->offer, &spread->offers);
    Moment horizon = read_offers(spread);
    moments_sort(spread->batch.items, spread->batch.count, sizeof(Solution));
    for (size_t i = 0; i < spread->batch.count; i++) {
        Moment moment = spread->batch.items[i].moment;
        if (moment_is_before(horizon, moment)) {
            spread->batch.count = i;
            break;
        }
        spread->next_find += moment.index == spread->cluster->rank;
        VECTOR_PUSH(levels->arena, &spread->new_states, levels_arrivals_until(levels, moment));
    }
    if (spread->batch.count > 0) {
        cluster_sum_each(spread->new_states.items, spread->new_states.count);
    }
    spread->level_has_finds = horizon.parent != UINT64_MAX;
}

/* The owner has counted the goal's rewrites. The term stays off the store, or else every rank would
 * end up with all the solutions. */
static void visit_solution(Spread *spread)
{
    Workbench *workbench = spread->levels->workbench;
    System *system = &spread->system->base;
    const Solution *solution = &spread->batch.items[spread->next_solution];
    workbench->meter->progress.states =
        spread->levels->start + spread->new_states.items[spread->next_solution++];
    spread->current = solution->moment.parent;
    spread->followed = solution->moment.transition + 1;
    heap_safe_point(system->context);
    system->functions->mute(system, true);
    solver_start(spread->system->solver, codec_decode(&workbench->codec, solution->state), NULL);
    bool holds = solver_next(spread->system->solver);
    system->functions->mute(system, false);
    spread->stopped = holds && !spread->visit(spread->data, solution->number);
}

static void explore(Context *context, void *data)
{
    (void)context;
    Spread *spread = data;
    Levels *levels = spread->levels;
    System *system = &spread->system->base;
    if (!spread->has_started && levels->arrow == ARROW_ANY_STEPS &&
        system->functions->evaluate(system, system->initial, 0) == TRUTH_TRUE) {
        spread->stopped = !spread->visit(spread->data, 0);
    }
    spread->has_started = true;
    while (!spread->stopped) {
        if (spread->next_solution < spread->batch.count) {
            visit_solution(spread);
        } else if (spread->level_has_finds) {
            fetch_batch(spread);
        } else {
            levels->workbench->meter->progress.states = levels->end;
            levels->workbench->meter->progress.depth = levels->depth;
            spread->current = levels->start;
            spread->followed = 0;
            if (!levels_have_more(levels)) {
                break;
            }
            levels_expand(levels);
            spread->next_find = 0;
            spread->level_has_finds = true;
        }
    }
    workbench_clear(levels->workbench);
}

static bool run(Explorer *explorer, FindVisitor visit, void *data)
{
    Spread *spread = (Spread *)explorer;
    spread->visit = visit;
    spread->data = data;
    spread->stopped = false;
    cluster_work(spread->cluster, spread->system->base.context, spread->topic, explore, spread);
    return spread->stopped;
}

/* Questions about one state, which its owner answers */

typedef struct Question {
    Spread *spread;
    uint64_t number;
    State *state;
    uint64_t parent;
} Question;

static void find_parent(Context *context, void *data)
{
    (void)context;
    Question *question = data;
    const Levels *levels = question->spread->levels;
    uint32_t index = levels_index_of(levels, question->number);
    question->parent = cluster_sum(index != SHARD_ABSENT ? levels_record(levels, index).parent : 0);
}

static void find_state(Context *context, void *data)
{
    Question *question = data;
    const Spread *spread = question->spread;
    uint32_t index = levels_index_of(spread->levels, question->number);
    Text bytes = {.arena = scratch_open(context)};
    if (index != SHARD_ABSENT) {
        Wire state = shard_state(spread->levels->shard, index);
        text_append_bytes(&bytes, (const char *)state.next, wire_length(state));
    }
    cluster_broadcast(spread->cluster,
                      cluster_sum(index != SHARD_ABSENT ? spread->cluster->rank : 0), &bytes);
    Term term = codec_decode(&spread->levels->workbench->codec, wire_of(&bytes));
    question->state = term_system_state(spread->system, term);
    scratch_close(bytes.arena);
}

static void find_number(Context *context, void *data)
{
    (void)context;
    Question *question = data;
    const Levels *levels = question->spread->levels;
    uint32_t index =
        shard_find(levels->shard, workbench_encode(levels->workbench, question->state));
    question->number =
        cluster_min(index != SHARD_ABSENT ? levels_record(levels, index).number : UINT64_MAX);
}

static Question ask(Explorer *explorer, Task task, size_t number, State *state)
{
    Spread *spread = (Spread *)explorer;
    Question question = {.spread = spread, .number = number, .state = state};
    uint64_t topic = hash_combine(hash_combine(spread->topic, number), task == find_state    ? 1
                                                                       : task == find_parent ? 2
                                                                                             : 3);
    cluster_work(spread->cluster, spread->system->base.context, topic, task, &question);
    return question;
}

static State *state_at(Explorer *explorer, size_t number)
{
    return ask(explorer, find_state, number, NULL).state;
}

static size_t parent_of(Explorer *explorer, size_t number)
{
    return ask(explorer, find_parent, number, NULL).parent;
}

static size_t number_of(Explorer *explorer, State *state)
{
    size_t number = ask(explorer, find_number, 0, state).number;
    const Meter *meter = ((Spread *)explorer)->levels->workbench->meter;
    return number < meter->progress.states ? number : SIZE_MAX;
}

static size_t followed_from(Explorer *explorer, size_t number)
{
    const Spread *spread = (Spread *)explorer;
    const Levels *levels = spread->levels;
    if (number >= spread->current) {
        return number == spread->current ? spread->followed : 0;
    }
    bool is_deepest = levels->depth > levels->max_depth && number >= levels->previous_start;
    return is_deepest && levels->arrow == ARROW_NORMAL_FORM ? 1 : SIZE_MAX;
}

Explorer *explorer_new(Arena *arena, Cluster *cluster, TermSystem *system, const SearchQuery *query,
                       Meter *meter)
{
    Workbench *workbench = workbench_new(arena, system, meter);
    Spread *spread = ARENA_NEW(arena, Spread);
    *spread = (Spread){.base = {run, state_at, number_of, parent_of, followed_from},
                       .cluster = cluster,
                       .system = system,
                       .levels = levels_new(arena, cluster, workbench, query),
                       .topic = workbench_topic(workbench),
                       .offer = {.arena = arena},
                       .offers = {.arena = arena}};
    meter->progress.states = 1;
    return &spread->base;
}
