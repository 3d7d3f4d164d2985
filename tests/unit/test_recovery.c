/* Makes allocations fail in turn while an interpreter runs a script. Each time the failure must
 * be reported or harmless, and the same interpreter must then run the script properly.
 *
 * The first script fails at every allocation. The others, which need the library, fail at about
 * SAMPLES evenly spread ones, unless MAUDLIN_EVERY_ALLOCATION is set. */
#include "core/memory.h"
#include "shell/interpreter.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { TRANSCRIPT_SIZE = 1 << 16, SAMPLES = 25 };

typedef struct Transcript {
    char bytes[TRANSCRIPT_SIZE];
    size_t length;
} Transcript;

static void record(void *data, Channel channel, const char *bytes, size_t length)
{
    Transcript *transcript = data;
    if (channel == CHANNEL_RESULTS && transcript->length + length < TRANSCRIPT_SIZE) {
        memcpy(transcript->bytes + transcript->length, bytes, length);
        transcript->length += length;
        transcript->bytes[transcript->length] = '\0';
    }
}

static Interpreter *new_interpreter(InterpreterOptions options, Transcript *transcript)
{
    options.output.sink = record;
    options.output.data = transcript;
    options.native = NATIVE_OFF;
    options.threads = 1;
    Interpreter *interpreter = interpreter_new(&options);
    interpreter->settings.show_stats = false;
    return interpreter;
}

/* Returns the number of errors. */
static size_t run(Interpreter *interpreter, const char *script)
{
    Transcript *transcript = interpreter->output.options.data;
    transcript->length = 0;
    transcript->bytes[0] = '\0';
    interpreter->context->error_count = 0;
    interpreter_load_text(interpreter, "script", script, strlen(script));
    return interpreter->context->error_count;
}

static void fail_in_turn(InterpreterOptions options, const char *script, size_t errors)
{
    static Transcript wanted;
    static Transcript got;
    Interpreter *interpreter = new_interpreter(options, &wanted);
    memory_fail_after(interpreter->context, INT64_MAX);
    assert_int_equal(run(interpreter, script), errors);
    int64_t total = INT64_MAX - memory_fail_after(interpreter->context, -1);
    interpreter_free(interpreter);

    bool is_exhaustive = options.no_prelude || getenv("MAUDLIN_EVERY_ALLOCATION") != NULL;
    for (int64_t count = 0; count < total; count += is_exhaustive ? 1 : total / SAMPLES + 1) {
        interpreter = new_interpreter(options, &got);
        memory_fail_after(interpreter->context, count);
        /* JSON holds timings, so it cannot be compared. */
        if (run(interpreter, script) == 0 && !options.output.json) {
            assert_string_equal(got.bytes, wanted.bytes);
        }
        memory_fail_after(interpreter->context, -1);
        assert_int_equal(run(interpreter, script), errors);
        if (!options.output.json) {
            assert_string_equal(got.bytes, wanted.bytes);
        }
        interpreter_free(interpreter);
    }
}

static void without_the_library(void **state)
{
    (void)state;
    fail_in_turn((InterpreterOptions){.no_prelude = true},
                 "fth T is sort E . endfth\n"
                 "fmod B{X :: T} is sort B{X} . subsort X$E < B{X} . op nil : -> B{X} .\n"
                 "  op __ : B{X} B{X} -> B{X} [assoc comm id: nil] . endfm\n"
                 "fmod N is sort N . op z : -> N . op s : N -> N . op _+_ : N N -> N [memo] .\n"
                 "  vars X Y : N . eq z + Y = Y . eq s(X) + Y = s(X + Y) . endfm\n"
                 "view V from T to N is sort E to N . endv\n"
                 "mod M is pr B{V} * (op nil to none) . vars X Y : N .\n"
                 "  crl [add] : X Y => X + Y if s(Z:N) := X . endm\n"
                 "red s(z) + s(z) .\nrew [1] s(z) s(z) z .\ncont .\n"
                 "search s(z) s(s(z)) z =>! X .\nshow path 2 .\n"
                 "xmatch X Y <=? z z s(z) .\nshow all .\n",
                 0);
}

static void with_mistakes_and_json(void **state)
{
    (void)state;
    fail_in_turn((InterpreterOptions){.output.json = true},
                 "fmod A is pr NAT . srot S . op f : Nat -> Nat . eq f(0) = g . endfm\n"
                 "red f(2 ^ 100) .\nload nothing\nmatch s N:Nat <=? 3 .\n",
                 3);
}

static void with_objects_and_the_model_checker(void **state)
{
    (void)state;
    fail_in_turn((InterpreterOptions){0},
                 "load model-checker\n"
                 "omod C is pr NAT . inc MODEL-CHECKER . subsort Configuration < State .\n"
                 "  class C | n : Nat . op o : -> Oid . op low : -> Prop . var N : Nat .\n"
                 "  rl < o : C | n : N > => < o : C | n : (s N rem 5) > .\n"
                 "  eq < o : C | n : N > |= low = N < 3 . endom\n"
                 "red modelCheck(< o : C | n : 0 >, <> [] low) .\nshow counterexample .\n"
                 "erew [3] < o : C | n : 0 > .\n",
                 0);
}

static void with_reflection(void **state)
{
    (void)state;
    fail_in_turn((InterpreterOptions){0},
                 "red in META-LEVEL : metaReduce(upModule('BOOL, false), 'not_['true.Bool]) .\n"
                 "define fmod 'D is nil sorts 'S . none op 'a : nil -> 'S [none] . "
                 "  none none endfm .\nred a .\n",
                 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_the_library),
        cmocka_unit_test(with_mistakes_and_json),
        cmocka_unit_test(with_objects_and_the_model_checker),
        cmocka_unit_test(with_reflection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
