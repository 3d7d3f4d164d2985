#!/usr/bin/env python3
"""Compares the library and the rewriting commands with Maude's, on seeded random input.

Terms are drawn from the operator declarations that Maude shows, so every operator of a module is
covered, with ordinary, extreme and non-ground arguments. Random rule systems are then run in
small bounded stages, which reveals the order of their steps.
"""

import argparse
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-batch"]
PREAMBLE = "load model-checker\nload machine-int\nload term-order\n"
IMPORTS = [
    "EXT-BOOL", "INT", "RAT", "FLOAT", "STRING", "CONVERSION", "LEXICAL", "RANDOM",
    "SORTABLE-LIST-AND-SET{Nat<}", "SORTABLE-LIST'{Nat<=}", "LIST*{Nat}", "SET*{Nat}",
    "MAP{Nat, Bool}", "ARRAY{Nat, Nat0}", "MACHINE-INT{32-BIT}", "LTL", "LTL-SIMPLIFIER",
]
POSITIVE = ["1", "2", "3", "5", "10", "36", "127", str(2**62 - 1), str(2**62), str(2**64 + 1)]
LITERALS = {
    "NzNat": POSITIVE,
    "NzInt": ["-" + number for number in POSITIVE],
    "NzMachineNat": ["1", "7", "33", "2147483647"],
    "PosRat": ["1/2", "7/3", "22/7", f"1/{2**64}"],
    "NzRat": ["-1/2", "-9/4"],
    "FiniteFloat": ["0.0", "1.0", "-1.0", "0.5", "-2.5", "3.0", "1.0e+300", "1.0e-310", "0.1"],
    "Float": ["Infinity", "-Infinity"],
    "Char": ['"a"', '"Z"', '"7"', '" "', '"\\n"', '"("'],
    "String": ['""', '"abcabc"', '"bc"', '"12"', '"-1/a"', '"2.5e3"', '"f(x,y) `z"', '"a \\"b\\""'],
    "Qid": ["'a", "'b`c", "'`(", "'`,", "'\\n", "'\\r"],
    "Formula": ["p", "q", "r"],
}
# Maude declines large exponents, and needs time in proportion to the argument of `random`.
SMALL_LAST_ARGUMENT = {"_^_", "_<<_", "random", "modExp"}


@dataclass
class Operator:
    name: str
    domain: list[str]
    result: str


def run(program: str, text: str) -> str:
    return subprocess.run(
        [program, *FLAGS], input=text, capture_output=True, encoding="latin-1", timeout=600
    ).stdout


class TermMaker:
    """Random terms of a module, made from Maude's description of it."""

    def __init__(self, description: str, chance: random.Random, with_variables: bool) -> None:
        self.chance = chance
        self.with_variables = with_variables
        self.below: dict[str, list[str]] = {}
        for sort, relation in re.findall(r"^sort (\S+) \.(.*)", description, re.MULTILINE):
            lower, found, _ = relation.partition(f" < {sort} ")
            self.below[sort] = [sort, *lower.split()[1:]] if found else [sort]
        self.operators = []
        for name, domain, result in re.findall(r"^op (\S+) : (.*?)-> (\S+)", description, re.M):
            sorts = [self.plain(sort) for sort in [*domain.split(), result]]
            if "Universal" not in sorts and not re.fullmatch(r"<\w+>|\$.*|if_.*", name):
                self.operators.append(Operator(name, sorts[:-1], sorts[-1]))

    def plain(self, sort: str) -> str:
        """A kind stands for its first maximal sort."""
        return re.split(r",(?![^{]*})", sort[1:-1])[0] if sort.startswith("[") else sort

    def term(self, sort: str, depth: int) -> str:
        sorts = self.below[sort]
        if self.with_variables and self.chance.random() < 0.15:
            return f"{self.chance.choice('XY')}:{self.chance.choice(sorts)}"
        fitting = [operator for operator in self.operators if operator.result in sorts]
        leaves = [literal for lower in sorts for literal in LITERALS.get(lower, [])]
        leaves += [f"({each.name}).{each.result}" for each in fitting if not each.domain]
        if leaves and (depth <= 0 or not fitting or self.chance.random() < 0.2):
            return self.chance.choice(leaves)
        return self.application(self.chance.choice(fitting), depth - 1)

    def application(self, operator: Operator, depth: int) -> str:
        if not operator.domain:
            return f"({operator.name}).{operator.result}"
        arguments = [f"({self.term(sort, depth)})" for sort in operator.domain]
        if operator.name in SMALL_LAST_ARGUMENT and operator.domain[-1] in ("Nat", "Int", "Rat"):
            arguments[-1] = str(self.chance.randrange(1, 5))
        return f"{operator.name}({', '.join(arguments)})"


