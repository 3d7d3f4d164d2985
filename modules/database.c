/* The database: entering definitions, and elaborating them on demand. */
#include "modules/catalog.h"
#include "modules/elaborate.h"
#include "modules/silence.h"

static void close_database(void *database)
{
    resource_invalidate_all(&((Database *)database)->pool);
}

Database *database_new(Arena *arena)
{
    Database *database = ARENA_NEW(arena, Database);
    *database = (Database){.context = arena->context,
                           .arena = arena,
                           .modules.noun = "module",
                           .views.noun = "view",
                           .revision = 1};
    database_set_object_include(database, name_of(arena->context, "CONFIGURATION"), true);
    arena_on_free(arena, close_database, database);
    return database;
}

uint64_t database_generation(const Database *database)
{
    return database->generation;
}

Resource **catalog_derived_slot(Database *database, Catalog *catalog, const Name *name)
{
    Resource **slot = table_get(&catalog->derived, (uintptr_t)name);
    if (slot == NULL) {
        slot = ARENA_NEW(database->arena, Resource *);
        table_put(database->arena, &catalog->derived, (uintptr_t)name, slot);
    }
    return slot;
}

static Entry *entry_for(Database *database, Catalog *catalog, const Name *name)
{
    Entry *entry = table_get(&catalog->entries, (uintptr_t)name);
    if (entry == NULL) {
        entry = ARENA_NEW(database->arena, Entry);
        entry->name = name;
        table_put(database->arena, &catalog->entries, (uintptr_t)name, entry);
    }
    return entry;
}

/* The entry for a new definition, rid of the old one and of all that was made from that. */
static Entry *clear_entry(Database *database, Catalog *catalog, const Name *name)
{
    database->revision += table_get(&catalog->entries, (uintptr_t)name) != NULL;
    database->generation++;
    Entry *entry = entry_for(database, catalog, name);
    if (!entry->is_listed) {
        VECTOR_PUSH(database->arena, &catalog->listed, entry);
        entry->is_listed = true;
    }
    if (entry->definition != NULL) {
        resource_invalidate(entry->definition);
    }
    entry->library = NULL;
    entry->replaces_library = false;
    entry->culprit = NULL;
    entry->failed_revision = 0;
    return entry;
}

void database_add_library(Database *database, const LibraryEntry *entry)
{
    const LibraryEntry *copy = arena_copy(database->arena, entry, sizeof *entry);
    Catalog *catalog = entry->type == LIBRARY_VIEW ? &database->views : &database->modules;
    clear_entry(database, catalog, entry->name)->library = copy;
}

void database_add_loadable(Database *database, const LibraryEntry *entry, const char *file)
{
    VECTOR_PUSH(database->arena, &database->loadables, (Loadable){*entry, file});
}

static void set_import(Arena *arena, AutomaticImports *imports, AutomaticImport import, bool on)
{
    size_t kept = 0;
    for (size_t i = 0; i < imports->count; i++) {
        if (imports->items[i].name != import.name) {
            imports->items[kept++] = imports->items[i];
        }
    }
    imports->count = kept;
    if (on) {
        VECTOR_PUSH(arena, imports, import);
    }
}

void database_set_automatic(Database *database, const Name *name, ImportMode mode, bool on)
{
    set_import(database->arena, &database->automatic, (AutomaticImport){name, mode}, on);
}

void database_set_object_include(Database *database, const Name *name, bool on)
{
    set_import(database->arena, &database->object_automatic,
               (AutomaticImport){name, IMPORT_INCLUDING}, on);
}

static void add_automatic(Definition *definition, const AutomaticImports *imports)
{
    for (size_t i = 0; i < imports->count; i++) {
        if (imports->items[i].name != definition->module->name.name) {
            set_import(definition->resource.arena, &definition->automatic, imports->items[i], true);
        }
    }
}

static void free_tree(void *tree)
{
    arena_free(tree);
}

/* Not yet complete: the caller frees the tree on a failure. A theory gets no BOOL. */
static Definition *new_definition(Database *database, Arena *tree, Definition contents,
                                  const AutomaticImports *automatic)
{
    Definition *definition = arena_copy(tree, &contents, sizeof contents);
    resource_begin(&definition->resource, &database->pool, tree);
    if (contents.module != NULL && contents.origin != DEFINITION_ANONYMOUS) {
        if (!contents.module->is_theory) {
            add_automatic(definition, automatic);
        }
        if (contents.module->type == MODULE_OBJECT) {
            add_automatic(definition, &database->object_automatic);
        }
    }
    return definition;
}

