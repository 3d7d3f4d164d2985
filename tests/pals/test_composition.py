"""Both compositions against the simulator, and the generated source read back."""

import re
import shutil
import subprocess
import unittest
from itertools import product
from random import Random

from ensembles import Ensemble, Values
from transcripts import PROGRAM, SCALE, numbers, results, run, spell


def meta_tuple(items: Values) -> str:
    name = "`(" + "`,".join("_" * len(items)) + "`)"
    return f"'{name}[{', '.join(f'upTerm({item})' for item in items)}]"


def meta_numbers(text: str) -> Values:
    return tuple(int(count or bool(successor))
                 for successor, count in re.findall(r"('s_(?:\^(\d+))?\[)?'0\.Zero", text))


class Composition(unittest.TestCase):
    def test_random_ensembles_follow_the_simulator(self) -> None:
        features: set[str] = set()
        for seed in range(6 * SCALE):
            random = Random(seed)
            ensemble = Ensemble(random, random.randint(1, 4), 3, (5, 7, 11))
            features |= ensemble.features()
            with self.subTest(seed=seed):
                self.follow(ensemble, random)
        self.assertEqual(features, {"fan-out", "self-loop", "feedback", "several outputs"})

    def follow(self, ensemble: Ensemble, random: Random) -> None:
        lines = ["load pals", ensemble.description(), ensemble.instance(),
                 "define in DESIGN : specialize('SPECIAL, ensemble, wiring) ."]
        state, expected = ensemble.initial, []
        for _ in range(6):
            given = tuple(random.randrange(9) for _ in range(ensemble.inputs))
            lines += [f"red in {module} : {function}({spell(given)}, {spell(state)}) ."
                      for module in ("INSTANCE", "SPECIAL")
                      for function in ("delta1^E", "delta2^E")]
            call = f"'delta1^E[{meta_tuple(given)}, {meta_tuple(state)}]"
            state, received = ensemble.round(given, state)
            expected += [state, received] * 2
        lines.append("red in DESIGN : getTerm(metaReduce(specialize('M, ensemble, wiring), "
                     f"{call})) .\n")
        *plain, reflected = results(run("\n".join(lines)))
        self.assertEqual([numbers(text) for text in plain], expected)
        self.assertEqual(meta_numbers(reflected), state)

    def test_meta_search_takes_the_specialised_module(self) -> None:
        ensemble = Ensemble(Random(1), 3, 2, (2, 3))
        choices = list(product((0, 1), repeat=ensemble.inputs))
        count = len(ensemble.reachable(choices))
        module = (f"withEnvironment(specialize('M, ensemble, wiring), "
                  f"{ensemble.inputs} times anyNat(0, 1))")
        commands = [f"red metaSearch({module}, {meta_tuple(ensemble.initial)}, 'X:S^E, nil, '*, "
                    f"unbounded, {number}) == failure ." for number in (count - 1, count)]
        output = run("\n".join(["load pals", ensemble.description(), *commands, ""]))
        self.assertGreater(count, 4)
        self.assertEqual(results(output), ["false", "true"])

    def read_back(self, program: str) -> None:
        shown = run("load circuit/circuit.maude\n"
                    "show module SM-2-1 .\nshow module E-1-4 .\nshow module SC .\n")
        state = "(A:M1$S, B:M2$S, C:M3$S, V:M1$Do-1, W:M2$Do-1)"
        source = shown[shown.index("\nfth SM-2-1 is"):].replace("Bye.", "")
        output = run(f"set show advisories off .{source}red delta2^E(X:Di^E, {state}) .\n", program)
        self.assertEqual([text.replace(" ", "") for text in results(output)],
                         ["(pi1(delta2((V:M1$Do-1,W:M2$Do-1),C:M3$S)))"])

    def test_shown_source_loads_again(self) -> None:
        self.read_back(PROGRAM)

    @unittest.skipUnless(shutil.which("maude"), "Maude is not installed")
    def test_shown_source_loads_in_maude(self) -> None:
        self.read_back("maude")

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_every_wire(self) -> None:
        ensemble = Ensemble(Random(2), 4, 3, (2,))
        output = run(f"load pals\n{ensemble.description()}write drawWiring(wiring) .\n")
        drawn = subprocess.run(["dot", "-Tplain"], input=output.replace("Bye.", ""), text=True,
                               capture_output=True, check=True)
        self.assertEqual(drawn.stderr, "")
        self.assertEqual(drawn.stdout.count("\nedge "), len(ensemble.wiring))
