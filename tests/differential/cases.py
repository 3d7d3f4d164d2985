"""Random statements over an algebra, with the commands that try them."""

from __future__ import annotations

import re
from dataclasses import dataclass

from algebra import KIND, ONE_SIDED, Algebra, Term, module_text, variable

SUBJECTS_PER_PATTERN = 4


@dataclass(frozen=True)
class Group:
    """Statements that extend BASE, and commands; each command is one case."""

    topic: str
    statements: list[str]
    commands: list[str]
    confluent: bool = True  # otherwise another answer only shows another order of matches

    def module(self, name: str) -> str:
        return module_text("mod", name, ["including BASE .", *self.statements])


def declare(name: str, leaves: list[Term]) -> str:
    domain = " ".join("Int" if is_number(leaf) else KIND for leaf in leaves)
    return f"op {name} : {domain} -> Answer [frozen] ." if leaves else f"op {name} : -> Answer ."


def is_number(leaf: Term) -> bool:
    return leaf.variable_sort in ("Nat", "Int")


def random_condition(algebra: Algebra, pattern: Term) -> list[str]:
    """Fragments that use the pattern's variables; there may be none."""
    random = algebra.random
    leaves = [Term("n", (leaf,)) if is_number(leaf) else leaf for leaf in pattern.variables()]
    fragments = []
    while leaves and random.random() < 0.4:
        left = random.choice(leaves)
        right = random.choice(leaves + [algebra.term("Any", 0)])
        inner = algebra.pattern(3)
        choices = [
            f"{left} =/= {right}",
            f"{left} =/= {right}",
            f"{left} = {right}",
            f"{left} : {random.choice(['Elt', 'Some', 'Red', 'Marked'])}",
            f"{Term(algebra.favourite.name, (left, right))} :: Some",
            f"{inner} := {random.choice([left, pattern])}",
        ]
        fragments.append(random.choice(choices))
    return fragments


def statement(keyword: str, body: str, condition: list[str]) -> str:
    if not condition:
        return f"{keyword} {body} ."
    return f"c{keyword} {body} if " + " /\\ ".join(condition) + " ."


def subjects(algebra: Algebra, pattern: Term) -> list[Term]:
    return [algebra.subject_for(pattern) for _ in range(SUBJECTS_PER_PATTERN)]


def extension_is_defined(algebra: Algebra, *terms: Term) -> bool:
    """Maude's extension repeats and misreports parts of lists with a one-sided identity."""
    names = {operator.name for operator in algebra.binaries if operator.axioms in ONE_SIDED}
    return not any(inner.head in names for term in terms for inner in term.subterms())


def matches(algebra: Algebra) -> Group:
    pattern = algebra.pattern()
    commands = []
    for subject in subjects(algebra, pattern):
        extend = algebra.random.random() < 0.5 and extension_is_defined(algebra, pattern, subject)
        commands.append(f"{'xmatch' if extend else 'match'} {pattern} <=? {subject} .")
    return Group("match", [], commands)


def recording(algebra: Algebra, keyword: str, arrow: str) -> tuple[list[str], list[Term]]:
    """A statement that turns `ask(pattern)` into a record of its bindings, and subjects for it."""
    pattern = algebra.pattern()
    leaves = pattern.variables()
    inputs = subjects(algebra, pattern)
    body = f"ask({pattern}) {arrow} {Term('answer', tuple(leaves))}"
    lines = [declare("ask", [pattern]), declare("answer", leaves)]
    return lines + [statement(keyword, body, random_condition(algebra, pattern))], inputs


def solutions(algebra: Algebra) -> Group:
    """One step with a rule lists all the matches that compiled code finds."""
    lines, inputs = recording(algebra, "rl", "=>")
    return Group("solutions", lines, [f"search ask({term}) =>1 A:Answer ." for term in inputs])


def first_solution(algebra: Algebra) -> Group:
    """An equation shows the match that is found first."""
    lines, inputs = recording(algebra, "eq", "=")
    return Group("first", lines, [f"reduce ask({term}) ." for term in inputs], confluent=False)


