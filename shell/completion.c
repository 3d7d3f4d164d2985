/* Completion looks only at the line being typed, word by word. */
#include "shell/completion.h"

#include "modules/database.h"
#include "shell/commands.h"
#include "shell/library.h"

#include <string.h>

static const char separators[] = " \t()[]{},";

typedef struct Finder {
    Interpreter *interpreter;
    Arena *arena;
    const char *prefix;
    StringVector words;
} Finder;

static void offer(Finder *finder, const char *word)
{
    if (*word != '\0' && strncmp(word, finder->prefix, strlen(finder->prefix)) == 0) {
        VECTOR_PUSH(finder->arena, &finder->words, word);
    }
}

static void offer_strings(Finder *finder, StringVector words)
{
    for (size_t i = 0; i < words.count; i++) {
        offer(finder, words.items[i]);
    }
}

/* Offers each run of `text` between `delimiters`. */
static void offer_parts(Finder *finder, const char *text, const char *delimiters)
{
    while (*text != '\0') {
        size_t length = strcspn(text, delimiters);
        offer(finder, arena_string(finder->arena, text, length));
        text += length + (text[length] != '\0');
    }
}

static void offer_names(Finder *finder, NameVector names)
{
    for (size_t i = 0; i < names.count; i++) {
        offer(finder, names.items[i]->text);
    }
}

static void offer_files(Finder *finder)
{
    Arena *arena = finder->arena;
    const char *folder = arena_string(arena, finder->prefix, folder_prefix_length(finder->prefix));
    StringVector names =
        folder_entries(arena, interpreter_path(finder->interpreter, arena, folder));
    for (size_t i = 0; i < names.count; i++) {
        offer(finder, arena_format(arena, "%s%s", folder, names.items[i]));
    }
}

static void offer_module_words(Finder *finder, const Name *name)
{
    Module *module =
        name != NULL ? database_find_module(finder->interpreter->database, name) : NULL;
    if (module == NULL) {
        return;
    }
    for (size_t i = 0; i < module->operators.count; i++) {
        const Name *operator_name = module->operators.items[i].declaration->name;
        if (operator_name->text[0] != '<' ||
            operator_name->text[operator_name->length - 1] != '>' ||
            strchr(operator_name->text, '_') != NULL) {
            offer_parts(finder, operator_name->text, "_`()[]{},");
        }
    }
    for (size_t i = 0; i < module->signature->declared_sort_count; i++) {
        offer(finder, module->signature->sorts.items[i]->name->text);
    }
}

static bool is_among(const Name *word, const char *spaced_words, Arena *arena)
{
    return strstr(spaced_words, arena_format(arena, " %s ", word->text)) != NULL;
}

static void offer_first_words(Finder *finder, bool inside_item)
{
    if (inside_item) {
        offer_parts(finder,
                    "protecting extending including sort sorts subsort op ops var vars eq ceq mb "
                    "cmb rl crl class subclass msg endfm endm endom endfth endth endv",
                    " ");
        return;
    }
    offer_parts(finder,
                "fmod mod omod fth th view reduce rewrite frewrite erewrite search match xmatch "
                "continue parse explain steps step define select show set export trace load sload "
                "cd pwd ls help quit",
                " ");
}

/* `before` holds at least the command's first word. */
static void offer_later_words(Finder *finder, const Bubble *before)
{
    Interpreter *interpreter = finder->interpreter;
    Arena *arena = finder->arena;
    const Name *first = before->items[0].name;
    const Name *last = before->items[before->count - 1].name;
    const Name *module = interpreter->current_module;
    const char *phrase = first->text;
    for (size_t i = 1; i < before->count; i++) {
        phrase = arena_format(arena, "%s %s", phrase, before->items[i].name->text);
        if (i >= 2 && name_is(before->items[i].name, ":") &&
            name_is(before->items[i - 2].name, "in")) {
            module = before->items[i - 1].name;
        }
    }
    StringVector options = command_next_words(arena, phrase);
    if (options.count > 0) {
        offer_strings(finder, options);
    } else if (name_is(first, "help")) {
        offer_first_words(finder, false);
    } else if (name_is(first, "set") && !is_among(last, " include protect extend ", arena)) {
        offer_parts(finder, "on off", " ");
    } else if (name_is(first, "show") && name_is(last, "view")) {
        offer_names(finder, database_view_names(interpreter->database, arena));
    } else if (is_among(first, " show select set view ", arena) ||
               is_among(last, " in pr protecting ex extending inc including :: ", arena)) {
        offer_names(finder, database_module_names(interpreter->database, arena));
    } else {
        offer_module_words(finder, module);
    }
}

Completion completion_find(Interpreter *interpreter, Arena *arena, const char *line,
                           bool inside_item)
{
    size_t start = strlen(line);
    while (start > 0 && strchr(separators, line[start - 1]) == NULL) {
        start--;
    }
    Bubble before = reader_tokenize_string(arena, line, start);
    Finder finder = {.interpreter = interpreter, .arena = arena, .prefix = line + start};
    if (before.count == 0) {
        offer_first_words(&finder, inside_item);
        if (inside_item) {
            offer_module_words(&finder, interpreter->current_module);
        }
    } else if (!inside_item &&
               is_among(before.items[0].name, " load sload in cd pushd ls ", arena)) {
        start = strspn(line, " \t") + before.items[0].name->length;
        start += strspn(line + start, " \t");
        finder.prefix = line + start;
        offer_files(&finder);
        if (is_among(before.items[0].name, " load sload in ", arena)) {
            offer_strings(&finder, library_part_names(arena));
        }
    } else {
        offer_later_words(&finder, &before);
    }
    strings_sort(&finder.words);
    return (Completion){start, finder.words};
}
