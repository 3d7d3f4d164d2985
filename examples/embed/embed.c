/* Uses Maudlin from C: reduces a term, walks the result, searches, and model checks.
 *
 *     cc embed.c $(pkg-config --cflags --libs maudlin) -o embed && ./embed
 *
 * It loads buffer.maude from the current folder, or the file named by its argument. */
#include <maudlin.h>

#include <stdio.h>

static void print_diagnostic(void *data, const MaudlinDiagnostic *diagnostic)
{
    (void)data;
    fputs(diagnostic->text, stderr);
}

static void print_tree(MaudlinTerm *term, int depth)
{
    printf("%*s%s : %s\n", 2 * depth, "", maudlin_term_name(term), maudlin_term_sort(term));
    for (size_t i = 0; i < maudlin_term_arity(term); i++) {
        MaudlinTerm *argument = maudlin_term_argument(term, i);
        print_tree(argument, depth + 1);
        maudlin_term_free(argument);
    }
}

static bool show_reduction(Maudlin *maudlin)
{
    MaudlinTerm *term = NULL;
    MaudlinTerm *result = NULL;
    bool succeeded = maudlin_parse(maudlin, "BUFFER", "buffer(2 ^ 100)", &term) == MAUDLIN_OK &&
                     maudlin_reduce(term, &result) == MAUDLIN_OK;
    if (succeeded) {
        print_tree(result, 0);
    }
    maudlin_term_free(term);
    maudlin_term_free(result);
    return succeeded;
}

static bool show_search(const MaudlinTerm *initial)
{
    MaudlinSearch *search = NULL;
    MaudlinStatus status = maudlin_search_new(initial, "=>* buffer(N) such that N > 1", 0, &search);
    while (status == MAUDLIN_OK && (status = maudlin_search_next(search, NULL)) == MAUDLIN_OK) {
        MaudlinTerm *value = maudlin_search_binding(search, "N");
        printf("found N = %s\n", maudlin_term_text(value));
        maudlin_term_free(value);
    }
    maudlin_search_free(search);
    return status == MAUDLIN_DONE;
}

static bool show_check(const MaudlinTerm *initial, const char *formula)
{
    bool holds = false;
    if (maudlin_model_check(initial, formula, &holds, NULL) != MAUDLIN_OK) {
        return false;
    }
    printf("%s %s\n", formula, holds ? "holds" : "fails");
    return true;
}

int main(int count, char **words)
{
    Maudlin *maudlin = maudlin_new(0);
    if (maudlin == NULL) {
        return 1;
    }
    maudlin_on_diagnostic(maudlin, print_diagnostic, NULL);
    MaudlinTerm *initial = NULL;
    bool succeeded =
        maudlin_load_file(maudlin, count > 1 ? words[1] : "buffer.maude") == MAUDLIN_OK &&
        show_reduction(maudlin) &&
        maudlin_parse(maudlin, "BUFFER", "buffer(0)", &initial) == MAUDLIN_OK &&
        show_search(initial) && show_check(initial, "[] bounded") &&
        show_check(initial, "[] <> empty");
    maudlin_free(maudlin);
    return succeeded ? 0 : 1;
}
