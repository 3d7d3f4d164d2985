/* Arranging a specification by operator. */
#include "rewrite/program.h"

#include "core/collection.h"
#include "core/literal.h"
#include "rewrite/match/match.h"

#include <stdio.h>

static StatementVector *statements_of(Operator *op, StatementType type)
{
    return type == STATEMENT_EQUATION ? &op->equations
           : type == STATEMENT_RULE   ? &op->rules
                                      : &op->memberships;
}

/* Memberships are tried from the lowest sort up. */
static void file_statement(Program *program, Operator *op, Statement *statement)
{
    StatementVector *statements = statements_of(op, statement->type);
    VECTOR_PUSH(program->arena, statements, statement);
    for (size_t i = statements->count - 1;
         statement->type == STATEMENT_MEMBERSHIP && i > 0 &&
         statements->items[i - 1]->sort->index < statement->sort->index;
         i--) {
        statements->items[i] = statements->items[i - 1];
        statements->items[i - 1] = statement;
    }
}

static void index_statement(Program *program, Statement *statement)
{
    Context *context = program->arena->context;
    const Signature *signature = program->signature;
    Operator *top = program_operator_of(program, statement->left);
    if (!pattern_may_collapse(context, signature, statement->left)) {
        file_statement(program, top, statement);
        return;
    }
    for (size_t i = 0; i < signature->symbols.count; i++) {
        Operator *op = &program->operators[i];
        if (op->symbol->range == top->symbol->range &&
            (op == top ||
             pattern_may_match_symbol(context, signature, statement->left, op->symbol))) {
            file_statement(program, op, statement);
        }
    }
}

static void index_statements(Program *program, const StatementVector *statements, unsigned owise)
{
    for (size_t i = 0; i < statements->count; i++) {
        Statement *statement = statements->items[i];
        bool is_last =
            statement->type == STATEMENT_EQUATION && (statement->flags & STATEMENT_OWISE);
        if (statement_is_executable(statement) && is_last == (owise != 0)) {
            index_statement(program, statement);
        }
    }
}

/* Keeps the declared strategy only if it differs in effect from the usual one. */
static void set_strategy(Program *program, Operator *op)
{
    const IntVector *declared = &op->symbol->attributes->strategy;
    if (op->control == CONTROL_BRANCH) {
        VECTOR_PUSH(program->arena, &op->strategy, 1);
    } else if (declared->count == 0) {
        return;
    }
    for (size_t i = 0; op->control != CONTROL_BRANCH && i < declared->count; i++) {
        int step = declared->items[i];
        bool repeats = op->strategy.count > 0 && op->strategy.items[op->strategy.count - 1] == step;
        if (!repeats && step >= 0 && (size_t)step <= op->symbol->arity) {
            VECTOR_PUSH(program->arena, &op->strategy, step);
        }
    }
    if (op->strategy.count == 0 || op->strategy.items[op->strategy.count - 1] != 0) {
        VECTOR_PUSH(program->arena, &op->strategy, 0);
    }
    for (size_t i = 0; i < op->symbol->arity; i++) {
        if (!operator_is_eager(op, i)) {
            return;
        }
    }
    op->strategy.count = 0;
}

static void set_control(Program *program, Operator *op)
{
    const Symbol *symbol = op->symbol;
    if ((symbol->flags & OPERATOR_AXIOMS) != 0) {
        return;
    }
    if (name_is(symbol->special, "EqualitySymbol") && symbol->arity == 2) {
        op->outcomes[false] = symbol_term_hook(symbol, "notEqualTerm");
        op->outcomes[true] = symbol_term_hook(symbol, "equalTerm");
        op->control = op->outcomes[false] && op->outcomes[true] ? CONTROL_EQUALITY : CONTROL_NONE;
    } else if (name_is(symbol->special, "BranchSymbol") && symbol->arity >= 2) {
        for (size_t i = 1; i < symbol->arity; i++) {
            char number[24];
            snprintf(number, sizeof number, "%zu", i);
            Term test = symbol_term_hook(symbol, number);
            if (test == TERM_NONE) {
                return;
            }
            VECTOR_PUSH(program->arena, &op->tests, test);
        }
        op->control = CONTROL_BRANCH;
    }
}

static void describe_operator(Program *program, Operator *op)
{
    const Signature *signature = program->signature;
    const Symbol *symbol = op->symbol;
    if (symbol->special != NULL) {
        set_control(program, op);
        op->builtin_class = op->control ? NULL : runtime_builtin_class(program->runtime, symbol);
    }
    set_strategy(program, op);
    op->takes_subject = (symbol->flags & OPERATOR_AXIOMS) != 0 || symbol->leaf != LEAF_NONE ||
                        symbol == signature->zero || symbol == signature->minus;
    op->inert = op->equations.count == 0 && op->memberships.count == 0 && op->strategy.count == 0 &&
                op->control == CONTROL_NONE && op->builtin_class == NULL;
    if (op->inert && symbol->constant != TERM_NONE) {
        term_node(symbol->constant)->flags |= NODE_REDUCED;
    }
}

