/* The short-lived copy of a system. */
#include "modelcheck/mpi/workbench.h"

#include "core/compare.h"
#include "core/heap.h"

/* A store takes up to some ten times the bytes of its states. A longer life saves sending states
 * twice, and lets the engine remember more calls. */
enum { WEIGHT_LIMIT = 1 << 20 };

Workbench *workbench_new(Arena *arena, TermSystem *original, Meter *meter)
{
    Workbench *workbench = ARENA_NEW(arena, Workbench);
    *workbench = (Workbench){.original = original,
                             .meter = meter,
                             .codec = codec_new(arena, engine_signature(original->engine)),
                             .bytes = {.arena = arena}};
    return workbench;
}

void workbench_clear(Workbench *workbench)
{
    arena_free(workbench->arena);
    workbench->arena = NULL;
    workbench->system = NULL;
    workbench->weight = 0;
}

State *workbench_load(Workbench *workbench, Wire state)
{
    if (workbench->arena == NULL || workbench->weight > WEIGHT_LIMIT) {
        workbench_clear(workbench);
        workbench->arena = arena_new(workbench->codec.context);
        TermSystem *copy = term_system_copy(workbench->arena, workbench->original);
        if (copy->goal != NULL) {
            /* A solver of its own, so that no root outlives the store. */
            term_system_set_goal(copy, workbench->arena, copy->goal);
        }
        workbench->system = &copy->base;
    }
    meter_advance(workbench->meter);
    heap_safe_point(workbench->codec.context);
    workbench->weight += wire_length(state);
    return term_system_state((TermSystem *)workbench->system,
                             codec_decode(&workbench->codec, state));
}

Wire workbench_encode(Workbench *workbench, const State *state)
{
    workbench->bytes.length = 0;
    codec_encode(&workbench->codec, state_term(state), &workbench->bytes);
    workbench->weight += workbench->bytes.length;
    return wire_of(&workbench->bytes);
}

static uint64_t hash_sides(Context *context, uint64_t hash, Term left, Term right)
{
    hash = hash_combine(hash, term_hash(context, left));
    return right != TERM_NONE ? hash_combine(hash, term_hash(context, right)) : hash;
}

static uint64_t hash_statement(Context *context, const Statement *statement)
{
    uint64_t hash = hash_sides(context, statement->flags, statement->left, statement->right);
    for (size_t i = 0; i < statement->condition.count; i++) {
        const Fragment *fragment = &statement->condition.items[i];
        hash = hash_sides(context, hash, fragment->left, fragment->right);
    }
    return hash;
}

uint64_t workbench_topic(Workbench *workbench)
{
    Context *context = workbench->codec.context;
    const Specification *specification = engine_specification(workbench->original->engine);
    const StatementVector *all[] = {&specification->memberships, &specification->equations,
                                    &specification->rules};
    Wire initial = workbench_encode(workbench, workbench->original->base.initial);
    uint64_t topic = hash_combine(hash_bytes(initial.next, wire_length(initial)),
                                  specification->signature->symbols.count);
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        for (size_t j = 0; j < all[i]->count; j++) {
            topic = hash_combine(topic, hash_statement(context, all[i]->items[j]));
        }
    }
    return topic;
}

void workbench_begin_counting(Workbench *workbench)
{
    workbench->rewrites = workbench->codec.context->rewrites;
    workbench->transitions = workbench->meter->progress.transitions;
}

void workbench_add_up(Workbench *workbench)
{
    Context *context = workbench->codec.context;
    Progress *progress = &workbench->meter->progress;
    uint64_t counts[] = {context->rewrites - workbench->rewrites,
                         progress->transitions - workbench->transitions};
    cluster_sum_each(counts, 2);
    context->rewrites = workbench->rewrites + counts[0];
    progress->transitions = workbench->transitions + counts[1];
}
