"""Random programs over large lists and bags, in the shapes that the compiler treats specially.

A program applies a pseudo-random sequence of operations to one collection of entries `e(K, V)`.
No two entries have the same key, so an operation matches in at most one way.
"""

from __future__ import annotations

from random import Random

from cases import Group

# The left side, the right side and the condition of `step(n, K, NEW, _)`. K is a key that may be
# present and NEW is one that is not. C, D and E take any number of entries.
LIST_OPERATIONS = [
    ("C", "C e(NEW, K)", ""),
    ("C", "e(NEW, K) C", ""),
    ("X C", "C X", ""),
    ("C X", "X C", ""),
    ("X Y C", "Y C", ""),
    ("C X Y", "C X", ""),
    ("X C Y", "Y C X", ""),
    ("C e(K, V) D", "D e(K, s V) C", ""),
    ("C e(K, V) D", "C D", ""),
    ("C e(K, V) X D", "C X e(NEW, V) e(K, V) D", ""),
    ("C e(K, V) D e(V, W) E", "C E e(K, W) D", ""),
    ("C e(J, V) D", "D C e(J, K)", "J = K + 1"),
    ("e(J, s V) C", "C e(J, V)", ""),
    ("C", "D X E", "E X D := C /\\ e(K, V) := X"),
    ("C e(K, V) D", "reverse(C) e(K, length(D)) D", "K rem 8 = 0"),
]
BAG_OPERATIONS = [
    ("C", "C e(NEW, K)", ""),
    ("C", "C e(NEW, K) e(NEW + 1, NEW)", ""),
    ("C e(K, V)", "C e(K, s V)", ""),
    ("C e(K, V)", "C", ""),
    ("C e(K, s V)", "C e(K, V) e(NEW, V)", ""),
    ("C e(K, V) e(V, W)", "C e(K, W)", ""),
    ("C e(K, V) e(s K, W)", "C e(K, W) e(s K, V)", ""),
    ("C e(J, V)", "C e(J, V + K)", "J = K + 1"),
    ("C e(K, V)", "D e(K, W) e(V, K)", "e(V, W) D := C"),
    ("C e(K, V)", "C e(K, length(C))", "K rem 8 = 0"),
]

# Equations on the operator itself, confluent once keys repeat: (for bags?, equations).
SIMPLIFICATIONS: list[tuple[bool, list[str]]] = [
    (True, ["eq X X = X ."]),
    (True, ["eq e(K, V) e(K, W) = e(K, V + W) ."]),
    (True, ["ceq e(K, V) e(K, W) = e(K, V) if V <= W ."]),
    (True, ["eq e(K, V) e(J, V) = e(max(K, J), V) ."]),
    (True, ["eq X X X = X ."]),
    (True, []),
    (False, ["eq X X = X ."]),
    (False, ["eq e(K, V) e(K, W) = e(K, V + W) ."]),
    (False, ["ceq e(K, V) e(J, W) = e(J, W) e(K, V) if J < K ."]),
    (False, []),
]


def collection(random: Random, is_bag: bool) -> list[str]:
    """The declarations, and a few functions."""
    axioms = f"[assoc {'comm' if is_bag else ''} {random.choice(['id: none'] * 3 + [''])}]"
    lines = ["sorts Entry Full Store .", "subsorts Entry < Full < Store .", "op none : -> Store ."]
    lines += ["op e : Nat Nat -> Entry .", f"op __ : Store Store -> Store {axioms} ."]
    overloadings: list[list[str]] = [[], ["Full Full"], ["Full Store", "Store Full"]]
    for domain in random.choice(overloadings):
        lines.append(f"op __ : {domain} -> Full {axioms} .")
    return lines + [
        "vars C D E : Store . vars X Y : Entry . vars J K V W N NEW SEED : Nat .",
        "op next : Nat -> Nat . eq next(SEED) = (SEED * 48271) rem 2147483647 .",
        "op length : Store -> Nat . eq length(X C) = s length(C) .",
        "eq length(X) = 1 . eq length(none) = 0 .",
        "op reverse : Store -> Store . eq reverse(X C) = reverse(C) X .",
        "eq reverse(C) = C [owise] .",
    ]


def random_size(random: Random) -> int:
    return random.choice([3, 20, 31, 33, 40, 70, 150, 400])


def updates(random: Random) -> Group:
    is_bag = random.random() < 0.5
    operations = random.sample(BAG_OPERATIONS if is_bag else LIST_OPERATIONS, 5)
    lines = collection(random, is_bag) + [
        "op fill : Nat -> Store . eq fill(0) = e(0, 0) .",
        "eq fill(s N) = e(s N, next(N) rem s N) fill(N) .",
        "op step : Nat Nat Nat Store -> Store . eq step(N, K, NEW, C) = C [owise] .",
        "op run : Nat Nat Nat Store -> Store . eq run(0, SEED, NEW, C) = C .",
        "eq run(s N, SEED, NEW, C) = run(N, next(SEED), NEW + 2,"
        " step(SEED rem 5, (SEED quo 5) rem NEW, NEW, C)) .",
    ]
    for number, (left, right, condition) in enumerate(operations):
        body = f"step({number}, K, NEW, {left}) = {right}"
        lines.append(f"ceq {body} if {condition} ." if condition else f"eq {body} .")
    sizes = [random_size(random) for _ in range(3)]
    commands = [
        f"reduce run({random.choice([5, 60])}, {random.randrange(1, 10**6)}, {n + 1}, fill({n})) ."
        for n in sizes
    ]
    return Group("large", lines, commands)


