/* The library's parsing, reducing, rewriting and model checking. */
#include "core/compare.h"
#include "rewrite/strategy/rewriter.h"
#include "shell/api/api.h"
#include "shell/query.h"

static Term parse_text(Call *call, const Kind *kind)
{
    Command *command = &call->command;
    Bubble words = api_tokenize(command->arena, "<term>", call->text);
    if (words.count == 0) {
        report_error(command->context, (Span){0}, "expected a term, but the text is empty");
        return TERM_NONE;
    }
    return mixfix_term(module_grammar(command->module), words, kind);
}

static void parse(Call *call)
{
    Command *command = &call->command;
    Bubble name = api_tokenize(command->arena, "<module>", call->data != NULL ? call->data : "");
    Module *module = call->data != NULL
                         ? query_module(command->interpreter, command->arena, &name)
                         : query_current_module(command->interpreter, command->arena);
    if (module != NULL) {
        command_set_module(command, module);
        call->result = parse_text(call, NULL);
    }
}

MaudlinStatus maudlin_parse(Maudlin *maudlin, const char *module, const char *text,
                            MaudlinTerm **term)
{
    return api_call(&(Call){.maudlin = maudlin, .run = parse, .data = module, .text = text}, term);
}

static void reduce(Call *call)
{
    command_begin_evaluation(&call->command);
    call->result = engine_reduce(call->command.engine, api_term(call->subject));
}

MaudlinStatus maudlin_reduce(const MaudlinTerm *term, MaudlinTerm **result)
{
    return api_call(&(Call){.subject = term, .run = reduce}, result);
}

static void rewrite(Call *call)
{
    Command *command = &call->command;
    command_begin_evaluation(command);
    Rewriter *rewriter = rewriter_new(command->arena, command->engine, REWRITE_RULE_FAIR,
                                      api_term(call->subject), 1);
    rewriter_run(rewriter, call->number > 0 ? call->number : REWRITE_UNBOUNDED);
    call->result = rewriter_term(rewriter);
}

MaudlinStatus maudlin_rewrite(const MaudlinTerm *term, uint64_t limit, MaudlinTerm **result)
{
    return api_call(&(Call){.subject = term, .run = rewrite, .number = limit}, result);
}

static const Symbol *find_checker(const Signature *signature, const Kind *state)
{
    for (size_t i = 0; i < signature->symbols.count; i++) {
        const Symbol *symbol = signature->symbols.items[i];
        if (name_is(symbol->special, "ModelCheckerSymbol") && symbol->arity == 2 &&
            symbol->domain[0] == state) {
            return symbol;
        }
    }
    return NULL;
}

/* Sets `made` if the formula holds, and the result if it does not. */
static void model_check(Call *call)
{
    Command *command = &call->command;
    const Signature *signature = command->signature;
    const Symbol *symbol =
        find_checker(signature, term_sort(signature, api_term(call->subject))->kind);
    if (symbol == NULL) {
        report_error(command->context, (Span){0},
                     "%s must include MODEL-CHECKER, with the term's sort below State",
                     command->module->name->text);
        return;
    }
    Term formula = parse_text(call, symbol->domain[1]);
    if (formula == TERM_NONE) {
        return;
    }
    command_begin_evaluation(command);
    Term verdict =
        engine_apply(command->engine, symbol, (Term[]){api_term(call->subject), formula}, 2);
    if (term_has_symbol(verdict, symbol)) {
        report_error(command->context, (Span){0}, "the formula could not be checked");
    } else if (term_equal(command->context, verdict, symbol_term_hook(symbol, "trueTerm"))) {
        call->made = call;
    } else {
        call->result = verdict;
    }
}

MaudlinStatus maudlin_model_check(const MaudlinTerm *initial, const char *formula, bool *holds,
                                  MaudlinTerm **counterexample)
{
    Call call = {.subject = initial, .run = model_check, .text = formula};
    MaudlinStatus status = api_call(&call, counterexample);
    *holds = status == MAUDLIN_OK && call.made != NULL;
    return status;
}
