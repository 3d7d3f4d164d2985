/* The state of compiling one function, shared by the files of this folder.
 *
 *   function.c    what a function does, in outline
 *   tree.c        the decision tree over the left sides
 *   pattern.c     the rest of a left side; layout.c, list.c, bag.c and pair.c have the axioms
 *   statement.c   a condition, and what follows when it holds
 *   premise.c     rewrites in conditions
 *   expression.c  right sides and the terms of conditions; arithmetic.c has the built-ins
 *   inference.c   what is known about sorts
 *   emitter.c     instructions, labels and registers */
#ifndef REWRITE_COMPILE_COMPILER_H
#define REWRITE_COMPILE_COMPILER_H

#include "rewrite/compile/compile.h"
#include "rewrite/evaluator.h"
#include "rewrite/match/plan.h"
#include "rewrite/vm/primitives.h"

/* A set of sorts of one kind, by sort id. NULL is the set of all. */
typedef const uint8_t *SortSet;

/* What is known of a register's term at this point of the code. */
typedef struct Facts {
    SortSet sorts;
    bool reduced;
    bool arguments_reduced;
} Facts;

/* A value that a register holds already, so that it is computed once: what `key` stands for
 * applied to the operands, or else `term` under the bindings of the row that is the key. */
typedef struct Known {
    const void *key;
    const Register *operands;
    size_t count;
    Term term;
    Register result;
} Known;

typedef struct Change {
    Register changed;
    Facts before;
} Change;

/* A point to come back to: what was learnt or computed after it is forgotten. */
typedef struct Scope {
    size_t top;
    size_t known_count;
    size_t change_count;
} Scope;

/* Its scope is that of the first jump to it, unless it was placed or given one before. */
typedef struct Label {
    bool has_scope;
    bool is_placed;
    Scope scope;
    size_t position;
    VECTOR(size_t) jumps;
} Label;

/* A part of a collection, which is built only if it is needed. */
typedef struct Part {
    Primitive primitive;
    VECTOR(Register) operands;
    Facts facts;
} Part;

/* A variable is unbound, or is in a register, or stands for a part. */
typedef struct Binding {
    Register value;
    const Part *part;
} Binding;

typedef struct Goal {
    Term pattern;
    Register subject;
} Goal;

typedef VECTOR(Goal) GoalVector;

/* One statement on its way through the decision tree. */
typedef struct Row {
    const Statement *statement;
    bool is_interpreted;
    bool is_in_condition; /* the left side is done */
    bool needs_matcher;   /* for the whole left side, which may not have the function's top */
    GoalVector heads;     /* goals with a free operator on top, which a switch decides */
    GoalVector rest;
    GoalVector matched; /* subterms of the left side, for the right side to reuse */
    Binding *bindings;
    size_t *occurrences;

    /* Whether the left side may match a part of the subject, and then what lies around it:
     * parts, or else the solver that knows. */
    bool extends;
    const Part *before, *after;
    Register extension_solver;
    Register first_solver; /* the outermost solver that is running, if any */
} Row;

typedef VECTOR(Row *) RowVector;

typedef struct Compiler {
    Engine *engine;
    Context *context;
    Program *program;
    const Signature *signature;
    Function *function;
    Arena *scratch;
    Arena *arena; /* the program's, for what the code points to */

    VECTOR(Instruction) code;
    VECTOR(Facts) facts; /* by register; its count is the top */
    size_t frame_size;
    VECTOR(Known) known;
    VECTOR(Change) changes;

    Register *arguments; /* of a free operator */
    Register subject;    /* the term that the function is about, if it exists as a node */
    Row *row;
    Label *fail; /* where to go for another match, or the next statement */
    Label *done; /* where to go after a membership has been applied */
} Compiler;

/* Statements with more subterms than this are left to the interpreter. */
enum { LARGEST_COMPILED_STATEMENT = 2000 };

static inline Operator *operator_of(const Compiler *compiler, Term term)
{
    return program_operator_of(compiler->program, term);
}

static inline bool wants_every_result(const Compiler *compiler)
{
    Purpose purpose = compiler->function->purpose;
    return purpose == PURPOSE_ENUMERATE || purpose == PURPOSE_GENERATE;
}

/* emitter.c */

/* An instruction with no registers, to be filled in and then emitted. */
Instruction instruction(Opcode opcode);
Instruction instruction_on(Opcode opcode, Register left, Register right, int32_t number);
void set_operands(Compiler *compiler, Instruction *instruction, const Register *operands,
                  size_t count);

void emit(Compiler *compiler, Instruction instruction);
void emit_test(Compiler *compiler, Instruction instruction, Label *otherwise);
void emit_jump(Compiler *compiler, Label *label);

