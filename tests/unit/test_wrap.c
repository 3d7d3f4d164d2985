/* Text is wrapped a stretch at a time just as it is a byte at a time. */
#include "shell/wrap.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

enum { TEXT_SIZE = 3 * WRAP_BUFFER_SIZE };

typedef struct Page {
    char bytes[6 * TEXT_SIZE];
    size_t length;
} Page;

static size_t random_below(uint64_t *seed, size_t bound)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (*seed >> 33) % bound;
}

static void append(void *data, const char *bytes, size_t length)
{
    Page *page = data;
    assert_true(page->length + length <= sizeof page->bytes);
    memcpy(page->bytes + page->length, bytes, length);
    page->length += length;
}

static void wrap_in_pieces(Page *page, const Page *text, size_t width, size_t piece)
{
    Wrapper wrapper = {.write = append, .data = page, .width = width};
    page->length = 0;
    for (size_t i = 0; i < text->length; i += piece) {
        wrap_write(&wrapper, text->bytes + i, piece < text->length - i ? piece : text->length - i);
    }
    wrap_release(&wrapper);
}

static void the_size_of_the_pieces_changes_nothing(void **state)
{
    static const char *const words[] = {
        "a", "word", "a-much-longer-word", " ",  ",",  "(",  ")",      "[", "{",
        "é", "`",    "\"a, \\\" b\"",      "\\", "\t", "\n", "\033[1m"};
    static Page text;
    static Page slow;
    static Page fast;
    uint64_t seed = 1;
    (void)state;
    for (int round = 0; round < 100; round++) {
        size_t variety = 3 + random_below(&seed, sizeof words / sizeof *words - 2);
        for (text.length = 0; text.length < TEXT_SIZE;) {
            const char *word = words[random_below(&seed, variety)];
            append(&text, word, strlen(word));
        }
        size_t width = 20 + random_below(&seed, 100);
        wrap_in_pieces(&slow, &text, width, 1);
        wrap_in_pieces(&fast, &text, width, 2 + random_below(&seed, round % 2 ? 50 : TEXT_SIZE));
        assert_int_equal(fast.length, slow.length);
        assert_memory_equal(fast.bytes, slow.bytes, slow.length);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_size_of_the_pieces_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
