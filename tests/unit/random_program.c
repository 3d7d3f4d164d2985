/* Terms come from a grammar in which a capital letter after `$` stands for a type. Function fN
 * calls only earlier ones, and the equations on constructors shrink their terms, so reduction
 * terminates. Programs need not be confluent: the order of matches is under test too. */
#include "tests/unit/random_program.h"

#include <stdbool.h>
#include <string.h>

enum { FUNCTIONS = 6, VARIABLES = 4 };

/* Elements, integers, truth values, lists, bags, and sums (a bag with no identity). */
static const char types[] = "EIBLGS";

typedef struct Grammar {
    const char *variable_sorts[VARIABLES];
    const char *leaves;   /* alternatives, each ended by a bar */
    const char *patterns; /* constructors */
    const char *others;   /* what may not be in a pattern */
} Grammar;

static const Grammar grammars[] = {
    {{"Elt", "Elt", "Small", "[Elt]"},
     "a|b|c|d|",
     "g($E)|p($E, $I)|p($E, $I)|k($I)|two($E, $E)|box($L, $G)|i($E)|hold($E)|sum($S)|",
     "if $B then $E else $E fi|pick($B, $E, $E)|"},
    {{"Int", "Nat", "Nat", "NzNat"},
     "0|1|2|3|-1|4611686018427387903|",
     "s $I|s s $I|",
     "($I + $I)|($I - $I)|($I * $I)|($I quo $I)|($I rem $I)|($I + $I + $I)|min($I, $I)|max($I, $I)|"
     "gcd($I, $I)|mix($I, $I)|sd($I, $I)|abs($I)|(- $I)|($I & $I)|_xor_($I, $I)|($I << 3)|($I >> "
     "1)|if $B then $I else $I "
     "fi|"},
    {{"Bool", "Bool", "Bool", "Bool"},
     "true|false|true|false|maybe|",
     "true|false|",
     "($E == $E)|($G =/= $G)|($I < $I)|($I <= $I)|($I > $I)|($I >= $I)|($I divides $I)|"
     "($B and $B)|($B or $B)|(not $B)|"},
    {{"List", "List", "NeList", "Item"},
     "nil|[a]|[b]|",
     "[$E]|($L ; $L)|([$E] ; $L)|($L ; [$E])|($L ; [$E] ; $L)|($L ; [$E] ; [$E] ; $L)|",
     "if $B then $L else $L fi|"},
    {{"Bag", "Bag", "[Bag]", "Entry"},
     "none|{a}|{b}|",
     "{$E}|($I |> $E)|({$E} % $G)|(($I |> $E) % $G)|({$E} % {$E} % $G)|(($I |> $E) % {$E} % $G)|",
     "($G % $G)|"},
    {{"Sum", "Sum", "Atom", "Atom"}, "x|y|z|", "t($E)|($S ++ $S)|(t($E) ++ $S)|", "($S ++ $S)|"},
};

static const char *const sort_names[] = {"Elt", "Int", "Bool", "List", "Bag", "Sum"};

static const char signature[] =
    "mod RANDOM is pr INT .\n"
    "sorts Small Good Elt Item NeList List Entry Bag Atom Sum Top .\n"
    "subsorts Small Good < Elt . subsorts Item < NeList < List .\n"
    "subsort Entry < Bag . subsort Atom < Sum .\n"
    "ops a b : -> Small . ops c d : -> Elt . op maybe : -> Bool .\n"
    "op g : Elt -> Elt . op g : Small -> Small . op p : Elt Nat -> Elt . op k : Int -> Small .\n"
    "op two : Elt Elt -> Elt [comm] . op i : Elt -> Elt [iter] . op hold : Elt -> Elt [strat (0)] "
    ".\n"
    "op box : List Bag -> Elt . op sum : Sum -> Elt .\n"
    "op nil : -> List . op [_] : Elt -> Item . op _;_ : List List -> List [assoc id: nil] .\n"
    "op _;_ : NeList List -> NeList [ditto] . op _;_ : List NeList -> NeList [ditto] .\n"
    "op none : -> Bag . op {_} : Elt -> Entry . op _|>_ : Int Elt -> Entry .\n"
    "op _%_ : Bag Bag -> Bag [assoc comm id: none] .\n"
    "ops x y z : -> Atom . op t : Elt -> Atom . op _++_ : Sum Sum -> Sum [assoc comm] .\n"
    "op pick : Bool Elt Elt -> Elt [strat (1 0)] .\n"
    "eq pick(true, E:Elt, F:Elt) = E:Elt . eq pick(false, E:Elt, F:Elt) = F:Elt .\n"
    "op top : List Bag Elt -> Top .\n";

