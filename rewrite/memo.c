/* The memo table of an engine. */
#include "rewrite/memo.h"

#include "core/compare.h"
#include "rewrite/evaluator.h"
#include "rewrite/term_set.h"

struct MemoTable {
    TermSet subjects;
    TermVector *normal_forms;
};

Term memo_find(Engine *engine, Term subject)
{
    engine->depends_on_command = true;
    const MemoTable *table = engine->memo;
    if (table == NULL) {
        return TERM_NONE;
    }
    size_t number = term_set_find(&table->subjects, subject, term_hash(engine->context, subject));
    if (number == table->normal_forms->count) {
        return TERM_NONE;
    }
    engine->context->rewrites++;
    return table->normal_forms->items[number];
}

/* The table outlives stores of states and the arenas of commands, so it keeps its own copies. */
void memo_add(Engine *engine, Term subject, Term normal_form)
{
    Context *context = engine->context;
    MemoTable *table = engine->memo;
    if (table == NULL) {
        table = ARENA_NEW(engine->arena, MemoTable);
        term_set_init(&table->subjects, engine->arena);
        table->normal_forms = roots_vector(engine->arena);
        engine->memo = table;
    }
    uint64_t hash = term_hash(context, subject);
    size_t count = table->normal_forms->count;
    if (term_set_find(&table->subjects, subject, hash) == count) {
        normal_form = term_localize(context, normal_form);
        VECTOR_RESERVE(engine->arena, table->normal_forms, count + 1);
        term_set_add(&table->subjects, term_localize(context, subject), hash);
        table->normal_forms->items[table->normal_forms->count++] = normal_form;
    }
}

void memo_clear(MemoTable *table)
{
    if (table != NULL) {
        term_set_clear(&table->subjects);
        table->normal_forms->count = 0;
    }
}
