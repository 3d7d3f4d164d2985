/* The library's terms: a root and a module behind a handle. */
#include "core/construct.h"
#include "core/literal.h"
#include "core/memory.h"
#include "shell/api/api.h"
#include "shell/result.h"

#include <string.h>

static void release_term(Handle *handle)
{
    MaudlinTerm *term = (MaudlinTerm *)handle;
    Maudlin *maudlin = term->maudlin;
    Context *context = maudlin->interpreter->context;
    maudlin->roots->items[term->slot] = term_small(maudlin->free_slot);
    maudlin->free_slot = (intptr_t)term->slot;
    module_release(term->module);
    memory_free(context, term->text);
    memory_free(context, term->name);
    memory_free(context, term);
}

MaudlinTerm *api_new_term(Maudlin *maudlin, Module *module, Term term)
{
    if (maudlin->free_slot < 0) {
        VECTOR_PUSH(maudlin->interpreter->arena, maudlin->roots, term_small(-1));
        maudlin->free_slot = (intptr_t)maudlin->roots->count - 1;
    }
    MaudlinTerm *handle = memory_allocate(maudlin->interpreter->context, sizeof(MaudlinTerm));
    *handle = (MaudlinTerm){
        .maudlin = maudlin, .module = module_retain(module), .slot = (size_t)maudlin->free_slot};
    maudlin->free_slot = term_small_value(maudlin->roots->items[handle->slot]);
    maudlin->roots->items[handle->slot] = term;
    api_link(maudlin, &handle->handle, release_term);
    return handle;
}

void maudlin_term_free(MaudlinTerm *term)
{
    if (term != NULL) {
        api_release(&term->handle);
    }
}

MaudlinTermType maudlin_term_type(const MaudlinTerm *term)
{
    static const MaudlinTermType types[] = {[SHAPE_VARIABLE] = MAUDLIN_TERM_VARIABLE,
                                            [SHAPE_QID] = MAUDLIN_TERM_QID,
                                            [SHAPE_FLOAT] = MAUDLIN_TERM_FLOAT,
                                            [SHAPE_STRING] = MAUDLIN_TERM_STRING,
                                            [SHAPE_INTEGER] = MAUDLIN_TERM_INTEGER};
    return types[term_shape(api_term(term))];
}

static void make_string(Call *call)
{
    const Command *command = &call->command;
    Text text = {.arena = command->arena};
    if (call->number != 0) {
        result_append_term(command->interpreter, &text, command->signature,
                           api_term(call->subject));
    } else {
        result_append_top(&text, command->signature, api_term(call->subject));
    }
    const char *string = text_string(&text);
    call->made =
        memcpy(memory_allocate(command->context, text.length + 1), string, text.length + 1);
}

static const char *cached_string(MaudlinTerm *term, char **cache, bool is_whole)
{
    if (*cache == NULL) {
        Call call = {.subject = term, .run = make_string, .number = is_whole};
        api_call(&call, NULL);
        *cache = call.made;
    }
    return *cache;
}

const char *maudlin_term_text(MaudlinTerm *term)
{
    return cached_string(term, &term->text, true);
}

const char *maudlin_term_name(MaudlinTerm *term)
{
    return cached_string(term, &term->name, false);
}

const char *maudlin_term_sort(const MaudlinTerm *term)
{
    return term_sort(term->module->signature, api_term(term))->name->text;
}

size_t maudlin_term_arity(const MaudlinTerm *term)
{
    return term_arity(api_term(term));
}

/* The argument of f^n(t) is f^(n-1)(t), so that callers need not know about `iter`. */
static void take_argument(Call *call)
{
    const Command *command = &call->command;
    Term term = api_term(call->subject);
    call->result = term_argument(term, call->number);
    if (term_shape(term) == SHAPE_ITERATED) {
        IntegerView view;
        mpz_ptr count = integer_in_arena(command->arena);
        mpz_sub_ui(count, term_integer_view(term_iterations(term), &view), 1);
        call->result = term_iterate(command->context, term_symbol(command->signature, term),
                                    term_big_integer(command->context, NULL, count), call->result);
    }
}

MaudlinTerm *maudlin_term_argument(const MaudlinTerm *term, size_t index)
{
    MaudlinTerm *argument = NULL;
    if (index < maudlin_term_arity(term)) {
        api_call(&(Call){.subject = term, .run = take_argument, .number = index}, &argument);
    }
    return argument;
}
