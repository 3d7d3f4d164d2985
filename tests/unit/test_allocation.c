/* Makes each allocation of a session fail in turn. Nothing may crash, the failure must be
 * reported, and the interpreter must then work as if nothing had happened. */
#include "core/memory.h"
#include "shell/interpreter.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

enum { TRANSCRIPT_SIZE = 1 << 16 };

typedef struct Session {
    const char *text;
    const char *answer; /* part of what its last command prints */
} Session;

typedef struct Transcript {
    char text[TRANSCRIPT_SIZE];
    size_t length;
} Transcript;

static const Session modules = {
    "fth SOME is sort Elt . op some : -> Elt . op next : Elt -> Elt . endfth\n"
    "fmod BIT is sort Bit . ops o i : -> Bit . op flip : Bit -> Bit .\n"
    "  eq flip(o) = i . eq flip(i) = o . endfm\n"
    "view Bit from SOME to BIT is sort Elt to Bit . op some to o .\n"
    "  op next(X:Elt) to term flip(X:Bit) . endv\n"
    "view Some from TRIV to SOME is endv\n"
    "fmod BAG{X :: TRIV} is sort Bag{X} . subsort X$Elt < Bag{X} . op none : -> Bag{X} .\n"
    "  op __ : Bag{X} Bag{X} -> Bag{X} [assoc comm id: none] . endfm\n"
    "view Bag{X :: TRIV} from TRIV to BAG{X} is sort Elt to Bag{X} . endv\n"
    "fmod TWO{X :: SOME} is pr BAG{Some}{X} * (op __ to _&_) . op two : -> Bag{Some}{X} .\n"
    "  eq two = some & next(some) . endfm\n"
    "fmod BIT is sort Bit . ops o i : -> Bit . op flip : Bit -> Bit . eq flip(o) = i . endfm\n"
    "fmod USE is pr TWO{Bit} + TUPLE[1]{Bag{Some}{Bit}} . endfm\n"
    "show module TWO .\n"
    "red in USE : two .\n",
    "o & i"};

static const Session objects = {
    "omod CELL is class Cell | full : Bool . ops a b : -> Oid . msg fill : Oid -> Msg .\n"
    "  rl [fill] : fill(O:Oid) < O:Oid : Cell | > => < O:Oid : Cell | full : true > . endom\n"
    "search fill(a) fill(b) < a : Cell | full : false > < b : Cell | full : false >\n"
    "  =>! C:Configuration .\n"
    "show path 3 .\n"
    "rew fill(a) < a : Cell | full : false > .\n",
    "< a : Cell | full : true >"};

static const Session checking = {
    "load model-checker\n"
    "mod FLIP is including MODEL-CHECKER . ops up down : -> State . op high : -> Prop .\n"
    "  rl up => down . rl down => up . eq S:State |= high = S:State == up . endm\n"
    "red 2 ^ 100 .\n"
    "red modelCheck(up, <> [] high) .\n",
    "counterexample"};

static void record(void *data, Channel channel, const char *bytes, size_t length)
{
    (void)channel;
    Transcript *transcript = data;
    if (length > 0 && length < TRANSCRIPT_SIZE - transcript->length) {
        memcpy(transcript->text + transcript->length, bytes, length);
        transcript->length += length;
    }
    transcript->text[transcript->length] = '\0';
}

static void run(Interpreter *interpreter, Transcript *transcript, const char *text)
{
    transcript->length = 0;
    transcript->text[0] = '\0';
    interpreter_load_text(interpreter, "session", text, strlen(text));
}

/* Returns whether the session needed more than `count` allocations. */
static bool fail_one_allocation(const Session *session, Transcript *transcript, int64_t count)
{
    Interpreter *interpreter = interpreter_new(&(InterpreterOptions){
        .output = {.sink = record, .data = transcript}, .threads = 1, .native = NATIVE_OFF});
    assert_non_null(interpreter);
    Context *context = interpreter->context;
    memory_fail_after(context, count);
    run(interpreter, transcript, session->text);
    bool has_failed = memory_fail_after(context, -1) < 0;
    if (context->error_count == 0) {
        assert_non_null(strstr(transcript->text, session->answer));
    } else if (!has_failed || strstr(transcript->text, "memory") == NULL) {
        fail_msg("allocation %lld:\n%s", (long long)count, transcript->text);
    }

    size_t errors = context->error_count;
    run(interpreter, transcript, session->text);
    if (context->error_count != errors || strstr(transcript->text, session->answer) == NULL) {
        fail_msg("after allocation %lld:\n%s", (long long)count, transcript->text);
    }
    interpreter_free(interpreter);
    return has_failed;
}

static void survives_every_failure(void **state)
{
    Transcript *transcript = test_malloc(sizeof *transcript);
    int64_t count = 0;
    while (fail_one_allocation(*state, transcript, count)) {
        count++;
    }
    assert_true(count > 50);
    print_message("%lld allocations\n", (long long)count);
    test_free(transcript);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"modules", survives_every_failure, NULL, NULL, (void *)&modules},
        {"objects", survives_every_failure, NULL, NULL, (void *)&objects},
        {"checking", survives_every_failure, NULL, NULL, (void *)&checking}};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
