/* Setting the marks on stuck and quiet nodes. */
#include "rewrite/strategy/marks.h"

#include "core/collection.h"

static bool can_be_marked(Term term)
{
    return !term_is_small(term) && term_is_reduced(term) && term_node(term)->space <= SPACE_OLD;
}

void marks_set_quiet(const Turns *turns, Term term)
{
    /* Under the usual strategy, a reduced term has reduced arguments. */
    if (can_be_marked(term) && program_operator_of(turns->program, term)->strategy.count == 0) {
        term_node(term)->flags |= MARK_QUIET;
    }
}

bool marks_set_stuck(const Turns *turns, Term term)
{
    if (term_is_integer(term) || !term_is_reduced(term)) {
        return false;
    }
    if (marks_are_on(term)) {
        return marks_say_quiet(turns, term);
    }
    context_check_stack(turns->context);
    Cursor cursor = cursor_at(term, 0);
    Term child = cursor_next(&cursor);
    while (child != TERM_NONE && (marks_say_quiet(turns, child) ||
                                  (can_be_marked(child) && !turns_has_rules(turns, child) &&
                                   marks_set_stuck(turns, child)))) {
        child = cursor_next(&cursor);
    }
    if (child == TERM_NONE) {
        marks_set_quiet(turns, term);
    } else if (can_be_marked(term) && term_shape(term) != SHAPE_TREE) {
        /* A large collection needs its hint more than it needs the mark. */
        Node *node = term_node(term);
        node->flags = (node->flags & ~NODE_ARGUMENTS_REDUCED) | NODE_QUIET;
    }
    return child == TERM_NONE;
}
