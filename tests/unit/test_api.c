/* The C library, through its public header alone. Under ThreadSanitizer this also shows that
 * interpreters share nothing. */
#include "maudlin.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

enum { NOTE_SIZE = 512 };

static const char ring[] = "load model-checker\n"
                           "mod RING is protecting NAT . including MODEL-CHECKER .\n"
                           "  op at : Nat -> State . op home : -> Prop .\n"
                           "  ops spin grow fib : Nat -> Nat . var N : Nat .\n"
                           "  op f : State -> State [iter] .\n"
                           "  rl [next] : at(N) => at(s N rem 50) .\n"
                           "  eq at(N) |= home = N == 0 .\n"
                           "  eq spin(N) = spin(s N rem 2) . eq grow(N) = 1 + grow(s N) .\n"
                           "  eq fib(N) = if N < 2 then N else fib(sd(N, 1)) + fib(sd(N, 2)) fi .\n"
                           "endm\n";

static void note_diagnostic(void *data, const MaudlinDiagnostic *diagnostic)
{
    snprintf(data, NOTE_SIZE, "%d %s:%u:%u", diagnostic->severity,
             diagnostic->file != NULL ? diagnostic->file : "-", diagnostic->line,
             diagnostic->column);
}

static void note_output(void *data, const char *bytes, size_t length)
{
    size_t used = strlen(data);
    snprintf((char *)data + used, NOTE_SIZE - used, "%.*s", (int)length, bytes);
}

static int set_up(void **state)
{
    *state = maudlin_new((size_t)64 << 20);
    return maudlin_load_text(*state, "ring", ring);
}

static int tear_down(void **state)
{
    maudlin_free(*state);
    return 0;
}

static MaudlinTerm *parsed(Maudlin *maudlin, const char *module, const char *text)
{
    MaudlinTerm *term = NULL;
    assert_int_equal(maudlin_parse(maudlin, module, text, &term), MAUDLIN_OK);
    return term;
}

static MaudlinTerm *reduced(Maudlin *maudlin, const char *module, const char *text)
{
    MaudlinTerm *result = NULL;
    assert_int_equal(maudlin_reduce(parsed(maudlin, module, text), &result), MAUDLIN_OK);
    return result;
}

static void terms_can_be_walked(void **state)
{
    MaudlinTerm *list = reduced(*state, "LIST{Nat}", "reverse(1 X:Nat (10 ^ 30))");
    assert_string_equal(maudlin_term_name(list), "__");
    assert_string_equal(maudlin_term_sort(list), "NeList{Nat}");
    assert_int_equal(maudlin_term_arity(list), 3);
    assert_int_equal(maudlin_term_type(maudlin_term_argument(list, 0)), MAUDLIN_TERM_INTEGER);
    assert_int_equal(strlen(maudlin_term_name(maudlin_term_argument(list, 0))), 31);
    assert_int_equal(maudlin_term_type(maudlin_term_argument(list, 1)), MAUDLIN_TERM_VARIABLE);
    assert_null(maudlin_term_argument(list, 3));

    MaudlinTerm *string = reduced(*state, "STRING", "\"a\\n\" + \"b\"");
    assert_string_equal(maudlin_term_name(string), "a\nb");
    assert_string_equal(maudlin_term_text(string), "\"a\\nb\"");
    MaudlinTerm *tower = parsed(*state, "RING", "f^3(at(0))");
    assert_string_equal(maudlin_term_text(maudlin_term_argument(tower, 0)), "f^2(at(0))");
}

static void a_term_outlives_collections_and_its_module(void **state)
{
    MaudlinTerm *initial = parsed(*state, NULL, "at(3 + 4)");
    maudlin_term_free(reduced(*state, "RING", "fib(12)"));
    assert_int_equal(maudlin_load_text(*state, NULL, "mod RING is endm"), MAUDLIN_OK);
    MaudlinTerm *result = NULL;
    assert_int_equal(maudlin_rewrite(initial, 5, &result), MAUDLIN_OK);
    assert_string_equal(maudlin_term_text(result), "at(12)");
}

static void a_search_gives_solutions_one_by_one(void **state)
{
    MaudlinSearch *search = NULL;
    MaudlinTerm *found = NULL;
    MaudlinTerm *initial = parsed(*state, "RING", "at(0)");
    assert_int_equal(maudlin_search_new(initial, "=>+ at(N) s.t. N > 48", 0, &search), MAUDLIN_OK);
    assert_null(maudlin_search_binding(search, "N"));
    assert_int_equal(maudlin_search_next(search, &found), MAUDLIN_OK);
    assert_string_equal(maudlin_term_text(maudlin_search_binding(search, "N:Nat")), "49");
    assert_null(maudlin_search_binding(search, "M"));
    assert_int_equal(maudlin_search_next(search, NULL), MAUDLIN_DONE);
    assert_int_equal(maudlin_search_state_count(search), 50);
    maudlin_search_free(search);
    assert_string_equal(maudlin_term_text(found), "at(49)");
    assert_int_equal(maudlin_search_new(initial, "", 0, &search), MAUDLIN_ERROR);
    assert_null(search);
}

