"""Random order-sorted signatures, and random terms and patterns over them."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

# Each sort with its direct supersorts. Only memberships put a term into Marked.
SUPERSORTS: dict[str, list[str]] = {
    "Marked": ["Red"],
    "Red": ["Elt"],
    "Blue": ["Elt"],
    "Elt": ["Some"],
    "Some": ["Any"],
    "Other": ["Any"],
    "Any": [],
}
KIND = "[Any]"
VARIABLE_SORTS = ["Any"] * 5 + ["Elt"] * 4 + ["Some", "Some", "Red", "Other", "Marked", KIND]
VARIABLES_PER_SORT = 3

ASSOCIATIVE = ["assoc", "assoc comm", "assoc id: z", "assoc comm id: z"]
ONE_SIDED = ["assoc left id: z", "assoc right id: z"]
NOT_ASSOCIATIVE = [
    f"{comm} {identity} {idem}".strip()
    for comm in ("", "comm")
    for identity in ("", "id: z", "left id: z", "right id: z")
    for idem in ("", "idem")
    if comm + identity + idem and not (comm and identity.startswith(("left", "right")))
]

# Ways to overload a binary operator that are preregular, associative and commutative.
OVERLOADINGS = [
    ["Any Any Any"],
    ["Any Any Any", "Some Any Some", "Any Some Some"],
    ["Any Any Any", "Some Some Some"],
    ["Any Any Any", "Some Some Some", "Other Other Other"],
]
PARTIAL = ["Some Some Some"]

MEMBERSHIPS: list[list[str]] = [
    [],
    [],
    ["mb a : Marked .", "mb f(Blue0) : Marked ."],
    ["cmb f(Elt0) : Marked if Elt0 =/= c .", "cmb b : Marked if f(a) : Marked ."],
]


def is_below(lower: str, upper: str) -> bool:
    if upper == KIND or lower == upper:
        return lower != "Int" or upper == "Int"
    return any(is_below(parent, upper) for parent in SUPERSORTS.get(lower, []))


@dataclass(frozen=True)
class Operator:
    name: str
    profiles: tuple[str, ...]  # the domain and then the range of each declaration
    axioms: str = ""

    def declarations(self) -> list[str]:
        attributes = f" [{self.axioms}]" if self.axioms else ""
        return [
            f"op {self.name} : {' '.join(sorts[:-1])} -> {sorts[-1]}{attributes} ."
            for sorts in map(str.split, self.profiles)
        ]


@dataclass(frozen=True)
class Term:
    head: str
    arguments: tuple[Term, ...] = ()
    variable_sort: str = ""

    def __str__(self) -> str:
        if not self.arguments:
            return self.head
        return f"{self.head}({', '.join(map(str, self.arguments))})"

    def subterms(self) -> list[Term]:
        return [self] + [inner for argument in self.arguments for inner in argument.subterms()]

    def variables(self) -> list[Term]:
        return list(dict.fromkeys(term for term in self.subterms() if term.variable_sort))

    def size(self) -> int:
        return sum(not term.arguments for term in self.subterms())

    def substitute(self, values: dict[Term, Term]) -> Term:
        if self.variable_sort:
            return values.get(self, self)
        return Term(self.head, tuple(argument.substitute(values) for argument in self.arguments))


def variable(sort: str, number: int) -> Term:
    return Term(f"{'Kind' if sort == KIND else sort}{number}", variable_sort=sort)


class Algebra:
    """A signature: a few constants and free operators, and three operators with axioms."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.constants = [
            Operator(name, (sort,))
            for name, sort in zip("abcdoz", ["Red", "Red", "Blue", "Elt", "Other", "Any"])
        ]
        self.free = [
            Operator("f", ("Any Elt", "Elt Red")),
            Operator("g", ("Any Any Elt", "Blue Any Blue")),
            Operator("h", ("Some Other",)),
            Operator("n", ("Int Blue",)),
            Operator("i", ("Any Any", "Some Some"), "iter"),
        ]
        self.binaries = [
            self.random_binary("p", ASSOCIATIVE),
            self.random_binary("q", ASSOCIATIVE * 2 + ONE_SIDED),
            self.random_binary("r", NOT_ASSOCIATIVE),
        ]
        self.operators = self.constants + self.free + self.binaries
        random.shuffle(self.operators)
        self.favourite = self.binaries[0]
        self.memberships = random.choice(MEMBERSHIPS)

    def random_binary(self, name: str, choices: list[str]) -> Operator:
        axioms = self.random.choice(choices)
        overloadings = OVERLOADINGS + ([] if "id:" in axioms else [PARTIAL])
        return Operator(name, tuple(self.random.choice(overloadings)), axioms)

    def module(self) -> str:
        lines = ["protecting INT .", f"sorts {' '.join(SUPERSORTS)} Answer ."]
        lines += [f"subsort {low} < {up} ." for low, ups in SUPERSORTS.items() for up in ups]
        lines += [line for operator in self.operators for line in operator.declarations()]
        return module_text("fmod", "BASE", lines + self.memberships)

    def term(self, sort: str, depth: int, variables: float = 0) -> Term:
        """A term that mostly has the sort; `variables` is the chance that a leaf is one."""
        random = self.random
        if sort == "Int":
            return self.number(variables)
        if depth <= 0 and random.random() < variables:
            fitting = [choice for choice in VARIABLE_SORTS if is_below(choice, sort)] or [sort]
            return variable(random.choice(fitting), random.randrange(VARIABLES_PER_SORT))
        pool = self.free * 2 + self.binaries + [self.favourite] * 12
        wanted = KIND if random.random() < 0.03 else "Red" if sort == "Marked" else sort
        choices = [
            (operator, sorts[:-1])
            for operator in (self.constants if depth <= 0 else pool)
            for sorts in [random.choice(operator.profiles).split()]
            if is_below(sorts[-1], wanted)
        ]
        if not choices:
            return self.term(sort, 0, variables)
        operator, domain = random.choice(choices)
        depths = [depth - random.choice([1, 1, 2]) for _ in domain]
        arguments = tuple(self.term(*place, variables) for place in zip(domain, depths))
        return Term(operator.name, arguments)

    def is_portable(self, term: Term) -> bool:
        """Maude leaves a one-sided identity in place when it flattens the list around it."""
        names = {operator.name for operator in self.binaries if operator.axioms in ONE_SIDED}
        return not any(
            outer.head in names and inner is not outer and inner.head == outer.head
            and any(leaf.head == "z" for leaf in inner.subterms())
            for outer in term.subterms()
            for inner in outer.subterms()
        )

    def number(self, variables: float) -> Term:
        random = self.random
        if random.random() >= variables:
            return Term(str(random.choice([0, 1, 1, 2, 3, -1, -2, 2**62, -(2**64)])))
        natural = variable("Nat", random.randrange(2))
        successor = Term("s_", (natural,))
        shapes = [variable("Int", 0), natural, successor, Term("s_", (successor,))]
        return random.choice(shapes + [Term("-_", (successor,))])

    def pattern(self, largest: int = 5) -> Term:
        """A term with variables, in which one operator with axioms prevails."""
        self.favourite = self.random.choice(self.binaries + self.binaries[:2])
        while True:
            term = self.term("Any", self.random.choice([1, 2, 2, 3]), 0.85)
            if term.arguments and term.size() <= largest and self.is_portable(term):
                return term

    def subject_for(self, pattern: Term, largest: int = 7) -> Term:
        """Mostly an instance of the pattern, perhaps with more around it."""
        random = self.random
        while True:
            values = {leaf: self.value_for(leaf.variable_sort) for leaf in pattern.variables()}
            term = pattern.substitute(values) if random.random() < 0.9 else self.term("Any", 2)
            while random.random() < 0.3:
                pair = [term, self.term("Any", random.randrange(2))]
                term = Term(self.favourite.name, tuple(random.sample(pair, 2)))
            if term.size() <= max(largest, pattern.size()) and self.is_portable(term):
                return term

    def value_for(self, sort: str) -> Term:
        if sort == "Nat":
            return Term(str(self.random.randrange(3)))
        return self.term(sort, self.random.choice([0, 0, 1, 1, 2]))


def module_text(keyword: str, name: str, lines: list[str]) -> str:
    """A module in which all the variables of `variable` are declared."""
    sorts = [*SUPERSORTS, KIND, "Nat", "Int"]
    names = [" ".join(str(variable(sort, i)) for i in range(VARIABLES_PER_SORT)) for sort in sorts]
    declarations = " ".join(f"vars {group} : {sort} ." for group, sort in zip(names, sorts))
    body = "".join(f"  {line}\n" for line in [lines[0], declarations, *lines[1:]])
    return f"{keyword} {name} is\n{body}end{keyword.replace('mod', 'm')}\n"
