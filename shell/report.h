/* Delivers diagnostics and failures: to standard error, as JSON, or to the embedder's handler. */
#ifndef SHELL_REPORT_H
#define SHELL_REPORT_H

#include "shell/interpreter.h"

/* The context's DiagnosticHandler; `data` is the interpreter. */
void report_diagnostic(void *data, const Diagnostic *diagnostic);

/* Reports the failure that `context_try` has just returned, as an error. Never fails. */
void report_failure(Interpreter *interpreter, Failure failure);

/* The "status" of an item's JSON object. */
const char *report_status(Failure failure, bool had_error);

/* Adds the member "range", unless the span is empty. */
void report_json_range(Interpreter *interpreter, Json *json, Span span);

#endif
