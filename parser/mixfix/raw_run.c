/* Runs of tokens that are taken as they are. */
#include "parser/mixfix/raw_run.h"

#include "core/heap.h"
#include "core/literal.h"
#include "parser/literal_text.h"
#include "parser/mixfix/reading.h"

#include <stdlib.h>
#include <string.h>

/* The words of the hook. */
enum { WORD_LEAST, WORD_MOST, WORD_OPEN, WORD_CLOSE, WORD_COUNT };

bool takes_raw_run(const Symbol *symbol)
{
    return symbol->arity == 1 && symbol->special_words.count > WORD_MOST &&
           name_is(symbol->special, "Bubble");
}

/* From the meta-level, a special character comes with a backquote. */
static bool is_spelt(const Name *token, const Name *word)
{
    return token == word || (word->text[0] == '`' && strcmp(word->text + 1, token->text) == 0);
}

static bool is_excluded(const Symbol *symbol, const Name *token)
{
    for (size_t i = 0; i < symbol->hooks.count; i++) {
        const Hook *hook = &symbol->hooks.items[i];
        for (size_t j = 0; name_is(hook->name, "Exclude") && j < hook->words.count; j++) {
            if (is_spelt(token, hook->words.items[j])) {
                return true;
            }
        }
    }
    return false;
}

/* A run is balanced, and has excluded tokens only inside its brackets. A negative `most` is no
 * limit. */
size_t raw_run_next_end(const Symbol *symbol, Bubble tokens, size_t start, size_t end)
{
    const Name *const *words = symbol->special_words.items;
    bool has_brackets = symbol->special_words.count >= WORD_COUNT;
    long least = strtol(words[WORD_LEAST]->text, NULL, 10);
    long most = strtol(words[WORD_MOST]->text, NULL, 10);
    size_t depth = 0;
    while (end < tokens.count && (most < 0 || (long)(end - start) < most)) {
        const Name *token = tokens.items[end++].name;
        if (has_brackets && is_spelt(token, words[WORD_OPEN])) {
            depth++;
        } else if (has_brackets && is_spelt(token, words[WORD_CLOSE])) {
            if (depth-- == 0) {
                return 0;
            }
        } else if (depth == 0 && is_excluded(symbol, token)) {
            return 0;
        }
        if (depth == 0 && (long)(end - start) >= least) {
            return end;
        }
    }
    return 0;
}

Term raw_run_term(Context *context, const Symbol *symbol, Bubble tokens)
{
    const Symbol *qid = symbol_op_hook(symbol, "qidSymbol");
    const Symbol *list = symbol_op_hook(symbol, "qidListSymbol");
    bool has_qids = qid != NULL && qid->leaf == LEAF_QID && qid->range == symbol->domain[0];
    bool has_lists =
        list != NULL && (list->flags & OPERATOR_ASSOC) != 0 && list->range == symbol->domain[0];
    if (!has_qids || (tokens.count > 1 && !has_lists)) {
        context_fail(context, FAILURE_ERROR, "the bubble '%s' has no suitable hook '%s'",
                     symbol->name->text, has_qids ? "qidListSymbol" : "qidSymbol");
    }
    Term *items = roots_push(context, tokens.count);
    for (size_t i = 0; i < tokens.count; i++) {
        items[i] = term_qid(context, qid, name_with_backquotes(context, tokens.items[i].name));
    }
    Term argument = tokens.count > 1 ? written_apply(context, list, items, tokens.count) : items[0];
    roots_pop(context, items);
    return written_apply(context, symbol, &argument, 1);
}
