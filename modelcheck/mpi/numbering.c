/* The parents are split into one range for each rank. Every moment is sent to the rank of its
 * range, which sorts what it gets, learns how many the lower ranks got, and sends back numbers.
 * Both journeys keep the order of the moments, so neither needs to name a state. */
#include "modelcheck/mpi/numbering.h"

#include <stdlib.h>

typedef struct Numbering {
    Mail *mail;
    Shard *shard;
    Arena *arena;
    const MomentVector *arrivals;
    uint64_t level_start;
    uint64_t range;      /* parents for each rank */
    size_t sent;         /* of the arrivals, and later of the claims */
    size_t *next_answer; /* by rank: the arrival that its next answer is for */

    MomentVector claims; /* what this rank is to number, with the sender as `index` */
    uint64_t first_number;
} Numbering;

static int compare_moments(const void *left, const void *right)
{
    const Moment *one = left;
    const Moment *other = right;
    return (int)moment_is_before(*other, *one) - (int)moment_is_before(*one, *other);
}

void moments_sort(void *items, size_t count, size_t size)
{
    if (count > 1) {
        qsort(items, count, size, compare_moments);
    }
}

static bool send_claim(void *data)
{
    Numbering *numbering = data;
    if (numbering->sent == numbering->arrivals->count) {
        return false;
    }
    Moment moment = numbering->arrivals->items[numbering->sent];
    uint64_t offset = moment.parent - numbering->level_start;
    size_t rank = offset / numbering->range;
    if (numbering->next_answer[rank] == SIZE_MAX) {
        numbering->next_answer[rank] = numbering->sent;
    }
    numbering->sent++;
    Text *message = mail_to(numbering->mail, rank);
    wire_put_number(message, offset % numbering->range);
    wire_put_number(message, moment.transition);
    return true;
}

static void read_claim(void *data, size_t sender, Wire *wire)
{
    Numbering *numbering = data;
    Moment claim = {.parent = wire_get_number(wire), .index = (uint32_t)sender};
    claim.transition = (uint32_t)wire_get_number(wire);
    VECTOR_PUSH(numbering->arena, &numbering->claims, claim);
}

static bool send_answer(void *data)
{
    Numbering *numbering = data;
    if (numbering->sent == numbering->claims.count) {
        return false;
    }
    size_t sender = numbering->claims.items[numbering->sent].index;
    wire_put_number(mail_to(numbering->mail, sender), numbering->first_number + numbering->sent++);
    return true;
}

static void read_answer(void *data, size_t sender, Wire *wire)
{
    Numbering *numbering = data;
    Moment moment = numbering->arrivals->items[numbering->next_answer[sender]++];
    *(Numbered *)shard_record(numbering->shard, moment.index) =
        (Numbered){wire_get_number(wire), moment.parent};
}

uint64_t numbering_run(Mail *mail, Shard *shard, MomentVector *arrivals, uint64_t level_start,
                       uint64_t level_end)
{
    const Cluster *cluster = mail->cluster;
    Numbering numbering = {.mail = mail,
                           .shard = shard,
                           .arena = arena_new(shard->arena->context),
                           .arrivals = arrivals,
                           .level_start = level_start,
                           .range = (level_end - level_start) / cluster->size + 1};
    numbering.next_answer = ARENA_ARRAY(numbering.arena, size_t, cluster->size);
    for (size_t rank = 0; rank < cluster->size; rank++) {
        numbering.next_answer[rank] = SIZE_MAX;
    }
    moments_sort(arrivals->items, arrivals->count, sizeof(Moment));
    mail_run(mail, send_claim, read_claim, &numbering);

    moments_sort(numbering.claims.items, numbering.claims.count, sizeof(Moment));
    numbering.first_number = level_end + cluster_sum_below(cluster, numbering.claims.count);
    numbering.sent = 0;
    mail_run(mail, send_answer, read_answer, &numbering);
    arena_free(numbering.arena);
    return cluster_sum(arrivals->count);
}