def simplifications(random: Random) -> Group:
    is_bag, equations = random.choice(SIMPLIFICATIONS)
    keys = random.choice([2, 10, 60, 1000])
    lines = collection(random, is_bag) + equations + [
        "op fill : Nat Nat -> Store .",
        f"eq fill(0, SEED) = e(SEED rem {keys}, (SEED quo 1000) rem {random.choice([1, 3, 50])}) .",
        "eq fill(s N, SEED) = fill(0, SEED) fill(N, next(SEED)) .",
    ]
    commands = []
    largest = 70 if is_bag else 33
    for _ in range(3):
        parts = [
            f"fill({min(random_size(random), largest)}, {random.randrange(1, 10**9)})"
            for _ in range(random.choice([1, 2, 3]))
        ]
        commands.append(f"reduce {' '.join(parts)} .")
    return Group("large", lines, commands)


def large_searches(random: Random) -> Group:
    """A few marked entries move about in a collection of any size."""
    is_bag = random.random() < 0.5
    rules = [
        "rl e(K, 1) e(s K, 0) => e(K, 0) e(s K, 1) .",
        "rl e(K, 2) => e(K, 1) .",
        "crl e(K, 1) e(J, 0) => e(K, 0) e(J, 2) if J = K + 1 /\\ J rem 3 = 0 .",
        "rl e(K, 1) e(J, 1) => e(K, 3) e(J, 0) .",
        "rl box(C e(K, 2) D) => box(C e(K, 0) D) ." if not is_bag else "rl e(K, 2) => none .",
    ]
    lines = collection(random, is_bag) + ["op box : Store -> Answer ."]
    lines += random.sample(rules, 3) + [
        "op fill : Nat Nat -> Store . eq fill(0, K) = e(0, 1) .",
        "eq fill(s N, K) = fill(N, K) e(s N, if s N == K then 2 else 0 fi) .",
    ]
    commands = [
        f"search [, 5] box(fill({min(random_size(random), 70)}, {random.randint(1, 3)}))"
        f" =>* box(C e(K, {random.randint(1, 3)}){'' if is_bag else ' D'}) ."
        for _ in range(2)
    ]
    return Group("large", lines, commands)


def joins(random: Random) -> Group:
    """Objects and messages that meet on an argument which is not the first."""
    rules = [
        "rl to(V, K) < K | at(W) C > => < K | at(V + W) C > .",
        "crl to(V, K) < K | at(W) C > => < K | C seen > to(W, s K) if V > W .",
        "rl to(V, K) to(W, K) => to(V * W, K) .",
        "rl to(V, K) to(V, J) < J | C > => < J | seen C > .",
        "crl wrap(to(V, K)) to(W, K) => to(W, K) if V =/= W .",
        "rl to(V, K) wrap(to(W, K)) => wrap(to(V, s K)) .",
        "rl box(C to(V, K) < K | D >) => box(< K | seen D > C) .",
    ]
    lines = collection(random, True) + [
        "op <_|_> : Nat Store -> Entry . op to : Nat Nat -> Entry . op wrap : Entry -> Entry .",
        "op at : Nat -> Entry . op seen : -> Entry . op box : Store -> Answer .",
        "op fill : Nat -> Store . eq fill(0) = < 0 | at(0) > .",
        "eq fill(s N) = < s N | at(N rem 3) seen > to(100 + N, 1000 + N) fill(N) .",
        *random.sample(rules, 3),
    ]
    commands = []
    for _ in range(2):
        messages = [f"to({random.randrange(4)}, {random.randrange(3)})" for _ in range(4)]
        size = random.choice([2, 8, 20, 40])
        start = f"fill({size}) wrap({messages[0]}) {' '.join(messages[1:])}"
        commands.append(f"search [, 3] box({start}) =>* box(C) .")
    return Group("large", lines, commands)


def sorted_lists(random: Random) -> Group:
    """Memberships on an associative operator, and on numbers."""
    lines = [
        "sorts Even Sorted Row . subsorts Even < Nat < Sorted < Row .",
        "op __ : [Row] [Row] -> [Row] [assoc] . vars I J N : Nat . vars S T : Sorted .",
        "var R : [Row] . mb I R:Row : Row . cmb I J : Sorted if I <= J .",
        "cmb I J S : Sorted if I <= J /\\ J S : Sorted .",
        "op count : [Row] -> Nat . eq count(S) = 1 . eq count(I R) = s count(R) [owise] .",
        "op splits : [Row] -> Bool . eq splits(S T) = true . eq splits(R) = false [owise] .",
        "op evens : [Row] -> Nat . eq evens(E:Even R) = s evens(R) .",
        "eq evens(I) = 0 . ceq evens(I R) = evens(R) if not I :: Even .",
        random.choice(["", "mb 0 : Even . mb s s E:Even : Even ."]),
    ]
    commands = []
    for function in ("", "count", "splits", "evens"):
        numbers = sorted(random.randrange(9) for _ in range(random.choice([2, 4, 7])))
        numbers[random.randrange(len(numbers))] = random.randrange(9)
        commands.append(f"reduce {function}({' '.join(map(str, numbers))}) .")
    return Group("reduce", lines, commands)