/* The second brings in other built-ins, and RAT's equations on the operators of integers. */
static const char *const mixtures[] = {
    "op mix : Int Int -> Int . eq mix(I:Int, J:Int) = lcm(I:Int, 6) - J:Int ^ 2 .\n",
    "pr CONVERSION . op mix : Int Int -> Int . var I J : Int .\n"
    "eq mix(I, J) = if I / 3 + 1/2 < J then rat(floor(float(I) * 1.5 + sqrt(float(J))))\n"
    "  else length(substr(string(I * J, 10) + \"ab\", 1, J)) fi .\n"};

static const char *const optional_statements[] = {
    "eq N:Entry % N:Entry = N:Entry .",
    "eq S:Sum ++ S:Sum = S:Sum .",
    "eq A:Atom ++ A:Atom = z .",
    "eq S:Sum ++ S:Sum = y .",
    "eq {E:Elt} % {E:Elt} % {E:Elt} = {E:Elt} .",
    "eq (I:Int |> E:Elt) % (J:Int |> E:Elt) = (I:Int + J:Int) |> E:Elt .",
    "eq [a] ; [b] = [c] .",
    "ceq [E:Elt] ; [F:Elt] = [F:Elt] if E:Elt == g(F:Elt) .",
    "eq x ++ S:Sum = S:Sum .",
    "eq y ++ z = t(a) .",
    "eq g(g(E:Elt)) = E:Elt .",
    "eq d = g(c) .",
    "eq i(i(i(E:Elt))) = E:Elt .",
    "cmb p(E:Elt, N:Nat) : Good if N:Nat > 1 .",
};

typedef struct Generator {
    FILE *file;
    uint64_t state;
    bool bound[sizeof types][VARIABLES];
    size_t callable;             /* how many functions may be called */
    size_t shapes[FUNCTIONS][3]; /* the types of two arguments and of the result */
} Generator;

typedef enum Mode { PATTERN, VALUE } Mode;

static size_t below(Generator *generator, size_t limit)
{
    generator->state = generator->state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(generator->state >> 33) % limit;
}

static void write_term(Generator *generator, size_t type, Mode mode, int depth);

static void expand(Generator *generator, const char *text, size_t length, Mode mode, int depth)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '$') {
            write_term(generator, (size_t)(strchr(types, text[++i]) - types), mode, depth);
        } else {
            fputc(text[i], generator->file);
        }
    }
}

static void write_text(Generator *generator, const char *text, Mode mode, int depth)
{
    expand(generator, text, strlen(text), mode, depth);
}

static const char *end_of(const char *alternative)
{
    const char *bar = strchr(alternative, '|');
    return bar[1] == '>' ? end_of(bar + 1) : bar;
}

static void write_one_of(Generator *generator, const char *alternatives, Mode mode, int depth)
{
    const char *chosen = alternatives;
    size_t count = 0;
    for (const char *next = alternatives; *next != '\0'; next = end_of(next) + 1) {
        chosen = below(generator, ++count) == 0 ? next : chosen;
    }
    expand(generator, chosen, (size_t)(end_of(chosen) - chosen), mode, depth);
}

static bool write_variable(Generator *generator, size_t type, Mode mode)
{
    size_t first = below(generator, VARIABLES);
    for (size_t i = 0; i < VARIABLES; i++) {
        size_t number = (first + i) % VARIABLES;
        if (mode == PATTERN || generator->bound[type][number]) {
            generator->bound[type][number] = true;
            fprintf(generator->file, "%c%zu:%s", types[type], number,
                    grammars[type].variable_sorts[number]);
            return true;
        }
    }
    return false;
}

static void write_call(Generator *generator, size_t function, Mode mode, int depth)
{
    const size_t *shape = generator->shapes[function];
    char text[64];
    snprintf(text, sizeof text, "f%zu($%c, $%c)", function, types[shape[0]], types[shape[1]]);
    write_text(generator, text, mode, depth);
}

static void write_term(Generator *generator, size_t type, Mode mode, int depth)
{
    size_t function = below(generator, FUNCTIONS);
    if (depth <= 0 || below(generator, 4) == 0) {
        if (below(generator, 5) == 0 || !write_variable(generator, type, mode)) {
            write_one_of(generator, grammars[type].leaves, mode, 0);
        }
    } else if (mode == VALUE && function < generator->callable &&
               generator->shapes[function][2] == type) {
        write_call(generator, function, mode, depth - 1);
    } else {
        bool is_other = mode == VALUE && below(generator, 2) == 0;
        write_one_of(generator, is_other ? grammars[type].others : grammars[type].patterns, mode,
                     depth - 1);
    }
}

