/* RANDOM: number n of the Mersenne Twister's sequence (Matsumoto and Nishimura, 1998).
 *
 * The generator makes 624 numbers at a time from the 624 before. Checkpoints along the way let
 * a program ask for numbers in any order without starting from the seed each time. */
#include "rewrite/builtin/primitive.h"
#include "rewrite/engine.h"

#include <pthread.h>

enum { BLOCK_SIZE = 624, BLOCK_OFFSET = 397, CHECKPOINT_COUNT = 64 };

/* The state that yields the numbers from `number` * BLOCK_SIZE on. */
typedef struct Block {
    uint64_t number;
    uint32_t words[BLOCK_SIZE];
} Block;

typedef struct Generator {
    ValueHooks hooks;
    pthread_mutex_t lock; /* worker threads share the blocks */
    Block current;
    /* Checkpoint i is block i * `spacing`; the spacing doubles when they run out. */
    Block checkpoints[CHECKPOINT_COUNT];
    size_t checkpoint_count;
    uint64_t spacing;
} Generator;

static void twist(uint32_t *words)
{
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        uint32_t mixed = (words[i] & 0x80000000U) | (words[(i + 1) % BLOCK_SIZE] & 0x7FFFFFFFU);
        words[i] = words[(i + BLOCK_OFFSET) % BLOCK_SIZE] ^ (mixed >> 1) ^
                   ((mixed & 1) != 0 ? 0x9908B0DFU : 0);
    }
}

static uint32_t temper(uint32_t word)
{
    word ^= word >> 11;
    word ^= (word << 7) & 0x9D2C5680U;
    word ^= (word << 15) & 0xEFC60000U;
    return word ^ (word >> 18);
}

static void start(Generator *generator, uint32_t seed)
{
    uint32_t *words = generator->current.words;
    words[0] = seed;
    for (uint32_t i = 1; i < BLOCK_SIZE; i++) {
        words[i] = 1812433253U * (words[i - 1] ^ (words[i - 1] >> 30)) + i;
    }
    twist(words);
    generator->checkpoints[0] = generator->current;
    generator->checkpoint_count = 1;
    generator->spacing = 1;
}

static void advance(Generator *generator)
{
    Block *current = &generator->current;
    twist(current->words);
    if (++current->number != generator->checkpoint_count * generator->spacing) {
        return;
    }
    if (generator->checkpoint_count == CHECKPOINT_COUNT) {
        generator->checkpoint_count /= 2;
        generator->spacing *= 2;
        for (size_t i = 1; i < generator->checkpoint_count; i++) {
            generator->checkpoints[i] = generator->checkpoints[2 * i];
        }
    }
    generator->checkpoints[generator->checkpoint_count++] = *current;
}

static void unlock(void *generator)
{
    pthread_mutex_unlock(&((Generator *)generator)->lock);
}

static uint32_t generate(Context *context, Generator *generator, uint64_t index)
{
    Cleanup cleanup;
    pthread_mutex_lock(&generator->lock);
    context_push_cleanup(context, &cleanup, unlock, generator);
    Block *current = &generator->current;
    uint64_t wanted = index / BLOCK_SIZE;
    uint64_t nearest = wanted / generator->spacing;
    nearest = nearest < generator->checkpoint_count ? nearest : generator->checkpoint_count - 1;
    if (current->number > wanted || current->number < generator->checkpoints[nearest].number) {
        *current = generator->checkpoints[nearest];
    }
    while (current->number < wanted) {
        context_poll(context);
        advance(generator);
    }
    uint32_t number = temper(current->words[index % BLOCK_SIZE]);
    context_pop_cleanup(context);
    unlock(generator);
    return number;
}

static Term random_number(Engine *engine, const Symbol *symbol, Term subject, void *data)
{
    Generator *generator = data;
    Context *context = engine_context(engine);
    uint64_t index = 0;
    if (!value_to_natural(&generator->hooks, term_argument(subject, 0), &index)) {
        return TERM_NONE;
    }
    if (index >> 40 != 0) {
        context_fail(context, FAILURE_ERROR,
                     "the argument of '%s' is too large: it counts along the sequence, and must "
                     "be below 2^40",
                     symbol->name->text);
    }
    return value_make_int64(context, &generator->hooks, generate(context, generator, index));
}

Builtin random_bind(Arena *arena, const Symbol *symbol, void *seed)
{
    ValueHooks hooks = value_hooks_of(symbol);
    if (symbol->arity != 1 || hooks.successor == NULL || hooks.successor->range != symbol->range) {
        return (Builtin){0};
    }
    Generator *generator = ARENA_NEW(arena, Generator);
    generator->hooks = hooks;
    generator->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    start(generator, (uint32_t)(uintptr_t)seed);
    return (Builtin){random_number, generator};
}
