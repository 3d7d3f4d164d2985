/* Reduced terms as bytes. Equal terms have equal bytes on every rank, so the bytes are also what
 * is hashed and what is kept. Nothing here collects. */
#ifndef MODELCHECK_MPI_CODEC_H
#define MODELCHECK_MPI_CODEC_H

#include "core/term.h"
#include "modelcheck/mpi/wire.h"

typedef struct Codec {
    Context *context;
    const Signature *signature;
    uint32_t *codes;        /* by symbol id */
    const Symbol **symbols; /* by code */
} Codec;

Codec codec_new(Arena *arena, const Signature *signature);

/* Appends the term. */
void codec_encode(const Codec *codec, Term term, Text *text);

/* The term, on the heap and marked as reduced. */
Term codec_decode(const Codec *codec, Wire wire);

#endif
