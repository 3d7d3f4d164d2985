/* Advice about a name that is not known: which module to import, or which file to load. */
#include "core/text.h"
#include "modules/assemble.h"
#include "modules/wire.h"
#include "parser/notation.h"
#include "parser/spelling.h"

#include <ctype.h>
#include <string.h>

static const char *file_with(const Database *database, const Catalog *catalog, const Name *name)
{
    LibraryEntryType type = catalog == &database->views ? LIBRARY_VIEW : LIBRARY_MODULE;
    for (size_t i = 0; i < database->loadables.count; i++) {
        const Loadable *loadable = &database->loadables.items[i];
        if (loadable->entry.name == name && loadable->entry.type == type) {
            return loadable->file;
        }
    }
    return NULL;
}

static bool is_defined(const Catalog *catalog, const Name *name)
{
    const Entry *entry = table_get(&catalog->entries, (uintptr_t)name);
    return entry != NULL && entry->is_listed;
}

void catalog_report_missing(Database *database, const Catalog *catalog, const Name *name, Span span)
{
    Arena *scratch = scratch_open(database->context);
    Spelling spelling = {.word = name->text};
    for (size_t i = 0; i < catalog->listed.count; i++) {
        spelling_consider(&spelling, catalog->listed.items[i]->name->text);
    }
    Diagnostic diagnostic = {
        .span = span,
        .message = arena_format(scratch, "there is no %s '%s'", catalog->noun, name->text)};
    const char *file = file_with(database, catalog, name);
    const char *generated =
        catalog == &database->modules ? wire_theory_advice(scratch, name) : NULL;
    if (catalog == &database->views && is_defined(&database->modules, name)) {
        diagnostic.note = "that is a module, and a parameter is instantiated with a view";
    }
    if (file != NULL) {
        diagnostic.help = arena_format(scratch, "add the line 'load %s' before this", file);
    } else if (generated != NULL) {
        diagnostic.help = generated;
    } else if (spelling.best != NULL) {
        diagnostic.help = arena_format(scratch, "did you mean '%s'?", spelling.best);
    } else if (catalog == &database->views) {
        diagnostic.help = arena_format(
            scratch, "declare it first, as in 'view %s from TRIV to ... is sort Elt to %s . endv'",
            name->text, name->text);
    }
    diagnostic_emit(database->context, &diagnostic);
    scratch_close(scratch);
}

/* The arguments that follow the name of a sort, or NULL if it is not `word` apart from those. */
static const char *match_sort(const Name *sort, const Name *word)
{
    size_t length = strcspn(word->text, "{");
    bool is_same =
        strcspn(sort->text, "{") == length && memcmp(sort->text, word->text, length) == 0;
    return is_same && (sort == word || sort->text[length] == '{') ? word->text + length : NULL;
}

static bool has_word(Arena *scratch, const Name *operator_name, const Name *word)
{
    if (strstr(operator_name->text, word->text) == NULL) {
        return false;
    }
    NameVector tokens = notation_tokens(scratch, operator_name);
    for (size_t i = 0; i < tokens.count; i++) {
        if (tokens.items[i] == word) {
            return true;
        }
    }
    return false;
}

/* How to import the module, if it declares the word. The meta-level spells whole modules with
 * its operators, so there only a whole name counts. */
static const char *import_for(Arena *scratch, const ModuleSyntax *syntax, const Name *word)
{
    const char *name = syntax->name.name->text;
    const char *braces = syntax->parameters.count > 0 ? "{...}" : "";
    for (size_t i = 0; i < syntax->sorts.count + syntax->classes.count; i++) {
        const Name *sort = i < syntax->sorts.count
                               ? syntax->sorts.items[i].name
                               : syntax->classes.items[i - syntax->sorts.count].name.name;
        const char *arguments = match_sort(sort, word);
        if (arguments != NULL) {
            return arena_format(scratch, "%s%s", name, *arguments && *braces ? arguments : braces);
        }
    }
    bool is_meta = strncmp(name, "META-", strlen("META-")) == 0;
    for (size_t i = 0; i < syntax->operators.count; i++) {
        const TokenVector *names = &syntax->operators.items[i].names;
        for (size_t j = 0; j < names->count; j++) {
            if (names->items[j].name == word ||
                (!is_meta && has_word(scratch, names->items[j].name, word))) {
                return arena_format(scratch, "%s%s", name, braces);
            }
        }
    }
    return NULL;
}

/* Spares parsing most of the library. A module of it ends with the first line that begins `end`. */
static bool may_mention(const LibraryEntry *entry, const Name *word)
{
    const char *start = entry->source->text + entry->offset;
    size_t length = entry->source->length - entry->offset;
    const char *end = memmem(start, length, "\nend", strlen("\nend"));
    return memmem(start, end != NULL ? (size_t)(end - start) : length, word->text,
                  strcspn(word->text, "{`")) != NULL;
}

static const char *import_from(Arena *scratch, const Module *module, const Entry *entry,
                               const Name *word)
{
    if (entry->library != NULL && !may_mention(entry->library, word)) {
        return NULL;
    }
    const ModuleSyntax *syntax = catalog_module_syntax(scratch, entry);
    const Module *candidate = (const Module *)entry->value;
    if (syntax == NULL || syntax->is_theory || entry->name == module->name ||
        (candidate != NULL &&
         (module_includes(module, candidate) || module_includes(candidate, module)))) {
        return NULL;
    }
    return import_for(scratch, syntax, word);
}

static const char *module_of_literal(const char *word)
{
    const char *digits = word + (word[0] == '-');
    if (isdigit((unsigned char)digits[0])) {
        char after = digits[strspn(digits, "0123456789")];
        return after == '.'     ? "FLOAT"
               : after == '/'   ? "RAT"
               : after != '\0'  ? NULL
               : digits != word ? "INT"
                                : "NAT";
    }
    return word[0] == '"' ? "STRING" : word[0] == '\'' ? "QID" : NULL;
}

const char *database_import_advice(Database *database, Arena *arena, const Module *module,
                                   const Name *word)
{
    /* The search is slow, and nobody reads advice about a module of the meta-level. */
    if (database->context->diagnostic_handler == NULL ||
        (module->syntax != NULL && module->span.source == NULL)) {
        return NULL;
    }
    Arena *scratch = scratch_open(database->context);
    const char *import = module_of_literal(word->text);
    const char *file = NULL;
    for (size_t i = 0; import == NULL && i < database->modules.listed.count; i++) {
        import = import_from(scratch, module, database->modules.listed.items[i], word);
    }
    for (size_t i = 0; import == NULL && i < database->loadables.count; i++) {
        const Loadable *loadable = &database->loadables.items[i];
        if (loadable->entry.type == LIBRARY_MODULE &&
            !is_defined(&database->modules, loadable->entry.name)) {
            Entry entry = {.name = loadable->entry.name, .library = &loadable->entry};
            import = import_from(scratch, module, &entry, word);
            file = loadable->file;
        }
    }
    const char *advice = NULL;
    if (import != NULL) {
        advice =
            arena_format(arena, "'%s' is declared in %.*s: %s%s%sadd 'protecting %s .'", word->text,
                         (int)strcspn(import, "{"), import, file != NULL ? "write 'load " : "",
                         file != NULL ? file : "", file != NULL ? "' first, and " : "", import);
    }
    scratch_close(scratch);
    return advice;
}
