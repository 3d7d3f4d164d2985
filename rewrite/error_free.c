/* Finds the kinds in which no error term can arise, so that compiled code need not look for one.
 *
 * A kind with one top sort is error-free if each of its operators has a declaration that accepts
 * whatever its arguments can be. That is a greatest fixed point: start by assuming it of every
 * kind, and give up on one after another. The only other source of error terms is a variable at
 * the kind level, which a later command may bring. */
#include "rewrite/program.h"

static bool is_total(const Program *program, const Symbol *symbol)
{
    for (size_t i = 0; i < symbol->declarations.count; i++) {
        const Declaration *declaration = symbol->declarations.items[i];
        bool accepts = !sort_is_kind(declaration->range);
        for (size_t j = 0; accepts && j < symbol->arity; j++) {
            const Sort *sort = declaration->domain[j];
            accepts = sort_is_kind(sort) || sort == program->top_sorts[sort->kind->id];
        }
        if (accepts) {
            return true;
        }
    }
    return symbol->leaf == LEAF_VARIABLE;
}

void program_find_error_free_kinds(Program *program)
{
    const Signature *signature = program->signature;
    for (size_t i = 0; i < signature->kinds.count; i++) {
        const Kind *kind = signature->kinds.items[i];
        bool may_be = kind->maximal_count == 1 && !kind->has_error_variables;
        program->top_sorts[i] = may_be ? kind->sorts.items[1] : NULL;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < signature->symbols.count; i++) {
            const Symbol *symbol = signature->symbols.items[i];
            if (program->top_sorts[symbol->range->id] != NULL && !is_total(program, symbol)) {
                program->top_sorts[symbol->range->id] = NULL;
                changed = true;
            }
        }
    }
    program->has_error_free_kinds = false;
    for (size_t i = 0; i < signature->kinds.count; i++) {
        program->has_error_free_kinds |= program->top_sorts[i] != NULL;
    }
}

bool program_review_error_free_kinds(Program *program)
{
    const Signature *signature = program->signature;
    bool refuted = false;
    for (size_t i = 0; i < signature->kinds.count; i++) {
        refuted |= program->top_sorts[i] != NULL && signature->kinds.items[i]->has_error_variables;
    }
    if (refuted) {
        program_find_error_free_kinds(program);
        for (size_t i = 0; i < signature->symbols.count; i++) {
            Operator *op = &program->operators[i];
            op->reducer = op->enumerator = op->generator = NULL;
        }
    }
    return refuted;
}
