/* The compact trace: one line a step, with the redex marked in the term around it.
 *
 * To find where the redex is printed, a variable that no user can write takes its place, and
 * the variable's text is then looked for. */
#include "core/compare.h"
#include "core/construct.h"
#include "core/heap.h"
#include "core/literal.h"
#include "rewrite/strategy/children.h"
#include "shell/result.h"
#include "shell/tracer.h"

#include <inttypes.h>
#include <string.h>

/* How much is shown on each side of the redex, in bytes; and the deepest indentation. */
enum { SURROUNDING_WIDTH = 60, MOST_INDENTS = 20 };

Term trace_whole_term(const Tracer *tracer, const Signature *signature, Term part)
{
    Context *context = tracer->interpreter->context;
    size_t depth = tracer->fragments.count;
    const Enclosure *end = depth > 0 ? tracer->fragments.items[depth - 1] : NULL;
    for (const Enclosure *at = tracer->interpreter->runtime->enclosure;
         at != NULL && at != end && at->signature == signature; at = at->outer) {
        size_t count = children_count(signature, *at->parent);
        Term *arguments = roots_push(context, count);
        for (size_t i = 0; i < count; i++) {
            arguments[i] = i == at->index          ? part
                           : at->arguments != NULL ? at->arguments[i]
                                                   : term_argument(*at->parent, i);
        }
        part = children_replace_in_order(context, signature, *at->parent, arguments, count);
        roots_pop(context, arguments);
    }
    return part;
}

/* The collection `subject` with `hole` in place of the elements of `part`, or TERM_NONE if
 * they are not in it. In a list they must be adjacent. */
static Term cut_out(Context *context, const Signature *signature, Term subject, Term part,
                    Term hole)
{
    const Symbol *symbol = term_symbol(signature, subject);
    bool several = term_has_symbol(part, symbol);
    size_t wanted = several ? term_arity(part) : 1;
    size_t count = term_arity(subject);
    Term *kept = roots_push(context, count);
    Term result = TERM_NONE;
    for (size_t start = 0; start + wanted <= count && result == TERM_NONE; start++) {
        size_t found = 0;
        size_t kept_count = start;
        for (size_t i = start; i < count; i++) {
            Term element = term_argument(subject, i);
            bool hit = found < wanted &&
                       term_equal(context, element, several ? term_argument(part, found) : part);
            if (!hit && found < wanted && (found == 0 || (symbol->flags & OPERATOR_COMM) == 0)) {
                break;
            }
            if (!hit || found == 0) {
                kept[kept_count++] = hit ? hole : element;
            }
            found += hit;
        }
        if (found == wanted && kept_count > 1) {
            result = children_replace_in_order(context, signature, subject, kept, kept_count);
        }
        kept[start] = term_argument(subject, start);
    }
    roots_pop(context, kept);
    return result;
}

/* A step as it is shown: `redex` became `result`, at `hole` in `whole`. */
typedef struct Step {
    Term whole;
    Term hole;
    Term redex;
    Term result;
} Step;

static Step locate_step(const Tracer *tracer, const Signature *signature, const Event *event)
{
    Context *context = tracer->interpreter->context;
    const Statement *statement = event->statement;
    Term hole =
        term_variable(context, name_of(context, "\001"), term_sort(signature, event->subject));
    Step step = {hole, hole, event->subject, event->result};
    if (statement != NULL && statement->type != STATEMENT_MEMBERSHIP &&
        (term_symbol(signature, event->subject)->flags & OPERATOR_ASSOC) != 0) {
        /* The statement may have matched only some of the elements. */
        const TermVector *variables = &statement->variables;
        Term part =
            term_substitute(context, signature, statement->left, variables, event->bindings);
        Term rest = cut_out(context, signature, event->subject, part, hole);
        if (rest != TERM_NONE) {
            step = (Step){
                rest, hole, part,
                term_substitute(context, signature, statement->right, variables, event->bindings)};
        }
    }
    step.whole = trace_whole_term(tracer, signature, step.whole);
    return step;
}