def classifiers(algebra: Algebra) -> Group:
    """Equations whose results depend on whether their patterns match, and not on how."""
    lines = [f"ops test0 test1 test2 : {KIND} {KIND} -> Bool ."]
    commands = []
    for name in ("test0", "test1", "test2"):
        for _ in range(algebra.random.choice([1, 2, 3])):
            first = algebra.pattern()
            second = algebra.term("Any", algebra.random.randrange(2), 0.9)
            both = Term(name, (first, second))
            commands += [
                f"reduce {name}({', '.join(map(str, pair.arguments))}) ."
                for pair in subjects(algebra, both)[:3]
                if pair.head == name
            ]
            lines.append(statement("eq", f"{both} = true", random_condition(algebra, first)))
        lines.append(f"eq {name}(Kind0, Kind1) = false [owise] .")
    return Group("reduce", lines, commands)


def memberships(algebra: Algebra) -> Group:
    pattern = algebra.pattern()
    lines = ["sort Chosen .", "subsort Chosen < Answer .", declare("ask", [pattern])]
    inputs = subjects(algebra, pattern)
    lines.append(statement("mb", f"ask({pattern}) : Chosen", random_condition(algebra, pattern)))
    return Group("reduce", lines, [f"reduce ask({term}) ." for term in inputs])


def normal_forms(algebra: Algebra) -> Group:
    """A homomorphism that replaces constants, so that terms are taken apart and made anew."""
    lines = [f"op copy : {KIND} -> {KIND} ."]
    for constant in algebra.constants:
        image = algebra.term("Any", algebra.random.randrange(2)) if constant.name != "z" else "z"
        lines.append(f"eq copy({constant.name}) = {image} .")
    left, right = variable(KIND, 0), variable(KIND, 1)
    for operator in algebra.binaries:
        guards = [f"{leaf} =/= z" for leaf in (left, right) if "id:" in operator.axioms]
        guards += [f"{left} =/= {right}"] if "idem" in operator.axioms else []
        name = operator.name
        body = f"copy({name}({left}, {right})) = {name}(copy({left}), copy({right}))"
        if "left" not in operator.axioms and "right" not in operator.axioms:
            lines.append(statement("eq", body, guards))
    lines += ["eq copy(f(Any0)) = f(copy(Any0)) .", "eq copy(i(Any0)) = i(i(copy(Any0))) ."]
    lines.append("eq copy(Kind0) = Kind0 [owise] .")
    terms = [algebra.term("Any", algebra.random.choice([2, 4, 6])) for _ in range(4)]
    terms = [terms[0]] + [Term("copy", (term,)) for term in terms]
    return Group("reduce", lines, [f"reduce {t} ." for t in terms if algebra.is_portable(t)])


def searches(algebra: Algebra) -> Group:
    """Rules that apply anywhere, with extension."""
    random = algebra.random
    lines = []
    patterns = [algebra.pattern(4) for _ in range(random.choice([1, 1, 2]))]
    for pattern in patterns:
        leaves = [leaf for leaf in pattern.variables() if not is_number(leaf)]
        right = algebra.term("Any", 0)
        for leaf in random.sample(leaves, random.randint(0, len(leaves))):
            head = random.choice([algebra.favourite.name] * 3 + ["g"])
            right = Term(head, tuple(random.sample([leaf, right], 2)))
        condition = random_condition(algebra, pattern)
        lines.append(statement("rl", f"{pattern} => {right}", condition))
    starts = [algebra.subject_for(random.choice(patterns), 5) for _ in range(SUBJECTS_PER_PATTERN)]
    commands = [
        f"search [, {random.choice([1, 1, 2])}] {start} =>* Kind0 ."
        for start in starts
        if extension_is_defined(algebra, start, *patterns)
    ]
    return Group("search", lines, commands)


def rewrites(algebra: Algebra) -> Group:
    """The same kind of rules under `rewrite`, whose result shows the order of matches."""
    group = searches(algebra)
    commands = [
        re.sub(r"search \[, (\d)\] (.*) =>\* Kind0", r"rewrite [\1] \2", command)
        for command in group.commands
    ]
    return Group("rewrite", group.statements, commands, confluent=False)