/* The condition comes after the right side in the text, but binds variables for it. */
static void write_statement(Generator *generator, const char *keyword, const char *left,
                            const char *arrow, const char *right, int depth)
{
    memset(generator->bound, 0, sizeof generator->bound);
    size_t kind = below(generator, 8);
    fprintf(generator->file, "%s%s ", kind < 4 ? "c" : "", keyword);
    write_text(generator, left, PATTERN, depth);
    char condition[8192] = "";
    FILE *file = generator->file;
    generator->file = fmemopen(condition, sizeof condition, "w");
    if (kind < 3) {
        static const char *const tests[] = {" if $B", " if $E : Small", " if $I = $I"};
        write_text(generator, tests[kind], VALUE, 2);
    } else if (kind == 3) {
        size_t type = below(generator, 2) == 0 ? 3 : 4;
        fputs(" if ", generator->file);
        Generator before = *generator;
        write_term(generator, type, PATTERN, 1);
        fputs(" := ", generator->file);
        write_term(&before, type, VALUE, 1);
    }
    fclose(generator->file);
    generator->file = file;
    fputs(arrow, file);
    write_text(generator, right, VALUE, 2);
    fprintf(file, "%s%s .\n", condition,
            keyword[0] == 'e' && below(generator, 8) == 0 ? " [owise]" : "");
}

static void write_function(Generator *generator, size_t function)
{
    size_t *shape = generator->shapes[function];
    for (size_t i = 0; i < 3; i++) {
        shape[i] = below(generator, sizeof types - 1);
    }
    fprintf(generator->file, "op f%zu : %s %s -> %s%s .\n", function, sort_names[shape[0]],
            sort_names[shape[1]], sort_names[shape[2]], below(generator, 10) == 0 ? " [memo]" : "");
    char left[64];
    snprintf(left, sizeof left, "f%zu($%c, $%c)", function, types[shape[0]], types[shape[1]]);
    const char right[] = {'$', types[shape[2]], '\0'};
    generator->callable = function;
    for (int i = 0; i < 5; i++) {
        write_statement(generator, "eq", left, " = ", right, (5 - i) / 2);
    }
}

/* Long enough to be a tree. */
static void write_argument(Generator *generator, size_t type)
{
    bool is_large = (types[type] == 'L' || types[type] == 'G') && below(generator, 4) == 0;
    size_t variety = below(generator, 3) == 0 ? 2 : 30; /* with 2, a bag counts its copies */
    fputc('(', generator->file);
    for (size_t i = 0; is_large && i < 36; i++) {
        if (types[type] == 'L') {
            write_text(generator, "[$E] ; ", VALUE, 0);
        } else {
            fprintf(generator->file, i % 4 == 0 ? "{k(%zu)} %% " : "(%zu |> k(%zu)) %% ",
                    below(generator, variety), below(generator, 2 * variety));
        }
    }
    write_term(generator, type, VALUE, 3);
    fputc(')', generator->file);
}

static void write_commands(Generator *generator)
{
    memset(generator->bound, 0, sizeof generator->bound);
    generator->callable = 0;
    for (size_t i = 0; i < 4 * FUNCTIONS; i++) {
        fprintf(generator->file, "red f%zu(", i % FUNCTIONS);
        write_argument(generator, generator->shapes[i % FUNCTIONS][0]);
        fputs(", ", generator->file);
        write_argument(generator, generator->shapes[i % FUNCTIONS][1]);
        fputs(") .\n", generator->file);
    }
    static const char *const commands[][2] = {
        {"search [12] ", " =>1 T:[Top] .\n"}, {"rew [2] ", " .\n"}, {"frew [2] ", " .\n"}};
    for (size_t i = 0; i < 6; i++) {
        fprintf(generator->file, "%stop(", commands[i % 3][0]);
        write_argument(generator, 3);
        fputs(", ", generator->file);
        write_argument(generator, 4);
        write_text(generator, ", $E)", VALUE, 2);
        fputs(commands[i % 3][1], generator->file);
    }
}

void random_program_write(FILE *file, uint64_t seed)
{
    Generator generator = {.file = file, .state = seed};
    fputs(signature, file);
    fputs(mixtures[seed % 3 == 0], file);
    for (size_t i = 0; i < sizeof optional_statements / sizeof *optional_statements; i++) {
        if (below(&generator, 4) == 0) {
            fprintf(file, "%s\n", optional_statements[i]);
        }
    }
    for (size_t i = 0; i < FUNCTIONS; i++) {
        write_function(&generator, i);
    }
    generator.callable = FUNCTIONS;
    static const char *const rules[][2] = {{"top($L, $G, $E)", "top($L, $G, $E)"},
                                           {"top($L, $G, $E)", "top($L, $G, $E)"},
                                           {"($I |> $E) % {$E}", "$G"},
                                           {"[$E] ; [$E]", "$L"},
                                           {"g($E)", "$E"}};
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        write_statement(&generator, "rl", rules[i][0], " => ", rules[i][1], i < 2);
    }
    fputs("endm\n", file);
    write_commands(&generator);
}
