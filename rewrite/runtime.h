/* What all the engines of one interpreter have in common: settings and built-in operators. */
#ifndef REWRITE_RUNTIME_H
#define REWRITE_RUNTIME_H

#include "core/statement.h"

typedef struct Engine Engine;

/* Computes a built-in operator. `subject` has the symbol on top and its eager arguments
 * reduced. Returns the replacement, which the engine counts as a rewrite and then reduces, or
 * TERM_NONE to let the equations try. It may collect: the engine keeps its own `subject`. */
typedef Term (*BuiltinFunction)(Engine *engine, const Symbol *symbol, Term subject, void *data);

typedef struct Builtin {
    BuiltinFunction function;
    void *data; /* read-only if the class allows threads */
} Builtin;

typedef enum BuiltinFlag {
    BUILTIN_MAIN_THREAD = 1 << 0, /* uses state that worker threads cannot share */
    BUILTIN_IMPURE = 1 << 1,      /* equal calls may differ or have effects: never remembered */
    BUILTIN_DIRECT = 1 << 2       /* neither of those, and `builtins_call_directly` can run it */
} BuiltinFlag;

/* All operators whose first id-hook has one name. */
typedef struct BuiltinClass {
    const char *hook;
    /* Called before the symbol's first use, to look up its hooks once; `arena` lives as long
     * as the symbol's code. A NULL function leaves the operator to its equations. */
    Builtin (*bind)(Arena *arena, const Symbol *symbol, void *class_data);
    void *data;
    unsigned flags;
} BuiltinClass;

typedef enum EventType {
    EVENT_BUILTIN,     /* `subject` became `result` */
    EVENT_MEMO,        /* likewise, from a memo table */
    EVENT_APPLY,       /* `statement` turned `subject` into `result`, or lowered its sort */
    EVENT_TRIAL,       /* a conditional statement has matched */
    EVENT_TRIAL_END,   /* see `success` */
    EVENT_FRAGMENT,    /* about to solve a fragment, or to retry it if not `first_attempt` */
    EVENT_FRAGMENT_END /* see `success` */
} EventType;

/* One step of evaluation. `result` is not yet reduced. */
typedef struct Event {
    EventType type;
    const Statement *statement;
    const Term *bindings;
    Term subject;
    Term result;
    size_t fragment;
    bool first_attempt;
    bool success;
} Event;

/* A term around the one that is being evaluated. */
typedef struct Enclosure {
    const struct Enclosure *outer;
    const Signature *signature;
    const Term *parent;
    const Term *arguments; /* their current values, or NULL for the parent's own */
    size_t index;
} Enclosure;

/* Must not collect. */
typedef void (*Observer)(void *data, Engine *engine, const Event *event);

typedef enum NativeMode { NATIVE_AUTO, NATIVE_OFF, NATIVE_ALWAYS } NativeMode;

typedef struct Runtime {
    Arena *arena;
    Table builtins; /* from the name of a hook to its class */
    NativeMode native;
    _Atomic size_t native_functions; /* how many have been installed */
    _Atomic bool compiler_failed;    /* so it is not tried again */

    /* While there is an observer (tracing, profiling, `print` attributes), statements are
     * interpreted one at a time, on one thread, and no call is remembered. */
    Observer observer;
    void *observer_data;
    const Enclosure *enclosure; /* the innermost; the observer resets it after a failure */
    bool interpret; /* do that even without an observer, to test compiled code against it */
} Runtime;

/* Lives as long as `arena`, which must outlive every engine. It starts with no built-ins. */
Runtime *runtime_new(Arena *arena);
void runtime_register(Runtime *runtime, BuiltinClass builtin_class);

/* The class of the symbol's hook, or NULL. */
const BuiltinClass *runtime_builtin_class(const Runtime *runtime, const Symbol *symbol);

#endif
