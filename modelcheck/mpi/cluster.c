/* The collective operations, on MPI_COMM_WORLD.
 *
 * MPI's own errors are fatal by default, and the launcher ends the job when a rank dies. No call
 * here therefore returns with only some ranks' answers. */
#include "modelcheck/mpi/cluster.h"

#include "core/table.h"

#include <limits.h>
#include <mpi.h>

Cluster cluster_join(GiveUp give_up, void *data)
{
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return (Cluster){.rank = (size_t)rank, .size = (size_t)size, .give_up = give_up, .data = data};
}

void cluster_meet(Cluster *cluster, uint64_t topic)
{
    uint64_t own = hash_combine(hash_combine(1, ++cluster->meetings), topic);
    uint64_t extremes[2] = {own, ~own};
    MPI_Allreduce(MPI_IN_PLACE, extremes, 2, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
    if (extremes[0] != ~extremes[1]) {
        cluster->give_up(cluster->data, "the ranks are no longer running the same commands; check "
                                        "that every machine sees the same files");
    }
}

void cluster_work(Cluster *cluster, Context *context, uint64_t topic, Task task, void *data)
{
    cluster_meet(cluster, topic);
    bool was_working = cluster->is_working;
    cluster->is_working = true;
    if (context_try(context, task, data) != FAILURE_NONE) {
        cluster->give_up(cluster->data, context->failure_message);
    }
    cluster->is_working = was_working;
}

uint64_t cluster_sum(uint64_t value)
{
    cluster_sum_each(&value, 1);
    return value;
}

uint64_t cluster_min(uint64_t value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
    return value;
}

void cluster_sum_each(uint64_t *values, size_t count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
}

uint64_t cluster_sum_below(const Cluster *cluster, uint64_t value)
{
    uint64_t sum = 0;
    MPI_Exscan(&value, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return cluster->rank == 0 ? 0 : sum;
}

static int message_length(Context *context, size_t length)
{
    if (length > INT_MAX) {
        context_fail(context, FAILURE_ERROR, "a state is too large to send to another rank");
    }
    return (int)length;
}

/* Gives the text that length, with any contents. */
static void resize(Text *text, size_t length)
{
    if (length >= text->capacity) {
        text->bytes = arena_grow(text->arena, text->bytes, &text->capacity, length + 1, 1);
    }
    text->length = length;
}

void cluster_broadcast_bytes(size_t root, void *bytes, size_t length)
{
    MPI_Bcast(bytes, (int)length, MPI_BYTE, (int)root, MPI_COMM_WORLD);
}

void cluster_broadcast(const Cluster *cluster, size_t root, Text *text)
{
    int length = cluster->rank == root ? message_length(text->arena->context, text->length) : 0;
    cluster_broadcast_bytes(root, &length, sizeof length);
    resize(text, (size_t)length);
    cluster_broadcast_bytes(root, text->bytes, text->length);
}

void cluster_gather(const Cluster *cluster, const Text *own, Text *all)
{
    Context *context = all->arena->context;
    Arena *scratch = scratch_open(context);
    int *lengths = ARENA_ARRAY(scratch, int, cluster->size);
    int *offsets = ARENA_ARRAY(scratch, int, cluster->size);
    int length = message_length(context, own->length);
    MPI_Allgather(&length, 1, MPI_INT, lengths, 1, MPI_INT, MPI_COMM_WORLD);
    size_t total = 0;
    for (size_t rank = 0; rank < cluster->size; rank++) {
        offsets[rank] = (int)total;
        total += (size_t)lengths[rank];
    }
    resize(all, (size_t)message_length(context, total));
    if (total > 0) {
        MPI_Allgatherv(wire_of(own).next, length, MPI_BYTE, all->bytes, lengths, offsets, MPI_BYTE,
                       MPI_COMM_WORLD);
    }
    scratch_close(scratch);
}

/* What one rank tells another before a round. */
typedef struct Notice {
    int length;
    int is_active;
} Notice;

bool cluster_exchange(Cluster *cluster, Text *outboxes, Text *inboxes, bool has_more)
{
    Arena *scratch = scratch_open(outboxes->arena->context);
    size_t size = cluster->size;
    Notice *told = ARENA_ARRAY(scratch, Notice, size);
    Notice *heard = ARENA_ARRAY(scratch, Notice, size);
    MPI_Request *requests = ARENA_ARRAY(scratch, MPI_Request, 2 * size);
    bool is_active = has_more;
    for (size_t rank = 0; rank < size; rank++) {
        is_active = is_active || outboxes[rank].length > 0;
    }
    for (size_t rank = 0; rank < size; rank++) {
        told[rank] = (Notice){message_length(scratch->context, outboxes[rank].length), is_active};
    }
    MPI_Alltoall(told, 2, MPI_INT, heard, 2, MPI_INT, MPI_COMM_WORLD);

    int count = 0;
    for (size_t rank = 0; rank < size; rank++) {
        is_active = is_active || heard[rank].is_active != 0;
        resize(&inboxes[rank], (size_t)heard[rank].length);
        if (heard[rank].length > 0) {
            MPI_Irecv(inboxes[rank].bytes, heard[rank].length, MPI_BYTE, (int)rank, 0,
                      MPI_COMM_WORLD, &requests[count++]);
        }
        if (told[rank].length > 0) {
            MPI_Isend(outboxes[rank].bytes, told[rank].length, MPI_BYTE, (int)rank, 0,
                      MPI_COMM_WORLD, &requests[count++]);
        }
        cluster->bytes_sent += rank != cluster->rank ? sizeof(Notice) + outboxes[rank].length : 0;
        outboxes[rank].length = 0;
    }
    MPI_Waitall(count, requests, MPI_STATUSES_IGNORE);
    cluster->rounds++;
    scratch_close(scratch);
    return is_active;
}
