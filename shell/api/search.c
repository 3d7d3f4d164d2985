/* The library's searches. */
#include "core/heap.h"
#include "shell/api/api.h"
#include "shell/query.h"

#include <string.h>

typedef enum SearchState {
    SEARCH_FRESH,
    SEARCH_AT_SOLUTION,
    SEARCH_DONE,
    SEARCH_FAILED
} SearchState;

struct MaudlinSearch {
    Handle handle;
    Maudlin *maudlin;
    Arena *arena; /* holds all of it */
    Module *module;
    const Statement *goal;
    Search *search;
    SearchState state;
};

static void release_search(Handle *handle)
{
    arena_free(((MaudlinSearch *)handle)->arena);
}

/* A variable of the initial term's kind stands in for it, so that the text parses as a command. */
static Bubble goal_words(const Call *call, Arena *arena)
{
    const Kind *kind = term_sort(call->command.signature, api_term(call->subject))->kind;
    const char *variable = arena_format(arena, "Initial:%s", kind->sorts.items[1]->name->text);
    Bubble words = reader_tokenize_string(arena, variable, strlen(variable));
    Bubble goal = api_tokenize(arena, "<goal>", call->text);
    for (size_t i = 0; goal.count > 0 && i < words.count; i++) {
        words.items[i].span = (Span){goal.items[0].span.source, 0, 0};
    }
    for (size_t i = 0; i < goal.count; i++) {
        VECTOR_PUSH(arena, &words, goal.items[i]);
    }
    return words;
}

static void start(Call *call)
{
    Command *command = &call->command;
    Arena *arena = scratch_open(command->context);
    MaudlinSearch *search = ARENA_NEW(arena, MaudlinSearch);
    *search = (MaudlinSearch){
        .maudlin = call->maudlin, .arena = arena, .module = module_hold(arena, command->module)};
    Bubble words = goal_words(call, arena);
    SearchQuery query = {.max_depth = call->number > 0 ? call->number : SEARCH_UNBOUNDED};
    if (!query_parse_search(arena, search->module, &words, &(Query){0}, &query)) {
        scratch_close(arena);
        return;
    }
    command_begin_evaluation(command);
    query.initial = api_term(call->subject);
    search->goal = query.goal;
    search->search =
        search_new(arena, command->engine, &query, &command->interpreter->checker->options);
    scratch_keep(arena);
    api_link(call->maudlin, &search->handle, release_search);
    call->made = search;
}

MaudlinStatus maudlin_search_new(const MaudlinTerm *initial, const char *goal, size_t max_depth,
                                 MaudlinSearch **search)
{
    Call call = {.subject = initial, .run = start, .text = goal, .number = max_depth};
    MaudlinStatus status = api_call(&call, NULL);
    *search = call.made;
    return status;
}

static void advance(Call *call)
{
    MaudlinSearch *search = call->made;
    Command *command = &call->command;
    if (search->state == SEARCH_FAILED) {
        report_error(command->context, (Span){0}, "this search was cut short and cannot go on");
    }
    if (search->state == SEARCH_FAILED || search->state == SEARCH_DONE) {
        return;
    }
    command_set_module(command, search->module);
    command_resume_evaluation(command);
    search->state = SEARCH_FAILED;
    search->state = search_next(search->search) ? SEARCH_AT_SOLUTION : SEARCH_DONE;
    if (search->state == SEARCH_AT_SOLUTION && call->number != 0) {
        Term state = search_state_term(search->search, search_solution_state(search->search));
        call->result = term_localize(command->context, state);
    }
}

MaudlinStatus maudlin_search_next(MaudlinSearch *search, MaudlinTerm **state)
{
    Call call = {
        .maudlin = search->maudlin, .run = advance, .made = search, .number = state != NULL};
    MaudlinStatus status = api_call(&call, state);
    return status == MAUDLIN_OK && search->state == SEARCH_DONE ? MAUDLIN_DONE : status;
}

static void take_binding(Call *call)
{
    const MaudlinSearch *search = call->data;
    Command *command = &call->command;
    const TermVector *variables = &search->goal->variables;
    command_set_module(command, search->module);
    for (size_t i = 0; i < variables->count && call->result == TERM_NONE; i++) {
        const Name *name = term_name(variables->items[i]);
        const Name *sort = term_sort(command->signature, variables->items[i])->name;
        if (name_is(name, call->text) ||
            strcmp(arena_format(command->arena, "%s:%s", name->text, sort->text), call->text) ==
                0) {
            call->result = term_localize(command->context, search_bindings(search->search)[i]);
        }
    }
}

MaudlinTerm *maudlin_search_binding(MaudlinSearch *search, const char *variable)
{
    Call call = {.maudlin = search->maudlin, .run = take_binding, .data = search, .text = variable};
    MaudlinTerm *value = NULL;
    if (search->state == SEARCH_AT_SOLUTION) {
        api_call(&call, &value);
    }
    return value;
}

size_t maudlin_search_state_count(const MaudlinSearch *search)
{
    return search_state_count(search->search);
}

void maudlin_search_free(MaudlinSearch *search)
{
    if (search != NULL) {
        api_release(&search->handle);
    }
}
