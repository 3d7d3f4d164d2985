/* Which operators an evaluation can come to call, and which can have a redex below them. */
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

static bool is_always_rewritten(const Operator *op)
{
    return op->control == CONTROL_EQUALITY || name_is(op->symbol->special, "SortTestSymbol");
}

/* Every kind has comparisons, which would put every kind below Bool. But they are in a reduced
 * term only inside a lazy argument; a conditional that is stuck reduces its branches. */
void program_find_holders_of_rules(Program *program)
{
    const Signature *signature = program->signature;
    program->may_hold_rules = ARENA_ARRAY(program->arena, bool, signature->symbols.count);
    bool *kind_has_rules = ARENA_ARRAY(program->arena, bool, signature->kinds.count);
    bool has_lazy_arguments = false;
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Operator *op = &program->operators[i];
        has_lazy_arguments |=
            op->strategy.count > 0 && op->control != CONTROL_BRANCH && !is_always_rewritten(op);
    }
    for (bool changed = program->specification->rules.count > 0; changed;) {
        changed = false;
        for (size_t i = 0; i < signature->symbols.count; i++) {
            const Symbol *symbol = signature->symbols.items[i];
            for (size_t j = 0; j < symbol->arity; j++) {
                program->may_hold_rules[i] |=
                    kind_has_rules[symbol->domain[j]->id] && !symbol_is_frozen(symbol, j);
            }
            if ((program->has_rules[i] || program->may_hold_rules[i]) &&
                !kind_has_rules[symbol->range->id] &&
                (has_lazy_arguments || !is_always_rewritten(&program->operators[i]))) {
                changed = kind_has_rules[symbol->range->id] = true;
            }
        }
    }
}