def library_cases(chance: random.Random, count: int, peer: str) -> Iterator[str]:
    for name in IMPORTS:
        constants = "ops p q r : -> Formula ." if name.startswith("LTL") else ""
        module = f"{PREAMBLE}fmod TEST is including {name} . {constants} endfm\n"
        description = run(peer, module + "show sorts .\nshow ops .\n")
        # Wrapping arithmetic on variables has several normal forms.
        for with_variables in [False] if name.startswith("MACHINE") else [False, True]:
            maker = TermMaker(description, chance, with_variables)
            operators = maker.operators[-max(len(maker.operators) // 2, 20):]
            terms = [
                maker.application(chance.choice(operators), chance.randrange(3))
                for _ in range(count)
            ]
            yield module + "".join(f"red {term} .\n" for term in terms)


def random_term(chance: random.Random, leaves: list[str], depth: int) -> str:
    if depth == 0 or chance.random() < 0.25:
        return chance.choice(leaves)
    name, arity = chance.choice([("f", 2), ("g", 1), ("bag", 2), ("list", 2), ("z", 2)])
    return f"{name}({', '.join(random_term(chance, leaves, depth - 1) for _ in range(arity))})"


def term_system(chance: random.Random) -> tuple[str, str]:
    constants = ["a", "b", "c", "d"]
    text = """mod TEST is sort S . ops a b c d : -> S . op f : S S -> S . op g : S -> S .
        op bag : S S -> S [assoc comm] . op list : S S -> S [assoc] .
        op z : S S -> S [frozen (1)] . var X : S .
        eq g(g(X)) = X .\n"""
    for _ in range(chance.randrange(2, 8)):
        left = chance.choice([*constants, "g(X)", "f(a, X)", "f(X, b)", "bag(a, b)", "list(c, d)"])
        right = random_term(chance, constants + ["X"] * ("X" in left), 1)
        text += f"rl {left} => {right} .\n"
    return text + "endm\n", random_term(chance, constants, 3)


def object_system(chance: random.Random) -> tuple[str, str]:
    text = """mod TEST is including CONFIGURATION . protecting NAT . subsort Nat < Oid .
        op C : -> Cid . op v : Nat -> Attribute . ops m n : Oid -> Msg [msg] . op t : -> Msg .
        vars O N : Nat .\n"""
    for number in range(1, chance.randrange(3, 8)):
        taken = chance.choice(["m(O)", "n(O)", "m(O)", "n(O)", "t", "m(O) n(O)"])
        count = chance.randrange(3)
        sent = " ".join(chance.choices(["m(O)", "n(s O rem 3)", "m(1)", "t"], k=count))
        text += f"rl < O : C | v(N) > {taken} => < O : C | v(10 * N + {number}) > {sent} .\n"
    parts = [f"< {name} : C | v(0) >" for name in range(3)]
    parts += chance.choices(["m(0)", "m(1)", "m(2)", "n(0)", "n(2)", "n(4)", "t"], k=5)
    return text + "endm\n", " ".join(parts)


def rewriting_cases(chance: random.Random, count: int) -> Iterator[str]:
    systems: list[Callable[[random.Random], tuple[str, str]]] = [term_system, object_system]
    for system in systems:
        for _ in range(count):
            module, term = system(chance)
            gas = chance.randrange(1, 3)
            commands = ["rew [1]", f"frew [1, {gas}]", f"erew [2, {gas}]"]
            yield module + "".join(f"{each} {term} .\n" + "cont 1 .\n" * 4 for each in commands)


def answers(output: str) -> list[tuple[str, str]]:
    """Each command's echo and result.

    Order is ignored where Maude's is an accident: among variables, and in what is not reduced.
    """
    found = []
    for block in re.split(r"^=+\n", output, flags=re.MULTILINE)[1:]:
        for result in re.findall(r"^result .*", block, re.MULTILINE):
            if "not calculated" in result:
                result = " ".join(sorted(re.findall(r"\b(?!bag|list)\w+", result)))
            elif re.search(r"\b[XY]:", result):
                result = " ".join(sorted(re.findall(r"[^\s(),\[\]{}]+", result)))
            found.append((block.splitlines()[0], result.replace(", ", ",")))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=str(Path(__file__).parent.parent / "build/maudlin"))
    parser.add_argument("--peer", default="maude")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--terms", type=int, default=200, help="for each module")
    parser.add_argument("--systems", type=int, default=50)
    options = parser.parse_args()
    chance = random.Random(options.seed)
    compared = different = 0
    for case in [
        *library_cases(chance, options.terms, options.peer),
        *rewriting_cases(chance, options.systems),
    ]:
        maude_output = run(options.peer, case)
        theirs, ours = answers(maude_output), answers(run(options.binary, case))
        if len(theirs) != len(ours) and maude_output.endswith("Bye.\n"):
            print(f"{len(theirs)} answers from Maude and {len(ours)} from us for\n{case[:120]}")
            different += 1
            continue
        wrong = [(their, our) for their, our in zip(theirs, ours) if their[1] != our[1]]
        compared += len(theirs)
        different += len(wrong)
        if wrong and "\nred " not in case:
            print(case.split("endm")[0])
        for (echo, expected), (_, actual) in wrong[:5]:
            print(f"{echo}\n  Maude:   {expected}\n  Maudlin: {actual}")
    print(f"{compared} commands compared, {different} differ")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
