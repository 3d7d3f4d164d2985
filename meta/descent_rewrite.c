/* The descent functions that evaluate one term, and upTerm and downTerm. */
#include "meta/call.h"
#include "meta/reflection.h"
#include "rewrite/strategy/rewriter.h"

static Term up_result(Call *call, Term term)
{
    return LEVEL_MAKE(call->level, META_RESULT_PAIR, lowered_up_result(call->lowered, term),
                      up_type(call->up, term_sort(call->signature, term)));
}

Term descent_reduce(Call *call)
{
    Term term = lowered_down_subject(call->lowered, call->arguments[1]);
    return term != TERM_NONE ? up_result(call, engine_reduce(call->engine, term)) : TERM_NONE;
}

Term descent_normalize(Call *call)
{
    Term term = down_term(call->down, call->arguments[1]);
    return term != TERM_NONE ? up_syntax_pair(call->up, term) : TERM_NONE;
}

Term descent_rewrite(Call *call)
{
    RewriteOrder order = (RewriteOrder)call->variant;
    uint64_t limit = 0;
    uint64_t gas = 1;
    if (!level_read_bound(call->level, call->arguments[2], &limit) ||
        (order == REWRITE_POSITION_FAIR &&
         !value_to_natural(&call->level->values, call->arguments[3], &gas))) {
        return TERM_NONE;
    }
    if (limit == 0 || gas == 0) {
        down_refuse(call->down, "a number of steps must be at least 1");
        return TERM_NONE;
    }
    Term term = lowered_down_subject(call->lowered, call->arguments[1]);
    if (term == TERM_NONE) {
        return TERM_NONE;
    }
    Arena *scratch = scratch_open(call->context);
    Rewriter *rewriter = rewriter_new(scratch, call->engine, order, term, gas);
    rewriter_run(rewriter, limit);
    Term result = up_result(call, engine_compute_sort(call->engine, rewriter_term(rewriter)));
    scratch_close(scratch);
    return result;
}

Term descent_up_term(Call *call)
{
    return up_term(&call->reflection->up, call->arguments[0]);
}

Term descent_down_term(Call *call)
{
    Term term = down_term_of_kind(&call->reflection->down, call->arguments[0], call->symbol->range);
    return term != TERM_NONE ? term : call->arguments[1];
}