/* The term on one line, without the colours and indentation of `format` attributes. */
static const char *one_line(Interpreter *interpreter, Arena *arena, const Signature *signature,
                            Term term)
{
    Text text = {.arena = arena};
    result_append_term(interpreter, &text, signature, term);
    Text line = {.arena = arena};
    for (const char *next = text_string(&text); *next != '\0';) {
        if (*next == '\033') {
            next += strcspn(next, "m");
            next += *next != '\0';
        } else if (*next == '\n') {
            next += strspn(next, "\n\t ");
            text_append(&line, line.length > 0 && line.bytes[line.length - 1] != ' ' ? " " : "");
        } else {
            text_append_char(&line, *next++);
        }
    }
    return text_string(&line);
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static void append_before(Text *line, const char *start, const char *end)
{
    if (end - start > SURROUNDING_WIDTH) {
        text_append(line, "...");
        for (start = end - SURROUNDING_WIDTH; start < end && continues_character(*start);) {
            start++;
        }
    }
    text_append_bytes(line, start, (size_t)(end - start));
}

static void append_after(Text *line, const char *start)
{
    size_t length = strnlen(start, SURROUNDING_WIDTH);
    while (continues_character(start[length])) {
        length++;
    }
    text_append_bytes(line, start, length);
    text_append(line, start[length] != '\0' ? "..." : "");
}

void trace_append_statement_name(Text *text, const Statement *statement)
{
    static const char *const keywords[] = {
        [STATEMENT_MEMBERSHIP] = "mb", [STATEMENT_EQUATION] = "eq", [STATEMENT_RULE] = "rl"};
    text_format(text, "%s%s", statement->condition.count > 0 ? "c" : "", keywords[statement->type]);
    const Source *source = statement->span.source;
    if (statement->label != NULL) {
        text_format(text, " [%s]", statement->label->text);
    } else if (source != NULL) {
        const char *slash = strrchr(source->name, '/');
        text_format(text, " at %s:%" PRIu32, slash != NULL ? slash + 1 : source->name,
                    source_position(source, statement->span.offset).line);
    }
}

void trace_write_compact(Tracer *tracer, const Signature *signature, const Event *event)
{
    Interpreter *interpreter = tracer->interpreter;
    Text line = {.arena = scratch_open(interpreter->context)};
    Step step = locate_step(tracer, signature, event);
    const char *whole = one_line(interpreter, line.arena, signature, step.whole);
    const char *hole = one_line(interpreter, line.arena, signature, step.hole);
    const char *place = strstr(whole, hole);
    if (place == NULL) {
        whole = place = hole;
    }
    size_t depth = tracer->fragments.count < MOST_INDENTS ? tracer->fragments.count : MOST_INDENTS;
    text_format(&line, "%4" PRIu64 "  %*s", ++tracer->step_count, (int)(2 * depth), "");
    append_before(&line, whole, place);
    text_format(&line, interpreter->output.options.color_results ? "\033[1;36m«%s»\033[0m" : "«%s»",
                one_line(interpreter, line.arena, signature, step.redex));
    append_after(&line, place + strlen(hole));

    const Statement *statement = event->statement;
    if (statement != NULL && statement->type == STATEMENT_MEMBERSHIP) {
        text_format(&line, "  :  %s", statement->sort->name->text);
    } else {
        text_format(&line, "  --->  %s", one_line(interpreter, line.arena, signature, step.result));
    }
    text_append(&line, "    by ");
    if (statement != NULL) {
        trace_append_statement_name(&line, statement);
    } else {
        text_append(&line, event->type == EVENT_MEMO ? "memo" : "built-in");
    }
    text_append_char(&line, '\n');
    output_verbatim(&interpreter->output, line.bytes, line.length);
    scratch_close(line.arena);
}
