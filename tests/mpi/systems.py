"""Seeded random systems and formulas, and an independent check of their counterexamples."""

import random
import re
from dataclasses import dataclass

PROPOSITIONS = 3
UNARY = ["~", "O", "[]", "<>"]
BINARY = ["/\\", "\\/", "U", "R"]


@dataclass(frozen=True)
class Formula:
    """A connective with its operands, or the name of a proposition."""

    symbol: str
    operands: tuple["Formula", ...] = ()

    def __str__(self) -> str:
        words = [str(operand) for operand in self.operands]
        words.insert(len(words) // 2, self.symbol)
        return "(" + " ".join(words) + ")"


@dataclass
class System:
    successors: list[set[int]]
    labels: list[set[str]]
    formulas: list[Formula]


def random_formula(rng: random.Random, depth: int) -> Formula:
    if depth == 0:
        return Formula(f"p{rng.randrange(PROPOSITIONS)}")
    symbol = rng.choice(UNARY + BINARY)
    count = 1 if symbol in UNARY else 2
    return Formula(symbol, tuple(random_formula(rng, rng.randrange(depth)) for _ in range(count)))


def random_system(rng: random.Random) -> System:
    """Most edges lead forwards, which makes chains of components and some deadlocks."""
    size = rng.choice([3, 8, 30])
    degrees = rng.choices([0, 1, 2, 2, 3], k=size)
    successors = [
        {min(size - 1, max(0, state + rng.randint(-2, 4))) for _ in range(degree)}
        for state, degree in enumerate(degrees)
    ]
    bias = rng.choice([0.5, 0.9])
    labels = [
        {f"p{number}" for number in range(PROPOSITIONS) if rng.random() < bias} for _ in range(size)
    ]
    return System(successors, labels, [random_formula(rng, 4) for _ in range(6)])


def source(system: System) -> str:
    lines = [
        "mod RANDOM-SYSTEM is including MODEL-CHECKER . protecting NAT .",
        "op at : Nat -> State [ctor] .",
        f"ops {' '.join(f'p{number}' for number in range(PROPOSITIONS))} : -> Prop [ctor] .",
        "eq S:State |= P:Prop = false [owise] .",
    ]
    for state, targets in enumerate(system.successors):
        lines += [f"rl at({state}) => at({target}) ." for target in sorted(targets)]
        lines += [f"eq at({state}) |= {name} = true ." for name in sorted(system.labels[state])]
    lines += ["endm", "search at(0) =>! S:State .", "search at(0) =>+ S:State ."]
    lines += [f"reduce modelCheck(at(0), {formula}) ." for formula in system.formulas]
    return "\n".join(lines) + "\n"


def truth(formula: Formula, labels: list[set[str]], following: list[int]) -> list[bool]:
    """Whether the formula holds at each step of a lasso."""
    symbol = formula.symbol
    if not formula.operands:
        return [symbol in label for label in labels]
    values = [truth(operand, labels, following) for operand in formula.operands]
    first, last = values[0], values[-1]
    if symbol == "~":
        return [not value for value in last]
    if symbol == "O":
        return [last[step] for step in following]
    if symbol in ("/\\", "\\/"):
        return [(a and b) if symbol == "/\\" else (a or b) for a, b in zip(first, last)]
    is_until = symbol in ("U", "<>")
    if symbol in UNARY:
        first = [is_until] * len(labels)
    result = [not is_until] * len(labels)
    for _ in labels:
        result = [
            (b or (a and result[step])) if is_until else (b and (a or result[step]))
            for a, b, step in zip(first, last, following)
        ]
    return result


def refutes(system: System, formula: Formula, counterexample: str) -> bool:
    """Whether the text is a run of the system that does not satisfy the formula."""
    prefix, _ = re.split(r"(?:(?<=\})|(?<=nil)), ", counterexample)
    states = [int(number) for number in re.findall(r"at\((\d+)\)", counterexample)]
    following = [*range(1, len(states)), prefix.count("at(")]
    is_run = states[0] == 0 and all(
        states[step] in (system.successors[state] or {state})
        for state, step in zip(states, following)
    )
    return is_run and not truth(formula, [system.labels[state] for state in states], following)[0]
