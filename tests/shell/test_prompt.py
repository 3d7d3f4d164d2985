"""The prompt, through a pseudo-terminal."""

import os
import pty
import select
import subprocess
import termios
import time

from support import BINARY, PATIENCE, SPIN, ProgramTest

PROMPT = "Maudlin> "
UP, LEFT, CONTROL_C, CONTROL_D = "\x1b[A", "\x1b[D", "\x03", "\x04"


class Prompt(ProgramTest):
    def open(self, *arguments: str) -> str:
        self.terminal, inside = pty.openpty()
        self.unread = b""
        self.is_editing = "-no-tecla" not in arguments
        self.environment["LSAN_OPTIONS"] = "detect_leaks=0"  # libedit leaks its key bindings
        # Opening the terminal in a new session makes it the one that Ctrl-C comes from.
        name = os.ttyname(inside)
        self.child = subprocess.Popen(
            [BINARY, *arguments], stdin=inside, stdout=inside, stderr=inside, cwd=self.folder,
            env=self.environment, start_new_session=True,
            preexec_fn=lambda: os.close(os.open(name, os.O_RDWR)))
        self.addCleanup(os.close, inside)
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(self.child.wait)
        self.addCleanup(self.child.kill)
        return self.type("", PROMPT)

    def type(self, keys: str, awaited: str = "\n" + PROMPT) -> str:
        """Returns what is shown up to `awaited`. After a prompt, waits until keys are read."""
        os.write(self.terminal, keys.encode())
        deadline = time.monotonic() + PATIENCE
        while awaited.encode() not in self.unread:
            self.assertLess(time.monotonic(), deadline, f"no {awaited!r} in {self.unread!r}")
            if select.select([self.terminal], [], [], 1)[0]:
                self.unread += os.read(self.terminal, 4096).replace(b"\r", b"")
        if awaited.endswith("> "):
            while self.is_editing and termios.tcgetattr(self.terminal)[3] & termios.ICANON:
                time.sleep(0.01)
        shown, _, self.unread = self.unread.partition(awaited.encode())
        return shown.decode() + awaited

    def interrupt(self) -> str:
        """The terminal's own "^C" may land anywhere, even between the line break and the prompt."""
        return self.type(CONTROL_C, PROMPT)

    def test_a_session(self) -> None:
        self.assertIn("Type 'help'", self.open())
        self.assertIn("search [N, D]", self.type("help\n"))
        self.type("fmod É is sort S .\n", "\n> ")
        self.type("op ∅ : -> S . endfm\n")
        shown = self.type("red ∅ .\n")
        self.assertIn("result S: ∅\n", shown)
        self.assertNotIn("=====", shown)
        self.assertIn("never closed", self.type("red (∅ .\n"))
        self.type(CONTROL_D, "Bye.\n")
        self.assertEqual(self.child.wait(PATIENCE), 0)

    def test_editing_and_history_across_runs(self) -> None:
        self.open()
        self.assertIn(": 42\n", self.type(f"red 6 * .{LEFT}7 \n"))
        self.type("quit\n", "Bye.\n")
        self.open()
        self.assertIn(": 42\n", self.type(UP + UP + "\n"))

    def test_completion(self) -> None:
        self.write("some file.maude", "fmod ZEBRA is op stripes : -> Bool . endfm")
        self.open()
        self.type("loa\tsome\t\n")
        self.assertIn("result Bool: stripes\n", self.type("redu\tin ZE\t: stri\t.\n"))
        self.assertIn("stats  timing", self.type("set show \t", PROMPT))
        self.type("tim\tof\t.\n")
        self.assertIn("rewrites: 0\n", self.type("red true .\n"))

    def test_control_c_ends_the_command_the_load_and_the_typing(self) -> None:
        self.write("spin.maude", SPIN + "red spin(0) .\nred 99 .\n")
        for flag in ("-tecla", "-no-tecla"):
            self.open("-no-ansi-color", flag)
            self.type("load spin\n", "reduce in SPIN")
            shown = self.interrupt()
            self.assertIn("error: interrupted", shown)
            self.assertNotIn(": 99", shown)
            self.type("fmod UNFINISHED is\n", "\n> ")
            self.assertNotIn("error", self.interrupt())
            self.assertIn("reduce in SPIN : 1 .", self.type("red 1 .\n"))

    def test_someone_who_is_stuck_in_a_command_is_told_the_way_out(self) -> None:
        self.open()
        self.assertNotIn("hint", self.type("red (1 +\n", "\n> "))
        self.assertIn("Ctrl-C drops it", self.type("quit\n", "\n> "))
        self.assertNotIn("hint", self.interrupt())

    def test_control_c_is_heard_as_soon_as_the_prompt_shows(self) -> None:
        for flag in ("-tecla", "-no-tecla"):
            self.open("-no-ansi-color", flag)
            for _ in range(300):
                self.interrupt()
            self.assertIn("result NzNat: 2\n", self.type("red 2 .\n"))

    def test_colour_only_where_it_is_wanted(self) -> None:
        self.assertNotIn("\x1b", self.maudlin(typed="red x .\n").errors)
        self.open()
        self.assertRegex(self.type("red x .\n"), "\x1b\\[[0-9;]+m")
        self.environment["NO_COLOR"] = "1"
        self.open()
        self.assertNotRegex(self.type("red x .\n"), "\x1b\\[[0-9;]+m")

    def test_a_result_without_a_sort_gets_a_hint(self) -> None:
        self.open()
        self.assertIn("'explain TERM .' says why", self.type("red 1 / 0 .\n"))
        self.assertEqual(self.maudlin(typed="red 1 / 0 .\n").errors, "")
