"""Compiled rules with rewrites in their conditions give the interpreter's answers, in its order."""

import random
import re
import unittest

from harness import run, transcript

SIGNATURE = """
mod RANDOM is
  protecting NAT .
  sorts Atom Good T .
  subsorts Atom Good < T .
  ops a b c d : -> Atom .
  op f : Nat T -> T [frozen] .
  op g : Nat T -> T .
  op ok : T -> T [frozen] .
  op pair : T T -> T [frozen (2)] .
  op _&_ : T T -> T [assoc comm frozen] .
  op _;_ : T T -> T [assoc] .
  rl f(N:Nat, Q:T) => ok(Q:T) .
  rl g(N:Nat, Q:T) => Q:T .
"""
OPTIONS = [
    "rl a => b .",
    "rl b => a .",
    "eq ok(ok(Q:T)) = ok(Q:T) .",
    "eq d & d = c .",
    "mb ok(Q:Atom) : Good .",
    "op hold : T -> T [strat (0)] . rl g(0, c) => hold(g(0, ok(ok(a)))) . rl g(0, ok(Q:T)) => d .",
    "crl Q:T & f(N:Nat, R:T) => Q:T & S:Atom if f(N:Nat, R:T) => S:Atom .",
]
SHAPES = ["ok({})", "ok({})", "pair({}, {})", "({} & {})", "({} ; {})"]


def term(rng: random.Random, leaves: list[str], depth: int) -> str:
    if depth == 0 or rng.random() < 0.5:
        return rng.choice(leaves)
    return rng.choice(SHAPES).format(term(rng, leaves, depth - 1), term(rng, leaves, depth - 1))


def rule(rng: random.Random) -> str:
    """Each rule uses up one unit of its first argument, so every derivation ends."""
    bound = list("abcd")

    def pattern() -> str:
        fresh = [f"V{len(bound)}{i}:{sort}" for i, sort in enumerate(["T", "T", "Atom", "Good"])]
        text = term(rng, fresh + fresh[:2] * 3 + [rng.choice(bound)], 1)
        bound.extend(variable for variable in fresh if variable in text)
        return text

    def value() -> str:
        return term(rng, bound + bound[4:] * 2, 1)

    left = f"{rng.choice('fg')}(s N:Nat, {pattern()})"
    fragments = []
    for kind in rng.choices(["=>", ":=", "=/="], [5, 1, 1], k=rng.randrange(4)):
        if kind == "=>":
            fragments.append(f"{rng.choice('fg')}(N:Nat, {value()}) => {pattern()}")
        elif kind == ":=":
            subject = value()
            fragments.append(f"{pattern()} := {subject}")
        else:
            fragments.append(f"{value()} =/= {value()}")
    condition = " if " + " /\\ ".join(fragments) if fragments else ""
    return f"{'c' if fragments else ''}rl {left} => {value()}{condition} ."


def program(seed: int) -> str:
    rng = random.Random(seed)
    lines = [SIGNATURE, *(option for option in OPTIONS if rng.random() < 0.3)]
    lines += [rule(rng) for _ in range(7)] + ["endm"]
    for fuel in (1, 1, 2, 2):
        start = f"{rng.choice('fg')}({fuel}, {term(rng, list('abcd'), 2)})"
        lines += [f"search [6] {start} =>1 X:T .", f"rew [2] {start} .", f"frew [2] {start} ."]
    return "\n".join(lines) + "\n"


def answers(text: str, *flags: str) -> str:
    return transcript("set show stats off .\n" + text, "--threads", "1", *flags)


SUM = """
mod SUM is
  protecting NAT .
  sort Job .
  op leaves : Nat -> Job .
  op done : Nat -> Job .
  vars N I J : Nat .
  crl leaves(s N) => done(I + J) if leaves(N) => done(I) /\\ leaves(N) => done(J) .
  rl leaves(0) => done(1) .
endm
"""


class Premises(unittest.TestCase):
    def agrees_with_interpreter(self, seeds: range, native: str) -> str:
        text = "".join(map(program, seeds))
        compiled = answers(text, f"--native={native}")
        self.assertEqual(compiled, answers("set profile on .\n" + text))
        return compiled

    def test_vm(self) -> None:
        output = self.agrees_with_interpreter(range(40), "off")
        self.assertGreater(len(re.findall("Solution 2", output)), 20)

    def test_native_code(self) -> None:
        self.agrees_with_interpreter(range(1), "always")

    def test_a_derivation_without_choices_is_not_kept(self) -> None:
        done = run(SUM + "rew leaves(17) .", "--memory-limit", "32M", "--native=off")
        self.assertIn("result Job: done(131072)", done.stdout)

    def test_a_failure_leaves_the_engine_ready(self) -> None:
        done = run(SUM + "rew leaves(10 ^ 9) . rew leaves(3) .", "--memory-limit", "32M")
        self.assertEqual(len(re.findall("error: ", done.stderr)), 1)
        self.assertIn("while rewriting 'leaves' in the condition of a rule", done.stderr)
        self.assertIn("result Job: done(8)", done.stdout)
