"""The asynchronous system at its round boundaries against the synchronous one."""

import unittest
from itertools import product
from random import Random

from ensembles import Ensemble
from transcripts import SCALE, numbers, results, run, searches, spell, values

Bounds = tuple[int, int, int, int]


class Asynchronous(unittest.TestCase):
    def boundaries(self, setting: str, design: str, outputs: str, start: str,
                   bounds: Bounds) -> set[str]:
        """Checks the safe period and the one below it, and returns the synchronous states."""
        timing = f"{design}, {outputs}, bounds{bounds}"
        output = run(f"""{setting}
            define withEnvironment(specialize('SYNC, {design}), {outputs})
              genasync('SAFE, {timing})
              genasync('HASTY, {timing}, sd(safePeriod(bounds{bounds}), 1)) .
            search in SYNC : ({start}).S^E =>* S:S^E .
            search in SAFE : start({start}) =>* X:System^A
              such that atBoundary(X:System^A) /\\ S:S^E := stateOf(X:System^A) .
            mod CHECK-SAFE is including SAFE + PALS-PROPERTIES . endm
            red modelCheck(start({start}), in-step?) .
            mod CHECK-HASTY is including HASTY + PALS-PROPERTIES . endm
            red modelCheck(start({start}), [] ~ fault?) .
            """)
        synchronous, asynchronous = (set(values(block, "S:S^E")) for block in searches(output))
        self.assertEqual(asynchronous, synchronous)
        safe, hasty = results(output)
        self.assertEqual(safe, "true")
        self.assertRegex(hasty, r"^counterexample\(.*(missingInput|overrun)\^A")
        return synchronous

    def test_circuit(self) -> None:
        """Every input together with clock skew is left to the larger scales."""
        cases = [("4 times anyBool", (0, 1, 1, 1), 4),
                 ("oneOf('true.Bool) 3 times oneOf('false.Bool)", (1, 2, 2, 0), 2)]
        if SCALE > 1:
            cases.append(("4 times anyBool", (1, 1, 2, 1), 4))
        for outputs, bounds, count in cases:
            states = self.boundaries("load circuit/circuit.maude\nselect CIRCUIT .",
                                     "gates, wiring", outputs, "(*, *, *, false, false)", bounds)
            self.assertEqual(len(states), count)

    def test_standby(self) -> None:
        states = self.boundaries("load standby/standby.maude", "controllers, wiring", "events",
                                 "(down, down, down, down)", (1, 2, 2, 0))
        self.assertIn("(active, standby, active, standby)", states)
        self.assertIn("(standby, active, standby, active)", states)

    def test_random_ensembles_and_bounds(self) -> None:
        for seed in range(3 * SCALE):
            random = Random(seed)
            ensemble = Ensemble(random, 2, 2, (2,))
            longest = random.randint(1, 2)
            bounds = (seed % 3 // 2, random.randint(0, longest), longest, random.randint(1, 3))
            with self.subTest(seed=seed, bounds=bounds):
                states = self.boundaries(
                    f"load pals\n{ensemble.description()}", "ensemble, wiring",
                    f"{ensemble.inputs} times anyNat(0, 1)", spell(ensemble.initial), bounds)
                self.assertEqual({numbers(state) for state in states},
                                 ensemble.reachable(list(product((0, 1), repeat=ensemble.inputs))))
