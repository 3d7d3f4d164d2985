"""The state graphs and the verdicts of LMST: the paper's model, and networks from coordinates."""

import re
import unittest
from itertools import combinations, product
from random import Random
from xml.etree import ElementTree

from transcripts import SCALE, results, run

Point = tuple[int, int]
Tables = tuple[frozenset[int] | None, ...]  # None for a failed node

FULL = [(0, 0), (4, 0), (4, 3), (0, 3), (8, 6), (2, 7), (9, 1), (6, 9)]
SPARSE = [(0, 0), (5, 0), (2, 4), (5, 3), (9, 2)]
SVG = "{http://www.w3.org/2000/svg}"


def network(points: list[Point], reach: int) -> str:
    listed = " ".join(f"point({x}, {y})" for x, y in points)
    return f"load pals-lmst\ndefine in LMST : lmst('NET, {listed}, {reach}) .\nselect NET .\n"


def graph_size(output: str) -> tuple[int, int]:
    """States and arcs, from `show search graph`."""
    return output.count("\nstate "), output.count("\narc ")


def simulate(points: list[Point], reach: int) -> tuple[int, int]:
    """States and transitions, with Kruskal's algorithm where the library has Prim's."""
    def weight(pair: tuple[int, ...]) -> tuple[int, int, int]:
        (x, y), (u, v) = (points[node] for node in pair)
        return (x - u) ** 2 + (y - v) ** 2, max(pair), min(pair)

    def table(node: int, senders: frozenset[int]) -> frozenset[int]:
        part = {other: other for other in senders | {node} if weight((node, other))[0] <= reach**2}
        neighbors = set()
        for a, b in sorted(combinations(part, 2), key=weight):
            if part[a] != part[b]:
                part = {other: part[a] if name == part[b] else name for other, name in part.items()}
                neighbors |= {a, b} if node in (a, b) else set()
        return frozenset(neighbors - {node})

    start: tuple[Tables, frozenset[int]] = ((frozenset(),) * len(points), frozenset())
    heard = range(len(points) if len(points) > 1 else 0)
    found, pending, transitions = {start}, [start], 0
    while pending:
        tables, senders = pending.pop()
        fates: list[Tables] = [(None,) if old is None else (None, table(node, senders))
                               for node, old in enumerate(tables)]
        successors = {(new, frozenset(node for node in heard if new[node] is not None))
                      for new in product(*fates)}
        transitions += len(successors)
        pending += successors - found
        found |= successors
    return len(found), transitions


class Lmst(unittest.TestCase):
    def test_five_nodes_through_gensc(self) -> None:
        rows = {"full": (176, 1085, "true true true"),
                "sparse": (163, 1049, "false false true"),
                "nearest": (130, 871, "false false false"),
                "frozen": (33, 275, "false false false"),
                "once": (176, 1085, "true false false")}
        for name, row in rows.items():
            files = ["model", "verdicts"] if name == "full" else [name]
            output = run("set show advisories off .\n"
                         + "".join(f"load lmst/{file}.maude\n" for file in files)
                         + "search init =>* S:S^E such that false .\nshow search graph .\n")
            with self.subTest(name):
                self.assertEqual((*graph_size(output), " ".join(results(output))), row)

    def check_network(self, points: list[Point], reach: int, size: tuple[int, int]) -> str:
        output = run(network(points, reach) + "search init =>* S:S^E such that false .\n"
                     "show search graph .\nred verdicts .\n")
        self.assertEqual(graph_size(output), size)
        return " ".join(re.findall("true|false", results(output)[0]))

    def test_known_networks(self) -> None:
        self.assertEqual(self.check_network(SPARSE, 5, (163, 1049)), "false false true")
        sizes = {6: (476, 3937), 7: (1263, 14315), 8: (3612, 55399)}
        for count in sizes if SCALE > 1 else [6]:
            self.assertEqual(self.check_network(FULL[:count], 15, sizes[count]), "true true true")

    def test_random_networks(self) -> None:
        """The grid is small, so that there are ties and nodes at one point."""
        for seed in range(4 * SCALE):
            random = Random(seed)
            points = [(random.randint(-2, 2), random.randint(-2, 2)) for _ in range(1 + seed % 4)]
            reach = random.randint(2, 4)
            with self.subTest(points=points, reach=reach):
                verdicts = self.check_network(points, reach, simulate(points, reach))
                self.assertEqual(verdicts.split()[-1], "true")

    def test_drawing_shows_each_round(self) -> None:
        """Node 2 alone joins the other two, so the counterexample has it fail."""
        output = run(network([(0, 0), (4, 0), (8, 0)], 5)
                     + "write drawRounds(modelCheck(init, described?)) .\n")
        panels = ElementTree.fromstring(output[output.index("<svg"):output.index("Bye.")]) \
            .findall(f"{SVG}g")
        captions = [[text.text for text in panel.iter(f"{SVG}text")] for panel in panels]
        self.assertEqual([str(caption[0]).split()[1] for caption in captions],
                         [str(number) for number in range(len(panels))])
        self.assertEqual(sum("loop" in str(caption[0]) for caption in captions), 1)
        failures = []
        for panel in panels:
            discs = panel.findall(f"{SVG}circle")
            self.assertEqual([disc.get("cx") for disc in discs], ["25", "110", "195"])
            failures.append([disc.get("fill") != "white" for disc in discs])
        self.assertEqual(captions[failures.index([False, True, False])][1], "not connected")
