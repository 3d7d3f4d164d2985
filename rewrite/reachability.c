/* Which operators an evaluation can come to call. */
#include "rewrite/program.h"

#include "core/collection.h"

typedef struct Walk {
    const Program *program;
    Arena *arena;
    bool *seen; /* by symbol id */
    VECTOR(const Operator *) reached;
} Walk;

static void visit_term(Walk *walk, Term term)
{
    if (term == TERM_NONE) {
        return;
    }
    context_check_stack(walk->arena->context);
    const Operator *op = program_operator_of(walk->program, term);
    if (!walk->seen[op->symbol->id]) {
        walk->seen[op->symbol->id] = true;
        VECTOR_PUSH(walk->arena, &walk->reached, op);
    }
    Cursor cursor = cursor_at(term, 0);
    for (Term argument = cursor_next(&cursor); argument; argument = cursor_next(&cursor)) {
        visit_term(walk, argument);
    }
}

static void visit_statements(Walk *walk, const StatementVector *statements)
{
    for (size_t i = 0; i < statements->count; i++) {
        const Statement *statement = statements->items[i];
        visit_term(walk, statement->right);
        for (size_t j = 0; j < statement->condition.count; j++) {
            visit_term(walk, statement->condition.items[j].left);
            visit_term(walk, statement->condition.items[j].right);
        }
    }
}

bool program_reaches_builtin(const Program *program, Context *context, Term term, unsigned flags)
{
    Walk walk = {.program = program, .arena = scratch_open(context)};
    walk.seen = ARENA_ARRAY(walk.arena, bool, program->signature->symbols.count);
    visit_term(&walk, term);
    visit_statements(&walk, &program->specification->rules);
    visit_statements(&walk, &program->specification->memberships);
    bool found = false;
    for (size_t i = 0; !found && i < walk.reached.count; i++) {
        const Operator *op = walk.reached.items[i];
        found = op->builtin_class != NULL && (op->builtin_class->flags & flags) != 0;
        visit_statements(&walk, &op->equations);
    }
    scratch_close(walk.arena);
    return found;
}
