/* The VM and native code give the interpreter's answers, in its order, on random programs.
 * `test_compiler FIRST COUNT` tries other seeds, and prints a program that fails. */
#include "shell/interpreter.h"
#include "tests/unit/random_bags.h"
#include "tests/unit/random_program.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef struct Seeds {
    uint64_t first;
    uint64_t count;
} Seeds;

static void keep_results(void *file, Channel channel, const char *bytes, size_t length)
{
    if (channel == CHANNEL_RESULTS && length > 0) {
        fwrite(bytes, 1, length, file);
    }
}

/* The caller frees the transcript. */
static char *run(const char *program, NativeMode native, bool interpret)
{
    char *transcript = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&transcript, &length);
    InterpreterOptions options = {
        .output = {.sink = keep_results, .data = file}, .threads = 1, .native = native};
    Interpreter *interpreter = interpreter_new(&options);
    assert_non_null(interpreter);
    interpreter->runtime->interpret = interpret;
    interpreter->settings.show_stats = false;
    interpreter_load_text(interpreter, "random", program, strlen(program));
    if (native == NATIVE_ALWAYS) {
        assert_false(interpreter->runtime->compiler_failed);
        assert_true(interpreter->runtime->native_functions > 0);
    }
    interpreter_free(interpreter);
    fclose(file);
    assert_non_null(strstr(transcript, "result"));
    return transcript;
}

/* From the command before the first difference to the end of the line after it. */
static void show_difference(const char *name, const char *transcript, size_t offset)
{
    size_t start = offset;
    while (start > 0 && strncmp(&transcript[start], "\n====", 5) != 0) {
        start--;
    }
    print_error("%s:%.*s\n", name, (int)(offset - start + strcspn(&transcript[offset], "\n")),
                &transcript[start]);
}

static void compare_with_interpreter(void (*write)(FILE *, uint64_t), uint64_t seed,
                                     NativeMode native)
{
    char *program = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&program, &length);
    write(file, seed);
    fclose(file);
    char *expected = run(program, NATIVE_OFF, true);
    char *actual = run(program, native, false);
    size_t offset = 0;
    while (expected[offset] != '\0' && expected[offset] == actual[offset]) {
        offset++;
    }
    bool same = expected[offset] == actual[offset];
    if (!same) {
        fprintf(stderr, "*** seed %lu\n%s", (unsigned long)seed, program);
        show_difference("interpreted", expected, offset);
        show_difference("compiled", actual, offset);
    }
    free(program);
    free(expected);
    free(actual);
    assert_true(same);
}

static void vm_agrees(void **state)
{
    const Seeds *seeds = *state;
    for (uint64_t i = 0; i < seeds->count; i++) {
        compare_with_interpreter(random_program_write, seeds->first + i, NATIVE_OFF);
        compare_with_interpreter(random_bags_write, seeds->first + i, NATIVE_OFF);
    }
}

static void native_code_agrees(void **state)
{
    const Seeds *seeds = *state;
    for (uint64_t i = 0; i < seeds->count / 50; i++) {
        compare_with_interpreter(random_program_write, seeds->first + i, NATIVE_ALWAYS);
        compare_with_interpreter(random_bags_write, seeds->first + i, NATIVE_ALWAYS);
    }
}

int main(int count, char **arguments)
{
    Seeds seeds = {1, 100};
    if (count == 3) {
        seeds = (Seeds){strtoull(arguments[1], NULL, 10), strtoull(arguments[2], NULL, 10)};
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(vm_agrees, &seeds),
                                       cmocka_unit_test_prestate(native_code_agrees, &seeds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
