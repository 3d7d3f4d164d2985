/* What is distributed and what is not, and the course of a distributed check. */
#include "modelcheck/mpi/distributed.h"

#include "core/compare.h"
#include "modelcheck/mpi/explorer.h"
#include "modelcheck/mpi/witness.h"

/* A cycle is looked for each time the graph has grown by this factor, so that a counterexample near
 * the start is found early, even in an infinite system, at a small cost to other checks. */
enum { FIRST_QUOTA = 256, QUOTA_GROWTH = 4 };

/* An exploration inside a distributed one belongs to the rank that needs it. */
static bool accepts(const Cluster *cluster, const TermSystem *system)
{
    const char *reason = system->base.has_actions ? "a check with fairness"
                         : engine_runtime(system->engine)->observer != NULL
                             ? "an exploration that is traced or profiled, or that prints"
                             : NULL;
    if (reason != NULL && !cluster->is_working) {
        report_warning(system->base.context, (Span){0},
                       "%s is not distributed, so each rank does all of it by itself", reason);
    }
    return reason == NULL && !cluster->is_working;
}

static Explorer *search(void *data, Arena *arena, TermSystem *system, const SearchQuery *query,
                        Meter *meter)
{
    return accepts(data, system) ? explorer_new(arena, data, system, query, meter) : NULL;
}

typedef struct Check {
    Arena *arena; /* of the verdict */
    Mesh *mesh;
    Verdict *verdict;
} Check;

static bool stop_at_once(void *data, const Transition *transition)
{
    (void)data, (void)transition;
    return false;
}

/* The automaton asks for a proposition only where it matters, so before one is called undecided it
 * is tried on all the states. */
static void find_vacuity(Check *check)
{
    Mesh *mesh = check->mesh;
    Workbench *workbench = mesh->workbench;
    System *original = &workbench->original->base;
    original->functions->mute(original, true);
    check->verdict->starts_in_deadlock =
        original->functions->successors(original, original->initial, stop_at_once, NULL);
    for (uint32_t i = 0; i < original->proposition_count; i++) {
        bool is_decided = cluster_sum(mesh->decided[i]) > 0;
        for (uint32_t index = 0; !is_decided && index < mesh->shard->count; index++) {
            State *state = workbench_load(workbench, shard_state(mesh->shard, index));
            is_decided =
                original->functions->evaluate(workbench->system, state, i) != TRUTH_UNDECIDED;
        }
        if (cluster_sum(is_decided) == 0) {
            VECTOR_PUSH(check->arena, &check->verdict->undecided, i);
        }
    }
    original->functions->mute(original, false);
}

static void run_check(Context *context, void *data)
{
    Check *check = data;
    Verdict *verdict = check->verdict;
    *verdict = (Verdict){.holds = true};
    bool has_more = true;
    for (size_t quota = FIRST_QUOTA; has_more && verdict->holds; quota *= QUOTA_GROWTH) {
        has_more = mesh_grow(check->mesh, quota);
        Arena *scratch = scratch_open(context);
        Hull *hull = owcty_run(scratch, check->mesh);
        if (hull != NULL) {
            *verdict = (Verdict){.lasso = witness_find(check->arena, hull)};
        }
        scratch_close(scratch);
    }
    if (verdict->holds) {
        find_vacuity(check);
    }
    workbench_clear(check->mesh->workbench);
}

static uint64_t hash_formula(const TermSystem *system, const Automaton *automaton)
{
    uint64_t hash = 1;
    for (size_t i = 0; i < system->propositions.count; i++) {
        hash = hash_combine(hash, term_hash(system->base.context, system->propositions.items[i]));
    }
    for (Formula i = 0; i < automaton->formulas->nodes.count; i++) {
        FormulaNode node = formula_node(automaton->formulas, i);
        hash = hash_combine(hash_combine(hash, node.connective),
                            (uint64_t)node.left << 32 | node.right);
    }
    return hash;
}

static bool check(void *data, Arena *arena, TermSystem *system, Automaton *automaton, Meter *meter,
                  Verdict *verdict)
{
    Cluster *cluster = data;
    if (!accepts(cluster, system)) {
        return false;
    }
    Arena *scratch = scratch_open(arena->context);
    Workbench *workbench = workbench_new(scratch, system, meter);
    Check task = {arena, mesh_new(scratch, cluster, workbench, automaton), verdict};
    uint64_t topic = hash_combine(workbench_topic(workbench), hash_formula(system, automaton));
    cluster_work(cluster, arena->context, topic, run_check, &task);
    scratch_close(scratch);
    return true;
}

Backend distributed_backend(Cluster *cluster)
{
    return (Backend){.search = search, .check = check, .data = cluster};
}
