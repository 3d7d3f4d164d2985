"""A run that does not finish says how far it came, and never gives a verdict."""

import os
import pty
import re
import signal
import subprocess
import tempfile
import unittest

from harness import COMMAND, run

ENDLESS = """
load model-checker
mod ENDLESS is
  including MODEL-CHECKER .
  op st : Nat Nat -> State [frozen] .
  op p : -> Prop .
  vars X Y : Nat .
  rl st(X, Y) => st(s X, Y) .
  rl st(X, Y) => st(X, s Y) .
  eq S:State |= p = true .
endm
"""
CHECK = "red modelCheck(st(0, 0), [] p) .\n"
SEARCH = "search st(0, 0) =>! S:State .\n"
INCOMPLETE = r"the result is incomplete: explored \d+ states"


class LongRuns(unittest.TestCase):
    def test_memory_limit(self) -> None:
        text = ENDLESS + CHECK + SEARCH + "red 1 + 1 .\n"
        done = run(text, "--memory-limit", "32M")
        self.assertEqual(len(re.findall(f"out of memory.*{INCOMPLETE}", done.stderr)), 2)
        self.assertEqual(re.findall(r"result .*|No .*", done.stdout), ["result NzNat: 2"])
        self.assertEqual(done.returncode, 1)

    def test_the_search_for_a_shortest_violation_gives_up_and_says_so(self) -> None:
        done = run(
            """load model-checker
            mod BUSH is including MODEL-CHECKER . op at : Nat -> State . op deep : -> Prop .
              var N : Nat .
              crl at(N) => at(3 * N) if N < 3 ^ 13 .
              crl at(N) => at(3 * N + 1) if N < 3 ^ 13 .
              crl at(N) => at(3 * N + 2) if N < 3 ^ 13 .
              eq at(N) |= deep = N >= 3 ^ 13 .
            endm
            red modelCheck(at(1), [] ~ deep) .
            show counterexample ."""
        )
        self.assertRegex(done.stdout, r"\n  13 .*the formula fails here")
        self.assertIn("there were too many states to be sure", done.stdout)

    def test_progress_and_interrupt(self) -> None:
        screen, terminal = pty.openpty()
        with tempfile.NamedTemporaryFile("w", suffix=".maude") as file:
            file.write(ENDLESS + CHECK)
            file.flush()
            child = subprocess.Popen(
                [*COMMAND, "--threads", "1", file.name],
                stdin=subprocess.DEVNULL,
                stdout=terminal,
                stderr=terminal,
                env={**os.environ, "TERM": "xterm"},
            )
            self.addCleanup(child.wait)
            self.addCleanup(child.kill)
            self.addCleanup(os.close, screen)
            os.close(terminal)
            shown = ""
            while not re.search(r"\r\d+ states, \d+ states/s, depth \d+, \d+ MB", shown):
                shown += os.read(screen, 4096).decode()
            child.send_signal(signal.SIGINT)
            while not re.search(INCOMPLETE, shown):
                shown += os.read(screen, 4096).decode()
        self.assertRegex(shown, r"\r\x1b\[K[^\r]*interrupted")
        self.assertNotIn("result Bool", shown)