static void read_library(Database *database, Entry *entry)
{
    Arena *tree = scratch_open(database->context);
    Item item = reader_read_entry(tree, entry->library);
    if (item.module == NULL && item.view == NULL) {
        context_fail(database->context, FAILURE_ERROR, "the library's '%s' cannot be read",
                     entry->name->text);
    }
    AutomaticImport truth = {name_of(database->context, "BOOL"), IMPORT_INCLUDING};
    AutomaticImports automatic = {.items = &truth, .count = entry->library->includes_bool};
    Definition contents = {.origin = DEFINITION_LIBRARY, .module = item.module, .view = item.view};
    Definition *definition = new_definition(database, tree, contents, &automatic);
    scratch_keep(tree);
    resource_complete(&definition->resource);
    resource_give(&definition->resource, &entry->definition);
    entry->library = NULL;
}

const ModuleSyntax *catalog_module_syntax(Arena *arena, const Entry *entry)
{
    if (entry->library != NULL) {
        return reader_read_entry(arena, entry->library).module;
    }
    return entry->definition != NULL ? ((const Definition *)entry->definition)->module : NULL;
}

static void end_progress(void *entry)
{
    ((Entry *)entry)->is_in_progress = false;
}

static Resource *elaborate(Database *database, Definition *definition)
{
    return definition->module != NULL ? (Resource *)elaborate_module(database, definition)
                                      : (Resource *)elaborate_view(database, definition);
}

/* Students often write a NAT of their own, which the library's STRING then imports. Errors inside
 * the library would mean nothing to them, so the entry records whom to blame instead. */
static Resource *elaborate_with_doubt(Database *database, Entry *entry)
{
    Context *context = database->context;
    Silence silence;
    silence_begin(context, &silence);
    Resource *value = elaborate(database, (Definition *)entry->definition);
    if (silence_end(&silence)) {
        resource_release(value);
        value = NULL;
        entry->culprit = database->suspect;
    }

    return value;
}

/* The Module or View, or NULL. */
static Resource *entry_value(Database *database, Entry *entry)
{
    if (entry->library != NULL) {
        read_library(database, entry);
    }
    if (entry->value != NULL || entry->definition == NULL || entry->is_in_progress ||
        entry->failed_revision == database->revision) {
        return entry->value;
    }
    context_check_stack(database->context);
    Cleanup cleanup;
    context_push_cleanup(database->context, &cleanup, end_progress, entry);
    entry->is_in_progress = true;
    Definition *definition = (Definition *)entry->definition;
    Resource *value = definition->origin == DEFINITION_LIBRARY && database->has_replaced_library
                          ? elaborate_with_doubt(database, entry)
                          : elaborate(database, definition);
    context_pop_cleanup(database->context);
    end_progress(entry);
    if (value != NULL) {
        resource_give(value, &entry->value);
    } else {
        entry->failed_revision = database->revision;
    }
    return value;
}

static bool is_of_library(const Entry *entry)
{
    return entry->library != NULL || entry->replaces_library ||
           (entry->definition != NULL &&
            ((const Definition *)entry->definition)->origin == DEFINITION_LIBRARY);
}

static Resource *enter(Database *database, Catalog *catalog, Arena *tree, Definition contents,
                       Token name)
{
    Cleanup cleanup;
    context_push_cleanup(database->context, &cleanup, free_tree, tree);
    Definition *definition = new_definition(database, tree, contents, &database->automatic);
    const Entry *old = table_get(&catalog->entries, (uintptr_t)name.name);
    if (old != NULL && old->is_listed && !database->expects_replacing) {
        report_advice(database->context, name.span, "this replaces the earlier %s '%s'",
                      catalog->noun, name.name->text);
    }
    bool replaces_library = old != NULL && is_of_library(old);
    Entry *entry = clear_entry(database, catalog, name.name);
    entry->replaces_library = replaces_library;
    database->has_replaced_library |= replaces_library;
    context_pop_cleanup(database->context);
    resource_complete(&definition->resource);
    resource_give(&definition->resource, &entry->definition);
    return entry_value(database, entry);
}

