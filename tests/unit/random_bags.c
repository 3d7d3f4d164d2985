/* The bags are small, since a condition that fails has all their subsets tried. */
#include "tests/unit/random_bags.h"

typedef struct Generator {
    FILE *file;
    uint64_t state;
} Generator;

static size_t below(Generator *generator, size_t limit)
{
    generator->state = generator->state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(generator->state >> 33) % limit;
}

#define ONE_OF(generator, texts) (texts)[below(generator, sizeof(texts) / sizeof *(texts))]

/* `open` is an element that is no NeBag, and `wrong` one that has no sort. */
static const char signature[] =
    "mod BAGS is pr NAT . sorts Elt NeBag Bag Top . subsorts Nat < Elt < NeBag < Bag .\n"
    "ops a b : -> Elt . ops none open : -> Bag . op wrong : -> [Bag] .\n"
    "op pair : [Bag] [Bag] -> Top . op f : [Bag] -> Top . op g : [Bag] -> Top .\n"
    "op h : [Bag] [Bag] -> Top . op k : [Bag] [Bag] -> Top .\n"
    "op box : Bag -> Elt . op has : [Bag] Elt -> Bool . op top : [Bag] -> Top .\n";

static const char *const operators[] = {
    "op _;_ : Bag Bag -> Bag [assoc] .\n",
    "op _;_ : Bag Bag -> Bag [assoc id: none] .\n",
    "op _;_ : Bag Bag -> Bag [assoc comm] .\n",
    "op _;_ : Bag Bag -> Bag [assoc comm id: none] .\n",
    "op _;_ : Bag Bag -> Bag [assoc comm id: none] . op _;_ : NeBag Bag -> NeBag [ditto] .\n",
    "op _;_ : Bag Bag -> Bag [assoc comm id: none] . op _;_ : NeBag NeBag -> NeBag [ditto] .\n"};

static const char *const twins[] = {"",
                                    "",
                                    "",
                                    "eq N:NeBag ; N:NeBag = N:NeBag .\n",
                                    "eq N:NeBag ; N:NeBag = a .\n",
                                    "eq N:Nat ; N:Nat = N:Nat .\n",
                                    "eq N:Nat ; s N:Nat = b .\n",
                                    "eq N:NeBag ; box(N:NeBag) = b .\n",
                                    "eq 1 ; 1 = 2 . eq E:Elt ; E:Elt = E:Elt .\n"};

/* With X bound by the first argument. */
static const char *const known_parts[] = {"X ; Y",     "Y ; X",     "X ; Y ; X",
                                          "X ; X ; Y", "X ; a ; Y", "Y ; 1 ; X",
                                          "X ; E:Elt", "Y ; X ; Y", "X ; Y ; Z:Bag"};

static const char *const sorts[] = {"Bag", "Bag", "NeBag", "NeBag", "[Bag]"};

static const char *const conditions[] = {
    "true",   "X =/= none", "X =/= none /\\ Y =/= none", "has(X, a)", "has(Y, 1) /\\ has(X, 2)",
    "X == Y", "Y == none",  "has(X, a) /\\ has(X, b)",   "false",     "has(Y, b)"};

static const char *const elements[] = {"a", "b", "0", "1",    "2",    "a",
                                       "b", "1", "2", "open", "none", "box(a)"};

static void write_bag(Generator *generator)
{
    fputs(below(generator, 12) == 0 ? "wrong" : ONE_OF(generator, elements), generator->file);
    for (size_t more = below(generator, 5); more > 0; more--) {
        fprintf(generator->file, " ; %s", ONE_OF(generator, elements));
    }
}

void random_bags_write(FILE *file, uint64_t seed)
{
    Generator generator = {file, seed * 0x9E3779B97F4A7C15U};
    fputs(signature, file);
    fputs(ONE_OF(&generator, operators), file);
    fputs(ONE_OF(&generator, twins), file);
    fprintf(file, "var X : %s .\n", ONE_OF(&generator, sorts));
    fprintf(file, "var Y : %s .\n", ONE_OF(&generator, sorts));
    fputs("eq has(E:Elt, E:Elt) = true . eq has(E:Elt ; R:[Bag], E:Elt) = true .\n", file);
    fprintf(file, "ceq f(X ; Y) = pair(X, Y) if %s .\n", ONE_OF(&generator, conditions));
    fprintf(file, "ceq g(R:[Bag]) = pair(X, Y) if X ; Y := R:[Bag] /\\ %s .\n",
            ONE_OF(&generator, conditions));
    fprintf(file, "eq h(X, %s) = pair(X, X) .\n", ONE_OF(&generator, known_parts));
    fprintf(file, "eq k(X, %s) = pair(X, Y) .\n", known_parts[below(&generator, 6)]);
    fprintf(file, "crl top(X ; Y) => pair(X, Y) if %s .\nendm\n", ONE_OF(&generator, conditions));
    static const char *const commands[][2] = {{"red f(", ") .\n"},
                                              {"red g(", ") .\n"},
                                              {"rew top(", ") .\n"},
                                              {"search top(", ") =>1 T:[Top] .\n"}};
    for (size_t i = 0; i < 24; i++) {
        fputs(commands[i % 4][0], file);
        write_bag(&generator);
        fputs(commands[i % 4][1], file);
    }
    for (size_t i = 0; i < 12; i++) {
        Generator before = generator;
        fprintf(file, "red %c(", "hk"[i % 2]);
        write_bag(&generator);
        fputs(", ", file);
        for (size_t pieces = 1 + below(&generator, 3); pieces > 0; pieces--) {
            Generator again = before;
            write_bag(below(&generator, 2) == 0 ? &again : &generator);
            fputs(pieces > 1 ? " ; " : ") .\n", file);
        }
    }
}
