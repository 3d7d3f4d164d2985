"""The transcript does not depend on the number of threads.

Each model is just large enough for the workers to start.
"""

import re
import unittest

from harness import transcript

COUNTERS = """
load model-checker
mod COUNTERS is
  including FAIR-MODEL-CHECKER .
  sorts Counter Counters .
  subsorts Counter < Counters < State .
  op c : Nat Nat -> Counter [ctor] .
  op __ : Counters Counters -> Counters [ctor assoc comm] .
  vars I N : Nat .  var CS : Counters .
  rl [tick] : c(I, N) => c(I, s N rem 9) .
  op start : -> Counters .
  eq start = c(0, 0) c(1, 0) c(2, 0) c(3, 0) .
  op sum : Counters -> Nat .
  eq sum(c(I, N)) = N .
  eq sum(c(I, N) CS) = N + sum(CS) .
  ops below zero : Nat -> Prop .
  eq CS |= below(N) = sum(CS) < N .
  eq c(I, N) CS |= zero(I) = N == 0 .
endm
"""

# The same term is stored unreduced, under `later`, and reduced beside it.
LAZY = """
mod LAZY is
  protecting NAT .
  sorts Box S .
  op box : Nat -> Box .
  op later : Box -> Box [strat (0) frozen] .
  op st : Nat Nat Box -> S [frozen] .
  vars X Y : Nat .  var B : Box .
  eq box(1000) = box(0) .
  crl st(X, Y, B) => st(s X, Y, later(box(X + Y))) if X < 80 .
  crl st(X, Y, B) => st(X, s Y, later(box(X))) if Y < 80 .
  rl st(X, Y, later(B)) => st(X, Y, B) .
endm
search st(0, 0, box(0)) =>! S:S .
"""

# The solution comes before any state whose successors cannot be computed.
TRAP = """
mod TRAP is
  protecting NAT .
  sort S .
  op st : Nat -> S [frozen] .
  op spin : Nat -> Nat .
  var N : Nat .
  eq spin(N) = if N <= 20000 then 2 * N else spin(N) fi .
  rl st(N) => st(spin(N)) .
  rl st(N) => st(s spin(N)) .
endm
search [1] st(1) =>* st(40001) .
"""


class Threads(unittest.TestCase):
    def same_for_all(self, text: str) -> str:
        alone = transcript(text, "--threads", "1")
        self.assertEqual(transcript(text, "--threads", "4"), alone)
        return alone

    def test_search(self) -> None:
        output = self.same_for_all(
            COUNTERS
            + """
            search [40] start =>+ c(I, 8) CS such that sum(CS) > 20 .
            continue 30 .
            continue .
            show path 6000 .
            """
        )
        self.assertIn("No more solutions.\nstates: 6561 ", output)

    def test_model_checking(self) -> None:
        output = self.same_for_all(
            COUNTERS
            + """
            red modelCheck(start, [] below(33)) .
            red modelCheck(start, [] below(32)) .
            red fairModelCheck(start, [] <> zero(2), weak('tick) per 'I) .
            """
        )
        results = re.findall(r"result \w+: (\w+)", output)
        self.assertEqual(results, ["true", "counterexample", "true"])

    def test_terms_that_are_reduced_later(self) -> None:
        self.assertIn("No more solutions.", self.same_for_all(LAZY))

    def test_divergence_beyond_the_solution(self) -> None:
        self.assertIn("Solution 1 (state 40000)", self.same_for_all(TRAP))