Module *database_enter_module(Database *database, Arena *tree, const ModuleSyntax *syntax)
{
    return (Module *)enter(database, &database->modules, tree, (Definition){.module = syntax},
                           syntax->name);
}

View *database_enter_view(Database *database, Arena *tree, const ViewSyntax *syntax)
{
    return (View *)enter(database, &database->views, tree, (Definition){.view = syntax},
                         syntax->name);
}

void database_expect_replacing(Database *database, bool expects)
{
    database->expects_replacing = expects;
}

static void release_definition(void *definition)
{
    resource_release(definition);
}

Module *database_build_module(Database *database, Arena *tree, const ModuleSyntax *syntax)
{
    Context *context = database->context;
    Cleanup cleanup;
    context_push_cleanup(context, &cleanup, free_tree, tree);
    Definition contents = {.origin = DEFINITION_ANONYMOUS, .module = syntax};
    Definition *definition = new_definition(database, tree, contents, NULL);
    context_pop_cleanup(context);
    resource_complete(&definition->resource);

    context_push_cleanup(context, &cleanup, release_definition, definition);
    Module *module = elaborate_module(database, definition);
    context_pop_cleanup(context);
    release_definition(definition);
    return module;
}

static Resource *find(Database *database, Catalog *catalog, const Name *name)
{
    Entry *entry = table_get(&catalog->entries, (uintptr_t)name);
    return entry != NULL ? entry_value(database, entry) : NULL;
}

Module *database_find_module(Database *database, const Name *name)
{
    return (Module *)find(database, &database->modules, name);
}

View *database_find_view(Database *database, const Name *name)
{
    return (View *)find(database, &database->views, name);
}

static Resource *require(Database *database, Catalog *catalog, const Name *name, Span span)
{
    Entry *entry = entry_for(database, catalog, name);
    Resource *value = entry_value(database, entry);
    if (entry->replaces_library) {
        database->suspect = name;
    }
    if (value != NULL) {
        return value;
    }
    if (entry->definition == NULL) {
        catalog_report_missing(database, catalog, name, span);
    } else if (entry->is_in_progress) {
        report_error(database->context, span, "the %s '%s' would depend on itself", catalog->noun,
                     name->text);
    } else if (entry->culprit != NULL) {
        database->suspect = entry->culprit;
        report_error(database->context, span,
                     "the library's %s '%s' needs the library's '%s', which has been replaced; "
                     "give yours another name",
                     catalog->noun, name->text, entry->culprit->text);
    } else {
        report_error(database->context, span, "the %s '%s' cannot be used, because of its errors",
                     catalog->noun, name->text);
    }
    return NULL;
}

Module *database_require_module(Database *database, const Name *name, Span span)
{
    return (Module *)require(database, &database->modules, name, span);
}

View *database_require_view(Database *database, const Name *name, Span span)
{
    return (View *)require(database, &database->views, name, span);
}

static NameVector names_of(const Catalog *catalog, Arena *arena)
{
    NameVector names = {0};
    for (size_t i = 0; i < catalog->listed.count; i++) {
        VECTOR_PUSH(arena, &names, catalog->listed.items[i]->name);
    }
    return names;
}

NameVector database_module_names(const Database *database, Arena *arena)
{
    return names_of(&database->modules, arena);
}

NameVector database_view_names(const Database *database, Arena *arena)
{
    return names_of(&database->views, arena);
}

static bool holds_module(const Database *database, const Resource *resource)
{
    const Catalog *catalog = &database->modules;
    for (size_t i = 0; i < catalog->listed.count; i++) {
        if (catalog->listed.items[i]->value == resource) {
            return true;
        }
    }
    for (size_t i = 0; i < catalog->derived.capacity; i++) {
        if (resource->owner != NULL && catalog->derived.entries[i].value == resource->owner) {
            return true;
        }
    }
    return false;
}

ModuleVector database_live_modules(const Database *database, Arena *arena)
{
    ModuleVector modules = {0};
    for (Resource *resource = database->pool.first; resource != NULL; resource = resource->next) {
        if (holds_module(database, resource)) {
            VECTOR_PUSH(arena, &modules, (Module *)resource);
        }
    }
    return modules;
}
