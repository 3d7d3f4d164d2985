/* The signature on which collections and the matcher are tested. */
#include "tests/unit/algebra.h"

#include "tests/unit/explicit_system.h"

enum {
    A = OPERATOR_ASSOC,
    C = OPERATOR_COMM,
    U = OPERATOR_ID,
    L = OPERATOR_LEFT_ID,
    R = OPERATOR_RIGHT_ID,
    I = OPERATOR_IDEM
};

static const unsigned AXIOMS[ALGEBRA_BINARIES] = {
    A,     A, A | C, A | C, A | U, A | U, A | C | U, A | C | U, A | L,
    A | R, 0, C,     C | U, U,     L | I, R,         C | I,     C | U | I};

static Symbol *declare(Algebra *algebra, const char *name, unsigned flags, const Sort *range,
                       const Sort *first, const Sort *second)
{
    const Sort *domain[] = {first, second};
    Declaration declaration = {.name = name_of(algebra->context, name),
                               .arity = (size_t)(first != NULL) + (second != NULL),
                               .domain = domain,
                               .range = range,
                               .attributes = {.flags = flags}};
    return signature_add_operator(algebra->signature, &declaration);
}

static void declare_sorts(Algebra *algebra)
{
    const char *names[] = {"Element", "Some", "Other", "Any"};
    Sort *sorts[4];
    for (size_t i = 0; i < 4; i++) {
        sorts[i] =
            signature_add_sort(algebra->signature, name_of(algebra->context, names[i]), (Span){0});
    }
    signature_add_subsort(algebra->signature, sorts[0], sorts[1]);
    signature_add_subsort(algebra->signature, sorts[1], sorts[3]);
    signature_add_subsort(algebra->signature, sorts[2], sorts[3]);
    signature_close_sorts(algebra->signature);
    algebra->element = sorts[0];
    algebra->some = sorts[1];
    algebra->other = sorts[2];
    algebra->any = sorts[3];
}

Algebra algebra_new(Arena *arena)
{
    Algebra algebra = {arena->context, signature_new(arena), .seed = 1};
    declare_sorts(&algebra);
    const Sort *some = algebra.some;
    const Sort *any = algebra.any;
    const Symbol *identity = declare(&algebra, "e", 0, any, NULL, NULL);
    const Symbol *error = declare(&algebra, "error", 0, kind_sort(any->kind), NULL, NULL);
    const Symbol *constants[ALGEBRA_CONSTANTS];
    for (size_t i = 0; i < ALGEBRA_CONSTANTS; i++) {
        constants[i] =
            declare(&algebra, name_format(arena->context, "c%zu", i)->text, 0,
                    i + 1 < ALGEBRA_CONSTANTS ? algebra.element : algebra.other, NULL, NULL);
    }
    algebra.wrap = declare(&algebra, "wrap", 0, algebra.element, any, NULL);
    algebra.iterated = declare(&algebra, "again", OPERATOR_ITER, some, any, NULL);
    Symbol *binaries[ALGEBRA_BINARIES];
    for (size_t i = 0; i < ALGEBRA_BINARIES; i++) {
        const char *name = name_format(arena->context, "f%zu", i)->text;
        binaries[i] = declare(&algebra, name, AXIOMS[i], any, any, any);
        declare(&algebra, name, AXIOMS[i], some, some, i % 2 == 0 ? any : some);
        declare(&algebra, name, AXIOMS[i], some, i % 2 == 0 ? any : some, some);
    }
    signature_close_operators(algebra.signature);
    signature_bind_hooks(algebra.signature);
    algebra.identity = identity->constant;
    algebra.error = error->constant;
    for (size_t i = 0; i < ALGEBRA_CONSTANTS; i++) {
        algebra.constants[i] = constants[i]->constant;
    }
    for (size_t i = 0; i < ALGEBRA_BINARIES; i++) {
        binaries[i]->identity = (AXIOMS[i] & U) != 0 ? algebra.identity : TERM_NONE;
        algebra.binaries[i] = binaries[i];
    }
    return algebra;
}

size_t algebra_random(Algebra *algebra, size_t bound)
{
    return explicit_random(&algebra->seed, (uint32_t)bound);
}
