"""`satSolve` agrees with the model checker on the system that has every run, and its models are
models."""

import random
import re
import unittest

from harness import transcript

Formula = tuple[str, list["Formula"]]
UNARY = ["~", "O", "[]", "<>"]
BINARY = ["/\\", "/\\", "\\/", "U", "R"]

EVERY_RUN = """
load model-checker
mod EVERY-RUN is
  including MODEL-CHECKER + SAT-SOLVER .
  op st : Bool Bool -> State [frozen] .
  ops p q : -> Prop .
  vars P Q : Bool .
  rl st(P, Q) => st(P, Q) .
  rl st(P, Q) => st(not P, Q) .
  rl st(P, Q) => st(P, not Q) .
  rl st(P, Q) => st(not P, not Q) .
  eq st(P, Q) |= p = P .
  eq st(P, Q) |= q = Q .
endm
"""


def random_formula(chance: random.Random, depth: int) -> Formula:
    name = chance.choice(UNARY + BINARY if depth > 0 else ["p", "q"])
    arity = 1 if name in UNARY else 2 if name in BINARY else 0
    return name, [random_formula(chance, chance.randrange(depth)) for _ in range(arity)]


def text(formula: Formula) -> str:
    name, operands = formula
    words = [f"({text(operand)})" for operand in operands]
    return " ".join([*words[:-1], name, *words[-1:]])


def values(formula: Formula, run: list[set[str]], loop_start: int) -> list[bool]:
    """At each step. Going twice round the loop reaches the fixed points."""
    name, operands = formula
    if not operands:
        return [name in step for step in run]
    right = values(operands[-1], run, loop_start)
    left = values(operands[0], run, loop_start) if name in BINARY else [name == "<>"] * len(run)
    result = [name in ("R", "[]")] * len(run)
    for i in 2 * list(reversed(range(len(run)))):
        after = i + 1 if i + 1 < len(run) else loop_start
        until = right[i] or (left[i] and result[after])
        release = right[i] and (left[i] or result[after])
        result[i] = {
            "~": not right[i],
            "O": right[after],
            "/\\": left[i] and right[i],
            "\\/": left[i] or right[i],
            "U": until,
            "<>": until,
        }.get(name, release)
    return result


def letters(steps: str, unless_denied: bool) -> list[set[str]]:
    """A model leaves open the propositions that it does not mention."""
    return [
        {name for name in "pq" if f"~ {name}" not in step and (unless_denied or name in step)}
        for step in steps.split(";")
        if "nil" not in step
    ]


class Satisfiability(unittest.TestCase):
    def test_random_formulas(self) -> None:
        chance = random.Random(1)
        formulas: list[Formula] = [
            ("/\\", [random_formula(chance, 4), ("~", [random_formula(chance, 4)])])
            for _ in range(300)
        ]
        commands = "".join(
            f"red satSolve({text(f)}) .\nred modelCheck(st(true, true), O ~ ({text(f)})) .\n"
            for f in formulas
        )
        results = re.findall(r"result \w+: (.*)", transcript(EVERY_RUN + commands))
        self.assertEqual(len(results), 2 * len(formulas))
        self.assertIn("false", results)
        for formula, model, verdict in zip(formulas, results[0::2], results[1::2]):
            self.assertEqual(model == "false", verdict == "true", text(formula))
            for choice in (False, True) if model != "false" else ():
                steps = model.removeprefix("model").replace(".FormulaList", "")
                prefix, loop = (letters(part, choice) for part in steps.split(","))
                self.assertTrue(values(formula, prefix + loop, len(prefix))[0], text(formula))
