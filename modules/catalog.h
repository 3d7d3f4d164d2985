/* The inside of the database. Private to this folder. */
#ifndef MODULES_CATALOG_H
#define MODULES_CATALOG_H

#include "modules/database.h"

typedef struct AutomaticImport {
    const Name *name;
    ImportMode mode;
} AutomaticImport;

typedef VECTOR(AutomaticImport) AutomaticImports;

typedef enum DefinitionOrigin {
    DEFINITION_ENTERED,
    DEFINITION_LIBRARY, /* trusted: it is not checked, and its statements are parsed when needed */
    DEFINITION_ANONYMOUS
} DefinitionOrigin;

/* A syntax tree, with the automatic imports that were in force when it was entered. */
typedef struct Definition {
    Resource resource;
    DefinitionOrigin origin;
    const ModuleSyntax *module; /* one of these two is set */
    const ViewSyntax *view;
    AutomaticImports automatic;
} Definition;

/* What one name stands for. With neither `library` nor `definition` it has only been asked for. */
typedef struct Entry {
    const Name *name;
    const LibraryEntry *library; /* not yet parsed */
    Resource *definition;
    Resource *value; /* the Module or View, once elaborated and while it is not stale */
    bool is_listed;
    bool is_in_progress;
    bool replaces_library;
    const Name *culprit; /* of a library entry that failed: the replacement that it could not use */
    uint64_t failed_revision; /* when its elaboration last failed, or 0 */
} Entry;

/* Modules and views have separate names. */
typedef struct Catalog {
    const char *noun;
    Table entries;
    VECTOR(Entry *) listed;
    Table derived; /* from the name of an instance, sum or copy to the slot that holds it */
} Catalog;

typedef struct Loadable {
    LibraryEntry entry;
    const char *file;
} Loadable;

struct Database {
    Context *context;
    Arena *arena;
    ResourcePool pool;
    Catalog modules;
    Catalog views;
    VECTOR(Loadable) loadables;
    AutomaticImports automatic;
    AutomaticImports object_automatic;
    bool has_replaced_library; /* some entry replaces one of the library */
    const Name *suspect;       /* the latest such entry that was imported */
    bool expects_replacing;
    uint64_t generation;
    uint64_t revision; /* changes only when something that failed might now succeed */
    uint64_t mark;     /* the latest value of a module's `mark` */
};

/* Where the derived module or view of that name is kept, for `resource_give`. */
Resource **catalog_derived_slot(Database *database, Catalog *catalog, const Name *name);

/* NULL if there is none. A library module that has not been used is parsed into `arena`. */
const ModuleSyntax *catalog_module_syntax(Arena *arena, const Entry *entry);

/* Reports that there is no such module or view, with the likely reason. */
void catalog_report_missing(Database *database, const Catalog *catalog, const Name *name,
                            Span span);

#endif