/* Whether the pattern, which `symbol` is the top of or may collapse to, can match an integer. */
static bool may_match_integer(Program *program, Term pattern, const Symbol *symbol)
{
    const Signature *signature = program->signature;
    const Symbol *top = term_symbol(signature, pattern);
    if (term_arity(pattern) == 1 && (top == signature->minus || top == signature->successor)) {
        Term argument = term_argument(pattern, 0);
        return may_match_integer(program, argument, signature->successor) ||
               (top == signature->successor &&
                may_match_integer(program, argument, signature->zero));
    }
    return pattern_may_match_symbol(program->arena->context, signature, pattern, symbol);
}

static bool integers_have_statements(Program *program)
{
    const Signature *signature = program->signature;
    const Symbol *constructors[] = {signature->zero, signature->successor, signature->minus};
    for (size_t i = 0; i < 3 && constructors[i] != NULL; i++) {
        const Operator *op = &program->operators[constructors[i]->id];
        const StatementVector *lists[] = {&op->equations, &op->memberships};
        for (size_t j = 0; j < 2; j++) {
            for (size_t k = 0; k < lists[j]->count; k++) {
                if (may_match_integer(program, lists[j]->items[k]->left, op->symbol)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static void note_rules(Program *program, Arena *arena)
{
    const Signature *signature = program->signature;
    program->has_rules = ARENA_ARRAY(arena, bool, signature->symbols.count);
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        program->has_rules[i] = program->operators[i].rules.count > 0;
        program->integers_have_rules |=
            program->has_rules[i] && (symbol == signature->zero || symbol == signature->successor ||
                                      symbol == signature->minus);
    }
}

/* An identity that matching conjures up is taken as reduced, whatever statements there are about
 * it. Maude does the same, and programs depend on it. */
static void reduce_identities(Program *program)
{
    const Signature *signature = program->signature;
    for (size_t i = 0; i < signature->symbols.count; i++) {
        Symbol *symbol = signature->symbols.items[i];
        if (symbol->identity != TERM_NONE && !term_is_reduced(symbol->identity)) {
            const Node *node = term_node(symbol->identity);
            Node *copy = arena_copy(signature->arena, node, node_bytes(node));
            copy->flags = (copy->flags & ~NODE_SHARED) | NODE_REDUCED;
            symbol->identity = (Term)copy;
        }
    }
}

static void free_program(void *data)
{
    Program *program = data;
    arena_free(program->arena);
    pthread_mutex_destroy(&program->lock);
}

Program *program_new(Arena *arena, Runtime *runtime, Specification *specification)
{
    Signature *signature = specification->signature;
    Program *program = ARENA_NEW(arena, Program);
    *program = (Program){.runtime = runtime,
                         .specification = specification,
                         .signature = signature,
                         .owner = arena->context};
    arena_on_free(arena, free_program, program);
    pthread_mutex_init(&program->lock, NULL);
    program->arena = arena_new(arena->context);
    program->operators = ARENA_ARRAY(arena, Operator, signature->symbols.count);
    for (size_t i = 0; i < signature->symbols.count; i++) {
        program->operators[i].symbol = signature->symbols.items[i];
    }
    index_statements(program, &specification->memberships, 0);
    index_statements(program, &specification->equations, 0);
    index_statements(program, &specification->equations, STATEMENT_OWISE);
    index_statements(program, &specification->rules, 0);
    for (size_t i = 0; i < signature->symbols.count; i++) {
        describe_operator(program, &program->operators[i]);
        program->has_memberships |= program->operators[i].memberships.count > 0;
    }
    note_rules(program, arena);
    program_find_holders_of_rules(program);
    program->top_sorts = ARENA_ARRAY(arena, const Sort *, signature->kinds.count);
    program_find_error_free_kinds(program);
    reduce_identities(program);
    signature->boxed_integers |= integers_have_statements(program);
    program->plain_booleans = signature->true_term && term_is_reduced(signature->true_term) &&
                              signature->false_term && term_is_reduced(signature->false_term);
    return program;
}

static void unlock(void *data)
{
    Program *program = data;
    program->arena->context = program->owner;
    pthread_mutex_unlock(&program->lock);
}

void program_with_lock(Program *program, Context *context, Task task, void *data)
{
    Cleanup cleanup;
    pthread_mutex_lock(&program->lock);
    program->arena->context = context;
    context_push_cleanup(context, &cleanup, unlock, program);
    task(context, data);
    context_pop_cleanup(context);
    unlock(program);
}

typedef struct BuiltinRequest {
    Program *program;
    Operator *op;
} BuiltinRequest;

static void bind_builtin(Context *context, void *data)
{
    (void)context;
    BuiltinRequest *request = data;
    Operator *op = request->op;
    if (op->builtin == NULL) {
        Arena *arena = request->program->arena;
        Builtin builtin = op->builtin_class->bind(arena, op->symbol, op->builtin_class->data);
        op->builtin = arena_copy(arena, &builtin, sizeof builtin);
    }
}

const Builtin *program_builtin(Program *program, Context *context, Operator *op)
{
    if (op->builtin == NULL) {
        program_with_lock(program, context, bind_builtin, &(BuiltinRequest){program, op});
    }
    return op->builtin;
}
