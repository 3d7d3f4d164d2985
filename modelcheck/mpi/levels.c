/* Each rank expands its own states and sends every successor to its owner, with the moment of the
 * transition. The owner keeps the earliest moment of each new state, which decides its number. */
#include "modelcheck/mpi/levels.h"

enum { NOTE_SENT = 1 };

typedef struct Expansion {
    Levels *levels;
    size_t next; /* in `order` */
    uint32_t first_new;
    Moment now;
    State *first_target;
    bool branches;
    Moment branching;
    Moment return_to_initial; /* its `index` is SHARD_ABSENT until there is one */
} Expansion;

Levels *levels_new(Arena *arena, Cluster *cluster, Workbench *workbench, const SearchQuery *query)
{
    Levels *levels = ARENA_NEW(arena, Levels);
    *levels = (Levels){.arena = arena,
                       .mail = mail_new(arena, cluster),
                       .workbench = workbench,
                       .shard = shard_new(arena, sizeof(Numbered)),
                       .arrow = query->arrow,
                       .max_depth = query->arrow == ARROW_ONE_STEP ? 1 : query->max_depth,
                       .end = 1,
                       .initial = SHARD_ABSENT};
    Wire initial = workbench_encode(workbench, workbench->original->base.initial);
    if (shard_owner(initial, cluster->size) == cluster->rank) {
        VECTOR_PUSH(arena, &levels->order, shard_add(levels->shard, initial));
        cluster->states++;
        if (query->arrow == ARROW_ONE_STEP || query->arrow == ARROW_ONE_OR_MORE) {
            levels->initial = 0;
        }
    }
    return levels;
}

/* These arrows ask about a state's transitions, so even the deepest level is expanded. */
static bool tests_parents(const Levels *levels)
{
    return levels->arrow == ARROW_NORMAL_FORM || levels->arrow == ARROW_BRANCH;
}

bool levels_have_more(const Levels *levels)
{
    return levels->start < levels->end &&
           (levels->depth < levels->max_depth ||
            (levels->depth == levels->max_depth && tests_parents(levels)));
}

static void test(Levels *levels, State *state, Moment moment)
{
    System *system = levels->workbench->system;
    if (system->functions->evaluate(system, state, 0) == TRUTH_TRUE) {
        VECTOR_PUSH(levels->arena, &levels->finds, moment);
    }
}

static void load_and_test(Levels *levels, Moment moment)
{
    test(levels, workbench_load(levels->workbench, shard_state(levels->shard, moment.index)),
         moment);
}

static bool send_successor(void *data, const Transition *transition)
{
    Expansion *expansion = data;
    Levels *levels = expansion->levels;
    State *target = transition->target;
    /* A rank expands in the order of the numbers, so its first word of a state is its earliest. */
    if (state_replace_note(target, 0, NOTE_SENT)) {
        Wire bytes = workbench_encode(levels->workbench, target);
        Text *message = mail_to(levels->mail, shard_owner(bytes, levels->mail->cluster->size));
        wire_put_number(message, expansion->now.parent - levels->start);
        wire_put_number(message, expansion->now.transition);
        wire_put_block(message, bytes.next, wire_length(bytes));
    }
    if (expansion->now.transition == 0) {
        expansion->first_target = target;
    } else if (!expansion->branches && target != expansion->first_target) {
        expansion->branches = true;
        expansion->branching = expansion->now;
    }
    expansion->now.transition++;
    levels->workbench->meter->progress.transitions++;
    return levels->arrow != ARROW_NORMAL_FORM || levels->depth < levels->max_depth;
}

static bool expand_next(void *data)
{
    Expansion *expansion = data;
    Levels *levels = expansion->levels;
    if (expansion->next == levels->order.count) {
        return false;
    }
    uint32_t index = levels->order.items[expansion->next++];
    expansion->now = (Moment){.parent = levels_record(levels, index).number, .index = index};
    expansion->branches = false;
    State *state = workbench_load(levels->workbench, shard_state(levels->shard, index));
    System *system = levels->workbench->system;
    system->functions->successors(system, state, send_successor, expansion);
    if (levels->arrow == ARROW_NORMAL_FORM && expansion->now.transition == 0) {
        test(levels, state, expansion->now);
    } else if (levels->arrow == ARROW_BRANCH && expansion->branches) {
        test(levels, state, expansion->branching);
    }
    return true;
}

static void read_successor(void *data, size_t sender, Wire *wire)
{
    (void)sender;
    Expansion *expansion = data;
    Levels *levels = expansion->levels;
    Moment moment = {.parent = levels->start + wire_get_number(wire)};
    moment.transition = (uint32_t)wire_get_number(wire);
    moment.index = shard_add(levels->shard, wire_get_block(wire));
    Moment *earliest = NULL;
    if (moment.index == expansion->first_new + levels->arrivals.count) {
        VECTOR_PUSH(levels->arena, &levels->arrivals, moment);
    } else if (moment.index >= expansion->first_new) {
        earliest = &levels->arrivals.items[moment.index - expansion->first_new];
    } else if (moment.index == levels->initial) {
        earliest = &expansion->return_to_initial;
    }
    if (earliest != NULL && moment_is_before(moment, *earliest)) {
        *earliest = moment;
    }
}

void levels_expand(Levels *levels)
{
    Expansion expansion = {.levels = levels,
                           .next = levels->own_start,
                           .first_new = levels->shard->count,
                           .return_to_initial = {.parent = UINT64_MAX, .index = SHARD_ABSENT}};
    levels->arrivals.count = 0;
    levels->finds.count = 0;
    workbench_begin_counting(levels->workbench);
    mail_run(levels->mail, expand_next, read_successor, &expansion);
    uint64_t count =
        numbering_run(levels->mail, levels->shard, &levels->arrivals, levels->start, levels->end);

    levels->own_start = levels->order.count;
    for (size_t i = 0; i < levels->arrivals.count; i++) {
        VECTOR_PUSH(levels->arena, &levels->order, levels->arrivals.items[i].index);
        if (!tests_parents(levels)) {
            load_and_test(levels, levels->arrivals.items[i]);
        }
    }
    if (expansion.return_to_initial.index != SHARD_ABSENT) {
        levels->initial = SHARD_ABSENT;
        load_and_test(levels, expansion.return_to_initial);
        moments_sort(levels->finds.items, levels->finds.count, sizeof(Moment));
    }
    workbench_add_up(levels->workbench);
    levels->mail->cluster->states += levels->arrivals.count;
    levels->previous_start = levels->start;
    levels->start = levels->end;
    levels->end += count;
    levels->depth++;
}

uint32_t levels_index_of(const Levels *levels, uint64_t number)
{
    size_t low = 0;
    size_t high = levels->order.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        uint64_t found = levels_record(levels, levels->order.items[middle]).number;
        if (found == number) {
            return levels->order.items[middle];
        }
        if (found < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return SHARD_ABSENT;
}

size_t levels_arrivals_until(const Levels *levels, Moment moment)
{
    size_t low = 0;
    size_t high = levels->arrivals.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (moment_is_before(moment, levels->arrivals.items[middle])) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}
