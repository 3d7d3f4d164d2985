"""What `export` writes."""

import json
import re
import tempfile
import unittest
from pathlib import Path
from typing import Any

from harness import HOSTILE_MODEL, HOSTILE_STRINGS, transcript

TREE = """
mod TREE is
  protecting NAT .
  sort S .
  op st : Nat -> S [frozen] .
  crl [left] : st(N:Nat) => st(2 * N:Nat) if N:Nat < 512 .
  crl [right] : st(N:Nat) => st(2 * N:Nat + 1) if N:Nat < 512 .
endm
search st(1) =>* st(0) .
"""


def export(text: str, command: str, extension: str) -> tuple[str, str]:
    """The transcript and the file."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        output = transcript(f'{text}export {command} to "a b.{extension}" .\n', folder=folder)
        return output, (folder / f"a b.{extension}").read_text()


def export_json(text: str, command: str) -> Any:
    return json.loads(export(text, command, "json")[1])


class Export(unittest.TestCase):
    def test_counterexample_as_json(self) -> None:
        trace = export_json(HOSTILE_MODEL, "counterexample")
        self.assertEqual(trace["formula"], "[]<i>")
        self.assertEqual((trace["loop_start"], trace["violation"], trace["shortest"]), (0, 1, True))
        states = trace["states"]
        self.assertEqual([s["term"] for s in states], [f"<img {s} >" for s in HOSTILE_STRINGS])
        self.assertEqual([s["holds"] for s in states], [["<i>"], []])
        self.assertEqual(states[1]["arcs"], [{"target": 0, "rules": [{"label": None, "line": 8}]}])

    def test_page_holds_terms_only_as_data(self) -> None:
        page = export(HOSTILE_MODEL, "counterexample", "html")[1]
        data = page.split("id='data'>")[1].split("</script>")[0]
        self.assertNotIn("<", data)
        self.assertEqual(json.loads(data), export_json(HOSTILE_MODEL, "counterexample"))
        self.assertNotRegex(page, r"innerHTML|https?:|src=|href=")

    def test_dot_strings_stay_closed(self) -> None:
        picture = export(HOSTILE_MODEL, "counterexample", "dot")[1]
        outside_strings = re.sub(r'"(\\.|[^"\\])*"', "", picture)
        self.assertNotRegex(outside_strings, r'["\\<]|script|quoted')
        self.assertEqual(re.findall(r"s\d -> s\d", outside_strings), ["s0 -> s1", "s1 -> s0"])

    def test_json_has_the_whole_graph(self) -> None:
        graph = export_json(TREE, "search graph")
        self.assertEqual((len(graph["states"]), graph["truncated"]), (1023, False))
        self.assertEqual([arc["target"] for arc in graph["states"][5]["arcs"]], [11, 12])

    def test_a_bound_is_announced(self) -> None:
        output, picture = export(TREE, "search graph", "dot")
        self.assertIn("only the first 500 of 1023 states", output)
        self.assertIn("only the first 500 of 1023 states", picture)
        self.assertNotIn("s500", picture)
        graph = export_json(TREE, "[3] search graph")
        self.assertEqual((len(graph["states"]), graph["truncated"]), (3, True))

    def test_path(self) -> None:
        states = export_json(TREE, "path 5")["states"]
        self.assertEqual([s["number"] for s in states], [0, 2, 5])
        self.assertEqual([s["change"] for s in states], [None, "st((1 => 3))", "st((3 => 6))"])