static void model_checking_gives_a_verdict(void **state)
{
    bool holds = false;
    MaudlinTerm *run = NULL;
    MaudlinTerm *initial = parsed(*state, "RING", "at(0)");
    assert_int_equal(maudlin_model_check(initial, "[] <> home", &holds, &run), MAUDLIN_OK);
    assert_true(holds && run == NULL);
    assert_int_equal(maudlin_model_check(initial, "[] home", &holds, &run), MAUDLIN_OK);
    assert_false(holds);
    assert_string_equal(maudlin_term_name(run), "counterexample");
    assert_int_equal(maudlin_model_check(initial, "[] hom", &holds, &run), MAUDLIN_ERROR);
    assert_int_equal(maudlin_model_check(parsed(*state, "NAT", "0"), "True", &holds, NULL),
                     MAUDLIN_ERROR);
    assert_false(holds);
}

static void messages_go_to_the_handlers(void **state)
{
    char message[NOTE_SIZE] = "";
    char transcript[NOTE_SIZE] = "";
    maudlin_on_diagnostic(*state, note_diagnostic, message);
    maudlin_on_output(*state, note_output, transcript);
    assert_int_equal(maudlin_load_text(*state, "typed", "\nred 1 + x .\nred 1 + 2 .\nquit"),
                     MAUDLIN_ERROR);
    assert_string_equal(message, "0 typed:2:9");
    assert_non_null(strstr(transcript, "result NzNat: 3\n"));
    assert_int_equal(maudlin_load_file(*state, "no such file"), MAUDLIN_ERROR);
    assert_string_equal(message, "0 -:0:0");
}

typedef struct Pest {
    Maudlin *maudlin;
    atomic_bool should_stop;
} Pest;

static void *keep_interrupting(void *data)
{
    Pest *pest = data;
    while (!pest->should_stop) {
        usleep(5000);
        maudlin_interrupt(pest->maudlin);
    }
    return NULL;
}

static void runaways_end_and_the_next_call_works(void **state)
{
    MaudlinTerm *result = NULL;
    MaudlinTerm *spin = parsed(*state, "RING", "spin(0)");
    Pest pest = {.maudlin = *state};
    pthread_t thread;
    pthread_create(&thread, NULL, keep_interrupting, &pest);
    MaudlinStatus status = maudlin_reduce(spin, &result);
    pest.should_stop = true;
    pthread_join(thread, NULL);
    assert_int_equal(status, MAUDLIN_INTERRUPTED);

    maudlin_set_timeout(*state, 0.01);
    assert_int_equal(maudlin_reduce(spin, &result), MAUDLIN_TIMED_OUT);
    maudlin_set_timeout(*state, 0);
    assert_int_not_equal(maudlin_reduce(parsed(*state, "RING", "9 ^ (9 ^ 12)"), &result),
                         MAUDLIN_OK);
    assert_null(result);
    assert_string_equal(maudlin_term_text(reduced(*state, "RING", "fib(10)")), "55");
}

/* cmocka's assertions belong to the main thread, so this only writes down what it gets. */
static void *work_alone(void *note)
{
    Maudlin *maudlin = maudlin_new(0);
    MaudlinTerm *term = NULL;
    MaudlinTerm *result = NULL;
    bool holds = false;
    maudlin_load_text(maudlin, "ring", ring);
    if (maudlin_parse(maudlin, "RING", note, &term) == MAUDLIN_OK &&
        maudlin_reduce(term, &result) == MAUDLIN_OK &&
        maudlin_model_check(result, "[] <> home", &holds, NULL) == MAUDLIN_OK && holds) {
        snprintf(note, NOTE_SIZE, "%s", maudlin_term_text(result));
    }
    maudlin_free(maudlin);
    return NULL;
}

static void two_interpreters_run_at_once(void **state)
{
    char notes[2][NOTE_SIZE] = {"at(fib(15) + 2 ^ 70 rem 2)", "at(fib(16) + 3 ^ 70 rem 3)"};
    pthread_t threads[2];
    (void)state;
    for (size_t i = 0; i < 2; i++) {
        pthread_create(&threads[i], NULL, work_alone, notes[i]);
    }
    for (size_t i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
    }
    assert_string_equal(notes[0], "at(610)");
    assert_string_equal(notes[1], "at(987)");
}

#define WITH_RING(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RING(terms_can_be_walked),
        WITH_RING(a_term_outlives_collections_and_its_module),
        WITH_RING(a_search_gives_solutions_one_by_one),
        WITH_RING(model_checking_gives_a_verdict),
        WITH_RING(messages_go_to_the_handlers),
        WITH_RING(runaways_end_and_the_next_call_works),
        cmocka_unit_test(two_interpreters_run_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
