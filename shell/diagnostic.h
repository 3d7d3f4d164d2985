/* How a diagnostic is shown:
 *
 *     peano.maude:4:12: error: 'N+1' is not an operator or a variable
 *         4 |   eq f(N) = N+1 .
 *           |             ^^^
 *       help: put spaces around the operator: 'N + 1'
 */
#ifndef SHELL_DIAGNOSTIC_H
#define SHELL_DIAGNOSTIC_H

#include "core/diagnostic.h"
#include "core/text.h"

/* Appends the whole message, with its final newline. `color` allows ANSI sequences. */
void diagnostic_render(Text *text, const Diagnostic *diagnostic, bool color);

/* "error", "warning" or "advice". */
const char *diagnostic_severity_name(Severity severity);

#endif
