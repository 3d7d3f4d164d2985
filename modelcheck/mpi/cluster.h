/* The processes of an MPI job, and what they do together.
 *
 * Every rank runs the same commands, so all reach each search at the same point. The functions
 * here are collective: every rank calls them, in the same order. The rest of this folder uses MPI
 * only through them. */
#ifndef MODELCHECK_MPI_CLUSTER_H
#define MODELCHECK_MPI_CLUSTER_H

#include "modelcheck/mpi/wire.h"

/* Ends the whole job with an error, and does not return. The other ranks are waiting for this one,
 * so a failure cannot simply end the command. */
typedef void (*GiveUp)(void *data, const char *reason);

typedef struct Cluster {
    size_t rank;
    size_t size;
    GiveUp give_up;
    void *data;

    bool is_working; /* in `cluster_work`, where the ranks do different things */
    uint64_t meetings;

    /* Totals of this rank. */
    uint64_t states;
    uint64_t bytes_sent;
    uint64_t rounds;
} Cluster;

/* MPI must have been initialised. */
Cluster cluster_join(GiveUp give_up, void *data);

/* Gives up unless every rank has come with the same topic. They might not have: a file can differ
 * between machines, or a time limit strike only one. */
void cluster_meet(Cluster *cluster, uint64_t topic);

/* Meets, runs the task, and gives up if it fails. So the task needs no clean-ups. */
void cluster_work(Cluster *cluster, Context *context, uint64_t topic, Task task, void *data);

uint64_t cluster_sum(uint64_t value);
uint64_t cluster_min(uint64_t value);

/* Replaces each value by its sum over the ranks. */
void cluster_sum_each(uint64_t *values, size_t count);

/* The sum over the ranks below this one. */
uint64_t cluster_sum_below(const Cluster *cluster, uint64_t value);

/* Replaces the text by that of rank `root`. */
void cluster_broadcast(const Cluster *cluster, size_t root, Text *text);

/* The same for a buffer that has room on every rank. */
void cluster_broadcast_bytes(size_t root, void *bytes, size_t length);

/* Replaces `all` by the texts of all the ranks, one after another. */
void cluster_gather(const Cluster *cluster, const Text *own, Text *all);

/* Sends `outboxes[r]` to rank r and empties it, and replaces `inboxes[r]` by what r sent. Returns
 * false if no rank sent anything or had more to do, which all ranks learn in the same call. */
bool cluster_exchange(Cluster *cluster, Text *outboxes, Text *inboxes, bool has_more);

#endif
