"""--json: its members, and that a real parser reads it for every language test."""

import json
import re
import shlex
import shutil
import subprocess
from typing import Any

from support import BINARY, PATIENCE, ROOT, SPIN, ProgramTest, exchange

TYPES = ("command", "module", "view", "invalid", "diagnostic")
RING = """load model-checker
mod RING is pr NAT . inc MODEL-CHECKER . op at : Nat -> State . op home : -> Prop .
  var N : Nat . rl [next] : at(N) => at(s N rem 3) . eq at(N) |= home = N == 0 . endm
"""


def read_lines(output: bytes) -> list[Any]:
    return [json.loads(line.decode("utf-8")) for line in output.split(b"\n")[:-1]]


class Json(ProgramTest):
    def objects(self, typed: str, *flags: str) -> list[Any]:
        run = self.maudlin("--json", *flags, typed=typed)
        self.assertEqual(run.errors, "")
        return read_lines(run.output.encode())

    def test_a_reduction(self) -> None:
        [reduction] = self.objects("\n red in NAT : 2 ^ 100 + X:Nat .")
        self.assertEqual(reduction["range"], {"file": "<stdin>", "start": {"line": 2, "column": 2},
                                              "end": {"line": 2, "column": 32}})
        self.assertEqual([reduction[key] for key in ("type", "command", "module", "status")],
                         ["command", "reduce", "NAT", "ok"])
        self.assertEqual(reduction["statistics"]["rewrites"], 1)
        self.assertEqual(reduction["result"], {
            "text": f"X:Nat + {2 ** 100}", "sort": "NzNat",
            "tree": {"operator": "_+_", "sort": "NzNat", "arguments": [
                {"variable": "X", "sort": "Nat"}, {"integer": str(2 ** 100), "sort": "NzNat"}]}})

    def test_any_bytes_in_a_string(self) -> None:
        [reduction] = self.objects('red "<é\\"\\\\\\n" + char(0) + char(255) .')
        self.assertEqual(reduction["result"]["tree"]["string"], '<é"\\\n\0\xff')

    def test_a_deep_term_is_cut_off_as_text(self) -> None:
        deep = "f(" * 500 + "true" + ")" * 500
        objects = self.objects(f"fmod F is op f : Bool -> Bool . endfm\nred {deep} .")
        tree = objects[1]["result"]["tree"]
        for _ in range(100):
            [tree] = tree["arguments"]
        self.assertEqual(tree, {"text": deep[200:-100], "sort": "Bool"})

    def test_solutions_paths_and_counterexamples(self) -> None:
        load, module, search, path, match, check = self.objects(
            RING + "search at(0) =>+ at(s N) .\nshow path 2 .\nmatch N <=? 1 .\n"
            "red modelCheck(at(0), [] home) .\n")
        self.assertEqual((load["command"], module["type"], module["name"]),
                         ("load", "module", "RING"))
        self.assertEqual([(each["state"], each["bindings"][0]["value"]["text"])
                          for each in search["solutions"]], [(1, "0"), (2, "1")])
        self.assertEqual((search["states"], search["exhausted"]), (3, True))
        self.assertEqual([step["rule"] and step["rule"]["label"] for step in path["path"]],
                         [None, "next", "next"])
        self.assertEqual(match["solutions"][0]["bindings"][0]["variable"], "N")
        self.assertEqual(check["counterexample"]["steps"][1]["state"]["text"], "at(1)")

    def test_errors_and_failures(self) -> None:
        _, mistake, refused, limit, ended = self.objects(
            SPIN + "red spun(0) .\nsearch spin(0) =>* N .\n", "--timeout=0.2")
        self.assertEqual((mistake["severity"], mistake["range"]["start"]),
                         ("error", {"line": 3, "column": 5}))
        self.assertIn("spun", mistake["message"])
        self.assertEqual((refused["status"], limit["type"], ended["status"]),
                         ("error", "diagnostic", "timed-out"))

    def test_each_line_is_flushed(self) -> None:
        child = self.start("--json")
        for typed, status in [("red 1 .\n", "ok"), ("rde 1 .\n", "error"), ("pwd\n", "ok")]:
            self.assertEqual(json.loads(exchange(child, typed, '"status"'))["status"], status)

    def test_every_language_test(self) -> None:
        copy = shutil.copytree(ROOT / "tests/language", self.folder / "tests/language")
        for shared in ("examples", "bench", "prelude"):
            (self.folder / shared).symlink_to(ROOT / shared)
        for path in sorted(copy.glob("*/*.maude")):
            with self.subTest(str(path.relative_to(copy))):
                text = path.read_text("latin-1")
                flags = shlex.split(" ".join(re.findall(r"^\*\*\*% flags:(.*)", text, re.M)))
                done = subprocess.run([BINARY, "--json", *flags, path.name], cwd=path.parent,
                                      input=b"", capture_output=True, timeout=PATIENCE)
                self.assertIn(done.returncode, (0, 1, 3))
                for each in read_lines(done.stdout):
                    self.assertIn(each["type"], TYPES)