/* The instruction's result goes into a new register. With `otherwise`, it may fail. */
Register emit_value(Compiler *compiler, Instruction instruction, Facts facts, Label *otherwise);
Register emit_constant(Compiler *compiler, Term term, Facts facts);
void emit_move(Compiler *compiler, Register target, Register source);
Register emit_index(Compiler *compiler, intptr_t value);
Register emit_primitive(Compiler *compiler, Primitive primitive, const Register *operands,
                        size_t count, Facts facts, Label *otherwise);

Register register_new(Compiler *compiler, Facts facts);
void learn(Compiler *compiler, Register target, Facts facts);

/* The finders give NO_REGISTER if the value is not known; the adders return `result`. */
Register known_find(const Compiler *compiler, const void *key, const Register *operands,
                    size_t count);
Register known_add(Compiler *compiler, const void *key, const Register *operands, size_t count,
                   Register result);
Register known_find_term(const Compiler *compiler, Term term);
Register known_add_term(Compiler *compiler, Term term, Register result);

Scope scope_save(const Compiler *compiler);
void scope_restore(Compiler *compiler, Scope scope);

Label *label_new(Compiler *compiler);

/* Gives the label the present scope, if it has none. */
void label_open(Compiler *compiler, Label *label);
void label_place(Compiler *compiler, Label *label);

/* inference.c */

static inline Facts facts_of(const Compiler *compiler, Register source)
{
    return compiler->facts.items[source];
}

SortSet sorts_exactly(Compiler *compiler, const Sort *sort);
SortSet sorts_union(Compiler *compiler, const Kind *kind, SortSet first, SortSet second);
bool sorts_within(const Kind *kind, SortSet sorts, SortSet bound);

/* The sorts that the facts, and the program as a whole, leave for a term of the kind. */
SortSet sorts_possible(const Compiler *compiler, const Kind *kind, Facts facts);

/* Whether the register's term is known to have the sort. */
bool known_to_have_sort(const Compiler *compiler, Register subject, const Sort *sort);

/* Leaves out the test if inference shows that it holds. */
void emit_sort_test(Compiler *compiler, Register subject, const Sort *sort, Label *otherwise);

/* Records that the register's term has `symbol` on top, and with `well_sorted`, a sort. */
void learn_symbol(Compiler *compiler, Register subject, const Symbol *symbol, bool well_sorted);

/* What follows for an argument from what is known of its parent, a free `symbol` term. */
Facts argument_facts(Compiler *compiler, Register parent, const Symbol *symbol, size_t index);

/* Whether the pattern has a sort, and every instance has that sort too. */
bool pattern_has_sort(Compiler *compiler, Term pattern);

/* Builds a node of a free operator. */
Register emit_construct(Compiler *compiler, const Symbol *symbol, const Register *arguments,
                        bool reduced);

/* tree.c */

Row *row_new(Compiler *compiler, const Statement *statement);
void row_add_goal(Compiler *compiler, Row *row, Term pattern, Register subject);

/* Tries the rows in order, and goes to `otherwise` after the last. */
void compile_rows(Compiler *compiler, RowVector rows, Label *otherwise);

/* pattern.c. Matching code goes to `compiler->fail` when it fails, and changes that label to
 * the place where it looks for its next solution. */

/* Whether the term has no variables. */
bool is_ground(Compiler *compiler, Term term);

/* Whether the pattern's top is a free operator, so that its arguments are matched one by one. */
bool pattern_is_free(const Compiler *compiler, Term pattern);

/* The symbol on top of every node that the pattern matches, or NULL if there is no such. */
const Symbol *stable_top(const Compiler *compiler, Term pattern);

/* Whether the term is reduced, and another is equal to it only by being the same word. */
bool is_unique_word(const Compiler *compiler, Term term);

size_t occurrences_in(Compiler *compiler, Term term, Term variable);
bool is_in_condition(Compiler *compiler, Term variable);

Binding *binding_of(const Compiler *compiler, Term variable);
bool is_bound(const Compiler *compiler, Term variable);
Register binding_value(Compiler *compiler, Term variable);
Register part_value(Compiler *compiler, const Part *part);

/* The term with its bound variables, and in `*operands` the registers of their values, with
 * room for one more on either side. */
const Template *template_new(Compiler *compiler, Term term, Register **operands);

/* The caller fills in the jumps of the cases. */
Switch *emit_switch(Compiler *compiler, Register subject, uint16_t first, size_t count,
                    bool well_sorted, Label *otherwise);

/* Loads the arguments that any of the rows' patterns for `subject` needs, and returns the
 * register of each, or NO_REGISTER. */
Register *unpack_arguments(Compiler *compiler, Register subject, Row *const *rows,
                           const Term *patterns, size_t count);

/* Tests the top of a free pattern, and returns the goals for its arguments. */
Goal *match_head(Compiler *compiler, Goal goal);

/* A bag pattern that has one argument twice needs a subject with equal elements. */
void require_duplicates(Compiler *compiler, Goal goal);

