/* One rank's share of the states: a set of byte strings, numbered from 0 as they come, each with a
 * small record for the algorithm's own use. */
#ifndef MODELCHECK_MPI_SHARD_H
#define MODELCHECK_MPI_SHARD_H

#include "modelcheck/mpi/wire.h"

#define SHARD_ABSENT UINT32_MAX

typedef struct Shard {
    Arena *arena;
    size_t entry_size;
    uint32_t count;
    VECTOR(char *) pages; /* of entries: a pointer to the bytes, and then the record */
    uint8_t *room;        /* for more bytes */
    size_t room_left;
    uint32_t *slots; /* an entry's number plus 1, or 0 */
    size_t capacity;
} Shard;

/* It lives until `arena` is freed. Records start as zeros and never move. */
Shard *shard_new(Arena *arena, size_t record_size);

/* The rank that a state belongs to. It depends on the bytes alone. */
size_t shard_owner(Wire state, size_t rank_count);

uint32_t shard_find(const Shard *shard, Wire state);

/* The state's number, which is the former `count` if it is new. */
uint32_t shard_add(Shard *shard, Wire state);

Wire shard_state(const Shard *shard, uint32_t index);
void *shard_record(const Shard *shard, uint32_t index);

#endif
