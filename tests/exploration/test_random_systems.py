"""Fair verdicts agree with the same fairness written as premises, on seeded random modules.

A state is a place and the last step, so that propositions can tell which rule was taken.
"""

import random
import re
import unittest

from harness import transcript

LABELS = ["a", "b"]
PROCESSES = [0, 1]
Step = tuple[int, str, int, int]  # source, label, process, target


def module(steps: list[Step], labelled: list[int]) -> str:
    lines = [
        "mod M is including FAIR-MODEL-CHECKER .",
        "op st : Nat Qid Nat -> State [frozen] .",
        "sort Moves . op m : Nat Qid Nat Nat -> Moves .",
        "op __ : Moves Moves -> Moves [assoc comm] .",
        "op moves : -> Moves . op p : -> Prop . ops can did : Qid Nat -> Prop .",
        "vars S T I J : Nat . vars L K : Qid . var MS : Moves .",
        "eq moves = m(99, 'x, 0, 0) " + " ".join("m(%d, '%s, %d, %d)" % s for s in steps) + " .",
        "ceq st(S, K, J) |= can(L, I) = true if m(S, L, I, T) MS := moves .",
        "eq st(S, L, I) |= did(L, I) = true .",
        "eq X:State |= P:Prop = false [owise] .",
    ]
    lines += [f"eq st({place}, K, J) |= p = true ." for place in labelled]
    lines += [
        f"crl [{name}] : st(S, K, J) => st(T, '{name}, I) if m(S, '{name}, I, T) MS := moves ."
        for name in LABELS
    ]
    return "\n".join(lines) + "\nendm\n"


def premise(strength: str, label: str, processes: list[int]) -> str:
    can = " \\/ ".join(f"can('{label}, {i})" for i in processes)
    did = can.replace("can", "did")
    return f"(({'[] <>' if strength == 'strong' else '<> []'} ({can})) -> [] <> ({did}))"


def commands(chance: random.Random) -> str:
    demands, premises = [], []
    for label in LABELS:
        strength = chance.choice(["weak", "strong"])
        if chance.random() < 0.6:
            demands.append(f"{strength}('{label}) per 'I")
            premises += [premise(strength, label, [i]) for i in PROCESSES]
        else:
            demands.append(f"{strength}('{label})")
            premises.append(premise(strength, label, PROCESSES))
    formula = chance.choice(["<> p", "[] <> p", "<> [] p", "[] (p -> <> ~ p)"])
    conjunction = " /\\ ".join(premises)
    return (
        f"red modelCheck(st(0, 'x, 0), {formula}) .\n"
        f"red fairModelCheck(st(0, 'x, 0), {formula}, {' ; '.join(demands)}) .\n"
        f"red modelCheck(st(0, 'x, 0), ({conjunction}) -> ({formula})) .\n"
    )


class RandomSystems(unittest.TestCase):
    def test_fairness_agrees_with_premises(self) -> None:
        chance = random.Random(1)
        cases = []
        for _ in range(40):
            places = range(chance.randint(2, 4))
            steps = [
                (source, chance.choice(LABELS), chance.choice(PROCESSES), chance.choice(places))
                for source in places
                for _ in range(chance.randint(1, 3))
            ]
            labelled = [place for place in places if chance.random() < 0.5]
            cases.append(module(steps, labelled) + commands(chance))
        output = transcript("load model-checker\n" + "".join(cases))
        results = re.findall(r"result \w+: (\w+)", output)
        self.assertEqual(len(results), 3 * len(cases))
        for case, fair, premised in zip(cases, results[1::3], results[2::3]):
            self.assertEqual(fair, premised, case)
        self.assertNotEqual(results[0::3], results[1::3])