/* The pattern as the general matcher takes it, and in `*operands` the registers of its bound
 * variables, with room for one more. Returns how many those are. */
size_t subproblem_fill(Compiler *compiler, Subproblem *problem, Term pattern, bool extends,
                       Register **operands);

void match_goals(Compiler *compiler, const Goal *goals, size_t count);
void match_pattern(Compiler *compiler, Term pattern, Register subject);
void match_with_axioms(Compiler *compiler, Goal goal, bool extends);
void match_generally(Compiler *compiler, Goal goal, bool extends);

/* layout.c, list.c, bag.c and pair.c */

typedef struct Piece {
    Term pattern;
    bool is_part;   /* a variable for any number of elements, not a pattern for one */
    size_t minimum; /* the fewest elements that it takes */
} Piece;

/* A collection pattern that is simple enough for loops of its own. */
typedef struct Layout {
    Term pattern;
    const Symbol *symbol;
    Register subject;
    bool extends;
    VECTOR(Piece) pieces;

    /* Variables that are bound to a part, and so are taken off the subject first. They are no
     * pieces. In a list they lie at its ends, outermost first. */
    TermVector known_front, known_back;
    size_t part_count;
    size_t minimum;
    Facts element_facts;
} Layout;

/* False if the pattern needs the general matcher. */
bool layout_find(Compiler *compiler, Goal goal, bool extends, Layout *layout);

/* For `X X` at the top of a left side, taken as two elements even if X could be more. */
bool layout_find_twins(Compiler *compiler, Goal goal, Layout *layout);

/* Tests the subject's sort, takes the known parts off it, and tests its size. Returns the register
 * of the size. */
Register layout_begin(Compiler *compiler, Layout *layout);
Part *part_new(Compiler *compiler, const Layout *layout, PrimitiveFunction function,
               const void *data);
void part_bind(Compiler *compiler, const Layout *layout, Term variable, Part *part);
Register emit_element(Compiler *compiler, const Layout *layout, Register position, int32_t offset);

/* Whether a collection's sort is at most `sort` exactly when each element's is. */
bool sort_is_elementwise(const Symbol *symbol, const Sort *sort);

/* For an operator that is commutative and nothing else. */
void match_pair(Compiler *compiler, Goal goal);
void match_list(Compiler *compiler, Layout *layout);
void match_bag(Compiler *compiler, Layout *layout);

/* For a bag pattern of two parts and nothing else. */
void match_split(Compiler *compiler, Layout *layout);

/* statement.c */

/* Matches what is left of the row, solves its condition and acts. Goes on to `otherwise`. */
void compile_statement(Compiler *compiler, Row *row, Label *otherwise);

/* The term that the function is about. A free operator's is built on demand. */
Register emit_subject(Compiler *compiler);

/* premise.c */

void compile_premise(Compiler *compiler, const Fragment *fragment);

/* Comes before all evaluation that a generator can backtrack to. Other functions get nothing. */
void emit_suspension(Compiler *compiler);

/* Gives a generator's result, and backtracks. The second does so for each result of a solver. */
void emit_yield(Compiler *compiler, Register result, int32_t rewrites);
void compile_interpreted_yields(Compiler *compiler, const Statement *rule);

/* expression.c */

/* The normal form of a term of the current row. */
Register compile_value(Compiler *compiler, Term term);

/* Counts `rewrites` and returns the term's normal form. */
void compile_return(Compiler *compiler, Term term, int32_t rewrites);

/* The term's instance, not reduced. */
Register compile_lazily(Compiler *compiler, Term term);

/* The instances of the term's arguments, the eager ones reduced. */
Register *compile_arguments(Compiler *compiler, Term term);

/* A term of an operator that takes its subject, from its arguments; not reduced at the top
 * unless it is inert. */
Register emit_remake(Compiler *compiler, Term term, const Register *arguments);
Register emit_make(Compiler *compiler, const Symbol *symbol, const Register *operands,
                   size_t count);

/* The bag `rest`, which lacks one element of another, with the term's normal form in its place;
 * not reduced at the top unless the operator is inert. NO_REGISTER, with nothing emitted, if the
 * part or the term is of another form. */
Register compile_exchange(Compiler *compiler, const Symbol *symbol, const Part *rest, Term element);

/* Go to `otherwise` unless the two registers, or the register and the persistent term, hold
 * equal terms. */
void emit_equal_test(Compiler *compiler, Register left, Register right, Label *otherwise);
void emit_literal_test(Compiler *compiler, Register subject, Term literal, Label *otherwise);

Register emit_evaluate(Compiler *compiler, Register source);

/* Returns the register's normal form. */
void emit_return(Compiler *compiler, Register source, int32_t rewrites);

/* arithmetic.c */

/* NO_REGISTER, with nothing emitted, if the term's operator has no quick form. */
Register compile_arithmetic(Compiler *compiler, Term term);

#endif
